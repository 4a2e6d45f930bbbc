// A chart as vectors: its frame, its title, its legend and its plots.
import type { Element } from "../../../base/xml/element.ts";
import { inflate, type Rect } from "../../../base/geometry/rect.ts";
import type { Paint } from "../drawing/anchors.ts";
import type { SheetContext } from "../sheet/extras.ts";
import { child, switchAt } from "../xml.ts";
import { paintOnAxes } from "./axes.ts";
import { ChartPainter, placeOf, without } from "./chart-painter.ts";
import { legendOf } from "./legend.ts";
import { ChartReader, isRound, type Plot } from "./model.ts";
import { paintRadar } from "./radar.ts";
import { paintRound } from "./round.ts";

const MARGIN = 8;

export async function chartOf(root: Element, cell: string, context: SheetContext): Promise<Paint> {
  const reader = new ChartReader(root, cell, context);
  await reader.loadCells();
  const plots = reader.plots();
  return (painter, rect) => {
    const chart = new ChartPainter(painter, root, reader, context.stored.book, context.typefaces);
    chart.box(root, rect, "#ffffff", { color: "#868686" });
    if (Math.min(rect.width, rect.height) <= 2 * MARGIN) return;
    painter.save();
    painter.clipRect(rect);
    paintChart(chart, plots, rect);
    painter.restore();
  };
}

function paintChart(chart: ChartPainter, plots: readonly Plot[], whole: Rect): void {
  const element = child(chart.root, "chart");
  const area = child(element, "plotArea");
  const all = plots.flatMap(({ series }) => series);
  const lone = all.length === 1 && child(all[0].element, "tx") ? all[0].name : undefined;
  const isImplied = lone !== undefined && !switchAt(element, "autoTitleDeleted");
  const heading = child(element, "title") ??
    (isImplied ? { name: "title", attributes: {}, children: [] } : undefined);
  const size = chart.face.size === 10 ? 18 : 1.2 * chart.face.size;
  const title = chart.title(heading, lone ?? "Chart Title", size, 0.85 * whole.width);
  let room = inflate(whole, -MARGIN);
  const corner = placeOf(heading, whole) ?? { x: whole.x + (whole.width - (title?.width ?? 0)) / 2, y: room.y };
  if (title && !switchAt(heading, "overlay")) room = without(room, "top", title.height + MARGIN);
  const legend = legendOf(chart, child(element, "legend"), plots, room, whole);
  room = legend?.room ?? room;
  const given = placeOf(area, whole);
  const isGiven = given?.width !== undefined;
  const isInner = isGiven && child(area, "layout", "manualLayout", "layoutTarget")?.attributes.val === "inner";
  const rect = isGiven ? given as Rect : room;
  paintOnAxes(chart, plots.filter((plot) => !isRound(plot) && plot.kind !== "radar"), rect, isInner);
  for (const plot of plots.filter(({ kind }) => kind === "radar")) paintRadar(chart, plot, rect, isInner);
  for (const plot of plots.filter(isRound)) {
    paintRound(chart, plot, isGiven ? rect : inflate(rect, -0.06 * Math.min(rect.width, rect.height)));
  }
  title?.paint({ x: corner.x + title.width / 2, y: corner.y + title.height / 2 });
  legend?.paint();
}
