// A band of only sharp text and upright boxes, as most of a letter or a table is, needs no pixels, and nor does a
// scan. The runs of the ink are laid over those of the boxes, and the encoder takes them as they are.
import { active, Item, ItemKind } from "../bin/items";
import { beginPalette, numberOf } from "../encode/listed";
import { encodeListedRow, mayRepeat, repeatLastRow } from "../encode/rows";
import { Box } from "../geometry";
import { countShape } from "../host";
import { inksOf } from "../inks/finish";
import { Plates } from "../layout";
import { plateUse, WHITE } from "../page";
import { addBoxRuns, changesOf } from "./boxes";
import { addGlyphRuns } from "./glyphs";
import { colorOf, ON_TOP, overlay, reserveRows, rowAt, RunRow } from "./row";
import { addStencilRuns } from "./stencil";

/** A band has a bit for each of its rows. */
export const TALLEST_LISTED = 64;
/** Items are sorted and compared with one another, which takes time by their square. */
const MAX_ITEMS = 128;
/** Past this many rows of glyphs that overlap others, as in overprinted text, pixels are quicker. */
const MAX_SLOW_ROWS = 1024;
/** Stands for what the boxes have. */
const CLEAR = 0x80;

const texts = memory.data(MAX_ITEMS * 4, 16);
const boxes = memory.data(MAX_ITEMS * 4, 16);
let textCount = 0;
let boxCount = 0;
/** A bit for each row whose boxes differ from those above. */
let changes: u64 = 0;

@inline
function itemOf(list: usize, index: i32): Item {
  return load<Item>(list + (index << 2));
}

/** Encodes the rows of the active items, which are all sharp and opaque. If it cannot, it has changed nothing. */
export function encodeAsRuns(top: i32, bottom: i32): bool {
  beginPalette();
  const paper = numberOf(plateUse == Plates.Composite ? 0 : WHITE);
  if (!listItems(top, bottom)) return false;
  const rows = bottom - top;
  const gap = boxCount > 0 ? CLEAR : paper;
  reserveRows(rows + 2);
  for (let row = 0; row < rows; row++) rowAt(row).clear(gap);
  /** The rows whose ink is that of the row above, and is not listed again. */
  let repeats: u64 = 0;
  for (let index = 0, slow = 0; index < textCount; index++) {
    const item = itemOf(texts, index);
    if (item.kind == ItemKind.Stencil) {
      if (textCount > 1 || item.stencil.inverse.a < 0) return false;
      repeats = addStencilRuns(item, top, bottom, item.indexedColor, gap);
      continue;
    }
    const among = addGlyphRuns(item, top, bottom, item.indexedColor, gap);
    slow += among;
    if (among < 0 || slow > MAX_SLOW_ROWS) return false;
  }

  const ground = rowAt(rows);
  const both = rowAt(rows + 1);
  for (let y = top, text = rowAt(0); y < bottom; y++) {
    const isSame = y > top && ((repeats >> <u64> (y - top) & 1) != 0 || (isBare(text, gap) && isBare(rowAt(y - top), gap)));
    if (!isSame) text = rowAt(y - top);
    const hasChanged = (changes >> <u64> (y - top) & 1) != 0;
    if (hasChanged) {
      ground.clear(paper);
      for (let index = 0; index < boxCount; index++) {
        addBoxRuns(ground, itemOf(boxes, index).shape, y, itemOf(boxes, index).indexedColor);
      }
      ground.close();
    }
    if (isSame && !hasChanged && mayRepeat(y)) repeatLastRow();
    else {
      text.close();
      if (boxCount > 0) {
        overlay(both, text, ground, CLEAR);
        both.close();
      }
      encodeListedRow(y, boxCount > 0 ? both : text);
    }
  }
  return true;
}

@inline
function isBare(row: RunRow, gap: i32): bool {
  return row.end == row.start + 2 && colorOf(row.start) == gap;
}

/** Says whether they are all of a kind that can be listed, with no text over a box that is over other text. */
function listItems(top: i32, bottom: i32): bool {
  textCount = 0;
  boxCount = 0;
  changes = 0;
  for (let item = active; item; item = item.next) {
    if (item.top >= bottom) continue;
    countShape();
    const color = numberOf(plateUse == Plates.Composite ? inksOf(item) : item.color);
    if (color < 0 || max(textCount, boxCount) == MAX_ITEMS) return false;
    item.indexedColor = color;
    if (item.kind == ItemKind.Glyphs || item.kind == ItemKind.Stencil) {
      for (let index = 0; index < boxCount; index++) {
        const box = itemOf(boxes, index);
        if ((box.indexedColor & ON_TOP) != 0 && hides(item, box)) return false;
      }
      addText(item);
      continue;
    }
    const own = item.kind == ItemKind.Shape ? changesOf(item.shape, top, bottom) : 0;
    if (own == 0) return false;
    for (let index = 0; index < textCount; index++) if (hides(item, itemOf(texts, index))) item.indexedColor |= ON_TOP;
    changes |= own;
    store<Item>(boxes + (boxCount++ << 2), item);
  }
  return true;
}

/** Text goes from left to right, wherever its order makes no difference. */
function addText(item: Item): void {
  let index = textCount++;
  for (; index > 0; index--) {
    const before = itemOf(texts, index - 1);
    if (before.left <= item.left || hides(item, before)) break;
    store<Item>(texts + (index << 2), before);
  }
  store<Item>(texts + (index << 2), item);
}

@inline
function hides(item: Item, earlier: Item): bool {
  return ((item.indexedColor ^ earlier.indexedColor) & ~ON_TOP) != 0 && meets(item, earlier);
}

@inline
function meets(one: Box, other: Box): bool {
  return one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
}
