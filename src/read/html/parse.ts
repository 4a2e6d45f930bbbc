// HTML as a tree of elements.
import {
  defaultTreeAdapter,
  type DefaultTreeAdapterMap,
  type DefaultTreeAdapterTypes as Dom,
  parse,
  parseFragment as parsePart,
  type ParserOptions,
} from "npm:parse5@8.1.1";
import { LimitError } from "../../base/errors.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { parseInterruptibly } from "../../host/turn-guard.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import type { Element } from "../../base/xml/element.ts";

/** What a page's doctype asks for. */
export type Mode = "standard" | "limited-quirks" | "quirks";

/** How many more elements than characters a text may make. */
const SPARE_ELEMENTS = 100_000;
/** Old pages leave these open, one within another. */
const FORMATTING = /^(a|b|big|code|em|font|i|nobr|s|small|span|strike|strong|tt|u)$/;
/** Of those, this many may be open. As in a browser, the deepest stand side by side. */
const FORMATTING_PER_LEVEL = 64;
const KEPT_FORMATTING = 512;
const NO_ATTRIBUTES = Object.freeze(Object.create(null));

/** Its root is the element `html`. */
export function parsePage(text: string): { root: Element; mode: Mode } {
  const page = parseInterruptibly(text, () => parse(text, optionsFor(text)));
  return {
    root: childrenOf(page, 0, 0).find((child) => typeof child !== "string")!,
    mode: page.mode === "no-quirks" ? "standard" : page.mode,
  };
}

export function parseFragment(text: string): Element {
  const fragment = parseInterruptibly(text, () => parsePart(text, optionsFor(text)));
  return { name: "div", attributes: {}, children: childrenOf(fragment, 0, 0) };
}

/**
 * The parser's time grows with the square of the depth, so that is checked as it goes. It also opens again, in each
 * paragraph, all the formatting that was left open, so a short text can make a great many elements.
 */
function optionsFor(text: string): ParserOptions<DefaultTreeAdapterMap> {
  let depth = 0;
  let count = 0;
  const weightOf = ({ tagName }: Dom.Element): number => FORMATTING.test(tagName) ? 3 / FORMATTING_PER_LEVEL : 1;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(element: Dom.Element): void {
      checkNotStopped();
      checkDepth(depth);
      depth += weightOf(element);
      if (++count <= SPARE_ELEMENTS + text.length) return;
      const message = `HTML of ${text.length} characters makes over ${count - 1} elements. Close its formatting tags.`;
      throw new LimitError("limit-exceeded", message);
    },
    onItemPop(element: Dom.Element): void {
      depth -= weightOf(element);
    },
  };
  // What `noscript` holds is then part of the page.
  return { scriptingEnabled: false, treeAdapter };
}

function checkDepth(depth: number): void {
  if (depth > 3 * jobLimits().nesting) throw limitError("nesting", `HTML elements are nested too deep`);
}

/** `formatting` is how many such elements are around, which `depth` does not count. */
function childrenOf(parent: Dom.ParentNode, depth: number, formatting: number): Element["children"] {
  checkDepth(depth);
  const [only] = parent.childNodes;
  // A list that has grown keeps room for sixteen more, and most elements hold one text.
  if (parent.childNodes.length === 1 && only.nodeName === "#text") return [(only as Dom.TextNode).value];
  const children: Element["children"] = [];
  const queue = parent.childNodes.toReversed();
  for (let node = queue.pop(); node; node = queue.pop()) {
    if (!("tagName" in node)) {
      if (node.nodeName === "#text") children.push((node as Dom.TextNode).value);
      continue;
    }
    const { tagName: name, attrs, childNodes } = node;
    const isFormatting = FORMATTING.test(name);
    if (isFormatting && formatting >= KEPT_FORMATTING) {
      for (let at = childNodes.length - 1; at >= 0; at--) queue.push(childNodes[at]);
      continue;
    }
    const attributes = attrs.length > 0 ? Object.create(NO_ATTRIBUTES) : NO_ATTRIBUTES;
    for (const { name, prefix, value } of attrs) attributes[prefix ? `${prefix}:${name}` : name] = value;
    children.push({
      name,
      attributes,
      children: childrenOf(node, depth + Number(!isFormatting), formatting + Number(isFormatting)),
    });
  }
  return children;
}
