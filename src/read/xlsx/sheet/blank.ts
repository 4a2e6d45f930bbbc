// Tells a page that would come out of the printer blank.
import { inflate, intersect, isEmpty } from "../../../base/geometry/rect.ts";
import type { Picture } from "../../../devices/picture.ts";
import { recordingOf } from "../../../paint/picture-content.ts";
import { Op, Reader } from "../../../record/reader.ts";

export function isBlank(picture: Picture): boolean {
  const clips = [picture.layout!.fullRect()];
  for (const reader = new Reader(recordingOf(picture)); reader.next();) {
    const { op } = reader;
    if (op === Op.PushClip) clips.push(intersect(clips.at(-1)!, reader.box));
    if (op === Op.PopClip) clips.pop();
    if (!reader.isInk) continue;
    const { box } = reader;
    // A line's box has room above and below its letters.
    if (isEmpty(intersect(clips.at(-1)!, op === Op.Text ? inflate(box, 0, -box.height / 4) : box))) continue;
    if (!reader.isBlank) return false;
  }
  return true;
}
