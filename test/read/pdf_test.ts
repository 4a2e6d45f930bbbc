import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { degrees, PDFDocument, PDFName, PDFString, rgb, StandardFonts } from "pdf-lib";
import { printFiles } from "platen";
import sharp from "sharp";
import { onePage } from "../pdf/support.ts";
import { assertKnown, namesIn } from "../support/corpus.ts";
import { inFolder } from "../support/folder.ts";
import { byMupdf, looksLike, RESOLUTION } from "../support/look.ts";
import { assertSameBytes, tuned } from "../support/raster.ts";
import { runTool, testWith, toolText } from "../support/tools.ts";

const CORPUS = fileURLToPath(new URL("../../../shared/corpus/pdf/", import.meta.url));

/** Pages of mixed sizes, turns and crops. The last has a filled form. */
async function sample() {
  const document = await PDFDocument.create();
  const font = await document.embedFont(StandardFonts.Helvetica);
  for (const [index, turn] of [0, 90, 180, 270].entries()) {
    const page = document.addPage([300 + 20 * index, 400]);
    page.setRotation(degrees(turn));
    if (index === 1) page.setCropBox(20, 30, 250, 340);
    page.drawRectangle({ x: 40, y: 50, width: 90, height: 60, color: rgb(0.9, 0.1, 0.1) });
    page.drawText(`Sheet${index}`, { x: 50, y: 300, size: 40, font });
  }
  const field = document.getForm().createTextField("name");
  field.setText("Filled");
  field.addToPage(document.addPage([300, 200]), { x: 20, y: 60, width: 250, height: 80 });
  field.setFontSize(20);
  return document.save();
}

/** The pages that look unlike both readers', painted or copied, and those that PDFium painted. */
async function missesOf(file, folder, how = {}) {
  const { password } = how;
  const count = Number(/^Pages: +(\d+)/m.exec(await toolText("pdfinfo", ["-upw", password ?? "", file]))[1]);
  const copy = `${folder}/copy.pdf`;
  const options = { password, annotations: "all" };
  const raster = { ...options, output: `${folder}/%d.png`, resolution: RESOLUTION };
  const { pages, fallbacks } = await printFiles(file, raster);
  assert.equal(pages, count);
  assert.equal((await printFiles(file, { ...options, output: copy, outputPassword: false })).pages, count);
  const unlike = [];
  for (let page = 1; page <= count; page++) {
    if (!await looksLike(`${folder}/${page}.png`, file, { ...how, page })) unlike.push(`page ${page}`);
    if (!await looksLike(await byMupdf(copy, { page }), file, { ...how, page })) unlike.push(`copy of page ${page}`);
  }
  return { unlike, fallbacks: fallbacks.map(({ page }) => `page ${page}`) };
}

testWith(
  ["mutool", "pdftoppm"],
  "the look test fails on a page with one wrong word, or text too blurred to read",
  () =>
    inFolder(async (folder) => {
      const page = (word) =>
        onePage(`BT /F 10 Tf 14 TL 20 180 Td ${"(Pay to the order of) ' ".repeat(8)} (${word}) ' ET`);
      await Deno.writeFile(`${folder}/in.pdf`, page("Alice"));
      await Deno.writeFile(`${folder}/other.pdf`, page("Brian"));
      const right = await byMupdf(`${folder}/in.pdf`);
      const pictures = [right, await byMupdf(`${folder}/other.pdf`), await sharp(right).blur(2).toBuffer()];
      const verdicts = await Promise.all(pictures.map((picture) => looksLike(picture, `${folder}/in.pdf`)));
      assert.deepEqual(verdicts, [true, false, false]);
    }),
);

testWith(
  ["mutool", "pdftoppm", "qpdf"],
  "mixed, turned and cropped pages and filled forms look as in other readers, and stay text in a PDF",
  () =>
    inFolder(async (folder) => {
      await Deno.writeFile(`${folder}/in.pdf`, await sample());
      assert.deepEqual(await missesOf(`${folder}/in.pdf`, folder, { coarseness: 4 }), { unlike: [], fallbacks: [] });
      await printFiles(`${folder}/in.pdf`, { output: `${folder}/up.pdf`, nUp: 4, pages: "2-" });
      await runTool("qpdf", ["--check", `${folder}/up.pdf`]);
      const words = (await toolText("pdftotext", ["-raw", `${folder}/up.pdf`, "-"])).split(/\s+/).filter(Boolean);
      assert.deepEqual(words, ["Sheet1", "Sheet2", "Sheet3", "Filled"]);
    }),
);

testWith(
  ["mutool", "pdftoppm", ["test", "-d", CORPUS]],
  "real PDFs have the pages and the look that other readers give",
  () =>
    inFolder(async (folder) => {
      const found = { unlike: [], fallbacks: [] };
      for (const name of namesIn(CORPUS, ".pdf")) {
        const password = name.includes("password") ? "openpassword" : undefined;
        const misses = await missesOf(CORPUS + name, folder, { password, coarseness: name.includes("form") ? 4 : 1 });
        for (const kind of Object.keys(found)) found[kind].push(...misses[kind].map((page) => `${name}, ${page}`));
      }
      assertKnown(found, {
        // It has a note with no appearance, for which each reader draws an icon of its own.
        unlike: ["annotated_pdf.pdf, page 1", "annotated_pdf.pdf, copy of page 1"],
        fallbacks: [],
      });
    }),
);

testWith(["qpdf"], "a locked PDF needs its password, and a broken one is refused", () =>
  inFolder(async (folder) => {
    const [plain, locked, output] = ["plain.pdf", "locked.pdf", "out.urf"].map((name) => `${folder}/${name}`);
    const bytes = await sample();
    await Deno.writeFile(plain, bytes);
    await runTool("qpdf", ["--encrypt", "sésame", "owner", "256", "--", plain, locked]);
    await assert.rejects(printFiles(locked, { output }), { code: "wrong-password", message: /is locked.*--password/ });
    await assert.rejects(printFiles(locked, { output, password: "guess" }), { code: "wrong-password" });
    await assert.rejects(printFiles(bytes.subarray(0, 300), { output }), { code: "invalid-pdf" });
    assert.equal(existsSync(output), false);
    const options = { format: "urf", resolution: 50 };
    assertSameBytes(
      (await printFiles(locked, { ...options, password: "sésame" })).bytes,
      (await printFiles(plain, options)).bytes,
    );
  }));

Deno.test("a PDF gives the same bytes for any slicing, and its size is rounded down", async () => {
  const document = await PDFDocument.create();
  document.addPage([595.28, 841.89]).drawText("Across the bands", { x: 50, y: 100, size: 90, rotate: degrees(60) });
  const pdf = await document.save();
  const print = async (colorMode) => (await printFiles(pdf, { format: "urf", resolution: 300, colorMode })).bytes;
  for (const colorMode of ["color", "mono"]) {
    const bytes = await print(colorMode);
    const view = new DataView(bytes.buffer);
    assert.deepEqual([view.getUint32(24), view.getUint32(28)], [2480, 3507]);
    assertSameBytes(await tuned({ sliceStrips: 3, bandRows: 8, fastPaths: false }, () => print(colorMode)), bytes);
  }
});

/** A page of text in a font that is only named. */
async function naming(font, text) {
  const document = await PDFDocument.create();
  const page = document.addPage([200, 60]);
  const { context } = document;
  page.node.setFontDictionary(PDFName.of("F"), context.register(context.obj({ Type: "Font", ...font })));
  page.node.set(PDFName.of("Contents"), context.register(context.stream(`BT /F 40 Tf 10 15 Td ${text} Tj ET`)));
  const { bytes, warnings } = await printFiles(await document.save(), { format: "png", resolution: 72 });
  return { warnings, hasInk: (await sharp(bytes).stats()).channels[0].min === 0 };
}

Deno.test("a font that is neither embedded nor installed gets a stand-in and a warning", async () => {
  const { warnings, hasInk } = await naming({ Subtype: "TrueType", BaseFont: "NoSuchFace" }, "(Hello)");
  assert.deepEqual([hasInk, warnings.map(({ code }) => code)], [true, ["missing-font"]]);
  assert.match(warnings[0].message, /NoSuchFace/);
  assert.deepEqual(await naming({ Subtype: "TrueType", BaseFont: "DejaVuSerif-Bold" }, "(Hello)"), {
    warnings: [],
    hasInk: true,
  });
});

testWith(
  [["sh", "-c", "ls /usr/share/fonts/*/noto/NotoSansCJK*"]],
  "Japanese that is not embedded takes a system font",
  async () => {
    const CIDSystemInfo = { Registry: PDFString.of("Adobe"), Ordering: PDFString.of("Japan1"), Supplement: 2 };
    const descendant = { Type: "Font", Subtype: "CIDFontType0", BaseFont: "HeiseiKakuGo-W5", CIDSystemInfo };
    const font = {
      Subtype: "Type0",
      BaseFont: "HeiseiKakuGo-W5",
      Encoding: "UniJIS-UCS2-H",
      DescendantFonts: [descendant],
    };
    assert.deepEqual(await naming(font, "<65e5672c>"), { warnings: [], hasInk: true });
  },
);
