import { CommandField, GlyphField, Op, TextField } from "../../assembly/layout.ts";
import type { Recording } from "./recording.ts";

interface GlyphSet {
  add(glyph: number): unknown;
}

/** Adds the glyphs that a recording draws to the set of each font that has one. */
export function addGlyphsUsed({ words }: Recording, sets: readonly (GlyphSet | undefined)[]): void {
  for (let at = 0, end = 0; at < words.length; at = end) {
    end = at + words[at + CommandField.Length];
    if (words[at] !== Op.Text) continue;
    const set = sets[words[at + TextField.Font]];
    if (!set) continue;
    for (let glyph = at + TextField.Glyphs; glyph < end; glyph += GlyphField.End) set.add(words[glyph + GlyphField.Id]);
  }
}
