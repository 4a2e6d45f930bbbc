// Manual duplex on a model of paper, of a printer's path, and of a person who does only what the instructions say.
import assert from "node:assert/strict";
import { Printer, printFiles } from "platen";
import { Tag, values } from "../../src/send/ipp/message.ts";
import { markedPages } from "../support/marked-pages.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { printPages } from "../support/raster.ts";

/** Each side is its page's number, and whether its top is at the sheet's leading edge. */
const READING = {
  mediaType: "application/json",
  raster: () => ({ pixelFormat: "gray8", asFed: true }),
  async *write(pages) {
    for await (const { bands, pixels, picture } of pages) {
      const rows = [];
      for await (const { data } of bands) rows.push(...data);
      const first = rows.findIndex((value) => value < 128);
      const number = Math.round(rows.filter((value) => value < 128).length / 50);
      const side = picture.isNull ? null : { number, leads: first / pixels.width < pixels.height / 2 };
      yield new TextEncoder().encode(`${JSON.stringify(side)}\n`);
    }
  },
};

/** A pile lists its sheets from the top. A sheet has the face that is up, and the one that is down. */
class Desk {
  tray = Array.from({ length: 40 }, () => ({ up: null, down: null }));
  bin = [];

  constructor(readonly binFace, readonly feedFace) {}

  async send(document) {
    for (const line of (await new Response(ReadableStream.from(document)).text()).trim().split("\n")) {
      const sheet = this.tray.shift();
      assert.equal(sheet[this.feedFace], null, "it prints over print");
      const printed = { ...sheet, [this.feedFace]: JSON.parse(line) };
      this.bin.unshift(this.binFace === this.feedFace ? printed : flipped(printed));
    }
  }

  putBack({ instructions, sheets }) {
    assert.match(instructions, /keep its order.*came out of the printer first must go in first/);
    const stack = /Turn it over/.test(instructions) ? turnedOver(this.bin) : this.bin;
    const [, face] = /printed side (up|down)/.exec(instructions);
    assert.ok(stack.length === sheets && stack.every((sheet) => sheet[face] !== null));
    this.tray.unshift(...stack);
    this.bin = [];
  }

  /** With the first page on top. */
  get document() {
    return this.binFace === "up" ? turnedOver(this.bin) : this.bin;
  }
}

const flipped = ({ up, down }) => ({ up: down, down: up });
const turnedOver = (pile) => pile.map(flipped).reverse();
const SMALL = { pageSize: { width: 120, height: 160 }, margins: 10, resolution: 72, antialias: false, format: READING };

function deskOptions(desk, feedFace) {
  const pageOrder = desk.binFace === "up" ? "last-page-first" : "first-page-first";
  return { ...SMALL, output: desk, pageOrder, feedFace, manualDuplex: (turn) => desk.putBack(turn) };
}

Deno.test("each page is behind the right one, the right way up, and the stack ends in reading order", async () => {
  for (
    const [binFace, feedFace, isTold] of [["down", "up"], ["up", "down"], ["down", "down", true], ["up", "up", true]]
  ) {
    for (const duplex of ["long-edge", "short-edge"]) {
      for (let count = 1; count <= 9; count++) {
        const desk = new Desk(binFace, feedFace);
        await printPages({ ...deskOptions(desk, isTold && feedFace), duplex }, ...markedPages(count));
        const wanted = Array.from({ length: Math.ceil(count / 2) }, (_, sheet) => ({
          up: { number: 2 * sheet + 1, leads: true },
          down: 2 * sheet + 2 > count ? null : { number: 2 * sheet + 2, leads: duplex === "long-edge" },
        }));
        // A single page needs no second pass, and so is turned once less.
        assert.deepEqual(
          count === 1 ? desk.document.map(flipped) : desk.document,
          wanted,
          `${[binFace, feedFace, duplex, count]}`,
        );
      }
    }
  }
});

Deno.test("copies keep their sheets together, collated or not", async () => {
  for (const [collate, wanted] of [[true, "12 3 12 3"], [false, "12 12 3 3"]]) {
    const desk = new Desk("down", "up");
    await printPages({ ...deskOptions(desk), copies: 2, collate }, ...markedPages(3));
    assert.equal(desk.document.map(({ up, down }) => `${up.number}${down?.number ?? ""}`).join(" "), wanted);
  }
});

Deno.test("a booklet by hand has the sheets of one that a printer turns", async () => {
  const input = await printPages({ format: "platen", pageSize: "A5" }, ...markedPages(7));
  const sidesOf = async (options) => {
    const sides = [];
    const onPage = ({ picture }) => {
      const { x, width } = picture.boundingRect;
      sides.push([x + width / 2, picture.layout.width, picture.boundingRect.width]);
    };
    await printFiles(input, { booklet: true, dryRun: { onPage }, ...options });
    return sides;
  };
  const [first, second, third, fourth] = await sidesOf({});
  const turned = ([middle, page, width]) => [page - middle, page, width];
  const rounded = (sides) => sides.map((side) => side.map((length) => length.toFixed(2)));
  assert.deepEqual(rounded(await sidesOf({ side: "fronts" })), rounded([first, third]));
  assert.deepEqual(rounded(await sidesOf({ side: "backs" })), rounded([fourth, second].map(turned)));
});

Deno.test("the backs wait for the stack, and a job that is stopped meanwhile sends none", async () => {
  const attributes = {
    "urf-supported": values(Tag.keyword, "W8", "RS72", "IFU0"),
    "output-bin-default": values(Tag.keyword, "face-up"),
  };
  await using printer = await mockPrinter({ attributes });
  const stop = new AbortController();
  const manualDuplex = ({ instructions }) => {
    assert.match(instructions, /Turn it over/);
    stop.abort();
    return new Promise(() => {});
  };
  await assert.rejects(printPages({ printer: printer.uri, manualDuplex, signal: stop.signal }, ...markedPages(4)), {
    code: "aborted",
  });
  assert.equal(printer.documents.length, 1);
  await assert.rejects(new Printer({ printer: printer.uri, manualDuplex: true }).begin(), /must be a function/);
  await assert.rejects(new Printer({ manualDuplex }).begin(), /A file holds one pass/);
});
