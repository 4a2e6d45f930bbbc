// Works out the sizes of a sheet's rows and columns, and where it has something to print.
import { POINTS_PER_UNIT } from "../../../base/geometry/length.ts";
import { measureText } from "../../../paint/measure-text.ts";
import { type Cell, isRich, type Row } from "../cells.ts";
import type { CellFormat } from "../formats.ts";
import { holds, LAST_COLUMN, LAST_ROW, type Range } from "../range.ts";
import { RangeIndex } from "../range-index.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import { Axis } from "./axis.ts";
import { type Content, type Contents, INSET, widthOf } from "./content.ts";
import { Ink } from "./ink.ts";
import { maxOf } from "../../../base/arithmetic.ts";

/** Heights are stored as they are on a screen. On paper, Excel gives a row of 15 points 14.4. */
export const ROW_SHARE = 0.96;
/** Excel measures an em, and then a digit, in whole dots of the printer, which are taken to be these. */
const DOTS_PER_POINT = 600 / 72;
const PIXEL = POINTS_PER_UNIT.px;
/** In ems: the height of a row of one line. */
const ROW_EMS = 1.31;
const TALLEST_ROW = 409;
/** In ems: hardly any text is wider than this for each character. */
const WIDE_CHARACTER = 1.05;

export interface Merge extends Range {
  /** Its top left cell, which shows even if that is hidden, or on another page. */
  cell?: Cell;
}

export interface Measures {
  readonly columns: Axis;
  readonly rows: Axis;
  readonly merges: RangeIndex<Merge>;
  /** Where it may have something to print, and where it surely has. */
  readonly ink: Ink;
  readonly solidInk: Ink;
  /** In points: one step of indenting. */
  readonly indent: number;
}

export async function measureSheet(stored: StoredSheet, contents: Contents): Promise<Measures> {
  const { settings, book: { formats } } = stored;
  const { font } = formats[0];
  const emDots = Math.round(font.size * DOTS_PER_POINT);
  const zero = measureText("0", contents.typefaces.letteringOf({ ...font, size: emDots, bold: false }, false)).width;
  const digit = Math.round(zero) / DOTS_PER_POINT;
  const widths = new Float64Array(LAST_COLUMN + 1).map((_, column) => settings.widthOf(column) * digit);
  for (const column of settings.hiddenColumns) widths[column] = 0;
  const defaultHeight = settings.defaultHeight ?? heightOfLine(font.size);
  const other = settings.hidesOtherRows ? 0 : defaultHeight * ROW_SHARE;
  const heights = new Float64Array(stored.lastRow + 1).fill(other);
  const sheet = {
    columns: new Axis(widths, 0),
    merges: new RangeIndex<Merge>(settings.merges.map((range) => ({ ...range }))),
    ink: new Ink(),
    solidInk: new Ink(),
    indent: 1.3 * digit,
  };
  const measurer = new RowMeasurer(formats, contents, sheet);
  for await (const rows of stored.rows()) {
    for (const row of rows) {
      const need = measurer.take(row, row.height === 0 && !settings.hasFixedHeight);
      heights[row.index] = row.isHidden
        ? 0
        : (row.height || Math.min(TALLEST_ROW, Math.max(defaultHeight, need))) * ROW_SHARE;
    }
  }
  return { ...sheet, rows: new Axis(heights, other) };
}

function isSolid({ value }: Cell, format: CellFormat): boolean {
  const shows = typeof value === "string" ? value.trim() !== "" : typeof value === "number" && value !== 0;
  return shows && !format.pattern.includes(";;") && format.font.color !== "#ffffff";
}

function heightOfLine(size: number): number {
  return Math.ceil(size * ROW_EMS / PIXEL) * PIXEL;
}

class RowMeasurer {
  constructor(
    private readonly formats: readonly CellFormat[],
    private readonly contents: Contents,
    private readonly sheet: Omit<Measures, "rows">,
  ) {}

  /** Notes a row's ink. If it `grows`, gives the height that its text needs. */
  take({ index, cells, isHidden }: Row, grows: boolean): number {
    const { columns, ink, solidInk } = this.sheet;
    const merges = this.sheet.merges.meeting({ top: index, bottom: index, left: 0, right: LAST_COLUMN });
    let height = 0;
    let last: Cell | undefined;
    for (const cell of cells) {
      const { column, value } = cell;
      const format = this.formats[cell.format];
      const merge = merges.length > 0 ? merges.find((it) => holds(it, index, column)) : undefined;
      const isAnchor = merge?.top === index && merge.left === column && !merge.cell;
      if (isAnchor) merge.cell = cell;
      const isCentredOver = format.horizontal === "centerContinuous" && last !== undefined;
      if (value === "" && !format.isInked && !isCentredOver) continue;
      // A merge of whole rows or columns asks for no more pages than its first cell does.
      if (isAnchor && merge.right < LAST_COLUMN && merge.bottom < LAST_ROW) ink.addRange(merge);
      if (isHidden || columns.size(column) === 0) continue;
      ink.add(index, column, column);
      if (value === "") continue;
      if (!merge && isSolid(cell, format)) solidInk.add(index, column, column);
      last = merge ? undefined : cell;
      if (grows && (!merge || (isAnchor && merge.bottom === index))) {
        height = Math.max(height, merge ? heightOfLine(format.font.size) : this.#heightOf(cell, format, index));
      }
    }
    if (last) this.#noteSpill(last, index);
    return height;
  }

  #heightOf({ value, column }: Cell, format: CellFormat, row: number): number {
    const { font, wraps, rotation, isStacked } = format;
    const sizes = isRich(value) ? value.runs.map((run) => run.font?.size ?? font.size) : undefined;
    const line = font === this.formats[0].font && !sizes ? 0 : heightOfLine(sizes ? maxOf(sizes) : font.size);
    if (rotation === 0 && !isStacked && (!wraps || typeof value === "number")) return line;
    const content = this.contents.of(value, format, row, column);
    if (!content) return line;
    const { text, spans, type } = content;
    if (isStacked) return [...text].length * heightOfLine(font.size);
    const angle = Math.abs(rotation) * Math.PI / 180;
    const room = this.sheet.columns.size(column) - 2 * INSET - format.indent * this.sheet.indent;
    const { width, height, lines } = measureText(spans ?? text, {
      ...type.lettering,
      width: angle ? undefined : Math.max(1, room),
    });
    if (angle) return (width * Math.sin(angle) + height * Math.cos(angle) + 3 * INSET) / ROW_SHARE;
    return lines.length > 1 ? Math.max(height / ROW_SHARE, lines.length * heightOfLine(font.size)) : line;
  }

  /** Text that runs on past the last column with a value takes pages too. */
  #noteSpill({ value, column, format: id }: Cell, row: number): void {
    const { columns, ink, indent } = this.sheet;
    const format = this.formats[id];
    const text = isRich(value) ? value.text : value;
    if (typeof text !== "string" || format.wraps || format.shrinks || format.rotation || format.isStacked) return;
    const inset = INSET + format.indent * indent;
    const own = columns.size(column);
    if (text === value && text.length * WIDE_CHARACTER * format.font.size + inset < own) return;
    const content = /general|left|^center$/.test(format.horizontal) && this.contents.of(value, format, row, column);
    if (!content) return;
    const width = lineWidthOf(content);
    const reach = format.horizontal === "center" ? (own + width) / 2 : inset + width;
    if (reach > own) ink.add(row, column, Math.min(LAST_COLUMN, columns.indexAt(columns.start(column) + reach)));
  }
}

export function lineWidthOf({ text, spans, type }: Content): number {
  return spans ? measureText(spans, type.lettering).width : widthOf(text.trimEnd(), type);
}
