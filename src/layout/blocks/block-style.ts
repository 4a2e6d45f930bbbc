// The styles that callers give to blocks, checked and computed.
import { checkBoolean, checkChoice, checkKeys, checkNumber, checkPositive } from "../../base/check.ts";
import { type Length, splitLength, toPoints } from "../../base/geometry/length.ts";
import { type MarginsLike, SIDES } from "../../base/page/margins.ts";
import { toPaint } from "../../paint/brush.ts";
import { findFont } from "../../text/font.ts";
import { checkBoxStyle, resolveStyle } from "../../text/style.ts";
import {
  BREAKS,
  INITIAL,
  type Length as Computed,
  percent,
  SOFT_BOTTOM,
  SOFT_TOP,
  type Style,
  type TextStyle,
  type Writable,
} from "../box/style.ts";
import { checkColor } from "../table/styles.ts";
import type { Border, CellBorders } from "../table/types.ts";
import type { BlockStyle, BlockTextStyle } from "./blocks.ts";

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
const NAMES = { top: "Top", right: "Right", bottom: "Bottom", left: "Left" } as const;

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

export function computeTextStyle(style: BlockTextStyle, around: TextStyle): TextStyle {
  const given = TEXT_KEYS.filter((key) => style[key] !== undefined);
  if (given.length === 0) return around;
  const { size, indent, font, color, hyphenate } = style;
  const computed: Writable<TextStyle> = { ...around };
  for (const key of given) if (key !== "hyphenate") computed[key] = style[key] as never;
  if (size !== undefined) computed.size = checkPositive("size", lengthOf(size, around.size, around.size));
  if (indent !== undefined) {
    const points = lengthOf(indent, computed.size, 0);
    computed.indent = Math.abs(points);
    computed.hangs = points < 0;
  }
  if (typeof font === "string") computed.font = findFont({ family: font });
  if (color === "inherit") computed.color = around.color;
  else if (color !== undefined) toPaint(color);
  if (hyphenate !== undefined) computed.hyphens = checkBoolean("hyphenate", hyphenate) ? "auto" : "manual";
  resolveStyle({ ...computed, size: computed.size || 1 });
  checkBoxStyle({ align: style.align, lineHeight: style.lineHeight });
  return computed;
}

/** None is negative, so that no text leaves its column. */
export function computedLength(length: Length, em: number): Computed {
  const [number, unit] = typeof length === "string" ? splitLength(length) : [];
  return unit === "%" && number! >= 0 ? percent(number!) : Math.max(0, lengthOf(length, em, 0));
}

/** Sets what a block's style says of its box. Its text is computed already. */
export function applyBlockStyle(computed: Writable<Style>, style: BlockStyle): void {
  const em = computed.text.size;
  for (const name of ["margin", "padding"] as const) {
    const sides = bySide(style[name] ?? {});
    checkKeys(name, sides, SIDES);
    for (const side of SIDES) {
      if (sides[side] !== undefined) computed[`${name}${NAMES[side]}`] = computedLength(sides[side], em);
    }
  }
  const borders = style.border === undefined ? {} : bordersBySide(style.border);
  checkKeys("border", borders, SIDES);
  for (const side of SIDES.filter((side) => borders[side] !== undefined)) {
    const { color, width } = borderOf(borders[side]!);
    computed[`border${NAMES[side]}Width`] = width;
    computed[`border${NAMES[side]}Style`] = width > 0 ? "solid" : "none";
    computed[`border${NAMES[side]}Color`] = color;
  }
  const { background, width, maxWidth, minHeight, radius, place, breakBefore, breakAfter } = style;
  if (background !== undefined) computed.background = background;
  if (width) computed.width = computedLength(width, em) || "auto";
  if (maxWidth) computed.maxWidth = computedLength(maxWidth, em) || "auto";
  if (minHeight !== undefined) computed.minHeight = Math.max(0, lengthOf(minHeight, em, 0));
  if (width || maxWidth || minHeight) computed.boxSizing = "border-box";
  if (radius !== undefined) {
    const length = computedLength(radius, em);
    const corner = [length, length] as const;
    const corners = {
      topLeftRadius: corner,
      topRightRadius: corner,
      bottomRightRadius: corner,
      bottomLeftRadius: corner,
    };
    computed.effects = { ...computed.effects, ...corners };
  }
  if (place) computed.arrangement = { ...computed.arrangement, justifySelf: place };
  if (style.keepTogether) computed.breakInside = BREAKS.keep;
  if (style.keepWithNext) computed.breakAfter = BREAKS.hold;
  if (breakBefore) computed.breakBefore = BREAKS[breakBefore];
  if (breakAfter) computed.breakAfter = BREAKS[breakAfter];
}

const lasting = new WeakMap<BlockStyle, WeakMap<TextStyle, Style>>();

/** `base` is the theme's, and never changes, so what it gives alone is remembered. */
export function computeBlockStyle(base: BlockStyle, own: BlockStyle | undefined, around: TextStyle): Style {
  const known = own ? undefined : lasting.get(base)?.get(around);
  if (known) return known;
  if (own !== undefined) checkBlockStyle(own);
  const merged = mergeStyles(base, own);
  const { top, bottom } = bySide(own?.margin ?? {});
  const softMargins = (top === undefined ? SOFT_TOP : 0) | (bottom === undefined ? SOFT_BOTTOM : 0);
  const computed: Writable<Style> = {
    ...INITIAL,
    display: "block",
    text: computeTextStyle(merged, around),
    softMargins,
    yields: true,
  };
  applyBlockStyle(computed, merged);
  if (computed.width !== "auto" || computed.maxWidth !== "auto") computed.minWidth = computed.text.size;
  if (!own) lasting.set(base, (lasting.get(base) ?? new WeakMap()).set(around, computed));
  return computed;
}

function borderOf(side: Border | string | false): Required<Border> {
  const own = !side ? { width: 0 } : typeof side === "string" ? { color: side } : side;
  checkKeys("A border", own, ["color", "width"]);
  const { color = "black", width = 0.5 }: Border = own;
  return { width: checkNumber("A border's width", width, 0), color: checkColor("A border", color) };
}

function bySide(like: MarginsLike): Exclude<MarginsLike, Length> {
  return typeof like === "object" ? like : { top: like, right: like, bottom: like, left: like };
}

function isBySide(border: BlockStyle["border"]): border is CellBorders {
  return typeof border === "object" && border !== null && SIDES.some((side) => side in border);
}

function bordersBySide(border: Border | CellBorders | string | false): CellBorders {
  return isBySide(border) ? border : { top: border, right: border, bottom: border, left: border };
}
