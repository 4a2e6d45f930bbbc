import assert from "node:assert/strict";
import * as fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { printFiles } from "platen";
import sharp from "sharp";
import { zip } from "../read/table-support.ts";
import { anchored, bookOf, chartParts, DRAWING, pagesOf, partsWith, series, sheetData } from "./support.ts";

const [BLUE, ORANGE] = ["4472c4", "ed7d31"];
const TWO = series(0, [10, 20, 40]) + series(1, [5, 5, 5]);
const chartOf = (plots, sheet) => pagesOf(zip(chartParts(plots, sheet)));
const ratios = (numbers) => numbers.map((number) => Math.round(10 * number / numbers[0]) / 10);
const BOX = '<sp><spPr><prstGeom prst="roundRect"/><solidFill><srgbClr val="00FF00"/></solidFill></spPr>' +
  '<txBody><bodyPr/><p><r><rPr b="1" sz="1400"/><t>Boxed</t></r></p></txBody></sp>';
const SPARKLINE =
  '<extLst><sparklineGroup type="column"><sparkline><f>A!A1:C1</f><sqref>D1</sqref></sparkline></sparklineGroup></extLst>';

Deno.test("columns and bars are as long as their values, with axes and a legend", async () => {
  const [columns] = await chartOf(`<barChart><barDir val="col"/>${TWO}</barChart>`);
  assert.deepEqual(ratios(columns.filled(BLUE).slice(0, 3).map(({ height }) => height)), [1, 2, 4]);
  for (const text of ["Jan", "Mar", "0", "50", "Series A", "Series B"]) assert.ok(columns.run(text), text);
  assert.ok(Math.abs(columns.filled(BLUE)[2].y - columns.run("40").y) < 5);
  const [bars] = await chartOf(`<barChart><barDir val="bar"/><grouping val="stacked"/>${TWO}</barChart>`);
  assert.deepEqual(ratios(bars.filled(BLUE).slice(0, 3).map(({ width }) => width)), [1, 2, 4]);
  assert.ok(Math.abs(bars.filled(ORANGE)[1].x - bars.filled(BLUE)[1].x - bars.filled(BLUE)[1].width) < 0.01);
});

Deno.test("lines, areas and scattered points reach over their values, also beside columns", async () => {
  for (const kind of ["line", "scatter", "area"]) {
    const [page] = await chartOf(
      `<barChart>${series(1, [10, 20, 30])}</barChart><${kind}Chart>${series(0, [10, 20, 40])}</${kind}Chart>`,
    );
    const shape = (kind === "area" ? page.fills : page.strokes).find(({ color }) => color === BLUE);
    assert.deepEqual(ratios([page.filled(ORANGE)[0].height, shape.height]), [1, kind === "area" ? 4 : 3], kind);
  }
});

Deno.test("pies and doughnuts have a colour and a share for each point", async () => {
  for (const kind of ["pie", "doughnut"]) {
    const [page] = await chartOf(
      `<${kind}Chart>${series(0, [1, 1, 2], '<dLbls><showPercent val="1"/></dLbls>')}</${kind}Chart>`,
    );
    assert.deepEqual(page.texts, ["25%", "25%", "50%", "Series A", "Jan", "Feb", "Mar"]);
    assert.ok(page.run("50%").x < page.run("25%").x && page.filled(ORANGE)[0].y > page.filled(BLUE)[0].y);
  }
});

Deno.test("a chart that stores no values takes them from the cells", async () => {
  const [page] = await chartOf(
    "<barChart><ser><val><numRef><f>'A'!$A$1:$B$1</f></numRef></val></ser></barChart>",
    sheetData([[10, 30]]),
  );
  assert.deepEqual(ratios(page.filled(BLUE).slice(0, 2).map(({ height }) => height)), [1, 3]);
});

Deno.test("a chart sheet fills a landscape page", async () => {
  const parts = chartParts(`<barChart>${TWO}</barChart>`);
  const [page] = await pagesOf(zip({ ...parts, "xl/sheet0.xml": `<chartsheet>${DRAWING}</chartsheet>` }));
  assert.ok(page.width > page.height && page.filled("ffffff")[0].width > 700);
});

Deno.test("a chart that cannot be drawn fails the job, unless only the cells are asked for", async () => {
  await assert.rejects(chartOf(`<surfaceChart>${TWO}</surfaceChart>`), {
    code: "unsupported-input",
    message: /a surface chart \(in B2\)/,
  });
  const frame = '<graphicFrame><graphic><graphicData uri="http://x/chartex"/></graphic></graphicFrame>';
  const book = bookOf(sheetData([[1]]) + DRAWING, { linked: [["drawing", anchored(frame)]] });
  await assert.rejects(pagesOf(book), { code: "unsupported-input", message: /waterfall \(in B2\)/ });
  assert.ok((await pagesOf(book, { sheetLayout: "table" }))[0].texts.includes("1"));
});

Deno.test("what is cropped from a picture is not in the PDF", async () => {
  const picture = '<pic><blipFill><blip r:embed="p"/><srcRect b="40000"/></blipFill></pic>';
  const book = bookOf(`<sheetData/>${DRAWING}`, {
    linked: [["drawing", anchored(picture)]],
    more: { "xl/_rels/part0.xml.rels": '<Relationships><Relationship Id="p" Target="a.png"/></Relationships>' },
  });
  const png = await sharp({ create: { width: 40, height: 100, channels: 3, background: "red" } }).png().toBuffer();
  const { bytes } = await printFiles(zipSync({ ...unzipSync(book), "xl/a.png": png }));
  assert.match(new TextDecoder().decode(bytes), /\/Width 40\s*\/Height 6[01]\b/);
});

Deno.test("what is not drawn is named with its cell, and an empty drawing gives no warning", async () => {
  const said = async (xml, sheetLayout) =>
    (await pagesOf(bookOf(sheetData([[1]]) + DRAWING, { linked: [["drawing", xml]] }), { sheetLayout })).said;
  assert.match(
    await said(anchored(BOX.replace("roundRect", "heart")), "spreadsheet"),
    /"heart", which prints as a box \(in B2\)/,
  );
  assert.match(await said(anchored(BOX), "table"), /charts or pictures/);
  assert.equal(await said("<wsDr/>", "table"), "");
});

Deno.test("a text box lies between its cells, unless it is set not to print", async () => {
  const pageOf = async (data) =>
    (await pagesOf(bookOf(sheetData([[1]]) + DRAWING, { linked: [["drawing", anchored(BOX, data)]] })))[0];
  const page = await pageOf();
  assert.deepEqual(page.filled("00ff00").map(({ x, width }) => [x, width].map(Math.round)), [[102, 361]]);
  assert.deepEqual([page.run("Boxed").size, page.run("Boxed").font.weight], [14, 700]);
  assert.deepEqual((await pageOf('<clientData fPrintsWithSheet="0"/>')).texts, ["1"]);
});

Deno.test("a picture is drawn, and one that cannot be read is named", async () => {
  const book = bookOf(`<sheetData/>${DRAWING}`, {
    linked: [["drawing", anchored('<pic><blipFill><blip r:embed="p"/></blipFill></pic>')]],
    more: {
      "xl/_rels/part0.xml.rels": '<Relationships><Relationship Id="p" Target="a.emf"/></Relationships>',
      "xl/a.emf": "?",
    },
  });
  await assert.rejects(pagesOf(book), {
    code: "unsupported-input",
    message: /cannot read \(EMF\), which is left out \(in B2\)/,
  });
  const png = await sharp({ create: { width: 4, height: 4, channels: 3, background: "red" } }).png().toBuffer();
  const [page] = await pagesOf(zipSync({ ...unzipSync(book), "xl/a.emf": png }));
  assert.deepEqual(page.images.map(({ width }) => Math.round(width)), [361]);
});

Deno.test("a picture keeps its transparency, and its effects give warnings", async () => {
  const png = await sharp({ create: { width: 4, height: 4, channels: 3, background: "red" } }).png().toBuffer();
  const bookWith = (changes, effects = "", shape = "rect") => {
    const picture = `<pic><blipFill><blip r:embed="p">${changes}</blip></blipFill>` +
      `<spPr><prstGeom prst="${shape}"/><effectLst>${effects}</effectLst></spPr></pic>`;
    const book = bookOf(`<sheetData/>${DRAWING}`, {
      linked: [["drawing", anchored(picture)]],
      more: { "xl/_rels/part0.xml.rels": '<Relationships><Relationship Id="p" Target="a.png"/></Relationships>' },
    });
    return zipSync({ ...unzipSync(book), "xl/a.png": png });
  };
  assert.equal((await pagesOf(bookWith('<alphaModFix/><lum bright="0"/>'))).said, "");
  assert.match((await pagesOf(bookWith("<grayscl/>"))).said, /a recoloured picture.*\(in B2\)/);
  assert.match((await pagesOf(bookWith('<lum bright="70000"/>'))).said, /a recoloured picture/);
  assert.match((await pagesOf(bookWith("", "<outerShdw/>"))).said, /a shadow.*\(in B2\)/);
  assert.match((await pagesOf(bookWith("", "", "ellipse"))).said, /cut to a shape/);

  const chunks = [];
  const output = new WritableStream({ write: (chunk) => void chunks.push(chunk.slice()) });
  await printFiles(bookWith('<alphaModFix amt="20000"/>'), { output, format: "png", resolution: 72 });
  const spot = { left: 200, top: 150, width: 1, height: 1 };
  const [red, green] = await sharp(await new Blob(chunks).bytes()).extract(spot).raw().toBuffer();
  assert.deepEqual([red, green], [255, 204]);
});

Deno.test("a bevel, a theme's shadow and a chart's effects or lost numerals give warnings", async () => {
  const theme = "<theme><themeElements><fmtScheme><effectStyleLst><effectStyle><effectLst/></effectStyle>" +
    "<effectStyle><effectLst><outerShdw/></effectLst></effectStyle></effectStyleLst></fmtScheme></themeElements></theme>";
  const saidOfShape = async (properties, effect) => {
    const shape =
      `<sp><spPr><prstGeom prst="rect"/>${properties}</spPr><style><effectRef idx="${effect}"/></style></sp>`;
    const parts = partsWith(sheetData([[1]]) + DRAWING, { linked: [["drawing", anchored(shape)]] });
    const links = parts["xl/_rels/workbook.xml.rels"]
      .replace("</Relationships>", '<Relationship Id="t" Type="x/theme" Target="theme.xml"/>$&');
    return (await pagesOf(zip({ ...parts, "xl/_rels/workbook.xml.rels": links, "xl/theme.xml": theme }))).said;
  };
  assert.equal(await saidOfShape("<sp3d/>", 1), "");
  assert.equal(await saidOfShape("<effectLst/>", 2), "");
  assert.match(await saidOfShape("", 2), /a shadow.*\(in B2\)/);
  assert.match(await saidOfShape("<sp3d><bevelT/></sp3d>", 0), /other effect/);

  const saidOfChart = async (more) => (await chartOf(`<barChart>${series(0, [1, 2, 3], more)}</barChart>`)).said;
  const labels = (isLinked) => `<dLbls><numFmt formatCode="[DBNum1]0" sourceLinked="${isLinked}"/></dLbls>`;
  assert.equal(await saidOfChart(`<spPr><effectLst/></spPr>${labels(1)}`), "");
  assert.match(await saidOfChart("<spPr><effectLst><glow/></effectLst></spPr>"), /a chart with a shadow.*\(in B2\)/);
  assert.match(await saidOfChart(labels(0)), /a chart with Chinese.*\(in B2\)/);
});

Deno.test("check boxes and sparklines are drawn", async () => {
  const box = '<xml><shape><textbox><div>Paid</div></textbox><ClientData ObjectType="Checkbox">' +
    "<Anchor>1,0,1,0,3,0,2,0</Anchor><Checked>1</Checked></ClientData></shape></xml>";
  const [page] = await pagesOf(
    bookOf(`${sheetData([[0, 2, 4]])}<legacyDrawing r:id="r0"/>${SPARKLINE}`, { linked: [["vmlDrawing", box]] }),
  );
  assert.deepEqual([page.texts.at(-1), page.strokes.length], ["Paid", 2]);
  assert.deepEqual(ratios(page.filled("376092").slice(1).map(({ height }) => height)), [1, 2]);
});

Deno.test("odd values in a design give pages, or an error that blames the workbook", async () => {
  const rules = '<conditionalFormatting sqref="A1:C1"><cfRule priority="1"><dataBar><cfvo type="percentile" val="5"/>' +
    '<cfvo type="num" val="9"/></dataBar></cfRule></conditionalFormatting>';
  const sheet =
    `<cols><col min="1" max="3" width="9"/></cols>${sheetData([[0, 2, 4]]).replace("<row>", '<row ht="20">')}` +
    `${rules}<pageMargins left="1" top="1" header="1"/><pageSetup scale="90" paperSize="9"/>${SPARKLINE}`;
  const books = [
    chartParts(
      `<barChart><gapWidth val="9"/>${TWO}</barChart><lineChart>${TWO}</lineChart><pieChart>${TWO}</pieChart>`,
      sheet,
    ),
    partsWith(sheet + DRAWING, { linked: [["drawing", anchored(BOX)]] }),
  ];
  const odd = fc.constantFrom("", "-1", "0", "0.5", "2", "1e99", "-1e308", "NaN", "constructor");
  const changes = fc.dictionary(fc.nat(130).map(String), odd, { maxKeys: 8 });
  const property = fc.asyncProperty(fc.constantFrom(...books), changes, async (parts, changes) => {
    let at = 0;
    const change = (xml) => xml.replace(/(?<==")[^"]*|(?<=<v>)[^<]*/g, (value) => changes[at++] ?? value);
    const changed = Object.entries(parts).map((
      [path, xml],
    ) => [path, /sheet0.xml$|part0.xml$|chart/.test(path) ? change(xml) : xml]);
    await printFiles(zip(Object.fromEntries(changed))).catch((error) => assert.equal(error.name, "InputError", error));
  });
  await fc.assert(property, { seed: Number(Deno.env.get("SEED") ?? 1), numRuns: Number(Deno.env.get("RUNS") ?? 80) });
});

const changedChart = (plots, change) => {
  const parts = chartParts(plots);
  return { ...parts, "xl/chart.xml": change(parts["xl/chart.xml"]) };
};

Deno.test("each part of a chart that is not drawn gives a warning", async () => {
  const bars = (more) => `<barChart>${series(0, [1, 2, 3], more)}</barChart>`;
  const onAxis = (more) => changedChart(bars(), (xml) => xml.replace("</valAx>", `${more}</valAx>`));
  const trend = (more) => chartParts(bars(`<trendline><trendlineType val="linear"/>${more}</trendline>`));
  const many = Array.from({ length: 201 }, (_, at) => series(at, [1])).join("");
  const cases = [
    [onAxis("<minorGridlines/>"), /minor grid lines/],
    [chartParts(`<barChart>${TWO}<serLines/></barChart>`), /lines between its stacks/],
    [chartParts(bars("<spPr><blipFill/></spPr>")), /a picture as a fill/],
    [trend('<forward val="2"/>'), /forecast/],
    [trend('<backward val="1"/>'), /forecast/],
    [trend('<forward val="0"/><backward val="0"/>'), /^$/],
    [chartParts(`<barChart>${many}</barChart>`), /more than 200 entries/],
    [partsWith(sheetData([[1]]) + DRAWING), /a drawing that the file lacks/],
  ];
  for (const [parts, wanted] of cases) assert.match((await pagesOf(zip(parts))).said, wanted);
});

Deno.test("a chart's labels may be the texts of cells", async () => {
  const labels = '<dLbls><extLst><ext><showDataLabelsRange val="1"/></ext></extLst></dLbls>' +
    '<extLst><ext><datalabelsRange><pt idx="1"><v>Peak</v></pt></datalabelsRange></ext></extLst>';
  const [{ texts }] = await chartOf(`<barChart>${series(0, [1, 2, 3], labels)}</barChart>`);
  assert.equal(texts.filter((text) => text === "Peak").length, 1);
});

Deno.test("an axis of months names the same ones in both systems of dates", async () => {
  for (const [date1904, first] of [[0, 45_352], [1, 43_890]]) {
    const days = [0, 31, 61].map((more, at) => `<pt idx="${at}"><v>${first + more}</v></pt>`).join("");
    const parts = changedChart(
      `<barChart>${series(0, [1, 2, 3])}</barChart>`,
      (xml) =>
        xml.replace(/<strLit>.*<\/strLit>/, `<numLit><formatCode>mmm yy</formatCode>${days}</numLit>`)
          .replace("</catAx>", '<baseTimeUnit val="months"/></catAx>').replaceAll("catAx", "dateAx"),
    );
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace("<sheets", `<workbookPr date1904="${date1904}"/>$&`);
    const [{ texts }] = await pagesOf(zip(parts));
    assert.deepEqual(texts.filter((text) => text.endsWith(" 24")), ["Mar 24", "Apr 24", "May 24"]);
  }
});

Deno.test("a shape's colour may be given by name", async () => {
  for (const [name, hex] of [["orange", "ffa500"], ["dkSlateBlue", "483d8b"], ["ltGray", "d3d3d3"]]) {
    const shape = BOX.replace('srgbClr val="00FF00"', `prstClr val="${name}"`);
    const [page] = await pagesOf(bookOf(`<sheetData/>${DRAWING}`, { linked: [["drawing", anchored(shape)]] }));
    assert.equal(page.filled(hex).length, 1, name);
  }
});

Deno.test("a chart shows worked-out results and the cells' formats, and no hidden row", async () => {
  const copy = '<numCache><pt idx="0"><v>0</v></pt><pt idx="1"><v>0</v></pt><pt idx="2"><v>0</v></pt></numCache>';
  const plot =
    `<barChart><ser><cat><numRef><f>A!$A$1:$A$3</f></numRef></cat><val><numRef><f>A!$B$1:$B$3</f>${copy}</numRef></val></ser></barChart>`;
  const rows = [1, 2, 3].map((row) => [`<c s="1"><v>${45_000 + row}</v></c>`, `<c><f>ROW()*10</f></c>`]);
  const parts = chartParts(plot, sheetData(rows).replace(/(<\/row><row)>/, '$1 hidden="1">'));
  parts["xl/styles.xml"] = '<styleSheet><cellXfs><xf/><xf numFmtId="16"/></cellXfs></styleSheet>';
  parts["xl/chart.xml"] = parts["xl/chart.xml"].replace("<legend/>", '<plotVisOnly val="1"/>');
  const [page] = await pagesOf(zip(parts));
  assert.deepEqual(ratios(page.filled(BLUE).map(({ height }) => height)), [1, 3]);
  assert.deepEqual(page.texts.filter((text) => /Mar|^45/.test(text) && text !== "45"), [
    "16-Mar",
    "18-Mar",
    "16-Mar",
    "18-Mar",
  ]);
});

Deno.test("radar, bubble and stock charts and error bars show their values", async () => {
  const numbers = (name, values) =>
    `<${name}><numLit>${values.map((it, at) => `<pt idx="${at}"><v>${it}</v></pt>`).join("")}</numLit></${name}>`;
  const radar = await chartOf(`<radarChart><radarStyle val="filled"/>${series(0, [50, 25, 25])}</radarChart>`);
  const [{ width, height }] = radar[0].filled(BLUE);
  assert.equal((height / width).toFixed(2), (1.25 / Math.sin(Math.PI / 3)).toFixed(2));
  const bubbles = await chartOf(
    `<bubbleChart>${series(0, [10, 20, 30], numbers("bubbleSize", [1, 4, 9]))}</bubbleChart>`,
  );
  assert.deepEqual(ratios(bubbles[0].filled(BLUE).slice(0, 3).map(({ width }) => width)), [1, 2, 3]);
  const blackLines = ([page]) =>
    page.strokes.filter(({ color, width }) => color === "000000" && width === 0).map(({ height }) => height);
  const stock = await chartOf(
    `<stockChart>${series(0, [20, 30, 45])}${series(1, [10, 10, 5])}<hiLowLines/></stockChart>`,
  );
  assert.deepEqual(ratios(blackLines(stock)), [1, 2, 4]);
  const errors = '<errBars><errBarType val="plus"/><errValType val="percentage"/><val val="10"/></errBars>';
  const bars = await chartOf(`<barChart>${series(0, [10, 20, 30], errors)}</barChart>`);
  assert.deepEqual(ratios(blackLines(bars)), [1, 2, 3]);
  assert.equal(radar.said + bubbles.said + stock.said + bars.said, "");
});

Deno.test("SmartArt is drawn from the shapes that are stored with it", async () => {
  const frame =
    '<graphicFrame><graphic><graphicData uri="x/diagram"><relIds r:dm="m"/></graphicData></graphic></graphicFrame>';
  const shape = '<sp><spPr><xfrm><off x="127000" y="0"/><ext cx="1270000" cy="635000"/></xfrm><prstGeom prst="rect"/>' +
    '<solidFill><srgbClr val="FF0000"/></solidFill></spPr><txBody><p><r><t>Plan</t></r></p></txBody></sp>';
  const pages = await pagesOf(bookOf(`<sheetData/>${DRAWING}`, {
    linked: [["drawing", anchored(frame)]],
    more: {
      "xl/_rels/part0.xml.rels":
        '<Relationships><Relationship Id="m" Target="m.xml"/><Relationship Id="d" Target="d.xml"/></Relationships>',
      "xl/m.xml": '<dataModel><dataModelExt relId="d"/></dataModel>',
      "xl/d.xml": `<drawing><spTree>${shape}</spTree></drawing>`,
    },
  }));
  const [{ width, height }] = pages[0].filled("ff0000");
  assert.deepEqual([Math.round(width), Math.round(height), pages[0].texts, pages.said], [100, 50, ["Plan"], ""]);
});
