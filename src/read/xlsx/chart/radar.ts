// Radar plots: a spoke for each category, and a ring for each step of the values.
import { inflate, type Point, type Rect } from "../../../base/geometry/rect.ts";
import { child, switchAt, valueAt } from "../xml.ts";
import type { ChartPainter } from "./chart-painter.ts";
import { labelOf, lineOf, paintMarker, styleOf } from "./marks.ts";
import type { Plot } from "./model.ts";
import { numberScale } from "./scales.ts";
import { GRAY } from "./axes.ts";
import { clamp, maxOf, minOf } from "../../../base/arithmetic.ts";

const GAP = 4;

/** With `isInner`, the names of the categories lie outside `room`. */
export function paintRadar(chart: ChartPainter, plot: Plot, room: Rect, isInner: boolean): void {
  const { painter } = chart;
  const [across, axis] = ["catAx", "valAx"].map((name) => child(chart.root, "chart", "plotArea", name));
  const count = plot.series.reduce((max, { values }) => Math.max(max, values.numbers.length), 0);
  if (count === 0) return;
  const numbers = plot.series.flatMap(({ values }) => values.numbers).filter((number) => number !== undefined);
  const rect = isInner ? room : inflate(room, -1.5 * chart.face.size);
  const radius = Math.max(1, Math.min(rect.width, rect.height) / 2);
  const scale = numberScale(axis, {
    min: minOf(numbers),
    max: maxOf(numbers),
    pattern: plot.series[0].values.pattern,
    isPercent: false,
    steps: clamp(radius / (1.6 * chart.face.size), 2, 10),
    notation: chart.book,
  });
  const spokes = Array.from({ length: count }, (_, at) => {
    const angle = 2 * Math.PI * at / count;
    return { x: Math.sin(angle), y: -Math.cos(angle) };
  });
  const pointAt = ({ x, y }: Point, share: number): Point => ({
    x: rect.x + rect.width / 2 + x * share * radius,
    y: rect.y + rect.height / 2 + y * share * radius,
  });
  const rings = child(axis, "majorGridlines");
  const ringPen = rings && chart.penOf(rings, GRAY);
  for (const share of ringPen ? scale.ticks : []) {
    painter.drawPolygon(spokes.map((spoke) => pointAt(spoke, share)), { stroke: ringPen });
  }
  const spokePen = chart.penOf(axis, GRAY);
  if (spokePen) painter.drawLines(spokes.map((spoke) => [pointAt(spoke, 0), pointAt(spoke, 1)] as const), spokePen);

  const style = valueAt(plot.element, "radarStyle");
  for (const series of plot.series) {
    const points = spokes.map((spoke, at) =>
      pointAt(spoke, Math.max(0, scale.shareOf(series.values.numbers[at] ?? 0)))
    );
    const pen = lineOf(chart, series);
    if (style === "filled") painter.drawPolygon(points, styleOf(chart, plot, series, -1, rect));
    else if (pen) painter.drawPolygon(points, { stroke: pen });
    for (const [at, point] of points.entries()) {
      if (style === "marker") paintMarker(chart, series, at, point);
      labelOf(chart, plot, series, at)?.label.paint({ x: point.x, y: point.y - chart.face.size });
    }
  }
  for (const { share, text } of switchAt(axis, "delete") ? [] : scale.labels) {
    const label = chart.label(text, chart.faceOf(axis));
    const { x, y } = pointAt(spokes[0], share);
    label.paint({ x: x - GAP - label.width / 2, y });
  }
  for (const [at, spoke] of switchAt(across, "delete") ? [] : spokes.entries()) {
    const label = chart.label(plot.series[0].categories.texts[at] ?? `${at + 1}`, chart.faceOf(across), room.width / 4);
    const { x, y } = pointAt(spoke, 1);
    label.paint({ x: x + spoke.x * (GAP + label.width / 2), y: y + spoke.y * (GAP + label.height / 2) });
  }
}
