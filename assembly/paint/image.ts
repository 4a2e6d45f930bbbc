// Samples an image under any transform. The host has already shrunk it to about the size of the page's pixels, so two
// samples each way are enough.
import { Box, Matrix } from "../geometry";
import { Placement } from "../layout";
import { field, integer, Region, sliceArena, word } from "../memory";
import { fastPaths, paintGray } from "../page";
import { SAME_POINT } from "../tolerances";
import { mix, mixRows } from "./pixel";
import { shaded, Shader, ShaderKind } from "./shader";
import { loadTexture, Texture } from "./texture";

@unmanaged
export class Sampler extends Shader {
  texture: Texture;
  inverse: Matrix;
  smooth: bool;
  tiled: bool;
  /** For an upright image, the Columns of each cell from `firstCell` on. Otherwise 0. */
  columns: usize;
  firstCell: i32;
}

/** Where the sixteen pixels of a cell lie in a row of an upright image. */
@unmanaged
class Columns {
  lefts: v128; //      +0  each pixel's left sample, counted from `base`
  rights: v128; //    +16
  low: v128; //       +32  the right sample's share, as two halves
  high: v128; //      +48
  base: i32; //       +64
  isWide: bool; //    +68  the samples reach into a second vector
  isBlended: bool; // +69  some share is not 0
}

const COLUMNS_BYTES = 80;
const part = new Box();

/** Prepares to paint the pixels in `box` from an image. */
export function prepareSampler(placement: usize, box: Box): Sampler {
  const sampler = changetype<Sampler>(sliceArena.allocate(offsetof<Sampler>()));
  const inverse = changetype<Matrix>(field(placement, Placement.Inverse));
  sampler.inverse = inverse;
  const channels = integer(placement, Placement.Channels);
  sampler.kind = ShaderKind.Image;
  sampler.smooth = word(placement, Placement.Smooth) != 0;
  sampler.tiled = word(placement, Placement.Tiled) != 0;
  sampler.isOpaque = channels != 4;
  sampler.isNeutral = channels == 1 || paintGray;

  const window = field(placement, Placement.Window);
  part.set(integer(window, 0), integer(window, 1), integer(window, 2), integer(window, 3));
  if (!sampler.tiled) narrowToBox(inverse, box);
  const transposed = word(placement, Placement.Transposed) != 0;
  sampler.texture = loadTexture(integer(placement, Placement.Source), channels, part, transposed);
  sampler.columns = 0;
  // At that step, the sources of a cell's sixteen pixels lie within the 32 bytes that two swizzles reach.
  if (fastPaths && inverse.b == 0 && inverse.c == 0 && abs(inverse.a) < 1.9) findColumns(sampler, box);
  return sampler;
}

/** Narrows `part` to what the pixels of `box` read. A small image stays whole, so that its uses can share it. */
function narrowToBox(inverse: Matrix, box: Box): void {
  if (<f64> (part.right - part.left) * <f64> (part.bottom - part.top) <= 16384) return;
  const x = <f64> box.left;
  const y = <f64> box.top;
  const width = <f64> (box.right - box.left);
  const height = <f64> (box.bottom - box.top);
  const u = inverse.x(x, y);
  const v = inverse.y(x, y);
  const a = inverse.a * width;
  const b = inverse.b * width;
  const c = inverse.c * height;
  const d = inverse.d * height;
  const left = max(part.left, min(part.right - 1, <i32> (u + min(a, 0) + min(c, 0) - 2)));
  const top = max(part.top, min(part.bottom - 1, <i32> (v + min(b, 0) + min(d, 0) - 2)));
  part.right = min(part.right, max(left + 1, <i32> (u + max(a, 0) + max(c, 0) + 3)));
  part.bottom = min(part.bottom, max(top + 1, <i32> (v + max(b, 0) + max(d, 0) + 3)));
  part.left = left;
  part.top = top;
}

// What `locate` found: the two samples along one axis, counted from the texture's start, and the second's share.
let near = 0;
let far = 0;
let share = 0;

@inline
function locate(sampler: Sampler, place: f64, start: i32, end: i32): void {
  const fixed = sampler.smooth ? <i64> floor(place * 256 - 127.5) : <i64> floor(place + SAME_POINT) << 8;
  const size = end - start;
  share = (<i32> fixed & 255) << 7;
  if (sampler.tiled) {
    near = <i32> ((fixed >> 8) % size);
    if (near < 0) near += size;
    far = near + 1 == size ? 0 : near + 1;
  } else {
    const first = <i32> max<i64>(-1, min<i64>(size, (fixed >> 8) - start));
    near = max(0, min(size - 1, first));
    far = min(size - 1, first + 1);
  }
}

function findColumns(sampler: Sampler, box: Box): void {
  const texture = sampler.texture;
  const size = texture.right - texture.left;
  const first = box.left >> 4;
  sampler.firstCell = first;
  const count = ((box.right + 15) >> 4) - first;
  sampler.columns = sliceArena.allocate(count * COLUMNS_BYTES);
  for (let cell = 0; cell < count; cell++) {
    const at = sampler.columns + cell * COLUMNS_BYTES;
    const columns = changetype<Columns>(at);
    const x = (first + cell) << 4;
    locate(
      sampler,
      sampler.inverse.x(<f64> (sampler.inverse.a < 0 ? x + 15 : x) + 0.5, 0),
      texture.left,
      texture.right,
    );
    const base = near;
    columns.base = base;
    let reach = 0;
    let shares = 0;
    for (let lane = 0; lane < 16; lane++) {
      locate(sampler, sampler.inverse.x(<f64> (x + lane) + 0.5, 0), texture.left, texture.right);
      // A tile that starts again within the cell is read from the row's pad.
      const left = near - base + (near < base ? size : 0);
      const right = far - base + (far < base ? size : 0);
      store<u8>(at + lane, <u8> left);
      store<u8>(at + lane, <u8> right, 16);
      store<u16>(at + (lane << 1), <u16> share, 32);
      reach |= left | (share ? right : 0);
      shares |= share;
    }
    columns.isWide = reach > 15;
    columns.isBlended = shares != 0;
  }
}

// The two rows that an upright image's cells are read from, and the lower one's share.
let upperRow: usize = 0;
let lowerRow: usize = 0;
let rowShare = 0;

/** Comes before the cells of each row. */
export function beginImageRow(sampler: Sampler, y: i32): void {
  const texture = sampler.texture;
  locate(sampler, sampler.inverse.y(0, <f64> y + 0.5), texture.top, texture.bottom);
  upperRow = texture.pixels + near * texture.rowBytes;
  lowerRow = texture.pixels + far * texture.rowBytes;
  rowShare = share;
}

/** Writes as many planes as the texture has, for the cell at (x, y). */
@inline
export function sampleCell(sampler: Sampler, x: i32, y: i32, into: usize): void {
  if (sampler.columns) sampleUpright(sampler, x, into);
  else sampleTurned(sampler, x, y, into);
}

@inline
function columnsAt(sampler: Sampler, x: i32): Columns {
  return changetype<Columns>(sampler.columns + ((x >> 4) - sampler.firstCell) * COLUMNS_BYTES);
}

/** One plane of a cell, from one row of the texture. */
@inline
function stretch(columns: Columns, row: usize): v128 {
  const front = v128.load(row + columns.base);
  let lefts = i8x16.swizzle(front, columns.lefts);
  let rights = i8x16.swizzle(front, columns.rights);
  if (columns.isWide) {
    const back = v128.load(row + columns.base, 16);
    const sixteen = i8x16.splat(16);
    lefts = v128.or(lefts, i8x16.swizzle(back, i8x16.sub(columns.lefts, sixteen)));
    rights = v128.or(rights, i8x16.swizzle(back, i8x16.sub(columns.rights, sixteen)));
  }
  return columns.isBlended ? mix(lefts, rights, columns.low, columns.high) : lefts;
}

@inline
function sampleUpright(sampler: Sampler, x: i32, into: usize): void {
  const columns = columnsAt(sampler, x);
  const step = sampler.texture.planeBytes;
  const down = i16x8.splat(<i16> rowShare);
  for (let plane = 0, end = into + (sampler.texture.planes << 4); into < end; into += 16, plane += step) {
    const upper = stretch(columns, upperRow + plane);
    v128.store(into, rowShare ? mix(upper, stretch(columns, lowerRow + plane), down, down) : upper);
  }
}

// The last two rows of the texture that `sampleSpan` stretched. An enlarged image reads each for several rows.
let upperSpace = new Region();
let lowerSpace = new Region();
let stretchedUpper: usize = 0;
let stretchedLower: usize = 0;
let stretchedX = 0;
let stretchedCells = 0;

/** Comes before the spans of each item. */
export function forgetStretchedRows(): void {
  stretchedCells = 0;
}

/** As `sampleCell`, for the cells of an upright, opaque image from `x` on. */
export function sampleSpan(sampler: Sampler, x: i32, cells: i32, into: usize): void {
  const bytes = <usize> (cells * sampler.texture.planes) << 4;
  if (x != stretchedX || cells != stretchedCells) {
    stretchedLower = 0;
    stretchedUpper = stretchedLower;
  }
  stretchedX = x;
  stretchedCells = cells;
  if (upperRow == stretchedLower || lowerRow == stretchedUpper) swapStretchedRows();
  const upper = upperSpace.reserve(bytes);
  const lower = lowerSpace.reserve(bytes);
  if (stretchedUpper != upperRow) {
    stretchedUpper = upperRow;
    stretchRow(sampler, stretchedUpper, x, cells, upper);
  }
  if (rowShare == 0 || lowerRow == upperRow) return memory.copy(into, upper, bytes);
  if (stretchedLower != lowerRow) {
    stretchedLower = lowerRow;
    stretchRow(sampler, stretchedLower, x, cells, lower);
  }
  mixRows(into, upper, lower, bytes, rowShare >> 7);
}

function swapStretchedRows(): void {
  const space = upperSpace;
  const row = stretchedUpper;
  upperSpace = lowerSpace;
  stretchedUpper = stretchedLower;
  lowerSpace = space;
  stretchedLower = row;
}

function stretchRow(sampler: Sampler, row: usize, x: i32, cells: i32, into: usize): void {
  const step = sampler.texture.planeBytes;
  const planes = sampler.texture.planes;
  let at = changetype<usize>(columnsAt(sampler, x));
  for (const end = at + cells * COLUMNS_BYTES; at < end; at += COLUMNS_BYTES, into += planes << 4) {
    const columns = changetype<Columns>(at);
    v128.store(into, stretch(columns, row));
    if (planes == 1) continue;
    v128.store(into, stretch(columns, row + step), 16);
    v128.store(into, stretch(columns, row + 2 * step), 32);
  }
}

/** For each plane: upper left, upper right, lower left and lower right samples. Then the shares across and down. */
const samples = memory.data(4 * 64 + 64, 16);
const shares = samples + 4 * 64;

function sampleTurned(sampler: Sampler, x: i32, y: i32, into: usize): void {
  const texture = sampler.texture;
  const inverse = sampler.inverse;
  const planes = texture.planes;
  const step = texture.planeBytes;
  for (let lane = 0; lane < 16; lane++) {
    const centerX = <f64> (x + lane) + 0.5;
    const centerY = <f64> y + 0.5;
    locate(sampler, inverse.y(centerX, centerY), texture.top, texture.bottom);
    let upper = texture.pixels + near * texture.rowBytes;
    let lower = texture.pixels + far * texture.rowBytes;
    store<u16>(shares + (lane << 1), <u16> share, 32);
    locate(sampler, inverse.x(centerX, centerY), texture.left, texture.right);
    store<u16>(shares + (lane << 1), <u16> share);
    for (let at = samples + lane, end = at + (planes << 6); at < end; at += 64, upper += step, lower += step) {
      store<u8>(at, load<u8>(upper + near));
      store<u8>(at, load<u8>(upper + far), 16);
      store<u8>(at, load<u8>(lower + near), 32);
      store<u8>(at, load<u8>(lower + far), 48);
    }
  }
  for (let plane = 0; plane < planes; plane++) {
    const at = samples + (plane << 6);
    const low = v128.load(shares);
    const high = v128.load(shares, 16);
    const upper = mix(v128.load(at), v128.load(at, 16), low, high);
    const lower = mix(v128.load(at, 32), v128.load(at, 48), low, high);
    v128.store(into + (plane << 4), mix(upper, lower, v128.load(shares, 32), v128.load(shares, 48)));
  }
}

export function shadeImage(sampler: Sampler, x: i32, y: i32): void {
  sampleCell(sampler, x, y, shaded);
  if (sampler.texture.planes == 1) {
    v128.store(shaded, v128.load(shaded), 16);
    v128.store(shaded, v128.load(shaded), 32);
  }
  if (sampler.isOpaque) v128.store(shaded, i8x16.splat(-1), 48);
}
