// Elliptical arcs as cubic curves. Angles are in degrees, clockwise.
import type { PathVisitor } from "./path.ts";
import type { Point } from "./rect.ts";
import { cosAndSin } from "./transform.ts";

export interface Ellipse extends Point {
  readonly radiusX: number;
  readonly radiusY: number;
  readonly rotation: number;
}

/** Adds an arc to a path that is already at its start. `end`, if given, is used as the exact last point. */
export function appendArc(path: PathVisitor, ellipse: Ellipse, start: number, sweep: number, end?: Point): void {
  const [cos, sin] = cosAndSin(ellipse.rotation);
  const x = (u: number, v: number): number => ellipse.x + u * ellipse.radiusX * cos - v * ellipse.radiusY * sin;
  const y = (u: number, v: number): number => ellipse.y + u * ellipse.radiusX * sin + v * ellipse.radiusY * cos;
  const pieces = Math.ceil(Math.abs(sweep) / 90 - 1e-9);
  const handle = 4 / 3 * Math.tan(sweep / pieces * Math.PI / 720);
  for (let piece = 1; piece <= pieces; piece++) {
    const [u0, v0] = cosAndSin(start + sweep * (piece - 1) / pieces);
    const [u3, v3] = cosAndSin(start + sweep * piece / pieces);
    const u1 = u0 - handle * v0;
    const v1 = v0 + handle * u0;
    const u2 = u3 + handle * v3;
    const v2 = v3 - handle * u3;
    const to = piece === pieces && end ? end : { x: x(u3, v3), y: y(u3, v3) };
    path.cubicTo(x(u1, v1), y(u1, v1), x(u2, v2), y(u2, v2), to.x, to.y);
  }
}

/** Adds the arc between two points that SVG's `A` command describes. Radii that are too small grow to fit. */
export function appendArcToPoint(
  path: PathVisitor,
  from: Point,
  to: Point,
  arc: { radiusX: number; radiusY: number; rotation: number; large: boolean; clockwise: boolean },
): void {
  if (from.x === to.x && from.y === to.y) return;
  const [cos, sin] = cosAndSin(arc.rotation);
  const halfX = (from.x - to.x) / 2;
  const halfY = (from.y - to.y) / 2;
  // Half the chord, in the space where the ellipse is a unit circle.
  let u = (cos * halfX + sin * halfY) / Math.abs(arc.radiusX);
  let v = (cos * halfY - sin * halfX) / Math.abs(arc.radiusY);
  const half = Math.hypot(u, v);
  if (!(half > 1e-9 && half < Infinity)) return void path.lineTo(to.x, to.y);
  const growth = Math.max(1, half);
  u /= growth;
  v /= growth;
  const radiusX = Math.abs(arc.radiusX) * growth;
  const radiusY = Math.abs(arc.radiusY) * growth;
  const offset = (arc.large === arc.clockwise ? -1 : 1) * Math.sqrt(Math.max(0, 1 / (u * u + v * v) - 1));
  const centerU = offset * v;
  const centerV = -offset * u;
  const start = Math.atan2(v - centerV, u - centerU) * 180 / Math.PI;
  let sweep = Math.atan2(-v - centerV, -u - centerU) * 180 / Math.PI - start;
  if (arc.clockwise && sweep < 0) sweep += 360;
  else if (!arc.clockwise && sweep > 0) sweep -= 360;
  const x = (from.x + to.x) / 2 + centerU * radiusX * cos - centerV * radiusY * sin;
  const y = (from.y + to.y) / 2 + centerU * radiusX * sin + centerV * radiusY * cos;
  appendArc(path, { x, y, radiusX, radiusY, rotation: arc.rotation }, start, sweep, to);
}
