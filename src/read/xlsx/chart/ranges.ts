// What shows a spread of values: error bars, and the lines and bars between a plot's series, as in a stock chart.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { type Point, rectFromEdges } from "../../../base/geometry/rect.ts";
import { child, numberOf, switchAt, valueAt } from "../xml.ts";
import type { ChartPainter } from "./chart-painter.ts";
import type { Plot, Series } from "./model.ts";
import type { Ground } from "./series.ts";
import { meanOf } from "../../../base/arithmetic.ts";

const BLACK = { color: "black", width: 0.75 };
const CAP = 3;

/** A point of a series: its share of the axis across, and its numbers. */
export interface Plotted {
  readonly along: number;
  readonly x: number;
  readonly y: number;
}

/** Gives where a point's bar is centred, and how far it reaches down and up. */
function reachOf(chart: ChartPainter, bars: Element, all: readonly number[]): (value: number, at: number) => number[] {
  const type = valueAt(bars, "errValType");
  const given = numberOf(valueAt(bars, "val")) ?? 1;
  const mean = meanOf(all);
  const deviation = Math.sqrt(all.reduce((sum, value) => sum + (value - mean) ** 2, 0) / Math.max(1, all.length - 1));
  const custom = ["minus", "plus"].map((side) => chart.reader.numbersOf(child(bars, side)));
  return (value, at) => {
    if (type === "cust") return [value, ...custom.map((list) => list[list.length === 1 ? 0 : at] ?? 0)];
    if (type === "stdDev") return [mean, given * deviation, given * deviation];
    const size = type === "stdErr"
      ? deviation / Math.sqrt(all.length)
      : type === "percentage"
      ? Math.abs(value) * given / 100
      : given;
    return [value, size, size];
  };
}

export function paintErrorBars(
  chart: ChartPainter,
  series: Series,
  points: readonly (Plotted | undefined)[],
  ground: Ground,
): void {
  const { across, values, pointAt } = ground;
  for (const bars of childrenOf(series.element, "errBars")) {
    const isAcross = valueAt(bars, "errDir") === "x" && across.slot === 0;
    const sides = valueAt(bars, "errBarType");
    const pen = chart.penOf(bars, BLACK);
    const reach = reachOf(chart, bars, points.flatMap((point) => point ? point[isAcross ? "x" : "y"] : []));
    for (const [at, point] of points.entries()) {
      if (!point || !pen) continue;
      const [middle, down, up] = reach(isAcross ? point.x : point.y, at);
      const placeOf = (value: number): Point =>
        isAcross
          ? pointAt(across.shareOf(value), values.shareOf(point.y))
          : pointAt(point.along, values.shareOf(value));
      const ends = [sides === "plus" ? [] : middle - down, sides === "minus" ? [] : middle + up].flat().map(placeOf);
      for (const end of ends) {
        const start = placeOf(middle);
        const [u, v] = start.x === end.x ? [CAP, 0] : [0, CAP];
        chart.painter.drawLine(start, end, pen);
        if (!switchAt(bars, "noEndCap")) {
          chart.painter.drawLine({ x: end.x - u, y: end.y - v }, { x: end.x + u, y: end.y + v }, pen);
        }
      }
    }
  }
}

/** `tops` has each series' values, as they lie on the axis. */
export function paintConnectors(
  chart: ChartPainter,
  { element }: Plot,
  tops: readonly (number | undefined)[][],
  ground: Ground,
): void {
  const { across, values, base, pointAt } = ground;
  const [dropPen, spreadPen] = ["dropLines", "hiLowLines"].map((name) =>
    child(element, name) && chart.penOf(child(element, name), BLACK)
  );
  const bars = child(element, "upDownBars");
  const half = across.slot / (1 + (numberOf(valueAt(bars, "gapWidth"), 0, 500) ?? 150) / 100) / 2;
  for (const at of (dropPen || spreadPen || bars) && tops[0] ? tops[0].keys() : []) {
    const shares = tops.flatMap((numbers) => numbers[at] === undefined ? [] : values.shareOf(numbers[at]));
    if (shares.length === 0) continue;
    const along = across.shareOf(at);
    const top = pointAt(along, Math.max(...shares));
    if (dropPen) chart.painter.drawLine(pointAt(along, base), top, dropPen);
    if (spreadPen) chart.painter.drawLine(pointAt(along, Math.min(...shares)), top, spreadPen);
    const [open, close] = [tops[0][at], tops.at(-1)![at]];
    if (!bars || open === undefined || close === undefined) continue;
    const [a, b] = [pointAt(along - half, values.shareOf(open)), pointAt(along + half, values.shareOf(close))];
    const rect = rectFromEdges(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y));
    const isUp = close >= open;
    chart.box(child(bars, isUp ? "upBars" : "downBars"), rect, isUp ? "#ffffff" : "#000000", BLACK);
  }
}
