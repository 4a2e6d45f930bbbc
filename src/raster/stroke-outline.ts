// The outline of a stroke, by the kernel's own stroker.
import { Op } from "../../assembly/layout.ts";
import { Path } from "../base/geometry/path.ts";
import type { Rect } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { jobLimits } from "../base/limits.ts";
import { penFields } from "../record/paint-words.ts";
import type { LineStyle } from "../record/values.ts";
import { renderError, withKernel } from "./local.ts";
import { faultOf } from "./renderer.ts";

/** The stroker works in pixels. This many to a point is finer than printers are. */
const PIXELS_PER_POINT = 16;
const MAX_PIXELS = 2 ** 20;
const POINT_WORDS = 3;

/** Polygons in the picture's coordinates, to fill by the non-zero rule. They are right within `view`. */
export function strokeOutline(data: Float64Array, line: LineStyle, transform: Transform, view: Rect): Path {
  const scale = Math.min(PIXELS_PER_POINT, MAX_PIXELS / Math.max(view.width, view.height));
  const toPixels = Transform.identity.scale(scale).translate(-view.x, -view.y);
  const matrix = toPixels.multiply(transform);
  const pen = penFields(line);
  const head = [Op.Pen, pen.length + 2, ...pen, ...(line.cosmetic ? toPixels : matrix).toArray()];
  const words = new Float64Array(head.length + data.length);
  words.set(head);
  words.set(data, head.length);
  const spec = {
    width: Math.ceil(view.width * scale),
    height: Math.ceil(view.height * scale),
    transform: matrix.toArray(),
    pixelFormat: "gray8",
    encoding: "plain",
    stripRows: 1,
    antialias: false,
    background: 0,
  } as const;
  const empty = { outlines: [], placements: new Float64Array(), sources: [], blends: false };
  let points: Float64Array;
  try {
    points = withKernel((kernel) => {
      kernel.setPage({ id: 0, spec, words, ...empty, dashLimit: jobLimits().dashes, bandRows: 1, fastPaths: true });
      const count = kernel.calls.outlineStroke();
      return kernel.words(kernel.calls.outlineStart(), count * POINT_WORDS);
    });
  } catch (error) {
    throw renderError(faultOf(error));
  }
  const path = new Path();
  for (let at = 0; at < points.length;) {
    const end = at + (points[at] + 1) * POINT_WORDS;
    at += POINT_WORDS;
    path.moveTo(points[at] / scale + view.x, points[at + 1] / scale + view.y);
    for (at += POINT_WORDS; at < end; at += POINT_WORDS) {
      path.lineTo(points[at] / scale + view.x, points[at + 1] / scale + view.y);
    }
    path.close();
  }
  return path;
}
