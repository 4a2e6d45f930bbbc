// Turns rows of the four process plates into pixels of CMYK, where 0 is no ink.
import { surfaceOf } from "../inks/paint";
import { bitRow, clearBitRow } from "../paint/bits";
import { joinFour, lookUpBytes } from "../paint/pixel";
import { DETAILED, detailedLanes, detailOf, loadPlane, Surface } from "../paint/surface";
import { halftoneRow } from "./halftone";
import { changedCells, leftOf } from "./pack";

/** Replaces the tones of a row with dots. */
export function screenPlates(y: i32, row: i32, first: i32, end: i32): void {
  const bits = bitRow(0);
  for (let plate = 0; plate < 4; plate++) {
    const surface = surfaceOf(plate);
    halftoneRow(bits, y, plate, surface, row, first, end);
    for (let cell = first; cell < end; cell++) {
      const dots = <u32> load<u16>(bits + (cell << 1));
      surface.setColor(row + cell, dots ? DETAILED : 0xffffffff);
      v128.store(surface.pixels + (row + cell << 4), lookUpBytes(dots ^ 0xffff));
    }
    clearBitRow(bits);
  }
}

@inline
function inksAt(plate: Surface, cell: i32): v128 {
  const color = plate.colors + (cell << 2);
  return v128.not(loadPlane(plate.pixels + (cell << 4), color, detailOf(color), 0));
}

/** As `findRuns`. */
export function findPlateRuns(row: i32, first: i32, end: i32, line: usize, starts: usize): void {
  const cyans = surfaceOf(0);
  const magentas = surfaceOf(1);
  const yellows = surfaceOf(2);
  const blacks = surfaceOf(3);
  const detailed = detailedLanes();
  let lastCyan = i32x4.splat(0);
  let lastMagenta = lastCyan;
  let lastYellow = lastCyan;
  let lastBlack = lastCyan;
  store<u32>(line, 0);
  for (let base = first; base < end; base += 32) {
    let changed: u32 = 0;
    for (let plate = 0; plate < 4; plate++) {
      const surface = plate == 0 ? cyans : plate == 1 ? magentas : plate == 2 ? yellows : blacks;
      changed |= changedCells(surface.colors + (row << 2), base, first, end, detailed);
    }
    for (; changed; changed &= changed - 1) {
      const cell = base + ctz(changed);
      const cyan = inksAt(cyans, row + cell);
      const magenta = inksAt(magentas, row + cell);
      const yellow = inksAt(yellows, row + cell);
      const black = inksAt(blacks, row + cell);
      const same = v128.and(
        v128.and(i8x16.eq(cyan, leftOf(lastCyan, cyan)), i8x16.eq(magenta, leftOf(lastMagenta, magenta))),
        v128.and(i8x16.eq(yellow, leftOf(lastYellow, yellow)), i8x16.eq(black, leftOf(lastBlack, black))),
      );
      joinFour(line + (cell << 6), cyan, magenta, yellow, black);
      store<u16>(starts + (cell << 1), <u16> ~i8x16.bitmask(same));
      lastCyan = cyan;
      lastMagenta = magenta;
      lastYellow = yellow;
      lastBlack = black;
    }
  }
}

/** Packs a whole row of `bytes`. With `isOneBit`, a pixel has four bits, and cyan is the highest. */
export function packPlateRow(out: usize, bytes: i32, isOneBit: bool, row: i32, first: i32, end: i32): void {
  const cyans = surfaceOf(0);
  const magentas = surfaceOf(1);
  const yellows = surfaceOf(2);
  const blacks = surfaceOf(3);
  const shift = isOneBit ? 3 : 6;
  memory.fill(out, 0, first << shift);
  memory.fill(out + (end << shift), 0, max(0, bytes - (end << shift)));
  for (let cell = first; cell < end; cell++) {
    const cyan = inksAt(cyans, row + cell);
    const magenta = inksAt(magentas, row + cell);
    const yellow = inksAt(yellows, row + cell);
    const black = inksAt(blacks, row + cell);
    if (!isOneBit) {
      joinFour(out + (cell << 6), cyan, magenta, yellow, black);
      continue;
    }
    const nibbles = v128.or(v128.or(bitOf(cyan, 8), bitOf(magenta, 4)), v128.or(bitOf(yellow, 2), bitOf(black, 1)));
    const pairs = v128.and(v128.or(i16x8.shl(nibbles, 4), i16x8.shr_u(nibbles, 8)), i16x8.splat(255));
    v128.store64_lane(out + (cell << 3), i8x16.narrow_i16x8_u(pairs, pairs), 0);
  }
}

@inline
function bitOf(dots: v128, bit: i8): v128 {
  return v128.and(dots, i8x16.splat(bit));
}
