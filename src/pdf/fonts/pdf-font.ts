// What the interpreter knows of a font. A glyph's id is its code in a simple font, and its CID in a composite one.
import type { Dict } from "../file/objects.ts";

export interface PdfGlyph {
  /** Below the font's `glyphCount`. */
  readonly id: number;
  /** In text space, where the font's size is 1. */
  readonly width: number;
  /** Whether its code is the single byte 32, which takes word spacing. */
  readonly isWordSpace: boolean;
  /** Only in vertical writing: the move along y, which is mostly negative, and the glyph's position vector. */
  readonly vertical?: { readonly advance: number; readonly x: number; readonly y: number };
  /** What it reads as, or "" if that is unknown. It is worked out on first use, since a raster never asks. */
  readonly text: string;
}

export interface PdfFont {
  /** Without a subset's tag. */
  readonly name: string;
  /** 256 or 65536. */
  readonly glyphCount: number;
  readonly isVertical: boolean;
  /** Adds a string's glyphs to a list. The same code gives the same object. */
  decode(string: Uint8Array, into: PdfGlyph[]): void;
  /** Path data in text space but with y down, to be filled by the nonzero rule. The caller keeps it. */
  outline(glyph: PdfGlyph): Float64Array;
  /** Only for a Type 3 font, whose glyphs the interpreter draws: its dictionary, and each code's glyph name. */
  readonly type3?: { readonly dict: Dict; readonly names: readonly (string | undefined)[] };
}
