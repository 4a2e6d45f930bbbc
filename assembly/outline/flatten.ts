// Turns a path into polylines in the page's pixels, one subpath at a time.
import { Matrix } from "../geometry";
import { Verb } from "../layout";
import { integer, word } from "../memory";
import { Points } from "./points";

/** A curve that needs more pieces than this is halved first, so that parts off the page cost nothing. */
const MOST_PIECES = 128;
/** Dashes need a curve's length even off the page, until it is absurdly long. */
const MOST_DASHED_PIECES = 8192;

export const polyline = new Points();
export let isClosed = false;
/** Whether the subpath has more than its first move. */
export let isDrawn = false;

let tolerance: f64 = 0;
let penRadius: f64 = 0;
let mostPieces = MOST_PIECES;
let viewLeft: f64 = 0;
let viewTop: f64 = 0;
let viewRight: f64 = 0;
let viewBottom: f64 = 0;

/**
 * Sets what can be seen: `reach` pixels around a page of the given size. It is the page and not the slice,
 * so that every slice sees the same outline.
 */
export function setView(width: f64, height: f64, reach: f64): void {
  viewTop = -reach;
  viewLeft = viewTop;
  viewRight = width + reach;
  viewBottom = height + reach;
}

export function setFlattening(pixels: f64, radius: f64, dashed: bool): void {
  tolerance = pixels;
  penRadius = radius;
  mostPieces = dashed ? MOST_DASHED_PIECES : MOST_PIECES;
}

/** Reads the subpath at `at` into `polyline`, and returns where the next one starts. */
export function flattenSubpath(at: usize, end: usize, matrix: Matrix): usize {
  const points = polyline;
  let x = matrix.x(word(at, 1), word(at, 2));
  let y = matrix.y(word(at, 1), word(at, 2));
  points.count = 0;
  points.add(x, y);
  isClosed = false;
  at += 24;
  const first = at;
  while (at < end) {
    const verb = integer(at, 0);
    if (verb == Verb.Line) {
      x = matrix.x(word(at, 1), word(at, 2));
      y = matrix.y(word(at, 1), word(at, 2));
      at += 24;
    } else if (verb == Verb.Cubic) {
      const x3 = matrix.x(word(at, 5), word(at, 6));
      const y3 = matrix.y(word(at, 5), word(at, 6));
      addCubic(
        x,
        y,
        matrix.x(word(at, 1), word(at, 2)),
        matrix.y(word(at, 1), word(at, 2)),
        matrix.x(word(at, 3), word(at, 4)),
        matrix.y(word(at, 3), word(at, 4)),
        x3,
        y3,
        0,
      );
      x = x3;
      y = y3;
      at += 56;
    } else {
      if (verb == Verb.Close) {
        isClosed = true;
        at += 8;
      }
      break;
    }
    points.extend(x, y, false);
  }
  isDrawn = at != first;
  return at;
}

/** Adds the points within a curve. Its end is left to the caller. */
function addCubic(x0: f64, y0: f64, x1: f64, y1: f64, x2: f64, y2: f64, x3: f64, y3: f64, depth: i32): void {
  const bendX = x0 - 2 * x1 + x2;
  const bendY = y0 - 2 * y1 + y2;
  const endBendX = x1 - 2 * x2 + x3;
  const endBendY = y1 - 2 * y2 + y3;
  const bend = sqrt(max(bendX * bendX + bendY * bendY, endBendX * endBendX + endBendY * endBendY));
  // Wang's bound for a cubic, kept within an i32.
  const pieces = <i32> min(1e9, ceil(sqrt(0.75 * bend / tolerance)));
  const points = polyline;
  if (pieces > mostPieces) {
    const hidden = max(max(x0, x1), max(x2, x3)) < viewLeft || min(min(x0, x1), min(x2, x3)) > viewRight ||
      max(max(y0, y1), max(y2, y3)) < viewTop || min(min(y0, y1), min(y2, y3)) > viewBottom;
    if (hidden || depth > 40) return;
    const ax = (x0 + x1) / 2;
    const ay = (y0 + y1) / 2;
    const bx = (x1 + x2) / 2;
    const by = (y1 + y2) / 2;
    const cx = (x2 + x3) / 2;
    const cy = (y2 + y3) / 2;
    const dx = (ax + bx) / 2;
    const dy = (ay + by) / 2;
    const ex = (bx + cx) / 2;
    const ey = (by + cy) / 2;
    const x = (dx + ex) / 2;
    const y = (dy + ey) / 2;
    addCubic(x0, y0, ax, ay, dx, dy, x, y, depth + 1);
    points.extend(x, y, true);
    addCubic(x, y, ex, ey, cx, cy, x3, y3, depth + 1);
    return;
  }
  if (pieces < 1) return;
  const start = f64x2(x0, y0);
  const linear = f64x2(3 * (x1 - x0), 3 * (y1 - y0));
  const square = f64x2(3 * bendX, 3 * bendY);
  const cube = f64x2(endBendX - bendX, endBendY - bendY);
  const step = 1 / <f64> pieces;
  // A wide pen magnifies the angle between a curve's tangent and its first piece, so the end pieces are cut finer.
  const halvings = penRadius > 2 ? min(8, 31 - clz(<i32> min(1e6, penRadius))) : 0;
  for (let halving = halvings; halving > 0; halving--) addAt(step / <f64> (1 << halving), start, linear, square, cube);
  for (let piece = 1; piece < pieces; piece++) addAt(step * <f64> piece, start, linear, square, cube);
  for (let halving = 1; halving <= halvings; halving++) {
    addAt(1 - step / <f64> (1 << halving), start, linear, square, cube);
  }
}

@inline
function addAt(time: f64, start: v128, linear: v128, square: v128, cube: v128): void {
  const t = f64x2.splat(time);
  const point = f64x2.add(f64x2.mul(f64x2.add(f64x2.mul(f64x2.add(f64x2.mul(cube, t), square), t), linear), t), start);
  polyline.extend(f64x2.extract_lane(point, 0), f64x2.extract_lane(point, 1), true);
}

/** Where the line from (x, y) along (dx, dy) enters and leaves the view, as fractions of it. */
export let visibleFrom: f64 = 0;
export let visibleTo: f64 = 0;

export function findVisiblePart(x: f64, y: f64, dx: f64, dy: f64): bool {
  visibleFrom = 0;
  visibleTo = 1;
  return narrow(x, dx, viewLeft, viewRight) && narrow(y, dy, viewTop, viewBottom);
}

function narrow(start: f64, change: f64, low: f64, high: f64): bool {
  if (change == 0) return start >= low && start <= high;
  const a = (low - start) / change;
  const b = (high - start) / change;
  visibleFrom = max(visibleFrom, min(a, b));
  visibleTo = min(visibleTo, max(a, b));
  return visibleFrom <= visibleTo;
}
