// Makes tables of a surveyed sheet: decides its caption and header, and its style.
import type { Table } from "../../../layout/table/types.ts";
import { captionOf, findHead, MAX_CAPTION_ROWS } from "../../csv/head.ts";
import { AS_SPREADSHEET } from "./left-out.ts";
import { type ListSource, readRows, type SheetRow } from "./rows.ts";
import { gridRows } from "./grid.ts";
import { countBelow, nameOfCell } from "../range.ts";
import type { Survey } from "./survey.ts";

const MAX_FROZEN_ROWS = 5;

/** One table, or two where many rows come before the ones that repeat. */
export function tablesOf(source: ListSource, survey: Survey, givenHeaderRows?: number): Table[] {
  const { rows, columns, widths, settings, head, titleColumns } = survey;
  const [start, end] = givenHeaderRows === undefined ? findHeader(survey) : [0, givenHeaderRows];
  const breaks = new Set([...settings.columnBreaks].map((column) => countBelow(columns, column)));
  const isStyled = head.some(({ index, cells }) =>
    index >= rows[start] && index <= rows[end - 1] &&
    cells.some(({ style }) =>
      style.bold || style.fill || style.color !== source.stylesOf(source.stored.book.formats[0]).text.color
    )
  );
  const tableOf = (part: readonly number[]): Table => ({
    rows: gridRows(readRows(source), survey, part),
    columns: widths.map((width, at) => ({ width, breakBefore: at > 0 && breaks.has(at) })),
    headerColumns: titleColumns && Math.min(countBelow(columns, titleColumns.right + 1), columns.length - 1),
    pagesWide: settings.fit?.across,
    headerStyle: isStyled || settings.isMonochrome ? { bold: !isStyled, fill: "transparent" } : undefined,
    stripes: false,
    borders: (settings.showsGrid || settings.printsGrid) && { color: "#d4d4d4", width: 0.4 },
  });
  const main = { ...tableOf(start > 0 ? rows.slice(start) : rows), headerRows: end - start };
  const above = head.filter(({ index }) => index < rows[start]);
  if (above.length > MAX_CAPTION_ROWS) return [tableOf(rows.slice(0, start)), main];
  const moved = firstMovedCell(above);
  const what = "cells above its table that print as lines of text, out of their columns";
  if (moved) source.losses.format(what, moved, AS_SPREADSHEET);
  return [{ ...main, caption: captionOf(above.map((row) => textsOf(row, columns))) }];
}

/** A caption closes up each row, which can put a cell under another's heading. Lone titles have none to mistake. */
function firstMovedCell(rows: readonly SheetRow[]): string | undefined {
  const filled = rows.map(({ cells }) => cells.filter(({ text }) => text.trim()).map(({ column }) => column));
  if (filled.every((columns) => columns.length < 2)) return undefined;
  const used = [...new Set(filled.flat())].sort((a, b) => a - b);
  for (const [row, columns] of filled.entries()) {
    const moved = columns.find((column, place) => column !== used[place]);
    if (moved !== undefined) return nameOfCell(rows[row].index, moved);
  }
}

/** Where the repeated rows start and end among the rows that print. */
function findHeader({ rows, columns, head, titleRows, settings }: Survey): [number, number] {
  const place = (row: number): number => countBelow(rows, row);
  if (titleRows && place(titleRows.bottom + 1) > place(titleRows.top)) {
    return [place(titleRows.top), place(titleRows.bottom + 1)];
  }
  const found = findHead(head.map((row) => textsOf(row, columns)));
  const frozen = place(settings.frozenRows);
  const isFrozen = frozen > 0 && frozen <= MAX_FROZEN_ROWS && frozen < rows.length;
  if (found.headerRows === 0) return [0, isFrozen ? frozen : 0];
  let top = head[found.start].index;
  let bottom = head[found.start + found.headerRows - 1].index;
  // A header of two levels is tied together by its merged cells, or by headings over groups of columns.
  const over = settings.merges.filter((merge) => merge.top === top - 1 && merge.right > merge.left);
  if (over.length > 1 || over.some((merge) => merge.left > columns[0])) top--;
  for (const merge of settings.merges) {
    if (merge.top > bottom || merge.bottom < top || merge.bottom - merge.top >= MAX_FROZEN_ROWS) continue;
    [top, bottom] = [Math.min(top, merge.top), Math.max(bottom, merge.bottom)];
  }
  return [place(top), Math.max(place(bottom + 1), isFrozen ? frozen : 0)];
}

function textsOf({ cells }: SheetRow, columns: readonly number[]): string[] {
  const texts = columns.map(() => "");
  for (const { column, text } of cells) texts[countBelow(columns, column)] = text;
  return texts;
}
