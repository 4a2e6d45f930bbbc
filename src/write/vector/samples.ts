// Readies an image for embedding: as the JPEG that it is, or as the fewest samples that lose nothing.
import type { Size } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { EncodedImage, Pixels } from "../../image/content.ts";
import { isDamaged } from "../../image/damage.ts";
import { everyPart, inTurns, PIXELS_PER_TURN } from "../../host/event-loop.ts";
import { canDecodeImages } from "../../host/sharp.ts";
import { contentOf, decodeImage, type Image } from "../../image/image.ts";
import { isNeutral } from "../../image/pixels.ts";

/** Rows that each start on a byte. With one bit a sample, 1 is white. */
export interface Samples extends Pixels {
  readonly bits: 1 | 8;
}

/** The side of a thumbnail that shows cheaply that most photographs have colour. */
const GLANCE = 64;
// deno-fmt-ignore
const ORIENTATIONS = [
  [1, 0, 0, 1, 0, 0], [-1, 0, 0, 1, 1, 0], [-1, 0, 0, -1, 1, 1], [1, 0, 0, -1, 0, 1],
  [0, 1, 1, 0, 0, 0], [0, 1, -1, 0, 1, 0], [0, -1, -1, 0, 1, 1], [0, -1, 1, 0, 0, 1],
] as const;

/** Turns the unit square of stored pixels upright by its EXIF orientation, with y down. */
export function uprightTransform(orientation: number): Transform {
  const [a, b, c, d, e, f] = ORIENTATIONS[orientation - 1];
  return new Transform(a, b, c, d, e, f);
}

/**
 * Whether an image can be embedded as the JPEG that it is. A grey one stored in colour cannot: it would take all inks.
 */
export async function passesAsJpeg(image: Image): Promise<boolean> {
  const content = contentOf(image);
  if (content.kind !== "encoded" || !isPortableJpeg(content)) return false;
  // Only decoding shows damage, which each reader would then treat in its own way.
  if (content.isGray && await canDecodeImages()) {
    await decodeImage(image, { width: GLANCE, height: GLANCE });
  }
  return (content.isGray || await showsColor(image)) && !isDamaged(content);
}

/** The image's file, if it passes and is grey or YCbCr, so that a reader need be told nothing about it. */
export async function plainJpeg(image: Image): Promise<EncodedImage | undefined> {
  const content = contentOf(image);
  if (content.kind !== "encoded" || !await passesAsJpeg(image)) return undefined;
  return content.jpeg!.components === 1 || content.jpeg!.colorTransform ? content : undefined;
}

/** Makes opaque neutral pixels grey, so that they take only black ink, and pure black and white one bit. */
export async function fewestSamples(pixels: Pixels): Promise<Samples> {
  if (pixels.channels === 4 || !await isNeutral(pixels)) return { ...pixels, bits: 8 };
  const gray = await pick(pixels, 0, 1);
  return await hasTones(gray) ? { ...gray, bits: 8 } : { ...gray, bits: 1, data: await packBits(gray) };
}

export async function hasTones({ data }: Pixels): Promise<boolean> {
  return !await everyPart(data, (part) => {
    for (let at = 0; at < part.length; at++) if (part[at] > 0 && part[at] < 255) return false;
    return true;
  });
}

/** Whether every reader decodes it to the colours that Platen would. */
function isPortableJpeg({ jpeg }: EncodedImage): boolean {
  return jpeg !== undefined && jpeg.isHuffmanDct && jpeg.isComplete && jpeg.bits === 8 && !jpeg.hasOtherProfile &&
    (jpeg.components === 1 || jpeg.components === 3);
}

/** Readers agree on how a JPEG of four components is coded only if it has Adobe's marker. */
export function isPortableCmykJpeg({ jpeg }: EncodedImage): boolean {
  return jpeg?.components === 4 && jpeg.isHuffmanDct && jpeg.isComplete && jpeg.bits === 8 && jpeg.inverted;
}

async function showsColor(image: Image): Promise<boolean> {
  return !await isNeutral(await decodeImage(image, { width: GLANCE, height: GLANCE })) ||
    !await isNeutral(await decodeImage(image));
}

/** `count` of the channels, from `first` on. */
export async function pick(pixels: Pixels, first: number, count: 1 | 3): Promise<Pixels> {
  const { width, height, channels, data } = pixels;
  if (count === channels) return pixels;
  const picked = new Uint8Array(width * height * count);
  await inTurns(width * height, (start, end) => {
    for (let from = start * channels + first, to = start * count; to < end * count; from += channels) {
      for (let channel = 0; channel < count; channel++) picked[to++] = data[from + channel];
    }
  });
  return { width, height, channels: count, data: picked };
}

export async function packBits({ width, height, data }: Pixels): Promise<Uint8Array> {
  const stride = Math.ceil(width / 8);
  const bits = new Uint8Array(stride * height);
  await eachRow({ width, height }, (y) => {
    for (let x = 0; x < width; x++) bits[y * stride + (x >> 3)] |= data[y * width + x] & 128 >> (x & 7);
  });
  return bits;
}

export function eachRow({ width, height }: Size, work: (y: number) => void): Promise<void> {
  return inTurns(height, (top, bottom) => {
    for (let y = top; y < bottom; y++) work(y);
  }, Math.ceil(PIXELS_PER_TURN / width));
}
