// What each Picture holds. It stands apart so that brushes and the Painter need not import Picture, which imports them.
import { optionError } from "../check.ts";
import { StateError } from "../errors.ts";
import type { Rect } from "../geometry/rect.ts";
import type { Recording } from "../record/recording.ts";

export interface PictureContent {
  /** It is `undefined` while the picture is being painted. A job's page throws here once it is released. */
  readonly recording: Recording | undefined;
  /** Only one that was set, not one that was computed. */
  boundingRect?: Rect;
}

export const pictureContents: WeakMap<object, PictureContent> = new WeakMap();

export function recordingOf(picture: object): Recording {
  const content = pictureContents.get(picture);
  if (!content) throw optionError("picture", picture, "a Picture");
  const { recording } = content;
  if (recording) return recording;
  throw new StateError("already-active", "The picture is still being painted. Call await picture.end() first.");
}
