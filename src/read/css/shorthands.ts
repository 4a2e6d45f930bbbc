// The properties that stand for others, as those others.
import { SIDES } from "../../base/page/margins.ts";
import { borderStyleOf, borderWidthOf, CAPS, LONGHANDS, NUMERALS } from "./longhands.ts";
import { ident, isIdent, split, type Token, tokensOf, urlOf } from "./tokens.ts";
import { colorOf } from "./values/colors.ts";
import { axesOf } from "./values/images.ts";
import { integerOf, lengthOf, numberOf, type ValueContext } from "./values/numbers.ts";

type Part = readonly Token[] | undefined;

export interface Shorthand {
  readonly longhands: readonly string[];
  /** The value of each. One that is left out is the initial one. It is undefined if the whole is not valid. */
  split(tokens: readonly Token[], context: ValueContext): readonly Part[] | undefined;
}

type Test = (token: Token, context: ValueContext) => unknown;

const CORNERS = ["top-left", "top-right", "bottom-right", "bottom-left"];
const PARTS = ["width", "style", "color"];
const COMMA = tokensOf(",")[0];
const FONT_SIZE = /^((x+-)?(small|large)|medium|smaller|larger)$/;

const takes = (name: string): Test => (token, context) => LONGHANDS.get(name)!.parse([token], context) !== undefined;
const isSet = (parse: Test): Test => (token, context) => parse(token, context) !== undefined;

function fourOf([top, right = top, bottom = top, left = right, more]: readonly Token[]): Token[] | undefined {
  return more || !top ? undefined : [top, right, bottom, left];
}

function sides(name: (side: string) => string): Shorthand {
  return { longhands: SIDES.map(name), split: (tokens) => fourOf(tokens)?.map((token) => [token]) };
}

function pair(first: string, second: string): Shorthand {
  return { longhands: [first, second], split: ([a, b = a, more]) => more ? undefined : [[a], [b]] };
}

/** Each token goes to the first longhand that takes it and has none yet. */
function anyOrder(longhands: readonly string[], tests: readonly Test[] = longhands.map(takes)): Shorthand {
  return {
    longhands,
    split(tokens, context) {
      const parts: Part[] = tests.map(() => undefined);
      for (const token of tokens) {
        const at = tests.findIndex((test, index) => !parts[index] && test(token, context));
        if (at < 0) return undefined;
        parts[at] = [token];
      }
      return parts;
    },
  };
}

function border(prefixes: readonly string[]): Shorthand {
  const { split } = anyOrder(PARTS, [borderWidthOf, borderStyleOf, colorOf].map(isSet));
  return {
    longhands: prefixes.flatMap((prefix) => PARTS.map((part) => `${prefix}-${part}`)),
    split(tokens, context) {
      const parts = split(tokens, context);
      return parts && prefixes.flatMap(() => parts);
    },
  };
}

/** Alignments may be of two words. */
function place(name: string): Shorthand {
  return {
    longhands: [`align-${name}`, `justify-${name}`],
    split(tokens) {
      const length = isIdent(tokens[0], "safe", "unsafe", "first", "last") ? 2 : 1;
      return [tokens.slice(0, length), tokens.length > length ? tokens.slice(length) : tokens];
    },
  };
}

/** A line that is left out is the name of the one that it mirrors, if that is a name. */
function gridLines(...longhands: string[]): Shorthand {
  return {
    longhands,
    split(tokens) {
      const parts: Part[] = split(tokens, "/");
      for (let at = 1; at < longhands.length; at++) {
        const mirrored = parts[Math.max(0, at - longhands.length / 2)];
        parts[at] ??= mirrored?.length === 1 && isIdent(mirrored[0]) ? mirrored : undefined;
      }
      return parts.length > longhands.length ? undefined : parts;
    },
  };
}

/** Its rows, columns and areas. */
function gridTemplate(tokens: readonly Token[]): Part[] | undefined {
  if (tokens.length === 1 && isIdent(tokens[0], "none")) return [];
  const [rows, columns] = split(tokens, "/");
  const areas = rows.filter(({ type }) => type === "string");
  if (areas.length === 0) return columns && [rows, columns];
  const sized = rows.flatMap((token, at) =>
    token.type !== "string" ? token : /^(string|block)$/.test(rows[at + 1]?.type ?? "string") ? ident("auto") : []
  );
  return [sized, columns, areas];
}

function grid(tokens: readonly Token[]): Part[] | undefined {
  const halves = split(tokens, "/");
  const flowing = halves.findIndex((half) => half.some((token) => isIdent(token, "auto-flow")));
  if (flowing < 0 || halves.length !== 2) return gridTemplate(tokens);
  const tracks = halves[flowing].filter((token) => !isIdent(token, "auto-flow", "dense"));
  const own = tracks.length > 0 ? tracks : undefined;
  const flow = [ident(flowing === 0 ? "row" : "column"), ...halves[flowing].filter((token) => isIdent(token, "dense"))];
  return flowing === 0
    ? [undefined, halves[1], undefined, own, undefined, flow]
    : [halves[0], undefined, undefined, undefined, own, flow];
}

function flex(tokens: readonly Token[], context: ValueContext): Part[] | undefined {
  if (isIdent(tokens[0], "none")) return ["0", "0", "auto"].map(tokensOf);
  const [grow, shrink] = tokens.filter((token) => numberOf(token, context) !== undefined);
  const [basis, more] = tokens.filter((token) => token !== grow && token !== shrink);
  return more ? undefined : [grow ? [grow] : tokensOf("1"), shrink && [shrink], basis ? [basis] : tokensOf("0%")];
}

function font(tokens: readonly Token[], context: ValueContext): Part[] | undefined {
  if (tokens.length === 1 && isIdent(tokens[0], "caption", "icon", "menu", "message-box", "status-bar")) {
    return font(tokensOf("13.333px sans-serif"), context);
  }
  const at = tokens.findIndex((token) =>
    token.type === "ident"
      ? FONT_SIZE.test(token.name)
      : (token.name !== "" || token.number === 0) && lengthOf(token, context) !== undefined
  );
  const hasLineHeight = tokens[at + 1]?.name === "/";
  const families = tokens.slice(at + (hasLineHeight ? 3 : 1));
  if (at < 0 || families.length === 0) return undefined;
  const before = (test: (token: Token) => boolean): Part => {
    const found = tokens.slice(0, at).find(test);
    return found && [found];
  };
  return [
    before((token) => isIdent(token, "italic", "oblique")),
    before((token) => isIdent(token, "small-caps")),
    before((token) => token.type === "number" || isIdent(token, "bold", "bolder", "lighter")),
    [tokens[at]],
    hasLineHeight ? [tokens[at + 2]] : undefined,
    families,
  ];
}

function joined(layers: readonly (readonly Token[])[]): Token[] {
  return layers.flatMap((layer, at) => at === 0 ? layer : [COMMA, ...layer]);
}

function position(tokens: readonly Token[]): Part[] | undefined {
  const layers = split(tokens, ",").map(axesOf);
  return layers.includes(undefined) ? undefined : [0, 1].map((axis) => joined(layers.map((layer) => layer![axis])));
}

function background(tokens: readonly Token[], context: ValueContext): Part[] | undefined {
  let color: Part;
  const layers = split(tokens, ",").map((layer) => {
    const own: Record<string, Token[]> = { image: [], position: [], size: [], repeat: [], box: [] };
    let isSize = false;
    for (const token of layer) {
      const isLength = lengthOf(token, context) !== undefined;
      isSize = token.name === "/" || (isSize && (isLength || isIdent(token, "auto", "cover", "contain")));
      if (token.name === "/" || isIdent(token, "scroll", "fixed", "local")) continue;
      if (isSize) own.size.push(token);
      else if (isLength || isIdent(token, "left", "right", "top", "bottom", "center")) own.position.push(token);
      else if (/repeat(-[xy])?$|^space$|^round$/.test(token.name)) own.repeat.push(token);
      else if (/-box$|^text$/.test(token.name)) own.box.push(token);
      else if (colorOf(token, context)) color = [token];
      else own.image.push(token);
    }
    const or = (given: Token[], initial: string): readonly Token[] => given.length > 0 ? given : tokensOf(initial);
    const [x, y] = axesOf(or(own.position, "0 0")) ?? [[], []];
    return [
      or(own.image, "none"),
      x,
      y,
      or(own.size, "auto"),
      or(own.repeat, "repeat"),
      or(own.box.slice(0, 1), "padding-box"),
      or(own.box.slice(-1), "border-box"),
    ];
  });
  return [...layers[0].map((_, at) => joined(layers.map((layer) => layer[at]))), color];
}

function radii(tokens: readonly Token[]): Part[] | undefined {
  const [across, down = across] = split(tokens, "/").map(fourOf);
  return across && down && across.map((token, at) => [token, down[at]]);
}

function listStyle(tokens: readonly Token[]): Part[] {
  const only = (test: (token: Token) => boolean): Part =>
    tokens.some(test) ? tokens.filter(test).slice(0, 1) : undefined;
  const isImage = (token: Token): boolean => token.type === "function" || urlOf(token) !== undefined;
  const isType = (token: Token): boolean => !isImage(token) && !isIdent(token, "inside", "outside", "none");
  return [
    only(isType) ?? only((token) => isIdent(token, "none")) ?? [ident("disc")],
    only((token) => isIdent(token, "inside", "outside")),
    only(isImage),
  ];
}

function decoration(tokens: readonly Token[], context: ValueContext): readonly Part[] | undefined {
  const lines = tokens.filter((token) => isIdent(token, "none", "underline", "overline", "line-through", "blink"));
  const rest = anyOrder(["style", "color", "thickness"].map((part) => `text-decoration-${part}`)).split(
    tokens.filter((token) => !lines.includes(token)),
    context,
  );
  return rest && [lines.length > 0 ? lines : undefined, ...rest];
}

// deno-fmt-ignore
const WHITE_SPACES: ReadonlyMap<string, string> = new Map(Object.entries({
  "normal": "collapse wrap", "nowrap": "collapse nowrap", "pre": "preserve nowrap", "pre-wrap": "preserve wrap",
  "break-spaces": "preserve wrap", "pre-line": "preserve-breaks wrap",
}));

export const SHORTHANDS: ReadonlyMap<string, Shorthand> = new Map(Object.entries<Shorthand>({
  "margin": sides((side) => `margin-${side}`),
  "padding": sides((side) => `padding-${side}`),
  "inset": sides((side) => side),
  ...Object.fromEntries(PARTS.map((part) => [`border-${part}`, sides((side) => `border-${side}-${part}`)])),
  ...Object.fromEntries(
    [...SIDES, "block-start", "block-end", "inline-start", "inline-end"].map((
      side,
    ) => [`border-${side}`, border([`border-${side}`])]),
  ),
  ...Object.fromEntries(["block", "inline"].flatMap((axis) => [
    ...["margin", "padding", "inset"].map((
      name,
    ) => [`${name}-${axis}`, pair(`${name}-${axis}-start`, `${name}-${axis}-end`)]),
    ...PARTS.map((
      part,
    ) => [`border-${axis}-${part}`, pair(`border-${axis}-start-${part}`, `border-${axis}-end-${part}`)]),
    [`border-${axis}`, border([`border-${axis}-start`, `border-${axis}-end`])],
  ])),
  "border": border(SIDES.map((side) => `border-${side}`)),
  "outline": anyOrder(PARTS.map((part) => `outline-${part}`)),
  "column-rule": border(["column-rule"]),
  "border-radius": { longhands: CORNERS.map((corner) => `border-${corner}-radius`), split: radii },
  "overflow": pair("overflow-x", "overflow-y"),
  "gap": pair("row-gap", "column-gap"),
  "place-content": place("content"),
  "place-items": place("items"),
  "place-self": place("self"),
  "flex": { longhands: ["flex-grow", "flex-shrink", "flex-basis"], split: flex },
  "flex-flow": anyOrder(["flex-direction", "flex-wrap"]),
  "grid-row": gridLines("grid-row-start", "grid-row-end"),
  "grid-column": gridLines("grid-column-start", "grid-column-end"),
  "grid-area": gridLines("grid-row-start", "grid-column-start", "grid-row-end", "grid-column-end"),
  "grid-template": {
    longhands: ["rows", "columns", "areas"].map((part) => `grid-template-${part}`),
    split: gridTemplate,
  },
  "grid": {
    longhands: ["template-rows", "template-columns", "template-areas", "auto-rows", "auto-columns", "auto-flow"].map((
      part,
    ) => `grid-${part}`),
    split: grid,
  },
  "columns": {
    longhands: ["column-count", "column-width"],
    split: (tokens, context) =>
      anyOrder(["column-count", "column-width"], [isSet(integerOf), isSet(lengthOf)]).split(
        tokens.filter((token) => !isIdent(token, "auto")),
        context,
      ),
  },
  "font": {
    longhands: [
      "font-style",
      "font-variant-caps",
      "font-weight",
      "font-size",
      "line-height",
      "font-family",
      "font-variant-numeric",
    ],
    split: font,
  },
  "font-variant": {
    longhands: ["font-variant-caps", "font-variant-numeric"],
    split: (tokens) =>
      [CAPS, NUMERALS].map((
        features,
      ) => [ident("normal"), ...tokens.filter(({ name }) => Object.hasOwn(features, name))]),
  },
  "background": {
    longhands: ["image", "position-x", "position-y", "size", "repeat", "origin", "clip", "color"].map((part) =>
      `background-${part}`
    ),
    split: background,
  },
  "background-position": { longhands: ["background-position-x", "background-position-y"], split: position },
  "list-style": { longhands: ["list-style-type", "list-style-position", "list-style-image"], split: listStyle },
  "text-decoration": {
    longhands: ["line", "style", "color", "thickness"].map((part) => `text-decoration-${part}`),
    split: decoration,
  },
  "white-space": {
    longhands: ["white-space-collapse", "text-wrap"],
    split: ([first, more]) => more ? undefined : WHITE_SPACES.get(first.name)?.split(" ").map(tokensOf),
  },
}));

// deno-fmt-ignore
const ALIASES: ReadonlyMap<string, string> = new Map(Object.entries({
  "page-break-before": "break-before", "page-break-after": "break-after", "page-break-inside": "break-inside",
  "column-break-before": "break-before", "column-break-after": "break-after", "column-break-inside": "break-inside",
  "word-wrap": "overflow-wrap", "grid-gap": "gap", "grid-row-gap": "row-gap", "grid-column-gap": "column-gap",
  "inline-size": "width", "block-size": "height", "min-inline-size": "min-width", "min-block-size": "min-height",
  "max-inline-size": "max-width", "max-block-size": "max-height", "text-wrap-mode": "text-wrap",
  "text-fill-color": "color", "margin-start": "margin-inline-start", "margin-end": "margin-inline-end",
  "padding-start": "padding-inline-start", "padding-end": "padding-inline-end",
}));

/** The property that a name means, where text runs as said. */
export function physicalOf(given: string, isRightToLeft: boolean): string {
  const bare = given.replace(/^-(webkit|weasy)-/, "");
  const name = ALIASES.get(bare) ?? bare;
  if (!/start|end/.test(name) || name.startsWith("grid")) return name;
  const across = (edge: string): string => (edge === "start") === isRightToLeft ? "right" : "left";
  const down = (edge: string): string => edge === "start" ? "top" : "bottom";
  if (SHORTHANDS.has(name)) return name;
  return name.replace(/(inline|block)-(start|end)/, (_, axis, edge) => axis === "inline" ? across(edge) : down(edge))
    .replace(/^border-(start|end)-(start|end)-/, (_, block, inline) => `border-${down(block)}-${across(inline)}-`)
    .replace(/^inset-/, "");
}
