// What the compiler needs to know of a function.
import type { BoundedCache } from "../../../base/cache.ts";
import type { Range } from "../range.ts";
import type { Plain } from "../values.ts";
import type { Area, CellSource, Operand, Position } from "./operands.ts";
import type { RowGroups } from "./row-groups.ts";
import type { Summaries } from "./summaries.ts";

/** What the functions of one calculation share. */
export interface Workspace {
  readonly is1904: boolean;
  /** The serial number of the moment when it began. */
  readonly now: number;
  readonly summaries: Summaries;
  readonly groups: RowGroups;
  /** Results that are slow to work out, by their functions and arguments. */
  readonly results: BoundedCache<string, Operand>;
  /** The ranges of a sheet that a filter hides rows of. */
  filteredRanges(source: CellSource): readonly Range[];
}

export interface Call extends Position {
  readonly workspace: Workspace;
  /** The function stands where an array is wanted. */
  readonly isArray: boolean;
  /** The cells that a text such as "Sheet2!A1" names. */
  areaNamed(text: string, isR1C1: boolean, from: Position): Area | undefined;
}

export interface Definition {
  /**
   * A letter for each parameter. Those in brackets repeat, and those after "|" may be left out.
   *
   * - `v`: one value. For an array the function is called many times, and for an error not at all.
   * - `e`: the same, but it may be an error.
   * - `r`: a range, an array or a value, as it is.
   * - `a`: the same, worked out as in an array formula.
   */
  readonly parameters: string;
  /** It may throw a `CellError`. */
  readonly run: (args: readonly Operand[], call: Call) => Operand;
  /** What an argument that is left empty is given as, if not as null. */
  readonly omitted?: Plain;
  /** Its result depends on more than its arguments: on the cell, or on chance. */
  readonly isVolatile?: boolean;
}

export type Definitions = Readonly<Record<string, Definition>>;

/** A function whose parameters are all single values. */
export function ofValues(parameters: string, run: (values: readonly Plain[], call: Call) => Operand): Definition {
  return { parameters, run: run as Definition["run"] };
}

/** The letters for so many arguments, if the function takes that many. */
export function kindsOf(parameters: string, count: number): string | undefined {
  const [, required, optional = "", repeated = ""] = /^(\w*)(?:\|(\w*))?(?:\((\w+)\))?$/.exec(parameters)!;
  const all = required + optional + repeated.repeat(count);
  return count >= required.length && count <= all.length ? all.slice(0, count) : undefined;
}
