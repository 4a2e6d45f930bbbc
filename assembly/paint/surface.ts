// A band's pixels, kept so that flat colour costs a sixteenth of its area.
//
//   colors   | colour | colour | DETAILED | colour | ...     one for each cell of 16 pixels
//   pixels   |        |        | R G B A  |        | ...     16 bytes a plane, valid only in DETAILED cells
//
// There is one plane (grey), three (opaque colour) or four. Colours are premultiplied.
import { Box } from "../geometry";
import { fillVectors, Region } from "../memory";
import { bandRows, cellsPerRow } from "../page";
import { planeOf } from "./pixel";

/** No premultiplied colour has red without alpha. */
export const DETAILED: u32 = 1;

@unmanaged
export class Surface {
  private colorSpace: Region = new Region();
  private pixelSpace: Region = new Region();
  colors: usize = 0;
  pixels: usize = 0;
  planes: i32 = 0;

  /** Fills the cells under `box` in a band with one colour. Other cells are left undefined. */
  reset(planes: i32, box: Box, top: i32, bottom: i32, color: u32): void {
    const cells = <usize> (cellsPerRow * bandRows);
    this.planes = planes;
    this.colors = this.colorSpace.reserve(cells << 2);
    this.pixels = this.pixelSpace.reserve((cells << 4) * planes);
    const first = box.left >> 4;
    const bytes = (((box.right + 15) >> 4) - first) << 2;
    for (let y = max(top, box.top), end = min(bottom, box.bottom); y < end; y++) {
      const start = this.colors + (((y - top) * cellsPerRow + first) << 2);
      fillVectors(start, start + bytes, i32x4.splat(color));
    }
  }

  /** Copies the cells under `box` in a band. This surface has four planes. */
  copyFrom(other: Surface, box: Box, top: i32, bottom: i32): void {
    for (let y = max(top, box.top); y < min(bottom, box.bottom); y++) {
      const row = (y - top) * cellsPerRow;
      for (let cell = row + (box.left >> 4); cell < row + ((box.right + 15) >> 4); cell++) {
        this.setColor(cell, other.colorAt(cell));
        if (other.colorAt(cell) != DETAILED) continue;
        for (let plane = 0; plane < 4; plane++) {
          const offset: i32 = plane < other.planes ? plane << 4 : 0;
          const from = other.pixelsAt(cell) + <usize> offset;
          const isImplied = plane == 3 && other.planes < 4;
          v128.store(this.pixelsAt(cell) + (plane << 4), isImplied ? i8x16.splat(-1) : v128.load(from));
        }
      }
    }
  }

  /** Whether the cells from `first` to `end` are just like those a row above. It may miss that they look the same. */
  repeatsAbove(first: i32, end: i32): bool {
    const detailed = detailedLanes();
    const colorStep = cellsPerRow << 2;
    const bytes = this.planes << 4;
    const pixelStep = cellsPerRow * bytes;
    for (let cell = first; cell < end; cell += 4) {
      const place = this.colors + (cell << 2);
      const colors = v128.load(place);
      const inside = 15 >> max(0, cell + 4 - end);
      if (i32x4.bitmask(i32x4.ne(colors, v128.load(place - colorStep))) & inside) return false;
      for (let lanes = i32x4.bitmask(i32x4.eq(colors, detailed)) & inside; lanes; lanes &= lanes - 1) {
        for (let at = this.pixelsAt(cell + ctz(lanes)), stop = at + bytes; at < stop; at += 16) {
          if (v128.any_true(v128.xor(v128.load(at), v128.load(at - pixelStep)))) return false;
        }
      }
    }
    return true;
  }

  /** One plane of a cell, where 3 is alpha, whatever planes the surface has. */
  @inline
  planeAt(cell: u32, plane: i8): v128 {
    if (plane == 3 && this.planes != 4) return i8x16.splat(-1);
    return readPlane(this.pixelsAt(cell), i32x4.splat(this.colorAt(cell)), this.planes == 1 ? 0 : plane);
  }

  /** They are premultiplied. An opaque cell of one grey becomes flat. */
  setGrays(cell: u32, grays: v128, alpha: v128): void {
    const gray = <u32> i8x16.extract_lane_u(grays, 0);
    const differs = v128.or(v128.xor(grays, i8x16.splat(<i8> gray)), v128.not(alpha));
    this.setColor(cell, v128.any_true(differs) ? DETAILED : gray * 0x010101 | 0xff000000);
    for (let plane = 0; plane < this.planes; plane++) v128.store(this.pixelsAt(cell) + (plane << 4), plane == 3 ? alpha : grays);
  }

  @inline
  colorAt(cell: u32): u32 {
    return load<u32>(this.colors + (cell << 2));
  }

  @inline
  setColor(cell: u32, color: u32): void {
    store<u32>(this.colors + (cell << 2), color);
  }

  @inline
  pixelsAt(cell: u32): usize {
    return this.pixels + (cell << 4) * this.planes;
  }
}

/** One plane of a cell, whether it is flat or detailed, without a branch. `colors` is its colour, splatted. */
@inline
export function readPlane(pixels: usize, colors: v128, plane: i8): v128 {
  const isDetailed = i32x4.eq(colors, i32x4.splat(DETAILED));
  return v128.bitselect(v128.load(pixels + (<usize> plane << 4)), planeOf(colors, plane), isDetailed);
}

// V8 builds a vector constant anew wherever it is used, in several steps. So the hottest loops use the functions
// below, which need none.

const detailedInMemory = memory.data<u32>([DETAILED]);

/** DETAILED in four lanes. It comes from memory, so it stays in a register. */
@inline
export function detailedLanes(): v128 {
  return v128.load32_splat(detailedInMemory);
}

/** All ones if the colour at `color` is DETAILED. */
@inline
export function detailOf(color: usize): v128 {
  return i32x4.splat(-<i32> (load<u32>(color) == DETAILED));
}

/** As `readPlane`, from where the cell's colour is stored. */
@inline
export function loadPlane(pixels: usize, color: usize, detail: v128, plane: usize): v128 {
  return v128.bitselect(v128.load(pixels + (plane << 4)), v128.load8_splat(color + plane), detail);
}

// Functions that take a number of planes as a type are compiled once for each number.
export type OnePlane = u8;
export type ThreePlanes = u16;
export type FourPlanes = u32;

@inline
export function planesOf<Planes>(): i32 {
  return sizeof<Planes>() == 1 ? 1 : sizeof<Planes>() == 2 ? 3 : 4;
}
