// The small charts that lie within cells.
import type { Element } from "../../../base/xml/element.ts";
import { inflate, type Point, type Rect } from "../../../base/geometry/rect.ts";
import type { Painter } from "../../../paint/painter.ts";
import type { ColorReader } from "../colors.ts";
import { nameOfCell, parseRanges, type Range } from "../range.ts";
import type { SheetContext } from "../sheet/extras.ts";
import { child, descendants, isTrue, numberOf, textAt } from "../xml.ts";
import type { Paint } from "./anchors.ts";
import { clamp, maxOf, minOf } from "../../../base/arithmetic.ts";

export interface Sparkline extends Range {
  readonly paint: Paint;
}

type Numbers = readonly (number | undefined)[];

export async function readSparklines({ stored, values, losses }: SheetContext): Promise<Sparkline[]> {
  const groups = descendants(stored.root, "sparklineGroup").map((group) => ({
    group,
    lines: descendants(group, "sparkline").flatMap((line) => {
      const [place] = parseRanges(textAt(line, "sqref") ?? "");
      const formula = textAt(line, "f");
      const source = formula ? values.refer(formula, stored.sheet) : undefined;
      if (place && formula && !source) {
        losses.drawing("a sparkline whose cells cannot be found", nameOfCell(place.top, place.left));
      }
      if (source) values.want(source.sheet, source.left, source.right);
      return place && source ? [{ place, source }] : [];
    }),
  }));
  await values.load();
  return groups.flatMap(({ group, lines }) => {
    const empty = group.attributes.displayEmptyCellsAs === "zero" ? 0 : undefined;
    const all = lines.map(({ source }) => values.table(source).flat().map((it) => typeof it === "number" ? it : empty));
    const shared = endsOf(all.flat());
    return lines.map(({ place: { top, left } }, index) => {
      const own = endsOf(all[index]);
      const ends = (["Min", "Max"] as const).map((end, at) => {
        const kind = group.attributes[`${end.toLowerCase()}AxisType`];
        return kind === "custom"
          ? numberOf(group.attributes[`manual${end}`]) ?? 0
          : (kind === "group" ? shared : own)[at];
      });
      const paint: Paint = (painter, rect) =>
        paintLine(painter, inflate(rect, -2), { group, numbers: all[index], ends }, stored.book.colorOf);
      return { top, left, bottom: top, right: left, paint };
    });
  });
}

function endsOf(numbers: Numbers): number[] {
  const known = numbers.filter((number) => number !== undefined);
  return [minOf(known), maxOf(known)];
}

function paintLine(
  painter: Painter,
  rect: Rect,
  { group, numbers, ends }: { group: Element; numbers: Numbers; ends: readonly number[] },
  colorOf: ColorReader,
): void {
  const { type = "line", lineWeight, displayXAxis, rightToLeft, displayEmptyCellsAs } = group.attributes;
  const [min, max] = endsOf(numbers);
  if (min > max || rect.width <= 0 || rect.height <= 0) return;
  const [low, high] = type === "stacked" ? [-1, 1] : ends;
  const slot = rect.width / numbers.length;
  const yOf = (value: number): number =>
    rect.y +
    rect.height *
      (high > low ? clamp((high - value) / (high - low) || 0, 0, 1) : type === "line" ? 0.5 : 0);
  const series = colorOf(child(group, "colorSeries")) ?? "#376092";
  const markOf = (value: number, index: number): string | undefined => {
    const marks = {
      High: value === max,
      Low: value === min,
      First: index === 0,
      Last: index === numbers.length - 1,
      Negative: value < 0,
      Markers: type === "line",
    };
    const name = Object.entries(marks).find(([name, holds]) => holds && isTrue(group.attributes[name.toLowerCase()]))
      ?.[0];
    return name && (colorOf(child(group, `color${name}`)) ?? series);
  };
  const stretches: Point[][] = [[]];
  const dots: [Point, string][] = [];
  numbers.forEach((value, index) => {
    if (value === undefined) return displayEmptyCellsAs === "span" || stretches.push([]);
    const x = rect.x + slot * (isTrue(rightToLeft) ? numbers.length - index - 0.5 : index + 0.5);
    const y = yOf(type === "stacked" ? Math.sign(value) : value);
    const mark = markOf(value, index);
    const base = high > low ? yOf(0) : rect.y + rect.height;
    const height = Math.max(value === 0 ? 0 : 0.6, Math.abs(y - base));
    if (type !== "line") {
      return painter.fillRect({ x: x - 0.4 * slot, y: Math.min(y, base), width: 0.8 * slot, height }, mark ?? series);
    }
    stretches.at(-1)!.push({ x, y });
    if (mark) dots.push([{ x, y }, mark]);
  });
  const width = numberOf(lineWeight, 0.25, 6) ?? 0.75;
  if (isTrue(displayXAxis) && low <= 0 && high >= 0) {
    painter.fillRect({ ...rect, y: yOf(0), height: 0.4 }, colorOf(child(group, "colorAxis")) ?? "black");
  }
  for (const points of stretches) {
    if (points.length > 1) painter.drawPolyline(points, { color: series, width, join: "round" });
  }
  for (const [point, color] of dots) painter.drawPoints([point], { color, width: width + 1.8, cap: "round" });
}
