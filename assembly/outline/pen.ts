// The pen as it lands on the page: an ellipse, never too thin to see.
import { NEGLIGIBLE } from "../tolerances";
import { Matrix, roundHalfUp } from "../geometry";
import { Cap, Join, PenField } from "../layout";
import { integer, word } from "../memory";

/** The most that a round cap or join strays from its circle, in pixels. */
const ROUNDNESS: f64 = 0.08;

@unmanaged
export class Pen {
  // A symmetric matrix that takes the unit circle to the pen's outline, and its inverse.
  xx: f64;
  xy: f64;
  yy: f64;
  inverseXx: f64;
  inverseXy: f64;
  inverseYy: f64;
  /** The longer half-axis, in pixels. */
  radius: f64;
  /** How far ink can lie from the path, in pixels. */
  reach: f64;
  /** Turns whose cosine is below this are too sharp for a miter. */
  miterCosine: f64;
  /** Turns whose cosine is above this look the same with any join. */
  straightCosine: f64;
  // The turn from one point of a round cap or join to the next.
  stepCosine: f64;
  stepSine: f64;
  cap: Cap;
  join: Join;
  /** Edges are sharp, and it is so near one pixel wide that rounding could break a slanting line. */
  isThin: bool;
}

export const pen = new Pen();

/** Sets the pen from its command. With `whole`, its width and height become whole pixels. */
export function setPen(command: usize, matrix: Matrix, thinnest: f64, whole: bool): void {
  const half = word(command, PenField.Width) / 2;
  // The ellipse's axes are the eigenvectors of the matrix times its transpose.
  const p = matrix.a * matrix.a + matrix.c * matrix.c;
  const r = matrix.b * matrix.b + matrix.d * matrix.d;
  const q = matrix.a * matrix.b + matrix.c * matrix.d;
  const least = half == 0 ? 0.5 : thinnest / 2;
  // The pen's axes are the page's, but for the error of arithmetic.
  if (abs(q) <= 1e-12 * (p + r)) {
    pen.xx = max(least, half * sqrt(p));
    pen.yy = max(least, half * sqrt(r));
    pen.xy = 0;
    if (whole) {
      pen.xx = max(1, roundHalfUp(2 * pen.xx)) / 2;
      pen.yy = max(1, roundHalfUp(2 * pen.yy)) / 2;
    }
    pen.radius = max(pen.xx, pen.yy);
  } else {
    const spread = sqrt((p - r) * (p - r) + 4 * q * q);
    const major = max(least, half * sqrt((p + r + spread) / 2));
    const minor = max(least, half * sqrt(max(0, p + r - spread) / 2));
    const mean = (major + minor) / 2;
    const excess = (major - minor) / 2;
    pen.xx = mean + excess * (p - r) / spread;
    pen.yy = mean - excess * (p - r) / spread;
    pen.xy = excess * 2 * q / spread;
    pen.radius = major;
  }
  const scale = 1 / (pen.xx * pen.yy - pen.xy * pen.xy);
  pen.inverseXx = pen.yy * scale;
  pen.inverseXy = -pen.xy * scale;
  pen.inverseYy = pen.xx * scale;
  // Its narrow radius is half a pixel, give or take rounding.
  pen.isThin = thinnest >= 1 && pen.xx + pen.yy - pen.radius < 0.51;

  const limit = word(command, PenField.MiterLimit);
  pen.cap = integer(command, PenField.Cap);
  pen.join = integer(command, PenField.Join);
  pen.miterCosine = max(2 / (limit * limit) - 1, -1 + NEGLIGIBLE);
  // A square cap's corner is √2 radii out, and snapping adds up to two pixels.
  pen.reach = pen.radius * max(1.5, pen.join == Join.Miter ? limit : 0) + 2;
  // A round join has from 7 to 700 steps a turn, however small or large the pen.
  const halfStepCosine = max(0.9, min(0.99999, 1 - ROUNDNESS / pen.radius));
  pen.stepCosine = 2 * halfStepCosine * halfStepCosine - 1;
  pen.stepSine = sqrt(1 - pen.stepCosine * pen.stepCosine);
  pen.straightCosine = pen.stepCosine;
}
