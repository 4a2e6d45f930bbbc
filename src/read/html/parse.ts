// HTML as a tree of elements.
import {
  defaultTreeAdapter,
  type DefaultTreeAdapterMap,
  type DefaultTreeAdapterTypes as Dom,
  parse,
  parseFragment as parsePart,
  type ParserOptions,
  serializeOuter,
} from "npm:parse5@8.1.1";
import { LimitError } from "../../base/errors.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { parseInterruptibly } from "../../host/turn-guard.ts";
import { limitError, limits } from "../../base/limits.ts";
import type { Element } from "../../base/xml/element.ts";
import { SVG_SOURCE } from "./tags.ts";

/** How many more elements than characters a text may make. */
const SPARE_ELEMENTS = 100_000;

/** Gives the element `html`. */
export function parsePage(text: string): Element {
  return childrenOf(parseInterruptibly(text, () => parse(text, optionsFor(text))), 0).find((child) =>
    typeof child !== "string"
  )!;
}

export function parseFragment(text: string): Element {
  const fragment = parseInterruptibly(text, () => parsePart(text, optionsFor(text)));
  return { name: "div", attributes: {}, children: childrenOf(fragment, 0) };
}

/**
 * The parser's time grows with the square of the depth, so that is checked as it goes. It also opens again, in each
 * paragraph, all the formatting that was left open, so a short text can make a great many elements.
 */
function optionsFor(text: string): ParserOptions<DefaultTreeAdapterMap> {
  let depth = 0;
  let count = 0;
  const treeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(): void {
      checkNotStopped();
      checkDepth(++depth - 1);
      if (++count <= SPARE_ELEMENTS + text.length) return;
      const message = `HTML of ${text.length} characters makes over ${count - 1} elements. Close its formatting tags.`;
      throw new LimitError("limit-exceeded", message);
    },
    onItemPop: () => void depth--,
  };
  // What `noscript` holds is then part of the page.
  return { scriptingEnabled: false, treeAdapter };
}

function checkDepth(depth: number): void {
  if (depth > 3 * limits.nesting) throw limitError("nesting", `HTML elements are nested ${depth} deep`);
}

function childrenOf(parent: Dom.ParentNode, depth: number): Element["children"] {
  checkDepth(depth);
  return parent.childNodes.flatMap((node): Element["children"] => {
    if (!("tagName" in node)) return node.nodeName === "#text" ? [(node as Dom.TextNode).value] : [];
    const attributes = Object.assign(
      Object.create(null),
      Object.fromEntries(node.attrs.map(({ name, value }) => [name, value])),
    );
    const children = childrenOf(node, depth + 1);
    if (node.tagName !== "svg") return [{ name: node.tagName, attributes, children }];
    attributes[SVG_SOURCE] = serializeOuter(node);
    return [{ name: "svg", attributes, children: [] }];
  });
}
