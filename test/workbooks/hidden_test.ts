// What a sheet does not show is not printed, in either layout.
import assert from "node:assert/strict";
import { bookOf, cell, pagesOf, sheetData } from "./support.ts";

const styles = '<numFmts><numFmt numFmtId="164" formatCode=";;;"/></numFmts>' +
  '<fonts><font/><font><color rgb="FFFFFFFF"/></font></fonts>' +
  '<cellXfs><xf/><xf fontId="1"/><xf numFmtId="164"/><xf><alignment wrapText="1"/></xf></cellXfs>' +
  '<dxfs><dxf><numFmt formatCode=";;;"/></dxf></dxfs>';
const widthOfB = (width) => `<cols><col min="2" max="2" width="${width}"/></cols>`;
const rowsWith = (secret) => sheetData([["Name", "Pay", "Room"], ["Ann", secret, 12]]);

async function printed(sheet, sheetLayout) {
  const pages = await pagesOf(bookOf(sheet, { styles }), { sheetLayout });
  return pages.flatMap(({ texts }) => texts).join(" ");
}

for (const layout of ["spreadsheet", "table"]) {
  Deno.test(`as a ${layout}, what the sheet hides is not in the output`, async () => {
    const rule = '<conditionalFormatting sqref="B2"><cfRule type="cellIs" operator="greaterThan" dxfId="0">' +
      "<formula>0</formula></cfRule></conditionalFormatting>";
    const sheets = {
      "a column that is dragged shut": widthOfB(0.3) + rowsWith(5200),
      "text in such a column": widthOfB(0.3) + rowsWith("5200 a month"),
      "a number in a narrowed column": widthOfB(2) + rowsWith(5200),
      "the end of text in a narrowed column": widthOfB(3) + rowsWith("Paid each month 5200"),
      "a row that is dragged shut": sheetData([["Ann", 12], ["Bob", 5200]]).replace("</row><row", '$& ht="1.5"'),
      "white on white": rowsWith(cell(1, 5200)),
      "a format that shows nothing": rowsWith(cell(2, 5200)),
      "a truth in that format": rowsWith('<c s="2" t="b"><v>1</v></c>'),
      "a rule that shows nothing": rowsWith(5200) + rule,
    };
    for (const [name, sheet] of Object.entries(sheets)) {
      assert.match(await printed(sheet, layout), /^(?!.*(5200|TRUE)).*Ann.*12/, name);
    }
    assert.match(await printed(rowsWith(5200), layout), /5200/);
    assert.match(await printed(widthOfB(2) + rowsWith(5200), layout), /#/);
  });
}

Deno.test("the lines and letters that a cell cuts off are not in the output", async () => {
  const lines = `<sheetData><row ht="15">${cell(3, "Shown line, and then far below 5200")}</row></sheetData>`;
  assert.match(await printed(lines), /^Shown(?!.*5200)/);
  const styled = '<c t="inlineStr"><is><r><rPr><b/></rPr><t>Shown text</t></r><r><t> and then 5200</t></r></is></c>';
  assert.match(await printed(rowsWith(styled)), /Shown(?!.*5200)/);
});
