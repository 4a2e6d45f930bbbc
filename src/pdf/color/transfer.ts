// Transfer functions, which change each channel of a colour just before it is painted.
import { type Colorant, PROCESS } from "../../base/color/inks.ts";
import type { Channels } from "./channels.ts";
import type { BitImage, RawImage } from "../../image/content.ts";
import { rawImage } from "../../image/stored.ts";
import { Dict, type Value } from "../file/objects.ts";
import { clamp, functionOf } from "./functions.ts";

const LEVELS = 256;

export class Transfer {
  /** `tables` are for red or cyan, green or magenta, blue or yellow, and any other ink. `key` is the same for the same functions of one document. */
  private constructor(private readonly tables: readonly Uint8Array[], readonly key: string) {}

  /** From one function, or one for each channel. It is undefined if they change nothing. */
  static of(functions: readonly Value[]): Transfer | undefined {
    const given = functions.slice(0, 4).map(levelsOf);
    if (!given.some(Boolean)) return undefined;
    const tables = [0, 1, 2, 3].map((at) =>
      given[given.length < 3 ? 0 : at] ?? new Uint8Array(LEVELS).map((_, level) => level)
    );
    return new Transfer(tables, functions.map((part) => part instanceof Dict ? part.id : "").join());
  }

  /** An ink's function is of its tone, and not of its tint. */
  channels(channels: Channels, colorants: readonly Colorant[] = []): Channels {
    return channels.map((value, at) =>
      at < 3
        ? this.tables[at][Math.round(value * 255)] / 255
        : 1 - this.#tableOf(colorants[at - 3])[Math.round((1 - value) * 255)] / 255
    );
  }

  /** It may change the image's own data. */
  image(image: RawImage | BitImage): RawImage | BitImage {
    const [reds, greens, blues] = this.tables;
    const tables = image.inks?.colorants.map((colorant) => this.#tableOf(colorant));
    const inks = image.inks &&
      { ...image.inks, tints: image.inks.tints.map((tint, at) => 255 - tables![at % tables!.length][255 - tint]) };
    if (image.kind === "bits") {
      const packed = (color: number): number =>
        reds[color & 255] | greens[color >> 8 & 255] << 8 | blues[color >> 16] << 16;
      return {
        ...image,
        inks,
        ink: packed(image.ink),
        paper: image.paper === undefined ? undefined : packed(image.paper),
        isGray: image.isGray && reds === greens,
      };
    }
    const channels = image.channels === 1 && reds !== greens ? 3 : image.channels;
    const data = channels === image.channels
      ? image.data
      : new Uint8Array(3 * image.data.length).map((_, at) => image.data[at / 3 | 0]);
    for (const [channel, table] of this.tables.slice(0, Math.min(3, channels)).entries()) {
      for (let at = channel; at < data.length; at += channels) data[at] = table[data[at]];
    }
    return rawImage({ width: image.width, height: image.height, channels, data, inks });
  }

  #tableOf({ name }: Colorant): Uint8Array {
    return this.tables.at(PROCESS.findIndex((ink) => ink.name === name))!;
  }
}

/** What a function makes of each of 256 levels. It is undefined if it changes nothing. */
export function levelsOf(value: Value): Uint8Array | undefined {
  if (!(value instanceof Dict)) return undefined;
  const transfer = functionOf(value);
  const levels = new Uint8Array(LEVELS).map((_, level) => Math.round(255 * clamp(transfer([level / 255])[0], 0, 1)));
  return levels.every((level, at) => Math.abs(level - at) <= 1) ? undefined : levels;
}
