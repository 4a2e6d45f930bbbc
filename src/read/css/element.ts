// Markup as a tree, which style sheets are matched against.

export interface Element {
  name: string;
  /** Without namespaces, so `xlink:href` is `href`. */
  attributes: Record<string, string | undefined>;
  children: (Element | string)[];
}

export function childrenOf({ children }: Element): Element[] {
  return children.filter((child) => typeof child !== "string");
}

/** An element and all that it holds, in document order. */
export function elementsOf(element: Element, found: Element[] = []): Element[] {
  found.push(element);
  for (const child of element.children) if (typeof child !== "string") elementsOf(child, found);
  return found;
}

export function textOf({ children }: Element): string {
  return children.map((child) => typeof child === "string" ? child : textOf(child)).join("");
}
