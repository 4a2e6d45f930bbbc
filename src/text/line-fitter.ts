import { codeAt } from "./code-units.ts";
import { layoutLine } from "./line.ts";
import { type Piece, setPieces } from "./pieces.ts";
import type { ResolvedStyle } from "./style.ts";

/** Lets a line fit a width that was worked out from its own measure. */
export const TOLERANCE = 1e-6;
const SOFT_HYPHEN = 0xad;

/** Where a stretch of text ends once its trailing spaces are left off. */
export function trimmedEnd(text: string, start: number, end: number): number {
  for (; end > start; end--) {
    const code = codeAt(text, end - 1);
    if (code !== 0x20 && code !== 0x09 && code !== 0x3000) break;
  }
  return end;
}

/** One paragraph of a text. */
export interface Paragraph {
  readonly text: string;
  /** Where it starts in the whole text. */
  readonly offset: number;
  /** It has the paragraph's direction. */
  readonly style: ResolvedStyle;
  /** Those of the whole text, if its style changes. */
  readonly pieces: readonly Piece[] | undefined;
  /** It is known to have nothing that reads from right to left. */
  readonly isAllRightward?: boolean;
}

/** Finds how much of a paragraph fits a width. Each try is shaped as it will be drawn, so a fit is exact. */
export class LineFitter {
  /** About how many code units fit: as many as last time. */
  #likelyLength: number;
  /** The width of the last stretch that fitted. */
  width = 0;

  /** `suffix` follows whatever is tried. */
  constructor(private readonly paragraph: Paragraph, public room: number, private readonly suffix = "") {
    this.#likelyLength = 2 * room / paragraph.style.size;
  }

  /** What a line shows. A soft hyphen that it breaks at becomes a hyphen. */
  shown(start: number, end: number): string {
    const { paragraph: { text }, suffix } = this;
    const breaksAtHyphen = end > start && codeAt(text, end - 1) === SOFT_HYPHEN && text[end] > " " && !suffix;
    return breaksAtHyphen ? `${text.slice(start, end - 1)}-` : text.slice(start, end) + suffix;
  }

  measure(start: number, end: number): number {
    const { offset, style, pieces, isAllRightward } = this.paragraph;
    const text = this.shown(start, end);
    if (!pieces) return layoutLine(text, style, 0);
    const rightToLeft = style.direction === "rtl";
    return setPieces({ text, start: offset + start, end: offset + end, rightToLeft, isAllRightward }, pieces, 0);
  }

  fits(start: number, end: number): boolean {
    // Shaping all of a very long stretch for each of its lines would take quadratic time, so its start is tried first.
    const { size } = this.paragraph.style;
    const clearlyTooWide = this.room + 4 * size;
    for (let length = 32 + Math.ceil(4 * this.room / size); start + length < end; length *= 2) {
      if (this.measure(start, start + length) > clearlyTooWide) return false;
    }
    const width = this.measure(start, end);
    if (width > this.room + TOLERANCE) return false;
    this.width = width;
    return true;
  }

  /** The last index from `first` on at which the text from `start` to `ends[index]` fits, or `first - 1`. */
  lastThatFits(start: number, ends: readonly number[], first: number): number {
    let guess = first;
    while (guess + 1 < ends.length && ends[guess + 1] - start <= this.#likelyLength) guess++;
    // Steps away from the guess in growing strides, then halves the gap.
    let lastFit = first - 1;
    let tooWide = ends.length;
    for (let stride = 1; tooWide - lastFit > 1; stride *= 2) {
      if (guess <= lastFit || guess >= tooWide) guess = (lastFit + tooWide) >> 1;
      if (this.fits(start, Math.max(start, ends[guess]))) {
        lastFit = guess;
        guess = Math.min(guess + stride, ends.length - 1);
      } else {
        tooWide = guess;
        guess = Math.max(guess - stride, first);
      }
    }
    if (lastFit >= first) this.#likelyLength = ends[lastFit] - start;
    return lastFit;
  }
}
