// Pies and doughnuts.
import { Path } from "../../../base/geometry/path.ts";
import type { Point, Rect } from "../../../base/geometry/rect.ts";
import { numberOf, valueAt } from "../xml.ts";
import type { ChartPainter } from "./chart-painter.ts";
import { labelOf, styleOf } from "./marks.ts";
import type { Plot, Series } from "./model.ts";
import { maxOf, sum } from "../../../base/arithmetic.ts";

export function paintRound(chart: ChartPainter, plot: Plot, rect: Rect): void {
  const isPie = plot.kind === "pie";
  const rings = isPie ? plot.series.slice(0, 1) : plot.series;
  const pullOf = ({ element, points }: Series, point: number): number =>
    isPie ? (numberOf(valueAt(points.get(point), "explosion") ?? valueAt(element, "explosion"), 0, 400) ?? 0) / 100 : 0;
  const farthest = maxOf(rings.flatMap((series) => [-1, ...series.points.keys()].map((at) => pullOf(series, at))), 0);
  const radius = Math.min(rect.width, rect.height) / 2 / (1 + farthest);
  const hole = isPie ? 0 : radius * (numberOf(valueAt(plot.element, "holeSize"), 10, 90) ?? 50) / 100;
  const depth = (radius - hole) / rings.length;
  const labels: (() => void)[] = [];
  rings.forEach((series, ring) => {
    const sizes = series.values.numbers.map((value = 0) => Math.abs(value));
    const total = sum(sizes);
    const [inner, outer] = [hole + ring * depth, hole + (ring + 1) * depth];
    let start = (numberOf(valueAt(plot.element, "firstSliceAng"), 0, 360) ?? 0) - 90;
    sizes.forEach((size, point) => {
      if (size === 0) return;
      const sweep = 360 * size / total;
      const [cos, sin] = [Math.cos, Math.sin].map((part) => part((start + sweep / 2) * Math.PI / 180));
      const pull = radius * pullOf(series, point);
      const pointAt = (far: number): Point => ({
        x: rect.x + rect.width / 2 + (pull + far) * cos,
        y: rect.y + rect.height / 2 + (pull + far) * sin,
      });
      const { x, y } = pointAt(0);
      const circle = (far: number): Rect => ({ x: x - far, y: y - far, width: 2 * far, height: 2 * far });
      const path = new Path().arc(circle(outer), start, sweep);
      if (inner > 0) path.arc(circle(inner), start + sweep, -sweep);
      else if (sweep < 360) path.lineTo(x, y);
      chart.painter.drawPath(path.close(), styleOf(chart, plot, series, point, circle(outer)));
      start += sweep;
      const { label, position = "bestFit" } = labelOf(chart, plot, series, point, size / total) ?? {};
      if (!label) return;
      const half = (Math.abs(cos) * label.width + Math.abs(sin) * label.height) / 2 + 3;
      const fits = Math.hypot(label.width, label.height) < Math.min(1, sweep * Math.PI / 180) * (outer - half);
      const isOutside = position === "outEnd" || (position === "bestFit" && !fits);
      const far = !isPie || position === "ctr" ? (inner + outer) / 2 : outer + (isOutside ? half : -half - 3);
      labels.push(() => label.paint(pointAt(far)));
    });
  });
  for (const paint of labels) paint();
}
