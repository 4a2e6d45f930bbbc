// Cuts a page on a roll to the length of its content.
import type { PageLayout } from "../base/page/page-layout.ts";
import { inkBounds } from "../raster/bounds.ts";
import type { Recording } from "../record/recording.ts";

/** In points: the minimum length between the margins. */
const SHORTEST = 1;

/** `room` is kept free under the content, beside the margin. Other paper stays as it is. */
export function cutToContent(layout: PageLayout, recording: Recording, room = 0): PageLayout {
  if (!layout.pageSize.isRoll) return layout;
  const { x, y, width, height } = inkBounds(recording);
  return cutAt(layout, (layout.orientation === "portrait" ? y + height : x + width) + room);
}

/** `end` is where the content ends, along the roll. A landscape page runs along it from left to right. */
export function cutAt(layout: PageLayout, end: number): PageLayout {
  const { top, right, bottom, left } = layout.margins;
  const [before, after] = layout.orientation === "portrait" ? [top, bottom] : [left, right];
  const length = Math.max(end, before + SHORTEST) + after;
  // Pixels are counted by rounding down, which must not lose the last row of ink.
  return layout.with({ pageSize: { width: layout.pageSize.width, height: Math.ceil(length + 0.5) } });
}
