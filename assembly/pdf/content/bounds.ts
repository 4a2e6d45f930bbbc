// Upright rectangles, by their edges.
import { Matrix } from "../../geometry";
import { Verb } from "../../layout";
import { setWord } from "../../memory";

export const IDENTITY = changetype<Matrix>(memory.data<f64>([1, 0, 0, 1, 0, 0], 16));
/** Of a rectangle as a path. */
export const RECT_BYTES: usize = 13 * 8;

/** Four words of a recording can be read as one. */
@unmanaged
export class Bounds {
  left: f64;
  top: f64;
  right: f64;
  bottom: f64;

  @inline
  get width(): f64 {
    return this.right - this.left;
  }

  @inline
  get height(): f64 {
    return this.bottom - this.top;
  }

  @inline
  get isEmpty(): bool {
    return !(this.left < this.right && this.top < this.bottom);
  }

  /** The left and top, as a vector. */
  @inline
  get low(): v128 {
    return v128.load(changetype<usize>(this));
  }

  @inline
  get high(): v128 {
    return v128.load(changetype<usize>(this), 16);
  }

  @inline
  set(low: v128, high: v128): void {
    v128.store(changetype<usize>(this), low);
    v128.store(changetype<usize>(this), high, 16);
  }

  /** Becomes what `unite` grows from. */
  @inline
  clear(): void {
    this.set(f64x2.splat(Infinity), f64x2.splat(-Infinity));
  }

  @inline
  unite(low: v128, high: v128): void {
    this.set(f64x2.pmin(this.low, low), f64x2.pmax(this.high, high));
  }

  /** Keeps what lies within `margin` of the other. */
  intersect(other: Bounds, margin: f64): void {
    const low = f64x2.pmax(this.low, f64x2.sub(other.low, f64x2.splat(margin)));
    this.set(low, f64x2.pmax(low, f64x2.pmin(this.high, f64x2.add(other.high, f64x2.splat(margin)))));
  }

  /** Becomes the box around a path's points. That of no points is at the origin. */
  measure(start: usize, end: usize): void {
    let low = start < end ? v128.load(start, 8) : f64x2.splat(0);
    let high = low;
    for (let at = start; at < end;) {
      const verb = <i32> load<f64>(at);
      at += 8;
      for (const next = at + (verb == Verb.Cubic ? 48 : verb == Verb.Close ? 0 : 16); at < next; at += 16) {
        low = f64x2.pmin(low, v128.load(at));
        high = f64x2.pmax(high, v128.load(at));
      }
    }
    this.set(low, high);
  }

  /** Becomes the box around itself, widened by `margin` and then transformed. */
  map(matrix: Matrix, margin: f64): void {
    const left = this.left - margin;
    const top = this.top - margin;
    const right = this.right + margin;
    const bottom = this.bottom + margin;
    this.left = min(matrix.a * left, matrix.a * right) + min(matrix.c * top, matrix.c * bottom) + matrix.e;
    this.right = max(matrix.a * left, matrix.a * right) + max(matrix.c * top, matrix.c * bottom) + matrix.e;
    this.top = min(matrix.b * left, matrix.b * right) + min(matrix.d * top, matrix.d * bottom) + matrix.f;
    this.bottom = max(matrix.b * left, matrix.b * right) + max(matrix.d * top, matrix.d * bottom) + matrix.f;
  }

  /** It is not a number if any edge is not. */
  get farthest(): f64 {
    return max(max(abs(this.left), abs(this.right)), max(abs(this.top), abs(this.bottom)));
  }

  writeRect(data: usize): void {
    for (let corner = 0; corner < 4; corner++) {
      setWord(data, 3 * corner, corner == 0 ? Verb.Move : Verb.Line);
      setWord(data, 3 * corner + 1, corner == 1 || corner == 2 ? this.right : this.left);
      setWord(data, 3 * corner + 2, corner < 2 ? this.top : this.bottom);
    }
    setWord(data, 12, Verb.Close);
  }
}
