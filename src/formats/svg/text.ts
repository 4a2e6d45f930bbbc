// A run of text is two things: outlines that look the same everywhere, and unseen text that can be searched.
import type { Transform } from "../../geometry/transform.ts";
import type { GlyphRun } from "../../record/recorder.ts";
import { faceOf } from "../../text/font.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import { type Definitions, GLYPH_UNITS_PER_EM } from "./definitions.ts";
import { element, escapeText, matrix } from "./xml.ts";

export function usedGlyphs(run: GlyphRun, transform: Transform, fill: string, definitions: Definitions): string {
  const { font, size, origin, glyphs, count } = run, face = faceOf(font), scale = size / GLYPH_UNITS_PER_EM;
  const units = (length: number): number | undefined => Math.round(10 * length / scale) / 10 || undefined;
  let uses = "";
  for (let at = 0; at < count * GLYPH_STRIDE; at += GLYPH_STRIDE) {
    const id = definitions.glyph(face, glyphs[at]);
    if (id) uses += element("use", { "xlink:href": `#${id}`, x: units(glyphs[at + 1]), y: units(glyphs[at + 2]) });
  }
  return uses && element("g", { transform: matrix(transform.translate(origin.x, origin.y).scale(scale)), fill }, uses);
}

export function unseenText({ font, size, origin, glyphs, count, text }: GlyphRun, transform: Transform): string {
  if (count === 0 || text === "") return "";
  const last = (count - 1) * GLYPH_STRIDE;
  const width = glyphs[last + 1] + size * faceOf(font).advance(glyphs[last]) - glyphs[1];
  return element("text", {
    transform: matrix(transform),
    x: origin.x + glyphs[1],
    y: origin.y,
    "font-size": size,
    textLength: width > 0 ? width : undefined,
    lengthAdjust: "spacingAndGlyphs",
    // Viewers differ in which of the two they heed.
    "fill-opacity": 0,
    opacity: 0,
    "xml:space": "preserve",
  }, escapeText(text));
}
