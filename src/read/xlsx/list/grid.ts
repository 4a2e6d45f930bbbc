// The second pass over a sheet: its rows as a table's, with merged cells and spilling text as spans.
import type { DetailedRow, StyledCell } from "../../../layout/table/types.ts";
import type { SheetCell, SheetRow } from "./rows.ts";
import { countBelow, type Range } from "../range.ts";
import { widthOf } from "./styles.ts";
import type { Survey } from "./survey.ts";

const DEFAULT_HEIGHT = 15;

/** The table rows for some of a survey's rows. */
export async function* gridRows(
  source: AsyncIterable<SheetRow[]>,
  survey: Survey,
  rows: readonly number[],
): AsyncGenerator<DetailedRow> {
  const builder = new RowBuilder(survey, rows);
  for await (const batch of source) {
    for (const row of batch) {
      while (builder.nextRow < row.index) yield builder.add();
      builder.noteMergedCells(row);
      if (builder.nextRow === row.index) yield builder.add(row);
    }
  }
  while (builder.nextRow < Infinity) yield builder.add();
}

/** A merged range, cut to the places that print. */
interface Merge {
  readonly range: Range;
  readonly left: number;
  readonly rowSpan: number;
  readonly columnSpan: number;
  /** Its top left cell, which shows even if its own row or column is hidden. */
  cell?: SheetCell;
}

class RowBuilder {
  readonly #survey: Survey;
  readonly #rows: readonly number[];
  readonly #places: Map<number, number>;
  readonly #mergesByPlace = new Map<number, Merge[]>();
  readonly #mergesByRow = new Map<number, Merge[]>();
  /** For each column, the first row that no merge from above covers. */
  readonly #freeFrom: number[];
  readonly #breaks: Set<number>;
  #at = 0;

  constructor(survey: Survey, rows: readonly number[]) {
    const { columns, settings } = survey;
    this.#survey = survey;
    this.#rows = rows;
    this.#places = new Map(columns.map((column, at) => [column, at]));
    this.#freeFrom = columns.map(() => 0);
    this.#breaks = new Set([...settings.rowBreaks].map((row) => countBelow(rows, row)));
    for (const range of settings.merges) {
      const top = countBelow(rows, range.top);
      const rowSpan = countBelow(rows, range.bottom + 1) - top;
      const left = countBelow(columns, range.left);
      const columnSpan = countBelow(columns, range.right + 1) - left;
      if (rowSpan === 0 || columnSpan === 0) continue;
      const merge = { range, left, rowSpan, columnSpan };
      addTo(this.#mergesByPlace, top, merge);
      addTo(this.#mergesByRow, range.top, merge);
    }
  }

  get nextRow(): number {
    return this.#rows[this.#at] ?? Infinity;
  }

  noteMergedCells({ index, cells }: SheetRow): void {
    for (const merge of this.#mergesByRow.get(index) ?? []) {
      merge.cell = cells.find(({ column }) => column === merge.range.left);
    }
  }

  /** The next row of the table. Without `row`, it is one that the file leaves out. */
  add(row?: SheetRow): DetailedRow {
    const { widths, settings } = this.#survey;
    const at = this.#at++;
    const placed: (SheetCell | undefined)[] = [];
    for (const cell of row?.cells ?? []) {
      const place = this.#places.get(cell.column);
      if (place !== undefined) placed[place] = cell;
    }
    const merges = new Map(this.#mergesByPlace.get(at)?.map((merge) => [merge.left, merge]));
    const isOpen = (place: number): boolean => this.#freeFrom[place] <= at;
    const isEmpty = (place: number): boolean => isOpen(place) && !placed[place]?.text && !merges.has(place);
    const cells: (StyledCell | null)[] = [];
    for (let place = 0, columnSpan = 1; place < widths.length; place += columnSpan) {
      columnSpan = 1;
      if (!isOpen(place)) continue;
      const merge = merges.get(place);
      const cell = merge?.cell ?? placed[place];
      if (merge) {
        while (columnSpan < merge.columnSpan && isOpen(place + columnSpan)) columnSpan++;
        this.#freeFrom.fill(at + merge.rowSpan, place, place + columnSpan);
        cells.push({ text: cell?.spans ?? cell?.text ?? "", style: cell?.style, rowSpan: merge.rowSpan, columnSpan });
        continue;
      }
      if (cell?.spills && isEmpty(place + 1)) {
        let lacking = widthOf(cell) - widths[place];
        while (lacking > 0 && isEmpty(place + columnSpan)) lacking -= widths[place + columnSpan++];
      }
      cells.push(cell ? { text: cell.spans ?? cell.text, style: cell.style, columnSpan } : null);
    }
    return {
      cells,
      height: row?.height || (settings.defaultHeight ?? DEFAULT_HEIGHT),
      breakBefore: at > 0 && this.#breaks.has(at),
    };
  }
}

function addTo(merges: Map<number, Merge[]>, key: number, merge: Merge): void {
  if (!merges.get(key)?.push(merge)) merges.set(key, [merge]);
}
