// The recording behind each Picture. It is kept apart so that brushes and the Painter need not import Picture,
// which imports them.
import { optionError } from "../check.ts";
import { StateError } from "../errors.ts";
import type { Recording } from "../record/recording.ts";
import type { Picture } from "./picture.ts";

/** A picture that is being painted has `undefined`. */
export const recordings: WeakMap<Picture, Recording | undefined> = new WeakMap();

export function recordingOf(picture: Picture): Recording {
  const recording = recordings.get(picture);
  if (recording) return recording;
  if (!recordings.has(picture)) throw optionError("picture", picture, "a Picture");
  throw new StateError("already-active", "The picture is still being painted. Call await picture.end() first.");
}
