// Spans as lines.
import { paintSpanLine, type Tagger } from "../../paint/span-line.ts";
import {
  type ComputedSpanStyle,
  type ResolvedSpans,
  resolveSpans,
  type RichText,
  type SpanStyle,
} from "../../paint/spans.ts";
import { breakOpportunities } from "../../text/breaks.ts";
import { breakText, directed, type Line } from "../../text/line-breaker.ts";
import { LineFitter, trimmedEnd } from "../../text/line-fitter.ts";
import { rowOf, strutOf } from "../../text/line-metrics.ts";
import { placeLine } from "../../text/paragraph.ts";
import { pieceAt } from "../../text/pieces.ts";
import { type ResolvedStyle, resolveStyle } from "../../text/style.ts";
import type { BlockLayout, Box } from "./block-layout.ts";
import { hyphenatorFor } from "./hyphens.ts";
import { type ComputedTextStyle, computeTextStyle, definedOf } from "./computed-style.ts";
import { BREAK_RULES, type Fragment } from "./fragment.ts";
import { ARTIFACT } from "../../record/marks.ts";

/** A fragment that is one line of text. */
export interface LaidLine {
  readonly fragment: Fragment;
  readonly baseline: number;
  /** Where its text ends, from the column's left edge. */
  readonly right: number;
}

/** Orphans and widows: the minimum number of a paragraph's lines at the foot or the head of a column. */
export const MIN_LINES = 2;

export function resolveIn(flow: BlockLayout, text: RichText, box: Box): ResolvedSpans {
  const { notes } = flow.context;
  const { lineHeight = 1, size } = box.text;
  return resolveSpans(text, box.text, {
    width: box.width,
    height: Math.max(size, box.height - lineHeight * size),
    computedStyleOf: (kind, around) => presetOf(box.theme[kind === "code" ? "inlineCode" : "link"], around),
    footnote: notes && ((span) => notes.call(span)),
  });
}

const presets = new WeakMap<object, Map<number, SpanStyle>>();

function presetOf(style: Box["theme"]["link"], { size = 12 }: ComputedSpanStyle): SpanStyle {
  const bySize = presets.get(style) ?? new Map<number, SpanStyle>();
  if (!bySize.has(size)) {
    const { direction: _, ...computed } = computeTextStyle(style, { size });
    // A style that says nothing of the size leaves that of raised text alone.
    const ownSize = style.size ? computed.size : undefined;
    bySize.set(size, definedOf({ ...computed, background: style.background, size: ownSize }));
    presets.set(style, bySize);
  }
  return bySize.get(size)!;
}

export function setText(flow: BlockLayout, text: RichText, box: Box): LaidLine[] {
  const spans = resolveIn(flow, text, box);
  const style = resolveStyle(box.text);
  if (flow.extent) {
    measureSpans(flow, spans, style, box);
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
    hyphenator: hyphenate ? hyphenatorFor(language, flow.context) : undefined,
  });
  for (const name of spans.anchors) flow.anchor(name);
  return lines.map((line, index) => {
    if (index > 0 && (index < MIN_LINES || index > lines.length - MIN_LINES)) flow.join(BREAK_RULES.hold);
    return lineFragment(flow, { spans, style, line, align, inset: index === 0 ? first : rest }, box);
  });
}

export function fragmentsOfText(flow: BlockLayout, text: RichText, box: Box): Fragment[] {
  return setText(flow, text, box).map(({ fragment }) => fragment);
}

export interface LineRequest {
  readonly spans: ResolvedSpans;
  readonly style: ResolvedStyle;
  readonly line: Line;
  readonly align: ComputedTextStyle["align"];
  /** How far it is set in, at the side where it starts. */
  readonly inset: number;
}

export function lineFragment(
  flow: BlockLayout,
  { spans: { pieces }, style, line, align, inset }: LineRequest,
  box: Box,
): LaidLine {
  const spaced = rowOf(line, pieces, strutOf(style, box.text.lineHeight));
  // A line that no page holds gives up the room around its letters.
  const { height, baseline } = spaced.height <= box.height ? spaced : rowOf(line, pieces, strutOf(style, 1));
  const placed = placeLine(line, align, box.width - inset, baseline);
  const left = box.x + (line.rightToLeft ? 0 : inset);
  const { tag } = box;
  const paint: Fragment["paint"] = (tagged, x, y) => {
    const tagPart: Tagger = (role, key, alternative) =>
      tagged.tag(alternative === "" ? ARTIFACT : role ? `${tag}/${role}:${key}` : tag, alternative);
    tagged.tag(tag);
    paintSpanLine(tagged.painter, placed, pieces, { x: x + left, y }, tagPart);
  };
  const fragment = flow.fragment(box, height, paint, baseline);
  for (let index = pieceAt(pieces, line.start); pieces[index]?.end <= line.end; index++) {
    const { note } = pieces[index];
    if (note) fragment.notes = [...fragment.notes ?? [], ...flow.context.notes!.take(note)];
  }
  return { fragment, baseline, right: left + placed.x + placed.width };
}

export function measureSpans(flow: BlockLayout, { text, pieces }: ResolvedSpans, style: ResolvedStyle, box: Box): void {
  const indent = Math.abs(box.text.indent ?? 0);
  let word = 0;
  let whole = 0;
  for (const line of breakText(text, style, { room: Infinity, pieces })) {
    whole = Math.max(whole, line.width);
    if (line.width <= word) continue;
    const { rightToLeft, isAllRightward } = line;
    const own = directed(style, rightToLeft);
    const paragraph = { text: line.text, offset: line.start, style: own, pieces, isAllRightward };
    const fitter = new LineFitter(paragraph, Infinity);
    let start = 0;
    for (const end of breakOpportunities(line.text)) {
      word = Math.max(word, fitter.measure(start, trimmedEnd(line.text, start, end)));
      start = end;
    }
  }
  flow.need(box, word + indent, whole + indent);
}
