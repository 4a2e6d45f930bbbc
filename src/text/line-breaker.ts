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

/** Gives the offsets at which a word may be hyphenated. */
export type Hyphenator = (word: string) => readonly number[];

export interface Breaking {
  /** It may be Infinity. */
  readonly room: number;
  /** That of the first line, if it differs. */
  readonly firstRoom?: number;
  readonly pieces?: readonly Piece[];
  readonly hyphenator?: Hyphenator;
  /** Whether the spaces that start a paragraph stay with its first word, even if that must then be cut. */
  readonly keepsIndent?: boolean;
  /** It stops once it has more lines than this. */
  readonly enough?: number;
}

const NEXT_LINE_END = new RegExp(LINE_END, "g");
/** In ems. A line with less room to spare looks well enough without a hyphen. */
const HYPHEN_ZONE = 2;
const MAX_HYPHENS_IN_A_ROW = 2;

/** There is always a line, and a line end at the very end is followed by an empty one. */
export function breakText(text: string, style: ResolvedStyle, breaking: Breaking): Line[] {
  const { pieces, enough = Infinity } = breaking;
  const lines: Line[] = [];
  for (let offset = 0; lines.length <= enough;) {
    NEXT_LINE_END.lastIndex = offset;
    const lineEnd = NEXT_LINE_END.exec(text);
    const own = text.slice(offset, lineEnd?.index);
    const isRightward = isAllRightward(own, style.direction);
    const rightToLeft = !isRightward && isRightToLeft(own, style.direction);
    const paragraph = { text: own, offset, style: directed(style, rightToLeft), pieces, isAllRightward: isRightward };
    new ParagraphBreaker(paragraph, breaking, lines).run();
    if (!lineEnd) break;
    offset = lineEnd.index + lineEnd[0].length;
  }
  return lines;
}

/** A wrapped line has its paragraph's direction, whatever its own first letter is. */
export function directed(style: ResolvedStyle, rightToLeft: boolean): ResolvedStyle {
  const direction = rightToLeft ? "rtl" : "ltr";
  return style.direction === direction ? style : { ...style, direction };
}

class ParagraphBreaker {
  readonly #fitter: LineFitter;
  /** Where the next line starts. */
  #start = 0;
  #hyphens = 0;

  constructor(
    private readonly paragraph: Paragraph,
    private readonly breaking: Breaking,
    private readonly lines: Line[],
  ) {
    const { room, firstRoom = room } = breaking;
    this.#fitter = new LineFitter(paragraph, lines.length === 0 ? firstRoom : room);
  }

  run(): void {
    const { text } = this.paragraph;
    const fitter = this.#fitter;
    const length = trimmedEnd(text, 0, text.length);
    if (fitter.fits(0, length)) return this.#add(length, fitter.width, true);

    const starts = breakOpportunities(text.slice(0, length));
    if (this.breaking.keepsIndent && starts.length > 1 && trimmedEnd(text, 0, starts[0]) === 0) starts.shift();
    const ends = endsOfWords(text, starts);
    for (let word = 0; word < starts.length;) {
      let last = fitter.lastThatFits(this.#start, ends, word);
      let width = last < word ? 0 : fitter.width;
      if (
        last + 1 < starts.length && this.#hyphenate(last < word ? this.#start : starts[last], ends[last + 1], width)
      ) {
        word = last + 1;
        continue;
      }
      if (last < word) {
        this.#cutWord(ends[word]);
        last = fitter.lastThatFits(this.#start, ends, word);
        width = last < word ? fitter.measure(this.#start, ends[word]) : fitter.width;
        last = Math.max(last, word);
        while (ends[last + 1] === ends[last]) last++;
      }
      this.#add(Math.max(this.#start, ends[last]), width, last === starts.length - 1);
      this.#hyphens = 0;
      this.#start = starts[last];
      word = last + 1;
    }
  }

  #add(end: number, width: number, endsParagraph: boolean, fitter = this.#fitter): void {
    const { offset, style, isAllRightward = false } = this.paragraph;
    const text = fitter.shown(this.#start, end);
    const rightToLeft = style.direction === "rtl";
    const start = offset + this.#start;
    this.lines.push({ text, start, end: offset + end, width, rightToLeft, isAllRightward, endsParagraph });
    this.#start = end;
    this.#fitter.room = this.breaking.room;
  }

  /** Ends a line, `used` of which is full, within the word that follows. Says whether it did. */
  #hyphenate(from: number, to: number, used: number): boolean {
    const { hyphenator } = this.breaking;
    const { text, style } = this.paragraph;
    const { room } = this.#fitter;
    if (!hyphenator || room - used < HYPHEN_ZONE * style.size) return false;
    if (used > 0 && this.#hyphens >= MAX_HYPHENS_IN_A_ROW) return false;
    const points = hyphenator(text.slice(from, to)).map((point) => from + point);
    const fitter = new LineFitter(this.paragraph, room, "-");
    const last = fitter.lastThatFits(this.#start, points, 0);
    if (last < 0) return false;
    this.#add(points[last], fitter.width, false, fitter);
    this.#hyphens++;
    return true;
  }

  /** A word that is wider than a line fills lines until the rest of it fits, or is one grapheme. */
  #cutWord(end: number): void {
    const fitter = this.#fitter;
    const graphemes = graphemeEnds(this.paragraph.text, this.#start, end);
    for (let next = 0; next < graphemes.length;) {
      next = Math.max(next, fitter.lastThatFits(this.#start, graphemes, next)) + 1;
      if (next === graphemes.length) break;
      this.#add(graphemes[next - 1], fitter.measure(this.#start, graphemes[next - 1]), false);
    }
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
