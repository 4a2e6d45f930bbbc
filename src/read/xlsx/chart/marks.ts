// The styles of a series and its points: their fills, lines, markers and labels.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { Path } from "../../../base/geometry/path.ts";
import type { Point, Rect } from "../../../base/geometry/rect.ts";
import type { ShapeStyle } from "../../../paint/painter.ts";
import type { Pen } from "../../../paint/pen.ts";
import { Transform } from "../../../base/geometry/transform.ts";
import { fillingOf } from "../drawing/paints.ts";
import { formatValue } from "../number-format.ts";
import { child, descendants, isTrue, lookUp, numberOf, switchAt, textAt, valueAt } from "../xml.ts";
import type { ChartPainter, Label } from "./chart-painter.ts";
import { autoColor, hasOwnFill, isRound, type Plot, type Series } from "./model.ts";
import { patternOf } from "./scales.ts";

/** In the order that series take them. Each reaches 1 from its middle. */
const MARKERS = {
  diamond: "M0 -1L1 0L0 1L-1 0Z",
  square: "M-1 -1H1V1H-1Z",
  triangle: "M0 -1L1 1H-1Z",
  x: "M-1 -1L1 1M1 -1L-1 1",
  star: "M-1 -1L1 1M1 -1L-1 1M0 -1V1",
  circle: "M1 0A1 1 0 0 1 -1 0A1 1 0 0 1 1 0Z",
  plus: "M-1 0H1M0 -1V1",
  dot: "M0 -0.2H1V0.2H0Z",
  dash: "M-1 -0.2H1V0.2H-1Z",
};

/** What each switch adds to a label, in order. */
const LABEL_FIELDS = {
  showSerName: "SERIESNAME",
  showCatName: "CATEGORYNAME",
  showVal: "VALUE",
  showPercent: "PERCENTAGE",
};

export function styleOf(chart: ChartPainter, plot: Plot, series: Series, point: number, rect: Rect): ShapeStyle {
  const { theme } = chart.book;
  const own = series.points.get(point);
  const color = autoColor(plot.varies ? Math.max(0, point) : series.index, theme);
  const filling = fillingOf(child(hasOwnFill(own) ? own : series.element, "spPr"), theme, color);
  return {
    fill: filling?.(rect) ?? "transparent",
    stroke: chart.penOf(child(own, "spPr", "ln") ? own : series.element),
  };
}

export function lineOf(chart: ChartPainter, { element, index }: Series): Pen | undefined {
  return chart.penOf(element, { color: autoColor(index, chart.book.theme), width: 2.25 });
}

export function paintMarker(chart: ChartPainter, series: Series, point: number, { x, y }: Point): void {
  const { theme } = chart.book;
  const marker = child(series.points.get(point), "marker") ?? child(series.element, "marker");
  const symbol = valueAt(marker, "symbol");
  if (symbol === "none") return;
  const shapes = Object.values(MARKERS);
  const radius = (numberOf(valueAt(marker, "size"), 2, 72) ?? 6) / 2;
  const path = Path.fromSvg(lookUp(MARKERS, symbol) ?? shapes[series.index % shapes.length])
    .transformed(new Transform(radius, 0, 0, radius, x, y));
  const color = autoColor(series.index, theme);
  const fill = fillingOf(child(marker, "spPr"), theme, color)?.(path.boundingRect) ?? "transparent";
  chart.painter.drawPath(path, { fill, stroke: chart.penOf(marker, { color }) });
}

export interface PointLabel {
  readonly label: Label;
  /** Such as "outEnd" or "t", if the chart says. */
  readonly position: string | undefined;
}

/** `share` is the point's part of a pie. */
export function labelOf(
  chart: ChartPainter,
  plot: Plot,
  series: Series,
  point: number,
  share?: number,
): PointLabel | undefined {
  const all = child(series.element, "dLbls") ?? child(plot.element, "dLbls");
  if (!all) return undefined;
  const own = childrenOf(all, "dLbl").find((label) => Number(valueAt(label, "idx")) === point);
  const holderOf = (name: string): Element => child(own, name) ? own! : all;
  const shows = (name: string): boolean | undefined => switchAt(holderOf(name), name);
  if (own ? switchAt(own, "delete") : switchAt(all, "delete")) return undefined;
  const pattern = patternOf(holderOf("numFmt"), series.values.pattern);
  const textOf = (value: number, code: string): string => formatValue(value, code, chart.book).text;
  const fields: Record<string, string | undefined> = {
    SERIESNAME: series.name,
    CATEGORYNAME: series.categories.texts[point] ?? `${point + 1}`,
    VALUE: textOf(series.values.numbers[point] ?? 0, pattern),
    PERCENTAGE: share === undefined
      ? undefined
      : textOf(share, pattern.includes("%") && !shows("showVal") ? pattern : "0%"),
    CELLRANGE: series.labelCells.get(point),
  };
  const parts = Object.entries(LABEL_FIELDS).flatMap(([name, field]) => shows(name) ? fields[field] ?? [] : []);
  const [showsCells] = descendants(holderOf("extLst"), "showDataLabelsRange");
  if (isTrue(showsCells?.attributes.val) && fields.CELLRANGE) parts.unshift(fields.CELLRANGE);
  const written = childrenOf(child(own, "tx", "rich"), "p").map((paragraph) =>
    childrenOf(paragraph).map((run) => lookUp(fields, run.attributes.type) ?? textAt(run, "t") ?? "").join("")
  ).join("\n");
  const separator = textAt(holderOf("separator"), "separator") ??
    (isRound(plot) && !shows("showVal") ? "\n" : ", ");
  const text = written || parts.join(separator);
  if (text === "") return undefined;
  return {
    label: chart.label(text, chart.faceOf(own, chart.faceOf(all))),
    position: valueAt(holderOf("dLblPos"), "dLblPos"),
  };
}
