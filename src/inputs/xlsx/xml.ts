// Reads a workbook's XML. Names lose their prefixes, so strict and transitional files read alike.
import { setImmediate } from "node:timers/promises";
import { SaxesParser } from "saxes";
import { encodingOfHead } from "../unicode-forms.ts";
import type { Archive } from "./archive.ts";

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

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Feeds a part to the handlers, and pauses after each piece so that the caller can pass on what they found. */
export async function* scanXml(archive: Archive, path: string, handlers: XmlHandlers): AsyncGenerator<void> {
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => handlers.open(localName(name), attributes as Attributes));
  parser.on("text", handlers.text);
  parser.on("cdata", handlers.text);
  parser.on("closetag", ({ name }) => handlers.close(localName(name)));
  parser.on("error", ({ message }) => {
    throw archive.broken(`${path} is not well-formed XML (${message})`);
  });
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for (const piece of archive.pieces(path)) {
    decoder ??= new TextDecoder(encodingOfHead(piece) ?? "utf-8");
    parser.write(decoder.decode(piece, { stream: true }));
    yield await setImmediate();
  }
  parser.close();
}

/** The root of a small part, read whole. */
export async function readXml(archive: Archive, path: string): Promise<Element> {
  const open: Element[] = [{ name: "", attributes: {}, children: [], text: "" }];
  const handlers: XmlHandlers = {
    open(name, attributes) {
      const element = { name, attributes, children: [], text: "" };
      open.at(-1)!.children.push(element);
      open.push(element);
    },
    text: (text) => {
      open.at(-1)!.text += text;
    },
    close: () => open.pop(),
  };
  for await (const _ of scanXml(archive, path, handlers));
  return open[0].children[0];
}

/** The first element at the end of a path of names. */
export function child(element: Element | undefined, ...names: string[]): Element | undefined {
  return names.reduce((parent, name) => parent?.children.find((one) => one.name === name), element);
}

export function isTrue(value: string | undefined): boolean {
  return value === "1" || value === "true";
}

/** An attribute's number, if it is above 0, and at most `most`. */
export function positive(value: string | undefined, most: number): number | undefined {
  return Number(value) > 0 ? Math.min(Number(value), most) : undefined;
}

/** Undoes the way that a workbook stores control characters, as in "_x000D_". */
export function unescapeText(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, "\n").normalize();
}
