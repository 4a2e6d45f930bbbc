// Turns style sheets and `style` into attributes, so that each property can be mended in one place.
import { parseSelector, type Place, type Selector } from "./selectors.ts";
import { childrenOf, type Element, elementsOf, textOf } from "./tree.ts";

type Declaration = readonly [property: string, value: string, isImportant: boolean];
interface Rule extends Selector {
  readonly declarations: readonly Declaration[];
}

const PROPERTY = new RegExp(
  "^(--|(fill|stroke|font|text|marker|stop|flood|color|transform|clip|mask)(-|$)|(opacity|display|visibility|" +
    "overflow|filter|direction|isolation|mix-blend-mode|paint-order|writing-mode|lighting-color|baseline-shift|" +
    "background-color|(shape|image)-rendering|(letter|word)-spacing|(dominant|alignment)-baseline)$)",
);
/** These count in CSS, and not as attributes. */
const STYLE_ONLY = ["mix-blend-mode", "isolation", "font-kerning"];
const COMMENT = /\/\*[^]*?(?:\*\/|$)/g;
const IMPORT = /@import\s+(?:url\(\s*)?["']?([^"')\s;]+)[^;]*;?/g;
const FONT = /^((?:\S+\s+){0,4}?)([\d.]+(?:[a-z]+|%)|(?:x+-)?(?:small|large)|medium)(?:\s*\/\s*\S+)?\s+(.+)$/;

/** `readImport` gives the text of a style sheet that another names. */
export function applyStyles(root: Element, readImport: (href: string) => string): void {
  const rules = elementsOf(root)
    .filter(({ name, attributes }) => name === "style" && (attributes.type || "text/css") === "text/css")
    .flatMap((sheet) => {
      const css = textOf(sheet).replace(COMMENT, "").replace(IMPORT, (_, href) => readImport(href));
      sheet.children = [];
      return parseRules(css.replace(COMMENT, ""));
    })
    .sort((a, b) => a.specificity - b.specificity);
  cascade({ element: root, index: 0, isLast: true }, rules, {});
}

function cascade(place: Place, rules: readonly Rule[], variables: Readonly<Record<string, string>>): void {
  const { attributes } = place.element;
  const style = attributes.style;
  const declarations = rules.flatMap((rule) => rule.matches(place) ? rule.declarations : []);
  if (style) {
    for (const declaration of parseDeclarations(style.replace(COMMENT, ""))) {
      declarations.push(declaration);
    }
  }
  declarations.sort((a, b) => Number(a[2]) - Number(b[2]));
  for (const [name, value] of declarations) if (name.startsWith("--")) variables = { ...variables, [name]: value };

  // The children come first, because their selectors must see this element's attributes as they were written.
  let previous: Place | undefined;
  for (const [index, element] of childrenOf(place.element).entries()) {
    const isLast = element === place.element.children.at(-1);
    previous = { element, parent: place, previous, index, isLast };
    cascade(previous, rules, variables);
  }

  if (style !== undefined) attributes.style = undefined;
  for (const name of STYLE_ONLY) if (name in attributes) attributes[name] = undefined;
  for (const [name, value] of declarations) {
    if (STYLE_ONLY.includes(name)) attributes.style = `${attributes.style ?? ""}${name}:${value};`;
    else if (!name.startsWith("--")) attributes[name] = value;
  }
  for (const name in attributes) {
    if (!attributes[name]?.includes("var(")) continue;
    attributes[name] = attributes[name].replace(
      /var\(\s*(--[-\w]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)/g,
      (_, variable, fallback) => variables[variable] ?? fallback?.trim() ?? "inherit",
    );
  }
}

/** Of the at-rules, only `@media` for print counts. */
function parseRules(css: string): Rule[] {
  const rules: Rule[] = [];
  const heads: string[] = [];
  let start = 0;
  for (const { 0: brace, index } of css.matchAll(/[{}]/g)) {
    const text = css.slice(start, index);
    start = index + 1;
    if (brace === "{") {
      heads.push(text.slice(text.lastIndexOf(";") + 1).trim());
      continue;
    }
    const head = heads.pop() ?? "";
    if (!heads.every((outer) => /^@media\s(.*,)?\s*(only\s+)?(print|all)\s*(,|$)/.test(outer))) continue;
    const declarations = parseDeclarations(text);
    for (const part of head.split(",")) {
      const selector = parseSelector(part.trim());
      if (selector) rules.push({ ...selector, declarations });
    }
  }
  return rules;
}

function parseDeclarations(text: string): Declaration[] {
  return text.split(";").flatMap((part) => {
    const colon = part.indexOf(":");
    const written = part.slice(0, Math.max(0, colon)).trim();
    const name = written.startsWith("--") ? written : written.toLowerCase();
    const [value, priority] = part.slice(colon + 1).split("!").map((piece) => piece.trim());
    if (!value || !PROPERTY.test(name) || !/^[-\w]+$/.test(name)) return [];
    return longhands(name, value).map(([name, value]): Declaration => [name, value, priority === "important"]);
  });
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
