// Where a paragraph may be broken into lines.
import { codeAt } from "./code-units.ts";
import { loadModule } from "../host/assets.ts";
import { BoundedCache } from "../base/cache.ts";

interface LineBreakModule {
  LineBreaker: new (text: string) => { nextBreak(): { position: number } | null };
}

// What a character is to the short cut, as bits. One with none takes Unicode's rules.
const LETTER = 1;
const SPACE = 2;
/** A stop or a quote. Like a letter, it adds no break to its word. */
const QUIET = 4;
/** It may add a break within its word. */
const SIGN = 8;
/** It does so only if more of the word follows. */
const ENDER = 16;
// These keep a space beside them from being a break, or let the rules look past one.
const CLOSER = 32;
const OPENER = 64;
const BRACKET = 128;
const QUOTE = 256;
const DASH = 512;

const KINDS = new Uint16Array("€".charCodeAt(0) + 1).fill(SIGN, 0x21, 0x7f);
for (const [first, last] of ["AZ", "az", "09", "\xc0\u024f"]) KINDS.fill(LETTER, codeAt(first, 0), codeAt(last, 0) + 1);
for (
  const [characters, kind] of [
    [" ", SPACE],
    ["£§©®°–…€", SIGN],
    [".,;:", QUIET | CLOSER],
    ["\"'", QUIET | QUOTE],
    ["!?", ENDER | CLOSER],
    [")]}/", SIGN | CLOSER],
    ["’”", SIGN | CLOSER | QUOTE],
    ["([{", SIGN | OPENER | BRACKET],
    ["“", SIGN | OPENER],
    ["—", SIGN | DASH],
  ] as const
) {
  for (const character of characters) KINDS[codeAt(character, 0)] = kind;
}

/** Words with hyphens between them, or an amount, perhaps in brackets or quotes and with stops after it. */
const TYPICAL_WORD = /^[("“]?([$£€]?\d+([.,]\d+)*%?|[A-Za-z\d]+([-'’][A-Za-z]+)*)[)"”]?[.,;:!?]?$/;
/** Thai, Lao, Myanmar and Khmer put no spaces between words, so it takes a dictionary to find them. */
const UNSPACED = /[\u0e01-\u0eff\u1000-\u109f\u1780-\u17ff]{2,1000}/g;

const wordBreaks = new BoundedCache<string, readonly number[]>(2 ** 20);
let lineBreak: LineBreakModule | undefined;
let wordFinder: Intl.Segmenter | undefined;

/** The offsets at which a new line may start, in order. The last is the paragraph's length. */
export function breakOpportunities(paragraph: string): number[] {
  return breaksByWords(paragraph) ?? unicodeBreaks(paragraph);
}

/** Breaks after spaces, and asks the rules only about the words that have signs. Gives up where that would be wrong. */
function breaksByWords(paragraph: string): number[] | undefined {
  const { length } = paragraph;
  const breaks: number[] = [];
  /** The kind of the last character that was not a space. */
  let last = 0;
  for (let start = 0, at = 0; at < length; start = at) {
    if (start > 0 && bindsOverSpace(last, kindAt(paragraph, at))) return undefined;
    let kinds = 0;
    for (; at < length; at++) {
      const kind = kindAt(paragraph, at);
      if (kind === SPACE) break;
      if (kind === 0) return undefined;
      kinds |= at > start && last & ENDER ? SIGN : kind;
      last = kind;
    }
    if (kinds & SIGN) addBreaksWithin(paragraph.slice(start, at), start, breaks);
    if (last & OPENER && at < length) return undefined;
    while (at < length && codeAt(paragraph, at) === 0x20) at++;
    breaks.push(at);
  }
  return length === 0 ? [0] : breaks;
}

function kindAt(text: string, at: number): number {
  const code = codeAt(text, at);
  return code < KINDS.length ? KINDS[code] : 0;
}

function bindsOverSpace(before: number, after: number): boolean {
  return Boolean(after & CLOSER || before & after & DASH || (before & QUOTE && after & BRACKET));
}

function addBreaksWithin(word: string, start: number, breaks: number[]): void {
  // Joining copies the word. A slice would keep the whole of a long text alive.
  const places = wordBreaks.get(word) ?? wordBreaks.set([word, ""].join(""), breaksWithin(word), 10 * word.length);
  for (let at = 0; at < places.length; at++) breaks.push(start + places[at]);
}

/** The commonest such words need no rules, which are slow to load. */
function breaksWithin(word: string): number[] {
  if (!TYPICAL_WORD.test(word)) return unicodeBreaks(word).slice(0, -1);
  return Array.from(word.matchAll(/-/g), ({ index }) => index + 1);
}

/** As `breakOpportunities`, with no short cut. */
export function unicodeBreaks(paragraph: string): number[] {
  lineBreak ??= loadModule<LineBreakModule>("linebreak/src/linebreaker.js");
  const breaks = [];
  const breaker = new lineBreak.LineBreaker(paragraph);
  for (let next = breaker.nextBreak(); next; next = breaker.nextBreak()) breaks.push(next.position);
  const byRule = breaks.length;
  for (const stretch of paragraph.matchAll(UNSPACED)) {
    wordFinder ??= new Intl.Segmenter("th", { granularity: "word" });
    for (const { index, isWordLike } of wordFinder.segment(stretch[0])) {
      if (index > 0 && isWordLike) breaks.push(stretch.index + index);
    }
  }
  return breaks.length === byRule ? breaks : [...new Set(breaks)].sort((a, b) => a - b);
}
