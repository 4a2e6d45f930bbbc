// Turns a run of glyphs into items.
import { Box, Matrix, roundHalfUp } from "../geometry";
import { CommandField, GlyphField, TextField } from "../layout";
import { field, integer, sliceArena, word } from "../memory";
import { beginShape, endShape } from "../outline/edges";
import { addFill, Fitting } from "../outline/fill";
import { bilevel, toDevice } from "../page";
import { fetchOutline, findGlyph, outlineSpace, PHASES, strikeOf } from "../text/cache";
import { Stamp, STAMP_BYTES } from "../text/stamp";
import { LARGE_GLYPH_ERROR } from "../tolerances";
import { ItemKind } from "./items";
import { addScopedItem, scope } from "./scope";
import { applyBrush, state } from "./state";

/** A long run is split, so that on a turned page each band looks only at the glyphs near it. */
const GLYPHS_PER_ITEM: usize = 32;
/** Soft glyphs smaller than this many pixels to the em are placed by quarters of a pixel. */
const PHASED_BELOW: f64 = 64;
/** In points on the page. */
const FINE_BELOW: f64 = 30;

const ems = new Matrix();
const ink = new Box();
const glyphBox = new Box();

export function addText(command: usize, fontIds: usize): void {
  const matrix = state.matrix;
  const size = word(command, TextField.Size);
  const font = integer(command, TextField.Font);
  const antialias = state.antialias && !bilevel;
  ems.a = matrix.a * size;
  ems.b = matrix.b * size;
  ems.c = matrix.c * size;
  ems.d = matrix.d * size;
  const pixelsPerEm = ems.stretch;
  const isFine = pixelsPerEm < FINE_BELOW * toDevice.stretch;
  const strike = strikeOf(integer(fontIds, font), ems, antialias);
  // An upright baseline stays on a whole pixel, which keeps it crisp.
  const isPhased = antialias && pixelsPerEm < PHASED_BELOW;
  const stepsX: f64 = isPhased && ems.a != 0 ? PHASES : 1;
  const stepsY: f64 = isPhased && ems.b != 0 ? PHASES : 1;
  const originX = word(command, TextField.X);
  const originY = word(command, TextField.Y);

  const end = field(command, integer(command, CommandField.Length));
  let at = field(command, TextField.Glyphs);
  let stamp = sliceArena.allocate((end - at) / (GlyphField.End << 3) * STAMP_BYTES);
  let first = stamp;
  ink.clear();
  for (; at < end; at = field(at, GlyphField.End)) {
    const u = originX + word(at, GlyphField.X);
    const v = originY + word(at, GlyphField.Y);
    const x = matrix.x(u, v);
    const y = matrix.y(u, v);
    const id = integer(at, GlyphField.Id);
    // Far off any page, and still an i32 once counted in phases.
    const fineX = <i32> (roundHalfUp(max(-1e8, min(1e8, x)) * stepsX) * (PHASES / stepsX));
    const fineY = <i32> (roundHalfUp(max(-1e8, min(1e8, y)) * stepsY) * (PHASES / stepsY));
    const glyph = findGlyph(strike, font, id, (fineX & 3) | (fineY & 3) << 2, ems, antialias);
    if (glyph.isLarge) {
      addLargeGlyph(font, id, x, y, antialias, isFine);
      continue;
    }
    const left = (fineX >> 2) + glyph.left;
    const top = (fineY >> 2) + glyph.top;
    glyphBox.set(left, top, left + glyph.width, top + glyph.height);
    glyphBox.intersect(scope);
    if (glyphBox.isEmpty) continue;
    ink.unite(glyphBox);
    changetype<Stamp>(stamp).glyph = glyph;
    changetype<Stamp>(stamp).x = left;
    changetype<Stamp>(stamp).y = top;
    stamp += STAMP_BYTES;
    if (stamp - first < GLYPHS_PER_ITEM * STAMP_BYTES) continue;
    addStamps(first, stamp, antialias, isFine);
    first = stamp;
  }
  if (stamp > first) addStamps(first, stamp, antialias, isFine);
}

function addStamps(first: usize, end: usize, antialias: bool, isFine: bool): void {
  const item = addScopedItem(ItemKind.Glyphs, ink);
  item.stamps = first;
  item.stampsEnd = end;
  item.antialias = antialias;
  applyBrush(item, antialias, isFine);
  ink.clear();
}

function addLargeGlyph(font: i32, id: i32, x: f64, y: f64, antialias: bool, isFine: bool): void {
  const end = fetchOutline(font, id);
  ems.e = x;
  ems.f = y;
  beginShape(scope, antialias);
  addFill(outlineSpace(0), end, ems, LARGE_GLYPH_ERROR, Fitting.Exact);
  const shape = endShape(false);
  if (!shape) return;
  const item = addScopedItem(ItemKind.Shape, shape);
  item.shape = shape;
  applyBrush(item, antialias, isFine);
}
