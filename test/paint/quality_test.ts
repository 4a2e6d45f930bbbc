import assert from "node:assert/strict";
import { Image, type Painter } from "platen";
import { luminance, parseColor } from "../../src/base/color/color.ts";
import { assertNear, assertSame, at, paintPixels, pixel, row } from "./support.ts";

const flat = (level: number) => (painter: Painter) =>
  painter.fillRect(painter.bounds, `rgb(${level} ${level} ${level})`);

Deno.test("grey is the colour's luminance, from a fill, a gradient or an image", async () => {
  for (const rgb of [[255, 0, 0], [0, 255, 0], [0, 0, 255], [200, 120, 40], [77, 77, 77]]) {
    const color = `rgb(${rgb})`;
    const stops = [{ offset: 0, color }, { offset: 1, color }];
    const image = Image.fromPixels({ width: 1, height: 1, pixelFormat: "rgb8", data: Uint8Array.from(rgb) });
    const bitmap = await paintPixels(3, 1, (painter) => {
      painter.fillRect(painter.bounds, color);
      painter.translate(1, 0);
      painter.fillRect(painter.bounds, { type: "linear", from: at(0, 0), to: at(1, 0), stops });
      painter.translate(1, 0);
      painter.drawImage(painter.bounds, image);
    }, { pixelFormat: "gray8" });
    assertNear(row(bitmap, 0), Array(3).fill(255 * luminance(parseColor(color))), 1, color);
  }
});

Deno.test("black text is pure black at 600 dpi, and the screen leaves it alone", async () => {
  const text = (painter: Painter) => painter.drawText(at(1, 11), "Rag");
  const color = await paintPixels(200, 120, text, { resolution: 600 });
  const mono = await paintPixels(200, 120, text, { resolution: 600, pixelFormat: "black1" });
  assert.deepEqual(new Set(color.data), new Set([0, 255]));
  assertSame(color.data, color.data.map((_, i) => pixel(mono, Math.floor(i / 3) % 200, Math.floor(i / 600))[0]));
});

Deno.test("the screen keeps each tone, and spreads it evenly", async () => {
  for (const level of [0, 8, 64, 128, 192, 247, 255]) {
    const bitmap = await paintPixels(128, 128, flat(level), { pixelFormat: "black1" });
    const blocks = Array(64).fill(0);
    for (let y = 0; y < 128; y++) {
      row(bitmap, y).forEach((value, x) => {
        blocks[(y >> 4) * 8 + (x >> 4)] += value / 256;
      });
    }
    assertNear([blocks.reduce((sum, mean) => sum + mean) / 64], [level], level % 255 ? 1 : 0);
    // White noise would stray about twice as far.
    assertNear(blocks, Array(64).fill(level), 8);
  }
});

Deno.test("the threshold cuts at middle grey", async () => {
  for (const [level, byte] of [[127, 255], [128, 0]]) {
    const { data } = await paintPixels(64, 64, flat(level), { pixelFormat: "black1", halftone: "threshold" });
    assert.deepEqual(new Set(data), new Set([byte]));
  }
});
