// PWG Raster (PWG 5102.4): a signature, then for each page a header and its run-length lines.
import { toPixels } from "../base/geometry/length.ts";
import { latin1 } from "../base/bytes.ts";
import { ColorSpace, encodeHeader, type HeaderFields } from "../base/raster-header.ts";
import { strideOf } from "../raster/page-data.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../options/format.ts";
import { checkWholeDpi, qualityCode, trayCode } from "./raster-codes.ts";

const KINDS = {
  black1: { cupsColorSpace: ColorSpace.K, cupsBitsPerColor: 1, cupsBitsPerPixel: 1, cupsNumColors: 1 },
  gray8: { cupsColorSpace: ColorSpace.SW, cupsBitsPerColor: 8, cupsBitsPerPixel: 8, cupsNumColors: 1 },
  rgb8: { cupsColorSpace: ColorSpace.SRGB, cupsBitsPerColor: 8, cupsBitsPerPixel: 24, cupsNumColors: 3 },
  cmyk8: { cupsColorSpace: ColorSpace.CMYK, cupsBitsPerColor: 8, cupsBitsPerPixel: 32, cupsNumColors: 4 },
};
const ALTERNATE_PRIMARY = 0xffffff;

export const pwg: FormatWriter = {
  raster(settings) {
    checkWholeDpi("PWG Raster", settings, "apart");
    const asGray = settings.colorMode === "mono" && settings.raster.takesOneBit === false;
    return { encoding: "runs", asFed: true, pixelFormat: asGray ? "gray8" : undefined };
  },
  async *write(pages, settings) {
    yield latin1("RaS2");
    for await (const page of pages) {
      yield encodeHeader(pwgFields(page, settings));
      for await (const band of page.bands) yield band.data;
    }
  },
};

export function pwgFields(page: OutputPage, settings: JobSettings): HeaderFields {
  const { layout: { pageSize }, pixels, mirrored } = page;
  const transforms = [mirrored.x ? -1 : 1, mirrored.y ? -1 : 1];
  return {
    ...KINDS[page.pixelFormat as keyof typeof KINDS],
    MediaClass: "PwgRaster",
    MediaType: settings.paperType,
    MediaPosition: trayCode(page.paperSource),
    Duplex: Number(settings.duplex !== "none"),
    Tumble: Number(settings.duplex === "short-edge"),
    HWResolution: [settings.resolution.x, settings.resolution.y],
    NumCopies: 1,
    PageSize: [toPixels(pageSize.width, 72), toPixels(pageSize.height, 72)],
    cupsWidth: pixels.width,
    cupsHeight: pixels.height,
    cupsBytesPerLine: strideOf(pixels.width, page.pixelFormat),
    // The four zeros leave the inked area unknown.
    cupsInteger: [page.total ?? 0, ...transforms, 0, 0, 0, 0, ALTERNATE_PRIMARY, qualityCode(settings)],
    cupsPageSizeName: pageSize.pwgName,
  };
}
