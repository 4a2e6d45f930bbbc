// The fast paths for simple text: one of Latin, Greek and Cyrillic, with no marks or controls. Each gives exactly what
// HarfBuzz gives for the whole text, and is taken only where the font's rules show that it must.
//
//   pairs   No rule can start anywhere in the text, so it is its characters' own glyphs, kerned two by two.
//   words   No rule involves the space, so each word is shaped alone, between two spaces, and remembered.
//   whole   Anything else goes to HarfBuzz.
import { codeAt } from "./code-units.ts";
import { BoundedCache } from "../base/cache.ts";
import type { Face } from "./face.ts";
import { GLYPH_STRIDE, GlyphBuffer } from "./glyph-buffer.ts";
import { harfBuzz } from "./harfbuzz.ts";
import { type LayoutRules, readLayoutRules, type Rule } from "./layout-rules.ts";
import { shapeStretch } from "./shaper.ts";
import { DEFAULT_SHAPING, type ShapingOptions } from "./style.ts";
import { COMMON_SCRIPT } from "./unicode.ts";

const SPACE = 0x20;
const COMMON = 0;
const LATIN = 1;
const GREEK = 2;
const CYRILLIC = 4;
const NOT_SIMPLE = 8;
const SCRIPT_CODES = [COMMON_SCRIPT, "Latn", "Grek", undefined, "Cyrl"];
const SIMPLE_CODES = 0x2213;

/** The script of each simple character, as a bit. Later ranges override earlier ones. */
const SCRIPT_BITS = new Uint8Array(SIMPLE_CODES).fill(NOT_SIMPLE);
for (
  const [bit, ...ranges] of [
    [COMMON, 0x20, 0x7e, 0xa0, 0xac, 0xae, 0xf7, 0x2010, 0x2027, 0x2030, 0x203a, 0x20a0, 0x20bf, 0x2212, 0x2212],
    [COMMON, 0x2116, 0x2116, 0x2122, 0x2122],
    [LATIN, 0x41, 0x5a, 0x61, 0x7a, 0xaa, 0xaa, 0xba, 0xba, 0xc0, 0xd6, 0xd8, 0xf6, 0xf8, 0x24f, 0x1e00, 0x1eff],
    [GREEK, 0x386, 0x386, 0x388, 0x38a, 0x38c, 0x38c, 0x38e, 0x3a1, 0x3a3, 0x3ce],
    [CYRILLIC, 0x400, 0x481, 0x48a, 0x52f],
  ]
) {
  for (let at = 0; at < ranges.length; at += 2) SCRIPT_BITS.fill(bit, ranges[at], ranges[at + 1] + 1);
}

// Each character that a shaper meets gets a slot, which is its row and column in the table of pairs.
const SLOTS = 256;
const UNSEEN = 0;
const NOT_PLAIN = 1;
const ABSENT = 2;
const FIRST_SLOT = 3;
// An entry of that table is UNSEEN, NOT_PLAIN, or the pair's kerning plus this.
const KERNING_BIAS = 0x8000;
const MARK_CLASS = 3;
/** Longer words seldom come again. */
const MAX_REMEMBERED_WORD = 40;
const SHAPER_BYTES = 2 * SLOTS * SLOTS + SIMPLE_CODES;

/**
 * By a shaper's prefix and the word: its glyphs as in a GlyphBuffer, then its advance. All are from the space before.
 */
const words = new BoundedCache<string, Int32Array>(8 * 2 ** 20);
const probe = new GlyphBuffer();
let lastShaperId = 0;

/** Shapes simple text in one face, script and set of options. */
class SimpleShaper {
  readonly #prefix = `${++lastShaperId} `;
  readonly #layout: LayoutRules | undefined;
  readonly #slotOf = new Uint8Array(SIMPLE_CODES);
  readonly #codes = new Uint16Array(SLOTS);
  readonly #glyphs = new Int32Array(SLOTS);
  readonly #advances = new Int32Array(SLOTS);
  readonly #pairs = new Uint16Array(SLOTS * SLOTS);
  /** For each slot, the rules that can start at its glyph. */
  readonly #rules: Rule[][] = [];
  #nextSlot = FIRST_SLOT;
  #spaceIsInert: boolean | undefined;

  constructor(private readonly face: Face, private readonly script: string, readonly options: ShapingOptions) {
    this.#layout = readLayoutRules(face.sfnt, script, options);
  }

  /** Replaces what `out` held, and tells which way it took. Gives undefined if the font lacks a character. */
  shape(text: string, out: GlyphBuffer): "pairs" | "words" | "whole" | undefined {
    out.clear();
    if (this.#appendPairs(text, 0, text.length, out)) return "pairs";
    for (let at = 0; at < text.length; at++) if (this.#slot(codeAt(text, at)) === ABSENT) return undefined;
    this.#spaceIsInert ??= this.#checkSpace();
    if (this.#spaceIsInert && this.#appendWords(text, out)) return "words";
    this.#askHarfBuzz(text, out);
    return "whole";
  }

  /** The advance of text whose characters and pairs have all been met before and are plain. Otherwise NaN. */
  knownAdvance(text: string): number {
    const slotOf = this.#slotOf;
    const pairs = this.#pairs;
    const advances = this.#advances;
    let pen = 0;
    let previous = UNSEEN;
    for (let i = 0, { length } = text; i < length; i++) {
      const slot = slotOf[codeAt(text, i)];
      if (!(slot >= FIRST_SLOT)) return NaN;
      if (i > 0) {
        const pair = pairs[previous * SLOTS + slot];
        if (pair <= NOT_PLAIN) return NaN;
        pen += pair - KERNING_BIAS;
      }
      pen += advances[slot];
      previous = slot;
    }
    return pen;
  }

  /** As `knownAdvance`, and also writes the glyphs as a GlyphBuffer has them, but with their places times `scale`. */
  knownGlyphs(text: string, scale: number, data: Float64Array): number {
    const slotOf = this.#slotOf;
    const pairs = this.#pairs;
    const glyphs = this.#glyphs;
    const advances = this.#advances;
    let pen = 0;
    let previous = UNSEEN;
    for (let i = 0, at = 0, { length } = text; i < length; i++) {
      const code = codeAt(text, i);
      const slot = code < SIMPLE_CODES ? slotOf[code] : UNSEEN;
      if (slot < FIRST_SLOT) return NaN;
      if (i > 0) {
        const pair = pairs[previous * SLOTS + slot];
        if (pair <= NOT_PLAIN) return NaN;
        pen += pair - KERNING_BIAS;
      }
      data[at++] = glyphs[slot];
      data[at++] = pen * scale;
      data[at++] = 0;
      data[at++] = i;
      pen += advances[slot];
      previous = slot;
    }
    return pen;
  }

  /** Adds a stretch of text, kerned against the character on each side, or else adds nothing and gives false. */
  #appendPairs(text: string, start: number, end: number, out: GlyphBuffer): boolean {
    const slotOf = this.#slotOf;
    const pairs = this.#pairs;
    const glyphs = this.#glyphs;
    const advances = this.#advances;
    const data = out.reserve(end - start);
    const last = Math.min(end, text.length - 1);
    let at = out.count * GLYPH_STRIDE;
    let pen = out.advance;
    let previous = start > 0 ? this.#slot(codeAt(text, start - 1)) : UNSEEN;
    for (let i = start; i <= last; i++) {
      const code = codeAt(text, i);
      const slot = slotOf[code] || this.#slot(code);
      if (slot < FIRST_SLOT) return false;
      if (previous !== UNSEEN) {
        const pair = pairs[previous * SLOTS + slot] || this.#learnPair(previous, slot);
        if (pair === NOT_PLAIN) return false;
        pen += pair - KERNING_BIAS;
      }
      if (i === end) break;
      data[at] = glyphs[slot];
      data[at + 1] = pen;
      data[at + 2] = 0;
      data[at + 3] = i;
      at += GLYPH_STRIDE;
      pen += advances[slot];
      previous = slot;
    }
    out.count += end - start;
    out.advance = pen;
    return true;
  }

  /** Each word accounts for its kerning with the spaces around it. So does the empty word between two spaces. */
  #appendWords(text: string, out: GlyphBuffer): boolean {
    const space = this.#slot(SPACE);
    for (let start = 0;;) {
      const found = text.indexOf(" ", start);
      const end = found < 0 ? text.length : found;
      if (!this.#appendPairs(text, start, end, out) && !this.#appendWord(text, start, end, out)) return false;
      if (found < 0) return true;
      const data = out.reserve(1);
      const at = out.count++ * GLYPH_STRIDE;
      data[at] = this.#glyphs[space];
      data[at + 1] = out.advance;
      data[at + 2] = 0;
      data[at + 3] = end;
      out.advance += this.#advances[space];
      start = end + 1;
    }
  }

  #appendWord(text: string, start: number, end: number, out: GlyphBuffer): boolean {
    if (end - start > MAX_REMEMBERED_WORD) return false;
    const before = start > 0 ? 1 : 0;
    const after = end < text.length ? 1 : 0;
    const padded = text.slice(start - before, end + after);
    const word = words.get(this.#prefix + padded) ?? this.#learnWord(padded, before, after);
    if (!word) return false;
    const length = word.length - 1;
    const data = out.reserve(length / GLYPH_STRIDE);
    const pen = out.advance;
    for (let from = 0, to = out.count * GLYPH_STRIDE; from < length; from += GLYPH_STRIDE, to += GLYPH_STRIDE) {
      data[to] = word[from];
      data[to + 1] = word[from + 1] + pen;
      data[to + 2] = word[from + 2];
      data[to + 3] = word[from + 3] + start;
    }
    out.count += length / GLYPH_STRIDE;
    out.advance += word[length];
    return true;
  }

  /** Shapes a word that has `before` and `after` spaces, each 0 or 1, around it. */
  #learnWord(padded: string, before: number, after: number): Int32Array | undefined {
    this.#askHarfBuzz(padded, probe);
    const { data, count } = probe;
    const spaceAdvance = this.#advances[this.#slot(SPACE)];
    const start = before * GLYPH_STRIDE;
    const end = (count - after) * GLYPH_STRIDE;
    // A rule can delete a glyph, which gives its cluster to a space.
    if (end <= start || data[start + 3] !== before || (after && data[end + 3] !== padded.length - 1)) return undefined;
    const word = new Int32Array(end - start + 1);
    word.set(data.subarray(start, end));
    for (let at = 0; at < end - start; at += GLYPH_STRIDE) {
      word[at + 1] -= before * spaceAdvance;
      word[at + 3] -= before;
    }
    word[end - start] = probe.advance - (before + after) * spaceAdvance;
    // Joining copies the word. A slice would keep the whole of a long text alive.
    return words.set([this.#prefix, padded].join(""), word, word.byteLength + 2 * padded.length);
  }

  #slot(code: number): number {
    this.#slotOf[code] ||= this.#learnCharacter(code);
    return this.#slotOf[code];
  }

  #learnCharacter(code: number): number {
    const { face } = this;
    const { c } = harfBuzz();
    const glyph = face.glyphOf(code);
    // In a colour font, it takes the fallback's closer look to tell whether a glyph can be drawn.
    if (glyph === 0 || face.hasColor) return ABSENT;
    if (!this.#layout || this.#nextSlot === SLOTS) return NOT_PLAIN;
    if (c.hb_ot_layout_get_glyph_class(face.resident.face, glyph) === MARK_CLASS) return NOT_PLAIN;
    const rules = this.#layout.rules.filter((rule) => !rule.nested && rule.ahead[0](glyph));
    if (rules.some((rule) => rule.ahead.length === 1)) return NOT_PLAIN;
    const slot = this.#nextSlot++;
    this.#rules[slot] = rules;
    this.#codes[slot] = code;
    this.#glyphs[slot] = glyph;
    this.#advances[slot] = c.hb_font_get_glyph_h_advance(face.resident.font, glyph);
    return slot;
  }

  /**
   * Learns the newer character's pairs with all those before it, in one call. With a call for each pair, V8 would spend
   * a short job's time on optimising HarfBuzz.
   */
  #learnPair(first: number, second: number): number {
    const newer = Math.max(first, second);
    const chain = [newer];
    const isPlain = (a: number, b: number): boolean => !this.#rules[a].some((rule) => rule.ahead[1](this.#glyphs[b]));
    for (let other = FIRST_SLOT; other <= newer; other++) {
      if (this.#pairs[newer * SLOTS + other] || !isPlain(newer, other) || !isPlain(other, newer)) continue;
      chain.push(...other === newer ? [newer] : [other, newer]);
    }
    this.#learnChain(chain);
    if (!this.#pairs[first * SLOTS + second] && isPlain(first, second)) this.#learnChain([first, second]);
    this.#pairs[first * SLOTS + second] ||= NOT_PLAIN;
    return this.#pairs[first * SLOTS + second];
  }

  /** No rule matches any two neighbours among the slots, so only kerning moves them. */
  #learnChain(slots: readonly number[]): void {
    if (slots.length < 2) return;
    this.#askHarfBuzz(String.fromCharCode(...slots.map((slot) => this.#codes[slot])), probe);
    if (probe.count !== slots.length) return;
    for (let index = 1, at = 1; index < slots.length; index++, at += GLYPH_STRIDE) {
      const before = slots[index - 1];
      const kerning = probe.data[at + GLYPH_STRIDE] - probe.data[at] - this.#advances[before];
      this.#pairs[before * SLOTS + slots[index]] = Math.abs(kerning) < KERNING_BIAS - FIRST_SLOT
        ? kerning + KERNING_BIAS
        : NOT_PLAIN;
    }
  }

  /** Whether a space meets its neighbours only in kerning, so that no rule reaches across it. */
  #checkSpace(): boolean {
    const slot = this.#slot(SPACE);
    if (!this.#layout || this.#layout.skipsLetters || slot < FIRST_SLOT) return false;
    const matchesSpace = (test: (glyph: number) => boolean): boolean => test(this.#glyphs[slot]);
    return !this.#layout.rules.some(({ ahead, behind }) => ahead.some(matchesSpace) || behind.some(matchesSpace));
  }

  #askHarfBuzz(text: string, out: GlyphBuffer): void {
    const stretch = { start: 0, end: text.length, script: this.script, rightToLeft: false };
    shapeStretch(this.face, text, stretch, this.options, out);
  }
}

interface FaceShapers {
  /** For the default options, by script bit. */
  readonly defaults: (SimpleShaper | undefined)[];
  /** The same for the other options that were last asked for. */
  readonly latest: (SimpleShaper | undefined)[];
  readonly others: BoundedCache<string, SimpleShaper>;
}

const shapers = new WeakMap<Face, FaceShapers>();

/**
 * The shaper to ask for what it already knows of a text, after a look only as far as the first letter. That is enough,
 * since a shaper knows no letter of another script.
 */
export function likelyShaperFor(face: Face, text: string, options: ShapingOptions): SimpleShaper | undefined {
  let bits = COMMON;
  for (let at = 0, { length } = text; at < length && bits === COMMON; at++) {
    const code = codeAt(text, at);
    bits = code < SIMPLE_CODES ? SCRIPT_BITS[code] : NOT_SIMPLE;
  }
  return shaperOf(face, bits, options);
}

/**
 * The shaper for `text`, or undefined if that is not simple. Where the text is part of a line, `script` is the one that
 * it has there.
 */
export function simpleShaperFor(
  face: Face,
  text: string,
  options: ShapingOptions,
  script?: string,
): SimpleShaper | undefined {
  let bits = script === undefined ? COMMON : SCRIPT_CODES.indexOf(script);
  for (let at = 0, { length } = text; at < length; at++) {
    const code = codeAt(text, at);
    bits |= code < SIMPLE_CODES ? SCRIPT_BITS[code] : NOT_SIMPLE;
  }
  return shaperOf(face, bits, options);
}

function shaperOf(face: Face, bits: number, options: ShapingOptions): SimpleShaper | undefined {
  const found = bits >= COMMON && bits <= CYRILLIC ? SCRIPT_CODES[bits] : undefined;
  if (found === undefined) return undefined;
  let known = shapers.get(face);
  if (!known) {
    known = { defaults: [], latest: [], others: new BoundedCache(32 * SHAPER_BYTES) };
    shapers.set(face, known);
  }
  if (options === DEFAULT_SHAPING) {
    known.defaults[bits] ??= new SimpleShaper(face, found, options);
    return known.defaults[bits];
  }
  const latest = known.latest[bits];
  if (latest && latest.options.key === options.key) return latest;
  const key = found + options.key;
  const shaper = known.others.get(key) ?? known.others.set(key, new SimpleShaper(face, found, options), SHAPER_BYTES);
  known.latest[bits] = shaper;
  return shaper;
}
