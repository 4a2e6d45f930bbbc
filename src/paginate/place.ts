// Puts something of a fixed size onto a page.
import type { Rect, Size } from "../geometry/rect.ts";
import { Transform } from "../geometry/transform.ts";

/**
 * How something is sized to its room, always with its aspect kept.
 * - `shrink`: its own size, or smaller if that does not fit.
 * - `contain`: as large as fits.
 * - `cover`: large enough to fill the room, and cut to it.
 * - `none`: its own size.
 */
export type Fit = "shrink" | "contain" | "cover" | "none";

export const FITS: readonly Fit[] = ["shrink", "contain", "cover", "none"];

export function scaleToFit(content: Size, room: Size, fit: Fit): number {
  const across = room.width / content.width, down = room.height / content.height;
  if (fit === "cover") return Math.max(across, down);
  return fit === "none" ? 1 : Math.min(across, down, fit === "shrink" ? 1 : Infinity);
}

/** Takes `content` to the middle of `room`. */
export function fitTransform(content: Rect, room: Rect, fit: Fit): Transform {
  const scale = scaleToFit(content, room, fit), width = content.width * scale, height = content.height * scale;
  const x = room.x + (room.width - width) / 2, y = room.y + (room.height - height) / 2;
  return Transform.between(content, { x, y, width, height });
}
