// Puts something of a fixed size into a rectangle.
import { checkChoice, checkKeys } from "../base/check.ts";
import { checkRect, isEmpty, type Rect, type Size } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { areaOf } from "../paint/art.ts";
import type { Painter } from "../paint/painter.ts";
import { recorderOf } from "../paint/painter-state.ts";
import type { Picture } from "../devices/picture.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { isForCopying } from "../record/recording.ts";

/**
 * How something is sized to its room, always with its aspect kept.
 * - `shrink`: its own size, or smaller if that does not fit.
 * - `contain`: as large as fits.
 * - `cover`: large enough to fill the room, and cut to it.
 * - `none`: its own size.
 */
export type Fit = "shrink" | "contain" | "cover" | "none";

export const FITS: readonly Fit[] = ["shrink", "contain", "cover", "none"];

/** Something to place: the part `area` of a picture, at its actual size. */
export interface Content {
  readonly picture: Picture;
  readonly area: Rect;
}

export function scaleToFit(content: Size, room: Size, fit: Fit): number {
  const across = room.width / content.width;
  const down = room.height / content.height;
  if (fit === "cover") return Math.max(across, down);
  return fit === "none" ? 1 : Math.min(across, down, fit === "shrink" ? 1 : Infinity);
}

/** Takes `content`, turned by `degrees`, to the middle of `room`. */
export function fitTransform(content: Rect, room: Rect, fit: Fit, degrees = 0): Transform {
  const turn = Transform.identity.rotate(degrees);
  const turned = turn.mapRect(content);
  return Transform.between(turned, fitRect(turned, room, fit)).multiply(turn);
}

/** Where `content` lies once it is sized to `room`, and put in its middle. */
export function fitRect(content: Size, room: Rect, fit: Fit): Rect {
  const scale = scaleToFit(content, room, fit);
  const width = content.width * scale;
  const height = content.height * scale;
  return { x: room.x + (room.width - width) / 2, y: room.y + (room.height - height) / 2, width, height };
}

/** Draws content under a transform, cut to its own area and, if one is given, to a frame. */
export function drawContent(painter: Painter, { picture, area }: Content, transform: Transform, frame?: Rect): void {
  painter.save();
  try {
    enter(painter, area, transform, frame);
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
  enter(painter, content.area, transform, frame);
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
