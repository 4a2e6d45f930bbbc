// Turns style sheets and `style` into attributes, so that each property can be normalised in one place.
import { childrenOf, type Element, elementsOf, textOf } from "../../base/xml/element.ts";
import type { Medium } from "../css/conditions.ts";
import { cascade, Matcher } from "../css/matcher.ts";
import { parseDeclarations, parseSheet } from "../css/sheet.ts";
import { addPlaces } from "../css/selectors.ts";
import { Variables } from "../css/variables.ts";

const PROPERTY = new RegExp(
  "^((fill|stroke|font|text|marker|stop|flood|color|transform|clip|mask)(-|$)|(opacity|display|visibility|" +
    "vector-effect|overflow|filter|direction|isolation|mix-blend-mode|paint-order|writing-mode|" +
    "lighting-color|line-height|baseline-shift|background-color|" +
    "(shape|image)-rendering|(letter|word)-spacing|(dominant|alignment)-baseline)$)",
);
/** These count in CSS, and not as attributes. */
const STYLE_ONLY = ["mix-blend-mode", "isolation", "font-kerning"];
const FONT = /^((?:\S+\s+){0,4}?)([\d.]+(?:[a-z]+|%)|(?:x+-)?(?:small|large)|medium)(?:\s*\/\s*\S+)?\s+(.+)$/;

/** A drawing has no width for a query to ask about. */
const MEDIUM: Medium = { width: NaN, height: NaN, supports: (property) => PROPERTY.test(property) };

/** `readImport` gives the text of a style sheet that another names. */
export function applyStyles(root: Element, readImport: (href: string) => string): void {
  const sheets = elementsOf(root)
    .filter(({ name, attributes }) => name === "style" && (attributes.type || "text/css") === "text/css");
  const parsed = sheets.map((sheet) => parseSheet(textOf(sheet), MEDIUM))
    .flatMap((
      sheet,
    ) => [...sheet.imports.map(({ href, layer }) => parseSheet(readImport(href), MEDIUM, layer)), sheet]);
  for (const sheet of sheets) sheet.children = [];
  const styled = new Map<Element, Element["attributes"]>();
  if (parsed.length > 0) addPlaces(root);
  style(root, parsed.length > 0 ? new Matcher(parsed, { isXml: true }) : undefined, new Variables(), styled);
  // Selectors must see each element's attributes as they were written, so none changes before all are matched.
  for (const [element, attributes] of styled) element.attributes = attributes;
}

function style(
  element: Element,
  matcher: Matcher | undefined,
  inherited: Variables,
  styled: Map<Element, Element["attributes"]>,
): void {
  const { style: own } = element.attributes;
  const declarations = cascade(
    matcher?.matchesOf(element).filter(({ pseudo }) => !pseudo) ?? [],
    own ? parseDeclarations(own) : [],
  );
  const variables = inherited.with(declarations);
  const fillIn = (value: string): string => variables.fillIn(value) ?? "inherit";
  const attributes: Element["attributes"] = {};
  for (const [name, value] of Object.entries(element.attributes)) {
    if (name !== "style" && !STYLE_ONLY.includes(name)) attributes[name] = value && fillIn(value);
  }
  for (const { property, value: written } of declarations) {
    if (!PROPERTY.test(property) || !/^[-\w]+$/.test(property)) continue;
    for (const [name, value] of longhands(property, fillIn(written))) {
      if (STYLE_ONLY.includes(name)) attributes.style = `${attributes.style ?? ""}${name}:${value};`;
      else attributes[name] = value;
    }
  }
  styled.set(element, attributes);
  for (const child of childrenOf(element)) style(child, matcher, variables, styled);
}

function longhands(name: string, value: string): [string, string][] {
  if (name === "marker") return ["start", "mid", "end"].map((place) => [`marker-${place}`, value]);
  if (name !== "font") return [[name, value]];
  const [, variants, size, family] = FONT.exec(value) ?? [];
  if (!family) return [];
  return [
    ["font-style", /italic|oblique/.exec(variants)?.[0] ?? "normal"],
    ["font-weight", /bolder|bold|lighter|\d00/.exec(variants)?.[0] ?? "normal"],
    ["font-variant", /small-caps/.exec(variants)?.[0] ?? "normal"],
    ["font-size", size],
    ["font-family", family],
  ];
}
