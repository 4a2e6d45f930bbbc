// Work of any size for each limit.
import { setTimeout as delay } from "node:timers/promises";
import { Buffer } from "node:buffer";
import { crc32, deflateSync, gzipSync } from "node:zlib";
import { Bitmap, Image, type Limits, loadSvg, type PaintCallback, Path, Picture, printFiles } from "../../src/mod.ts";
import { partsOf, sheetData, zip } from "../read/table-support.ts";
import { form, onePage } from "../pdf/support.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { printPages } from "../support/raster.ts";
import { encodeJbig2 } from "../../bench/race/jbig2.ts";
import { JBIG2, jpxSample, scanPage } from "../pdf/scans.ts";

export interface LimitCase {
  readonly limit: keyof Limits;
  /** Work that is far past the default, or if that would be slow to make, past `lowered`. */
  readonly refused: number;
  readonly lowered?: number;
  /** Work that is refused with the limit at `from`, and done with it at `to`. */
  readonly raised: { size: number; from?: number; to: number };
  work(size: number): Promise<unknown>;
}

const SMALL = { format: "pwg", pageSize: "1x1in", resolution: 72, margins: 0 } as const;
const ORIGIN = { x: 0, y: 0 };
const BOX = { ...ORIGIN, width: 9, height: 9 };
const MIB = 2 ** 20;
const page = (paint: PaintCallback) => printPages(SMALL, paint);
const svg = (body: string) => Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${body}</svg>`);
const RECT = '<rect width="5" height="5"/>';

function repeat(count: number, step: (index: number) => unknown): void {
  for (let index = 0; index < count; index++) step(index);
}

function* parts(count: number, part: Uint8Array): Generator<Uint8Array> {
  for (let index = 0; index < count; index++) yield part;
}

function formChain(depth: number, content: string): Uint8Array {
  const objects = Array.from({ length: depth }, (_, at) => form(content, `/Resources<</XObject<</X ${at + 6} 0 R>>>>`));
  return onePage("/X Do", { resources: "/XObject<</X 5 0 R>>", objects: [...objects, form("0 0 5 5 re f")] });
}

const REMOTE = new TextEncoder().encode('Text <img src="http://127.0.0.1:9/a.png">');

export const CASES: Record<string, LimitCase> = {
  "page pixels": {
    limit: "pagePixels",
    refused: 500_000,
    raised: { size: 150_000, to: 30e9 },
    work: (side) => printPages({ ...SMALL, colorMode: "mono", pageSize: { width: side, height: side } }, () => {}),
  },
  "page bytes": {
    limit: "pageBytes",
    refused: Infinity,
    lowered: 64 * MIB,
    raised: { size: 50_000, from: MIB, to: 64 * MIB },
    work: (count) => page((painter) => repeat(count, () => painter.fillRect(BOX, "black"))),
  },
  "pixels in an image's header": {
    limit: "imagePixels",
    refused: 1e6,
    raised: { size: 30_000, to: 1e9 },
    async work(side) {
      const png = Buffer.from(await printPages({ ...SMALL, format: "png" }, () => {}));
      png.writeUInt32BE(side, 16);
      png.writeUInt32BE(side, 20);
      png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
      return Image.load(png);
    },
  },
  "pixels in a JBIG2 region": {
    limit: "imagePixels",
    refused: 60_000,
    raised: { size: 1000, from: 999_999, to: 1e6 },
    work(side) {
      const scan = Buffer.from(encodeJbig2(new Uint8Array(8), 8, 8));
      for (const at of [41, 45]) scan.writeUInt32BE(side, at);
      return printFiles(scanPage(scan, 8, 8, JBIG2), SMALL);
    },
  },
  "pixels in a JPEG 2000 image's own header": {
    limit: "imagePixels",
    refused: 60_000,
    raised: { size: 1000, from: 999_999, to: 1e6 },
    work(side) {
      const codestream = Buffer.from(jpxSample("bare.j2k"));
      for (const at of [8, 12, 24, 28]) codestream.writeUInt32BE(side, at);
      return printFiles(scanPage(codestream, 8, 8, "/Filter/JPXDecode"), SMALL);
    },
  },
  "pixels in a bitmap": {
    limit: "imagePixels",
    refused: 100_000,
    raised: { size: 100, from: 9999, to: 10_000 },
    work: async (side) => await new Bitmap({ pixels: { width: side, height: side } }).print(() => {}),
  },
  "path segments": {
    limit: "pathSegments",
    refused: 200_000,
    lowered: 100_000,
    raised: { size: 2000, from: 1000, to: 3000 },
    work: (count) => page((painter) => painter.fillPath(Path.fromSvg(`M0 0${"L9 9L0 9".repeat(count / 2)}`), "black")),
  },
  "dashes": {
    limit: "dashes",
    refused: 5000,
    raised: { size: 2, from: 1000, to: 1e5 },
    work: (count) =>
      printPages({ ...SMALL, resolution: 600, pageSize: "8x1in" }, (painter) => {
        const path = Path.fromSvg(`M0 9${"h570v.01h-570".repeat(count)}`);
        painter.strokePath(path, { width: 0.5, dash: [0.5, 0.5] });
      }),
  },
  "dashes with huge round caps": {
    limit: "dashes",
    refused: 1e6,
    raised: { size: 100, from: 1000, to: 1e4 },
    work: (count) =>
      page((painter) => {
        painter.strokePath(Path.fromSvg(`M0 0h${4 * count}`), { width: 1e8, cap: "round", dash: [0, 4] });
      }),
  },
  "nested layers": {
    limit: "nesting",
    refused: 1e6,
    raised: { size: 200, to: 200 },
    work: (depth) =>
      page((painter) => {
        repeat(depth, () => painter.beginLayer({ opacity: 0.99 }));
        painter.fillRect(BOX, "black");
        repeat(depth, () => painter.endLayer());
      }),
  },
  "nested picture brushes": {
    limit: "nesting",
    refused: 1e6,
    raised: { size: 80, to: 100 },
    async work(depth) {
      let paint: PaintCallback = (painter) => painter.fillRect(BOX, "black");
      for (let level = 0; level < depth; level++) {
        const picture = new Picture();
        await picture.print(paint);
        paint = (painter) => painter.fillRect(BOX, { type: "picture", picture });
      }
      return page(paint);
    },
  },
  "nested SVG elements": {
    limit: "nesting",
    refused: 200_000,
    raised: { size: 300, to: 100 },
    work: (depth) => loadSvg(svg("<g>".repeat(depth) + RECT + "</g>".repeat(depth))),
  },
  "clips": {
    limit: "clips",
    refused: 1e6,
    raised: { size: 2500, to: 3000 },
    work: (count) =>
      page((painter) => {
        repeat(count, () => painter.clipPath(Path.fromSvg("M0 0L50 5L5 50z")));
        painter.fillRect(BOX, "black");
      }),
  },
  "copies": {
    limit: "copies",
    refused: 1e9,
    raised: { size: 10_001, to: 20_000 },
    work: (copies) => printPages({ ...SMALL, format: "ps", copies }, () => {}),
  },
  "poster sheets": {
    limit: "posterSheets",
    refused: 100_000,
    raised: { size: 3, from: 8, to: 9 },
    work: (side) => printFiles(svg(RECT), { format: "pdf", poster: `${side}x${side}` }),
  },
  "cell length": {
    limit: "cellLength",
    refused: 20e6,
    raised: { size: 2000, from: 1999, to: 2000 },
    work: (length) => printFiles(Buffer.from(`a,b\n1,${"x".repeat(length)}\n`), { format: "pdf", delimiter: "," }),
  },
  "unpacked XLSX": {
    limit: "unpackedBytes",
    refused: 16 * MIB,
    lowered: 4 * MIB,
    raised: { size: 9000, from: 5000, to: 10_000 },
    work: (size) => printFiles(zip(partsOf([sheetData([[1]]) + " ".repeat(size)]), 1), { format: "pdf" }),
  },
  "unpacked SVGZ": {
    limit: "unpackedBytes",
    refused: 4096 * MIB,
    lowered: 64 * MIB,
    raised: { size: MIB, from: MIB, to: 2 * MIB },
    work(size) {
      const spaces = gzipSync(Buffer.alloc(MIB, " "));
      return loadSvg(Buffer.concat([gzipSync(svg(RECT)), ...new Array(size / MIB).fill(spaces)]));
    },
  },
  "a PDF's forms that each draw the next twice": {
    limit: "pageOperators",
    refused: 40,
    lowered: 1e5,
    raised: { size: 8, from: 500, to: 1e5 },
    work: (depth) => printFiles(formChain(depth, "/X Do /X Do"), { format: "pwg", resolution: 72 }),
  },
  "a PDF's nested forms": {
    limit: "nesting",
    refused: 5000,
    raised: { size: 80, to: 100 },
    work: (depth) => printFiles(formChain(depth, "/X Do"), { format: "pwg", resolution: 72 }),
  },
  "a PDF's stream that swells": {
    limit: "unpackedBytes",
    refused: 200 * MIB,
    lowered: 16 * MIB,
    raised: { size: 2 * MIB, from: MIB, to: 4 * MIB },
    work(size) {
      const swelling = form(deflateSync(deflateSync(Buffer.alloc(size, " "))), "/Filter[/FlateDecode/FlateDecode]");
      const pdf = onePage("/X Do", { resources: "/XObject<</X 5 0 R>>", objects: [swelling] });
      return printFiles(pdf, { format: "pwg", resolution: 72 });
    },
  },
  "a PDF's bookmarks that all have one long title": {
    limit: "pdfSteps",
    refused: 3000,
    raised: { size: 400, to: 1e8 },
    work(count) {
      const bookmarks = Array.from({ length: count }, (_, at) => `<</Title 5 0 R/Dest[3 0 R/Fit]/Next ${7 + at} 0 R>>`);
      const objects = [`(${"a".repeat(10_000)})`, ...bookmarks];
      return printFiles(onePage("", { catalog: "/Outlines<</First 6 0 R>>", objects }), { format: "pdf" });
    },
  },
  "remote files": {
    limit: "remoteBytes",
    refused: 100 * MIB,
    raised: { size: 2 * MIB, from: MIB, to: 4 * MIB },
    work: (size) => printFiles(REMOTE, { inputType: "html", fetch: () => new Uint8Array(size) }),
  },
  "a slow server": {
    limit: "remoteSeconds",
    refused: 60_000,
    lowered: 0.05,
    raised: { size: 300, from: 0.05, to: 60 },
    work: (wait) =>
      printFiles(REMOTE, { inputType: "html", fetch: (_, { signal }) => delay(wait, undefined, { signal }) }),
  },
  "an input's bytes": {
    limit: "inputBytes",
    refused: Infinity,
    lowered: MIB,
    raised: { size: 3, from: 2 ** 17, to: MIB },
    work: (count) => printFiles(ReadableStream.from(parts(count, Buffer.alloc(2 ** 16, "a"))), { pages: "1" }),
  },
  "a job's pages": {
    limit: "jobPages",
    refused: 1e6,
    lowered: 100,
    raised: { size: 3, from: 2, to: 3 },
    work: (count) => printFiles(Buffer.from("a\f".repeat(count)), SMALL),
  },
  "a job's time": {
    limit: "jobSeconds",
    refused: 1000,
    lowered: 0.05,
    raised: { size: 300, from: 0.05, to: 60 },
    work: (wait) => page(() => delay(wait)),
  },
  "a job's memory": {
    limit: "jobMemory",
    refused: 100 * MIB,
    lowered: 20 * MIB,
    raised: { size: 50 * MIB, from: 10 * MIB, to: 2000 * MIB },
    async work(size) {
      // Memory that came free meanwhile would hide the growth.
      globalThis.gc();
      await delay(200);
      return page(() => delay(200, Buffer.alloc(size, 1)).then(() => {}));
    },
  },
  "a printer's reply": {
    limit: "replyBytes",
    refused: 40 * MIB,
    raised: { size: 17 * MIB, to: 32 * MIB },
    async work(size) {
      const padding = new Array(Math.ceil(size / 30_000)).fill({ tag: 0x30, value: new Uint8Array(30_000) });
      await using mock = await mockPrinter({ attributes: { padding } });
      return await printPages({ printer: mock.uri }, () => {});
    },
  },
};
