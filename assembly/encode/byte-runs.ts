// Writes the run-length code of a row of bytes eight at a time, for rows where runs and literals are both short, as in
// one-bit or soft text. A table says what eight units give, by which of them and their two neighbours start a run.
//
// A "piece" is a run, or literals, with its count before it. The last piece of each eight is open: its count is written
// once the next has begun.
import { LONGEST, writeLiterals, writeRun } from "./runs";

/** Eight units give at most twelve bytes, which leaves four of each vector for the facts. */
@unmanaged
class Entry {
  /** Twelve bytes: the unit that each byte of the output takes. */
  picks: u64;
  morePicks: u32;
  length: u8;
  /** The unit at which the first piece starts, and the last. The first is NONE where literals only go on. */
  first: u8;
  last: u8;
  /** Where the last piece's count goes. */
  lastCount: u8;
  /** Twelve bytes: the counts of the closed pieces, in their places. */
  counts: u64;
  moreCounts: u32;
  /** It is -1 if the last piece is of literals, whose count is negated, and else 0. */
  lastSign: i32;
}

const ENTRIES = 1 << 10;
const NONE: u8 = 8;
let table: usize = 0;

function fillTable(): void {
  table = heap.alloc(ENTRIES << 5);
  memory.fill(table, 0, ENTRIES << 5);
  for (let starts = 0; starts < ENTRIES; starts++) {
    const at = table + (starts << 5);
    const entry = changetype<Entry>(at);
    entry.first = NONE;
    for (let unit = 0; unit < 8; unit++) {
      const around = starts >> unit & 7;
      if ((around & 2) == 0) continue;
      if (around != 7) {
        if (entry.first == NONE) entry.first = <u8> unit;
        else store<u8>(at + entry.lastCount, countOf(unit - entry.last, entry.lastSign), offsetof<Entry>("counts"));
        entry.last = <u8> unit;
        entry.lastCount = entry.length;
        entry.lastSign = -(around >> 2);
        store<u8>(at + entry.length++, 0x80);
      }
      store<u8>(at + entry.length++, <u8> unit);
    }
  }
}

@inline
function countOf(units: i32, sign: i32): u8 {
  return <u8> ((units - 1 ^ sign) - sign);
}

/** As `writeUnits`. The marks are set at 0 and clear from `count` on, and there is a clear byte before them. */
export function writeByteRuns(out: usize, line: usize, starts: usize, count: i32): usize {
  if (table == 0) fillTable();
  const entries = table;
  // A run past the end closes the last piece.
  const lastGroup = count >> 3;
  store<u8>(starts + lastGroup, <i32> load<u8>(starts + lastGroup) | 1 << (count & 7));
  let open = out;
  let openUnit = 0;
  let sign = 0;
  for (let base = 0; base <= lastGroup; base += 64) {
    for (let marked = markedBytes(starts + base); marked; marked &= marked - 1) {
      const group = base + <i32> ctz(marked);
      const unit = group << 3;
      const entry = changetype<Entry>(entries + (load<u32>(starts + group - 1) >> 2 & (ENTRIES - 1) << 5));
      const picked = i8x16.swizzle(v128.load64_zero(line + unit), v128.load(changetype<usize>(entry)));
      const bytes = v128.or(picked, v128.load(changetype<usize>(entry), offsetof<Entry>("counts")));
      const first = <i32> entry.first;
      const units = unit + first - openUnit;
      if (units > LONGEST && first != NONE) out = rewrite(open, line + openUnit, units, sign, first, bytes);
      else {
        store<u8>(open, countOf(units, sign));
        v128.store(out, bytes);
      }
      open = select(open, out + entry.lastCount, first == NONE);
      openUnit = select(openUnit, unit + entry.last, first == NONE);
      sign = select(sign, entry.lastSign, first == NONE);
      out += entry.length;
    }
  }
  memory.fill(starts, 0, lastGroup + 1);
  return open;
}

const spare = memory.data(32, 16);

/** Writes a piece that is too long for one count, and the `bytes` that close it. Gives where those would start. */
@inline
function rewrite(open: usize, from: usize, units: i32, sign: i32, first: i32, bytes: v128): usize {
  const end = sign ? writeLiterals<u8>(open, from, units) : writeRun<u8>(open, load<u8>(from), units);
  const written = first & sign;
  v128.store(spare, bytes);
  v128.store(end, v128.load(spare + written));
  return end - written;
}

/** A bit for each of 64 bytes that is not zero. */
@inline
function markedBytes(at: usize): u64 {
  const zero = i8x16.splat(0);
  const low = i8x16.bitmask(i8x16.eq(v128.load(at), zero)) | i8x16.bitmask(i8x16.eq(v128.load(at, 16), zero)) << 16;
  const high = i8x16.bitmask(i8x16.eq(v128.load(at, 32), zero)) |
    i8x16.bitmask(i8x16.eq(v128.load(at, 48), zero)) << 16;
  return ~(<u64> <u32> low | <u64> <u32> high << 32);
}
