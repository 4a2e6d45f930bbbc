// XML or HTML as a tree.

export interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  children: (Element | string)[];
}

/** The elements in it, or only those of one name. */
export function childrenOf(element: Element | undefined, name?: string): Element[] {
  const isWanted = (child: Element | string): child is Element =>
    typeof child !== "string" && (name === undefined || child.name === name);
  return element?.children.filter(isWanted) ?? [];
}

/** An element and all that it holds, in document order. */
export function elementsOf(element: Element, found: Element[] = []): Element[] {
  found.push(element);
  for (const child of element.children) if (typeof child !== "string") elementsOf(child, found);
  return found;
}

/** All the text within it, at any depth. */
export function textOf(element: Element | undefined): string {
  let text = "";
  for (const child of element?.children ?? []) text += typeof child === "string" ? child : textOf(child);
  return text;
}
