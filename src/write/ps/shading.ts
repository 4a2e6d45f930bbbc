// Gradients as shading dictionaries.
import { type Color, isNeutral } from "../../base/color/color.ts";
import type { GradientPaint } from "../../record/values.ts";
import { floats } from "../vector/rounding.ts";
import { array, components } from "./syntax.ts";
import type { PageSpaces } from "./color-spaces.ts";

export type AxialOrRadial = Extract<GradientPaint, { type: "linear" | "radial" }>;

/** The padded ends get a sliver of their own, as a hard stop at 0 or 1 would otherwise lose its outer colour. */
const SLIVER = 1e-5;

export function shading(paint: AxialOrRadial, spaces: PageSpaces): string {
  const { inks } = paint.stops[0].color;
  const isGray = paint.stops.every(({ color }) => isNeutral(color));
  const stops = [
    { offset: 0, color: paint.stops[0].color },
    ...paint.stops.map(({ offset, color }) => ({ offset: Math.max(SLIVER, Math.min(1 - SLIVER, offset)), color })),
    { offset: 1, color: paint.stops.at(-1)!.color },
  ];
  const spans = stops.slice(1).map((to, index) => ({ from: stops[index], to }))
    .filter(({ from, to }) => to.offset - from.offset > SLIVER / 2);
  const ramp = (from: Color, to: Color): string =>
    `<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [${components(from, isGray)}] /C1 [${components(to, isGray)}] >>\n`;
  const coordinates = paint.type === "linear"
    ? floats(paint.from.x, paint.from.y, paint.to.x, paint.to.y)
    : floats(paint.focus.x, paint.focus.y, paint.focusRadius, paint.center.x, paint.center.y, paint.radius);
  return `<< /ShadingType ${paint.type === "linear" ? 2 : 3} /ColorSpace ${
    inks ? spaces.nameOf(inks) : isGray ? "/DeviceGray" : "/DeviceRGB"
  }
/Coords [${coordinates}] /Extend [true true]
/Function << /FunctionType 3 /Domain [0 1] /Functions [
${spans.map(({ from, to }) => ramp(from.color, to.color)).join("")}]
/Bounds ${array(spans.slice(1).map(({ from }) => floats(from.offset)))}
/Encode ${array(spans.map(() => "0 1"))} >> >>`;
}
