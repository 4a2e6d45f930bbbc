// Reads the chunks of a PNG that come before its pixels.
import type { Resolution } from "../base/page/resolution.ts";
import { damagedImage, type ImageHeader } from "./content.ts";
import { fromDensity, NO_EXIF, readExif } from "./exif.ts";
import { hasText, viewOf } from "../base/bytes.ts";

const SIGNATURE_SIZE = 8;
/** A chunk's length, type and checksum. */
const FRAME_SIZE = 12;
const HAS_COLOR = 2;
const HAS_ALPHA = 4;
const INDEXED = 3;
const COLOR_TYPES = [0, 2, 3, 4, 6];
const PER_METRE = 1;
const METRES_PER_INCH = 0.0254;

export function readPngHeader(bytes: Uint8Array, name: string): ImageHeader {
  if (bytes.length < 33 || !hasText(bytes, 12, "IHDR")) throw damagedImage(name, "its PNG header is missing");
  const view = viewOf(bytes);
  const width = view.getUint32(16);
  const height = view.getUint32(20);
  const colorType = bytes[25];
  if (width === 0 || height === 0 || !COLOR_TYPES.includes(colorType)) {
    throw damagedImage(name, "its PNG header makes no sense");
  }
  let hasAlpha = (colorType & HAS_ALPHA) !== 0;
  let isGray = (colorType & HAS_COLOR) === 0;
  let leftOut: ImageHeader["leftOut"];
  let exif = NO_EXIF;
  let density: Resolution | undefined;
  for (let at = SIGNATURE_SIZE; at + FRAME_SIZE <= bytes.length; at += FRAME_SIZE + view.getUint32(at)) {
    const data = bytes.subarray(at + 8, at + 8 + view.getUint32(at));
    const is = (type: string): boolean => hasText(bytes, at + 4, type);
    if (is("IDAT")) {
      const { orientation, resolution } = exif;
      return {
        format: "png",
        width,
        height,
        orientation,
        resolution: density ?? resolution,
        hasAlpha,
        isGray,
        leftOut,
      };
    }
    if (is("tRNS")) hasAlpha = true;
    else if (is("acTL") && data.length >= 4 && view.getUint32(at + 8) > 1) leftOut = "frames";
    else if (is("eXIf")) exif = readExif(data);
    else if (is("PLTE") && colorType === INDEXED) isGray = data.every((value, i) => value === data[i - i % 3]);
    else if (is("pHYs") && data[8] === PER_METRE) {
      density = fromDensity(view.getUint32(at + 8), view.getUint32(at + 12), METRES_PER_INCH);
    }
  }
  throw damagedImage(name, "it ends before its pixels");
}
