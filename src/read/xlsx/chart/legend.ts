// A chart's legend.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import type { Rect } from "../../../base/geometry/rect.ts";
import { lookUp, switchAt, valueAt } from "../xml.ts";
import { type ChartPainter, placeOf, without } from "./chart-painter.ts";
import { lineOf, paintMarker, styleOf } from "./marks.ts";
import type { Plot } from "./model.ts";
import { sum } from "../../../base/arithmetic.ts";

const EDGES = { t: "top", b: "bottom", l: "left" } as const;
const GAP = 8;
const MAX_ENTRIES = 200;

function isLined({ kind, element }: Plot): boolean {
  return kind === "line" || kind === "scatter" || (kind === "radar" && valueAt(element, "radarStyle") !== "filled");
}

/** Gives what it leaves of `room`. */
export function legendOf(
  chart: ChartPainter,
  legend: Element | undefined,
  plots: readonly Plot[],
  room: Rect,
  whole: Rect,
): { room: Rect; paint(): void } | undefined {
  const face = chart.faceOf(legend);
  const edge = lookUp(EDGES, valueAt(legend, "legendPos")) ?? "right";
  const isUpright = edge === "left" || edge === "right";
  const dropped = childrenOf(legend, "legendEntry").filter((it) => switchAt(it, "delete")).map((it) =>
    Number(valueAt(it, "idx"))
  );
  const hasLines = plots.some(isLined);
  const key = hasLines ? 2 * face.size : 0.6 * face.size;
  const all = (legend ? plots : []).flatMap((plot) => {
    const [series] = plot.series;
    if (!plot.varies || !series) return plot.series.map((series) => ({ plot, series, point: -1, text: series.name }));
    return series.values.numbers.map((_, point) => ({
      plot,
      series,
      point,
      text: series.categories.texts[point] ?? `${point + 1}`,
    }));
  }).filter((_, at) => !dropped.includes(at));
  if (all.length > MAX_ENTRIES) {
    chart.reader.lose(`a legend of more than ${MAX_ENTRIES} entries, which is cut short`);
  }
  const entries = all.slice(0, MAX_ENTRIES).map((entry) => {
    return { ...entry, label: chart.label(entry.text, face, (isUpright ? 0.3 : 0.8) * whole.width) };
  });
  if (entries.length === 0) return undefined;
  // Beside stacks, and beside bars on their sides, the entries lie as the series do.
  if (isUpright && !plots[0].varies && (plots[0].stacking !== "none") !== plots[0].isSideways) entries.reverse();

  const given = placeOf(legend, whole);
  const widths = entries.map(({ label }) => key + 3 + label.width + GAP);
  const widest = Math.max(...widths);
  const total = sum(widths);
  const max = given?.width ?? (isUpright ? widest : room.width);
  const isOneRow = total <= max + GAP;
  const across = isOneRow ? entries.length : Math.max(1, Math.floor((max + GAP) / widest));
  const rows = Math.ceil(entries.length / across);
  const tallest = Math.max(...entries.map(({ label }) => label.height));
  const step = (given?.height ?? Math.min(room.height, rows * (tallest + 3))) / rows;
  const [width, height] = [isOneRow ? total : across * widest, rows * step];
  const rect = {
    x: room.x + (room.width - width) * (edge === "left" ? 0 : edge === "right" ? 1 : 0.5),
    y: room.y + (room.height - height) * (edge === "top" ? 0 : edge === "bottom" ? 1 : 0.5),
    width,
    height,
    ...given,
  };
  const paint = (): void => {
    const { painter } = chart;
    chart.box(legend, rect);
    let x = 0;
    entries.forEach(({ plot, series, point, label }, at) => {
      if (at % across === 0) x = rect.x + (rect.width - width + GAP) / 2;
      const y = rect.y + (Math.floor(at / across) + 0.5) * step;
      if (isLined(plot)) {
        const pen = lineOf(chart, series);
        if (pen) painter.drawLine({ x, y }, { x: x + key, y }, pen);
        paintMarker(chart, series, -1, { x: x + key / 2, y });
      } else {
        const box = { x, y: y - 0.3 * face.size, width: key, height: 0.6 * face.size };
        painter.drawRect(box, styleOf(chart, plot, series, point, box));
      }
      label.paint({ x: x + key + 3 + label.width / 2, y });
      x += isOneRow ? widths[at] : widest;
    });
  };
  return {
    room: switchAt(legend, "overlay") ? room : without(room, edge, (isUpright ? width : height) + GAP / 2),
    paint,
  };
}
