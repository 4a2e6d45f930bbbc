// Paints one band in the narrowest pixels that its items allow, and hands its rows to the encoder.
import { active, advanceItems, Item, ItemKind, Needs } from "./bin/items";
import {
  encodeBitRow,
  encodeBlankRows,
  encodeIndexedRow,
  encodePlateRow,
  encodeSurfaceRow,
  mayRepeat,
  repeatLastRow,
  takesIndexedRows,
  takesListedRows,
} from "./encode/rows";
import { Box } from "./geometry";
import { countShape } from "./host";
import { finishPlates } from "./inks/finish";
import { LOOK, paintPlates, surfaceOf } from "./inks/paint";
import { BLACK_PLATE, ownPlate } from "./inks/plates";
import { Blend, Plates } from "./layout";
import { Region } from "./memory";
import { background, bilevel, cellsPerRow, fastPaths, hasCurve, plateUse, screened, WHITE, width } from "./page";
import { bitRow, clearBitRow, eraseBits, isLikeNextRow, paintBits } from "./paint/bits";
import { compositeShader, endLayerOn, paintColor } from "./paint/composite";
import { assignPalette } from "./paint/palette";
import { isNeutral } from "./paint/pixel";
import { applyCurve } from "./paint/curve";
import { coverStencil, paintStencilBits } from "./paint/stencil";
import { Surface } from "./paint/surface";
import { encodeAsRuns, TALLEST_LISTED } from "./runs/band";
import { applyMask, forgetMasks, maskOf } from "./scan/clip";
import { coverBox } from "./scan/coverage";
import { scan } from "./scan/scan";
import { coverStamp, Stamp, STAMP_BYTES, stampBits, stampColor } from "./text/stamp";

/** The part of the band that items touch. */
const inked = new Box();
/** The page's surface, then one for each open layer and mask. */
const surfaces = new Region();
let top = 0;
let bottom = 0;
let isIndexed = false;

/** Says whether the band has anything but background in it. */
export function findInk(bandTop: i32, bandBottom: i32): bool {
  advanceItems(bandTop, bandBottom);
  if (bilevel && background != WHITE) return true;
  for (let item = active; item; item = item.next) if (item.top < bandBottom) return true;
  return false;
}

/** `findInk` comes first. */
export function paintBand(bandTop: i32, bandBottom: i32): void {
  top = bandTop;
  bottom = bandBottom;
  let needs = !fastPaths
    ? Needs.Tones | Needs.Color | Needs.Mixtures | Needs.Plates
    : background == WHITE
    ? 0
    : isNeutral(background) && plateUse != Plates.Separation
    ? Needs.Tones
    : Needs.Color;
  inked.clear();
  for (let item = active; item; item = item.next) {
    if (item.top >= bottom) continue;
    countShape();
    needs |= item.needs;
    inked.unite(item);
  }
  if (!fastPaths || (bilevel && background != WHITE)) inked.set(0, top, width, bottom);
  if (inked.isEmpty) return encodeBlankRows(top, bottom);
  // A cell of background on the right ends the last run of ink.
  inked.set(inked.left, max(top, inked.top), min(width, inked.right + 16), min(bottom, inked.bottom));

  const hasColor = (needs & Needs.Color) != 0;
  // Greys are black ink alone, whether they overprint or not.
  if (!hasColor && plateUse == Plates.Separation && ownPlate != BLACK_PLATE) return encodeBlankRows(top, bottom);
  const needsPlates = hasColor && plateUse != Plates.None && ((needs & Needs.Plates) != 0 || plateUse == Plates.Separation);
  needs = needsPlates ? needs | Needs.Mixtures : needs & ~Needs.Plates;

  encodeBlankRows(top, inked.top);
  const isFlat = bilevel || hasCurve ? needs == 0 : (needs & Needs.Mixtures) == 0;
  if (isFlat && bottom - top <= TALLEST_LISTED && takesListedRows() && encodeAsRuns(inked.top, inked.bottom)) {
    return encodeBlankRows(inked.bottom, bottom);
  }
  isIndexed = false;
  if (needsPlates || (hasColor && plateUse == Plates.Composite)) {
    paintPlates(inked, top, bottom);
    finishPlates(inked, top);
    if (plateUse == Plates.Composite) encodePlates();
    else encodeSurface(surfaceOf(plateUse == Plates.Proof ? LOOK : ownPlate));
  } else if (plateUse == Plates.Composite) {
    for (let plate = 0; plate <= BLACK_PLATE; plate++) surfaceOf(plate).reset(1, inked, top, bottom, WHITE);
    paintItems(surfaceOf(BLACK_PLATE));
    encodePlates();
  } else if (needs == 0) {
    paintBlack();
    encodeBits();
  } else {
    const page = surfaceAt(0);
    isIndexed = isFlat && takesIndexedRows() && assignPalette(bottom);
    page.reset(background >> 24 != 255 ? 4 : hasColor && !isIndexed ? 3 : 1, inked, top, bottom, background);
    paintItems(page);
    encodeSurface(page);
  }
  encodeBlankRows(inked.bottom, bottom);
}

function encodeBits(): void {
  for (let y = inked.top, repeats = false; y < inked.bottom; y++) {
    // Encoding clears a row, so it is compared with the next one first.
    const row = bitRow(y - top);
    const nextRepeats = y + 1 < inked.bottom && mayRepeat(y + 1) && isLikeNextRow(row);
    if (repeats) {
      repeatLastRow();
      clearBitRow(row);
    } else encodeBitRow(y, row);
    repeats = nextRepeats;
  }
}

function encodeSurface(page: Surface): void {
  const first = inked.left >> 4;
  const end = (inked.right + 15) >> 4;
  if (hasCurve) applyCurve(page, inked, top);
  for (let y = inked.top, start = (y - top) * cellsPerRow; y < inked.bottom; y++, start += cellsPerRow) {
    if (y > inked.top && mayRepeat(y) && !screened && page.repeatsAbove(start + first, start + end)) repeatLastRow();
    else if (isIndexed) encodeIndexedRow(y, page, start, first, end);
    else encodeSurfaceRow(y, page, start, first, end);
  }
}

function encodePlates(): void {
  const first = inked.left >> 4;
  const end = (inked.right + 15) >> 4;
  for (let plate = 0; hasCurve && plate <= BLACK_PLATE; plate++) applyCurve(surfaceOf(plate), inked, top);
  for (let y = inked.top, start = (y - top) * cellsPerRow; y < inked.bottom; y++, start += cellsPerRow) {
    let repeats = y > inked.top && mayRepeat(y) && !bilevel;
    for (let plate = BLACK_PLATE; repeats && plate >= 0; plate--) repeats = surfaceOf(plate).repeatsAbove(start + first, start + end);
    if (repeats) repeatLastRow();
    else encodePlateRow(y, start, first, end);
  }
}

function surfaceAt(depth: i32): Surface {
  const place = surfaces.reserve(<usize> (depth + 1) << 2) + (depth << 2);
  if (load<usize>(place) == 0) store<Surface>(place, new Surface());
  return load<Surface>(place);
}

function paintBlack(): void {
  for (let item = active; item; item = item.next) {
    if (item.top >= bottom) continue;
    countShape();
    if (item.kind == ItemKind.Shape) {
      scan(item.shape, top, bottom, cellsPerRow, false);
      if (item.color == WHITE) eraseBits();
      else paintBits();
      continue;
    }
    if (item.kind == ItemKind.Stencil) {
      paintStencilBits(item.stencil, item, top, bottom);
      continue;
    }
    for (let at = item.stamps, end = item.stampsEnd; at < end; at += STAMP_BYTES) {
      const stamp = changetype<Stamp>(at);
      if (!stampBits(stamp, item, top, bottom) && coverStamp(stamp, item, top, bottom, false)) paintBits();
    }
  }
}

function paintItems(page: Surface): void {
  forgetMasks();
  let depth = 0;
  let surface = page;
  for (let item = active; item; item = item.next) {
    if (item.top >= bottom) continue;
    countShape();
    const clip = item.clip;
    const mask = clip ? maskOf(clip, top, bottom) : null;
    if (item.kind == ItemKind.Shape) {
      scan(item.shape, top, bottom, cellsPerRow, false);
      paintCoverage(item, surface, mask);
    } else if (item.kind == ItemKind.Glyphs) {
      const color = isIndexed ? item.indexedColor : item.color;
      const isPlain = fastPaths && !mask && !item.shader && item.blend == Blend.Normal && color >> 24 == 255;
      for (let at = item.stamps, end = item.stampsEnd; at < end; at += STAMP_BYTES) {
        const stamp = changetype<Stamp>(at);
        if (isPlain && surface.planes != 4) stampColor(stamp, item, top, bottom, item.antialias, surface, color);
        else if (coverStamp(stamp, item, top, bottom, item.antialias)) paintCoverage(item, surface, mask);
      }
    } else if (item.kind == ItemKind.Stencil) {
      coverStencil(item.stencil, item, top, bottom);
      paintCoverage(item, surface, mask);
    } else if (item.kind == ItemKind.EndLayer) {
      const through = item.isMasked ? surfaceAt(depth--) : null;
      const content = surfaceAt(depth--);
      surface = depth ? surfaceAt(depth) : page;
      coverBox(item, top, bottom);
      if (mask) applyMask(mask);
      endLayerOn(surface, content, through, item, item.color >> 24, item.blend);
    } else {
      const under = surface;
      surface = surfaceAt(++depth);
      surface.reset(4, item, top, bottom, 0);
      if (item.seesBackdrop) surface.copyFrom(under, item, top, bottom);
    }
  }
}

function paintCoverage(item: Item, surface: Surface, mask: Surface | null): void {
  if (mask) applyMask(mask);
  const shader = item.shader;
  if (shader) compositeShader(surface, top, bottom, shader, item.color >> 24, item.blend);
  else paintColor(surface, isIndexed ? item.indexedColor : item.color, item.blend);
}
