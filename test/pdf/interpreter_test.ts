import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { printFiles } from "platen";
import sharp from "sharp";
import { assertKnown, namesIn } from "../support/corpus.ts";
import { inFolder } from "../support/folder.ts";
import { assertLooksLike, byMupdf, looksLike, RESOLUTION } from "../support/look.ts";
import { runTool, testWith } from "../support/tools.ts";
import { FEATURES } from "./features.ts";
import { draw, form, image, onePage, readWith, stream, words, wordsIn } from "./support.ts";
import { assertSameBytes, tuned } from "../support/raster.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { defaultFont } from "../../src/text/font.ts";

const CORPUS = fileURLToPath(new URL("../../../shared/corpus/", import.meta.url));
const OURS = { format: "png", resolution: RESOLUTION, pdfEngine: "platen", pages: "1" };
/** Its glyphs are strokes that only their hinting puts together. */
const HINTED = onePage("1 0 0 rg 0 0 50 50 re f BT /T 9 Tf 99 99 Td (a) Tj ET", {
  fonts: "/T<</Subtype/TrueType/BaseFont/MingLiU/FontDescriptor<</Flags 32/FontFile2 5 0 R>>>>",
  objects: [stream(faceOf(defaultFont()).bytes)],
});

for (const [name, pdf] of Object.entries(FEATURES)) {
  testWith(
    ["mutool", "pdftoppm"],
    `${name}: as in other readers, also in a copy and in grey`,
    () =>
      inFolder(async (folder) => {
        const [file, copy] = [`${folder}/in.pdf`, `${folder}/copy.pdf`];
        await Deno.writeFile(file, pdf);
        const { bytes, warnings } = await printFiles(pdf, OURS);
        assert.deepEqual(warnings, []);
        await assertLooksLike(bytes, file);
        await printFiles(pdf, { output: copy });
        await assertLooksLike(await byMupdf(copy), file);
        // A grey PDF blends greys, which is not the grey of blended colours.
        if (name === "blend modes") return;
        await printFiles(pdf, { output: copy, colorMode: "gray", resolution: RESOLUTION });
        await assertLooksLike(await byMupdf(copy), file, { isGray: true, coarseness: 2 });
      }),
  );
}

const KNOWN = {
  // An XFA form.
  refused: ["substitute-issue14130.pdf"],
  unlike: [
    // They let a clip leak out of its form, and miss widths whose ranges overlap. Ghostscript and PDFium do neither.
    "substitute-issue6413.pdf",
    "issue9915_reduced.pdf",
  ],
  fallbacks: [],
};
/** It looks as in those readers only on a machine that has their font for Zapf Dingbats. */
const NEEDS_DINGBATS = "substitute-issue15716.pdf";

testWith(["mutool", "pdftoppm", ["test", "-d", CORPUS]], "real PDFs look as in other readers", async () => {
  const found = { refused: [], unlike: [], fallbacks: [] };
  const files = ["pdf-pages/", "pdf-misses/"].flatMap((part) =>
    namesIn(CORPUS + part, ".pdf").map((name) => [name, CORPUS + part + name])
  );
  for (const [name, file] of files) {
    if (name === NEEDS_DINGBATS) continue;
    const printed = await printFiles(file, { ...OURS, pdfEngine: "auto" }).catch((error) => {
      if (!/is an XFA form/.test(error.message)) throw error;
      found.refused.push(name);
    });
    if (!printed) continue;
    const coarseness = name.startsWith("substitute-") ? 4 : 1;
    if (!await looksLike(printed.bytes, file, { coarseness })) found.unlike.push(name);
    if (printed.fallbacks.length > 0) found.fallbacks.push(name);
  }
  assertKnown(found, KNOWN);
});

Deno.test("black stays pure black, in whatever space it is given", async () => {
  const resources = "/ColorSpace<</K[/Separation/Black/DeviceCMYK<</FunctionType 2/Domain[0 1]/N 1" +
    "/C0[0 0 0 0]/C1[0 0 0 1]>>]>>";
  for (const black of ["0 g", "0 0 0 rg", "0 0 0 1 k", "/K cs 1 scn"]) {
    assert.deepEqual((await draw(onePage(`${black} 0 0 50 50 re f`, { resources }))).at(20, 20), [0, 0, 0], black);
  }
});

Deno.test("a page that needs what the interpreter lacks goes to PDFium, and the result says why", async () => {
  const { at, fallbacks, warnings } = await draw(HINTED);
  assert.deepEqual([at(20, 20), at(280, 180), warnings], [[255, 0, 0], [255, 255, 255], []]);
  assert.deepEqual(fallbacks.map(({ page }) => page), [1]);
  assert.match(fallbacks[0].reason, /^Page 1 .* needs its hinting/);
  await assert.rejects(draw(HINTED, { pdfEngine: "platen" }), {
    code: "unsupported-pdf",
    message: /^Page 1 .*hinting/,
  });
  assert.deepEqual((await draw(onePage(words("Hello")))).fallbacks, []);
});

Deno.test("a form or a pattern that draws itself ends, with a warning", async () => {
  const cell =
    "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 9 9]/XStep 9/YStep 9/Resources<</Pattern<</P 5 0 R>>>>";
  const tiled = "/Pattern cs /P scn 0 0 50 50 re f";
  for (
    const pdf of [
      onePage("/X Do", { resources: "/XObject<</X 5 0 R>>", objects: [form("/X Do")] }),
      onePage(tiled, { resources: "/Pattern<</P 5 0 R>>", objects: [stream(tiled, cell)] }),
      onePage("/X Do", { resources: "/XObject<</X 5 0 R>>", objects: ["6 0 R", "5 0 R"] }),
    ]
  ) assert.deepEqual((await draw(pdf)).codes, ["damaged-pdf"]);
});

testWith(["pdftotext", "pdfimages", "gs"], "in a grey PDF, PostScript and SVG, text stays text", async () => {
  const pdf = onePage(`1 0 0 rg ${words("Invoice 42")}`);
  const gray = (await printFiles(pdf, { format: "pdf", colorMode: "gray" })).bytes;
  assert.deepEqual(await wordsIn(gray), ["Invoice", "42"]);
  assert.doesNotMatch(await readWith(gray, "pdfimages", "-list", "%"), /^ +1 /m);
  const postscript = (await printFiles(pdf, { format: "ps" })).bytes;
  assert.match(await readWith(postscript, "gs", "-q", "-sDEVICE=txtwrite", "-o", "-", "%"), /\S/);
  const svg = Buffer.from((await printFiles(pdf, { format: "svg" })).bytes).toString();
  assert.match(svg, /Invoice 42/);
  assert.doesNotMatch(svg, /<image/);
});

Deno.test("a JPEG's colours are right beside text, as they are and through a Decode array", async () => {
  const jpeg = await sharp({ create: { width: 16, height: 16, channels: 3, background: "#2060c0" } }).jpeg().toBuffer();
  for (const [decode, color] of [["", [32, 96, 192]], ["/Decode[1 0 1 0 1 0]", [223, 159, 63]]]) {
    const objects = [image(jpeg, 16, 16, `/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode${decode}`)];
    const pdf = onePage(`${words("Photo")} 50 0 0 50 0 0 cm /I Do`, { resources: "/XObject<</I 5 0 R>>", objects });
    const found = (await draw(pdf, { pdfEngine: "platen" })).at(25, 25);
    assert.ok(found.every((level, at) => Math.abs(level - color[at]) <= 3), `${found} is not ${color}`);
  }
});

testWith(
  ["gs", "mutool", "pdftoppm"],
  "fonts and scans that Ghostscript wrote look as in other readers",
  () =>
    inFolder(async (folder) => {
      const program = "/Times-Italic 30 selectfont 20 150 moveto (Quizzical fjord) show " +
        "/Courier-Bold 20 selectfont 20 110 moveto (0123 {braces}) show 36 20 translate 72 72 scale " +
        "200 200 true [200 0 0 200 0 0] {<ff00f00ff0> } imagemask showpage";
      const file = `${folder}/in.pdf`;
      const setup = "<</NeverEmbed[]>> setdistillerparams";
      await runTool("gs", ["-q", "-sDEVICE=pdfwrite", "-g3000x2000", "-o", file, "-c", setup, program]);
      await assertLooksLike((await printFiles(file, OURS)).bytes, file);
    }),
);

Deno.test("a page is the same when a worker reads and paints it as when its commands go through the queue", async () => {
  for (const [name, pdf] of Object.entries(FEATURES)) {
    for (const layout of [{ colorMode: "mono" }, { pageSize: "A6", footer: "{page}" }, { pageSize: "A6", nUp: 2 }]) {
      const render = async () => (await printFiles([pdf, pdf], { format: "pwg", resolution: 100, ...layout })).bytes;
      assertSameBytes(await tuned({ workers: true }, render), await tuned({ sliceStrips: 1 }, render), name);
    }
  }
});
