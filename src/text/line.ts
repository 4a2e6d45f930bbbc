// Lays out one line of text.
import { checkText } from "../base/check.ts";
import { embeddingLevels, reorderVisually } from "./bidi.ts";
import type { MissingReason } from "./fallback.ts";
import type { Font } from "./font.ts";
import { faceOf } from "./face-of.ts";
import { GLYPH_STRIDE, GlyphBuffer } from "./glyph-buffer.ts";
import { itemize, type Run } from "./itemize.ts";
import { shapeStretch } from "./shaper.ts";
import { likelyShaperFor, simpleShaperFor } from "./simple-shaper.ts";
import { type ResolvedStyle, resolveStyle, type TextStyle } from "./style.ts";
import { JOINED_SCRIPTS, withoutControls } from "./unicode.ts";

/** Receives the glyphs of a line, in runs from left to right. */
export interface RunSink {
  /**
   * `glyphs` is good only during the call. It has four numbers for each of `count` glyphs, from left to right: the id,
   * x and y in points from the line's start on the baseline, and the cluster, which is an offset into the run's `text`.
   */
  run(font: Font, text: string, glyphs: Float64Array, count: number, rightToLeft: boolean): void;
  /** Tells of a character that is drawn as the font's box for a missing one. */
  missing(character: string, reason: MissingReason): void;
}

/** Lays out a line from x = 0, and returns its advance in points. A tab is a space, and other controls draw nothing. */
export function shapeLine(text: string, style: TextStyle, sink: RunSink): number {
  return layoutLine(checkText("text", text), resolveStyle(style), 0, sink);
}

/** Whether justification widens this character. */
export function isWordSeparator(code: number): boolean {
  return code === 0x20 || code === 0xa0 || code === 0x09;
}

/** It is taken while in use, because a sink may itself measure or draw text. */
let spareBuffer: GlyphBuffer | undefined;
const MAX_SPARE_NUMBERS = 2 ** 18;

/** As `shapeLine`, for a resolved style, and with `added` points more for each space. */
export function layoutLine(text: string, style: ResolvedStyle, added: number, sink?: RunSink): number {
  if (text.length === 0) return 0;
  const wordSpacing = added + style.wordSpacing;
  const face = faceOf(style.font);
  const scale = style.size / face.unitsPerEm;
  const isSpread = style.letterSpacing !== 0 || wordSpacing !== 0;
  // Most text has only characters and pairs that have been shaped before.
  const likely = style.direction === "rtl" || isSpread ? undefined : likelyShaperFor(face, text, style.shaping);
  if (!likely) return shapeAnew(text, style, wordSpacing, sink);
  if (!sink) return likely.knownAdvance(text) * scale || shapeAnew(text, style, wordSpacing);
  const buffer = takeBuffer();
  buffer.clear();
  const glyphs = buffer.reserve(text.length);
  const width = likely.knownGlyphs(text, scale, glyphs) * scale;
  if (!Number.isNaN(width)) sink.run(style.font, text, glyphs, text.length, false);
  returnBuffer(buffer);
  return Number.isNaN(width) ? shapeAnew(text, style, wordSpacing, sink) : width;
}

function shapeAnew(text: string, style: ResolvedStyle, wordSpacing: number, sink?: RunSink): number {
  const face = faceOf(style.font);
  const scale = style.size / face.unitsPerEm;
  const isSpread = style.letterSpacing !== 0 || wordSpacing !== 0;
  const shaper = style.direction === "rtl" ? undefined : simpleShaperFor(face, text, style.shaping);
  const buffer = takeBuffer();
  if (!shaper?.shape(text, buffer)) {
    returnBuffer(buffer);
    return setRuns(text, style, wordSpacing, sink);
  }
  if (isSpread) spread(buffer, text, style.letterSpacing / scale, wordSpacing / scale);
  const width = buffer.advance * scale;
  if (sink && buffer.count > 0) sink.run(style.font, text, toPoints(buffer, scale, 0), buffer.count, false);
  returnBuffer(buffer);
  return width;
}

function setRuns(text: string, style: ResolvedStyle, wordSpacing: number, sink?: RunSink): number {
  const line = { text, drawn: withoutControls(text), wordSpacing };
  const levels = embeddingLevels(line.drawn, style.direction);
  const runs = itemize(line.drawn, style, levels);
  if (levels) reorderVisually(runs);
  return runs.reduce((x, run) => x + setRun(line, run, style, x, sink), 0);
}

export interface LineText {
  readonly text: string;
  /** The text without its controls. */
  readonly drawn: string;
  readonly wordSpacing: number;
}

/** Lays out one run of a line from `x`, and returns its advance. */
export function setRun(line: LineText, run: Run, style: ResolvedStyle, x: number, sink?: RunSink): number {
  const { text, drawn, wordSpacing } = line;
  const buffer = takeBuffer();
  const source = text.slice(run.start, run.end);
  const scale = style.size / faceOf(run.font).unitsPerEm;
  shapeRun(drawn, run, style, buffer);
  const letterSpacing = JOINED_SCRIPTS.has(run.script) ? 0 : style.letterSpacing;
  if (letterSpacing !== 0 || wordSpacing !== 0) spread(buffer, source, letterSpacing / scale, wordSpacing / scale);
  if (run.missing) sink?.missing(source, run.missing);
  if (buffer.count > 0) sink?.run(run.font, source, toPoints(buffer, scale, x), buffer.count, run.level % 2 === 1);
  returnBuffer(buffer);
  return buffer.advance * scale;
}

function takeBuffer(): GlyphBuffer {
  const buffer = spareBuffer ?? new GlyphBuffer();
  spareBuffer = undefined;
  return buffer;
}

function returnBuffer(buffer: GlyphBuffer): void {
  if (buffer.data.length <= MAX_SPARE_NUMBERS) spareBuffer = buffer;
}

function shapeRun(line: string, run: Run, { shaping }: ResolvedStyle, out: GlyphBuffer): void {
  const { start, end, script } = run;
  const face = faceOf(run.font);
  const rightToLeft = run.level % 2 === 1;
  if (run.missing) {
    out.data.fill(0, 0, GLYPH_STRIDE);
    out.count = 1;
    out.advance = face.advance(0) * face.unitsPerEm;
    return;
  }
  const text = line.slice(start, end);
  if (!rightToLeft && simpleShaperFor(face, text, shaping, script)?.shape(text, out)) return;
  shapeStretch(face, line, { start, end, script, rightToLeft }, shaping, out);
}

/** Adds room, in the font's units, after each cluster and each space. */
function spread(buffer: GlyphBuffer, text: string, letterSpacing: number, wordSpacing: number): void {
  const { data } = buffer;
  const end = buffer.count * GLYPH_STRIDE;
  let added = 0;
  for (let at = 0; at < end; at += GLYPH_STRIDE) {
    data[at + 1] += added;
    const cluster = data[at + 3];
    const next = at + GLYPH_STRIDE;
    if (next < end && data[next + 3] === cluster) continue;
    added += letterSpacing + (isWordSeparator(text.charCodeAt(cluster)) ? wordSpacing : 0);
  }
  buffer.advance += added;
}

function toPoints({ data, count }: GlyphBuffer, scale: number, x: number): Float64Array {
  for (let at = 0, end = count * GLYPH_STRIDE; at < end; at += GLYPH_STRIDE) {
    data[at + 1] = data[at + 1] * scale + x;
    data[at + 2] *= scale;
  }
  return data;
}
