// CSS's values.
import { parseColor } from "../../base/color/color.ts";
import { parseLength, POINTS_PER_UNIT, splitLength } from "../../base/geometry/length.ts";
import { clamp } from "../../base/arithmetic.ts";

export interface Scale {
  /** In points. */
  readonly em: number;
  readonly rem: number;
}

const WORD = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\w-]*\((?:[^()]|\([^()]*\))*\)|[^\s,/]+|[,/]/g;
/** In points. Longer lengths only mean "all there is". */
const LONGEST = 1e5;
export const PIXEL = POINTS_PER_UNIT.px;

/** The parts of a value. A function with its arguments is one, and so is a string, a comma or a slash. */
export function wordsOf(value: string): string[] {
  return value.match(WORD) ?? [];
}

/** In points. A bare number is in pixels, as attributes have it. */
export function pointsOf(value: string | undefined, { em, rem }: Scale): number | undefined {
  if (value === undefined) return undefined;
  const points = parseLength(value, { "": PIXEL, em, rem, ex: em / 2, ch: 0.55 * em, q: POINTS_PER_UNIT.mm / 4 });
  return Number.isNaN(points) ? undefined : clamp(points, -LONGEST, LONGEST);
}

/** As `pointsOf`, but a percentage stays one. */
export function lengthOf(value: string | undefined, scale: Scale): number | `${number}%` | undefined {
  const [number, unit] = splitLength(value ?? "");
  return unit === "%" || unit === "vw" ? `${+clamp(number, 0, 1000).toFixed(4)}%` : pointsOf(value, scale);
}

/** A colour that cannot be seen is "transparent". */
export function colorOf(value: string | undefined): string | undefined {
  try {
    return value === undefined ? undefined : parseColor(value).alpha === 0 ? "transparent" : value;
  } catch {
    return undefined;
  }
}

/** What a string in quotes says. Any other word is left as it is. */
export function unquoted(word: string): string {
  return word.replace(/^(["'])(.*)\1$/s, "$2").replace(/\\(?:([\da-f]{1,6}) ?|(.))/gis, (_, hex, character) => {
    return character ?? String.fromCodePoint(Math.min(0x10ffff, parseInt(hex, 16)));
  });
}

/** One to four values, as top, right, bottom and left. */
export function fourSides(value: string): [string, string, string, string] {
  const [top, right = top, bottom = top, left = right] = wordsOf(value);
  return [top, right, bottom, left];
}

export function urlOf(word: string): string | undefined {
  const inner = /^url\(\s*(.*?)\s*\)$/is.exec(word)?.[1];
  return inner === undefined ? undefined : unquoted(inner);
}

export function integerOf(text: string | undefined): number | undefined {
  return /^\s*-?\d{1,9}\s*$/.test(text ?? "") ? Number(text) : undefined;
}
