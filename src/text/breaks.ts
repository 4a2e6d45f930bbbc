// Where a paragraph may be broken into lines.
import { loadTextModule } from "../io/assets.ts";

interface LineBreakModule {
  LineBreaker: new (text: string) => { nextBreak(): { position: number } | null };
}

/** Finds what gives Unicode's rules more to say than "break after spaces". */
const NOT_SIMPLE = /[^A-Za-z0-9\xc0-\u024f .,;:!?'"]| [.,;:!?]|[!?][^ ]/;
/** Thai, Lao, Myanmar and Khmer put no spaces between words, so it takes a dictionary to find them. */
const UNSPACED = /[\u0e01-\u0eff\u1000-\u109f\u1780-\u17ff]{2,1000}/g;

let lineBreak: LineBreakModule | undefined;
let wordFinder: Intl.Segmenter | undefined;

/** The offsets at which a new line may start, in order. The last is the paragraph's length. */
export function breakOpportunities(paragraph: string): number[] {
  return NOT_SIMPLE.test(paragraph) ? unicodeBreaks(paragraph) : breaksAfterSpaces(paragraph);
}

function breaksAfterSpaces(paragraph: string): number[] {
  const breaks = [];
  for (let at = 1; at < paragraph.length; at++) {
    if (paragraph.charCodeAt(at - 1) === 0x20 && paragraph.charCodeAt(at) !== 0x20) breaks.push(at);
  }
  breaks.push(paragraph.length);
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
