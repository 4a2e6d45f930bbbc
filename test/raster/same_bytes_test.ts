import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Bitmap, Path } from "../../src/mod.ts";
import { assertSameBytes, inkOf, printPages, tuned } from "../support/raster.ts";
import { officeScene, scene, SCENE_SIZE } from "../support/scenes.ts";

const seeds = fc.noShrink(fc.noBias(fc.nat()));
const tunings = fc.record({
  excerpts: fc.boolean(),
  bandRows: fc.constantFrom(1, 2, 4, 8, 16, 32, 64),
  sliceStrips: fc.constantFrom(1, 2, 3, 1000),
  workers: fc.boolean(),
  fastPaths: fc.boolean(),
});
const PLAIN = { bandRows: 64, sliceStrips: 1000, workers: false, fastPaths: false };
const pages = {
  resolution: fc.constantFrom(50, 72, 131, 300),
  antialias: fc.boolean(),
  halftone: fc.constantFrom("screen", "threshold"),
  threads: fc.integer({ min: 1, max: 3 }),
};
const pageSize = `${SCENE_SIZE}x${SCENE_SIZE + 8}pt`;

for (const pixelFormat of ["rgba8", "rgb8", "gray8", "black1"] as const) {
  Deno.test(`${pixelFormat} pixels are the same for any bands, slices, threads and fast paths`, async () => {
    const background = fc.constantFrom("white", "white", "transparent", "#999", "#fc08");
    const options = fc.record({ ...pages, background });
    const property = fc.asyncProperty(seeds, options, tunings, async (seed, options, tuning) => {
      const render = async () => {
        const bitmap = new Bitmap({ ...options, pageSize, pixelFormat });
        await bitmap.print(scene(seed));
        return bitmap.data;
      };
      assertSameBytes(await tuned(tuning, render), await tuned(PLAIN, render));
    });
    await fc.assert(property, { seed: pixelFormat.charCodeAt(3), numRuns: 60 });
  });
}

for (const format of ["pwg", "urf", "png"] as const) {
  Deno.test(`a ${format} file is the same for any bands, slices, threads and fast paths`, async () => {
    const options = fc.record({
      ...pages,
      colorMode: fc.constantFrom("color", "gray", "mono"),
      orientation: fc.constantFrom("portrait", "landscape"),
    });
    const property = fc.asyncProperty(seeds, options, tunings, async (seed, options, tuning) => {
      const scenes = format === "png" ? [scene(seed)] : [scene(seed), scene(seed + 1)];
      const render = () => printPages({ ...options, pageSize, format }, ...scenes);
      assertSameBytes(await tuned(tuning, render), await tuned(PLAIN, render));
    });
    await fc.assert(property, { seed: format.charCodeAt(1), numRuns: 35 });
  });
}

for (const colorMode of ["color", "gray", "mono"] as const) {
  Deno.test(`text, boxes and scans in ${colorMode} are the same from their runs as from pixels`, async () => {
    const options = fc.record({ ...pages, format: fc.constantFrom("pwg", "urf") });
    const bands = fc.constantFrom(8, 32, 64);
    const property = fc.asyncProperty(seeds, options, bands, async (seed, options, bandRows) => {
      const scenes = [0, 1, 2, 3].map((page) => officeScene(seed + page));
      const render = () => printPages({ ...options, pageSize, margins: 0, colorMode, antialias: false }, ...scenes);
      assertSameBytes(await tuned({ bandRows, workers: false }, render), await tuned(PLAIN, render));
    });
    await fc.assert(property, { seed: colorMode.charCodeAt(0), numRuns: 120 });
  });
}

for (const colors of [3, 254, 255, 256, 400]) {
  Deno.test(`a band of ${colors} sharp colours is the same with a palette as without`, async () => {
    const box = fc.record({ x: fc.nat(700), y: fc.nat(6), width: fc.constantFrom(1, 1, 2, 5, 200) });
    const [boxes] = await fc.sample(fc.array(box, { minLength: 600, maxLength: 600 }), { seed: colors, numRuns: 1 });
    const colorOf = (index) => `rgb(${index % 200}, ${index % 3}, ${50 + (index >> 1)})`;
    const render = () =>
      printPages({ pageSize: "700x8pt", margins: 0, resolution: 72, antialias: false, format: "pwg" }, (painter) => {
        boxes.forEach((box, index) => painter.fillRect({ ...box, height: 2 }, colorOf(index % colors)));
        painter.fillRect({ x: 20, y: 0, width: 30, height: 5 }, "white");
        for (let x = 300; x < 600; x++) painter.fillRect({ x, y: 3, width: 1, height: 1 }, colorOf(x % colors));
      });
    assertSameBytes(await render(), await tuned(PLAIN, render));
  });
}

for (const width of [1, 16, 17, 64_999, 65_000, 65_001, 70_000]) {
  Deno.test(`sharp colours at both ends of a row of ${width} pixels are the same with the fast paths off`, async () => {
    const options = { pageSize: { width, height: 4 }, margins: 0, resolution: 72, antialias: false, format: "pwg" };
    const render = () =>
      printPages(options, (painter) => {
        painter.fillRect({ x: 0, y: 0, width: 3, height: 2 }, "red");
        painter.fillRect({ x: width - 1, y: 1, width: 1, height: 2 }, "blue");
        painter.fillRect({ x: 0, y: 3, width, height: 1 }, "gray");
      });
    assertSameBytes(await render(), await tuned(PLAIN, render));
  });
}

for (const antialias of [false, true]) {
  for (const closed of [false, true]) {
    const name = `a long ${closed ? "closed" : "open"} ${antialias ? "soft" : "sharp"} stroke`;
    Deno.test(`${name} shows no seam where its outline is cut`, async () => {
      const count = 3000;
      const path = new Path();
      for (let index = 0; index < (closed ? count : count * 0.9); index++) {
        const angle = 2 * Math.PI * index / count;
        path.lineTo(100 + 80 * Math.cos(angle), 100 + 80 * Math.sin(angle));
      }
      if (closed) path.close();
      const render = () => inkOf(200, 200, { antialias }, (painter) => painter.strokePath(path, { width: 20 }));
      const ink = await render();
      ink.forEach((amount, at) => {
        const x = at % 200 - 99.5;
        const y = Math.floor(at / 200) - 99.5;
        const offRing = Math.abs(Math.hypot(x, y) - 80);
        const turn = (Math.atan2(y, x) / (2 * Math.PI) + 1) % 1;
        if (offRing > 11) assert.equal(amount, 0, `at ${x}, ${y}`);
        else if (offRing < 9 && (closed || (turn > 0.01 && turn < 0.89))) assert.equal(amount, 255, `at ${x}, ${y}`);
      });
      assertSameBytes(await tuned({ bandRows: 4, sliceStrips: 1 }, render), ink);
    });
  }
}
