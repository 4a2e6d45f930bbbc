import assert from "node:assert/strict";
import * as fc from "fast-check";
import { bookOf, cell, named, pagesOf, sheetData } from "./support.ts";

const near = (got, wanted, slack = 0.6) => assert.ok(Math.abs(got - wanted) <= slack, `${got} is not near ${wanted}`);
const grid = (rows, columns) =>
  sheetData(Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, at) => `${row}.${at}`)));
const FIT = '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>';

Deno.test("only a plain list becomes a table by itself", async () => {
  const list = [["Item", "Count"], ["Bolt", 1], ["Nut", 2]];
  const isTable = async (sheet) =>
    (await pagesOf(bookOf(sheet), { sheetLayout: "auto" }))[0].texts.includes("Page 1 of 1");
  assert.equal(await isTable(sheetData(list)), true);
  assert.equal(await isTable(sheetData([["Stock"], ...list])), false);
  assert.equal(await isTable(sheetData([...list, [], ["Sum", 3]])), false);
  assert.equal(await isTable(`${sheetData(list)}<pageSetup scale="80"/>`), false);
  assert.equal(await isTable(`${sheetData(list)}<headerFooter><oddHeader>Secret</oddHeader></headerFooter>`), false);
});

Deno.test("default cells fill a page as in Excel: 9 across, and 50 down on A4 or 47 on Letter", async () => {
  for (const [paper, last] of [[9, "49.8"], [1, "46.8"]]) {
    const [page] = await pagesOf(bookOf(`${grid(60, 12)}<pageSetup paperSize="${paper}"/>`));
    assert.equal(page.texts.at(-1), last);
  }
});

Deno.test("the sheet's paper, margins, scale and centring hold, unless the job says otherwise", async () => {
  const sheet = `${
    grid(1, 1)
  }<pageMargins left="2" top="1"/><pageSetup paperSize="8" orientation="landscape" scale="200"/>`;
  const [own] = await pagesOf(bookOf(sheet));
  near(own.width, 1191);
  near(own.runs[0].x, 147);
  near(own.runs[0].size, 22);
  const [job] = await pagesOf(bookOf(sheet), { pageSize: "A5", orientation: "portrait", margins: 10, fontSize: 5.5 });
  near(job.width, 420);
  near(job.runs[0].x, 10.75);
  near(job.runs[0].size, 5.5);
  const [centred] = await pagesOf(bookOf(`${grid(1, 1)}<printOptions horizontalCentered="1" verticalCentered="1"/>`));
  near(centred.runs[0].x, centred.width / 2 - 24);
  near(centred.runs[0].y, centred.height / 2, 6);
});

Deno.test("a sheet is fitted both ways, and then sets its breaks aside", async () => {
  const sheet = (setup) =>
    bookOf(`${FIT}${grid(120, 20)}<pageSetup ${setup}/><rowBreaks><brk id="1" man="1"/></rowBreaks>`);
  assert.equal((await pagesOf(sheet(""))).length, 1);
  assert.equal((await pagesOf(sheet('fitToWidth="2" fitToHeight="2"'))).length, 4);
  assert.equal((await pagesOf(sheet('fitToHeight="0"')))[0].texts.length, 20);
});

Deno.test("a sheet's custom views change nothing", async () => {
  const view =
    '<customSheetViews><customSheetView><rowBreaks><brk id="1" man="1"/></rowBreaks></customSheetView></customSheetViews>';
  assert.equal((await pagesOf(bookOf(grid(3, 1) + view))).length, 1);
});

Deno.test("pages go down first, titles repeat after their own page, and the table options work", async () => {
  const firsts = async (book, options) =>
    (await pagesOf(book, options)).map(({ texts }) => texts.slice(0, 2).join(" "));
  const plain = bookOf(grid(4, 4));
  const small = { rowsPerPage: 2, columnsPerPage: 2 };
  assert.deepEqual(await firsts(plain, small), ["0.0 0.1", "2.0 2.1", "0.2 0.3", "2.2 2.3"]);
  assert.equal((await firsts(plain, { ...small, tileOrder: "across-then-down" }))[1], "0.2 0.3");
  assert.equal((await firsts(bookOf(`${grid(4, 4)}<pageSetup pageOrder="overThenDown"/>`), small))[1], "0.2 0.3");
  assert.deepEqual(await firsts(bookOf(grid(5, 1)), { rowsPerPage: 2, headerRows: 1 }), ["0.0 1.0", "0.0 3.0"]);
  assert.deepEqual(await firsts(bookOf(grid(1, 5)), { columnsPerPage: 2, headerColumns: 1 }), ["0.0 0.1", "0.0 0.3"]);
  assert.equal((await pagesOf(bookOf(grid(1, 30)), { pagesWide: 2 })).length, 2);
  const titled = bookOf(grid(120, 1), { book: named("Print_Titles", "A!$61:$61") });
  assert.deepEqual(await firsts(titled), ["0.0 1.0", "50.0 51.0", "60.0 100.0"]);
  const headed = await pagesOf(bookOf(grid(120, 1)), { headerRows: 2 });
  assert.deepEqual(headed.map(({ texts }) => texts.at(-1)), ["49.0", "97.0", "119.0"]);
});

Deno.test("titles that fill a page are not repeated, and that gives a warning", async () => {
  const said = async (sheet, titles) => (await pagesOf(bookOf(sheet, { book: named("Print_Titles", titles) }))).said;
  assert.match(await said(grid(120, 1), "A!$1:$48"), /print titles that fill a page/);
  assert.match(await said(grid(1, 30), "A!$A:$I"), /print titles that fill a page/);
  assert.equal(await said(grid(120, 1), "A!$1:$40"), "");
  assert.equal(await said(grid(49, 1), "A!$1:$48"), "");
});

Deno.test("a number that cannot be shown in its format gives a warning, in either layout", async () => {
  for (const sheetLayout of ["spreadsheet", "table"]) {
    const said = async (code) => {
      const styles = `<numFmts><numFmt numFmtId="164" formatCode='${code}'/></numFmts>` +
        '<cellXfs><xf/><xf numFmtId="164"/></cellXfs>';
      const book = bookOf(`<sheetData><row>${cell(1, 45000)}</row></sheetData>`, { styles });
      return (await pagesOf(book, { sheetLayout })).said;
    };
    assert.match(await said("[DBNum2][$-804]General"), /numerals, which print as 0 to 9 \(in A1\)/);
    for (const code of ["[$-411]ggge", "[$-404]e/m/d", "[$-ja-JP]ee/mm", "[$-107041E]d mmm yyyy"]) {
      assert.match(await said(code), /a year of an era/, code);
    }
    for (const code of ["[$-411]yyyy/m/d", "[$-1010409]yyyy", "[$-107041E]d mmm"]) assert.equal(await said(code), "");
    assert.match(await said("[Odd]0"), /a number format that cannot be read/);
    for (const code of ["GENERAL", 'd "Tage"', "0.00E+00", "[$€-407]#,##0", ""]) assert.equal(await said(code), "");
  }
});

Deno.test("headers and footers have their codes, and count through the workbook", async () => {
  const running = '<headerFooter differentFirst="1"><firstFooter>First</firstFooter>' +
    '<oddHeader>&amp;L&amp;A &amp;&amp;&amp;R&amp;"Times New Roman,Bold"&amp;20&amp;KFF0000&amp;P/&amp;N</oddHeader></headerFooter>';
  const book = bookOf([grid(1, 1), grid(60, 1) + running, grid(1, 1)]);
  const pages = await pagesOf(book);
  assert.equal(pages[1].texts[0], "First");
  assert.equal(pages[2].texts.join("").split("50.0")[0], "B &3/4");
  const { font, size, color, x } = pages[2].runs.find(({ text }) => text.includes("4"));
  assert.deepEqual([font.family, font.weight, size, color, x > 500], ["Tinos", 700, 20, "ff0000", true]);
  assert.deepEqual((await pagesOf(book, { header: "Own" }))[2].texts.filter((text) => !text.includes(".")), ["Own"]);
});

Deno.test("grid lines and headings print only when they are asked for", async () => {
  assert.deepEqual((await pagesOf(bookOf(grid(1, 2))))[0].fills, []);
  const [page] = await pagesOf(bookOf(`${grid(1, 2)}<printOptions gridLines="1" headings="1"/>`));
  assert.deepEqual([page.fills.length, page.texts], [5, ["0.0", "0.1", "1", "A", "B"]]);
});

Deno.test("a sheet from right to left starts at the right", async () => {
  const [page] = await pagesOf(bookOf(`<sheetViews><sheetView rightToLeft="1"/></sheetViews>${grid(1, 2)}`));
  assert.ok(page.run("0.0").x > 490 && page.run("0.1").x < page.run("0.0").x);
});

Deno.test("a print area of millions of pages is refused", async () => {
  const book = bookOf(grid(1, 1), { book: named("Print_Area", "A!A1:XFC1000000") });
  await assert.rejects(pagesOf(book), { code: "limit-exceeded", message: /smaller print area/ });
});

Deno.test("at any sizes, scale and breaks, each cell prints once, inside the margins", async () => {
  const sizes = (most) => fc.array(fc.integer({ min: 12, max: most }), { minLength: 1, maxLength: 12 });
  const property = fc.asyncProperty(
    sizes(409),
    sizes(200),
    fc.integer({ min: 10, max: 400 }),
    fc.nat(12),
    async (heights, widths, scale, cut) => {
      const columns = widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}"/>`).join("");
      let row = 0;
      const rows = grid(heights.length, widths.length).replaceAll("<row>", () => `<row ht="${heights[row++]}">`);
      const rest = `<pageSetup scale="${scale}"/><colBreaks><brk id="${cut}" man="1"/></colBreaks>`;
      const runs = (await pagesOf(bookOf(`<cols>${columns}</cols>${rows}${rest}`))).flatMap((page) => page.runs);
      assert.equal(runs.length, heights.length * widths.length);
      assert.equal(new Set(runs.map(({ text }) => text)).size, runs.length);
      assert.ok(runs.every(({ x, y }) => x >= 50.4 && x <= 545 && y >= 54 && y <= 788));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
