// The parts that a compiled formula is made of.
import { CellError, type Plain } from "../values.ts";
import type { Choice } from "./choices.ts";
import type { Call, Definition, Workspace } from "./definition.ts";
import {
  ArrayValue,
  attempt,
  broadcast,
  idOf,
  intersected,
  keyOf,
  Matrix,
  type Operand,
  type Position,
  unwrapped,
} from "./operands.ts";

/** What a term's value depends on, as flags. */
export const BY_ROW = 1;
export const BY_COLUMN = 2;
const BY_CELL = BY_ROW | BY_COLUMN;

export interface Term {
  readonly at: (position: Position) => Operand;
  readonly varies: number;
  /** It may give a range of several cells. */
  readonly mayBeRange?: boolean;
  readonly isCell?: boolean;
  /** For one that varies by row only through the values of some single cells: those cells. */
  readonly inputs?: readonly Term[];
}

export function constant(value: Operand): Term {
  return { at: () => value, varies: 0 };
}

function inputsOf(terms: readonly Term[]): Term[] | undefined {
  const varying = terms.filter(({ varies }) => varies & BY_ROW);
  return varying.every(({ inputs }) => inputs) ? varying.flatMap(({ inputs }) => inputs!) : undefined;
}

/** A formula such as SUMPRODUCT((A:A=A2)*B:B) is worked out once for each value that A2 has down the column. */
function byInputs(term: Term, { results }: Workspace): Term {
  const { inputs } = term;
  if (!inputs) return term;
  const at = (position: Position): Operand => {
    const id = `${idOf(term)} ${position.column} ${inputs.map((input) => keyOf(input.at(position)))}`;
    const known = results.get(id);
    if (known !== undefined) return known;
    const result = term.at(position);
    return result instanceof ArrayValue ? result : results.set(id, result, 4 * id.length);
  };
  return { ...term, at };
}

/** A term that is the same all down a column is worked out once for it. */
export function combined(terms: readonly Term[], at: Term["at"], ownVariation = 0): Term {
  const varies = terms.reduce((all, term) => all | term.varies, ownVariation);
  if (varies & BY_ROW) return { at, varies, inputs: ownVariation ? undefined : inputsOf(terms) };
  const known = new Map<number, Operand>();
  return {
    varies,
    at(position): Operand {
      const key = varies ? position.column : 0;
      if (!known.has(key)) known.set(key, at(position));
      return known.get(key) as Operand;
    },
  };
}

/** For where one value belongs. It gives that, or an array to be broadcast. */
export function asValue(term: Term, isArray: boolean): Term {
  if (!isArray && term.mayBeRange) {
    return { at: (position) => intersected(term.at(position), position), varies: BY_CELL };
  }
  const value: Term = { at: (position) => unwrapped(term.at(position)), varies: term.varies };
  return { ...value, inputs: term.isCell ? [value] : term.inputs };
}

/** A variable, which is worked out at its first use for a cell. */
export function variable(term: Term): Term {
  let known: { readonly position: Position; readonly value: Operand } | undefined;
  const at = (position: Position): Operand => {
    if (known?.position !== position) known = { position, value: term.at(position) };
    return known.value;
  };
  return { ...term, at };
}

/** `kinds` has a letter for each of the terms. */
export function called(
  { run, omitted, isVolatile }: Definition,
  kinds: string,
  given: readonly Term[],
  context: Omit<Call, keyof Position>,
): Term {
  const { workspace, isArray, areaNamed } = context;
  const singles = [...kinds].flatMap((kind, index) => kind === "v" || kind === "e" ? index : []);
  const terms = given.map((term, index) => singles.includes(index) ? asValue(term, isArray) : term);
  const term = combined(terms, (position) => {
    const call = { row: position.row, column: position.column, workspace, isArray, areaNamed };
    const args = terms.map((term) => term.at(position));
    return broadcast(singles.map((index) => args[index]), (values) => {
      for (const [at, value] of values.entries()) {
        if (value instanceof CellError && value !== omitted && kinds[singles[at]] === "v") return value;
        args[singles[at]] = value;
      }
      return run(args, call);
    });
  }, isVolatile ? BY_CELL : 0);
  const takesVaryingArray = terms.some(({ varies }, index) => varies & BY_ROW && !singles.includes(index));
  return takesVaryingArray ? byInputs(term, workspace) : term;
}

const IS_ARRAY = Symbol("a choice turns on an array");

export function chosen({ choose }: Choice, terms: readonly Term[], isArray: boolean): Term {
  const mayBeRange = terms.some((term) => term.mayBeRange);
  const term = combined(terms, (position) => {
    const known: Operand[] = [];
    const operandAt = (index: number): Operand => {
      if (known[index] === undefined) known[index] = index < terms.length ? terms[index].at(position) : false;
      return known[index];
    };
    const singleAt = (index: number): Operand =>
      isArray || !terms[index].mayBeRange ? unwrapped(operandAt(index)) : intersected(operandAt(index), position);
    const valueAt = (index: number): Plain => {
      const value = singleAt(index);
      if (value instanceof Matrix) throw IS_ARRAY;
      return value;
    };
    try {
      return attempt((count) => operandAt(choose(valueAt, count)), terms.length);
    } catch (error) {
      if (error !== IS_ARRAY) throw error;
    }
    return broadcast(terms.map((_, index) => unwrapped(operandAt(index))), (values) => {
      const index = choose((at) => values[at], values.length);
      return index < values.length ? values[index] : false;
    });
  }, mayBeRange && !isArray ? BY_CELL : 0);
  // What only a branch needs may not be read before the choice is made.
  const inputs = terms.slice(1).some(({ varies }) => varies & BY_ROW) ? undefined : term.inputs;
  return { ...term, mayBeRange, inputs };
}
