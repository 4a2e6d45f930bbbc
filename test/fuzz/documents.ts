// Targets for Markdown and HTML.
import { printFiles } from "../../src/mod.ts";
import type { Random } from "../support/scenes.ts";
import { mutateText, oddWord } from "./mutate.ts";

const MARKDOWN =
  "---\ntitle: T\n---\n# A *b* `c`[^n]\n\n1. [x] d\n   > e ![f](g.png)\n\n|h|i|\n|-|-:|\n|**j**|<br>[k](#a) $x^2$|\n\n" +
  "```js\nlet\tl = 1; // m\n```\n<div align=center>\n\n~~n~~\n\n</div>\n\n[^n]: o[^n]\n";
// deno-fmt-ignore
const TAGS = "p div span b a h2 ul ol li table tr td th caption pre code blockquote img br hr sup figure figcaption font select input button svg ruby rt fieldset legend details thead math".split(" ");
// deno-fmt-ignore
const PROPERTIES = ("margin padding border border-radius width max-width height font font-size line-height text-indent letter-spacing color " +
  "background display float columns column-gap white-space break-before break-inside text-align vertical-align direction list-style " +
  "position top left z-index overflow clear min-height max-height min-width flex flex-flow gap align-items justify-content order " +
  "grid-template-columns grid-template-rows grid-area grid-column aspect-ratio transform opacity box-shadow content counter-reset " +
  "border-collapse table-layout object-fit string-set page size").split(" ");
// deno-fmt-ignore
const VALUES = ("0 1 2 3px 40px 900px -9px 1e9px 2em 0.01em 50% 400% 0% auto none solid red block inline flex table table-row table-cell pre " +
  "nowrap page column avoid center justify super middle rtl inherit constructor " +
  "grid inline-block inline-flex contents list-item absolute relative fixed hidden left both wrap 1fr repeat(auto-fill,9px) repeat(999,1fr) " +
  "span min-content collapse calc(50%*-3) rotate(9deg) scale(0) linear-gradient(red,#0000) radial-gradient(0px,red,blue) footnote " +
  "running(a) element(a) counter(page) leader(dotted) var(--a) 100vh").split(" ");
const ATTRIBUTES = [
  "colspan",
  "rowspan",
  "width",
  "start",
  "value",
  "cellpadding",
  "border",
  "align",
  "size",
  "lang",
  "id",
  "href",
  "dir",
];
const DOT = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/%3E";

function options(random: Random, inputType: "markdown" | "html"): object {
  return {
    inputType,
    format: "pdf",
    pageSize: random.pick(["A4", "2x1in"]),
    columns: 1 + random.below(2),
    toc: random.chance(0.3),
  };
}

export async function markdown(random: Random): Promise<void> {
  await printFiles(new TextEncoder().encode(mutateText(random, [MARKDOWN])), options(random, "markdown"));
}

/** A browser takes any page, so nothing in one may be blamed on the caller. */
export async function html(random: Random): Promise<void> {
  const value = (): string => random.chance(0.1) ? oddWord(random) : random.pick(VALUES);
  const several = (max: number, one: () => string): string =>
    Array.from({ length: random.below(max + 1) }, one).join("");
  const style = (): string => several(3, () => `${random.pick(PROPERTIES)}: ${value()} ${several(1, value)};`);
  const tree = (depth: number): string => {
    const tag = random.pick(TAGS);
    const attributes = several(2, () => ` ${random.pick(ATTRIBUTES)}="${value()}"`) +
      (tag === "img" ? ` src="${DOT}"` : "");
    const inner = depth === 0
      ? "some words"
      : several(3, () => `${tag === "table" ? "<tr><td>" : "a "}${tree(depth - 1)}`);
    return `<${tag} style="${style()}"${attributes}>${inner}</${tag}>`;
  };
  const styled = `<style>${random.pick(TAGS)}${random.pick(["", "::before", "::first-letter"])} { ${style()} }
    @page { ${style()} @top-left { content: "a"; ${style()} } }</style>${tree(4)}`;
  const page = random.chance(0.7) ? styled : tree(4);
  await printFiles(new TextEncoder().encode(page), options(random, "html")).catch((error) => {
    throw error.name === "ArgumentError" ? new Error(error.message, { cause: error }) : error;
  });
}
