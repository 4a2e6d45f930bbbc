import assert from "node:assert/strict";
import { bookOf, pagesOf, sheetData } from "./support.ts";

const styles = '<dxfs><dxf><font><color rgb="FFFF0000"/></font></dxf><dxf><font><color rgb="FF0000FF"/></font>' +
  '<numFmt formatCode="0.0"/></dxf></dxfs>';
const TABLE =
  '<table displayName="T" ref="A1:A5" headerRowCount="0"><tableColumns><tableColumn name="N"/></tableColumns></table>';
const printed = (values, rules) => {
  const sheet = `${
    sheetData(values.map((value) => [value]))
  }<conditionalFormatting sqref="A1:A5">${rules}</conditionalFormatting>`;
  return pagesOf(bookOf(sheet, { styles, linked: [["table", TABLE]] }));
};
const rule = (attributes, ...formulas) =>
  `<cfRule dxfId="0" priority="1" ${attributes}>${formulas.map((it) => `<formula>${it}</formula>`).join("")}</cfRule>`;
const NUMBERS = [1, 2, 3, 3, 9];
const WORDS = ["Ant", "bat", "Cat", "ant", "x"];

Deno.test("each kind of rule marks the cells that it should", async () => {
  const today = Math.floor((Date.now() - new Date().getTimezoneOffset() * 60_000) / 86_400_000) + 25_569;
  const cases = [
    [NUMBERS, rule('type="cellIs" operator="between"', "2", "$A$3"), "2 3 3"],
    [NUMBERS, rule('type="top10" rank="2"'), "3 3 9"],
    [NUMBERS, rule('type="top10" rank="20" percent="1" bottom="1"'), "1"],
    [NUMBERS, rule('type="aboveAverage"'), "9"],
    [NUMBERS, rule('type="expression"', "AND(MOD(ROW(),2)=1,A2&gt;A1)"), "1"],
    [NUMBERS, rule('type="expression"', "COUNTIF($A:$A,A1)&gt;1"), "3 3"],
    [NUMBERS, rule('type="expression"', "A1=SUM(T[N])/2"), "9"],
    [NUMBERS, rule('type="expression"', 'A1=INDIRECT("A"&amp;3)'), "3 3"],
    [NUMBERS, rule('type="expression"', "A1=MAX(A$1:A$5)"), "9"],
    [[1, "<c><f>A1*7</f></c>"], rule('type="expression"', "A1=MAX(A:A)"), "7"],
    [WORDS, rule('type="containsText" text="AT"'), "bat Cat"],
    [WORDS, rule('type="expression"', '+A1="bat"'), "bat"],
    [WORDS, rule('type="containsText" text="A?T"', 'NOT(ISERROR(SEARCH("A?T",A1)))'), "Ant ant"],
    [WORDS, rule('type="expression"', 'SEARCH("*t",A1,2)=2'), "Ant bat Cat ant"],
    [["a*b", "axb", "a.b"], rule('type="expression"', 'ISNUMBER(SEARCH("a~*",A1))'), "a*b"],
    [WORDS, rule('type="expression"', 'COUNTIF(A1,"?at")'), "bat Cat"],
    [WORDS, rule('type="expression"', "COUNTIF($A:$A,A1)=2"), "Ant ant"],
    [WORDS, rule('type="expression"', 'COUNTIFS(A1,"&lt;&gt;a*",A1,"*T")'), "bat Cat"],
    [WORDS, rule('type="duplicateValues"'), "Ant ant"],
    [WORDS, rule('type="expression"', 'LEFT(A1,1)&amp;"!"="c!"'), "Cat"],
    [[today - 9, today - 3, today + 3], rule('type="timePeriod" timePeriod="last7Days"'), `${today - 3}`],
  ];
  for (const [values, rules, wanted] of cases) {
    const pages = await printed(values, rules);
    const marked = pages[0].runs.filter(({ color }) => color === "ff0000").map(({ text }) => text);
    assert.deepEqual([marked.join(" "), pages.said], [wanted, ""], rules);
  }
});

Deno.test("the first rule wins, later ones add to it, and one may stop them", async () => {
  const second = '<cfRule type="cellIs" operator="lessThan" dxfId="1" priority="2"><formula>3</formula></cfRule>';
  const looks = async (stop) => {
    const [{ runs }] = await printed([1, 2], second + rule(`type="cellIs" operator="equal" stopIfTrue="${stop}"`, "1"));
    return runs.map(({ text, color }) => `${text} ${color}`);
  };
  assert.deepEqual(await looks(0), ["1.0 ff0000", "2.0 0000ff"]);
  assert.deepEqual(await looks(1), ["1 ff0000", "2.0 0000ff"]);
});

Deno.test("colour scales, bars and icons follow the numbers", async () => {
  const ends = '<cfvo type="min"/><cfvo type="max"/>';
  const [scale] = await printed(
    [0, 5, 10],
    `<cfRule><colorScale>${ends}<color rgb="000000"/><color rgb="FEFEFE"/></colorScale></cfRule>`,
  );
  assert.deepEqual(scale.fills.map(({ color }) => color), ["000000", "7f7f7f", "fefefe"]);
  const [bars] = await printed([0, 5, 10], `<cfRule><dataBar showValue="0">${ends}</dataBar></cfRule>`);
  assert.deepEqual([bars.fills.map(({ width }) => Math.round(width)), bars.texts], [[5, 25, 45], []]);
  const stops = [0, 33, 67].map((share) => `<cfvo type="percent" val="${share}"/>`).join("");
  const [icons] = await printed([10, 0, 5], `<cfRule><iconSet>${stops}</iconSet></cfRule>`);
  assert.deepEqual(icons.fills.map(({ color }) => color), ["4f9e6f", "d65532", "eab933"]);
});

Deno.test("a rule that cannot be worked out is named with its cell", async () => {
  assert.match(
    (await printed(NUMBERS, rule('type="expression"', 'CELL("row")'))).said,
    /function CELL \(in A1\)/,
  );
});
