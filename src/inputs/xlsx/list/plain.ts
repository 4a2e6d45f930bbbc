// Tells a plain list of data from a sheet that somebody laid out.
import { isRich, isSpecial, type Row } from "../cells.ts";
import type { CellFormat } from "../formats.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import { child } from "../xml.ts";
import { extrasOf, lossOfFormat } from "./left-out.ts";

/** A list is one block that starts with a full row. Only that row has a design, and nothing is asked of its pages. */
export async function isPlainList(stored: StoredSheet): Promise<boolean> {
  const { settings, book: { formats }, root } = stored;
  const { merges, fit, scale, isCentred, printsHeadings, columnFormats } = settings;
  const hasPageDesign = (fit ? fit.down : scale !== 1) || isCentred.across || isCentred.down || printsHeadings;
  if (hasPageDesign || merges.length > 0 || child(root, "legacyDrawingHF")) return false;
  if ([...columnFormats.values()].some((format) => formats[format]?.isInked)) return false;
  if ((await extrasOf(stored)).length > 0) return false;

  const isSimple = formats.map((format) => !lossOfFormat(format) && format.horizontal !== "centerContinuous");
  const isBare = formats.map((format, at) => isSimple[at] && !format.isInked && !format.font.bold);
  let head: Row | undefined;
  let headCount = 0;
  let previous = -1;
  let font: CellFormat["font"] | undefined;
  for await (const rows of stored.rows()) {
    for (const row of rows) {
      let count = 0;
      for (const { format, value } of row.cells) {
        if (!(head ? isBare : isSimple)[format] || isRich(value) || (isSpecial(value) && value.richValue)) return false;
        if (value === "") continue;
        count++;
        if (!head) continue;
        font ??= formats[format].font;
        if (Math.abs(formats[format].font.size - font.size) > 1) return false;
      }
      if (count === 0) continue;
      if (head && (row.index > previous + 1 || count > headCount + 1 || formats[row.format]?.isInked)) return false;
      if (!head) headCount = count === 1 ? 0 : count;
      head ??= row;
      previous = row.index;
    }
  }
  return true;
}
