// Scan conversion, with no sorting. Each edge adds its change of winding at the pixels that it passes, and marks
// their cells. A running sum through the marked cells gives the coverage; between them it cannot change.
//
//   changes   | 16 pixels | 16 pixels | ...      rows as wide as the shape, end to end; all zero between scans
//   marks     | byte      | byte      | ...
//
// With sharp edges a pixel is inside if its centre is. With soft edges the changes are signed areas, which is exact
// except in a pixel where the outline crosses or overlaps itself.
import { Region } from "../memory";
import { copyEdge, Edge, EDGE_BYTES, Shape, SLOPE_BITS } from "../outline/edges";
import { bandRows, fastPaths } from "../page";
import { addPartial, addSpan, coverage, repeatRow } from "./coverage";

/** The area of a pixel. */
const WHOLE = 1 << 16;
/** With fewer edges than this, no winding overflows a byte. */
const FEW_EDGES: usize = 512;

const changeSpace = new Region();
const markSpace = new Region();

// The part of the band being scanned. Left and right count pixels from the first cell's start.
let top = 0;
let bottom = 0;
let left = 0;
let right = 0;
let originX = 0;
let stride = 0;

/**
 * Finds a shape's coverage of the rows from `bandTop` to `bandBottom`, in a surface of `rowCells` cells a row.
 * Bands must come from top to bottom, and only a shape that is `reused` may be scanned twice in one.
 */
export function scan(shape: Shape, bandTop: i32, bandBottom: i32, rowCells: i32, reused: bool): void {
  top = max(bandTop, shape.top);
  bottom = min(bandBottom, shape.bottom);
  originX = shape.left & ~15;
  left = shape.left - originX;
  right = shape.right - originX;
  stride = (right >> 4) + 1;
  const rows = bottom - top;
  const changes = changeSpace.reserve(<usize> (stride * rows + 1) << 6);
  const marks = markSpace.reserve(<usize> (stride * rows) + 64);
  coverage.reserve(stride * rows);
  coverage.isSharp = !shape.antialias;

  let waiting = shape.waiting;
  const sortedUntil = (shape.origin + ((bottom - shape.origin + bandRows - 1) & -bandRows)) << 8;
  while (waiting < shape.end && changetype<Edge>(waiting).top < sortedUntil) waiting += EDGE_BYTES;
  shape.waiting = waiting;

  const finishedAt = (reused ? top : bottom) << 8;
  const firstCell = (top - bandTop) * rowCells + (originX >> 4);
  // Rules, bars and frames have the same coverage in row after row.
  const repeats = fastPaths && rows > 2 && hasEqualRows(shape);
  if (repeats) bottom = top + 1;
  const cells = stride * (bottom - top);
  if (fastPaths && !shape.antialias && waiting - shape.live < FEW_EDGES * EDGE_BYTES) {
    addEdges<i8>(shape, changes, marks, finishedAt);
    resolve<i8>(changes, marks, cells, firstCell, rowCells, shape.evenOdd);
  } else {
    if (shape.antialias) addEdges<f32>(shape, changes, marks, finishedAt);
    else addEdges<i32>(shape, changes, marks, finishedAt);
    resolve<i32>(changes, marks, cells, firstCell, rowCells, shape.evenOdd);
  }
  if (repeats) repeatRow(rows, rowCells);
}

/** Whether every edge in the rows being scanned is upright, and runs through them all. */
function hasEqualRows(shape: Shape): bool {
  const first = (top << 8) + (shape.antialias ? 0 : 128);
  const last = (bottom << 8) - (shape.antialias ? 0 : 127);
  for (let at = shape.live; at < shape.waiting; at += EDGE_BYTES) {
    const edge = changetype<Edge>(at);
    if (edge.bottom > first && edge.top < last && (edge.slope != 0 || edge.top > first || edge.bottom < last)) {
      return false;
    }
  }
  return true;
}

/** Adds the live edges, and retires those that end by `finishedAt`. A float as T asks for areas. */
function addEdges<T>(shape: Shape, changes: usize, marks: usize, finishedAt: i32): void {
  let live = shape.live;
  for (let at = live, end = shape.waiting; at < end; at += EDGE_BYTES) {
    const edge = changetype<Edge>(at);
    if (isFloat<T>()) addAreas(edge, changes, marks);
    else addCrossings<T>(edge, changes, marks);
    if (edge.bottom <= finishedAt) {
      copyEdge(at, live);
      live += EDGE_BYTES;
    }
  }
  shape.live = live;
}

@inline
function addCrossings<T>(edge: Edge, changes: usize, marks: usize): void {
  const first = max(top, (edge.top + 127) >> 8);
  const last = min(bottom, (edge.bottom + 127) >> 8);
  const change = sizeof<T>() == 1 ? edge.winding : edge.winding * WHOLE;
  const step = edge.slope << 8;
  const low = left;
  const high = right;
  const rowPixels = stride << 4;
  // Adding just under half a pixel makes the shift below give the first pixel whose centre is at or after the edge.
  let x = (<i64> (edge.x - (originX << 8) + 128) << SLOPE_BITS) - 1 +
    edge.slope * <i64> ((first << 8) + 128 - edge.top);
  for (let row = (first - top) * rowPixels, end = (last - top) * rowPixels; row < end; row += rowPixels, x += step) {
    const pixel = <usize> (row + max(low, min(high, <i32> (x >> (SLOPE_BITS + 8)))));
    const place = changes + pixel * sizeof<T>();
    store<T>(place, <T> (<i32> load<T>(place) + change));
    store<u8>(marks + (pixel >> 4), 0xff);
  }
}

@inline
function addAreas(edge: Edge, changes: usize, marks: usize): void {
  const start = max(top << 8, edge.top);
  const end = min(bottom << 8, edge.bottom);
  const slope = edge.slope;
  const winding = edge.winding;
  const edgeTop = edge.top;
  const edgeX = (<i64> (edge.x - (originX << 8)) << SLOPE_BITS) + (1 << (SLOPE_BITS - 1));
  const low = left << 8;
  const high = right << 8;
  const rowPixels = stride << 4;
  let x0 = <i32> ((edgeX + slope * <i64> (start - edgeTop)) >> SLOPE_BITS);
  const lastX = <i32> ((edgeX + slope * <i64> (end - edgeTop)) >> SLOPE_BITS);
  const isInside = min(x0, lastX) >= low && max(x0, lastX) < high;
  if (fastPaths && isInside && abs(slope) < <i64> 1 << SLOPE_BITS) {
    return addSteepAreas(edge, edgeX, x0, start, end, changes, marks);
  }
  for (let y0 = start, row = ((start >> 8) - top) * rowPixels; y0 < end; row += rowPixels) {
    const y1 = min(end, (y0 | 255) + 1);
    const x1 = <i32> ((edgeX + slope * <i64> (y1 - edgeTop)) >> SLOPE_BITS);
    const from = min(x0, x1);
    const to = max(x0, x1);
    const rise = y1 - y0;
    let x = max(low, min(high, from));
    const stop = max(low, min(high, to));
    if (from >> 8 == to >> 8 || x == stop) {
      addArea(changes, marks, row + (x >> 8), rise * winding, ((x + stop) >> 1) - (x & ~255));
    } else {
      // The rise is shared among the pixels by running totals, so that no rounding error is left at the row's end.
      const risePerStep = <f32> rise / <f32> (to - from);
      let risen = <i32> (<f32> (x - from) * risePerStep + 0.5);
      if (risen) addArea(changes, marks, row + (x >> 8), risen * winding, 0);
      let place = changes + (<usize> (row + (x >> 8)) << 2);
      let beyond = 0;
      const firstMark = marks + ((row + (x >> 8)) >> 4);
      for (; x < stop; place += 4) {
        const next = min(stop, (x | 255) + 1);
        const total = <i32> (<f32> (next - from) * risePerStep + 0.5);
        const share = (total - risen) * winding;
        const past = share * (((x + next) >> 1) - (x & ~255));
        store<i32>(place, load<i32>(place) + (share << 8) - past + beyond);
        beyond = past;
        risen = total;
        x = next;
      }
      store<i32>(place, load<i32>(place) + beyond);
      const lastMark = marks + ((place - changes) >> 6);
      store<u8>(lastMark, 0xff);
      store<u8>(firstMark, 0xff);
      for (let mark = firstMark + 1; mark < lastMark; mark++) store<u8>(mark, 0xff);
      if (risen != rise) addArea(changes, marks, row + (x >> 8), (rise - risen) * winding, x & 255);
    }
    x0 = x1;
    y0 = y1;
  }
}

/** Such an edge passes at most two pixels in a row. Which of the two it is cannot be foreseen, so it does not branch. */
@inline
function addSteepAreas(edge: Edge, edgeX: i64, x0: i32, start: i32, end: i32, changes: usize, marks: usize): void {
  const slope = edge.slope;
  const winding = edge.winding;
  const rowPixels = stride << 4;
  const atZero = edgeX - slope * <i64> edge.top;
  for (let y0 = start, row = ((start >> 8) - top) * rowPixels; y0 < end; row += rowPixels) {
    const y1 = min(end, (y0 | 255) + 1);
    const x1 = <i32> ((atZero + slope * <i64> y1) >> SLOPE_BITS);
    const from = min(x0, x1);
    const to = x0 + x1 - from;
    const rise = y1 - y0;
    const next = min(to, (from | 255) + 1);
    const risen = <i32> (<f32> (next - from) * (<f32> rise / <f32> max(1, to - from)) + 0.5);
    const first = select(rise, risen, next == to) * winding;
    const second = rise * winding - first;
    const pastFirst = first * (((from + next) >> 1) - (from & ~255));
    const pastSecond = second * ((to - next) >> 1);
    const pixel = <usize> (row + (from >> 8));
    const place = changes + (pixel << 2);
    store<i32>(place, load<i32>(place) + (first << 8) - pastFirst);
    store<i32>(place, load<i32>(place, 4) + pastFirst + (second << 8) - pastSecond, 4);
    store<i32>(place, load<i32>(place, 8) + pastSecond, 8);
    store<u8>(marks + (pixel >> 4), 0xff);
    store<u8>(marks + ((pixel + 2) >> 4), 0xff);
    x0 = x1;
    y0 = y1;
  }
}

/** Adds a piece of edge that rises by `rise`, at `offset` across a pixel. Both are in 256ths. */
@inline
function addArea(changes: usize, marks: usize, pixel: i32, rise: i32, offset: i32): void {
  const place = changes + (<usize> pixel << 2);
  const beyond = rise * offset;
  store<i32>(place, load<i32>(place) + (rise << 8) - beyond);
  store<i32>(place, load<i32>(place, 4) + beyond, 4);
  store<u8>(marks + (pixel >> 4), 0xff);
  store<u8>(marks + ((pixel + 1) >> 4), 0xff);
}

/** Sums through the marked cells into `coverage`. A row's changes add up to zero, so rows need no separating. */
function resolve<T>(changes: usize, marks: usize, cells: i32, firstCell: i32, rowCells: i32, evenOdd: bool): void {
  const zero = i32x4.splat(0);
  const reciprocal = (<u64> 1 << 40) / <u64> stride + 1;
  const rowExcess = rowCells - stride;
  const ruleBits = i8x16.splat(evenOdd ? 1 : -1);
  const lastByte = i8x16.splat(15);
  const upperWords = i32x4(0, 0, -1, -1);
  const lowerSum = i8x16(-128, -128, -128, -128, -128, -128, -128, -128, 7, 7, 7, 7, 7, 7, 7, 7);
  let partial = coverage.partials;
  let span = coverage.spans;
  let carry = zero;
  let carried: u32 = 0;
  let next: u32 = 0;
  for (let base = 0; base <= cells; base += 64) {
    let marked = takeMarks(marks + base);
    for (; marked; marked &= marked - 1) {
      const local = base + <i32> ctz(marked);
      const cell = <u32> (firstCell + local + <i32> ((<u64> local * reciprocal) >> 40) * rowExcess);
      const place = changes + (<usize> local << 4) * sizeof<T>();
      let pixels: v128;
      if (sizeof<T>() == 1) {
        const windings = i8x16.add(sumBytes(v128.load(place), lowerSum), carry);
        v128.store(place, zero);
        carry = i8x16.swizzle(windings, lastByte);
        pixels = v128.not(i8x16.eq(v128.and(windings, ruleBits), zero));
      } else {
        const a = i32x4.add(sumWords(v128.load(place), upperWords), carry);
        const b = i32x4.add(sumWords(v128.load(place, 16), upperWords), lastWord(a));
        const c = i32x4.add(sumWords(v128.load(place, 32), upperWords), lastWord(b));
        const d = i32x4.add(sumWords(v128.load(place, 48), upperWords), lastWord(c));
        v128.store(place, zero);
        v128.store(place, zero, 16);
        v128.store(place, zero, 32);
        v128.store(place, zero, 48);
        carry = lastWord(d);
        pixels = i8x16.narrow_i16x8_u(toCoverage(a, b, evenOdd), toCoverage(c, d, evenOdd));
      }
      span = addSpan(span, next, cell - next, carried);
      partial = addPartial(partial, cell, pixels);
      carried = i8x16.extract_lane_u(pixels, 15);
      next = cell + 1;
    }
  }
  coverage.partialsEnd = partial;
  coverage.spansEnd = span;
}

/** Reads 64 marks as bits, and clears them. */
@inline
function takeMarks(at: usize): u64 {
  const low = i8x16.bitmask(v128.load(at)) | i8x16.bitmask(v128.load(at, 16)) << 16;
  const high = i8x16.bitmask(v128.load(at, 32)) | i8x16.bitmask(v128.load(at, 48)) << 16;
  const zero = i32x4.splat(0);
  v128.store(at, zero);
  v128.store(at, zero, 16);
  v128.store(at, zero, 32);
  v128.store(at, zero, 48);
  return <u64> <u32> low | <u64> <u32> high << 32;
}

/** Each byte becomes the sum of itself and those before it. */
@inline
function sumBytes(bytes: v128, lowerSum: v128): v128 {
  let sums = i8x16.add(bytes, i64x2.shl(bytes, 8));
  sums = i8x16.add(sums, i64x2.shl(sums, 16));
  sums = i8x16.add(sums, i64x2.shl(sums, 32));
  return i8x16.add(sums, i8x16.swizzle(sums, lowerSum));
}

@inline
function sumWords(words: v128, upperWords: v128): v128 {
  const pairs = i32x4.add(words, i64x2.shl(words, 32));
  return i32x4.add(pairs, v128.and(i32x4.shuffle(pairs, pairs, 1, 1, 1, 1), upperWords));
}

@inline
function lastWord(words: v128): v128 {
  return i32x4.shuffle(words, words, 3, 3, 3, 3);
}

/** Eight signed areas as coverage from 0 to 256 or more, which the caller's narrowing cuts to 255. */
@inline
function toCoverage(low: v128, high: v128, evenOdd: bool): v128 {
  if (evenOdd) {
    // Keeping 17 bits, signed, folds the winding so that 2 is as empty as 0.
    low = i32x4.shr_s(i32x4.shl(low, 15), 15);
    high = i32x4.shr_s(i32x4.shl(high, 15), 15);
  }
  return i16x8.narrow_i32x4_s(i32x4.shr_u(i32x4.abs(low), 8), i32x4.shr_u(i32x4.abs(high), 8));
}
