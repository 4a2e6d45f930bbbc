// Rows as PCL 5 transfers them. Each goes by its changes from the row above (method 3) or in PackBits (method 2),
// whichever looks shorter. A strip starts with a row that stands alone, so strips are independent.
import { Region } from "../memory";
import { leftOf } from "./pack";
import { writeUnits } from "./runs";

const PACK_BITS = 2;
const DELTA_ROW = 3;
/** Changes that take no more than this are not worth a second thought. */
const FEW_BYTES: usize = 24;

const aboveSpace = new Region();
const codeSpace = new Region();
let method = 0;

/** `starts` is clear, and has a bit for each byte. */
export function writePclRow(out: usize, line: usize, bytes: i32, starts: usize, isFirst: bool): usize {
  const above = aboveSpace.reserve(bytes + 128);
  const code = codeSpace.reserve(<usize> (2 * bytes + 256));
  // Nothing past the row's end may count as a change.
  memory.copy(above + bytes, line + bytes, 16);
  let length = isFirst ? usize.MAX_VALUE : writeChanges(code, line, above, bytes) - code;
  if (isFirst) memory.copy(above, line, bytes);
  if (isFirst) method = 0;
  // PackBits takes up to two bytes for each that starts a run, and two for each 128 of a long run.
  const isPacked = length > FEW_BYTES && <usize> (2 * markStarts(line, bytes, starts) + (bytes >> 6)) < length;
  if (isPacked) length = writePackBits(code, line, bytes, starts) - code;
  else if (length > FEW_BYTES) memory.fill(starts, 0, (bytes + 15) >> 4 << 1);
  out = writeTransfer(out, isPacked ? PACK_BITS : DELTA_ROW, <i32> length);
  memory.copy(out, code, length);
  return out + length;
}

/** The row above, once more. */
export function repeatPclRow(out: usize): usize {
  return writeTransfer(out, DELTA_ROW, 0);
}

/** ESC * b, perhaps the method and "m", then the length and "W". */
function writeTransfer(out: usize, wanted: i32, length: i32): usize {
  store<u32>(out, 0x622a1b);
  out += 3;
  if (wanted != method) {
    store<u16>(out, <u16> (0x6d30 + wanted));
    out += 2;
  }
  method = wanted;
  for (let rest = length; rest >= 10; rest /= 10) out++;
  for (let at = out, rest = length; at == out || rest > 0; at--, rest /= 10) store<u8>(at, <u8> (0x30 + rest % 10));
  store<u8>(out, 0x57, 1);
  return out + 2;
}

/** Marks each byte that differs from the one before it, and counts them. */
function markStarts(line: usize, bytes: i32, starts: usize): i32 {
  let before = i32x4.splat(0);
  let count = 0;
  for (let at = 0; at < bytes; at += 16) {
    const units = v128.load(line + at);
    const marks = i8x16.bitmask(i8x16.ne(units, leftOf(before, units))) & ~(0xffff << min(16, bytes - at));
    store<u16>(starts + (at >> 3), <u16> marks);
    count += popcnt(marks);
    before = units;
  }
  return count;
}

/** PackBits is the code of PWG Raster with each count negated. */
function writePackBits(out: usize, line: usize, bytes: i32, starts: usize): usize {
  const end = writeUnits<u8>(out, line, starts, bytes);
  for (let at = out; at < end;) {
    const code = <i32> load<i8>(at);
    store<u8>(at, <u8> -code);
    at += 2 - min(0, code);
  }
  return end;
}

/**
 * Each command replaces up to eight bytes, so many after the last that were replaced. One for each word that differs
 * takes a few more bytes than the least, and few branches. `above` becomes the line.
 */
function writeChanges(out: usize, line: usize, above: usize, bytes: i32): usize {
  let done = 0;
  for (let base = 0; base < bytes; base += 256) {
    let words: u32 = 0;
    for (let at = base, end = min(bytes, base + 256); at < end; at += 16) {
      words |= i64x2.bitmask(i64x2.ne(v128.load(line + at), v128.load(above + at))) << (at - base >> 3);
    }
    for (; words; words &= words - 1) {
      const at = base + (ctz(words) << 3);
      const word = load<u64>(line + at);
      const differing = word ^ load<u64>(above + at);
      store<u64>(above + at, word);
      const first = <i32> ctz(differing) >> 3;
      const count = 8 - first - (<i32> clz(differing) >> 3);
      let offset = at + first - done;
      store<u8>(out++, <u8> (count - 1 << 5 | min(offset, 31)));
      for (offset -= 31; offset >= 255; offset -= 255) store<u8>(out++, 255);
      store<u8>(out, <u8> offset);
      out += <usize> (offset >= 0);
      store<u64>(out, word >> (first << 3));
      out += count;
      done = at + first + count;
    }
  }
  return out;
}
