// What a form's controls show on paper.
import { clamp } from "../../base/arithmetic.ts";
import { inflate, type Rect } from "../../base/geometry/rect.ts";
import { type Element, elementsOf, textOf } from "../../base/xml/element.ts";
import { type Art, PIXEL, type Style, type TextStyle } from "../../layout/box/style.ts";
import { metricsOfText } from "../../layout/box/text-metrics.ts";
import type { Painter } from "../../paint/painter.ts";
import { layoutLine } from "../../text/line.ts";
import { integerOf } from "../markup/names.ts";

export const CONTROL = /^(input|select|textarea|button|progress|meter)$/;
const EDGE = "#767676";
const ACCENT = "#0075ff";
const BUTTONS = new Map([["submit", "Submit"], ["reset", "Reset"], ["button", ""], ["file", "No file chosen"]]);
/** The room that a list's arrow takes. */
const ARROW = 20 * PIXEL;

function typeOf({ name, attributes }: Element): string {
  return name === "input" ? attributes.type?.toLowerCase() ?? "text" : name;
}

/** Its value. It is undefined for one whose children say what it shows. */
export function valueOf(element: Element): string | undefined {
  const { value } = element.attributes;
  const type = typeOf(element);
  if (type === "select") {
    const options = elementsOf(element).filter(({ name }) => name === "option");
    const selected = options.filter(({ attributes }) => attributes.selected !== undefined);
    return (selected.length > 0 ? selected : options.slice(0, 1)).map((option) => textOf(option).trim()).join(", ");
  }
  if (element.name !== "input") return type === "textarea" ? textOf(element) : undefined;
  if (type === "checkbox" || type === "radio") return "";
  return type === "password" ? "•".repeat(value?.length ?? 0) : value ?? BUTTONS.get(type) ?? "";
}

/** Among Platen's own text, a control is only text. */
export function plainTextOfControl(element: Element): string | undefined {
  const type = typeOf(element);
  const isChecked = element.attributes.checked !== undefined;
  if (type === "checkbox" || type === "radio") return (type === "radio" ? "○◉" : "☐☑")[Number(isChecked)];
  return element.name === "input" ? valueOf(element) || "__________" : valueOf(element);
}

/** The size of its content, where its attributes give that. */
export function sizeOfControl(element: Element, text: TextStyle): { width?: number; height?: number } {
  const { name, attributes } = element;
  const { resolved, strut } = metricsOfText(text);
  const count = (attribute: string, fallback: number): number =>
    clamp(integerOf(attributes[attribute]) ?? fallback, 1, 10_000);
  if (name === "textarea") {
    return {
      width: count("cols", 20) * layoutLine("0", resolved, 0) + 15 * PIXEL,
      height: count("rows", 2) * strut.height,
    };
  }
  if (name === "select") {
    const widths = elementsOf(element).filter(({ name }) => name === "option").map((option) =>
      layoutLine(textOf(option).trim(), resolved, 0)
    );
    return { width: widths.reduce((most, width) => Math.max(most, width), 0) + ARROW };
  }
  return name === "input" && !BUTTONS.has(typeOf(element))
    ? { width: (count("size", 20) * 0.525 + 0.975) * text.size }
    : {};
}

/** A browser draws a thin line in the room of the bevel that its sheet names. */
export function withOwnFrame(style: Style): Style {
  if (!/inset|outset/.test(style.borderTopStyle) || style.borderTopWidth !== 2 * PIXEL) return style;
  const wider = (padding: Style["paddingTop"]): Style["paddingTop"] =>
    typeof padding === "number" ? padding + PIXEL : padding;
  const sides = ["Top", "Right", "Bottom", "Left"] as const;
  const changes = sides.flatMap((
    side,
  ) => [[`border${side}Width`, PIXEL], [`border${side}Style`, "solid"], [
    `padding${side}`,
    wider(style[`padding${side}`]),
  ]]);
  return { ...style, ...Object.fromEntries(changes) };
}

export function paintArrow(painter: Painter, { x, y, width, height }: Rect): void {
  const [middle, centre] = [y + height / 2, x + width - ARROW / 2];
  painter.drawPolyline([{ x: centre - 3, y: middle - 1.5 }, { x: centre, y: middle + 1.5 }, {
    x: centre + 3,
    y: middle - 1.5,
  }], { width: 1.2 });
}

/** The picture of a control that has no text. */
export function artOfControl(element: Element): Art | undefined {
  const { attributes } = element;
  const type = typeOf(element);
  const isChecked = attributes.checked !== undefined;
  const art = (width: number, height: number, paint: Art["paint"]): Art => ({
    width: width * PIXEL,
    height: height * PIXEL,
    ratio: NaN,
    paint,
  });
  const outline = { fill: "white", stroke: { color: isChecked ? ACCENT : EDGE, width: PIXEL } };
  if (type === "radio") {
    return art(13, 13, (painter, rect) => {
      painter.drawEllipse(inflate(rect, -PIXEL / 2), outline);
      if (isChecked) painter.drawEllipse(inflate(rect, -0.2 * rect.width, -0.2 * rect.height), { fill: ACCENT });
    });
  }
  if (type === "checkbox") {
    return art(13, 13, (painter, rect) => {
      const { x, y, width, height } = rect;
      painter.drawRoundedRect(inflate(rect, -PIXEL / 2), 2 * PIXEL, { ...outline, fill: isChecked ? ACCENT : "white" });
      const tick = [[0.2, 0.5], [0.42, 0.72], [0.8, 0.25]].map(([across, down]) => ({
        x: x + across * width,
        y: y + down * height,
      }));
      if (isChecked) painter.drawPolyline(tick, { color: "white", width: 0.16 * width });
    });
  }
  if (type !== "progress" && type !== "meter" && type !== "range") return undefined;
  const [min, max, value] = [
    attributes.min ?? 0,
    attributes.max ?? (type === "range" ? 100 : 1),
    attributes.value ?? (type === "range" ? 50 : 0),
  ].map(Number);
  return art(129, 16, (painter, rect) => {
    const bar = inflate(rect, 0, -rect.height / 4);
    const share = clamp((value - min) / (max - min) || 0, 0, 1);
    painter.drawRoundedRect(bar, bar.height / 2, { fill: "#efefef", stroke: { color: "#b2b2b2", width: PIXEL } });
    if (share > 0) {
      painter.drawRoundedRect({ ...bar, width: share * bar.width }, bar.height / 2, {
        fill: type === "meter" ? "#107c10" : ACCENT,
      });
    }
  });
}
