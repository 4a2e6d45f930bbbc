// What a table cannot show of a sheet.
import { childrenOf, textOf } from "../../../base/xml/element.ts";
import { type Cell, isSpecial } from "../cells.ts";
import type { CellFormat } from "../formats.ts";
import type { Losses } from "../losses.ts";
import { lossOfNumber } from "../number-format.ts";
import { nameOfCell } from "../range.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import { pathOfId, pathOfType, readPart } from "../workbook.ts";
import { child, descendants, prefixed } from "../xml.ts";

export const AS_SPREADSHEET = 'To keep that, give the sheet layout "spreadsheet".';

export function noteCell(
  { value, format, column }: Omit<Cell, "format"> & { readonly format: CellFormat },
  row: number,
  losses: Losses,
): void {
  const what = lossOfFormat(format);
  if (what) losses.format(what, nameOfCell(row, column), AS_SPREADSHEET);
  const loss = lossOfNumber(value, format.pattern);
  if (loss) losses.format(loss, nameOfCell(row, column));
  if (isSpecial(value) && value.richValue) {
    losses.drawing("a picture in a cell, which is left out", nameOfCell(row, column), AS_SPREADSHEET);
  }
}

function lossOfFormat({ rotation, isStacked, borders, fill, isCheckBox }: CellFormat): string | undefined {
  if (rotation !== 0 || isStacked) return "turned text, which prints upright";
  if (borders?.rising || borders?.falling) return "a diagonal border, which is left out";
  if (isCheckBox) return "a check box, which prints as TRUE or FALSE";
  return fill?.pattern || fill?.gradient ? "a pattern or gradient fill, which prints as one colour" : undefined;
}

/** What lies over its cells or around them. */
export async function extrasOf(stored: StoredSheet): Promise<{ kind: "format" | "drawing"; what: string }[]> {
  const { root, links, settings, book: { archive } } = stored;
  const has = (name: string): boolean => descendants(root, name).length > 0;
  const drawing = await readPart(archive, pathOfId(links, prefixed(child(root, "drawing"), "id")));
  const tables = await Promise.all(
    links.filter(({ type }) => type === "table").map(({ path }) => readPart(archive, path)),
  );
  const runningTexts = childrenOf(child(root, "headerFooter"));
  const found = [
    [childrenOf(drawing).length || has("oleObject"), "drawing", "charts or pictures, which are left out"],
    [has("control"), "drawing", "check boxes or other controls, which are left out"],
    [has("sparkline"), "drawing", "sparklines, which are left out"],
    [has("dataBar") || has("iconSet"), "format", "data bars or icons, which are left out"],
    [tables.some((it) => child(it, "tableStyleInfo")?.attributes.name), "format", "a table style, which is left out"],
    [pathOfType(links, "pivotTable"), "format", "a pivot table's style, which is left out"],
    [runningTexts.some((one) => saysMore(textOf(one))), "format", "a page header or footer, which is left out"],
    [settings.isRightToLeft, "format", "columns from right to left, which print from left to right"],
  ] as const;
  return found.filter(([isThere]) => isThere).map(([, kind, what]) => ({ kind, what }));
}

/** The table's own footer has the page's number and the sheet's name, which is all that most headers hold. */
function saysMore(text: string): boolean {
  return text.replace(/&"[^"]*"|&K\w{6}|&\d+|&[LCRPNABIUES]/g, " ")
    .replace(/\b(page|of|seite|von|sur|página|de)\b|[\s/-]/gi, "") !== "";
}
