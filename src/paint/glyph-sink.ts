// Records shaped glyphs, with the bold, the slant or the colours that their font needs help with.
import { dataOf, Path } from "../base/geometry/path.ts";
import type { Point } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import type { GlyphRun, Recorder } from "../record/recorder.ts";
import type { Paint } from "../record/recording.ts";
import { isBold, MADE_UP } from "../text/faces.ts";
import type { MissingReason } from "../text/fallback.ts";
import type { Font } from "../text/font.ts";
import { faceOf } from "../text/face-of.ts";
import type { RunSink } from "../text/line.ts";
import { addGlyphs, decorationRects } from "../text/measure.ts";
import type { TextStyle } from "../text/style.ts";
import { type Brush, toPaint } from "./brush.ts";
import { paintColorRun } from "./color-glyphs.ts";
import { toLineStyle } from "./pen.ts";
import { paintIn } from "./overprint.ts";

export class GlyphSink implements RunSink {
  readonly #recorder: Recorder;
  readonly #paint: Paint;
  readonly #size: number;

  constructor(recorder: Recorder, readonly style: TextStyle & { color?: Brush }, public origin: Point) {
    this.#recorder = recorder;
    this.#paint = paintIn(recorder, toPaint(style?.color ?? "black"));
    this.#size = style?.size ?? 12;
  }

  run(font: Font, text: string, glyphs: Float64Array, count: number, rightToLeft: boolean): void {
    const run = { font, size: this.#size, origin: this.origin, text, rightToLeft, glyphs, count };
    if (faceOf(font).hasColor) return paintColorRun(this.#recorder, run, this.#paint);
    const thickens = this.style?.bold === true && !isBold(font);
    const slants = this.style?.italic === true && font.style !== "italic";
    if (thickens || slants) this.#makeUp(run, thickens, slants);
    else this.#recorder.text(run, this.#paint);
  }

  /** The glyphs stay text: they are sheared about the baseline, and outlined as well as filled. */
  #makeUp(run: GlyphRun, thickens: boolean, slants: boolean): void {
    const recorder = this.#recorder;
    const { transform } = recorder;
    const { slant, thickness } = MADE_UP;
    if (slants) recorder.transform = transform.multiply(new Transform(1, 0, -slant, 1, slant * run.origin.y, 0));
    recorder.text(run, this.#paint);
    if (thickens) {
      const outlines = new Path();
      addGlyphs(outlines, run, 0);
      const line = toLineStyle({ width: thickness * run.size, join: "round" });
      recorder.stroke(dataOf(outlines), this.#paint, line, "path");
    }
    recorder.transform = transform;
  }

  missing(character: string, reason: MissingReason): void {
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
          message: `${name} is only in a colour font of a kind that Platen cannot draw, so a box stands for it.`,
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
