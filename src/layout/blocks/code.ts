// Lines as they were typed, with their numbers and a mark where one wraps.
import { checkInteger, checkText } from "../../base/check.ts";
import { Path } from "../../base/geometry/path.ts";
import type { RichText, TextSpan } from "../../paint/spans.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { layoutLine as widthOf } from "../../text/line.ts";
import { LINE_END } from "../../text/unicode.ts";
import { blockBox } from "../box/block.ts";
import { addExtra, type Box, type InlineContent } from "../box/box.ts";
import { anonymousStyle, type Break, BREAKS, type Style } from "../box/style.ts";
import { metricsOfText } from "../box/text-metrics.ts";
import { expandTabs } from "../tabs.ts";
import type { CodeBlock } from "./blocks.ts";
import { highlight } from "./highlight.ts";
import { setText } from "./paragraph.ts";
import type { Scope } from "./scope.ts";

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

/** Gives a box a child for each line of some code. */
export function setCode(box: Box, block: Omit<CodeBlock, "type">, scope: Scope): void {
  const { language, lineNumbers = false, digits = 1 } = block;
  if (language !== undefined) checkText("language", language);
  const firstNumber = typeof lineNumbers === "boolean" ? 1 : checkInteger("lineNumbers", lineNumbers, 0);
  const lines = linesOf(typeof block.text === "string" && language ? highlight(block.text, language) : block.text);
  const { orphans, widows } = scope.text;
  const text = {
    ...scope.text,
    direction: "ltr",
    align: "left",
    indent: 0,
    hyphens: "manual",
    orphans: 1,
    widows: 1,
  } as const;
  const { resolved } = metricsOfText(text);
  const digit = widthOf("0", resolved, 0);
  const places = Math.max(checkInteger("digits", digits, 1), `${firstNumber + lines.length - 1}`.length);
  const numbers = { ...text, color: GUTTER_COLOR, bold: undefined, italic: undefined, features: undefined };
  const gutter = {
    text: numbers,
    tag: ARTIFACT,
    gap: AFTER_NUMBER * digit,
    indent: (places + AFTER_NUMBER) * digit,
    isRightToLeft: false,
  };
  const styles = new Map<Break, Style>();
  const insetIn = (width: number): number => Math.min(width / 4, WRAP_INSET * digit);
  box.children = lines.map((source, index) => {
    const isEnd = index < orphans || index > lines.length - widows;
    const kept = index === 0
      ? BREAKS.free
      : isEnd
      ? BREAKS.hold
      : lines.length <= SHORT_LINES
      ? BREAKS.keep
      : BREAKS.free;
    const breakBefore = source.startsPage ? BREAKS.page : kept;
    if (!styles.has(breakBefore)) {
      styles.set(breakBefore, { ...anonymousStyle(text), breakBefore, breakInside: BREAKS.keep });
    }
    const wrapping: InlineContent["wrapping"] = {
      indentIn: (width) =>
        Math.min(DEEPEST_HANG * width, widthOf(/^ */.exec(source.text)![0], resolved, 0)) + insetIn(width),
      paint(painter, { x, y }, width): void {
        painter.strokePath(hookedArrow(x - insetIn(width), y, insetIn(width)), {
          color: GUTTER_COLOR,
          width: text.size / 16,
        });
      },
    };
    const line = setText(blockBox(styles.get(breakBefore)!, scope.tag), source.spans, scope, wrapping);
    return lineNumbers === false ? line : addExtra(line, { marker: { ...gutter, label: `${firstNumber + index}` } });
  });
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
