// Rich text as callers give it, and how it is resolved into pieces.
import { checkBoolean, checkChoice, checkKeys, checkPositive, checkText, optionError } from "../base/check.ts";
import { EMPTY_RECT, type Size } from "../base/geometry/rect.ts";
import { Image } from "../image/image.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import type { Mark } from "../record/marks.ts";
import { packageFont } from "../text/font.ts";
import { OBJECT, type Piece } from "../text/pieces.ts";
import { resolveStyle, type TextStyle } from "../text/style.ts";
import { naturalSize, sizeWithin } from "./art.ts";
import { type Brush, toPaint } from "./brush.ts";
import { linkMark, type LinkTarget } from "./links.ts";
import { contentOfPicture, type PictureSource } from "./picture-content.ts";

/** The style of a span. What it leaves out comes from the text around it. */
export interface SpanStyle extends Omit<TextStyle, "direction"> {
  /** A CSS colour, or any other brush. */
  readonly color?: Brush;
  /** What is painted behind it. */
  readonly background?: Brush;
}

/** A part of a paragraph with a style or a meaning of its own. */
export interface TextSpan extends SpanStyle {
  /** Its text, or more spans, which start from its style. */
  readonly text?: RichText;
  /** Raises or lowers it, at a smaller size. */
  readonly script?: "super" | "sub";
  /** Shows it as code, in a monospace font. */
  readonly code?: boolean;
  /** Where it leads in a PDF. A link is blue unless it has a `color`. */
  readonly link?: LinkTarget;
  /** Names the place where it starts, for links to "#name". */
  readonly anchor?: string;
  /** Stands in the line in the place of text. It shrinks to the line's width if it is wider. */
  readonly image?: Image | PictureSource;
  /** The image's width in points. By default it keeps its aspect, or has its own size. */
  readonly width?: number;
  /** The image's height in points. */
  readonly height?: number;
  /** Whether the image stands on the baseline, as it does by default, or is centred on the text. */
  readonly verticalAlign?: "baseline" | "middle";
  /** What a screen reader says for the image. */
  readonly alt?: string;
  /** In a document: a note for the foot of the page, as rich text or a list of blocks. Its number follows the span. */
  readonly footnote?: RichText | readonly (RichText | { readonly type: string })[];
}

/** Text, a span, or a list of them. */
export type RichText = string | TextSpan | readonly RichText[];

/** A span's style, with all that it inherits. */
export interface ComputedSpanStyle extends SpanStyle {
  readonly rise?: number;
  readonly link?: Mark;
}

export interface SpanPiece extends Piece {
  readonly spanStyle: ComputedSpanStyle;
  readonly art?: { readonly source: Image | PictureSource; readonly alt: string | undefined };
  /** The names of the place where it starts. */
  readonly anchors?: readonly string[];
  /** What the setting gave for its footnote. */
  readonly note?: object;
}

export interface ResolvedSpans {
  readonly text: string;
  /** There is at least one. */
  readonly pieces: readonly SpanPiece[];
  /** The anchors that no text follows. */
  readonly anchors: readonly string[];
}

/** What surrounds some spans. The size is the maximum for an image. */
export interface SpanSetting extends Size {
  /** Gives the style of a kind of span, from the style around it. */
  computedStyleOf?(kind: "link" | "code", around: ComputedSpanStyle): SpanStyle;
  footnote?(span: TextSpan): { readonly label: string; readonly anchor: string; readonly note: object | undefined };
}

export const LINK_COLOR = "#0b57d0";
export const CODE_SCALE = 0.9;
/** In ems of the text around them. */
const SCRIPTS = { size: 0.7, super: 0.36, sub: -0.16 };
/** The height of the middle of lower-case letters, in ems. */
const MIDDLE = 0.28;
// deno-fmt-ignore
const STYLE_KEYS = [
  "font", "size", "bold", "italic", "language", "features", "letterSpacing", "underline", "strikeOut", "systemFonts",
  "color", "background",
] as const;
// deno-fmt-ignore
const KEYS = [
  "text", ...STYLE_KEYS, "script", "code", "link", "anchor", "image", "width", "height", "verticalAlign", "alt",
  "footnote",
];

/** @throws {ArgumentError} If a span makes no sense. */
export function resolveSpans(spans: RichText, base: SpanStyle, setting: SpanSetting): ResolvedSpans {
  const resolver = new SpanResolver(setting);
  const spanStyle = computedStyleOf(base);
  resolver.add(spans, spanStyle, 0);
  const { text, pieces, anchors } = resolver;
  if (pieces.length === 0) pieces.push({ end: 0, style: resolveStyle(spanStyle), rise: 0, spanStyle });
  return { text, pieces, anchors };
}

/** Spans as plain text, without their images and notes. */
export function plainTextOf(spans: RichText | undefined, depth = 0): string {
  checkDepth(depth);
  if (typeof spans === "string") return spans;
  if (Array.isArray(spans)) return spans.map((span) => plainTextOf(span, depth + 1)).join("");
  return spans ? plainTextOf((spans as TextSpan).text, depth + 1) : "";
}

function checkDepth(depth: number): void {
  if (depth > 8 * jobLimits().nesting) throw limitError("nesting", "Spans are nested too deep");
}

function computedStyleOf(style: SpanStyle): ComputedSpanStyle {
  const { font, size = 12, bold, italic, language, features, letterSpacing, underline, strikeOut, systemFonts } = style;
  const { color } = style;
  // With every key there, all styles have one shape, which makes copying them quick.
  // deno-fmt-ignore
  return {
    font, size, bold, italic, language, features, letterSpacing, underline, strikeOut, systemFonts, color,
    background: undefined, rise: 0, link: undefined,
  };
}

export function shapesAlike(a: ComputedSpanStyle, b: ComputedSpanStyle): boolean {
  return a.font === b.font && a.size === b.size && !a.bold === !b.bold && !a.italic === !b.italic &&
    a.language === b.language && a.features === b.features && a.letterSpacing === b.letterSpacing &&
    a.systemFonts === b.systemFonts;
}

class SpanResolver {
  text = "";
  readonly pieces: SpanPiece[] = [];
  anchors: string[] = [];

  constructor(private readonly setting: SpanSetting) {}

  add(spans: RichText, around: ComputedSpanStyle, depth: number): void {
    checkDepth(depth);
    if (typeof spans === "string") return this.#addText(spans, around);
    if (Array.isArray(spans)) return spans.forEach((span) => this.add(span, around, depth + 1));
    if (typeof spans !== "object" || spans === null) {
      throw optionError("text", spans, "a string, a span such as { text, bold }, or a list of them");
    }
    const span = spans as TextSpan;
    checkKeys("A span", span, KEYS);
    const spanStyle = this.#computedStyleOf(span, around);
    if (span.anchor !== undefined) this.anchors.push(checkText("anchor", span.anchor));
    if (span.image !== undefined) this.#addArt(span, spanStyle);
    if (span.text !== undefined) this.add(span.text, spanStyle, depth + 1);
    if (span.footnote !== undefined) this.#addNote(span, spanStyle);
  }

  #computedStyleOf(span: TextSpan, around: ComputedSpanStyle): ComputedSpanStyle {
    const spanStyle: { -readonly [Key in keyof ComputedSpanStyle]: ComputedSpanStyle[Key] } = { ...around };
    if (span.code !== undefined && checkBoolean("code", span.code)) {
      Object.assign(spanStyle, this.#preset("code", around));
    }
    if (span.link !== undefined) {
      Object.assign(spanStyle, this.#preset("link", around));
      spanStyle.link = linkMark(EMPTY_RECT, span.link);
    }
    if (span.script !== undefined) {
      spanStyle.rise! += SCRIPTS[checkChoice("script", span.script, ["super", "sub"])] * around.size!;
      spanStyle.size = SCRIPTS.size * spanStyle.size!;
    }
    for (const key of STYLE_KEYS) if (span[key] !== undefined) spanStyle[key] = span[key] as never;
    for (const brush of [span.color, span.background]) if (brush !== undefined) toPaint(brush);
    return spanStyle;
  }

  #preset(kind: "link" | "code", around: ComputedSpanStyle): SpanStyle {
    if (this.setting.computedStyleOf) return this.setting.computedStyleOf(kind, around);
    return kind === "link"
      ? { color: LINK_COLOR }
      : { font: packageFont("monospace"), size: CODE_SCALE * around.size! };
  }

  #addText(text: string, spanStyle: ComputedSpanStyle, more?: Partial<SpanPiece>): void {
    if (text === "") return;
    const last = this.pieces.at(-1);
    // Text that only goes on is one run of glyphs with what it follows.
    if (last?.spanStyle === spanStyle && !more && !last.box && this.anchors.length === 0) {
      this.text += text;
      this.pieces[this.pieces.length - 1] = { ...last, end: this.text.length };
      return;
    }
    const style = last && shapesAlike(last.spanStyle, spanStyle) ? last.style : resolveStyle(spanStyle);
    const anchors = this.anchors.length > 0 ? this.anchors.splice(0) : undefined;
    const { box, art, note } = more ?? {};
    this.text += text;
    this.pieces.push({ end: this.text.length, style, rise: spanStyle.rise!, spanStyle, anchors, box, art, note });
  }

  #addArt(
    { image: source, width, height, alt, verticalAlign = "baseline" }: TextSpan,
    spanStyle: ComputedSpanStyle,
  ): void {
    if (!(source instanceof Image || contentOfPicture(source))) {
      throw optionError("image", source, "an Image or a Picture, from Image.load() or loadSvg()");
    }
    if (width !== undefined) checkPositive("width", width);
    if (height !== undefined) checkPositive("height", height);
    if (alt !== undefined) checkText("alt", alt);
    const size = sizeWithin(naturalSize(source!), { width, height }, this.setting);
    const isCentred = checkChoice("verticalAlign", verticalAlign, ["baseline", "middle"]) === "middle";
    const below = isCentred ? size.height / 2 - MIDDLE * spanStyle.size! : 0;
    const box = { width: size.width, above: size.height - below, below };
    this.#addText(OBJECT, spanStyle, { box, art: { source: source!, alt } });
  }

  #addNote(span: TextSpan, around: ComputedSpanStyle): void {
    if (!this.setting.footnote) throw optionError("footnote", span.footnote, "a footnote only in drawDocument");
    const { label, anchor, note } = this.setting.footnote(span);
    const spanStyle = { ...this.#computedStyleOf({ script: "super" }, around), link: linkMark(EMPTY_RECT, { anchor }) };
    // Two numbers in a row would read as one.
    if (this.pieces.at(-1)?.note) this.#addText(",", spanStyle);
    this.#addText(label, spanStyle, { note });
  }
}
