// Block styles, checked and worked out in points.
import { checkBoolean, checkChoice, checkKeys, checkNumber, checkPositive } from "../../base/check.ts";
import { type Length, splitLength, toPoints } from "../../base/geometry/length.ts";
import { type Margins, type MarginsLike, NO_MARGINS, SIDES } from "../../base/page/margins.ts";
import { toPaint } from "../../paint/brush.ts";
import type { SpanStyle } from "../../paint/spans.ts";
import { findFont } from "../../text/font.ts";
import { checkBoxStyle, resolveStyle, type TextBoxStyle } from "../../text/style.ts";
import { checkColor } from "../table/styles.ts";
import type { Border, CellBorders } from "../table/types.ts";
import type { BlockStyle, BlockTextStyle } from "./blocks.ts";
import type { Frame } from "./fragment.ts";

/** What a block hands down to its text, and to the blocks within it. */
export interface ComputedTextStyle
  extends Omit<SpanStyle, "background">, Pick<TextBoxStyle, "direction" | "align" | "lineHeight"> {
  readonly size: number;
  readonly indent?: number;
  readonly hyphenate?: boolean;
}

// deno-fmt-ignore
export const TEXT_KEYS: readonly (keyof BlockTextStyle)[] = [
  "font", "size", "bold", "italic", "color", "underline", "strikeOut", "letterSpacing", "features", "language",
  "systemFonts", "direction", "align", "lineHeight", "indent", "hyphenate",
];
// deno-fmt-ignore
const KEYS: readonly (keyof BlockStyle)[] = [
  ...TEXT_KEYS, "margin", "padding", "border", "radius", "background", "width", "maxWidth", "minHeight", "place",
  "keepTogether", "keepWithNext", "breakBefore", "breakAfter",
];
export const NO_BORDERS: Frame["borders"] = { top: undefined, right: undefined, bottom: undefined, left: undefined };

/** In points. `whole` is what a percentage is of. */
export function lengthOf(length: Length, em: number, whole: number): number {
  if (typeof length !== "string") return toPoints(length);
  const [number, unit] = splitLength(length);
  return unit === "em" ? number * em : unit === "%" ? number * (whole / 100) : toPoints(length);
}

/** It checks what working the style out does not. */
export function checkBlockStyle(style: BlockStyle, owner = "A block's style"): void {
  checkKeys(owner, style, KEYS);
  const { background, place, keepTogether = false, keepWithNext = false, breakBefore, breakAfter } = style;
  if (background !== undefined) toPaint(background);
  if (place !== undefined) checkChoice("place", place, ["left", "center", "right"]);
  checkBoolean("keepTogether", keepTogether);
  checkBoolean("keepWithNext", keepWithNext);
  if (breakBefore !== undefined) checkChoice("breakBefore", breakBefore, ["page", "column"]);
  if (breakAfter !== undefined) checkChoice("breakAfter", breakAfter, ["page", "column"]);
}

/** `over` wins, side by side where both name sides. */
export function mergeStyles<Style extends BlockStyle>(under: Style | undefined, over: Style | undefined): Style {
  if (!over || !under) return over ?? under ?? {} as Style;
  const merged = { ...under, ...definedOf(over) };
  for (const key of ["margin", "padding"] as const) {
    const sides = over[key];
    if (typeof sides === "object" && under[key] !== undefined) {
      Object.assign(merged, { [key]: { ...bySide(under[key]), ...definedOf(sides) } });
    }
  }
  if (isBySide(over.border) && under.border) {
    Object.assign(merged, { border: { ...bordersBySide(under.border), ...definedOf(over.border) } });
  }
  return merged;
}

export function definedOf<Members extends object>(members: Members): Partial<Members> {
  const defined: Partial<Members> = {};
  for (const key in members) if (members[key] !== undefined) defined[key] = members[key];
  return defined;
}

const textStyles = new WeakMap<
  BlockTextStyle,
  { readonly around: ComputedTextStyle; readonly computed: ComputedTextStyle }
>();

/** With `isLasting`, the style never changes, so what it gives is remembered. */
export function computeTextStyle(
  style: BlockTextStyle,
  around: ComputedTextStyle,
  isLasting = false,
): ComputedTextStyle {
  const known = textStyles.get(style);
  if (known?.around === around) return known.computed;
  const computed = changedStyle(style, around);
  if (isLasting) textStyles.set(style, { around, computed });
  return computed;
}

function changedStyle(style: BlockTextStyle, around: ComputedTextStyle): ComputedTextStyle {
  const given = TEXT_KEYS.filter((key) => style[key] !== undefined);
  if (given.length === 0) return around;
  const computed = { ...around };
  for (const key of given) computed[key] = style[key] as never;
  if (style.size !== undefined) computed.size = checkPositive("size", lengthOf(style.size, around.size, around.size));
  if (style.indent !== undefined) computed.indent = lengthOf(style.indent, computed.size, 0);
  if (typeof style.font === "string") computed.font = findFont({ family: style.font });
  if (style.color === "inherit") computed.color = around.color;
  else if (style.color !== undefined) toPaint(style.color);
  if (style.hyphenate !== undefined) checkBoolean("hyphenate", style.hyphenate);
  resolveStyle(computed);
  checkBoxStyle(computed);
  return computed;
}

/** None is negative, so that no text leaves its column. */
function spacesOf(name: string, like: MarginsLike | undefined, em: number, whole: number): Margins {
  if (like === undefined) return NO_MARGINS;
  const sides = bySide(like);
  checkKeys(name, sides, SIDES);
  const at = (length: Length = 0): number => Math.max(0, lengthOf(length, em, whole));
  return { top: at(sides.top), right: at(sides.right), bottom: at(sides.bottom), left: at(sides.left) };
}

/** A block's style in points. With every key there, all have one shape, which makes reading them quick. */
export interface ComputedBlockStyle
  extends Pick<BlockStyle, "radius" | "place" | "keepTogether" | "keepWithNext" | "breakBefore" | "breakAfter"> {
  /** What it was worked out within. */
  readonly around: ComputedTextStyle;
  readonly whole: number;
  readonly text: ComputedTextStyle;
  readonly margin: Margins;
  readonly padding: Margins;
  readonly borders: Frame["borders"];
  readonly background: Frame["background"];
  readonly width: number;
  readonly maxWidth: number;
  readonly minHeight: number;
}

const blockStyles = new WeakMap<BlockStyle, ComputedBlockStyle>();

/** `whole` is what percentages are of. With `isLasting`, the style never changes, so what it gives is remembered. */
export function computeBlockStyle(
  style: BlockStyle,
  around: ComputedTextStyle,
  whole: number,
  isLasting: boolean,
): ComputedBlockStyle {
  const known = isLasting ? blockStyles.get(style) : undefined;
  if (known?.around === around && known.whole === whole) return known;
  const { radius, place, keepTogether, keepWithNext, breakBefore, breakAfter } = style;
  const text = computeTextStyle(style, around, isLasting);
  const em = text.size;
  const computed = {
    around,
    whole,
    text,
    margin: spacesOf("margin", style.margin, em, whole),
    padding: spacesOf("padding", style.padding, em, whole),
    borders: bordersOf(style.border),
    background: style.background === "transparent" ? undefined : style.background,
    width: style.width && lengthOf(style.width, em, whole) || Infinity,
    maxWidth: style.maxWidth && lengthOf(style.maxWidth, em, whole) || Infinity,
    minHeight: style.minHeight === undefined ? 0 : lengthOf(style.minHeight, em, 0),
    radius,
    place,
    keepTogether,
    keepWithNext,
    breakBefore,
    breakAfter,
  };
  if (isLasting) blockStyles.set(style, computed);
  return computed;
}

function bordersOf(border: BlockStyle["border"]): Frame["borders"] {
  if (!border) return NO_BORDERS;
  const sides = bordersBySide(border);
  checkKeys("border", sides, SIDES);
  const at = (side: Border | string | false | undefined): Required<Border> | undefined => {
    if (!side) return undefined;
    const own = typeof side === "string" ? { color: side } : side;
    checkKeys("A border", own, ["color", "width"]);
    const { color = "black", width = 0.5 } = own;
    return checkNumber("A border's width", width, 0) > 0 ? { color: checkColor("A border", color), width } : undefined;
  };
  return { top: at(sides.top), right: at(sides.right), bottom: at(sides.bottom), left: at(sides.left) };
}

function bySide(like: MarginsLike): Exclude<MarginsLike, Length> {
  return typeof like === "object" ? like : { top: like, right: like, bottom: like, left: like };
}

function isBySide(border: BlockStyle["border"]): border is CellBorders {
  return typeof border === "object" && border !== null && SIDES.some((side) => side in border);
}

function bordersBySide(border: Border | CellBorders | string): CellBorders {
  return isBySide(border) ? border : { top: border, right: border, bottom: border, left: border };
}
