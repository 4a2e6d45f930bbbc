// A row as a list of runs. Each has its start and its colour's number, and goes on until the next.
//
//   places   | 0 | 412 | 419 | 440 | ...      sixteen bits each, and rising
//   colors   | 0 |  1  |  0  |  2  | ...      a byte each. Neighbours may have the same.
//
// A run goes by the address of its place. All the rows' colours lie as their places do, so that finds its colour too.
import { Region } from "../memory";
import { width } from "../page";

/** Places are listed in sixteen bits. */
export const WIDEST_LISTED = 65000;
/** Lists are read and written eight runs at a time, so they have room for this many past their end. */
const SPARE_RUNS = 32;
export const ROW_BYTES = 8;
/** Added to a colour's number, it keeps a run from being overlaid. */
export const ON_TOP = 0x40;

const space = new Region();
let rows: usize = 0;
/** What half the address of a place is short of that of its colour. */
export let colorOffset: usize = 0;

@inline
export function placeOf(run: usize): i32 {
  return load<u16>(run);
}

@inline
export function colorOf(run: usize): i32 {
  return load<u8>((run >> 1) + colorOffset);
}

@inline
function setRun(run: usize, place: i32, color: i32): void {
  store<u16>(run, <u16> place);
  store<u8>((run >> 1) + colorOffset, <u8> color);
}

@unmanaged
export class RunRow {
  start: usize;
  end: usize;

  @inline
  clear(color: i32): void {
    setRun(this.start, 0, color);
    this.end = this.start + 2;
  }

  /** Paints over whatever is there. It is quick near the end of the list. */
  paint(left: i32, right: i32, color: i32): void {
    let tail = this.end;
    while (placeOf(tail - 2) > right) tail -= 2;
    const after = colorOf(tail - 2);
    let first = tail;
    while (first > this.start && placeOf(first - 2) >= left) first -= 2;
    const moved = this.end - tail;
    if (moved > 0) {
      memory.copy(first + 4, tail, moved);
      memory.copy((first >> 1) + colorOffset + 2, (tail >> 1) + colorOffset, moved >> 1);
    }
    setRun(first, left, color);
    setRun(first + 2, right, after);
    this.end = first + 4 + moved;
  }

  /** Drops a run that starts at the row's end, and follows the last with runs of no length and no colour. */
  @inline
  close(): void {
    if (placeOf(this.end - 2) >= width) this.end -= 2;
    v128.store(this.end, i16x8.splat(<i16> width));
    v128.store(this.end, i16x8.splat(<i16> width), 16);
    setRun(this.end, width, 0xff);
  }
}

export function reserveRows(count: i32): void {
  // An odd number of cache lines keeps the rows' ends from all falling in the same few sets.
  const runs = (width + SPARE_RUNS + 63) & ~63 | 64;
  rows = space.reserve(<usize> (count * (ROW_BYTES + 3 * runs)));
  const places = rows + count * ROW_BYTES;
  colorOffset = places + count * 2 * runs - (places >> 1);
  for (let index = 0; index < count; index++) rowAt(index).start = places + index * 2 * runs;
}

@inline
export function rowAt(index: i32): RunRow {
  return changetype<RunRow>(rows + index * ROW_BYTES);
}

/** Writes `over` into `into`, with what `under` has wherever `over` has the colour `clear`. Both are closed. */
export function overlay(into: RunRow, over: RunRow, under: RunRow, clear: i32): void {
  const offset = colorOffset;
  const clears = i8x16.splat(<i8> clear);
  let from = over.start;
  let to = into.start;
  for (let part = under.start, last = under.end; part < last; part += 2) {
    const ground = colorOf(part);
    if (ground & ON_TOP) {
      setRun(to, placeOf(part), ground - ON_TOP);
      to += 2;
      while (placeOf(from) < placeOf(part + 2)) from += 2;
      continue;
    }
    if (placeOf(from) != placeOf(part)) {
      const color = colorOf(from - 2);
      setRun(to, placeOf(part), select(ground, color, color == clear));
      to += 2;
    }
    const end = v128.load16_splat(part, 2);
    const grounds = i8x16.splat(<i8> ground);
    for (let taken = 16; taken == 16;) {
      const starts = v128.load(from);
      const inks = v128.load64_zero((from >> 1) + offset);
      v128.store(to, starts);
      v128.store((to >> 1) + offset, v128.bitselect(grounds, inks, i8x16.eq(inks, clears)));
      taken = ctz(i8x16.bitmask(i16x8.ge_u(starts, end)) | 0x10000);
      from += taken;
      to += taken;
    }
  }
  into.end = to;
}
