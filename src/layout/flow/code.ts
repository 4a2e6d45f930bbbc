// Lines as they were typed, with their numbers and a mark where one wraps.
import { checkInteger, checkText } from "../../base/check.ts";
import { Path } from "../../base/geometry/path.ts";
import type { RichText, TextSpan } from "../../paint/spans.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { layoutLine as widthOf } from "../../text/line.ts";
import { breakText } from "../../text/line-breaker.ts";
import { resolveStyle } from "../../text/style.ts";
import { LINE_END } from "../../text/unicode.ts";
import { expandTabs } from "../tabs.ts";
import type { CodeBlock } from "./blocks.ts";
import type { BlockLayout, Box, Marker, Steps } from "./block-layout.ts";
import { highlight } from "./highlight.ts";
import { lineFragment, measureSpans, MIN_LINES, resolveIn } from "./paragraph.ts";
import { BREAK_RULES } from "./fragment.ts";

const KEPT_LINE_END = new RegExp(`(${LINE_END.source})`);
/** Code of up to this many lines stays in one column. */
const SHORT_LINES = 12;
const GUTTER_COLOR = "#69707a";
/** In widths of a digit: between a number and its line, and before the rest of a line that wraps. */
const AFTER_NUMBER = 2;
const WRAP_INSET = 2;
/** Of the width. The rest of a line that wraps keeps its indentation up to this. */
const DEEPEST_HANG = 1 / 3;

interface SourceLine {
  readonly spans: RichText[];
  text: string;
  /** What follows its last tab, which says where the next one leads. */
  sinceTab: string;
  readonly startsPage: boolean;
}

export function* setCode(flow: BlockLayout, block: CodeBlock, outer: Box): Steps {
  const { language, lineNumbers = false, digits = 1 } = block;
  if (language !== undefined) checkText("language", language);
  const firstNumber = typeof lineNumbers === "boolean" ? 1 : checkInteger("lineNumbers", lineNumbers, 0);
  const source = typeof block.text === "string" && language ? highlight(block.text, language) : block.text;
  const lines = linesOf(source);
  const text = { ...outer.text, direction: "ltr" } as const;
  const style = resolveStyle(text);
  const digit = widthOf("0", style, 0);
  const places = Math.max(checkInteger("digits", digits, 1), `${firstNumber + lines.length - 1}`.length);
  const gutter = lineNumbers === false ? 0 : Math.min(outer.width / 2, (places + AFTER_NUMBER) * digit);
  const box = { ...outer, text, x: outer.x + gutter, width: outer.width - gutter };
  const inset = Math.min(box.width / 4, WRAP_INSET * digit);
  const numberStyle = { font: text.font, size: text.size, color: GUTTER_COLOR };
  const numberAt = (label: string): Marker => (tagged, x, y) => {
    tagged.tag(ARTIFACT);
    const left = Math.max(outer.x, box.x - (label.length + AFTER_NUMBER) * digit);
    tagged.painter.drawText({ x: x + left, y }, label, numberStyle);
  };
  const wrapMarkAt = (hang: number): Marker => (tagged, x, y) => {
    tagged.tag(ARTIFACT);
    tagged.painter.strokePath(hookedArrow(x + box.x + hang, y, inset), { color: GUTTER_COLOR, width: text.size / 16 });
  };

  for (const [index, source] of lines.entries()) {
    const spans = resolveIn(flow, source.spans, box);
    if (flow.extent) {
      measureSpans(flow, spans, style, box);
      continue;
    }
    if (source.startsPage) flow.join(BREAK_RULES.page);
    if (index > 0 && lines.length <= SHORT_LINES) flow.join(BREAK_RULES.keep);
    if (index > 0 && (index < MIN_LINES || index > lines.length - MIN_LINES)) flow.join(BREAK_RULES.hold);
    const hang = Math.min(DEEPEST_HANG * box.width, widthOf(/^ */.exec(source.text)![0], style, 0));
    const wrapped = breakText(spans.text, style, {
      room: box.width - hang - inset,
      firstRoom: box.width,
      pieces: spans.pieces,
      keepsIndent: true,
    });
    for (const [part, line] of wrapped.entries()) {
      if (part > 0) flow.join(BREAK_RULES.keep);
      if (part > 0) flow.markers.push(wrapMarkAt(hang));
      else if (lineNumbers !== false) flow.markers.push(numberAt(`${firstNumber + index}`));
      yield lineFragment(flow, { spans, style, line, align: "left", inset: part > 0 ? hang + inset : 0 }, box)
        .fragment;
    }
  }
}

/** It is a path, so that it is not copied with the code. */
function hookedArrow(x: number, baseline: number, room: number): Path {
  const unit = room / 12;
  const y = baseline - 2.5 * unit;
  const tip = x + 8.5 * unit;
  return new Path().moveTo(x + 2 * unit, y - 4 * unit).lineTo(x + 2 * unit, y).lineTo(tip, y)
    .moveTo(tip - 2 * unit, y - 2 * unit).lineTo(tip, y).lineTo(tip - 2 * unit, y + 2 * unit);
}

/** A line end at the very end starts no line. */
function linesOf(source: RichText): SourceLine[] {
  const lines: SourceLine[] = [{ spans: [], text: "", sinceTab: "", startsPage: false }];
  const add = (part: RichText, wrap: (text: RichText) => RichText): void => {
    if (Array.isArray(part)) return part.forEach((inner) => add(inner, wrap));
    if (typeof part !== "string") {
      const { text, ...rest } = part as TextSpan ?? {};
      return text === undefined
        ? void lines.at(-1)!.spans.push(part)
        : add(text, (own) => wrap({ ...rest, text: own }));
    }
    part.split(KEPT_LINE_END).forEach((typed, index) => {
      const line = lines.at(-1)!;
      if (index % 2 === 1) return lines.push({ spans: [], text: "", sinceTab: "", startsPage: typed === "\f" });
      const tab = typed.lastIndexOf("\t");
      const text = tab < 0 ? typed : expandTabs(line.sinceTab + typed).slice(line.sinceTab.length);
      line.sinceTab = tab < 0 ? line.sinceTab + typed : typed.slice(tab + 1);
      line.text += text;
      if (text !== "") line.spans.push(wrap(text));
    });
  };
  add(source, (text) => text);
  if (lines.length > 1 && lines.at(-1)!.spans.length === 0) lines.pop();
  return lines;
}
