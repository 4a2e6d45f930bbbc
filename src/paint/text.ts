// Sets text at a point or in a box.
import { checkText } from "../base/check.ts";
import type { Point, Rect, Size } from "../base/geometry/rect.ts";
import type { Recorder } from "../record/recorder.ts";
import { shapeLine } from "../text/line.ts";
import { lineMetrics } from "../text/measure.ts";
import { layoutBox, shapePlacedLine } from "../text/paragraph.ts";
import { styleWarnings, type TextBoxStyle, type TextStyle } from "../text/style.ts";
import type { Brush } from "./brush.ts";
import { GlyphSink } from "./glyph-sink.ts";
import type { Painter } from "./painter.ts";
import { recorderOf } from "./painter-state.ts";
import { paintSpanLine } from "./span-line.ts";
import { resolveSpans, type RichText } from "./spans.ts";

/** The size of text that was drawn in a box. */
export interface TextBoxResult extends Size {
  /** Whether some of it was left out for an ellipsis. */
  readonly truncated: boolean;
  /** Whether some of it was painted outside the box. */
  readonly overflowed: boolean;
}

const LINE_EXTRAS: ReadonlySet<string> = new Set(["color", "lineHeight"]);
const BOX_EXTRAS: ReadonlySet<string> = new Set([...LINE_EXTRAS, "align", "verticalAlign", "wrap", "ellipsis"]);
/** In points: what a box that was measured for its text may be short of it. */
const ROUNDING = 1e-6;
const LINE_END = /\r\n|[\n\r\u2028\u2029]/;

export function paintLine(recorder: Recorder, point: Point, text: string, style: TextStyle & { color?: Brush }): void {
  const sink = new GlyphSink(recorder, style, point);
  styleWarnings(style ?? {}, LINE_EXTRAS)?.forEach((warning) => recorder.warn(warning));
  if (!LINE_END.test(checkText("text", text))) return sink.decorate(shapeLine(text, style, sink));
  const { lineHeight } = lineMetrics(style);
  text.split(LINE_END).forEach((line, index) => {
    sink.origin = { x: point.x, y: point.y + index * lineHeight };
    sink.decorate(shapeLine(line, style, sink));
  });
}

export function paintTextBox(
  painter: Painter,
  box: Rect,
  given: RichText,
  style: TextBoxStyle & { color?: Brush },
): TextBoxResult {
  const recorder = recorderOf(painter);
  const spans = typeof given === "string" ? undefined : resolveSpans(given, style, { ...box, height: Infinity });
  const { lines, width, height, truncated } = layoutBox(spans?.text ?? given as string, style, box, spans?.pieces);
  const sink = new GlyphSink(recorder, style, box);
  styleWarnings(style, BOX_EXTRAS)?.forEach((warning) => recorder.warn(warning));
  for (const line of lines) {
    sink.origin = { x: box.x + line.x, y: box.y + line.baseline };
    if (spans) paintSpanLine(painter, line, spans.pieces, box);
    else sink.decorate(shapePlacedLine(line, style, sink));
  }
  for (const name of spans?.anchors ?? []) painter.addAnchor(sink.origin, name);
  return { width, height, truncated, overflowed: width > box.width + ROUNDING || height > box.height + ROUNDING };
}
