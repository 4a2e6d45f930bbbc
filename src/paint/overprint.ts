// A picture that is painted with overprint: each thing in it overprints, by its own inks.
import { Reader } from "../record/reader.ts";
import { Recorder } from "../record/recorder.ts";
import type { Paint, Recording } from "../record/recording.ts";

const known = new WeakMap<Recording, Recording>();

/** The paint, as the recorder's state wants it. */
export function paintIn({ style }: Recorder, paint: Paint): Paint {
  return paint.type !== "picture" || style.overprint === "none"
    ? paint
    : { ...paint, picture: overprinting(paint.picture) };
}

/** A PDF's page keeps its own rules. */
export function overprinting(recording: Recording): Recording {
  if (known.has(recording)) return known.get(recording)!;
  const recorder = new Recorder();
  for (const reader = new Reader(recording); reader.next();) {
    const { style } = reader;
    recorder.transform = reader.transform;
    recorder.style = reader.isPdfPage || style.overprint !== "none" ? style : { ...style, overprint: "nonzero" };
    reader.copyTo(recorder);
  }
  known.set(recording, recorder.finish());
  return known.get(recording)!;
}
