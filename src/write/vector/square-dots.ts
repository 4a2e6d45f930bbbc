import { Path } from "../../base/geometry/path.ts";
import type { LineStyle } from "../../record/values.ts";

const DOT_LENGTH_IN_WIDTHS = 0.01;

/** A subpath of no length has no direction, so readers give it no square caps. This makes it very short instead. */
export function withSquareDots(given: Path, { cap, width }: LineStyle): Path {
  if (cap !== "square") return given;
  const path = new Path();
  let subpath = new Path();
  let isDrawn = false;
  const finish = (): void => {
    const box = subpath.boundingRect;
    const isDot = isDrawn && box.width === 0 && box.height === 0;
    if (isDot) path.moveTo(box.x, box.y).lineTo(box.x + DOT_LENGTH_IN_WIDTHS * width, box.y);
    else path.addPath(subpath);
    isDrawn = false;
  };
  const draw = (): Path => {
    isDrawn = true;
    return subpath;
  };
  given.visit({
    moveTo(x, y): void {
      finish();
      subpath = new Path().moveTo(x, y);
    },
    lineTo: (x, y) => draw().lineTo(x, y),
    cubicTo: (...points) => draw().cubicTo(...points),
    close: () => draw().close(),
  });
  finish();
  return path;
}
