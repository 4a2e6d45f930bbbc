// Decodes an image file into upright sRGB pixels, off the main thread.
import { messageOf } from "../base/errors.ts";
import type { Size } from "../base/geometry/rect.ts";
import { loadSharp } from "../host/sharp.ts";
import { damagedImage, type EncodedImage, type ImageContent, type Pixels } from "./content.ts";
import { noteDamage } from "./damage.ts";
import type { ExifOrientation } from "./exif.ts";
import { decoderError } from "./header.ts";
import { hasZeroedStretch } from "./jpeg.ts";
import { isBrowser } from "../host/runtime.ts";
import { decodeInBrowser } from "../host/browser-images.ts";

/** What sets each orientation upright: a mirror from left to right, then a clockwise turn. */
const CORRECTIONS: Readonly<Record<ExifOrientation, readonly [mirror: boolean, degrees: number]>> = {
  1: [false, 0],
  2: [true, 0],
  3: [false, 180],
  4: [true, 180],
  5: [true, 270],
  6: [false, 90],
  7: [true, 90],
  8: [false, 270],
};

/** The mildest fault that stops the decoder. */
type Strictness = "none" | "error" | "warning";

/** What the JPEG decoder says of files that writers padded or mislabelled, and whose pixels are all there. */
const HARMLESS = /\b\d{1,2} extraneous bytes|Invalid SOS parameters|unknown JFIF|Unknown Adobe/i;

/** Swaps a width and a height if the orientation does, which goes from stored to upright and also back. */
export function orientSize({ width, height }: Size, orientation: ExifOrientation): Size {
  return orientation >= 5 ? { width: height, height: width } : { width, height };
}

/** `size` is upright, and no larger than the image. */
export async function decodeFile(file: EncodedImage & ImageContent, size: Size): Promise<Pixels> {
  const decode = (failOn: Strictness): Promise<Pixels> => decodeOrFail(file, size, file.name, failOn);
  // A decoder that is missing is no damage.
  if (!isBrowser) await loadSharp();
  const onDamage = file.onDamage ?? ((): void => noteDamage(file));
  if (file.format === "jpeg" && hasZeroedStretch(file.bytes)) onDamage();
  if (file.onDamage) {
    const pixels = await forgivingly(decode, onDamage);
    return pixels ?? { ...size, channels: 1, data: new Uint8Array(size.width * size.height).fill(255) };
  }
  try {
    return await decode("warning");
  } catch (complaint) {
    // A photo or a fax with a bad stretch is still worth its paper. In other formats, little would be left.
    const pixels = await decode(file.format === "jpeg" || file.format === "tiff" ? "none" : "error");
    if (!HARMLESS.test(messageOf((complaint as Error).cause))) onDamage();
    return pixels;
  }
}

/** Gives what can be decoded, if anything can, and tells of damage. */
export async function forgivingly<T>(
  decode: (failOn: Strictness) => Promise<T>,
  onDamage: () => void,
): Promise<T | undefined> {
  try {
    return await decode("warning");
  } catch (complaint) {
    const result = await decode("none").catch(() => undefined);
    if (!result || !HARMLESS.test(messageOf(complaint))) onDamage();
    return result;
  }
}

/** The four tints of each pixel of a file in CMYK. Damage is told of when its look is decoded. */
export async function decodeCmyk(file: EncodedImage & ImageContent, size: Size): Promise<Uint8Array> {
  const sharp = await loadSharp();
  const pipeline = sharp(file.bytes, { failOn: "none", ignoreIcc: true, limitInputPixels: file.width * file.height });
  orient(pipeline.pipelineColourspace("cmyk"), file, size);
  const data = await pipeline.toColourspace("cmyk").raw().toBuffer().catch((cause) => {
    throw decoderError(file.name, cause);
  });
  const pixels = size.width * size.height;
  if (data.length !== (file.hasAlpha ? 5 : 4) * pixels) {
    throw damagedImage(file.name, "its pixels do not match its header");
  }
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.length);
  return file.hasAlpha ? bytes.filter((_, at) => at % 5 !== 4) : bytes;
}

function orient(pipeline: ReturnType<Awaited<ReturnType<typeof loadSharp>>>, file: EncodedImage, size: Size): void {
  const stored = orientSize(size, file.orientation);
  if (stored.width < file.width || stored.height < file.height) {
    // Of sharp's kernels that average, only this one does not ring.
    pipeline.resize(stored.width, stored.height, { fit: "fill", kernel: "linear" });
  }
  // Turning by our own reading of the header keeps the pixels true to the size that the Image reports. Doing it
  // after the resize lets a JPEG shrink as it loads.
  const [mirror, degrees] = CORRECTIONS[file.orientation];
  if (mirror) pipeline.flop();
  if (degrees !== 0) pipeline.rotate(degrees);
}

async function decodeOrFail(file: EncodedImage, size: Size, name: string, failOn: Strictness): Promise<Pixels> {
  const channels = file.hasAlpha ? 4 : file.isGray ? 1 : 3;
  const fail = (cause: unknown): never => {
    throw decoderError(name, cause);
  };
  if (isBrowser) return { ...size, channels, data: await decodeInBrowser(file.bytes, size, channels).catch(fail) };
  const sharp = await loadSharp();
  const { data, info } = await (async () => {
    // The header has passed the limit on pixels, so the decoder is held to what that said.
    const pipeline = sharp(file.bytes, { failOn, limitInputPixels: file.width * file.height });
    if (file.format !== "jpeg") {
      // sharp takes deep colour with a profile into Display P3, and leaves it there unless told otherwise.
      const { space, hasProfile } = await pipeline.metadata();
      if (space === "rgb16" && hasProfile) pipeline.withIccProfile("srgb", { attach: false });
    }
    orient(pipeline, file, size);
    if (channels === 4) pipeline.ensureAlpha();
    else pipeline.removeAlpha();
    return await pipeline.toColourspace(channels === 1 ? "b-w" : "srgb").raw().toBuffer({ resolveWithObject: true });
  })().catch(fail);
  const { width, height } = size;
  if (info.width !== width || info.height !== height || data.length !== width * height * channels) {
    throw damagedImage(name, "its pixels do not match its header");
  }
  return { width, height, channels, data: new Uint8Array(data.buffer, data.byteOffset, data.length) };
}
