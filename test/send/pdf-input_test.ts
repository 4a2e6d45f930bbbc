import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { PDFDocument, rgb } from "pdf-lib";
import { printFiles } from "platen";
import { Tag, values } from "../../src/send/ipp/message.ts";
import { draw, onePage, words, wordsIn } from "../pdf/support.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { testWith } from "../support/tools.ts";

async function redPdf(size) {
  const document = await PDFDocument.create();
  document.addPage(size).drawRectangle({ x: 100, y: 100, width: 50, height: 50, color: rgb(1, 0, 0) });
  return document.save();
}

const A4 = [595.28, 841.89];
const LETTER = [612, 792];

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
  const both = ["image/urf", "application/pdf"];
  const pdf = await redPdf(A4);
  assert.deepEqual(await received(both, pdf), Buffer.from(pdf));
  const fitted = await PDFDocument.load(await received(both, await redPdf(LETTER)));
  assert.deepEqual(Object.values(fitted.getPage(0).getSize()).map(Math.round), [595, 842]);
  assert.equal((await received(both, pdf, { format: "urf" })).toString("latin1", 0, 7), "UNIRAST");
  const { at } = await draw(await received(both, pdf, { colorMode: "gray" }));
  assert.deepEqual(at(125, 125), [54, 54, 54]);
});

Deno.test("a printer that cannot read PDF gets a raster of its loaded paper", async () => {
  const urf = await received(["application/octet-stream", "image/urf"], await redPdf(LETTER));
  assert.deepEqual([urf.toString("latin1", 0, 7), urf.readUInt32BE(24), urf.readUInt32BE(28)], ["UNIRAST", 2480, 3507]);
});

testWith(["pdftotext"], "a PDF printer is not sent a layer that is hidden", async () => {
  const pdf = onePage(`${words("Question")} /OC /L BDC ${words("Answer", 50)} EMC`, {
    page: `/MediaBox[0 0 ${A4.join(" ")}]`,
    resources: "/Properties<</L 5 0 R>>",
    catalog: "/OCProperties<</OCGs[5 0 R]/D<</AS[<</Event/Print/OCGs[5 0 R]/Category[/Print]>>]>>>>",
    objects: ["<</Type/OCG/Name(Answers)/Usage<</Print<</PrintState/OFF>>>>>>"],
  });
  assert.deepEqual(await wordsIn(await received(["application/pdf"], pdf)), ["Question"]);
});

Deno.test("of pages that keep their size, only one whose ink lies in the printer's margins is warned of", async () => {
  const margins = Object.fromEntries(
    ["left", "top", "right", "bottom"].map((side) => [`media-${side}-margin-supported`, values(Tag.integer, 500)]),
  );
  for (const format of ["image/urf", "application/pdf"]) {
    const attributes = { ...margins, "document-format-supported": values(Tag.mimeMediaType, format) };
    await using printer = await mockPrinter({ attributes });
    const print = (content) =>
      printFiles(onePage(content, { page: `/MediaBox[0 0 ${A4.join(" ")}]` }), {
        printer: printer.uri,
        pageSize: "A4",
        fit: "none",
        strict: true,
      });
    await print("1 g 0 0 596 842 re f 0 g 100 100 50 50 re f");
    await assert.rejects(print("2 100 50 50 re f"), { code: "strict-warning", message: /cannot reach/ });
  }
});
