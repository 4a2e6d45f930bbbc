import assert from "node:assert/strict";
import { bookOf, cell, pagesOf, sheetData } from "./support.ts";

const pageOf = async (rows, styles, rest = "", options = {}) => {
  const pages = await pagesOf(bookOf(sheetData(rows) + rest, { styles }), options);
  return Object.assign(pages[0], { said: pages.said });
};
const aligned = (...all) => `<cellXfs><xf/>${all.map((one) => `<xf><alignment ${one}/></xf>`).join("")}</cellXfs>`;
const LONG = "some words that need several cells";

Deno.test("fonts have stand-ins of the same widths, and one that is missing gives a warning", async () => {
  const names = ["Calibri", "Arial", "Times New Roman", "Courier New", "Wingdings", "No Such Face"];
  const styles = `<fonts>${names.map((name) => `<font><name val="${name}"/></font>`).join("")}</fonts>` +
    `<cellXfs>${names.map((_, at) => `<xf fontId="${at}"/>`).join("")}</cellXfs>`;
  const { runs, texts, said } = await pageOf([names.map((_, at) => cell(at, "ü"))], styles);
  assert.deepEqual(runs.map(({ font }) => font.family), [
    "Carlito",
    "Arimo",
    "Tinos",
    "Cousine",
    "DejaVu Sans",
    "Arimo",
  ]);
  assert.equal(texts[4], "✓");
  assert.match(said, /^[^\n]*No Such Face, which is not installed\. Arimo stands in for it\.$/);
});

Deno.test("raised text is raised in both layouts", async () => {
  const rich = '<c t="inlineStr"><is><r><t>10</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>6</t></r></is></c>';
  for (const sheetLayout of ["spreadsheet", "table"]) {
    const { run, said } = await pageOf([[rich]], "", "", { sheetLayout });
    assert.ok(run("6").y < run("10").y - 2 && run("6").size < run("10").size && said === "", sheetLayout);
  }
});

Deno.test("text spills to either side, and what a neighbour cuts off gives a warning", async () => {
  const blanks = ["", "", ""];
  const { runs, said } = await pageOf([[LONG], [...blanks, cell(1, LONG)], [LONG, 1]], aligned('horizontal="right"'));
  assert.ok(runs[1].x < 120 && runs[1].x > 60);
  assert.match(said, /cuts off, as in the spreadsheet \(in A3\)/);
});

Deno.test("text wraps in a row that grows, shrinks, turns, is indented and is centred across cells", async () => {
  const styles = aligned(
    'wrapText="1"',
    'shrinkToFit="1"',
    'textRotation="90"',
    'horizontal="left" indent="2"',
    'horizontal="centerContinuous"',
  );
  const rows = [[cell(1, LONG)], [cell(2, "far too long to fit")], [cell(3, "up")], [cell(4, "in")], [
    cell(5, "mid"),
    cell(5, ""),
    cell(5, ""),
  ]];
  const { run, said } = await pageOf(rows, styles);
  assert.ok(run("cells").y > 100 && run("far too long to fit").y > run("cells").y && said === "");
  assert.ok(run("far too long to fit").size < 8);
  assert.ok(run("up").isTurned);
  assert.ok(run("in").x > 64);
  assert.ok(Math.abs(run("mid").x - 119) < 3);
});

Deno.test("plain text keeps its place after text that was turned", async () => {
  const { run } = await pageOf([["a"], [cell(1, "up")], ["b"]], aligned('textRotation="45"'));
  assert.deepEqual([run("b").x, run("b").isTurned], [run("a").x, false]);
});

Deno.test("a number is shrunk and never cut, and an accounting format keeps its padding", async () => {
  const styles = '<cellXfs><xf/><xf numFmtId="44"/><xf numFmtId="4"/></cellXfs>';
  const { run, runs, said } = await pageOf([[cell(2, 123456789012.5), 1], [cell(1, 12)], [cell(1, -12)]], styles);
  assert.ok(run("123,456,789,012.50").size < 7 && run("123,456,789,012.50").x >= 50.4 && said === "");
  assert.ok(runs.filter(({ text }) => text === "$").every(({ x }) => x < 56));
  const bracket = 0.303 * 11;
  assert.ok(Math.abs(run("12.00").x - run("(12.00)").x - bracket) < 0.1);
});

Deno.test("a merged cell is boxed by its outer cells' borders, and a row's format fills its empty cells", async () => {
  const styles =
    '<fills><fill/><fill><patternFill patternType="solid"><fgColor rgb="FF00FF00"/></patternFill></fill></fills>' +
    '<borders><border/><border><right style="thick"><color rgb="FFFF0000"/></right><top style="dashed"/></border></borders>' +
    '<cellXfs><xf/><xf borderId="1"/><xf fillId="1"/></cellXfs>';
  const sheet = sheetData([[cell(1, "box"), cell(1, ""), cell(1, "")], []]).replace(
    "<row></row>",
    '<row s="2" customFormat="1"/><row><c><v>1</v></c></row>',
  );
  const [page] = await pagesOf(bookOf(`${sheet}<mergeCells><mergeCell ref="A1:C1"/></mergeCells>`, { styles }));
  assert.deepEqual(page.filled("ff0000").map(({ x }) => Math.round(x)), [204]);
  assert.deepEqual(page.strokes.map(({ line, width }) => [line.dash.length, Math.round(width)]), [[2, 155]]);
  assert.deepEqual(page.filled("00ff00").map(({ width }) => Math.round(width)), [155]);
});

Deno.test("a table's style gives its header and its stripes", async () => {
  const table = '<table ref="A1:A4"><tableStyleInfo name="TableStyleMedium2" showRowStripes="1"/></table>';
  const [page] = await pagesOf(bookOf(sheetData([["Head"], [1], [2], [3]]), { linked: [["table", table]] }));
  assert.deepEqual([page.run("Head").color, page.run("Head").font.weight], ["ffffff", 700]);
  assert.deepEqual([
    page.filled("4472c4").length,
    Math.round(page.filled("dae3f3")[0].height / page.filled("4472c4")[0].height),
  ], [1, 3]);
});

Deno.test("a row that is too low for its text gives a warning, unless the text is blank", async () => {
  const said = async (height, value) =>
    (await pagesOf(bookOf(`<sheetData><row ht="${height}" customHeight="1">${cell(0, value)}</row></sheetData>`))).said;
  assert.match(await said(7, 1234), /cuts off, as in the spreadsheet \(in A1\)/);
  assert.deepEqual([await said(12, 1234), await said(7, " ")], ["", ""]);
});
