// CCITT Group 3 and Group 4, in which scanners and faxes save pages. A row is a list of the places where its colour
// changes, so time follows the edges and not the pixels.
import { HORIZONTAL, LONG_RUN, MODE_BITS, PASS, UPRIGHT } from "../fax-codes";
import { Region } from "../memory";
import { CODE_BITS, makeTables, modeTable, runTables } from "./fax-tables";

const END_OF_LINE_ZEROS = 11;
/** The codes of runs from this length on start with seven zeros. */
const WIDE_RUN = 1792;
/** The zeros that follow the data. No code is all zeros, so no row reads further than a few of them. */
const PADDING: usize = 16;

const input = new Region();
const lists = new Region();
const output = new Region();
let bit: u64 = 0;
let bits: u64 = 0;
let columns = 0;
let kind = 0;
let isAligned = false;
let marksWhite = false;
/** Whether a row has begun with an end-of-line mark. */
let hasMarks = false;
let isWhole = true;
let isOver = false;
// Where black starts and ends, in turn. Each list ends with the row's width, four times over.
let changes: usize = 0;
let changesEnd: usize = 0;
let above: usize = 0;

export function faxSpace(bytes: usize): usize {
  bits = <u64> bytes << 3;
  memory.fill(input.reserve(bytes + PADDING) + bytes, 0, PADDING);
  return input.start;
}

/** `k` is the filter's parameter. The bits that are set are those of black, or those of white. */
export function beginFax(width: i32, k: i32, aligned: bool, setsWhite: bool): void {
  makeTables();
  bit = 0;
  columns = width;
  kind = k;
  isAligned = aligned;
  marksWhite = setsWhite;
  isWhole = true;
  isOver = false;
  hasMarks = false;
  // A change takes a bit of the data at least.
  const listBytes = (<usize> min(<u64> width, bits + (<u64> PADDING << 3)) + 8) << 2;
  changes = lists.reserve(2 * listBytes);
  above = changes + listBytes;
  v128.store(changes, i32x4.splat(width));
}

export function faxRowSpace(): usize {
  return output.start;
}

export function isFaxWhole(): bool {
  return isWhole;
}

/** Unpacks the next rows into `faxRowSpace()`, and gives how many there were. */
export function readFaxRows(rows: i32): i32 {
  const stride = <usize> (columns + 7) >> 3;
  memory.fill(output.reserve(stride * rows), 0, stride * rows);
  let row = 0;
  for (; row < rows && !isOver; row++) {
    const start = bit;
    const hasMark = kind >= 0 && mayBeAtMark() && skipEndOfLine();
    hasMarks = hasMarks || hasMark;
    if (isAligned && !hasMark) bit = (start + 7) & ~7;
    const isRelative = kind < 0 || (kind > 0 && take() == 0);
    if (isAtEnd()) {
      // The writer ended the data here if it marked that. Else it was cut.
      isWhole = isWhole && skipEndOfLine();
      isOver = true;
      break;
    }
    const isSound = readRow(isRelative);
    paintRow(output.start + stride * row);
    if (isSound) continue;
    isWhole = false;
    isOver = kind < 0 || !findEndOfLine();
  }
  return row;
}

/** Past the data, all bits are zero. */
@inline
function peek(at: u64, count: i32): u32 {
  const word = bswap<u32>(load<u32>(input.start + <usize> (min(at, bits) >> 3)));
  return word << (<u32> at & 7) >> (32 - count);
}

function take(): u32 {
  return peek(bit++, 1);
}

@inline
function isAtEnd(): bool {
  return peek(bit, END_OF_LINE_ZEROS) == 0;
}

/** Padding, and the zeros that a row's first code starts with, can pass for a mark. */
function mayBeAtMark(): bool {
  if (!isAligned || hasMarks) return true;
  const first = peek((bit + 7) & ~7, 8);
  return first == 0 || (first == 1 && kind == 0 && columns < WIDE_RUN);
}

/** Says whether there was one. */
function skipEndOfLine(): bool {
  if (!isAtEnd()) return false;
  while (bit < bits) if (take() == 1) return true;
  return false;
}

/** Moves to where rows can be trusted again, and says whether there is more. */
function findEndOfLine(): bool {
  while (!isAtEnd()) bit++;
  return bit < bits;
}

/** Says whether the row was sound. */
function readRow(isRelative: bool): bool {
  const last = changes;
  changes = above;
  above = last;
  changesEnd = changes;
  const isSound = isRelative ? readRelative() : readRuns();
  v128.store(changesEnd, i32x4.splat(columns));
  return isSound;
}

/** It is -1 if there is no such code. */
function readRun(color: i32): i32 {
  for (let total = 0; total <= columns + LONG_RUN;) {
    const entry = <i32> load<u16>(runTables + (<usize> (color << CODE_BITS | peek(bit, CODE_BITS)) << 1));
    if (entry == 0) break;
    bit += entry & 15;
    total += entry >> 4;
    if (entry >> 4 < LONG_RUN) return min(total, columns);
  }
  return -1;
}

/** A run of no pixels takes back the change before it, so the places always rise. */
@inline
function addChange(place: i32): void {
  if (place >= columns) return;
  if (changesEnd > changes && load<i32>(changesEnd - 4) >= place) changesEnd -= 4;
  else {
    store<i32>(changesEnd, place);
    changesEnd += 4;
  }
}

function readRuns(): bool {
  for (let place = 0, color = 0; place < columns; color ^= 1) {
    const run = readRun(color);
    if (run < 0) return false;
    place += run;
    addChange(place);
  }
  return true;
}

function readRelative(): bool {
  // `next` is the first change above that is past `place`, and is to the other colour.
  for (let place = -1, color = 0, next = above; place < columns;) {
    while (load<i32>(next) <= place) next += 8;
    const entry = <i32> load<u16>(modeTable + (peek(bit, MODE_BITS) << 1));
    if (entry == 0) return false;
    bit += entry & 15;
    const mode = entry >> 4;
    if (mode < PASS) {
      const moved = load<i32>(next) + mode - UPRIGHT;
      if (moved < max(0, place)) return false;
      place = moved;
      addChange(place);
      color ^= 1;
      next = next > above ? next - 4 : above + 4;
    } else if (mode == HORIZONTAL) {
      const first = readRun(color);
      const second = readRun(color ^ 1);
      if (first < 0 || second < 0) return false;
      place = min(columns, max(0, place) + first);
      addChange(place);
      place += second;
      addChange(place);
    } else place = load<i32>(next, 4);
  }
  return true;
}

function paintRow(row: usize): void {
  if (marksWhite && load<i32>(changes) > 0) paintRun(row, 0, load<i32>(changes));
  for (let at = marksWhite ? changes + 4 : changes; at < changesEnd; at += 8) paintRun(row, load<i32>(at), load<i32>(at, 4));
}

/** The leftmost pixel is the highest bit. */
@inline
function paintRun(row: usize, left: i32, right: i32): void {
  const first = row + (left >> 3);
  const last = row + ((right - 1) >> 3);
  const head = 0xff >> (left & 7);
  const tail = 0xff80 >> ((right - 1) & 7);
  store<u8>(first, load<u8>(first) | <u8> (first == last ? head & tail : head));
  for (let between = first + 1; between < last; between++) store<u8>(between, 0xff);
  store<u8>(last, load<u8>(last) | <u8> (first == last ? 0 : tail));
}
