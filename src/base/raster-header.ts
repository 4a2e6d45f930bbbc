// The page header of CUPS raster, of which PWG Raster's (PWG 5102.4) is a part. The fields have CUPS's names.
import { latin1 } from "./bytes.ts";

export const HEADER_BYTES = 1796;
const STRING_BYTES = 64;

/** Where each text is. */
const STRINGS_AT = {
  MediaClass: 0,
  MediaColor: 64,
  MediaType: 128,
  OutputType: 192,
  cupsString: 580,
  cupsMarkerType: 1604,
  cupsRenderingIntent: 1668,
  cupsPageSizeName: 1732,
} as const;

/** Where each whole number is, or the first of a list. */
export const INTEGERS_AT = {
  AdvanceDistance: 256,
  AdvanceMedia: 260,
  Collate: 264,
  CutMedia: 268,
  Duplex: 272,
  HWResolution: 276,
  ImagingBoundingBox: 284,
  InsertSheet: 300,
  Jog: 304,
  LeadingEdge: 308,
  Margins: 312,
  ManualFeed: 320,
  MediaPosition: 324,
  MediaWeight: 328,
  MirrorPrint: 332,
  NegativePrint: 336,
  NumCopies: 340,
  Orientation: 344,
  OutputFaceUp: 348,
  PageSize: 352,
  Separations: 360,
  TraySwitch: 364,
  Tumble: 368,
  cupsWidth: 372,
  cupsHeight: 376,
  cupsMediaType: 380,
  cupsBitsPerColor: 384,
  cupsBitsPerPixel: 388,
  cupsBytesPerLine: 392,
  cupsColorOrder: 396,
  cupsColorSpace: 400,
  cupsCompression: 404,
  cupsRowCount: 408,
  cupsRowFeed: 412,
  cupsRowStep: 416,
  cupsNumColors: 420,
  /** In PWG Raster: the count of pages, the mirroring across and along the feed, and at 8 the quality. */
  cupsInteger: 452,
} as const;

/** The same for numbers of 32 bits with a fraction. */
export const REALS_AT = {
  cupsBorderlessScalingFactor: 424,
  cupsPageSize: 428,
  cupsImagingBBox: 436,
  cupsReal: 516,
} as const;

export const ColorSpace = { W: 0, RGB: 1, K: 3, CMY: 4, CMYK: 6, SW: 18, SRGB: 19, ADOBERGB: 20 } as const;

export type HeaderFields =
  & { readonly [Name in keyof typeof STRINGS_AT]?: string | readonly string[] }
  & { readonly [Name in keyof typeof INTEGERS_AT | keyof typeof REALS_AT]?: number | readonly number[] };

/** With the high byte first. What is not given is 0. */
export function encodeHeader(fields: HeaderFields): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES);
  const view = new DataView(bytes.buffer);
  const each = <Value>(places: object, size: number, write: (at: number, value: Value) => void): void => {
    for (const [name, at] of Object.entries(places)) {
      const list = [fields[name as keyof HeaderFields] ?? []].flat() as Value[];
      list.forEach((value, index) => write(at + size * index, value));
    }
  };
  each<string>(STRINGS_AT, STRING_BYTES, (at, text) => {
    bytes.set(latin1(text.replace(/[^ -~]/g, "?").slice(0, STRING_BYTES - 1)), at);
  });
  each<number>(INTEGERS_AT, 4, (at, value) => view.setInt32(at, value));
  each<number>(REALS_AT, 4, (at, value) => view.setFloat32(at, value));
  return bytes;
}
