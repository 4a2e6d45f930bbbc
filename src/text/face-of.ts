// The way into a Font. It stands apart, since a thread that paints only a PDF's outlines needs none of the fonts' code.
import type { Face } from "./face.ts";
import type { Font } from "./font.ts";

/** The glyphs and measures behind a font. */
export let faceOf: (font: Font) => Face;

export function provideFaces(reader: typeof faceOf): void {
  faceOf = reader;
}
