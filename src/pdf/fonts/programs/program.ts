// What the kinds of font file have in common.
import { roughBounds } from "../../../base/geometry/path-data.ts";
import type { Transform } from "../../../base/geometry/transform.ts";
import { EMPTY_RECT, type Rect, rectFromEdges } from "../../../base/geometry/rect.ts";
import { type KernelCalls, type PartReader, pdfKernel } from "../../kernel.ts";
import type { Names } from "../name-tables.ts";

/** In ems. The outline has y down. */
export interface Drawing {
  readonly outline: Float64Array;
  readonly advance: number;
  readonly bounds: Rect;
}

/** The glyph for a character's code, or 0. */
export type CodeMap = (code: number) => number;

/** Glyphs go by their index in the file, and 0 is the one for what is missing. */
export interface FontProgram {
  /** @throws {Damage | RangeError} If the glyph is damaged. */
  draw(glyph: number): Drawing;
  glyphNamed(name: string): number | undefined;
  /** The names for the codes of its own encoding. A TrueType font has none. */
  readonly encoding?: Names;
  /** Only for a font that is keyed by CIDs. */
  readonly glyphOfCid?: CodeMap;
  /** Only for TrueType and OpenType. */
  readonly maps?: { readonly unicode?: CodeMap; readonly symbol?: CodeMap; readonly macRoman?: CodeMap };
}

export const NO_DRAWING: Drawing = { outline: new Float64Array(0), advance: 0, bounds: EMPTY_RECT };

const MATRIX_WORDS = 6;

/**
 * Has the kernel draw a glyph. `toEms` leaves y up, and `draw` gives the advance in the font's units.
 *
 * @throws {Damage | RangeError} If the glyph is damaged.
 */
export function drawGlyph(toEms: Transform, readPart: PartReader, draw: (calls: KernelCalls) => number): Drawing {
  const kernel = pdfKernel();
  const { calls } = kernel;
  kernel.words(calls.drawingSpace(), MATRIX_WORDS).set(toEms.toArray());
  kernel.readPart = readPart;
  try {
    const advance = draw(calls) * toEms.a || 0;
    const outline = kernel.copyOf(calls.outlineStart(), calls.outlineEnd());
    const edges = kernel.words(calls.drawingSpace() + 8 * MATRIX_WORDS, 4);
    const bounds = outline.length > 0 ? rectFromEdges(edges[0], edges[1], edges[2], edges[3]) : EMPTY_RECT;
    return { outline, advance, bounds };
  } finally {
    kernel.readPart = undefined;
  }
}

/** For an outline that was made some other way. */
export function drawingOf(outline: Float64Array, advance: number): Drawing {
  return { outline, advance, bounds: roughBounds(outline) };
}
