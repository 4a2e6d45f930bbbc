// Lists of points in the page's pixels. Each stage of the outline reads one and writes the next.
import { SAME_POINT } from "../tolerances";
import { Region } from "../memory";

@unmanaged
export class Point {
  x: f64;
  y: f64;
  /** It lies within a curve, so a stroke goes round it whatever the pen's join. */
  smooth: bool;
}

export const POINT_BYTES: usize = 24;

@unmanaged
export class Points extends Region {
  count: i32 = 0;

  @inline
  at(index: i32): Point {
    return changetype<Point>(this.start + <usize> index * POINT_BYTES);
  }

  @inline
  add(x: f64, y: f64, smooth: bool = false): void {
    const offset = <usize> (this.count++) * POINT_BYTES;
    const point = changetype<Point>(this.reserve(offset + POINT_BYTES) + offset);
    point.x = x;
    point.y = y;
    point.smooth = smooth;
  }

  /** Adds a point unless it is where the last one is. There must be a last one. */
  @inline
  extend(x: f64, y: f64, smooth: bool): void {
    const last = this.at(this.count - 1);
    if (abs(last.x - x) + abs(last.y - y) > SAME_POINT) this.add(x, y, smooth);
    else if (!smooth) last.smooth = false;
  }
}
