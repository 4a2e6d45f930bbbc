// The pagination tiler. It cuts one axis of a table or a poster at a time; the tiles are the product of two axes.
//
//   sizes    | f64 | f64 | ...      each row's height, or each column's width
//   ends     | i32 | i32 | ...      for each tile, one past its last item
//   joints   | u8  | u8  | ...      what follows each item
import { Joint } from "./layout";
import { Region } from "./memory";

/** Sizes are sums of rounded lengths, so one that is this much too large still fits. */
const SLACK: f64 = 1e-6;

const space = new Region();

export function tileSpace(count: i32): usize {
  return space.reserve(<usize> count * 13 + 4);
}

/**
 * Cuts `count` items into tiles, and returns how many. Each tile has `room` less `header`, and at most `most` items.
 * The first has `firstRoom` instead, and is empty if its items would do better on a whole page. Unless the items are
 * `complete`, those of the last tile are left over, since more may join them.
 */
export function breakAxis(count: i32, room: f64, firstRoom: f64, header: f64, most: i32, complete: bool): i32 {
  const sizes = space.start;
  const ends = sizes + (<usize> count << 3);
  const joints = ends + (<usize> (count + 1) << 2);
  let tiles = 0;
  for (let start = 0; start < count; tiles++) {
    const isShort = tiles == 0 && firstRoom < room - SLACK;
    let left = (tiles == 0 ? firstRoom : room) - header + SLACK;
    let next = start;
    let free = start;
    let keep = start;
    let isForced = false;
    while (next < count && !isForced) {
      left -= load<f64>(sizes + (next << 3));
      // A span may take a tile past its count of items, but never past its room.
      if (left < 0 || (next - start >= most && max(free, keep) > start)) break;
      const joint = <Joint> load<u8>(joints + next++);
      if (joint == Joint.Keep) keep = next;
      else if (joint != Joint.Span) free = next;
      isForced = joint == Joint.Break;
    }
    if (next == count && !isForced) {
      if (!complete) break;
      free = count;
    }
    // An item too large for any tile gets one to itself, so every whole page advances.
    const end = free > start || (isShort && left < 0) ? free : keep > start ? keep : max(next, start + 1);
    store<i32>(ends + (tiles << 2), end);
    start = end;
  }
  return tiles;
}

/** How many tiles of `room`, each repeating `overlap` of the one before, cover `extent`. */
export function coverAxis(extent: f64, room: f64, overlap: f64): f64 {
  return max(1, ceil((extent - overlap) / (room - overlap) - SLACK));
}

/** The place, counted across then down, of the tile that is printed `index`th. */
export function tileAt(index: i32, across: i32, down: i32, downFirst: bool): i32 {
  return downFirst ? index % down * across + index / down : index;
}
