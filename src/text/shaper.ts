import type { Face } from "./face.ts";
import { GLYPH_STRIDE, type GlyphBuffer } from "./glyph-buffer.ts";
import { harfBuzz, outOfMemory } from "./harfbuzz.ts";
import { tagNumber } from "./sfnt.ts";
import type { ShapingOptions } from "./style.ts";
import { utf8 } from "../base/bytes.ts";

/** A stretch of a line with one script and direction. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
  readonly script: string;
  readonly rightToLeft: boolean;
}

const LEFT_TO_RIGHT = 4;
const RIGHT_TO_LEFT = 5;
const REMOVE_DEFAULT_IGNORABLES = 8;
/** Both hb_glyph_info_t and hb_glyph_position_t are five 32-bit numbers. */
const RECORD_WORDS = 5;
/** HarfBuzz looks at five characters on each side, to join letters across runs. */
const CONTEXT_UNITS = 10;

let buffer = 0;
let textPointer = 0;
let textCapacity = 0;

/** Shapes a stretch of `text` with HarfBuzz, in place of what `out` held. Clusters count from the stretch's start. */
export function shapeStretch(
  face: Face,
  text: string,
  stretch: TextRange,
  options: ShapingOptions,
  out: GlyphBuffer,
): void {
  const hb = harfBuzz();
  const { c } = hb;
  const { start, end } = stretch;
  const from = Math.max(0, start - CONTEXT_UNITS);
  const to = Math.min(text.length, end + CONTEXT_UNITS);
  buffer ||= c.hb_buffer_create();
  c.hb_buffer_clear_contents(buffer);
  c.hb_buffer_add_utf16(buffer, copyText(text, from, to), to - from, start - from, end - start);
  if (end > start && c.hb_buffer_get_length(buffer) === 0) throw outOfMemory();
  c.hb_buffer_set_flags(buffer, REMOVE_DEFAULT_IGNORABLES);
  c.hb_buffer_set_direction(buffer, stretch.rightToLeft ? RIGHT_TO_LEFT : LEFT_TO_RIGHT);
  c.hb_buffer_set_script(buffer, tagNumber(stretch.script));
  if (options.language !== undefined) c.hb_buffer_set_language(buffer, languageOf(options.language));
  const features = options.features.size > 0 ? copyFeatures(options.features) : 0;
  c.hb_shape(face.resident.font, buffer, features, options.features.size);
  if (features) c.free(features);
  readGlyphs(start - from, out);
}

function copyText(text: string, from: number, to: number): number {
  const hb = harfBuzz();
  if (to - from > textCapacity) {
    const capacity = Math.max(1024, 2 * (to - from));
    const larger = hb.allocate(2 * capacity);
    hb.c.free(textPointer);
    textPointer = larger;
    textCapacity = capacity;
  }
  const heap = hb.uint16;
  for (let i = from, at = textPointer >> 1; i < to; i++) heap[at++] = text.charCodeAt(i);
  return textPointer;
}

function languageOf(tag: string): number {
  const hb = harfBuzz();
  const pointer = hb.copyIn(utf8(tag));
  const language = hb.c.hb_language_from_string(pointer, tag.length);
  hb.c.free(pointer);
  return language;
}

/** Each hb_feature_t is a tag, a value, and the range that it applies to: here, everything. */
function copyFeatures(features: ReadonlyMap<string, number>): number {
  return harfBuzz().copyIn(new Uint32Array([...features].flatMap(([tag, value]) => [tagNumber(tag), value, 0, -1])));
}

function readGlyphs(firstCluster: number, out: GlyphBuffer): void {
  const hb = harfBuzz();
  const count = hb.c.hb_buffer_get_length(buffer);
  let info = hb.c.hb_buffer_get_glyph_infos(buffer, 0) >> 2;
  let position = hb.c.hb_buffer_get_glyph_positions(buffer, 0) >> 2;
  out.clear();
  const heap = hb.int32;
  const data = out.reserve(count);
  let pen = 0;
  for (let at = 0; at < count * GLYPH_STRIDE; at += GLYPH_STRIDE, info += RECORD_WORDS, position += RECORD_WORDS) {
    data[at] = heap[info];
    data[at + 1] = pen + heap[position + 2];
    data[at + 2] = 0 - heap[position + 3];
    data[at + 3] = heap[info + 2] - firstCluster;
    pen += heap[position];
  }
  out.count = count;
  out.advance = pen;
}
