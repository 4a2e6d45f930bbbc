// The kernel's calls. A page goes through them in this order:
//
//   settings, pageSpace, beginPage           once for the page
//   beginSlice                               once for a range of rows
//   beginStrip, paintRows, endStrip          for each strip of it, from the top
import { findInk, paintBand } from "./band";
import { prepare } from "./bin/prepare";
import { state } from "./bin/state";
import { totals } from "./encode/coverage";
import { outputLength as length, outputStart as start } from "./encode/output";
import { beginOutput, encodeBlankRows, endOutput } from "./encode/rows";
import { Matrix } from "./geometry";
import { readPlates } from "./inks/plates";
import { readPress } from "./inks/press";
import { CommandField, Hint } from "./layout";
import { field, integer, Region } from "./memory";
import { capturePolygons } from "./outline/edges";
import { Points } from "./outline/points";
import { addStroke } from "./outline/stroke";
import { bandRows, fastPaths, readSettings, settings, toDevice } from "./page";
import { curve } from "./paint/curve";

export { diffusionBytes, diffusionSpace } from "./encode/diffusion";
export { screenSpace } from "./encode/halftone";
export { adler32 } from "./encode/png";
export { breakAxis, coverAxis, tileAt, tileSpace } from "./tiler";
export { heapTop } from "./memory";
export { outlineSpace } from "./text/cache";

const page = new Region();
let commandsEnd: usize = 0;
let placements: usize = 0;

export function settingsSpace(): usize {
  return settings;
}

export function curveSpace(): usize {
  return curve;
}

/** Room for the commands, then the fonts' ids, then the placements and their colours. */
export function pageSpace(words: i32): usize {
  return page.reserve(<usize> words << 3);
}

export function beginPage(commandWords: i32, fonts: i32, placementWords: i32): void {
  readSettings();
  readPlates();
  readPress();
  commandsEnd = field(page.start, commandWords);
  placements = field(commandsEnd, fonts);
  state.colors = field(placements, placementWords);
}

export function beginSlice(top: i32, bottom: i32): void {
  prepare(page.start, commandsEnd, commandsEnd, placements, top, bottom);
}

/** Empties the output. */
export function beginStrip(): void {
  beginOutput();
}

/** Adds rows to the output, and says whether they have any ink. With `skipBlank`, rows without any add nothing. */
export function paintRows(top: i32, bottom: i32, skipBlank: bool): bool {
  let isInked = false;
  for (let y = top; y < bottom; y += bandRows) {
    const end = min(bottom, y + bandRows);
    const hasInk = findInk(y, end);
    if (skipBlank && !isInked) {
      if (!hasInk) continue;
      encodeBlankRows(top, y);
    }
    if (hasInk || !fastPaths) paintBand(y, end);
    else encodeBlankRows(y, end);
    if (hasInk) isInked = true;
  }
  return isInked;
}

/** Gives where the totals of its four inks are. */
export function endStrip(): usize {
  endOutput();
  return totals;
}

export function outputStart(): usize {
  return start();
}

export function outputLength(): usize {
  return length;
}

const outline = new Points();

/**
 * Strokes a path without painting it. The page holds a pen command, the pen's matrix, then the path's data.
 * The polygons are at `outlineStart()`, each after a point that holds its length. Returns the count of points.
 */
export function outlineStroke(): i32 {
  const penMatrix = field(page.start, integer(page.start, CommandField.Length));
  outline.count = 0;
  capturePolygons(outline);
  addStroke(field(penMatrix, 6), commandsEnd, toDevice, page.start, changetype<Matrix>(penMatrix), false, Hint.Off);
  capturePolygons(null);
  return outline.count;
}

export function outlineStart(): usize {
  return outline.start;
}
