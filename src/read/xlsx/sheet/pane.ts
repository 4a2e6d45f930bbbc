// A block of a sheet on one page: its cells, each with all that decides its style.
import type { Rect } from "../../../base/geometry/rect.ts";
import type { Cell, Row, Value } from "../cells.ts";
import type { CellFormat } from "../formats.ts";
import { holds, LAST_COLUMN, type Range } from "../range.ts";
import type { RangeIndex } from "../range-index.ts";
import type { Effects, RuleRange } from "../rules/rules.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import { groundOf } from "../visibility.ts";
import { effectsOf, type SheetStyles } from "./cell-styles.ts";
import type { Measures, Merge } from "./measure.ts";
import { monochromeFormat } from "./monochrome.ts";
import type { StyledRange } from "./table-styles.ts";

export interface Place {
  readonly row: number;
  readonly column: number;
  readonly value: Value;
  readonly format: CellFormat;
  /** The colour behind it in the sheet, whatever it prints on. */
  readonly ground: string | undefined;
  readonly effects: Effects | undefined;
}

export interface SheetGrid extends Measures {
  readonly stored: StoredSheet;
  readonly sheetStyles: SheetStyles;
  readonly styled: readonly StyledRange[];
  readonly rules: RangeIndex<RuleRange> | undefined;
}

/** Its coordinates are the sheet's own, where a sheet from right to left lies left of the origin. */
export class Pane {
  /** Those that are not hidden. */
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** Row by row. */
  readonly places: Place[] = [];
  /** For each place, the merge that it is in. */
  readonly mergeAt: (Merge | undefined)[] = [];
  /** All in its rows, also beside it. */
  readonly merges: readonly Merge[];
  readonly #rules: readonly RuleRange[];

  constructor(readonly grid: SheetGrid, readonly range: Range, readonly stored: ReadonlyMap<number, Row>) {
    const wholeRows = { ...range, left: 0, right: LAST_COLUMN };
    this.rows = grid.rows.shown(range.top, range.bottom);
    this.columns = grid.columns.shown(range.left, range.right);
    this.merges = grid.merges.meeting(wholeRows);
    const top = this.merges.reduce((min, merge) => Math.min(min, merge.top), range.top);
    this.#rules = grid.rules?.meeting({ ...wholeRows, top }).sort((a, b) => a.priority - b.priority) ?? [];
    for (const row of this.rows) {
      const { cells = [] } = stored.get(row) ?? {};
      const merges = this.merges.filter(({ top, bottom }) => row >= top && row <= bottom);
      let next = 0;
      for (const column of this.columns) {
        while (next < cells.length && cells[next].column < column) next++;
        const cell = next < cells.length && cells[next].column === column ? cells[next] : undefined;
        const merge = merges.length > 0 ? merges.find((it) => holds(it, row, column)) : undefined;
        this.mergeAt.push(merge);
        // Some writers store only a merge's first cell.
        this.places.push(this.placeOf(row, column, cell ?? (merge?.cell && { ...merge.cell, value: "" })));
      }
    }
  }

  placeOf(row: number, column: number, cell: Cell | undefined): Place {
    const { stored: { book: { formats }, settings }, styled, sheetStyles } = this.grid;
    const value = cell?.value ?? "";
    let format = formats[cell?.format ?? this.stored.get(row)?.format ?? -1] ??
      formats[settings.columnFormats.get(column) ?? 0] ?? formats[0];
    for (const range of styled) {
      if (holds(range, row, column)) format = sheetStyles.under(format, range.overlayAt(row, column));
    }
    const effects = effectsOf(this.#rules, value, row, column);
    if (effects) format = sheetStyles.withEffects(format, effects);
    const ground = groundOf(format);
    return { row, column, value, format: settings.isMonochrome ? monochromeFormat(format) : format, ground, effects };
  }

  anchorOf({ top, left, cell }: Merge): Place {
    return this.placeOf(top, left, cell);
  }

  rectOf({ top, left, bottom, right }: Range): Rect {
    const { columns, rows } = this.grid;
    const width = columns.extent(left, right);
    return { x: this.xOf(columns.start(left), width), y: rows.start(top), width, height: rows.extent(top, bottom) };
  }

  rectAt(row: number, column: number): Rect {
    return this.rectOf({ top: row, left: column, bottom: row, right: column });
  }

  /** The left edge of something that starts so far from the first column. */
  xOf(start: number, width = 0): number {
    return this.grid.stored.settings.isRightToLeft ? -start - width : start;
  }
}
