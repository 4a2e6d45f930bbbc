// EAN codes that files bring, on a coarse printer.
import assert from "node:assert/strict";
import bwip from "bwip-js";
import { printFiles, toPoints } from "platen";
import { onePage } from "../pdf/support.ts";
import { inFolder } from "../support/folder.ts";
import { testWith, toolText } from "../support/tools.ts";
import { dotsOf, MONO, runsOf, scan } from "./support.ts";

const NUMBER = "4006381333931";
const DOT = 72 / 203;
const BOTTOM = 100;

function barsOf(bcid, text, left, module) {
  let x = left;
  return bwip.raw({ bcid, text })[0].sbs.map((width, at) => {
    x += width * module;
    return at % 2 ? "" : `${x - width * module} ${BOTTOM} ${width * module} 60 re f`;
  }).join(" ");
}

/** As many programs draw it: bars of one length, and the digits on white patches over their ends. */
function ean(left, size) {
  const module = toPoints(size);
  const patches = [3, 50].map((at) => `${left + at * module} ${BOTTOM - 1} ${42 * module} ${10 * module} re f`);
  const digits = [[-8, "4"], [6, "006381"], [53, "333931"]].map(([at, text]) =>
    `1 0 0 1 ${left + at * module} ${BOTTOM} Tm (${text}) Tj`
  );
  return `${barsOf("ean13", NUMBER, left, module)} 1 g ${patches.join(" ")} 0 g ` +
    `BT /F ${11 * module} Tf ${digits.join(" ")} ET`;
}

function pdfOf(content) {
  const resources = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>";
  return onePage(content, { resources, page: "/MediaBox[0 0 288 288]" });
}

const rowAt = (y) => Math.round((288 - y) / DOT);

/** Where the ink of some rows starts and ends in turn. */
function edgesOf({ width, dots }, top, bottom, from = 0, to = width) {
  const hasInk = (x) => Array.from({ length: bottom - top }, (_, row) => dots[(top + row) * width + x]).includes(1);
  return Array.from({ length: to - from }, (_, at) => from + at).filter((x) => hasInk(x) !== hasInk(x - 1));
}

/** Checks the code that lies between two columns, and gives the dots of its module. */
function moduleOf(page, from, to) {
  const bars = edgesOf(page, rowAt(BOTTOM + 30), rowAt(BOTTOM + 29), from, to);
  const module = (bars.at(-1) - bars[0]) / 95;
  assert.ok(bars.length === 60 && bars.every((edge) => (edge - bars[0]) % module === 0), `${bars}`);
  const foot = edgesOf(page, rowAt(BOTTOM + 5), rowAt(BOTTOM + 0.5), from, to).map((x) => (x - bars[0]) / module);
  const isNear = (found, wanted) => Math.abs(found - wanted) <= 1.2;
  const within = (start, end) => foot.filter((edge) => edge > start && edge < end);
  const groups = [within(-12, -0.6), within(3.6, 45.4), within(49.6, 91.4)].flatMap((
    edges,
  ) => [edges[0], edges.at(-1)]);
  assert.ok([-8, -2.4, 6.4, 42.2, 53.4, 89.2].every((wanted, at) => isNear(groups[at], wanted)), `${groups}`);
  assert.equal(foot.length - within(-12, -0.6).length - within(3.6, 45.4).length - within(49.6, 91.4).length, 12);
  return module;
}

async function pageOf(input, options) {
  const { bytes } = await printFiles(input, { ...MONO, ...options });
  assert.ok((await scan(bytes)).includes(NUMBER));
  return await dotsOf(bytes);
}

Deno.test("a module gets the nearest whole dots, and the digits stay under their bars, in a PDF or an image", async () => {
  for (const [size, dots] of [["0.33mm", 3], ["0.29mm", 2], ["0.35mm", 3], ["0.42mm", 3]]) {
    const pdf = pdfOf(ean(60.2, size));
    assert.equal(moduleOf(await pageOf(pdf)), dots, size);
    const { bytes } = await printFiles(pdf, { ...MONO, resolution: 406, colorMode: "gray" });
    assert.equal(
      moduleOf(await pageOf(bytes, { sizeToImage: true, halftone: "threshold" })),
      dots,
      `${size} in an image`,
    );
  }
});

Deno.test("a code grows only where its quiet zones stay clear, and moves aside to find that room", async () => {
  const code = ean(60, "0.33mm");
  const frame = (left, right) => `${left} 90 ${right - left} 80 re`;
  for (
    const [before, after, dots, from = 0, to = 812] of [
      [`${frame(48, 160)} S`, "", 2, 140, 448],
      [`${frame(48, 200)} S`, "", 3, 140, 560],
      [`0 0 288 288 re f 1 g ${frame(48, 160)} f 0 g`, "", 2, 140, 448],
      [`1 g ${frame(48, 160)} f 0 g`, "", 3],
      [`${frame(48, 160)} W n`, "", 2],
      ["", "BT /F 9 Tf 40 125 Td (A) Tj 122 0 Td (B) Tj ET", 2, 135, 452],
    ]
  ) {
    assert.equal(moduleOf(await pageOf(pdfOf(`${before} ${code} ${after}`)), from, to), dots, before + after);
  }
});

Deno.test("two codes whose digits are one run of text each keep their own, and other text stays", async () => {
  const words = "BT /F 7 Tf 20 165 Td (Sunflower oil, one litre, from the first cold pressing) Tj ET";
  const page = await pageOf(pdfOf(`${ean(30, "0.29mm")} ${ean(165, "0.35mm")} ${words}`));
  assert.deepEqual([moduleOf(page, 0, 380), moduleOf(page, 380, 812)], [2, 3]);
  const alone = await dotsOf((await printFiles(pdfOf(words), MONO)).bytes);
  assert.deepEqual(runsOf(page, { row: rowAt(167) }), runsOf(alone, { row: rowAt(167) }));
});

Deno.test("a code whose module is less than a dot gives a warning", async () => {
  const { warnings } = await printFiles(pdfOf(ean(60, "0.08mm")), MONO);
  assert.deepEqual(warnings.map(({ code }) => code), ["small-barcode"]);
});

testWith(
  ["zbarimg"],
  "a book's price stays near enough to its code to be read with it",
  () =>
    inFolder(async (folder) => {
      for (const size of ["0.30mm", "0.33mm", "0.35mm"]) {
        const module = toPoints(size);
        const pdf = pdfOf(`${ean(60, size)} ${barsOf("ean5", "51299", 60 + 104 * module, module)}`);
        await Deno.writeFile(`${folder}/a.png`, (await printFiles(pdf, MONO)).bytes);
        const read = await toolText("zbarimg", ["-q", "--raw", "--nodbus", "-Sean5.enable", `${folder}/a.png`]);
        assert.deepEqual(read.trim().split("\n").sort(), [NUMBER, "51299"], size);
        const runs = runsOf(await dotsOf(await Deno.readFile(`${folder}/a.png`)), { row: rowAt(BOTTOM + 30) });
        const gap = runs[59] / runs[0];
        assert.ok(gap >= 7 && gap <= 12.5 && runs[60] === runs[0], `${size}: ${runs}`);
      }
    }),
);
