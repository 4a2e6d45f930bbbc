// An HTML page as boxes.
import { childrenOf, type Element, elementsOf } from "../../base/xml/element.ts";
import { unguarded } from "../../host/turn-guard.ts";
import { isLanguage } from "../../text/language.ts";
import { loadDrawing } from "../document/drawing.ts";
import type { Loaded, Loading, Markup } from "../document/markup.ts";
import { CONTENTS } from "../markup/names.ts";
import { Resources } from "../markup/resources.ts";
import { HtmlPage } from "./page.ts";
import { parseFragment, parsePage } from "./parse.ts";
import { holdsSheet } from "./sheets.ts";

export async function loadHtml(markup: Markup, loading: Loading): Promise<Loaded> {
  const { root, mode } = (loading.guard ?? unguarded)(() => parsePage(markup.text));
  if (markup.heading) addHeading(root, markup.heading);
  const elements = elementsOf(root);
  // Mail has its styles in attributes.
  const isDesigned = markup.heading !== undefined ||
    elements.some((it) => holdsSheet(it) || (/^(body|table)$/.test(it.name) && isDecorated(it)));
  if (markup.toc) addContents(elements);
  const resources = new Resources(markup, loading, (bytes, name) => loadDrawing(bytes, { name }, loading));
  const page = await HtmlPage.load(resources, root, { mode, isDesigned }, elements);
  const { lang } = root.attributes;
  return {
    rules: page.rules,
    language: isLanguage(lang) ? lang : undefined,
    parts: (view) =>
      resources.framed(
        async function* () {
          yield await page.partIn(view);
        }(),
        () => page.omissions.warningsFor(markup.name),
      ),
  };
}

/** What the body positions stays under it. */
function addHeading(root: Element, heading: string): void {
  for (const body of childrenOf(root, "body")) {
    body.attributes = { ...body.attributes, style: `position:relative;${body.attributes.style ?? ""}` };
  }
  root.children.unshift(parseFragment(heading).children[0]);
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
