// COUNTIF, SUMIFS, RANK and the others that summarise the cells that meet criteria.
import { checkNotStopped } from "../../../base/stop-flag.ts";
import { countBelow } from "../range.ts";
import { cellError, type Plain } from "../values.ts";
import type { Definition, Definitions, Workspace } from "./definition.ts";
import { Area, type Matrix, matrixOf, type Operand, usedWidthOf } from "./operands.ts";
import { type Condition, type Group, type Matches, MIN_INDEXED_ROWS, placeBeside } from "./row-groups.ts";
import { BAD_VALUE, compare, COMPARISONS, DIV_ZERO, NOT_AVAILABLE, parseNumber, textOf } from "./scalars.ts";
import { toFifteenDigits, toNumber } from "./scalars.ts";
import { Blocks, ListSummaries, Summary } from "./summaries.ts";
import { hasWildcards, matcherOf } from "./wildcards.ts";

interface Criterion extends Condition {
  /** For one that asks for the numbers above or below another. */
  readonly bound?: { readonly operator: string; readonly value: number };
}

/** How many rows match, and what the cells beside them hold. */
class Tally extends Summary {
  matches = 0;
}

/** A block's rows in the order of one column, with what another holds beside them. */
interface SortedBlock {
  readonly keys: Float64Array;
  readonly values: ListSummaries;
}

const NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;

/** Text that reads as a number equals that number. */
function equalityKeyOf(value: Plain): string {
  if (typeof value !== "string") return textOf(value);
  return NUMBER.test(value) ? textOf(Number(value)) : value && `'${value.toLowerCase()}`;
}

function criterionOf(range: Matrix, given: Plain, is1904: boolean): Criterion {
  const equalTo = (value: Plain): Criterion => ({ range, kind: "=", keyOf: equalityKeyOf, key: equalityKeyOf(value) });
  if (typeof given !== "string") return equalTo(given ?? 0);
  const testedBy = (test: (value: Plain) => boolean): Criterion => {
    return { range, kind: `?${given}`, keyOf: (value) => test(value) ? "y" : "", key: "y" };
  };
  const [, operator = "", text] = /^(<=|>=|<>|<|>|=)?([^]*)$/.exec(given)!;
  if (text === "" && /^(=|<>)$/.test(operator)) return testedBy((value) => (value === null) === (operator === "="));
  const operand = /^(true|false)$/i.test(text)
    ? text.length === 4
    : /^#(N\/A|NAME\?|[A-Z/0]+!)$/.test(text)
    ? cellError(text)
    : parseNumber(text, is1904) ?? text;
  if (/^[<>]=?$/.test(operator)) {
    const holds = COMPARISONS[operator];
    if (typeof operand === "number") return boundedBy(range, operator, operand);
    return testedBy((value) => typeof value === typeof operand && value !== null && holds(compare(value, operand)));
  }
  const wantsEqual = operator !== "<>";
  if (typeof operand === "string" && hasWildcards(operand)) {
    const matches = matcherOf(operand);
    return testedBy((value) => (typeof value === "string" && matches(value)) === wantsEqual);
  }
  const key = equalityKeyOf(operand);
  return wantsEqual ? equalTo(operand) : testedBy((value) => equalityKeyOf(value) !== key);
}

function boundedBy(range: Matrix, operator: string, given: number): Criterion {
  const bound = { operator, value: toFifteenDigits(given) };
  const keyOf = (value: Plain): string =>
    typeof value === "number" && isWithin(toFifteenDigits(value), bound) ? "y" : "";
  return { range, kind: `?${operator}${bound.value}`, keyOf, key: "y", bound };
}

function isWithin(key: number, { operator, value }: NonNullable<Criterion["bound"]>): boolean {
  return COMPARISONS[operator](key - value);
}

function tallyOf(criteria: readonly Criterion[], target: Matrix | undefined, space: Workspace): Tally {
  const ranges = [...criteria.map(({ range }) => range), ...target ? [target] : []];
  const { height, width } = ranges[0];
  if (ranges.some((range) => range.height !== height || range.width !== width)) throw BAD_VALUE;
  const rowCount = Math.max(...ranges.map((range) => range.distinctRows));
  const columnCount = Math.max(...ranges.map(usedWidthOf));
  const tally = new Tally();
  const take = (row: number, column: number, times: number): void => {
    if (times === 0 || !criteria.every(({ range, keyOf, key }) => keyOf(range.at(row, column)) === key)) return;
    tally.matches += times;
    if (target) tally.add(target.at(row, column), times);
  };
  for (let column = 0; column < columnCount; column++) {
    const cut = (range: Matrix): Matrix => width === 1 ? range : range.slice(0, column, height, 1);
    if (rowCount < MIN_INDEXED_ROWS) { for (let row = 0; row < rowCount; row++) take(row, column, 1); }
    else {
      const own = criteria.map((criterion) => ({ ...criterion, range: cut(criterion.range) }));
      tallyColumn(tally, own, target && cut(target), rowCount, space);
    }
    take(rowCount - 1, column, height - rowCount);
  }
  take(0, columnCount, height * (width - columnCount));
  return tally;
}

function tallyColumn(
  tally: Tally,
  criteria: readonly Criterion[],
  target: Matrix | undefined,
  rowCount: number,
  space: Workspace,
): void {
  // Bounds often differ from row to row, so one column's are found by order, and not by grouping.
  const ordered = criteria.find(({ bound }) => bound)?.range;
  const bounded = criteria.filter(({ range, bound }) =>
    bound && ordered && placeBeside(range, 0) === placeBeside(ordered, 0)
  );
  const matches = space.groups.find(criteria[0].range, criteria.filter((it) => !bounded.includes(it)), rowCount);
  if (ordered) return tallyBounded(tally, matches, bounded, target);
  const { group, start, end, top } = matches;
  tally.matches += end - start;
  if (!target || start === end) return;
  const summaries = noted(group, placeBeside(target, top), () => new ListSummaries(readerOf(matches, target)));
  summaries.addTo(tally, start, end);
}

function tallyBounded(
  tally: Tally,
  matches: Matches,
  criteria: readonly Criterion[],
  target: Matrix | undefined,
): void {
  const { group, start, end, top } = matches;
  if (start === end) return;
  const [{ range }] = criteria;
  const bounds = criteria.map(({ bound }) => bound!);
  const holds = (key: number): boolean => bounds.every((bound) => isWithin(key, bound));
  const keyAt = readerOf(matches, range);
  const valueAt = target ? readerOf(matches, target) : () => null;
  const id = `${placeBeside(range, top)} < ${target && placeBeside(target, top)}`;
  const blocks = noted(group, id, () => new Blocks((from, to) => sortBlock(from, to, keyAt, valueAt)));
  range.resolve();
  blocks.cover(start, end, ({ keys, values }) => {
    let from = 0;
    let to = keys.length;
    for (const { operator, value } of bounds) {
      const place = operator === ">=" || operator === "<" ? countBelow(keys, value) : countUpTo(keys, value);
      if (operator[0] === ">") from = Math.max(from, place);
      else to = Math.min(to, place);
    }
    if (from >= to) return;
    tally.matches += to - from;
    if (target) values.addTo(tally, from, to);
  }, (index) => {
    const key = keyAt(index);
    if (typeof key !== "number" || !holds(toFifteenDigits(key))) return;
    tally.matches++;
    tally.add(valueAt(index));
  });
}

function sortBlock(from: number, to: number, keyAt: (index: number) => Plain, valueAt: typeof keyAt): SortedBlock {
  const rows: { key: number; value: Plain }[] = [];
  for (let index = from; index < to; index++) {
    checkNotStopped();
    const key = keyAt(index);
    if (typeof key === "number") rows.push({ key: toFifteenDigits(key), value: valueAt(index) });
  }
  rows.sort((a, b) => a.key - b.key);
  const values = rows.map(({ value }) => value);
  return { keys: Float64Array.from(rows, ({ key }) => key), values: new ListSummaries((index) => values[index]) };
}

function countUpTo(sorted: Float64Array, value: number): number {
  return countBelow(sorted, value + (Math.abs(value) * Number.EPSILON || Number.MIN_VALUE));
}

/** Gives what a column holds beside each of a group's rows. */
function readerOf({ group: { rows }, top }: Matches, column: Matrix): (index: number) => Plain {
  return (index) => column.at(rows[index] - top, 0);
}

function noted<Note>(group: Group, id: string, make: () => Note): Note {
  group.notes ??= new Map();
  if (!group.notes.has(id)) group.notes.set(id, make());
  return group.notes.get(id) as Note;
}

function criteriaOf(pairs: readonly Operand[], { is1904 }: Workspace): Criterion[] {
  const criteria = [];
  if (pairs.length % 2 === 1) throw BAD_VALUE;
  for (let at = 0; at < pairs.length; at += 2) {
    criteria.push(criterionOf(matrixOf(pairs[at]), pairs[at + 1] as Plain, is1904));
  }
  return criteria;
}

const sumOf = ({ error, sum }: Tally): Plain => error ?? sum;
const averageOf = ({ error, sum, count }: Tally): Plain => error ?? (count > 0 ? sum / count : DIV_ZERO);

/** SUMIF's last range takes its size from the first. */
function ofOne(resultOf: (tally: Tally) => Plain): Definition {
  return {
    parameters: "re|r",
    run([first, criterion, last], { workspace }): Plain {
      const range = matrixOf(first);
      const target = last instanceof Area ? last.slice(0, 0, range.height, range.width) : matrixOf(last ?? range);
      return resultOf(tallyOf(criteriaOf([range, criterion], workspace), target, workspace));
    },
  };
}

function ofMany(resultOf: (tally: Tally) => Plain): Definition {
  return {
    parameters: "rre(re)",
    run: ([target, ...pairs], { workspace }) =>
      resultOf(tallyOf(criteriaOf(pairs, workspace), matrixOf(target), workspace)),
  };
}

function counter(parameters: string): Definition {
  return {
    parameters,
    run: (pairs, { workspace }) => tallyOf(criteriaOf(pairs, workspace), undefined, workspace).matches,
  };
}

/** Ties get the first of their places, or that and a share of the others. */
function ranker(shareOfTies: number): Definition {
  return {
    parameters: "vr|v",
    run([given, list, order = 0], { workspace }): Plain {
      const countOf = (operator: string): number =>
        tallyOf([boundedBy(matrixOf(list), operator, toNumber(given as Plain))], undefined, workspace).matches;
      const operator = toNumber(order as Plain) === 0 ? ">" : "<";
      const ahead = countOf(operator);
      const ties = countOf(`${operator}=`) - ahead;
      return ties === 0 ? NOT_AVAILABLE : ahead + 1 + shareOfTies * (ties - 1);
    },
  };
}

export const CRITERIA: Definitions = {
  "COUNTIF": counter("re"),
  "COUNTIFS": counter("re(re)"),
  "SUMIF": ofOne(sumOf),
  "AVERAGEIF": ofOne(averageOf),
  "SUMIFS": ofMany(sumOf),
  "AVERAGEIFS": ofMany(averageOf),
  "MINIFS": ofMany(({ error, count, min }) => error ?? (count > 0 ? min : 0)),
  "MAXIFS": ofMany(({ error, count, max }) => error ?? (count > 0 ? max : 0)),
  "RANK": ranker(0),
  "RANK.EQ": ranker(0),
  "RANK.AVG": ranker(0.5),
};
