import assert from "node:assert/strict";
import * as fc from "fast-check";
import { anchored, bookOf, cell, DRAWING, named, pagesOf, sheetData } from "./support.ts";

const near = (got, wanted, slack = 0.6) => assert.ok(Math.abs(got - wanted) <= slack, `${got} is not near ${wanted}`);
const grid = (rows, columns) =>
  sheetData(Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, at) => `${row}.${at}`)));
const FIT = '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>';

Deno.test("a plain list prints as it is set up, and is a table only if asked for or on a roll", async () => {
  const book = bookOf(
    `${
      sheetData([[1, 4, 7], [], ["Item", "Count"], ["Bolt", 1]])
    }<pageMargins left="1.5" top="2"/><pageSetup paperSize="1"/>`,
  );
  const [page] = await pagesOf(book);
  assert.deepEqual([page.width, page.height, page.texts], [612, 792, ["1", "4", "7", "Item", "Count", "Bolt", "1"]]);
  near(page.run("Item").x, 108 + 1.5);
  near(page.run("4").y, 144 + 11);
  assert.ok((await pagesOf(book, { sheetLayout: "table" }))[0].texts.includes("Page 1 of 1"));
  const [roll] = await pagesOf(bookOf(grid(3, 2)), { pageSize: "roll-80mm" });
  assert.ok(roll.width < 230 && roll.height < 120 && roll.texts.length === 6);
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
  assert.deepEqual([page.fills.length, page.texts], [1, ["0.0", "0.1", "1", "A", "B"]]);
});

Deno.test("a sheet from right to left starts at the right", async () => {
  const [page] = await pagesOf(bookOf(`<sheetViews><sheetView rightToLeft="1"/></sheetViews>${grid(1, 2)}`));
  assert.ok(page.run("0.0").x > 490 && page.run("0.1").x < page.run("0.0").x);
});

Deno.test("a print area that reaches far past the cells ends with them", async () => {
  const sheet = `${FIT}${grid(10, 5)}<printOptions gridLines="1"/>`;
  const pages = await pagesOf(bookOf(sheet, { book: named("Print_Area", "A!A1:Z1048575") }));
  assert.deepEqual([pages.length, pages[0].texts.length, pages.said], [1, 50, ""]);
});

Deno.test("a ruled print area of millions of pages is refused", async () => {
  const corners =
    '<sheetData><row><c><v>1</v></c></row><row r="1000000"><c r="XFC1000000"><v>2</v></c></row></sheetData>';
  const book = bookOf(`${corners}<printOptions gridLines="1"/>`, { book: named("Print_Area", "A!A1:XFC1000000") });
  await assert.rejects(pagesOf(book), { code: "limit-exceeded", message: /smaller print area/ });
});

Deno.test("no page is blank, whatever reaches onto it unseen", async () => {
  const unseen = '<sp><spPr><prstGeom prst="rect"/><noFill/></spPr></sp>';
  const countOf = async (sheet, options) => (await pagesOf(bookOf(sheet, options))).length;
  const withShape = (shape) => ({ linked: [["drawing", anchored(shape).replace("<row>20<", "<row>70<")]] });
  assert.equal(await countOf(grid(1, 1) + DRAWING, withShape(unseen)), 1);
  assert.equal(
    await countOf(
      grid(1, 1) + DRAWING,
      withShape(unseen.replace("<noFill/>", '<solidFill><srgbClr val="FF0000"/></solidFill>')),
    ),
    2,
  );
  const captioned = unseen.replace("</sp>", "<txBody><p><r><t>On the first page</t></r></p></txBody></sp>");
  assert.equal(await countOf(grid(1, 1) + DRAWING, withShape(captioned)), 1);
  assert.equal(await countOf(grid(1, 1), { book: named("Print_Area", "A!A1:B200") }), 1);
  const styles =
    '<numFmts><numFmt numFmtId="164" formatCode=";;;"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs>';
  assert.equal(
    await countOf(`<sheetData><row>${cell(0, 1)}</row><row r="90">${cell(1, 2)}</row></sheetData>`, { styles }),
    1,
  );
});

Deno.test("notes print as the sheet says: not at all, after it, or over it", async () => {
  const note = (ref, text) => `<comment ref="${ref}"><text><r><t>${text}</t></r></text></comment>`;
  const comments = `<comments><commentList>${note("B2", "Excludes VAT")}${note("A1", "Checked")}${
    note("C1", "Secret")
  }</commentList></comments>`;
  const boxes =
    '<xml><shape><ClientData ObjectType="Note"><Anchor>3,0,3,0,6,0,6,0</Anchor><Row>1</Row><Column>1</Column></ClientData></shape></xml>';
  const textsOf = async (place, options) => {
    const sheet = `<cols><col min="3" max="3" hidden="1"/></cols>${
      sheetData([[1]])
    }<pageSetup cellComments="${place}"/><legacyDrawing r:id="r1"/>`;
    const pages = await pagesOf(bookOf(sheet, { linked: [["comments", comments], ["vmlDrawing", boxes]] }), options);
    assert.equal(pages.said, "");
    return pages.map(({ texts }) => texts.filter((text) => !text.startsWith("Page")).join(" "));
  };
  assert.deepEqual(await textsOf("none"), ["1"]);
  assert.deepEqual(await textsOf("atEnd"), ["1", "A1 Checked B2 Excludes VAT"]);
  assert.deepEqual(await textsOf("atEnd", { sheetLayout: "table" }), ["1", "A1 Checked B2 Excludes VAT"]);
  assert.deepEqual(await textsOf("asDisplayed"), ["1 Excludes VAT"]);
});

Deno.test("a sheet that is set to black and white has black text, no fills, and grey drawings", async () => {
  const styles = '<fonts><font/><font><color rgb="FFFFFFFF"/></font></fonts>' +
    '<fills><fill/><fill><patternFill patternType="solid"><fgColor rgb="FFFF0000"/></patternFill></fill></fills>' +
    '<cellXfs><xf/><xf fontId="1" fillId="1"/></cellXfs>';
  const shape = '<sp><spPr><prstGeom prst="rect"/><solidFill><srgbClr val="00FF00"/></solidFill></spPr></sp>';
  const book = bookOf(`${sheetData([[cell(1, 15)]])}<pageSetup blackAndWhite="1"/>${DRAWING}`, {
    styles,
    linked: [["drawing", anchored(shape)]],
  });
  const [{ run, fills }] = await pagesOf(book);
  assert.equal(run("15").color, "000000");
  assert.match(fills.map(({ color }) => color).join(), /^(..)\1\1$/);
  const [table] = await pagesOf(book, { sheetLayout: "table" });
  assert.deepEqual([table.run("15").color, table.filled("ff0000")], ["000000", []]);
});

Deno.test("at any sizes, scale and breaks, each cell prints once, inside the margins", async () => {
  const sizes = (max) => fc.array(fc.integer({ min: 12, max: max }), { minLength: 1, maxLength: 12 });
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

Deno.test("a print area may be a formula", async () => {
  const bookWith = (area) => bookOf(sheetData([[1, "private"], [2], ["total"]]), { book: named("Print_Area", area) });
  assert.deepEqual((await pagesOf(bookWith("OFFSET(A!$A$1,0,0,COUNT(A!$A:$A),1)")))[0].texts, ["1", "2"]);
  await assert.rejects(pagesOf(bookWith("NOSUCH()")), { code: "unsupported-formula", message: /print area/ });
});
