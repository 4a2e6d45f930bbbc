// Presentational hints: the declarations that attributes stand for (HTML, 15).
import { clamp } from "../../base/arithmetic.ts";
import type { Element } from "../../base/xml/element.ts";
import { isRightToLeft } from "../../text/bidi.ts";
import { firstWordsOf, integerOf } from "../markup/names.ts";

type Hint = (value: string, element: Element) => string;

const FONT_SIZES = ["x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];
const LIST_TYPES = new Map(
  Object.entries({ 1: "decimal", a: "lower-alpha", A: "upper-alpha", i: "lower-roman", I: "upper-roman" }),
);
const SIZED = /^(img|table|td|th|tr|col|colgroup|hr|iframe|video|embed|object|svg)$/;
const EMBEDDED = /^(img|iframe|video|embed|object)$/;

/** A value in a declaration must not end it. */
function word(value: string): string {
  return /^[\w#%. ,()-]*$/.test(value) ? value : "";
}

function colorOf(value: string): string {
  return word(/^([\da-f]{3}){1,2}$/i.test(value) ? `#${value}` : value);
}

function lengthOf(value: string): string {
  const [, number, unit] = /^(\d+(?:\.\d+)?)(%?)/.exec(value) ?? [];
  return number ? number + (unit || "px") : "";
}

function sizeHint(property: string): Hint {
  return (value, { name }) => {
    if (!SIZED.test(name) || (/^(t[dh]|table)$/.test(name) && parseFloat(value) === 0)) return "";
    return `${property}:${name === "svg" && /[a-z]$/.test(value) ? word(value) : lengthOf(value)}`;
  };
}

function alignHint(value: string, { name }: Element): string {
  const align = word(value.toLowerCase());
  const isSide = align === "left" || align === "right";
  if (EMBEDDED.test(name)) {
    return isSide
      ? `float:${align}`
      : `vertical-align:${/middle|center/.test(align) ? "middle" : align === "bottom" ? "baseline" : align}`;
  }
  if (name === "table") {
    return isSide ? `float:${align}` : align === "center" ? "margin-left:auto;margin-right:auto" : "";
  }
  if (name === "hr") return isSide ? `margin-left:auto;margin-right:auto;margin-${align}:0` : "";
  if (name === "caption" && align === "bottom") return "caption-side:bottom";
  return `text-align:${align === "justify" || /^(p|h\d)$/.test(name) ? "" : "-webkit-"}${
    align === "middle" ? "center" : align
  }`;
}

function borderHint(value: string, { name }: Element): string {
  const width = integerOf(value) ?? 1;
  if (name === "table") {
    return width > 0 ? `border-width:${width}px;border-style:outset;--platen-cell-border:1px inset` : "";
  }
  return name === "img" ? `border:${width}px solid` : "";
}

function sizeOfHint(value: string, { name }: Element): string {
  if (name === "hr") return `height:${Math.max(0, (integerOf(value) ?? 2) - 2)}px`;
  const step = (/^[+-]/.test(value) ? 3 : 0) + (integerOf(value) ?? 3);
  return name === "font" ? `font-size:${FONT_SIZES[clamp(step, 1, 7) - 1]}` : "";
}

function directionHint(value: string, element: Element): string {
  const direction = word(value.toLowerCase());
  return `direction:${direction === "auto" ? isRightToLeft(firstWordsOf(element), "auto") ? "rtl" : "ltr" : direction}`;
}

const on = (names: RegExp, hint: (value: string) => string): Hint => (value, { name }) =>
  names.test(name) ? hint(value) : "";
const TABLE = /^(body|table|t[dhr]|thead|tbody|tfoot|col|colgroup)$/;

const HINTS: ReadonlyMap<string, Hint> = new Map(Object.entries<Hint>({
  align: alignHint,
  valign: on(TABLE, (value) => `vertical-align:${word(value)}`),
  width: sizeHint("width"),
  height: sizeHint("height"),
  bgcolor: on(TABLE, (value) => `background-color:${colorOf(value)}`),
  background: on(TABLE, (value) => `background-image:url(${JSON.stringify(value)})`),
  text: on(/^body$/, (value) => `color:${colorOf(value)}`),
  color: (value, { name }) =>
    name === "font"
      ? `color:${colorOf(value)}`
      : name === "hr"
      ? `border:1px solid ${colorOf(value)};background:${colorOf(value)}`
      : "",
  face: on(
    /^font$/,
    (value) => `font-family:${value.split(",").map((family) => JSON.stringify(family.trim().replace(/^'|'$/g, "")))}`,
  ),
  size: sizeOfHint,
  noshade: on(/^hr$/, () => "border:1px solid gray;background:gray"),
  border: borderHint,
  bordercolor: on(/^table$/, (value) => `border-color:${colorOf(value)}`),
  cellspacing: on(/^table$/, (value) => `border-spacing:${lengthOf(value)}`),
  cellpadding: on(/^table$/, (value) => `--platen-cell-padding:${lengthOf(value) || "1px"}`),
  rules: on(
    /^table$/,
    (value) => `border-collapse:collapse;--platen-cell-border:${value === "none" ? "0 none" : "1px solid"}`,
  ),
  nowrap: on(/^t[dh]$/, () => "white-space:nowrap"),
  hspace: on(EMBEDDED, (value) => `margin-inline:${lengthOf(value)}`),
  vspace: on(EMBEDDED, (value) => `margin-block:${lengthOf(value)}`),
  clear: on(/^br$/, (value) => `clear:${value.toLowerCase() === "all" ? "both" : word(value)}`),
  type: on(/^(ol|ul|li)$/, (value) => `list-style-type:${LIST_TYPES.get(value) ?? word(value)}`),
  topmargin: on(/^body$/, (value) => `margin-block:${lengthOf(value)}`),
  leftmargin: on(/^body$/, (value) => `margin-inline:${lengthOf(value)}`),
  dir: directionHint,
}));

/** As the text of an attribute `style`. */
export function hintsOf(element: Element): string {
  const { name, attributes } = element;
  let hints = name === "bdi" && attributes.dir === undefined ? directionHint("auto", element) : "";
  for (const attribute in attributes) {
    const hint = HINTS.get(attribute);
    if (hint) hints += `;${hint(attributes[attribute]!.trim(), element)}`;
  }
  return hints;
}
