// What clips leave of a page, as a convex polygon. It holds all that shows, and for rectangles at any angle no more.
import { CLOSE, LINE, MOVE, VERB_LENGTHS } from "./path-data.ts";
import { contains, cornersOf, EMPTY_RECT, intersect, isEmpty, type Point, type Rect, rectFromEdges } from "./rect.ts";
import type { Transform } from "./transform.ts";

/** A clip with more points than this counts as its box, which bounds the work for each shape. */
const MAX_POINTS = 64;

export class Region {
  static readonly EMPTY: Region = new Region(EMPTY_RECT);

  /** `corners` run clockwise where y grows downward. An upright rectangle has none. */
  private constructor(readonly box: Rect, private readonly corners?: readonly Point[]) {}

  static of(box: Rect): Region {
    return isEmpty(box) ? Region.EMPTY : new Region(box);
  }

  /** Around all the points of path data, curves' handles included. */
  static aroundPath(data: ArrayLike<number>): Region {
    const points: Point[] = [];
    for (let verb = 0; verb < data.length; verb += VERB_LENGTHS[data[verb]]) {
      const end = verb + VERB_LENGTHS[data[verb]];
      for (let at = verb + 1; at < end; at += 2) points.push({ x: data[at], y: data[at + 1] });
    }
    return Region.#around(points);
  }

  static #around(points: readonly Point[]): Region {
    const box = boxAround(points);
    if (isEmpty(box) || points.length > MAX_POINTS) return Region.of(box);
    const hull = hullOf(points);
    const isBox = hull.length === 4 &&
      hull.every(({ x, y }, at) => x === hull[(at + 1) % 4].x || y === hull[(at + 1) % 4].y);
    return hull.length < 3 ? Region.EMPTY : new Region(box, isBox ? undefined : hull);
  }

  get isEmpty(): boolean {
    return isEmpty(this.box);
  }

  /** Whether it is all of its box. */
  get isBox(): boolean {
    return this.corners === undefined;
  }

  /** The same for equal regions. */
  get key(): string {
    return this.#points().map(({ x, y }) => `${x},${y}`).join(" ");
  }

  get pathData(): number[] {
    return [...this.#points().flatMap(({ x, y }, at) => [at === 0 ? MOVE : LINE, x, y]), CLOSE];
  }

  transformed(transform: Transform): Region {
    if (this.isBox && transform.isUpright) return Region.of(transform.mapRect(this.box));
    return Region.#around(this.#points().map((point) => transform.mapPoint(point)));
  }

  /** In the coordinates that `transform` starts from. Nothing that is squashed flat shows. */
  before(transform: Transform): Region {
    const inverse = transform.invert();
    return inverse ? this.transformed(inverse) : Region.EMPTY;
  }

  intersect(other: Region): Region {
    if (this.isEmpty || other.isEmpty) return Region.EMPTY;
    if (this.isBox && other.isBox) return Region.of(intersect(this.box, other.box));
    const edges = other.#points();
    let points = this.#points();
    for (const [at, from] of edges.entries()) points = keptBeside(points, from, edges[(at + 1) % edges.length]);
    return Region.#around(points);
  }

  /** The smallest region around both. */
  unite(other: Region): Region {
    if (this.isEmpty || other.isEmpty) return this.isEmpty ? other : this;
    return Region.#around([...this.#points(), ...other.#points()]);
  }

  /** The rectangle may be a line or a point. */
  holds(rect: Rect): boolean {
    if (this.isEmpty || !contains(this.box, rect)) return false;
    return this.#everyEdge((from, to) => cornersOf(rect).every((corner) => sideOf(from, to, corner) >= 0));
  }

  /** The rectangle may be a line or a point. To touch is not to meet. */
  meets(rect: Rect): boolean {
    const { x, y, width, height } = this.box;
    const isApart = rect.x >= x + width || rect.x + rect.width <= x || rect.y >= y + height ||
      rect.y + rect.height <= y;
    if (isApart || this.isEmpty) return false;
    return this.#everyEdge((from, to) => cornersOf(rect).some((corner) => sideOf(from, to, corner) > 0));
  }

  /** The columns, from the first up to the second, that it reaches within a pixel of one row of a grid. */
  columnsAt(row: number, columns: number): [number, number] {
    const { box } = this.intersect(Region.of({ x: -1, y: row - 1, width: columns + 2, height: 3 }));
    return isEmpty(box)
      ? [0, 0]
      : [Math.max(0, Math.floor(box.x) - 1), Math.min(columns, Math.ceil(box.x + box.width) + 1)];
  }

  #points(): readonly Point[] {
    return this.corners ?? cornersOf(this.box);
  }

  #everyEdge(test: (from: Point, to: Point) => boolean): boolean {
    const { corners } = this;
    return !corners || corners.every((from, at) => test(from, corners[(at + 1) % corners.length]));
  }
}

/** In points. Where pixels are larger, smoothing shows their neighbours, so one more row of them is kept. */
export const LARGE_PIXEL = 2;

/** The whole cells of a grid that a box reaches, give or take rounding, with `margin` more around them. */
export function cellsUnder({ x, y, width, height }: Rect, margin = 0): Rect {
  const ROUNDING = 1e-3;
  const left = Math.floor(x + ROUNDING);
  const top = Math.floor(y + ROUNDING);
  const right = Math.max(left + 1, Math.ceil(x + width - ROUNDING));
  const bottom = Math.max(top + 1, Math.ceil(y + height - ROUNDING));
  return rectFromEdges(left - margin, top - margin, right + margin, bottom + margin);
}

function boxAround(points: readonly Point[]): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  }
  return points.length === 0 ? EMPTY_RECT : rectFromEdges(left, top, right, bottom);
}

/** It is positive on the inner side of an edge. */
function sideOf(from: Point, to: Point, { x, y }: Point): number {
  return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
}

/** Andrew's monotone chain. */
function hullOf(points: readonly Point[]): Point[] {
  const chainOf = (sorted: readonly Point[]): Point[] => {
    const chain: Point[] = [];
    for (const point of sorted) {
      while (chain.length >= 2 && sideOf(chain.at(-2)!, chain.at(-1)!, point) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  const sorted = points.toSorted((a, b) => a.x - b.x || a.y - b.y);
  return [...chainOf(sorted), ...chainOf(sorted.toReversed())];
}

/** The part of a polygon on the inner side of an edge: one step of Sutherland and Hodgman's. */
function keptBeside(points: readonly Point[], from: Point, to: Point): Point[] {
  return points.flatMap((point, at) => {
    const next = points[(at + 1) % points.length];
    const here = sideOf(from, to, point);
    const there = sideOf(from, to, next);
    const kept = here >= 0 ? [point] : [];
    if (here >= 0 === there >= 0) return kept;
    const share = here / (here - there);
    return [...kept, { x: point.x + share * (next.x - point.x), y: point.y + share * (next.y - point.y) }];
  });
}
