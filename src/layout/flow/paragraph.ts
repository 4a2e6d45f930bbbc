// Spans as lines.
import { paintSpanLine, type Tagger } from "../../paint/span-line.ts";
import { type Look, type RichText, type SettledSpans, settleSpans, type SpanStyle } from "../../paint/spans.ts";
import { breakOpportunities } from "../../text/breaks.ts";
import { breakText, directed, type Line } from "../../text/line-breaker.ts";
import { LineFitter, trimmedEnd } from "../../text/line-fitter.ts";
import { rowOf, strutOf } from "../../text/line-metrics.ts";
import { placeLine } from "../../text/paragraph.ts";
import { pieceAt } from "../../text/pieces.ts";
import { type SettledStyle, settleStyle } from "../../text/style.ts";
import type { Box, Galley } from "./block-layout.ts";
import { hyphenatorFor } from "./hyphens.ts";
import { definedOf, type TextLook, textLookOf } from "./computed-style.ts";
import { JOINTS, type Slice } from "./fragment.ts";

/** A slice that is one line of text. */
export interface SetLine {
  readonly slice: Slice;
  readonly baseline: number;
  /** Where its text ends, from the column's left edge. */
  readonly right: number;
}

/** The fewest lines of a paragraph that stand at the foot or the head of a column. */
export const FEWEST_LINES = 2;

export function settleIn(galley: Galley, text: RichText, box: Box): SettledSpans {
  const { notes } = galley.shop;
  const { lineHeight = 1, size } = box.text;
  return settleSpans(text, box.text, {
    width: box.width,
    height: Math.max(size, box.height - lineHeight * size),
    lookOf: (kind, around) => presetOf(box.theme[kind === "code" ? "inlineCode" : "link"], around),
    footnote: notes && ((span) => notes.call(span)),
  });
}

const presets = new WeakMap<object, Map<number, SpanStyle>>();

function presetOf(style: Box["theme"]["link"], { size = 12 }: Look): SpanStyle {
  const bySize = presets.get(style) ?? new Map<number, SpanStyle>();
  if (!bySize.has(size)) {
    const { direction: _, ...look } = textLookOf(style, { size });
    // A look that says nothing of the size leaves that of raised text alone.
    bySize.set(size, definedOf({ ...look, background: style.background, size: style.size ? look.size : undefined }));
    presets.set(style, bySize);
  }
  return bySize.get(size)!;
}

export function setText(galley: Galley, text: RichText, box: Box): SetLine[] {
  const spans = settleIn(galley, text, box);
  const style = settleStyle(box.text);
  if (galley.extent) {
    measureSpans(galley, spans, style, box);
    return [];
  }
  const { hyphenate, language, align } = box.text;
  const indent = Math.max(-box.width / 2, Math.min(box.width / 2, box.text.indent ?? 0));
  const first = Math.max(0, indent);
  const rest = Math.max(0, -indent);
  const lines = breakText(spans.text, style, {
    room: box.width - rest,
    firstRoom: box.width - first,
    pieces: spans.pieces,
    hyphenator: hyphenate ? hyphenatorFor(language, galley.shop) : undefined,
  });
  for (const name of spans.anchors) galley.anchor(name);
  return lines.map((line, index) => {
    if (index > 0 && (index < FEWEST_LINES || index > lines.length - FEWEST_LINES)) galley.join(JOINTS.hold);
    return setLine(galley, { spans, style, line, align, inset: index === 0 ? first : rest }, box);
  });
}

export function slicesOfText(galley: Galley, text: RichText, box: Box): Slice[] {
  return setText(galley, text, box).map(({ slice }) => slice);
}

export interface LineWish {
  readonly spans: SettledSpans;
  readonly style: SettledStyle;
  readonly line: Line;
  readonly align: TextLook["align"];
  /** How far it is set in, at the side where it starts. */
  readonly inset: number;
}

export function setLine(galley: Galley, { spans: { pieces }, style, line, align, inset }: LineWish, box: Box): SetLine {
  const spaced = rowOf(line, pieces, strutOf(style, box.text.lineHeight));
  // A line that no page holds gives up the room around its letters.
  const { height, baseline } = spaced.height <= box.height ? spaced : rowOf(line, pieces, strutOf(style, 1));
  const placed = placeLine(line, align, box.width - inset, baseline);
  const left = box.x + (line.rightToLeft ? 0 : inset);
  const { tag } = box;
  const paint: Slice["paint"] = (stage, x, y) => {
    const tagPart: Tagger = (role, key, alternative) => stage.tag(role ? `${tag}/${role}:${key}` : tag, alternative);
    stage.tag(tag);
    paintSpanLine(stage.painter, placed, pieces, { x: x + left, y }, tagPart);
  };
  const slice = galley.slice(box, height, paint, baseline);
  for (let index = pieceAt(pieces, line.start); pieces[index]?.end <= line.end; index++) {
    const { note } = pieces[index];
    if (note) slice.notes = [...slice.notes ?? [], ...galley.shop.notes!.take(note)];
  }
  return { slice, baseline, right: left + placed.x + placed.width };
}

export function measureSpans(galley: Galley, { text, pieces }: SettledSpans, style: SettledStyle, box: Box): void {
  const indent = Math.abs(box.text.indent ?? 0);
  let word = 0;
  let whole = 0;
  for (const line of breakText(text, style, { room: Infinity, pieces })) {
    whole = Math.max(whole, line.width);
    if (line.width <= word) continue;
    const { rightToLeft, isAllRightward } = line;
    const paragraph = {
      text: line.text,
      offset: line.start,
      style: directed(style, rightToLeft),
      pieces,
      isAllRightward,
    };
    const fitter = new LineFitter(paragraph, Infinity);
    let start = 0;
    for (const end of breakOpportunities(line.text)) {
      word = Math.max(word, fitter.measure(start, trimmedEnd(line.text, start, end)));
      start = end;
    }
  }
  galley.need(box, word + indent, whole + indent);
}
