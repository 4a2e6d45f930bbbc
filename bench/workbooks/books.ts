// The workbooks that are raced.
import { strToU8, zipSync } from "fflate";

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
const LINES = ["left", "right", "top", "bottom"].map((side) => `<${side} style="thin"/>`).join("");
const fill = (color: string): string =>
  `<fill><patternFill patternType="solid"><fgColor rgb="FF${color}"/></patternFill></fill>`;
/** By number: plain, a title, a heading, and then text, money and a date, without and with a stripe. */
const STYLES = `<styleSheet ${MAIN}><fonts><font><sz val="11"/><name val="Calibri"/></font>
  <font><b/><sz val="18"/><name val="Calibri"/></font>
  <font><b/><sz val="11"/><color rgb="FFFFFFFF"/><name val="Calibri"/></font></fonts>
  <fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
  ${fill("1F3864")}${fill("DDE6F5")}</fills><borders><border/><border>${LINES}</border></borders>
  <cellXfs><xf/><xf fontId="1" applyFont="1"/><xf fontId="2" fillId="2" borderId="1" applyFont="1" applyFill="1"/>
  ${
  [0, 3].flatMap((id) =>
    [0, 4, 15].map((code) =>
      `<xf numFmtId="${code}" fillId="${id}" borderId="1" applyFill="1" applyBorder="1" applyNumberFormat="1"/>`
    )
  ).join("")
}
  </cellXfs><dxfs><dxf><font><color rgb="FFC00000"/></font></dxf></dxfs></styleSheet>`;
const WORDS = ["Item", "Port", "Day", "Count", "Price", "Amount", "Rope", "Buoy", "Oslo", "Riga", "Harbour accounts"];

/** Six columns. One that `isStyled` has a title, fills, borders, a rule, repeated headings and a footer. */
export function workbook(rows: number, isStyled: boolean): Uint8Array {
  const rowOf = (index: number, cells: readonly (readonly [string | number, number])[]): string => {
    const xml = cells.map(([value, style], column) => {
      const kind = typeof value === "string" ? ` t="s"><v>${WORDS.indexOf(value)}` : `><v>${value}`;
      return `<c r="${"ABCDEF"[column]}${index}"${isStyled ? ` s="${style}"` : ""}${kind}</v></c>`;
    });
    return `<row r="${index}">${xml.join("")}</row>`;
  };
  const lines = [isStyled ? rowOf(1, [[WORDS[10], 1]]) : "", rowOf(2, WORDS.slice(0, 6).map((word) => [word, 2]))];
  for (let row = 0; row < rows; row++) {
    const text = 3 + 3 * (row % 2);
    const [count, price] = [row * 7 % 90, row * 7919 % 50_000 / 100];
    const names = [[WORDS[6 + row % 2], text], [WORDS[8 + row % 3 % 2], text]] as const;
    lines.push(
      rowOf(row + 3, [...names, [45_000 + row % 900, text + 2], [count, text], [price, text + 1], [
        count * price,
        text + 1,
      ]]),
    );
  }
  const design = `<mergeCells><mergeCell ref="A1:F1"/></mergeCells><conditionalFormatting sqref="F3:F${rows + 2}">
    <cfRule type="cellIs" operator="greaterThan" dxfId="0" priority="1"><formula>20000</formula></cfRule>
    </conditionalFormatting><pageSetup paperSize="9"/><headerFooter><oddFooter>&amp;P of &amp;N</oddFooter></headerFooter>`;
  return packed(lines, isStyled ? design : "");
}

/** Each row has all of these, with no stored results. "#" is its number, and "@" that of the row above. */
const FORMULAS = [
  "ROUND(B#*C#,2)",
  "SUM(D$3:D#)",
  "IF(B#>50,EOMONTH(45000+B#,0),SQRT(C#))",
  "VLOOKUP(A#,A:C,3,FALSE)",
  "SUMIF(B:B,B#,D:D)",
  'COUNTIF(C:C,"&gt;"&amp;C#)',
  "N(J@)+B#",
];

/** Three columns of numbers. It has seven of formulas, or else a rule that marks the keys that come twice. */
export function formulaWorkbook(rows: number, kind: "formulas" | "rule"): Uint8Array {
  const lines = Array.from({ length: rows }, (_, at) => {
    const row = at + 3;
    const values = [at * 7919 % (rows - 7), at * 7 % 90, at * 104_729 % 50_000 / 100].map((value) => `<v>${value}</v>`);
    const formulas = FORMULAS.map((text) => `<f>${text.replaceAll("#", `${row}`).replace("@", `${row - 1}`)}</f>`);
    return `<row r="${row}">${
      [...values, ...kind === "rule" ? [] : formulas].map((it) => `<c>${it}</c>`).join("")
    }</row>`;
  });
  const rule = `<conditionalFormatting sqref="A1:A1048576"><cfRule type="expression" dxfId="0" priority="1">
    <formula>COUNTIF($A:$A,A1)&gt;1</formula></cfRule></conditionalFormatting>`;
  return packed(lines, kind === "rule" ? rule : '<pageSetup orientation="landscape" scale="80"/>');
}

/** `design` follows the rows. */
function packed(lines: readonly string[], design: string): Uint8Array {
  const titles = '<definedName name="_xlnm.Print_Titles" localSheetId="0">Accounts!$2:$2</definedName>';
  const links = (...pairs: string[][]): string =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${
      pairs.map(([type, path]) => `<Relationship Id="${type}" Type="${RELATIONS}/${type}" Target="${path}"/>`).join("")
    }</Relationships>`;
  const types = { workbook: "sheet.main", sheet: "worksheet", styles: "styles", strings: "sharedStrings" };
  const parts = {
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
      <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
      ${
      Object.entries(types).map(([name, type]) =>
        `<Override PartName="/xl/${name}.xml" ContentType="${TYPE}.${type}+xml"/>`
      ).join("")
    }</Types>`,
    "_rels/.rels": links(["officeDocument", "xl/workbook.xml"]),
    "xl/_rels/workbook.xml.rels": links(["worksheet", "sheet.xml"], ["styles", "styles.xml"], [
      "sharedStrings",
      "strings.xml",
    ]),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>
      <sheet name="Accounts" sheetId="1" r:id="worksheet"/></sheets><definedNames>${titles}</definedNames></workbook>`,
    "xl/styles.xml": STYLES,
    "xl/strings.xml": `<sst ${MAIN}>${WORDS.map((word) => `<si><t>${word}</t></si>`).join("")}</sst>`,
    "xl/sheet.xml": `<worksheet ${MAIN}><cols><col min="1" max="6" width="13" customWidth="1"/></cols>
      <sheetData>${lines.join("")}</sheetData>${design}</worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level: 1 });
}
