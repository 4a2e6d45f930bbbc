import { ArgumentError, show } from "../errors.ts";
import { type Point, type Rect, rectFromEdges } from "./rect.ts";

/** An immutable affine transform. It takes (x, y) to (a x + c y + e, b x + d y + f), as in SVG and PDF. */
export class Transform {
  /** The transform that changes nothing. */
  static readonly identity: Transform = new Transform(1, 0, 0, 1, 0, 0);

  /** Makes a transform from its six numbers, which must be finite. */
  constructor(
    /** How x changes with x. */
    readonly a: number,
    /** How y changes with x. */
    readonly b: number,
    /** How x changes with y. */
    readonly c: number,
    /** How y changes with y. */
    readonly d: number,
    /** The move to the right. */
    readonly e: number,
    /** The move down. */
    readonly f: number,
  ) {
    if (Number.isFinite(a + b + c + d + e + f)) return;
    const values = [a, b, c, d, e, f].map(show).join(", ");
    throw new ArgumentError("invalid-geometry", `A transform needs six finite numbers, not ${values}.`);
  }

  /** The transform that takes the rectangle `from` onto `to`. */
  static between(from: Rect, to: Rect): Transform {
    const x = to.width / from.width;
    const y = to.height / from.height;
    return new Transform(x, 0, 0, y, to.x - from.x * x, to.y - from.y * y);
  }

  /** The transform that applies `inner` first, and then this one. */
  multiply(inner: Transform): Transform {
    const { a, b, c, d, e, f } = this;
    return new Transform(
      a * inner.a + c * inner.b,
      b * inner.a + d * inner.b,
      a * inner.c + c * inner.d,
      b * inner.c + d * inner.d,
      a * inner.e + c * inner.f + e,
      b * inner.e + d * inner.f + f,
    );
  }

  /** This transform with its origin moved. */
  translate(x: number, y: number): Transform {
    return this.multiply(new Transform(1, 0, 0, 1, x, y));
  }

  /** This transform with its axes stretched. */
  scale(x: number, y: number = x): Transform {
    return this.multiply(new Transform(x, 0, 0, y, 0, 0));
  }

  /** This transform with its axes turned clockwise. Quarter turns are exact. */
  rotate(degrees: number): Transform {
    const [cos, sin] = cosAndSin(degrees);
    return this.multiply(new Transform(cos, sin, -sin, cos, 0, 0));
  }

  /** This transform slanted: x moves by `x` times y, and y by `y` times x. */
  shear(x: number, y: number): Transform {
    return this.multiply(new Transform(1, y, x, 1, 0, 0));
  }

  /** The transform that undoes this one, or `undefined` if it squashes the plane flat. */
  invert(): Transform | undefined {
    const { a, b, c, d, e, f } = this;
    const det = a * d - b * c;
    const values = [d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det] as const;
    return Number.isFinite(values.reduce((sum, value) => sum + value)) ? new Transform(...values) : undefined;
  }

  /** Where a point lands. */
  mapPoint({ x, y }: Point): Point {
    return { x: this.a * x + this.c * y + this.e, y: this.b * x + this.d * y + this.f };
  }

  /** The smallest upright rectangle around where a rectangle lands. */
  mapRect(rect: Rect): Rect {
    const { x, y } = this.mapPoint(rect);
    const ax = this.a * rect.width;
    const cx = this.c * rect.height;
    const by = this.b * rect.width;
    const dy = this.d * rect.height;
    return rectFromEdges(
      x + Math.min(ax, 0) + Math.min(cx, 0),
      y + Math.min(by, 0) + Math.min(dy, 0),
      x + Math.max(ax, 0) + Math.max(cx, 0),
      y + Math.max(by, 0) + Math.max(dy, 0),
    );
  }

  /** Whether upright rectangles stay upright, as under scaling, mirroring and quarter turns. */
  get isUpright(): boolean {
    return (this.b === 0 && this.c === 0) || (this.a === 0 && this.d === 0);
  }

  /** Whether the two have the same six numbers. */
  equals(other: Transform): boolean {
    return this.a === other.a && this.b === other.b && this.c === other.c && this.d === other.d &&
      this.e === other.e && this.f === other.f;
  }

  /** The six numbers, from `a` to `f`. */
  toArray(): [number, number, number, number, number, number] {
    return [this.a, this.b, this.c, this.d, this.e, this.f];
  }
}

/** The cosine and sine of an angle in degrees, exact at quarter turns. */
export function cosAndSin(degrees: number): [number, number] {
  const radians = degrees % 360 * Math.PI / 180;
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
  return degrees % 90 === 0 ? [Math.round(cos) + 0, Math.round(sin) + 0] : [cos, sin];
}
