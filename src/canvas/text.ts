// One line of text, set as a context's state says.
import { Path } from "../base/geometry/path.ts";
import type { Point } from "../base/geometry/rect.ts";
import type { Brush } from "../paint/brush.ts";
import type { Painter } from "../paint/painter.ts";
import { recorderOf } from "../paint/painter-state.ts";
import { GlyphSink } from "../paint/glyph-sink.ts";
import { layoutLine, type RunSink } from "../text/line.ts";
import { addGlyphs } from "../text/measure.ts";
import { type ResolvedStyle, resolveStyle } from "../text/style.ts";
import { type CssFont, type FontResolver, pixelsOf } from "./css-font.ts";
import type { ContextState } from "./state.ts";

/** A browser's `TextMetrics`: distances from the point that `textAlign` and `textBaseline` name. */
export type CanvasTextMetrics = Readonly<
  Record<
    | "width"
    | `actualBoundingBox${"Left" | "Right"}`
    | `${"actualBoundingBox" | "fontBoundingBox" | "emHeight"}${"Ascent" | "Descent"}`
    | `${"hanging" | "alphabetic" | "ideographic"}Baseline`,
    number
  >
>;

const CAPS_FEATURES: Record<string, Record<string, boolean>> = {
  "small-caps": { smcp: true },
  "all-small-caps": { smcp: true, c2sc: true },
  "petite-caps": { pcap: true },
  "all-petite-caps": { pcap: true, c2pc: true },
  "unicase": { unic: true },
  "titling-caps": { titl: true },
};
/** Where browsers put the hanging baseline of a font that names none, as a part of its ascent. */
const HANGING = 0.8;
const ORIGIN = { x: 0, y: 0 };

export class TextLine {
  readonly width: number;
  /** Where the baseline starts, from the point that the text is drawn at. */
  readonly start: Point;
  readonly #text: string;
  readonly #style: ResolvedStyle;
  readonly #wordSpacing: number;
  /** The height of each baseline over the alphabetic one. */
  readonly #heights: Record<ContextState["textBaseline"], number>;

  constructor(text: string, state: ContextState, css: CssFont, fonts: FontResolver) {
    const isRtl = state.direction === "rtl";
    const size = Math.max(css.size, 1e-9);
    const caps = CAPS_FEATURES[css.smallCaps ? "small-caps" : state.fontVariantCaps];
    this.#text = String(text).replace(/[\t\n\f\r\u2028\u2029]/g, " ");
    this.#wordSpacing = pixelsOf(state.wordSpacing, size);
    this.#style = resolveStyle({
      font: fonts.resolve(css),
      size,
      direction: isRtl ? "rtl" : "ltr",
      language: /^[a-z]{2,3}(-[a-z\d]{1,8})*$/i.exec(state.lang)?.[0],
      letterSpacing: pixelsOf(state.letterSpacing, size),
      features: state.fontKerning === "none" ? { ...caps, kern: false } : caps,
    });
    this.width = this.#set();
    const { ascent, descent } = this.#style.font;
    const top = size * ascent / (ascent + descent);
    this.#heights = {
      top,
      hanging: HANGING * ascent * size,
      middle: top - size / 2,
      alphabetic: 0,
      ideographic: -descent * size,
      bottom: top - size,
    };
    const share = { left: 0, center: 0.5, right: 1, start: isRtl ? 1 : 0, end: isRtl ? 0 : 1 }[state.textAlign];
    this.start = { x: -share * this.width, y: this.#heights[state.textBaseline] };
  }

  /** The glyphs' outlines, from the start of the baseline. */
  outline(): Path {
    const path = new Path();
    const { size } = this.#style;
    this.#set({
      missing() {},
      run(font, _text, glyphs, count) {
        addGlyphs(path, { font, size, origin: ORIGIN, glyphs, count }, 0);
      },
    });
    return path;
  }

  /** Paints it as text that can be searched, with the start of its baseline at the origin. */
  fill(painter: Painter, color: Brush): void {
    this.#set(new GlyphSink(recorderOf(painter), { size: this.#style.size, color }, ORIGIN));
  }

  warnOfMissingGlyphs(painter: Painter): void {
    const sink = new GlyphSink(recorderOf(painter), {}, ORIGIN);
    this.#set({ run() {}, missing: sink.missing.bind(sink) });
  }

  metrics(): CanvasTextMetrics {
    const ink = this.outline().boundingRect;
    const { x, y } = this.start;
    const { font, size } = this.#style;
    const heights = this.#heights;
    return {
      width: this.width,
      actualBoundingBoxLeft: -x - ink.x,
      actualBoundingBoxRight: x + ink.x + ink.width,
      actualBoundingBoxAscent: -y - ink.y,
      actualBoundingBoxDescent: y + ink.y + ink.height,
      fontBoundingBoxAscent: font.ascent * size - y,
      fontBoundingBoxDescent: font.descent * size + y,
      emHeightAscent: heights.top - y,
      emHeightDescent: y - heights.bottom,
      hangingBaseline: heights.hanging - y,
      alphabeticBaseline: 0 - y,
      ideographicBaseline: heights.ideographic - y,
    };
  }

  #set(sink?: RunSink): number {
    return layoutLine(this.#text, this.#style, this.#wordSpacing, sink);
  }
}
