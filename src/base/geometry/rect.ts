import { ArgumentError, show } from "../errors.ts";

/** A position. `y` grows downward. */
export interface Point {
  /** The distance to the right. */
  readonly x: number;
  /** The distance down. */
  readonly y: number;
}

/** A width and a height. */
export interface Size {
  /** The extent from left to right. */
  readonly width: number;
  /** The extent from top to bottom. */
  readonly height: number;
}

/** An upright rectangle, by its top left corner and its size. */
export interface Rect extends Point, Size {}

export const EMPTY_RECT: Rect = Object.freeze({ x: 0, y: 0, width: 0, height: 0 });

export function rectFromEdges(left: number, top: number, right: number, bottom: number): Rect {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function edgesOf({ x, y, width, height }: Rect): number[] {
  return [x, y, x + width, y + height];
}

export function isEmpty(size: Size): boolean {
  return !(size.width > 0 && size.height > 0);
}

/** The area that both cover, which is `EMPTY_RECT` if they do not meet. */
export function intersect(a: Rect, b: Rect): Rect {
  const right = Math.min(a.x + a.width, b.x + b.width);
  const bottom = Math.min(a.y + a.height, b.y + b.height);
  const common = rectFromEdges(Math.max(a.x, b.x), Math.max(a.y, b.y), right, bottom);
  return isEmpty(common) ? EMPTY_RECT : common;
}

/** The smallest rectangle around both. An empty one adds nothing. */
export function unite(a: Rect, b: Rect): Rect {
  if (isEmpty(a)) return b;
  if (isEmpty(b)) return a;
  const right = Math.max(a.x + a.width, b.x + b.width);
  const bottom = Math.max(a.y + a.height, b.y + b.height);
  return rectFromEdges(Math.min(a.x, b.x), Math.min(a.y, b.y), right, bottom);
}

export function inflate(rect: Rect, x: number, y = x): Rect {
  return { x: rect.x - x, y: rect.y - y, width: rect.width + 2 * x, height: rect.height + 2 * y };
}

export function contains(outer: Rect, inner: Rect): boolean {
  return inner.x >= outer.x && inner.y >= outer.y && inner.x + inner.width <= outer.x + outer.width &&
    inner.y + inner.height <= outer.y + outer.height;
}

export function checkPoint(point: Point): Point {
  if (Number.isFinite(point?.x) && Number.isFinite(point.y)) return point;
  throw new ArgumentError(
    "invalid-geometry",
    `A point needs finite x and y, not ${show(point?.x)}, ${show(point?.y)}.`,
  );
}

/** Checks a caller's rectangle, and turns a negative width or height the other way. */
export function checkRect(rect: Rect): Rect {
  const { x, y, width, height } = rect ?? {};
  if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(width) && Number.isFinite(height))) {
    const values = [x, y, width, height].map(show).join(", ");
    throw new ArgumentError("invalid-geometry", `A rectangle needs finite x, y, width and height, not ${values}.`);
  }
  if (width >= 0 && height >= 0) return rect;
  return { x: Math.min(x, x + width), y: Math.min(y, y + height), width: Math.abs(width), height: Math.abs(height) };
}

/** Clockwise from the top left. */
export function cornersOf({ x, y, width, height }: Rect): Point[] {
  return [{ x, y }, { x: x + width, y }, { x: x + width, y: y + height }, { x, y: y + height }];
}
