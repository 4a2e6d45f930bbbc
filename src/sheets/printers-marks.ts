// Crop, fold and registration marks. They are in the ink that is on every plate.
import { ALL, mixedColor } from "../base/color/inks.ts";
import { toPoints } from "../base/geometry/length.ts";
import { dataOf, Path } from "../base/geometry/path.ts";
import { type Point, type Rect, unite } from "../base/geometry/rect.ts";
import { Transform } from "../base/geometry/transform.ts";
import { ARTIFACT } from "../record/marks.ts";
import type { PageBoxes } from "../record/page-content.ts";
import type { Recorder } from "../record/recorder.ts";
import { DEFAULT_STYLE, type LineStyle } from "../record/values.ts";

const MIN_OFFSET = toPoints("3mm");
const LENGTH = toPoints("5mm");
const BEYOND = toPoints("1mm");
const TARGET_RADIUS = 0.3 * LENGTH;
const LINE: LineStyle = {
  width: 0.25,
  cap: "butt",
  join: "miter",
  miterLimit: 4,
  dash: [],
  dashOffset: 0,
  cosmetic: false,
};
/** In points. Edges that are nearer than this share a mark. */
const SAME_EDGE = 0.01;

/** How far from the trimmed edge the paper must reach. */
export function slugFor(bleed: number, hasMarks: boolean): number {
  return hasMarks ? offsetFor(bleed) + LENGTH + BEYOND : bleed;
}

/** The most by which the bleed passes the trim. */
export function bleedOf({ trim, bleed }: PageBoxes): number {
  const right = bleed.x + bleed.width - trim.x - trim.width;
  return Math.max(0, trim.x - bleed.x, trim.y - bleed.y, right, bleed.y + bleed.height - trim.y - trim.height);
}

/** Where the baseline of a plate's name starts. */
export function placeOfLabel(boxes: PageBoxes): Point {
  return { x: boxes.trim.x + LENGTH / 2, y: boxes.trim.y - offsetFor(bleedOf(boxes)) - LENGTH / 3 };
}

function offsetFor(bleed: number): number {
  return Math.max(bleed, MIN_OFFSET);
}

/** Around some pages, with a mark in line with each of their edges. The mark of a `fold` is dashed. */
export function drawMarks(recorder: Recorder, trims: readonly Rect[], bleed: number, fold?: Partial<Point>): void {
  const all = trims.reduce(unite);
  const near = offsetFor(bleed);
  const [cuts, folds] = [new Path(), new Path()];
  const addMarks = (axis: "x" | "y", places: number[], start: number, end: number): void => {
    const point = (along: number, across: number): [number, number] => axis === "x" ? [along, across] : [across, along];
    const isSame = (place: number) => (other = NaN): boolean => Math.abs(place - other) < SAME_EDGE;
    for (const place of places.filter((place, at) => places.findIndex(isSame(place)) === at)) {
      const path = isSame(place)(fold?.[axis]) ? folds : cuts;
      path.moveTo(...point(place, start - near)).lineTo(...point(place, start - near - LENGTH));
      path.moveTo(...point(place, end + near)).lineTo(...point(place, end + near + LENGTH));
    }
    // A target stands in the middle of the first page's side, where no cut is.
    const middle = (places[0] + places[1]) / 2;
    for (const across of [start - near - LENGTH / 2, end + near + LENGTH / 2]) {
      addTarget(cuts, ...point(middle, across));
    }
  };
  addMarks("x", trims.flatMap(({ x, width }) => [x, x + width]), all.y, all.y + all.height);
  addMarks("y", trims.flatMap(({ y, height }) => [y, y + height]), all.x, all.x + all.width);
  const paint = { type: "solid", color: mixedColor([ALL], [1]) } as const;
  recorder.transform = Transform.identity;
  recorder.style = DEFAULT_STYLE;
  recorder.tag(ARTIFACT);
  recorder.stroke(dataOf(cuts), paint, LINE, "path");
  recorder.stroke(dataOf(folds), paint, { ...LINE, dash: [2, 2] }, "path");
  recorder.tag("");
}

function addTarget(path: Path, x: number, y: number): void {
  path.addEllipse({ x: x - TARGET_RADIUS, y: y - TARGET_RADIUS, width: 2 * TARGET_RADIUS, height: 2 * TARGET_RADIUS });
  path.moveTo(x - LENGTH / 2, y).lineTo(x + LENGTH / 2, y).moveTo(x, y - LENGTH / 2).lineTo(x, y + LENGTH / 2);
}
