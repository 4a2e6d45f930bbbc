// Snaps rectangles so that equal sizes stay equal, as the bars of a barcode must.
//
// Rounding a size and a position apart can open a gap between rectangles that touch. So far sides are remembered,
// and a rectangle that starts at one reaches back to it.
import { roundHalfUp } from "../geometry";
import { FARTHEST, NUDGE } from "../tolerances";
import { Points } from "./points";

@unmanaged
class FarSide {
  /** Its exact place, in sixteenths of a pixel. */
  key: i32;
  pixel: i32;
  /** Its extent along the other axis. */
  from: f32;
  to: f32;
}

const SIDES = 1024;
const SIDE_BYTES = 16;
const sides = memory.data(2 * SIDES * SIDE_BYTES, 16);
let isClean = false;

export function forgetSides(): void {
  if (!isClean) memory.fill(sides, 0x80, 2 * SIDES * SIDE_BYTES);
  isClean = true;
}

export function isUprightRectangle(points: Points): bool {
  const a = points.at(0);
  const b = points.at(1);
  const c = points.at(2);
  const d = points.at(3);
  if (points.count != 4 && !(points.count == 5 && points.at(4).x == a.x && points.at(4).y == a.y)) return false;
  return (a.y == b.y && b.x == c.x && c.y == d.y && d.x == a.x) ||
    (a.x == b.x && b.y == c.y && c.x == d.x && d.y == a.y);
}

export function snapRectangle(points: Points): void {
  const a = points.at(0);
  const c = points.at(2);
  const left = min(a.x, c.x);
  const right = max(a.x, c.x);
  const top = min(a.y, c.y);
  const bottom = max(a.y, c.y);
  if (max(max(-left, right), max(-top, bottom)) > FARTHEST) return;
  isClean = false;
  const across = snapExtent(0, left, right, top, bottom);
  const down = snapExtent(1, top, bottom, left, right);
  for (let index = 0; index < points.count; index++) {
    const point = points.at(index);
    point.x = point.x == left ? f64x2.extract_lane(across, 0) : f64x2.extract_lane(across, 1);
    point.y = point.y == top ? f64x2.extract_lane(down, 0) : f64x2.extract_lane(down, 1);
  }
}

/** Gives the near side and the far one. */
function snapExtent(axis: i32, start: f64, end: f64, from: f64, to: f64): v128 {
  let near = roundHalfUp(start);
  const far = near + max(1, roundHalfUp(end - start + NUDGE));

  const startKey = <i32> roundHalfUp(start * 16);
  const before = sideAt(axis, startKey);
  if (before.key == startKey && before.from < <f32> to && before.to > <f32> from) near = min(near, <f64> before.pixel);

  const endKey = <i32> roundHalfUp(end * 16);
  const side = sideAt(axis, endKey);
  const isKnown = side.key == endKey;
  side.key = endKey;
  side.pixel = isKnown ? min(side.pixel, <i32> far) : <i32> far;
  side.from = isKnown ? min(side.from, <f32> from) : <f32> from;
  side.to = isKnown ? max(side.to, <f32> to) : <f32> to;
  return f64x2(near, far);
}

@inline
function sideAt(axis: i32, key: i32): FarSide {
  return changetype<FarSide>(sides + (axis * SIDES + ((key >> 4) & (SIDES - 1))) * SIDE_BYTES);
}
