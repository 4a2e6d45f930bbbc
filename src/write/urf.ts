// URF, the raster of AirPrint: a signature and a page count, then for each page a header and lines as in PWG Raster.
import { latin1 } from "../base/bytes.ts";
import type { FormatWriter, JobSettings, OutputPage } from "../options/format.ts";
import { checkWholeDpi, qualityCode, trayCode } from "./raster-codes.ts";

const SIDES = { "none": 1, "short-edge": 2, "long-edge": 3 };
/** The bits of a pixel, and the colour space. */
const KINDS = { gray8: [8, 0], rgb8: [24, 1], cmyk8: [32, 6] };
// deno-fmt-ignore
const PAPER_TYPES = [
  "auto", "stationery", "transparency", "envelope", "cardstock", "labels", "stationery-letterhead", "disc",
  "photographic-matte", "photographic-satin", "photographic-semi-gloss", "photographic-glossy",
  "photographic-high-gloss", "other",
];

export const urf: FormatWriter = {
  raster(settings) {
    checkWholeDpi("URF", settings, "alike");
    // There is no 1-bit URF, so black and white are sent as grey.
    return { encoding: "runs", asFed: true, pixelFormat: settings.colorMode === "mono" ? "gray8" : undefined };
  },
  async *write(pages, settings) {
    let isFirst = true;
    for await (const page of pages) {
      if (isFirst) yield fileHeader(page.total ?? 0);
      isFirst = false;
      yield pageHeader(page, settings);
      for await (const band of page.bands) yield band.data;
    }
  },
};

function fileHeader(pageCount: number): Uint8Array {
  const bytes = latin1("UNIRAST\0\0\0\0\0");
  new DataView(bytes.buffer).setUint32(8, pageCount);
  return bytes;
}

function pageHeader(page: OutputPage, settings: JobSettings): Uint8Array {
  const bytes = new Uint8Array(32);
  const view = new DataView(bytes.buffer);
  const paperType = Math.max(0, PAPER_TYPES.indexOf(settings.paperType?.toLowerCase() ?? "auto"));
  bytes.set([
    ...KINDS[page.pixelFormat as keyof typeof KINDS],
    SIDES[settings.duplex],
    qualityCode(settings),
    paperType,
  ]);
  bytes[5] = trayCode(page.paperSource);
  view.setUint32(12, page.pixels.width);
  view.setUint32(16, page.pixels.height);
  view.setUint32(20, settings.resolution.x);
  return bytes;
}
