// A PDF's XMP metadata, as a list of properties that can be left out or replaced.
import { childrenOf, type Element, textOf } from "../../../base/xml/element.ts";
import { localName, type Namespaces, namespacesIn, parseTree, prefixOf } from "../../../base/xml/parse.ts";
import { escapeXml, xmlOf } from "../../../base/xml/write.ts";

export interface XmpProperty {
  /** Its namespace's URI, and then its name. */
  readonly name: string;
  /** All the text within it. */
  readonly text: string;
  /** The attributes that declare the namespaces in it, its own first. */
  readonly namespaces: readonly string[];
  readonly xml: string;
}

const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/** The prefixes that XML itself defines. */
const RESERVED = ["xml", "xmlns"];

/** It is undefined if the packet is not well formed. */
export function readXmp(packet: Uint8Array): XmpProperty[] | undefined {
  try {
    // A decoder takes no shared memory.
    return propertiesIn(parseTree(new TextDecoder().decode(packet.slice()).replace(/^[^<]+|[^>]{1,4096}$/g, "")), {});
  } catch {
    return undefined;
  }
}

function propertiesIn(element: Element, outer: Namespaces): XmpProperty[] {
  const scope = namespacesIn(element, outer);
  const isRoot = scope[prefixOf(element.name)] === RDF && localName(element.name) === "RDF";
  return childrenOf(element).flatMap((child) => isRoot ? propertiesOf(child, scope) : propertiesIn(child, scope));
}

/** A description has each property as an attribute or as an element. */
function propertiesOf(description: Element, outer: Namespaces): XmpProperty[] {
  const scope = namespacesIn(description, outer);
  const simple = Object.entries(description.attributes)
    .filter(([name]) => hasOwnPrefix(name) && scope[prefixOf(name)] !== RDF)
    .map(([name, value]): Element => ({ name, attributes: {}, children: [value!] }));
  return [...simple, ...childrenOf(description)].map((element) => {
    checkPrefixes(element, scope);
    const uri = namespacesIn(element, scope)[prefixOf(element.name)] ?? "";
    const xml = xmlOf(element);
    const namespaces = Object.entries(scope)
      .filter(([prefix]) => prefix === "" || (prefix !== "rdf" && xml.includes(`${prefix}:`)))
      .sort((a, b) => Number(b[1] === uri) - Number(a[1] === uri))
      .map(([prefix, space]) => ` xmlns${prefix && ":"}${prefix}="${escapeXml(space!)}"`);
    return { name: uri + localName(element.name), text: textOf(element).trim(), namespaces, xml };
  });
}

function hasOwnPrefix(name: string): boolean {
  return name.includes(":") && !RESERVED.includes(prefixOf(name));
}

/** A prefix that nothing declares would spoil the packet that it is copied into. */
function checkPrefixes(element: Element, outer: Namespaces): void {
  const scope = namespacesIn(element, outer);
  const names = [element.name, ...Object.keys(element.attributes)];
  if (names.some((name) => hasOwnPrefix(name) && !scope[prefixOf(name)])) throw new SyntaxError("unbound prefix");
  for (const child of childrenOf(element)) checkPrefixes(child, scope);
}
