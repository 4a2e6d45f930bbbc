// Fits a barcode's modules to the pixels. Each gets the most whole pixels that its box has room for, and the symbol
// stays in the middle of the box.
import { Matrix, roundHalfUp } from "../geometry";
import { MODULE_SLACK } from "../tolerances";

const fitted = new Matrix();

/** `matrix` takes modules to pixels. Gives null for a slanting barcode, which has no whole pixels to lie on. */
export function fitModules(matrix: Matrix, columns: f64, rows: f64): Matrix | null {
  const isTurned = abs(matrix.b) > abs(matrix.a);
  const along = isTurned ? matrix.b : matrix.a;
  const down = isTurned ? matrix.c : matrix.d;
  const driftAlong = abs(isTurned ? matrix.a : matrix.b) * columns;
  const driftDown = abs(isTurned ? matrix.d : matrix.c) * max(1, rows);
  if (max(driftAlong, driftDown) > 0.5 || along == 0 || down == 0) return null;

  let width = wholePixels(along);
  let height = rows == 0 ? down : wholePixels(down);
  // Where pixels are oblong, the coarser axis decides, so that modules keep their shape.
  if (rows != 0 && abs(along) < abs(down)) height = wholePixels(down * width / along);
  else if (rows != 0) width = wholePixels(along * height / down);

  const start = roundHalfUp((isTurned ? matrix.f : matrix.e) + (along - width) * columns / 2);
  const top = roundHalfUp((isTurned ? matrix.e : matrix.f) + (down - height) * rows / 2);
  fitted.a = isTurned ? 0 : width;
  fitted.b = isTurned ? width : 0;
  fitted.c = isTurned ? height : 0;
  fitted.d = isTurned ? 0 : height;
  fitted.e = isTurned ? top : start;
  fitted.f = isTurned ? start : top;
  return fitted;
}

/** A length of less than one stays as it is. */
function wholePixels(length: f64): f64 {
  const whole = floor(abs(length) + MODULE_SLACK);
  return whole == 0 ? length : copysign(whole, length);
}
