// A font as one page uses it. Its outlines are worked out once, and each page gets only those that it needs.
import { roughBounds } from "../../base/geometry/path-data.ts";
import { OutlineFont, type OutlineGlyph } from "../../text/glyph-source.ts";
import type { Dict } from "../file/objects.ts";
import { isDamage, ProblemLog, type Problems } from "../problems.ts";
import { loadFont } from "./load.ts";
import type { PdfFont, PdfGlyph } from "./pdf-font.ts";

export interface FontGlyph extends OutlineGlyph {
  /** A Type 3 glyph that is more than one shape. It has no outline, and is drawn as a form is. */
  readonly isDrawn?: boolean;
  readonly fault?: "missing" | "damaged";
}

export interface LoadedFont {
  readonly font: PdfFont;
  readonly log: ProblemLog;
  readonly glyphs: Map<number, FontGlyph>;
  /** The units of text space in one em of its outlines. Only a Type 3 font has another number than 1. */
  readonly em: number;
}

/** Gives a Type 3 glyph as an outline, if it is one shape. */
export type Tracer = (glyph: PdfGlyph) => Float64Array | undefined;

const NO_OUTLINE = new Float64Array(0);
/** In ems. A glyph that reaches further is damaged. */
const MAX_DISTANCE = 1e6;

let lastUnfiled = 0;

export class PageFont {
  readonly loaded: LoadedFont;
  /** Its digest is the same in every thread for a font that the file holds. Its id is given on the main thread. */
  readonly outlines: OutlineFont;
  readonly #used: FontGlyph[] = [];
  readonly #problems: Problems;

  constructor(readonly dict: Dict, known: LoadedFont | undefined, documentId: number, problems: Problems) {
    this.loaded = known ?? load(dict);
    this.loaded.log.tell(problems);
    const digest = dict.id === 0 ? `unfiled ${++lastUnfiled}` : `pdf ${documentId} ${dict.id}`;
    this.outlines = new OutlineFont(0, digest, this.loaded.font.name);
    this.#problems = problems;
  }

  /** Adds a glyph to the page's outlines. */
  use(glyph: PdfGlyph, trace: Tracer): FontGlyph {
    return this.#used[glyph.id] ?? this.#add(glyph, trace);
  }

  #add(glyph: PdfGlyph, trace: Tracer): FontGlyph {
    const { font, glyphs } = this.loaded;
    const drawn = glyphs.get(glyph.id) ?? draw(this.loaded, glyph, trace);
    glyphs.set(glyph.id, drawn);
    this.#used[glyph.id] = drawn;
    this.outlines.add(drawn);
    if (drawn.fault === "damaged") {
      this.#problems.damaged(`a glyph of the font ${JSON.stringify(font.name)} cannot be read`);
    }
    if (drawn.fault === "missing") {
      const message = `The PDF's font ${JSON.stringify(font.name)} is neither embedded nor installed, ` +
        "so some of its text is missing. Install it, or embed it.";
      this.#problems.warn("missing-font", message);
    }
    return drawn;
  }
}

function load(dict: Dict): LoadedFont {
  const log = new ProblemLog();
  const font = loadFont(dict, log);
  return { font, log, glyphs: new Map(), em: font.type3Names ? emOf(dict) : 1 };
}

/** TeX's bitmap fonts count in pixels, at a size of a pixel. Formats that keep text have no room for such glyphs. */
function emOf(type3: Dict): number {
  const { a, b } = type3.matrix("FontMatrix");
  const widest = (type3.numbers("Widths") ?? []).reduce((max, width) => Math.max(max, Math.abs(width)), 0);
  const em = widest * Math.hypot(a, b);
  return em > 0 && Math.abs(Math.log2(em)) > 2 ? em : 1;
}

function draw({ font, em }: LoadedFont, glyph: PdfGlyph, trace: Tracer): FontGlyph {
  const blank = { id: glyph.id, outline: NO_OUTLINE, bounds: roughBounds(NO_OUTLINE), advance: glyph.width / em };
  try {
    const outline = font.type3Names ? trace(glyph) : font.outline(glyph);
    if (!outline) return font.type3Names ? { ...blank, isDrawn: true } : { ...blank, fault: "missing" };
    const bounds = roughBounds(outline);
    const isNear = Math.abs(bounds.x) + Math.abs(bounds.y) + bounds.width + bounds.height <= MAX_DISTANCE;
    return isNear ? { ...blank, outline, bounds } : { ...blank, fault: "damaged" };
  } catch (error) {
    if (!isDamage(error)) throw error;
    return { ...blank, fault: "damaged" };
  }
}
