// Sets the text of rows in columns of known widths.
import { checkNotStopped } from "../../base/stop-flag.ts";
import { layoutLine } from "../../text/line.ts";
import { breakLines, type Line } from "../../text/paragraph.ts";
import { LINE_END } from "../../text/unicode.ts";
import type { ColumnPlan } from "./columns.ts";
import { sum } from "../../base/arithmetic.ts";
import { type CellStyles, heightOf, type Section } from "./styles.ts";
import { looksNumeric } from "./numbers.ts";
import { type GridRow, spanAt, type Stack } from "./reader.ts";
import type { Extent } from "./survey.ts";

export interface LaidRow extends GridRow {
  /** The lines of the cells that are not one line that fits. A line wider than its cell is painted smaller. */
  lines?: (readonly CellLine[])[];
  /** Of the cells that have spans or blocks. */
  stacks?: Stack[];
  /** What its own cells need. */
  ownHeight: number;
  /** That, and what the spans that end in it need. */
  height: number;
}

export type CellLine = Pick<Line, "text" | "width" | "rightToLeft">;

/** A number that is too wide for its cell is set smaller, down to this, before it is broken. */
const SMALLEST_NUMBER = 0.5;

export class TableGrid {
  readonly #alwaysFits: boolean[];
  readonly #lineHeights: Partial<Record<Section, number>> = {};

  /** `isSurveyed` says whether the extents are of every row. */
  constructor(
    readonly plan: ColumnPlan,
    readonly cellStyles: CellStyles,
    readonly extents: readonly Extent[],
    isSurveyed: boolean,
  ) {
    this.#alwaysFits = extents.map(({ whole, hasLineEnds }, column) =>
      isSurveyed && !hasLineEnds && whole <= plan.widths[column] + 1e-6
    );
  }

  /** The given row is left as it is, for the next pass. */
  lay(given: GridRow): LaidRow {
    const { section, index, texts, cellStyles, contents, spans, amounts, minHeight, keepWithNext, breakBefore } = given;
    const row: LaidRow = {
      section,
      index,
      texts,
      cellStyles,
      spans,
      amounts,
      minHeight,
      keepWithNext,
      breakBefore,
      lines: undefined,
      stacks: contents?.map((content, column) => {
        return content.lay(Math.max(0, this.#widthOf(given, column) - this.cellStyles.at(given, column).inset));
      }),
      ownHeight: 0,
      height: 0,
    };
    for (let column = 0; column < texts.length; column++) {
      const text = texts[column];
      if (text === "" || contents?.[column] || (this.#alwaysFits[column] && !row.spans)) continue;
      const style = this.cellStyles.at(row, column);
      const room = this.#widthOf(row, column) - style.inset;
      if (!LINE_END.test(text)) {
        const width = layoutLine(text, style.resolved, 0);
        if (width <= room + 1e-6) continue;
        if (width * SMALLEST_NUMBER <= room && looksNumeric(text)) {
          row.lines ??= [];
          row.lines[column] = [{ text, width, rightToLeft: false }];
          continue;
        }
      }
      row.lines ??= [];
      row.lines[column] = breakLines(text, style.text, Math.max(0, room));
    }
    return this.measure(row);
  }

  /** A row of sums is always one line high, since its room is set aside before it is known. */
  laySums({ texts, spans }: Pick<GridRow, "texts" | "spans">, index: number): LaidRow {
    const lines = texts.map((text, column) => [
      { text, width: layoutLine(text, this.cellStyles.base("footer", column).resolved, 0), rightToLeft: false },
    ]);
    return this.measure({ section: "footer", index, texts, spans, lines, ownHeight: 0, height: 0 });
  }

  measure(row: LaidRow): LaidRow {
    checkNotStopped();
    let height = row.cellStyles ? 0 : this.lineHeight(row.section);
    if (row.cellStyles || row.lines || row.stacks) {
      for (let column = 0; column < this.plan.widths.length; column++) {
        const needed = (spanAt(row, column)?.rows ?? 1) > 1
          ? heightOf(this.cellStyles.base(row.section, column), 1)
          : this.#heightOf(row, column);
        if (needed > height) height = needed;
      }
    }
    row.ownHeight = Math.max(height, row.minHeight ?? 0);
    row.height = row.ownHeight;
    return row;
  }

  /** The height of a row of single lines. */
  lineHeight(section: Section): number {
    this.#lineHeights[section] ??= this.plan.widths.reduce(
      (height, _, column) => Math.max(height, heightOf(this.cellStyles.base(section, column), 1)),
      0,
    );
    return this.#lineHeights[section];
  }

  /** Makes the last row of each span high enough for its text. With `isComplete`, spans end where the rows do. */
  stretch(rows: readonly LaidRow[], isComplete: boolean): void {
    for (const row of rows) row.height = row.ownHeight;
    rows.forEach((row, start) => {
      if (!row.spans) return;
      if (isComplete) {
        row.spans = row.spans.map((span) => ({ ...span, rows: Math.min(span.rows, rows.length - start) }));
      }
      for (const { column, rows: count } of row.spans) {
        if (start + count > rows.length) continue;
        const lacking = this.#heightOf(row, column) - heightOfRows(rows.slice(start, start + count));
        if (lacking > 0) rows[start + count - 1].height += lacking;
      }
    });
  }

  /** One past the last column that a cell's text lies in: a span's text stays on the first page that it reaches. */
  textEnd(column: number, columns: number): number {
    return Math.min(column + columns, this.plan.ends.find((end) => end > column)!);
  }

  #widthOf(row: GridRow, column: number): number {
    const span = spanAt(row, column);
    const { widths } = this.plan;
    return span ? sum(widths, column, this.textEnd(column, span.columns)) : widths[column];
  }

  #heightOf(row: LaidRow, column: number): number {
    const style = this.cellStyles.at(row, column);
    const stack = row.stacks?.[column];
    return stack ? heightOf(style, 0) + stack.height : heightOf(style, row.lines?.[column]?.length ?? 1);
  }
}

export function heightOfRows(rows: readonly LaidRow[]): number {
  return rows.reduce((height, row) => height + row.height, 0);
}
