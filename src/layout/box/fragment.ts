// What layout gives: rectangles within rectangles, as data. Pages are cut from them, and then painted.
import type { Rect } from "../../base/geometry/rect.ts";
import type { Brush } from "../../paint/brush.ts";
import type { PlacedLine } from "../../text/paragraph.ts";
import type { GridLines } from "../grid-lines.ts";
import type { TaggedPainter } from "../tagged-painter.ts";
import type { Box, InlineContent, InlinePiece, Note } from "./box.ts";
import { type Break, BREAKS, type Sides, type Style } from "./style.ts";

/** Bits of `Fragment.flags`. */
export const FLAGS = {
  /** Its children stand side by side. Otherwise they stand one under another. */
  row: 1,
  /** It cannot be cut. */
  monolithic: 2,
  /** It takes no room among its siblings: a float, or a cell that spans rows. */
  beside: 4,
  /** It reaches to the foot of its row. */
  stretched: 8,
  /** It must be looked into even if it fits, as for a forced break. */
  visit: 16,
  /** Its box has ended on an earlier page, and only what overflowed it is left. */
  spent: 32,
  /** It goes on from an earlier page or line, or to a later one, at that side. */
  openTop: 64,
  openBottom: 128,
  openLeft: 256,
  openRight: 512,
  /** It has no background or border of its own. */
  bare: 1024,
  /** It has only its background and border. Its parent has the position and the effects. */
  part: 2048,
  /** It is painted as one, in the turn of text. */
  atomic: 4096,
  /** It is a table's header or footer, shown again. */
  repeat: 8192,
  /** The room between its children is no margin, and stays at a break. */
  rigid: 16384,
  /** Where it is cut, it ends with its content and not with the page. */
  snug: 32768,
  /** It is positioned, and moves with the content around it. */
  follows: 65536,
  /** Something within it calls a footnote. */
  calls: 131072,
  /** It is a whole document, which may move on to the next page before it has begun. */
  flow: 262144,
} as const;

/** A positioned box on its way up to its containing block. */
export interface Escaping {
  readonly box: Box;
  /** Where it would stand in the flow. It is aligned in that by the two shares. */
  readonly area: Rect;
  readonly shareX: number;
  readonly shareY: number;
  /** That of the boxes that it has left. */
  readonly opacity: number;
  /** Its containing block, if that is an inline box. */
  readonly block?: Rect;
}

export interface LineBox {
  readonly placed: PlacedLine;
  readonly pieces: readonly InlinePiece[];
  readonly content: InlineContent;
  readonly tag: string;
}

/** The two parts of a fragment. Without a tail, all of it fitted. */
export interface Cut {
  readonly head: Fragment;
  readonly tail?: Fragment;
  /** The break that was asked for, if it ends at one. */
  readonly forced?: Break;
}

/** Where a fragment may be cut. */
export interface Region {
  /** From the fragment's top. */
  readonly room: number;
  /** The strongest break rule that may be broken. At `LAST_RESORT`, any may, and below 0 only a forced break counts. */
  readonly tolerance: number;
  /** Whether nothing stands above it, so that some of it must be placed. */
  readonly isAtTop: boolean;
}

export const LAST_RESORT = 3;

export interface Cutting {
  /** That of a whole column. */
  readonly height: number;
  /** Whether a column's break counts. */
  readonly hasColumns: boolean;
  /** Set by what cannot be cut until something has been waited for. */
  waiting: Promise<unknown> | undefined;
  /** It is undefined if there is no break within the tolerance. */
  attempt(fragment: Fragment, region: Region): Cut | undefined;
}

/** What few fragments have. */
export interface FragmentExtra {
  /** Those whose containing block it is. */
  readonly positioned?: readonly Fragment[];
  readonly escaping?: readonly Escaping[];
  /** What relative positioning adds to its place. */
  readonly offset?: { readonly x: number; readonly y: number };
  readonly opacity?: number;
  /** Those of the empty boxes before it. */
  readonly anchors?: readonly string[];
  /** Where its marker ends, on the side of the text. */
  readonly markerX?: number;
  /** Its children after `children`: a list from an index on, all moved down. A cut then copies nothing. */
  readonly more?: { readonly list: readonly Fragment[]; readonly from: number; readonly shift: number };
  /** The rows that a table shows on each page, and the room beside them. */
  readonly repeats?: { readonly header?: Fragment; readonly footer?: Fragment; readonly gap: number };
  /** It shows only the part of a taller fragment from `top` on. */
  readonly slice?: { readonly whole: Fragment; readonly top: number };
  /** The notes that it calls, and how far down each call ends. */
  readonly calls?: readonly { readonly note: Note; readonly bottom: number }[];
  /** What lies behind a cell, from its row or column. */
  readonly underlay?: Brush;
  /** For what knows best how it is cut. */
  cut?(fragment: Fragment, region: Region, cutting: Cutting): Cut | undefined;
  /** Paints in the turn of text. The rectangle is its border box. */
  paint?(tagged: TaggedPainter, rect: Rect): void;
  /** Adds the collapsed borders of a row. */
  rules?(lines: GridLines, rect: Rect, fragment: Fragment): void;
}

export interface Fragment {
  /** A line, and a row of a flex container or a grid, has none. */
  box: Box | undefined;
  style: Style;
  /** Of its border box, from its parent's. Only these may be changed by the one that it is given to. */
  x: number;
  y: number;
  flags: number;
  width: number;
  height: number;
  /** The height that its content asks for, and the bounds on that. */
  natural: number;
  minHeight: number;
  maxHeight: number;
  /** Its border and padding. */
  edges: Sides;
  /** How far down its content is moved, to align it. */
  slack: number;
  /** From its top: the foot of all that it holds, and of the floats that it lets out. */
  reach: number;
  floatReach: number;
  /** From its top, or NaN. */
  baseline: number;
  lastBaseline: number;
  before: Break;
  after: Break;
  /** What stays above it after a forced break. */
  firmMargin: number;
  children: readonly Fragment[];
  line: LineBox | undefined;
  extra: FragmentExtra | undefined;
}

export const NO_EDGES: Sides = { top: 0, right: 0, bottom: 0, left: 0 };
export const NO_FRAGMENTS: readonly Fragment[] = [];
export const ROUNDING = 1e-4;

export function newFragment(box: Box | undefined, style: Style, width: number, height: number): Fragment {
  // deno-fmt-ignore
  return {
    box, style, x: 0, y: 0, flags: box ? 0 : FLAGS.bare | FLAGS.part, width, height, natural: height, minHeight: 0,
    maxHeight: Infinity, edges: NO_EDGES, slack: 0, reach: height, floatReach: -Infinity, baseline: NaN,
    lastBaseline: NaN, before: BREAKS.free, after: BREAKS.free, firmMargin: 0, children: NO_FRAGMENTS, line: undefined,
    extra: undefined,
  };
}

export function copyOf(fragment: Fragment): Fragment {
  // Spelt out, since a spread is several times slower for an object with numbers that are not whole.
  const { box, style, x, y, flags, width, height, natural, minHeight, maxHeight, edges, slack, reach } = fragment;
  const { floatReach, baseline, lastBaseline, before, after, firmMargin, children, line, extra } = fragment;
  // deno-fmt-ignore
  return {
    box, style, x, y, flags, width, height, natural, minHeight, maxHeight, edges, slack, reach, floatReach, baseline,
    lastBaseline, before, after, firmMargin, children, line, extra,
  };
}

export function moved(fragment: Fragment, y: number): Fragment {
  const copy = copyOf(fragment);
  copy.y = y;
  return copy;
}

/** A copy that is `height` tall, and stays at least so. */
export function stretched(fragment: Fragment, height: number): Fragment {
  const copy = copyOf(fragment);
  copy.height = height;
  copy.minHeight = height;
  copy.maxHeight = Math.max(height, fragment.maxHeight);
  copy.reach = Math.max(height, fragment.reach);
  return copy;
}

export function extend(fragment: Fragment, extra: FragmentExtra): Fragment {
  fragment.extra = fragment.extra ? { ...fragment.extra, ...extra } : extra;
  return fragment;
}

export function bottomOf({ y, height }: Fragment): number {
  return y + height;
}

export function isForced(rule: Break): boolean {
  return rule >= BREAKS.column;
}

export function stronger(first: Break, second: Break): Break {
  return first > second ? first : second;
}

/** Gives a new fragment its children, and what follows from them: its reach, its break rules and what escapes it. */
export function adopt(parent: Fragment, children: readonly Fragment[]): Fragment {
  const isRow = (parent.flags & FLAGS.row) !== 0;
  let escaping: Escaping[] | undefined;
  let previous: Fragment | undefined;
  for (let index = 0; index < children.length; index++) {
    const child = children[index];
    const y = child.y + parent.slack;
    parent.reach = Math.max(parent.reach, y + child.reach);
    parent.floatReach = Math.max(parent.floatReach, y + child.floatReach);
    parent.flags |= child.flags & (FLAGS.visit | FLAGS.calls);
    for (const inner of child.extra?.escaping ?? NO_ESCAPING) {
      const { x: dx = 0, y: dy = 0 } = child.extra!.offset ?? {};
      escaping ??= [];
      escaping.push({ ...inner, area: { ...inner.area, x: inner.area.x + child.x + dx, y: inner.area.y + y + dy } });
    }
    if (child.flags & FLAGS.beside) {
      if (previous && isForced(child.before)) parent.flags |= FLAGS.visit;
      continue;
    }
    if (isRow || !previous) parent.before = stronger(parent.before, child.before);
    else if (isForced(stronger(previous.after, child.before))) parent.flags |= FLAGS.visit;
    if (isRow) parent.after = stronger(parent.after, child.after);
    previous = child;
  }
  if (previous) parent.after = stronger(parent.after, previous.after);
  parent.children = children;
  return escaping ? extend(parent, { escaping }) : parent;
}

const NO_ESCAPING: readonly Escaping[] = [];

/** Fragments that stand side by side, as one that has no box. Their places are then from its top. */
export function rowOf(style: Style, area: Rect, children: readonly Fragment[]): Fragment {
  const row = newFragment(undefined, style, area.width, area.height);
  row.x = area.x;
  row.y = area.y;
  row.flags |= FLAGS.row;
  for (const child of children) {
    child.x -= area.x;
    child.y -= area.y;
  }
  return adopt(row, children);
}

/** Visits a fragment and all within it in the order of the document, but not within one for which `visit` is false. */
export function walk(
  fragment: Fragment,
  visit: (fragment: Fragment, x: number, y: number) => boolean | void,
  left = 0,
  top = 0,
): void {
  const x = left + fragment.x;
  const y = top + fragment.y;
  if (visit(fragment, x, y) === false) return;
  for (const child of fragment.children) walk(child, visit, x, y + fragment.slack);
  for (const child of fragment.extra?.positioned ?? NO_FRAGMENTS) walk(child, visit, x, y);
}
