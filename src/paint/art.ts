// An image or a picture as something with a size, to set among text.
import { isEmpty, type Rect, type Size } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { Image } from "../image/image.ts";
import type { Painter } from "./painter.ts";
import { type PictureSource, recordingOf } from "./picture-content.ts";

/** For an image that states no resolution. */
const SCREEN = { x: 96, y: 96 };

/** A picture's page, or else its bounding rectangle. */
export function areaOf(picture: PictureSource): Rect {
  recordingOf(picture);
  return picture.layout?.fullRect() ?? picture.boundingRect;
}

/** In points. */
export function naturalSize(art: Image | PictureSource): Size {
  if (!(art instanceof Image)) return areaOf(art);
  const { x, y } = art.resolution ?? SCREEN;
  return { width: art.width * 72 / x, height: art.height * 72 / y };
}

/** A side that is not asked for keeps the aspect. The whole then shrinks to fit `max`. */
export function sizeWithin(natural: Size, requested: Partial<Size>, max: Size): Size {
  const aspect = isEmpty(natural) ? 1 : natural.width / natural.height;
  const width = requested.width ?? (requested.height === undefined ? natural.width : requested.height * aspect);
  const height = requested.height ?? width / aspect;
  const scale = Math.min(1, max.width / width || 0, max.height / height || 0);
  return { width: width * scale, height: height * scale };
}

/** Stretches it over a rectangle. */
export function drawArt(painter: Painter, rect: Rect, art: Image | PictureSource): void {
  if (art instanceof Image) return painter.drawImage(rect, art);
  const area = areaOf(art);
  if (isEmpty(area) || isEmpty(rect)) return;
  painter.save();
  try {
    painter.clipRect(rect);
    painter.transform = painter.transform.multiply(Transform.between(area, rect));
    painter.drawPicture({ x: 0, y: 0 }, art);
  } finally {
    painter.restore();
  }
}
