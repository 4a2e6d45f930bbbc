// CCITT Group 4 (ITU-T T.6). Each strip is a block of its own, which starts from a white row.
//
// A row is the list of the places where its colour changes, the first to black, and then its width thrice.
import { BLACK, HORIZONTAL, LONG_RUN, LONGEST, MODES, PASS, readCodes, UPRIGHT, WHITE } from "../fax-codes";
import { Region } from "../memory";
import { width } from "../page";
import { listBits } from "./runs";

const LONGEST_RUN = 2560;
const END_OF_LINE = 1 << 4 | 12;
/** For white runs, black runs and modes. An entry is sixteen times its code, plus its length. */
const codes = memory.data(3 * 128 * 4, 16);
const modes = codes + 2 * 128 * 4;

let aboveSpace = new Region();
let rowSpace = new Region();
/** The bits that have not been stored, in the low end. */
let waiting: u64 = 0;
let count = 0;
let out: usize = 0;

function addCode(table: usize, index: i32, code: i32, length: i32): void {
  store<u32>(table + (index << 2), code << 4 | length);
}

export function beginBlock(): void {
  if (load<u32>(modes) == 0) {
    readCodes(LONGEST, readCodes(WHITE, 0, codes, addCode), codes, addCode);
    readCodes(LONGEST, readCodes(BLACK, 0, codes + 512, addCode), codes + 512, addCode);
    readCodes(MODES, 0, modes, addCode);
  }
  v128.store(aboveSpace.reserve(16), i32x4.splat(width));
  count = 0;
}

@inline
function put(entry: u32): void {
  waiting = waiting << (entry & 15) | entry >> 4;
  count += entry & 15;
  store<u64>(out, bswap<u64>(waiting << 64 - count));
  out += count >> 3;
  count &= 7;
}

@inline
function putMode(mode: i32): void {
  put(load<u32>(modes + (mode << 2)));
}

/** The part of a run that comes before its last code. */
function putLongRun(run: i32, table: usize): void {
  while (run >= LONG_RUN) {
    const part = min(run, LONGEST_RUN) >> 6;
    put(load<u32>(table + (LONG_RUN - 1 + part << 2)));
    run -= part << 6;
  }
}

/** `bits` has the leftmost pixel lowest, and is cleared. It is 0 for a white row. */
export function writeGroup4Row(start: usize, bits: usize): usize {
  const size = width;
  const row = rowSpace.reserve(<usize> (size + 80) << 2);
  let end = row;
  let carry: u64 = 0;
  for (let x = 0; bits && x < size; x += 64, bits += 8) {
    const word = load<u64>(bits);
    store<u64>(bits, 0);
    end = listBits(word ^ (word << 1 | carry), x, end);
    carry = word >> 63;
  }
  while (end > row && load<i32>(end - 4) >= size) end -= 4;
  v128.store(end, i32x4.splat(size));

  // The loop keeps the writer's state in registers.
  let at = start;
  let held = waiting;
  let length = count;
  const above = aboveSpace.start;
  // `over` is a change in the row above to the colour that `next` changes to.
  let over = above;
  for (let place = -1, next = row; place < size;) {
    while (load<i32>(over) <= place) over += 8;
    const change = load<i32>(next);
    const distance = change - load<i32>(over);
    let entry: u32;
    if (load<i32>(over, 4) < change) {
      entry = load<u32>(modes + (PASS << 2));
      place = load<i32>(over, 4);
    } else if (<u32> (distance + 3) <= 6) {
      entry = load<u32>(modes + (UPRIGHT + distance << 2));
      place = change;
      next += 4;
      over = select<usize>(over + 4, over - 4, over == above);
    } else {
      const first = change - max(0, place);
      place = load<i32>(next, 4);
      const second = place - change;
      const color = (next - row & 4) << 7;
      next += 8;
      out = at;
      waiting = held;
      count = length;
      putMode(HORIZONTAL);
      if (first >= LONG_RUN) putLongRun(first, codes + color);
      put(load<u32>(codes + color + ((first & 63) << 2)));
      if (second >= LONG_RUN) putLongRun(second, codes + (color ^ 512));
      entry = load<u32>(codes + (color ^ 512) + ((second & 63) << 2));
      at = out;
      held = waiting;
      length = count;
    }
    held = held << (entry & 15) | entry >> 4;
    length += entry & 15;
    store<u64>(at, bswap<u64>(held << 64 - length));
    at += length >> 3;
    length &= 7;
  }
  waiting = held;
  count = length;
  const spare = aboveSpace;
  aboveSpace = rowSpace;
  rowSpace = spare;
  return at;
}

export function endBlock(start: usize): usize {
  out = start;
  put(END_OF_LINE);
  put(END_OF_LINE);
  return out + <usize> (count != 0);
}
