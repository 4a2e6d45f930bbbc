// A sheet's rows with each cell as a table shows it.
import type { CellStyle } from "../../../layout/table/types.ts";
import type { RichText } from "../../../paint/spans.ts";
import { type Cell, isRich, isSpecial, type Row, type Value } from "../cells.ts";
import type { CellFormat } from "../formats.ts";
import type { Losses } from "../losses.ts";
import { formatBoolean, formatValue } from "../number-format.ts";
import { holds, LAST_COLUMN, nameOfCell, type Range } from "../range.ts";
import type { RangeIndex } from "../range-index.ts";
import type { RuleRange } from "../rules/rules.ts";
import { effectsOf, type SheetStyles } from "../sheet/cell-styles.ts";
import type { StyledRange } from "../sheet/table-styles.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import type { Run } from "../strings.ts";
import { shownText } from "../fonts.ts";
import { groundOf, isCamouflaged, MIN_HEIGHT, MIN_NUMBER_SCALE, MIN_WIDTH } from "../visibility.ts";
import { type CellStyles, POINTS_PER_DIGIT, widthOf } from "./styles.ts";

/** Of a new sheet's width: a column that is narrower was not meant to show its text. */
const NARROW_SHARE = 0.5;

export interface SheetCell {
  readonly column: number;
  readonly value: Value;
  readonly text: string;
  /** The text, if its style changes along the way. */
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
  readonly stylesOf: (format: CellFormat) => CellStyles;
  readonly losses: Losses;
  readonly sheetStyles: SheetStyles;
  readonly styled: readonly StyledRange[];
  readonly rules: RangeIndex<RuleRange> | undefined;
  readonly merges: RangeIndex<Range>;
}

/** The rows in batches. One that was dragged shut is hidden. */
export async function* readRows(source: ListSource): AsyncGenerator<SheetRow[]> {
  const minHeight = MIN_HEIGHT * source.stored.book.formats[0].font.size;
  for await (const rows of source.stored.rows()) {
    yield rows.map(({ index, isHidden, height, cells }) => {
      const whole = { top: index, left: 0, bottom: index, right: LAST_COLUMN };
      const rules = source.rules?.meeting(whole).sort((a, b) => a.priority - b.priority) ?? [];
      const shown = cells.map((cell) => showCell(source, cell, index, rules));
      return {
        index,
        isHidden: isHidden || (height > 0 && height < minHeight),
        height,
        cells: shown.map((cell, at) => withinColumn(source, cell, shown[at + 1], index)),
      };
    });
  }
}

function showCell(source: ListSource, cell: Cell, row: number, rules: readonly RuleRange[]): SheetCell {
  const { stored: { book, settings }, losses, sheetStyles } = source;
  const { column } = cell;
  const effects = effectsOf(rules, cell.value, row, column);
  const format = effects ? sheetStyles.withEffects(book.formats[cell.format], effects) : book.formats[cell.format];
  const styles = source.stylesOf(format);
  const value = effects?.hidesValue || (cell.value === 0 && !settings.showsZeros) ? "" : cell.value;
  const isLogical = typeof value === "boolean" || isSpecial(value);
  const plain = typeof value === "object" ? value.text : value;
  const { text: shown, color } = typeof plain === "boolean"
    ? { text: formatBoolean(plain, format.pattern, book), color: undefined }
    : formatValue(plain, plain === "" || isLogical ? "@" : format.pattern, book);
  const isText = typeof plain === "string" && !isLogical;
  const own = isLogical ? styles.logical : isText ? styles.text : styles.number;
  const style = color && !settings.isMonochrome ? { ...own, color } : own;
  if (!isRich(value) && isCamouflaged(color ?? format.font.color, groundAt(source, format, row, column))) {
    return { column, value: "", text: "", spans: undefined, style, format, spills: false };
  }
  const text = format.isSymbolic && !isLogical ? shownText(shown, format.font, losses, nameOfCell(row, column)) : shown;
  const { script } = format.font;
  const spans = isRich(value) && text === plain
    ? spansOf(value.runs, settings.isMonochrome)
    : script && { text, script };
  return { column, value, text, spans, style, format, spills: isText && !format.wraps };
}

function groundAt(
  { styled, sheetStyles }: ListSource,
  format: CellFormat,
  row: number,
  column: number,
): string | undefined {
  const range = styled.find((it) => holds(it, row, column));
  return groundOf(range ? sheetStyles.under(format, range.overlayAt(row, column)) : format);
}

/** A table widens its columns, but not to show what someone narrowed a column to hide. */
function withinColumn(
  { stored, merges }: ListSource,
  cell: SheetCell,
  next: SheetCell | undefined,
  row: number,
): SheetCell {
  const { column, value, text, format, spills } = cell;
  const share = stored.settings.shareOf(column);
  if (share >= 1 || text === "" || merges.meeting({ top: row, left: column, bottom: row, right: column }).length > 0) {
    return cell;
  }
  if (spills && !(next?.column === column + 1 && next.value !== "")) return cell;
  const room = stored.settings.widthOf(column) * POINTS_PER_DIGIT;
  if (room < MIN_WIDTH * format.font.size) return { ...cell, value: "", text: "", spans: undefined };
  const fitting = room / widthOf(cell);
  if (fitting >= MIN_NUMBER_SCALE || format.shrinks || format.rotation !== 0) return cell;
  if (typeof value === "number") {
    return { ...cell, text: format.pattern === "General" && value % 1 !== 0 ? text : "###" };
  }
  if (!spills || share > NARROW_SHARE) return cell;
  return { ...cell, text: `${[...text].slice(0, Math.floor(fitting * text.length)).join("")}…`, spans: undefined };
}

function spansOf(runs: readonly Run[], isMonochrome: boolean): RichText {
  return runs.map(({ text, font }) => {
    if (!font) return text;
    const { bold = false, italic = false, underline, strike = false, script } = font;
    const color = isMonochrome ? undefined : font.color;
    return { text, bold, italic, underline: Boolean(underline), strikeOut: strike, script, color };
  });
}
