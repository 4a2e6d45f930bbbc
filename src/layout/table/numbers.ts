// Text that looks like a number, and sums of it.
import type { GridRow } from "./reader.ts";
import type { CellValue, Column } from "./types.ts";

const SIGN_AND_CURRENCY = /[-+−(]?(?:[A-Z]{0,2}\p{Sc} ?)?[-+−(]?/u;
const DIGITS = /[.,]?\d+(?:[.,'’]\d+|[ \u00a0\u202f]\d{3})*(?:[eE][-+]?\d+)?/u;
const UNIT = /(?:[ \u00a0\u202f]?[%‰\p{Sc}])?\)?/u;
const NUMBER = new RegExp(`^${SIGN_AND_CURRENCY.source}${DIGITS.source}${UNIT.source}$`, "u");
/** A comma that is last among the separators, unless it groups thousands. */
const DECIMAL_COMMA = /,(?:\d{1,2}|\d{4,})$|\..*,\d+$|^0?,\d+$/;

/** Whether it is a number, an amount of money or a percentage. */
export function looksNumeric(text: string): boolean {
  // Only a currency such as "US$" starts with a letter, so most words are told by their second.
  const second = text.charCodeAt(1);
  return !(text.charCodeAt(0) > 0x40 && second >= 0x61 && second <= 0x7a) && NUMBER.test(text);
}

/** What a cell adds to a total. */
export function amountOf(value: CellValue): number {
  if (typeof value === "number" || typeof value === "bigint") return Number.isFinite(Number(value)) ? Number(value) : 0;
  if (typeof value !== "string" || !looksNumeric(value.trim())) return 0;
  const [, before, digits, exponent = ""] = /^([^\d.,]*)([\d.,'’\s]*\d)([eE][-+]?\d+)?/.exec(value)!;
  const plain = DECIMAL_COMMA.test(digits)
    ? digits.replace(/[^\d,]/g, "").replace(",", ".")
    : digits.replace(/\..*\./.test(digits) ? /\D/g : /[^\d.]/g, "");
  const amount = Number(plain + exponent);
  return !Number.isFinite(amount) ? 0 : /[-−(]/.test(before) ? -amount : amount;
}

/** The sums of the columns that have `total`. */
export class Sums {
  readonly #sums: number[] = [];
  /** What rounding took from each sum, so that a million cents still add up. */
  readonly #lost: number[] = [];

  add(amounts: readonly number[] | undefined): void {
    amounts?.forEach((amount, column) => {
      if (!amount) return;
      const before = this.#sums[column] ?? 0;
      const sum = before + amount;
      this.#sums[column] = sum;
      const lost = Math.abs(before) >= Math.abs(amount) ? before - sum + amount : amount - sum + before;
      this.#lost[column] = (this.#lost[column] ?? 0) + lost;
    });
  }

  copy(): Sums {
    const copy = new Sums();
    Object.assign(copy.#sums, this.#sums);
    Object.assign(copy.#lost, this.#lost);
    return copy;
  }

  /** A row of sums. The label spans the first columns that have none, but stays within those that each page repeats. */
  row(columns: readonly Column[], label: string, repeated = 0): Pick<GridRow, "texts" | "spans"> {
    const labelled = columns.findIndex((column) => !column.total);
    const limit = labelled < repeated ? repeated : columns.length;
    let end = labelled + 1;
    while (end < limit && columns[end] && !columns[end].total && !columns[end].breakBefore) end++;
    const spans = labelled >= 0 && end - labelled > 1
      ? [{ column: labelled, rows: 1, columns: end - labelled }]
      : undefined;
    return { texts: this.#texts(columns, labelled, label), spans };
  }

  #texts(columns: readonly Column[], labelled: number, label: string): string[] {
    return columns.map(({ total, format = String }, column) => {
      if (!total) return column === labelled ? label : "";
      const sum = (this.#sums[column] ?? 0) + (this.#lost[column] ?? 0);
      return String(format(Number.isInteger(sum) ? sum : Number(Number(sum.toPrecision(15)).toFixed(12)) || 0));
    });
  }
}
