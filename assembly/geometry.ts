import { FARTHEST } from "./tolerances";
import { word } from "./memory";

/** Takes (x, y) to (a x + c y + e, b x + d y + f). Six words of a recording can be read as one. */
@unmanaged
export class Matrix {
  a: f64;
  b: f64;
  c: f64;
  d: f64;
  e: f64;
  f: f64;

  @inline
  x(u: f64, v: f64): f64 {
    return this.a * u + this.c * v + this.e;
  }

  @inline
  y(u: f64, v: f64): f64 {
    return this.b * u + this.d * v + this.f;
  }

  @inline
  get isUpright(): bool {
    return (this.b == 0 && this.c == 0) || (this.a == 0 && this.d == 0);
  }

  /** No length grows by more than this. It is exact when the axes stay at right angles. */
  get stretch(): f64 {
    const sum = this.a * this.a + this.b * this.b + this.c * this.c + this.d * this.d;
    const determinant = this.a * this.d - this.b * this.c;
    return sqrt((sum + sqrt(max(0, sum * sum - 4 * determinant * determinant))) / 2);
  }

  copy(from: Matrix): void {
    for (let index = 0; index < 6; index++) {
      store<f64>(changetype<usize>(this) + (index << 3), word(changetype<usize>(from), index));
    }
  }

  /** Becomes the matrix that applies `inner`, then `outer`. Neither may be this one. */
  compose(outer: Matrix, inner: Matrix): void {
    this.a = outer.a * inner.a + outer.c * inner.b;
    this.b = outer.b * inner.a + outer.d * inner.b;
    this.c = outer.a * inner.c + outer.c * inner.d;
    this.d = outer.b * inner.c + outer.d * inner.d;
    this.e = outer.x(inner.e, inner.f);
    this.f = outer.y(inner.e, inner.f);
  }

  /** Becomes the inverse of another matrix, and says whether that has one. */
  invert(other: Matrix): bool {
    const scale = 1 / (other.a * other.d - other.b * other.c);
    this.a = other.d * scale;
    this.b = -other.b * scale;
    this.c = -other.c * scale;
    this.d = other.a * scale;
    this.e = -(this.a * other.e + this.c * other.f);
    this.f = -(this.b * other.e + this.d * other.f);
    return isFinite(this.a + this.b + this.c + this.d + this.e + this.f);
  }
}

/** Whole pixels. Right and bottom are one past the last. */
@unmanaged
export class Box {
  left: i32;
  top: i32;
  right: i32;
  bottom: i32;

  @inline
  get isEmpty(): bool {
    return this.left >= this.right || this.top >= this.bottom;
  }

  @inline
  set(left: i32, top: i32, right: i32, bottom: i32): void {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
  }

  @inline
  copy(from: Box): void {
    v128.store(changetype<usize>(this), v128.load(changetype<usize>(from)));
  }

  /** Becomes the box that `unite` grows from. */
  @inline
  clear(): void {
    this.set(i32.MAX_VALUE, i32.MAX_VALUE, i32.MIN_VALUE, i32.MIN_VALUE);
  }

  @inline
  intersect(other: Box): void {
    const a = v128.load(changetype<usize>(this));
    const b = v128.load(changetype<usize>(other));
    v128.store(changetype<usize>(this), i32x4.shuffle(i32x4.max_s(a, b), i32x4.min_s(a, b), 0, 1, 6, 7));
  }

  @inline
  unite(other: Box): void {
    const a = v128.load(changetype<usize>(this));
    const b = v128.load(changetype<usize>(other));
    v128.store(changetype<usize>(this), i32x4.shuffle(i32x4.min_s(a, b), i32x4.max_s(a, b), 0, 1, 6, 7));
  }
}

@inline
export function roundHalfUp(value: f64): f64 {
  return floor(value + 0.5);
}

/** The first pixel whose centre is at or after a coordinate, by the same rounding as the scanner's. */
@inline
export function pixelAt(value: f64): i32 {
  return (<i32> roundHalfUp(max(-FARTHEST, min(FARTHEST, value)) * 256) + 127) >> 8;
}
