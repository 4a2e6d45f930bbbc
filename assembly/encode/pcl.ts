// Rows as PCL 5 transfers them. Each goes by its changes from the row above (method 3) or in PackBits (method 2),
// whichever is shorter. A strip starts with a row that stands alone, so strips are independent.
import { Region } from "../memory";
import { leftOf } from "./pack";
import { writeUnits } from "./runs";

const PACK_BITS = 2;
const DELTA_ROW = 3;
/** A change of method costs these bytes. */
const SWITCH_BYTES: usize = 2;
/** Changes that take no more than this are not worth a second try. */
const FEW_BYTES: usize = 24;

const aboveSpace = new Region();
const codeSpace = new Region();
let method = 0;

/** `starts` is clear, and has a bit for each byte. */
export function writePclRow(out: usize, line: usize, bytes: i32, starts: usize, isFirst: bool): usize {
  const above = aboveSpace.reserve(bytes);
  const changes = codeSpace.reserve(<usize> (4 * bytes + 256));
  const packed = changes + 2 * bytes + 128;
  const changed = isFirst ? usize.MAX_VALUE >> 1 : writeChanges(changes, line, above, bytes) - changes;
  const whole = changed <= FEW_BYTES ? usize.MAX_VALUE >> 1 : writePackBits(packed, line, bytes, starts) - packed;
  if (changed) memory.copy(above, line, bytes);
  if (isFirst) method = 0;
  const isPacked = method == PACK_BITS ? whole <= changed + SWITCH_BYTES : whole + SWITCH_BYTES < changed;
  const length = isPacked ? whole : changed;
  out = writeTransfer(out, isPacked ? PACK_BITS : DELTA_ROW, <i32> length);
  memory.copy(out, isPacked ? packed : changes, length);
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

/** PackBits is the code of PWG Raster with each count negated. */
function writePackBits(out: usize, line: usize, bytes: i32, starts: usize): usize {
  let before = i32x4.splat(0);
  for (let at = 0; at < bytes; at += 16) {
    const units = v128.load(line + at);
    store<u16>(starts + (at >> 3), <u16> ~i8x16.bitmask(i8x16.eq(units, leftOf(before, units))));
    before = units;
  }
  const end = writeUnits<u8>(out, line, starts, bytes);
  for (let at = out; at < end;) {
    const code = <i32> load<i8>(at);
    store<u8>(at, <u8> -code);
    at += 2 - min(0, code);
  }
  return end;
}

/** Each command replaces up to eight bytes, so many after the last that were replaced. */
function writeChanges(out: usize, line: usize, above: usize, bytes: i32): usize {
  for (let at = 0, done = 0; at < bytes;) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(line + at), v128.load(above + at)));
    at += ctz(differing | 0x10000);
    if (!differing || at >= bytes) continue;
    const same = i8x16.bitmask(i8x16.eq(v128.load(line + at), v128.load(above + at)));
    const count = min(ctz(same | 0x100), bytes - at);
    let offset = at - done;
    store<u8>(out++, <u8> (count - 1 << 5 | min(offset, 31)));
    for (offset -= 31; offset >= 0; offset -= 255) store<u8>(out++, <u8> min(offset, 255));
    store<u64>(out, load<u64>(line + at));
    out += count;
    at += count;
    done = at;
  }
  return out;
}
