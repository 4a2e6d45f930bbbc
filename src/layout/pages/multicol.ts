// Boxes whose content runs through columns (CSS Multi-column 1).
import { maxOf } from "../../base/arithmetic.ts";
import { BLOCK, blockBox } from "../box/block.ts";
import { addExtra, type Box, type Formatting, newBox } from "../box/box.ts";
import {
  adopt,
  bottomOf,
  type Cut,
  type Cutting,
  extend,
  FLAGS,
  type Fragment,
  LAST_RESORT,
  newFragment,
  type Region,
  ROUNDING,
} from "../box/fragment.ts";
import { finish, layOut } from "../box/layout.ts";
import { down } from "../box/sizes.ts";
import {
  anonymousStyle,
  BREAKS,
  isRightToLeft,
  orElse,
  PIXEL,
  resolve,
  SOFT_BOTTOM,
  SOFT_TOP,
  type Style,
} from "../box/style.ts";
import { GridLines } from "../grid-lines.ts";
import { balanced, fillColumns, type Filled, overflowing } from "./columns.ts";
import { Cutter } from "./cutter.ts";

export const MAX_COLUMNS = 32;
/** Those that overflow a box of a given height. The last takes whatever is left. */
const MAX_OVERFLOWING = 500;

/** Where the columns stand. */
interface Shape {
  readonly style: Style;
  readonly count: number;
  readonly width: number;
  readonly gap: number;
  /** Of them all. */
  readonly whole: number;
}

const COLUMNS: Formatting = {
  name: "columns",
  measure({ style, children: [flow] }, height) {
    const { min, max } = BLOCK.measure(flow, height);
    const { columnCount, columnWidth, columnGap } = style.arrangement;
    const count = columnCount === "auto" ? 1 : columnCount;
    const gaps = (count - 1) * orElse(resolve(columnGap, 0), style.text.size);
    if (columnWidth === "auto") return { min: min * count + gaps, max: max * count + gaps };
    return { min: Math.min(min, columnWidth), max: Math.max(max, columnWidth) * count + gaps };
  },
  layOut(box, sizes) {
    const { style, children: [content] } = box;
    const { inner, edges } = sizes;
    const shape = shapeOf(style, inner.width);
    const flow = layOut(content, { ...inner, width: shape.width }, shape.width);
    const limit = orElse(sizes.height, sizes.maxHeight) - down(edges);
    const isFilled = style.arrangement.columnFill === "auto" && limit < Infinity;
    const even = isFilled ? undefined : balanced(flow, shape.count, limit, inner.ceiling);
    const filled = even ??
      overflowing(flow, Math.max(PIXEL, Math.min(limit, flow.reach)), limit < Infinity ? MAX_OVERFLOWING : shape.count);
    const set = setOf(filled.tail ? { heads: [...filled.heads, filled.tail], tail: undefined } : filled, shape, flow);
    // Where its height is given, each column goes on to the next page by itself.
    if (style.height === "auto" && flow.reach <= limit * shape.count) {
      extend(set, { cut: (fragment, region, cutting) => cutSet(fragment, flow, shape, region, cutting) });
    }
    set.x = edges.left;
    set.y = edges.top;
    const flags = style.text.isThemed ? FLAGS.snug : 0;
    return finish(box, sizes, {
      children: [set],
      natural: set.height + down(edges),
      baseline: edges.top + flow.baseline,
      flags,
    });
  },
};

export function hasColumns({ arrangement }: Style): boolean {
  return arrangement.columnCount !== "auto" || arrangement.columnWidth !== "auto";
}

/** `fill` gives a block its content. */
export function columnsBox(style: Style, tag: string, fill: (flow: Box) => void): Box {
  const flow = blockBox(anonymousStyle(style.text), tag);
  flow.isRoot = true;
  fill(flow);
  if (style.text.isThemed) addExtra(flow, { trims: SOFT_TOP | SOFT_BOTTOM });
  return newBox(COLUMNS, style, tag, [flow]);
}

function shapeOf(style: Style, whole: number): Shape {
  const { columnCount, columnWidth, columnGap } = style.arrangement;
  const given = orElse(resolve(columnGap, whole), style.text.size);
  const fitting = columnWidth === "auto"
    ? Infinity
    : Math.floor((whole + given) / (Math.max(PIXEL, columnWidth) + given));
  const count = Math.max(1, Math.min(fitting, columnCount === "auto" ? Infinity : columnCount, MAX_OVERFLOWING));
  const gap = style.yields ? Math.max(0, Math.min(given, whole / (2 * count))) : given;
  return { style, count, gap, whole, width: Math.max(0, (whole - (count - 1) * gap) / count) };
}

/** The columns side by side. What escapes the `flow` goes on from the column that it is in. */
function setOf({ heads }: Filled, { style, width, gap, whole }: Shape, flow?: Fragment): Fragment {
  const leftOf = (at: number): number => isRightToLeft(style) ? whole - width - at * (width + gap) : at * (width + gap);
  const columns = heads.map((head, at) => extend({ ...head, x: leftOf(at), y: 0 }, { escaping: undefined }));
  const height = maxOf(columns.map(style.text.isThemed ? bottomOf : ({ reach }) => reach), 0);
  const set = newFragment(undefined, style, whole, height);
  set.flags |= FLAGS.row;
  adopt(set, columns);
  set.before = flow && flow.before !== BREAKS.column ? flow.before : BREAKS.free;
  set.after = flow && flow.after !== BREAKS.column ? flow.after : BREAKS.free;
  if (flow) set.flags |= flow.flags & FLAGS.visit;
  const { ruleStyle, ruleWidth, ruleColor = style.text.color } = style.arrangement;
  if (ruleStyle !== "none" && ruleStyle !== "hidden" && ruleWidth > 0) {
    extend(set, {
      paint(tagged, { x, y, height }): void {
        const lines = new GridLines();
        const rule = { style: ruleStyle, width: ruleWidth, color: ruleColor, rank: 0 };
        for (let at = 1; at < columns.length; at++) {
          lines.addDown(rule, x + (leftOf(at - 1) + leftOf(at) + width) / 2, y, y + height);
        }
        lines.paint(tagged.artifact());
      },
    });
  }
  const escaping = flow?.extra?.escaping?.map((it) => {
    const at = Math.max(0, Math.min(columns.length - 1, Math.floor(it.area.y / height) || 0));
    return { ...it, area: { ...it.area, x: it.area.x + leftOf(at), y: it.area.y - at * height } };
  });
  return escaping ? extend(set, { escaping }) : set;
}

/** Fills the columns that the room has, and balances those of the last page. */
function cutSet(fragment: Fragment, flow: Fragment, shape: Shape, region: Region, cutting: Cutting): Cut | undefined {
  const { room, tolerance, isAtTop } = region;
  if (room <= ROUNDING && !isAtTop) return undefined;
  const cutter = new Cutter({ height: cutting.height, hasColumns: true, slices: true });
  const own = { room, tolerance: isAtTop ? LAST_RESORT : Math.max(0, tolerance), isAtTop };
  const filled = fillColumns(flow, shape.count, own, cutter);
  cutting.waiting ??= cutter.waiting;
  if (!filled || (filled.tail && tolerance < 0 && filled.forced === undefined)) return undefined;
  const { tail: rest, forced } = filled;
  const head = setOf(rest ? filled : balanced(flow, shape.count, room, cutting.height) ?? filled, shape);
  head.x = fragment.x;
  head.y = fragment.y;
  if (!rest) return { head };
  const tail = newFragment(undefined, shape.style, shape.whole, rest.height / shape.count);
  tail.x = fragment.x;
  tail.flags |= FLAGS.visit;
  tail.after = fragment.after;
  return { head, tail: extend(tail, { cut: (next, ...others) => cutSet(next, rest, shape, ...others) }), forced };
}
