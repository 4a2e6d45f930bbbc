// A run of text is two things: outlines that look the same everywhere, and unseen text that can be searched.
import { escapeXml } from "../../base/xml/write.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import type { RecordedRun } from "../../record/recorder.ts";
import { GLYPH_STRIDE } from "../../text/glyph-buffer.ts";
import { glyphsOf, OutlineFont } from "../../text/glyph-source.ts";
import { type Definitions, GLYPH_UNITS_PER_EM } from "./definitions.ts";
import { element, matrix } from "./xml.ts";

/** In ems. A wider gap between two glyphs parts two words. */
const MIN_WORD_GAP = 0.15;

export function usedGlyphs(run: RecordedRun, transform: Transform, fill: string, definitions: Definitions): string {
  const { font, size, origin, glyphs, count } = run;
  const face = glyphsOf(font);
  const scale = size / GLYPH_UNITS_PER_EM;
  const units = (length: number): number | undefined => Math.round(10 * length / scale) / 10 || undefined;
  let uses = "";
  for (let at = 0; at < count * GLYPH_STRIDE; at += GLYPH_STRIDE) {
    const id = definitions.glyph(face, glyphs[at]);
    if (id) uses += element("use", { "xlink:href": `#${id}`, x: units(glyphs[at + 1]), y: units(glyphs[at + 2]) });
  }
  return uses && element("g", { transform: matrix(transform.translate(origin.x, origin.y).scale(scale)), fill }, uses);
}

export function unseenText(run: RecordedRun, transform: Transform): string {
  const { font, size, origin, glyphs, count } = run;
  const text = font instanceof OutlineFont ? withSpaces(run, font) : run.text;
  if (count === 0 || text === "") return "";
  const last = (count - 1) * GLYPH_STRIDE;
  const width = glyphs[last + 1] + size * glyphsOf(font).advance(glyphs[last]) - glyphs[1];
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
  }, escapeXml(text));
}

/** A PDF often has no spaces, only gaps. */
function withSpaces({ size, glyphs, text }: RecordedRun, font: OutlineFont): string {
  let spaced = "";
  for (let at = 0; at < glyphs.length; at += GLYPH_STRIDE) {
    const next = at + GLYPH_STRIDE;
    spaced += text.slice(glyphs[at + 3], glyphs[next + 3]);
    const gap = (glyphs[next + 1] - glyphs[at + 1]) / size - font.advance(glyphs[at]);
    if (gap > MIN_WORD_GAP && !spaced.endsWith(" ")) spaced += " ";
  }
  return spaced;
}
