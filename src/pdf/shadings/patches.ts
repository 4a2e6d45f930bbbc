// Cuts a curved patch of a mesh into triangles.
import { type Point, rectFromEdges } from "../../base/geometry/rect.ts";
import type { Patch, Vertex } from "./mesh.ts";
import { OVERLAP, type TriangleShader } from "./triangles.ts";

const MAX_CUTS = 96;
/** Colours are mixed along curves, so they need cuts where the shape does not: this many for the widest change. */
const CUTS_FOR_COLOR = 14;

export function shadePatch({ points, colors }: Patch, shader: TriangleShader): void {
  const xs = points.map(({ x }) => x);
  const ys = points.map(({ y }) => y);
  const box = rectFromEdges(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys));
  if (!shader.shows(box)) return;
  const forColor = Math.min(CUTS_FOR_COLOR * Math.sqrt(shader.spreadOf(colors)), (box.width + box.height) / 2);
  const cutsAlong = (step: number, across: number): number =>
    Math.min(MAX_CUTS, Math.ceil(Math.max(1, forColor, Math.sqrt(0.75 * bendOf(points, step, across) / OVERLAP))));
  const columns = cutsAlong(4, 1);
  const rows = cutsAlong(1, 4);
  const rowAt = (v: number): Vertex[] => {
    const curve = [0, 4, 8, 12].map((first) => onCurve(points.slice(first, first + 4), v));
    return Array.from({ length: columns + 1 }, (_, column) => {
      const u = column / columns;
      const { x, y } = onCurve(curve, u);
      const values = colors[0].map((first, at) =>
        (1 - u) * ((1 - v) * first + v * colors[1][at]) + u * ((1 - v) * colors[3][at] + v * colors[2][at])
      );
      return { x, y, values };
    });
  };
  // Where a patch folds over itself, the larger v is on top, and then the larger u.
  for (let row = 1, above = rowAt(0); row <= rows; row++) {
    const below = rowAt(row / rows);
    for (let column = 0; column < columns; column++) {
      shader.shade(above[column], above[column + 1], below[column]);
      shader.shade(above[column + 1], below[column], below[column + 1]);
    }
    above = below;
  }
}

/** The largest second difference of the four curves that run one way, which bounds how far a chord strays. */
function bendOf(points: readonly Point[], step: number, across: number): number {
  let bend = 0;
  for (let curve = 0; curve < 4; curve++) {
    for (const first of [curve * across, curve * across + step]) {
      const [a, b, c] = [points[first], points[first + step], points[first + 2 * step]];
      bend = Math.max(bend, Math.hypot(a.x - 2 * b.x + c.x, a.y - 2 * b.y + c.y));
    }
  }
  return bend;
}

function onCurve([a, b, c, d]: readonly Point[], t: number): Point {
  const s = 1 - t;
  const along = (axis: "x" | "y"): number =>
    s * s * (s * a[axis] + 3 * t * b[axis]) + t * t * (3 * s * c[axis] + t * d[axis]);
  return { x: along("x"), y: along("y") };
}
