// How a spreadsheet converts, compares and combines single values.
import { parseValue } from "npm:numfmt@4.1.5";
import { DAYS_FROM_1900_TO_1904 } from "../serials.ts";
import { CellError, cellError, type Plain } from "../values.ts";

export const DIV_ZERO = cellError("#DIV/0!");
export const NOT_AVAILABLE = cellError("#N/A");
export const BAD_NUMBER = cellError("#NUM!");
export const BAD_REFERENCE = cellError("#REF!");
export const BAD_VALUE = cellError("#VALUE!");
const MAX_TEXT = 32_767;

/** Its message names what cannot be worked out, and follows "it needs". */
export class FormulaError extends Error {}

/** A spreadsheet shows and compares fifteen digits. */
export function toFifteenDigits(value: number): number {
  return Number.isInteger(value) && Math.abs(value) < 1e15 ? value : Number(value.toPrecision(15));
}

/** What typing the text into a cell would give, if that is a number. */
export function parseNumber(text: string, is1904 = false): number | undefined {
  const parsed = /\d/.test(text) ? parseValue(text.replace(/ {2,}/g, " ")) : undefined;
  if (typeof parsed?.value !== "number") return undefined;
  const isDate = is1904 && parsed.value > DAYS_FROM_1900_TO_1904 && /\d[-/]\d|[a-z]{3}/i.test(text);
  return isDate ? parsed.value - DAYS_FROM_1900_TO_1904 : parsed.value;
}

/** @throws {CellError} */
export function toNumber(value: Plain, is1904?: boolean): number {
  if (typeof value === "number") return value;
  if (value instanceof CellError) throw value;
  const number = typeof value === "string" ? parseNumber(value, is1904) : Number(value);
  if (number === undefined) throw BAD_VALUE;
  return number;
}

/** @throws {CellError} */
export function toInteger(value: Plain): number {
  return Math.trunc(toFifteenDigits(toNumber(value)));
}

/** @throws {CellError} */
export function toBoolean(value: Plain): boolean {
  if (value instanceof CellError) throw value;
  if (typeof value !== "string") return Boolean(value);
  if (!/^(true|false)$/i.test(value)) throw BAD_VALUE;
  return value.length === 4;
}

export function textOf(value: Plain): string {
  if (typeof value === "string") return value;
  if (value instanceof CellError) return value.message;
  return `${typeof value === "number" ? toFifteenDigits(value) : value ?? ""}`.toUpperCase();
}

export function finite(value: number): number | CellError {
  return Number.isFinite(value) ? value + 0 : BAD_NUMBER;
}

function isNear(a: number, b: number): boolean {
  return Math.abs(a - b) <= 2 ** -48 * Math.abs(a) && !(Number.isSafeInteger(a) && Number.isSafeInteger(b) && a !== b);
}

/** What cancels to fifteen digits is 0. */
export function add(a: number, b: number): number {
  return isNear(a, -b) ? 0 : a + b;
}

const RANKS: Readonly<Record<string, number>> = { number: 0, string: 1, boolean: 2, object: 3 };
const collator = new Intl.Collator("en", { sensitivity: "accent" });

/** Numbers come before text, and text before truths. An empty cell is the nothing of the other's kind. */
export function compare(a: Plain, b: Plain): number {
  if (a !== null && b !== null && typeof a !== typeof b) return RANKS[typeof a] - RANKS[typeof b];
  if (typeof (a ?? b) === "string") return a === b ? 0 : collator.compare(textOf(a), textOf(b));
  return isNear(Number(a), Number(b)) ? 0 : Number(a) - Number(b);
}

export const COMPARISONS: Readonly<Record<string, (order: number) => boolean>> = {
  "=": (order) => order === 0,
  "<>": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number | CellError>> = {
  "+": add,
  "-": (a, b) => add(a, -b),
  "*": (a, b) => a * b,
  "/": (a, b) => b === 0 ? DIV_ZERO : a / b,
  "^": (a, b) => a !== 0 || b > 0 ? a ** b : b === 0 ? BAD_NUMBER : DIV_ZERO,
};

function isSameText(a: string, b: string): boolean {
  return a === b || (a.length === b.length && a.toLowerCase() === b.toLowerCase());
}

/** The operation may throw a `CellError`. */
export function operationOf(operator: string, is1904: boolean): (values: readonly Plain[]) => Plain {
  const calculate = ARITHMETIC[operator];
  const decide = COMPARISONS[operator];
  const isEquality = operator === "=" || operator === "<>";
  return ([a, b]) => {
    if (a instanceof CellError || b instanceof CellError) return a instanceof CellError ? a : b;
    if (isEquality && typeof a === "string" && typeof b === "string") return decide(Number(!isSameText(a, b)));
    if (decide) return decide(compare(a, b));
    if (!calculate) {
      const text = textOf(a) + textOf(b);
      return text.length > MAX_TEXT ? BAD_VALUE : text;
    }
    const result = calculate(toNumber(a, is1904), toNumber(b, is1904));
    return typeof result === "number" ? finite(result) : result;
  };
}
