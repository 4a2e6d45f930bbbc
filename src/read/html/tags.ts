// What HTML's elements mean before any style sheet.
import type { TextSpan } from "../../paint/spans.ts";

/** Names of our own, for what Markdown and the parser hand on. */
export const CONTENTS = "platen-contents";
export const FOOTNOTE = "data-platen-footnote";
export const IS_CHECKED = "data-platen-checked";
export const SVG_SOURCE = "platen source";

export type Display =
  | "none"
  | "inline"
  | "block"
  | "table"
  | "table-rows"
  | "table-header"
  | "table-row"
  | "table-cell";

const BLOCKS =
  "html body address article aside blockquote center dd details dir div dl dt fieldset figcaption figure " +
  "footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li listing main menu nav ol p plaintext pre search section " +
  `summary ul xmp caption dialog ${CONTENTS}`;
const HIDDEN = "head title meta link base style script template datalist param source track area rp col colgroup " +
  "noembed noframes annotation";

export const DISPLAYS: ReadonlyMap<string, Display> = new Map([
  ...BLOCKS.split(" ").map((name) => [name, "block"] as const),
  ...HIDDEN.split(" ").map((name) => [name, "none"] as const),
  ["table", "table"],
  ["thead", "table-header"],
  ["tbody", "table-rows"],
  ["tfoot", "table-rows"],
  ["tr", "table-row"],
  ["td", "table-cell"],
  ["th", "table-cell"],
]);

function each<Value>(names: string, value: Value): [string, Value][] {
  return names.split(" ").map((name) => [name, value]);
}

export const SPAN_STYLES: ReadonlyMap<string, TextSpan> = new Map<string, TextSpan>([
  ...each("code kbd samp tt", { code: true }),
  ["sup", { script: "super" }],
  ["rt", { script: "super" }],
  ["sub", { script: "sub" }],
]);

type Declarations = readonly (readonly [property: string, value: string])[];

/** As CSS, under that of the page. */
export const DECLARATIONS: ReadonlyMap<string, Declarations> = new Map<string, Declarations>([
  ...each<Declarations>("b strong th", [["font-weight", "bold"]]),
  ...each<Declarations>("i em cite dfn var address", [["font-style", "italic"]]),
  ...each<Declarations>("u ins", [["text-decoration", "underline"]]),
  ...each<Declarations>("s del strike", [["text-decoration", "line-through"]]),
  ...each<Declarations>("pre listing plaintext xmp textarea", [["white-space", "pre"]]),
  ["nobr", [["white-space", "nowrap"]]],
  ["small", [["font-size", "smaller"]]],
  ["big", [["font-size", "larger"]]],
  ["mark", [["background-color", "#fff3a3"]]],
  ["dl", [["margin", "0.75em 0"]]],
  ["dd", [["margin", "0 0 0.4em 2em"]]],
  ...each<Declarations>("details figure", [["margin", "0.75em 0"]]),
  ["fieldset", [["margin", "0.75em 0"], ["padding", "0.5em 0.75em"], ["border", "1px solid #999"]]],
]);

/** What needs a browser to show. What it holds for the lack of one is printed. */
export const LIVE: ReadonlySet<string> = new Set(
  "script iframe video audio canvas object embed math frameset".split(" "),
);
