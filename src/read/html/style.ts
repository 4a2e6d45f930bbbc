// Computes an element's style, from its properties and its parent's.
import { SIDES } from "../../base/page/margins.ts";
import type { BlockStyle, BlockTextStyle, ListMarker } from "../../layout/flow/blocks.ts";
import { LIST_MARKERS } from "../../layout/flow/list.ts";
import type { Border } from "../../layout/table/types.ts";
import { isLanguage } from "../../text/language.ts";
import type { Variables } from "../css/cascade.ts";
import type { Element } from "../../base/xml/element.ts";
import type { Fonts, SignReader } from "./fonts.ts";
import type { Longhands } from "./longhands.ts";
import type { Omissions } from "./omissions.ts";
import { type Display, DISPLAYS } from "./tags.ts";
import { colorOf, lengthOf, PIXEL, pointsOf, type Scale, wordsOf } from "./values.ts";
import { definedOf } from "../../layout/flow/computed-style.ts";
import { clamp } from "../../base/arithmetic.ts";

type Writable<Members> = { -readonly [Key in keyof Members]: Members[Key] };

/** What an element's children start from. */
export interface Inherited {
  readonly size: number;
  readonly color: string;
  readonly families: string | undefined;
  readonly toSigns?: SignReader;
  readonly weight: number;
  readonly italic: boolean;
  readonly align: BlockTextStyle["align"];
  /** Whether `align` came from an attribute, which places blocks too, and does not reach into tables. */
  readonly alignsBlocks: boolean;
  /** One that is a length, in points. */
  readonly lineDepth: number | undefined;
  readonly whiteSpace: string;
  readonly transform: string;
  readonly marker: ListMarker | undefined;
  readonly isHidden: boolean;
  readonly variables: Variables;
}

export interface Computed extends Inherited {
  readonly display: Display;
  /** Whether each child is a block, as in the layouts that we do not do. */
  readonly stacksChildren: boolean;
  /** What it changes of the text around it. */
  readonly text: BlockTextStyle;
  readonly box: BlockStyle;
  readonly longhands: Longhands | undefined;
}

export interface Styling {
  readonly fonts: Fonts;
  readonly omissions: Omissions;
  /** The size of the root's text. */
  rem: number;
}

// deno-fmt-ignore
const SIZES: Readonly<Record<string, number>> = {
  "xx-small": 6.75, "x-small": 7.5, "small": 9.75, "medium": 12, "large": 13.5, "x-large": 18, "xx-large": 24,
  "xxx-large": 36,
};
const STEP = 1.2;
const SMALLEST_TEXT = 0.5;
const LARGEST_TEXT = 1000;
const NORMAL_LINE = 1.15;
const BORDER_WIDTHS: Readonly<Record<string, number>> = { thin: PIXEL, medium: 3 * PIXEL, thick: 5 * PIXEL };
const WEIGHTS: Readonly<Record<string, number>> = { normal: 400, bold: 700, bolder: 700, lighter: 400 };
const ALIGNS = ["start", "end", "left", "right", "center", "justify"] as const;
// deno-fmt-ignore
const CSS_DISPLAYS: Readonly<Record<string, Display>> = {
  "none": "none", "inline": "inline", "inline-block": "inline", "contents": "inline", "block": "block",
  "flow-root": "block",
  "list-item": "block", "table": "table", "inline-table": "table", "table-row-group": "table-rows",
  "table-footer-group": "table-rows", "table-header-group": "table-header", "table-row": "table-row",
  "table-cell": "table-cell", "table-caption": "block",
};
// deno-fmt-ignore
const FEATURES: Readonly<Record<string, string>> = {
  "small-caps": "smcp", "tabular-nums": "tnum", "oldstyle-nums": "onum", "lining-nums": "lnum", "slashed-zero": "zero",
};
const NO_STYLE = {};
const NONE: Longhands = new Map();

/** `defaultSize` is what the element's kind has, if no property says otherwise. */
export function compute(
  element: Element,
  given: Longhands | undefined,
  parent: Computed,
  { defaultSize, variables }: { defaultSize: number; variables: Variables },
  styling: Styling,
): Computed {
  const { name, attributes } = element;
  const ofKind = DISPLAYS.get(name) ?? "inline";
  const display = parent.stacksChildren && ofKind === "inline" ? "block" : ofKind;
  const style = {
    ...parent,
    display,
    stacksChildren: false,
    size: defaultSize,
    text: NO_STYLE,
    box: NO_STYLE,
    longhands: given,
    variables,
  };
  if (name === "table" && parent.alignsBlocks) Object.assign(style, { align: undefined, alignsBlocks: false });
  const hint = name === "center" ? "center" : attributes.align?.toLowerCase();
  if (!given && !hint && !attributes.lang && !parent.alignsBlocks && !parent.lineDepth) return style;

  const longhands = given ?? NONE;
  const text: Writable<BlockTextStyle> = {};
  if (isLanguage(attributes.lang)) text.language = attributes.lang;
  readFont(longhands, style, text, parent, styling);
  readText(longhands, style, text, { em: style.size, rem: styling.rem });
  const box = boxOf(longhands, style, { em: style.size, rem: styling.rem });
  const place = ALIGNS.find((align) => align === hint || (hint === "middle" && align === "center"));
  if (place && name !== "table" && name !== "img" && !text.align) {
    text.align = place;
    Object.assign(style, { align: place, alignsBlocks: true });
  }
  const side = name === "table" && place ? place : parent.alignsBlocks ? parent.align : undefined;
  if (side === "center" || side === "right") box.place ??= side;
  readDisplay(longhands, style, box, styling.omissions);
  styling.omissions.check(longhands);
  return { ...style, text, box };
}

function readFont(
  longhands: Longhands,
  style: Writable<Computed>,
  text: Writable<BlockTextStyle>,
  parent: Inherited,
  { fonts, rem }: Styling,
): void {
  const size = sizeOf(longhands.get("font-size"), { em: parent.size, rem });
  if (size !== undefined) {
    style.size = clamp(size, SMALLEST_TEXT, LARGEST_TEXT);
    text.size = style.size;
  }
  const weight = longhands.get("font-weight") ?? "";
  const number = weight === "inherit" ? parent.weight : WEIGHTS[weight] ?? Number(weight);
  if (number > 0) {
    style.weight = number;
    text.bold = number >= 600;
  }
  const slant = longhands.get("font-style");
  if (slant && slant !== "inherit") {
    style.italic = /italic|oblique/.test(slant);
    text.italic = style.italic;
  }
  const families = longhands.get("font-family");
  if (families && !/^(inherit|unset|initial)$/i.test(families)) style.families = families;
  const hasNewFace = families !== undefined || text.bold !== undefined || text.italic !== undefined;
  if (style.families && hasNewFace && (families !== undefined || fonts.isOwn(style.families))) {
    text.font = fonts.find(style.families, style.weight, style.italic);
    style.toSigns = fonts.signReaderOf(style.families);
  }
  const features = wordsOf(longhands.get("font-variant") ?? "").filter((word) => Object.hasOwn(FEATURES, word));
  if (features.length > 0) text.features = Object.fromEntries(features.map((word) => [FEATURES[word], true]));
}

function sizeOf(value: string | undefined, scale: Scale): number | undefined {
  if (value === undefined) return undefined;
  if (value === "inherit" || value === "smaller" || value === "larger") {
    return scale.em * (value === "inherit" ? 1 : value === "larger" ? STEP : 1 / STEP);
  }
  const length = Object.hasOwn(SIZES, value) ? SIZES[value] : value.endsWith("vw") ? undefined : lengthOf(value, scale);
  return typeof length === "string" ? parseFloat(length) / 100 * scale.em : length;
}

function readText(longhands: Longhands, style: Writable<Computed>, text: Writable<BlockTextStyle>, scale: Scale): void {
  const get = (property: string): string | undefined => longhands.get(property);
  const color = get("color") === "inherit" ? style.color : colorOf(get("color"));
  if (color) {
    style.color = color;
    text.color = color;
  }
  const decoration = get("text-decoration");
  if (decoration) {
    text.underline = decoration.includes("underline");
    text.strikeOut = decoration.includes("line-through");
  }
  const align = ALIGNS.find((align) => get("text-align")?.endsWith(align));
  if (align) {
    text.align = align;
    Object.assign(style, { align, alignsBlocks: false });
  }
  const line = get("line-height");
  if (line && line !== "inherit") {
    const factor = line === "normal" ? NORMAL_LINE : Number(line);
    style.lineDepth = Number.isNaN(factor) ? sizeOf(line, scale) : undefined;
    if (!Number.isNaN(factor)) text.lineHeight = factor;
  }
  if (style.lineDepth) text.lineHeight = style.lineDepth / style.size;
  // Lines that lie on each other could not be read.
  if (text.lineHeight !== undefined) text.lineHeight = clamp(text.lineHeight, 0.7, 20);
  const direction = get("direction");
  if (direction === "ltr" || direction === "rtl" || direction === "auto") text.direction = direction;
  if (get("letter-spacing")) text.letterSpacing = pointsOf(get("letter-spacing"), scale) ?? 0;
  if (get("text-indent")) text.indent = pointsOf(get("text-indent"), scale) ?? 0;
  if (get("hyphens")) text.hyphenate = get("hyphens") === "auto";
  style.whiteSpace = get("white-space") ?? style.whiteSpace;
  style.transform = get("text-transform") ?? style.transform;
  style.marker = LIST_MARKERS.find((marker) => marker === get("list-style-type")?.replace("latin", "alpha")) ??
    style.marker;
  if (get("visibility")) style.isHidden = get("visibility") !== "visible";
  if (Number(get("opacity")) === 0) style.isHidden = true;
}

function boxOf(longhands: Longhands, { color }: Inherited, scale: Scale): Writable<BlockStyle> {
  const get = (property: string): string | undefined => longhands.get(property);
  const sidesOf = <Value>(valueAt: (side: string) => Value | undefined): Record<string, Value> | undefined => {
    const sides = SIDES.map((side) => [side, valueAt(side)]).filter(([, value]) => value !== undefined);
    return sides.length > 0 ? Object.fromEntries(sides) : undefined;
  };
  const margin = sidesOf((side) => get(`margin-${side}`) === "auto" ? 0 : lengthOf(get(`margin-${side}`), scale));
  const padding = sidesOf((side) => lengthOf(get(`padding-${side}`), scale));
  const border = sidesOf((side): Border | false | undefined => {
    const [kind, thickness = "medium", own] = ["style", "width", "color"].map((part) => get(`border-${side}-${part}`));
    if (kind === undefined) return undefined;
    const width = Object.hasOwn(BORDER_WIDTHS, thickness) ? BORDER_WIDTHS[thickness] : pointsOf(thickness, scale) ?? 0;
    const paint = colorOf(own) ?? color;
    return !/none|hidden/.test(kind) && width > 0 && paint !== "transparent" && { color: paint, width };
  });
  const beside = (["left", "right"] as const).reduce((sum, side) => {
    return sum + (Number(padding?.[side]) || 0) + ((border?.[side] || undefined)?.width ?? 0);
  }, 0);
  const widthOf = (property: string): BlockStyle["width"] => {
    const length = lengthOf(get(property), scale);
    if (!(parseFloat(`${length}`) > 0)) return undefined;
    return typeof length === "number" && get("box-sizing") !== "border-box" ? length + beside : length;
  };
  const breakAt = (edge: string): BlockStyle["breakBefore"] => {
    const value = get(`break-${edge}`) ?? "";
    return value === "column" ? value : /^(always|page|left|right|recto|verso|all)$/.test(value) ? "page" : undefined;
  };
  return definedOf<BlockStyle>({
    margin,
    padding,
    border,
    background: colorOf(get("background-color")),
    radius: pointsOf(wordsOf(get("border-radius") ?? "")[0], scale),
    width: widthOf("width"),
    maxWidth: widthOf("max-width"),
    minHeight: pointsOf(get("min-height"), scale) ?? pointsOf(get("height"), scale),
    place: get("margin-left") !== "auto" ? undefined : get("margin-right") === "auto" ? "center" : "right",
    keepTogether: get("break-inside")?.startsWith("avoid") || undefined,
    keepWithNext: get("break-after")?.startsWith("avoid") || undefined,
    breakBefore: breakAt("before"),
    breakAfter: breakAt("after"),
  });
}

function readDisplay(
  longhands: Longhands,
  style: Writable<Computed>,
  box: Writable<BlockStyle>,
  omissions: Omissions,
): void {
  const display = longhands.get("display") ?? "";
  // Sheets make a table a block so that it scrolls, and its rows then still make one.
  const keepsKind = style.display === "table"
    ? display !== "none"
    : style.display === "block" && display === "inline-block";
  if (Object.hasOwn(CSS_DISPLAYS, display) && !keepsKind) style.display = CSS_DISPLAYS[display];
  const layout = /flex|grid|box/.exec(display)?.[0];
  if (layout) {
    omissions.layout(layout === "grid" ? "grid" : "flex");
    style.display = display.startsWith("inline") ? "inline" : "block";
    style.stacksChildren = style.display === "block";
  }
  const float = longhands.get("float") ?? "none";
  const isPositioned = /absolute|fixed/.test(longhands.get("position") ?? "");
  if (style.display === "none" || (float === "none" && !isPositioned)) return;
  omissions.layout(isPositioned ? "position" : "float");
  if (style.display === "inline") style.display = "block";
  if (float === "right") box.place = "right";
  // Its height was meant for a place over the page, as a veil's or a side bar's is. In the flow it would be a blank.
  if (isPositioned) delete box.minHeight;
  if (isPositioned && /^0[a-z%]*$/.test(longhands.get("width") ?? "")) delete box.background;
}
