// Whether a page's barcodes can still be scanned, once it has been scaled and fitted to the printer's dots.
import type { Warning } from "../base/errors.ts";
import { POINTS_PER_UNIT } from "../base/geometry/length.ts";
import type { Resolution } from "../base/page/resolution.ts";
import { Op, Reader } from "../record/reader.ts";
import type { Recording } from "../record/recording.ts";

/** Two dots at 300 dpi are just more. */
const FINEST_MODULE = 0.16 * POINTS_PER_UNIT.mm;

export const SMALL_BARCODE: Warning = {
  code: "small-barcode",
  message:
    "A barcode's modules come out below 0.16 mm, so it may not scan. Print it larger, or at a higher resolution.",
};

/** A vector format has no `resolution`. */
export function hasSmallBarcode(recording: Recording, resolution: Resolution | undefined): boolean {
  if (!recording.hasBarcodes) return false;
  const dot = resolution && 72 / Math.min(resolution.x, resolution.y);
  for (const reader = new Reader(recording); reader.next();) {
    if (reader.op !== Op.Barcode) continue;
    const module = Math.hypot(reader.transform.a, reader.transform.b);
    if ((dot ? Math.floor(module / dot + 0.001) * dot : module) < FINEST_MODULE) return true;
  }
  return false;
}
