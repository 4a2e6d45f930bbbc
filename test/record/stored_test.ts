// The files of `make-stored.ts`, as each Platen wrote them. Where two gave the same bytes, only one is kept.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import sharp from "sharp";
import { Picture, printPictures } from "platen";
import { storedOf } from "../../src/devices/picture.ts";
import { readChunks, versionOf } from "../../src/record/chunks.ts";
import { Op, Reader } from "../../src/record/reader.ts";
import { assertSame } from "../paint/support.ts";

/** Each file's pages, and whose pixels they must have. */
const FILES: Record<string, [pages: number, pixels: string]> = {
  // The first release left a PDF's page to PDFium, which blends this one wrongly.
  "release-1-job": [2, "release-2-job"],
  "release-2-picture": [1, "release-2-picture"],
  "release-2-job": [4, "release-2-job"],
  "release-2-expanded": [1, "release-2-expanded"],
  "after-release-2-job": [4, "release-2-job"],
  "after-release-2-locked": [1, "after-release-2-locked"],
  "version-2-picture": [1, "release-2-picture"],
  "version-2-job": [4, "release-2-job"],
  "version-2-expanded": [1, "release-2-expanded"],
  "version-2-locked": [1, "after-release-2-locked"],
  "version-2-inks": [1, "version-2-inks"],
};

const read = (name: string) => new Uint8Array(readFileSync(new URL(`../fixtures/stored/${name}`, import.meta.url)));
const open = (name: string) => Array.fromAsync(Picture.loadPages(read(`${name}.platen`), { password: "secret" }));
const pixelsOf = (png: Uint8Array) => sharp(png).raw().toBuffer();

for (const [name, [count, pixels]] of Object.entries(FILES)) {
  Deno.test(`${name}.platen has all its pages, with the pixels that they had`, async () => {
    const pages = await open(name);
    assert.equal(pages.length, count);
    for (const [index, page] of pages.entries()) {
      const { bytes } = await printPictures([page], { format: "png", resolution: 72 });
      assertSame(await pixelsOf(bytes), await pixelsOf(read(`${pixels}-${index + 1}.png`)), `page ${index + 1}`);
    }
  });
}

Deno.test("a stored job keeps what pixels do not show: links, anchors, bookmarks, tags, text and barcodes", async () => {
  for (const name of ["release-2-job", "after-release-2-job", "version-2-job"]) {
    const found = [];
    for (const page of await open(name)) {
      for (const reader = new Reader(storedOf(page).recording); reader.next();) {
        if (reader.op === Op.Mark) found.push(`${reader.mark.kind} ${reader.mark.text} ${reader.mark.detail}`.trim());
        if (reader.op === Op.Text) found.push(`text ${reader.run.text}`);
        if (reader.op === Op.Barcode) found.push(`barcode of ${reader.modules.rows} rows`);
      }
    }
    const expected = [
      /^link https:\/\/example.com\/$/,
      /^link .*codes$/,
      /^anchor codes$/,
      /^bookmark Codes/,
      /^tag .*\/H1:/,
      /^text Layers$/,
      /^barcode of 0 rows$/,
      /^barcode of [1-9]\d rows$/,
    ];
    for (const pattern of expected) assert.ok(found.some((it) => pattern.test(it)), `${name}: ${pattern} in ${found}`);
  }
});

Deno.test("a picture of version 1 is saved as version 2, with none of the empty chunks", async () => {
  for (const page of [...await open("release-2-job"), ...await open("release-2-expanded")]) {
    const file = page.toBytes();
    assert.equal(versionOf(file), 2);
    readChunks(file, "", ["PAGE", "TILE", "FONT", "GLYF", "IMAG", "BITS", "DOCU"]);
    assert.equal((await Picture.load(file)).size, page.size);
  }
});
