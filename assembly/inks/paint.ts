// Paints a band's items on its plates. Each item is scanned and clipped once, and then painted on each surface.
//
// Where some item is foreign, two more surfaces are painted: the look, and one that is black under the foreign items.
import { active, Item, ItemKind } from "../bin/items";
import { Box } from "../geometry";
import { countShape } from "../host";
import { Blend, Plates } from "../layout";
import { Region } from "../memory";
import { background, cellsPerRow, fastPaths, plateUse, WHITE } from "../page";
import { blendCell } from "../paint/blend";
import { compositeShader, endLayerOn, paintColor } from "../paint/composite";
import { Shader } from "../paint/shader";
import { coverStencil } from "../paint/stencil";
import { Surface } from "../paint/surface";
import { applyMask, forgetMasks, maskOf } from "../scan/clip";
import { coverBox } from "../scan/coverage";
import { scan } from "../scan/scan";
import { coverStamp, Stamp, STAMP_BYTES, stampColor } from "../text/stamp";
import { Inking, isBlendMode } from "./assign";
import { BLACK_PLATE, COLORED, isNonSeparable, MAX_PLATES, modeOn, ownPlate, PROCESS } from "./plates";
import { separateColor } from "./press";
import { makeShaders } from "./shaders";

export const LOOK = MAX_PLATES;
export const FOREIGN = MAX_PLATES + 1;
/** The depth of the surfaces on which a mode that is not separable has its source painted first. */
const APART = -1;

/** Thirty-two for each depth of layers. */
const surfaces = new Region();
const source = memory.data(64 + 64 + 16, 16);
const backdrop = source + 64;
const everywhere = backdrop + 64;
memory.fill(everywhere, 255, 16);

/** The surfaces of the band in hand. */
export let painted: u32 = 0;
/** Those of the page that are no longer blank. */
let marked: u32 = 0;
let top = 0;
let bottom = 0;
let depth = 0;
/** The depth of the outermost mask that is open, or 0. */
let maskDepth = 0;

export function surfaceOf(plate: i32, level: i32 = 0): Surface {
  const place = surfaces.reserve(<usize> (level + 2) << 7) + ((level + 1) << 7) + (plate << 2);
  if (load<usize>(place) == 0) store<Surface>(place, new Surface());
  return load<Surface>(place);
}

/** `box` holds the band's ink. */
export function paintPlates(box: Box, bandTop: i32, bandBottom: i32): void {
  top = bandTop;
  bottom = bandBottom;
  depth = 0;
  maskDepth = 0;
  painted = neededSurfaces();
  // A proof shows inks on white paper.
  const ground = plateUse == Plates.Proof ? WHITE : background;
  marked = ground == WHITE && fastPaths ? 1 << LOOK : -1;
  for (let left = painted; left; left &= left - 1) {
    const plate = <i32> ctz(left);
    const color = plate == LOOK ? background : plate == FOREIGN ? WHITE : ground;
    surfaceOf(plate).reset(color >> 24 != 255 ? 4 : plate == LOOK ? 3 : 1, box, top, bottom, color);
  }
  forgetMasks();
  for (let item = active; item; item = item.next) {
    if (item.top >= bottom) continue;
    countShape();
    if (item.kind == ItemKind.BeginLayer || item.kind == ItemKind.BeginMask) beginLayer(item);
    else if (item.kind == ItemKind.EndLayer) endLayer(item);
    else paintItem(item);
  }
}

function neededSurfaces(): u32 {
  let plates = plateUse == Plates.Separation ? 1 << ownPlate : PROCESS;
  if (plateUse == Plates.Proof) plates |= 1 << LOOK | 1 << FOREIGN;
  for (let item = active; item; item = item.next) {
    if (item.top >= bottom) continue;
    if (item.isForeign) plates |= 1 << LOOK | 1 << FOREIGN;
    if (plateUse != Plates.Separation) plates |= item.touched;
    else if (ownPlate < BLACK_PLATE && isNonSeparable(item.blend)) plates |= COLORED;
  }
  return plates;
}

@inline
function currentSurfaces(): u32 {
  return maskDepth ? 1 << LOOK : painted;
}

function beginLayer(item: Item): void {
  depth++;
  if (item.kind == ItemKind.BeginMask && !maskDepth) maskDepth = depth;
  for (let left = currentSurfaces(); left; left &= left - 1) {
    const surface = surfaceOf(ctz(left), depth);
    surface.reset(4, item, top, bottom, 0);
    if (item.seesBackdrop) surface.copyFrom(surfaceOf(ctz(left), depth - 1), item, top, bottom);
  }
}

function endLayer(item: Item): void {
  const mask = item.clip ? maskOf(item.clip!, top, bottom) : null;
  if (item.isMasked && maskDepth == depth) maskDepth = 0;
  const through = item.isMasked ? surfaceOf(LOOK, depth--) : null;
  depth--;
  const isApart = beginApart(item);
  coverBox(item, top, bottom);
  if (mask) applyMask(mask);
  marked = -1;
  for (let left = currentSurfaces(); left; left &= left - 1) {
    const plate = <i32> ctz(left);
    const mode = plate == LOOK ? item.blend : plate == FOREIGN ? Blend.Normal : modeOn(plate, item.blend);
    const target = surfaceOf(plate, isApart && plate < BLACK_PLATE ? APART : depth);
    const opacity = plate == FOREIGN ? 255 : item.color >> 24;
    endLayerOn(target, surfaceOf(plate, depth + 1), through, item, opacity, mode, surfaceOf(plate, depth));
  }
  if (isApart) blendApart(item);
}

function paintItem(item: Item): void {
  const mask = item.clip ? maskOf(item.clip!, top, bottom) : null;
  if (!maskDepth && item.shader && (item.inking == Inking.Srgb || item.inking == Inking.Recorded)) makeShaders(item);
  const isApart = beginApart(item);
  if (item.kind == ItemKind.Shape) scan(item.shape, top, bottom, cellsPerRow, false);
  else if (item.kind == ItemKind.Stencil) coverStencil(item.stencil, item, top, bottom);
  if (item.kind != ItemKind.Glyphs) paintCoverage(item, mask, isApart);
  else if (fastPaths && !mask && !item.shader && item.hides && depth == 0 && background == WHITE) stampGlyphs(item);
  else {
    for (let at = item.stamps; at < item.stampsEnd; at += STAMP_BYTES) {
      if (coverStamp(changetype<Stamp>(at), item, top, bottom, item.antialias)) paintCoverage(item, mask, isApart);
    }
  }
  if (isApart) blendApart(item);
}

/** The surfaces that an item changes. No ink on a plate that has none changes nothing. */
function surfacesFor(item: Item): u32 {
  if (maskDepth) return 1 << LOOK;
  const own = item.isForeign ? 1 << FOREIGN : 0;
  marked |= item.touched | own;
  const changed = depth > 0 ? painted : painted & marked & (isBlendMode(item.blend) ? -1 : ~item.kept);
  return item.isForeign || item.hides ? changed : changed & ~(1 << FOREIGN);
}

function stampGlyphs(item: Item): void {
  for (let left = surfacesFor(item); left; left &= left - 1) {
    const surface = surfaceOf(ctz(left));
    const color = ctz(left) == LOOK ? item.color : toneOf(item, ctz(left)) * 0x010101 | 0xff000000;
    for (let at = item.stamps; at < item.stampsEnd; at += STAMP_BYTES) {
      stampColor(changetype<Stamp>(at), item, top, bottom, item.antialias, surface, color);
    }
  }
}

/** Of an item in one colour, or of a plate that its shader does not ink. */
export function toneOf(item: Item, plate: i32): u32 {
  if (plate == FOREIGN) return item.isForeign ? 0 : 255;
  if ((item.inked >> plate & 1) == 0) return 255;
  if (item.inking == Inking.Tones) return load<u8>(item.inks + plate);
  return separateColor(item.color) >> (plate << 3) & 255;
}

function paintCoverage(item: Item, mask: Surface | null, isApart: bool): void {
  if (mask) applyMask(mask);
  const look = item.shader;
  for (let left = surfacesFor(item); left; left &= left - 1) {
    const plate = <i32> ctz(left);
    const surface = surfaceOf(plate, isApart && plate < BLACK_PLATE ? APART : depth);
    const alpha = plate == FOREIGN ? 255 : item.color >> 24;
    if (plate == LOOK) {
      if (look) compositeShader(surface, top, bottom, look, alpha, item.blend);
      else paintColor(surface, item.color, item.blend);
      continue;
    }
    if (item.kept >> plate & 1 && isBlendMode(item.blend)) {
      // PDF overprints first and blends then, so such a plate blends with itself.
      const own = surfaceOf(plate, depth);
      if (look) compositeShader(surface, top, bottom, look, alpha, modeOn(plate, item.blend), -1, own);
      else paintColor(surface, alpha << 24, modeOn(plate, item.blend), own);
      continue;
    }
    // In a layer, a plate that is left alone still gains the item's alpha.
    const mode = plate == FOREIGN ? Blend.Normal : item.kept >> plate & 1 ? Blend.DestinationOver : modeOn(plate, item.blend);
    if (look && (item.inked >> plate & 1) != 0) {
      const shader = item.inking == Inking.Gray ? look : load<Shader>(item.inks + (plate << 2));
      compositeShader(surface, top, bottom, shader, alpha, mode);
    } else if (look && !look.isOpaque) compositeShader(surface, top, bottom, look, alpha, mode, toneOf(item, plate));
    else paintColor(surface, toneOf(item, plate) * 0x010101 | alpha << 24, mode);
  }
}

function beginApart(item: Item): bool {
  if (maskDepth || !isNonSeparable(item.blend) || (painted & COLORED) != COLORED) return false;
  for (let plate = 0; plate < BLACK_PLATE; plate++) surfaceOf(plate, APART).reset(4, item, top, bottom, 0);
  return true;
}

/** The three coloured plates blend as red, green and blue do. */
function blendApart(item: Item): void {
  for (let y = max(top, item.top); y < min(bottom, item.bottom); y++) {
    const row = (y - top) * cellsPerRow;
    for (let cell = row + (item.left >> 4); cell < row + ((item.right + 15) >> 4); cell++) {
      v128.store(source, surfaceOf(0, APART).planeAt(cell, 3), 48);
      if (!v128.any_true(v128.load(source, 48))) continue;
      v128.store(backdrop, surfaceOf(0, depth).planeAt(cell, 3), 48);
      for (let plate = 0; plate < BLACK_PLATE; plate++) {
        v128.store(source + (plate << 4), surfaceOf(plate, APART).planeAt(cell, 0));
        v128.store(backdrop + (plate << 4), surfaceOf(plate, depth).planeAt(cell, 0));
      }
      blendCell(item.blend, source, backdrop, everywhere);
      for (let plate = 0; plate < BLACK_PLATE; plate++) {
        surfaceOf(plate, depth).setGrays(cell, v128.load(backdrop + (plate << 4)), v128.load(backdrop, 48));
      }
    }
  }
}
