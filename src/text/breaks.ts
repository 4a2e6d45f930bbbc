// Where a paragraph may be broken into lines.
import { codeAt } from "../io/code-units.ts";
import { loadTextModule } from "../io/assets.ts";
import { BoundedCache } from "./bounded-cache.ts";

interface LineBreakModule {
  LineBreaker: new (text: string) => { nextBreak(): { position: number } | null };
}

/** Finds what gives Unicode's rules more to say than "break after spaces". */
const NOT_SIMPLE = /[^A-Za-z0-9\xc0-\u024f .,;:!?'"]| [.,;:!?]|[!?][^ ]/;
/** Finds what keeps a space from being a break, or lets the rules look past one. */
const NOT_BY_WORDS = /[^ -~\xa3\xa7\xa9\xae\xb0\xc0-\u024f–—’“”…€]| [.,;:!?)\]}\/’”]|[([{“] |— +—|["'’”] +[([{]/;
/** The rest of a word, from what is not a letter, a digit, a quote or a stop. */
const SIGNED_REST = /[^A-Za-z0-9\xc0-\u024f .,;:'"][^ ]*/g;
/** Words with hyphens between them, or an amount, perhaps in brackets or quotes and with stops after it. */
const USUAL_WORD = /^[("“]?([$£€]?\d+([.,]\d+)*%?|[A-Za-z\d]+([-'’][A-Za-z]+)*)[)"”]?[.,;:!?]?$/;
/** Thai, Lao, Myanmar and Khmer put no spaces between words, so it takes a dictionary to find them. */
const UNSPACED = /[\u0e01-\u0eff\u1000-\u109f\u1780-\u17ff]{2,1000}/g;

const wordBreaks = new BoundedCache<string, readonly number[]>(2 ** 20);
let lineBreak: LineBreakModule | undefined;
let wordFinder: Intl.Segmenter | undefined;

/** The offsets at which a new line may start, in order. The last is the paragraph's length. */
export function breakOpportunities(paragraph: string): number[] {
  if (!NOT_SIMPLE.test(paragraph)) return breaksAfterSpaces(paragraph);
  return NOT_BY_WORDS.test(paragraph) ? unicodeBreaks(paragraph) : breaksByWords(paragraph);
}

/** Asks the rules only about the words that have signs within them, and only once about each. */
function breaksByWords(paragraph: string): number[] {
  const breaks = breaksAfterSpaces(paragraph);
  const within = [];
  let place = 0;
  SIGNED_REST.lastIndex = 0;
  while (SIGNED_REST.test(paragraph)) {
    const end = SIGNED_REST.lastIndex;
    while (breaks[place] < end) place++;
    const start = place > 0 ? breaks[place - 1] : 0;
    const word = paragraph.slice(start, end);
    // Joining copies the word. A slice would keep the whole of a long text alive.
    const known = wordBreaks.get(word) ??
      wordBreaks.set([word, ""].join(""), breaksWithin(word), 10 * word.length);
    for (const at of known) within.push(start + at);
  }
  return within.length === 0 ? breaks : merged(breaks, within);
}

/** Each list is in order, and the first has the largest number. */
function merged(first: readonly number[], second: readonly number[]): number[] {
  const all = [];
  let next = 0;
  for (const number of first) {
    while (next < second.length && second[next] < number) all.push(second[next++]);
    all.push(number);
  }
  return all;
}

/** The commonest such words need no rules, which are slow to load. */
function breaksWithin(word: string): number[] {
  if (!USUAL_WORD.test(word)) return unicodeBreaks(word).slice(0, -1);
  return Array.from(word.matchAll(/-/g), ({ index }) => index + 1);
}

function breaksAfterSpaces(paragraph: string): number[] {
  const breaks = [];
  const { length } = paragraph;
  for (let at = 0, wasSpace = false; at < length; at++) {
    const isSpace = codeAt(paragraph, at) === 0x20;
    if (wasSpace && !isSpace) breaks.push(at);
    wasSpace = isSpace;
  }
  breaks.push(length);
  return breaks;
}

/** As `breakOpportunities`, with no short cut. */
export function unicodeBreaks(paragraph: string): number[] {
  lineBreak ??= loadTextModule<LineBreakModule>("linebreak");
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
