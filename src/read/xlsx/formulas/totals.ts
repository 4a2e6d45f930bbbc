// SUM, MAX, SUBTOTAL and the others that make one value of whole ranges.
import { countWhile, holds } from "../range.ts";
import { CellError, type Plain, SheetValues } from "../values.ts";
import type { Call, Definition, Definitions, Workspace } from "./definition.ts";
import { libraryFunction } from "./library.ts";
import {
  Area,
  ArrayValue,
  broadcast,
  type CellSource,
  eachValue,
  keyOf,
  Matrix,
  matrixOf,
  type Operand,
} from "./operands.ts";
import {
  BAD_NUMBER,
  BAD_VALUE,
  DIV_ZERO,
  finite,
  NOT_AVAILABLE,
  parseNumber,
  toBoolean,
  toFifteenDigits,
  toInteger,
  toNumber,
} from "./scalars.ts";
import { Summary } from "./summaries.ts";

/** By their numbers in SUBTOTAL and AGGREGATE. */
// deno-fmt-ignore
const NUMBERED = [
  "AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV.S", "STDEV.P", "SUM", "VAR.S", "VAR.P", "MEDIAN",
  "MODE.SNGL", "LARGE", "SMALL", "PERCENTILE.INC", "QUARTILE.INC", "PERCENTILE.EXC", "QUARTILE.EXC",
];

/** A value that is given directly counts as a number if it can, and in a range only a number does. */
function summaryOf(args: readonly Operand[], { summaries }: Workspace): Summary {
  const summary = new Summary();
  for (const arg of args) {
    if (arg instanceof Matrix) summaries.addTo(summary, arg);
    else if (typeof arg === "string") summary.add(parseNumber(arg) ?? BAD_VALUE);
    else summary.add(arg instanceof CellError ? arg : Number(arg));
  }
  return summary;
}

function total(resultOf: (summary: Summary) => Plain): Definition {
  return { parameters: "r(r)", run: (args, { workspace }) => resultOf(summaryOf(args, workspace)) };
}

function logical(decide: (trues: number, count: number) => boolean): Definition {
  return {
    parameters: "r(r)",
    run(args): Plain {
      let trues = 0;
      let count = 0;
      const take = (value: Plain, times: number): void => {
        if (toBoolean(value)) trues += times;
        count += times;
      };
      for (const arg of args) {
        if (!(arg instanceof Matrix)) take(arg, 1);
        else eachValue(arg, (value, times) => value !== null && typeof value !== "string" && take(value, times));
      }
      return count === 0 ? BAD_VALUE : decide(trues, count);
    },
  };
}

/** `lost` is 1 for a sample and 0 for a population. */
function spread(lost: number, power: number): Definition {
  return total(({ error, count, squares }) => error ?? (count > lost ? (squares / (count - lost)) ** power : DIV_ZERO));
}

/** @throws {CellError} */
function sortedNumbers(list: Operand, { results }: Workspace): Matrix {
  const id = `sorted ${keyOf(list)}`;
  const known = results.get(id);
  if (known) return known as Matrix;
  const numbers: number[] = [];
  eachValue(matrixOf(list), (value, times) => {
    if (value instanceof CellError) throw value;
    for (let left = typeof value === "number" ? times : 0; left > 0; left--) numbers.push(value as number);
  });
  const sorted = Float64Array.from(numbers).sort();
  return results.set(id, new ArrayValue(sorted.length, 1, (at) => sorted[at]), 8 * sorted.length) as Matrix;
}

function ordinal(isFromTop: boolean): Definition {
  return {
    parameters: "av",
    run([list, given], { workspace }): Plain {
      const sorted = sortedNumbers(list, workspace);
      const place = Math.ceil(toNumber(given as Plain));
      if (place < 1 || place > sorted.height) return BAD_NUMBER;
      return sorted.at(isFromTop ? sorted.height - place : place - 1, 0);
    },
  };
}

const PERCENT_RANK: Definition = {
  parameters: "av|v",
  run([list, given, digits = 3], { workspace }): Plain {
    const sorted = sortedNumbers(list, workspace);
    const numberAt = (index: number): number => sorted.at(index, 0) as number;
    const value = toNumber(given as Plain);
    const scale = 10 ** toInteger(digits as Plain);
    if (sorted.height === 0 || scale < 10) return BAD_NUMBER;
    const below = countWhile(sorted.height, (index) => numberAt(index) < value);
    if (below === sorted.height || value < numberAt(0)) return NOT_AVAILABLE;
    const short = numberAt(below) === value ? 0 : (numberAt(below) - value) / (numberAt(below) - numberAt(below - 1));
    return sorted.height === 1 ? 1 : Math.floor(toFifteenDigits((below - short) / (sorted.height - 1) * scale)) / scale;
  },
};

/** What a subtotal passes over, besides the rows that a filter hides. */
interface Omissions {
  readonly subtotals: boolean;
  readonly hiddenRows: boolean;
  readonly errors: boolean;
}

const views = new WeakMap<CellSource, Map<string, CellSource>>();

/** The sheet, with the cells that are passed over as empty ones. */
function viewOf(sheet: SheetValues, omitted: Omissions, space: Workspace): CellSource {
  const id = Object.values(omitted).join();
  const known = views.get(sheet)?.get(id);
  if (known) return known;
  const subtotals = new Set(
    omitted.subtotals ? sheet.stored?.formulas.subtotals.map((it) => `${it.row} ${it.column}`) : [],
  );
  const filtered = space.filteredRanges(sheet);
  const view: CellSource = {
    lastRow: sheet.lastRow,
    lastColumn: sheet.lastColumn,
    resolve(): void {},
    at(row, column): Plain {
      const isHidden = sheet.stored?.hiddenRows.has(row) &&
        (omitted.hiddenRows || filtered.some((range) => holds(range, row, range.left)));
      const value = isHidden || subtotals.has(`${row} ${column}`) ? null : sheet.at(row, column);
      return omitted.errors && value instanceof CellError ? null : value;
    },
  };
  views.set(sheet, (views.get(sheet) ?? new Map()).set(id, view));
  return view;
}

function subtotal(number: number, args: readonly Operand[], omitted: Omissions, call: Call): Operand {
  const name = NUMBERED[number - 1];
  if (!name) return BAD_VALUE;
  const shown = (arg: Operand): Operand => {
    if (arg instanceof Area && arg.source instanceof SheetValues) {
      return Area.of(viewOf(arg.source, omitted, call.workspace), arg);
    }
    const isFiltered = omitted.errors && arg instanceof Matrix;
    return isFiltered ? broadcast([arg], ([value]) => value instanceof CellError ? null : value) : arg;
  };
  const { run } = TOTALS[name] ?? libraryFunction(name);
  if (number < NUMBERED.indexOf("LARGE") + 1) return run(args.map(shown), call);
  const list = shown(args[0]);
  return broadcast([args[1] ?? BAD_VALUE], ([place]) => run([list, place], call));
}

export const TOTALS: Definitions = {
  SUM: total(({ error, sum }) => error ?? finite(sum)),
  AVERAGE: total(({ error, sum, count }) => error ?? (count > 0 ? finite(sum / count) : DIV_ZERO)),
  MIN: total(({ error, count, min }) => error ?? (count > 0 ? min : 0)),
  MAX: total(({ error, count, max }) => error ?? (count > 0 ? max : 0)),
  COUNT: total(({ count }) => count),
  COUNTA: total(({ filled }) => filled),
  COUNTBLANK: {
    parameters: "r",
    run([given], { workspace }): number {
      const range = matrixOf(given);
      const { filled, emptyTexts } = summaryOf([range], workspace);
      return range.height * range.width - filled + emptyTexts;
    },
  },
  SUMPRODUCT: {
    parameters: "a(a)",
    run(args, { workspace }): Plain {
      const factors = args.map(matrixOf);
      if (factors.some(({ height, width }) => height !== factors[0].height || width !== factors[0].width)) {
        return BAD_VALUE;
      }
      const multiply = (values: readonly Plain[]): Plain =>
        values.find((value) => value instanceof CellError) ??
          values.reduce((product: number, value) => product * (typeof value === "number" ? value : 0), 1);
      const { error, sum } = summaryOf([factors.length === 1 ? factors[0] : broadcast(factors, multiply)], workspace);
      return error ?? finite(sum);
    },
  },
  AND: logical((trues, count) => trues === count),
  OR: logical((trues) => trues > 0),
  XOR: logical((trues) => trues % 2 === 1),
  STDEV: spread(1, 0.5),
  "STDEV.S": spread(1, 0.5),
  STDEVP: spread(0, 0.5),
  "STDEV.P": spread(0, 0.5),
  VAR: spread(1, 1),
  "VAR.S": spread(1, 1),
  VARP: spread(0, 1),
  "VAR.P": spread(0, 1),
  PERCENTRANK: PERCENT_RANK,
  "PERCENTRANK.INC": PERCENT_RANK,
  LARGE: ordinal(true),
  SMALL: ordinal(false),
  SUBTOTAL: {
    parameters: "vr(r)",
    run([given, ...args], call): Operand {
      const number = toInteger(given as Plain);
      const omitted = { subtotals: true, hiddenRows: number > 100, errors: false };
      return subtotal(number % 100 > 11 ? 0 : number % 100, args, omitted, call);
    },
  },
  AGGREGATE: {
    parameters: "vva(a)",
    run([number, given, ...args], call): Operand {
      const flags = toInteger(given as Plain);
      const omitted = { subtotals: flags < 4, hiddenRows: (flags & 1) > 0, errors: (flags & 2) > 0 };
      return flags < 0 || flags > 7 ? BAD_VALUE : subtotal(toInteger(number as Plain), args, omitted, call);
    },
  },
};
