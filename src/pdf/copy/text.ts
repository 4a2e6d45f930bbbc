// Follows the text of content that is being copied, and takes out the glyphs that do not show.
import { inflate, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import type { Region } from "../../base/geometry/region.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Entry, Value } from "../file/objects.ts";
import { numbersSyntax, numberSyntax } from "../file/syntax.ts";
import type { PdfGlyph } from "../fonts/pdf-font.ts";
import { Unsupported } from "../problems.ts";
import type { Edits, Span } from "./edits.ts";
import { advanceOf, type CopiedFont } from "./fonts.ts";
import { type CopyState, penReach, type View } from "./view.ts";

/** What became of the glyphs of one operator. */
export interface Shown {
  readonly hasInk: boolean;
  readonly hasLoss: boolean;
}

const KEPT: Shown = { hasInk: true, hasLoss: false };
/** In ems. No glyph's ink lies further from its origin. */
const MAX_DISTANCE = 4;
const CLIP_MODES = 4;

export class TextCutter {
  /** The matrix of the line's start. */
  #line = Transform.identity;
  /** How far the next glyph is from there, along the direction of writing. */
  #at = 0;
  #isOpen = false;
  /** Whether glyphs that were to clip have been kept, and left out. */
  #clipping = { hasInk: false, hasLoss: false };
  /** The last move and the operators since, while none of those has shown anything. */
  #idle: Span[] = [];

  constructor(private readonly edits: Edits, private readonly crop: View["crop"]) {}

  /** Whether a text object has begun and not ended. */
  get isOpen(): boolean {
    return this.#isOpen;
  }

  begin(): void {
    this.#isOpen = true;
    this.moveTo(Transform.identity);
  }

  end(span: Span): void {
    // With no glyph left, readers would not clip at all.
    if (this.#clipping.hasLoss && !this.#clipping.hasInk) this.edits.replace(span, "ET 0 0 0 0 re W n");
    this.#clipping = { hasInk: false, hasLoss: false };
    this.#isOpen = false;
    this.#eraseIdle();
    this.#idle = [];
  }

  /** `span` is that of an operator that does nothing else. */
  moveTo(line: Transform, span?: Span): void {
    this.#line = line;
    this.#at = 0;
    if (span && this.#eraseIdle()) this.edits.replace(span, `${numbersSyntax(line.toArray())} Tm`);
    this.#idle = span ? [{ start: span.start, end: span.end }] : [];
  }

  moveBy(x: number, y: number, span?: Span): void {
    this.moveTo(this.#line.translate(x, y), span);
  }

  /** `before` is what the operator does first. Of `region`, nothing that lies outside is kept. */
  show(
    state: CopyState,
    font: CopiedFont,
    shown: Value,
    region: Region | undefined,
    span: Span,
    before: string,
  ): Shown {
    const items = Array.isArray(shown) ? shown : [shown];
    const start = this.#at;
    const box = this.#advance(state, font, items);
    const toPage = region && state.transform.multiply(this.#line);
    if (!region || state.fontSize === 0 || region.holds(toPage!.mapRect(box))) return this.#keepAll(state, font, items);
    if (!font.isMeasured && this.#meetsLine(state, font, region.before(toPage!))) {
      if (this.crop === "job") throw new Unsupported("text whose encoding is missing");
      return this.#keepAll(state, font, items);
    }
    const { syntax, hasInk, hasLoss } = this.#cut(state, font, items, start, region.before(toPage!));
    if (!hasLoss) return this.#keepAll(state, font, items);
    this.edits.replace(span, `${before} [${syntax}] TJ`);
    if (hasInk || before !== "") this.#idle = [];
    else if (this.#idle.length > 0) this.#idle.push({ start: span.start, end: span.end });
    if (state.textMode >= CLIP_MODES) this.#clipping = { hasInk: hasInk || this.#clipping.hasInk, hasLoss };
    return { hasInk, hasLoss };
  }

  /** Says whether there was anything. Moves would tell the widths of what is left out, and some writers move to each glyph. */
  #eraseIdle(): boolean {
    if (this.#idle.length <= 1) return false;
    for (const idle of this.#idle) this.edits.replace(idle, "");
    return true;
  }

  #keepAll({ textMode }: CopyState, font: CopiedFont, items: readonly Entry[]): Shown {
    for (const item of items) if (item instanceof Uint8Array) font.useAll(item);
    this.#clipping.hasInk ||= textMode >= CLIP_MODES;
    this.#idle.length = 0;
    return KEPT;
  }

  /** Moves past some strings, and gives the stretch of the baseline that their glyphs start and end on. */
  #advance(state: CopyState, font: CopiedFont, items: readonly Entry[]): Rect {
    const { isVertical } = font.metrics;
    let at = this.#at;
    let low = at;
    let high = at;
    for (const item of items) {
      if (typeof item === "number") at -= item / 1000 * state.fontSize;
      if (!(item instanceof Uint8Array)) continue;
      const start = at;
      // East Asian encodings take about two bytes for an em.
      if (!font.isMeasured) at += (isVertical ? -0.5 : 0.5) * item.length * state.fontSize;
      else at += font.advanceOf(item, state);
      low = Math.min(low, start, at);
      high = Math.max(high, start, at);
    }
    this.#at = at;
    const { rise, stretch } = state;
    if (isVertical) return rectFromEdges(0, low + rise, 0, high + rise);
    return rectFromEdges(Math.min(low * stretch, high * stretch), rise, Math.max(low * stretch, high * stretch), rise);
  }

  /** Whether anything on the line could show, however long it is. */
  #meetsLine({ fontSize, rise }: CopyState, font: CopiedFont, { box, isEmpty }: Region): boolean {
    const [from, extent] = font.metrics.isVertical ? [box.x, box.width] : [box.y - rise, box.height];
    return !isEmpty && from < Math.abs(fontSize) && from + extent > -Math.abs(fontSize);
  }

  /** `visible` is in text space. A glyph that is left out still moves what follows it. */
  #cut(
    state: CopyState,
    font: CopiedFont,
    items: readonly Entry[],
    start: number,
    visible: Region,
  ): Shown & { syntax: string } {
    let syntax = "";
    let codes = "";
    let at = start;
    /** Where the reader is, after what has been written. */
    let written = start;
    let hasLoss = false;
    const catchUp = (): void => {
      if (codes !== "") syntax += `<${codes}>`;
      if (at !== written) syntax += ` ${numberSyntax(Math.round(1e6 * (written - at) / state.fontSize) / 1e3)} `;
      codes = "";
      written = at;
    };
    for (const item of items) {
      if (typeof item === "number") at -= item / 1000 * state.fontSize;
      for (const glyph of item instanceof Uint8Array ? font.glyphsOf(item) : []) {
        const isKept = font.isMeasured && this.#shows(state, font, glyph, at, visible);
        if (isKept && at !== written) catchUp();
        at += advanceOf(glyph, state);
        hasLoss ||= !isKept;
        if (!isKept) continue;
        font.use(glyph);
        codes += glyph.code.toString(16).padStart(2 * glyph.length, "0");
        written = at;
      }
    }
    catchUp();
    return { syntax, hasInk: syntax.includes("<"), hasLoss };
  }

  #shows(state: CopyState, font: CopiedFont, glyph: PdfGlyph, at: number, visible: Region): boolean {
    const { fontSize, stretch, rise } = state;
    const { vertical } = glyph;
    const x = (vertical ? -vertical.x * fontSize : at) * stretch;
    const y = rise + (vertical ? at - vertical.y * fontSize : 0);
    const toText = new Transform(fontSize * stretch, 0, 0, fontSize, x, y);
    if (visible.holds(toText.mapRect({ x: 0, y: 0, width: Math.abs(glyph.width), height: 0.5 }))) return true;
    const isStroked = state.textMode % CLIP_MODES === 1 || state.textMode % CLIP_MODES === 2;
    const pen = isStroked ? penReach(state) / Math.hypot(this.#line.a, this.#line.b) : 0;
    const meets = (box: Rect): boolean => visible.meets(inflate(toText.mapRect(box), pen));
    const isNear = font.metrics.type3Names ||
      meets(inflate({ x: 0, y: 0, width: 0, height: 0 }, MAX_DISTANCE + Math.abs(glyph.width)));
    return Boolean(isNear) && meets(font.boxOf(glyph));
  }
}
