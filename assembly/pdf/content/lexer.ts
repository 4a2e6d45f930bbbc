// Cuts a content stream into tokens. It forgives what the reader of a PDF's objects forgives.
//
// A token is only a kind and a place. An array or a dictionary is one token, and whatever wants its items reads it again.
import { Region } from "../../memory";
import { report } from "../host";
import { Problem } from "../layout";
import { countFreeStep } from "./meter";

export const enum Token {
  End,
  Word,
  Number,
  Name,
  String,
  HexString,
  Array,
  /** A dictionary, a boolean or null. */
  Other,
}

const enum Kind {
  Regular,
  Space,
  Delimiter,
}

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
  Nine = 0x39,
  Less = 0x3c,
  Greater = 0x3e,
  OpenArray = 0x5b,
  Backslash = 0x5c,
}

/** Arrays and dictionaries inside one another. Real files stay under ten. */
const MAX_DEPTH = 200;
/** Larger numbers place nothing on a page, and their products would overflow. */
const MAX_NUMBER: f64 = 1e30;
/** The letters that may follow a backslash, and what each stands for. */
const ESCAPES = "nrtbf";
const ESCAPED = "\n\r\t\b\f";

const kinds = memory.data(256);
markAs(Kind.Space, "\0\t\n\f\r ");
markAs(Kind.Delimiter, "()<>[]{}/%");

function markAs(kind: Kind, characters: string): void {
  for (let index = 0; index < characters.length; index++) store<u8>(kinds + characters.charCodeAt(index), <u8> kind);
}

@inline
function kindOf(byte: i32): Kind {
  return load<u8>(kinds + byte);
}

/** It is -1 at the end. */
@inline
function byteAt(at: usize, end: usize): i32 {
  return at < end ? <i32> load<u8>(at) : -1;
}

@inline
function isDigit(byte: i32): bool {
  return <u32> (byte - Char.Zero) < 10;
}

export function isText(start: usize, end: usize, text: string): bool {
  if (<i32> (end - start) != text.length) return false;
  for (let index = 0; index < text.length; index++) {
    if (<i32> load<u8>(start + index) != text.charCodeAt(index)) return false;
  }
  return true;
}

@unmanaged
export class Lexer {
  at: usize = 0;
  end: usize = 0;
  /** Where the last token starts. It ends at `at`. */
  start: usize = 0;
  number: f64 = 0;
  /** The bytes of the last word, if it has three at most, as every operator has. Else it is 0. */
  word: u32 = 0;

  @inline
  open(start: usize, end: usize): void {
    this.at = start;
    this.end = end;
  }

  /** Brackets that close nothing are words. */
  next(depth: i32 = 0): Token {
    const end = this.end;
    const start = skipSpace(this.at, end);
    this.start = start;
    this.at = start;
    if (start >= end) return Token.End;
    const byte = <i32> load<u8>(start);
    if (isDigit(byte) || byte == Char.Minus || byte == Char.Point || byte == Char.Plus) return this.readNumber();
    if (kindOf(byte) == Kind.Regular) return this.readWord();
    this.at = start + 1;
    if (byte == Char.Slash) {
      this.at = skipRegular(start + 1, end);
      return Token.Name;
    }
    if (byte == Char.OpenString) {
      this.at = min(end, closeOfString(start + 1, end) + 1);
      return Token.String;
    }
    if (byte == Char.OpenArray) return this.skipItems(Token.Array, depth);
    const isDoubled = (byte == Char.Less || byte == Char.Greater) && byteAt(start + 1, end) == byte;
    if (isDoubled) this.at++;
    if (byte == Char.Less) return isDoubled ? this.skipItems(Token.Other, depth) : this.skipHexString();
    this.word = isDoubled ? byte << 8 | byte : byte;
    return Token.Word;
  }

  private readNumber(): Token {
    const end = this.end;
    let at = this.at;
    let byte = byteAt(at, end);
    let isNegative = false;
    for (; byte == Char.Minus || byte == Char.Plus; byte = byteAt(++at, end)) {
      if (byte == Char.Minus) isNegative = true;
    }
    let digits: f64 = 0;
    let divisor: f64 = 0;
    for (; isDigit(byte) || (byte == Char.Point && divisor == 0); byte = byteAt(++at, end)) {
      if (byte == Char.Point) divisor = 1;
      else if (digits < MAX_NUMBER && divisor < MAX_NUMBER) {
        digits = digits * 10 + <f64> (byte - Char.Zero);
        divisor *= 10;
      }
    }
    // Some writers put a sign in the middle, as in 0.00-17. Other readers drop the rest.
    if (byte == Char.Minus && divisor > 0) {
      do at++; while (isDigit(byteAt(at, end)));
    }
    this.at = at;
    const size = divisor > 1 ? digits / divisor : digits;
    this.number = isNegative ? -size : size;
    return Token.Number;
  }

  private readWord(): Token {
    const start = this.at;
    const end = skipRegular(start, this.end);
    this.at = end;
    let word: u32 = 0;
    if (end - start <= 3) {
      for (let at = start; at < end; at++) word = word << 8 | load<u8>(at);
    } else if (isText(start, end, "true") || isText(start, end, "false") || isText(start, end, "null")) return Token.Other;
    this.word = word;
    return Token.Word;
  }

  private skipHexString(): Token {
    let at = this.at;
    while (at < this.end && load<u8>(at) != Char.Greater) at++;
    this.at = min(this.end, at + 1);
    return Token.HexString;
  }

  private skipItems(kind: Token, depth: i32): Token {
    const start = this.start;
    if (depth >= MAX_DEPTH) report(Problem.DeepObjects, 0, 0);
    else {
      const closer = kind == Token.Array ? "]" : ">>";
      for (let token = this.next(depth + 1); token != Token.End; token = this.next(depth + 1)) {
        countFreeStep();
        if (token != Token.Word) continue;
        if (isText(this.start, this.at, closer)) break;
        // These show that the closing bracket is missing.
        if (!isText(this.start, this.at, "endobj") && !isText(this.start, this.at, "stream")) continue;
        this.at = this.start;
        break;
      }
    }
    this.start = start;
    return kind;
  }
}

/** Passes over comments too. */
@inline
function skipSpace(at: usize, end: usize): usize {
  while (at < end) {
    const byte = <i32> load<u8>(at);
    if (kindOf(byte) == Kind.Space) at++;
    else if (byte != Char.Percent) break;
    else while (at < end && load<u8>(at) != Char.LineFeed && load<u8>(at) != Char.Return) at++;
  }
  return at;
}

@inline
function skipRegular(at: usize, end: usize): usize {
  while (at < end && kindOf(load<u8>(at)) == Kind.Regular) at++;
  return at;
}

/** Where a string's closing bracket is, or `end`. */
function closeOfString(at: usize, end: usize): usize {
  for (let open = 1; at < end; at++) {
    const byte = <i32> load<u8>(at);
    if (byte == Char.Backslash) at++;
    else if (byte == Char.OpenString) open++;
    else if (byte == Char.CloseString && --open == 0) return at;
  }
  return end;
}

/** Writes the bytes that a token of either kind of string stands for, and gives their end. */
export function decodeString(kind: Token, start: usize, end: usize, into: Region): usize {
  const out = into.reserve(end - start);
  return kind == Token.HexString ? decodeHex(start + 1, end, out) : unescape(start + 1, end, out);
}

function decodeHex(at: usize, end: usize, out: usize): usize {
  let digits: usize = 0;
  for (; at < end; at++) {
    const byte = <i32> load<u8>(at);
    const letter = (byte | 0x20) - 0x61;
    if (!isDigit(byte) && <u32> letter >= 6) continue;
    const digit = isDigit(byte) ? byte - Char.Zero : letter + 10;
    const place = out + (digits >> 1);
    store<u8>(place, <u8> (digits & 1 ? <i32> load<u8>(place) | digit : digit << 4));
    digits++;
  }
  return out + ((digits + 1) >> 1);
}

function unescape(at: usize, end: usize, out: usize): usize {
  for (let open = 1; at < end;) {
    let byte = <i32> load<u8>(at++);
    if (byte == Char.OpenString) open++;
    else if (byte == Char.CloseString && --open == 0) break;
    else if (byte == Char.Backslash) {
      byte = max(0, byteAt(at++, end));
      if (byte == Char.Return && byteAt(at, end) == Char.LineFeed) at++;
      if (byte == Char.Return || byte == Char.LineFeed) continue;
      if (<u32> (byte - Char.Zero) >= 8) byte = escapedBy(byte);
      else {
        byte -= Char.Zero;
        for (const last = at + 2; at < last && <u32> (byteAt(at, end) - Char.Zero) < 8; at++) {
          byte = byte * 8 + <i32> load<u8>(at) - Char.Zero;
        }
      }
    }
    store<u8>(out++, <u8> byte);
  }
  return out;
}

function escapedBy(letter: i32): i32 {
  for (let index = 0; index < ESCAPES.length; index++) {
    if (ESCAPES.charCodeAt(index) == letter) return ESCAPED.charCodeAt(index);
  }
  return letter;
}
