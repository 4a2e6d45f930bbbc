// A sheet's rows with each cell as a table shows it.
import type { CellStyle } from "../../../paginate/table/types.ts";
import type { RichText } from "../../../paint/spans.ts";
import { type Cell, isRich, isSpecial, type Row, type Value } from "../cells.ts";
import type { CellFormat } from "../formats.ts";
import type { Losses } from "../losses.ts";
import { formatValue } from "../number-format.ts";
import { nameOfCell } from "../range.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import type { Run } from "../strings.ts";
import { signsOf } from "../symbols.ts";
import type { CellStyles } from "./styles.ts";

export interface SheetCell {
  readonly column: number;
  readonly value: Value;
  readonly text: string;
  /** The text, if its look changes along the way. */
  readonly spans: RichText | undefined;
  readonly style: CellStyle;
  readonly format: CellFormat;
  /** Text that does not wrap runs on over empty neighbours. */
  readonly spills: boolean;
}

export interface SheetRow extends Omit<Row, "cells" | "format"> {
  readonly cells: SheetCell[];
}

export interface ListSource {
  readonly stored: StoredSheet;
  readonly styles: readonly CellStyles[];
  readonly losses: Losses;
}

/** The rows in batches. */
export async function* readRows(source: ListSource): AsyncGenerator<SheetRow[]> {
  for await (const rows of source.stored.rows()) {
    yield rows.map(({ index, isHidden, height, cells }) => {
      return { index, isHidden, height, cells: cells.map((cell) => showCell(source, cell, index)) };
    });
  }
}

function showCell({ stored, styles: all, losses }: ListSource, cell: Cell, row: number): SheetCell {
  const { column, value } = cell;
  const format = stored.book.formats[cell.format];
  const styles = all[cell.format];
  if (typeof value === "boolean" || isSpecial(value)) {
    const text = typeof value === "boolean" ? `${value}`.toUpperCase() : value.text;
    return { column, value, text, spans: undefined, style: styles.logical, format, spills: false };
  }
  const plain = isRich(value) ? value.text : value === 0 && !stored.settings.showsZeros ? "" : value;
  const { text: shown, color } = formatValue(plain, plain === "" ? "@" : format.pattern, stored.book.is1904);
  const text = format.isSymbolic ? signsOf(shown, format.font, losses, nameOfCell(row, column)) : shown;
  const isText = typeof plain === "string";
  const style = isText ? styles.text : styles.number;
  const { script } = format.font;
  const spans = isRich(value) && text === plain ? spansOf(value.runs) : script && { text, script };
  return {
    column,
    value,
    text,
    spans,
    style: color ? { ...style, color } : style,
    format,
    spills: isText && !format.wraps,
  };
}

function spansOf(runs: readonly Run[]): RichText {
  return runs.map(({ text, font }) => {
    if (!font) return text;
    const { bold = false, italic = false, underline, strike = false, script, color } = font;
    return { text, bold, italic, underline: Boolean(underline), strikeOut: strike, script, color };
  });
}
