// The first pass over a sheet that prints as a table: which rows and columns print, and how wide.
import { HEAD_ROWS } from "../../csv/head.ts";
import { isSpecial } from "../cells.ts";
import { noteCell } from "./left-out.ts";
import { type ListSource, readRows, type SheetRow } from "./rows.ts";
import { countBelow, LAST_COLUMN, LAST_ROW, type Range } from "../range.ts";
import type { SheetSettings } from "../settings.ts";
import { POINTS_PER_DIGIT, widthOf } from "./styles.ts";

/** A longer run of empty rows or columns shrinks to one, so that a stray cell costs no blank pages. */
const LONGEST_GAP = { rows: 50, columns: 15 };
/** In points. Text that needs more than this wraps instead of widening its column. */
const WIDEST_TEXT = { hemmedIn: 200, inLastColumn: 360 };

export interface Survey {
  readonly settings: SheetSettings;
  /** The rows and columns that print, in order. */
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** In points, for each of `columns`. */
  readonly widths: readonly number[];
  /** The first rows that have text. */
  readonly head: readonly SheetRow[];
  readonly titleRows?: Range;
  readonly titleColumns?: Range;
}

export async function surveySheet(source: ListSource, area: Range): Promise<Survey> {
  const { sheet, settings } = source.stored;
  const head: SheetRow[] = [];
  const titleRows = sheet.printTitles.find((range) => range.bottom < LAST_ROW && range.top <= area.bottom);
  const titleColumns = sheet.printTitles.find((range) => range.right < LAST_COLUMN && range.left <= area.right);
  const hiddenRows = new Set<number>();
  const usedRows: number[] = [];
  const usedColumns = new Set<number>();
  const printsRow = (row: number): boolean =>
    !hiddenRows.has(row) && [area, titleRows].some((range) => range && row >= range.top && row <= range.bottom);
  const printsColumn = (column: number): boolean =>
    !settings.hiddenColumns.has(column) && ((column >= area.left && column <= area.right) ||
      (titleColumns !== undefined && column >= titleColumns.left && column <= titleColumns.right));
  const needs: number[] = [];
  const spills: number[] = [];
  for await (const batch of readRows(source)) {
    for (const row of batch) {
      if (row.isHidden) hiddenRows.add(row.index);
      if (!printsRow(row.index)) continue;
      const cells = row.cells.filter((cell) =>
        printsColumn(cell.column) && (cell.text || cell.format.isInked || isSpecial(cell.value))
      );
      if (cells.length > 0) usedRows.push(row.index);
      if (head.length < HEAD_ROWS && cells.some(({ text }) => text)) head.push({ ...row, cells });
      cells.forEach((cell, at) => {
        const { column } = cell;
        const next = cells[at + 1];
        usedColumns.add(column);
        noteCell(cell, row.index, source.losses);
        if (!cell.text || (cell.format.wraps && typeof cell.value !== "number")) return;
        const widest = cell.spills && !(next?.column === column + 1 && next.text) ? spills : needs;
        const max = widest === spills ? WIDEST_TEXT.inLastColumn : WIDEST_TEXT.hemmedIn;
        widest[column] = Math.max(widest[column] ?? 0, Math.min(widthOf(cell), max));
      });
    }
  }
  // A merged cell prints whole, also where it reaches past the last cell with text.
  const ends: number[] = [];
  for (const { top, left, bottom, right } of settings.merges) {
    if (!usedColumns.has(left) || usedRows[countBelow(usedRows, top)] !== top) continue;
    if (right - left <= LONGEST_GAP.columns) usedColumns.add(Math.min(right, area.right));
    if (bottom - top <= LONGEST_GAP.rows) ends.push(Math.min(bottom, area.bottom));
  }
  const rows = withShortGaps(usedRows.concat(ends), LONGEST_GAP.rows, printsRow);
  const columns = withShortGaps([...usedColumns], LONGEST_GAP.columns, printsColumn);
  const widths = columns.map((column, at) =>
    Math.max(
      settings.widthOf(column) * POINTS_PER_DIGIT,
      needs[column] ?? 0,
      at === columns.length - 1 ? spills[column] ?? 0 : 0,
    )
  );
  return { settings, rows, columns, widths, head, titleRows, titleColumns };
}

function withShortGaps(used: number[], longest: number, prints: (index: number) => boolean): number[] {
  const all: number[] = [];
  let previous: number | undefined;
  for (const index of Int32Array.from(used).sort()) {
    if (index === previous) continue;
    const from = previous === undefined ? index : index - previous > longest ? index - 1 : previous + 1;
    for (let at = from; at <= index; at++) if (prints(at)) all.push(at);
    previous = index;
  }
  return all;
}
