import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import * as fc from "fast-check";
import { ArgumentError, Font, Image, type Painter, Path, PlatenError, Transform } from "../../src/mod.ts";
import { assertSameBytes, inkOf, printPages } from "../support/raster.ts";
import { Random } from "../support/scenes.ts";

const SIDE = 32;
const pixels = (isInked: (x: number, y: number) => boolean) =>
  new Uint8Array(SIDE * SIDE).map((_, index) => isInked(index % SIDE, Math.floor(index / SIDE)) ? 255 : 0);
const image = Image.fromPixels({ width: 2, height: 2, pixelFormat: "gray8", data: new Uint8Array(4) });
const stops = [{ offset: 0, color: "black" }, { offset: 1, color: "black" }];

const CALLS: Record<string, (painter: Painter, a: number, b: number) => void> = {
  rect: (p, a, b) => p.fillRect({ x: a, y: b, width: b, height: a }, "black"),
  curve: (p, a, b) => p.fillPath(new Path().moveTo(1, 2).cubicTo(a, b, b, 3, 9, a), "black"),
  stroke: (p, a, b) => p.strokePath(new Path().moveTo(1, 2).cubicTo(a, b, b, 3, 9, a), { join: "round" }),
  pen: (p, a, b) => p.drawPolyline([{ x: 1, y: 1 }, { x: 9, y: b }, { x: 20, y: 3 }], { width: a, cap: "round" }),
  dashed: (p, a, b) => p.drawLine({ x: a, y: b }, { x: 5, y: 5 }, { dash: [3, 2], dashOffset: b }),
  dashes: (p, a, b) => p.drawRect({ x: 2, y: 2, width: 20, height: 20 }, { stroke: { dash: [a, b] } }),
  image: (p, a, b) => p.drawImage({ x: 1, y: 1, width: a, height: b }, image),
  tiles: (p, a, b) => p.drawTiledImage(p.bounds, image, { x: a, y: b, width: b, height: a }),
  text: (p, a, b) => p.drawText({ x: b, y: 20 }, "Ag", { size: a }),
  gradient: (p, a, b) => p.fillRect(p.bounds, { type: "radial", stops, center: { x: b, y: a }, radius: a }),
  clip: (p, a, b) => (p.clipPath(new Path().moveTo(a, b).lineTo(9, 9).lineTo(b, 3)), p.fillRect(p.bounds, "red")),
  transform(p, a, b) {
    p.transform = new Transform(a, b, 0, a, b, 0);
    p.drawEllipse(p.bounds, { fill: "red", stroke: "black" });
    p.drawText({ x: 0, y: 9 }, "Ag");
    p.drawImage(p.bounds, image);
  },
};

Deno.test("NaN and infinite numbers are refused by the call that is given them", async () => {
  for (const [name, call] of Object.entries(CALLS)) {
    for (const bad of [NaN, Infinity, -Infinity]) {
      await inkOf(SIDE, SIDE, {}, (painter) => {
        assert.throws(() => call(painter, bad, 5), ArgumentError, name);
        assert.throws(() => call(painter, 5, bad), ArgumentError, name);
      });
    }
  }
});

for (const [name, call] of Object.entries(CALLS)) {
  Deno.test(`huge and tiny numbers never trap the kernel: ${name}`, async () => {
    const sizes = [0, 5e-324, 1e-160, 1e-9, 7, 3e6, 2 ** 31, 1e11, 1e40, 1e160, Number.MAX_VALUE];
    const numbers = fc.constantFrom(...sizes, ...sizes, ...sizes.map((size) => -size));
    const property = fc.asyncProperty(numbers, numbers, fc.boolean(), async (a, b, antialias) => {
      await inkOf(SIDE, SIDE, { antialias }, (painter) => call(painter, a, b)).catch((error) => {
        assert.ok(error instanceof PlatenError && error.code !== "render-failed", error);
      });
      // Nothing of it may be left in the kernel.
      const next = await inkOf(SIDE, SIDE, { antialias }, (p) => p.fillRect({ ...p.bounds, height: 9 }, "black"));
      assertSameBytes(next, pixels((_, y) => y < 9));
    });
    await fc.assert(property, { seed: 1, numRuns: 40, endOnFailure: true });
  });
}

Deno.test("shapes that reach far off the page have the right pixels on it", async () => {
  for (const far of [1e4, 3e6, 1e9, 1e11]) {
    const check = async (paint: (painter: Painter) => void, isInked: (x: number, y: number) => boolean) =>
      assertSameBytes(await inkOf(SIDE, SIDE, { antialias: false }, paint), pixels(isInked), `${paint} at ${far}`);
    await check((p) => p.fillRect({ x: -far, y: -far, width: far + 9, height: 2 * far }, "black"), (x) => x < 9);
    await check((p) => p.drawLine({ x: -far, y: 9 }, { x: far, y: 9 }, { width: 2 }), (_, y) => y === 8 || y === 9);
    await check((p) => p.drawLine({ x: 9, y: 0 }, { x: 12, y: 0 }, { width: far }), (x) => x >= 9 && x < 12);
    await check(
      (p) => p.drawLine({ x: -far, y: 9 }, { x: far, y: 9 }, { width: 2, dash: [4, 4] }),
      (x, y) => (y === 8 || y === 9) && x % 8 < 4,
    );
    await check(
      (p) =>
        p.drawPolygon([{ x: -far, y: 0.5 - far }, { x: far, y: far + 0.5 }, { x: -far, y: far }], { fill: "black" }),
      (x, y) => y > x,
    );
    await check(
      (p) => p.drawEllipse({ x: -far, y: -far, width: 2 * far, height: 2 * far }, { fill: "black" }),
      () => true,
    );
    await check((p) => p.drawImage({ x: -far, y: -far, width: 2 * far, height: 2 * far }, image), () => true);
  }
});

Deno.test("an empty path paints nothing, and clips everything away", async () => {
  const ink = await inkOf(SIDE, SIDE, {}, (painter) => {
    for (const path of [new Path(), new Path().moveTo(5, 5), new Path().close()]) {
      painter.drawPath(path, { fill: "black", stroke: { cap: "round", width: 4, dash: [1, 1] } });
      painter.save();
      painter.clipPath(path);
      painter.fillRect(painter.bounds, "black");
      painter.restore();
    }
  });
  assertSameBytes(ink, pixels(() => false));
});

Deno.test("a broken font or image ends in an InputError", async () => {
  const noise = new Uint8Array(400).map((_, index) => index * 37);
  await assert.rejects(Font.load(noise), { name: "InputError", code: "invalid-font" });
  await assert.rejects(Image.load(noise), { name: "InputError" });
  const png = await printPages(
    { format: "png", resolution: 72 },
    (p) => p.drawText({ x: 0, y: 300 }, "Ag", { size: 300 }),
  );
  await assert.rejects(
    inkOf(SIDE, SIDE, {}, async (p) => p.drawImage(p.bounds, await Image.load(png.slice(0, png.length / 2)))),
    { name: "InputError", code: "invalid-image" },
  );
});

Deno.test("a font with damaged tables is painted or refused, and never traps the kernel", async () => {
  const whole = await readFile(
    createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans-ExtraLight.ttf"),
  );
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const bytes = Uint8Array.from(whole);
    for (let count = 0; count < 2000; count++) bytes[400 + random.below(bytes.length - 400)] = random.below(256);
    await inkOf(300, 40, { antialias: seed % 2 === 0 }, async (painter) => {
      painter.drawText({ x: 0, y: 30 }, "The quick brown fox jumps, Åé", { font: await Font.load(bytes), size: 20 });
    }).catch((error) => assert.ok(error instanceof PlatenError && error.code !== "render-failed", error));
  }
});
