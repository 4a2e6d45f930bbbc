// Sets and paints a header's or a footer's line.
import type { Point } from "../base/geometry/rect.ts";
import type { Painter, TextColor } from "../paint/painter.ts";
import { layoutLine } from "../text/line.ts";
import { trimmedEnd } from "../text/line-fitter.ts";
import { strutOf } from "../text/line-metrics.ts";
import { resolveStyle, type TextStyle } from "../text/style.ts";
import { LINE_END } from "../text/unicode.ts";
import { fillFields, PARTS, type RunningParts } from "./running-text.ts";

export type RunningStyle = TextStyle & TextColor & { readonly size: number };

export const RUNNING_STYLE: RunningStyle = { size: 8, color: "#555" };

/** In points, the minimum gap between two parts. */
const GAP = 6;

const LINE_ENDS = new RegExp(LINE_END, "g");

/** Where the parts that have text lie across a place, and how much smaller than its style the line is set. */
export function setRunningText(
  place: { readonly x: number; readonly width: number },
  parts: RunningParts,
  fields: Readonly<Record<string, string | number>>,
  style: RunningStyle,
): { spans: { text: string; x: number; width: number }[]; scale: number } {
  const resolved = resolveStyle(style);
  const texts = PARTS.map((part) => lineOf(parts[part], fields));
  const widths = texts.map((text) => layoutLine(text, resolved, 0));
  const [left, center, right] = widths.map((width) => width > 0 ? width + GAP : 0);
  // Parts that would collide are set smaller, since cutting them would lose text.
  const scale = Math.min(1, place.width / (center > 0 ? center + 2 * Math.max(left, right) : left + right));
  const spans = texts.map((text, index) => {
    const width = scale * widths[index];
    return { text, x: place.x + (place.width - width) * index / 2, width };
  });
  return { spans: spans.filter(({ text }) => text), scale };
}

export function paintRunningText(
  painter: Painter,
  place: Point & { readonly width: number },
  parts: RunningParts,
  fields: Readonly<Record<string, string | number>>,
  style: RunningStyle = RUNNING_STYLE,
): void {
  const { spans, scale } = setRunningText(place, parts, fields, style);
  const y = place.y + scale * strutOf(resolveStyle(style), undefined).baseline;
  for (const { text, x } of spans) {
    painter.drawText({ x, y }, text, scale < 1 ? { ...style, size: style.size * scale } : style);
  }
}

function lineOf(part: string | undefined, fields: Readonly<Record<string, string | number>>): string {
  const line = part ? fillFields(part, fields).replace(LINE_ENDS, " ") : "";
  return line.slice(0, trimmedEnd(line, 0, line.length));
}
