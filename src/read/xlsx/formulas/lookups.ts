// VLOOKUP, MATCH, XLOOKUP and the others that find a value in a row or a column.
import { countWhile } from "../range.ts";
import { CellError, type Plain } from "../values.ts";
import type { Definition, Definitions, Workspace } from "./definition.ts";
import { ArrayValue, keyOf, type Matrix, matrixOf, type Operand, usedWidthOf } from "./operands.ts";
import type { Condition } from "./row-groups.ts";
import {
  BAD_REFERENCE,
  BAD_VALUE,
  compare,
  FormulaError,
  NOT_AVAILABLE,
  textOf,
  toBoolean,
  toInteger,
} from "./scalars.ts";
import { hasWildcards, matcherOf } from "./wildcards.ts";

/** Unlike a criterion, a lookup tells 5 from "5". */
function exactKeyOf(value: Plain): string {
  return typeof value === "string" ? `'${value.toLowerCase()}` : textOf(value);
}

function remembered(id: string, { results }: Workspace, make: () => Matrix): Matrix {
  const known = results.get(id) as Matrix | undefined;
  const matrix = known ?? make();
  if (!known) results.set(id, matrix, 16 * matrix.distinctRows);
  return matrix;
}

/** A row or a column, as a column. */
function lineOf(operand: Operand, space: Workspace): Matrix {
  const matrix = matrixOf(operand);
  if (matrix.width === 1) return matrix;
  if (matrix.height > 1) throw NOT_AVAILABLE;
  const count = Math.min(matrix.width, usedWidthOf(matrix) + 1);
  const transposed = (): Matrix => new ArrayValue(matrix.width, 1, (at) => matrix.at(0, at), count);
  return remembered(`line ${keyOf(matrix)}`, space, transposed);
}

/** These give a place from 0, or -1. */
function findEqual(line: Matrix, wanted: Plain, space: Workspace, { wildcards = true, last = false } = {}): number {
  let condition: Condition = { range: line, kind: "exact", keyOf: exactKeyOf, key: exactKeyOf(wanted) };
  if (wildcards && typeof wanted === "string" && hasWildcards(wanted)) {
    const matches = matcherOf(wanted);
    const keyOf = (value: Plain): string => typeof value === "string" && matches(value) ? "y" : "";
    condition = { range: line, kind: `like ${wanted}`, keyOf, key: "y" };
  }
  const { group, start, end, top } = space.groups.find(line, [condition], line.distinctRows);
  return start === end ? -1 : group.rows[last ? end - 1 : start] - top;
}

/** The places of the values that are of the same kind as one. With `sorts`, they are in the order of the values. */
function placesOf(line: Matrix, wanted: Plain, sorts: boolean, space: Workspace): Matrix {
  return remembered(`places ${typeof wanted} ${sorts} ${keyOf(line)}`, space, () => {
    const places: number[] = [];
    line.resolve();
    for (let at = 0; at < line.distinctRows; at++) if (typeof line.at(at, 0) === typeof wanted) places.push(at);
    if (sorts) places.sort((a, b) => compare(line.at(a, 0), line.at(b, 0)));
    return new ArrayValue(places.length, 1, (at) => places[at]);
  });
}

/** The last that is not past the value, in a line that rises (1) or falls (-1). Other kinds of value are passed over. */
function findInOrder(line: Matrix, wanted: Plain, direction: number, space: Workspace): number {
  if (wanted === null) return -1;
  const places = placesOf(line, wanted, false, space);
  const placeAt = (index: number): number => places.at(index, 0) as number;
  const count = countWhile(places.height, (index) => direction * compare(line.at(placeAt(index), 0), wanted) <= 0);
  return count === 0 ? -1 : placeAt(count - 1);
}

function findMatch(line: Matrix, wanted: Plain, type: number, space: Workspace): number {
  if (type !== 0) return findInOrder(line, wanted, Math.sign(type), space);
  return wanted === null ? -1 : findEqual(line, wanted, space);
}

/** As XMATCH does. */
function findNearest(line: Matrix, wanted: Plain, modes: readonly Operand[], space: Workspace): number {
  const [mode, way] = [modes[0] ?? 0, modes[1] ?? 1].map((given) => toInteger(given as Plain));
  if (mode === 3) throw new FormulaError("a lookup by a regular expression");
  if (mode < -1 || mode > 2 || way === 0 || Math.abs(way) > 2) throw BAD_VALUE;
  const options = { wildcards: mode === 2, last: way === -1 };
  const equal = findEqual(line, wanted, space, options);
  if (equal >= 0 || Math.abs(mode) !== 1 || wanted === null) return equal;
  const places = placesOf(line, wanted, true, space);
  const valueAt = (index: number): Plain => line.at(places.at(index, 0) as number, 0);
  const nearest = countWhile(places.height, (index) => compare(valueAt(index), wanted) < 0) - Number(mode < 0);
  return nearest < 0 || nearest >= places.height ? -1 : findEqual(line, valueAt(nearest), space, options);
}

function inTable(isVertical: boolean): Definition {
  return {
    parameters: "vav|v",
    run([wanted, given, index, isSorted = true], { workspace }): Plain {
      const table = matrixOf(given);
      const offset = toInteger(index as Plain) - 1;
      if (offset < 0) return BAD_VALUE;
      if (offset >= (isVertical ? table.width : table.height)) return BAD_REFERENCE;
      const line = firstLineOf(table, isVertical, workspace);
      const place = findMatch(line, wanted as Plain, Number(toBoolean(isSorted as Plain)), workspace);
      return place < 0 ? NOT_AVAILABLE : isVertical ? table.at(place, offset) : table.at(offset, place);
    },
  };
}

function firstLineOf(table: Matrix, isVertical: boolean, space: Workspace): Matrix {
  const cut = (): Matrix => isVertical ? table.slice(0, 0, table.height, 1) : table.slice(0, 0, 1, table.width);
  const isCopied = table instanceof ArrayValue;
  return lineOf(isCopied ? remembered(`first ${isVertical} ${keyOf(table)}`, space, cut) : cut(), space);
}

const counted = (place: number): Plain => place < 0 ? NOT_AVAILABLE : place + 1;

export const LOOKUPS: Definitions = {
  VLOOKUP: inTable(true),
  HLOOKUP: inTable(false),
  MATCH: {
    parameters: "va|v",
    run: ([wanted, list, type = 1], { workspace }) =>
      counted(findMatch(lineOf(list, workspace), wanted as Plain, toInteger(type as Plain), workspace)),
  },
  XMATCH: {
    parameters: "va|vv",
    run: ([wanted, list, ...modes], { workspace }) =>
      counted(findNearest(lineOf(list, workspace), wanted as Plain, modes, workspace)),
  },
  LOOKUP: {
    parameters: "va|a",
    run([wanted, given, results], { workspace }): Plain {
      const table = matrixOf(given);
      const isVertical = table.height >= table.width;
      const place = findInOrder(firstLineOf(table, isVertical, workspace), wanted as Plain, 1, workspace);
      if (place < 0) return NOT_AVAILABLE;
      if (results == null) return isVertical ? table.at(place, table.width - 1) : table.at(table.height - 1, place);
      const line = matrixOf(results);
      if (line instanceof ArrayValue && place >= line.height * line.width) return NOT_AVAILABLE;
      return line.width === 1 ? line.at(place, 0) : line.at(0, place);
    },
  },
  XLOOKUP: {
    parameters: "vaa|rvv",
    run([wanted, given, results, otherwise, ...modes], { workspace }): Operand {
      if (given instanceof CellError) return given;
      const [list, table] = [given, results].map(matrixOf);
      const isVertical = list.width === 1 && list.height === table.height;
      if (!isVertical && (list.height > 1 || list.width !== table.width)) return BAD_VALUE;
      const place = findNearest(lineOf(list, workspace), wanted as Plain, modes, workspace);
      if (place < 0) return otherwise ?? NOT_AVAILABLE;
      return isVertical ? table.slice(place, 0, 1, table.width) : table.slice(0, place, table.height, 1);
    },
  },
};
