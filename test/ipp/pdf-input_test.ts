import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { PDFDocument, rgb } from "pdf-lib";
import { printFiles } from "platen";
import { Tag, values } from "../../src/ipp/message.ts";
import { mockPrinter } from "../support/mock-printer.ts";

async function redPdf(size) {
  const document = await PDFDocument.create();
  document.addPage(size).drawRectangle({ x: 100, y: 100, width: 50, height: 50, color: rgb(1, 0, 0) });
  return document.save();
}

const A4 = [595.28, 841.89], LETTER = [612, 792];

/** What a printer that is loaded with A4 receives. */
async function received(formats, pdf, options = {}) {
  const attributes = {
    "document-format-supported": values(Tag.mimeMediaType, ...formats),
    "color-supported": values(Tag.boolean, true),
    "print-color-mode-supported": values(Tag.keyword, "color", "monochrome"),
    "media-supported": values(Tag.keyword, "iso_a4_210x297mm", "na_letter_8.5x11in"),
    "media-ready": values(Tag.keyword, "iso_a4_210x297mm"),
  };
  await using printer = await mockPrinter({ attributes });
  await printFiles(pdf, { printer: printer.uri, ...options });
  return Buffer.from(printer.documents[0]);
}

Deno.test("a printer that takes PDF gets the original, unless something has to change", async () => {
  const both = ["image/urf", "application/pdf"], pdf = await redPdf(A4);
  assert.deepEqual(await received(both, pdf), Buffer.from(pdf));
  const fitted = await PDFDocument.load(await received(both, await redPdf(LETTER)));
  assert.deepEqual(Object.values(fitted.getPage(0).getSize()).map(Math.round), [595, 842]);
  assert.equal((await received(both, pdf, { format: "urf" })).toString("latin1", 0, 7), "UNIRAST");
  const gray = (await received(both, pdf, { colorMode: "gray", resolution: 300 })).toString("latin1");
  assert.deepEqual([gray.includes("/DeviceGray"), gray.includes("/DeviceRGB"), gray.includes("/Form")], [
    true,
    false,
    false,
  ]);
});

Deno.test("a printer that cannot read PDF gets a raster of its loaded paper", async () => {
  const urf = await received(["application/octet-stream", "image/urf"], await redPdf(LETTER));
  assert.deepEqual([urf.toString("latin1", 0, 7), urf.readUInt32BE(24), urf.readUInt32BE(28)], ["UNIRAST", 2480, 3507]);
});
