// Parses the rows of a sheet as they stream by.
import type { Attributes, TreeBuilder, XmlHandlers } from "../../base/xml/parse.ts";
import { columnOf, LAST_COLUMN, LAST_ROW } from "./range.ts";
import { DAY_MILLISECONDS, serialOf } from "./serials.ts";
import type { StoredFormulas } from "./stored-formulas.ts";
import { type RichString, StringReader } from "./strings.ts";
import type { Workbook } from "./workbook.ts";
import { isTrue, positive, unescapeText } from "./xml.ts";

/** What a cell may hold that is no number, truth or text. */
export interface Special {
  /** What it shows, as "#N/A". */
  readonly text: string;
  /** The number of a picture, or of another rich value. */
  readonly richValue?: number;
  /** Why its formula could not be worked out. */
  readonly failure?: string;
}

export type Value = number | boolean | string | RichString | Special;

export interface Cell {
  readonly column: number;
  /** The place among the workbook's formats. */
  readonly format: number;
  /** An empty cell has "". */
  readonly value: Value;
}

export interface Row {
  readonly index: number;
  readonly isHidden: boolean;
  /** 0 if the file leaves it to the reader. */
  readonly height: number;
  /** That of the cells that are not stored, or -1. */
  readonly format: number;
  /** From left to right. */
  readonly cells: Cell[];
}

export function isRich(value: Value): value is RichString {
  return typeof value === "object" && "runs" in value;
}

export function isSpecial(value: Value): value is Special {
  return typeof value === "object" && !("runs" in value);
}

/** Is fed a sheet. `rest` gets all that lies outside its rows. */
export class RowParser implements XmlHandlers {
  /** The rows that are complete. */
  readonly ready: Row[] = [];
  readonly #own: StringReader;
  #row: Row | undefined;
  #index = -1;
  #column = -1;
  #isInOrder = true;
  #cell: Attributes = {};
  #stored = "";
  #hasValue = false;
  #formula: Attributes | undefined;
  #formulaText = "";
  #place: "value" | "string" | "formula" | undefined;

  constructor(
    private readonly book: Workbook,
    private readonly rest: TreeBuilder,
    private readonly formulas: StoredFormulas,
  ) {
    this.#own = new StringReader(book.archive, book.colorOf);
  }

  open(name: string, attributes: Attributes): void {
    if (!this.#row) {
      // A drawing's anchor has an element of the same name.
      const isRow = name === "row" && this.rest.current.name === "sheetData";
      return isRow ? this.#openRow(attributes) : this.rest.open(name, attributes);
    }
    if (this.#place === "string") this.#own.open(name, attributes);
    else if (name === "c") this.#openCell(attributes);
    else if (name === "f") {
      this.#place = "formula";
      this.#formula = attributes;
      this.#formulaText = "";
    } else if (name === "v" || name === "is") {
      this.#place = name === "v" ? "value" : "string";
      this.#hasValue = true;
    }
  }

  text(text: string): void {
    if (this.#place === "value") this.#stored += text;
    else if (this.#place === "string") this.#own.text(text);
    else if (this.#place === "formula") this.#formulaText += text;
    else if (!this.#row && this.rest.current.name !== "sheetData") this.rest.text(text);
  }

  close(name: string): void {
    const row = this.#row;
    if (!row) return this.rest.close();
    if (this.#place === "string" && name !== "is") return this.#own.close(name);
    this.#place = undefined;
    if (name === "c") {
      const value = this.#value();
      row.cells.push({ column: this.#column, format: this.#formatOf(this.#cell.s), value });
      if (this.#formula) this.#addFormula(this.#formula, value);
    } else if (name === "row") {
      if (!this.#isInOrder) row.cells.sort((a, b) => a.column - b.column);
      this.ready.push(row);
      this.#row = undefined;
    }
  }

  #openRow({ r, hidden, ht, s, customFormat }: Attributes): void {
    const index = Math.floor(positive(r, Infinity) ?? this.#index + 2) - 1;
    if (index <= this.#index || index > LAST_ROW) throw this.book.archive.broken(`row ${index + 1} is out of place`);
    this.#index = index;
    this.#column = -1;
    this.#isInOrder = true;
    const format = isTrue(customFormat) ? this.#formatOf(s) : -1;
    this.#row = { index, isHidden: isTrue(hidden) || ht === "0", height: positive(ht, 409) ?? 0, format, cells: [] };
  }

  #openCell(attributes: Attributes): void {
    const given = columnOf(attributes.r ?? "");
    this.#isInOrder &&= given < 0 || given > this.#column;
    this.#column = given < 0 ? Math.min(this.#column + 1, LAST_COLUMN) : given;
    this.#cell = attributes;
    this.#stored = "";
    this.#formula = undefined;
    this.#hasValue = false;
  }

  #addFormula(tag: Attributes, value: Value): void {
    const { t: type, cm } = this.#cell;
    const hasResult = value !== "" || (this.#hasValue && type === "str");
    const text = this.#formulaText;
    this.formulas.add(this.#index, this.#column, text, tag, cm !== undefined, hasResult ? value : undefined);
  }

  #formatOf(id: string | undefined): number {
    return this.book.formats[Number(id)] ? Number(id) : 0;
  }

  #value(): Value {
    const { t: type, vm } = this.#cell;
    const stored = this.#stored;
    const own = this.#own.take();
    if (own !== "") return own;
    if (stored === "") return "";
    if (type === "str" || type === "inlineStr") return unescapeText(stored);
    if (type === "e") return { text: stored, richValue: positive(vm, 2 ** 31) };
    if (type === "b") return isTrue(stored.trim());
    const number = type === "d" ? serialOfIso(stored, this.book.is1904) : Number(stored);
    if (number === 0 && stored.trim() === "") return "";
    if (type !== "s") return Number.isFinite(number) ? number : stored;
    const text = this.book.strings[number];
    if (text === undefined) throw this.book.archive.broken("a cell refers to text that is missing");
    return text;
  }
}

/** Strict files store dates and times in ISO form. */
function serialOfIso(iso: string, is1904: boolean): number {
  if (/^T?\d\d:/.test(iso)) return Date.parse(`1970-01-01T${iso.replace(/^T|Z$/g, "")}Z`) / DAY_MILLISECONDS;
  return serialOf(Date.parse(/T[\d:.]+$/.test(iso) ? `${iso}Z` : iso), is1904);
}
