// Works out the formulas of rules. One library parses them, and another has the functions.
import type * as Parser from "@borgar/fx";
import { loadModule } from "../../../io/assets.ts";
import { wallClock } from "../../../io/clock.ts";
import { formatValue } from "../number-format.ts";
import { LAST_COLUMN, LAST_ROW, type Range } from "../range.ts";
import { DAYS_FROM_1900_TO_1904, serialOf } from "../serials.ts";
import type { Plain, Reference, Values } from "../values.ts";
import { lookUp } from "../xml.ts";
import { once } from "./once.ts";
import { cellsOf, type NamedTable } from "./table-references.ts";
import { search, withTextMatched } from "./wildcards.ts";

type Result = Plain | Plain[][];
type Library = Readonly<Record<string, unknown>>;

/** Gives its value at a cell. */
export type Formula = (row: number, column: number) => Plain;

interface Term {
  readonly at: (row: number, column: number) => Result;
  /** It is the same at every cell. */
  readonly isFixed: boolean;
  readonly placeAt?: (row: number, column: number) => Reference;
}

/** Its message names what cannot be worked out. */
export class FormulaError extends Error {}

/** How many cells of ranges a sheet's rules may look at. Searching a column for each of its cells soon gets there. */
const MOST_VISITS = 2e7;
const DEEPEST = 64;
const NOT_A_NUMBER = new Error("#VALUE!");
const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};
const COMPARISONS: Readonly<Record<string, (order: number) => boolean>> = {
  "=": (order) => order === 0,
  "<>": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};
/** They take an error as a value. Any other passes it on. */
const TAKES_ERRORS = /^(IS|IF|COUNT|CHOOSE|ERROR)/;
const TAKES_RANGES = /^(COUNT|SUM|AVERAGE|MIN|MAX|MATCH|INDEX|[VHX]?LOOKUP)/;

export class Formulas {
  #visits = 0;

  constructor(
    private readonly values: Values,
    private readonly is1904: boolean,
    private readonly tables: ReadonlyMap<string, NamedTable>,
  ) {}

  /** The serial number of this moment. */
  get now(): number {
    return this.#serialOf(new Date());
  }

  /**
   * A formula is written for the first cell of `over`, and moves with each.
   *
   * @throws {FormulaError}
   */
  compile(text: string, over: Range): Formula {
    const literal = /^\s*(?:(-?\d+\.?\d*)|"([^"]*)")\s*$/.exec(text);
    if (literal) return () => literal[2] ?? Number(literal[1]);
    const { at } = this.#parse(text, over, 0);
    return (row, column) => first(at(row, column));
  }

  #parse(text: string, over: Range, depth: number): Term {
    const { parse, tokenize } = loadModule<typeof Parser>("@borgar/fx");
    let tree;
    try {
      tree = parse(tokenize(text));
    } catch {
      throw new FormulaError(`the formula ${text}`);
    }
    return this.#term(tree, over, depth);
  }

  #term(node: Parser.AstExpression | null, over: Range, depth: number): Term {
    if (depth > DEEPEST) throw new FormulaError("a formula that is nested too deep");
    const terms = (nodes: readonly (Parser.AstExpression | null)[]): Term[] =>
      nodes.map((inner) => this.#term(inner, over, depth + 1));
    if (!node) return fixed(null);
    switch (node.type) {
      case "Literal":
        return fixed(node.value);
      case "ErrorLiteral":
        return fixed(new Error(node.value));
      case "ArrayExpression":
        return fixed(node.elements.map((row) => terms(row).map(({ at }) => first(at(0, 0)))));
      case "ReferenceIdentifier":
        return this.#reference(node.value, over, depth);
      case "UnaryExpression": {
        if (node.operator !== "-" && node.operator !== "%") return terms(node.arguments)[0];
        const factor = fixed(node.operator === "-" ? -1 : 0.01);
        return combined([factor, ...terms(node.arguments)], ([a, b]) => eachPair(a, b, operation("*")));
      }
      case "BinaryExpression": {
        const operate = operation(node.operator);
        return combined(terms(node.arguments), ([a, b]) => eachPair(a, b, operate));
      }
      case "CallExpression":
        if (node.callee.type === "Identifier") return this.#call(node.callee.name, terms(node.arguments));
    }
    throw new FormulaError("a formula with LET or LAMBDA");
  }

  #reference(text: string, over: Range, depth: number): Term {
    const { values } = this;
    const { parseA1Ref, parseStructRef } = loadModule<typeof Parser>("@borgar/fx");
    const part = text.endsWith("]") && parseStructRef(text);
    const parsed = parseA1Ref(part && cellsOf(part, this.tables, over.top) || text);
    const named = parsed && "name" in parsed && values.home.names.get(parsed.name.toLowerCase());
    // A name's relative references are stored as seen from the first cell.
    if (named) return this.#parse(named, { ...over, top: 0, left: 0 }, depth + 1);
    const sheet = parsed && (parsed.context?.length ?? 0) < 2 && values.sheetNamed(parsed.context?.[0]);
    if (!sheet || !("range" in parsed)) throw new FormulaError(`the reference ${text}`);
    const { top, left, bottom, right, $top, $left, $bottom, $right } = parsed.range;
    const moved = (
      index: number | null | undefined,
      isFixed: unknown,
      by: number,
      last: number,
      open: number,
    ): number => index == null ? open : isFixed ? index : (index + by + last + 1) % (last + 1);
    const placeAt = (row: number, column: number): Reference => ({
      sheet,
      top: moved(top, $top, row - over.top, LAST_ROW, 0),
      bottom: moved(bottom, $bottom, row - over.top, LAST_ROW, LAST_ROW),
      left: moved(left, $left, column - over.left, LAST_COLUMN, 0),
      right: moved(right, $right, column - over.left, LAST_COLUMN, LAST_COLUMN),
    });
    const [start, end] = [placeAt(over.top, over.left), placeAt(over.top, over.right)];
    const wraps = end.right < start.left;
    values.want(sheet, wraps ? 0 : start.left, wraps ? LAST_COLUMN : Math.max(start.right, end.right));
    const isOne = top === bottom && left === right && $top === $bottom && $left === $right && top != null &&
      left != null;
    const at = (row: number, column: number): Result => {
      const place = placeAt(row, column);
      return isOne ? values.at(sheet, place.top, place.left) : values.table(place);
    };
    const isFixed = Boolean((top == null || ($top && $bottom)) && (left == null || ($left && $right)));
    return { at: isFixed ? once(at) : at, isFixed, placeAt };
  }

  #call(given: string, terms: readonly Term[]): Term {
    const name = given.toUpperCase().replace(/^(_XL\w+\.)+/, "");
    if (name === "ROW" || name === "COLUMN") {
      const { placeAt = (top: number, left: number) => ({ top, left }) } = terms[0] ?? {};
      return { at: (row, column) => placeAt(row, column)[name === "ROW" ? "top" : "left"] + 1, isFixed: false };
    }
    if (name === "TODAY" || name === "NOW") return fixed(name === "NOW" ? this.now : Math.floor(this.now));
    if (name === "ISERROR") return combined(terms, ([value]) => first(value) instanceof Error);
    if (name === "IFERROR") return combined(terms, ([value, other]) => first(value) instanceof Error ? other : value);
    if (name === "TEXT") {
      return combined(
        terms,
        ([value, code]) => formatValue(first(value) as number ?? 0, textOf(first(code)), this.is1904).text,
      );
    }
    if (name === "SEARCH") {
      return combined(terms, (results) => {
        const [pattern, text, start = 1] = results.map(first);
        return results.find((it) => it instanceof Error) ?? search(textOf(pattern), textOf(text), numberOf(start));
      });
    }
    const library = loadModule<Library>("@formulajs/formulajs");
    const found = name.split(".").reduce((owner: unknown, part) => owner && lookUp(owner as Library, part), library);
    if (typeof found !== "function" || /^(INDIRECT|OFFSET|CELL|INFO)$/.test(name)) {
      throw new FormulaError(`the function ${name}`);
    }
    const takesDates = this.is1904 && /^(YEAR|MONTH|DAY|WEEK|EDATE|EOMONTH|ISOWEEK)/.test(name);
    return combined(terms, (results) => {
      const error = !TAKES_ERRORS.test(name) && results.find((result) => result instanceof Error);
      if (error) return error;
      for (const result of results) if (Array.isArray(result)) this.#visits += result.length * (result[0]?.length ?? 0);
      if (this.#visits > MOST_VISITS) throw new FormulaError("more searching of ranges than is allowed");
      const values = results.map((result, index) => {
        if (index === 0 && takesDates) return numberOf(first(result)) + DAYS_FROM_1900_TO_1904;
        if (terms[index].placeAt && !Array.isArray(result) && index === 0 && TAKES_RANGES.test(name)) return [[result]];
        return typeof result === "number" && /^(FIND|LEFT|RIGHT|MID|TRIM)$/.test(name) &&
            index < (name === "FIND" ? 2 : 1)
          ? `${result}`
          : result;
      });
      if (/^[VH]LOOKUP$/.test(name) && /[?*]/.test(textOf(first(values[0])))) {
        throw new FormulaError(`${name} with wildcards`);
      }
      try {
        const result = found(...withTextMatched(name, values));
        return result instanceof Date ? this.#serialOf(result) : result ?? null;
      } catch {
        return NOT_A_NUMBER;
      }
    });
  }

  #serialOf(date: Date): number {
    return serialOf(wallClock(date).getTime(), this.is1904);
  }
}

function fixed(value: Result): Term {
  return { at: () => value, isFixed: true };
}

function combined(terms: readonly Term[], combine: (results: Result[]) => Result): Term {
  const at: Term["at"] = (row, column) => combine(terms.map((term) => term.at(row, column)));
  const isFixed = terms.every((term) => term.isFixed);
  return { at: isFixed ? once(at) : at, isFixed };
}

function first(result: Result | undefined): Plain {
  return Array.isArray(result) ? first(result[0] as unknown as Result) : result ?? null;
}

function eachPair(a: Result, b: Result, operate: (a: Plain, b: Plain) => Plain): Result {
  const shape = Array.isArray(a) ? a : Array.isArray(b) ? b : undefined;
  const itemOf = (result: Result, row: number, column: number): Plain =>
    Array.isArray(result) ? (result[row] ?? result[0])?.[column] ?? null : result;
  if (!shape?.every(Array.isArray)) return operate(first(a), first(b));
  return shape.map((items, row) => items.map((_, column) => operate(itemOf(a, row, column), itemOf(b, row, column))));
}

function operation(operator: string): (a: Plain, b: Plain) => Plain {
  const calculate = lookUp(ARITHMETIC, operator);
  const decide = lookUp(COMPARISONS, operator);
  if (!calculate && !decide && operator !== "&") throw new FormulaError(`the operator "${operator}" on ranges`);
  return (a, b) => {
    if (a instanceof Error || b instanceof Error) return a instanceof Error ? a : b;
    if (decide) return decide(compare(a, b));
    if (!calculate) return textOf(a) + textOf(b);
    const result = calculate(numberOf(a), numberOf(b));
    return Number.isFinite(result) ? result : NOT_A_NUMBER;
  };
}

function numberOf(value: Plain): number {
  return value === "" ? NaN : Number(value);
}

export function textOf(value: Plain): string {
  return value instanceof Error
    ? value.message
    : typeof value === "boolean"
    ? `${value}`.toUpperCase()
    : `${value ?? ""}`;
}

/** Numbers come before text, and text before truths. An empty cell is the nothing of the other's kind. */
export function compare(a: Plain, b: Plain): number {
  const rankOf = (value: Plain): number => ["number", "string", "boolean"].indexOf(typeof value);
  if (a !== null && b !== null && typeof a !== typeof b) return rankOf(a) - rankOf(b);
  if (typeof (a ?? b) === "string") {
    const [first, second] = [textOf(a).toLowerCase(), textOf(b).toLowerCase()];
    return first === second ? 0 : first < second ? -1 : 1;
  }
  const difference = Number(a) - Number(b);
  // A spreadsheet compares fifteen digits.
  return Math.abs(difference) <= 1e-15 * Math.abs(Number(a)) ? 0 : difference;
}
