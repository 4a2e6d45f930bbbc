// A band of sharp black ink on white, at one bit a pixel. 1 is ink, and the leftmost pixel is the lowest bit.
// It has the same cells as a surface, two bytes each, and is all zero between bands.
import { fillVectors, Region } from "../memory";
import { bandRows, cellsPerRow } from "../page";
import { cellOfPartial, coverage, PARTIAL_BYTES, Span, SPAN_BYTES } from "../scan/coverage";

const space = new Region();
export let bits: usize = 0;

export function reserveBits(): void {
  bits = space.reserve(<usize> (cellsPerRow * bandRows) << 1);
}

@inline
export function bitRow(row: i32): usize {
  return bits + (<usize> (row * cellsPerRow) << 1);
}

export function clearBitRow(row: usize): void {
  fillVectors(row, row + (cellsPerRow << 1), i32x4.splat(0));
}

export function isLikeNextRow(row: usize): bool {
  const step = cellsPerRow << 1;
  for (const end = row + step; row < end; row += 16) {
    if (v128.any_true(v128.xor(v128.load(row), v128.load(row + step)))) return false;
  }
  return true;
}

export function paintBits(): void {
  const base = bits;
  for (let at = coverage.partials, end = coverage.partialsEnd; at < end; at += PARTIAL_BYTES) {
    const place = base + (cellOfPartial(at) << 1);
    store<u16>(place, load<u16>(place) | <u16> i8x16.bitmask(v128.load(at)));
  }
  for (let at = coverage.spans, end = coverage.spansEnd; at < end; at += SPAN_BYTES) {
    let place = base + (changetype<Span>(at).cell << 1);
    const stop = place + (changetype<Span>(at).count << 1);
    for (; place + 16 <= stop; place += 16) v128.store(place, i32x4.splat(-1));
    for (; place < stop; place += 2) store<u16>(place, 0xffff);
  }
}

/** Paints `coverage` white. */
export function eraseBits(): void {
  for (let at = coverage.partials; at < coverage.partialsEnd; at += PARTIAL_BYTES) {
    const place = bits + (cellOfPartial(at) << 1);
    store<u16>(place, load<u16>(place) & ~<u16> i8x16.bitmask(v128.load(at)));
  }
  for (let at = coverage.spans; at < coverage.spansEnd; at += SPAN_BYTES) {
    memory.fill(bits + (changetype<Span>(at).cell << 1), 0, changetype<Span>(at).count << 1);
  }
}
