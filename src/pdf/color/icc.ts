// ICC profiles of the kind that screens, cameras and greys have: a curve for each channel, and three primaries.
import { encodeSrgb, type Triple, xyzToLinear } from "../../base/color/spaces.ts";
import { charactersOf } from "../file/objects.ts";
import { clamp } from "./functions.ts";
import { viewOf } from "../../base/bytes.ts";

/** From a channel to light, both from 0 to 1. */
type Curve = (value: number) => number;

const TAG_TABLE = 128;
const TAG_BYTES = 12;
/** Steps of light that are fine enough for the darkest of 256 levels. */
const LIGHT_STEPS = 8191;

let levels: Uint8Array | undefined;

class Profile {
  readonly #curves: readonly Curve[];
  /** The linear sRGB of each primary. Together they make white exactly, so that greys stay neutral. */
  readonly #primaries: readonly Triple[];

  constructor(curves: readonly Curve[], primariesInXyz: readonly Triple[]) {
    const primaries = primariesInXyz.map(xyzToLinear);
    const white = [0, 1, 2].map((channel) => primaries.reduce((sum, primary) => sum + primary[channel], 0));
    this.#curves = curves;
    this.#primaries = primaries.map(([red, green, blue]) => [red / white[0], green / white[1], blue / white[2]]);
  }

  toRgb(values: readonly number[]): Triple {
    const lights = this.#curves.map((curve, at) => curve(clamp(values[at], 0, 1)));
    const channel = (index: number): number => {
      const light = lights.reduce((sum, light, at) => sum + light * this.#primaries[at][index], 0);
      return Math.round(clamp(encodeSrgb(light), 0, 1) * 1e6) / 1e6;
    };
    return [channel(0), channel(1), channel(2)];
  }

  /** For a profile of three channels. */
  convertPixels(source: Uint8Array, rgb: Uint8Array): void {
    const [reds, greens, blues] = this.#curves.map((curve) => {
      return Float32Array.from({ length: 256 }, (_, value) => curve(value / 255) * LIGHT_STEPS);
    });
    levels ??= Uint8Array.from({ length: LIGHT_STEPS + 1 }, (_, step) => encodeSrgb(step / LIGHT_STEPS) * 255 + 0.5);
    for (let channel = 0; channel < 3; channel++) {
      const [ofRed, ofGreen, ofBlue] = this.#primaries.map((primary) => primary[channel]);
      for (let at = 0; at < rgb.length; at += 3) {
        const light = reds[source[at]] * ofRed + greens[source[at + 1]] * ofGreen + blues[source[at + 2]] * ofBlue;
        rgb[at + channel] = levels[clamp(light + 0.5 | 0, 0, LIGHT_STEPS)];
      }
    }
  }
}

/** It is undefined for a profile of another kind, such as a press's tables, and for one that is damaged. */
export function readProfile(bytes: Uint8Array, components: number): Profile | undefined {
  const view = viewOf(bytes);
  const fixed = (at: number): number => view.getInt32(at) / 65536;
  const tag = (name: string): number => {
    for (let index = 0; index < view.getUint32(TAG_TABLE); index++) {
      const at = TAG_TABLE + 4 + index * TAG_BYTES;
      const start = view.getUint32(at + 4);
      if (charactersOf(bytes, at, at + 4) === name) return start;
    }
    throw new RangeError(`no ${name}`);
  };
  const primary = (at: number): Triple => [fixed(at + 8), fixed(at + 12), fixed(at + 16)];
  const curve = (at: number): Curve => {
    if (charactersOf(bytes, at, at + 4) === "curv") return tabulated(view, at + 12, view.getUint32(at + 8));
    const count = [1, 3, 4, 5, 7][view.getUint16(at + 8)] ?? 0;
    return parametric(Array.from({ length: count }, (_, index) => fixed(at + 12 + 4 * index)));
  };
  try {
    if (components === 1) return new Profile([curve(tag("kTRC"))], [[1, 1, 1]]);
    if (components !== 3) return undefined;
    const names = ["r", "g", "b"];
    return new Profile(names.map((name) => curve(tag(`${name}TRC`))), names.map((name) => primary(tag(`${name}XYZ`))));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
}

function tabulated(view: DataView, start: number, count: number): Curve {
  if (count <= 1) return parametric([count === 0 ? 1 : view.getUint16(start) / 256]);
  if (start + 2 * count > view.byteLength) throw new RangeError("a curve is cut short");
  return (value) => {
    const place = value * (count - 1);
    const low = Math.min(count - 2, Math.floor(place));
    const below = view.getUint16(start + 2 * low);
    return (below + (view.getUint16(start + 2 * low + 2) - below) * (place - low)) / 65535;
  };
}

/** The letters are those of the ICC's specification. */
function parametric(parameters: readonly number[]): Curve {
  const [gamma = 1, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = parameters;
  const power = (value: number): number => Math.max(0, a * value + b) ** gamma;
  if (parameters.length <= 4) return (value) => power(value) + c;
  return (value) => value >= d ? power(value) + e : c * value + f;
}
