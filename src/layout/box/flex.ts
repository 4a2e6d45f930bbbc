// Flex containers (CSS Flexbox 1).
import { maxOf, sum } from "../../base/arithmetic.ts";
import { alignedAt, distributed, isStretch, selfAlignment } from "./alignment.ts";
import type { Box, Containing, Extent, Formatting, Sizes } from "./box.ts";
import { type Flexible, flexLengths } from "./flex-lengths.ts";
import { adopt, type Escaping, FLAGS, type Fragment, newFragment, ROUNDING, rowOf } from "./fragment.ts";
import { escapingAt, finish, layOut, usedHeight } from "./layout.ts";
import { byMargins } from "./positioned.ts";
import {
  across,
  borderSize,
  contentExtentOf,
  contributionOf,
  down,
  edgesOf,
  extentOf,
  heightsOf,
  isReplaced,
  marginsOf,
  maxWidthOf,
  minWidthOf,
  ratioOf,
  widthOf,
  widthValueOf,
  within,
} from "./sizes.ts";
import { isKnown, isOutOfFlow, isRightToLeft, orElse, resolve, type Sides, type Style } from "./style.ts";

interface Item extends Flexible {
  readonly box: Box;
  readonly sides: Sides;
  readonly align: string;
  /** Whether it takes its line's cross size. */
  readonly stretches: boolean;
  /** In a column: its width, and whether its height counts as definite. */
  width: number;
  readonly isDefinite: boolean;
}

export const FLEX: Formatting = {
  name: "flex",
  measure: (box, height) => isRow(box.style) ? measureRow(box, height) : measureColumn(box, height),
  layOut: (box, sizes) => isRow(box.style) ? layOutRows(box, sizes) : layOutColumns(box, sizes),
};

function isRow({ arrangement }: Style): boolean {
  return arrangement.flexDirection.startsWith("row");
}

/** The children that are in the flow, in their order. */
export function itemsOf({ children }: Box): Box[] {
  return children.filter(({ style }) => !isOutOfFlow(style))
    .sort((a, b) => a.style.arrangement.order - b.style.arrangement.order);
}

function alignOf(item: Box, container: Style): string {
  return selfAlignment(item.style.arrangement.alignSelf, container.arrangement.alignItems);
}

/** Whether it is stretched down a row. */
function isTall(item: Box, container: Style): boolean {
  const { height, marginTop, marginBottom } = item.style;
  return height === "auto" && marginTop !== "auto" && marginBottom !== "auto" && isStretch(alignOf(item, container));
}

/** The height of an item in a row, if that is known before the item is laid out. */
function stretchedHeight(item: Box, container: Style, inner: Containing): number {
  if (container.arrangement.flexWrap !== "nowrap" || !isTall(item, container)) return NaN;
  const { min, max } = heightsOf(item.style, inner, edgesOf(item.style, inner.width));
  return within(inner.height - down(marginsOf(item.style, inner.width)), min, max);
}

function measureRow(box: Box, height: number): Extent {
  const { flexWrap, columnGap } = box.style.arrangement;
  const inner = { width: NaN, height, ceiling: Infinity };
  const extents = itemsOf(box).map((child): Extent => {
    const own = contributionOf(child, height, stretchedHeight(child, box.style, inner));
    const { flexBasis, flexGrow, flexShrink } = child.style.arrangement;
    if (typeof flexBasis !== "number") return own;
    // An item that cannot grow or shrink stays on that side of its basis.
    const { hypothetical, margins } = rowItem(child, box.style, inner);
    const least = flexShrink === 0 ? hypothetical + margins : 0;
    const most = flexGrow === 0 ? hypothetical + margins : Infinity;
    return { min: flexWrap === "nowrap" ? within(own.min, least, most) : own.min, max: within(own.max, least, most) };
  });
  const gaps = (resolve(columnGap, 0) || 0) * Math.max(0, extents.length - 1);
  const mins = extents.map(({ min }) => min);
  const min = flexWrap === "nowrap" ? sum(mins) + gaps : maxOf(mins, 0);
  return { min, max: Math.max(min, sum(extents.map(({ max }) => max)) + gaps) };
}

function measureColumn(box: Box, height: number): Extent {
  const { flexWrap, columnGap, rowGap } = box.style.arrangement;
  const children = itemsOf(box);
  const extents = children.map((child) => contributionOf(child, height));
  const min = maxOf(extents.map(({ min }) => min), 0);
  const max = maxOf(extents.map(({ max }) => max), 0);
  const inner = { width: max, height, ceiling: Infinity };
  const edges = edgesOf(box.style, 0);
  const room = orElse(height, heightsOf(box.style, { ...inner, height: NaN }, edges).max - down(edges));
  if (flexWrap === "nowrap" || room === Infinity) return { min, max };
  const lines = linesOf(
    children.map((child) => columnItem(child, box.style, inner)),
    room,
    resolve(rowGap, height) || 0,
  );
  const widths = lines.map((line) => maxOf(line.map((item) => contributionOf(item.box, height).max)));
  return { min, max: Math.max(min, sum(widths) + (resolve(columnGap, 0) || 0) * (lines.length - 1)) };
}

function flexible(box: Box, base: number, min: number, max: number, edges: number, margins: number): Flexible {
  const { flexGrow: grow, flexShrink: shrink } = box.style.arrangement;
  const hypothetical = within(base, min, max);
  return { base, min, max, hypothetical, size: hypothetical, grow, shrink, edges, margins };
}

function rowItem(box: Box, container: Style, containing: Containing): Item {
  const { style } = box;
  const { flexBasis } = style.arrangement;
  const sides = marginsOf(style, containing.width);
  const edges = edgesOf(style, containing.width);
  const height = stretchedHeight(box, container, containing);
  const space = { containing, available: orElse(containing.width, Infinity) - across(sides), height };
  const specified = widthValueOf(box, style.width, space);
  const basis = flexBasis === "auto" ? specified : flexBasis === "content" ? NaN : widthValueOf(box, flexBasis, space);
  const base = isKnown(basis) ? basis : extentOf(box, containing, height).max;
  const max = maxWidthOf(box, space);
  let min = minWidthOf(box, space);
  if (style.minWidth === "auto" && style.overflowX !== "hidden") {
    const own = isReplaced(box) || !isKnown(ratioOf(box)) ? 0 : contentExtentOf(box, edges, NaN).min;
    const content = Math.max(own, extentOf(box, containing, height).min);
    const isCompressible = typeof style.width === "object" && (isReplaced(box) || box.extra?.isControl);
    min = Math.max(min, Math.min(content, isCompressible ? 0 : orElse(specified, Infinity), max));
  }
  const lengths = flexible(box, base, min, max, across(edges), across(sides));
  return {
    ...lengths,
    box,
    sides,
    align: alignOf(box, container),
    stretches: isTall(box, container),
    width: NaN,
    isDefinite: true,
  };
}

function columnItem(box: Box, container: Style, containing: Containing): Item {
  const { style } = box;
  const { flexBasis } = style.arrangement;
  const sides = marginsOf(style, containing.width);
  const edges = edgesOf(style, containing.width);
  const align = alignOf(box, container);
  const stretches = style.width === "auto" && style.marginLeft !== "auto" && style.marginRight !== "auto" &&
    isStretch(align);
  const space = { containing, available: containing.width - across(sides) };
  const width = stretches && container.arrangement.flexWrap === "nowrap"
    ? within(space.available, minWidthOf(box, space), maxWidthOf(box, space))
    : widthOf(box, space, false);
  const content = (): number => layOut(box, containing, width, "content").height;
  const specified = borderSize(style, style.height, containing.height, down(edges));
  const basis = flexBasis === "auto"
    ? specified
    : flexBasis === "content"
    ? NaN
    : borderSize(style, flexBasis, containing.height, down(edges));
  let { min, max } = heightsOf(style, containing, edges);
  if (style.maxHeight === "min-content" || style.maxHeight === "max-content") max = content();
  if (box.formatting.name === "table" || style.minHeight === "min-content" || style.minHeight === "max-content") {
    min = Math.max(min, content());
  } else if (style.minHeight === "auto" && style.overflowY !== "hidden") {
    const natural = isKnown(ratioOf(box)) && !isReplaced(box) ? layOut(box, containing, width, "content").natural : 0;
    min = Math.max(min, Math.min(Math.max(natural, content()), orElse(specified, Infinity), max));
  }
  const lengths = flexible(box, isKnown(basis) ? basis : content(), min, max, down(edges), down(sides));
  return { ...lengths, box, sides, align, stretches, width, isDefinite: isKnown(containing.height) || isKnown(basis) };
}

function linesOf(items: readonly Item[], room: number, gap: number): Item[][] {
  const lines: Item[][] = [];
  let used = Infinity;
  for (const item of items) {
    const outer = item.hypothetical + item.margins;
    if (lines.length === 0 || used + gap + outer > room + ROUNDING) {
      lines.push([item]);
      used = outer;
    } else {
      lines.at(-1)!.push(item);
      used += gap + outer;
    }
  }
  return lines;
}

/** The room before each item's margin box, from the start. `autos` says which margins of an item are auto. */
function justify(
  line: readonly Item[],
  { room, gap, style }: { room: number; gap: number; style: Style },
  autos: (style: Style) => readonly [boolean, boolean],
): number[] {
  const { justifyContent, flexDirection } = style.arrangement;
  const free = room - sum(line.map(({ size, margins }) => size + margins)) - gap * (line.length - 1);
  const count = line.reduce((total, { box }) => total + autos(box.style).filter(Boolean).length, 0);
  const each = free > 0 && count > 0 ? free / count : 0;
  const align = !isRow(style) && /left|right/.test(justifyContent) ? "start" : justifyContent;
  const { lead, between } = distributed(
    align,
    free - each * count,
    line.length,
    flexDirection.endsWith("reverse"),
    isRightToLeft(style),
  );
  let at = lead;
  return line.map(({ box, size, margins }) => {
    const [before, after] = autos(box.style);
    const start = at + (before ? each : 0);
    at = start + size + margins + (after ? each : 0) + gap + between;
    return start;
  });
}

/** Shares the cross size among lines, whose sizes it changes. Gives where each starts. */
function alignLines(sizes: number[], room: number, gap: number, { arrangement }: Style): number[] {
  const { alignContent, flexWrap } = arrangement;
  if (flexWrap === "nowrap") return sizes.fill(room).map(() => 0);
  const free = room - sum(sizes) - gap * (sizes.length - 1);
  const added = isStretch(alignContent) && free > 0 ? free / sizes.length : 0;
  const { lead, between } = distributed(alignContent, added > 0 ? 0 : free, sizes.length, flexWrap === "wrap-reverse");
  let at = lead;
  return sizes.map((size, index) => {
    const start = at;
    sizes[index] = size + added;
    at += size + added + gap + between;
    return start;
  });
}

function layOutRows(box: Box, sizes: Sizes): Fragment {
  const { style } = box;
  const { flexWrap, flexDirection, columnGap, rowGap } = style.arrangement;
  const { inner, edges } = sizes;
  const gap = resolve(columnGap, inner.width) || 0;
  const crossGap = resolve(rowGap, inner.height) || 0;
  const isReversed = flexWrap === "wrap-reverse";
  const lines = linesOf(
    itemsOf(box).map((child) => rowItem(child, style, inner)),
    flexWrap === "nowrap" ? Infinity : inner.width,
    gap,
  );
  if (isReversed) lines.reverse();
  const laid = lines.map((line) => {
    flexLengths(line, inner.width - gap * (line.length - 1));
    if (flexDirection === "row-reverse") line.reverse();
    return line.map(({ box: child, size }) => {
      const height = stretchedHeight(child, style, inner);
      return layOut(child, inner, size, isKnown(height) ? "definite" : "own", height);
    });
  });
  const ascentOf = ({ align, sides }: Item, { baseline, height }: Fragment): number =>
    align.endsWith("baseline") ? sides.top + orElse(baseline, height) : NaN;
  const ascents = lines.map((line, at) =>
    maxOf(line.map((item, index) => ascentOf(item, laid[at][index])).filter(isKnown), 0)
  );
  const heights = lines.map((line, at) =>
    maxOf(
      line.map((item, index) =>
        laid[at][index].height + down(item.sides) + (ascents[at] - ascentOf(item, laid[at][index]) || 0)
      ),
      0,
    )
  );
  const natural = sum(heights) + crossGap * Math.max(0, lines.length - 1) + down(edges);
  const height = usedHeight(sizes, natural);
  const tops = alignLines(heights, height - down(edges), crossGap, style);
  const isMirrored = isRightToLeft(style);
  const autos = ({ marginLeft, marginRight }: Style): [boolean, boolean] =>
    isMirrored ? [marginRight === "auto", marginLeft === "auto"] : [marginLeft === "auto", marginRight === "auto"];
  const rows = lines.map((line, at) => {
    const starts = justify(line, { room: inner.width, gap, style }, autos);
    const children = line.map((item, index) => {
      const { box: child, sides, size } = item;
      let fragment = laid[at][index];
      if (item.stretches) {
        const { min, max } = heightsOf(child.style, inner, edgesOf(child.style, inner.width));
        fragment = layOut(child, inner, size, "definite", within(heights[at] - down(sides), min, max));
        fragment.flags |= FLAGS.stretched;
      }
      const free = heights[at] - fragment.height - down(sides);
      const aligned = orElse(ascents[at] - ascentOf(item, fragment), alignedAt(item.align, free, isReversed));
      fragment.x = sides.left + (isMirrored ? inner.width - starts[index] - size - item.margins : starts[index]);
      fragment.y = sides.top +
        (byMargins(child.style.marginTop, child.style.marginBottom, Math.max(0, free)) ?? aligned);
      fragment.flags |= FLAGS.atomic;
      return fragment;
    });
    const leader = children[Math.max(0, line.findIndex(({ align }) => align.endsWith("baseline")))];
    if (flexDirection === "row-reverse") children.reverse();
    const row = rowOf(style, { x: 0, y: 0, width: inner.width, height: heights[at] }, children);
    row.x = edges.left;
    row.y = edges.top + tops[at];
    row.baseline = leader.y + orElse(leader.baseline, leader.height);
    return row;
  });
  return finishFlex(box, sizes, rows, { natural, height, flags: FLAGS.rigid });
}

function layOutColumns(box: Box, sizes: Sizes): Fragment {
  const { style } = box;
  const { flexWrap, flexDirection, columnGap, rowGap } = style.arrangement;
  const { inner, edges } = sizes;
  const gap = resolve(rowGap, inner.height) || 0;
  const isReversed = flexWrap === "wrap-reverse";
  const limit = flexWrap === "nowrap" ? Infinity : orElse(sizes.height, sizes.maxHeight) - down(edges);
  const lines = linesOf(itemsOf(box).map((child) => columnItem(child, style, inner)), limit, gap);
  if (isReversed) lines.reverse();
  const lengthOf = (line: readonly Item[]): number =>
    sum(line.map(({ hypothetical, margins }) => hypothetical + margins)) + gap * (line.length - 1);
  const natural = maxOf(lines.map(lengthOf), 0) + down(edges);
  const height = usedHeight(sizes, natural);
  const room = height - down(edges);
  const widths = lines.map((line) => maxOf(line.map(({ width, sides }) => width + across(sides)), 0));
  const lefts = alignLines(widths, inner.width, resolve(columnGap, inner.width) || 0, style);
  const isMirrored = isRightToLeft(style);
  const columns = lines.map((line, at) => {
    flexLengths(line, room - gap * (line.length - 1));
    if (flexDirection === "column-reverse") line.reverse();
    const starts = justify(
      line,
      { room, gap, style },
      ({ marginTop, marginBottom }) => [marginTop === "auto", marginBottom === "auto"],
    );
    return line.map((item, index) => {
      const { box: child, sides, size } = item;
      const space = { containing: inner, available: widths[at] - across(sides), height: size };
      const takesRatio = child.style.width === "auto" && isKnown(ratioOf(child));
      const width = item.stretches
        ? within(space.available, minWidthOf(child, space), maxWidthOf(child, space))
        : takesRatio
        ? widthOf(child, space, false)
        : item.width;
      const fragment = layOut(child, inner, width, item.isDefinite ? "definite" : "indefinite", size);
      const free = widths[at] - width - across(sides);
      const fromStart = alignedAt(item.align, free, isReversed, isMirrored);
      const lead = byMargins(child.style.marginLeft, child.style.marginRight, Math.max(0, free)) ??
        (isMirrored ? free - fromStart : fromStart);
      fragment.x = edges.left + (isMirrored ? inner.width - lefts[at] - widths[at] : lefts[at]) + sides.left + lead;
      fragment.y = edges.top + starts[index] + sides.top;
      fragment.flags |= FLAGS.atomic;
      fragment.firmMargin = sides.top;
      return fragment;
    });
  });
  if (columns.length < 2) return finishFlex(box, sizes, columns[0] ?? [], { natural, height, flags: FLAGS.rigid });
  const stacks = columns.map((children) => {
    const stack = adopt(newFragment(undefined, style, sizes.width, height - edges.bottom), children);
    stack.baseline = children[0].y + children[0].baseline;
    return stack;
  });
  return finishFlex(box, sizes, stacks, { natural, height, flags: FLAGS.row });
}

function finishFlex(
  box: Box,
  sizes: Sizes,
  children: readonly Fragment[],
  { natural, height, flags }: { natural: number; height: number; flags: number },
): Fragment {
  const { style } = box;
  const { justifyContent, flexDirection, flexWrap } = style.arrangement;
  const { edges, inner } = sizes;
  const area = { x: edges.left, y: edges.top, width: inner.width, height: height - down(edges) };
  const isMirrored = isRightToLeft(style);
  const escaping = box.children.filter((child) => isOutOfFlow(child.style)).map((child): Escaping => {
    const main = alignedAt(justifyContent, 1, flexDirection.endsWith("reverse"), isMirrored);
    const cross = alignedAt(alignOf(child, style), 1, flexWrap === "wrap-reverse");
    const [x, y] = isRow(style) ? [main, cross] : [cross, main];
    return escapingAt(child, area, isMirrored ? 1 - x : x, y);
  });
  const [first] = children;
  const baseline = first ? first.y + orElse(first.baseline, first.height) : NaN;
  return finish(box, sizes, { children, natural: Math.max(natural, height), height, flags, baseline, escaping });
}
