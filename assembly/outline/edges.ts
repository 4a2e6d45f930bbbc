// Collects a shape's polygons as edges in fixed point, and sorts them by the band that they start in.
//
// Coordinates have 8 bits after the point. An edge always runs downward, so two polygons that share one get the same
// numbers for it, and neither overlap nor leave a gap.
import { Box, pixelAt, roundHalfUp } from "../geometry";
import { Region, sliceArena } from "../memory";
import { bandRows } from "../page";
import { Point, POINT_BYTES, Points } from "./points";

export const SLOPE_BITS: i64 = 30;
/** Pixels from the origin beyond which fixed point would overflow. */
const GUARD: f64 = 2097152;

@unmanaged
export class Edge {
  slope: i64; //     +0  the change of x for each step of y, with SLOPE_BITS after the point
  x: i32; //         +8  at the top
  top: i32; //      +12
  bottom: i32; //   +16
  winding: i32; //  +20  1 if the polygon runs down it, else -1
}

export const EDGE_BYTES: usize = 24;

/** Edges, in the order that bands meet them:  | finished | live .. waiting | waiting .. end | */
@unmanaged
export class Shape extends Box {
  live: usize;
  waiting: usize;
  end: usize;
  /** Edges are sorted only by their band, and bands are counted from this row. */
  origin: i32;
  antialias: bool;
  evenOdd: bool;
}

const collected = new Region();
const counts = new Region();
const bounds = new Box();
const window = new Box();
let used: usize = 0;
let isSharp = false;

/** When set, polygons are copied here as they are, each after a point that holds its length. */
let capture: Points | null = null;

export function capturePolygons(into: Points | null): void {
  capture = into;
}

/** Starts a shape, of which only the part in `visible` will be scanned. */
export function beginShape(visible: Box, antialias: bool): void {
  window.copy(visible);
  bounds.clear();
  used = 0;
  isSharp = !antialias;
}

export function addPolygon(points: Points): void {
  const count = points.count;
  if (count < 3) return;
  const into = capture;
  if (into) {
    into.add(<f64> count, 0);
    for (let index = 0; index < count; index++) into.add(points.at(index).x, points.at(index).y);
    return;
  }
  const start = points.start;
  const end = start + <usize> count * POINT_BYTES;
  let low = v128.load(start);
  let high = low;
  for (let at = start; at < end; at += POINT_BYTES) {
    low = f64x2.pmin(low, v128.load(at));
    high = f64x2.pmax(high, v128.load(at));
  }
  const left = f64x2.extract_lane(low, 0);
  const top = f64x2.extract_lane(low, 1);
  const right = f64x2.extract_lane(high, 0);
  const bottom = f64x2.extract_lane(high, 1);
  const visible = right >= <f64> window.left && left <= <f64> window.right && bottom >= <f64> window.top &&
    top <= <f64> window.bottom;
  if (!visible) return;
  bounds.left = min(bounds.left, <i32> floor(max(left, -GUARD)));
  bounds.top = min(bounds.top, isSharp ? pixelAt(top) : <i32> floor(max(top, -GUARD)));
  bounds.right = max(bounds.right, <i32> ceil(min(right, GUARD)));
  bounds.bottom = max(bounds.bottom, isSharp ? pixelAt(bottom) : <i32> ceil(min(bottom, GUARD)));

  if (min(left, top) < -GUARD || max(right, bottom) > GUARD) {
    let from = points.at(count - 1);
    for (let at = start; at < end; at += POINT_BYTES) {
      const to = changetype<Point>(at);
      if (from.y < to.y) addFarEdge(from, to, 1);
      else if (from.y > to.y) addFarEdge(to, from, -1);
      from = to;
    }
    return;
  }
  let edge = collected.reserve(used + <usize> count * EDGE_BYTES) + used;
  let x0 = toFixed(points.at(count - 1).x);
  let y0 = toFixed(points.at(count - 1).y);
  for (let at = start; at < end; at += POINT_BYTES) {
    const x1 = toFixed(changetype<Point>(at).x);
    const y1 = toFixed(changetype<Point>(at).y);
    const down = y0 < y1;
    edge = writeEdge(edge, select(x0, x1, down), min(y0, y1), select(x1, x0, down), max(y0, y1), select(1, -1, down));
    x0 = x1;
    y0 = y1;
  }
  used = edge - collected.start;
}

@inline
function toFixed(value: f64): i32 {
  return <i32> roundHalfUp(value * 256);
}

/** Writes an edge, and steps past it if it can change a pixel. */
@inline
function writeEdge(at: usize, x0: i32, top: i32, x1: i32, bottom: i32, winding: i32): usize {
  const edge = changetype<Edge>(at);
  edge.slope = <i64> (<f64> (x1 - x0) * <f64> (1 << SLOPE_BITS) / <f64> max(1, bottom - top));
  edge.x = x0;
  edge.top = top;
  edge.bottom = bottom;
  edge.winding = winding;
  const matters = select((top + 127) >> 8 != (bottom + 127) >> 8, top != bottom, isSharp);
  return at + select<usize>(EDGE_BYTES, 0, matters & bottom > window.top << 8 & top < window.bottom << 8);
}

/** Adds an edge that leaves the guard band. What lies to the left or right of the band is pressed against it. */
function addFarEdge(upper: Point, lower: Point, winding: i32): void {
  const top = max(upper.y, -GUARD);
  const bottom = min(lower.y, GUARD);
  if (top >= bottom) return;
  const slope = (lower.x - upper.x) / (lower.y - upper.y);
  const atLeft = slope == 0 ? top : upper.y + (-GUARD - upper.x) / slope;
  const atRight = slope == 0 ? top : upper.y + (GUARD - upper.x) / slope;
  let y0 = top;
  for (let part = 0; part < 3; part++) {
    const y1 = part == 2 ? bottom : max(top, min(bottom, part == 0 ? min(atLeft, atRight) : max(atLeft, atRight)));
    const x0 = max(-GUARD, min(GUARD, upper.x + (y0 - upper.y) * slope));
    const x1 = max(-GUARD, min(GUARD, upper.x + (y1 - upper.y) * slope));
    const edge = collected.reserve(used + EDGE_BYTES) + used;
    used = writeEdge(edge, toFixed(x0), toFixed(y0), toFixed(x1), toFixed(y1), winding) - collected.start;
    y0 = y1;
  }
}

/** Ends the shape. It is null if nothing of it can be seen. */
export function endShape(evenOdd: bool): Shape | null {
  bounds.intersect(window);
  if (used == 0 || bounds.isEmpty) return null;
  const shape = changetype<Shape>(sliceArena.allocate(offsetof<Shape>()));
  const sorted = sliceArena.allocate(used);
  shape.copy(bounds);
  shape.waiting = sorted;
  shape.live = shape.waiting;
  shape.end = sorted + used;
  shape.origin = window.top;
  shape.antialias = !isSharp;
  shape.evenOdd = evenOdd;

  const shift = ctz(bandRows);
  const origin = window.top;
  const first = max(0, bounds.top - 1 - origin) >> shift;
  const bands = ((bounds.bottom - origin) >> shift) - first + 1;
  const places = counts.reserve(<usize> bands << 2);
  const start = collected.start;
  const end = start + used;
  for (let band = 0; band < bands; band++) store<u32>(places + (band << 2), 0);
  for (let at = start; at < end; at += EDGE_BYTES) {
    const place = places + (max(0, (((changetype<Edge>(at).top >> 8) - origin) >> shift) - first) << 2);
    store<u32>(place, load<u32>(place) + <u32> EDGE_BYTES);
  }
  for (let band = 0, next = sorted; band < bands; band++) {
    const bytes = load<u32>(places + (band << 2));
    store<usize>(places + (band << 2), next);
    next += bytes;
  }
  for (let at = start; at < end; at += EDGE_BYTES) {
    const place = places + (max(0, (((changetype<Edge>(at).top >> 8) - origin) >> shift) - first) << 2);
    const to = load<usize>(place);
    copyEdge(to, at);
    store<usize>(place, to + EDGE_BYTES);
  }
  return shape;
}

@inline
export function copyEdge(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  store<u64>(to, load<u64>(from, 16), 16);
}
