// An image that stands in for part of a page is in inks or in sRGB, and must match the vectors around it.
import { type Color, isNeutral } from "../../base/color/color.ts";
import { intersect, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import { contentOf, type Image } from "../../image/image.ts";
import { colorantsOf } from "../../image/inks.ts";
import { Op, Reader } from "../../record/reader.ts";
import type { Recording } from "../../record/recording.ts";

/** A grey is the same in both. */
type Space = "inks" | "srgb" | undefined;

/** Where inks meet colours in sRGB, which they would dull, they are kept only on a page for a press. */
export function inkedAreas(recording: Recording, isForPress = false): (area: Rect) => boolean {
  if (!recording.hasInks) return () => false;
  const boxes = boxesBySpace(recording);
  const prefersInks = isForPress || recording.overprints || recording.blendsInInks;
  const meets = (area: Rect) => (box: Rect): boolean => !isEmpty(intersect(box, area));
  return (area) => boxes.inks.some(meets(area)) && (prefersInks || !boxes.srgb.some(meets(area)));
}

function boxesBySpace(recording: Recording): Record<"inks" | "srgb", Rect[]> {
  const boxes = { inks: [] as Rect[], srgb: [] as Rect[] };
  /** For each open layer, whether it has come to its mask, whose colours do not show. */
  const inMask: boolean[] = [];
  for (const reader = new Reader(recording); reader.next();) {
    if (reader.op === Op.BeginLayer) inMask.push(false);
    else if (reader.op === Op.BeginMask) inMask[inMask.length - 1] = true;
    else if (reader.op === Op.EndLayer) inMask.pop();
    else if (reader.isInk && !inMask.includes(true)) {
      const space = spaceOf(reader);
      if (space) boxes[space].push(reader.box);
    }
  }
  return boxes;
}

function spaceOf(reader: Reader): Space {
  const { paint } = reader;
  if (!reader.usesPaint) return reader.op === Op.Image ? spaceOfImage(reader.image.image) : "srgb";
  if (paint.type === "picture") return paint.picture.hasInks ? "inks" : "srgb";
  if (paint.type === "image") return spaceOfImage(paint.image);
  const colors: Color[] = paint.type === "solid" ? [paint.color] : paint.stops.map(({ color }) => color);
  return colors[0].inks ? "inks" : colors.every(isNeutral) ? undefined : "srgb";
}

function spaceOfImage(image: Image): Space {
  const content = contentOf(image);
  return colorantsOf(content) ? "inks" : content.isGray ? undefined : "srgb";
}
