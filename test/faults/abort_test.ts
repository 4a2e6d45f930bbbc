// Each kind of job is aborted at many moments. It must end, as done or as aborted, and leave nothing half written.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import * as fc from "fast-check";
import { Picture, Printer, printFiles, printLabels, printPictures } from "platen";
import { loadSharp } from "../../src/host/sharp.ts";
import { partsOf, sheetData, zip } from "../read/table-support.ts";
import { manyPages, words } from "../pdf/support.ts";
import { inFolder } from "../support/folder.ts";
import { listen, mockPrinter } from "../support/mock-printer.ts";

const MOMENTS = 24;
/** In milliseconds. It only turns a job that never ends into a failure. */
const NEVER = 30_000;
const TEXT = Buffer.from("one\ftwo\fthree");
const PDF = manyPages(["one", "two", "three"].map((word) => ({ content: words(word) })));
const SVG = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"><circle r="30"/></svg>');
const CSV = Buffer.from("name,id\nAnn,1\nBob,2\n");
const JPEG = await (await loadSharp())({ create: { width: 64, height: 64, channels: 3, background: "teal" } }).jpeg()
  .toBuffer();
const SMALL = { resolution: 30, pageSize: "A6" };

/**
 * Runs a job, and aborts it just after the `moment`th time that anything looks at a signal, and `hops` awaits more.
 * The gaps between such looks are where an abort gets lost.
 */
async function abortedAt(job, moment, hops) {
  const stop = new AbortController();
  const { prototype } = AbortSignal;
  const { throwIfAborted } = prototype;
  let looks = 0;
  const look = async () => {
    if (++looks !== moment) return;
    for (let hop = 0; hop < hops; hop++) await (hop % 4 === 3 ? new Promise(setImmediate) : null);
    stop.abort();
  };
  prototype.throwIfAborted = function () {
    throwIfAborted.call(this);
    look();
  };
  prototype.addEventListener = function (...args) {
    EventTarget.prototype.addEventListener.apply(this, args);
    look();
  };
  let timer;
  try {
    const late = new Promise((resolve) => void (timer = setTimeout(resolve, NEVER, "never ends")));
    const end = await Promise.race([job(stop.signal).then(() => "done", (error) => error.code ?? error), late]);
    return { end, looks };
  } finally {
    clearTimeout(timer);
    prototype.throwIfAborted = throwIfAborted;
    delete prototype.addEventListener;
  }
}

async function tryMoments(job, afterEach = () => {}) {
  const whole = await abortedAt(job, 0, 0);
  assert.equal(whole.end, "done");
  afterEach("done");
  const early = Array.from({ length: 8 }, (_, index) => [1 + (index >> 1), 4 * (index % 2) + 1]);
  const later = await fc.sample(fc.tuple(fc.noBias(fc.integer({ min: 1, max: whole.looks })), fc.nat(9)), {
    seed: 1,
    numRuns: MOMENTS - early.length,
  });
  let aborted = 0;
  for (const [moment, hops] of [...early, ...later]) {
    const { end } = await abortedAt(job, moment, hops);
    assert.ok(end === "done" || end === "aborted", `at look ${moment} and ${hops} awaits: ${end?.stack ?? end}`);
    afterEach(end);
    if (end === "aborted") aborted++;
  }
  assert.ok(aborted >= MOMENTS / 3);
}

const files = (input, requested) => (options) => printFiles(input, { ...requested, ...options });
async function painted(options) {
  const printer = new Printer(options);
  await printer.print(async (painter) => {
    painter.drawText({ x: 9, y: 20 }, "one");
    await printer.newPage();
  });
}

const JOBS = {
  "text": files(TEXT, { format: "pwg" }),
  "text on an underlay": files(TEXT, { underlay: PDF, footer: "{page} of {pages}" }),
  "Markdown under an SVG": files(Buffer.from("# A\n\nb"), { inputType: "markdown", toc: true, overlay: SVG }),
  "a table": files(CSV, { inputType: "table", format: "ps" }),
  "a workbook": files(zip(partsOf([sheetData([["a", 1]])])), {}),
  "an SVG as a poster": files(SVG, { poster: "2x1", format: "urf" }),
  "a photo, cropped to its ink": files(JPEG, { crop: "auto", format: "raster-pdf" }),
  "a PDF with a footer": files(PDF, { footer: "{page}" }),
  "a booklet in copies": files(PDF, { booklet: true, copies: 2, pageOrder: "last-page-first", format: "pwg" }),
  "a book": files(PDF, { duplex: "book", format: "pclm" }),
  "labels": (options) => printLabels(CSV, { ...options, pageSize: undefined, stock: "2x1in", template: "{name}" }),
  "painted pages": (options) => painted({ ...options, underlay: PDF, format: "pwg" }),
};

for (const [name, job] of Object.entries(JOBS)) {
  Deno.test(`${name}: an abort at any moment ends the job`, () =>
    inFolder((folder) =>
      tryMoments((signal) => job({ ...SMALL, output: `${folder}/out`, signal }), (end) => {
        assert.deepEqual(readdirSync(folder), end === "done" ? ["out"] : []);
        rmSync(`${folder}/out`, { force: true });
      })
    ));
}

Deno.test("an abort at any moment ends a job for a printer, a raw port or a program", async () => {
  await using printer = await mockPrinter();
  await tryMoments((signal) => printFiles(PDF, { printer: printer.uri, signal }));
  const port = createServer((socket) => socket.on("error", () => {}).on("data", () => socket.write("Z,V1,8,")));
  const uri = `socket://127.0.0.1:${await listen(port)}`;
  await tryMoments((signal) => printFiles(TEXT, { printer: uri, format: "zpl", signal }));
  await new Promise((resolve) => port.close(resolve));
  if (Deno.build.os !== "windows") await tryMoments((signal) => printFiles(TEXT, { printProgram: "cksum", signal }));
});

Deno.test("an abort ends a job that waits for its caller", async () => {
  const card = new Picture({ pageSize: "A6" });
  await card.print((painter) => painter.drawText({ x: 0, y: 20 }, "a"));
  const jobs = {
    pictures: (stall, signal) =>
      printPictures(
        (async function* () {
          yield* [card, card];
          await stall();
        })(),
        { signal },
      ),
    underlay: (stall, signal) => printFiles(TEXT, { underlay: stall, signal }),
    paintedUnderlay: (stall, signal) => painted({ underlay: stall, signal }),
    settle: (stall, signal) => printFiles(TEXT, { output: { settle: stall, send() {} }, signal }),
    onPage: (stall, signal) => printFiles(TEXT, { dryRun: { onPage: stall }, signal }),
    stream: (stall, signal) => printFiles(TEXT, { output: new WritableStream({ write: stall }), signal }),
    format(stall, signal) {
      async function* write() {
        yield await stall();
      }
      return printFiles(TEXT, { format: { mediaType: "text/plain", write }, signal });
    },
  };
  for (const [name, job] of Object.entries(jobs)) {
    const stop = new AbortController();
    const stall = () => new Promise(() => setTimeout(() => stop.abort()));
    assert.equal((await abortedAt(() => job(stall, stop.signal), 0, 0)).end, "aborted", name);
  }
});
