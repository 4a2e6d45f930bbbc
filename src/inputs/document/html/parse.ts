// HTML as a tree of elements.
import { type DefaultTreeAdapterTypes as Dom, parse, parseFragment as parsePart, serializeOuter } from "parse5";
import { limitError, limits } from "../../../limits.ts";
import type { Element } from "../../css/element.ts";
import { SVG_SOURCE } from "./tags.ts";

/** What `noscript` holds is then part of the page. */
const OPTIONS = { scriptingEnabled: false };

/** Gives the element `html`. */
export function parsePage(text: string): Element {
  return childrenOf(parse(text, OPTIONS), 0).find((child) => typeof child !== "string")!;
}

export function parseFragment(text: string): Element {
  return { name: "div", attributes: {}, children: childrenOf(parsePart(text, OPTIONS), 0) };
}

function childrenOf(parent: Dom.ParentNode, depth: number): Element["children"] {
  if (depth > 3 * limits.nesting) throw limitError("nesting", `HTML elements are nested ${depth} deep`);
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
