// Matching text as a spreadsheet does: in either case, and with `?`, `*` and `~`. The library of functions does neither.
import type { Plain } from "../values.ts";

type Result = Plain | Plain[][];

/** By each function: the place of its first range that a criterion follows. */
const CRITERIA: Readonly<Record<string, number>> = {
  COUNTIF: 0,
  COUNTIFS: 0,
  SUMIF: 0,
  AVERAGEIF: 0,
  SUMIFS: 1,
  AVERAGEIFS: 1,
  MAXIFS: 1,
  MINIFS: 1,
};

/** The stretches between a pattern's stars. Sought one after another, they take no backtracking. */
function stretchesOf(pattern: string): string[] {
  const stretches = [""];
  for (const [token] of pattern.matchAll(/~[?*~]|[^]/g)) {
    if (token === "*") stretches.push("");
    else stretches[stretches.length - 1] += token === "?" ? "[^]" : token.at(-1)!.replace(/[^\w\s]/, "\\$&");
  }
  return stretches;
}

/** Gives where a match starts, or -1. */
function finderOf(stretches: readonly string[]): (text: string, from: number) => number {
  const patterns = stretches.map((stretch) => new RegExp(stretch, "gi"));
  return (text, from) => {
    let start: number | undefined;
    let end = from;
    for (const pattern of patterns) {
      pattern.lastIndex = end;
      const found = pattern.exec(text);
      if (!found) return -1;
      start ??= found.index;
      end = pattern.lastIndex;
    }
    return start!;
  };
}

/** SEARCH, whose places count from 1. */
export function search(pattern: string, text: string, start: number): Plain {
  const at = start >= 1 ? finderOf(stretchesOf(pattern))(text, start - 1) : -1;
  return at < 0 ? new Error("#VALUE!") : at + 1;
}

/** A function's arguments, with each criterion of text already tried on its range. */
export function withTextMatched(name: string, given: readonly Result[]): readonly Result[] {
  if (!Object.hasOwn(CRITERIA, name)) return given;
  const values = [...given];
  const addsOwnRange = name === "SUMIF" || name === "AVERAGEIF";
  if (addsOwnRange) values[2] ??= values[0];
  for (let at = CRITERIA[name]; at < (addsOwnRange ? 1 : values.length); at += 2) {
    const [range, criterion] = values.slice(at);
    const [, operator, pattern] = typeof criterion === "string" && /^(=|<>)?([^<>=][^]*)$/.exec(criterion) || [];
    if (!pattern || !Number.isNaN(Number(pattern))) continue;
    const stretches = stretchesOf(pattern);
    stretches[0] = `^${stretches[0]}`;
    stretches[stretches.length - 1] += "$";
    const find = finderOf(stretches);
    const matches = (cell: Plain): boolean => /^(string|boolean)$/.test(typeof cell) && find(`${cell}`, 0) === 0;
    values[at] = (Array.isArray(range) ? range : [[range]]).map((row) => row.map((cell) => Number(matches(cell))));
    values[at + 1] = operator === "<>" ? 0 : 1;
  }
  return values;
}
