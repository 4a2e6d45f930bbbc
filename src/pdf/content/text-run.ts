// Gathers glyphs into runs. A run's transform only turns or slants it, so the kernel's cache finds each glyph again.
import { GlyphField } from "../../../assembly/layout.ts";
import { inflate, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { RecordedRun } from "../../record/recorder.ts";
import type { FontGlyph, PageFont } from "../fonts/page-font.ts";
import type { PdfGlyph } from "../fonts/pdf-font.ts";
import type { Interpreter } from "./interpreter.ts";
import { type Compositing, paintMark } from "./painting.ts";
import { type Ink, solid } from "./state.ts";

/** Text that is there only to be searched and copied, as over a scan. */
const CLEAR = solid([0, 0, 0], 0);
const UNKNOWN_TEXT = "\ufffd";
/** In ems. A glyph that is further from the baseline, or this far back along it, starts a new run. */
const SAME_LINE = 0.01;
const MAX_STEP_BACK = 2;
/** Rounding would make a new transform of each line. */
const PRECISION = 1e9;

export class TextRun {
  readonly #interpreter: Interpreter;
  #glyphs = new Float64Array(64 * GlyphField.End);
  #length = 0;
  #text = "";
  #originX = 0;
  #originY = 0;

  // What all its glyphs share.
  #font!: PageFont;
  #size = 0;
  #transform = Transform.identity;
  #inverse = Transform.identity;
  #how: Compositing | undefined;
  #ink: Ink;
  #alpha = 1;

  /** From the text space in hand to the run's coordinates. */
  #fromText = Transform.identity;

  constructor(interpreter: Interpreter) {
    this.#interpreter = interpreter;
  }

  /** Makes ready for glyphs in the current state, and says whether they have any size. */
  begin(font: PageFont, line: Transform, isInked: boolean): boolean {
    const { state } = this.#interpreter;
    const toCanvas = state.transform.multiply(line);
    const width = font.loaded.em * state.fontSize * state.stretch;
    const height = -font.loaded.em * state.fontSize;
    const size = round(Math.sqrt(Math.abs((toCanvas.a * toCanvas.d - toCanvas.b * toCanvas.c) * width * height)));
    if (!(size > 0)) return false;
    const a = round(toCanvas.a * width / size);
    const b = round(toCanvas.b * width / size);
    const c = round(toCanvas.c * height / size);
    const d = round(toCanvas.d * height / size);
    const ink = isInked ? state.fill : CLEAR;
    const old = this.#transform;
    const isTurnedAlike = a === old.a && b === old.b && c === old.c && d === old.d;
    const isAlike = font === this.#font && size === this.#size && ink === this.#ink && this.#how?.clip === state.clip;
    if (!isAlike || !isTurnedAlike) {
      const transform = isTurnedAlike ? old : new Transform(a, b, c, d, 0, 0);
      const inverse = isTurnedAlike ? this.#inverse : transform.invert();
      if (!inverse) return false;
      this.flush();
      this.#font = font;
      this.#size = size;
      this.#transform = transform;
      this.#inverse = inverse;
      this.#how = { clip: state.clip, blendMode: state.blendMode, softMask: state.softMask };
      this.#ink = ink;
      this.#alpha = state.fillAlpha;
    }
    this.#fromText = this.#inverse.multiply(toCanvas);
    return true;
  }

  /** The place is in text space. */
  add(glyph: PdfGlyph, { outline }: FontGlyph, textX: number, textY: number): void {
    const { keepsText } = this.#interpreter.page;
    if (outline.length === 0 && !keepsText) return;
    const { a, b, c, d, e, f } = this.#fromText;
    const x = a * textX + c * textY + e;
    const y = b * textX + d * textY + f;
    if (this.#length > 0 && !this.#continuesAt(glyph, x - this.#originX, y - this.#originY)) this.flush();
    if (this.#length === 0) {
      this.#originX = x;
      this.#originY = y;
    } else if (this.#length === this.#glyphs.length) {
      const grown = new Float64Array(2 * this.#length);
      grown.set(this.#glyphs);
      this.#glyphs = grown;
    }
    const at = this.#length;
    this.#glyphs[at + GlyphField.Id] = glyph.id;
    this.#glyphs[at + GlyphField.X] = x - this.#originX;
    this.#glyphs[at + GlyphField.Y] = y - this.#originY;
    this.#glyphs[at + GlyphField.Cluster] = this.#text.length;
    this.#length += GlyphField.End;
    if (keepsText) this.#text += this.#font.loaded.font.textOf(glyph) || UNKNOWN_TEXT;
  }

  /** Comes before the state changes, or anything else is painted. */
  end(): void {
    this.flush();
    this.#how = undefined;
  }

  /** Paints the glyphs so far. More may follow in the same state. */
  flush(): void {
    if (this.#length === 0) return;
    const run: RecordedRun = {
      font: this.#font.outlines,
      size: this.#size,
      origin: { x: this.#originX, y: this.#originY },
      text: this.#text,
      rightToLeft: false,
      glyphs: this.#glyphs,
      count: this.#length / GlyphField.End,
    };
    const transform = this.#transform;
    const { bounds } = this.#font.outlines;
    this.#length = 0;
    this.#text = "";
    paintMark(this.#interpreter, this.#how!, this.#ink, this.#alpha, {
      transform,
      box: () => transform.mapRect(boxOf(run, bounds)),
      draw: (recorder, paint) => recorder.text(run, paint),
    });
  }

  #continuesAt({ vertical }: PdfGlyph, x: number, y: number): boolean {
    if (vertical) return Math.abs(x) <= this.#size;
    const lastX = this.#glyphs[this.#length - GlyphField.End + GlyphField.X];
    return Math.abs(y) <= SAME_LINE * this.#size && x >= lastX - MAX_STEP_BACK * this.#size;
  }
}

function round(value: number): number {
  return Math.round(value * PRECISION) / PRECISION + 0;
}

function boxOf({ glyphs, count, origin, size }: RecordedRun, bounds: Rect): Rect {
  let left = 0;
  let top = 0;
  let right = 0;
  let bottom = 0;
  for (let at = 0; at < count * GlyphField.End; at += GlyphField.End) {
    left = Math.min(left, glyphs[at + GlyphField.X]);
    right = Math.max(right, glyphs[at + GlyphField.X]);
    top = Math.min(top, glyphs[at + GlyphField.Y]);
    bottom = Math.max(bottom, glyphs[at + GlyphField.Y]);
  }
  const reach = Math.max(-bounds.x, -bounds.y, bounds.x + bounds.width, bounds.y + bounds.height) * size;
  return inflate(rectFromEdges(origin.x + left, origin.y + top, origin.x + right, origin.y + bottom), reach);
}
