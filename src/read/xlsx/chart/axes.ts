// The plots that stand on axes: it finds the scales and the room, and paints the grid, the axes and their labels.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { inflate, type Point, type Rect } from "../../../base/geometry/rect.ts";
import { child, numberOf, switchAt, valueAt } from "../xml.ts";
import { type ChartPainter, type Edge, type Label, turnOf, without } from "./chart-painter.ts";
import { type Data, isScattered, type Plot, spansOf } from "./model.ts";
import { categoryScale, isReversed, numberScale, type Scale } from "./scales.ts";
import { paintPlot, placesAcross } from "./series.ts";
import { clamp, maxOf, minOf } from "../../../base/arithmetic.ts";

export const GRAY = { color: "#868686", width: 0.75 };
const NO_DATA: Data = { numbers: [], texts: [], pattern: "General" };
const TICK = 3;
const GAP = 5;
/** Later ones lie on top. */
const LAYERS = ["area", "bar", "line", "scatter", "bubble"];

interface Axis {
  readonly element: Element | undefined;
  readonly scale: Scale;
  readonly isLevel: boolean;
  /** The id of the axis that it crosses. */
  readonly other: string;
}

/** An axis with its labels, which have been fitted to its length. */
interface Decorated extends Axis {
  /** Where along the other axis its line and its labels lie. */
  readonly crossing: number;
  readonly labelsAt: number;
  readonly edge: Edge;
  readonly labels: readonly { readonly share: number; readonly label: Label }[];
  readonly depth: number;
  readonly title: Label | undefined;
  readonly slant: number;
}

/** With `isInner`, `room` is for the plots alone, and the labels lie outside it. */
export function paintOnAxes(chart: ChartPainter, plots: readonly Plot[], room: Rect, isInner: boolean): void {
  if (plots.length === 0) return;
  const { painter } = chart;
  const empty = valueAt(chart.root, "chart", "dispBlanksAs") === "zero" ? 0 : undefined;
  const axes = axesOf(chart, plots, room, empty);
  const decorateIn = (rect: Rect): Decorated[] =>
    [...axes.values()].filter(({ element }) => element && !switchAt(element, "delete"))
      .map((axis) => decorate(chart, axis, axes.get(axis.other)!, rect));
  const inside = (decorated: readonly Decorated[]): Rect =>
    isInner ? room : decorated.reduce((rect, { edge, depth, title, isLevel }) => {
      return without(rect, edge, depth + GAP + (title ? GAP + (isLevel ? title.height : title.width) : 0));
    }, without(without(room, "right", 2 * GAP), "top", GAP));
  const decorated = decorateIn(inside(decorateIn(room)));
  const rect = inside(decorated);
  const pointAt = (isLevel: boolean, along: number, across: number): Point => ({
    x: rect.x + rect.width * (isLevel ? along : across),
    y: rect.y + rect.height * (1 - (isLevel ? across : along)),
  });

  chart.box(child(chart.root, "chart", "plotArea"), rect);
  for (const { element, scale, isLevel } of axes.values()) {
    const lines = child(element, "majorGridlines");
    const pen = lines && chart.penOf(lines, GRAY);
    if (pen) {
      painter.drawLines(scale.ticks.map((at) => [pointAt(isLevel, at, 0), pointAt(isLevel, at, 1)] as const), pen);
    }
  }
  const later: (() => void)[] = [];
  painter.save();
  painter.clipRect(inflate(rect, 1));
  for (const plot of plots.toSorted((a, b) => LAYERS.indexOf(a.kind) - LAYERS.indexOf(b.kind))) {
    const [across, values] = idsOf(plot).map((id) => axes.get(id)!);
    const base = crossingOf(across, values);
    const place = (along: number, up: number): Point => pointAt(across.isLevel, along, up);
    later.push(...paintPlot(chart, plot, { across: across.scale, values: values.scale, base, empty, pointAt: place }));
  }
  painter.restore();
  for (const axis of decorated) paintAxis(chart, axis, (along, across) => pointAt(axis.isLevel, along, across));
  for (const paint of later) paint();
}

function idsOf({ axes: [across = "across", values = "values"] }: Plot): [string, string] {
  return [across, values === across ? "values" : values];
}

function axesOf(chart: ChartPainter, plots: readonly Plot[], room: Rect, empty: number | undefined): Map<string, Axis> {
  const notation = chart.book;
  const elementOf = (id: string): Element | undefined =>
    childrenOf(child(chart.root, "chart", "plotArea")).find((it) =>
      it.name.endsWith("Ax") && valueAt(it, "axId") === id
    );
  const axes = new Map<string, Axis>();
  for (const plot of plots) {
    idsOf(plot).forEach((id, role) => {
      if (axes.has(id)) return;
      const element = elementOf(id);
      const other = idsOf(plot)[1 - role];
      const users = plots.filter((it) => idsOf(it)[role] === id);
      const all = users.flatMap(({ series }) => series);
      const isLevel = (role === 0) !== plot.isSideways;
      if (role === 0 && !isScattered(plot)) {
        const categories = all.find((it) => it.categories.texts.length > 0)?.categories ?? NO_DATA;
        const count = all.reduce((max, { values }) => Math.max(max, values.numbers.length), categories.texts.length);
        const between = valueAt(elementOf(other), "crossBetween") ?? (plot.kind === "area" ? "midCat" : "between");
        const isBetween = between === "between" || users.some(({ kind }) => kind === "bar");
        const scale = categoryScale(element, categories, count, isBetween, notation);
        return axes.set(id, { element, other, isLevel, scale });
      }
      const numbers = role === 0 ? all.flatMap(placesAcross) : users.flatMap((it) => {
        return spansOf(it, empty).flat().flatMap((span) => it.stacking === "none" ? span?.[1] : span);
      });
      const isLog = valueAt(element, "scaling", "logBase") !== undefined;
      const known = numbers.filter((number): number is number => number !== undefined && (!isLog || number > 0));
      const { size } = chart.faceOf(element);
      const min = minOf(known);
      const max = maxOf(known);
      const margin = plot.kind === "bubble" && !isLog && max > min ? (max - min) / 5 : 0;
      const scale = numberScale(element, {
        min: min - margin,
        max: max + margin,
        pattern: all[0]?.[role === 0 ? "categories" : "values"].pattern ?? "General",
        isPercent: role === 1 && plot.stacking === "percent",
        steps: clamp(isLevel ? room.width / (4.5 * size) : room.height / (1.6 * size), 2, 10),
        notation,
      });
      axes.set(id, { element, other, isLevel, scale });
    });
  }
  return axes;
}

/** Where along another axis an axis lies. */
function crossingOf({ element }: Axis, other: Axis): number {
  const start = isReversed(other.element) ? 1 : 0;
  const crosses = valueAt(element, "crosses");
  if (crosses === "max") return 1 - start;
  if (crosses === "min" || other.scale.slot > 0) return start;
  return clamp(other.scale.shareOf(numberOf(valueAt(element, "crossesAt")) ?? 0), 0, 1);
}

function decorate(chart: ChartPainter, axis: Axis, other: Axis, rect: Rect): Decorated {
  const { element, scale, isLevel } = axis;
  const face = chart.faceOf(element);
  const position = valueAt(element, "tickLblPos");
  const crossing = crossingOf(axis, other);
  const start = isReversed(other.element) ? 1 : 0;
  const labelsAt = position === "low" ? start : position === "high" ? 1 - start : crossing;
  const edge = isLevel ? (labelsAt === 1 ? "top" : "bottom") : labelsAt === 1 ? "right" : "left";
  const all = position === "none" ? [] : scale.labels;
  const length = isLevel ? rect.width : rect.height;
  const pitch = length / Math.max(1, all.length);
  const longest = (texts: readonly string[]): string => texts.reduce((a, b) => b.length > a.length ? b : a, "");
  const word = chart.label(longest(all.flatMap(({ text }) => text.split(/\s/))), face).width;
  const given = Math.floor(numberOf(valueAt(element, "tickLblSkip"), 1, 1e6) ?? 0);
  // Labels that do not fit side by side slant, and only then are some left out.
  const isCrowded = isLevel && scale.slot > 0 && word + 2 > pitch * (given || 1) && word > 2 * face.size;
  const slant = turnOf(child(element, "txPr")) ?? (isCrowded ? -45 : 0);
  const sin = Math.abs(Math.sin(slant * Math.PI / 180));
  const need = !isLevel ? 1.1 * face.size : slant ? Math.min(word + 2, 1.2 * face.size / sin) : word + 2;
  const every = Math.max(given, Math.ceil(need / pitch), 1);
  const width = !isLevel ? 0.4 * rect.width : slant ? Infinity : Math.max(word + 1, every * pitch - 2);
  const labels = all.filter((_, at) => at % every === 0).map(({ share, text }) => ({
    share,
    label: chart.label(text, face, width, slant),
  }));
  const depth = labels.reduce((max, { label }) => Math.max(max, isLevel ? label.height : label.width), 0);
  const title = chart.title(child(element, "title"), "Axis Title", chart.face.size, length, isLevel ? 0 : -90);
  return { ...axis, crossing, labelsAt, edge, labels, depth, title, slant };
}

function paintAxis(chart: ChartPainter, axis: Decorated, pointAt: (along: number, across: number) => Point): void {
  const { element, scale, isLevel, crossing, labelsAt, edge, depth, title, slant } = axis;
  const sign = edge === "bottom" || edge === "right" ? 1 : -1;
  const outward = ({ x, y }: Point, by: number): Point => isLevel ? { x, y: y + sign * by } : { x: x + sign * by, y };
  const pen = chart.penOf(element, GRAY);
  const marks = valueAt(element, "majorTickMark") ?? "out";
  const ticks = marks === "none" ? [] : scale.ticks.map((share) => {
    const point = pointAt(share, crossing);
    return [outward(point, marks === "out" ? 0 : -TICK), outward(point, marks === "in" ? 0 : TICK)] as const;
  });
  if (pen) chart.painter.drawLines([[pointAt(0, crossing), pointAt(1, crossing)], ...ticks], pen);
  for (const { share, label } of axis.labels) {
    const { x, y } = outward(pointAt(share, labelsAt), GAP + (isLevel ? label.height : label.width) / 2);
    // A slanted label ends at its tick.
    const shift = isLevel && slant % 90 !== 0 ? sign * Math.sign(slant) * Math.max(0, label.width / 2 - 4) : 0;
    label.paint({ x: x + shift, y });
  }
  title?.paint(
    outward(pointAt(0.5, labelsAt === 1 ? 1 : 0), depth + 2 * GAP + (isLevel ? title.height : title.width) / 2),
  );
}
