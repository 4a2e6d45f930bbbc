// The colours, fills and outlines of shapes and charts.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import { hexOfName } from "../../../base/color/names.ts";
import type { Rect } from "../../../base/geometry/rect.ts";
import type { Brush } from "../../../paint/brush.ts";
import type { Pen } from "../../../paint/pen.ts";
import { channelsOf, HEX, hexOf, mixed, relit, type Theme, THEME_SLOTS } from "../colors.ts";
import { gradientOf } from "../sheet/paint-fills.ts";
import { child, lookUp, numberOf, valueAt } from "../xml.ts";
import { clamp } from "../../../base/arithmetic.ts";

/** The units of a drawing in a point. */
const EMUS = 12_700;
const SLOT_NAMES = { tx1: "dk1", bg1: "lt1", tx2: "dk2", bg2: "lt2" };
const SHORT_WORDS: Readonly<Record<string, string>> = { dk: "dark", lt: "light", med: "medium" };
const DASHES: Readonly<Record<string, readonly number[]>> = {
  dot: [1, 3],
  dash: [4, 3],
  lgDash: [8, 3],
  dashDot: [4, 3, 1, 3],
  lgDashDot: [8, 3, 1, 3],
  lgDashDotDot: [8, 3, 1, 3, 1, 3],
  sysDot: [1, 1],
  sysDash: [3, 1],
  sysDashDot: [3, 1, 1, 1],
  sysDashDotDot: [3, 1, 1, 1, 1, 1],
};

/** Gives the brush for a shape's box. */
export type Filling = (rect: Rect) => Brush;

export function pointsOf(emus: string | undefined): number | undefined {
  const number = numberOf(emus, -1e10, 1e10);
  return number && number / EMUS;
}

/** The colour that an element holds. */
export function colorIn(holder: Element | undefined, theme: Theme): string | undefined {
  const color = childrenOf(holder).find(({ name }) => name.endsWith("Clr"));
  if (!color) return undefined;
  const { val = "", lastClr, r, g, b } = color.attributes;
  const given = color.name === "scrgbClr"
    ? hexOf([r, g, b].map((part) => ((numberOf(part, 0) ?? 0) / 1e5) ** (1 / 2.2))).slice(1)
    : theme.colors[THEME_SLOTS.indexOf(lookUp(SLOT_NAMES, val) ?? val)] ?? lastClr ?? presetOf(val) ?? val;
  let hex = `#${HEX.test(given) ? given : val === "window" ? "ffffff" : "000000"}`;
  let alpha = "";
  const inLight = (change: (light: number) => number): string =>
    hexOf(channelsOf(hex).map((channel) => change(channel ** 2.2) ** (1 / 2.2)));
  for (const { name, attributes } of childrenOf(color)) {
    const share = (numberOf(attributes.val, -1e6, 1e6) ?? 1e5) / 1e5;
    const part = clamp(share, 0, 1);
    if (name === "lumMod") hex = relit(hex, (lightness) => lightness * share);
    else if (name === "lumOff") hex = relit(hex, (lightness) => lightness + share);
    else if (name === "shade") hex = inLight((light) => light * part);
    else if (name === "tint") hex = inLight((light) => light * part + 1 - part);
    else if (name === "alpha") alpha = hexOf([part]).slice(1);
  }
  return hex + alpha;
}

/** `fallback` holds unless the properties state a fill, or none. */
export function fillingOf(properties: Element | undefined, theme: Theme, fallback?: string): Filling | undefined {
  const fill = childrenOf(properties).find(({ name }) => /^(no|solid|grad|patt)Fill$/.test(name));
  const stops = childrenOf(child(fill, "gsLst")).map((stop) => ({
    offset: (numberOf(stop.attributes.pos, 0, 1e5) ?? 0) / 1e5,
    color: colorIn(stop, theme) ?? "#ffffff",
  })).sort((a, b) => a.offset - b.offset);
  if (stops.length > 1) {
    const angle = child(fill, "path")
      ? undefined
      : (numberOf(child(fill, "lin")?.attributes.ang, 0, 216e5) ?? 54e5) / 6e4;
    return (rect) => gradientOf({ angle, center: { x: 0.5, y: 0.5 }, stops }, rect);
  }
  const color = fill?.name === "pattFill"
    ? mixed(colorIn(child(fill, "bgClr"), theme) ?? "#ffffff", colorIn(child(fill, "fgClr"), theme) ?? "#000000", 0.4)
    : fill?.name === "noFill"
    ? undefined
    : colorIn(fill, theme) ?? fallback;
  return color ? () => color : undefined;
}

/** The outline of some properties. `fallback` fills in what they leave open. */
export function penOf(properties: Element | undefined, theme: Theme, fallback?: Pen): Pen | undefined {
  const line = child(properties, "ln");
  const color = colorIn(child(line, "solidFill") ?? child(line, "gradFill", "gsLst", "gs"), theme) ?? fallback?.color;
  if (!color || child(line, "noFill")) return undefined;
  const width = clamp(pointsOf(line?.attributes.w) ?? fallback?.width ?? 0.75, 0.25, 100);
  const dash = lookUp(DASHES, valueAt(line, "prstDash"))?.map((length) => length * width);
  return { color, width, dash, join: "round", cap: line?.attributes.cap === "rnd" && !dash ? "round" : "butt" };
}

/** The named colours are those of CSS, some with their first word cut short. */
function presetOf(name: string): string | undefined {
  return hexOfName(name.replace(/^(dk|lt|med)(?=[A-Z])/, (word) => SHORT_WORDS[word]).toLowerCase())?.slice(1);
}
