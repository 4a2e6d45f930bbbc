import assert from "node:assert/strict";
import sharp from "sharp";
import { type Hint, Image, type Rect } from "platen";
import { assertNear, box, grays, paintPixels, pixel, row } from "./support.ts";

async function stretched(image: Image, width: number, smooth: Hint = "auto", source?: Rect): Promise<number[]> {
  const bitmap = await paintPixels(width, 1, (painter) => {
    painter.smoothImages = smooth;
    painter.drawImage(painter.bounds, image, source);
  });
  return row(bitmap, 0);
}

Deno.test("a shrunk image is the average of its area", async () => {
  assertNear(await stretched(grays(6, [0, 0, 240, 30, 60, 90, 0, 0, 0, 30, 60, 90]), 2), [40, 60], 1);
});

Deno.test("an enlarged image is smooth, unless it is black and white or told otherwise", async () => {
  assertNear(await stretched(grays(2, [40, 200]), 4), [40, 80, 160, 200], 1);
  assert.deepEqual(await stretched(grays(2, [40, 200]), 4, false), [40, 40, 200, 200]);
  assert.deepEqual(await stretched(grays(2, [0, 255]), 4), [0, 0, 255, 255]);
  assertNear(await stretched(grays(2, [0, 255]), 4, true), [0, 64, 191, 255], 1);
});

Deno.test("a source rectangle takes nothing from around it, and leaves blank what is beyond the image", async () => {
  const image = grays(4, [0, 40, 200, 0]);
  assertNear(await stretched(image, 4, true, box(1, 0, 2, 1)), [40, 80, 160, 200], 1);
  assert.deepEqual(await stretched(image, 4, false, box(2, 0, 4, 1)), [200, 0, 255, 255]);
});

Deno.test("a shrunk source rectangle shows its own part, apart from its edge pixels", async () => {
  const image = grays(30, Array.from({ length: 30 }, (_, x) => x >= 7 && x < 19 ? 200 : 20));
  assertNear((await stretched(image, 6, "auto", box(7, 0, 12, 1))).slice(1, -1), [200, 200, 200, 200], 1);
});

Deno.test("a photo is painted upright in all eight EXIF orientations", async () => {
  const corners = ["abcd", "badc", "dcba", "cdab", "acbd", "cadb", "dbca", "bdac"];
  const level = { a: 0, b: 80, c: 160, d: 240 };
  const data = Uint8Array.from({ length: 512 }, (_, i) => 80 * ((i >> 4 & 1) + 2 * (i >> 8)));
  for (const [index, order] of corners.entries()) {
    const file = sharp(data, { raw: { width: 32, height: 16, channels: 1 } }).withMetadata({ orientation: index + 1 });
    const image = await Image.load(await file.jpeg({ quality: 100 }).toBuffer());
    const bitmap = await paintPixels(24, 24, (painter) => painter.drawImage(painter.bounds, image));
    const seen = [[3, 3], [20, 3], [3, 20], [20, 20]].map(([x, y]) => pixel(bitmap, x, y)[0]);
    assertNear(seen, [...order].map((name) => level[name as "a"]), 3, `orientation ${index + 1}`);
  }
});

Deno.test("alpha is blended onto white paper, and a clear pixel takes no ink", async () => {
  const image = Image.fromPixels({ width: 3, height: 1, data: Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 102, 0, 0, 0, 255) });
  for (const pixelFormat of ["rgb8", "gray8", "black1"] as const) {
    const bitmap = await paintPixels(3, 1, (painter) => painter.drawImage(painter.bounds, image), {
      pixelFormat,
      halftone: "threshold",
    });
    assert.deepEqual(row(bitmap, 0), [255, pixelFormat === "black1" ? 255 : 153, 0]);
  }
});

Deno.test("smoothing takes no colour from clear pixels", async () => {
  const image = Image.fromPixels({ width: 2, height: 1, data: Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 0) });
  assertNear(await stretched(image, 8, true), Array(8).fill(255), 1);
});
