import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { limits, PlatenError, printFiles } from "platen";
import { cellsOf, partsOf, print, sheetData, zip } from "./table-support.ts";

const styles = '<numFmts><numFmt numFmtId="164" formatCode="d mmm yyyy"/></numFmts>' +
  '<fonts><font><sz val="11"/></font><font><b/><color theme="0"/></font></fonts>' +
  '<fills><fill/><fill><patternFill patternType="solid"><fgColor theme="4" tint="-0.5"/></patternFill></fill></fills>' +
  '<cellXfs><xf/><xf numFmtId="4"/><xf numFmtId="164"/><xf numFmtId="9" fontId="1" fillId="1"/></cellXfs>';
const strings = "<si><r><t>ri</t></r><r><t>ch</t></r><rPh><t>no</t></rPh></si>";
const VALUES = sheetData([
  ['<c s="1"><v>1234567890.5</v></c>', '<c s="2"><v>45000</v></c>', '<c s="3"><f>1/4</f><v>0.25</v></c>'],
  ['<c t="s"><v>0</v></c>', '<c t="b"><v>1</v></c>', '<c t="e"><v>#N/A</v></c>'],
  [0.1 + 0.2, '<c s="2" t="d"><v>2024-02-29T00:00:00</v></c>', "007"],
]);
const SHOWN = ["1,234,567,890.50", "15 Mar 2023", "25%", "rich", "TRUE", "#N/A", "0.3", "29 Feb 2024", "007"];
const workbook = (sheets, options) => zip(partsOf(sheets, { styles, strings, ...options }));
const named = (name, ranges) =>
  `<definedNames><definedName name="_xlnm.${name}" localSheetId="0">${ranges}</definedName></definedNames>`;

Deno.test("values print as the spreadsheet shows them, in both date systems", async () => {
  assert.deepEqual(await cellsOf(workbook([VALUES])), [SHOWN]);
  const mac = workbook([VALUES.replace("45000", "43538")], { book: '<workbookPr date1904="1"/>' });
  assert.deepEqual(await cellsOf(mac), [SHOWN]);
});

Deno.test("prefixes on names and an uncompressed archive change nothing", async () => {
  const parts = Object.entries(partsOf([VALUES], { styles, strings }))
    .map(([path, xml]) => [path, xml.replace(/<(\/?)/g, "<$1x:")]);
  assert.deepEqual(await cellsOf(zip(Object.fromEntries(parts), 0)), [SHOWN]);
});

Deno.test("a theme's colour is tinted", async () => {
  const { bytes } = await printFiles(workbook([VALUES]), { format: "svg" });
  assert.match(new TextDecoder().decode(bytes), /#20386[34]|#1f386[34]/);
});

Deno.test("hidden rows, columns and sheets are left out, and a sheet can be chosen", async () => {
  const first = '<cols><col min="2" max="2" hidden="1"/></cols>' +
    sheetData([[1, 2, 3], [4, 5, 6]]).replace("<row>", '<row hidden="1">');
  const book = workbook([first, sheetData([[7]]), sheetData([[8]])], { hidden: 1 });
  assert.deepEqual(await cellsOf(book), [["4", "6"], ["8"]]);
  const tables = await cellsOf(book, { sheetLayout: "table" });
  assert.deepEqual(tables.map((page) => page.sort()), [["4", "6", "A"], ["8", "C"]]);
  for (const sheet of [2, "2", "b"]) assert.deepEqual(await cellsOf(book, { sheet }), [["7"]]);
  await assert.rejects(print(book, { sheet: "D" }), { code: "invalid-option", message: /"A", "B", "C"/ });
});

Deno.test("the print area, print titles and manual breaks hold", async () => {
  const sheet = sheetData([[1, 2], [3, 4], [5, 6]]);
  const breaks = '<rowBreaks><brk id="2" man="1"/></rowBreaks>';
  assert.deepEqual(await cellsOf(workbook([sheet], { book: named("Print_Area", "'A, b'!$B$2:$B$3") })), [["4", "6"]]);
  const titled = workbook([sheet + breaks], { book: named("Print_Titles", "A!$1:$1") });
  assert.deepEqual(await cellsOf(titled), [["1", "2", "3", "4"], ["1", "2", "5", "6"]]);
});

Deno.test("a merged cell prints once, and long text spills over empty neighbours", async () => {
  const sheet = sheetData([[1, 2, 3, 4], [5, 6, 7, 8], ["a note that runs on and on"]]) +
    '<mergeCells><mergeCell ref="A1:B2"/></mergeCells>';
  for (const sheetLayout of ["table", "spreadsheet"]) {
    const cells = await cellsOf(workbook([sheet]), { sheetLayout });
    assert.deepEqual(cells, [["1", "3", "4", "7", "8", "a note that runs on and on"]]);
  }
});

Deno.test("a cell in the far corner costs no blank pages", async () => {
  const sheet =
    '<sheetData><row><c><v>1</v></c></row><row r="1048576"><c r="XFD1048576"><v>2</v></c></row></sheetData>';
  assert.deepEqual(await cellsOf(workbook([sheet])), [["1"], ["2"]]);
  assert.deepEqual(await cellsOf(workbook([sheet]), { sheetLayout: "table" }), [["1", "2"]]);
});

Deno.test("a file that cannot be read is named for what it is", async () => {
  const office = (stream) => Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from(stream, "utf16le")]);
  const cases = [
    [workbook([VALUES]).subarray(0, 500), /damaged/],
    [office("EncryptedPackage"), /encrypted/],
    [office("Workbook"), /\.xls\)/],
    [zip({ mimetype: "application/vnd.oasis.opendocument.spreadsheet" }, 0), /\.ods/],
    [zip({ "word/document.xml": "<a/>" }), /Word/],
    [zip({ "notes.txt": "hello" }), /ZIP/],
    ["{\\rtf1 hello}", /Rich Text/],
  ];
  for (const [input, message] of cases) await assert.rejects(print(input), { name: "InputError", message });
});

Deno.test("a part that unpacks past the limit is refused", async () => {
  const before = limits.unpackedBytes;
  limits.unpackedBytes = 5000;
  try {
    await assert.rejects(print(workbook([" ".repeat(6000)])), { code: "limit-exceeded" });
  } finally {
    limits.unpackedBytes = before;
  }
});

Deno.test("a damaged workbook gives pages or a PlatenError", async () => {
  const sheet = `<cols><col min="1" max="2" width="9"/></cols>${VALUES.replace("<row>", '<row r="1" ht="20">')}` +
    '<mergeCell ref="A1:B2"/><mergeCell ref="C2:C3"/><pageSetUpPr fitToPage="1"/><pageSetup fitToWidth="1"/>';
  const parts = partsOf([sheet], { styles, strings, book: named("Print_Titles", "A!$1:$1,A!$A:$A") });
  const check = (bytes) => print(bytes).then(() => {}, (error) => assert.ok(error instanceof PlatenError, error));
  const odd = fc.constantFrom("", "-1", "0", "0.5", "2", "1e99", "NaN", "A1:XFD1048576", "B2:C3", "constructor", "<");
  const values = fc.asyncProperty(fc.dictionary(fc.nat(90).map(String), odd, { maxKeys: 5 }), (changes) => {
    let at = 0;
    const change = (xml) => xml.replace(/(?<==")[^"]*|(?<=<v>)[^<]*/g, (value) => changes[at++] ?? value);
    return check(zip(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, change(xml)]))));
  });
  await fc.assert(values, { seed: 1, numRuns: 200 });
  const whole = zip(parts);
  const bytes = fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), (at, byte) => check(whole.with(at, byte)));
  await fc.assert(bytes, { seed: 1, numRuns: 150 });
});
