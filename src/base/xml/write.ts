// XML as text. A job that only writes some must not load the parser.
import type { Element } from "./element.ts";

/** What XML cannot hold, even as a reference: most control characters, lone surrogates and two non-characters. */
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
/** A parser would make spaces of an attribute's tabs and line ends, and a PDF's reader may search for "%%EOF". */
const SPECIAL = /[<>&"\t\r\n]|%(?=%)/g;

export function withoutForbidden(text: string): string {
  return text.replace(FORBIDDEN, "\ufffd");
}

/** For text and for attributes in double quotes. */
export function escapeXml(text: string): string {
  return withoutForbidden(text).replace(SPECIAL, (character) => `&#${character.charCodeAt(0)};`);
}

/** `rename` gives the name that an attribute is written with. */
export function xmlOf({ name, attributes, children }: Element, rename = (key: string): string => key): string {
  let xml = `<${name}`;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) xml += ` ${rename(key)}="${escapeXml(value)}"`;
  }
  xml += ">";
  for (const child of children) {
    xml += typeof child !== "string" ? xmlOf(child, rename) : /[^ \t\n]/.test(child) ? escapeXml(child) : child;
  }
  return `${xml}</${name}>`;
}
