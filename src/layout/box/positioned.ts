// Absolutely positioned boxes (CSS Position 3).
import type { Rect } from "../../base/geometry/rect.ts";
import { alignedAt } from "./alignment.ts";
import type { Box, Containing } from "./box.ts";
import { type Escaping, extend, FLAGS, type Fragment } from "./fragment.ts";
import {
  across,
  down,
  edgesOf,
  fillsRoom,
  type HeightMode,
  heightsOf,
  isReplaced,
  marginsOf,
  ratioOf,
  widthOf,
  within,
} from "./sizes.ts";
import { type AutoLength, isKnown, resolve } from "./style.ts";

type LayOut = (box: Box, containing: Containing, width: number, mode: HeightMode, height: number) => Fragment;

/** The inset-modified containing block, along one axis. */
interface Span {
  readonly start: number;
  readonly size: number;
  /** How much of the spare room goes before the box. It is NaN if both insets are given. */
  readonly share: number;
}

/** `area` is its containing block. */
export function layOutPositioned(escaping: Escaping, area: Rect, isRightToLeft: boolean, layOut: LayOut): Fragment {
  const { box, area: own, shareX, shareY, opacity } = escaping;
  const { style } = box;
  const { alignSelf, justifySelf } = style.arrangement;
  const containing = { width: area.width, height: area.height, ceiling: Infinity };
  const x = spanOf(style.left, style.right, area.width, own.x - area.x + shareX * own.width, shareX);
  const y = spanOf(style.top, style.bottom, area.height, own.y - area.y + shareY * own.height, shareY);
  const margins = marginsOf(style, area.width);
  const heights = heightsOf(style, containing, edgesOf(style, area.width));
  const stretches = (span: Span, align: string): boolean =>
    !isKnown(span.share) && (align === "stretch" || (/^(auto|normal)$/.test(align) && fillsRoom(box)));
  const fills = stretches(x, justifySelf);
  const takesRatio = isKnown(ratioOf(box)) && !isReplaced(box) && (fills || style.width !== "auto");
  const isTall = stretches(y, alignSelf) && style.height === "auto" && !takesRatio;
  const height = isTall ? within(y.size - down(margins), heights.min, heights.max) : NaN;
  const width = widthOf(box, { containing, available: x.size - across(margins), height }, fills);
  const fragment = layOut(box, containing, width, isTall ? "definite" : "own", height);

  const freeX = x.size - across(margins) - width;
  const freeY = y.size - down(margins) - fragment.height;
  const isCramped = freeX < 0 && style.marginLeft === "auto" && style.marginRight === "auto";
  const fromStart = alignedAt(justifySelf, freeX, false, isRightToLeft);
  const aligned = isRightToLeft ? freeX - fromStart : fromStart;
  const left = isKnown(x.share)
    ? x.share * freeX
    : isCramped
    ? aligned
    : byMargins(style.marginLeft, style.marginRight, freeX) ?? aligned;
  const top = isKnown(y.share)
    ? y.share * freeY
    : byMargins(style.marginTop, style.marginBottom, freeY) ?? alignedAt(alignSelf, freeY);
  fragment.x = area.x + x.start + margins.left + left;
  fragment.y = area.y + y.start + margins.top + top;
  if (style.top === "auto") fragment.flags |= FLAGS.follows;
  return opacity < 1 ? extend(fragment, { opacity }) : fragment;
}

/** With neither inset, it has the room around its static position `at`. */
function spanOf(before: AutoLength, after: AutoLength, size: number, at: number, share: number): Span {
  const start = resolve(before, size);
  const end = size - resolve(after, size);
  if (isKnown(start)) {
    return isKnown(end) ? { start, size: end - start, share: NaN } : { start, size: size - start, share: 0 };
  }
  if (isKnown(end)) return { start: 0, size: end, share: 1 };
  const room = share === 0 ? size - at : share === 1 ? at : 2 * Math.min(at, size - at);
  return { start: at - share * room, size: room, share };
}

/** What the margins that are auto put before a box. It is undefined if neither is. */
export function byMargins(before: AutoLength, after: AutoLength, free: number): number | undefined {
  if (before === "auto") return after === "auto" ? free / 2 : free;
  return after === "auto" ? 0 : undefined;
}
