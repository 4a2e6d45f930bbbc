// What the headers of PWG Raster, CUPS raster and URF say of a page.
import { hasText, latin1Text, viewOf } from "../../base/bytes.ts";
import { POINTS_PER_UNIT } from "../../base/geometry/length.ts";
import type { Point, Size } from "../../base/geometry/rect.ts";
import type { Resolution } from "../../base/page/resolution.ts";
import { HEADER_BYTES, INTEGERS_AT, REALS_AT } from "../../base/raster-header.ts";

/** The channels of a pixel, in order. "W" is grey in which the highest value is white. */
export type Channels = string;

export interface RasterPage extends Size {
  readonly resolution: Resolution;
  /** In points. */
  readonly paper: Size;
  /** Where on the paper its first pixel lies. */
  readonly corner: Point;
  /** The axes along which it was mirrored, as a back may be. */
  readonly mirrored: { readonly x: boolean; readonly y: boolean };
  readonly channels: Channels;
  readonly isAdobeRgb: boolean;
  readonly bitsPerColor: number;
  readonly bitsPerPixel: number;
  readonly bytesPerLine: number;
  /** Whether a line has each channel after the other, and not each pixel. */
  readonly isBanded: boolean;
  readonly isLittleEndian: boolean;
  readonly isCompressed: boolean;
}

export interface RasterFormat {
  /** The bytes before the first page. */
  readonly startBytes: number;
  readonly headerBytes: number;
  /** Gives a clause that says why, if the page cannot be read. */
  read(header: Uint8Array): RasterPage | string;
}

const VERSION_1_BYTES = 420;
// deno-fmt-ignore
const CUPS_SPACES: Readonly<Record<number, Channels>> = {
  0: "W", 1: "RGB", 3: "K", 4: "CMY", 5: "YMC", 6: "CMYK", 7: "YMCK", 8: "KCMY", 18: "W", 19: "RGB", 20: "RGB",
};
const URF_SPACES: Readonly<Record<number, Channels>> = { 0: "W", 1: "RGB", 3: "RGB", 4: "W", 5: "RGB", 6: "CMYK" };
const ADOBE_RGB = { cups: 20, urf: 3 };
const PLANAR = 2;
const UNMIRRORED = { x: false, y: false };
/** In points. A header's own size of the paper is rounded, so pixels that come this near it cover all of it. */
const ROUNDING = 2;

export function formatOf(head: Uint8Array): RasterFormat {
  if (hasText(head, 0, "UNIRAST")) return { startBytes: 12, headerBytes: 32, read: readUrf };
  const signature = latin1Text(head.subarray(0, 4));
  const isLittleEndian = !signature.startsWith("RaS");
  const version = signature[isLittleEndian ? 0 : 3];
  return {
    startBytes: 4,
    headerBytes: version === "t" ? VERSION_1_BYTES : HEADER_BYTES,
    read: (header) => readCups(header, isLittleEndian, version === "2"),
  };
}

function readUrf(header: Uint8Array): RasterPage | string {
  const [bitsPerPixel, space] = header;
  const [width, height, dpi] = [12, 16, 20].map((at) => viewOf(header).getUint32(at));
  const channels = URF_SPACES[space];
  if (!channels) return `its colour space ${space} is not grey, RGB or CMYK`;
  const resolution = { x: dpi, y: dpi };
  return checked({
    width,
    height,
    resolution,
    paper: extentOf({ width, height, resolution }),
    corner: { x: 0, y: 0 },
    mirrored: UNMIRRORED,
    channels,
    isAdobeRgb: space === ADOBE_RGB.urf,
    bitsPerColor: bitsPerPixel / channels.length,
    bitsPerPixel,
    bytesPerLine: Math.ceil(width * bitsPerPixel / 8),
    isBanded: false,
    isLittleEndian: false,
    isCompressed: true,
  });
}

function readCups(given: Uint8Array, isLittleEndian: boolean, isCompressed: boolean): RasterPage | string {
  const header = new Uint8Array(HEADER_BYTES);
  header.set(given);
  const view = viewOf(header);
  const integer = (name: keyof typeof INTEGERS_AT, index = 0): number =>
    view.getInt32(INTEGERS_AT[name] + 4 * index, isLittleEndian);
  const real = (name: keyof typeof REALS_AT, index: number): number =>
    view.getFloat32(REALS_AT[name] + 4 * index, isLittleEndian);
  const channels = CUPS_SPACES[integer("cupsColorSpace")];
  if (!channels) return `its colour space ${integer("cupsColorSpace")} is not grey, RGB, CMY or CMYK`;
  const order = channels.length > 1 ? integer("cupsColorOrder") : 0;
  if (order >= PLANAR) return "it has a plane for each colour";
  const pixels = {
    width: integer("cupsWidth"),
    height: integer("cupsHeight"),
    resolution: { x: integer("HWResolution"), y: integer("HWResolution", 1) },
  };
  const isPwg = hasText(header, 0, "PwgRaster\0");
  const extent = extentOf(pixels);
  // A driver's raster has only the part of the paper that its printer reaches.
  const [width, height] = [0, 1].map((at) => real("cupsPageSize", at) || integer("PageSize", at));
  const [left, top] = [0, 3].map((at) => real("cupsImagingBBox", at) || integer("ImagingBoundingBox", at));
  const spare = { x: width - extent.width, y: height - extent.height };
  const isPart = !isPwg && Math.max(spare.x, spare.y) > ROUNDING && Math.min(spare.x, spare.y) > -ROUNDING;
  const within = (place: number, max: number): number => Math.max(0, Math.min(place, max));
  return checked({
    ...pixels,
    paper: isPart ? { width, height } : extent,
    corner: isPart ? { x: within(left, spare.x), y: within(top ? height - top : 0, spare.y) } : { x: 0, y: 0 },
    mirrored: isPwg ? { x: integer("cupsInteger", 1) < 0, y: integer("cupsInteger", 2) < 0 } : UNMIRRORED,
    channels,
    isAdobeRgb: integer("cupsColorSpace") === ADOBE_RGB.cups,
    bitsPerColor: integer("cupsBitsPerColor"),
    bitsPerPixel: integer("cupsBitsPerPixel"),
    bytesPerLine: integer("cupsBytesPerLine"),
    isBanded: order > 0,
    isLittleEndian,
    isCompressed,
  });
}

/** In points. */
export function extentOf({ width, height, resolution }: Size & Pick<RasterPage, "resolution">): Size {
  return { width: width * POINTS_PER_UNIT.in / resolution.x, height: height * POINTS_PER_UNIT.in / resolution.y };
}

function checked(page: RasterPage): RasterPage | string {
  const { width, height, resolution, channels, bitsPerColor, bitsPerPixel, bytesPerLine, isBanded } = page;
  if (!(Math.min(width, height, resolution.x, resolution.y) > 0)) return "its header has no size or no resolution";
  // Three samples of less than a byte are padded to four.
  const samples = isBanded ? 1 : channels.length === 3 && bitsPerColor < 8 ? 4 : channels.length;
  const fits = [1, 2, 4, 8, 16].includes(bitsPerColor) && bitsPerPixel === samples * bitsPerColor &&
    bytesPerLine === Math.ceil(width * bitsPerPixel / 8) * (isBanded ? channels.length : 1);
  return fits ? page : "its header's sizes of a pixel and of a line do not agree";
}
