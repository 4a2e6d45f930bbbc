// An upright image of one bit a pixel. It is stretched by its edges, so it stays bits, and time follows its ink.
//
//   rows    | 0 0 1 1 1 0 ... |      the image's rows that the slice needs; 1 is ink, and the leftmost is highest
//   places  | i32 | i32 | ... |      the page's column at which each of the image's columns starts, and its end
//   line    | 0 0 0 0 1 1 1 1 1 1 |  one row at the page's size, laid out as a band of bits is
import { Box, Matrix } from "../geometry";
import { readPixels } from "../host";
import { Placement } from "../layout";
import { field, integer, Region, sliceArena } from "../memory";
import { cellsPerRow } from "../page";
import { addPartial, addSpan, coverage } from "../scan/coverage";
import { bitRow } from "./bits";
import { bitsToBytes } from "./pixel";

@unmanaged
export class Stencil {
  inverse: Matrix;
  width: i32;
  rowBytes: i32;
  firstRow: i32;
  lastRow: i32;
  rows: usize;
  places: usize;
}

const lineSpace = new Region();

/** Prepares to paint the pixels in `box`. */
export function prepareStencil(placement: usize, box: Box): Stencil {
  const stencil = changetype<Stencil>(sliceArena.allocate(offsetof<Stencil>()));
  const inverse = changetype<Matrix>(field(placement, Placement.Inverse));
  const width = integer(placement, Placement.Window + 2);
  stencil.inverse = inverse;
  stencil.width = width;
  stencil.rowBytes = (width + 7) >> 3;

  stencil.firstRow = 0;
  stencil.lastRow = integer(placement, Placement.Window + 3) - 1;
  const upper = sourceRowAt(stencil, box.top);
  const lower = sourceRowAt(stencil, box.bottom - 1);
  stencil.firstRow = min(upper, lower);
  stencil.lastRow = max(upper, lower);
  const count = stencil.lastRow - stencil.firstRow + 1;
  stencil.rows = sliceArena.allocate(stencil.rowBytes * count);
  readPixels(integer(placement, Placement.Source), 0, stencil.firstRow, stencil.rowBytes, count, stencil.rows);

  stencil.places = sliceArena.allocate((width + 1) << 2);
  for (let x = 0; x <= width; x++) {
    const place = ceil((<f64> x - inverse.e) / inverse.a - 0.5);
    store<i32>(stencil.places + (x << 2), <i32> max(<f64> box.left, min(<f64> box.right, place)));
  }
  return stencil;
}

@inline
export function sourceRowAt(stencil: Stencil, y: i32): i32 {
  return max(stencil.firstRow, min(stencil.lastRow, <i32> floor(stencil.inverse.y(0, <f64> y + 0.5))));
}

@inline
export function sourceRow(stencil: Stencil, row: i32): usize {
  return stencil.rows + (row - stencil.firstRow) * stencil.rowBytes;
}

/** The next 64 pixels of a row that has `left` more, with the first highest. */
@inline
export function wordOf(at: usize, left: i32): u64 {
  const bits = bswap<u64>(load<u64>(at));
  return left < 64 ? bits & ~(<u64> -1 >> <u64> left) : bits;
}

/** Stretches one of the image's rows into the line, and returns that. */
function stretch(stencil: Stencil, row: i32, box: Box): usize {
  const line = lineSpace.reserve(<usize> cellsPerRow << 1);
  const start = line + ((box.left >> 6) << 3);
  const end = line + ((box.right >> 6) << 3) + 8;
  memory.fill(start, 0, end - start);

  const width = stencil.width;
  const places = stencil.places;
  let from = sourceRow(stencil, row);
  let carry: u64 = 0;
  for (let x = 0; x <= width; x += 64, from += 8) {
    const bits = wordOf(from, width - x);
    for (let edges = bits ^ (bits >> 1 | carry); edges; edges &= edges - 1) {
      const place = load<i32>(places + ((x + 63 - <i32> ctz(edges)) << 2));
      const at = line + (place >> 3);
      store<u8>(at, <i32> load<u8>(at) ^ (1 << (place & 7)));
    }
    carry = bits << 63;
  }

  // A running exclusive-or fills from each edge to the next.
  let isInk: u64 = 0;
  for (let at = start; at < end; at += 8) {
    let bits = load<u64>(at);
    bits ^= bits << 1;
    bits ^= bits << 2;
    bits ^= bits << 4;
    bits ^= bits << 8;
    bits ^= bits << 16;
    bits ^= bits << 32;
    bits ^= isInk;
    store<u64>(at, bits);
    isInk = <u64> (<i64> bits >> 63);
  }
  return line;
}

/** Adds its ink to the band of bits. */
export function paintStencilBits(stencil: Stencil, box: Box, bandTop: i32, bandBottom: i32): void {
  const first = (box.left >> 6) << 3;
  const last = (box.right >> 6) << 3;
  let line: usize = 0;
  let stretched = -1;
  for (let y = max(bandTop, box.top); y < min(bandBottom, box.bottom); y++) {
    const row = sourceRowAt(stencil, y);
    if (row != stretched) line = stretch(stencil, row, box);
    stretched = row;
    const into = bitRow(y - bandTop);
    for (let at = first; at <= last; at += 8) store<u64>(into + at, load<u64>(into + at) | load<u64>(line + at));
  }
}

/** Sets `coverage` to its ink in a band. */
export function coverStencil(stencil: Stencil, box: Box, bandTop: i32, bandBottom: i32): void {
  const top = max(bandTop, box.top);
  const bottom = min(bandBottom, box.bottom);
  const first = box.left >> 4;
  const end = (box.right + 15) >> 4;
  coverage.reserve((end - first) * (bottom - top));
  let partial = coverage.partials;
  let span = coverage.spans;
  let line: usize = 0;
  let stretched = -1;
  for (let y = top; y < bottom; y++) {
    const row = sourceRowAt(stencil, y);
    if (row != stretched) line = stretch(stencil, row, box);
    stretched = row;
    const start = (y - bandTop) * cellsPerRow;
    for (let column = first; column < end;) {
      const bits = <i32> load<u16>(line + (column << 1));
      const from = column++;
      if (bits == 0xffff) {
        while (column < end && load<u16>(line + (column << 1)) == 0xffff) column++;
        span = addSpan(span, start + from, column - from, 255);
      } else if (bits != 0) partial = addPartial(partial, start + from, bitsToBytes(bits));
    }
  }
  coverage.partialsEnd = partial;
  coverage.spansEnd = span;
  coverage.isSharp = true;
}
