// Bars, lines, areas, scattered points and bubbles.
import { childrenOf } from "../../../base/xml/element.ts";
import { Path } from "../../../base/geometry/path.ts";
import { type Point, rectFromEdges } from "../../../base/geometry/rect.ts";
import { child, lookUp, numberOf, switchAt, valueAt } from "../xml.ts";
import type { ChartPainter } from "./chart-painter.ts";
import { labelOf, lineOf, paintMarker, styleOf } from "./marks.ts";
import { type Data, isScattered, type Plot, type Series, spansOf } from "./model.ts";
import { paintConnectors, paintErrorBars, type Plotted } from "./ranges.ts";
import type { Scale } from "./scales.ts";
import { clamp, maxOf, meanOf, minOf } from "../../../base/arithmetic.ts";

export interface Ground {
  readonly across: Scale;
  readonly values: Scale;
  /** The share of the values' axis that bars and areas rise from. */
  readonly base: number;
  /** What a missing value counts as. */
  readonly empty: number | undefined;
  /** From shares of the two axes. */
  pointAt(along: number, up: number): Point;
}

type Spans = ReturnType<typeof spansOf>[number];
type Later = (() => void)[];

const LABEL_GAP = 4;
const SIDES = { t: [0, -1], b: [0, 1], l: [-1, 0], r: [1, 0], ctr: [0, 0] };

/** Gives what goes over the axes, and is not clipped: markers and labels. */
export function paintPlot(chart: ChartPainter, plot: Plot, ground: Ground): Later {
  const later: Later = [];
  const paint = lookUp({ bar: paintBars, area: paintArea, bubble: paintBubbles }, plot.kind) ?? paintLine;
  const all = spansOf(plot, ground.empty);
  all.forEach((spans, place) => {
    const part = { plot, series: plot.series[place], spans, ground };
    paint(chart, part, later);
    paintTrends(chart, part);
    if (child(part.series.element, "errBars")) paintErrorBars(chart, part.series, plottedOf(part), ground);
  });
  paintConnectors(chart, plot, all.map((spans) => spans.map((span) => span?.[1])), ground);
  return later;
}

/** Points that have no numbers for their places are counted from 1. */
export function placesAcross({ categories: { numbers, texts }, values }: Series): (number | undefined)[] {
  const isNumbered = numbers.length > 0 && numbers.every((number, at) => number !== undefined || !texts[at]);
  return values.numbers.map((_, at) => isNumbered ? numbers[at] : at + 1);
}

interface Part {
  readonly plot: Plot;
  readonly series: Series;
  readonly spans: Spans;
  readonly ground: Ground;
}

/** In shares of the axis across: a bar's width, and how far from its category's middle it starts. */
function barPlaceOf({ plot, series, ground: { across } }: Part): { width: number; offset: number } {
  const isStacked = plot.stacking !== "none";
  const overlap = (numberOf(valueAt(plot.element, "overlap"), -100, 100) ?? (isStacked ? 100 : 0)) / 100;
  const gap = (numberOf(valueAt(plot.element, "gapWidth"), 0, 500) ?? 150) / 100;
  const cluster = 1 + (plot.series.length - 1) * (1 - overlap);
  const width = across.slot / (cluster + gap) * (across.shareOf(1) < across.shareOf(0) ? -1 : 1);
  return { width, offset: width * (plot.series.indexOf(series) * (1 - overlap) - cluster / 2) };
}

function plottedOf(part: Part): (Plotted | undefined)[] {
  const { width = 0, offset = 0 } = part.plot.kind === "bar" ? barPlaceOf(part) : {};
  return alongOf(part).map((x, at) => {
    const y = part.spans[at]?.[1];
    return x === undefined || y === undefined
      ? undefined
      : { x, y, along: part.ground.across.shareOf(x) + offset + width / 2 };
  });
}

/** The largest is a quarter of the plot across, and the others' areas follow their sizes. */
function paintBubbles(chart: ChartPainter, part: Part, later: Later): void {
  const { plot, series, ground: { values, pointAt } } = part;
  const sizesOf = ({ element }: Series): Data["numbers"] => chart.reader.numbersOf(child(element, "bubbleSize"));
  const largest = plot.series.flatMap(sizesOf).reduce((max: number, size = 0) => Math.max(max, size), 0);
  const [near, far] = [pointAt(0, 0), pointAt(1, 1)];
  const share = (numberOf(valueAt(plot.element, "bubbleScale"), 0, 300) ?? 100) / 100;
  const reach = share * Math.min(far.x - near.x, near.y - far.y) / 8;
  const power = valueAt(plot.element, "sizeRepresents") === "w" ? 1 : 0.5;
  const sizes = sizesOf(series);
  for (const [at, point] of plottedOf(part).entries()) {
    const radius = reach * (largest > 0 ? (sizes[at] ?? 0) / largest : 1) ** power;
    if (!point || !(radius > 0)) continue;
    const { x, y } = pointAt(point.along, values.shareOf(point.y));
    const rect = { x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius };
    chart.painter.drawEllipse(rect, styleOf(chart, plot, series, at, rect));
    later.push(() => labelOf(chart, plot, series, at)?.label.paint({ x, y }));
  }
}

function paintBars(chart: ChartPainter, part: Part, later: Later): void {
  const { plot, series, spans, ground: { across, values, base, pointAt } } = part;
  const isStacked = plot.stacking !== "none";
  const { width, offset } = barPlaceOf(part);
  spans.forEach((span, point) => {
    if (!span) return;
    const start = across.shareOf(point) + offset;
    const low = clamp(span[0] === 0 ? base : values.shareOf(span[0]), 0, 1);
    const high = clamp(values.shareOf(span[1]), 0, 1);
    const [a, b] = [pointAt(start, low), pointAt(start + width, high)];
    const rect = rectFromEdges(Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y));
    chart.painter.drawRect(rect, styleOf(chart, plot, series, point, rect));
    const { label, position = isStacked ? "ctr" : "outEnd" } = labelOf(chart, plot, series, point) ?? {};
    if (!label) return;
    const share = position === "ctr" ? (low + high) / 2 : position === "inBase" ? low : high;
    const { x, y } = pointAt(start + width / 2, share);
    const sign = (high < low ? -1 : 1) * (position === "ctr" ? 0 : position === "inEnd" ? -1 : 1);
    const center = plot.isSideways
      ? { x: x + sign * (label.width / 2 + LABEL_GAP), y }
      : { x, y: y - sign * (label.height / 2 + 1) };
    later.push(() => label.paint(center));
  });
}

function paintArea(chart: ChartPainter, { plot, series, spans, ground }: Part, later: Later): void {
  const { across, values, base, pointAt } = ground;
  const edgeOf = (end: 0 | 1): Point[] =>
    spans.map((span, point) =>
      pointAt(across.shareOf(point), !span || (end === 0 && span[0] === 0) ? base : values.shareOf(span[end]))
    );
  const [lows, highs] = [edgeOf(0), edgeOf(1)];
  if (spans.length === 0) return;
  const path = new Path().addPolyline([...highs, ...lows.toReversed()]).close();
  chart.painter.drawPath(path, styleOf(chart, plot, series, -1, path.boundingRect));
  highs.forEach(({ x, y }, point) =>
    later.push(() => labelOf(chart, plot, series, point)?.label.paint({ x, y: (y + lows[point].y) / 2 }))
  );
}

function alongOf({ plot, series, ground: { across } }: Part): (number | undefined)[] {
  if (!isScattered(plot)) return series.values.numbers.map((_, point) => point);
  // On another plot's categories, places count from 1.
  return placesAcross(series).map((place) => place !== undefined && across.slot > 0 ? place - 1 : place);
}

function paintLine(chart: ChartPainter, part: Part, later: Later): void {
  const { plot, series, spans, ground: { across, values, pointAt } } = part;
  const joinsGaps = valueAt(chart.root, "chart", "dispBlanksAs") === "span";
  const stretches: Point[][] = [[]];
  alongOf(part).forEach((place, point) => {
    const span = spans[point];
    if (!span || place === undefined) return joinsGaps || stretches.push([]);
    const shares = [across.shareOf(place), values.shareOf(span[1])];
    const { x, y } = pointAt(shares[0], shares[1]);
    stretches.at(-1)!.push({ x, y });
    if (shares.some((share) => Math.abs(share - clamp(share, 0, 1)) > 1e-6)) return;
    later.push(() => {
      paintMarker(chart, series, point, { x, y });
      const { label, position } = labelOf(chart, plot, series, point) ?? {};
      const [u, v] = lookUp(SIDES, position) ?? SIDES.r;
      label?.paint({ x: x + u * (label.width / 2 + LABEL_GAP), y: y + v * (label.height / 2 + LABEL_GAP) });
    });
  });
  const pen = lineOf(chart, series);
  const isSmooth = switchAt(series.element, "smooth") ?? valueAt(plot.element, "scatterStyle")?.startsWith("smooth");
  for (const points of stretches) {
    if (pen && points.length > 1) {
      chart.painter.strokePath(isSmooth ? curveThrough(points) : new Path().addPolyline(points), pen);
    }
  }
}

function curveThrough(points: readonly Point[]): Path {
  const path = new Path().moveTo(points[0].x, points[0].y);
  for (let at = 1; at < points.length; at++) {
    const [from, to] = [points[at - 1], points[at]];
    const [before, after] = [points[at - 2] ?? from, points[at + 1] ?? to];
    const first = { x: from.x + (to.x - before.x) / 6, y: from.y + (to.y - before.y) / 6 };
    const second = { x: to.x - (after.x - from.x) / 6, y: to.y - (after.y - from.y) / 6 };
    path.cubicTo(first.x, first.y, second.x, second.y, to.x, to.y);
  }
  return path;
}

function paintTrends(chart: ChartPainter, part: Part): void {
  const { series, spans, ground: { across, values, pointAt } } = part;
  for (const trend of childrenOf(series.element, "trendline")) {
    const isPlain = valueAt(trend, "trendlineType") === "linear" && valueAt(trend, "intercept") === undefined;
    if (!isPlain) {
      chart.reader.lose("a chart with a trend line that is not a plain straight one, which it prints without");
      continue;
    }
    if (switchAt(trend, "dispEq") || switchAt(trend, "dispRSqr")) {
      chart.reader.lose("a trend line's equation, which is left out");
    }
    if (Number(valueAt(trend, "forward")) > 0 || Number(valueAt(trend, "backward")) > 0) {
      chart.reader.lose("a trend line's forecast, which is left out");
    }
    const points = alongOf(part).flatMap((place, at) =>
      place === undefined || !spans[at] ? [] : [[across.shareOf(place), spans[at][1]]]
    );
    const mean = (of: (point: number[]) => number): number => meanOf(points.map(of));
    const [x, y] = [mean(([u]) => u), mean(([, v]) => v)];
    const slope = mean(([u, v]) => (u - x) * (v - y)) / mean(([u]) => (u - x) ** 2);
    const pen = chart.penOf(trend, { color: "black" });
    if (!pen || !Number.isFinite(slope)) continue;
    const shares = points.map(([u]) => u);
    const ends = [minOf(shares), maxOf(shares)].map((u) => pointAt(u, values.shareOf(y + slope * (u - x))));
    chart.painter.drawPolyline(ends, pen);
  }
}
