import assert from "node:assert/strict";
import * as fc from "fast-check";
import { limits } from "../../src/base/limits.ts";
import { PageLayout } from "../../src/base/page/page-layout.ts";
import { drawTable } from "../../src/job/draw-table.ts";
import { amountOf, looksNumeric } from "../../src/layout/table/numbers.ts";
import { tablePages } from "../../src/read/table-pages.ts";
import type { Cell, PaintedCell, Table, TableResult } from "../../src/layout/table/types.ts";
import { Bitmap } from "../../src/devices/bitmap.ts";
import { recordingOf } from "../../src/paint/picture-content.ts";
import { Printer } from "../../src/job/printer.ts";
import { testWith, toolText } from "../support/tools.ts";

const pageOf = (width: number, height: number): PageLayout =>
  new PageLayout({ pageSize: { width: width + 20, height: height + 20 }, margins: 10 });
const SMALL = pageOf(200, 200);
const range = (length: number): number[] => Array.from({ length }, (_, index) => index);
const grid = (rows: number, columns: number): string[][] =>
  range(rows).map((row) => range(columns).map((column) => `r${row}c${column}`));

/** Each page's runs of text, and its cells with their rectangles inside the margins. */
async function lay(table: Table, layout = SMALL): Promise<{ texts: string[]; cells: PaintedCell[] }[]> {
  const pages = [];
  const cells: PaintedCell[] = [];
  const paintCell: Table["paintCell"] = (painter, cell) =>
    void cells.push({ ...cell, rect: painter.transform.mapRect(cell.rect) });
  for await (const picture of tablePages({ ...table, paintCell }, [layout])) {
    pages.push({ texts: [...recordingOf(picture).texts], cells: cells.splice(0) });
  }
  return pages;
}

async function textsOf(table: Table, layout = SMALL): Promise<string[]> {
  return (await lay(table, layout)).map(({ texts }) => texts.join(" "));
}

function assertInside({ rect }: PaintedCell, width: number, height: number): void {
  assert.ok(
    rect.x > -1e-4 && rect.y > -1e-4 && rect.x + rect.width < width + 1e-4 && rect.y + rect.height < height + 1e-4,
    JSON.stringify(rect),
  );
}

async function pdfText(table: Table, ...flags: string[]): Promise<string> {
  const output = await Deno.makeTempFile({ suffix: ".pdf" });
  const printer = new Printer({ output });
  try {
    await printer.print(() => drawTable(printer, table));
    return await toolText("pdftotext", [...flags, output, "-"]);
  } finally {
    await Deno.remove(output);
  }
}

const between = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });
const maybe = (min: number, max: number) => fc.option(between(min, max), { nil: undefined });
const settings = fc.record({
  headerRows: between(0, 2),
  headerColumns: between(0, 1),
  rowsPerPage: maybe(1, 9),
  columnsPerPage: maybe(1, 5),
  pagesWide: maybe(1, 3),
  tileOrder: fc.constantFrom("across-then-down", "down-then-across"),
  top: fc.constantFrom(0, 50, 145),
});

Deno.test("each cell is on exactly one page, whole and inside the margins, and no page has only headers", async () => {
  const property = fc.asyncProperty(
    between(3, 50),
    between(2, 14),
    between(150, 400),
    between(150, 400),
    settings,
    async (rows, columns, width, height, options) => {
      const cells = grid(rows, columns);
      const pages = await lay({ ...options, rows: cells }, pageOf(width, height));
      const own = new Set(cells.slice(options.headerRows).flatMap((row) => row.slice(options.headerColumns)));
      assert.deepEqual(pages.flatMap(({ texts }) => texts.filter((text) => own.has(text))).sort(), [...own].sort());
      for (const page of pages) {
        assert.ok(page.texts.some((text) => own.has(text)));
        if (options.headerRows > 0) assert.match(page.texts[0], options.headerColumns ? /^r0c0$/ : /^r0c/);
        for (const cell of page.cells) assertInside(cell, width, height);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

Deno.test("no text is lost or repeated, whatever the spans and the lengths of the cells", async () => {
  const cell = fc.record({
    words: fc.constantFrom(0, 1, 1, 2, 9, 150),
    rowSpan: fc.constantFrom(1, 1, 1, 2, 30),
    columnSpan: fc.constantFrom(1, 1, 1, 2, 4),
  });
  const shapes = fc.array(fc.array(cell, { maxLength: 4 }), { minLength: 1, maxLength: 20, size: "max" });
  const property = fc.asyncProperty(shapes, maybe(1, 4), fc.constantFrom(0, 120), async (shape, rowsPerPage, top) => {
    let count = 0;
    const rows = shape.map((row) =>
      row.map(({ words, ...spans }) => ({ ...spans, text: range(words).map(() => `w${count++}`).join(" ") }))
    );
    const pages = await lay({ rows, rowsPerPage, top, columns: [{ header: "Head" }] });
    const found = pages.flatMap(({ texts }) => texts.join(" ").match(/w\d+/g) ?? []);
    assert.deepEqual(found.map((word) => Number(word.slice(1))).sort((a, b) => a - b), range(count));
    for (const { cells } of pages) for (const cell of cells) assertInside(cell, 200, 200);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

testWith(["pdftotext"], "pdftotext finds each cell of a 2,000 × 60 table exactly once", async () => {
  const rows = grid(2000, 60);
  const text = await pdfText({ rows, columns: range(60).map((column) => ({ header: `H${column}` })) });
  assert.deepEqual(text.split(/\s+/).filter((word) => word.startsWith("r")).sort(), rows.flat().sort());
});

testWith(["pdftotext"], "adjacent cells stay apart without padding, and numbers end at the right", async () => {
  assert.deepEqual((await pdfText({ rows: [[1234, "abc"]], style: { padding: 0 } })).trim().split(/\s+/), [
    "1234",
    "abc",
  ]);
  const boxes = await pdfText({ rows: [["Heading"], [7], ["$1,200.50"], ["12%"], ["a"]], headerRows: 1 }, "-bbox");
  const edges = (name: string): number[] =>
    [...boxes.matchAll(new RegExp(`${name}="([\\d.]+)"`, "g"))].map(([, x]) => Number(x));
  const rights = edges("xMax");
  const lefts = edges("xMin");
  for (const right of rights.slice(1, 4)) assert.ok(Math.abs(right - rights[0]) < 0.1);
  assert.ok(Math.abs(lefts[4] - lefts[2]) < 0.1);
});

Deno.test("pages go across then down, or down then across, and know their place", async () => {
  const table: Table = {
    rows: grid(2, 3),
    headerColumns: 1,
    rowsPerPage: 1,
    columnsPerPage: 1,
    pageFooter: "{page}/{pages} {tile}",
  };
  assert.deepEqual(await textsOf(table), [
    "r0c0 r0c1 1/4 row 1, column 1",
    "r0c0 r0c2 2/4 row 1, column 2",
    "r1c0 r1c1 3/4 row 2, column 1",
    "r1c0 r1c2 4/4 row 2, column 2",
  ]);
  const pageHeader: Table["pageHeader"] = ({ rows, columns }) => ({ left: `${rows.first}:${columns.last}` });
  assert.deepEqual(await textsOf({ ...table, pageFooter: undefined, pageHeader, tileOrder: "down-then-across" }), [
    "0:1 r0c0 r0c1",
    "1:1 r1c0 r1c1",
    "0:2 r0c0 r0c2",
    "1:2 r1c0 r1c2",
  ]);
});

Deno.test("objects give their keys as headings, under a caption and over the footer rows", async () => {
  const rows = [{ a: 1, b: new Date(0) }, { a: true, c: 2n }];
  assert.deepEqual(await textsOf({ rows, caption: ["Title"], footerRows: [["End"]], rowsPerPage: 1 }), [
    "Title a b c 1 1970-01-01 End",
    "a b c true 2 End",
  ]);
});

Deno.test("sums are given by page, carried forward and totalled", async () => {
  const rows = [["a", 0.1], ["b", 0.2], ["c", "$1,000.00"]];
  const columns = [{}, { total: true }];
  assert.deepEqual(await textsOf({ rows, columns, rowsPerPage: 2, subtotals: true, carryForward: true }), [
    "a 0.1 b 0.2 Page total 0.3 Carried forward 0.3",
    "Brought forward 0.3 c $1,000.00 Page total 1000 Total 1000.3",
  ]);
  const full = await textsOf({
    rows: range(13).map(() => ["x", 1]),
    columns: [{}, { total: true, format: (sum) => `${sum} kg` }],
  });
  assert.deepEqual(full.slice(1), ["x 1 kg Total 13 kg"]);
  assert.deepEqual(["(1,200)", "1.234,50 €", "-3,5", "1e3", "n/a"].map(amountOf), [-1200, 1234.5, -3.5, 1000, 0]);
  assert.deepEqual(["007", "−5 %", "2024-01-05", "A1", "1 2"].map(looksNumeric), [true, true, false, false, false]);
});

Deno.test("rows keep with the next, break before, and move with their span", async () => {
  const rows = [["a"], { cells: ["b"], keepWithNext: true }, ["c"], { cells: ["d"], breakBefore: true }];
  assert.deepEqual(await textsOf({ rows, rowsPerPage: 2 }), ["a", "b c", "d"]);
  const spanned = [{ cells: ["a"], height: 175 }, [{ value: "b", rowSpan: 2 }, "c"], ["d"]];
  assert.deepEqual(await textsOf({ rows: spanned }), ["a", "b c d"]);
});

Deno.test("long text wraps before a column moves, and numbers never wrap", async () => {
  const pages = await lay({ rows: [["some words ".repeat(8), "1 234 567.89"]] });
  assert.deepEqual(pages.map(({ texts }) => texts.at(-1)), ["1 234 567.89"]);
  assert.deepEqual(await textsOf({ rows: [[123456789]], columns: [{ width: 40 }] }), ["123456789"]);
});

Deno.test("a very wide column beside a wide repeated one advances", async () => {
  const pages = await textsOf({ rows: [["k".repeat(50), "x".repeat(100), "y"]], headerColumns: 1 });
  assert.deepEqual(pages.map((page) => page.replaceAll(" ", "")), [
    "k".repeat(50) + "x".repeat(100),
    "k".repeat(50) + "y",
  ]);
});

Deno.test("a header too high to repeat prints once", async () => {
  const pages = await textsOf({ rows: [{ cells: ["Head"], height: 160 }, ["a"], ["b"], ["c"]], headerRows: 1 });
  assert.deepEqual(pages, ["Head a b", "c"]);
});

Deno.test("fills, stripes and borders have their colours, and a cut span is closed", async () => {
  const rows: Cell[][] = [
    [{ rowSpan: 20, style: { borders: { bottom: { color: "blue", width: 4 } } } }, ""],
    ...range(19).map(() => [""]),
  ];
  const table: Table = {
    rows: rows.map((cells) => ({ cells, height: 20 })),
    columns: [{ width: 50 }, { width: 50 }],
    stripes: "lime",
    cellStyle: ({ row }) => row % 10 === 2 ? { fill: "red" } : undefined,
  };
  let pages = 0;
  for await (const picture of tablePages(table, [SMALL])) {
    const bitmap = new Bitmap({ pixels: { width: 220, height: 220 }, resolution: 72, pixelFormat: "rgb8" });
    await bitmap.print((painter) => painter.drawPicture({ x: 0, y: 0 }, picture));
    const at = (x: number, y: number): string => bitmap.data.subarray(y * bitmap.stride + 3 * x).slice(0, 3).join();
    assert.deepEqual([at(35, 209), at(75, 15), at(75, 35), at(75, 55)], [
      "0,0,255",
      "255,255,255",
      "0,255,0",
      "255,0,0",
    ]);
    pages++;
  }
  assert.equal(pages, 2);
});

Deno.test("tablePages() takes the orientation that fits, and shrinks only to save a page", async () => {
  const outcome = async (width: number): Promise<number[]> => {
    const table = { rows: grid(1, 2), columns: [{ width }, { width }] };
    return (await Array.fromAsync(tablePages(table, [pageOf(200, 300), pageOf(300, 200)], { shrinkTo: 0.8 }))).map((
      { layout },
    ) => layout!.paintRect().width);
  };
  assert.deepEqual([await outcome(90), await outcome(110), await outcome(170), await outcome(195)], [[200], [300], [
    300,
  ], [200, 200]]);
});

Deno.test("drawTable() starts at top, says where it ended, and scales to pagesWide", async () => {
  const printer = new Printer({ pageSize: { width: 200, height: 200 }, margins: 0 });
  const results: TableResult[] = [];
  const rows = [{ cells: ["a", "b"], height: 40 }];
  const columns = [{ width: 200 }, { width: 200 }];
  const { pages } = await printer.print(async () => {
    results.push(await drawTable(printer, { rows, top: 50 }), await drawTable(printer, { rows, top: 190 }));
    results.push(await drawTable(printer, { rows, columns, pagesWide: 1, top: 40 }));
  });
  assert.deepEqual(results.map(({ pages, bottom, scale }) => [pages, Math.round(bottom), scale.toFixed(2)]), [
    [1, 90, "1.00"],
    [1, 40, "1.00"],
    [1, 60, "0.50"],
  ]);
  assert.equal(pages, 2);
});

Deno.test("with given widths rows stream, and the source is closed when the table stops", async () => {
  let read = 0;
  let isClosed = false;
  async function* rows(): AsyncGenerator<number[]> {
    try {
      while (true) yield [read++];
    } finally {
      isClosed = true;
    }
  }
  for await (const picture of tablePages({ rows: rows(), columns: [{ width: 50 }], rowsPerPage: 2 }, [SMALL])) {
    assert.deepEqual(recordingOf(picture).texts, ["0", "1"]);
    break;
  }
  assert.deepEqual([read, isClosed], [256, true]);
});

Deno.test("what makes no sense is refused by name", async () => {
  const refusals: [object, RegExp][] = [
    [{ rows: "abc" }, /rows cannot be/],
    [{ rows: [], stripe: "red" }, /no option "stripe"/],
    [{ rows: [], rowsPerPage: 0 }, /rowsPerPage cannot be 0/],
    [{ rows: [5] }, /Row 1 cannot be 5/],
    [{ rows: [[{ rowSpan: 0 }]] }, /rowSpan cannot be 0/],
    [{ rows: [["a"]], style: { align: "up" } }, /align cannot be "up"/],
    [{ rows: [...grid(300, 1), ["a", "b"]], columns: [{ width: 50 }] }, /Row 301 has 2 cells/],
    [{ rows: [["x".repeat(limits.cellLength + 1)]] }, /row 1, column 1 .* "cellLength"/],
  ];
  for (const [table, message] of refusals) await assert.rejects(lay(table as Table), message);
});

Deno.test("rows beyond the memory budget come back from the spool in order", async () => {
  const rows = range(400).map((
    row,
  ) => [{ text: `${row}é`, style: { bold: row % 2 === 0 } }, ...new Array(1200).fill(null)]);
  const found = [];
  const columns = range(1201).map(() => ({ width: 30 }));
  const pageFooter = (): string => "";
  for await (const picture of tablePages({ rows, columns, pageFooter, tileOrder: "down-then-across" }, [SMALL])) {
    if (found.push(...recordingOf(picture).texts) >= 400) break;
  }
  assert.deepEqual(found, range(400).map((row) => `${row}é`));
});

Deno.test("what a cell's painter does to the transform does not move the text of the cells", async () => {
  const pageOfTable = async (shift: number): Promise<Uint8Array | undefined> => {
    const printer = new Printer({ format: "png", resolution: 72, pageSize: "A7" });
    const paintCell: Table["paintCell"] = (painter, { rect }) => {
      painter.translate(shift, 0);
      painter.fillRect({ ...rect, x: rect.x - shift, width: 1 }, "red");
    };
    return (await printer.print(() => drawTable(printer, { rows: grid(3, 2), paintCell }))).bytes;
  };
  assert.deepEqual(await pageOfTable(64), await pageOfTable(0));
});
