// A sheet that is set to print in black and white. Its cells lose their fills and have black text and borders, and what
// lies over them turns grey.
import { CommandField, Op } from "../../../../assembly/layout.ts";
import { TO_GRAY } from "../../../devices/engine/recolor.ts";
import { type Picture, pictureOf } from "../../../devices/picture.ts";
import { recordingOf } from "../../../paint/picture-content.ts";
import { brushFields, readBrush } from "../../../record/paint-words.ts";
import { nextRecordingId } from "../../../record/recorder.ts";
import type { CellFormat } from "../formats.ts";

const known = new WeakMap<CellFormat, CellFormat>();

/** A white border is there to hide the grid, and stays so. */
export function monochromeFormat(format: CellFormat): CellFormat {
  if (!known.has(format)) {
    const lines = Object.entries(format.borders ?? {})
      .map(([side, line]) => [side, line.color === "#ffffff" ? line : { ...line, color: "#000000" }]);
    known.set(format, { ...format, fill: undefined, borders: format.borders && Object.fromEntries(lines) });
  }
  return known.get(format)!;
}

/** A workbook has no inks, so each brush keeps its length. */
export async function grayPicture(picture: Picture): Promise<Picture> {
  const source = recordingOf(picture);
  const words = source.words.slice();
  for (let at = 0; at < words.length; at += words[at + CommandField.Length]) {
    const paint = words[at] === Op.Brush ? readBrush(words, at, source) : undefined;
    if (!paint || paint.type === "image" || paint.type === "picture") continue;
    words.set(brushFields(TO_GRAY.paint(paint) as typeof paint, 0, () => 0), at + CommandField.Fields);
  }
  const images = await Promise.all(source.images.map(TO_GRAY.image));
  return pictureOf({ recording: { ...source, id: nextRecordingId(), words, images }, layout: picture.layout });
}
