import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Transform } from "../../src/base/geometry/transform.ts";

const { identity } = Transform;
const small = fc.integer({ min: -9, max: 9 });
const transforms = fc.tuple(small, small, small, small, small, small).map((values) => new Transform(...values));

Deno.test("a Transform applies its last step first, and turns clockwise", () => {
  assert.deepEqual(identity.translate(10, 20).rotate(90).scale(2, 3).mapPoint({ x: 1, y: 1 }), { x: 7, y: 22 });
  assert.deepEqual(identity.shear(2, 3).mapPoint({ x: 1, y: 10 }), { x: 21, y: 13 });
});

Deno.test("quarter turns are exact", () => {
  assert.ok(identity.rotate(-450).equals(new Transform(0, -1, 1, 0, 0, 0)));
  assert.deepEqual([identity.rotate(270).isUpright, identity.rotate(1).isUpright], [true, false]);
});

Deno.test("invert() undoes a Transform, unless it is flat", () => {
  const property = fc.property(transforms, (transform) => {
    const inverse = transform.invert();
    assert.equal(inverse === undefined, transform.a * transform.d === transform.b * transform.c);
    inverse?.multiply(transform).toArray().forEach((value, i) =>
      assert.ok(Math.abs(value - identity.toArray()[i]) < 1e-9)
    );
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("mapRect() is the box around the mapped corners", () => {
  const property = fc.property(transforms, (transform) => {
    const corners = [[1, 2], [4, 2], [1, 7], [4, 7]].map(([x, y]) => transform.mapPoint({ x, y }));
    const xs = corners.map(({ x }) => x);
    const ys = corners.map(({ y }) => y);
    const { x, y, width, height } = transform.mapRect({ x: 1, y: 2, width: 3, height: 5 });
    assert.deepEqual([x, y, x + width, y + height], [
      Math.min(...xs),
      Math.min(...ys),
      Math.max(...xs),
      Math.max(...ys),
    ]);
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("between() takes one rectangle onto another", () => {
  const from = { x: 1, y: 2, width: 4, height: 8 };
  const to = { x: 10, y: 20, width: 2, height: 32 };
  assert.deepEqual(Transform.between(from, to).mapRect(from), to);
});

Deno.test("a Transform refuses what is not a finite number", () => {
  for (const value of [NaN, Infinity, "1", undefined]) {
    assert.throws(() => identity.translate(value as number, 0), { code: "invalid-geometry" });
  }
});
