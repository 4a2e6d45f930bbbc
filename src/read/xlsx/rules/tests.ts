// The rules that say yes or no of a cell: by its value, its text, its date, its rank or a formula.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { compare, FormulaError, textOf } from "../formulas/scalars.ts";
import { dateOf, monthOf } from "../serials.ts";
import type { Plain } from "../values.ts";
import { isTrue, lookUp, numberOf, textAt } from "../xml.ts";
import { once } from "./once.ts";
import { meanOf } from "../../../base/arithmetic.ts";

export type Test = (value: Plain, row: number, column: number) => boolean;

/** What a rule can ask about its cells. The lists are there once all the rules are read. */
export interface Subject {
  /** Gives what gives its value at a cell. */
  compile(formula: string): (row: number, column: number) => Plain;
  /** Gives what gives the values that are not empty. */
  values(): () => readonly Plain[];
  /** The same for the numbers, in order. */
  numbers(): () => Float64Array;
  readonly today: number;
  readonly is1904: boolean;
}

const ORDERS: Readonly<Record<string, (first: number, second: number) => boolean>> = {
  equal: (order) => order === 0,
  notEqual: (order) => order !== 0,
  lessThan: (order) => order < 0,
  lessThanOrEqual: (order) => order <= 0,
  greaterThan: (order) => order > 0,
  greaterThanOrEqual: (order) => order >= 0,
  between: (first, second) => first * second <= 0,
  notBetween: (first, second) => first * second > 0,
};
const TEXT_TESTS: Readonly<Record<string, (text: string, part: string) => boolean>> = {
  containsText: (text, part) => text.includes(part),
  notContainsText: (text, part) => !text.includes(part),
  beginsWith: (text, part) => text.startsWith(part),
  endsWith: (text, part) => text.endsWith(part),
};

/** @throws {FormulaError} */
export function testOf(rule: Element, subject: Subject): Test {
  const { type = "", operator, text } = rule.attributes;
  const formulas = childrenOf(rule).filter(({ name }) => name === "formula" || name === "f").map((it) => textAt(it)!);
  const inText = lookUp(TEXT_TESTS, type);
  if (inText && text && !/[*?]/.test(text)) return (value) => inText(textOf(value).toLowerCase(), text.toLowerCase());
  const isOrdered = lookUp(ORDERS, operator);
  if (type === "cellIs" && isOrdered && formulas.length > 0) {
    const [first, second = first] = formulas.map(subject.compile);
    return (value, row, column) => {
      const [low, high] = [first(row, column), second(row, column)];
      return ![value, low, high].some((it) => it instanceof Error) &&
        isOrdered(compare(value, low), compare(value, high));
    };
  }
  if (/^(notC|c)ontainsBlanks$/.test(type)) return (value) => (textOf(value).trim() === "") === (type[0] === "c");
  if (/^(notC|c)ontainsErrors$/.test(type)) return (value) => value instanceof Error === (type[0] === "c");
  if (type === "duplicateValues" || type === "uniqueValues") return repeatTest(type === "uniqueValues", subject);
  if (type === "top10") return rankTest(rule.attributes, subject);
  if (type === "aboveAverage") return averageTest(rule.attributes, subject);
  if (type === "timePeriod") return periodTest(rule.attributes.timePeriod ?? "", subject);
  if (formulas.length === 0) throw new FormulaError(`a rule of the kind "${type}"`);
  const formula = subject.compile(formulas[0]);
  return (_, row, column) => {
    const result = formula(row, column);
    return result === true || (typeof result === "number" && result !== 0);
  };
}

function repeatTest(wantsUnique: boolean, subject: Subject): Test {
  const values = subject.values();
  const keyOf = (value: Plain): string => textOf(value).toLowerCase();
  const counts = once(() => {
    const counts = new Map<string, number>();
    for (const value of values()) counts.set(keyOf(value), (counts.get(keyOf(value)) ?? 0) + 1);
    return counts;
  });
  return (value) => value !== null && (counts().get(keyOf(value)) === 1) === wantsUnique;
}

function rankTest({ rank, percent, bottom }: Element["attributes"], subject: Subject): Test {
  const numbers = subject.numbers();
  return (value) => {
    const all = numbers();
    const wanted = numberOf(rank, 1) ?? 10;
    const count = Math.min(all.length, Math.max(1, Math.floor(isTrue(percent) ? all.length * wanted / 100 : wanted)));
    return typeof value === "number" && (isTrue(bottom) ? value <= all[count - 1] : value >= all[all.length - count]);
  };
}

function averageTest({ aboveAverage = "1", equalAverage, stdDev }: Element["attributes"], subject: Subject): Test {
  const numbers = subject.numbers();
  const sign = isTrue(aboveAverage) ? 1 : -1;
  const limit = once(() => {
    const all = numbers();
    const mean = meanOf(all);
    const spread = Math.sqrt(all.reduce((sum, value) => sum + (value - mean) ** 2, 0) / Math.max(1, all.length - 1));
    return mean + sign * spread * (numberOf(stdDev) ?? 0);
  });
  return (value) =>
    typeof value === "number" &&
    (compare(value, limit()) * sign > 0 || (isTrue(equalAverage) && compare(value, limit()) === 0));
}

function periodTest(period: string, { today, is1904 }: Subject): Test {
  const sunday = today - dateOf(today, is1904).getUTCDay();
  const step = /^(last|yester)/.test(period) ? -1 : /^(next|tomorrow)/.test(period) ? 1 : 0;
  return (value) => {
    if (typeof value !== "number") return false;
    const day = Math.floor(value);
    if (period === "last7Days") return day <= today && day > today - 7;
    if (period.endsWith("Month")) return monthOf(day, is1904) === monthOf(today, is1904) + step;
    return period.endsWith("Week") ? Math.floor((day - sunday) / 7) === step : day === today + step;
  };
}
