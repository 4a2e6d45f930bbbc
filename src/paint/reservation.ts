// A place in a page's order of painting, kept for something that may change until the page is finished.
import type { Transform } from "../base/geometry/transform.ts";
import { Reader } from "../record/reader.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import type { Style } from "../record/values.ts";
import { Painter } from "./painter.ts";
import { attach, recorderOf } from "./painter-state.ts";

interface Reservation {
  readonly offset: number;
  readonly transform: Transform;
  readonly style: Style;
  readonly paint: (painter: Painter) => void;
}

const reservations = new WeakMap<Recorder, Reservation[]>();

/** Calls `paint` when the page is finished, to paint here in its order, in the state that the painter has now. */
export function reserve(painter: Painter, paint: (painter: Painter) => void): void {
  const recorder = recorderOf(painter);
  const { offset, transform, style } = recorder;
  if (!reservations.has(recorder)) reservations.set(recorder, []);
  reservations.get(recorder)!.push({ offset, transform, style, paint });
}

export function hasReservations(recorder: Recorder): boolean {
  return reservations.has(recorder);
}

export function finishWithReservations(recorder: Recorder): Recording {
  const recording = recorder.finish();
  const waiting = reservations.get(recorder);
  if (!waiting) return recording;
  reservations.delete(recorder);
  const merged = new Recorder();
  for (const warning of recording.warnings) merged.warn(warning);
  for (const reader = new Reader(recording); reader.next();) {
    while (waiting.length > 0 && waiting[0].offset <= reader.offset) fulfil(waiting.shift()!, merged);
    merged.transform = reader.transform;
    merged.style = reader.style;
    reader.copyTo(merged);
  }
  for (const reservation of waiting) fulfil(reservation, merged);
  return merged.finish();
}

function fulfil({ transform, style, paint }: Reservation, recorder: Recorder): void {
  const painter = new Painter();
  attach(painter, recorder);
  const { blendSpace: _, overprint, ...shown } = style;
  Object.assign(painter, shown, { transform, overprint: overprint !== "none" });
  recorder.within(() => paint(painter));
}
