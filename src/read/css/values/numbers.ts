// Numbers, lengths and angles, with calc() and its kin (CSS Values 4).
import { clamp } from "../../../base/arithmetic.ts";
import { POINTS_PER_UNIT } from "../../../base/geometry/length.ts";
import type { Size } from "../../../base/geometry/rect.ts";
import { type ImageValue, type Length, PIXEL } from "../../../layout/box/style.ts";
import { isIdent, split, type Token } from "../tokens.ts";

/** What a value is computed against. */
export interface ValueContext {
  readonly em: number;
  readonly rem: number;
  readonly viewport: Size;
  /** The current colour. */
  readonly color: string;
  /** Whether a length may lack its unit, and a colour its "#". */
  readonly isQuirky: boolean;
  /** The size of `ex`, `ch`, `cap` or `lh`. */
  fontUnit(unit: string): number;
  imageAt(url: string): ImageValue;
}

/** Gives undefined for what is not valid. */
export type Parser<Value> = (tokens: readonly Token[], context: ValueContext) => Value | undefined;
export type TokenParser<Value> = (token: Token | undefined, context: ValueContext) => Value | undefined;

interface Quantity {
  readonly kind: "number" | "length" | "angle";
  /** In points or degrees. */
  readonly value: number;
  /** It is undefined if no percentage is in it. */
  readonly percent?: number;
  readonly evaluate?: (base: number) => number;
}

/** In points, as in a browser. Longer lengths only mean "all there is". */
const LONGEST = 2 ** 25 * PIXEL;
const DEGREES = new Map([["deg", 1], ["grad", 0.9], ["rad", 180 / Math.PI], ["turn", 360]]);
const CONSTANTS = new Map([["pi", Math.PI], ["e", Math.E], ["infinity", LONGEST], ["-infinity", -LONGEST]]);
const FUNCTIONS = new Map<string, (...values: number[]) => number>(Object.entries({
  "min": Math.min,
  "max": Math.max,
  "clamp": (min: number, value: number, max: number) => Math.max(min, Math.min(value, max)),
  "abs": Math.abs,
  "hypot": Math.hypot,
  "mod": (a: number, b: number) => a - b * Math.floor(a / b),
  "rem": (a: number, b: number) => a % b,
  "pow": Math.pow,
  "sqrt": Math.sqrt,
  "round": (a: number, step = 1) => Math.round(a / step) * step,
  "round up": (a: number, step = 1) => Math.ceil(a / step) * step,
  "round down": (a: number, step = 1) => Math.floor(a / step) * step,
  "round to-zero": (a: number, step = 1) => Math.trunc(a / step) * step,
}));

function unitOf(unit: string, context: ValueContext): number {
  if (unit === "em" || unit === "rem") return context[unit];
  if (unit === "q") return POINTS_PER_UNIT.mm / 4;
  if (/^(px|pt|mm|cm|in|pc)$/.test(unit)) return POINTS_PER_UNIT[unit as "px"];
  if (/^(ex|ch|cap|lh)$/.test(unit)) return context.fontUnit(unit);
  const { width, height } = context.viewport;
  const axis = /^(?:[sld]?v|cq)(w|h|i|b|min|max)$/.exec(unit)?.[1] ?? "";
  return ({
    w: width,
    i: width,
    h: height,
    b: height,
    min: Math.min(width, height),
    max: Math.max(width, height),
  }[axis] ?? NaN) / 100;
}

function quantityOf(token: Token | undefined, context: ValueContext): Quantity | undefined {
  if (token?.type === "function") return calculated(token, context);
  if (token?.type !== "number") return undefined;
  const { name, number } = token;
  if (name === "") return { kind: "number", value: number };
  if (name === "%") return { kind: "length", value: 0, percent: number };
  if (DEGREES.has(name)) return { kind: "angle", value: number * DEGREES.get(name)! };
  const unit = unitOf(name, context);
  return Number.isNaN(unit) ? undefined : { kind: "length", value: number * unit };
}

function at({ value, percent, evaluate }: Quantity, base: number): number {
  return evaluate ? evaluate(base) : percent === undefined ? value : value + percent * base / 100;
}

function calculated({ name, args }: Token, context: ValueContext): Quantity | undefined {
  if (/^(-webkit-)?calc$/.test(name)) return sumOf(args, context);
  const parts = split(args, ",");
  const strategy = name === "round" && isIdent(parts[0][0]) ? parts.shift()![0].name : "nearest";
  const apply = FUNCTIONS.get(strategy === "nearest" ? name : `${name} ${strategy}`);
  const values = parts.map((part) => sumOf(part, context));
  const kind = values[0]?.kind;
  if (!kind || values.some((value) => value?.kind !== kind)) return undefined;
  if (name === "sin" || name === "cos" || name === "tan") {
    return { kind: "number", value: Math[name](values[0]!.value * (kind === "angle" ? Math.PI / 180 : 1)) };
  }
  if (!apply) return undefined;
  const evaluate = (base: number): number => apply(...values.map((value) => at(value!, base)));
  return values.some((value) => value!.percent !== undefined)
    ? { kind, value: 0, percent: 0, evaluate }
    : { kind, value: evaluate(0) };
}

function sumOf(tokens: readonly Token[], context: ValueContext): Quantity | undefined {
  const operandAt = (index: number): Quantity | undefined => {
    const token = tokens[index];
    if (token?.type === "ident") {
      return CONSTANTS.has(token.name) ? { kind: "number", value: CONSTANTS.get(token.name)! } : undefined;
    }
    return token?.type === "block" ? sumOf(token.args, context) : quantityOf(token, context);
  };
  const terms = [operandAt(0)];
  for (let index = 1; index < tokens.length; index += 2) {
    const { name: operator, type } = tokens[index];
    const next = operandAt(index + 1);
    const last = terms.at(-1);
    if (!next || !last || type !== "delim") return undefined;
    if (operator === "+" || operator === "-") terms.push(scaled(next, operator === "-" ? -1 : 1));
    else if (next.kind === "number") terms.splice(-1, 1, scaled(last, operator === "/" ? 1 / next.value : next.value));
    else if (operator === "*" && last.kind === "number") terms.splice(-1, 1, scaled(next, last.value));
    else if (operator === "/" && last.kind === next.kind) {
      terms.splice(-1, 1, { kind: "number", value: at(last, NaN) / at(next, NaN) });
    } else return undefined;
  }
  const [first] = terms;
  if (!first || terms.some((term) => term!.kind !== first.kind)) return undefined;
  const total = (valueOf: (term: Quantity) => number): number => terms.reduce((sum, term) => sum + valueOf(term!), 0);
  return {
    kind: first.kind,
    value: total(({ value }) => value),
    percent: terms.some((term) => term!.percent !== undefined) ? total(({ percent }) => percent ?? 0) : undefined,
    evaluate: terms.some((term) => term!.evaluate) ? (base) => total((term) => at(term, base)) : undefined,
  };
}

function scaled(quantity: Quantity, factor: number): Quantity {
  const { kind, value, percent, evaluate } = quantity;
  return {
    kind,
    value: value && value * factor,
    percent: percent && percent * factor,
    evaluate: evaluate && ((base) => factor * evaluate(base)),
  };
}

function bounded(value: number): number {
  return clamp(value || 0, -LONGEST, LONGEST);
}

export const lengthOf: TokenParser<Length> = (token, context) => {
  if (token?.type === "number" && token.name === "") {
    return token.number === 0 || context.isQuirky ? bounded(token.number * PIXEL) : undefined;
  }
  const quantity = quantityOf(token, context);
  if (quantity?.kind !== "length") return undefined;
  const { value, percent, evaluate } = quantity;
  if (percent === undefined) return bounded(value);
  const limited = evaluate && ((base: number): number => Number.isNaN(base) ? NaN : bounded(evaluate(base)));
  return { percent: clamp(percent || 0, -1e4, 1e4), points: bounded(value), evaluate: limited };
};

/** One that is not negative. A sum that is, is 0. */
export const sizeOf: TokenParser<Length> = (token, context) => {
  const length = token?.type === "number" && token.number < 0 ? undefined : lengthOf(token, context);
  return typeof length === "number" ? Math.max(0, length) : length;
};

export const pointsOf: TokenParser<number> = (token, context) => {
  const length = lengthOf(token, context);
  return typeof length === "number" ? length : undefined;
};

export const numberOf: TokenParser<number> = (token, context) => {
  const quantity = quantityOf(token, context);
  return quantity?.kind === "number" ? bounded(quantity.value) : undefined;
};

export const integerOf: TokenParser<number> = (token, context) => {
  const number = numberOf(token, context);
  return number === undefined || (token!.type === "number" && !Number.isInteger(number))
    ? undefined
    : Math.round(number);
};

/** A number, or a percentage of 1. */
export const shareOf: TokenParser<number> = (token, context) => {
  const quantity = quantityOf(token, context);
  return quantity && (quantity.kind === "number" || quantity.percent !== undefined)
    ? bounded(at(quantity, 1))
    : undefined;
};

/** In degrees. */
export const angleOf: TokenParser<number> = (token, context) => {
  const quantity = quantityOf(token, context);
  return quantity?.kind === "angle" || (quantity?.kind === "number" && quantity.value === 0)
    ? bounded(quantity.value)
    : undefined;
};

/** A number or a percentage as a colour function takes it, with its sums worked out. */
export function channelOf(token: Token, context: ValueContext): string {
  if (token.type !== "function") return token.type === "number" ? `${token.number}${token.name}` : token.name;
  const quantity = quantityOf(token, context);
  return !quantity ? "?" : quantity.percent !== undefined ? `${at(quantity, 100)}%` : `${quantity.value}`;
}

export function one<Value>(parse: TokenParser<Value>): Parser<Value> {
  return (tokens, context) => tokens.length === 1 ? parse(tokens[0], context) : undefined;
}

export function keyword<const Name extends string>(...names: Name[]): TokenParser<Name> {
  return (token) => isIdent(token, ...names) ? token!.name as Name : undefined;
}

export function mapped<Value>(values: Readonly<Record<string, Value>>): TokenParser<Value> {
  return (token) => token?.type === "ident" && Object.hasOwn(values, token.name) ? values[token.name] : undefined;
}

/** The first that takes it. */
export function either<const Values extends unknown[]>(
  ...parsers: { [At in keyof Values]: TokenParser<Values[At]> }
): TokenParser<Values[number]> {
  return (token, context) => {
    for (const parse of parsers) {
      const value = parse(token, context);
      if (value !== undefined) return value;
    }
  };
}

export function all<Value>(values: readonly (Value | undefined)[]): Value[] | undefined {
  return values.includes(undefined) ? undefined : values as Value[];
}

/** With commas between. */
export function listOf<Value>(parse: Parser<Value>): Parser<Value[]> {
  return (tokens, context) => all(split(tokens, ",").map((part) => parse(part, context)));
}

/** One value for both, or two. */
export function pairOf<Value>(parse: TokenParser<Value>): Parser<[Value, Value]> {
  return ([first, second = first, more], context) =>
    more ? undefined : all([parse(first, context), parse(second, context)]) as [Value, Value];
}
