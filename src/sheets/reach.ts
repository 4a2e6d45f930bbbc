// Whether a page has anything where it would be cut off, and how to bring that into the printer's reach.
import type { Warning } from "../base/errors.ts";
import { contains, inflate, isEmpty, type Rect } from "../base/geometry/rect.ts";
import type { Transform } from "../base/geometry/transform.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import { reachesOutside } from "../raster/bounds.ts";
import { replay } from "../record/reader.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import { InkMap, transformInto } from "./ink.ts";

/** In points. Ink may stray this far unremarked, since sizes are rounded on the way. */
const STRAY = 0.5;

export function hasMargins({ minimumMargins: { top, right, bottom, left } }: PageLayout): boolean {
  return top + right + bottom + left > 0;
}

export function reachWarning(layout: PageLayout): Warning {
  const message = hasMargins(layout)
    ? "Some ink lies where the printer cannot reach, and is cut off. Keep it inside the margins."
    : "Some text lies beyond the edge of the paper, and is cut off. Keep it on the page.";
  return { code: "unprintable-area", message };
}

/** Ink within this is not cut off. */
export function allowedArea(layout: PageLayout): Rect {
  return inflate(reachOf(layout), STRAY);
}

/** By its commands, of which the pages of PDFs do not count. */
export function isCutOff(recording: Recording, layout: PageLayout): boolean {
  return reachesOutside(recording, allowedArea(layout), hasMargins(layout) ? "ink" : "text");
}

/** For a page that has the commands of its PDFs in it. It gives nothing if all the ink is within reach. */
export async function wayIntoReach(
  recording: Recording,
  layout: PageLayout,
  signal: AbortSignal,
): Promise<Transform | undefined> {
  if (!isCutOff(recording, layout)) return undefined;
  const map = await InkMap.of(recording, layout.fullRect(), signal);
  const ink = map.bounds();
  const reach = reachOf(layout);
  // The bounds are up to two pixels too large.
  return isEmpty(ink) || contains(inflate(reach, STRAY + 2 / map.scale), ink) ? undefined : transformInto(ink, reach);
}

export async function transformed(recording: Recording, transform: Transform): Promise<Recording> {
  const recorder = new Recorder();
  await appendTransformed(recorder, recording, transform);
  return recorder.finish();
}

export async function appendTransformed(recorder: Recorder, recording: Recording, transform: Transform): Promise<void> {
  recorder.transform = transform;
  if (recording.hasCosmeticPens) replay(recording, recorder, transform);
  else await recorder.appendInTurns(recording);
}

function reachOf({ width, height, minimumMargins: { top, right, bottom, left } }: PageLayout): Rect {
  return { x: left, y: top, width: width - left - right, height: height - top - bottom };
}
