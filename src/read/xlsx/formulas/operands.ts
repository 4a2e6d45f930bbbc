// What formulas work on: single values, ranges of cells, and arrays.
import { checkNotStopped } from "../../../base/stop-flag.ts";
import type { Range } from "../range.ts";
import { CellError, type Plain, type SheetValues } from "../values.ts";
import { BAD_VALUE, FormulaError, NOT_AVAILABLE } from "./scalars.ts";

export type Operand = Plain | Matrix;

/** The cell that a formula is being worked out for. */
export interface Position {
  readonly row: number;
  readonly column: number;
}

/** A sheet's values, or a view of them. */
export type CellSource = Pick<SheetValues, "at" | "resolve" | "lastRow" | "lastColumn">;

const MAX_ARRAY_CELLS = 2 ** 22;

export abstract class Matrix {
  abstract readonly height: number;
  abstract readonly width: number;
  /** The rows after these are all like the last of them. So a whole column costs only its used part. */
  abstract readonly distinctRows: number;
  abstract at(row: number, column: number): Plain;
  abstract slice(row: number, column: number, height: number, width: number): Matrix;

  /** Works out the formulas within it. */
  resolve(): void {}
}

export class Area extends Matrix implements Range {
  readonly bottom: number;
  readonly right: number;

  constructor(
    readonly source: CellSource,
    readonly top: number,
    readonly left: number,
    readonly height: number,
    readonly width: number,
  ) {
    super();
    this.bottom = top + height - 1;
    this.right = left + width - 1;
  }

  static of(source: CellSource, { top, left, bottom, right }: Range): Area {
    return new Area(source, top, left, bottom - top + 1, right - left + 1);
  }

  get distinctRows(): number {
    return Math.max(1, Math.min(this.height, this.source.lastRow - this.top + 2));
  }

  /** The same for the same cells. */
  get key(): string {
    return `${idOf(this.source)} ${this.top} ${this.left} ${this.height} ${this.width}`;
  }

  at(row: number, column: number): Plain {
    return this.source.at(this.top + row, this.left + column);
  }

  slice(row: number, column: number, height: number, width: number): Area {
    return new Area(this.source, this.top + row, this.left + column, height, width);
  }

  override resolve(): void {
    this.source.resolve(this);
  }
}

export class ArrayValue extends Matrix {
  readonly #values: Plain[] = [];

  constructor(
    readonly height: number,
    readonly width: number,
    valueAt: (row: number, column: number) => Plain,
    readonly distinctRows = height,
  ) {
    super();
    checkSize(distinctRows, width);
    for (let row = 0; row < distinctRows; row++) {
      checkNotStopped();
      for (let column = 0; column < width; column++) this.#values.push(valueAt(row, column));
    }
  }

  at(row: number, column: number): Plain {
    return this.#values[Math.min(row, this.distinctRows - 1) * this.width + column] ?? null;
  }

  slice(top: number, left: number, height: number, width: number): ArrayValue {
    const distinctRows = Math.max(1, Math.min(height, this.distinctRows - top));
    return new ArrayValue(height, width, (row, column) => this.at(top + row, left + column), distinctRows);
  }
}

export function checkSize(height: number, width: number): void {
  if (height * width > MAX_ARRAY_CELLS) throw new FormulaError(`an array of more than ${MAX_ARRAY_CELLS} values`);
}

const ids = new WeakMap<object, number>();
let lastId = 0;

export function idOf(thing: object): number {
  if (!ids.has(thing)) ids.set(thing, ++lastId);
  return ids.get(thing)!;
}

/** Operands that have the same key have the same values. */
export function keyOf(operand: Operand): string {
  if (operand instanceof Matrix) return operand instanceof Area ? operand.key : `[${idOf(operand)}]`;
  return typeof operand === "string" ? JSON.stringify(operand) : `${operand}`;
}

/** @throws {CellError} */
export function matrixOf(operand: Operand): Matrix {
  if (operand instanceof CellError) throw operand;
  return operand instanceof Matrix ? operand : new ArrayValue(1, 1, () => operand);
}

export function firstOf(operand: Operand): Plain {
  return operand instanceof Matrix ? operand.at(0, 0) : operand;
}

/** One value stays one, and an array stays whole. */
export function unwrapped(operand: Operand): Operand {
  return operand instanceof Matrix && operand.height === 1 && operand.width === 1 ? operand.at(0, 0) : operand;
}

/** Outside an array formula, a range where one value belongs gives its cell in the formula's row or column. */
export function intersected(operand: Operand, at: Position): Operand {
  if (!(operand instanceof Area)) return unwrapped(operand);
  const row = operand.height === 1 ? 0 : at.row - operand.top;
  const column = operand.width === 1 ? 0 : at.column - operand.left;
  return row >= 0 && row < operand.height && column >= 0 && column < operand.width
    ? operand.at(row, column)
    : BAD_VALUE;
}

/** A single row or column repeats, and what lies outside any other array is not available. */
export function stretchedAt(operand: Operand, row: number, column: number): Plain {
  if (!(operand instanceof Matrix)) return operand;
  const { height, width } = operand;
  if ((height > 1 && row >= height) || (width > 1 && column >= width)) return NOT_AVAILABLE;
  return operand.at(height > 1 ? row : 0, width > 1 ? column : 0);
}

/** Calls a function of single values for each place in the arrays among its operands. */
export function broadcast(operands: readonly Operand[], run: (values: Plain[]) => Operand): Operand {
  if (!operands.some((operand) => operand instanceof Matrix)) return attempt(run, operands as Plain[]);
  const matrices = operands.filter((operand) => operand instanceof Matrix);
  for (const matrix of matrices) matrix.resolve();
  const height = Math.max(...matrices.map((it) => it.height));
  const width = Math.max(...matrices.map((it) => it.width));
  const distinctRows = Math.max(
    ...matrices.map((it) => it.height === height || it.height === 1 ? it.distinctRows : it.height + 1),
  );
  const values: Plain[] = [];
  const valueAt = (row: number, column: number): Plain => {
    for (let at = 0; at < operands.length; at++) values[at] = stretchedAt(operands[at], row, column);
    return firstOf(attempt(run, values));
  };
  return new ArrayValue(height, width, valueAt, distinctRows);
}

/** An error that is thrown becomes the result. */
export function attempt<Given>(run: (given: Given) => Operand, given: Given): Operand {
  try {
    return run(given);
  } catch (error) {
    if (error instanceof CellError) return error;
    throw error;
  }
}

/** Row by row, with how many rows each value stands for. Columns past a sheet's last are passed over. */
export function eachValue(matrix: Matrix, visit: (value: Plain, times: number) => void): void {
  const { height, distinctRows } = matrix;
  const width = usedWidthOf(matrix);
  matrix.resolve();
  for (let row = 0; row < distinctRows; row++) {
    checkNotStopped();
    const times = row === distinctRows - 1 ? height - row : 1;
    for (let column = 0; column < width; column++) visit(matrix.at(row, column), times);
  }
}

export function usedWidthOf(matrix: Matrix): number {
  return matrix instanceof Area
    ? Math.max(0, Math.min(matrix.width, matrix.source.lastColumn - matrix.left + 1))
    : matrix.width;
}
