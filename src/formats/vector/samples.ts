// Readies an image for embedding: as the JPEG that it is, or as the fewest samples that lose nothing.
import { Transform } from "../../geometry/transform.ts";
import type { EncodedImage, Pixels } from "../../record/image-content.ts";
import type { ExifOrientation } from "../../record/image-exif.ts";
import { contentOf, type Image } from "../../record/image.ts";

/** Rows that each start on a byte. With one bit a sample, 1 is white. */
export interface Samples extends Pixels {
  readonly bits: 1 | 8;
}

// deno-fmt-ignore
const ORIENTATIONS = [
  [1, 0, 0, 1, 0, 0], [-1, 0, 0, 1, 1, 0], [-1, 0, 0, -1, 1, 1], [1, 0, 0, -1, 0, 1],
  [0, 1, 1, 0, 0, 0], [0, 1, -1, 0, 1, 0], [0, -1, -1, 0, 1, 1], [0, -1, 1, 0, 0, 1],
] as const;

/** Turns the unit square of stored pixels upright, with y down. */
export function uprightTransform(orientation: ExifOrientation): Transform {
  const [a, b, c, d, e, f] = ORIENTATIONS[orientation - 1];
  return new Transform(a, b, c, d, e, f);
}

/** The image's file, if it is a grey or YCbCr JPEG whose colours every reader gets right. */
export function plainJpeg(image: Image): EncodedImage | undefined {
  const content = contentOf(image);
  if (content.kind !== "encoded" || !content.jpeg) return undefined;
  const { components, bits, isHuffmanDct, colorTransform, hasOtherProfile, isComplete } = content.jpeg;
  const isPlain = bits === 8 && isHuffmanDct && isComplete && !hasOtherProfile;
  return isPlain && (components === 1 || (components === 3 && colorTransform)) ? content : undefined;
}

/** Makes neutral pixels grey, so that they take only black ink, and pure black and white one bit. */
export function fewestSamples(pixels: Pixels): Samples {
  const { width, height, channels, data } = pixels;
  if (channels === 4) return { ...pixels, bits: 8 };
  const gray = channels === 1 ? data : new Uint8Array(width * height);
  for (let pixel = 0, at = 0; channels === 3 && at < data.length; pixel++, at += 3) {
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) return { ...pixels, bits: 8 };
    gray[pixel] = data[at];
  }
  if (gray.some((value) => value > 0 && value < 255)) return { width, height, channels: 1, bits: 8, data: gray };
  const stride = Math.ceil(width / 8), packed = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) packed[y * stride + (x >> 3)] |= gray[y * width + x] & 0x80 >> (x & 7);
  }
  return { width, height, channels: 1, bits: 1, data: packed };
}
