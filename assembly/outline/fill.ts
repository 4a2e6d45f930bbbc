// A filled path, from its command to polygons.
import { Matrix } from "../geometry";
import { height, width } from "../page";
import { NEGLIGIBLE } from "../tolerances";
import { addPolygon } from "./edges";
import { flattenSubpath, polyline, setFlattening, setView } from "./flatten";
import { Points } from "./points";
import { isUprightRectangle, snapRectangle } from "./snap";

export const enum Fitting {
  Exact = 0,
  /** A subpath thinner than a pixel is widened to one, since it could miss every pixel's centre. */
  KeepThin = 1,
  /** Rectangles get a size in whole pixels. */
  Snap = 2,
}

export function addFill(start: usize, end: usize, matrix: Matrix, tolerance: f64, fitting: Fitting): void {
  setFlattening(tolerance, 0, false);
  // Curves further off the page than this are not flattened. A thin fill that is widened reaches far less.
  setView(width, height, 1024);
  for (let at = start; at < end;) {
    at = flattenSubpath(at, end, matrix);
    if (polyline.count < 3) continue;
    if ((fitting & Fitting.Snap) != 0 && isUprightRectangle(polyline)) snapRectangle(polyline);
    else if (fitting & Fitting.KeepThin) widenIfThin(polyline);
    addPolygon(polyline);
  }
}

/** Replaces a polygon that fits in a strip less than a pixel wide by a strip of just one pixel. */
function widenIfThin(points: Points): void {
  const count = points.count;
  const origin = points.at(0);
  let area: f64 = 0;
  let span: f64 = 0;
  let farX: f64 = 0;
  let farY: f64 = 0;
  let previousX: f64 = 0;
  let previousY: f64 = 0;
  for (let index = 1; index < count; index++) {
    const x = points.at(index).x - origin.x;
    const y = points.at(index).y - origin.y;
    area += previousX * y - previousY * x;
    if (x * x + y * y > span) {
      span = x * x + y * y;
      farX = x;
      farY = y;
    }
    previousX = x;
    previousY = y;
  }
  // A strip under a pixel wide, and at most twice the span long, has less area than this. `area` is doubled.
  if (abs(area) < NEGLIGIBLE || area * area > 16 * span) return;

  let alongX: f64 = farX;
  let alongY: f64 = farY;
  let longest: f64 = 0;
  if (count <= 5) {
    // A rule's own side is a better axis than its diagonal.
    for (let index = 0; index < count; index++) {
      const from = points.at(index);
      const to = points.at(index + 1 == count ? 0 : index + 1);
      const dx = to.x - from.x;
      const dy = to.y - from.y;
      if (dx * dx + dy * dy <= longest) continue;
      longest = dx * dx + dy * dy;
      alongX = dx;
      alongY = dy;
    }
  }
  const length = sqrt(alongX * alongX + alongY * alongY);
  alongX /= length;
  alongY /= length;
  let back: f64 = 0;
  let front: f64 = 0;
  let low: f64 = 0;
  let high: f64 = 0;
  for (let index = 1; index < count; index++) {
    const x = points.at(index).x - origin.x;
    const y = points.at(index).y - origin.y;
    const along = x * alongX + y * alongY;
    const across = y * alongX - x * alongY;
    back = min(back, along);
    front = max(front, along);
    low = min(low, across);
    high = max(high, across);
  }
  // Rounding to fixed point could bring a slanting strip's sides nearer than a pixel, and break it.
  const least: f64 = min(abs(alongX), abs(alongY)) < NEGLIGIBLE ? 1 : 1 + 1.0 / 128;
  if (high - low >= least) return;

  const middle = (low + high) / 2;
  const side = area > 0 ? 0.5 : -0.5;
  const shortfall = max(0, 1 - (front - back)) / 2;
  const x = origin.x;
  const y = origin.y;
  if (shortfall > 0) {
    // A speck becomes an upright square, which is sure to hold a pixel's centre.
    const along = (back + front) / 2;
    const centerX = x + along * alongX - middle * alongY;
    const centerY = y + along * alongY + middle * alongX;
    points.count = 0;
    for (let corner = 0; corner < 4; corner++) {
      points.add(centerX + (corner == 1 || corner == 2 ? 0.5 : -0.5), centerY + (corner < 2 ? -side : side));
    }
    return;
  }
  points.count = 0;
  for (let corner = 0; corner < 4; corner++) {
    const along = corner == 1 || corner == 2 ? front : back;
    const across = middle + (corner < 2 ? -side : side) * least;
    points.add(x + along * alongX - across * alongY, y + along * alongY + across * alongX);
  }
}
