// Reads a workbook's XML. Names lose their prefixes, so strict and transitional files read alike.
import { childrenOf, type Element, textOf } from "../../base/xml/element.ts";
import { localName, TreeBuilder, type XmlHandlers, xmlParser } from "../../base/xml/parse.ts";
import { decoderFor } from "../../host/decode.ts";
import type { Archive } from "./archive.ts";
import { nextTurn } from "../../host/event-loop.ts";
import { clamp } from "../../base/arithmetic.ts";

const MAX_DEPTH = 256;

/** Feeds a part to the handlers, and pauses after each piece so that the caller can pass on what they found. */
export async function* scanXml(archive: Archive, path: string, handlers: XmlHandlers): AsyncGenerator<void> {
  const parser = xmlParser(handlers, localName);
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

export function treeBuilderFor(archive: Archive): TreeBuilder {
  return new TreeBuilder((depth) => {
    if (depth > MAX_DEPTH) throw archive.broken(`its elements are nested more than ${MAX_DEPTH} deep`);
  });
}

/** The root of a small part, read whole. */
export async function readXml(archive: Archive, path: string): Promise<Element> {
  const tree = treeBuilderFor(archive);
  for await (const _ of scanXml(archive, path, tree));
  return tree.root;
}

/** Those at any depth, but not within one another. */
export function descendants(element: Element | undefined, name: string): Element[] {
  return childrenOf(element).flatMap((one) => one.name === name ? [one] : descendants(one, name));
}

/** The attribute `val` at the end of a path of names. */
export function valueAt(element: Element | undefined, ...names: string[]): string | undefined {
  return child(element, ...names)?.attributes.val;
}

/** The text at the end of a path of names. */
export function textAt(element: Element | undefined, ...names: string[]): string | undefined {
  const found = child(element, ...names);
  return found && textOf(found);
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
  return Number.isNaN(number) ? undefined : clamp(number, min, max);
}

/** What a table has for a name that a file gives. */
export function lookUp<Value>(table: Readonly<Record<string, Value>>, name: string | undefined): Value | undefined {
  return name !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** The first element at the end of a path of names. */
export function child(element: Element | undefined, ...names: string[]): Element | undefined {
  const find = (parent: Element | undefined, name: string): Element | undefined =>
    parent?.children.find((one): one is Element => typeof one !== "string" && one.name === name);
  return names.reduce(find, element);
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
