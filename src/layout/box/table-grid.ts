// Which rows and columns each cell of a table has (HTML, 4.9.12).
import { LimitError } from "../../base/errors.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Box } from "./box.ts";

export interface GridCell {
  readonly box: Box;
  readonly row: number;
  readonly rowEnd: number;
  column: number;
  columnEnd: number;
}

export interface GridRow {
  readonly box: Box;
  /** Those that start in it. */
  readonly cells: GridCell[];
}

export interface GridSection {
  readonly box: Box;
  readonly start: number;
  readonly end: number;
}

export interface TableGrid {
  readonly captions: readonly Box[];
  /** In the order in which they stand. */
  readonly sections: readonly GridSection[];
  readonly rows: readonly GridRow[];
  readonly count: number;
  /** For each column that has one, its `col`, and the group of that. */
  readonly columns: readonly (readonly Box[] | undefined)[];
  /** Those that repeat on each page. */
  readonly header: Box | undefined;
  readonly footer: Box | undefined;
}

/** As many as a worksheet has. */
export const MAX_COLUMNS = 2 ** 14;

export function checkColumnCount(count: number): void {
  if (count > MAX_COLUMNS) {
    throw new LimitError("limit-exceeded", `A table has over ${MAX_COLUMNS} columns. Split it, or span fewer.`);
  }
}

export function gridOf({ children, style }: Box): TableGrid {
  const withDisplay = (pattern: RegExp): Box[] => children.filter((child) => pattern.test(child.style.display));
  const [header] = withDisplay(/header/);
  const [footer] = withDisplay(/footer/);
  const bodies = withDisplay(/(header|footer|row)-group/).filter((box) => box !== header && box !== footer);
  const rows: GridRow[] = [];
  const sections = [...header ? [header] : [], ...bodies, ...footer ? [footer] : []].map((box) => {
    const start = rows.length;
    addRows(box, rows);
    return { box, start, end: rows.length };
  });
  const columns = withDisplay(/column/).flatMap((outer) =>
    (outer.children.length > 0 ? outer.children.map((inner) => [inner, outer]) : [[outer]])
      .flatMap((boxes) => new Array<Box[]>(boxes[0].extra?.columnSpan ?? 1).fill(boxes))
  );
  checkColumnCount(columns.length);
  const kept = dropIdleColumns(rows, columns, style.arrangement.tableLayout === "fixed");
  return {
    captions: withDisplay(/caption/),
    sections,
    rows,
    count: kept.length,
    columns: kept.map((at) => columns[at]),
    header,
    footer,
  };
}

function addRows({ children }: Box, rows: GridRow[]): void {
  const end = rows.length + children.length;
  /** By column: the row at which a span from above stops covering it. */
  const coveredUntil: number[] = [];
  for (const box of children) {
    checkNotStopped();
    const row = rows.length;
    const cells: GridCell[] = [];
    let column = 0;
    for (const cell of box.children) {
      while (column < coveredUntil.length && coveredUntil[column] > row) column++;
      const columnEnd = column + (cell.extra?.columnSpan ?? 1);
      const rowEnd = Math.min(end, row + (cell.extra?.rowSpan ?? 1));
      checkColumnCount(columnEnd);
      if (rowEnd > row + 1) {
        while (coveredUntil.length < columnEnd) coveredUntil.push(0);
        coveredUntil.fill(rowEnd, column, columnEnd);
      }
      cells.push({ box: cell, row, rowEnd, column, columnEnd });
      column = columnEnd;
    }
    rows.push({ box, cells });
  }
}

/** A column that no cell starts in, and that has no width of its own, is none. Gives the columns that stay. */
function dropIdleColumns(rows: readonly GridRow[], columns: readonly Box[][], keepsAll: boolean): number[] {
  let count = columns.length;
  const starts = new Uint8Array(MAX_COLUMNS);
  for (const { cells } of rows) {
    for (const { column } of cells) starts[column] = 1;
    count = Math.max(count, cells.at(-1)?.columnEnd ?? 0);
  }
  const kept: number[] = [];
  const before = [0];
  for (let at = 0; at < count; at++) {
    if (keepsAll || starts[at] || columns[at]?.some(({ style }) => style.width !== "auto")) kept.push(at);
    before.push(kept.length);
  }
  for (const { cells } of kept.length < count ? rows : []) {
    for (const cell of cells) Object.assign(cell, { column: before[cell.column], columnEnd: before[cell.columnEnd] });
  }
  return kept;
}
