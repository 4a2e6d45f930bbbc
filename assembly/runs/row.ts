// A row as a list of runs. Each has its start and its colour's number, and goes on until the next.
//
//   places   | 0 | 412 | 419 | 440 | ...      sixteen bits each, and rising
//   colors   | 0 |  1  |  0  |  2  | ...      a byte each. Neighbours may have the same.
import { Region } from "../memory";
import { width } from "../page";

/** Places are listed in sixteen bits. */
export const WIDEST_LISTED = 65000;
/** Lists are read and written eight runs at a time, so they have room for this many past their end. */
const SPARE_RUNS = 32;

@unmanaged
export class RunRow {
  places: usize;
  colors: usize;
  count: i32;
  /** Where the last run starts. */
  last: i32;

  @inline
  placeAt(index: i32): i32 {
    return load<u16>(this.places + (index << 1));
  }

  @inline
  colorAt(index: i32): i32 {
    return load<u8>(this.colors + index);
  }

  @inline
  set(index: i32, place: i32, color: i32): void {
    store<u16>(this.places + (index << 1), <u16> place);
    store<u8>(this.colors + index, <u8> color);
  }

  @inline
  clear(color: i32): void {
    this.set(0, 0, color);
    this.count = 1;
    this.last = 0;
  }

  /** Paints over whatever is there. It is quick near the end of the list. */
  paint(left: i32, right: i32, color: i32): void {
    let tail = this.count;
    while (this.placeAt(tail - 1) > right) tail--;
    const after = this.colorAt(tail - 1);
    let first = tail;
    while (first > 0 && this.placeAt(first - 1) >= left) first--;
    const moved = this.count - tail;
    if (moved > 0) {
      memory.copy(this.places + ((first + 2) << 1), this.places + (tail << 1), moved << 1);
      memory.copy(this.colors + first + 2, this.colors + tail, moved);
    }
    this.set(first, left, color);
    this.set(first + 1, right, after);
    this.count = first + 2 + moved;
    this.last = this.placeAt(this.count - 1);
  }

  /** Drops a run that starts at the row's end, and follows the last with runs of no length and no colour. */
  close(): void {
    if (this.placeAt(this.count - 1) >= width) this.count--;
    v128.store(this.places + (this.count << 1), i16x8.splat(<i16> width));
    v128.store(this.places + (this.count << 1), i16x8.splat(<i16> width), 16);
    store<u8>(this.colors + this.count, 0xff);
  }
}

const ROW_BYTES = 16;
const space = new Region();
let rows: usize = 0;

export function reserveRows(count: i32): void {
  // An odd number of cache lines keeps the rows' ends from all falling in the same few sets.
  const runs = (width + SPARE_RUNS + 63) & ~63 | 64;
  rows = space.reserve(<usize> (count * (ROW_BYTES + 3 * runs)));
  for (let index = 0; index < count; index++) {
    rowAt(index).places = rows + count * ROW_BYTES + index * 3 * runs;
    rowAt(index).colors = rowAt(index).places + 2 * runs;
  }
}

@inline
export function rowAt(index: i32): RunRow {
  return changetype<RunRow>(rows + index * ROW_BYTES);
}

/** Writes `over` into `into`, with what `under` has wherever `over` has the colour `clear`. Both are closed. */
export function overlay(into: RunRow, over: RunRow, under: RunRow, clear: i32): void {
  const places = over.places;
  const colors = over.colors;
  const clears = i8x16.splat(<i8> clear);
  let from = 0;
  let to = 0;
  for (let part = 0; part < under.count; part++) {
    const start = under.placeAt(part);
    const ground = under.colorAt(part);
    if (over.placeAt(from) != start) {
      const color = over.colorAt(from - 1);
      into.set(to++, start, color == clear ? ground : color);
    }
    const end = i16x8.splat(<i16> under.placeAt(part + 1));
    const grounds = i8x16.splat(<i8> ground);
    for (let taken = 8; taken == 8;) {
      const starts = v128.load(places + (from << 1));
      const inks = v128.load64_zero(colors + from);
      v128.store(into.places + (to << 1), starts);
      v128.store(into.colors + to, v128.bitselect(grounds, inks, i8x16.eq(inks, clears)));
      taken = popcnt(i16x8.bitmask(i16x8.lt_u(starts, end)));
      from += taken;
      to += taken;
    }
  }
  into.count = to;
}
