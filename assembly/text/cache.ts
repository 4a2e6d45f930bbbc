// Glyph masks, made once for each font, glyph, transform and phase. They outlive pages and jobs.
//
// A soft mask has a byte a pixel, and a sharp one a bit, the leftmost lowest. Rows are padded with zeros on both
// sides, so that they can be read at any alignment.
import { CACHED_GLYPH_ERROR, FARTHEST } from "../tolerances";
import { Box, Matrix } from "../geometry";
import { readOutline } from "../host";
import { Verb } from "../layout";
import { Arena, integer, Region, word } from "../memory";
import { beginShape, endShape, Shape } from "../outline/edges";
import { addFill, Fitting } from "../outline/fill";
import { bandRows } from "../page";
import { cellOfPartial, coverage, PARTIAL_BYTES, Span, SPAN_BYTES } from "../scan/coverage";
import { scan } from "../scan/scan";

const MOST_BYTES: usize = 12 << 20;
const BUCKETS = 8192;
/** Glyphs with a longer side than these are painted as paths. */
const LARGEST_SHARP: f64 = 400;
const LARGEST_SOFT: f64 = 200;
export const PHASES = 4;

@unmanaged
export class Glyph {
  key: u64;
  next: Glyph | null;
  // The mask's place, from the glyph's origin.
  left: i32;
  top: i32;
  width: i32;
  height: i32;
  /** Where the first row's first pixel is. */
  mask: usize;
  rowBytes: i32;
  /** The runs of a sharp mask, once they have been listed. */
  runs: usize;
  isLarge: bool;
}

const arena = new Arena();
const buckets = memory.data(BUCKETS * 4, 16);
const outlines = new Region();
const softSpace = new Region();
const sharpSpace = new Region();
const placed = new Matrix();
const box = new Box();

export function outlineSpace(words: i32): usize {
  return outlines.reserve(<usize> words << 3);
}

/** Fetches an outline from the host. It starts at `outlineSpace(0)`, and this returns its end. */
export function fetchOutline(font: i32, glyph: i32): usize {
  const words = readOutline(font, glyph);
  return outlines.start + (<usize> words << 3);
}

/** For what is kept as long as the glyphs are. */
export function allocateForGlyph(bytes: usize): usize {
  return arena.allocate(bytes);
}

/** Empties the cache if it is full. It comes between slices, when no glyph is in use. */
export function trimGlyphs(): void {
  if (arena.used < MOST_BYTES) return;
  arena.reset();
  memory.fill(buckets, 0, BUCKETS * 4);
}

@inline
function stir(hash: u64, value: u64): u64 {
  const product = (hash ^ value) * 0x9e3779b97f4a7c15;
  return product ^ product >> 29;
}

/** Names a font at a size. `matrix` goes from ems to pixels. */
export function strikeOf(fontId: i32, matrix: Matrix, antialias: bool): u64 {
  let hash = stir(stir(1, fontId << 1 | <i32> antialias), 0);
  for (let index = 0; index < 4; index++) {
    hash = stir(stir(hash, reinterpret<u64>(word(changetype<usize>(matrix), index))), 0);
  }
  return hash;
}

/** `phase` is the origin's place within its pixel: x + y * PHASES. */
@inline
export function findGlyph(strike: u64, font: i32, id: i32, phase: i32, matrix: Matrix, antialias: bool): Glyph {
  const key = stir(strike, id << 4 | phase);
  const bucket = buckets + (<usize> (key >> 51) << 2);
  let glyph = load<Glyph | null>(bucket);
  while (glyph && glyph.key != key) glyph = glyph.next;
  if (!glyph) {
    glyph = makeGlyph(font, id, phase, matrix, antialias);
    glyph.key = key;
    glyph.next = load<Glyph | null>(bucket);
    store<Glyph>(bucket, glyph);
  }
  return glyph;
}

function makeGlyph(font: i32, id: i32, phase: i32, matrix: Matrix, antialias: bool): Glyph {
  const glyph = changetype<Glyph>(arena.allocate(offsetof<Glyph>()));
  const end = fetchOutline(font, id);
  const start = outlines.start;
  placed.copy(matrix);
  placed.e = <f64> (phase % PHASES) / PHASES;
  placed.f = <f64> (phase / PHASES) / PHASES;
  let left = Infinity;
  let top = Infinity;
  let right = -Infinity;
  let bottom = -Infinity;
  for (let at = start; at < end;) {
    const verb = integer(at, 0);
    at += 8;
    for (let points = verb == Verb.Cubic ? 3 : verb == Verb.Close ? 0 : 1; points > 0; points--, at += 16) {
      const x = placed.x(word(at, 0), word(at, 1));
      const y = placed.y(word(at, 0), word(at, 1));
      left = min(left, x);
      right = max(right, x);
      top = min(top, y);
      bottom = max(bottom, y);
    }
  }
  glyph.runs = 0;
  glyph.height = 0;
  glyph.width = 0;
  glyph.isLarge = max(right - left, bottom - top) > (antialias ? LARGEST_SOFT : LARGEST_SHARP) ||
    max(abs(left), abs(top)) > FARTHEST / 4;
  if (start == end) glyph.isLarge = false;
  if (start == end || glyph.isLarge) return glyph;

  glyph.left = <i32> floor(left);
  glyph.top = <i32> floor(top);
  const width = <i32> ceil(right) - glyph.left;
  glyph.width = width;
  const height = <i32> ceil(bottom) - glyph.top;
  glyph.height = height;
  placed.e -= <f64> glyph.left;
  placed.f -= <f64> glyph.top;
  // Both scratch masks have an empty row above and below, and an empty cell on each side.
  const step = ((width >> 4) + 2) << 4;
  const bytes = <usize> (step * (height + 3));
  const soft = rasterize(start, end, glyph, true, softSpace.reserve(bytes), step);
  if (antialias) keepBytes(glyph, soft, step);
  else {
    const sharp = rasterize(start, end, glyph, false, sharpSpace.reserve(bytes), step);
    restoreDropouts(sharp, soft, step, width, height);
    keepBits(glyph, sharp, step);
  }
  return glyph;
}

/** Paints an outline into a scratch mask, and returns the place of its first pixel. */
function rasterize(start: usize, end: usize, glyph: Glyph, antialias: bool, scratch: usize, step: i32): usize {
  memory.fill(scratch, 0, step * (glyph.height + 3));
  const mask = scratch + step + 16;
  box.set(0, 0, glyph.width, glyph.height);
  beginShape(box, antialias);
  addFill(start, end, placed, CACHED_GLYPH_ERROR, Fitting.Exact);
  const shape = endShape(false);
  if (!shape) return mask;
  for (let top = shape.top & -bandRows; top < shape.bottom; top += bandRows) {
    scan(changetype<Shape>(shape), top, top + bandRows, step >> 4, false);
    const band = mask + top * step;
    for (let at = coverage.partials; at < coverage.partialsEnd; at += PARTIAL_BYTES) {
      v128.store(band + (cellOfPartial(at) << 4), v128.load(at));
    }
    for (let at = coverage.spans; at < coverage.spansEnd; at += SPAN_BYTES) {
      const span = changetype<Span>(at);
      memory.fill(band + (span.cell << 4), <u8> span.coverage, span.count << 4);
    }
  }
  return mask;
}

/** A stem that passes between pixel centres keeps the pixel that it covers most. */
function restoreDropouts(sharp: usize, soft: usize, step: i32, width: i32, height: i32): void {
  for (let y = 0; y < height; y++) {
    for (let at = y * step, end = at + width; at < end; at += 16) {
      const isLost = v128.or(isLostStem(sharp + at, soft + at, 1, step), isLostStem(sharp + at, soft + at, step, 1));
      // 1 marks a restored pixel, which does not stop its neighbours along the stem from being restored.
      v128.store(sharp + at, v128.or(v128.load(sharp + at), i8x16.abs(isLost)));
    }
  }
}

/** For sixteen pixels. */
@inline
function isLostStem(sharp: usize, soft: usize, across: i32, along: i32): v128 {
  const before = v128.load(soft - across);
  const here = v128.load(soft);
  const after = v128.load(soft + across);
  const isPeak = v128.and(i8x16.gt_u(here, before), i8x16.ge_u(here, after));
  const isStrong = i8x16.ge_u(i8x16.add_sat_u(i8x16.add_sat_u(before, after), here), i8x16.splat(48));
  // The highest bit of these tells a stem from the faint rim of a round shape, which has solid ink beside it.
  const beside = v128.or(v128.load(sharp - across), v128.load(sharp + across));
  const excess = i8x16.sub_sat_u(i8x16.max_u(v128.load(soft - along), v128.load(soft + along)), here);
  return v128.andnot(v128.and(isPeak, isStrong), i8x16.lt_s(v128.or(beside, excess), i8x16.splat(0)));
}

function keepBytes(glyph: Glyph, soft: usize, step: i32): void {
  const rowBytes = glyph.width + 16;
  glyph.rowBytes = rowBytes;
  const bytes = rowBytes * glyph.height + 32;
  const block = arena.allocate(bytes);
  memory.fill(block, 0, bytes);
  glyph.mask = block + 16;
  for (let y = 0; y < glyph.height; y++) memory.copy(glyph.mask + y * rowBytes, soft + y * step, glyph.width);
}

function keepBits(glyph: Glyph, sharp: usize, step: i32): void {
  // Two bytes of zeros lie between rows, and a row is read eight bytes at a time.
  const cells = (glyph.width + 15) >> 4;
  const rowBytes = ((((glyph.width + 7) >> 3) + 6) / 7 * 7 + 4) & ~1;
  glyph.rowBytes = rowBytes;
  const bytes = rowBytes * glyph.height + 16;
  const block = arena.allocate(bytes);
  memory.fill(block, 0, bytes);
  glyph.mask = block + 2;
  for (let y = 0; y < glyph.height; y++) {
    for (let cell = 0; cell < cells; cell++) {
      const pixels = i8x16.ne(v128.load(sharp + y * step + (cell << 4)), i8x16.splat(0));
      store<u16>(glyph.mask + y * rowBytes + (cell << 1), <u16> i8x16.bitmask(pixels));
    }
  }
}
