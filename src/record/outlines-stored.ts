// A font that is only outlines, as a picture file holds it.
import { pathBounds } from "../base/geometry/path-data.ts";
import {
  MAX_OUTLINE_GLYPHS,
  nextGlyphSourceId,
  OutlineFont,
  type OutlineGlyph,
  packGlyphs,
} from "../text/glyph-source.ts";
import type { Payload } from "./chunks.ts";
import { isPathData } from "./verify.ts";

export function storeOutlines(id: number, { postscriptName: name, packed }: OutlineFont): Payload {
  const { places, advances, data } = packed;
  const glyphs = Array.from(advances, (advance, index) => {
    return [places[3 * index], advance, places[3 * index + 2] - places[3 * index + 1]];
  });
  return { facts: { id, name, glyphs }, bytes: new Uint8Array(data.buffer, data.byteOffset, data.byteLength) };
}

/** It gives nothing if the payload is malformed. */
export function restoreOutlines({ facts: { name, glyphs }, bytes }: Payload): OutlineFont | undefined {
  if (typeof name !== "string" || !Array.isArray(glyphs) || bytes.length % 8 !== 0) return undefined;
  const data = new Float64Array(bytes.slice().buffer);
  const drawn = new Map<number, OutlineGlyph>();
  let start = 0;
  let previous = -1;
  for (const glyph of glyphs) {
    if (!Array.isArray(glyph) || glyph.length !== 3 || !glyph.every(Number.isFinite)) return undefined;
    const [id, advance, length] = glyph;
    const outline = data.subarray(start, start + length);
    const isInOrder = Number.isInteger(id) && id > previous && id < MAX_OUTLINE_GLYPHS;
    if (!isInOrder || outline.length !== length || !outline.every(Number.isFinite) || !isPathData(outline)) {
      return undefined;
    }
    drawn.set(id, { outline, advance, bounds: pathBounds(outline) });
    start += length;
    previous = id;
  }
  const fontId = nextGlyphSourceId();
  return new OutlineFont(fontId, `stored ${fontId}`, name, packGlyphs(drawn.keys(), drawn));
}
