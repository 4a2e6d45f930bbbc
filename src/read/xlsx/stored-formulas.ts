// The formulas of a sheet, gathered as it is parsed, and which of them have no result to trust.
import type { Attributes } from "../../base/xml/parse.ts";
import type { Value } from "./cells.ts";
import { parseRanges, type Range } from "./range.ts";
import { isTrue } from "./xml.ts";

/** Its references are as seen from the cell that it was written for. Cells that differ only by place share one. */
export interface Formula {
  readonly text: string;
  readonly row: number;
  readonly column: number;
}

export interface FormulaCell {
  readonly row: number;
  readonly column: number;
  readonly formula: Formula;
  /** The cells that an array formula fills: as the file has it, and as it turns out. */
  readonly storedArray: Range | undefined;
  array: Range | undefined;
  /** An array that takes as many cells as its result needs. */
  readonly spills: boolean;
  readonly hasResult: boolean;
}

/** What is quoted or in brackets, a range of whole rows, or a cell's column and its row that moves. */
const PARTS = /"[^"]*"|'[^']*'|\[[^\]]*\]|(\d:\$?\d)|(?<![\w.\x80-\uffff])([A-Z]{1,3})(\d+)(?![\w.([!\x80-\uffff])/g;
/** Excel allows 8,192 characters, and a file adds prefixes to them. */
export const MAX_FORMULA_LENGTH = 2 ** 14;
const SUBTOTAL = /\b(SUBTOTAL|AGGREGATE)\(/i;

export class StoredFormulas {
  /** Those that have to be worked out. It is complete after `end`. */
  pending: FormulaCell[] = [];
  /** All array formulas, and all the cells that a subtotal passes over. */
  readonly arrays: FormulaCell[] = [];
  readonly subtotals: FormulaCell[] = [];
  readonly #shared = new Map<string | undefined, Formula>();
  /** The last in each column, with the text that it has in any row. */
  readonly #above: { readonly pattern: string; readonly formula: Formula }[] = [];
  #mayBeStale: boolean;

  /** `origin` is what the workbook says of its results. */
  constructor(readonly origin: ResultOrigin) {
    this.#mayBeStale = origin !== "calculated";
  }

  /** `result` is the stored one, if there is any. */
  add(row: number, column: number, text: string, tag: Attributes, isDynamic: boolean, result: Value | undefined): void {
    const { t: type, si, ref = "" } = tag;
    const hasResult = result !== undefined;
    // Some programs store 0 for every formula, and do not say so.
    if (this.origin === "unknown" && hasResult && result !== 0) this.#mayBeStale = false;
    if (type === "shared" && text !== "") this.#shared.set(si, { text, row, column });
    const isArray = type === "array" || type === "dataTable";
    const isSubtotal = SUBTOTAL.test(type === "shared" ? this.#shared.get(si)?.text ?? "" : text);
    const isPending = !hasResult || this.#mayBeStale;
    if (!isPending && !isArray && !isSubtotal) return;
    // The cells under an array have an empty formula.
    if (text === "" && type !== "shared" && type !== "dataTable") return;
    const formula = type === "shared"
      ? this.#shared.get(si) ?? { text: "", row, column }
      : this.#intern(type === "dataTable" ? "TABLE()" : text, row, column);
    const { bottom = row, right = column } = isArray && parseRanges(ref)[0] || {};
    const array = isArray
      ? { top: row, left: column, bottom: Math.max(row, bottom), right: Math.max(column, right) }
      : undefined;
    const cell = { row, column, formula, storedArray: array, array, spills: isArray && isDynamic, hasResult };
    if (isPending) this.pending.push(cell);
    if (isArray) this.arrays.push(cell);
    if (isSubtotal) this.subtotals.push(cell);
  }

  end(): void {
    this.#shared.clear();
    if (!this.#mayBeStale) this.pending = this.pending.filter(({ hasResult }) => !hasResult);
  }

  /** A formula that was filled down is parsed once. */
  #intern(text: string, row: number, column: number): Formula {
    if (text.length > MAX_FORMULA_LENGTH) return { text, row, column };
    const pattern = text.replace(
      PARTS,
      (part, rows, letters, digits) => rows ? `${part}\0${row}` : letters ? `${letters}\0${digits - row}\0` : part,
    );
    if (this.#above[column]?.pattern !== pattern) this.#above[column] = { pattern, formula: { text, row, column } };
    return this.#above[column].formula;
  }
}

/** A spreadsheet worked them out, they are marked as out of date, or nothing tells. */
export type ResultOrigin = "calculated" | "stale" | "unknown";

/** `settings` are those of `calcPr`. Only a program that calculates keeps a chain of calculation. */
export function resultOriginOf(settings: Attributes, hasChain: boolean): ResultOrigin {
  const { fullCalcOnLoad, calcCompleted = "1", calcOnSave = "1", calcId } = settings;
  if (isTrue(fullCalcOnLoad) || !isTrue(calcCompleted) || calcId === "0") return "stale";
  return hasChain ? "calculated" : isTrue(calcOnSave) ? "unknown" : "stale";
}
