// Clips, which the kernel keeps. One that the host makes lasts until the operator in hand is done.
import type { FillRule } from "../../base/geometry/path.ts";
import { rectData, roughBounds } from "../../base/geometry/path-data.ts";
import { type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { FILL_RULES, type Shape, SHAPES } from "../../record/values.ts";
import { type Address, pdfKernel } from "../kernel.ts";

export interface Outline {
  readonly data: ArrayLike<number>;
  readonly transform: Transform;
  readonly rule: FillRule;
  /** With "rects", it is one rectangle. */
  readonly shape: Shape;
}

export interface Clip {
  readonly address: Address;
  /** Holds all that it lets through. */
  readonly box: Rect;
}

const MATRIX_WORDS = 6;

/** In points. Thin lines are widened to a pixel, so they stray from their boxes. */
export const STRAY = 2;

export function rectOutline(rect: Rect, transform: Transform = Transform.identity): Outline {
  return { data: rectData(rect), transform, rule: "nonzero", shape: "rects" };
}

export function boxOf({ data, transform }: Outline): Rect {
  return transform.mapRect(roughBounds(data));
}

export function clipAt(address: Address): Clip {
  const edges = pdfKernel().words(address, 4);
  return { address: address >>> 0, box: rectFromEdges(edges[0], edges[1], edges[2], edges[3]) };
}

export function narrow(parent: Clip, { data, transform, rule, shape }: Outline): Clip {
  const kernel = pdfKernel();
  const space = kernel.words(kernel.calls.outlineSpace(data.length), MATRIX_WORDS + data.length);
  space.set(transform.toArray());
  space.set(data, MATRIX_WORDS);
  return clipAt(kernel.calls.narrow(parent.address, data.length, FILL_RULES.indexOf(rule), SHAPES.indexOf(shape)));
}
