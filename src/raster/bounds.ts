// Exactly where a recording's ink lies. The boxes in its commands are quicker, and looser.
import { pathBounds } from "../base/geometry/path-data.ts";
import { contains, EMPTY_RECT, inflate, intersect, isEmpty, type Rect, unite } from "../base/geometry/rect.ts";
import { strokeOutline } from "./stroke-outline.ts";
import { Op, Reader } from "../record/reader.ts";
import type { Recording } from "../record/recording.ts";
import { GLYPH_STRIDE } from "../text/glyph-buffer.ts";
import { glyphsOf } from "../text/glyph-source.ts";

/** The smallest rectangle around the ink, as the boxes of its clips cut it. */
export function inkBounds(recording: Recording): Rect {
  let bounds = EMPTY_RECT;
  for (const { reader, cut } of inkOf(recording)) {
    if (isEmpty(bounds) || !contains(bounds, cut(reader.box))) bounds = unite(bounds, cut(exactBox(reader)));
  }
  return bounds;
}

/** Whether any ink, or any text, lies outside an area. White counts as no ink, and so does an unread page of a PDF. */
export function reachesOutside(recording: Recording, area: Rect, what: "ink" | "text"): boolean {
  if (contains(area, recording.box) || (what === "text" && recording.fonts.length === 0)) return false;
  for (const step of inkOf(recording)) {
    const { reader } = step;
    if (what === "text" && reader.op !== Op.Text) continue;
    if (!reader.isPdfPage && !reader.isBlank && isOutside(step, area)) return true;
  }
  return false;
}

/** Whether an area's edge would cut off text or a barcode. Shapes and images may be meant to bleed. */
export function isCutOffAt(recording: Recording, area: Rect): boolean {
  if (contains(area, recording.box)) return false;
  for (const step of inkOf(recording)) {
    if ((step.reader.op === Op.Text || step.reader.op === Op.Barcode) && isOutside(step, area)) return true;
  }
  return false;
}

interface Ink {
  readonly reader: Reader;
  cut(box: Rect): Rect;
}

function isOutside({ reader, cut }: Ink, area: Rect): boolean {
  const isPast = (box: Rect): boolean => !isEmpty(box) && !contains(area, box);
  return isPast(cut(inflate(reader.box, 1e-6))) && isPast(cut(exactBox(reader)));
}

/** Each command that paints, except in masks, with a function that cuts a box to its clips. */
function* inkOf(recording: Recording): Generator<Ink> {
  const clips: Rect[] = [];
  const inMask = [false];
  const reader = new Reader(recording);
  const cut = (box: Rect): Rect => clips.length === 0 ? box : intersect(box, clips.at(-1)!);
  const step = { reader, cut };
  while (reader.next()) {
    if (reader.op === Op.PushClip) clips.push(cut(exactBox(reader)));
    else if (reader.op === Op.PopClip) clips.pop();
    else if (reader.op === Op.BeginLayer) inMask.push(inMask.at(-1)!);
    else if (reader.op === Op.BeginMask) inMask[inMask.length - 1] = true;
    else if (reader.op === Op.EndLayer) inMask.pop();
    else if (reader.isInk && !inMask.at(-1)) yield step;
  }
}

/** The smallest rectangle around the current command's ink or clip. */
export function exactBox(reader: Reader): Rect {
  const { op, transform } = reader;
  if (op === Op.Image || op === Op.EmbeddedPage || op === Op.Barcode) return reader.box;
  if (op === Op.Text) {
    const { font, size, origin, glyphs } = reader.run;
    const face = glyphsOf(font);
    let box = EMPTY_RECT;
    for (let at = 0; at < glyphs.length; at += GLYPH_STRIDE) {
      const toPage = transform.translate(origin.x + glyphs[at + 1], origin.y + glyphs[at + 2]).scale(size);
      box = unite(box, toPage.mapRect(face.glyphBounds(glyphs[at])));
    }
    return box;
  }
  const data = reader.pathData;
  if (op === Op.Stroke) {
    // Squashed flat, it leaves no ink and has no outline.
    if (!transform.invert()) return EMPTY_RECT;
    return strokeOutline(data, { ...reader.line, dash: [] }, transform, inflate(reader.box, 1)).boundingRect;
  }
  return transform.isUpright ? transform.mapRect(pathBounds(data)) : reader.path.transformed(transform).boundingRect;
}
