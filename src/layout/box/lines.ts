// The lines of a block, between its floats.
import type { Rect } from "../../base/geometry/rect.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { directed, type Line, LineBreaker } from "../../text/line-breaker.ts";
import type { Row } from "../../text/line-metrics.ts";
import { withEllipsis } from "../../text/paragraph.ts";
import { pieceAt, setPieces } from "../../text/pieces.ts";
import type { Aside, Box, Containing, Extent, InlineBox, InlineContent } from "./box.ts";
import { BreakRules } from "./breaking.ts";
import type { Band, Floats } from "./floats.ts";
import { type Escaping, extend, type Fragment, ROUNDING } from "./fragment.ts";
import { escapingAt } from "./layout.ts";
import { lineFragment, objectOf, type Paragraphs, rowOfLine, sizedPieces } from "./line-box.ts";
import { contributionOf } from "./sizes.ts";
import { BREAKS, clipsAcross, isOutOfFlow, resolve, type TextStyle } from "./style.ts";
import { metricsOfText } from "./text-metrics.ts";

/** A block in its formatting context. Places are from the corner of that. */
export interface LineSpace {
  readonly floats: Floats;
  /** Its content box. */
  readonly band: Band;
  readonly containing: Containing;
  /** The corner of its border box. */
  readonly left: number;
  readonly top: number;
  readonly children: Fragment[];
  readonly escaping: Escaping[];
  /** Gives a float's width with its margins, and what places it from some height down. */
  prepareFloat(box: Box): { readonly width: number; place(y: number): void };
}

/** Browsers count in parts of a pixel, and let a line be one of those too long. */
const LEEWAY = 0.75 / 64;

export function measureLines(content: InlineContent, root: TextStyle, height: number): Extent {
  const containing = { width: NaN, height, ceiling: Infinity };
  const indent = root.hangs ? Math.abs(resolve(root.indent, 0)) : content.isContinued ? 0 : resolve(root.indent, 0);
  const widthOf = (side: keyof Extent, both: boolean): Extent => {
    const pieces = !content.isRich ? content.pieces : content.pieces.map((piece) => {
      if (!piece.box) return piece;
      const box = piece.atom
        ? { ...piece.box, width: contributionOf(piece.atom, height)[side] }
        : objectOf(piece, root, containing);
      return { ...piece, box };
    });
    let min = 0;
    let max = 0;
    const breaker = new LineBreaker(content.text, metricsOfText(root).paragraph, new BreakRules(content, pieces, root));
    for (let isFirst = true; !breaker.isDone; isFirst = false) {
      checkNotStopped();
      const line = breaker.lineIn(Infinity);
      const added = isFirst || root.isThemed ? indent : 0;
      max = Math.max(max, line.width + added);
      if ((both || side === "min") && line.width + added > min) {
        min = Math.max(min, breaker.widestWord(line.width) + added);
      }
      breaker.advance();
      if (isFirst && breaker.isDone && !content.isRich) content.whole = line;
    }
    return { min, max };
  };
  let { min, max } = widthOf("max", !content.isRich);
  if (content.isRich) min = widthOf("min", true).min;
  if (root.wraps && !root.isThemed && (root.overflowWrap === "anywhere" || root.wordBreak === "break-word")) {
    min = Math.min(min, root.size);
  }
  for (const { box } of content.asides) {
    if (box.style.float === "none" || isOutOfFlow(box.style)) continue;
    const float = contributionOf(box, height);
    min = Math.max(min, float.min);
    max += float.max;
  }
  return { min, max: Math.max(min, max) };
}

/** Adds the lines from `top` down, and gives where they end. They start at the offset `from` of the text. */
export function layOutLines(box: Box, space: LineSpace, top: number): number {
  const { style, tag } = box;
  const content = box.inline!;
  const { containing, band, floats } = space;
  const paragraphs = { content, pieces: sizedPieces(content, style.text, containing), style, tag, containing };
  const { whole } = content;
  const room = band.right - band.left;
  // Most cells have one line, which was broken when they were measured.
  if (whole && whole.width <= room + LEEWAY && style.text.indent === 0 && top >= floats.bottom) {
    const fragment = lineFragment(whole, rowOfLine(whole, paragraphs), room, paragraphs, ignore);
    fragment.x = band.left - space.left;
    fragment.y = top - space.top;
    space.children.push(fragment);
    return top + fragment.height;
  }
  return new LineSetter(paragraphs, space, top).run();
}

function ignore(): void {}

class LineSetter {
  readonly #breaker: LineBreaker;
  readonly #lines: Fragment[] = [];
  /** The first aside that has not been placed. */
  #aside = 0;
  /** The reach of each inline box that is positioned, from the block's corner. */
  #inlines: Map<InlineBox, Rect> | undefined;
  readonly #positioned: [Aside, Escaping][] = [];

  constructor(private readonly paragraphs: Paragraphs, private readonly space: LineSpace, private y: number) {
    const { content, pieces, style: { text } } = paragraphs;
    this.#breaker = new LineBreaker(
      content.text,
      metricsOfText(text).paragraph,
      new BreakRules(content, pieces, text),
      content.from,
    );
    while (content.asides[this.#aside]?.at < (content.from ?? 0)) this.#aside++;
  }

  run(): number {
    const { lineClamp } = this.paragraphs.style.arrangement;
    const { orphans, widows, isThemed } = this.paragraphs.style.text;
    const lines = this.#lines;
    while (!this.#breaker.isDone && lines.length < lineClamp) this.#addLine();
    for (let index = 1; index < lines.length; index++) {
      if (index < orphans || index > lines.length - widows) lines[index].before = isThemed ? BREAKS.hold : BREAKS.keep;
    }
    for (const [{ within }, escaping] of this.#positioned) {
      let holder = within;
      while (holder && holder.style.position === "static") holder = holder.parent;
      const block = escaping.box.style.position === "absolute" ? holder && this.#inlines?.get(holder) : undefined;
      this.space.escaping.push(block ? { ...escaping, block } : escaping);
    }
    return this.y;
  }

  #indent(): number {
    const { content, style: { text }, containing: { width } } = this.paragraphs;
    const isFirst = this.#lines.length === 0 && !content.isContinued;
    if (content.wrapping) return isFirst ? 0 : content.wrapping.indentIn(width);
    if (isFirst === text.hangs) return 0;
    const indent = resolve(text.indent, width);
    return text.isThemed ? Math.min(width / 2, indent) : indent;
  }

  #addLine(): void {
    checkNotStopped();
    const { paragraphs, space } = this;
    const { content, style } = paragraphs;
    const indent = this.#indent();
    const waiting: ReturnType<LineSpace["prepareFloat"]>[] = [];
    const others: Aside[] = [];
    const { line, row, band } = this.#fit(indent, waiting, others);
    this.#breaker.advance();
    const room = band.right - band.left - indent;
    const isClamped = this.#lines.length + 1 === style.arrangement.lineClamp && !this.#breaker.isDone;
    const isCut = line.width > room + LEEWAY && style.arrangement.textOverflow === "ellipsis" && clipsAcross(style);
    const shown = isClamped || isCut ? this.#withEllipsis(line, room) : line;
    const x = band.left + (line.rightToLeft ? 0 : indent) - space.left;
    const y = this.y - space.top;
    const fragment = lineFragment(shown, row, room, paragraphs, (inline, part) => this.#noteInline(inline, part, x, y));
    fragment.x = x;
    fragment.y = y;
    const { wrapping } = content;
    if (wrapping && this.#lines.length > 0) {
      const { width } = paragraphs.containing;
      extend(fragment, {
        paint: (tagged, rect) => wrapping.paint(tagged.artifact(), { x: rect.x, y: rect.y + row.baseline }, width),
      });
    }
    this.#lines.push(fragment);
    space.children.push(fragment);
    this.y += row.height;
    for (const float of waiting) float.place(this.y);
    for (const aside of others) {
      if (isOutOfFlow(aside.box.style)) this.#addPositioned(aside, line, fragment);
      else this.y = Math.max(this.y, space.floats.clearanceOf(aside.box.style.clear));
    }
  }

  /** Finds the next line's place. Of the floats in it, it places those that fit beside it, and the others wait. */
  #fit(
    indent: number,
    waiting: ReturnType<LineSpace["prepareFloat"]>[],
    others: Aside[],
  ): { line: Line; row: Row; band: Band } {
    const { paragraphs, space } = this;
    const { asides, text } = paragraphs.content;
    const { floats, band: outer } = space;
    const leeway = paragraphs.style.text.isThemed ? 0 : LEEWAY;
    for (let height = 0;;) {
      const band = floats.bandAt(this.y, this.y + height, outer);
      const room = band.right - band.left - indent;
      const line = this.#breaker.lineIn(Math.max(0, room) + leeway, band === outer);
      if (band !== outer && line.width > room + leeway + ROUNDING) {
        this.y = floats.nextBelow(this.y);
        height = 0;
        continue;
      }
      const aside = asides[this.#aside];
      const isInLine = aside &&
        (aside.at <= line.end ||
          (line.endsParagraph && text.slice(line.end, aside.at).search(/[^ ]/) < 0 && aside.at <= text.length) ||
          line.end >= text.length);
      if (isInLine) {
        this.#aside++;
        const isFloat = aside.box.style.float !== "none" && !isOutOfFlow(aside.box.style);
        const float = isFloat ? space.prepareFloat(aside.box) : undefined;
        const used = float ? this.#widthUpTo(line, aside.at) : 0;
        if (!float) others.push(aside);
        else if (waiting.length === 0 && (used === 0 || used + float.width <= room + leeway)) float.place(this.y);
        else waiting.push(float);
        continue;
      }
      const row = rowOfLine(line, paragraphs);
      const taller = row.height > height ? floats.bandAt(this.y, this.y + row.height, outer) : band;
      if (taller.left === band.left && taller.right === band.right) return { line, row, band };
      height = row.height;
    }
  }

  #widthUpTo(line: Line, at: number): number {
    if (at >= line.end) return line.width;
    const end = line.start + line.text.slice(0, Math.max(0, at - line.start)).trimEnd().length;
    return end <= line.start
      ? 0
      : setPieces({ ...line, end, text: line.text.slice(0, end - line.start) }, this.paragraphs.pieces, 0);
  }

  #withEllipsis(line: Line, room: number): Line {
    const { pieces, style } = this.paragraphs;
    const own = directed(metricsOfText(style.text).paragraph, line.rightToLeft);
    return withEllipsis(line, {
      text: line.text.slice(0, line.end - line.start),
      offset: line.start,
      pieces,
      style: own,
    }, room);
  }

  #noteInline(inline: InlineBox, part: Fragment, left: number, top: number): void {
    if (inline.style.position === "static") return;
    this.#inlines ??= new Map();
    const { x = left + part.x, y = top + part.y } = this.#inlines.get(inline) ?? {};
    const width = Math.max(0, left + part.x + part.width - x);
    this.#inlines.set(inline, { x, y, width, height: top + part.y + part.height - y });
  }

  /** One that was inline would stand where it is in the line, and a block under that. */
  #addPositioned(aside: Aside, line: Line, fragment: Fragment): void {
    const { band, left } = this.space;
    const { placed, pieces } = fragment.line!;
    const share = line.rightToLeft ? 1 : 0;
    const offset = aside.within?.offset ?? pieces[pieceAt(pieces, aside.at)].within?.offset;
    const used = this.#widthUpTo(line, aside.at);
    const area = aside.box.extra?.wasInline
      ? {
        x: fragment.x + placed.x + (line.rightToLeft ? placed.width - used : used),
        y: fragment.y,
        width: 0,
        height: 0,
      }
      : {
        x: band.left - left,
        y: fragment.y + (used > 0 ? fragment.height : 0),
        width: band.right - band.left,
        height: 0,
      };
    const moved = aside.within && offset ? { ...area, x: area.x + offset.x, y: area.y + offset.y } : area;
    this.#positioned.push([aside, escapingAt(aside.box, moved, share)]);
  }
}
