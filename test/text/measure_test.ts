import assert from "node:assert/strict";
import { measureText } from "../../src/paint/measure-text.ts";
import { decorationRects, textToPath } from "../../src/text/measure.ts";
import { assertNear, textWidth } from "./support.ts";

// At this size a point is one of Arimo's units.
const size = 2048;

Deno.test("measureText() gives the font's measures, and wraps to a width", () => {
  assert.deepEqual(measureText("00 0", { size, width: 2500 }), {
    advance: 2847,
    width: 2 * 1139,
    height: 2 * 2355,
    ascent: 1854,
    descent: 434,
    lineHeight: 2355,
    lines: ["00", "0"],
  });
  assert.equal(measureText("a\nb", { lineHeight: 1.5 }).height, 36);
  assert.throws(() => measureText("a", { width: -1 }), { code: "invalid-option" });
});

Deno.test("text fits the width that it was measured at", () => {
  const text = "A Year To AVOID";
  const style = { size: 9.7 };
  assert.deepEqual(measureText(text, { ...style, width: measureText(text, style).width }).lines, [text]);
});

Deno.test("an underline lies below the baseline, and a strike-out above it", () => {
  assert.deepEqual(decorationRects({ size }, 50), []);
  assert.deepEqual(decorationRects({ size, underline: true, strikeOut: true }, 50), [
    { x: 0, y: 217, width: 50, height: 150 },
    { x: 0, y: -530, width: 50, height: 102 },
  ]);
});

Deno.test("textToPath() stands the outlines on the baseline, and winds its rules as the glyphs wind", () => {
  const point = { x: 100, y: 5000 };
  assert.deepEqual(textToPath(point, "I", { size }).boundingRect, { x: 289, y: 5000 - 1409, width: 191, height: 1409 });
  const struck = textToPath(point, "I", { size, strikeOut: true });
  assertNear(struck.boundingRect.width, textWidth("I", { size }));
  let area = 0;
  let from = point;
  struck.visit({
    moveTo: (x, y) => {
      from = { x, y };
    },
    lineTo(x, y) {
      area += (y - from.y) * (x + from.x) / 2;
      from = { x, y };
    },
    cubicTo: () => assert.fail("An I has no curves"),
    close: () => {},
  });
  // The rule's closing edge is its left one, which `close` leaves out above.
  assertNear(area - 102 * point.x, 191 * 1409 + 102 * textWidth("I", { size }));
});
