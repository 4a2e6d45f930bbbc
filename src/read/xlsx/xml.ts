// Reads a workbook's XML. Names lose their prefixes, so strict and transitional files read alike.
import { SaxesParser } from "npm:saxes@6.0.0";
import { decoderFor } from "../../host/decode.ts";
import type { Archive } from "./archive.ts";
import { nextTurn } from "../../host/event-loop.ts";

export type Attributes = Readonly<Record<string, string | undefined>>;

export interface XmlHandlers {
  open(name: string, attributes: Attributes): void;
  text(text: string): void;
  close(name: string): void;
}

export interface Element {
  readonly name: string;
  readonly attributes: Attributes;
  readonly children: Element[];
  text: string;
}

const DEEPEST = 256;

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Feeds a part to the handlers, and pauses after each piece so that the caller can pass on what they found. */
export async function* scanXml(archive: Archive, path: string, handlers: XmlHandlers): AsyncGenerator<void> {
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => handlers.open(localName(name), attributes as Attributes));
  parser.on("text", (text) => handlers.text(text));
  parser.on("cdata", (text) => handlers.text(text));
  parser.on("closetag", ({ name }) => handlers.close(localName(name)));
  parser.on("error", ({ message }) => {
    throw archive.broken(`${path} is not well-formed XML (${message})`);
  });
  let decoder: ReturnType<typeof decoderFor> | undefined;
  for (const piece of archive.pieces(path)) {
    decoder ??= decoderFor(piece, "utf-8");
    parser.write(decoder.decode(piece, { stream: true }));
    yield await nextTurn();
  }
  parser.close();
}

/** Makes elements of what it is fed. */
export class TreeBuilder implements XmlHandlers {
  readonly #open: Element[] = [{ name: "", attributes: {}, children: [], text: "" }];

  constructor(private readonly archive: Archive) {}

  get root(): Element {
    return this.#open[0].children[0];
  }

  get current(): Element {
    return this.#open[this.#open.length - 1];
  }

  open(name: string, attributes: Attributes): void {
    if (this.#open.length > DEEPEST) throw this.archive.broken(`its elements are nested more than ${DEEPEST} deep`);
    const element = { name, attributes, children: [], text: "" };
    this.current.children.push(element);
    this.#open.push(element);
  }

  text(text: string): void {
    this.current.text += text;
  }

  close(): void {
    this.#open.pop();
  }
}

/** The root of a small part, read whole. */
export async function readXml(archive: Archive, path: string): Promise<Element> {
  const tree = new TreeBuilder(archive);
  for await (const _ of scanXml(archive, path, tree));
  return tree.root;
}

export function childrenOf(element: Element | undefined, name: string): Element[] {
  return element?.children.filter((one) => one.name === name) ?? [];
}

/** Those at any depth, but not within one another. */
export function descendants(element: Element | undefined, name: string): Element[] {
  return element?.children.flatMap((one) => one.name === name ? [one] : descendants(one, name)) ?? [];
}

/** The attribute `val` at the end of a path of names. */
export function valueAt(element: Element | undefined, ...names: string[]): string | undefined {
  return child(element, ...names)?.attributes.val;
}

/** Whether a switch such as `<b/>` is on, if it is there. */
export function switchAt(element: Element | undefined, name: string): boolean | undefined {
  const found = child(element, name);
  return found && !/^(0|false|none)$/.test(found.attributes.val ?? "");
}

/** An attribute by its name without the prefix, as "id" for "r:id". */
export function prefixed(element: Element | undefined, name: string): string | undefined {
  return Object.entries(element?.attributes ?? {}).find(([key]) => key.endsWith(`:${name}`))?.[1];
}

/** An attribute's number, brought within limits, if it is one. */
export function numberOf(value: string | undefined, min = -1e300, max = 1e300): number | undefined {
  const number = value?.trim() ? Number(value) : NaN;
  return Number.isNaN(number) ? undefined : Math.max(min, Math.min(max, number));
}

/** What a table has for a name that a file gives. */
export function lookUp<Value>(table: Readonly<Record<string, Value>>, name: string | undefined): Value | undefined {
  return name !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** The first element at the end of a path of names. */
export function child(element: Element | undefined, ...names: string[]): Element | undefined {
  return names.reduce((parent, name) => parent?.children.find((one) => one.name === name), element);
}

export function isTrue(value: string | undefined): boolean {
  return value === "1" || value === "true";
}

/** An attribute's number, if it is above 0, and at most `max`. */
export function positive(value: string | undefined, max: number): number | undefined {
  return Number(value) > 0 ? Math.min(Number(value), max) : undefined;
}

/** Undoes the way that a workbook stores control characters, as in "_x000D_". */
export function unescapeText(text: string): string {
  if (!/[^ -^`-~]/.test(text)) return text;
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, "\n").normalize();
}
