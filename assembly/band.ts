// Paints one band in the narrowest pixels that its items allow, and hands its rows to the encoder.
import { active, advanceItems, Item, ItemKind, Needs } from "./bin/items";
import {
  encodeBitRow,
  encodeBlankRows,
  encodeIndexedRow,
  encodeSurfaceRow,
  mayRepeat,
  repeatLastRow,
  takesIndexedRows,
  takesListedRows,
} from "./encode/rows";
import { Box } from "./geometry";
import { countShape } from "./host";
import { Blend } from "./layout";
import { Region } from "./memory";
import { background, bilevel, cellsPerRow, fastPaths, screened, WHITE, width } from "./page";
import { bitRow, clearBitRow, eraseBits, isLikeNextRow, paintBits } from "./paint/bits";
import { blendLayerAgain, compositeColor, compositeLayer, compositeShader, fadeToLayer } from "./paint/composite";
import { assignPalette } from "./paint/palette";
import { isNeutral } from "./paint/pixel";
import { paintSolid } from "./paint/solid";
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
    ? Needs.Tones | Needs.Color | Needs.Mixtures
    : background == WHITE
    ? 0
    : isNeutral(background)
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

  encodeBlankRows(top, inked.top);
  const isFlat = bilevel ? needs == 0 : (needs & Needs.Mixtures) == 0;
  if (isFlat && bottom - top <= TALLEST_LISTED && takesListedRows() && encodeAsRuns(inked.top, inked.bottom)) {
    return encodeBlankRows(inked.bottom, bottom);
  }
  if (needs == 0) {
    paintBlack();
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
  } else {
    const page = surfaceAt(0);
    isIndexed = (needs & Needs.Mixtures) == 0 && takesIndexedRows() && assignPalette(bottom);
    page.reset(
      background >> 24 != 255 ? 4 : (needs & Needs.Color) != 0 && !isIndexed ? 3 : 1,
      inked,
      top,
      bottom,
      background,
    );
    paintItems();
    const first = inked.left >> 4;
    const end = (inked.right + 15) >> 4;
    for (let y = inked.top, start = (y - top) * cellsPerRow; y < inked.bottom; y++, start += cellsPerRow) {
      if (y > inked.top && mayRepeat(y) && !screened && page.repeatsAbove(start + first, start + end)) repeatLastRow();
      else if (isIndexed) encodeIndexedRow(y, page, start, first, end);
      else encodeSurfaceRow(y, page, start, first, end);
    }
  }
  encodeBlankRows(inked.bottom, bottom);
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

function paintItems(): void {
  forgetMasks();
  let depth = 0;
  let surface = surfaceAt(0);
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
      surface = surfaceAt(depth);
      coverBox(item, top, bottom);
      if (mask) applyMask(mask);
      if (item.seesBackdrop && through && item.blend != Blend.Normal) blendLayerAgain(surface, content, through, item.color >> 24, item.blend);
      else if (item.seesBackdrop) fadeToLayer(surface, content, through, item.beginMask, item.color >> 24);
      else compositeLayer(surface, content, through, item.beginMask, item.color >> 24, item.blend);
    } else {
      surface = surfaceAt(++depth);
      surface.reset(4, item, top, bottom, 0);
      if (item.seesBackdrop) surface.copyFrom(surfaceAt(depth - 1), item, top, bottom);
    }
  }
}

function paintCoverage(item: Item, surface: Surface, mask: Surface | null): void {
  if (mask) applyMask(mask);
  const shader = item.shader;
  if (shader) compositeShader(surface, top, bottom, shader, item.color >> 24, item.blend);
  else if (item.blend == Blend.Normal) paintSolid(surface, isIndexed ? item.indexedColor : item.color);
  else compositeColor(surface, item.color, item.blend);
}
