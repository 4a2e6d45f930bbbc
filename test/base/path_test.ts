import assert from "node:assert/strict";
import * as fc from "fast-check";
import { dataOf, Path } from "../../src/base/geometry/path.ts";
import type { Point, Rect } from "../../src/base/geometry/rect.ts";
import { Transform } from "../../src/base/geometry/transform.ts";

const box = { x: 10, y: 20, width: 40, height: 20 };

function assertBounds(path: Path, expected: Rect, tolerance = 1e-9): void {
  for (const key of ["x", "y", "width", "height"] as const) {
    assert.ok(Math.abs(path.boundingRect[key] - expected[key]) <= tolerance, `${key} of ${path.toSvg()}`);
  }
}

/** Points along the curves of a path. */
function sample(path: Path, steps: number): Point[] {
  const points: Point[] = [];
  const add = (x: number, y: number) => points.push({ x, y });
  const at = (t: number, a: number, b: number, c: number, d: number) =>
    (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t * t * c + t ** 3 * d;
  const cubicTo = (x1: number, y1: number, x2: number, y2: number, x: number, y: number) => {
    const from = points.at(-1)!;
    for (let i = 1; i <= steps; i++) add(at(i / steps, from.x, x1, x2, x), at(i / steps, from.y, y1, y2, y));
  };
  path.visit({ moveTo: add, lineTo: add, cubicTo, close() {} });
  return points;
}

Deno.test("fromSvg() reads every command", () => {
  const cases = {
    "": "",
    "m1 2 3 4h1v1H0V0zl1 1": "M1 2L4 6L5 6L5 7L0 7L0 0ZM1 2L2 3",
    "M1 1z m1 1 L5,5": "M1 1ZM2 2L5 5",
    "M.5.5-1-1e1+2E-1,\n3.": "M0.5 0.5L-1 -10L0.2 3",
    "M0 0c1 1 2 1 3 0s2-1 3 0": "M0 0C1 1 2 1 3 0C4 -1 5 -1 6 0",
    "M0 0S1 1 2 0": "M0 0C0 0 1 1 2 0",
    "M0 0q3 3 6 0t6 0": "M0 0C2 2 4 2 6 0C8 -2 10 -2 12 0",
    "M0 0a1 1 0 011 1": "M0 0C0.5523 0 1 0.4477 1 1",
    "M0 0A0 5 0 0 0 3 3A5 5 0 0 0 3 3": "M0 0L3 3",
  };
  for (const [data, expected] of Object.entries(cases)) assert.equal(Path.fromSvg(data).toSvg(), expected);
});

Deno.test("fromSvg() reads numbers exactly", () => {
  const numbers = fc.oneof(fc.double({ min: -1e99, max: 1e99, noNaN: true }), fc.integer().map((n) => n / 1000));
  fc.assert(fc.property(numbers, (x) => dataOf(Path.fromSvg(`M${x} 0`))[1] === x), { seed: 1, numRuns: 500 });
});

Deno.test("fromSvg() says where the data is wrong", () => {
  const places = { "L1 1": 1, "M1": 3, "M1 1X": 5, "M1 1z2": 6, "M1 1e": 6, "M0 0a1 1 0 2 0 1 1": 12, "M0 0\0": 5 };
  for (const [data, place] of Object.entries(places)) {
    assert.throws(() => Path.fromSvg(data), { code: "invalid-path", message: new RegExp(`character ${place},`) });
  }
});

Deno.test("boundingRect hugs a curve, not its control points", () => {
  const property = fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 8, maxLength: 8 }), (n) => {
    const path = new Path().moveTo(n[0], n[1]).cubicTo(n[2], n[3], n[4], n[5], n[6], n[7]);
    assertBounds(path, new Path().addPolyline(sample(path, 400)).boundingRect, 1e-3);
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("shapes fill their rectangle, and arcs run clockwise from three o'clock", () => {
  assertBounds(new Path().addEllipse(box), box);
  assertBounds(new Path().addRoundedRect(box, 99), box);
  assert.equal(new Path().addRoundedRect(box, 0).toSvg(), "M10 20L50 20L50 40L10 40Z");
  assertBounds(new Path().arc(box, 0, 90), { x: 30, y: 30, width: 20, height: 10 });
  assertBounds(new Path().arc(box, 0, -180), { x: 10, y: 20, width: 40, height: 10 });
  assert.equal(new Path().moveTo(0, 0).arc(box, 180, 0).toSvg(), "M0 0L10 30");
});

Deno.test("an SVG arc takes the way that its flags choose, and grows to fit", () => {
  assertBounds(Path.fromSvg("M0 0A5 5 0 0 0 5 5"), { x: 0, y: 0, width: 5, height: 5 });
  assertBounds(Path.fromSvg("M0 0A5 5 0 1 0 5 5"), { x: -5, y: 0, width: 10, height: 10 });
  assertBounds(Path.fromSvg("M0 0A5 5 0 1 1 5 5"), { x: 0, y: -5, width: 10, height: 10 });
  assertBounds(Path.fromSvg("M0 0A1 1 0 0 1 10 0"), { x: 0, y: -5, width: 10, height: 5 });
});

Deno.test("an SVG arc stays on its turned ellipse", () => {
  const property = fc.property(fc.nat(359), fc.nat(359), fc.integer({ min: 1, max: 359 }), (rotation, start, sweep) => {
    const ellipse = Transform.identity.translate(3, 4).rotate(rotation).scale(20, 7);
    const [from, to] = [start, start + sweep].map((angle) => ellipse.rotate(angle).mapPoint({ x: 1, y: 0 }));
    const arc = { radiusX: 20, radiusY: 7, rotation, large: sweep > 180 };
    const path = new Path().moveTo(from.x, from.y).arcTo(to.x, to.y, arc);
    assert.deepEqual(path.currentPoint, to);
    for (const { x, y } of sample(path.transformed(ellipse.invert()!), 8)) {
      assert.ok(Math.abs(Math.hypot(x, y) - 1) < 3e-4);
    }
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("a Path can be added to itself", () => {
  const path = Path.fromSvg("M0 0h1z");
  assert.equal(path.addPath(path, Transform.identity.translate(5, 0)).toSvg(), "M0 0L1 0ZM5 0L6 0Z");
  assert.deepEqual(path.currentPoint, { x: 5, y: 0 });
});

Deno.test("a Path refuses what is not a finite number", () => {
  for (const value of [NaN, Infinity, "1", undefined] as number[]) {
    assert.throws(() => new Path().moveTo(0, 0).lineTo(value, 0), { code: "invalid-geometry" });
    assert.throws(() => new Path().moveTo(0, 0).quadTo(1, 1, value, 0), { code: "invalid-geometry" });
  }
});
