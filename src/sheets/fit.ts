// How something of a fixed size lies in a rectangle.
import type { Rect, Size } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import type { Picture } from "../devices/picture.ts";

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
  /** How far past `area` it is drawn, where there is room. */
  readonly bleed?: Rect;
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
