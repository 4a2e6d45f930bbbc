// Writes PDF's simple values, as text whose characters are all ASCII.
import { VERB_LENGTHS } from "../../base/geometry/path-data.ts";
import { latin1, toHex } from "../../base/bytes.ts";

/** Readers keep whole numbers in 32 bits. */
const MAX_INTEGER = 2 ** 31 - 1;
/** From here on, `toFixed` gives an exponent. */
const MAX_REAL = 1e20;
/** In the order of the verbs' numbers. */
const PATH_OPERATORS = ["m", "l", "c", "h"];
const DIGITS = 12;
const MAX_PLACES = 20;

/** Never with an exponent, which PDF lacks. */
export function numberSyntax(value: number): string {
  const size = Math.abs(value);
  if (size > MAX_INTEGER) return (Math.sign(value) * Math.min(size, MAX_REAL)).toFixed(1);
  if (Number.isInteger(value)) return `${value}`;
  if (Number.isNaN(value)) return "0";
  const shortest = `${Number(value.toPrecision(DIGITS))}`;
  return shortest.includes("e") ? value.toFixed(MAX_PLACES).replace(/\.?0+$/, "") : shortest;
}

export function numbersSyntax(values: readonly number[]): string {
  return values.map(numberSyntax).join(" ");
}

/** The operators that build a path from path data. */
export function pathSyntax(data: readonly number[] | Float64Array): string {
  const lines: string[] = [];
  for (let at = 0; at < data.length; at += VERB_LENGTHS[data[at]]) {
    lines.push(`${numbersSyntax([...data.slice(at + 1, at + VERB_LENGTHS[data[at]])])} ${PATH_OPERATORS[data[at]]}`);
  }
  return lines.join("\n");
}

/** Each character of the name is one byte. */
export function nameSyntax(name: string): string {
  const escape = (character: string): string => `#${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `/${name.replace(/[^!-~]|[#%()/<>[\]{}]/g, escape)}`;
}

export function stringSyntax(bytes: Uint8Array): string {
  return `<${toHex(bytes)}>`;
}

/** Any text as the bytes of a PDF string. */
export function textBytes(text: string): Uint8Array {
  if (/^[ -~]*$/.test(text)) return latin1(text);
  const units = `\ufeff${text}`;
  return new Uint8Array(2 * units.length).map((_, at) => units.charCodeAt(at >> 1) >> (at & 1 ? 0 : 8));
}
