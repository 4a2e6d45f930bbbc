import assert from "node:assert/strict";
import { type Brush, type HatchPattern, Transform } from "platen";
import { assertNear, at, box, grays, paint, paintPixels, record, row } from "./support.ts";

const stops = [{ offset: 0, color: "black" }, { offset: 1, color: "white" }];
const filled = (brush: Brush, side = 64) =>
  paintPixels(side, side, (painter) => painter.fillRect(box(0, 0, side, side), brush));
const SPREADS = {
  pad: (t: number) => Math.min(1, Math.max(0, t)),
  repeat: (t: number) => t - Math.floor(t),
  reflect: (t: number) => Math.abs(t - 2 * Math.round(t / 2)),
};
const GRADIENTS = [
  [{ type: "linear", from: at(20, 20), to: at(36, 28) }, (x, y) => ((x - 20) * 16 + (y - 20) * 8) / 320],
  [
    { type: "linear", from: at(0, 0), to: at(10, 0), transform: new Transform(0, 2, 1, 0, 0, 20) },
    (_, y) => (y - 20) / 20,
  ],
  [{ type: "radial", center: at(30, 30), radius: 14 }, (x, y) => Math.hypot(x - 30, y - 30) / 14],
  [{ type: "radial", center: at(30, 30), radius: 20, focusRadius: 8 }, (x, y) => (Math.hypot(x - 30, y - 30) - 8) / 12],
  // The t at which the point is 20 t from (20 + 10 t, 30).
  [
    { type: "radial", center: at(30, 30), radius: 20, focus: at(20, 30) },
    (x, y) => (Math.sqrt(4 * (x - 20) ** 2 + 3 * (y - 30) ** 2) - (x - 20)) / 30,
  ],
  [{ type: "conical", center: at(30, 30), angle: 90 }, (x, y) => (Math.atan2(y - 30, x - 30) / 2 / Math.PI + 0.75) % 1],
] satisfies [object, (x: number, y: number) => number][];

Deno.test("each gradient has its formula's value at each pixel's centre, in each spread", async () => {
  for (const [shape, offsetAt] of GRADIENTS) {
    for (const [spread, fold] of Object.entries(SPREADS)) {
      const bitmap = await filled({ ...shape, stops, spread } as Brush);
      for (let y = 0; y < 64; y++) {
        row(bitmap, y).forEach((value, x) => {
          const t = offsetAt(x + 0.5, y + 0.5);
          const isAtSeam = Math.abs(t - Math.round(t)) < 0.003;
          if (!isAtSeam) assertNear([value], [255 * fold(t)], 2.5, `${shape.type} ${spread} at ${x}, ${y}`);
        });
      }
    }
  }
});

Deno.test("two stops at one offset make a hard edge in its place, even on a long gradient", async () => {
  const edge = [{ offset: 0.3337, color: "black" }, { offset: 0.3337, color: "white" }];
  const bitmap = await paintPixels(10000, 1, (painter) => {
    painter.fillRect(painter.bounds, { type: "linear", from: at(0, 0), to: at(10000, 0), stops: edge });
  });
  assertNear([row(bitmap, 0).indexOf(255)], [3337], 1);
});

Deno.test("hatches cover their share of the area at any resolution", async () => {
  const diagonal = Math.SQRT2 / 8;
  const dense = [15, 14, 10, 8, 6, 2, 1].map((count, i) => [`dense-${i + 1}`, count / 16]);
  const shares = { horizontal: 1 / 8, vertical: 1 / 8, cross: 15 / 64, rising: diagonal, falling: diagonal };
  for (const resolution of [96, 300]) {
    for (const [pattern, share] of [...Object.entries(shares), ...dense] as [HatchPattern, number][]) {
      const { data } = await paint({ pageSize: "1x1in", resolution, pixelFormat: "gray8" }, (painter) => {
        painter.fillRect(painter.bounds, { type: "hatch", pattern });
      });
      assertNear([1 - data.reduce((sum, value) => sum + value, 0) / data.length / 255], [share], 0.02, pattern);
    }
  }
});

Deno.test("a hatch's lines are all there without antialiasing, and equally thick to a pixel", async () => {
  for (const [resolution, spacing] of [[72, 6], [72, 4], [203, 6], [203, 3], [300, 5], [600, 4]]) {
    const bitmap = await paint(
      { pageSize: { width: 20 * spacing, height: 9 }, resolution, pixelFormat: "black1" },
      (painter) => {
        painter.fillRect(painter.bounds, { type: "hatch", pattern: "vertical", spacing });
      },
    );
    const lines = row(bitmap, 2).map((value) => value ? " " : "#").join("").match(/#+/g) ?? [];
    assertNear(
      lines.map(({ length }) => length),
      Array(20).fill(lines[0]?.length),
      1,
      `${spacing} at ${resolution} dpi`,
    );
  }
});

Deno.test("image and picture brushes repeat from their origin", async () => {
  const transform = new Transform(1, 0, 0, 1, 1, 0);
  const picture = await record((tile) => tile.fillRect(box(0, 0, 1, 3), "black"));
  assert.deepEqual(row(await filled({ type: "image", image: grays(3, [9, 99, 199]), transform }, 5), 4), [
    199,
    9,
    99,
    199,
    9,
  ]);
  assert.deepEqual(row(await filled({ type: "picture", picture, tile: box(0, 0, 3, 3), transform }, 5), 4), [
    255,
    0,
    255,
    255,
    0,
  ]);
});
