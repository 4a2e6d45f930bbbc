// Where the cells of one page lie.
import type { Rect } from "../../base/geometry/rect.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { LaidRow, TableGrid } from "./grid.ts";

/** The part of a span that is on the page. Its ends are one past its last row and place. */
export interface Merged {
  readonly row: number;
  readonly rowEnd: number;
  readonly place: number;
  readonly placeEnd: number;
  /** The table's column that it starts in, which may be on another page. */
  readonly column: number;
  readonly hasText: boolean;
}

/** A place is a column's position on the page, from 0. */
export class Tile {
  /** The table's column at each place. */
  readonly columns: number[] = [];
  /** The edges of the places, and of the rows. */
  readonly xs: number[] = [0];
  readonly ys: number[] = [0];
  readonly #merged: Merged[] = [];

  /** With `isMirrored`, its first place is on the right. */
  constructor(grid: TableGrid, readonly rows: readonly LaidRow[], across: number, private readonly isMirrored = false) {
    const { repeated, ends, widths } = grid.plan;
    const { columns, xs, ys } = this;
    for (let column = 0; column < repeated; column++) columns.push(column);
    for (let column = ends[across - 1] ?? repeated; column < ends[across]; column++) columns.push(column);
    columns.forEach((column, place) => xs.push(xs[place] + widths[column]));
    rows.forEach(({ height, spans }, row) => {
      ys.push(ys[row] + height);
      for (const span of spans ?? []) {
        const covered = columns.filter((column) => column >= span.column && column < span.column + span.columns);
        if (covered.length === 0) continue;
        const place = columns.indexOf(covered[0]);
        const placeEnd = place + covered.length;
        const rowEnd = row + span.rows;
        const hasText = covered[0] === span.column && covered.includes(grid.textEnd(span.column, span.columns) - 1);
        const merged = { row, rowEnd, place, placeEnd, column: span.column, hasText };
        for (let at = row; at < rowEnd; at++) {
          for (let index = place; index < placeEnd; index++) this.#merged[at * columns.length + index] = merged;
        }
      }
    });
  }

  get width(): number {
    return this.xs[this.xs.length - 1];
  }

  /** Where the edge before a place is, from the left. */
  edgeAt(place: number): number {
    return this.isMirrored ? this.width - this.xs[place] : this.xs[place];
  }

  mergedAt(row: number, place: number): Merged | undefined {
    return this.#merged.length === 0 ? undefined : this.#merged[row * this.columns.length + place];
  }

  /** Visits each cell in the order of reading. The rectangle is good only during the call. */
  forEachCell(visit: (row: LaidRow, column: number, rect: Rect, merged: Merged | undefined) => void): void {
    const { rows, columns, xs, ys } = this;
    const rect = { x: 0, y: 0, width: 0, height: 0 };
    for (let row = 0; row < rows.length; row++) {
      checkNotStopped();
      for (let place = 0; place < columns.length; place++) {
        const merged = this.mergedAt(row, place);
        if (merged && (merged.row !== row || merged.place !== place)) continue;
        const end = merged?.placeEnd ?? place + 1;
        rect.x = this.edgeAt(this.isMirrored ? end : place);
        rect.y = ys[row];
        rect.width = xs[end] - xs[place];
        rect.height = ys[merged?.rowEnd ?? row + 1] - rect.y;
        visit(rows[row], merged?.column ?? columns[place], rect, merged);
      }
    }
  }
}
