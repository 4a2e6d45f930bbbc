// Streams the rows of a sheet, with each cell as the spreadsheet shows it.
import type { CellStyle } from "../../paginate/table/types.ts";
import { type Loss, lossOfRun, lossOfRunningText } from "./losses.ts";
import { DAYS_FROM_1900_TO_1904, formatValue } from "./number-format.ts";
import { columnOf, LAST_COLUMN, LAST_ROW } from "./range.ts";
import type { SheetSettings } from "./settings.ts";
import type { CellFormat } from "./styles.ts";
import type { Sheet, Workbook } from "./workbook.ts";
import { type Attributes, isTrue, positive, scanXml, unescapeText } from "./xml.ts";

const DAY_MILLISECONDS = 86_400_000;
const SERIAL_OF_1970 = 25_569;

export interface SheetCell {
  readonly column: number;
  readonly text: string;
  readonly style: CellStyle;
  readonly format: CellFormat;
  /** Text that does not wrap runs on over empty neighbours. */
  readonly spills: boolean;
  /** A formula whose result the file does not hold. */
  readonly isUncalculated: boolean;
  readonly loss: Loss | undefined;
}

export interface SheetRow {
  readonly index: number;
  readonly isHidden: boolean;
  readonly height?: number;
  readonly cells: SheetCell[];
}

/** The rows in batches. `settings` gets every element outside them. */
export async function* readRows(
  book: Workbook,
  sheet: Sheet,
  settings?: SheetSettings,
): AsyncGenerator<SheetRow[]> {
  const ready: SheetRow[] = [];
  let row: SheetRow | undefined;
  let index = -1;
  let column = -1;
  let cell: Attributes = {};
  let stored = "";
  let hasValue = false;
  let hasFormula = false;
  let isValue = false;
  let isPhonetic = false;
  let isRunningText = false;
  let loss: Loss | undefined;
  const scan = scanXml(book.archive, sheet.path, {
    open(name, attributes) {
      if (name === "row") {
        const next = Math.floor(positive(attributes.r, Infinity) ?? index + 2) - 1;
        if (next <= index || next > LAST_ROW) throw book.archive.broken(`row ${next + 1} is out of place`);
        [index, column] = [next, -1];
        const isHidden = isTrue(attributes.hidden) || attributes.ht === "0";
        row = { index, isHidden, height: positive(attributes.ht, 409), cells: [] };
      } else if (!row) {
        isRunningText = /^(odd|even|first)(Header|Footer)$/.test(name);
        settings?.take(name, attributes);
      } else if (name === "c") {
        const given = columnOf(attributes.r ?? "");
        column = given < 0 ? Math.min(column + 1, LAST_COLUMN) : given;
        cell = attributes;
        stored = "";
        loss = attributes.vm === undefined ? undefined : "cellPicture";
        hasFormula = false;
        hasValue = false;
      } else if (name === "v" || name === "t") {
        isValue = !isPhonetic;
        hasValue = isValue;
      } else if (name === "f") hasFormula = true;
      else if (name === "rPh") isPhonetic = true;
      else loss = lossOfRun(name, attributes, loss);
    },
    text(text) {
      if (isValue) stored += text;
      else if (isRunningText) settings?.lose(lossOfRunningText(text));
    },
    close(name) {
      isValue = false;
      isRunningText = false;
      if (!row) return;
      if (name === "c") {
        const isUncalculated = hasFormula && stored === "" && !(hasValue && cell.t === "str");
        row.cells.push(showCell(book, cell, stored, { column, isUncalculated, loss }));
      } else if (name === "rPh") [isPhonetic, hasValue] = [false, true];
      else if (name === "row") {
        row.cells.sort((a, b) => a.column - b.column);
        ready.push(row);
        row = undefined;
      }
    },
  });
  for await (const _ of scan) yield ready.splice(0);
}

function showCell(
  book: Workbook,
  { t: type, s: formatId = "0" }: Attributes,
  stored: string,
  { column, isUncalculated, loss: own }: Pick<SheetCell, "column" | "isUncalculated" | "loss">,
): SheetCell {
  const format = book.formats[Number(formatId)] ?? book.formats[0];
  const loss = own ?? (type === "s" ? book.stringLosses.get(Number(stored)) : undefined) ?? format.loss;
  if (stored !== "" && (type === "b" || type === "e")) {
    const text = type === "e" ? stored : isTrue(stored.trim()) ? "TRUE" : "FALSE";
    return { column, text, style: format.styles.logical, format, spills: false, isUncalculated, loss };
  }
  const value = valueOf(book, type, stored);
  const isText = typeof value === "string";
  const { text, color } = formatValue(value, value === "" ? "@" : format.pattern, book.is1904);
  const style = isText ? format.styles.text : format.styles.number;
  const spills = isText && !format.wraps;
  return { column, text, style: color ? { ...style, color } : style, format, spills, isUncalculated, loss };
}

function valueOf(book: Workbook, type: string | undefined, stored: string): number | string {
  if (type === "str" || type === "inlineStr") return unescapeText(stored);
  if (stored.trim() === "") return "";
  if (type === "s") {
    const text = book.strings[Number(stored)];
    if (text === undefined) throw book.archive.broken("a cell refers to text that is missing");
    return text;
  }
  const number = type === "d" ? serialOf(stored, book.is1904) : Number(stored);
  return Number.isFinite(number) ? number : stored;
}

/** Strict files store dates and times in ISO form. */
function serialOf(iso: string, is1904: boolean): number {
  if (/^T?\d\d:/.test(iso)) return Date.parse(`1970-01-01T${iso.replace(/^T|Z$/g, "")}Z`) / DAY_MILLISECONDS;
  const days = Date.parse(/T[\d:.]+$/.test(iso) ? `${iso}Z` : iso) / DAY_MILLISECONDS;
  return days + SERIAL_OF_1970 - (is1904 ? DAYS_FROM_1900_TO_1904 : 0);
}
