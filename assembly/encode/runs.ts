// The run-length code of PWG Raster and URF. A unit is a pixel, or a byte of a 1-bit row.
//
//   n, unit          the unit n + 1 times, for n up to 127
//   257 - n, units   n different units, for n from 2 to 128
//
// Equal neighbours always form a run, so equal rows give equal bytes whichever function wrote them.
import { Region } from "../memory";
import { fastPaths } from "../page";
import { writeByteRuns } from "./byte-runs";

export const LONGEST = 128;
const placeSpace = new Region();

/** Stores `base` plus the place of each set bit. It writes four at a time, which saves most branches. */
@inline
export function listBits(bits: u64, base: i32, at: usize): usize {
  const end = at + (<usize> popcnt(bits) << 2);
  for (; bits; at += 16) bits = listTwo(listTwo(bits, base, at), base, at + 8);
  return end;
}

@inline
function listTwo(bits: u64, base: i32, at: usize): u64 {
  const rest = bits & (bits - 1);
  store<i32>(at, base + <i32> ctz(bits));
  store<i32>(at, base + <i32> ctz(rest), 4);
  return rest & (rest - 1);
}

/** A unit's type stands for its size: u8 for one byte, u32 for three, and u64 for four. */
@inline
function bytesOf<Unit>(): i32 {
  return sizeof<Unit>() == 1 ? 1 : sizeof<Unit>() == 4 ? 3 : 4;
}

@inline
function storeRun<Unit>(at: usize, unit: u32, count: i32): void {
  if (sizeof<Unit>() == 8) store<u64>(at, <u64> (count - 1) | <u64> unit << 8);
  else store<u32>(at, (count - 1) | unit << 8);
}

/** Writes one unit `count` times, and returns the new end. */
@inline
export function writeRun<Unit>(out: usize, unit: u32, count: i32): usize {
  const size = <usize> bytesOf<Unit>() + 1;
  for (; count > LONGEST; count -= LONGEST, out += size) storeRun<Unit>(out, unit, LONGEST);
  storeRun<Unit>(out, unit, count);
  return out + size;
}

/** Writes `count` units that differ from their neighbours. There may be none. */
@inline
export function writeLiterals<Unit>(out: usize, from: usize, count: i32): usize {
  const unitBytes = bytesOf<Unit>();
  while (count * unitBytes > 16) {
    const taken = min(count, LONGEST);
    const bytes = taken * unitBytes;
    store<u8>(out, <u8> (257 - taken));
    for (let offset = 0; offset < bytes; offset += 16) v128.store(out + offset, v128.load(from + offset), 1);
    out += bytes + 1;
    from += bytes;
    count -= taken;
  }
  // For one unit the code is 0, which is also a run of one.
  store<u8>(out, <u8> (257 - count));
  v128.store(out, v128.load(from), 1);
  return out + count * unitBytes + <i32> (count != 0);
}

/**
 * Writes a row of `count` units. `starts` has a bit for each that differs from the one before it, and is cleared.
 * Only those units of `line` are read.
 */
export function writeUnits<Unit>(out: usize, line: usize, starts: usize, count: i32): usize {
  const end = trimStarts(starts, count);
  let runs = 0;
  let lone = 0;
  for (let at = starts; at < end; at += 8) {
    const bits = load<u64>(at);
    runs += <i32> popcnt(bits);
    lone += <i32> popcnt(bits & bits >> 1);
  }
  if (sizeof<Unit>() == 1 && fastPaths && lone < 12 * (runs - lone)) return writeByteRuns(out, line, starts, count);
  const places = placeSpace.reserve(<usize> (count + 16) << 2);
  return fastPaths && lone * 16 <= runs
    ? writeMostlyRuns<Unit>(out, line, starts, end, count, places)
    : writeMixed<Unit>(out, line, starts, end, count, places);
}

/** Marks the row's start, unmarks all past its end, and returns the end of the marks. */
@inline
function trimStarts(starts: usize, count: i32): usize {
  const end = starts + ((count >> 6) << 3) + 8;
  store<u64>(starts, load<u64>(starts) | 1);
  store<u64>(end - 8, load<u64>(end - 8) & ~(<u64> -1 << <u64> count));
  return end;
}

/** Sharp edges make few lone units, so it pays to list where every run starts. */
function writeMostlyRuns<Unit>(
  out: usize,
  line: usize,
  starts: usize,
  startsEnd: usize,
  count: i32,
  places: usize,
): usize {
  const unitBytes = bytesOf<Unit>();
  let end = places;
  for (let at = starts, base = 0; at < startsEnd; at += 8, base += 64) {
    end = listBits(load<u64>(at), base, end);
    store<u64>(at, 0);
  }
  store<i32>(end, count);
  for (let at = places, first = 0; at < end;) {
    at += 4;
    let next = load<i32>(at);
    const unit = line + first * unitBytes;
    if (next - first > 1) out = writeRun<Unit>(out, load<u32>(unit), next - first);
    else {
      for (; at < end && load<i32>(at, 4) == next + 1; at += 4) next++;
      out = writeLiterals<Unit>(out, unit, next - first);
    }
    first = next;
  }
  return out;
}

/** Soft edges and images make many lone units, so only the ends of the longer runs are listed. */
function writeMixed<Unit>(out: usize, line: usize, starts: usize, startsEnd: usize, count: i32, places: usize): usize {
  const unitBytes = bytesOf<Unit>();
  store<u64>(startsEnd - 8, load<u64>(startsEnd - 8) | <u64> -1 << <u64> count);
  store<u64>(startsEnd, -1);
  // Where "equals the next unit" changes, a run of two or more begins or ends, in turn.
  let end = places;
  let carry: u64 = 1;
  let bits = load<u64>(starts);
  for (let at = starts, base = 0; at < startsEnd; at += 8, base += 64) {
    const following = load<u64>(at, 8);
    const differs = bits >> 1 | following << 63;
    end = listBits(differs ^ (differs << 1 | carry), base, end);
    store<u64>(at, 0);
    carry = differs >> 63;
    bits = following;
  }
  store<u64>(startsEnd, 0);

  let done = 0;
  for (let at = places; at < end; at += 8) {
    const first = load<i32>(at);
    const next = load<i32>(at, 4) + 1;
    out = writeLiterals<Unit>(out, line + done * unitBytes, first - done);
    out = writeRun<Unit>(out, load<u32>(line + first * unitBytes), next - first);
    done = next;
  }
  return writeLiterals<Unit>(out, line + done * unitBytes, count - done);
}

/** Writes a row of `count` bits as black and white pixels, and clears it. */
export function writeBits<Unit>(out: usize, row: usize, count: i32): usize {
  const unitBytes = bytesOf<Unit>();
  const places = placeSpace.reserve(<usize> (count + 16) << 2);
  const startsBlack = load<u8>(row) & 1;
  store<i32>(places, 0);
  let end = places + 4;
  let carry = <u64> startsBlack;
  for (let base = 0; base < count; base += 64, row += 8) {
    const bits = load<u64>(row);
    store<u64>(row, 0);
    end = listBits(bits ^ (bits << 1 | carry), base, end);
    carry = bits >> 63;
  }
  while (load<i32>(end - 4) >= count) end -= 4;
  store<i32>(end, count);

  let unit: u32 = startsBlack ? 0 : 0xffffff;
  for (let at = places; at < end;) {
    if (at + 32 <= end) {
      // Text is mostly short runs, which are written eight at a time.
      const one = i32x4.splat(1);
      const low = i32x4.sub(i32x4.sub(v128.load(at, 4), v128.load(at)), one);
      const high = i32x4.sub(i32x4.sub(v128.load(at, 20), v128.load(at, 16)), one);
      const codes = i16x8.narrow_i32x4_s(low, high);
      // A lone pixel has the code of a run of one, unless another follows it.
      const lone = i16x8.bitmask(i16x8.eq(codes, i16x8.splat(0)));
      const taken = ctz(lone & (lone >> 1 | 128) | i16x8.bitmask(i16x8.ge_u(codes, i16x8.splat(<i16> LONGEST))) | 256);
      if (unitBytes == 1) v128.store(out, v128.or(codes, i32x4.splat(unit ? 0x0000ff00 : 0xff000000)));
      else {
        const units = i64x2.splat(unit ? 0xffffff00 : <i64> 0xffffff00 << 32);
        v128.store(out, v128.or(low, units));
        v128.store(out, v128.or(high, units), 16);
      }
      out += taken * (unitBytes + 1);
      at += taken << 2;
      if (taken == 8) continue;
      if (taken & 1) unit ^= 0xffffff;
    }
    const length = load<i32>(at, 4) - load<i32>(at);
    if (length > 1) {
      out = writeRun<Unit>(out, unit, length);
      unit ^= 0xffffff;
      at += 4;
      continue;
    }
    const code = out++;
    let literals = 0;
    for (; at < end && literals < LONGEST && load<i32>(at, 4) - load<i32>(at) == 1; at += 4, literals++) {
      store<u32>(out, unit);
      out += unitBytes;
      unit ^= 0xffffff;
    }
    store<u8>(code, <u8> (257 - literals));
  }
  return out;
}
