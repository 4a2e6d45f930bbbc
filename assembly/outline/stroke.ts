// A stroked path, from its command to polygons.
import { Matrix, roundHalfUp } from "../geometry";
import { Hint, Verb } from "../layout";
import { integer, word } from "../memory";
import { height, width } from "../page";
import { SAME_POINT, SHARP_STROKE_ERROR, SOFT_STROKE_ERROR } from "../tolerances";
import { setDashes, strokeDashes } from "./dash";
import { flattenSubpath, isClosed, isDrawn, polyline, setFlattening, setView } from "./flatten";
import { pen, setPen } from "./pen";
import { Points } from "./points";
import { strokePolyline } from "./stroker";

const enum Lines {
  Upright = 1,
  Other = 2,
}

/** `penMatrix` is what the pen's width and dashes go through: `matrix`, unless the pen is cosmetic. */
export function addStroke(
  start: usize,
  end: usize,
  matrix: Matrix,
  penCommand: usize,
  penMatrix: Matrix,
  antialias: bool,
  snap: Hint,
): void {
  // With sharp edges, a whole width gives every rule the same pixels wherever it lies. With soft edges the rule must
  // also be moved onto the grid, which would bend a path that has other lines too.
  const lines = snap != Hint.Off && matrix.isUpright ? kindsOfLine(start, end) : 0;
  const snapped = antialias ? lines == Lines.Upright : (lines & Lines.Upright) != 0;
  // The least width: a sharp line needs a whole pixel, a soft one half, and an exact one just a trace.
  const thinnest = !antialias ? 1.0 : snap == Hint.Off ? 1.0 / 32 : 0.5;
  setPen(penCommand, penMatrix, thinnest, snapped);
  const dashed = setDashes(penCommand, penMatrix);
  setFlattening(antialias ? SOFT_STROKE_ERROR : SHARP_STROKE_ERROR, pen.radius, dashed);
  setView(width, height, pen.reach);
  for (let at = start; at < end;) {
    at = flattenSubpath(at, end, matrix);
    if (!isDrawn) continue;
    if (lines == Lines.Upright) moveOntoGrid(polyline, isClosed);
    if (dashed) strokeDashes(polyline, isClosed);
    else strokePolyline(polyline, isClosed, penMatrix.a, penMatrix.b);
  }
}

function kindsOfLine(at: usize, end: usize): i32 {
  let kinds = 0;
  let x: f64 = 0;
  let y: f64 = 0;
  let startX: f64 = 0;
  let startY: f64 = 0;
  while (at < end && kinds != (Lines.Upright | Lines.Other)) {
    const verb = integer(at, 0);
    const size = verb == Verb.Cubic ? 7 : verb == Verb.Close ? 1 : 3;
    const toX = verb == Verb.Close ? startX : word(at, size - 2);
    const toY = verb == Verb.Close ? startY : word(at, size - 1);
    if (verb == Verb.Move) {
      startX = toX;
      startY = toY;
    } else if (verb == Verb.Cubic || (toX != x && toY != y)) kinds |= Lines.Other;
    else if (toX != x || toY != y) kinds |= Lines.Upright;
    x = toX;
    y = toY;
    at += size << 3;
  }
  return kinds;
}

/** Moves each upright line sideways until the pen's edges lie between pixels. */
function moveOntoGrid(points: Points, closed: bool): void {
  const count = points.count;
  if (count < 2) return;
  const firstX = points.at(0).x;
  const firstY = points.at(0).y;
  let previousX = closed ? points.at(count - 1).x : NaN;
  let previousY = closed ? points.at(count - 1).y : NaN;
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const x = points.at(index).x;
    const y = points.at(index).y;
    const isLast = index + 1 == count;
    const nextX = isLast ? (closed ? firstX : NaN) : points.at(index + 1).x;
    const nextY = isLast ? (closed ? firstY : NaN) : points.at(index + 1).y;
    const point = points.at(kept);
    point.x = x == previousX || x == nextX ? roundHalfUp(x - pen.xx) + pen.xx : x;
    point.y = y == previousY || y == nextY ? roundHalfUp(y - pen.yy) + pen.yy : y;
    if (kept == 0 || abs(point.x - points.at(kept - 1).x) + abs(point.y - points.at(kept - 1).y) > SAME_POINT) kept++;
    previousX = x;
    previousY = y;
  }
  // A frame smaller than a pixel would shrink to a point, which a butt cap does not draw.
  points.count = kept;
  if (kept == 1) {
    points.at(0).x -= pen.xx;
    points.add(points.at(0).x + 2 * pen.xx, points.at(0).y);
  }
}
