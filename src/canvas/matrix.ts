import { Transform } from "../base/geometry/transform.ts";

/** A 2D matrix: a `Transform`, a `DOMMatrix`, or some of their members. */
export type CanvasMatrix = {
  readonly [Key in "a" | "b" | "c" | "d" | "e" | "f" | "m11" | "m12" | "m21" | "m22" | "m41" | "m42"]?: number;
};

/** Numeric strings count, as a browser converts them. */
export function areFinite(...values: number[]): boolean {
  return values.every((value) => Number.isFinite(+value));
}

/** Gives undefined if a member is not finite. */
export function toTransform(matrix: CanvasMatrix = {}): Transform | undefined {
  const { m11 = 1, m12 = 0, m21 = 0, m22 = 1, m41 = 0, m42 = 0 } = matrix;
  const { a = m11, b = m12, c = m21, d = m22, e = m41, f = m42 } = matrix;
  return areFinite(a, b, c, d, e, f) ? new Transform(+a, +b, +c, +d, +e, +f) : undefined;
}
