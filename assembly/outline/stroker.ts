// Widens a polyline into polygons, to be filled by the non-zero rule.
//
// Directions are measured in the pen's own space, where it is the unit circle. For a direction (x, y), the left
// side lies along (-y, x).
import { Cap, Join } from "../layout";
import { NUDGE, SAME_POINT } from "../tolerances";
import { addPolygon } from "./edges";
import { pen } from "./pen";
import { Point, Points } from "./points";

/** A long outline is handed on in pieces of about this many points, so that it never has to be held whole. */
const PIECE_POINTS = 1024;

const left = new Points();
const right = new Points();
/** Where the left and the right side began, once the outline has been cut. */
const beginning = new Points();

/** Strokes a polyline whose neighbouring points differ. A lone point is a dot, which faces along (dx, dy). */
export function strokePolyline(points: Points, closed: bool, dx: f64, dy: f64): void {
  let count = points.count;
  const first = points.at(0);
  if (
    closed && count > 1 && abs(points.at(count - 1).x - first.x) + abs(points.at(count - 1).y - first.y) <= SAME_POINT
  ) {
    count--;
  }
  beginning.count = 0;
  right.count = 0;
  left.count = right.count;
  if (count == 1) {
    if (pen.cap == Cap.Butt) return;
    measure(dx, dy);
    addCap(first, directionX, directionY);
    addCap(first, -directionX, -directionY);
    addPolygon(left);
    return;
  }

  const from = closed ? points.at(count - 1) : first;
  const to = closed ? first : points.at(1);
  measure(to.x - from.x, to.y - from.y);
  if (!closed) addCap(first, -directionX, -directionY);
  const joins = closed ? count : count - 1;
  for (let index = closed ? 0 : 1; index < joins; index++) {
    const point = points.at(index);
    const next = index + 1 == count ? first : points.at(index + 1);
    const x0 = directionX;
    const y0 = directionY;
    const length0 = length;
    measure(next.x - point.x, next.y - point.y);
    addJoin(point, x0, y0, directionX, directionY, min(length0, length));
    if (left.count + right.count > PIECE_POINTS) cutOutline();
  }
  if (!closed) addCap(points.at(count - 1), directionX, directionY);
  else if (beginning.count > 0) {
    addPoint(left, beginning.at(0));
    addPoint(right, beginning.at(1));
  } else {
    addPolygon(left);
    left.count = 0;
  }
  addBothSides();
}

@inline
function addPoint(side: Points, point: Point): void {
  side.add(point.x, point.y);
}

function addBothSides(): void {
  for (let index = right.count - 1; index >= 0; index--) addPoint(left, right.at(index));
  addPolygon(left);
}

/** Ends a piece. The next one runs back along the cut, so the two edges there cancel exactly. */
function cutOutline(): void {
  if (beginning.count == 0) {
    addPoint(beginning, left.at(0));
    addPoint(beginning, right.at(0));
  }
  const lastLeft = left.count - 1;
  const lastRight = right.count - 1;
  addBothSides();
  right.count = 0;
  left.count = 0;
  addPoint(left, left.at(lastLeft));
  addPoint(right, right.at(lastRight));
}

let directionX: f64 = 0;
let directionY: f64 = 0;
let length: f64 = 0;

@inline
function measure(dx: f64, dy: f64): void {
  const x = pen.inverseXx * dx + pen.inverseXy * dy;
  const y = pen.inverseXy * dx + pen.inverseYy * dy;
  length = sqrt(x * x + y * y);
  directionX = x / length;
  directionY = y / length;
}

@inline
function addOffset(side: Points, point: Point, x: f64, y: f64): void {
  let dx = pen.xx * x + pen.xy * y;
  let dy = pen.xy * x + pen.yy * y;
  if (pen.isThin) {
    dx = roundOutward(dx);
    dy = roundOutward(dy);
  }
  side.add(point.x + dx, point.y + dy);
}

/** An offset in whole steps of the edges' fixed point loses nothing when the two sides are rounded. */
@inline
function roundOutward(offset: f64): f64 {
  return copysign(ceil(abs(offset) * 256 - NUDGE), offset) / 256;
}

@inline
function addJoin(point: Point, x0: f64, y0: f64, x1: f64, y1: f64, shorter: f64): void {
  const sine = x0 * y1 - y0 * x1;
  const cosine = x0 * x1 + y0 * y1;
  const turnsLeft = sine > 0;
  const inner = turnsLeft ? left : right;
  const outer = turnsLeft ? right : left;
  // Toward the inside of the turn: the two normals, and the point where the two sides meet.
  const sign = select<f64>(1, -1, turnsLeft);
  const normalX0 = -y0 * sign;
  const normalY0 = x0 * sign;
  const normalX1 = -y1 * sign;
  const normalY1 = x1 * sign;
  const scale = 1 / (1 + cosine);
  const miterX = (normalX0 + normalX1) * scale;
  const miterY = (normalY0 + normalY1) * scale;

  // Near a full turn back, the inner sides meet too far away to use.
  if (cosine > -0.99 && 2 * abs(sine) * scale <= shorter) addOffset(inner, point, miterX, miterY);
  else {
    // The sides meet beyond a short piece's end. Going through the corner itself keeps the winding right.
    addOffset(inner, point, normalX0, normalY0);
    inner.add(point.x, point.y);
    addOffset(inner, point, normalX1, normalY1);
  }

  const join = point.smooth ? Join.Round : pen.join;
  if (cosine >= pen.straightCosine || (join == Join.Miter && cosine >= pen.miterCosine)) {
    addOffset(outer, point, -miterX, -miterY);
    return;
  }
  addOffset(outer, point, -normalX0, -normalY0);
  if (join == Join.Round) addArc(outer, point, -normalX0, -normalY0, -normalX1, -normalY1, sign);
  addOffset(outer, point, -normalX1, -normalY1);
}

/** Adds the points of the pen's outline that lie between two of its radii. */
function addArc(side: Points, center: Point, x: f64, y: f64, endX: f64, endY: f64, turn: f64): void {
  const cosine = pen.stepCosine;
  const sine = pen.stepSine * turn;
  while (x * endX + y * endY < cosine) {
    const turned = x * cosine - y * sine;
    y = x * sine + y * cosine;
    x = turned;
    addOffset(side, center, x, y);
  }
}

/** Goes round the end of a line that points along (x, y), from its left side to its right. */
function addCap(point: Point, x: f64, y: f64): void {
  addOffset(left, point, -y, x);
  if (pen.cap == Cap.Square) {
    addOffset(left, point, x - y, y + x);
    addOffset(left, point, x + y, y - x);
  } else if (pen.cap == Cap.Round) {
    addArc(left, point, -y, x, x, y, -1);
    addOffset(left, point, x, y);
    addArc(left, point, x, y, y, -x, -1);
  }
  addOffset(left, point, y, -x);
}
