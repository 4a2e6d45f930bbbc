// From an SVG file's bytes to its tree: compression, encodings, entities and namespaces.
import { getEncoding } from "npm:encoding-sniffer@1.0.2/sniffer";
import { InputError, messageOf, PlatenError, type WarningCode } from "../../base/errors.ts";
import { decodeText } from "../../host/decode.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { codeOf } from "../../host/system-error.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { isGzip } from "./sniff.ts";
import type { Element } from "../../base/xml/element.ts";
import { localName, type Namespaces, namespacesIn, parseTree, prefixOf } from "../../base/xml/parse.ts";
import { checkDepth } from "./tree.ts";
import { gunzip } from "../../host/gzip.ts";

const SVG = "http://www.w3.org/2000/svg";
const XLINK = "http://www.w3.org/1999/xlink";
const KEEPS_TEXT = new Set(["text", "tspan", "textPath", "tref", "a", "style", "flowPara", "flowDiv", "flowSpan"]);
const ENTITY = /<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|(SYSTEM|PUBLIC))/g;
const REFERENCE = /<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)|&([^\s#&;<]+);/g;
/** Entities are spelt out in memory, so they get only a part of what a file may unpack to. */
const ENTITY_SHARE = 32;

export type Warn = (code: WarningCode, message: string) => void;

export function invalidSvg(name: string, why: string, cause?: unknown): InputError {
  const message = `Cannot read the SVG ${name}: ${why.replace(/\.$/, "")}. Fix it, or export it again.`;
  return new InputError("invalid-svg", message, { cause });
}

export function parseSvg(file: Uint8Array, name: string, warn: Warn): Element {
  const bytes = isGzip(file) ? unpack(file, name) : file;
  const text = decodeText(bytes, getEncoding(bytes, { defaultEncoding: "utf-8" }));
  return parseXml(expandEntities(withDeclarationFirst(text), name, warn), name);
}

/** Names lose their namespaces, so `xlink:href` is `href`. */
export function parseXml(text: string, name: string): Element {
  let root: Element;
  try {
    root = parseTree(text, (depth) => {
      checkNotStopped();
      checkDepth(depth);
    });
  } catch (cause) {
    if (cause instanceof PlatenError) throw cause;
    throw invalidSvg(name, messageOf(cause).replace(/^(\d+):\d+: /, "on line $1, "), cause);
  }
  if (keepSvg(root, { "": SVG, "xlink": XLINK }) && root.name === "svg") return root;
  throw invalidSvg(name, "its outermost element is not SVG's <svg>");
}

/** Takes out what is in another namespace, such as an editor's notes. It is false if the element itself is. */
function keepSvg(element: Element, outer: Namespaces): boolean {
  const { name, attributes: given, children } = element;
  const scope = namespacesIn(element, outer);
  if (scope[prefixOf(name)] !== SVG) return false;
  const attributes: Element["attributes"] = {};
  for (const key in given) {
    if (key.includes(":") ? key === "xml:space" : key !== "xmlns") attributes[key] = given[key];
    else if (key.endsWith(":href") && scope[prefixOf(key)] === XLINK) attributes.href ??= given[key];
  }
  element.name = localName(name);
  element.attributes = attributes;
  if (element.name === "foreignObject") {
    element.children = children.map(withLocalNames);
    return true;
  }
  const keepsText = KEEPS_TEXT.has(element.name);
  element.children = children.filter((child) => typeof child === "string" ? keepsText : keepSvg(child, scope));
  return true;
}

function withLocalNames(node: Element | string): Element | string {
  return typeof node === "string"
    ? node
    : { ...node, name: localName(node.name), children: node.children.map(withLocalNames) };
}

function unpack(bytes: Uint8Array, name: string): Uint8Array {
  try {
    return gunzip(bytes, jobLimits().unpackedBytes);
  } catch (cause) {
    if (cause instanceof RangeError || codeOf(cause) === "ERR_BUFFER_TOO_LARGE") {
      throw limitError("unpackedBytes", `The SVG ${name} unpacks to too many bytes`);
    }
    throw invalidSvg(name, "its compressed data is damaged", cause);
  }
}

/** XML allows nothing before its declaration, but templates leave blank lines there. */
function withDeclarationFirst(text: string): string {
  return text.replace(/^(\s+)(<\?xml\s[^>]*>)/, "$2$1");
}

/** Entities may hold markup, which saxes would take for text. Each stays on one line, so that line numbers hold. */
function expandEntities(text: string, name: string, warn: Warn): string {
  if (!text.includes("<!ENTITY")) return text;
  const values = new Map<string, string>();
  const expanded = new Map<string, string>();
  let bodyStart = 0;
  let added = 0;
  for (const { 0: whole, 1: key, 2: double, 3: single, 4: external, index } of text.matchAll(ENTITY)) {
    if (external) warn("refused-reference", `The external entity "${key}" of the SVG ${name} is not read.`);
    const value = (double ?? single ?? "").replace(/[\r\n]/g, " ");
    if (!values.has(key)) {
      values.set(key, value.includes("<") ? value : value.replaceAll('"', "&quot;").replaceAll("'", "&apos;"));
    }
    bodyStart = index + whole.length;
  }
  const expand = (part: string, depth: number): string =>
    part.replace(REFERENCE, (whole, key?: string) => {
      if (key === undefined || !values.has(key)) return whole;
      if (depth > jobLimits().nesting) throw limitError("nesting", `The SVG ${name} nests entities ${depth} deep`);
      const value = expanded.get(key) ?? expand(values.get(key)!, depth + 1);
      expanded.set(key, value);
      added += value.length;
      if (added * ENTITY_SHARE > jobLimits().unpackedBytes) {
        throw limitError("unpackedBytes", `The entities of the SVG ${name} take over 1/${ENTITY_SHARE} of the limit`);
      }
      return value;
    });
  return text.slice(0, bodyStart) + expand(text.slice(bodyStart), 1);
}
