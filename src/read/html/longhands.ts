// An element's declarations as single properties, from its kind, its old attributes and its CSS.
import { SIDES } from "../../base/page/margins.ts";
import type { Element } from "../../base/xml/element.ts";
import type { Declaration } from "../css/sheet.ts";
import { DECLARATIONS } from "./tags.ts";
import { colorOf, fourSides, wordsOf } from "./values.ts";
import { clamp } from "../../base/arithmetic.ts";

export type Longhands = Map<string, string>;

const BORDER_STYLE = /^(none|hidden|solid|dashed|dotted|double|groove|ridge|inset|outset)$/;
const BORDER_WIDTH = /^([\d.]|thin$|medium$|thick$)/;
const FONT_SIZE = /^([\d.]+[a-z%]+|(x+-)?(small|large)r?|medium|smaller)$/;
const FONT_SIZES = ["x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];
const LIST_TYPES: Readonly<Record<string, string>> = {
  1: "decimal",
  a: "lower-alpha",
  A: "upper-alpha",
  i: "lower-roman",
  I: "upper-roman",
};
const LOGICAL: Readonly<Record<string, readonly string[]>> = {
  "block": ["top", "bottom"],
  "inline": ["left", "right"],
  "block-start": ["top"],
  "block-end": ["bottom"],
  "inline-start": ["left"],
  "inline-end": ["right"],
};
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["page-break-before", "break-before"],
  ["page-break-after", "break-after"],
  ["page-break-inside", "break-inside"],
  ["text-decoration-line", "text-decoration"],
  ["font-variant-caps", "font-variant"],
  ["font-variant-numeric", "font-variant"],
  ["-webkit-hyphens", "hyphens"],
]);
/** Their values hold names or text, whose case matters. */
const CASED = /^(font|font-family|content|background|background-image)$/;

/** It is undefined for an element that has none. */
export function longhandsOf(element: Element, declarations: readonly Declaration[] | undefined): Longhands | undefined {
  const own = DECLARATIONS.get(element.name);
  const hints = hintsOf(element);
  if (!own && hints.length === 0 && !declarations?.length) return undefined;
  const longhands: Longhands = new Map();
  for (const [property, value] of [...own ?? [], ...hints]) expand(longhands, property, value);
  for (const { property, value } of declarations ?? []) {
    expand(longhands, SYNONYMS.get(property) ?? property, CASED.test(property) ? value : value.toLowerCase());
  }
  return longhands;
}

/** Presentational hints: the properties that attributes stand for. */
function hintsOf({ name, attributes }: Element): [string, string][] {
  const hints: [string, string][] = [];
  for (const attribute in attributes) {
    const value = attributes[attribute]!.trim();
    const lower = value.toLowerCase();
    const color = /^[\da-f]{6}$/.test(lower) ? `#${lower}` : lower;
    if (attribute === "hidden") hints.push(["display", "none"]);
    else if (attribute === "dir") hints.push(["direction", lower]);
    else if (attribute === "bgcolor") hints.push(["background-color", color]);
    else if (attribute === "valign") hints.push(["vertical-align", lower]);
    else if (attribute === "nowrap") hints.push(["white-space", "nowrap"]);
    else if (attribute === "width" || attribute === "height") hints.push([attribute, lower]);
    else if (attribute === "color" && name === "font") hints.push(["color", color]);
    else if (attribute === "face" && name === "font") hints.push(["font-family", value]);
    else if (attribute === "size" && name === "font") {
      const step = (/^[+-]/.test(value) ? 3 : 0) + (parseInt(value) || 3);
      hints.push(["font-size", FONT_SIZES[clamp(step, 1, 7) - 1]]);
    } else if (attribute === "type" && /^(ol|ul)$/.test(name)) {
      hints.push(["list-style-type", LIST_TYPES[value] ?? lower]);
    }
  }
  return hints;
}

function expand(longhands: Longhands, property: string, value: string): void {
  const [, group, part] = /^(margin|padding|border)(?:-(.+))?$/.exec(property) ?? [];
  if (group === "border") return expandBorder(longhands, part, value);
  if (group && !part) return fourSides(value).forEach((side, at) => longhands.set(`${group}-${SIDES[at]}`, side));
  if (group && Object.hasOwn(LOGICAL, part)) {
    const words = wordsOf(value);
    return LOGICAL[part].forEach((side, at) => longhands.set(`${group}-${side}`, words[at] ?? words[0]));
  }
  if (property === "font") return expandFont(longhands, value);
  if (property === "background" || property === "background-image") return expandBackground(longhands, property, value);
  if (property === "list-style") {
    const type = wordsOf(value).find((word) => !/^(inside|outside|url\()/.test(word));
    longhands.set("list-style-type", type ?? "disc");
  } else if (property === "columns") {
    longhands.set("column-count", wordsOf(value).find((word) => /^\d+$/.test(word)) ?? value);
  } else longhands.set(property, value);
}

function expandBorder(longhands: Longhands, part: string | undefined, value: string): void {
  const sides = part === undefined ? SIDES : SIDES.filter((side) => side === part);
  const words = wordsOf(value);
  for (const side of sides) {
    longhands.set(`border-${side}-style`, words.find((word) => BORDER_STYLE.test(word)) ?? "none");
    longhands.set(`border-${side}-width`, words.find((word) => BORDER_WIDTH.test(word)) ?? "medium");
    longhands.set(`border-${side}-color`, words.find(colorOf) ?? "currentcolor");
  }
  if (sides.length > 0) return;
  if (!/^(style|width|color)$/.test(part!)) longhands.set(`border-${part}`, value);
  else fourSides(value).forEach((side, at) => longhands.set(`border-${SIDES[at]}-${part}`, side));
}

function expandFont(longhands: Longhands, value: string): void {
  const words = wordsOf(value);
  const lower = words.map((word) => word.toLowerCase());
  const at = lower.findIndex((word) => FONT_SIZE.test(word));
  if (at < 0) return;
  const before = lower.slice(0, at);
  const hasLineHeight = words[at + 1] === "/";
  longhands.set("font-style", before.find((word) => /^(italic|oblique)$/.test(word)) ?? "normal");
  longhands.set("font-weight", before.find((word) => /^(bold|\d+$)/.test(word)) ?? "normal");
  longhands.set("font-size", lower[at]);
  longhands.set("line-height", hasLineHeight ? lower[at + 2] ?? "normal" : "normal");
  longhands.set("font-family", words.slice(at + (hasLineHeight ? 3 : 1)).join(" "));
  if (before.includes("small-caps")) longhands.set("font-variant", "small-caps");
}

/** A gradient's first colour stands in for it, so that light text on it can still be read. */
function expandBackground(longhands: Longhands, property: string, value: string): void {
  const words = wordsOf(value);
  const image = words.find((word) => /^(url|[\w-]*gradient)\(/i.test(word));
  const inGradient = wordsOf(/gradient\((.*)\)$/is.exec(image ?? "")?.[1] ?? "");
  const color = [...words, ...inGradient].find(colorOf) ?? (property === "background" ? "transparent" : undefined);
  if (color) longhands.set("background-color", color);
  longhands.set("background-image", image ?? "none");
}
