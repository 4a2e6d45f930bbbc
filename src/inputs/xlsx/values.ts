// The values of cells that rules, sparklines and charts refer to. Only the columns that are asked for are held.
import { isRich, isSpecial, type Value } from "./cells.ts";
import { parseRanges, type Range } from "./range.ts";
import type { StoredSheets } from "./stored-sheet.ts";
import type { Sheet } from "./workbook.ts";

/** An empty cell is null. */
export type Plain = number | string | boolean | Error | null;

export interface Reference extends Range {
  readonly sheet: Sheet;
}

export function plainOf(value: Value): Plain {
  if (isSpecial(value)) return value.text === "" ? null : new Error(value.text);
  return isRich(value) ? value.text : value === "" ? null : value;
}

export class Values {
  readonly #columns = new Map<Sheet, Map<number, Plain[]>>();
  readonly #wanted = new Map<Sheet, { left: number; right: number }[]>();
  readonly #ends = new Map<Sheet, { bottom: number; right: number }>();

  /** `home` is the sheet of references that name none. */
  constructor(private readonly sheets: StoredSheets, readonly home: Sheet) {}

  sheetNamed(name: string | undefined): Sheet | undefined {
    return name === undefined
      ? this.home
      : this.sheets.book.sheets.find((it) => it.name.toLowerCase() === name.toLowerCase());
  }

  /** A reference such as "'My sheet'!$A$1:$A$9", or a name for one. It is wanted. */
  refer(given: string): Reference | undefined {
    const text = this.home.names.get(given.replace(/^.*!/, "").toLowerCase()) ?? given;
    const [, quoted, bare] = /^\s*\(?(?:'((?:[^']|'')*)'|([^!']+))!/.exec(text) ?? [];
    const sheet = this.sheetNamed(quoted?.replaceAll("''", "'") ?? bare);
    const [range, more] = /.\(/.test(text.replace(/'[^']*'/g, "")) ? [] : parseRanges(text);
    if (!sheet || !range || more) return undefined;
    this.want(sheet, range.left, range.right);
    return { ...range, sheet };
  }

  /** Those columns can be read after the next `load`. */
  want(sheet: Sheet, left: number, right: number): void {
    if (!this.#wanted.get(sheet)?.push({ left, right })) this.#wanted.set(sheet, [{ left, right }]);
  }

  async load(): Promise<void> {
    for (const [sheet, stretches] of this.#wanted) {
      const stored = await this.sheets.get(sheet);
      const columns = this.#columns.get(sheet) ?? new Map<number, Plain[]>();
      const fresh = new Map<number, Plain[]>();
      for (const { left, right } of stretches) {
        for (let at = left; at <= Math.min(right, stored.lastColumn); at++) if (!columns.has(at)) fresh.set(at, []);
      }
      for await (const rows of fresh.size > 0 ? stored.rows() : []) {
        for (const { index, cells } of rows) {
          for (const { column, value } of cells) if (fresh.has(column)) fresh.get(column)![index] = plainOf(value);
        }
      }
      this.#columns.set(sheet, new Map([...columns, ...fresh]));
      this.#ends.set(sheet, { bottom: stored.lastRow, right: stored.lastColumn });
    }
    this.#wanted.clear();
  }

  at(sheet: Sheet, row: number, column: number): Plain {
    return this.#columns.get(sheet)?.get(column)?.[row] ?? null;
  }

  /** Row by row. What reaches far past the sheet's last cell ends there. */
  table({ sheet, top, left, bottom, right }: Reference): Plain[][] {
    const ends = this.#ends.get(sheet) ?? { bottom: -1, right: -1 };
    const height = Math.min(bottom, Math.max(ends.bottom, top + 999)) - top + 1;
    const width = Math.min(right, Math.max(ends.right, left + 99)) - left + 1;
    const rows: Plain[][] = [];
    for (let row = 0; row < height; row++) {
      rows.push([]);
      for (let column = 0; column < width; column++) rows[row].push(this.at(sheet, top + row, left + column));
    }
    return rows;
  }

  /** Those that are not empty, in no order. */
  *filled({ sheet, top, left, bottom, right }: Reference): Generator<Plain> {
    for (const [column, values] of this.#columns.get(sheet) ?? []) {
      if (column < left || column > right) continue;
      for (let row = top; row <= Math.min(bottom, values.length - 1); row++) if (values[row] != null) yield values[row];
    }
  }
}
