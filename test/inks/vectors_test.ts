// Inks in PDF and PostScript, as Ghostscript and MuPDF separate them.
import assert from "node:assert/strict";
import { Image, printFiles } from "platen";
import { everythingIn, objectsOf, readWith, wordsIn } from "../pdf/support.ts";
import { printPages } from "../support/raster.ts";
import { scene, SCENE_SIZE } from "../support/scenes.ts";
import { runTool, testWith } from "../support/tools.ts";
import { brokenRules } from "../support/verapdf.ts";
import { CLEAR_STATES, patchPage, PLAIN_STATES } from "./patches.ts";
import {
  assertNear,
  box,
  ghostscriptPlates,
  GOLD,
  inksAt,
  mupdfPlates,
  painted,
  pictureOf,
  platesOf,
} from "./support.ts";
import { inFolder } from "../support/folder.ts";
import { pixelsOf } from "../support/look.ts";

const PAPER = { pageSize: { width: 300, height: 200 }, margins: 0 };
const PIXELS = { pixels: PAPER.pageSize };

const TEAL = { spot: "Teal", alternate: "teal" };
const ramp = (...colors) => ({
  type: "linear",
  from: { x: 0, y: 0 },
  to: { x: 300, y: 0 },
  stops: colors.map((color, offset) => ({ offset, color })),
});
const BRUSHES = [
  "device-cmyk(0 0.8 0 0.1)",
  "#404040",
  { ...GOLD, tint: 0.3 },
  TEAL,
  { spot: "All", tint: 0.5 },
  ramp("device-cmyk(1 0 0 0)", "device-cmyk(0 0 1 0.2)"),
  ramp({ ...TEAL, tint: 0 }, TEAL),
  ramp(GOLD, TEAL),
  { type: "picture", picture: await painted((painter) => painter.fillRect(box(0, 0, 400, 400), TEAL)) },
  {
    type: "image",
    image: Image.fromPixels({ width: 1, height: 1, pixelFormat: "cmyk8", data: Uint8Array.of(9, 0, 99, 200) }),
  },
];

/** A row for each brush that clears the plates under it, and one for each that overprints. */
function rows(painter) {
  painter.fillRect(painter.bounds, "device-cmyk(0.2 0.4 0.1 0.3)");
  painter.overprint = true;
  painter.fillRect(painter.bounds, { ...GOLD, tint: 0.6 });
  painter.drawText({ x: 0, y: 195 }, "Plates", { color: TEAL });
  for (const [row, brush] of [...BRUSHES, ...BRUSHES].entries()) {
    painter.overprint = row >= BRUSHES.length;
    painter.fillRect(box(0, 9 * row, 300, 9), brush);
  }
}

function assertRows(plates, expected, what) {
  for (let row = 0; row < 2 * BRUSHES.length; row++) {
    const pixel = (9 * row + 5) * 300 + 100;
    assertNear(inksAt(plates, pixel), inksAt(expected, pixel), 3, `${what}, row ${row}`);
  }
}

testWith(
  ["gs", "mutool", "pdftotext", "pdfimages"],
  "PDF and PostScript have the Painter's inks, as vectors",
  async () => {
    const expected = await platesOf(await painted(rows, PAPER), PIXELS);
    for (const options of [{}, { pdfVersion: "x-4" }, { pdfVersion: "a-2b" }, { colorMode: "cmyk" }]) {
      const pdf = await printPages({ ...PAPER, format: "pdf", ...options }, rows);
      const what = JSON.stringify(options);
      assertRows(await platesOf(await pictureOf(pdf), PIXELS), expected, `Platen, ${what}`);
      assert.deepEqual(await wordsIn(pdf), ["Plates"]);
      // Only the two last rows, where patterns overprint, become images.
      const images = await readWith(pdf, "pdfimages", "-list", "%");
      assert.ok(images.match(/image +\d\d/g).length <= 3, images);
      // The others convert the CMYK of PDF/A, which has a profile, to their own.
      if (options.pdfVersion === "a-2b") continue;
      const intent = options.pdfVersion ? ["-dUsePDFX3Profile"] : [];
      assertRows(await ghostscriptPlates(pdf, ...intent), expected, `Ghostscript, ${what}`);
      assertRows(await mupdfPlates(pdf), expected, `MuPDF, ${what}`);
    }
    assertRows(await ghostscriptPlates(await printPages({ ...PAPER, format: "ps" }, rows)), expected, "PostScript");
  },
);

testWith(["gs"], "a PDF's inks last when it is copied, redrawn, or made PostScript", async () => {
  const pages = [patchPage(PLAIN_STATES), patchPage(CLEAR_STATES, "/Group<</S/Transparency/CS/DeviceCMYK>>")];
  for (const { pdf, patches } of pages) {
    const expected = await platesOf(await pictureOf(pdf), PIXELS);
    for (const options of [{ header: " " }, { pdfVersion: "x-4" }, { colorMode: "cmyk" }, { format: "ps" }]) {
      const { bytes } = await printFiles(pdf, { format: "pdf", resolution: 72, ...options });
      const plates = options.format ? await ghostscriptPlates(bytes) : await platesOf(await pictureOf(bytes), PIXELS);
      for (const { name, pixel } of patches) {
        assertNear(inksAt(plates, pixel), inksAt(expected, pixel), 3, `${JSON.stringify(options)}: ${name}`);
      }
    }
  }
});

testWith(["gs", "qpdf"], "a spot's name stays a name", async () => {
  const spot = "Rosé (a/b) #20%";
  const paint = (painter) => painter.fillRect(painter.bounds, { spot, alternate: "pink" });
  assert.equal((await (await pictureOf(await printPages({ ...PAPER, format: "pdf" }, paint))).inks())[4], spot);
  await readWith(await printPages({ ...PAPER, format: "ps" }, paint), "gs", "-q", "-sDEVICE=nullpage", "-o", "-", "%");
});

testWith(["qpdf"], "PDF/X-4 has its intent, its claim and its boxes, and no colour without a profile", async () => {
  const paint = (painter) => {
    painter.fillRect(box(0, 0, 9, 9), "red");
    painter.fillRect(box(0, 0, 9, 9), ramp("blue", "#ff000080"));
    painter.fillRect(box(0, 0, 9, 9), TEAL);
    painter.addLink(box(0, 0, 9, 9), "https://example.com/");
  };
  const pdf = await printPages({ ...PAPER, format: "pdf", pdfVersion: "x-4", bleed: 9 }, paint);
  const { catalog, pages: [page] } = await objectsOf(pdf);
  assert.equal(catalog["/OutputIntents"][0]["/S"], "/GTS_PDFX");
  assert.deepEqual([page["/TrimBox"], page["/BleedBox"], page["/Annots"]], [
    [9, 9, 309, 209],
    [0, 0, 318, 218],
    undefined,
  ]);
  const everything = await everythingIn(pdf);
  assert.match(everything, /<pdfxid:GTS_PDFXVersion>PDF\/X-4<[^]*<pdf:Trapped>False/);
  assert.match(everything, /prtrCMYK/);
  assert.doesNotMatch(everything, /\/DeviceRGB|\d rg\b/);
  await assert.rejects(printPages({ format: "pdf", pdfVersion: "x-4", outputPassword: "a" }, paint), /PDF\/X/);
});

testWith(["verapdf"], "PDF/A with inks is valid", async () => {
  const square = { pageSize: { width: SCENE_SIZE, height: SCENE_SIZE }, resolution: 72 };
  for (const part of [1, 2]) {
    const options = { format: "pdf", pdfVersion: `a-${part}b` };
    const files = {
      rows: await printPages({ ...PAPER, ...options, marks: true }, rows),
      scenes: await printPages(
        { ...square, ...options },
        ...Array.from({ length: 30 }, (_, seed) => scene(seed, true)),
      ),
      patches: (await printFiles(patchPage({ ...PLAIN_STATES, Half: "" }).pdf, { ...options, resolution: 72 })).bytes,
    };
    assert.deepEqual(await brokenRules(`${part}b`, files), {});
  }
});

testWith(
  ["gs"],
  "a printer's PostScript and PDF show overprint to a reader that ignores it",
  () =>
    inFolder(async (folder) => {
      await Deno.writeTextFile(`${folder}/printer`, `#!/bin/sh\ncat > ${folder}/job\n`, { mode: 0o755 });
      for (const format of ["ps", "pdf"]) {
        await printPages({ ...PAPER, format, printProgram: `${folder}/printer`, resolution: 72 }, (painter) => {
          painter.fillRect(painter.bounds, "device-cmyk(1 0 0 0)");
          painter.overprint = true;
          painter.fillRect(box(50, 50, 200, 100), "device-cmyk(0 0 1 0)");
        });
        const png = await runTool("gs", ["-q", "-sDEVICE=png16m", "-dOverprint=/disable", "-o", "-", `${folder}/job`]);
        const { data, width, height } = await pixelsOf(png);
        assertNear(data.subarray(3 * (height / 2 * width + width / 2)), [0, 166, 81], 4, format);
      }
    }),
);
