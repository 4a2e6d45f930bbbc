// Tells what kind of image some bytes are, and reads its header.
import { InputError, messageOf } from "../base/errors.ts";
import { loadSharp } from "../host/sharp.ts";
import { damagedImage, type ImageFormat, type ImageHeader } from "./content.ts";
import { isOrientation, NO_EXIF, readExif } from "./exif.ts";
import { readJpegHeader } from "./jpeg.ts";
import { readPngHeader } from "./png.ts";
import { TiffFile } from "./tiff-pages.ts";
import { isBrowser } from "../host/runtime.ts";
import { sizeInBrowser } from "../host/browser-images.ts";
import { latin1Text } from "../base/bytes.ts";

const CONVERT = "Convert it to PNG or JPEG first.";
const AS_INPUT = "Give it as an input file instead, or convert it to PNG.";

/** The format that the first bytes announce, if it is one that can be decoded. */
export function sniffImageFormat(bytes: Uint8Array): ImageFormat | undefined {
  const start = latin1Text(bytes.subarray(0, 64));
  if (start.startsWith("\x89PNG\r\n\x1a\n")) return "png";
  if (start.startsWith("\xff\xd8\xff")) return "jpeg";
  if (/^GIF8[79]a/.test(start)) return "gif";
  if (/^RIFF.{4}WEBP/s.test(start)) return "webp";
  if (/^(?:II[*+]\0|MM\0[*+])/.test(start)) return "tiff";
  if (/^.{4}ftyp(?:.{4})*?avi[fs]/s.test(start)) return "avif";
  return undefined;
}

/** Reads the header of a PNG or a JPEG, which need no decoder for it. */
export function readOwnHeader(bytes: Uint8Array, format: ImageFormat, name: string): ImageHeader | undefined {
  return format === "png" ? readPngHeader(bytes, name) : format === "jpeg" ? readJpegHeader(bytes, name) : undefined;
}

/** Reads the header of any image. Other kinds of file never reach the decoder. */
export async function readImageHeader(bytes: Uint8Array, name: string): Promise<ImageHeader> {
  const format = sniffImageFormat(bytes);
  if (!format) throw notAnImage(bytes, name);
  return readOwnHeader(bytes, format, name) ?? await (isBrowser ? askBrowser : askDecoder)(bytes, format, name);
}

/** The error for a failure of the decoder. */
export function decoderError(name: string, cause: unknown): InputError {
  return damagedImage(name, `the decoder says "${messageOf(cause).split("\n")[0].trim()}"`, { cause });
}

async function askBrowser(bytes: Uint8Array, format: ImageFormat, name: string): Promise<ImageHeader> {
  const size = await sizeInBrowser(bytes).catch(() => {
    throw new InputError("unsupported-input", `This browser cannot decode the image ${name}. ${CONVERT}`);
  });
  return { format, ...size, orientation: 1, resolution: undefined, hasAlpha: true, isGray: false };
}

async function askDecoder(bytes: Uint8Array, format: ImageFormat, name: string): Promise<ImageHeader> {
  const sharp = await loadSharp();
  try {
    const { width, height, orientation, hasAlpha, space, exif, pages = 1 } = await sharp(bytes, {
      failOn: "error",
      limitInputPixels: false,
    }).metadata();
    // The decoder has one density for both axes, and makes one up when the file has none.
    const { resolution } = format === "tiff" ? readExif(bytes) : exif ? readExif(exif) : NO_EXIF;
    const isGray = space === "b-w" || space === "grey16";
    return {
      format,
      width,
      height,
      orientation: isOrientation(orientation) ? orientation : 1,
      resolution,
      hasAlpha,
      isGray,
      isCmyk: space === "cmyk",
      leftOut: pages < 2
        ? undefined
        : format !== "tiff"
        ? "frames"
        : hasSeveralPages(bytes, name)
        ? "pages"
        : undefined,
    };
  } catch (cause) {
    throw decoderError(name, cause);
  }
}

function hasSeveralPages(tiff: Uint8Array, name: string): boolean {
  const [, second] = new TiffFile(tiff, name).pages();
  return second !== undefined;
}

function notAnImage(bytes: Uint8Array, name: string): InputError {
  const start = latin1Text(bytes.subarray(0, 1024));
  const unsupported = (what: string, wayOut: string): InputError =>
    new InputError("unsupported-input", `The image ${name} is ${what}, which cannot be loaded as an image. ${wayOut}`);
  if (start.includes("%PDF-")) return unsupported("a PDF document", AS_INPUT);
  if (/<svg[\s>]/.test(start)) return unsupported("an SVG drawing", AS_INPUT);
  if (/^.{4}ftyp(?:he[ivm][cxs]|m[is]f1)/s.test(start)) return unsupported("a HEIC photo", CONVERT);
  if (/^BM.{4}\0{4}/s.test(start)) return unsupported("a BMP file", CONVERT);
  const what = bytes.length === 0 ? "is empty" : "is in no known format";
  return new InputError("invalid-image", `The image ${name} ${what}. Give a PNG, JPEG, WebP, TIFF, GIF or AVIF file.`);
}
