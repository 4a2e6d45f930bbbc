// A font as the interpreter uses it. Its outlines are worked out once, for all the pages that a thread reads.
import { nextGlyphSourceId, OutlineFont } from "../../text/glyph-source.ts";
import type { Dict } from "../file/objects.ts";
import { isDamage, ProblemLog, type Problems } from "../problems.ts";
import { loadFont } from "./load.ts";
import type { PdfFont, PdfGlyph, StandInMaker } from "./pdf-font.ts";
import { type Drawing, drawingOf, NO_DRAWING } from "./programs/program.ts";

export interface FontGlyph extends Drawing {
  /** A Type 3 glyph that is more than one shape. It has no outline, and is drawn as a form is. */
  readonly isDrawn?: boolean;
  readonly fault?: "missing" | "damaged";
}

/** Gives a Type 3 glyph as an outline, if it is one shape. */
export type Tracer = (glyph: PdfGlyph) => Float64Array | undefined;

/** In ems. A glyph that reaches further is damaged. */
const MAX_DISTANCE = 1e6;
/** The kernel has room for this many. */
const SERIALS = 2 ** 29 - 1;

let lastSerial = 0;

export class PageFont {
  readonly font: PdfFont;
  /** What was wrong with it, to be told on each page that uses it. */
  readonly log: ProblemLog = new ProblemLog();
  /** It tells this thread's fonts apart. */
  readonly serial: number = lastSerial++ % SERIALS + 1;
  /** The units of text space in one em of its outlines. Only a Type 3 font has another number than 1. */
  readonly em: number;
  /** Its digest is the same in every thread for a font that the file holds. */
  readonly outlines: OutlineFont;
  readonly #glyphs = new Map<number, FontGlyph>();

  constructor(readonly dict: Dict, documentId: number, standInFor: StandInMaker) {
    this.font = loadFont(dict, this.log, standInFor);
    this.em = this.font.type3Names ? emOf(dict) : 1;
    const digest = dict.id === 0 ? `unfiled ${this.serial}` : `pdf ${documentId} ${dict.id}`;
    this.outlines = new OutlineFont(nextGlyphSourceId(), digest, this.font.name, this.#glyphs);
  }

  /** Adds a glyph to the outlines. */
  use(glyph: PdfGlyph, trace: Tracer, problems: Problems): FontGlyph {
    const drawn = this.#glyphs.get(glyph.id) ?? { ...this.#draw(glyph, trace), advance: glyph.width / this.em };
    this.#glyphs.set(glyph.id, drawn);
    if (drawn.fault === "damaged") {
      problems.damaged(`a glyph of the font ${JSON.stringify(this.font.name)} cannot be read`);
    }
    if (drawn.fault === "missing") {
      const message = `The PDF's font ${JSON.stringify(this.font.name)} is neither embedded nor installed, ` +
        "so some of its text is missing. Install it, or embed it.";
      problems.warn("missing-font", message);
    }
    return drawn;
  }

  #draw(glyph: PdfGlyph, trace: Tracer): FontGlyph {
    try {
      if (!this.font.type3Names) return this.font.draw(glyph) ?? { ...NO_DRAWING, fault: "missing" };
      const outline = trace(glyph);
      if (!outline) return { ...NO_DRAWING, isDrawn: true };
      const drawing = drawingOf(outline, 0);
      const { x, y, width, height } = drawing.bounds;
      return Math.abs(x) + Math.abs(y) + width + height <= MAX_DISTANCE ? drawing : { ...NO_DRAWING, fault: "damaged" };
    } catch (error) {
      if (!isDamage(error)) throw error;
      return { ...NO_DRAWING, fault: "damaged" };
    }
  }
}

/** TeX's bitmap fonts count in pixels, at a size of a pixel. Formats that keep text have no room for such glyphs. */
function emOf(type3: Dict): number {
  const { a, b } = type3.matrix("FontMatrix");
  const widest = (type3.numbers("Widths") ?? []).reduce((max, width) => Math.max(max, Math.abs(width)), 0);
  const em = widest * Math.hypot(a, b);
  return em > 0 && Math.abs(Math.log2(em)) > 2 ? em : 1;
}
