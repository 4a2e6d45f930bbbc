import { CommandField, GlyphField, Op, TextField } from "../../assembly/layout.ts";
import type { Recording } from "./recording.ts";

/** Adds the glyphs that a recording draws to a set for each of its fonts. */
export function addGlyphsUsed({ words }: Recording, sets: readonly { add(glyph: number): unknown }[]): void {
  for (let at = 0, end = 0; at < words.length; at = end) {
    end = at + words[at + CommandField.Length];
    if (words[at] !== Op.Text) continue;
    const set = sets[words[at + TextField.Font]];
    for (let glyph = at + TextField.Glyphs; glyph < end; glyph += GlyphField.End) set.add(words[glyph + GlyphField.Id]);
  }
}
