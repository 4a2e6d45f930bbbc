// A page's style sheets: what they say of each element, and of the paper.
import { PlatenError } from "../../base/errors.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Guard } from "../../host/turn-guard.ts";
import { SIDES } from "../../base/page/margins.ts";
import { PageSize } from "../../base/page/page-size.ts";
import type { PageOptions } from "../../options/printer.ts";
import { type Cascade, cascadeFor, type Variables } from "../css/cascade.ts";
import { type Element, textOf } from "../../base/xml/element.ts";
import { type Declaration, isForPaper, type PageRule, parseSheets, type Rule } from "../css/sheet.ts";
import { type Origin, readStyleSheet } from "../references.ts";
import type { PageRules } from "../document/markup.ts";
import type { Fonts } from "./fonts.ts";
import { longhandsOf } from "./longhands.ts";
import type { Omissions } from "./omissions.ts";
import { pointsOf, unquoted, wordsOf } from "./values.ts";
import { paths } from "../../host/paths.ts";

/** The text that the sheets put before or after an element. */
export interface Added {
  readonly text: string;
  readonly declarations: readonly Declaration[];
}

export interface Sheets {
  readonly cascade: Cascade;
  addedTo(element: Element, edge: "before" | "after", variables: Variables): Added | undefined;
  readonly page: PageRules | undefined;
}

const ROOT_SCALE = { em: 12, rem: 12 };
const URL_IN_SHEET = /(url\(\s*["']?|@import\s+["'])(?![a-z][a-z\d+.-]*:|[/#"'])/gi;

export async function loadSheets(
  root: Element,
  holders: readonly Element[],
  { origin, fonts, omissions, guard }: { origin: Origin; fonts: Fonts; omissions: Omissions; guard: Guard },
): Promise<Sheets> {
  /** A sheet's own URLs start from its folder. */
  const read = (href: string): string => {
    const text = readStyleSheet(href, origin);
    return /^data:/i.test(href)
      ? text
      : text.replace(URL_IN_SHEET, (start) => `${start}${paths().posix.dirname(href)}/`);
  };
  const { rules, pageRules, fontFaces, skipped } = guard(() => {
    const texts = holders.filter(({ attributes }) => isForPaper(attributes.media ?? ""))
      .map((holder) => holder.name === "style" ? textOf(holder) : read(holder.attributes.href ?? ""));
    return parseSheets(texts, read);
  });
  for (const face of fontFaces) {
    await fonts.add(face);
    guard(checkNotStopped);
  }
  for (const name of ["supports", "container", "import"]) if (skipped.has(name)) omissions.property(`@${name}`);
  const edges = {
    before: await cascadeFor(root, rulesFor(rules, "before"), false, { isPseudo: true, guard }),
    after: await cascadeFor(root, rulesFor(rules, "after"), false, { isPseudo: true, guard }),
  };
  const hasContent = rules.some(({ declarations }) => declarations.some(isContent));
  return {
    cascade: await cascadeFor(root, rules, false, { guard }),
    addedTo(element, edge, variables): Added | undefined {
      const { declarations = [] } = hasContent ? edges[edge](element, variables) : {};
      const text = textOfContent(declarations, (name) => element.attributes[name], omissions);
      return text === "" ? undefined : { text, declarations };
    },
    page: pageRules.length > 0 ? pageOf(pageRules, omissions) : undefined,
  };
}

function isContent({ property }: Declaration): boolean {
  return property === "content";
}

/** The rules for a pseudo-element, as rules for its element. */
function rulesFor(rules: readonly Rule[], edge: string): Rule[] {
  const suffix = new RegExp(`::?${edge}\\s*$`, "i");
  return rules.flatMap(({ selectors, declarations }) => {
    const own = selectors.split(",").filter((selector) => suffix.test(selector));
    if (own.length === 0) return [];
    return {
      selectors: own.map((selector) => selector.replace(suffix, "").replace(/(^|\s)$/, "$1*")).join(),
      declarations,
    };
  });
}

/** Gives what an attribute's name, or "counter" and a name, stands for. */
type LookUp = (name: string) => string | undefined;

function textOfContent(declarations: Rule["declarations"], lookUp: LookUp, omissions: Omissions): string {
  return wordsOf(declarations.findLast(isContent)?.value ?? "").map((word) => {
    if (/^["']/.test(word)) return unquoted(word);
    const [, call, name] = /^([\w-]+)\(\s*([\w-]*)/.exec(word) ?? [];
    const text = call === "attr" || call === "counter" ? lookUp(call === "attr" ? name : `counter ${name}`) : undefined;
    if (call && call !== "attr" && text === undefined) omissions.property(`${call}()`);
    return text ?? "";
  }).join("");
}

function pageOf(rules: readonly PageRule[], omissions: Omissions): PageRules {
  for (const { selectors } of rules) if (selectors !== "") omissions.property(`@page ${selectors}`);
  const general = rules.filter(({ selectors }) => selectors === "");
  const page = { name: "", attributes: {}, children: [] };
  const longhands = longhandsOf(page, general.flatMap(({ declarations }) => declarations));
  const margins = SIDES.map((side) => [side, pointsOf(longhands?.get(`margin-${side}`), ROOT_SCALE)] as const)
    .filter(([, length]) => length !== undefined && length >= 0);
  const lines: Record<string, Record<string, string>> = {};
  const counters = new Map([["counter page", "{page}"], ["counter pages", "{pages}"]]);
  for (const { selectors, declarations } of general.flatMap(({ boxes }) => boxes)) {
    const [, edge, part] = /^(top|bottom)-(left|center|right)$/.exec(selectors) ?? [];
    const text = textOfContent(declarations, (name) => counters.get(name), omissions);
    if (edge) lines[edge] = { ...lines[edge], [part]: text };
    else omissions.property(`@${selectors}`);
  }
  const options = {
    ...paperOf(longhands?.get("size") ?? "", omissions),
    ...margins.length > 0 && { margins: Object.fromEntries(margins) },
  };
  return { options, header: lines.top, footer: lines.bottom };
}

function paperOf(value: string, omissions: Omissions): PageOptions {
  const words = wordsOf(value).filter((word) => word !== "auto");
  const orientation = words.find((word) => word === "portrait" || word === "landscape");
  const [first, second = first] = words.filter((word) => word !== orientation);
  const [width, height] = [first, second].map((word) => pointsOf(word, ROOT_SCALE));
  const turned = orientation ? { orientation } : {};
  try {
    if (first === undefined) return turned;
    const pageSize = width && height ? { width: Math.min(width, height), height: Math.max(width, height) } : first;
    PageSize.from(pageSize);
    return { pageSize, ...width! > height! ? { orientation: "landscape" } : turned };
  } catch (error) {
    if (!(error instanceof PlatenError)) throw error;
    omissions.property(`size: ${value}`);
    return turned;
  }
}
