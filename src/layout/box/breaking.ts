// Where the lines of a block may end (CSS Text 3).
import { breakOpportunities } from "../../text/breaks.ts";
import type { BreakingRules, Hyphenator } from "../../text/line-breaker.ts";
import { OBJECT, pieceAt } from "../../text/pieces.ts";
import { graphemeEnds } from "../../text/unicode.ts";
import { hyphenatorFor } from "../hyphens.ts";
import type { InlineContent, InlinePiece } from "./box.ts";
import type { TextStyle } from "./style.ts";

/** Between these, browsers break less often than Unicode does: after a hyphen or a question mark, or before a bracket. */
const ASCII_PAIR = /^[!-~]{2}$/;
/** A hyphen before a digit is a minus, but in a date or the like. */
const ASCII_BREAK = /-[^!),./:;?\]}$\d-]|(?<=[A-Za-z\d])-\d|\?[^!"'),./:;?\]}]|[!%),.:;\]|}][([{]/y;
const VISIBLE_ASCII = /^[ -~]*$/;
const SPACE = 0x20;
const LETTER = /[\p{L}\p{N}]/u;

/** `pieces` are the content's, with the sizes of their boxes. */
export class BreakRules implements BreakingRules {
  readonly hyphenator: Hyphenator | undefined;
  readonly keepsIndent: boolean;
  readonly #isPlain: boolean;

  constructor(
    private readonly content: InlineContent,
    readonly pieces: readonly InlinePiece[],
    private readonly root: TextStyle,
  ) {
    let isPlain = !content.isRich && root.wraps && root.wordBreak === "normal";
    let hyphenates = root.hyphens === "auto";
    for (const { text = root } of pieces) {
      isPlain &&= text.wraps && text.wordBreak === "normal";
      hyphenates ||= text.hyphens === "auto";
    }
    this.#isPlain = isPlain;
    this.hyphenator = hyphenates ? (word, at) => this.#hyphensIn(word, at) : undefined;
    this.keepsIndent = content.wrapping !== undefined;
  }

  breaksOf(text: string, offset: number): number[] {
    const plainBreaks = this.root.isThemed ? breakOpportunities : browserBreaks;
    return this.#isPlain ? plainBreaks(text) : richBreaks(text, offset, this.pieces, this.root, plainBreaks);
  }

  cutsAt(offset: number): boolean {
    const { wraps, overflowWrap, wordBreak, isThemed } = this.#styleAt(offset);
    return (wraps || isThemed) && (overflowWrap !== "normal" || wordBreak === "break-word");
  }

  #styleAt(offset: number): TextStyle {
    return this.pieces[pieceAt(this.pieces, offset)].text ?? this.root;
  }

  #hyphensIn(word: string, at: number): number[] {
    const { language, isThemed } = this.#styleAt(at);
    const allows = (point: number): boolean =>
      this.#styleAt(at + point).hyphens === "auto" && this.#styleAt(at + point).wraps;
    if (!isThemed && language === undefined) return [];
    return hyphenatorFor(language, this.content)?.(word, at).filter(allows) ?? [];
  }
}

function browserBreaks(text: string): number[] {
  if (!VISIBLE_ASCII.test(text)) {
    const unicode = breakOpportunities(text).filter((at) => !ASCII_PAIR.test(text.slice(at - 1, at + 1)));
    return [...unicode, ...asciiBreaks(text, false)].sort((a, b) => a - b);
  }
  const breaks = asciiBreaks(text, true);
  breaks.push(text.length);
  return breaks;
}

function asciiBreaks(text: string, withSpaces: boolean): number[] {
  const breaks = [];
  for (let at = 1; at < text.length; at++) {
    const before = text.charCodeAt(at - 1);
    if (before === SPACE) {
      if (withSpaces && text.charCodeAt(at) !== SPACE) breaks.push(at);
    } else if (
      before < 0x7f && (before < 0x30 || before > 0x39) && ((before | 0x20) < 0x61 || (before | 0x20) > 0x7a)
    ) {
      ASCII_BREAK.lastIndex = at - 1;
      if (text.charCodeAt(at) > SPACE && text.charCodeAt(at) < 0x7f && ASCII_BREAK.test(text)) breaks.push(at);
    }
  }
  return breaks;
}

/** Lines may end at each side of an atom, and the edges of an inline box stay with what it holds. */
function richBreaks(
  text: string,
  offset: number,
  pieces: readonly InlinePiece[],
  root: TextStyle,
  plainBreaks: (text: string) => number[],
): number[] {
  const pieceOf = (at: number): InlinePiece => pieces[pieceAt(pieces, offset + at)];
  const found = new Set<number>();
  /** The text since the last atom, without the edges, and where each of its characters is. */
  let run = "";
  let places: number[] = [];
  const endRun = (): void => {
    for (const at of run === "" ? [] : plainBreaks(run)) if (at < run.length) found.add(places[at]);
    run = "";
    places = [];
  };
  for (let at = 0; at < text.length; at++) {
    const piece = text[at] === OBJECT ? pieceOf(at) : undefined;
    if (piece?.edge || piece?.leader !== undefined) continue;
    if (!piece?.box) {
      run += text[at];
      places.push(at);
      continue;
    }
    endRun();
    let after = at + 1;
    while (text[after] === " " || (text[after] === OBJECT && pieceOf(after).edge === "end")) after++;
    found.add(at).add(after);
  }
  endRun();
  for (let index = pieceAt(pieces, offset), start = 0; start < text.length; index++) {
    const end = Math.min(text.length, pieces[index].end - offset);
    if (pieces[index].text?.wordBreak === "break-all") {
      for (const at of graphemeEnds(text, start, end)) if (LETTER.test(text[at] ?? "")) found.add(at);
    }
    start = end;
  }
  const breaks = new Set<number>();
  for (let at of found) {
    while (at > 0 && text[at - 1] === OBJECT && pieceOf(at - 1).edge === "start") at--;
    if (at <= 0 || at >= text.length) continue;
    const before = pieceOf(at - 1);
    const { wraps, wordBreak } = text[at - 1] === " " ? before.text ?? root : commonStyle(before, pieceOf(at), root);
    if (wraps && !(wordBreak === "keep-all" && LETTER.test(text[at - 1]) && LETTER.test(text[at]))) breaks.add(at);
  }
  return [...[...breaks].sort((a, b) => a - b), text.length];
}

/** That of the innermost box that holds both. */
function commonStyle(first: InlinePiece, second: InlinePiece, root: TextStyle): TextStyle {
  if (first.within === second.within) return first.text ?? root;
  for (let outer = first.within; outer; outer = outer.parent) {
    for (let inner = second.within; inner; inner = inner.parent) if (inner === outer) return outer.style.text;
  }
  return root;
}
