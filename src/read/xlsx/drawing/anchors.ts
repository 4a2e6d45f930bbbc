// Where things lie over a sheet.
import type { Element } from "../../../base/xml/element.ts";
import { inflate, type Rect } from "../../../base/geometry/rect.ts";
import type { Painter } from "../../../paint/painter.ts";
import { LAST_COLUMN, LAST_ROW, type Range } from "../range.ts";
import type { Axis } from "../sheet/axis.ts";
import { type Measures, ROW_SHARE } from "../sheet/measure.ts";
import { child, numberOf, textAt } from "../xml.ts";
import { pointsOf } from "./paints.ts";

export type Paint = (painter: Painter, rect: Rect) => void;

export interface Float {
  /** From the sheet's first cell. */
  readonly rect: Rect;
  /** The cells that it touches. */
  readonly range: Range;
  readonly paint: Paint;
}

/** A cell's index, and points from its start. */
export type Spot = readonly [number, number];

export function rangeUnder(whole: Rect, { rows, columns }: Measures): Range {
  const { x, y, width, height } = inflate(whole, -0.01);
  const rowAt = (place: number): number => Math.min(LAST_ROW, rows.indexAt(place));
  const columnAt = (place: number): number => Math.min(LAST_COLUMN, columns.indexAt(place));
  return {
    top: rowAt(y),
    left: columnAt(x),
    bottom: rowAt(y + Math.max(0, height)),
    right: columnAt(x + Math.max(0, width)),
  };
}

export function rectBetween([left, top, right, bottom]: readonly Spot[], { rows, columns }: Measures): Rect {
  const placeOf = (axis: Axis, [given, offset]: Spot, share: number): number => {
    const index = Math.floor(Math.max(0, Math.min(axis === rows ? LAST_ROW : LAST_COLUMN, given)));
    return axis.start(index) + Math.max(0, Math.min(axis.size(index), offset * share));
  };
  const [x, y] = [placeOf(columns, left, 1), placeOf(rows, top, ROW_SHARE)];
  const width = Math.max(0, placeOf(columns, right, 1) - x);
  const height = Math.max(0, placeOf(rows, bottom, ROW_SHARE) - y);
  return { x, y, width, height };
}

export function rectOfAnchor(anchor: Element, measures: Measures): Rect {
  const spotsOf = (corner: Element | undefined): Spot[] =>
    ["col", "row"].map((way) => [numberOf(textAt(corner, way)) ?? 0, pointsOf(textAt(corner, `${way}Off`)) ?? 0]);
  const [from, to] = [child(anchor, "from"), child(anchor, "to")];
  const rect = rectBetween([...spotsOf(from), ...spotsOf(to ?? from)], measures);
  return to
    ? rect
    : { ...rectOfFrame(child(anchor, "pos"), child(anchor, "ext")), ...from && { x: rect.x, y: rect.y } };
}

export function rectOfFrame(offset: Element | undefined, extent: Element | undefined): Rect {
  const [x, y] = [offset?.attributes.x, offset?.attributes.y].map((emus) => pointsOf(emus) ?? 0);
  const [width, height] = [extent?.attributes.cx, extent?.attributes.cy].map((emus) =>
    Math.max(0, pointsOf(emus) ?? 0)
  );
  return { x, y, width, height };
}
