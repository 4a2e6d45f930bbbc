// A path as numbers. The Path class, the recording and the kernel all use this layout.
//
//   MOVE x y | LINE x y | CUBIC x1 y1 x2 y2 x y | CLOSE
//
// It starts with MOVE, and so does whatever follows a CLOSE.
import { EMPTY_RECT, type Rect, rectFromEdges } from "./rect.ts";
import type { Transform } from "./transform.ts";

export const MOVE = 0;
export const LINE = 1;
export const CUBIC = 2;
export const CLOSE = 3;

/** The numbers that each verb takes up, itself included. */
export const VERB_LENGTHS: readonly number[] = [3, 3, 7, 1];

/** A copy of path data under a transform. */
export function transformData(data: ArrayLike<number>, { a, b, c, d, e, f }: Transform): Float64Array {
  const moved = Float64Array.from(data);
  for (let verb = 0; verb < data.length; verb += VERB_LENGTHS[data[verb]]) {
    for (let at = verb + 1; at < verb + VERB_LENGTHS[data[verb]]; at += 2) {
      moved[at] = a * data[at] + c * data[at + 1] + e;
      moved[at + 1] = b * data[at] + d * data[at + 1] + f;
    }
  }
  return moved;
}

/** A rectangle around all the points of path data, curves' handles included. It is quicker than `pathBounds`. */
export function roughBounds(data: ArrayLike<number>): Rect {
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (let verb = 0; verb < data.length; verb += VERB_LENGTHS[data[verb]]) {
    for (let at = verb + 1; at < verb + VERB_LENGTHS[data[verb]]; at += 2) {
      if (data[at] < left) left = data[at];
      if (data[at] > right) right = data[at];
      if (data[at + 1] < top) top = data[at + 1];
      if (data[at + 1] > bottom) bottom = data[at + 1];
    }
  }
  return data.length === 0 ? EMPTY_RECT : rectFromEdges(left, top, right, bottom);
}

export function rectData({ x, y, width, height }: Rect): number[] {
  return [MOVE, x, y, LINE, x + width, y, LINE, x + width, y + height, LINE, x, y + height, CLOSE];
}

/** The smallest rectangle around the outline in path data. */
export function pathBounds(data: ArrayLike<number>): Rect {
  if (data.length === 0) return EMPTY_RECT;
  const [left, right] = extent(data, 1);
  const [top, bottom] = extent(data, 2);
  return rectFromEdges(left, top, right, bottom);
}

function extent(data: ArrayLike<number>, axis: number): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  let from = 0;
  const reach = (value: number): void => {
    low = Math.min(low, value);
    high = Math.max(high, value);
  };
  for (let at = 0; at < data.length; at += VERB_LENGTHS[data[at]]) {
    if (data[at] === CLOSE) continue;
    const isCurve = data[at] === CUBIC;
    const to = data[at + axis + (isCurve ? 4 : 0)];
    reach(to);
    if (isCurve) turningPoints(from, data[at + axis], data[at + axis + 2], to, reach);
    from = to;
  }
  return [low, high];
}

/** Reports the values at which one coordinate of a cubic curve turns back. */
function turningPoints(p0: number, p1: number, p2: number, p3: number, reach: (value: number) => void): void {
  const a = p3 - p0 + 3 * (p1 - p2);
  const b = 2 * (p0 - 2 * p1 + p2);
  const c = p1 - p0;
  // This form of the quadratic formula stays exact when `a` is nearly 0. Roots that do not exist come out NaN.
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * c)) / 2;
  for (const t of [q / a, c / q]) {
    if (t > 0 && t < 1) reach(p0 + t * (3 * c + t * (1.5 * b + t * a)));
  }
}

/** Adds a closed rectangle, by its edges. */
export function pushRect(data: number[], left: number, top: number, right: number, bottom: number): void {
  data.push(MOVE, left, top, LINE, right, top, LINE, right, bottom, LINE, left, bottom, CLOSE);
}

export const RECT_NUMBERS = 13;

/** As `pushRect`, at a place in an array that has room. Gives the place after it. */
export function putRect(
  data: Float64Array,
  at: number,
  left: number,
  top: number,
  right: number,
  bottom: number,
): number {
  for (let corner = 0; corner < 4; corner++) {
    data[at++] = corner === 0 ? MOVE : LINE;
    data[at++] = corner === 1 || corner === 2 ? right : left;
    data[at++] = corner < 2 ? top : bottom;
  }
  data[at] = CLOSE;
  return at + 1;
}
