// Workbooks as three libraries write them, which store no results or false ones, against LibreOffice's results.
import assert from "node:assert/strict";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { PYTHON, runTool, testWith, toolText } from "../support/tools.ts";
import { pagesOf } from "./support.ts";

const SCRIPT = fileURLToPath(new URL("writers/books.py", import.meta.url));
const FORMULAS = Deno.readTextFileSync(new URL("writers/formulas.txt", import.meta.url)).trim().split("\n");
/** A file marks the functions that came after Excel 2007. */
const NEWER =
  /\b([A-Z]+(\.[A-Z]+)+|AGGREGATE|CONCAT|DAYS|IFNA|IFS|ISOWEEKNUM|M(AX|IN)IFS|NUMBERVALUE|SWITCH|TEXTJOIN|XOR)\(/g;
/** By default LibreOffice keeps the results that a file has. */
const ALWAYS_RECALCULATE = `<oor:items xmlns:oor="http://openoffice.org/2001/registry">
  <item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
  </oor:items>`;

const sales = Array.from({ length: 40 }, (_, at) => {
  const row = at + 2;
  return [
    ["Rope", "Paint", "Chain", "Buoy", "Oar"][at % 5],
    ["North", "South", "East", "West"][at * at % 7 % 4],
    1 + at * 7 % 9,
    (1250 + at * 7919 % 8000) / 100,
    45_300 + at * 9,
    at % 3 === 1 ? null : at / 4,
    `=C${row}*D${row}`,
    `=D${row}/(C${row}-6)`,
    `=SUM(G$2:G${row})`,
    `=Sales[[#This Row],[Count]]+COUNTIF(B$2:B${row},B${row})`,
  ];
});
const BOOK = {
  sheets: {
    "Results": FORMULAS.map((text, at) => [`f${at}`, text.replace(NEWER, "_xlfn.$&").replace(/^\{?/, "$&=")]),
    "Data": [["Item", "Region", "Count", "Price", "Day", "Gaps", "Amount", "Ratio", "Running", "Seen"], ...sales],
    "Other sheet": [[3, -100], [4, 30, 100], [null, 45], [null, 50]],
    "Last": [[], [null, null, "=Tax*1000"]],
  },
  names: { Tax: "'Other sheet'!$A$1", Prices: "Data!$D$2:$D$41" },
  table: "A1:J41",
  format: "0.000000000",
};

async function writeWithExcelJs(path) {
  const { default: ExcelJs } = await import("exceljs");
  const book = new ExcelJs.Workbook();
  for (const [name, rows] of Object.entries(BOOK.sheets)) {
    const sheet = book.addWorksheet(name);
    if (name === "Data") {
      sheet.addTable({ name: "Sales", ref: "A1", columns: rows[0].map((name) => ({ name })), rows: sales });
    }
    if (name === "Results") Object.assign(sheet.getColumn(2), { width: 60, numFmt: BOOK.format });
    for (const [row, values] of rows.entries()) {
      for (const [column, value] of values.entries()) {
        const cell = sheet.getCell(row + 1, column + 1);
        if (/^\{=/.test(value)) cell.value = { formula: value.slice(2, -1), shareType: "array", ref: cell.address };
        else cell.value = /^=/.test(value) ? { formula: value.slice(1) } : value;
      }
    }
    if (name === "Data") sheet.fillFormula("I2:I41", "SUM(G$2:G2)");
  }
  for (const [name, formula] of Object.entries(BOOK.names)) book.definedNames.add(formula, name);
  await book.xlsx.writeFile(path);
}

function isSame(printed, wanted) {
  if (typeof wanted === "string") return printed === wanted;
  const number = { TRUE: 1, FALSE: 0 }[printed] ?? Number(printed);
  return Math.abs(number - wanted) <= 1e-9 * Math.max(1, Math.abs(wanted));
}

testWith(
  ["soffice", [PYTHON, "-c", "import openpyxl, xlsxwriter"]],
  "the formulas that openpyxl, XlsxWriter and ExcelJS write give LibreOffice's results",
  async () => {
    assert.ok(new Set(FORMULAS.join().match(/[A-Z][A-Z.\d]*(?=\()/g)).size > 150);
    const folder = await Deno.makeTempDir();
    try {
      await Deno.writeTextFile(join(folder, "book.json"), JSON.stringify(BOOK));
      await runTool(PYTHON, [SCRIPT, "write", folder]);
      await writeWithExcelJs(join(folder, "exceljs.xlsx"));
      await Deno.mkdir(join(folder, "profile", "user"), { recursive: true });
      await Deno.writeTextFile(join(folder, "profile", "user", "registrymodifications.xcu"), ALWAYS_RECALCULATE);
      const names = ["openpyxl.xlsx", "xlsxwriter.xlsx", "exceljs.xlsx"];
      await runTool("soffice", [
        `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`,
        ...["--headless", "--convert-to", "xlsx", "--outdir", join(folder, "judged")],
        ...names.map((name) => join(folder, name)),
      ]);
      for (const name of names) {
        const wanted = JSON.parse(await toolText(PYTHON, [SCRIPT, "read", join(folder, "judged", name)]));
        const texts = (await pagesOf(join(folder, name), { sheet: "Results" })).flatMap(({ texts }) => texts);
        const results = FORMULAS.map((_, at) => texts[texts.indexOf(`f${at}`) + 1]);
        const wrong = FORMULAS.flatMap((text, at) =>
          isSame(results[at], wanted[at]) ? [] : `${text} is ${results[at]}, not ${wanted[at]}`
        );
        assert.deepEqual(wrong, [], name);
      }
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  },
);
