// An HTML page as blocks.
import { unguarded } from "../../host/turn-guard.ts";
import type { Block, BlockStyle, DocumentStyle } from "../../layout/flow/blocks.ts";
import { isLanguage } from "../../text/language.ts";
import { type Element, elementsOf } from "../../base/xml/element.ts";
import type { Loaded, Loading, Markup } from "../document/markup.ts";
import { Converter } from "./convert.ts";
import { parsePage } from "./parse.ts";
import { holdsSheet } from "./styler.ts";
import { CONTENTS } from "./tags.ts";

const PLAIN_CELL = { bold: false, fill: "transparent", verticalAlign: "middle" } as const;

function spaced(ems: number, more?: BlockStyle): BlockStyle {
  return { margin: { top: `${ems}em`, bottom: `${ems}em` }, ...more };
}

/** A page with a style sheet was written against a browser's defaults, so it gets those and not ours. */
const BROWSER: DocumentStyle = {
  size: 12,
  lineHeight: 1.15,
  paragraph: spaced(1),
  headings: [[2, 0.67], [1.5, 0.83], [1.17, 1], [1, 1.33], [0.83, 1.67], [0.67, 2.33]].map(([size, margin]) =>
    spaced(margin, { size: `${size}em`, italic: false, color: "inherit" })
  ),
  list: spaced(1),
  item: { margin: 0 },
  quote: { margin: { top: "1em", right: 30, bottom: "1em", left: 30 }, padding: 0, border: false, color: "inherit" },
  code: spaced(1, { size: "0.8125em", padding: 0, background: "transparent", radius: 0 }),
  rule: spaced(0.5, { border: { top: { color: "#999", width: 0.75 } } }),
  caption: { size: "1em", margin: { top: 0, bottom: "0.2em" }, align: "center", color: "inherit" },
  table: { size: "1em", margin: 0 },
  cells: { style: { padding: 1.5, verticalAlign: "middle" }, headerStyle: PLAIN_CELL, borders: false },
  link: { color: "#0000ee", underline: true },
};

export async function loadHtml(markup: Markup, loading: Loading): Promise<Loaded> {
  const root = (loading.guard ?? unguarded)(() => parsePage(markup.text));
  const elements = elementsOf(root);
  // Mail has its styles in attributes.
  const isDesigned = elements.some((it) => holdsSheet(it) || (/^(body|table)$/.test(it.name) && isDecorated(it)));
  const converter = new Converter(markup, loading, { defaults: isDesigned ? BROWSER : undefined });
  if (markup.toc) addContents(elements);
  await converter.prepare(root);
  let blocks: Block[] = [...converter.start(), ...converter.blocksOf(root)];
  for (const documentStyle of isDesigned ? [loading.style, BROWSER] : []) {
    blocks = [{ type: "group", blocks, documentStyle }];
  }
  converter.finish();
  const { lang } = root.attributes;
  return { blocks, language: isLanguage(lang) ? lang : undefined, page: converter.styler.sheets?.page, isDesigned };
}

function isDecorated({ attributes }: Element): boolean {
  return ["style", "cellpadding", "cellspacing", "bgcolor"].some((name) => attributes[name] !== undefined);
}

/** They go under the title, if there is just one and it stands in the open. */
function addContents(elements: readonly Element[]): void {
  const contents = { name: CONTENTS, attributes: {}, children: [] };
  const titles = elements.filter(({ name }) => name === "h1");
  const body = elements.find(({ name }) => name === "body") ?? elements[0];
  const holds = (parent: Element | string): boolean =>
    typeof parent !== "string" && elementsOf(parent).includes(titles[0]);
  let parent = body;
  let at = titles.length === 1 ? body.children.findIndex(holds) : -1;
  while (at >= 0 && /^(div|main|article|section)$/.test((parent.children[at] as Element).name)) {
    parent = parent.children[at] as Element;
    at = parent.children.findIndex(holds);
  }
  parent.children.splice(at + 1, 0, contents);
}
