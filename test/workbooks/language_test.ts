// Separators, dates and the forms of Han characters.
import assert from "node:assert/strict";
import { testWith } from "../support/tools.ts";
import { bookOf, cell, pagesOf, sheetData } from "./support.ts";

const MARCH_12 = 45_728;
const NOTO_CJK = ["sh", "-c", "fc-list | grep -q 'Noto Sans CJK SC'"];

/** `format` is a built-in's number, or a code. */
async function shown(format, value, { font = "", ...options } = {}) {
  const own = typeof format === "string";
  const styles = `<numFmts>${own ? `<numFmt numFmtId="164" formatCode='${format}'/>` : ""}</numFmts>` +
    `<fonts><font>${font}</font></fonts><cellXfs><xf/><xf numFmtId="${own ? 164 : format}"/></cellXfs>`;
  const sheet = `<cols><col min="1" max="1" width="40"/></cols>${sheetData([[cell(1, value)]])}`;
  const [{ texts }] = await pagesOf(bookOf(sheet, { styles }), options);
  return texts.filter((text) => !text.startsWith("Page")).join("").replaceAll("\u00a0", " ");
}

Deno.test("separators, short dates and the names of months follow the language", async () => {
  const cases = [
    [undefined, "1,234.50", "0.25", "2025-03-12", "12-Mar-25"],
    ["en-US", "1,234.50", "0.25", "3/12/2025", "12-Mar-25"],
    ["en_GB", "1,234.50", "0.25", "12/03/2025", "12-Mar-25"],
    ["de", "1.234,50", "0,25", "12.03.2025", "12-Mrz-25"],
    ["fr-FR", "1 234,50", "0,25", "12/03/2025", "12-mars-25"],
    ["qqq", "1,234.50", "0.25", "2025-03-12", "12-Mar-25"],
  ];
  for (const [language, ...wanted] of cases) {
    const got = [];
    for (const [format, value] of [[4, 1234.5], [0, 0.25], [14, MARCH_12], [15, MARCH_12]]) {
      got.push(await shown(format, value, { language }));
    }
    assert.deepEqual(got, wanted, language);
  }
  assert.equal(await shown("[$$-409]#,##0.00", 1234.5, { language: "de", sheetLayout: "table" }), "$1.234,50");
  assert.equal(await shown("[$-409]mmmm", MARCH_12, { language: "de" }), "March");
});

testWith([NOTO_CJK], "a region's built-in formats follow the workbook's font, or else the language", async () => {
  const cases = [
    [128, 55, "2025年3月"],
    [128, 56, "3月12日"],
    [128, 57, "R7.3.12"],
    [128, 58, "令和7年3月12日"],
    [129, 31, "2025년 03월 12일"],
    [129, 55, "2025-03-12"],
    [134, 57, "2025年3月"],
    [134, 55, "下午6时00分"],
    [136, 27, "114/3/12"],
  ];
  for (const [set, id, wanted] of cases) {
    assert.equal(
      await shown(id, MARCH_12 + 0.75, { font: `<charset val="${set}"/>`, language: "en" }),
      wanted,
      `${set} ${id}`,
    );
  }
  assert.equal(await shown(56, MARCH_12, { language: "ja" }), "3月12日");
  assert.deepEqual([await shown(55, MARCH_12), await shown(55, 0.75)], ["2025-03-12", "18:00"]);
  assert.equal(await shown(81, MARCH_12), "12/3/68");
  assert.equal(await shown("[$-1070409]yyyy", MARCH_12), "2568");
  assert.equal(await shown('[$-ja-JP-x-gannen]ggge"年"', 43_586), "令和元年");
  assert.equal(await shown("[$-411]gee", 43_585), "H31");
});

testWith([NOTO_CJK], "Han characters take the forms of the font's character set, or else of the language", async () => {
  const regionOf = async (input, options) =>
    (await pagesOf(input, options))[0].runs.find(({ text }) => /骨/.test(text)).font.family.slice(-2);
  const bookIn = (font) => bookOf(sheetData([["骨直"]]), { styles: `<fonts><font>${font}</font></fonts>` });
  for (const sheetLayout of ["spreadsheet", "table"]) {
    assert.equal(await regionOf(bookIn('<charset val="134"/>'), { sheetLayout, language: "ja" }), "SC");
    assert.equal(await regionOf(bookIn(""), { sheetLayout, language: "zh-TW" }), "TC");
    assert.equal(await regionOf(bookIn('<name val="SimSun"/>'), { sheetLayout }), "SC");
  }
  for (const inputType of ["text", "table", "markdown", "html"]) {
    for (const [language, wanted] of [["zh-CN", "SC"], ["ko", "KR"], ["ja", "JP"]]) {
      assert.equal(await regionOf(new TextEncoder().encode("骨直,1\n"), { inputType, language }), wanted, inputType);
    }
  }
});
