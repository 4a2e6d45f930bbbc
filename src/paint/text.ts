// Shapes text and records its glyphs.
import { checkText } from "../check.ts";
import { dataOf, Path } from "../geometry/path.ts";
import type { Point, Rect, Size } from "../geometry/rect.ts";
import type { Recorder } from "../record/recorder.ts";
import type { Paint } from "../record/recording.ts";
import type { Font } from "../text/font.ts";
import { type RunSink, shapeLine } from "../text/line.ts";
import { decorationRects, lineMetrics } from "../text/measure.ts";
import { layoutBox, shapePlacedLine } from "../text/paragraph.ts";
import { styleWarnings, type TextBoxStyle, type TextStyle } from "../text/style.ts";
import { type Brush, toPaint } from "./brush.ts";

/** The room that text in a box took. */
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

export class GlyphSink implements RunSink {
  readonly #recorder: Recorder;
  readonly #paint: Paint;
  readonly #size: number;

  constructor(recorder: Recorder, readonly style: TextStyle & { color?: Brush }, public origin: Point) {
    this.#recorder = recorder;
    this.#paint = toPaint(style?.color ?? "black");
    this.#size = style?.size ?? 12;
  }

  run(font: Font, text: string, glyphs: Float64Array, count: number, rightToLeft: boolean): void {
    this.#recorder.text({ font, size: this.#size, origin: this.origin, text, rightToLeft, glyphs, count }, this.#paint);
  }

  missing(character: string, reason: "no-font" | "color-emoji"): void {
    const codes = Array.from(
      character,
      (part) => `U+${part.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`,
    );
    const name = `${JSON.stringify(character)} (${codes.join(" ")})`;
    this.#recorder.warn(
      reason === "no-font"
        ? { code: "missing-glyph", message: `No font has ${name}, so a box stands for it. Add a font that has it.` }
        : {
          code: "color-emoji",
          message: `${name} is a colour emoji, so a box stands for it. Add a font that has it in black and white.`,
        },
    );
  }

  decorate(width: number): void {
    for (const rect of decorationRects(this.style, width)) {
      const path = new Path().addRect({ ...rect, x: this.origin.x + rect.x, y: this.origin.y + rect.y });
      this.#recorder.fill(dataOf(path), this.#paint, "nonzero", "rects");
    }
  }
}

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
  recorder: Recorder,
  box: Rect,
  text: string,
  style: TextBoxStyle & { color?: Brush },
): TextBoxResult {
  const { lines, width, height, truncated } = layoutBox(text, style, box);
  const sink = new GlyphSink(recorder, style, box);
  styleWarnings(style, BOX_EXTRAS)?.forEach((warning) => recorder.warn(warning));
  for (const line of lines) {
    sink.origin = { x: box.x + line.x, y: box.y + line.baseline };
    sink.decorate(shapePlacedLine(line, style, sink));
  }
  return { width, height, truncated, overflowed: width > box.width + ROUNDING || height > box.height + ROUNDING };
}
