import type { Transform } from "../../base/geometry/transform.ts";
import type { Point } from "../../base/geometry/rect.ts";
import type { Brush } from "../../paint/brush.ts";
import type { Spread } from "../../record/values.ts";
import { childrenOf, type Element } from "../../base/xml/element.ts";
import { matrixOf, numberOf } from "./values.ts";

/** The brush of a normalised gradient. `units` takes the gradient's units to the shape's. */
export function gradientOf(gradient: Element, units: Transform): Brush {
  const { name, attributes } = gradient;
  const point = (x: string, y: string): Point => ({ x: numberOf(gradient, x), y: numberOf(gradient, y) });
  const stops = childrenOf(gradient).map((stop) => {
    const alpha = Math.round(numberOf(stop, "stop-opacity", 1) * 255).toString(16).padStart(2, "0");
    return { offset: numberOf(stop, "offset"), color: `${stop.attributes["stop-color"]}${alpha}` };
  });
  const transform = units.multiply(matrixOf(attributes.gradientTransform));
  if (!transform.invert()) return "transparent";
  const common = { stops, transform, spread: attributes.spreadMethod as Spread | undefined };
  if (name === "linearGradient") return { type: "linear", from: point("x1", "y1"), to: point("x2", "y2"), ...common };
  const radius = numberOf(gradient, "r");
  const focusRadius = numberOf(gradient, "fr");
  return { type: "radial", center: point("cx", "cy"), radius, focus: point("fx", "fy"), focusRadius, ...common };
}
