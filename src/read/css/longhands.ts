// Each property that is followed: where its computed value goes, and how that is read.
import { clamp } from "../../base/arithmetic.ts";
import { SIDES } from "../../base/page/margins.ts";
import {
  type Arrangement,
  BREAKS,
  type Effects,
  PIXEL,
  type Repeat,
  resolve,
  type Style,
  type TextStyle,
} from "../../layout/box/style.ts";
import { BLEND_MODES } from "../../record/values.ts";
import type { Counts, Inherited, Own } from "../markup/computed.ts";
import { isIdent, split, type Token } from "./tokens.ts";
import { colorOf } from "./values/colors.ts";
import { clipOf, clipPathOf, shadowsOf, stepOf, transformOf } from "./values/effects.ts";
import { areasOf, lineOf, trackOf, tracksOf } from "./values/grids.ts";
import { imageOf, offsetOf, positionOf } from "./values/images.ts";
import {
  all,
  either,
  integerOf,
  keyword,
  lengthOf,
  listOf,
  mapped,
  numberOf,
  one,
  pairOf,
  type Parser,
  pointsOf,
  shareOf,
  sizeOf,
  type TokenParser,
} from "./values/numbers.ts";

export interface Groups {
  style: Style;
  text: TextStyle;
  arrangement: Arrangement;
  effects: Effects;
  inherited: Inherited;
  own: Own;
}

export interface Longhand {
  readonly group: keyof Groups;
  readonly field: string;
  /** Its null is stored as undefined. */
  readonly parse: Parser<unknown>;
}

type Parsers<Group> = { readonly [Field in keyof Group]?: readonly [name: string, parse: Parser<Group[Field] | null>] };

const none = mapped({ none: null });
const auto = keyword("auto");
const atLeast = (min: number, parse: TokenParser<number>): TokenParser<number> => (token, context) => {
  const number = parse(token, context);
  return number !== undefined && number >= min ? number : undefined;
};
const orNone = <Value, None>(parse: Parser<Value>, value: None): Parser<Value | None> => (tokens, context) =>
  tokens.length === 1 && isIdent(tokens[0], "none") ? value : parse(tokens, context);
const words = (pattern: RegExp): Parser<string> => (tokens) => {
  const text = tokens.map(({ type, name }) => type === "ident" ? name : "?").join(" ");
  return pattern.test(text) ? text : undefined;
};

// deno-fmt-ignore
const sizingOf = either(sizeOf, mapped({
  "auto": "auto", "min-content": "min-content", "max-content": "max-content", "fit-content": "fit-content",
  "stretch": "stretch", "-webkit-fill-available": "stretch", "-webkit-min-content": "min-content",
  "-webkit-max-content": "max-content", "-webkit-fit-content": "fit-content",
} as const));
const maxSizingOf = either(
  mapped({ none: "auto" } as const),
  (token, context) => isIdent(token, "auto") ? undefined : sizingOf(token, context),
);
export const borderStyleOf = keyword(
  "none",
  "hidden",
  "solid",
  "dashed",
  "dotted",
  "double",
  "groove",
  "ridge",
  "inset",
  "outset",
);
/** A browser draws whole pixels, and never none. */
export const borderWidthOf = either(mapped({ thin: PIXEL, medium: 3 * PIXEL, thick: 5 * PIXEL }), (token, context) => {
  const width = atLeast(0, pointsOf)(token, context);
  return width && Math.max(1, Math.floor(width / PIXEL + 1e-6)) * PIXEL;
});
// deno-fmt-ignore
const displayOf: Parser<Style["display"]> = (tokens) => {
  const text = tokens.map(({ name }) => name).join(" ").replace(/^-webkit-(inline-)?(flex|box)$/, "$1flex");
  const forms: Record<string, string> = {
    "block flow": "block", "inline flow": "inline", "inline flow-root": "inline-block", "block flow-root": "flow-root",
    "block flex": "flex", "inline flex": "inline-flex", "block grid": "grid", "inline grid": "inline-grid",
    "block table": "table", "inline table": "inline-table", "ruby": "inline", "ruby-text": "inline", "math": "inline",
  };
  const known = /^(none|contents|block|inline|flow-root|list-item|(inline-)?(flex|grid|table)|inline-block|table-((row|header|footer|column)-group|row|cell|column|caption))$/;
  return (Object.hasOwn(forms, text) ? forms[text] : known.test(text) ? text : undefined) as Style["display"];
};
const overflowOf = one(
  mapped(
    {
      visible: "visible",
      clip: "clip",
      hidden: "hidden",
      auto: "hidden",
      scroll: "hidden",
      overlay: "hidden",
    } as const,
  ),
);
// deno-fmt-ignore
const breakOf = one(mapped({
  "auto": BREAKS.free, "avoid": BREAKS.hold, "avoid-page": BREAKS.hold, "avoid-column": BREAKS.hold,
  "column": BREAKS.column, "always": BREAKS.page, "all": BREAKS.page, "page": BREAKS.page, "left": BREAKS.left,
  "verso": BREAKS.left, "right": BREAKS.right, "recto": BREAKS.right,
}));
const ratioOf: Parser<Style["aspectRatio"] | null> = (tokens, context) => {
  const numbers = tokens.filter((token) => !isIdent(token, "auto"));
  const [[width], [height] = []] = split(numbers, "/");
  const ratio = numberOf(width, context)! / (height ? numberOf(height, context)! : 1);
  return numbers.length === 0 || ratio === 0 || ratio === Infinity
    ? null
    : ratio > 0
    ? { ratio, isAuto: numbers.length < tokens.length }
    : undefined;
};
const POSITIONS = "((un)?safe )?(center|(flex-|self-)?(start|end)|left|right)";
const alignmentOf = words(
  new RegExp(`^(auto|normal|stretch|baseline|(first|last) baseline|space-(between|around|evenly)|${POSITIONS})$`),
);
const aligned: Parser<string> = (tokens, context) => alignmentOf(tokens, context)?.replace(/^(unsafe|first) /, "");
const gapOf = one(either(mapped({ normal: "auto" } as const), sizeOf));
const edgesOf = listOf(one(keyword("border-box", "padding-box", "content-box", "text")));
const repeatOf: Parser<readonly [Repeat, Repeat]> = (tokens, context) =>
  one(mapped({ "repeat-x": ["repeat", "no-repeat"], "repeat-y": ["no-repeat", "repeat"] } as const))(tokens, context) ??
    pairOf(keyword("repeat", "no-repeat", "space", "round"))(tokens, context);
const imageSizeOf: Parser<Effects["imageSizes"][number]> = (tokens, context) =>
  one(keyword("cover", "contain"))(tokens, context) ??
    pairOf(either(auto, sizeOf))(
      tokens.length === 1 ? [tokens[0], { ...tokens[0], type: "ident", name: "auto" }] : tokens,
      context,
    );
const countsOf = (fallback: number): Parser<Counts> =>
  orNone(
    (tokens, context) =>
      all(tokens.flatMap((token, at) =>
        isIdent(token)
          ? [[token.text, integerOf(tokens[at + 1], context) ?? fallback] as const]
          : isIdent(tokens[at - 1])
          ? []
          : [undefined]
      )),
    [],
  );
const featuresOf =
  (features: Record<string, Record<string, number>>): Parser<Record<string, number>> => (tokens, context) => {
    const each = all(tokens.map((token) => mapped({ normal: {}, ...features })(token, context)));
    return each && Object.assign({}, ...each);
  };
export const CAPS = { "small-caps": { smcp: 1 }, "all-small-caps": { smcp: 1, c2sc: 1 } };
// deno-fmt-ignore
export const NUMERALS = {
  "tabular-nums": { tnum: 1 }, "proportional-nums": { pnum: 1 }, "oldstyle-nums": { onum: 1 }, "lining-nums": { lnum: 1 },
  "slashed-zero": { zero: 1 }, "diagonal-fractions": { frac: 1 }, "ordinal": { ordn: 1 },
};
const settingsOf: Parser<Record<string, number>> = (tokens, context) => {
  if (isIdent(tokens[0], "normal")) return {};
  const each = listOf(([tag, value]) =>
    /^[ -~]{4}$/.test(tag?.text ?? "")
      ? [tag.text, isIdent(value, "off") ? 0 : clamp(integerOf(value, context) ?? 1, 0, 255)]
      : undefined
  )(tokens, context);
  return each && Object.fromEntries(each);
};
export const familiesOf: Parser<string[]> = listOf((tokens) =>
  tokens.length > 0 && tokens.every(({ type }) => type === "ident" || type === "string")
    ? tokens.map(({ text }) => text).join(" ").toLowerCase()
    : undefined
);
const lineHeightOf: TokenParser<TextStyle["lineHeight"] | null> = (token, context) => {
  const number = numberOf(token, context);
  const length = number === undefined ? sizeOf(token, context) : undefined;
  return isIdent(token, "normal")
    ? null
    : length !== undefined
    ? { points: resolve(length, context.em) }
    : number! >= 0
    ? Math.min(number!, 1000)
    : undefined;
};
const spacingOf = either(mapped({ normal: 0 }), (token, context) => {
  const length = lengthOf(token, context);
  return length && clamp(resolve(length, context.em), -1e4, 1e4);
});
const individual = (name: string): Parser<Effects["transform"] | null> =>
  orNone(
    (tokens, context) =>
      isIdent(tokens[0], "x", "y", "z")
        ? stepOf(name + tokens[0].name, tokens.slice(1), context)
        : stepOf(name, tokens, context),
    null,
  );
const contentOf: Parser<readonly Token[] | null> = (tokens) =>
  isIdent(tokens[0], "none", "normal") ? null : split(tokens, "/")[0];

const STYLE: Parsers<Style> = {
  display: ["display", displayOf],
  position: [
    "position",
    one(
      mapped(
        { static: "static", relative: "relative", sticky: "relative", absolute: "absolute", fixed: "fixed" } as const,
      ),
    ),
  ],
  float: [
    "float",
    one(
      mapped(
        { "none": "none", "left": "left", "right": "right", "inline-start": "left", "inline-end": "right" } as const,
      ),
    ),
  ],
  clear: ["clear", one(keyword("none", "left", "right", "both"))],
  zIndex: ["z-index", one(either(auto, integerOf))],
  width: ["width", one(sizingOf)],
  height: ["height", one(sizingOf)],
  minWidth: ["min-width", one(sizingOf)],
  minHeight: ["min-height", one(sizingOf)],
  maxWidth: ["max-width", one(maxSizingOf)],
  maxHeight: ["max-height", one(maxSizingOf)],
  boxSizing: ["box-sizing", one(keyword("content-box", "border-box"))],
  aspectRatio: ["aspect-ratio", ratioOf],
  background: ["background-color", one(colorOf)],
  overflowX: ["overflow-x", overflowOf],
  overflowY: ["overflow-y", overflowOf],
  contain: [
    "contain",
    (tokens) =>
      tokens.map(({ name }) =>
        name === "strict" ? "size layout paint" : name === "content" ? "layout paint" : name === "none" ? "" : name
      ).join(" "),
  ],
  verticalAlign: [
    "vertical-align",
    one(either(keyword("baseline", "sub", "super", "text-top", "text-bottom", "middle", "top", "bottom"), lengthOf)),
  ],
  breakBefore: ["break-before", breakOf],
  breakAfter: ["break-after", breakOf],
  breakInside: [
    "break-inside",
    one(mapped({ "auto": BREAKS.free, "avoid": BREAKS.hold, "avoid-page": BREAKS.hold, "avoid-column": BREAKS.hold })),
  ],
};

const TEXT: Parsers<TextStyle> = {
  color: ["color", one(colorOf)],
  italic: [
    "font-style",
    ([first]) => isIdent(first, "normal") ? false : isIdent(first, "italic", "oblique") || undefined,
  ],
  direction: ["direction", one(keyword("ltr", "rtl"))],
  alignLast: [
    "text-align-last",
    one(either(mapped({ auto: null }), keyword("start", "end", "left", "right", "center", "justify"))),
  ],
  lineHeight: ["line-height", one(lineHeightOf)],
  indent: ["text-indent", ([first], context) => lengthOf(first, context)],
  letterSpacing: ["letter-spacing", one(spacingOf)],
  wordSpacing: ["word-spacing", one(spacingOf)],
  hyphens: ["hyphens", one(keyword("none", "manual", "auto"))],
  whiteSpace: [
    "white-space-collapse",
    one(
      mapped(
        {
          "collapse": "collapse",
          "preserve": "preserve",
          "break-spaces": "preserve",
          "preserve-breaks": "preserve-breaks",
        } as const,
      ),
    ),
  ],
  wraps: [
    "text-wrap",
    ([first], context) =>
      mapped({ wrap: true, balance: true, pretty: true, stable: true, nowrap: false })(first, context),
  ],
  overflowWrap: ["overflow-wrap", one(keyword("normal", "break-word", "anywhere"))],
  wordBreak: ["word-break", one(keyword("normal", "break-all", "keep-all", "break-word"))],
  tabSize: ["tab-size", one((token, context) => integerOf(token, context) && clamp(integerOf(token, context)!, 0, 64))],
  visibility: ["visibility", one(keyword("visible", "hidden", "collapse"))],
  shadows: ["text-shadow", orNone(shadowsOf, [])],
  orphans: ["orphans", one(atLeast(1, integerOf))],
  widows: ["widows", one(atLeast(1, integerOf))],
  borderCollapse: ["border-collapse", one(keyword("separate", "collapse"))],
  borderSpacing: ["border-spacing", pairOf(atLeast(0, pointsOf))],
  captionSide: ["caption-side", one(keyword("top", "bottom"))],
  emptyCells: ["empty-cells", one(keyword("show", "hide"))],
};

const ARRANGEMENT: Parsers<Arrangement> = {
  flexDirection: ["flex-direction", one(keyword("row", "row-reverse", "column", "column-reverse"))],
  flexWrap: ["flex-wrap", one(keyword("nowrap", "wrap", "wrap-reverse"))],
  flexGrow: ["flex-grow", one(atLeast(0, numberOf))],
  flexShrink: ["flex-shrink", one(atLeast(0, numberOf))],
  flexBasis: ["flex-basis", one(either(keyword("content"), sizingOf))],
  order: ["order", one(integerOf)],
  alignContent: ["align-content", aligned],
  alignItems: ["align-items", aligned],
  alignSelf: ["align-self", aligned],
  justifyContent: ["justify-content", aligned],
  justifyItems: ["justify-items", aligned],
  justifySelf: ["justify-self", aligned],
  rowGap: ["row-gap", gapOf],
  columnGap: ["column-gap", gapOf],
  templateRows: ["grid-template-rows", tracksOf],
  templateColumns: ["grid-template-columns", tracksOf],
  templateAreas: ["grid-template-areas", areasOf],
  autoRows: ["grid-auto-rows", (tokens, context) => all(tokens.map((token) => trackOf(token, context)))],
  autoColumns: ["grid-auto-columns", (tokens, context) => all(tokens.map((token) => trackOf(token, context)))],
  autoFlow: ["grid-auto-flow", words(/^((row|column)( dense)?|dense( row| column)?)$/)],
  rowStart: ["grid-row-start", lineOf],
  rowEnd: ["grid-row-end", lineOf],
  columnStart: ["grid-column-start", lineOf],
  columnEnd: ["grid-column-end", lineOf],
  columnCount: ["column-count", one(either(auto, atLeast(1, integerOf)))],
  columnWidth: ["column-width", one(either(auto, atLeast(0, pointsOf)))],
  columnFill: ["column-fill", one(keyword("auto", "balance"))],
  columnSpan: ["column-span", one(keyword("none", "all"))],
  ruleWidth: ["column-rule-width", one(borderWidthOf)],
  ruleStyle: ["column-rule-style", one(borderStyleOf)],
  ruleColor: ["column-rule-color", one(colorOf)],
  tableLayout: ["table-layout", one(keyword("auto", "fixed"))],
  lineClamp: ["line-clamp", one(either(mapped({ none: Infinity }), atLeast(1, integerOf)))],
  textOverflow: ["text-overflow", one(keyword("clip", "ellipsis"))],
};

const EFFECTS: Parsers<Effects> = {
  images: [
    "background-image",
    (tokens, context) =>
      listOf(one(either(none, imageOf)))(tokens, context)?.flatMap((image, _, { length }) =>
        image ?? (length > 1 ? undefined : [])
      ),
  ],
  imageSizes: ["background-size", listOf(imageSizeOf)],
  imageXs: ["background-position-x", listOf(offsetOf)],
  imageYs: ["background-position-y", listOf(offsetOf)],
  imageRepeats: ["background-repeat", listOf(repeatOf)],
  imageOrigins: ["background-origin", edgesOf],
  imageClips: ["background-clip", edgesOf],
  topLeftRadius: ["border-top-left-radius", pairOf(sizeOf)],
  topRightRadius: ["border-top-right-radius", pairOf(sizeOf)],
  bottomRightRadius: ["border-bottom-right-radius", pairOf(sizeOf)],
  bottomLeftRadius: ["border-bottom-left-radius", pairOf(sizeOf)],
  shadows: [
    "box-shadow",
    orNone((tokens, context) => shadowsOf(tokens, context)?.filter(({ color }) => color !== "transparent"), []),
  ],
  outlineWidth: ["outline-width", one(borderWidthOf)],
  outlineStyle: ["outline-style", one(either(borderStyleOf, mapped({ auto: "solid" } as const)))],
  outlineColor: ["outline-color", one(colorOf)],
  outlineOffset: ["outline-offset", one(pointsOf)],
  opacity: ["opacity", one((token, context) => shareOf(token, context) && clamp(shareOf(token, context)!, 0, 1))],
  blendMode: ["mix-blend-mode", one(keyword(...BLEND_MODES))],
  isolation: ["isolation", one(keyword("auto", "isolate"))],
  transform: ["transform", orNone(transformOf, null)],
  translate: ["translate", individual("translate")],
  rotate: ["rotate", individual("rotate")],
  scale: ["scale", individual("scale")],
  transformOrigin: ["transform-origin", (tokens, context) => positionOf(tokens.slice(0, 2), context)],
  clip: ["clip", one(either(mapped({ auto: null }), clipOf))],
  clipPath: ["clip-path", orNone(clipPathOf, null)],
  objectFit: ["object-fit", one(keyword("fill", "contain", "cover", "none", "scale-down"))],
  objectPosition: ["object-position", positionOf],
  decorationBreak: ["box-decoration-break", one(keyword("slice", "clone"))],
};

const INHERITED: Parsers<Inherited> = {
  families: ["font-family", familiesOf],
  caps: ["font-variant-caps", featuresOf(CAPS)],
  numerals: ["font-variant-numeric", featuresOf(NUMERALS)],
  ligatures: [
    "font-variant-ligatures",
    featuresOf({
      "none": { liga: 0, clig: 0, calt: 0 },
      "no-common-ligatures": { liga: 0, clig: 0 },
      "common-ligatures": {},
      "contextual": {},
      "discretionary-ligatures": { dlig: 1 },
    }),
  ],
  settings: ["font-feature-settings", settingsOf],
  transform: ["text-transform", one(keyword("none", "uppercase", "lowercase", "capitalize"))],
  listType: [
    "list-style-type",
    one((token) => token?.type === "string" ? `"${token.text}` : isIdent(token) ? token!.name : undefined),
  ],
  listPosition: ["list-style-position", one(keyword("inside", "outside"))],
  listImage: ["list-style-image", one(either(none, imageOf))],
  quotes: [
    "quotes",
    (tokens) =>
      isIdent(tokens[0], "auto") ? null : tokens.filter(({ type }) => type === "string").map(({ text }) => text),
  ],
};

const OWN: Parsers<Own> = {
  content: ["content", contentOf],
  resets: ["counter-reset", countsOf(0)],
  increments: ["counter-increment", countsOf(1)],
  sets: ["counter-set", countsOf(0)],
  strings: [
    "string-set",
    orNone(listOf(([name, ...content]) => isIdent(name) ? [name.text, content] as const : undefined), []),
  ],
  page: ["page", one((token) => isIdent(token, "auto") ? null : isIdent(token) ? token!.text : undefined)],
  bookmarkLevel: ["bookmark-level", one(either(mapped({ none: 0 }), atLeast(1, integerOf)))],
  bidi: ["unicode-bidi", one(keyword("normal", "embed", "isolate", "bidi-override", "isolate-override", "plaintext"))],
  appearance: ["appearance", one((token) => token?.name)],
  lines: ["text-decoration-line", words(/^(none|((underline|overline|line-through|blink) ?)+)$/)],
  lineColor: ["text-decoration-color", one(colorOf)],
  lineStyle: ["text-decoration-style", one(keyword("solid", "double", "dotted", "dashed", "wavy"))],
  lineThickness: [
    "text-decoration-thickness",
    one(either(mapped({ "auto": NaN, "from-font": NaN }), atLeast(0, pointsOf))),
  ],
  boxOrient: ["box-orient", one(keyword("horizontal", "vertical"))],
};

export const LONGHANDS: Map<string, Longhand> = new Map();

for (
  const [group, parsers] of Object.entries({
    style: STYLE,
    text: TEXT,
    arrangement: ARRANGEMENT,
    effects: EFFECTS,
    inherited: INHERITED,
    own: OWN,
  })
) {
  for (const [field, [name, parse]] of Object.entries(parsers)) {
    LONGHANDS.set(name, { group: group as keyof Groups, field, parse });
  }
}
for (const side of SIDES) {
  const own = side[0].toUpperCase() + side.slice(1);
  const add = (name: string, field: string, parse: TokenParser<unknown>): void =>
    void LONGHANDS.set(name, { group: "style", field, parse: one(parse) });
  add(side, side, either(auto, lengthOf));
  add(`margin-${side}`, `margin${own}`, either(auto, lengthOf));
  add(`padding-${side}`, `padding${own}`, sizeOf);
  add(`border-${side}-width`, `border${own}Width`, borderWidthOf);
  add(`border-${side}-style`, `border${own}Style`, borderStyleOf);
  add(`border-${side}-color`, `border${own}Color`, colorOf);
}
