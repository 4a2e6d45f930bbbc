// A slow, plain rasterizer: it asks of each point whether it is inside. It shares nothing with the kernel.
import type { FillRule, LineCap, LineJoin, Point } from "../../src/mod.ts";

export type Inside = (x: number, y: number) => boolean;

export function polygon(corners: readonly Point[], rule: FillRule = "nonzero"): Inside {
  return (x, y) => {
    let winding = 0;
    let from = corners[corners.length - 1];
    for (const to of corners) {
      if ((from.y <= y) !== (to.y <= y) && from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x) <= x) {
        winding += Math.sign(to.y - from.y);
      }
      from = to;
    }
    return rule === "nonzero" ? winding !== 0 : winding % 2 !== 0;
  };
}

export interface Line {
  width: number;
  cap: LineCap;
  join: LineJoin;
  miterLimit: number;
}

/** The union of a box for each segment, a wedge for each corner, and the caps. */
export function stroke(points: readonly Point[], closed: boolean, { width, cap, join, miterLimit }: Line): Inside {
  const half = width / 2;
  const parts: Inside[] = [];
  const count = closed ? points.length : points.length - 1;
  const disc = (center: Point): Inside => (x, y) => (x - center.x) ** 2 + (y - center.y) ** 2 <= half * half;
  const direction = (index: number): Point => {
    const from = points[index % points.length];
    const to = points[(index + 1) % points.length];
    return { x: (to.x - from.x) / distance(from, to), y: (to.y - from.y) / distance(from, to) };
  };
  const beside = (at: Point, along: Point, ahead: number, aside: number): Point => ({
    x: at.x + along.x * ahead - along.y * aside,
    y: at.y + along.y * ahead + along.x * aside,
  });
  const box = (at: Point, along: Point, length: number): Inside =>
    polygon([[0, half], [length, half], [length, -half], [0, -half]].map(([a, b]) => beside(at, along, a, b)));
  const isAhead = (at: Point, along: Point, x: number, y: number) => (x - at.x) * along.x + (y - at.y) * along.y >= 0;

  for (let index = 0; index < count; index++) {
    const corner = points[(index + 1) % points.length];
    const a = direction(index);
    parts.push(box(points[index], a, distance(points[index], corner)));
    if (!closed && index === count - 1) break;
    const b = direction(index + 1);
    const turn = Math.atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y);
    const outward = turn > 0 ? -half : half;
    const round = disc(corner);
    const hasMiter = join === "miter" && 1 / Math.cos(turn / 2) <= miterLimit;
    const tip = hasMiter ? [beside(corner, a, half * Math.abs(Math.tan(turn / 2)), outward)] : [];
    parts.push(
      join === "round"
        ? (x, y) => round(x, y) && isAhead(corner, a, x, y) && !isAhead(corner, b, x, y)
        : polygon([corner, beside(corner, a, 0, outward), ...tip, beside(corner, b, 0, outward)]),
    );
  }
  if (!closed && cap !== "butt") {
    const back = { x: -direction(0).x, y: -direction(0).y };
    for (const [end, along] of [[points[0], back], [points[count], direction(count - 1)]]) {
      const round = disc(end);
      parts.push(cap === "square" ? box(end, along, half) : (x, y) => round(x, y) && isAhead(end, along, x, y));
    }
  }
  return union(parts);
}

export function union(parts: readonly Inside[]): Inside {
  return (x, y) => parts.some((inside) => inside(x, y));
}

/** Cuts an open polyline into its dashes. */
export function dashes(points: readonly Point[], pattern: readonly number[], offset: number): Point[][] {
  const along = [0];
  for (let index = 1; index < points.length; index++) {
    along.push(along[index - 1] + distance(points[index - 1], points[index]));
  }
  const total = along[along.length - 1];
  const pieces = [];
  const at = (length: number): Point => {
    const index = Math.max(1, along.findIndex((end) => end >= length));
    const from = points[index - 1];
    const to = points[index];
    const share = (length - along[index - 1]) / (along[index] - along[index - 1]);
    return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
  };
  for (let start = -offset, step = 0; start < total; start += pattern[step++ % pattern.length]) {
    const from = Math.max(0, start);
    const to = Math.min(total, start + pattern[step % pattern.length]);
    if (step % 2 === 1 || to <= from) continue;
    pieces.push([at(from), ...points.filter((_, index) => along[index] > from && along[index] < to), at(to)]);
  }
  return pieces;
}

/** The share of a grid of points, over a square around (x, y), that is inside. */
export function share(inside: Inside, x: number, y: number, side: number, samples: number): number {
  let count = 0;
  for (let row = 0; row < samples; row++) {
    for (let column = 0; column < samples; column++) {
      if (inside(x + ((column + 0.5) / samples - 0.5) * side, y + ((row + 0.5) / samples - 0.5) * side)) count++;
    }
  }
  return count / samples ** 2;
}

function distance(from: Point, to: Point): number {
  return Math.hypot(to.x - from.x, to.y - from.y);
}
