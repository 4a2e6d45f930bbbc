// Has IronCalc work out a function. Each call's arguments go into a scratch workbook, since IronCalc cannot be given
// the whole of one: it searches a range anew for each formula, recurses through chains of cells, and cannot be stopped.
import * as ironCalc from "npm:@ironcalc/wasm@0.8.4";
import { readAsset } from "../../../host/assets.ts";
import { BoundedCache } from "../../../base/cache.ts";
import { checkNotStopped } from "../../../base/stop-flag.ts";
import { LAST_COLUMN, nameOfCell } from "../range.ts";
import { DAYS_FROM_1900_TO_1904 } from "../serials.ts";
import { CellError, cellError, type Plain } from "../values.ts";
import type { Definition, Workspace } from "./definition.ts";
import { ArrayValue, broadcast, checkSize, keyOf, Matrix, type Operand, usedWidthOf } from "./operands.ts";
import { FormulaError, textOf, toFifteenDigits, toNumber } from "./scalars.ts";
import {
  COUNTING,
  DATES,
  DEFAULTS,
  DISCRETE,
  OF_SECURITIES,
  OF_TEXT,
  OUT_OF_REACH,
  PARAMETERS,
  REARRANGING,
} from "./signatures.ts";

/** The scratch workbook's sheets. The result is read as text, which has all of a number's digits. */
const RESULT = 0;
const RESULT_AS_TEXT = 1;
const VALUES = 2;
const RANGES = 3;
const TYPES = { number: 1, text: 2, boolean: 4, error: 16 };
/** A scratch workbook remembers each change, for undoing it. */
const MAX_CALLS = 2000;
/** A guess, since IronCalc does not tell. */
const BOOK_BYTES = 2 ** 20;
/** A range with more empty rows or columns than this at its end is a whole column or row, and is cut short. */
const MAX_EMPTY = 1000;
const MAX_STEPS = 2 ** 20;
/** After which the calendar repeats, weekdays and all. */
const DAYS_IN_400_YEARS = 146_097;

/** Stands for an argument that is left empty, which is not the same as an empty cell. */
const OMITTED: Plain = new CellError("");

/** A character that no text has, for an empty cell that must come back empty. */
const EMPTY = "\ufdd0";

/** A workbook with one formula, whose ranges stay, and whose single values change from call to call. */
class ScratchBook {
  readonly #model = new ironCalc.Model("scratch", "en", "UTC", "en");
  calls = 0;

  constructor(private readonly name: string, private readonly args: readonly Operand[]) {}

  build(): void {
    const { name, args } = this;
    const model = this.#model;
    const ranges = args.filter((arg) => arg instanceof Matrix);
    model.pauseEvaluation();
    for (let sheet = 1; sheet <= RANGES; sheet++) model.newSheet();
    let left = 0;
    const references = args.map((arg, at) => {
      if (!(arg instanceof Matrix)) return arg === OMITTED ? "" : `Sheet${VALUES + 1}!${nameOfCell(0, at)}`;
      const rows = Math.max(...ranges.filter(({ height }) => height === arg.height).map((it) => it.distinctRows));
      const columns = Math.max(1, ...ranges.filter(({ width }) => width === arg.width).map(usedWidthOf));
      const height = arg.height - rows > MAX_EMPTY ? rows : arg.height;
      const width = arg.width - columns > MAX_EMPTY ? columns : arg.width;
      if (left + width > LAST_COLUMN) throw new FormulaError(`${name} of so many columns`);
      this.#write(arg, left, height);
      left += width;
      return `Sheet${RANGES + 1}!${nameOfCell(0, left - width)}:${nameOfCell(height - 1, left - 1)}`;
    });
    model.setUserInput(RESULT, 1, 1, `=${name}(${references.join(",")})`);
    model.setUserInput(RESULT_AS_TEXT, 1, 1, `=Sheet${RESULT + 1}!A1&""`);
  }

  run(args: readonly Operand[]): Operand {
    const model = this.#model;
    this.calls++;
    for (const [at, arg] of args.entries()) {
      if (!(arg instanceof Matrix) && arg !== OMITTED) this.#set(VALUES, 0, at, arg);
    }
    model.evaluate();
    const structure = model.getCellArrayStructure(RESULT, 1, 1);
    const [width, height] = typeof structure === "object" && "DynamicAnchor" in structure
      ? structure.DynamicAnchor
      : [1, 1];
    if (width * height === 1) return this.#read(0, 0);
    checkSize(height, width);
    model.setUserInput(RESULT_AS_TEXT, 1, 1, `=Sheet${RESULT + 1}!A1#&""`);
    model.evaluate();
    this.calls = MAX_CALLS;
    return new ArrayValue(height, width, (row, column) => this.#read(row, column));
  }

  free(): void {
    try {
      this.#model.free();
    } catch {
      // One that was in use when IronCalc crashed cannot be freed.
    }
  }

  #write(range: Matrix, left: number, height: number): void {
    const width = usedWidthOf(range);
    checkSize(height, width);
    for (let row = 0; row < height; row++) {
      checkNotStopped();
      for (let column = 0; column < width; column++) this.#set(RANGES, row, left + column, range.at(row, column));
    }
  }

  #set(sheet: number, row: number, column: number, value: Plain): void {
    if (value === null) return;
    const number = OF_TEXT.test(this.name) && typeof value === "number" ? toFifteenDigits(value) : value;
    const input = typeof value === "string" ? `'${value}` : typeof value === "number" ? `${number}` : textOf(value);
    this.#model.setUserInput(sheet, row + 1, column + 1, input);
  }

  #read(row: number, column: number): Plain {
    const type = this.#model.getCellType(RESULT, row + 1, column + 1);
    const text = this.#model.getFormattedCellValue(type === TYPES.error ? RESULT : RESULT_AS_TEXT, row + 1, column + 1);
    if (type === TYPES.number) return Number(text) + 0;
    if (type === TYPES.boolean) return text.toUpperCase() === "TRUE";
    if (type !== TYPES.error) return text;
    if (text === "#NAME?") throw new FormulaError(`the function ${this.name}`);
    if (/^#(ERROR|N\/IMPL)/.test(text)) throw new FormulaError(`${this.name} with such arguments`);
    return cellError(text);
  }
}

/** By the function, its ranges, and which of its other arguments are empty. */
const scratchBooks = new BoundedCache<string, ScratchBook>(33 * BOOK_BYTES, (book) => book.free());
let engine: ironCalc.InitOutput | undefined;

function evaluate(name: string, args: readonly Operand[]): Operand {
  const shapeOf = (arg: Operand): string => arg instanceof Matrix || arg === null || arg === OMITTED ? keyOf(arg) : "";
  const id = `${name}(${args.map(shapeOf)})`;
  engine ??= ironCalc.initSync({ module: readAsset("@ironcalc/wasm/wasm_bg.wasm") });
  const known = scratchBooks.get(id);
  const book = known ?? new ScratchBook(name, args);
  let isKept = false;
  scratchBooks.delete(id);
  try {
    if (!known) book.build();
    const result = book.run(args);
    isKept = book.calls < MAX_CALLS;
    return result;
  } catch (error) {
    // IronCalc throws its own errors as text.
    const isOwn = typeof error === "string" || error instanceof WebAssembly.RuntimeError;
    throw isOwn ? new FormulaError(`${name} with such arguments`) : error;
  } finally {
    if (isKept) scratchBooks.set(id, book, BOOK_BYTES);
    else book.free();
  }
}

function shifted(operand: Operand, days: number): Operand {
  return broadcast([operand], ([value]) => typeof value === "number" ? value + days : value);
}

function swapped(operand: Operand, from: Plain, to: Plain): Operand {
  return broadcast([operand], ([value]) => value === from ? to : value);
}

function call(name: string, args: readonly Operand[], { is1904 }: Workspace): Operand {
  const counts = Array.from(COUNTING.get(name) ?? "", (place) => args[Number(place)]);
  const steps = counts.reduce((all: number, count) => all * (Math.abs(Number(count)) || 1), 1);
  const isVast = DISCRETE.test(name) && args.some((arg) => Math.abs(Number(arg)) > MAX_STEPS);
  if (steps > MAX_STEPS || isVast) throw new FormulaError(`${name} of so large a number`);
  if (is1904 && OF_SECURITIES.test(name)) throw new FormulaError(`${name} with dates that count from 1904`);
  // The library refuses the guess, and finds the rate without it.
  if (name === "RATE") return evaluate(name, args.slice(0, 5));
  if (REARRANGING.test(name)) return swapped(evaluate(name, args.with(0, swapped(args[0], null, EMPTY))), EMPTY, null);
  const dates = DATES.get(name);
  if (dates === undefined) return evaluate(name, args);
  const isDate = (arg: Operand, at: number): boolean => dates.includes(`${at}`) && arg !== OMITTED;
  const given = args.map((arg, at) => isDate(arg, at) && !(arg instanceof Matrix) ? toNumber(arg, is1904) : arg);
  if (name === "DATE" && typeof given[0] === "number" && given[0] >= 0 && given[0] < 1900) given[0] += 1900;
  // The library refuses day 0, which is what an empty cell is.
  const isEarly = given.some((arg, at) => isDate(arg, at) && typeof arg === "number" && arg >= 0 && arg < 1);
  const days = is1904 ? DAYS_FROM_1900_TO_1904 : isEarly ? DAYS_IN_400_YEARS : 0;
  if (days === 0) return evaluate(name, given);
  const result = evaluate(name, given.map((arg, at) => isDate(arg, at) ? shifted(arg, days) : arg));
  return dates.includes("=") ? shifted(result, -days) : result;
}

/** Whether the library has the function shows only when it is called. */
export function libraryFunction(name: string): Definition {
  if (OUT_OF_REACH.test(name) || !/^[A-Z][A-Z\d.]*$/.test(name)) throw new FormulaError(`the function ${name}`);
  const isVolatile = name.startsWith("RAND");
  return {
    parameters: PARAMETERS.get(name) ?? "(v)",
    isVolatile,
    omitted: OMITTED,
    run(args, { workspace }): Operand {
      const id = `${name}(${args.map(keyOf)})`;
      const known = isVolatile ? undefined : workspace.results.get(id);
      if (known !== undefined) return known;
      // The formulas in a range may need the library too.
      for (const arg of args) if (arg instanceof Matrix) arg.resolve();
      const given = args.map((arg, at) => arg === OMITTED ? DEFAULTS[name]?.[at] ?? arg : arg);
      const result = call(name, given, workspace);
      if (result instanceof CellError && given.includes(OMITTED)) {
        throw new FormulaError(`${name} with an empty argument`);
      }
      const size = result instanceof Matrix ? 16 * result.height * result.width : 0;
      return workspace.results.set(id, result, 4 * id.length + size);
    },
  };
}
