// A code that is fitted to whole dots changes its size, while its clip and what lies over it do not.
import { contains, inflate, intersect, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import type { Reader } from "../../record/reader.ts";
import type { Placed } from "./found.ts";

/** In dots, as the kernel has it. */
const MODULE_SLACK = 0.001;

/** Whether it would grow, and its clip may then cut its outer modules. */
export function outgrows(
  { modules: { columns, rows }, transform, area }: Placed,
  clip: Rect | undefined,
  dot: number,
): boolean {
  if (!clip) return false;
  const { a, b } = transform;
  const fitted = columns * dot * Math.floor(Math.hypot(a, b) / dot + MODULE_SLACK);
  const drawn = Math.abs(a) > Math.abs(b) ? area.width : area.height;
  const room = transform.mapRect({ x: 0, y: 0, width: columns, height: rows || 1 });
  return fitted > drawn + dot && !contains(inflate(clip, dot), room);
}

/** Whether a command after the reader's paints on a code's middle. A logo would hide more of a smaller code. */
export function hasLogo({ area }: Placed, reader: Reader): boolean {
  const middle = inflate(area, -area.width / 4, -area.height / 4);
  for (const later = reader.fork(); later.next();) {
    // What reaches all around it is a frame.
    if (later.isInk && !isEmpty(intersect(later.box, middle)) && !contains(later.box, area)) return true;
  }
  return false;
}
