// How much of each pixel one shape covers in one band. Scanning writes it, clipping rewrites it, painting reads it.
//
//   partial cells   | 16 bytes of coverage | cell | ... |     where an edge passes
//   spans           | cell | count | coverage | ... |         whole cells between edges
//
// A cell is numbered by its place in a surface: row * cellsPerRow + column.
import { Box } from "../geometry";
import { Region } from "../memory";
import { cellsPerRow } from "../page";
import { bitsToBytes } from "../paint/pixel";

export const PARTIAL_BYTES: usize = 32;
export const SPAN_BYTES: usize = 16;

@unmanaged
export class Span {
  cell: u32;
  count: u32;
  coverage: u32;
}

@unmanaged
export class Coverage {
  private partialSpace: Region = new Region();
  private spanSpace: Region = new Region();
  partials: usize = 0;
  partialsEnd: usize = 0;
  spans: usize = 0;
  spansEnd: usize = 0;
  /** Every pixel is covered wholly or not at all. */
  isSharp: bool = false;

  reserve(cells: i32): void {
    this.partials = this.partialSpace.reserve(<usize> (cells + 1) * PARTIAL_BYTES);
    this.spans = this.spanSpace.reserve(<usize> (cells + 1) * SPAN_BYTES);
  }
}

export const coverage = new Coverage();

/** Writes a partial cell, and steps past it unless it is empty. It does not branch. */
@inline
export function addPartial(at: usize, cell: u32, pixels: v128): usize {
  v128.store(at, pixels);
  store<u32>(at, cell, 16);
  return at + select<usize>(PARTIAL_BYTES, 0, v128.any_true(pixels));
}

@inline
export function cellOfPartial(at: usize): u32 {
  return load<u32>(at, 16);
}

/** Writes a span, and steps past it unless it is empty. It does not branch. */
@inline
export function addSpan(at: usize, cell: u32, count: u32, amount: u32): usize {
  const span = changetype<Span>(at);
  span.cell = cell;
  span.count = count;
  span.coverage = amount;
  return at + select<usize>(SPAN_BYTES, 0, count * amount != 0);
}

/** Makes the one row in `coverage` into `rows` equal ones. */
export function repeatRow(rows: i32, rowCells: i32): void {
  const partialBytes = coverage.partialsEnd - coverage.partials;
  const spanBytes = coverage.spansEnd - coverage.spans;
  const down = i32x4(rowCells, 0, 0, 0);
  let at = coverage.partialsEnd;
  for (const end = coverage.partials + partialBytes * rows; at < end; at += PARTIAL_BYTES) {
    v128.store(at, v128.load(at - partialBytes));
    store<u32>(at, cellOfPartial(at - partialBytes) + rowCells, 16);
  }
  coverage.partialsEnd = at;
  at = coverage.spansEnd;
  for (const end = coverage.spans + spanBytes * rows; at < end; at += SPAN_BYTES) {
    v128.store(at, i32x4.add(v128.load(at - spanBytes), down));
  }
  coverage.spansEnd = at;
}

/** Sets `coverage` to the part of a box that lies in a band. */
export function coverBox(box: Box, bandTop: i32, bandBottom: i32): void {
  const top = max(bandTop, box.top);
  const bottom = min(bandBottom, box.bottom);
  const first = box.left >> 4;
  const last = (box.right - 1) >> 4;
  const leftLanes = 0xffff << (box.left & 15);
  const rightLanes = 0xffff >> (-box.right & 15);
  const leftPixels = bitsToBytes(first == last ? leftLanes & rightLanes : leftLanes);
  const rightPixels = bitsToBytes(first == last ? 0 : rightLanes);
  coverage.reserve(2 * (bottom - top));
  let partial = coverage.partials;
  let span = coverage.spans;
  for (let y = top, row = (top - bandTop) * cellsPerRow; y < bottom; y++, row += cellsPerRow) {
    partial = addPartial(addPartial(partial, row + first, leftPixels), row + last, rightPixels);
    span = addSpan(span, row + first + 1, max(0, last - first - 1), 255);
  }
  coverage.partialsEnd = partial;
  coverage.spansEnd = span;
  coverage.isSharp = true;
}
