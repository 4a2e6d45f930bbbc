import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { crc32, inflateSync } from "node:zlib";
import { Bitmap, Image } from "../../src/mod.ts";
import { inFolder } from "../support/folder.ts";
import { assertSameBytes, printPages } from "../support/raster.ts";
import { scene } from "../support/scenes.ts";

const blank = () => {};

function chunksOf(bytes: Uint8Array): { type: string; data: Buffer }[] {
  const file = Buffer.from(bytes);
  const chunks = [];
  assert.equal(file.toString("latin1", 0, 8), "\x89PNG\r\n\x1a\n");
  for (let at = 8; at < file.length;) {
    const end = at + 8 + file.readUint32BE(at);
    assert.equal(file.readUint32BE(end), crc32(file.subarray(at + 4, end)));
    chunks.push({ type: file.toString("latin1", at + 4, at + 8), data: file.subarray(at + 8, end) });
    at = end + 4;
  }
  return chunks;
}

Deno.test("a PNG has its size, depth, resolution and checksums", async () => {
  for (
    const [colorMode, depth, kind, stride] of [["color", 8, 2, 1800], ["gray", 8, 0, 600], ["mono", 1, 0, 75]] as const
  ) {
    const options = { pageSize: "1x2in", orientation: "landscape", resolution: { x: 300, y: 600 } } as const;
    const [header, density, ...rest] = chunksOf(await printPages({ ...options, format: "png", colorMode }, scene(3)));
    assert.deepEqual([header.type, ...header.data], ["IHDR", 0, 0, 2, 88, 0, 0, 2, 88, depth, kind, 0, 0, 0]);
    assert.deepEqual([density.type, density.data.readUint32BE(0), density.data.readUint32BE(4)], [
      "pHYs",
      11811,
      23622,
    ]);
    assert.equal(density.data[8], 1);
    assert.equal(rest.pop()!.type, "IEND");
    assert.equal(inflateSync(Buffer.concat(rest.map(({ data }) => data))).length, 600 * (stride + 1));
  }
});

Deno.test("a PNG has the pixels of a Bitmap", async () => {
  const options = { pageSize: "100x100pt", resolution: 200 };
  for (let seed = 0; seed < 10; seed++) {
    const bitmap = new Bitmap(options);
    const png = await printPages({ ...options, format: "png" }, scene(seed));
    await bitmap.print(scene(seed));
    assertSameBytes(new Uint8Array((await (await Image.load(png)).pixels()).data), bitmap.data);
  }
});

Deno.test("a second page of PNG needs %d in the name", () =>
  inFolder(async (folder) => {
    const print = (name: string) => printPages({ output: join(folder, name), resolution: 20 }, blank, blank);
    await assert.rejects(print("page.png"), { code: "too-many-pages" });
    await print("page-%d.png");
    assert.deepEqual((await readdir(folder)).sort(), ["page-1.png", "page-2.png"]);
  }));
