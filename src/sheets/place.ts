// Paints a picture into a rectangle.
import { checkChoice, checkKeys } from "../base/check.ts";
import { checkRect, isEmpty, type Rect } from "../base/geometry/rect.ts";
import type { Transform } from "../base/geometry/transform.ts";
import { areaOf } from "../paint/art.ts";
import type { Painter } from "../paint/painter.ts";
import { recorderOf } from "../paint/painter-state.ts";
import type { Picture } from "../devices/picture.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { isForCopying } from "../record/recording.ts";
import { type Content, type Fit, FITS, fitTransform } from "./fit.ts";

/** Draws content under a transform, cut to its own area and, if one is given, to a frame. */
export function drawContent(
  painter: Painter,
  { picture, area, bleed }: Content,
  transform: Transform,
  frame?: Rect,
): void {
  painter.save();
  try {
    enter(painter, bleed ?? area, transform, frame);
    painter.drawPicture({ x: 0, y: 0 }, picture);
  } finally {
    painter.restore();
  }
}

/** As `drawContent`, for a sheet's own painter. Other jobs go on while a large picture is copied. */
export async function drawContentInTurns(
  painter: Painter,
  content: Content,
  transform: Transform,
  frame?: Rect,
): Promise<void> {
  const recording = recordingOf(content.picture);
  if (!isForCopying(recording)) return drawContent(painter, content, transform, frame);
  painter.save();
  enter(painter, content.bleed ?? content.area, transform, frame);
  const recorder = recorderOf(painter);
  await recorder.appendInTurns(recording);
  for (const warning of recording.warnings) recorder.warn(warning);
  painter.restore();
}

function enter(painter: Painter, area: Rect, transform: Transform, frame: Rect | undefined): void {
  if (frame) painter.clipRect(frame);
  painter.transform = painter.transform.multiply(transform);
  painter.clipRect(area);
}

/**
 * Draws a picture in the middle of a rectangle, with its aspect kept. `fit` is "contain" by default, and `crop` picks
 * a part of the picture in its own coordinates. Gives the rectangle that it took.
 */
export function placePicture(
  painter: Painter,
  rect: Rect,
  picture: Picture,
  options: { readonly fit?: Fit; readonly crop?: Rect } = {},
): Rect {
  checkKeys("placePicture", options, ["fit", "crop"]);
  const room = checkRect(rect);
  const area = checkRect(options.crop ?? areaOf(picture));
  const fit = checkChoice("fit", options.fit ?? "contain", FITS);
  if (isEmpty(area) || isEmpty(room)) return { ...room, width: 0, height: 0 };
  const transform = fitTransform(area, room, fit);
  drawContent(painter, { picture, area }, transform, fit === "cover" ? room : undefined);
  return fit === "cover" ? room : transform.mapRect(area);
}
