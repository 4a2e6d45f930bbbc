import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import * as fc from "fast-check";
import { printFiles, printLabels } from "platen";
import { Archive } from "../../src/read/xlsx/archive.ts";
import { Compiler } from "../../src/read/xlsx/formulas/compiler.ts";
import { StoredSheets } from "../../src/read/xlsx/stored-sheet.ts";
import { Values } from "../../src/read/xlsx/values.ts";
import { readWorkbook } from "../../src/read/xlsx/workbook.ts";
import { OutOfTime, withDeadline } from "../../src/base/stop-flag.ts";
import { toolText } from "../support/tools.ts";
import { bookOf, pagesOf, sheetData } from "./support.ts";

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const f = (text, stored) => `<c><f>${escaped(text)}</f>${stored === undefined ? "" : `<v>${stored}</v>`}</c>`;
const array = (text, ref, attributes = "") => `<c${attributes}><f t="array" ref="${ref}">${escaped(text)}</f></c>`;
const spill = (text, ref = "A1") => array(text, ref, ' cm="1"');
const textsOf = async (book, options) => (await pagesOf(book, options)).flatMap(({ texts }) => texts);

/** The first sheet's values, row by row. */
async function valuesOf(sheets, options) {
  const book = await readWorkbook(new Archive(bookOf(sheets, options), "book"));
  const stored = new StoredSheets(book);
  const found = [];
  for await (const rows of (await stored.get(book.sheets[0])).rows()) {
    for (const { cells } of rows) found.push(cells.map(({ value }) => value.failure ?? value.text ?? value));
  }
  await stored.close();
  return found;
}

Deno.test("a result is worked out if it is missing, or if the file gives cause to doubt it", async () => {
  const total = async (results, book = "", rest = "") => {
    const rows = [[3, 12, f("A1*B1", results[0])], [2, 45, f("A2*B2", results[1])], [f("SUM(C1:C2)", results[2])]];
    return (await textsOf(bookOf(sheetData(rows) + rest, { book }))).at(-1);
  };
  assert.equal(await total([]), "126");
  assert.equal(await total([0, 0, 0]), "126");
  assert.equal(await total([1, 2, 3], '<calcPr fullCalcOnLoad="1"/>'), "126");
  assert.equal(await total([1, 2, 3], '<calcPr calcMode="manual" calcOnSave="0"/>'), "126");
  assert.equal(await total([1, 2, 3], "", '<sheetCalcPr fullCalcOnLoad="1"/>'), "126");
  assert.equal(await total([0, 2, 3]), "3");
  assert.equal(await total([1, 2]), "3");
});

Deno.test("a formula that cannot be worked out is an error that names its cell, before any page", async () => {
  const cases = [
    ["NOSUCH(1)", /function NOSUCH/],
    ["[1]Prices!A1", /in another workbook/],
    ["Rate*2", /name Rate, which is not defined/],
    ["B2+1", /circle/],
    ["1+", /syntax/],
    ["HYPGEOM.DIST(1E9,2E9,3E9,6E9,TRUE)", /so large a number/],
    ["SUM(SEQUENCE(1000000,1000))", /an array of more than/],
  ];
  for (const [text, reason] of cases) {
    const book = bookOf([sheetData([[1]]), sheetData([[f("IFERROR(B2,0)")], [1, f(text)]])]);
    const format = {
      mediaType: "text/plain",
      async *write(pages) {
        for await (const _ of pages) yield assert.fail("a page was made");
      },
    };
    const message = new RegExp(`formula in B2 of the sheet "B".*${reason.source}`);
    await assert.rejects(printFiles(book, { format }), { name: "InputError", code: "unsupported-formula", message });
  }
});

Deno.test("a formula that nothing printed needs may be beyond working out", async () => {
  const sheet = `<cols><col min="2" max="2" hidden="1"/></cols>${
    sheetData([[f("B!A1+IF(TRUE,1,NOSUCH())"), f("NOSUCH()")]])
  }`;
  assert.deepEqual(await textsOf(bookOf([sheet, sheetData([[f("2*3"), f("NOSUCH()")]])], { hidden: 1 })), ["7"]);
});

Deno.test("shared formulas, arrays and spills fill their cells", async () => {
  const shared = '<c><f t="shared" si="0" ref="B1:C2">A1+$A$1</f></c>';
  const follower = '<c><f t="shared" si="0"/></c>';
  assert.deepEqual(await valuesOf(sheetData([[1, shared, follower], [5, follower, follower]])), [[1, 2, 3], [5, 6, 7]]);
  assert.deepEqual(await valuesOf(sheetData([[array("{1;2}*10", "A1:A3"), f("SUM(A1:A2)")]])), [[10, 30], [20], [
    "#N/A",
  ]]);
  const data = sheetData([["b", 2], ["a", 1], ["b", 4]]);
  const sums = spill("SUMIF(B!A:A,_xlfn.ANCHORARRAY(B1),B!B:B)", "C1");
  const spills = sheetData([[f("C2*2"), spill("_xlfn._xlws.SORT(_xlfn.UNIQUE(B!A1:A3))", "B1"), sums]]);
  assert.deepEqual(await valuesOf([spills, data]), [[12, "a", 1], ["b", 6]]);
  assert.deepEqual(await valuesOf(sheetData([[spill("SEQUENCE(2)")], [9]])), [["#SPILL!"], [9]]);
});

Deno.test("what LibreOffice lacks or does otherwise has Excel's result", async () => {
  const data = sheetData([["b", 2], ["a", 1], ["b", 4]]);
  const book = '<definedNames><definedName name="Twice">_xlfn.LAMBDA(_xlpm.x,_xlpm.x*2)</definedName></definedNames>';
  const cases = {
    'XLOOKUP("b",B!A:A,B!B:B,,0,-1)': 4,
    'XLOOKUP(3,B!B1:B3,B!A1:A3,"none",-1)': "b",
    'XLOOKUP("z",B!A:A,B!B:B,"none")': "none",
    "XMATCH(1.5,B!B1:B3,1)": 1,
    'SUM(FILTER(B!B:B,B!A:A="b"))': 6,
    "LET(x,B!B3,y,x+1,x*y)": 20,
    "INDEX(SORT(B!B1:B3,,-1),1)": 4,
    'TEXTJOIN("-",TRUE,UNIQUE(B!A1:A5))': "b-a",
    'INDIRECT(ADDRESS(3,2,,,"B"))': 4,
    'DATEVALUE("March  1, 2024")': 45_352,
    "ROUND(RATE(48,-250,10000,,,0.02),4)": 0.0077,
    "Twice(21)": 42,
    'TEXTAFTER("a-b","-")': "b",
    "B!B1:B3*10": 20,
    "WEEKDAY(B!Z9)&MONTH(B!Z9)": "71",
    "DATE(24,1,1)": 8767,
    "B!#REF!+1": "#REF!",
  };
  for (const [text, wanted] of Object.entries(cases)) {
    assert.deepEqual(await valuesOf([sheetData([[f(text)]]), data], { book }), [[wanted]], text);
  }
  const from1904 = await valuesOf(sheetData([[f("EDATE(DATE(2024,1,31),1)"), f('TEXT(A1,"d mmm ")&YEAR(A1)')]]), {
    book: '<workbookPr date1904="1"/>',
  });
  assert.deepEqual(from1904, [[45_351 - 1462, "29 Feb 2024"]]);
});

Deno.test("a subtotal passes over other subtotals, and over the rows that a filter hides", async () => {
  const rows = sheetData([[1], [2], [f("SUBTOTAL(9,A1:A2)")], [f("SUBTOTAL(9,A1:A3)"), f("SUBTOTAL(109,A1:A3)")]])
    .replace("<row>", '<row hidden="1">');
  assert.deepEqual((await valuesOf(rows)).at(-1), [3, 2]);
  const filter = '<autoFilter ref="A1:A2"><filterColumn><filters/></filterColumn></autoFilter>';
  assert.deepEqual((await valuesOf(rows + filter)).at(-1), [2, 2]);
});

Deno.test("a chain of formulas may be longer than the call stack", async () => {
  const rows = Array.from({ length: 20_000 }, (_, at) => [f(`A${at + 2}+1`)]);
  assert.deepEqual((await valuesOf(sheetData(rows)))[0], [20_000]);
});

Deno.test("summaries and indexes give what a plain search gives", async () => {
  const row = fc.tuple(fc.constantFrom("a", "B", "b", "cd"), fc.integer({ min: -9, max: 9 }), fc.nat(99));
  const property = fc.asyncProperty(fc.array(row, { minLength: 70, maxLength: 200 }), async (data) => {
    const last = data.length;
    const sum = (rows) => rows.reduce((total, [, , amount]) => total + amount, 0);
    const like = (rows, key) => rows.filter(([other]) => other.toLowerCase() === key.toLowerCase());
    const checks = [
      [(n) => `SUM(C$1:C${n})`, (at) => sum(data.slice(0, at + 1))],
      [(n) => `MAX(C${n}:C$${last})`, (at) => Math.max(...data.slice(at).map((it) => it[2]))],
      [(n) => `SUM(C${n}:C${n + 40})`, (at) => sum(data.slice(at, at + 41))],
      [(n) => `COUNTIF(A:A,A${n})`, (at) => like(data, data[at][0]).length],
      [(n) => `SUMIF(A$1:A${n},A${n},C$1:C${n})`, (at) => sum(like(data.slice(0, at + 1), data[at][0]))],
      [(n) => `COUNTIF(A${n}:A$${last},"<>"&A${n})`, (at) => last - at - like(data.slice(at), data[at][0]).length],
      [
        (n) => `SUMIFS(C:C,A:A,A${n},B:B,">="&B${n},B:B,"<5")`,
        (at) => sum(like(data, data[at][0]).filter(([, rank]) => rank >= data[at][1] && rank < 5)),
      ],
      [
        (n) => `COUNTIFS(B$1:B${n},"<="&B${n},C$1:C${n},">20")`,
        (at) => data.slice(0, at + 1).filter(([, rank, amount]) => rank <= data[at][1] && amount > 20).length,
      ],
      [
        (n) => `MAXIFS(C:C,A:A,A${n},B:B,"<"&B${n})`,
        (at) => Math.max(0, ...like(data, data[at][0]).filter(([, rank]) => rank < data[at][1]).map((it) => it[2])),
      ],
      [
        (n) => `ROUND(VARP(C$1:C${n})*${n}^2,3)`,
        (at) =>
          (at + 1) * sum(data.slice(0, at + 1).map(([, , it]) => [0, 0, it * it])) - sum(data.slice(0, at + 1)) ** 2,
      ],
      [(n) => `MATCH(C${n},C:C,0)`, (at) => 1 + data.findIndex((it) => it[2] === data[at][2])],
      [(n) => `RANK(C${n},C$1:C$${last})`, (at) => 1 + data.filter((it) => it[2] > data[at][2]).length],
      [
        (n) => `SUMPRODUCT((A$1:A$${last}=A${n})*(B$1:B$${last}>B${n})*C$1:C$${last})`,
        (at) => sum(like(data, data[at][0]).filter(([, rank]) => rank > data[at][1])),
      ],
    ];
    const got = await valuesOf(
      sheetData(data.map((values, at) => [...values, ...checks.map(([text]) => f(text(at + 1)))])),
    );
    assert.deepEqual(got, data.map((values, at) => [...values, ...checks.map(([, wanted]) => wanted(at))]));
  });
  await fc.assert(property, { seed: 1, numRuns: 6 });
});

Deno.test("a sheet that is set to show its formulas prints them", async () => {
  const rows = [[1, '<c><f t="shared" si="0" ref="B1:B2">A1*2</f><v>2</v></c>'], [
    2,
    '<c><f t="shared" si="0"/><v>4</v></c>',
  ]];
  const sheet = `<sheetViews><sheetView showFormulas="1"/></sheetViews>${sheetData(rows)}`;
  assert.deepEqual(await textsOf(bookOf(sheet)), ["1", "=A1*2", "2", "=A2*2"]);
});

Deno.test("a workbook whose results can be trusted loads no engine", async () => {
  const source = (path) => JSON.stringify(import.meta.resolve(`../../src/${path}`));
  const loadsEngine = async (result) => {
    const rule =
      '<conditionalFormatting sqref="A1"><cfRule type="cellIs" operator="equal"><formula>2</formula></cfRule></conditionalFormatting>';
    // It is read on this thread, where the inspector sees what loads.
    const program = `
      import { Session } from "node:inspector";
      import { read } from ${source("read/xlsx/read.ts")};
      import { PageLayout } from ${source("base/page/page-layout.ts")};
      const bytes = Uint8Array.of(${bookOf(sheetData([[f("SQRT(4)", result)]]) + rule)});
      const context = { options: {}, job: {}, layout: (wishes) => new PageLayout(wishes) };
      for await (const _ of read({ name: "book", bytes: () => bytes }, context));
      const session = new Session();
      session.connect();
      session.on("Debugger.scriptParsed", ({ params }) => console.log(params.url));
      await new Promise((resolve) => session.post("Debugger.enable", resolve));
      session.disconnect();`;
    const config = fileURLToPath(import.meta.resolve("../../deno.json"));
    return /ironcalc|borgar/.test(await toolText(Deno.execPath(), ["eval", "--config", config, program]));
  };
  assert.deepEqual([await loadsEngine(2), await loadsEngine(undefined)], [false, true]);
});

Deno.test("a long formula ends when its job is stopped", async () => {
  const book = await readWorkbook(new Archive(bookOf(sheetData([[1]])), "book"));
  const compiler = await Compiler.for(new Values(book));
  const site = { sheet: book.sheets[0], row: 0, column: 0, columns: [0, 0] };
  const { at } = compiler.compile("SUM(ROW(A1:A9)*2)", site, true);
  assert.throws(() => withDeadline(0, () => at({ row: 0, column: 0 })), OutOfTime);
  assert.equal(at({ row: 0, column: 0 }), 90);
});

Deno.test("labels show worked-out results, and fail only for a formula that they use", async () => {
  const book = bookOf(sheetData([["Price", "Gross", "Odd"], [10, f("A2*1.25"), f("NOSUCH()")]]));
  const labelsOf = (template) => pagesOf(book, { template, stock: "4x6in", language: "de" }, printLabels);
  assert.deepEqual((await labelsOf("{gross}"))[0].texts, ["12,5"]);
  await assert.rejects(labelsOf("{odd}"), { code: "unsupported-formula", message: /C2/ });
});
