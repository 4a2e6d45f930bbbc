// EAN and UPC, whose digits stand between guard bars that are longer than the others.
import { pushRect, RECT_NUMBERS, roughBounds, transformData } from "../../base/geometry/path-data.ts";
import { dataOf, Path } from "../../base/geometry/path.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Modules } from "../../record/values.ts";
import { shapeLine } from "../../text/line.ts";
import { addGlyphs } from "../../text/measure.ts";
import type { TextStyle } from "../../text/style.ts";
import type { Encoded } from "./encode.ts";
import type { RetailLayout } from "./types.ts";

/** In modules. */
const GUARD_EXTENSION = 5;
const DIGIT_WIDTH = 7;
/** In modules: the maximum width of a digit. */
export const DIGIT_ROOM = 6.2;

/** Lengths are in points. */
export interface RetailSize {
  readonly module: number;
  /** With the digits. */
  readonly height: number;
  /** Of the bars that are not guards. */
  readonly barHeight: number;
}

/** How much longer the guards are, where there is `room` for it. */
export function guardExtension(module: number, room: number): number {
  return Math.max(0, Math.min(GUARD_EXTENSION * module, room));
}

export function withGuards({ columns, data }: Encoded, layout: RetailLayout, size: RetailSize): Modules {
  const { module, height, barHeight } = size;
  const guardHeight = barHeight + guardExtension(module, height - barHeight);
  const bars: number[] = [];
  for (let at = 0; at < data.length; at += RECT_NUMBERS) {
    const { x, width } = roughBounds(Array.prototype.slice.call(data, at, at + RECT_NUMBERS));
    const isGuard = layout.guards.some(([start, end]) => x >= start && x < end);
    pushRect(bars, x, 0, x + width, (isGuard ? guardHeight : barHeight) / height);
  }
  return { columns, rows: 0, data: bars };
}

/**
 * The digits as outlines, measured as the bars are. A raster fits both to its dots in the same way, so each digit
 * stays under its own bars.
 */
export function digitsOf(
  { columns, caption }: Encoded,
  layout: RetailLayout,
  { module, height }: RetailSize,
  { style, baseline }: { style: TextStyle & { size: number }; baseline: number },
): Modules {
  const all = new Path();
  for (const [group, digits] of caption.split(" ").entries()) {
    for (const [place, digit] of [...digits].entries()) {
      const outline = new Path();
      const advance = shapeLine(digit, style, {
        run: (font, _, glyphs, count) =>
          addGlyphs(outline, { font, size: style.size, origin: { x: 0, y: 0 }, glyphs, count }, 0),
        missing() {},
      });
      const middle = (layout.groupStarts[group] + (place + 0.5) * DIGIT_WIDTH) * module;
      all.addPath(outline, Transform.identity.translate(middle - advance / 2, baseline));
    }
  }
  return { columns, rows: 0, data: transformData(dataOf(all), Transform.identity.scale(1 / module, 1 / height)) };
}
