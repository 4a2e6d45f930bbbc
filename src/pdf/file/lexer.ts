// Reads the syntax that objects, content streams, CMaps and Type 1 fonts share. It forgives what other readers forgive.
import { Damage } from "../problems.ts";
import { spend, STEPS } from "./meter.ts";
import { charactersOf, Dict, type Entry, type ObjectSource, Ref } from "./objects.ts";

/** What `next` gives for a bare word, such as an operator. The word is then in `word`. */
export const WORD: unique symbol = Symbol("word");
export const END: unique symbol = Symbol("end");
export type Token = Entry | typeof WORD | typeof END;

/** The object that is being read from a file. Only then are there references. */
export interface Owner {
  readonly number: number;
  readonly source: ObjectSource;
  decrypt?(string: Uint8Array): Uint8Array;
}

const enum Kind {
  Regular,
  Space,
  Delimiter,
}

const KINDS = new Uint8Array(256);
for (const character of "\0\t\n\f\r ") KINDS[character.charCodeAt(0)] = Kind.Space;
for (const character of "()<>[]{}/%") KINDS[character.charCodeAt(0)] = Kind.Delimiter;

const enum Char {
  LineFeed = 0x0a,
  Return = 0x0d,
  Percent = 0x25,
  OpenString = 0x28,
  CloseString = 0x29,
  Plus = 0x2b,
  Minus = 0x2d,
  Point = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Seven = 0x37,
  Nine = 0x39,
  Less = 0x3c,
  Greater = 0x3e,
  R = 0x52,
  OpenArray = 0x5b,
  Backslash = 0x5c,
}

const ESCAPES: Readonly<Record<string, number>> = { n: 10, r: 13, t: 9, b: 8, f: 12 };
/** Arrays and dictionaries inside one another. Real files stay under ten. */
const MAX_DEPTH = 200;
/** To parse one array or dictionary. Four million values are more than any real one has. */
const MAX_OBJECT_STEPS = 2 ** 24;
/** A dictionary's id is its object's number times this, plus its place among that object's dictionaries. */
const IDS_PER_OBJECT = 2 ** 24;
/** Larger numbers place nothing on a page, and their products would overflow. */
const MAX_NUMBER = 1e30;
/**
 * Words of up to three bytes, as all operators are, by those bytes. Making each anew is most of the cost of reading.
 */
const shortWords = new Map<number, string>();
const MAX_SHORT_WORDS = 4096;

export function isSpace(byte: number): boolean {
  return KINDS[byte] === Kind.Space;
}

/** It is -1 for a byte that is no hexadecimal digit. */
export function hexDigit(byte: number): number {
  if (byte >= Char.Zero && byte <= Char.Nine) return byte - Char.Zero;
  const letter = (byte | 0x20) - 0x61;
  return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

export class Lexer {
  word = "";
  #depth = 0;
  #dictionaries = 0;
  /** Of the outermost array or dictionary that is open. */
  #steps = 0;

  constructor(readonly bytes: Uint8Array, public at: number = 0, public owner?: Owner) {}

  /** The next whole value, or word. Brackets that close nothing are words. */
  next(): Token {
    this.skipSpace();
    if (this.at >= this.bytes.length) return END;
    const byte = this.bytes[this.at];
    if (byte <= Char.Nine && (byte >= Char.Zero || byte === Char.Minus || byte === Char.Point || byte === Char.Plus)) {
      const number = this.#number();
      return this.owner ? this.#referenceFrom(number) : number;
    }
    if (KINDS[byte] === Kind.Regular) return this.#bareWord();
    this.at++;
    if (byte === Char.Slash) return this.#name();
    if (byte === Char.OpenString) return this.#decrypted(this.#literalString());
    if (byte === Char.OpenArray) return this.#array();
    const isDoubled = (byte === Char.Less || byte === Char.Greater) && this.bytes[this.at] === byte;
    if (isDoubled) this.at++;
    if (byte === Char.Less) return isDoubled ? this.dictionary(">>") : this.#decrypted(this.#hexString());
    this.word = isDoubled ? ">>" : String.fromCharCode(byte);
    return WORD;
  }

  /** Takes the next token if it is this word. */
  takeWord(word: string): boolean {
    this.skipSpace();
    const end = this.at + word.length;
    if (end > this.bytes.length || charactersOf(this.bytes, this.at, end) !== word) return false;
    this.at = end;
    return true;
  }

  /** Passes over comments too. */
  skipSpace(): void {
    const { bytes } = this;
    let at = this.at;
    while (at < bytes.length) {
      if (KINDS[bytes[at]] === Kind.Space) at++;
      else if (bytes[at] !== Char.Percent) break;
      else while (at < bytes.length && bytes[at] !== Char.LineFeed && bytes[at] !== Char.Return) at++;
    }
    this.at = at;
  }

  /** Reads keys and values up to the word `closer`. */
  dictionary(closer: string): Dict {
    this.#enter();
    this.#count(STEPS.parsedDictionary);
    const id = this.owner ? this.owner.number * IDS_PER_OBJECT + ++this.#dictionaries : 0;
    const entries = new Map<string, Entry>();
    let key: string | undefined;
    for (let token = this.next(); token !== END; token = this.next()) {
      if (token === WORD) {
        if (this.word === closer || this.#endsObject()) break;
        key = undefined;
      } else if (key !== undefined) {
        entries.set(key, token);
        this.#count(STEPS.parsedValue);
        key = undefined;
      } else if (typeof token === "string") key = token;
    }
    this.#depth--;
    return new Dict(entries, id);
  }

  #array(): Entry[] {
    this.#enter();
    const items: Entry[] = [];
    for (let token = this.next(); token !== END; token = this.next()) {
      this.#count(STEPS.parsedValue);
      if (token !== WORD) items.push(token);
      else if (this.word === "]" || this.#endsObject()) break;
    }
    this.#depth--;
    return items;
  }

  #count(steps: number): void {
    spend(steps);
    this.#steps += steps;
    if (this.#steps > MAX_OBJECT_STEPS) throw new Damage("one of its objects has millions of parts");
  }

  #enter(): void {
    if (this.#depth === 0) this.#steps = 0;
    this.#depth++;
    if (this.#depth > MAX_DEPTH) throw new Damage(`its objects are nested over ${MAX_DEPTH} deep`);
  }

  /** Whether the word shows that a closing bracket is missing. It is then left to be read again. */
  #endsObject(): boolean {
    if (this.word !== "endobj" && this.word !== "stream") return false;
    this.at -= this.word.length;
    return true;
  }

  #number(): number {
    const { bytes } = this;
    let at = this.at;
    let sign = 1;
    for (; bytes[at] === Char.Minus || bytes[at] === Char.Plus; at++) {
      if (bytes[at] === Char.Minus) sign = -1;
    }
    let digits = 0;
    let divisor = 0;
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte >= Char.Zero && byte <= Char.Nine) {
        if (digits < MAX_NUMBER && divisor < MAX_NUMBER) {
          digits = digits * 10 + byte - Char.Zero;
          divisor *= 10;
        }
      } else if (byte === Char.Point && divisor === 0) divisor = 1;
      else break;
    }
    // Some writers put a sign in the middle, as in 0.00-17. Other readers drop the rest.
    if (bytes[at] === Char.Minus && divisor > 0) {
      do at++; while (bytes[at] >= Char.Zero && bytes[at] <= Char.Nine);
    }
    this.at = at;
    return sign * (divisor > 1 ? digits / divisor : digits);
  }

  #referenceFrom(number: number): number | Ref {
    const { bytes } = this;
    let at = this.at;
    while (KINDS[bytes[at]] === Kind.Space) at++;
    const generationAt = at;
    while (bytes[at] >= Char.Zero && bytes[at] <= Char.Nine) at++;
    if (at === generationAt) return number;
    while (KINDS[bytes[at]] === Kind.Space) at++;
    if (bytes[at] !== Char.R) return number;
    this.at = at + 1;
    return new Ref(number, this.owner!.source);
  }

  #bareWord(): Token {
    const word = this.#regularText();
    if (word.length >= 4) {
      if (word === "true" || word === "false") return word === "true";
      if (word === "null") return null;
    }
    this.word = word;
    return WORD;
  }

  #name(): string {
    const name = this.#regularText();
    if (!name.includes("#")) return name;
    return name.replace(/#([\da-f]{2})/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
  }

  #regularText(): string {
    const { bytes, at: start } = this;
    let end = start;
    let packed = 0;
    for (; end < bytes.length && KINDS[bytes[end]] === Kind.Regular; end++) packed = packed << 8 | bytes[end];
    this.at = end;
    if (end - start > 3) return charactersOf(bytes, start, end);
    const known = shortWords.get(packed);
    if (known !== undefined) return known;
    const text = charactersOf(bytes, start, end);
    if (shortWords.size < MAX_SHORT_WORDS) shortWords.set(packed, text);
    return text;
  }

  #decrypted(string: Uint8Array): Uint8Array {
    return this.owner?.decrypt ? this.owner.decrypt(string) : string;
  }

  #literalString(): Uint8Array {
    const { bytes, at: start } = this;
    let end = start;
    let hasEscapes = false;
    for (let open = 1; end < bytes.length; end++) {
      const byte = bytes[end];
      if (byte === Char.Backslash) {
        hasEscapes = true;
        end++;
      } else if (byte === Char.OpenString) open++;
      else if (byte === Char.CloseString && --open === 0) break;
    }
    this.at = end + 1;
    const string = bytes.subarray(start, end);
    return hasEscapes ? unescape(string) : string;
  }

  #hexString(): Uint8Array {
    const { bytes, at: start } = this;
    let end = start;
    let digits = 0;
    for (; end < bytes.length && bytes[end] !== Char.Greater; end++) {
      if (hexDigit(bytes[end]) >= 0) digits++;
    }
    this.at = end + 1;
    const string = new Uint8Array((digits + 1) >> 1);
    for (let at = start, index = 0; at < end; at++) {
      const digit = hexDigit(bytes[at]);
      if (digit < 0) continue;
      string[index >> 1] |= index & 1 ? digit : digit << 4;
      index++;
    }
    return string;
  }
}

function unescape(escaped: Uint8Array): Uint8Array {
  const string = new Uint8Array(escaped.length);
  const isOctal = (at: number): boolean => escaped[at] >= Char.Zero && escaped[at] <= Char.Seven;
  let length = 0;
  for (let at = 0; at < escaped.length;) {
    const byte = escaped[at++];
    if (byte !== Char.Backslash) string[length++] = byte;
    else if (isOctal(at)) {
      let code = 0;
      for (const end = at + 3; at < end && isOctal(at); at++) code = code * 8 + escaped[at] - Char.Zero;
      string[length++] = code;
    } else if (escaped[at] === Char.Return) at += escaped[at + 1] === Char.LineFeed ? 2 : 1;
    else if (escaped[at] === Char.LineFeed) at++;
    else {
      string[length++] = ESCAPES[String.fromCharCode(escaped[at])] ?? escaped[at];
      at++;
    }
  }
  return length === string.length ? string : string.slice(0, length);
}
