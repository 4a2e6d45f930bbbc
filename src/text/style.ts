import { checkBoolean, checkChoice, checkInteger, checkNumber, checkPositive, optionError } from "../base/check.ts";
import { show, type Warning } from "../base/errors.ts";
import { faceLike, isBold } from "./faces.ts";
import { defaultFont, Font } from "./font.ts";
import { checkLanguage } from "./language.ts";

/** How a line of text is set. */
export interface TextStyle {
  /** The font, or a list in which each character takes the first that has it. The default is Arimo. */
  readonly font?: Font | readonly Font[];
  /** The height of the em, in points. The default is 12. */
  readonly size?: number;
  /** Takes the bold face of each font's family. If the family has none, one is made up. */
  readonly bold?: boolean;
  /** Takes the italic face of each font's family. If the family has none, one is made up. */
  readonly italic?: boolean;
  /** The direction of a paragraph. "auto", the default, follows its first letter. */
  readonly direction?: "auto" | "ltr" | "rtl";
  /** A BCP 47 tag such as "sr" or "zh-Hant", for fonts whose letters differ by language. */
  readonly language?: string;
  /** OpenType features by tag, such as `{ tnum: true, liga: false }`. A number picks among alternates. */
  readonly features?: Readonly<Record<string, boolean | number>>;
  /**
   * Points added after each character. It turns optional ligatures off, and leaves joined scripts such as Arabic alone.
   */
  readonly letterSpacing?: number;
  /** Draws a line under the text. */
  readonly underline?: boolean;
  /** Draws a line through the text. */
  readonly strikeOut?: boolean;
  /** Whether the system's fonts may supply a missing character. Turn it off to get the same page on every machine. */
  readonly systemFonts?: boolean;
}

/** How text is set in a box. */
export interface TextBoxStyle extends TextStyle {
  /**
   * "start", the default, and "end" follow each paragraph's direction. "justify" widens the spaces of wrapped lines.
   */
  readonly align?: "start" | "end" | "left" | "right" | "center" | "justify";
  /** The default is "top". */
  readonly verticalAlign?: "top" | "middle" | "bottom";
  /** Whether a line that is too wide goes on to the next. The default is true. */
  readonly wrap?: boolean;
  /** The distance between baselines, as a multiple of the size. The default is the font's own. */
  readonly lineHeight?: number;
  /** Cuts text that does not fit the box, and ends it with "…". Without it, such text runs over. */
  readonly ellipsis?: boolean;
}

/** What decides, along with a font and a script, which glyphs the shaper picks. */
export interface ShapingOptions {
  readonly language: string | undefined;
  readonly features: ReadonlyMap<string, number>;
  /** The same for the same options. */
  readonly key: string;
}

/** A style that has been checked, with its defaults filled in. */
export interface ResolvedStyle {
  readonly font: Font;
  /** The rest of the caller's list. */
  readonly otherFonts: readonly Font[];
  readonly size: number;
  readonly direction: "auto" | "ltr" | "rtl";
  readonly shaping: ShapingOptions;
  readonly letterSpacing: number;
  /** Only CSS gives any. */
  readonly wordSpacing: number;
  readonly systemFonts: boolean;
}

export const DEFAULT_SHAPING: ShapingOptions = { language: undefined, features: new Map(), key: "" };
// deno-fmt-ignore
const LINE_KEYS: ReadonlySet<string> = new Set<keyof TextStyle>([
  "font", "size", "bold", "italic", "direction", "language", "features", "letterSpacing", "underline", "strikeOut",
  "systemFonts",
]);
const NO_FONTS: readonly Font[] = [];
const DIRECTIONS = ["auto", "ltr", "rtl"] as const;
const ALIGNMENTS = ["start", "end", "left", "right", "center", "justify"];
const VERTICAL_ALIGNMENTS = ["top", "middle", "bottom"];

/** @throws {ArgumentError} If a value makes no sense. Keys that are not about text are left alone. */
export function resolveStyle(style: TextStyle): ResolvedStyle {
  if (typeof style !== "object" || style === null) throw optionError("The text style", style, "an object");
  const { size = 12, direction, language, features, letterSpacing, systemFonts } = style;
  if (style.underline !== undefined) checkBoolean("underline", style.underline);
  if (style.strikeOut !== undefined) checkBoolean("strikeOut", style.strikeOut);
  const font = fontsOf(style);
  const isOneFont = font instanceof Font;
  const hasOptions = language !== undefined || features !== undefined || letterSpacing;
  return {
    font: isOneFont ? font : font[0] ?? defaultFont(),
    otherFonts: isOneFont ? NO_FONTS : font.slice(1),
    size: checkPositive("size", size),
    direction: direction === undefined ? "auto" : checkChoice("direction", direction, DIRECTIONS),
    shaping: hasOptions ? resolveShaping(style) : DEFAULT_SHAPING,
    letterSpacing: letterSpacing === undefined ? 0 : checkNumber("letterSpacing", letterSpacing),
    wordSpacing: 0,
    systemFonts: systemFonts === undefined || checkBoolean("systemFonts", systemFonts),
  };
}

/** Checks what a box's style has beyond a line's. */
export function checkBoxStyle({ align, verticalAlign, wrap, lineHeight, ellipsis }: TextBoxStyle): void {
  if (align !== undefined) checkChoice("align", align, ALIGNMENTS);
  if (verticalAlign !== undefined) checkChoice("verticalAlign", verticalAlign, VERTICAL_ALIGNMENTS);
  if (wrap !== undefined) checkBoolean("wrap", wrap);
  if (lineHeight !== undefined) checkPositive("lineHeight", lineHeight);
  if (ellipsis !== undefined) checkBoolean("ellipsis", ellipsis);
}

/** The keys of a style that mean nothing. */
export function styleWarnings(style: TextStyle, otherKeys: ReadonlySet<string>): Warning[] | undefined {
  let warnings: Warning[] | undefined;
  for (const key in style) {
    if (LINE_KEYS.has(key) || otherKeys.has(key) || style[key as keyof TextStyle] === undefined) continue;
    const known = [...LINE_KEYS, ...otherKeys].join(", ");
    warnings ??= [];
    warnings.push({
      code: "unknown-style",
      message: `This text's style has no ${show(key)}, so it is ignored. It has: ${known}.`,
    });
  }
  return warnings;
}

function fontsOf({ font = defaultFont(), bold, italic, systemFonts }: TextStyle): Font | readonly Font[] {
  if (!(font instanceof Font)) checkFontList(font);
  if (bold === undefined && italic === undefined) return font;
  if (bold !== undefined) checkBoolean("bold", bold);
  if (italic !== undefined) checkBoolean("italic", italic);
  // A font that is itself bold or italic stays so.
  if (font instanceof Font) return faceLike(font, bold || undefined, italic || undefined, systemFonts);
  const styled = (plain: Font): Font => {
    const wantsBold = bold || isBold(plain);
    const style = italic ? "italic" : plain.style;
    const listed = font.find((it) => it.family === plain.family && isBold(it) === wantsBold && it.style === style);
    return listed ?? faceLike(plain, wantsBold, style === "italic", systemFonts);
  };
  return (font.length > 0 ? font : [defaultFont()]).map(styled);
}

function checkFontList(fonts: unknown): void {
  if (Array.isArray(fonts) && fonts.every((font) => font instanceof Font)) return;
  throw optionError("font", fonts, "a Font, or a list of them, from await Font.load() or await Font.find()");
}

function resolveShaping({ language, features = {}, letterSpacing }: TextStyle): ShapingOptions {
  if (language !== undefined) checkLanguage(language);
  if (typeof features !== "object" || features === null) {
    throw optionError("features", features, "an object such as { tnum: true }");
  }
  // A ligature would hold its letters together while the others move apart.
  const resolved = new Map<string, number>(letterSpacing ? [["liga", 0], ["clig", 0]] : []);
  for (const [tag, value] of Object.entries(features)) {
    if (!/^[ -~]{4}$/.test(tag)) throw optionError("A feature's tag", tag, 'four letters, such as "tnum"');
    resolved.set(tag, typeof value === "boolean" ? Number(value) : checkInteger(`features.${tag}`, value, 0, 255));
  }
  let key = `${language ?? ""}:`;
  for (const [tag, value] of resolved) key += `${tag}${value},`;
  return { language, features: resolved, key };
}
