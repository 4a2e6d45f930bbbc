// From XML's text to events, and from those to a tree.
import { SaxesParser } from "npm:saxes@6.0.0";
import type { Element } from "./element.ts";

export type Attributes = Element["attributes"];
/** The URIs of the namespaces by their prefixes. The default one's is "". */
export type Namespaces = Readonly<Record<string, string | undefined>>;

export interface XmlHandlers {
  open(name: string, attributes: Attributes): void;
  text(text: string): void;
  close(name: string): void;
}

/** It takes the text in any number of pieces. `rename` gives the name that the handlers get for an element. */
export function xmlParser(handlers: XmlHandlers, rename = (name: string): string => name): SaxesParser {
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => handlers.open(rename(name), attributes as Attributes));
  parser.on("text", (text) => handlers.text(text));
  parser.on("cdata", (text) => handlers.text(text));
  parser.on("closetag", ({ name }) => handlers.close(rename(name)));
  return parser;
}

/** Makes elements of what it is fed. */
export class TreeBuilder implements XmlHandlers {
  readonly #open: Element[] = [{ name: "", attributes: {}, children: [] }];

  /** `checkDepth` hears of each element, and may throw. The root's depth is 1. */
  constructor(private readonly checkDepth?: (depth: number) => void) {}

  get root(): Element {
    return this.#open[0].children[0] as Element;
  }

  get current(): Element {
    return this.#open[this.#open.length - 1];
  }

  open(name: string, attributes: Attributes): void {
    this.checkDepth?.(this.#open.length);
    const element = { name, attributes, children: [] };
    this.current.children.push(element);
    this.#open.push(element);
  }

  text(text: string): void {
    if (this.#open.length > 1) this.current.children.push(text);
  }

  close(): void {
    this.#open.pop();
  }
}

/** Names keep their prefixes. An error's message starts with the line and the column, as in "3:14: ". */
export function parseTree(text: string, checkDepth?: (depth: number) => void): Element {
  const tree = new TreeBuilder(checkDepth);
  xmlParser(tree).write(text).close();
  return tree.root;
}

export function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

export function prefixOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf(":")));
}

/** Those that hold within an element. */
export function namespacesIn({ attributes }: Element, outer: Namespaces): Namespaces {
  let scope = outer;
  for (const key in attributes) if (key.startsWith("xmlns")) scope = { ...scope, [key.slice(6)]: attributes[key] };
  return scope;
}
