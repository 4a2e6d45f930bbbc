// An SVG's text can be searched in a PDF.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import sharp from "sharp";
import { printFiles } from "platen";
import { inFolder } from "../support/folder.ts";
import { testWith, toolText } from "../support/tools.ts";

const POPPLER = ["pdftotext", "-v"];

/** Each word that Poppler finds, and its box in the SVG's own units. */
function wordsOf(body) {
  const root = 'xmlns="http://www.w3.org/2000/svg" width="400pt" height="400pt" viewBox="0 0 200 200" font-size="10"';
  return inFolder(async (folder) => {
    await printFiles(Buffer.from(`<svg ${root}>${body}</svg>`), { output: `${folder}/a.pdf` });
    const listing = await toolText("pdftotext", ["-bbox", `${folder}/a.pdf`, "-"]);
    const found = listing.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g);
    return new Map(Array.from(found, (match) => [match[5], match.slice(1, 5).map((edge) => edge / 2)]));
  });
}

testWith([POPPLER], "each word of an SVG is found in its PDF, where its outlines are", async () => {
  const words = await wordsOf(`
    <defs><text id="label">Reused</text><path id="curve" d="M20 180Q60 160 120 180"/></defs>
    <text x="10" y="20">Harbour <tspan font-weight="bold" fill="red">revenue</tspan></text>
    <text x="190" y="40" text-anchor="end" font-family="serif" text-decoration="underline">Größe</text>
    <text transform="translate(20 150) rotate(-90)">Tonnes</text>
    <g transform="scale(2)"><use href="#label" x="30" y="40"/></g>
    <text x="60" y="120" fill="none" stroke="blue">Hollow</text>
    <text><textPath href="#curve">Curved</textPath></text>`);
  assert.deepEqual([...words.keys()].sort(), ["Curved", "Größe", "Harbour", "Hollow", "Reused", "Tonnes", "revenue"]);
  const near = (word, edge, expected) =>
    assert.ok(Math.abs(words.get(word)[edge] - expected) < 0.5, `${words.get(word)}`);
  // The widths are Helvetica's.
  near("Harbour", 0, 10);
  near("Harbour", 2, 46.1);
  near("revenue", 0, 48.9);
  near("Größe", 2, 190);
  near("Tonnes", 3, 150);
  near("Reused", 0, 60);
  near("Reused", 2, 128.9);
});

testWith([POPPLER], "text that an SVG does not show cannot be found", async () => {
  const hiding = ['fill="none"', 'display="none"', 'visibility="hidden"', 'opacity="0"', 'fill-opacity="0"'];
  const texts = [...hiding, 'clip-path="url(#corner)"', 'dx="300"'].map((how) => `<text y="50" ${how}>secret</text>`);
  const words = await wordsOf(`
    <defs><clipPath id="corner"><rect width="5" height="5"/></clipPath><text y="9">unused</text></defs>
    <text y="20">shown</text>${texts.join("")}`);
  assert.deepEqual([...words.keys()], ["shown"]);
});

Deno.test("the text that is searched adds no ink", async () => {
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><text y="20" fill="white">Harbour</text></svg>';
  const { bytes } = await printFiles(Buffer.from(svg), { format: "png", resolution: 96 });
  assert.equal((await sharp(bytes).stats()).channels[0].min, 255);
});

testWith([POPPLER], "Inkscape's flowed text is wrapped within its region", async () => {
  const words = await wordsOf(`<flowRoot style="font-size:10px;line-height:2" transform="translate(10 0)">
    <flowRegion><rect x="20" y="30" width="60" height="60"/></flowRegion>
    <flowPara>Fresh fish <flowSpan>daily</flowSpan></flowPara><flowPara style="text-align:end">Open</flowPara>
    <flowPara>overflow</flowPara></flowRoot>`);
  const place = (word, edge) => [words.get(word)[edge], words.get(word)[1] - words.get("Fresh")[1]].map(Math.round);
  assert.deepEqual([...words.keys()], ["Fresh", "fish", "daily", "Open"]);
  assert.deepEqual([place("Fresh", 0), place("daily", 0), place("Open", 2)], [[30, 0], [30, 20], [90, 40]]);
});
