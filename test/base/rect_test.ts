import assert from "node:assert/strict";
import {
  checkPoint,
  checkRect,
  contains,
  EMPTY_RECT,
  inflate,
  intersect,
  unite,
} from "../../src/base/geometry/rect.ts";

const a = { x: 0, y: 0, width: 4, height: 4 };
const b = { x: 2, y: 3, width: 5, height: 5 };

Deno.test("rectangles intersect, unite and contain", () => {
  assert.deepEqual(intersect(a, b), { x: 2, y: 3, width: 2, height: 1 });
  assert.deepEqual(intersect(a, { ...a, x: 4 }), EMPTY_RECT);
  assert.deepEqual(unite(a, b), { x: 0, y: 0, width: 7, height: 8 });
  assert.deepEqual(unite(EMPTY_RECT, b), b);
  assert.deepEqual(inflate(a, 1, 2), { x: -1, y: -2, width: 6, height: 8 });
  assert.deepEqual([contains(a, a), contains(a, b)], [true, false]);
});

Deno.test("a caller's rectangle is turned the right way, and must be finite", () => {
  assert.deepEqual(checkRect({ x: 4, y: 4, width: -4, height: -4 }), a);
  assert.throws(() => checkRect({ ...a, width: NaN }), { code: "invalid-geometry" });
  assert.throws(() => checkRect(undefined as never), { code: "invalid-geometry" });
  assert.throws(() => checkPoint({ x: 1 } as never), { code: "invalid-geometry" });
});
