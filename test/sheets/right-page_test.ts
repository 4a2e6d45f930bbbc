// A page that would come out wrong is made right, or is not printed.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { Printer, printFiles } from "platen";
import { loadSharp } from "../../src/host/sharp.ts";
import { Tag, values } from "../../src/send/ipp/message.ts";
import { image, manyPages, onePage, readWith } from "../pdf/support.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { testWith } from "../support/tools.ts";

const A4 = "/MediaBox[0 0 595.28 841.89]";
const POPPLER = ["pdftotext"];
const text = (x, y, words, size = 9) => `BT /F ${size} Tf ${x} ${y} Td (${words}) Tj ET `;

/** Each page's words as Poppler finds them, with their edges from the top left corner. */
async function wordsOf(pdf) {
  const pages = (await readWith(pdf, "pdftotext", "-bbox", "%", "-")).split("<page ").slice(1);
  return pages.map((page) => {
    const found = page.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g);
    return Object.fromEntries(Array.from(found, ([, ...edges]) => {
      const [left, top, right, bottom] = edges.map(Number);
      return [edges[4], { left, top, right, bottom }];
    }));
  });
}

/** Each page at a pixel a point, with the box around the pixels that pass a test. */
async function rastersOf(print) {
  const pages = [];
  async function* write(given) {
    for await (const { bands, pixels } of given) {
      const rows = [];
      for await (const { data, stride, height, blank } of bands) {
        for (let y = 0; y < height; y++) rows.push(blank ? [] : data.slice(y * stride, y * stride + 3 * pixels.width));
      }
      const boxOf = (passes) => {
        const box = { left: Infinity, top: Infinity, right: 0, bottom: 0 };
        rows.forEach((row, y) => {
          for (let x = 0; 3 * x < row.length; x++) {
            if (!passes(row[3 * x], row[3 * x + 1], row[3 * x + 2])) continue;
            Object.assign(box, { left: Math.min(box.left, x), right: Math.max(box.right, x + 1), bottom: y + 1 });
            box.top = Math.min(box.top, y);
          }
        });
        return box;
      };
      pages.push({ ...pixels, rows, boxOf, ink: boxOf((...rgb) => Math.min(...rgb) < 200) });
      yield new Uint8Array(1);
    }
  }
  const { warnings } = await print({ resolution: 72, format: { mediaType: "text/plain", raster: () => ({}), write } });
  assert.deepEqual(warnings, []);
  return pages;
}

const rastered = (input, options) => rastersOf((own) => printFiles(input, { ...own, ...options }));
const overlaps = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const isRed = (red, green) => red - green > 60;
const isGray = (red, green) => red < 200 && Math.abs(red - green) < 20;

testWith(POPPLER, "a footer keeps off a PDF's own, on any page, and the page stays as it is", async () => {
  const pages = Array.from({ length: 7 }, (_, index) => {
    return { page: A4, content: text(50, 780, "Statement") + (index < 5 ? "" : text(270, 14, "Account-1234")) };
  });
  const { bytes, warnings } = await printFiles(manyPages(pages), { footer: "Page-{page}" });
  const [first, , , , , sixth] = await wordsOf(bytes);
  assert.ok(sixth["Page-6"].bottom <= sixth["Account-1234"].top && sixth["Page-6"].top > 800);
  assert.deepEqual([sixth.Statement, warnings], [first.Statement, []]);
});

Deno.test("a header and a footer never lie on ink, wherever it is", async () => {
  const bar = fc.tuple(fc.nat(560), fc.oneof(fc.nat(70), fc.integer({ min: 760, max: 830 })), fc.nat(500), fc.nat(70));
  await fc.assert(
    fc.asyncProperty(
      fc.array(bar, { minLength: 1, maxLength: 5 }),
      fc.constantFrom("header", "footer"),
      async (bars, edge) => {
        const content = `1 0 0 rg ${bars.map(([x, y, w, h]) => `${x} ${y} ${w + 1} ${h + 1} re f `).join("")}`;
        const pdf = onePage(content, { page: A4 });
        const [[alone], [page]] = await Promise.all(
          [onePage("", { page: A4 }), pdf].map((it) => rastered(it, { [edge]: "MMMMMM" })),
        );
        const line = page.boxOf(isGray);
        assert.deepEqual([line.left, line.right], [alone.ink.left, alone.ink.right]);
        let isUnder = false;
        // Red within the line's box would show between its letters.
        page.rows.slice(line.top, line.bottom).forEach((row) => {
          for (let x = line.left; x < line.right; x++) isUnder ||= isRed(row[3 * x], row[3 * x + 1]);
        });
        assert.ok(!isUnder && line.bottom - line.top >= 5);
      },
    ),
    { seed: 1, numRuns: 25 },
  );
});

Deno.test("a scan, a letterhead and a painted page give way to a footer, unless they must keep their size", async () => {
  const scan = onePage("595 0 0 842 0 0 cm /I Do", {
    page: A4,
    resources: "/XObject<</I 5 0 R>>",
    objects: [image("\xff\0\0\xc0\0\0", 1, 2, "/ColorSpace/DeviceRGB/BitsPerComponent 8")],
  });
  const prints = [
    (options) => printFiles(scan, options),
    (options) => printFiles(onePage("", { page: A4 }), { ...options, underlay: scan }),
    (options) =>
      new Printer({ ...options, fullPage: true }).print((painter) => painter.fillRect(painter.bounds, "red")),
  ];
  for (const print of prints) {
    const [page] = await rastersOf((options) => print({ ...options, footer: "Page {page}" }));
    const [ink, line] = [isRed, isGray].map(page.boxOf);
    assert.ok(!overlaps(ink, line) && ink.bottom - ink.top > 0.97 * 842 && line.bottom > 820);
  }
  await assert.rejects(printFiles(scan, { footer: "a", fit: "none" }), {
    code: "does-not-fit",
    message: /Page 1 .*footer/,
  });
  const [tinted] = await rastered(onePage("0.85 g 0 0 600 850 re f", { page: A4 }), { footer: "a" });
  assert.equal(tinted.boxOf((red) => red < 230).bottom, tinted.height);
});

testWith(POPPLER, "a page moves or shrinks into the printer's reach, unless it is to keep its size", async () => {
  const margin = (hundredths) => values(Tag.integer, hundredths);
  await using printer = await mockPrinter({
    attributes: {
      "document-format-supported": values(Tag.mimeMediaType, "application/pdf"),
      ...Object.fromEntries(["top", "left", "right"].map((side) => [`media-${side}-margin-supported`, margin(300)])),
      "media-bottom-margin-supported": margin(1270),
    },
  });
  const send = async (pdf, options) => {
    const { warnings } = await printFiles(pdf, { printer: printer.uri, ...options });
    return { codes: warnings.map(({ code }) => code), bytes: printer.documents.at(-1) };
  };
  const pageWith = (top, bottom) => ({ page: A4, content: text(50, top, "Head") + text(50, bottom, "Pay") });
  const pdf = manyPages([pageWith(780, 60), pageWith(780, 28), pageWith(826, 28)]);
  const { codes, bytes } = await send(pdf);
  const [[before], [kept, moved, shrunk]] = await Promise.all([pdf, bytes].map(wordsOf));
  const scaleOf = ({ Pay }) => (Pay.right - Pay.left) / (before.Pay.right - before.Pay.left);
  assert.deepEqual([codes, Math.round(kept.Pay.top), scaleOf(moved).toFixed(3)], [
    [],
    Math.round(before.Pay.top),
    "1.000",
  ]);
  assert.ok(scaleOf(shrunk) > 0.97 && scaleOf(shrunk) < 1);
  for (const { Head, Pay } of [moved, shrunk]) assert.ok(Head.top > 8 && Pay.bottom < 841.89 - 36 + 0.5);
  assert.deepEqual(await send(pdf, { fit: "none" }), { codes: ["unprintable-area"], bytes: pdf });
  const sound = manyPages([pageWith(780, 60)]);
  assert.deepEqual(await send(sound), { codes: [], bytes: sound });
});

testWith(
  POPPLER,
  "a cropped page keeps its footer on a shared sheet, and a page that is left out needs no room",
  async () => {
    const pages = [{ page: A4, content: "0 0 596 842 re f" }, { page: A4, content: text(50, 780, "Label") }];
    const crop = { x: 0, y: 0, width: 200, height: 200 };
    for (const options of [{ crop, nUp: 2 }, { fit: "none" }]) {
      const { bytes } = await printFiles(manyPages(pages), { ...options, footer: "{page}/{pages}", pages: "2" });
      assert.deepEqual((await wordsOf(bytes)).map(Object.keys), [["Label", "2/2"]]);
    }
  },
);

Deno.test("a raster moves into reach too", async () => {
  const paper = (pageSize) => ({ pageSize, minimumMargins: { top: 9, right: 9, bottom: 36, left: 9 } });
  const output = { settle: () => ({ paper }), send: (document) => Array.fromAsync(document).then(() => {}) };
  const pdf = onePage("50 20 100 30 re f", { page: A4 });
  const svg = Buffer.from(
    '<svg xmlns="http://www.w3.org/2000/svg" width="210mm" height="297mm" viewBox="0 0 595.28 841.89">' +
      '<rect x="50" y="791.89" width="100" height="30"/></svg>',
  );
  for (const input of [pdf, svg]) {
    for (const { ink } of await rastered(input, { output, copies: 2 })) {
      assert.ok(ink.left === 50 && ink.right === 150 && ink.bottom <= 806 && ink.top >= 773, JSON.stringify(ink));
    }
  }
});

testWith(POPPLER, "a booklet is bound at its side, whichever way the paper lies", async () => {
  const pages = Array.from({ length: 12 }, (_, index) => ({ page: A4, content: text(290, 420, index + 1, 30) }));
  const [left, right] = ["", "/ViewerPreferences<</Direction/R2L>>"].map((catalog) => manyPages(pages, { catalog }));
  const sidesOf = async (pdf, options) => {
    const sheets = await wordsOf((await printFiles(pdf, options)).bytes);
    // On portrait paper the pages are turned anticlockwise, so their left is the sheet's bottom.
    const across = (word) => options.orientation === "portrait" ? -word.top : word.left;
    return sheets.slice(0, 2).map((words) =>
      Object.keys(words).sort((a, b) => across(words[a]) - across(words[b])).join("|")
    );
  };
  for (const orientation of [undefined, "portrait"]) {
    assert.deepEqual(await sidesOf(left, { booklet: true, orientation }), ["12|1", "2|11"]);
    assert.deepEqual(await sidesOf(right, { booklet: true, orientation, footer: " " }), ["1|12", "11|2"]);
    assert.deepEqual(await sidesOf(left, { booklet: true, orientation, binding: "right" }), ["1|12", "11|2"]);
    assert.deepEqual(await sidesOf(left, { nUp: 2, orientation }), ["1|2", "3|4"]);
    assert.deepEqual(await sidesOf(right, { nUp: 2, orientation }), ["2|1", "4|3"]);
    assert.deepEqual(await sidesOf(right, { nUp: 2, orientation, binding: "left" }), ["1|2", "3|4"]);
  }
});

Deno.test("a receipt is upright and at its own size on a roll, and is cut after its ink", async () => {
  for (const height of [567, 100]) {
    const pdf = onePage(`14 ${height - 40} 198 30 re f`, { page: `/MediaBox[0 0 226.77 ${height}]` });
    const [{ width, height: length, ink }] = await rastered(pdf, { pageSize: "roll-80mm" });
    assert.deepEqual([width, ink.right - ink.left, ink.bottom - ink.top <= 31, length < 52], [226, 198, true, true]);
    const { bytes } = await printFiles(pdf, { format: "escpos" });
    assert.ok(bytes.length < 72 * 52 * 203 / 72 + 100);
  }
});

Deno.test("an automatic crop passes over dust and a scan's edge, and keeps a lone digit", async () => {
  const label = "90 430 432 288 re S ";
  const shadow = "q 612 0 0 3 0 0 cm /I Do Q q 3 0 0 792 0 0 cm /I Do Q";
  const inkOf = async (more) => {
    const pdf = onePage(label + more, {
      page: "/MediaBox[0 0 612 792]",
      resources: "/XObject<</I 5 0 R>>",
      objects: [image("\x40", 1, 1, "/ColorSpace/DeviceGray/BitsPerComponent 8")],
    });
    const [{ width, ink }] = await rastered(pdf, { crop: "auto", pageSize: "4x6in" });
    return { width, ...ink };
  };
  const clean = await inkOf("");
  assert.ok(clean.width === 432 && clean.right - clean.left > 425);
  const [{ rows }] = await rastered(onePage(label, { page: "/MediaBox[0 0 612 792]" }), {
    crop: "auto",
    pageSize: "4x6in",
  });
  assert.ok(
    [rows[99].slice(0, 9), rows[99].slice(-9)].every((side) => Math.min(...side) < 200),
    "both sides of its frame",
  );
  for (const stray of ["10 10 .5 .5 re 600 780 .5 .5 re 300 90 2 3 re f", shadow]) {
    assert.deepEqual(await inkOf(stray), clean);
  }
  assert.equal((await inkOf(text(300, 40, "1", 7))).width, 288);
});

Deno.test("an image of a paper's size is a page", async () => {
  const sharp = await loadSharp();
  const scanOf = (width, height) =>
    sharp({ create: { width, height, channels: 3, background: "red" } }).withMetadata({ density: 50 }).png().toBuffer();
  const sizesOf = async (scan, options) => {
    const [{ width, ink }] = await rastered(scan, options);
    return [width, ink.right - ink.left].map((points) => Math.round(points / 4) * 4);
  };
  assert.deepEqual(await sizesOf(await scanOf(413, 585)), [596, 596]);
  assert.deepEqual(await sizesOf(await scanOf(550, 425)), [792, 792]);
  assert.deepEqual(await sizesOf(await scanOf(413, 585), { margins: 50 }), [596, 496]);
  assert.deepEqual(await sizesOf(await scanOf(300, 425)), [596, 540]);
});
