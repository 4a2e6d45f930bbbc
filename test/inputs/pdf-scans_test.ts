// A page that is one JPEG goes round PDFium. It must look as PDFium paints it, and any other page must not go that way.
import assert from "node:assert/strict";
import * as pdf from "pdf-lib";
import { printFiles } from "platen";
import sharp from "sharp";
import { Scans } from "../../src/raster/pdfium/scans.ts";

/** Four quarters of different colours. */
function jpeg(change = (image) => image) {
  const quarters = Uint8Array.of(230, 20, 20, 20, 180, 20, 20, 20, 230, 240, 220, 30);
  const image = sharp(quarters, { raw: { width: 2, height: 2, channels: 3 } }).resize(120, 80, { kernel: "nearest" });
  return change(image).jpeg({ quality: 95 }).toBuffer();
}

async function scan({ picture, matrix = [150, 0, 0, 100, 30, 40], before = [], entries = {}, onPage } = {}) {
  const document = await pdf.PDFDocument.create(), page = document.addPage([200, 160]);
  const image = await document.embedJpg(new Uint8Array(await jpeg(picture)));
  await image.embed();
  const { dict } = document.context.lookup(image.ref);
  for (const [key, value] of Object.entries(entries)) dict.set(pdf.PDFName.of(key), document.context.obj(value));
  page.node.setExtGState(pdf.PDFName.of("Half"), document.context.obj({ ca: 0.5 }));
  page.pushOperators(pdf.pushGraphicsState(), ...before, pdf.concatTransformationMatrix(...matrix));
  page.pushOperators(pdf.drawObject(page.node.newXObject("Scan", image.ref)), pdf.popGraphicsState());
  onPage?.(page);
  return document.save();
}

async function pixels(input) {
  const { bytes } = await printFiles(input, { format: "png", resolution: 72 });
  return sharp(bytes).removeAlpha().raw().toBuffer();
}

/** A stored job holds the PDF's page itself, so PDFium paints it. */
async function assertAsPdfium(file) {
  const ours = await pixels(file), theirs = await pixels((await printFiles(file, { format: "platen" })).bytes);
  assert.equal(ours.length, theirs.length);
  assert.ok(theirs.some((value) => value < 200));
  const error = ours.reduce((sum, value, at) => sum + Math.abs(value - theirs[at]), 0) / ours.length;
  assert.ok(error < 5, `The mean difference is ${error}`);
}

const isTaken = (file) => Scans.of(file, 1)?.at(0, { width: 200, height: 160 }) !== undefined;
const clipTo = (...box) => [pdf.rectangle(...box), pdf.clip(), pdf.endPath()];
const write = (mode) => (page) => {
  page.pushOperators(pdf.setTextRenderingMode(mode));
  page.drawText("Read", { x: 5, y: 5, size: 50 });
};

const PLAIN = {
  "in colour": {},
  "in grey": { picture: (image) => image.toColourspace("b-w") },
  "upside down": { matrix: [150, 0, 0, -100, 30, 140] },
  "on its side": { matrix: [0, 120, -90, 0, 140, 20] },
  "askew": { matrix: [140, 20, -14, 98, 40, 20] },
  "past the page's edge": { matrix: [300, 0, 0, 200, -70, -30] },
  "on a turned page": { onPage: (page) => page.setRotation(pdf.degrees(90)) },
  "on a cropped page": { onPage: (page) => page.setCropBox(50, 20, 120, 100) },
  "within a clip that holds it": { before: clipTo(0, 0, 200, 160) },
  "under unseen text": { onPage: write(pdf.TextRenderingMode.Invisible) },
};
for (const [name, options] of Object.entries(PLAIN)) {
  Deno.test(`a scan ${name} goes round PDFium, and looks the same`, async () => {
    const file = await scan(options);
    assert.ok(isTaken(file));
    await assertAsPdfium(file);
  });
}

const OTHERS = {
  "a Decode array": { entries: { Decode: [1, 0, 1, 0, 1, 0] } },
  "a colour key": { entries: { Mask: [200, 255, 0, 60, 0, 60] } },
  "opacity": { before: [pdf.setGraphicsState("Half")] },
  "a clip that cuts it": { before: clipTo(50, 50, 60, 60) },
  "text over it": { onPage: write(pdf.TextRenderingMode.Fill) },
  "a shape over it": { onPage: (page) => page.drawRectangle({ x: 60, y: 60, width: 70, height: 50 }) },
};
for (const [name, options] of Object.entries(OTHERS)) {
  Deno.test(`a JPEG with ${name} is left to PDFium`, async () => {
    const file = await scan(options);
    assert.ok(!isTaken(file));
    await assertAsPdfium(file);
  });
}

Deno.test("a scan's own turn and profile are ignored, as a PDF ignores them", async () => {
  await assertAsPdfium(await scan({ picture: (image) => image.withMetadata({ orientation: 3 }) }));
  await assertAsPdfium(await scan({ picture: (image) => image.withIccProfile("p3") }));
});
