// The path calls that a context and a Path2D share.
import { checkNumber, optionError } from "../base/check.ts";
import { ArgumentError } from "../base/errors.ts";
import { appendArc } from "../base/geometry/arc.ts";
import { Path } from "../base/geometry/path.ts";
import type { Point } from "../base/geometry/rect.ts";
import { parseSvgPath } from "../base/geometry/svg-path.ts";
import { Transform } from "../base/geometry/transform.ts";
import { areFinite, type CanvasMatrix, toTransform } from "./matrix.ts";
import type { Clip } from "./surface.ts";

type Radius = number | Partial<Point>;

/** An outline, and the transform that points go through as they are added to it. */
export interface Tracing {
  path: Path;
  transform: Transform;
  /** The outlines that a context has made into clips. */
  clips: readonly Clip[];
}

export let tracingOf: (builder: PathBuilder) => Tracing;

const TURN = 2 * Math.PI;
const DEGREES = 180 / Math.PI;

/** Builds a path. Angles are in radians, and a call with a number that is not finite does nothing. */
export class PathBuilder {
  readonly #tracing: Tracing = { path: new Path(), transform: Transform.identity, clips: [] };

  static {
    tracingOf = (builder) => builder.#tracing;
  }

  /** Starts a subpath. */
  moveTo(x: number, y: number): void {
    if (areFinite(x, y)) this.#tracing.path.moveTo(...this.#map(x, y));
  }

  /** Adds a straight line. */
  lineTo(x: number, y: number): void {
    if (areFinite(x, y)) this.#tracing.path.lineTo(...this.#map(x, y));
  }

  /** Adds a quadratic Bézier curve. */
  quadraticCurveTo(x1: number, y1: number, x: number, y: number): void {
    if (areFinite(x1, y1, x, y)) this.#tracing.path.quadTo(...this.#map(x1, y1), ...this.#map(x, y));
  }

  /** Adds a cubic Bézier curve. */
  bezierCurveTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): void {
    if (!areFinite(x1, y1, x2, y2, x, y)) return;
    this.#tracing.path.cubicTo(...this.#map(x1, y1), ...this.#map(x2, y2), ...this.#map(x, y));
  }

  /** Joins the subpath's end to its start. */
  closePath(): void {
    if (!this.#tracing.path.isEmpty) this.#tracing.path.close();
  }

  /** Adds a rectangle. A negative side turns its winding. */
  rect(x: number, y: number, width: number, height: number): void {
    if (areFinite(x, y, width, height)) {
      this.#tracing.path.addPath(rectPath(x, y, width, height), this.#tracing.transform);
    }
  }

  /** Adds a rectangle with one to four corner radii, in CSS's order. */
  roundRect(
    x: number,
    y: number,
    width: number,
    height: number,
    radii: number | Partial<Point> | readonly (number | Partial<Point>)[] = 0,
  ): void {
    if (!areFinite(x, y, width, height)) return;
    const list: Radius[] = [radii].flat();
    if (list.length < 1 || list.length > 4) throw optionError("radii", radii, "one to four radii");
    const given = list.map((r) => typeof r === "object" ? { x: +(r.x ?? 0), y: +(r.y ?? 0) } : { x: +r, y: +r });
    if (!given.every((radius) => areFinite(radius.x, radius.y))) return;
    for (const radius of given) checkNumber("A radius", Math.min(radius.x, radius.y), 0);
    const [a, b = a, c = a, d = b] = given;
    const w = Math.abs(width);
    const h = Math.abs(height);
    const fits = [w / (a.x + b.x), h / (b.y + c.y), w / (c.x + d.x), h / (a.y + d.y)];
    const scale = Math.min(1, ...fits.filter((fit) => !Number.isNaN(fit)));
    const path = new Path().moveTo(a.x * scale, 0);
    for (
      const [radius, right, bottom, angle] of [[b, 1, 0, 270], [c, 1, 1, 0], [d, 0, 1, 90], [a, 0, 0, 180]] as const
    ) {
      const size = { width: 2 * radius.x * scale, height: 2 * radius.y * scale };
      if (size.width === 0 || size.height === 0) path.lineTo(right * w, bottom * h);
      else path.arc({ x: right * (w - size.width), y: bottom * (h - size.height), ...size }, angle, 90);
    }
    const placed = this.#tracing.transform.translate(+x, +y).scale(width < 0 ? -1 : 1, height < 0 ? -1 : 1);
    this.#tracing.path.addPath(path.close(), placed);
    this.moveTo(x, y);
  }

  /** Adds part of a circle. */
  arc(x: number, y: number, radius: number, start: number, end: number, counterclockwise = false): void {
    this.ellipse(x, y, radius, radius, 0, start, end, counterclockwise);
  }

  /** Adds part of an ellipse. */
  ellipse(
    x: number,
    y: number,
    radiusX: number,
    radiusY: number,
    rotation: number,
    start: number,
    end: number,
    counterclockwise = false,
  ): void {
    if (!areFinite(x, y, radiusX, radiusY, rotation, start, end)) return;
    checkNumber("A radius", Math.min(radiusX, radiusY), 0);
    const sign = counterclockwise ? -1 : 1;
    const span = sign * (end - start);
    // Browsers draw a whole circle for arc(x, y, r, 0, 2π, true), and much code counts on it.
    const sweep = span >= TURN ? TURN : span >= 0 ? span : TURN - -span % TURN;
    const ellipse = { x: +x, y: +y, radiusX, radiusY, rotation: rotation * DEGREES };
    const from = Transform.identity.translate(+x, +y).rotate(ellipse.rotation)
      .mapPoint({ x: radiusX * Math.cos(start), y: radiusY * Math.sin(start) });
    this.lineTo(from.x, from.y);
    const visitor = { moveTo() {}, lineTo() {}, close() {}, cubicTo: this.bezierCurveTo.bind(this) };
    appendArc(visitor, ellipse, start * DEGREES, sign * sweep * DEGREES);
  }

  /** Rounds the corner at (x1, y1), on the way to (x2, y2). */
  arcTo(x1: number, y1: number, x2: number, y2: number, radius: number): void {
    if (!areFinite(x1, y1, x2, y2, radius)) return;
    checkNumber("A radius", +radius, 0);
    const current = this.#tracing.path.currentPoint;
    const from = current && this.#tracing.transform.invert()?.mapPoint(current);
    if (!from) return this.lineTo(x1, y1);
    const back = Math.atan2(from.y - y1, from.x - x1);
    const onward = Math.atan2(y2 - y1, x2 - x1);
    const sine = Math.sin(onward - back);
    const shortest = Math.min(Math.hypot(from.x - x1, from.y - y1), Math.hypot(x2 - x1, y2 - y1));
    if (Math.min(shortest, Math.abs(sine), radius) < 1e-9) return this.lineTo(x1, y1);
    const side = Math.sign(sine);
    const corner = Math.acos(Math.cos(onward - back));
    const bisector = back + side * corner / 2;
    const distance = radius / Math.sin(corner / 2);
    const x = +x1 + distance * Math.cos(bisector);
    const y = +y1 + distance * Math.sin(bisector);
    this.arc(x, y, radius, back - side * Math.PI / 2, onward + side * Math.PI / 2, side > 0);
  }

  #map(x: number, y: number): [number, number] {
    const { a, b, c, d, e, f } = this.#tracing.transform;
    return [a * x + c * y + e, b * x + d * y + f];
  }
}

/** A path to fill, stroke or clip with on a canvas, under the transform that is in force then. */
export class Path2D extends PathBuilder {
  /** Starts empty, as a copy, or from SVG path data. As in a browser, data is read up to its first fault. */
  constructor(source?: Path2D | string) {
    super();
    if (typeof source !== "string") {
      if (source) this.addPath(source);
      return;
    }
    try {
      parseSvgPath(source, tracingOf(this).path);
    } catch (error) {
      if (!(error instanceof ArgumentError)) throw error;
    }
  }

  /** Adds the subpaths of another path. */
  addPath(path: Path2D, matrix?: CanvasMatrix): void {
    const outline = outlineOf(path);
    const transform = toTransform(matrix);
    if (transform) tracingOf(this).path.addPath(outline, transform);
  }
}

export function outlineOf(path: Path2D): Path {
  if (path instanceof Path2D) return tracingOf(path).path;
  throw optionError("path", path, "a Path2D from Platen");
}

export function rectPath(x: number, y: number, width: number, height: number): Path {
  const right = +x + +width;
  const bottom = +y + +height;
  return new Path().moveTo(+x, +y).lineTo(right, +y).lineTo(right, bottom).lineTo(+x, bottom).close();
}
