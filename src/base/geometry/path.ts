import { ArgumentError } from "../errors.ts";
import { appendArc, appendArcToPoint } from "./arc.ts";
import { CLOSE, CUBIC, LINE, MOVE, pathBounds } from "./path-data.ts";
import { checkPoint, checkRect, type Point, type Rect } from "./rect.ts";
import { parseSvgPath } from "./svg-path.ts";
import { cosAndSin, type Transform } from "./transform.ts";

/** Which parts of a path are inside: those that it winds around, or those that it circles an odd number of times. */
export type FillRule = "nonzero" | "evenodd";

/** Receives a path's segments in order. Every subpath starts with `moveTo`. */
export interface PathVisitor {
  /** Starts a subpath. */
  moveTo(x: number, y: number): unknown;
  /** A straight line. */
  lineTo(x: number, y: number): unknown;
  /** A cubic Bézier curve, by its two control points and its end. */
  cubicTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): unknown;
  /** Joins the subpath's end to its start. */
  close(): unknown;
}

/** A path's verbs and coordinates, as `path-data.ts` lays them out. */
export let dataOf: (path: Path) => number[];

/** An outline of lines and curves. The methods that add to it return the path, so calls can be chained. */
export class Path {
  #data: number[] = [];
  /** Where the last subpath starts in the data, or -1. */
  #start = -1;
  #closed = false;

  static {
    dataOf = (path) => path.#data;
  }

  /**
   * Reads SVG path data, such as `"M0 50h80v80z"`.
   *
   * @throws {ArgumentError} With the place of the first fault.
   */
  static fromSvg(data: string): Path {
    const path = new Path();
    parseSvgPath(data, path);
    return path;
  }

  /** Whether nothing has been added. */
  get isEmpty(): boolean {
    return this.#data.length === 0;
  }

  /** Where the next segment starts, if the path has begun. */
  get currentPoint(): Point | undefined {
    if (this.#start < 0) return undefined;
    const at = this.#closed ? this.#start + 1 : this.#data.length - 2;
    return { x: this.#data[at], y: this.#data[at + 1] };
  }

  /** The smallest rectangle around the outline. */
  get boundingRect(): Rect {
    return pathBounds(this.#data);
  }

  /** Starts a new subpath. */
  moveTo(x: number, y: number): this {
    if (!Number.isFinite(x + y)) throw notFinite(x, y);
    this.#start = this.#data.length;
    this.#closed = false;
    this.#data.push(MOVE, x, y);
    return this;
  }

  /** Adds a straight line. On an empty path it only moves. */
  lineTo(x: number, y: number): this {
    if (this.#start < 0) return this.moveTo(x, y);
    if (!Number.isFinite(x + y)) throw notFinite(x, y);
    if (this.#closed) this.#reopen();
    this.#data.push(LINE, x, y);
    return this;
  }

  /** Adds a quadratic Bézier curve, by its control point and its end. */
  quadTo(x1: number, y1: number, x: number, y: number): this {
    const from = this.currentPoint ?? { x: x1, y: y1 };
    return this.cubicTo((from.x + 2 * x1) / 3, (from.y + 2 * y1) / 3, (x + 2 * x1) / 3, (y + 2 * y1) / 3, x, y);
  }

  /** Adds a cubic Bézier curve, by its two control points and its end. */
  cubicTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): this {
    if (!Number.isFinite(x1 + y1 + x2 + y2 + x + y)) throw notFinite(x1, y1, x2, y2, x, y);
    if (this.#start < 0) this.moveTo(x1, y1);
    else if (this.#closed) this.#reopen();
    this.#data.push(CUBIC, x1, y1, x2, y2, x, y);
    return this;
  }

  /**
   * Adds part of the ellipse that fills `rect`, joined by a line to the open subpath if there is one.
   * Angles are in degrees, clockwise from three o'clock.
   */
  arc(rect: Rect, startAngle: number, sweepAngle: number): this {
    const { x, y, width, height } = checkRect(rect);
    if (!Number.isFinite(startAngle + sweepAngle)) throw notFinite(startAngle, sweepAngle);
    const ellipse = { x: x + width / 2, y: y + height / 2, radiusX: width / 2, radiusY: height / 2, rotation: 0 };
    const [cos, sin] = cosAndSin(startAngle);
    const startX = ellipse.x + cos * ellipse.radiusX;
    const startY = ellipse.y + sin * ellipse.radiusY;
    const from = this.currentPoint;
    if (!from || this.#closed) this.moveTo(startX, startY);
    else if (from.x !== startX || from.y !== startY) this.lineTo(startX, startY);
    appendArc(this, ellipse, startAngle, Math.max(-360, Math.min(360, sweepAngle)));
    return this;
  }

  /** Adds an elliptical arc that ends at (x, y), chosen as by SVG's `A` command. */
  arcTo(
    x: number,
    y: number,
    arc: { radiusX: number; radiusY?: number; rotation?: number; large?: boolean; clockwise?: boolean },
  ): this {
    const from = this.currentPoint;
    if (!from) return this.moveTo(x, y);
    const { radiusX, radiusY = radiusX, rotation = 0, large = false, clockwise = true } = arc;
    if (!Number.isFinite(x + y + radiusX + radiusY + rotation)) throw notFinite(x, y, radiusX, radiusY, rotation);
    appendArcToPoint(this, from, { x, y }, { radiusX, radiusY, rotation, large, clockwise });
    return this;
  }

  /** Joins the end of the subpath to its start. */
  close(): this {
    if (this.#start >= 0 && !this.#closed) this.#data.push(CLOSE);
    this.#closed = true;
    return this;
  }

  /** Adds a rectangle. */
  addRect(rect: Rect): this {
    const { x, y, width, height } = checkRect(rect);
    return this.moveTo(x, y).lineTo(x + width, y).lineTo(x + width, y + height).lineTo(x, y + height).close();
  }

  /** Adds a rectangle with round corners. A radius is at most half the side. */
  addRoundedRect(rect: Rect, radiusX: number, radiusY: number = radiusX): this {
    const { x, y, width, height } = checkRect(rect);
    if (!Number.isFinite(radiusX + radiusY)) throw notFinite(radiusX, radiusY);
    const corner = { width: Math.min(2 * radiusX, width), height: Math.min(2 * radiusY, height) };
    if (corner.width <= 0 || corner.height <= 0) return this.addRect(rect);
    const right = x + width - corner.width;
    const bottom = y + height - corner.height;
    return this.moveTo(x + corner.width / 2, y)
      .arc({ x: right, y, ...corner }, 270, 90).arc({ x: right, y: bottom, ...corner }, 0, 90)
      .arc({ x, y: bottom, ...corner }, 90, 90).arc({ x, y, ...corner }, 180, 90).close();
  }

  /** Adds the ellipse that fills a rectangle. */
  addEllipse(rect: Rect): this {
    const { x, y, width, height } = checkRect(rect);
    return this.moveTo(x + width / 2 + width / 2, y + height / 2).arc(rect, 0, 360).close();
  }

  /** Adds lines through the points, as an open subpath. */
  addPolyline(points: Iterable<Point>): this {
    let first = true;
    for (const point of points) {
      const { x, y } = checkPoint(point);
      if (first) this.moveTo(x, y);
      else this.lineTo(x, y);
      first = false;
    }
    return this;
  }

  /** Adds the subpaths of another path, transformed if a transform is given. */
  addPath(path: Path, transform?: Transform): this {
    const source = path === this ? new Path().addPath(path) : path;
    if (!transform) source.visit(this);
    else {
      const { a, b, c, d, e, f } = transform;
      const x = (u: number, v: number): number => a * u + c * v + e;
      const y = (u: number, v: number): number => b * u + d * v + f;
      source.visit({
        moveTo: (u, v) => this.moveTo(x(u, v), y(u, v)),
        lineTo: (u, v) => this.lineTo(x(u, v), y(u, v)),
        cubicTo: (u1, v1, u2, v2, u, v) => this.cubicTo(x(u1, v1), y(u1, v1), x(u2, v2), y(u2, v2), x(u, v), y(u, v)),
        close: () => this.close(),
      });
    }
    return this;
  }

  /** A transformed copy. */
  transformed(transform: Transform): Path {
    return new Path().addPath(this, transform);
  }

  /** Tells a visitor each segment. Arcs and quadratic curves come as cubic curves. */
  visit(visitor: PathVisitor): void {
    visitData(this.#data, 0, this.#data.length, visitor);
  }

  /** The outline as SVG path data, with at most `decimals` digits after each point. */
  toSvg(decimals = 4): string {
    let text = "";
    const put = (verb: string, ...values: number[]): void => {
      text += verb + values.map((value) => +value.toFixed(decimals)).join(" ");
    };
    this.visit({
      moveTo: (x, y) => put("M", x, y),
      lineTo: (x, y) => put("L", x, y),
      cubicTo: (...values) => put("C", ...values),
      close: () => put("Z"),
    });
    return text;
  }

  #reopen(): void {
    this.moveTo(this.#data[this.#start + 1], this.#data[this.#start + 2]);
  }
}

/** Tells a visitor each segment in a stretch of path data. */
export function visitData(data: ArrayLike<number>, start: number, end: number, visitor: PathVisitor): void {
  for (let at = start; at < end;) {
    const verb = data[at++];
    if (verb === MOVE) visitor.moveTo(data[at++], data[at++]);
    else if (verb === LINE) visitor.lineTo(data[at++], data[at++]);
    else if (verb === CUBIC) visitor.cubicTo(data[at++], data[at++], data[at++], data[at++], data[at++], data[at++]);
    else visitor.close();
  }
}

function notFinite(...values: number[]): ArgumentError {
  return new ArgumentError("invalid-geometry", `A path needs finite numbers, not ${values.map(String).join(", ")}.`);
}
