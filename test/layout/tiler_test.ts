import assert from "node:assert/strict";
import * as fc from "fast-check";
import { breakAxis, Joint, tilesInOrder } from "../../src/layout/tiler.ts";

const { Free, Keep, Span, Break } = Joint;
const axes = fc.record({
  items: fc.array(fc.tuple(fc.integer({ min: 1, max: 60 }), fc.constantFrom(Free, Free, Free, Keep, Span, Break)), {
    maxLength: 60,
  }),
  room: fc.integer({ min: 40, max: 200 }),
  header: fc.integer({ min: 0, max: 20 }),
}).map(({ items, ...rest }) => ({
  sizes: items.map(([size]) => size),
  joints: items.map(([, joint]) => joint),
  ...rest,
}));

Deno.test("every item is on one tile, tiles fit, breaks are obeyed, and a span is cut only if no page holds it", () => {
  fc.assert(
    fc.property(axes, (axis) => {
      const { sizes, joints, room, header } = axis;
      const ends = breakAxis(axis);
      const sum = (start, end) => sizes.slice(start, end).reduce((total, size) => total + size, header);
      assert.equal(ends.at(-1) ?? 0, sizes.length);
      ends.forEach((end, tile) => {
        const start = ends[tile - 1] ?? 0;
        const inner = joints.slice(start, end - 1);
        assert.ok(end > start && (end === start + 1 || sum(start, end) <= room));
        assert.ok(!inner.includes(Break));
        if (end === sizes.length || joints[end - 1] !== Span) return;
        assert.ok(inner.every((joint) => joint === Span) && sum(start, end + 1) > room);
      });
    }),
    { seed: 1 },
  );
});

Deno.test("items that come a few at a time are cut as if they had come at once", () => {
  fc.assert(
    fc.property(axes, fc.nat(60), (axis, known) => {
      const part = (start, end) => ({
        ...axis,
        sizes: axis.sizes.slice(start, end),
        joints: axis.joints.slice(start, end),
      });
      const early = breakAxis({ ...part(0, known), complete: false });
      const done = early.at(-1) ?? 0;
      assert.deepEqual([...early, ...breakAxis(part(done)).map((end) => end + done)], breakAxis(axis));
    }),
    { seed: 2 },
  );
});

Deno.test("a fixed count, a kept row and a short first page", () => {
  const sizes = [10, 10, 10, 10, 10];
  const free = sizes.map(() => Free);
  assert.deepEqual(breakAxis({ sizes, joints: free, room: 100, max: 2 }), [2, 4, 5]);
  assert.deepEqual(breakAxis({ sizes, joints: [Span, Span, Free, Free, Free], room: 100, max: 2 }), [3, 5]);
  assert.deepEqual(breakAxis({ sizes, joints: [Free, Free, Keep, Free, Free], room: 35 }), [2, 5]);
  assert.deepEqual(breakAxis({ sizes, joints: [Keep, Free, Free, Free, Free], room: 50, firstRoom: 15 }), [0, 5]);
});

Deno.test("tiles go across then down, or down then across", () => {
  const order = (name) => Array.from(tilesInOrder(3, 2, name), ({ column, row }) => `${column}${row}`).join(" ");
  assert.equal(order("across-then-down"), "00 10 20 01 11 21");
  assert.equal(order("down-then-across"), "00 01 10 11 20 21");
});
