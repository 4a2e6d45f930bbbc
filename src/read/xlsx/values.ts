// The values of cells that formulas, rules, sparklines and charts refer to. Only the columns that are asked for are held.
import { InputError } from "../../base/errors.ts";
import { isRich, isSpecial, type Value } from "./cells.ts";
import { parseRanges, type Range } from "./range.ts";
import type { StoredSheet } from "./stored-sheet.ts";
import type { Sheet, Workbook } from "./workbook.ts";

/** An empty cell is null. */
export type Plain = number | string | boolean | CellError | null;

/** A value such as "#N/A", which is its message. Functions also throw it. */
export class CellError extends Error {}

const errors = new Map<string, CellError>();

export function cellError(text: string): CellError {
  const error = errors.get(text) ?? new CellError(text);
  if (errors.size < 100) errors.set(text, error);
  return error;
}

/** Stands in a cell whose value is not known yet. */
export abstract class Pending {
  abstract resolve(row: number, column: number): Plain;
}

class Failed extends Pending {
  constructor(private readonly message: string) {
    super();
  }

  resolve(): never {
    throw new InputError("unsupported-formula", this.message);
  }
}

export interface Reference extends Range {
  readonly sheet: Sheet;
}

export function plainOf(value: Value): Plain {
  if (isSpecial(value)) return cellError(value.text);
  return isRich(value) ? value.text : value === "" ? null : value;
}

export class SheetValues {
  readonly columns: ((Plain | Pending)[] | undefined)[] = [];
  /** It is there after a load. */
  stored: StoredSheet | undefined;
  lastRow = -1;
  lastColumn = -1;
  /** For a column that has pending cells: from a row, the next that may still be one. */
  readonly #skips: number[][] = [];

  constructor(readonly sheet: Sheet) {}

  at(row: number, column: number): Plain {
    const value = this.columns[column]?.[row] ?? null;
    return value instanceof Pending ? value.resolve(row, column) : value;
  }

  set(row: number, column: number, value: Plain | Pending): void {
    this.columns[column] ??= [];
    this.columns[column][row] = value;
    if (value instanceof Pending) this.#skips[column] ??= [];
    if (row > this.lastRow) this.lastRow = row;
    if (column > this.lastColumn) this.lastColumn = column;
  }

  /** Resolves what is pending in a range. However many ranges hold a cell, it is looked at once. */
  resolve({ top, left, bottom, right }: Range): void {
    for (let column = left; column <= Math.min(right, this.lastColumn); column++) {
      const skips = this.#skips[column];
      if (!skips) continue;
      let row = top;
      try {
        for (; row <= Math.min(bottom, this.lastRow); row = skips[row] ?? row + 1) this.at(row, column);
      } finally {
        for (let at = top; at < row;) {
          const next = skips[at] ?? at + 1;
          skips[at] = Math.max(row, next);
          at = next;
        }
      }
    }
  }
}

export class Values {
  readonly #sheets = new Map<Sheet, SheetValues>();
  readonly #wanted = new Map<Sheet, Map<string, [left: number, right: number]>>();

  constructor(readonly book: Workbook, private readonly read: (sheet: Sheet) => Promise<StoredSheet>) {}

  sheetNamed(name: string): Sheet | undefined {
    return this.book.sheets.find((it) => it.name.toLowerCase() === name.toLowerCase());
  }

  /** A reference such as "'My sheet'!$A$1:$A$9", or a name for one, as seen from `home`. */
  refer(given: string, home: Sheet): Reference | undefined {
    const text = home.names.get(given.replace(/^.*!/, "").toLowerCase()) ?? given;
    const [, quoted, bare] = /^\s*\(?(?:'((?:[^']|'')*)'|([^!']+))!/.exec(text) ?? [];
    const name = quoted?.replaceAll("''", "'") ?? bare;
    const sheet = name === undefined ? home : this.sheetNamed(name);
    const [range, more] = /.\(/.test(text.replace(/'[^']*'/g, "")) ? [] : parseRanges(text);
    return sheet && range && !more ? { ...range, sheet } : undefined;
  }

  /** Those columns can be read after the next `load`. */
  want(sheet: Sheet, left: number, right: number): void {
    this.#wanted.set(sheet, (this.#wanted.get(sheet) ?? new Map()).set(`${left} ${right}`, [left, right]));
  }

  /** Gives the sheets that were wanted. */
  async load(): Promise<SheetValues[]> {
    const wanted = [...this.#wanted];
    this.#wanted.clear();
    for (const [sheet, stretches] of wanted) {
      const stored = await this.read(sheet);
      const values = this.of(sheet);
      const fresh: (Plain | Pending)[][] = [];
      for (const [left, right] of stretches.values()) {
        for (let at = left; at <= Math.min(right, stored.lastColumn); at++) if (!values.columns[at]) fresh[at] = [];
      }
      for await (const rows of fresh.length > 0 ? stored.rows() : []) {
        for (const { index, cells } of rows) {
          for (const { column, value } of cells) {
            if (!fresh[column]) continue;
            fresh[column][index] = isSpecial(value) && value.failure ? new Failed(value.failure) : plainOf(value);
          }
        }
      }
      fresh.forEach((column, at) => {
        values.columns[at] = column;
      });
      values.stored = stored;
      values.lastRow = Math.max(values.lastRow, stored.lastRow);
      values.lastColumn = Math.max(values.lastColumn, stored.lastColumn);
    }
    return wanted.map(([sheet]) => this.of(sheet));
  }

  of(sheet: Sheet): SheetValues {
    if (!this.#sheets.has(sheet)) this.#sheets.set(sheet, new SheetValues(sheet));
    return this.#sheets.get(sheet)!;
  }

  /** Row by row. What reaches far past the sheet's last cell ends there. */
  table({ sheet, top, left, bottom, right }: Reference): Plain[][] {
    const values = this.of(sheet);
    const height = Math.min(bottom, Math.max(values.lastRow, top + 999)) - top + 1;
    const width = Math.min(right, Math.max(values.lastColumn, left + 99)) - left + 1;
    const rows: Plain[][] = [];
    for (let row = 0; row < height; row++) {
      rows.push([]);
      for (let column = 0; column < width; column++) rows[row].push(values.at(top + row, left + column));
    }
    return rows;
  }

  /** Those that are not empty, in no order. */
  *filled({ sheet, top, left, bottom, right }: Reference): Generator<Plain> {
    const values = this.of(sheet);
    for (let column = left; column <= Math.min(right, values.lastColumn); column++) {
      const end = Math.min(bottom + 1, values.columns[column]?.length ?? 0);
      for (let row = top; row < end; row++) if (values.at(row, column) !== null) yield values.at(row, column);
    }
  }
}
