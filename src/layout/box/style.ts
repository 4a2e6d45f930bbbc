// Computed styles, in CSS's own words. Lengths are in points.
import type { Rect, Size } from "../../base/geometry/rect.ts";
import type { Path } from "../../base/geometry/path.ts";
import type { Transform } from "../../base/geometry/transform.ts";
import type { Brush } from "../../paint/brush.ts";
import type { Painter } from "../../paint/painter.ts";
import type { BlendMode } from "../../record/values.ts";
import type { Font } from "../../text/font.ts";
import type { TextBoxStyle } from "../../text/style.ts";

export const PIXEL = 0.75;

/** A length with a percentage in it. One that is not a plain sum, as `min()` gives, has `evaluate`. */
export interface Relative {
  readonly percent: number;
  readonly points: number;
  readonly evaluate?: (base: number) => number;
}

export type Length = number | Relative;
export type AutoLength = Length | "auto";
/** As a maximum, "auto" is none. */
export type Sizing = AutoLength | "min-content" | "max-content" | "fit-content" | "stretch";
export type Pair<Value> = readonly [x: Value, y: Value];

export interface Sides<Value = number> {
  readonly top: Value;
  readonly right: Value;
  readonly bottom: Value;
  readonly left: Value;
}

/** A size that is not known is NaN throughout layout. So is a keyword here, and a percentage of such a size. */
export function resolve(length: Sizing, base: number): number {
  if (typeof length === "number") return length;
  if (typeof length === "string") return NaN;
  return length.evaluate ? length.evaluate(base) : length.points + length.percent * (base / 100);
}

export function isKnown(size: number): boolean {
  return size === size;
}

export function orElse(size: number, fallback: number): number {
  return size === size ? size : fallback;
}

export function percent(amount: number): Relative {
  return { percent: amount, points: 0 };
}

/** What lies between two fragments. A column ends at the last of the weakest that it can. From `column` on, it must. */
export const BREAKS = { free: 0, keep: 1, hold: 2, column: 3, page: 4, left: 5, right: 6 } as const;
export type Break = typeof BREAKS[keyof typeof BREAKS];

/** An image, a gradient, or whatever else fills a rectangle. Its natural sizes are NaN where it has none. */
export interface Art extends Size {
  readonly ratio: number;
  paint(painter: Painter, rect: Rect): void;
  /** Repeats `tile` all over `area`, where that is quicker than painting each. */
  tile?(painter: Painter, area: Rect, tile: Rect): void;
}

/** An image that a style names. It has its art once that is loaded. */
export interface ImageValue {
  art: Art | undefined;
  load?(): Promise<Art | undefined>;
}

export interface Shadow {
  readonly x: number;
  readonly y: number;
  readonly blur: number;
  readonly spread: number;
  readonly color: string | undefined;
  readonly isInset: boolean;
}

export type BorderStyle =
  | ("none" | "hidden" | "solid" | "dashed" | "dotted" | "double")
  | ("groove" | "ridge" | "inset" | "outset");
export type BoxEdge = "border-box" | "padding-box" | "content-box" | "text";
export type Repeat = "repeat" | "no-repeat" | "space" | "round";

/** The properties that are inherited. A colour that is undefined is the current one. */
export interface TextStyle extends
  Pick<
    TextBoxStyle,
    "bold" | "italic" | "underline" | "strikeOut" | "language" | "features" | "letterSpacing" | "systemFonts"
  > {
  /** Whether it is set by Platen's own rules of typography, and not by a browser's. */
  readonly isThemed: boolean;
  readonly isQuirky: boolean;
  /** Whether a line without text is only as tall as its images, as in the pages of old. */
  readonly hasTightLines: boolean;
  readonly font: Font | readonly Font[] | undefined;
  readonly size: number;
  readonly color: Brush;
  readonly direction: "auto" | "ltr" | "rtl";
  readonly align: NonNullable<TextBoxStyle["align"]>;
  readonly alignLast: TextBoxStyle["align"];
  /** Whether `align` places blocks too, as the attribute of that name does. */
  readonly alignsBlocks: boolean;
  /** A multiple of the size, a length, or the font's own. */
  readonly lineHeight: number | { readonly points: number } | undefined;
  readonly indent: Length;
  /** Whether the indent is for all lines but the first. */
  readonly hangs: boolean;
  readonly wordSpacing: number;
  readonly hyphens: "none" | "manual" | "auto";
  readonly whiteSpace: "collapse" | "preserve" | "preserve-breaks";
  readonly wraps: boolean;
  readonly overflowWrap: "normal" | "break-word" | "anywhere";
  readonly wordBreak: "normal" | "break-all" | "keep-all" | "break-word";
  readonly tabSize: number;
  readonly visibility: "visible" | "hidden" | "collapse";
  readonly overline: boolean;
  readonly decoration: { readonly color: Brush; readonly style: string; readonly thickness: number } | undefined;
  readonly shadows: readonly Shadow[];
  readonly orphans: number;
  readonly widows: number;
  readonly borderCollapse: "separate" | "collapse";
  readonly borderSpacing: Pair<number>;
  readonly captionSide: "top" | "bottom";
  readonly emptyCells: "show" | "hide";
}

export type Breadth = Length | "auto" | "min-content" | "max-content" | { readonly fraction: number };

export interface Track {
  readonly min: Breadth;
  readonly max: Breadth;
  /** That of `fit-content()`. */
  readonly cap?: Length;
}

/** Tracks, and the names of the lines between them. */
export type TrackList = readonly (Track | readonly string[] | AutoRepeat)[];

export interface AutoRepeat {
  readonly repeats: "auto-fill" | "auto-fit";
  readonly list: TrackList;
}

/** With neither a number nor a name, it is `auto`. */
export interface GridLine {
  readonly isSpan?: boolean;
  readonly number?: number;
  readonly name?: string;
}

/** What flex containers, grids, columns and their items have. An alignment is as CSS writes it, such as "safe end". */
export interface Arrangement {
  readonly flexDirection: "row" | "row-reverse" | "column" | "column-reverse";
  readonly flexWrap: "nowrap" | "wrap" | "wrap-reverse";
  readonly flexGrow: number;
  readonly flexShrink: number;
  readonly flexBasis: Sizing | "content";
  readonly order: number;
  readonly alignContent: string;
  readonly alignItems: string;
  readonly alignSelf: string;
  readonly justifyContent: string;
  readonly justifyItems: string;
  readonly justifySelf: string;
  readonly rowGap: AutoLength;
  readonly columnGap: AutoLength;
  readonly templateRows: TrackList;
  readonly templateColumns: TrackList;
  readonly templateAreas: readonly (readonly string[])[];
  readonly autoRows: readonly Track[];
  readonly autoColumns: readonly Track[];
  readonly autoFlow: string;
  readonly rowStart: GridLine;
  readonly rowEnd: GridLine;
  readonly columnStart: GridLine;
  readonly columnEnd: GridLine;
  readonly columnCount: number | "auto";
  readonly columnWidth: number | "auto";
  readonly columnFill: "auto" | "balance";
  readonly columnSpan: "none" | "all";
  readonly ruleWidth: number;
  readonly ruleStyle: BorderStyle;
  readonly ruleColor: string | undefined;
  readonly tableLayout: "auto" | "fixed";
  readonly lineClamp: number;
  readonly textOverflow: "clip" | "ellipsis";
}

/** What changes only how a box is painted. The lists of its background have an entry for each layer, or repeat. */
export interface Effects {
  readonly images: readonly (ImageValue | undefined)[];
  readonly imageSizes: readonly (Pair<AutoLength> | "cover" | "contain")[];
  readonly imageXs: readonly Length[];
  readonly imageYs: readonly Length[];
  readonly imageRepeats: readonly Pair<Repeat>[];
  readonly imageOrigins: readonly BoxEdge[];
  readonly imageClips: readonly BoxEdge[];
  readonly topLeftRadius: Pair<Length>;
  readonly topRightRadius: Pair<Length>;
  readonly bottomRightRadius: Pair<Length>;
  readonly bottomLeftRadius: Pair<Length>;
  readonly shadows: readonly Shadow[];
  readonly outlineWidth: number;
  readonly outlineStyle: BorderStyle;
  readonly outlineColor: string | undefined;
  readonly outlineOffset: number;
  readonly opacity: number;
  readonly blendMode: BlendMode;
  readonly isolation: "auto" | "isolate";
  /** Each is given the size of the border box. */
  readonly transform: ((size: Size) => Transform) | undefined;
  readonly translate: ((size: Size) => Transform) | undefined;
  readonly rotate: ((size: Size) => Transform) | undefined;
  readonly scale: ((size: Size) => Transform) | undefined;
  readonly transformOrigin: Pair<Length>;
  readonly clip: Sides<number | "auto"> | undefined;
  readonly clipPath: ((borderBox: Rect) => Path) | undefined;
  readonly objectFit: "fill" | "contain" | "cover" | "none" | "scale-down";
  readonly objectPosition: Pair<Length>;
  readonly decorationBreak: "slice" | "clone";
}

export type Display =
  | ("none" | "contents" | "block" | "inline" | "flow-root" | "inline-block" | "list-item")
  | ("flex" | "inline-flex" | "grid" | "inline-grid" | "table" | "inline-table")
  | ("table-row-group" | "table-header-group" | "table-footer-group" | "table-row" | "table-cell")
  | ("table-column-group" | "table-column" | "table-caption");
export type Overflow = "visible" | "clip" | "hidden";

/** Bits of `Style.softMargins`. */
export const SOFT_TOP = 1;
export const SOFT_BOTTOM = 2;

/** The rare properties are in groups, which most styles share. */
export interface Style {
  readonly text: TextStyle;
  readonly arrangement: Arrangement;
  readonly effects: Effects;
  readonly display: Display;
  readonly position: "static" | "relative" | "absolute" | "fixed";
  readonly float: "none" | "left" | "right";
  readonly clear: "none" | "left" | "right" | "both";
  readonly top: AutoLength;
  readonly right: AutoLength;
  readonly bottom: AutoLength;
  readonly left: AutoLength;
  readonly zIndex: number | "auto";
  readonly width: Sizing;
  readonly height: Sizing;
  readonly minWidth: Sizing;
  readonly minHeight: Sizing;
  readonly maxWidth: Sizing;
  readonly maxHeight: Sizing;
  readonly boxSizing: "content-box" | "border-box";
  /** With `isAuto`, an image's own wins. */
  readonly aspectRatio: { readonly ratio: number; readonly isAuto: boolean } | undefined;
  readonly marginTop: AutoLength;
  readonly marginRight: AutoLength;
  readonly marginBottom: AutoLength;
  readonly marginLeft: AutoLength;
  /** The margins that are only defaults. They are dropped at the top of a page, and where a box trims them. */
  readonly softMargins: number;
  readonly paddingTop: Length;
  readonly paddingRight: Length;
  readonly paddingBottom: Length;
  readonly paddingLeft: Length;
  /** A border that has no style has no width. */
  readonly borderTopWidth: number;
  readonly borderRightWidth: number;
  readonly borderBottomWidth: number;
  readonly borderLeftWidth: number;
  readonly borderTopStyle: BorderStyle;
  readonly borderRightStyle: BorderStyle;
  readonly borderBottomStyle: BorderStyle;
  readonly borderLeftStyle: BorderStyle;
  readonly borderTopColor: string | undefined;
  readonly borderRightColor: string | undefined;
  readonly borderBottomColor: string | undefined;
  readonly borderLeftColor: string | undefined;
  readonly background: Brush;
  readonly overflowX: Overflow;
  readonly overflowY: Overflow;
  /** The words of `contain`. */
  readonly contain: string;
  readonly verticalAlign:
    | Length
    | ("baseline" | "sub" | "super" | "text-top" | "text-bottom" | "middle" | "top" | "bottom");
  readonly breakBefore: Break;
  readonly breakAfter: Break;
  readonly breakInside: Break;
  /** Whether its margins, padding and size give way, so that it stays on the paper and its text keeps some room. */
  readonly yields: boolean;
}

export type Writable<Members> = { -readonly [Key in keyof Members]: Members[Key] };

const NONE: readonly never[] = [];
const AUTO_LINE: GridLine = {};
const SQUARE: Pair<Length> = [0, 0];
const CENTRE: Pair<Length> = [percent(50), percent(50)];
export const AUTO_TRACK: Track = { min: "auto", max: "auto" };

// With every key there, all styles have one shape, which makes reading and copying them quick.
// deno-fmt-ignore
export const INITIAL: Style = {
  text: {
    isThemed: false, isQuirky: false, hasTightLines: false, font: undefined, size: 12, bold: undefined,
    italic: undefined, underline: undefined, strikeOut: undefined, language: undefined, features: undefined,
    letterSpacing: undefined, systemFonts: undefined, color: "black", direction: "ltr", align: "start",
    alignLast: undefined, alignsBlocks: false, lineHeight: undefined, indent: 0, hangs: false, wordSpacing: 0,
    hyphens: "manual", whiteSpace: "collapse", wraps: true, overflowWrap: "normal", wordBreak: "normal", tabSize: 8,
    visibility: "visible", overline: false, decoration: undefined, shadows: NONE, orphans: 2, widows: 2,
    borderCollapse: "separate", borderSpacing: [0, 0], captionSide: "top", emptyCells: "show",
  },
  arrangement: {
    flexDirection: "row", flexWrap: "nowrap", flexGrow: 0, flexShrink: 1, flexBasis: "auto", order: 0,
    alignContent: "normal", alignItems: "normal", alignSelf: "auto", justifyContent: "normal", justifyItems: "normal",
    justifySelf: "auto", rowGap: "auto", columnGap: "auto", templateRows: NONE, templateColumns: NONE,
    templateAreas: NONE, autoRows: [AUTO_TRACK], autoColumns: [AUTO_TRACK], autoFlow: "row", rowStart: AUTO_LINE,
    rowEnd: AUTO_LINE, columnStart: AUTO_LINE, columnEnd: AUTO_LINE, columnCount: "auto", columnWidth: "auto",
    columnFill: "balance", columnSpan: "none", ruleWidth: 3 * PIXEL, ruleStyle: "none", ruleColor: undefined,
    tableLayout: "auto", lineClamp: Infinity, textOverflow: "clip",
  },
  effects: {
    images: NONE, imageSizes: [["auto", "auto"]], imageXs: [0], imageYs: [0], imageRepeats: [["repeat", "repeat"]],
    imageOrigins: ["padding-box"], imageClips: ["border-box"], topLeftRadius: SQUARE, topRightRadius: SQUARE,
    bottomRightRadius: SQUARE, bottomLeftRadius: SQUARE, shadows: NONE, outlineWidth: 3 * PIXEL, outlineStyle: "none",
    outlineColor: undefined, outlineOffset: 0, opacity: 1, blendMode: "normal", isolation: "auto", transform: undefined,
    translate: undefined, rotate: undefined, scale: undefined, transformOrigin: CENTRE, clip: undefined,
    clipPath: undefined, objectFit: "fill", objectPosition: CENTRE, decorationBreak: "slice",
  },
  display: "inline", position: "static", float: "none", clear: "none", top: "auto", right: "auto", bottom: "auto",
  left: "auto", zIndex: "auto", width: "auto", height: "auto", minWidth: "auto", minHeight: "auto", maxWidth: "auto",
  maxHeight: "auto", boxSizing: "content-box", aspectRatio: undefined, marginTop: 0, marginRight: 0, marginBottom: 0,
  marginLeft: 0, softMargins: 0, paddingTop: 0, paddingRight: 0, paddingBottom: 0, paddingLeft: 0, borderTopWidth: 0,
  borderRightWidth: 0, borderBottomWidth: 0, borderLeftWidth: 0, borderTopStyle: "none", borderRightStyle: "none",
  borderBottomStyle: "none", borderLeftStyle: "none", borderTopColor: undefined, borderRightColor: undefined,
  borderBottomColor: undefined, borderLeftColor: undefined, background: "transparent", overflowX: "visible",
  overflowY: "visible", contain: "", verticalAlign: "baseline", breakBefore: BREAKS.free, breakAfter: BREAKS.free,
  breakInside: BREAKS.free, yields: false,
};

const anonymous = new WeakMap<TextStyle, Style>();

/** The style of a block that no element stands for. */
export function anonymousStyle(text: TextStyle): Style {
  let style = anonymous.get(text);
  if (!style) {
    style = { ...INITIAL, display: "block", text };
    anonymous.set(text, style);
  }
  return style;
}

export function isOutOfFlow({ position }: Style): boolean {
  return position === "absolute" || position === "fixed";
}

export function isTransformed({ effects }: Style): boolean {
  return effects !== INITIAL.effects &&
    Boolean(effects.transform ?? effects.translate ?? effects.rotate ?? effects.scale);
}

export function isRightToLeft({ text }: Style): boolean {
  return text.direction === "rtl";
}

export function clipsDown({ overflowY, contain }: Style): boolean {
  return overflowY !== "visible" || (contain !== "" && contain.includes("paint"));
}

export function clipsAcross({ overflowX, contain }: Style): boolean {
  return overflowX !== "visible" || (contain !== "" && contain.includes("paint"));
}
