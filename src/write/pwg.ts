// PWG Raster (PWG 5102.4): a signature, then for each page a header and its run-length lines.
import { toPixels } from "../base/geometry/length.ts";
import { latin1 } from "../base/bytes.ts";
import { strideOf } from "../raster/page-data.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../options/format.ts";
import { checkWholeDpi, qualityCode, trayCode } from "./raster-codes.ts";

const HEADER_BYTES = 1796;
const STRING_BYTES = 64;
const STRINGS_AT = { signature: 0, mediaType: 128, pageSizeName: 1732 };
const NUMBERS_AT = {
  duplex: 272,
  dpiX: 276,
  dpiY: 280,
  mediaPosition: 324,
  copies: 340,
  widthPoints: 352,
  heightPoints: 356,
  tumble: 368,
  width: 372,
  height: 376,
  bitsPerColor: 384,
  bitsPerPixel: 388,
  bytesPerLine: 392,
  colorSpace: 400,
  colors: 420,
  totalPages: 452,
  crossFeedTransform: 456,
  feedTransform: 460,
  alternatePrimary: 480,
  quality: 484,
};
const KINDS = {
  black1: { colorSpace: 3, bitsPerColor: 1, bitsPerPixel: 1, colors: 1 },
  gray8: { colorSpace: 18, bitsPerColor: 8, bitsPerPixel: 8, colors: 1 },
  rgb8: { colorSpace: 19, bitsPerColor: 8, bitsPerPixel: 24, colors: 3 },
  cmyk8: { colorSpace: 6, bitsPerColor: 8, bitsPerPixel: 32, colors: 4 },
};

export const pwg: FormatWriter = {
  raster(settings) {
    checkWholeDpi("PWG Raster", settings, "apart");
    const asGray = settings.colorMode === "mono" && settings.raster.takesOneBit === false;
    return { encoding: "runs", asFed: true, pixelFormat: asGray ? "gray8" : undefined };
  },
  async *write(pages, settings) {
    yield latin1("RaS2");
    for await (const page of pages) {
      yield header(page, settings);
      for await (const band of page.bands) yield band.data;
    }
  },
};

function header(page: OutputPage, settings: JobSettings): Uint8Array {
  const { pageSize } = page.layout;
  const bytes = new Uint8Array(HEADER_BYTES);
  const view = new DataView(bytes.buffer);
  const strings: Record<keyof typeof STRINGS_AT, string> = {
    signature: "PwgRaster",
    mediaType: settings.paperType ?? "",
    pageSizeName: pageSize.pwgName,
  };
  const numbers: Record<keyof typeof NUMBERS_AT, number> = {
    ...KINDS[page.pixelFormat as keyof typeof KINDS],
    ...page.pixels,
    duplex: Number(settings.duplex !== "none"),
    tumble: Number(settings.duplex === "short-edge"),
    dpiX: settings.resolution.x,
    dpiY: settings.resolution.y,
    mediaPosition: trayCode(page.paperSource),
    copies: 1,
    widthPoints: toPixels(pageSize.width, 72),
    heightPoints: toPixels(pageSize.height, 72),
    bytesPerLine: strideOf(page.pixels.width, page.pixelFormat),
    totalPages: page.total ?? 0,
    crossFeedTransform: page.mirrored.x ? -1 : 1,
    feedTransform: page.mirrored.y ? -1 : 1,
    alternatePrimary: 0xffffff,
    quality: qualityCode(settings),
  };
  for (const [name, at] of Object.entries(STRINGS_AT)) {
    bytes.set(latin1(strings[name as keyof typeof strings].replace(/[^ -~]/g, "?").slice(0, STRING_BYTES - 1)), at);
  }
  for (const [name, at] of Object.entries(NUMBERS_AT)) view.setInt32(at, numbers[name as keyof typeof numbers]);
  return bytes;
}
