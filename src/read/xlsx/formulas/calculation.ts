// Works out the formulas that have no result to trust, each after those that it needs, and stores the results.
import { InputError } from "../../../base/errors.ts";
import { yieldIfBusy } from "../../../host/event-loop.ts";
import { checkNotStopped } from "../../../base/stop-flag.ts";
import type { Value } from "../cells.ts";
import { LAST_COLUMN, LAST_ROW, nameOfCell, type Range } from "../range.ts";
import type { Formula, FormulaCell } from "../stored-formulas.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import { CellError, cellError, Pending, type Plain, type SheetValues, Values } from "../values.ts";
import type { Sheet, Workbook } from "../workbook.ts";
import { Compiler } from "./compiler.ts";
import { checkSize, firstOf, Matrix, type Operand, stretchedAt } from "./operands.ts";
import { FormulaError } from "./scalars.ts";
import type { Term } from "./terms.ts";

/** How many formulas may wait for one another on the call stack. A longer chain goes on from a list. */
const MAX_NESTING = 12;
const TOO_DEEP = Symbol("the chain of formulas is too long for the call stack");
/** An array's size may turn on another's, which is known only after a round. */
const MAX_ROUNDS = 10;
const FORMULAS_PER_TURN = 64;
const BLOCKED = cellError("#SPILL!");

class PendingFormula extends Pending {
  state: "waiting" | "open" | "done" = "waiting";
  failure: InputError | undefined;

  constructor(
    readonly calculation: Calculation,
    readonly sheet: SheetValues,
    readonly cell: FormulaCell,
    readonly term: Term,
  ) {
    super();
  }

  resolve(row: number, column: number): Plain {
    this.calculation.need(this);
    return this.sheet.at(row, column);
  }
}

/** One round over some sheets, and over those that they refer to. */
class Calculation {
  readonly formulas = new Map<SheetValues, PendingFormula[]>();
  /** The arrays that spill over other cells than they were given. */
  readonly resized = new Map<PendingFormula, Range>();
  /** Each waits for the next. Those from `#base` on are on the call stack. */
  readonly #chain: PendingFormula[] = [];
  #base = 0;

  constructor(private readonly values: Values) {}

  async run(sheets: readonly Sheet[], signal: AbortSignal | undefined): Promise<void> {
    const { values } = this;
    const compiler = await Compiler.for(values);
    const pause = async (): Promise<void> => {
      await yieldIfBusy();
      signal?.throwIfAborted();
    };
    for (const sheet of sheets) values.want(sheet, 0, LAST_COLUMN);
    for (let loaded = await values.load(); loaded.length > 0; loaded = await values.load()) {
      const fresh = loaded.filter((it) => !this.formulas.has(it) && it.stored!.formulas.pending.length > 0);
      // Formulas go only into columns that are loaded.
      for (const { sheet } of fresh) values.want(sheet, 0, LAST_COLUMN);
      await values.load();
      for (const sheet of fresh) await this.#enter(sheet, compiler, pause);
    }
    const all = [...this.formulas.values()].flat();
    await this.#finishAll(all.filter(({ cell }) => cell.spills), pause);
    if (this.resized.size === 0) await this.#finishAll(all, pause);
  }

  /** Returns once the formula's cells hold its result. */
  need(formula: PendingFormula): void {
    if (formula.failure) throw formula.failure;
    if (formula.state === "open") throw new FormulaError("its own result, in a circle of references");
    formula.state = "open";
    if (this.#chain.push(formula) - this.#base > MAX_NESTING) throw TOO_DEEP;
    this.#finishLast();
    if (formula.failure) throw formula.failure;
  }

  fail(formula: PendingFormula, reason: string): void {
    const { sheet: { sheet }, cell: { row, column } } = formula;
    const { archive } = this.values.book;
    const place = `${nameOfCell(row, column)} of the sheet "${sheet.name}" in the workbook ${archive.name}`;
    const message = `The formula in ${place} has no stored result that can be trusted, and cannot be worked out: ` +
      `it needs ${reason}. Open the workbook in a spreadsheet, and save it again.`;
    formula.failure = new InputError("unsupported-formula", message);
  }

  async #enter(sheet: SheetValues, compiler: Compiler, pause: () => Promise<void>): Promise<void> {
    const formulas: PendingFormula[] = [];
    this.formulas.set(sheet, formulas);
    const terms = new Map<Formula, Term>();
    for (const cell of sheet.stored!.formulas.pending) {
      if (formulas.length % FORMULAS_PER_TURN === 0) await pause();
      const { formula, array } = cell;
      const term = (array ? undefined : terms.get(formula)) ?? compileCell(compiler, sheet.sheet, cell);
      if (!array) terms.set(formula, term);
      const pending = new PendingFormula(this, sheet, cell, term);
      formulas.push(pending);
      sheet.set(cell.row, cell.column, pending);
    }
    for (const formula of formulas.filter(({ cell }) => cell.array)) this.#reserve(formula);
  }

  /** Has the cells that an array fills wait for it. */
  #reserve(formula: PendingFormula): void {
    const { sheet, cell } = formula;
    const { top, left, bottom, right } = cell.array!;
    try {
      checkSize(bottom - top + 1, right - left + 1);
    } catch (error) {
      return this.fail(formula, (error as FormulaError).message);
    }
    if (cell.array !== cell.storedArray) eachCell(cell.storedArray!, (row, column) => sheet.set(row, column, null));
    eachCell(cell.array!, (row, column) => sheet.set(row, column, formula));
  }

  async #finishAll(formulas: readonly PendingFormula[], pause: () => Promise<void>): Promise<void> {
    let steps = 0;
    for (const formula of formulas) {
      if (formula.state !== "waiting" || formula.failure) continue;
      formula.state = "open";
      this.#chain.push(formula);
      while (this.#chain.length > 0) {
        if (++steps % FORMULAS_PER_TURN === 0) await pause();
        this.#base = this.#chain.length - 1;
        try {
          this.#finishLast();
        } catch (error) {
          if (error !== TOO_DEEP) throw error;
        }
      }
    }
  }

  #finishLast(): void {
    const formula = this.#chain.at(-1)!;
    const { cell: { row, column, array }, sheet, term } = formula;
    checkNotStopped();
    try {
      const result = term.at({ row, column });
      if (array) this.#fill(formula, result);
      else sheet.set(row, column, firstOf(result) ?? 0);
    } catch (error) {
      if (error instanceof InputError && error.code === "unsupported-formula") formula.failure = error;
      else if (error instanceof FormulaError) this.fail(formula, error.message);
      else throw error;
    }
    formula.state = "done";
    this.#chain.pop();
  }

  #fill(formula: PendingFormula, given: Operand): void {
    const { cell, sheet } = formula;
    const { top, left, bottom, right } = cell.array!;
    let result = given;
    if (result instanceof Matrix) result.resolve();
    if (cell.spills) {
      const { height, width } = result instanceof Matrix ? result : { height: 1, width: 1 };
      let needed = { top, left, bottom: top + height - 1, right: left + width - 1 };
      if (!this.#isFree(formula, needed)) [needed, result] = [{ top, left, bottom: top, right: left }, BLOCKED];
      if (needed.bottom !== bottom || needed.right !== right) this.resized.set(formula, needed);
    }
    const values: Plain[] = [];
    eachCell(cell.array!, (row, column) => values.push(stretchedAt(result, row - top, column - left) ?? 0));
    values.reverse();
    eachCell(cell.array!, (row, column) => sheet.set(row, column, values.pop()!));
  }

  #isFree(formula: PendingFormula, range: Range): boolean {
    let isFree = range.bottom <= LAST_ROW && range.right <= LAST_COLUMN;
    if (isFree) checkSize(range.bottom - range.top + 1, range.right - range.left + 1);
    eachCell(isFree ? range : formula.cell.array!, (row, column) => {
      isFree &&= (formula.sheet.columns[column]?.[row] ?? formula) === formula;
    });
    return isFree;
  }
}

/** A formula that cannot be compiled fails only if it is needed. */
function compileCell(compiler: Compiler, sheet: Sheet, { formula, array }: FormulaCell): Term {
  try {
    const site = { sheet, row: formula.row, column: formula.column, columns: [0, LAST_COLUMN] as const };
    return compiler.compile(formula.text, site, array !== undefined);
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    return {
      varies: 0,
      at(): never {
        throw error;
      },
    };
  }
}

function eachCell({ top, left, bottom, right }: Range, visit: (row: number, column: number) => void): void {
  for (let row = top; row <= bottom; row++) for (let column = left; column <= right; column++) visit(row, column);
}

/** The results take the place of what the sheet had stored. */
async function store(sheet: SheetValues, formulas: readonly PendingFormula[]): Promise<void> {
  const stored = sheet.stored!;
  const changed = new Map<number, number[]>();
  const note = (row: number, column: number): void => {
    if (!changed.get(row)?.push(column)) changed.set(row, [column]);
  };
  for (const { cell, failure } of formulas) {
    if (failure) stored.failures.push({ row: cell.row, column: cell.column, error: failure });
    if (failure || !cell.array) note(cell.row, cell.column);
    else for (const range of new Set([cell.array, cell.storedArray!])) eachCell(range, note);
  }
  stored.formulas.pending = [];
  await stored.replace(changed, (row, column): Value => {
    const value = sheet.columns[column]![row];
    if (value instanceof Pending) return { text: "", failure: (value as PendingFormula).failure!.message };
    return value instanceof CellError ? { text: value.message } : value ?? "";
  });
}

/** `parsed` gives a sheet as it is. */
export async function calculate(
  book: Workbook,
  sheets: readonly Sheet[],
  parsed: (sheet: Sheet) => Promise<StoredSheet>,
  signal: AbortSignal | undefined,
): Promise<void> {
  for (let round = 1;; round++) {
    const calculation = new Calculation(new Values(book, parsed));
    await calculation.run(sheets, signal);
    for (const [formula, range] of calculation.resized) {
      formula.cell.array = range;
      if (round < MAX_ROUNDS) continue;
      calculation.fail(formula, "an array whose size does not settle");
      throw formula.failure;
    }
    if (calculation.resized.size > 0) continue;
    for (const [sheet, formulas] of calculation.formulas) await store(sheet, formulas);
    return;
  }
}
