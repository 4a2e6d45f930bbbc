// A CMap: how a string falls into codes, and the CID or the text of each.
import { END, Lexer, type Token, WORD } from "../file/lexer.ts";
import { Stream, type Value } from "../file/objects.ts";
import { decodeStream } from "../filters/decode.ts";
import type { Problems } from "../problems.ts";
import { type PredefinedCMap, predefinedCMap } from "./predefined-cmaps.ts";

interface Range {
  readonly low: number;
  readonly high: number;
  readonly length: number;
  /** A CID, UTF-16 for the first code, or a list of that for each. */
  readonly target: Token;
}

const IDENTITY = /^Identity-[HV]$/;
/** CMaps that build on one another. */
const MAX_DEPTH = 8;
const MAX_CODE = 4;
const OPERANDS = new Map(
  Object.entries({ endcidchar: 2, endbfchar: 2, endcidrange: 3, endbfrange: 3, endcodespacerange: 2 }),
);

export class CMap {
  isVertical = false;
  /** The name of a CMap that it needs, and that is not one of Adobe's. */
  unknown: string | undefined;
  /** Those of Adobe's that it is, or builds on. The first that has a code holds. */
  readonly #predefined: PredefinedCMap[] = [];
  #isIdentity = false;
  readonly #spaces: { low: Uint8Array; high: Uint8Array }[] = [];
  readonly #ranges: Range[] = [];

  constructor(source: Value, problems?: Problems) {
    this.#read(source, problems, 0);
  }

  /** Whether it is one of Adobe's, or builds on one. */
  get isPredefined(): boolean {
    return this.#predefined.length > 0;
  }

  /** The bytes of each code, or 0 if they differ. */
  get codeLength(): number {
    const length = this.#spaces[0]?.low.length ?? 2;
    return this.#spaces.every(({ low }) => low.length === length) ? length : 0;
  }

  /** How many bytes the code at a place in a string takes. */
  lengthAt(string: Uint8Array, at: number): number {
    if (this.#spaces.length === 0) return 2;
    const holds = ({ low, high }: { low: Uint8Array; high: Uint8Array }, count: number): boolean =>
      low.subarray(0, count).every((min, index) => string[at + index] >= min && string[at + index] <= high[index]);
    const space = this.#spaces.find((space) => holds(space, MAX_CODE)) ??
      this.#spaces.find((space) => holds(space, 1)) ?? this.#spaces[0];
    return space.low.length;
  }

  cidOf(code: number, length: number): number {
    const range = this.#find(code, length);
    if (!range) return this.#isIdentity ? code & 0xffff : 0;
    const first = range.target instanceof Uint8Array ? numberOf(range.target) : Number(range.target);
    return (first + code - range.low) & 0xffff;
  }

  /** Writers are careless of a code's length here, so that is not compared. */
  textOf(code: number): string | undefined {
    const range = this.#find(code);
    if (!range) return this.#isIdentity ? String.fromCharCode(code) : undefined;
    const { target, low } = range;
    const bytes = Array.isArray(target) ? target[code - low] : target;
    if (!(bytes instanceof Uint8Array) || bytes.length === 0) return undefined;
    const units = Array.from({ length: Math.min(256, (bytes.length + 1) >> 1) }, (_, index) => {
      return numberOf(bytes.subarray(2 * index, 2 * index + 2));
    });
    if (bytes === target) units[units.length - 1] += code - low;
    return String.fromCharCode(...units);
  }

  #find(code: number, length?: number): Range | undefined {
    return this.#ranges.findLast((range) => {
      return code >= range.low && code <= range.high && range.length === (length ?? range.length);
    }) ?? this.#predefined.map((map) => map.find(code, length)).find(Boolean);
  }

  #read(source: Value, problems: Problems | undefined, depth: number): void {
    if (typeof source === "string") this.#use(source);
    if (!(source instanceof Stream) || depth > MAX_DEPTH) return;
    this.#read(source.get("UseCMap"), problems, depth + 1);
    const lexer = new Lexer(decodeStream(source, problems, "a font's encoding"));
    let operands: Token[] = [];
    for (let token = lexer.next(); token !== END; token = lexer.next()) {
      if (token !== WORD) {
        operands.push(token);
        continue;
      }
      if (lexer.word === "usecmap") this.#read(String(operands.at(-1)), problems, depth + 1);
      else if (lexer.word === "def" && operands.at(-2) === "WMode") this.isVertical = operands.at(-1) === 1;
      else this.#addRanges(lexer.word, operands);
      operands = [];
    }
    if (source.number("WMode") === 1) this.isVertical = true;
  }

  #use(name: string): void {
    const map = IDENTITY.test(name) ? undefined : predefinedCMap(name);
    if (map?.base) this.#use(map.base);
    if (map) this.#predefined.unshift(map);
    else if (IDENTITY.test(name)) this.#isIdentity = true;
    else this.unknown = name;
    this.#spaces.push(...map?.spaces ?? []);
    this.isVertical = map?.isVertical ?? name.endsWith("-V");
  }

  #addRanges(word: string, operands: readonly Token[]): void {
    const step = OPERANDS.get(word);
    for (let at = 0; step && at + step <= operands.length; at += step) {
      const low = operands[at];
      const target = operands[at + step - 1];
      const high = word.endsWith("char") ? low : operands[at + 1];
      if (!isCode(low) || !isCode(high)) continue;
      if (word === "endcodespacerange") this.#spaces.push({ low, high });
      else this.#ranges.push({ low: numberOf(low), high: numberOf(high), length: low.length, target });
    }
  }
}

function isCode(token: Token): token is Uint8Array {
  return token instanceof Uint8Array && token.length > 0 && token.length <= MAX_CODE;
}

function numberOf(bytes: Uint8Array): number {
  return bytes.reduce((number, byte) => number * 256 + byte, 0);
}
