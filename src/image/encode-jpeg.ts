// Packs the part of a photograph that a crop leaves.
import type { Pixels } from "./content.ts";
import { loadSharp } from "../host/sharp.ts";
import { isBrowser } from "../host/runtime.ts";

/** The loss is far below that of the camera's own file. */
const QUALITY = 95;
/** A part with fewer pixels costs little when it is kept without loss. */
const MIN_PIXELS = 2 ** 16;

/** Grey or RGB samples as a JPEG, unless they are too few to be worth it, or there is no encoder. */
export async function encodeJpeg({ width, height, channels, data }: Pixels): Promise<Uint8Array | undefined> {
  if (isBrowser || width * height < MIN_PIXELS) return undefined;
  const sharp = await loadSharp();
  const pipeline = sharp(data, { raw: { width, height, channels }, limitInputPixels: false });
  const jpeg = pipeline.toColourspace(channels === 1 ? "b-w" : "srgb").jpeg({
    quality: QUALITY,
    chromaSubsampling: "4:4:4",
  });
  return new Uint8Array(await jpeg.toBuffer());
}
