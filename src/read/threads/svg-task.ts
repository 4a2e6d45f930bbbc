// Reads an SVG on a worker thread.
import type { Resolution } from "../../base/page/resolution.ts";
import { type FontMessage, movableOf, type PictureMessage, PictureStream, unpackFont } from "./messages.ts";
import { svgPicture } from "../svg/read.ts";
import type { Port } from "../../host/threads/task.ts";

export interface SvgInput {
  readonly name: string;
  readonly folder: string | undefined;
  /** The other folder that it may read. */
  readonly allowed: string | undefined;
  readonly bytes: Uint8Array;
  readonly resolution: Resolution;
  readonly fonts: readonly FontMessage[];
  readonly systemFonts: boolean;
}

export async function run(input: SvgInput, port: Port<never, { onRead(path: string): void }>): Promise<PictureMessage> {
  const { name, folder, allowed, bytes, resolution, fonts, systemFonts } = input;
  const file = { name, folder, access: { folder: allowed, onRead: (path: string) => port.tell("onRead", path) } };
  const picture = await svgPicture(bytes, file, resolution, { fonts: fonts.map(unpackFont), systemFonts });
  const message = new PictureStream().pack(picture);
  port.move(movableOf(message));
  return message;
}
