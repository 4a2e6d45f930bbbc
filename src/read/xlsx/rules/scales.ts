// The rules that show how large a number is: colour scales, data bars and icons.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { type ColorReader, mixed } from "../colors.ts";
import type { Overlay } from "../formats.ts";
import { child, isTrue, numberOf, textAt } from "../xml.ts";
import { FormulaError } from "../formulas/scalars.ts";
import { iconOf } from "./icons.ts";
import { once } from "./once.ts";
import type { Apply } from "./rules.ts";
import type { Subject } from "./tests.ts";
import { clamp } from "../../../base/arithmetic.ts";

/** Gives what gives the numbers that a rule's stops stand at. */
function stopsOf(rule: Element, subject: Subject): () => number[] {
  const numbers = subject.numbers();
  const stops = childrenOf(rule, "cfvo").map((stop) => {
    const { type, val = textAt(stop, "f") } = stop.attributes;
    return { type, formula: val && !/min|max/i.test(type ?? "") ? subject.compile(val) : undefined };
  });
  if (stops.length < 2) throw new FormulaError("stops that it lacks");
  return once(() => {
    const all = numbers();
    const [min, max] = [all[0], all[all.length - 1]];
    return stops.map(({ type, formula }) => {
      const given = Number(formula?.(0, 0)) || 0;
      if (type === "min" || type === "autoMin") return type === "min" ? min : Math.min(0, min);
      if (type === "max" || type === "autoMax") return type === "max" ? max : Math.max(0, max);
      if (type === "percent") return min + (max - min) * given / 100;
      if (type !== "percentile") return given;
      const place = clamp(given / 100, 0, 1) * (all.length - 1);
      return all[Math.floor(place)] + (place % 1) * (all[Math.ceil(place)] - all[Math.floor(place)]);
    });
  });
}

/** From 0 to 1. */
function shareOf(value: number, low: number, high: number): number {
  return value >= high ? 1 : value <= low ? 0 : (value - low) / (high - low) || 0;
}

export function colorScaleOf(scale: Element, subject: Subject, colorOf: ColorReader): Apply {
  const stops = stopsOf(scale, subject);
  const colors = childrenOf(scale, "color").map((color) => colorOf(color));
  const overlays = new Map<string, Overlay>();
  return (effects, value) => {
    if (typeof value !== "number") return false;
    const at = stops().length > 2 && value > stops()[1] ? 1 : 0;
    const share = shareOf(value, stops()[at], stops()[at + 1]);
    const color = mixed(colors[at] ?? "#ffffff", colors[at + 1] ?? "#ffffff", share);
    if (!overlays.has(color)) overlays.set(color, { fill: { color } });
    return effects.overlays.push(overlays.get(color)!) > 0;
  };
}

export function barOf(bar: Element, extension: Element | undefined, subject: Subject, colorOf: ColorReader): Apply {
  const newest = extension ?? bar;
  const stops = stopsOf(newest, subject);
  const { gradient = "1", border, axisPosition, direction, negativeBarColorSameAsPositive } = newest.attributes;
  const shortest = numberOf(newest.attributes.minLength, 0, 100) ?? 10;
  const longest = numberOf(newest.attributes.maxLength, 0, 100) ?? 90;
  const positive = colorOf(child(bar, "color") ?? child(bar, "fillColor")) ?? "#638ec6";
  const negative = isTrue(negativeBarColorSameAsPositive) ? positive : colorOf(child(newest, "negativeFillColor"));
  const edge = isTrue(border) ? colorOf(child(newest, "borderColor")) : undefined;
  const hasAxis = Boolean(child(newest, "axisColor")) && axisPosition !== "none";
  return (effects, value) => {
    if (typeof value !== "number") return false;
    const [low, high] = stops();
    const isSplit = hasAxis && (low < 0 || axisPosition === "middle");
    const reach = Math.max(Math.abs(low), Math.abs(high));
    const [from, to] = axisPosition === "middle" ? [-reach, reach] : [low, high];
    const start = isSplit ? shareOf(0, from, to) : 0;
    const end = isSplit
      ? shareOf(value, from, to)
      : (shortest + (longest - shortest) * shareOf(value, low, high)) / 100;
    const color = value < 0 ? negative ?? positive : positive;
    effects.hidesValue ||= !isTrue(bar.attributes.showValue ?? "1");
    effects.bar ??= (painter, { x, y, width, height }, isRightToLeft) => {
      const isMirrored = direction ? direction === "rightToLeft" : isRightToLeft;
      const [base, tip] = [start, end].map((share) => ({ x: x + width * (isMirrored ? 1 - share : share), y }));
      const rect = { x: Math.min(base.x, tip.x), y, width: Math.abs(tip.x - base.x), height };
      const stops = [{ offset: 0, color }, { offset: 1, color: mixed(color, "#ffffff", 0.9) }];
      if (width <= 0 || height <= 0) return;
      if (rect.width > 0) {
        painter.fillRect(rect, isTrue(gradient) ? { type: "linear", from: base, to: tip, stops } : color);
      }
      if (rect.width > 0 && edge) painter.drawRect(rect, { stroke: { color: value < 0 ? color : edge, width: 0.5 } });
      if (isSplit) painter.drawLine(base, { x: base.x, y: y + height }, { width: 0.4, dash: [1, 1] });
    };
    return true;
  };
}

export function iconsOf(set: Element, subject: Subject): Apply {
  const { iconSet: name = "3TrafficLights1", reverse, showValue = "1" } = set.attributes;
  const stops = stopsOf(set, subject);
  const includes = childrenOf(set, "cfvo").map(({ attributes }) => isTrue(attributes.gte ?? "1"));
  const own = childrenOf(set, "cfIcon").map(({ attributes }) => attributes);
  const icons = includes.map((_, at) => {
    const place = isTrue(reverse) ? includes.length - 1 - at : at;
    const { iconSet = name, iconId = place } = own[place] ?? {};
    const icon = iconOf(iconSet, Number(iconId));
    if (!icon && iconSet !== "NoIcons") throw new FormulaError(`the icons "${iconSet}"`);
    return icon;
  });
  return (effects, value) => {
    if (typeof value !== "number") return false;
    effects.icon ??=
      icons[stops().findLastIndex((stop, at) => at === 0 || value > stop || (value === stop && includes[at]))];
    effects.hidesValue ||= !isTrue(showValue);
    return true;
  };
}
