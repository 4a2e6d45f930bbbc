// Lays out a box of any kind, and remembers what came of it, so that no nesting makes the work grow without bound.
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Box, Containing, Sizes } from "./box.ts";
import { adopt, copyOf, type Escaping, extend, FLAGS, type Fragment, newFragment, stretched } from "./fragment.ts";
import { layOutPositioned } from "./positioned.ts";
import { type HeightMode, sizesOf, within } from "./sizes.ts";
import { clipsDown, isKnown, isRightToLeft, isTransformed, orElse, resolve, type Style } from "./style.ts";

/** `width` is that of its border box. The caller places what it gets. */
export function layOut(
  box: Box,
  containing: Containing,
  width: number,
  mode: HeightMode = "own",
  height = NaN,
): Fragment {
  if (isKnown(height) && box.formatting.name === "block" && !usesHeight(box)) {
    const plain = layOut(box, containing, width, "content");
    if (!plain.extra?.positioned && plain.natural <= height) return stretched(plain, height);
  }
  const key = `${width} ${mode} ${height} ${containing.width} ${containing.height}`;
  let fragment = box.laid?.get(key);
  if (!fragment) {
    fragment = layOutOnce(box, containing, width, mode, height);
    box.laid ??= new Map();
    box.laid.set(key, fragment);
  }
  return copyOf(fragment);
}

/** The same, for a box that is seldom asked twice and holds none that is. */
export function layOutOnce(box: Box, containing: Containing, width: number, mode: HeightMode, height = NaN): Fragment {
  checkNotStopped();
  return box.formatting.layOut(box, sizesOf(box, containing, width, mode, height));
}

/** Whether what a block holds depends on the block's height. */
export function usesHeight({ children, inline, style }: Box): boolean {
  const looksPast = style.text.isQuirky;
  const asks = (child: Box): boolean =>
    hasRelativeHeight(child.style) ||
    ((looksPast || child.style.display === "block" && child.inline?.isRich === true) && usesHeight(child));
  if (style.arrangement.alignContent !== "normal" || children.some(asks)) return true;
  return inline?.isRich === true &&
    (inline.pieces.some(({ atom }) => atom && asks(atom)) || inline.asides.some(({ box }) => asks(box)));
}

function hasRelativeHeight({ height, minHeight, maxHeight, top, bottom }: Style): boolean {
  return typeof height === "object" || typeof minHeight === "object" || typeof maxHeight === "object" ||
    typeof top === "object" || typeof bottom === "object" || height === "stretch";
}

/** The height of a box whose content asks for `natural`. */
export function usedHeight({ height, minHeight, maxHeight, fitsContent }: Sizes, natural: number): number {
  const fitted = within(natural, minHeight, maxHeight);
  return !isKnown(height) ? fitted : fitsContent ? Math.max(height, fitted) : height;
}

/** What a formatting has made of a box's content. Places are from the corner of the border box. */
export interface Content {
  readonly children: readonly Fragment[];
  /** With the box's border and padding. */
  readonly natural: number;
  readonly baseline?: number;
  readonly lastBaseline?: number;
  readonly flags?: number;
  readonly slack?: number;
  /** The positioned boxes among its own children. */
  readonly escaping?: readonly Escaping[];
  /** Where its height is not the one that its sizes give. */
  readonly height?: number;
}

export function finish(box: Box, sizes: Sizes, content: Content): Fragment {
  const { style } = box;
  const { natural, slack = 0 } = content;
  const height = content.height ?? usedHeight(sizes, natural);
  const fragment = newFragment(box, style, sizes.width, height);
  fragment.flags = content.flags ?? 0;
  fragment.natural = natural;
  fragment.minHeight = isKnown(sizes.height) ? height : sizes.minHeight;
  fragment.maxHeight = (sizes.isFixed && isKnown(sizes.height)) || natural > height
    ? height
    : Math.max(height, sizes.maxHeight);
  fragment.edges = sizes.edges;
  fragment.slack = slack;
  fragment.baseline = (content.baseline ?? NaN) + slack;
  fragment.lastBaseline = (content.lastBaseline ?? content.baseline ?? NaN) + slack;
  fragment.before = style.breakBefore;
  fragment.after = style.breakAfter;
  adopt(fragment, content.children);
  if (box.isRoot) fragment.floatReach = -Infinity;
  if (content.escaping?.length) {
    extend(fragment, { escaping: [...fragment.extra?.escaping ?? [], ...content.escaping] });
  }
  if (fragment.extra?.escaping) contain(fragment, fragment.extra.escaping);
  if (clipsDown(style)) fragment.reach = height;
  if (style.position === "relative") offsetRelative(fragment, sizes.containing);
  return fragment;
}

export function containsFixed(style: Style): boolean {
  return isTransformed(style) || (style.contain !== "" && /layout|paint/.test(style.contain));
}

/** Lays out the positioned boxes whose containing block a fragment is, and lets the others go on up. */
export function contain(fragment: Fragment, escaping: readonly Escaping[]): void {
  const { style, width, height } = fragment;
  const holdsFixed = containsFixed(style);
  const holdsAbsolute = holdsFixed || style.position !== "static";
  const area = {
    x: style.borderLeftWidth,
    y: style.borderTopWidth,
    width: Math.max(0, width - style.borderLeftWidth - style.borderRightWidth),
    height: Math.max(0, height - style.borderTopWidth - style.borderBottomWidth),
  };
  const holds = ({ box, block }: Escaping): boolean =>
    box.style.position === "fixed" ? holdsFixed : holdsAbsolute || block !== undefined;
  const left = place(fragment, escaping, holds, ({ block }) => block ?? area);
  const { opacity } = style.effects;
  const faded = opacity === 1 ? left : left.map((it) => ({ ...it, opacity: it.opacity * opacity }));
  extend(fragment, { escaping: faded.length > 0 ? faded : undefined });
}

/** Adds those that it `holds` to a fragment, each in its containing block, and gives the others. */
export function place(
  fragment: Fragment,
  escaping: readonly Escaping[],
  holds: (escaping: Escaping) => boolean,
  areaOf: (escaping: Escaping) => Escaping["area"],
): Escaping[] {
  const queue = [...escaping];
  const positioned = [...fragment.extra?.positioned ?? []];
  const left = [];
  for (const next of queue) {
    if (!holds(next)) {
      left.push(next);
      continue;
    }
    const child = layOutPositioned(next, areaOf(next), isRightToLeft(fragment.style), layOut);
    positioned.push(child);
    fragment.reach = Math.max(fragment.reach, child.y + child.reach);
    fragment.flags |= child.flags & (FLAGS.visit | FLAGS.calls);
    for (const inner of child.extra?.escaping ?? []) {
      queue.push({ ...inner, area: { ...inner.area, x: inner.area.x + child.x, y: inner.area.y + child.y } });
    }
  }
  if (positioned.length > 0) extend(fragment, { positioned });
  return left;
}

export function relativeOffsetOf(style: Style, { width, height }: Containing): { x: number; y: number } {
  const left = resolve(style.left, width);
  const right = -resolve(style.right, width);
  const x = isRightToLeft(style) ? orElse(right, left) : orElse(left, right);
  return { x: x || 0, y: orElse(resolve(style.top, height), -resolve(style.bottom, height)) || 0 };
}

export function offsetRelative(fragment: Fragment, containing: Containing): void {
  const offset = relativeOffsetOf(fragment.style, containing);
  if (offset.x !== 0 || offset.y !== 0) extend(fragment, { offset });
}

/** A positioned box that would stand in `area`, aligned by the shares. */
export function escapingAt(box: Box, area: Escaping["area"], shareX = 0, shareY = 0): Escaping {
  return { box, area, shareX, shareY, opacity: 1 };
}
