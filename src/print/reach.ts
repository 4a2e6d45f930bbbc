// Whether a page has anything where it would be cut off.
import type { Warning } from "../errors.ts";
import { inflate, type Rect } from "../geometry/rect.ts";
import { Transform } from "../geometry/transform.ts";
import type { PageLayout } from "../page/page-layout.ts";
import { reachesOutside } from "../paint/bounds.ts";
import { rasterize, RasterQueue } from "../raster/queue.ts";
import type { Recording } from "../record/recording.ts";

/** In points. Ink may stray this far unremarked, since sizes are rounded on the way. */
const STRAY = 0.5;
/** The most pixels along a side of the page that is painted to look for ink. */
const PROBE_SIDE = 1200;
/** A scan's paper is not quite white. */
const PALEST_INK = 224;

export function hasMargins({ minimumMargins: { top, right, bottom, left } }: PageLayout): boolean {
  return top + right + bottom + left > 0;
}

export function reachWarning(layout: PageLayout): Warning {
  const message = hasMargins(layout)
    ? "Some ink lies where the printer cannot reach, and is cut off. Keep it inside the margins."
    : "Some text lies beyond the edge of the paper, and is cut off. Keep it on the page.";
  return { code: "unprintable-area", message };
}

/** By its commands, of which the pages of PDFs do not count. */
export function isCutOff(recording: Recording, layout: PageLayout): boolean {
  return reachesOutside(recording, reachOf(layout), hasMargins(layout) ? "ink" : "text");
}

/** For a page with the commands of PDFs in it. Their images often have white margins, so the pixels decide. */
export async function hasInkInMargins(recording: Recording, layout: PageLayout, signal: AbortSignal): Promise<boolean> {
  if (!isCutOff(recording, layout)) return false;
  const transform = Transform.identity.scale(PROBE_SIDE / Math.max(layout.width, layout.height));
  const page = transform.mapRect(layout.fullRect());
  const { x, y, width, height } = inflate(transform.mapRect(reachOf(layout)), 1);
  const isInk = (value: number): boolean => value <= PALEST_INK;
  const size = { width: Math.ceil(page.width), height: Math.ceil(page.height) };
  const options = { ...size, transform, pixelFormat: "gray8", encoding: "plain", antialias: true } as const;
  for await (const band of rasterize(recording, options, Object.assign(new RasterQueue(), { signal }))) {
    for (let row = 0; row < band.height && !band.blank; row++) {
      const pixels = band.data.subarray(row * band.stride, (row + 1) * band.stride);
      const isWithin = band.y + row + 1 > y && band.y + row < y + height;
      const parts = isWithin ? [pixels.subarray(0, Math.max(0, x)), pixels.subarray(Math.ceil(x + width))] : [pixels];
      if (parts.some((part) => part.some(isInk))) return true;
    }
  }
  return false;
}

function reachOf({ width, height, minimumMargins: { top, right, bottom, left } }: PageLayout): Rect {
  return inflate({ x: left, y: top, width: width - left - right, height: height - top - bottom }, STRAY);
}
