// Breaks text into lines. All text that wraps is broken here.
import { isAllRightward, isRightToLeft } from "./bidi.ts";
import { breakOpportunities } from "./breaks.ts";
import { LineFitter, type Paragraph, trimmedEnd } from "./line-fitter.ts";
import type { Piece } from "./pieces.ts";
import type { ResolvedStyle } from "./style.ts";
import { graphemeEnds, LINE_END } from "./unicode.ts";

export interface Line {
  /**
   * What is drawn: the source from `start` to `end`, but for an ellipsis or a hyphen at its end.
   */
  readonly text: string;
  readonly start: number;
  /** Only trailing spaces and a line end lie between this and the next line's start. */
  readonly end: number;
  /** In points. */
  readonly width: number;
  /** The direction of its paragraph. */
  readonly rightToLeft: boolean;
  /** Whether nothing in its paragraph reads from right to left. */
  readonly isAllRightward: boolean;
  readonly endsParagraph: boolean;
}

/** Gives the offsets at which a word may be hyphenated. `at` is where the word starts in the whole text. */
export type Hyphenator = (word: string, at: number) => readonly number[];

/** Where lines may end. */
export interface BreakingRules {
  readonly pieces?: readonly Piece[];
  readonly hyphenator?: Hyphenator;
  /** Whether the spaces that start a paragraph stay with its first word, even if that must then be cut. */
  readonly keepsIndent?: boolean;
  /** In the place of `breakOpportunities`, for a paragraph that starts at `offset`. */
  breaksOf?(paragraph: string, offset: number): number[];
  /** Whether a word that starts at an offset is cut if it is wider than a line. By default each is. */
  cutsAt?(offset: number): boolean;
}

export interface Breaking extends BreakingRules {
  /** It may be Infinity. */
  readonly room: number;
  /** It stops once it has more lines than this. */
  readonly enough?: number;
}

const NEXT_LINE_END = new RegExp(LINE_END, "g");
/** In ems. A line with less room to spare looks well enough without a hyphen. */
const HYPHEN_ZONE = 2;
const MAX_HYPHENS_IN_A_ROW = 2;

/** There is always a line, and a line end at the very end is followed by an empty one. */
export function breakText(text: string, style: ResolvedStyle, breaking: Breaking): Line[] {
  const { room, enough = Infinity } = breaking;
  const lines: Line[] = [];
  for (const breaker = new LineBreaker(text, style, breaking); !breaker.isDone; breaker.advance()) {
    if (lines.length > enough && lines.at(-1)!.endsParagraph) break;
    lines.push(breaker.lineIn(room));
  }
  return lines;
}

/** A wrapped line has its paragraph's direction, whatever its own first letter is. */
export function directed(style: ResolvedStyle, rightToLeft: boolean): ResolvedStyle {
  const direction = rightToLeft ? "rtl" : "ltr";
  return style.direction === direction ? style : { ...style, direction };
}

/** A place in a paragraph. */
interface Cursor {
  readonly start: number;
  /** The first word that is not all before it. */
  readonly word: number;
  /** How many lines in a row before it end in a hyphen. */
  readonly hyphens: number;
  /** Within a word that is being cut: the ends of its graphemes, and the first that is left. */
  readonly graphemes?: readonly number[];
  readonly grapheme?: number;
}

const START: Cursor = { start: 0, word: 0, hyphens: 0 };

/** Gives one line at a time, so that each may have its own room, and may be tried in several. */
export class LineBreaker {
  isDone = false;
  #paragraph!: Paragraph;
  #fitter: LineFitter | undefined;
  /** Where the next paragraph starts, if there is one. */
  #following: number | undefined;
  /** Where each word's successor starts, and where the word itself ends. */
  #starts: number[] | undefined;
  #ends: number[] = [];
  #cursor = START;
  /** After the line that was last given. It is undefined at the paragraph's end. */
  #next: Cursor | undefined;

  /** It starts at the offset `from`. */
  constructor(
    private readonly text: string,
    private readonly style: ResolvedStyle,
    private readonly rules: BreakingRules,
    from = 0,
  ) {
    this.#begin(from);
  }

  /** The next line. Unless it `mayCut`, a word that is too wide is left whole. */
  lineIn(room: number, mayCut = true): Line {
    const { text, offset } = this.#paragraph;
    const { start, word, graphemes } = this.#cursor;
    this.#fitter ??= new LineFitter(this.#paragraph, room);
    const fitter = this.#fitter;
    fitter.room = room;
    const length = trimmedEnd(text, 0, text.length);
    if (start === 0 && fitter.fits(0, length)) return this.#line(length, fitter.width, undefined);

    const starts = this.#words(length);
    const ends = this.#ends;
    let last = fitter.lastThatFits(start, ends, word);
    let width = last < word ? 0 : fitter.width;
    if (last + 1 < starts.length && !(graphemes && last < word)) {
      const hyphenated = this.#hyphenate(last + 1, last < word ? start : starts[last], width);
      if (hyphenated) return hyphenated;
    }
    if (last < word) {
      const cut = mayCut && this.rules.cutsAt?.(offset + start) !== false ? this.#cutWord() : undefined;
      if (cut) return cut;
      width = fitter.measure(start, ends[word]);
      last = word;
      while (ends[last + 1] === ends[last]) last++;
    }
    const next = last === starts.length - 1 ? undefined : { start: starts[last], word: last + 1, hyphens: 0 };
    return this.#line(Math.max(start, ends[last]), width, next);
  }

  /** Goes on past the line that it gave last. */
  advance(): void {
    if (this.#next) this.#cursor = this.#next;
    else if (this.#following === undefined) this.isDone = true;
    else this.#begin(this.#following);
  }

  /** The width of the widest word of the paragraph in hand, whose whole width is given. */
  widestWord(whole: number): number {
    const { text } = this.#paragraph;
    const starts = this.#words(trimmedEnd(text, 0, text.length));
    if (starts.length === 1) return whole;
    const fitter = this.#fitter!;
    return this.#ends.reduce((max, end, word) => Math.max(max, fitter.measure(starts[word - 1] ?? 0, end)), 0);
  }

  #begin(offset: number): void {
    const { style, rules: { pieces } } = this;
    NEXT_LINE_END.lastIndex = offset;
    const lineEnd = NEXT_LINE_END.exec(this.text);
    const text = this.text.slice(offset, lineEnd?.index);
    const isRightward = isAllRightward(text, style.direction);
    const rightToLeft = !isRightward && isRightToLeft(text, style.direction);
    this.#paragraph = { text, offset, style: directed(style, rightToLeft), pieces, isAllRightward: isRightward };
    this.#following = lineEnd ? lineEnd.index + lineEnd[0].length : undefined;
    this.#fitter = undefined;
    this.#starts = undefined;
    this.#cursor = START;
  }

  #words(length: number): number[] {
    if (this.#starts) return this.#starts;
    const { text, offset } = this.#paragraph;
    const { keepsIndent } = this.rules;
    const starts = this.rules.breaksOf?.(text.slice(0, length), offset) ?? breakOpportunities(text.slice(0, length));
    if (keepsIndent && starts.length > 1 && trimmedEnd(text, 0, starts[0]) === 0) starts.shift();
    this.#starts = starts;
    this.#ends = endsOfWords(text, starts);
    return starts;
  }

  #line(end: number, width: number, next: Cursor | undefined, fitter = this.#fitter!): Line {
    const { offset, style, isAllRightward = false } = this.#paragraph;
    const { start } = this.#cursor;
    const text = fitter.shown(start, end);
    const rightToLeft = style.direction === "rtl";
    this.#next = next;
    return { text, start: offset + start, end: offset + end, width, rightToLeft, isAllRightward, endsParagraph: !next };
  }

  /** Ends a line, `used` of which is full, within the word that follows, if that does any good. */
  #hyphenate(word: number, from: number, used: number): Line | undefined {
    const { hyphenator } = this.rules;
    const { text, style, offset } = this.#paragraph;
    const { start, hyphens } = this.#cursor;
    const { room } = this.#fitter!;
    if (!hyphenator || room - used < HYPHEN_ZONE * style.size) return undefined;
    if (used > 0 && hyphens >= MAX_HYPHENS_IN_A_ROW) return undefined;
    const points = hyphenator(text.slice(from, this.#ends[word]), offset + from).map((point) => from + point);
    const fitter = new LineFitter(this.#paragraph, room, "-");
    const end = points[fitter.lastThatFits(start, points, 0)];
    return end === undefined
      ? undefined
      : this.#line(end, fitter.width, { start: end, word, hyphens: hyphens + 1 }, fitter);
  }

  /** A word that is wider than a line fills lines until the rest of it fits, or is one grapheme. */
  #cutWord(): Line | undefined {
    const fitter = this.#fitter!;
    const { start, word, grapheme: first = 0 } = this.#cursor;
    const { graphemes = graphemeEnds(this.#paragraph.text, start, this.#ends[word]) } = this.#cursor;
    const grapheme = Math.max(first, fitter.lastThatFits(start, graphemes, first)) + 1;
    if (grapheme >= graphemes.length) return undefined;
    const end = graphemes[grapheme - 1];
    return this.#line(end, fitter.measure(start, end), { start: end, word, hyphens: 0, graphemes, grapheme });
  }
}

/** Where each word ends, without the spaces before the next one's start. */
function endsOfWords(text: string, starts: readonly number[]): number[] {
  const ends: number[] = [];
  for (let word = 0, from = 0; word < starts.length; from = starts[word++]) {
    const end = trimmedEnd(text, from, starts[word]);
    ends.push(end === from && word > 0 ? ends[word - 1] : end);
  }
  return ends;
}
