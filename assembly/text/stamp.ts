// Puts cached glyph masks into a band.
import { Box } from "../geometry";
import { cellsPerRow } from "../page";
import { bitRow } from "../paint/bits";
import { bitPlaces, bitsToBytes, highFractions, lookUpBytes, lowFractions } from "../paint/pixel";
import { mixCell, selectCell } from "../paint/solid";
import { OnePlane, planesOf, Surface, ThreePlanes } from "../paint/surface";
import { addPartial, coverage } from "../scan/coverage";
import { Glyph } from "./cache";

/** A glyph, and the page's pixel where its mask starts. */
@unmanaged
export class Stamp {
  glyph: Glyph;
  x: i32;
  y: i32;
}

export const STAMP_BYTES: usize = 12;

/** Sets `coverage` to the part of a stamp that lies in `box` and in the band, and says whether there is any. */
export function coverStamp(stamp: Stamp, box: Box, bandTop: i32, bandBottom: i32, antialias: bool): bool {
  const glyph = stamp.glyph;
  const top = max(max(bandTop, box.top), stamp.y);
  const bottom = min(min(bandBottom, box.bottom), stamp.y + glyph.height);
  const left = max(box.left, stamp.x);
  const right = min(box.right, stamp.x + glyph.width);
  if (top >= bottom || left >= right) return false;
  const first = left >> 4;
  const last = (right - 1) >> 4;
  const rowBytes = glyph.rowBytes;
  const rowCells = cellsPerRow;
  coverage.reserve((last - first + 1) * (bottom - top));
  const places = bitPlaces();
  let partial = coverage.partials;
  for (let column = first; column <= last; column++) {
    const x = column << 4;
    const offset = x - stamp.x;
    const inside = (0xffff << max(0, left - x)) & (0xffff >> max(0, x + 16 - right));
    let cell = (top - bandTop) * rowCells + column;
    const end = cell + (bottom - top) * rowCells;
    const row = glyph.mask + (top - stamp.y) * rowBytes;
    if (antialias) {
      const lanes = bitsToBytes(inside);
      for (let at = row + offset; cell < end; cell += rowCells, at += rowBytes) {
        partial = addPartial(partial, cell, v128.and(v128.load(at), lanes));
      }
    } else {
      for (let at = row + (offset >> 3); cell < end; cell += rowCells, at += rowBytes) {
        partial = addPartial(partial, cell, bitsToBytes(load<u32>(at) >> (offset & 7) & inside, places));
      }
    }
  }
  coverage.partialsEnd = partial;
  coverage.spansEnd = coverage.spans;
  coverage.isSharp = !antialias;
  return true;
}

/** Paints a stamp in an opaque colour on one plane or three, as `coverStamp` and `paintSolid` would together. */
@inline
export function stampColor(
  stamp: Stamp,
  box: Box,
  bandTop: i32,
  bandBottom: i32,
  antialias: bool,
  surface: Surface,
  color: u32,
): void {
  if (stamp.y >= bandBottom || stamp.y + stamp.glyph.height <= bandTop) return;
  if (surface.planes == 1) stampPlanes<OnePlane>(stamp, box, bandTop, bandBottom, antialias, surface, color);
  else stampPlanes<ThreePlanes>(stamp, box, bandTop, bandBottom, antialias, surface, color);
}

function stampPlanes<Planes>(
  stamp: Stamp,
  box: Box,
  bandTop: i32,
  bandBottom: i32,
  antialias: bool,
  surface: Surface,
  color: u32,
): void {
  const glyph = stamp.glyph;
  const planes = planesOf<Planes>();
  const top = max(max(bandTop, box.top), stamp.y);
  const bottom = min(min(bandBottom, box.bottom), stamp.y + glyph.height);
  const left = max(box.left, stamp.x);
  const right = min(box.right, stamp.x + glyph.width);
  if (top >= bottom || left >= right) return;
  const rowBytes = glyph.rowBytes;
  const colorStep = cellsPerRow << 2;
  const pixelStep = (cellsPerRow << 4) * planes;
  const red = i8x16.splat(<i8> color);
  const green = i8x16.splat(<i8> (color >> 8));
  const blue = i8x16.splat(<i8> (color >> 16));
  const row = glyph.mask + (top - stamp.y) * rowBytes;
  for (let x = left & ~15; x < right; x += 16) {
    const offset = x - stamp.x;
    const cell = (top - bandTop) * cellsPerRow + (x >> 4);
    const inside = (0xffff << max(0, left - x)) & (0xffff >> max(0, x + 16 - right));
    let under = surface.colors + (cell << 2);
    let place = surface.pixels + (cell << 4) * planes;
    const end = under + (bottom - top) * colorStep;
    if (antialias) {
      const lanes = lookUpBytes(inside);
      for (let at = row + offset; under < end; under += colorStep, place += pixelStep, at += rowBytes) {
        const amounts = v128.and(v128.load(at), lanes);
        if (v128.any_true(amounts)) {
          mixCell<Planes>(place, under, red, green, blue, lowFractions(amounts), highFractions(amounts));
        }
      }
      continue;
    }
    for (let at = row + (offset >> 3); under < end; under += colorStep, place += pixelStep, at += rowBytes) {
      const bits = load<u32>(at) >> (offset & 7) & inside;
      if (bits) selectCell<Planes>(place, under, red, green, blue, lookUpBytes(bits));
    }
  }
}

/** Adds a sharp stamp to the band of bits, 56 pixels at a time. It says no if `box` cuts the stamp's sides. */
@inline
export function stampBits(stamp: Stamp, box: Box, bandTop: i32, bandBottom: i32): bool {
  const glyph = stamp.glyph;
  const x = stamp.x;
  if (x < box.left || x + glyph.width > box.right) return false;
  const top = max(max(bandTop, box.top), stamp.y);
  const bottom = min(min(bandBottom, box.bottom), stamp.y + glyph.height);
  const rowBytes = glyph.rowBytes;
  const step = cellsPerRow << 1;
  const shift = <u64> (x & 7);
  for (let byte = 0; byte << 3 < glyph.width; byte += 7) {
    let from = glyph.mask + (top - stamp.y) * rowBytes + byte;
    let to = bitRow(top - bandTop) + (x >> 3) + byte;
    for (let y = top; y < bottom; y++, from += rowBytes, to += step) {
      store<u64>(to, load<u64>(to) | (load<u64>(from) & 0x00ffffffffffffff) << shift);
    }
  }
  return true;
}
