// Questions about outlines.
import type { FillRule, Path } from "../base/geometry/path.ts";
import type { Point } from "../base/geometry/rect.ts";

const CURVE_STEPS = 64;

/** A point on the outline is inside. */
export function containsPoint(path: Path, { x, y }: Point, rule: FillRule): boolean {
  let winding = 0;
  let isOnEdge = false;
  let start = { x: 0, y: 0 };
  let from = start;
  const lineTo = (toX: number, toY: number): void => {
    if (toX === from.x && toY === from.y) return;
    const side = (toX - from.x) * (y - from.y) - (x - from.x) * (toY - from.y);
    isOnEdge ||= Math.abs(side) < 1e-9 && (x - from.x) * (x - toX) + (y - from.y) * (y - toY) <= 0;
    if (from.y <= y && toY > y && side > 0) winding++;
    else if (from.y > y && toY <= y && side < 0) winding--;
    from = { x: toX, y: toY };
  };
  const close = (): void => lineTo(start.x, start.y);
  path.visit({
    lineTo,
    close,
    moveTo(x, y) {
      close();
      start = { x, y };
      from = start;
    },
    cubicTo(x1, y1, x2, y2, x3, y3) {
      const { x: x0, y: y0 } = from;
      for (let step = 1; step <= CURVE_STEPS; step++) {
        lineTo(bezier(x0, x1, x2, x3, step / CURVE_STEPS), bezier(y0, y1, y2, y3, step / CURVE_STEPS));
      }
    },
  });
  close();
  return isOnEdge || (rule === "evenodd" ? winding % 2 : winding) !== 0;
}

function bezier(a: number, b: number, c: number, d: number, t: number): number {
  return (1 - t) ** 3 * a + 3 * (1 - t) * t * ((1 - t) * b + t * c) + t ** 3 * d;
}
