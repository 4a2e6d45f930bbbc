// Finds the rows of a column that meet some conditions. Rows are grouped by what the conditions see in them, once, so a
// lookup or a COUNTIF in each row of a long column does not search it each time.
import { checkNotStopped } from "../../../base/stop-flag.ts";
import { BoundedCache } from "../../../base/cache.ts";
import { countBelow } from "../range.ts";
import type { Plain } from "../values.ts";
import { Area, idOf, type Matrix } from "./operands.ts";

/** It holds for a value whose `keyOf` is its `key`. */
export interface Condition {
  /** One column. */
  readonly range: Matrix;
  /** The same for conditions with the same `keyOf`. */
  readonly kind: string;
  readonly keyOf: (value: Plain) => string;
  readonly key: string;
}

export interface Group {
  /** In order. It may grow at its end. */
  readonly rows: number[];
  /** What callers have worked out about those rows. */
  notes?: Map<string, unknown>;
}

/** The group's rows from `start` to before `end`. Less `top`, they count from the range's first. */
export interface Matches {
  readonly group: Group;
  readonly start: number;
  readonly end: number;
  readonly top: number;
}

/** The groups of the rows from `top` to before `end`. */
interface Index {
  readonly top: number;
  end: number;
  readonly groups: Map<string, Group>;
}

/** Fewer rows are quicker to search than to group. */
export const MIN_INDEXED_ROWS = 32;
/** For ranges that lie apart in the same columns. */
const MAX_INDEXES = 16;
const MEMORY_BUDGET = 2 ** 29;
const BYTES_PER_ROW = 64;
const NO_ROWS: Group = { rows: [] };

export class RowGroups {
  readonly #indexes = new BoundedCache<string, Index[]>(MEMORY_BUDGET);

  /** Among the first `count` rows of `base`, which the conditions' ranges lie beside. */
  find(base: Matrix, conditions: readonly Condition[], count: number): Matches {
    for (const { range } of conditions) range.resolve();
    const top = topOf(base);
    const index = count < MIN_INDEXED_ROWS ? undefined : this.#indexFor(base, conditions, count);
    if (!index) {
      const rows = [];
      for (let row = 0; row < count; row++) {
        checkNotStopped();
        if (conditions.every(({ range, keyOf, key }) => keyOf(range.at(row, 0)) === key)) rows.push(top + row);
      }
      return { group: { rows }, start: 0, end: rows.length, top };
    }
    for (; index.end < top + count; index.end++) {
      checkNotStopped();
      const key = conditions.map(({ range, keyOf }) => keyOf(range.at(index.end - top, 0))).join("\0");
      if (!index.groups.get(key)?.rows.push(index.end)) index.groups.set(key, { rows: [index.end] });
    }
    const group = index.groups.get(conditions.map(({ key }) => key).join("\0")) ?? NO_ROWS;
    return { group, start: countBelow(group.rows, top), end: countBelow(group.rows, top + count), top };
  }

  /** A question that is asked only once gets none. */
  #indexFor(base: Matrix, conditions: readonly Condition[], count: number): Index | undefined {
    const top = topOf(base);
    const id = conditions.map(({ range, kind }) => `${placeBeside(range, top)} ${kind}`).join("\0");
    const indexes = this.#indexes.get(id);
    if (!indexes) return void this.#indexes.set(id, [], 2 * id.length);
    const known = indexes.find((index) => index.top <= top && top <= index.end);
    if (known) return known;
    indexes.unshift({ top, end: top, groups: new Map() });
    indexes.length = Math.min(indexes.length, MAX_INDEXES);
    return this.#indexes.set(id, indexes, BYTES_PER_ROW * count)[0];
  }
}

function topOf(matrix: Matrix): number {
  return matrix instanceof Area ? matrix.top : 0;
}

/** The same for columns that lie alike beside rows that start at `top`. */
export function placeBeside(column: Matrix, top: number): string {
  const id = column instanceof Area ? `${idOf(column.source)} ${column.left}` : `${idOf(column)}`;
  return `${id} ${topOf(column) - top}`;
}
