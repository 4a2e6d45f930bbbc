// A PDF's XMP metadata, as a list of properties that can be left out or replaced.
import { SaxesParser, type SaxesTagNS } from "npm:saxes@6.0.0";
import { escapeXml } from "../metadata.ts";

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
const NOT_PROPERTIES = [RDF, "http://www.w3.org/2000/xmlns/", "http://www.w3.org/XML/1998/namespace", ""];

/** It is undefined if the packet is not well formed. */
export function readXmp(packet: Uint8Array): XmpProperty[] | undefined {
  const parser = new SaxesParser({ xmlns: true });
  const properties: XmpProperty[] = [];
  const open: SaxesTagNS[] = [];
  /** How many elements are open around the property in hand, or 0. */
  let depth = 0;
  let xml = "";
  let text = "";
  const isInRoot = (): boolean => open.at(-2)?.uri === RDF && open.at(-2)!.local === "RDF";
  const add = ({ uri, local }: { uri: string; local: string }): void => {
    const spaces = Object.entries<string>(Object.assign({}, ...open.map(({ ns }) => ns)));
    const used = spaces.filter(([prefix]) => prefix === "" || (prefix !== "rdf" && xml.includes(`${prefix}:`)));
    const namespaces = used.sort((a, b) => Number(b[1] === uri) - Number(a[1] === uri))
      .map(([prefix, space]) => ` xmlns${prefix && ":"}${prefix}="${escapeXml(space)}"`);
    properties.push({ name: uri + local, text: text.trim(), namespaces, xml });
    xml = "";
    text = "";
  };
  const addText = (more: string): void => {
    if (depth === 0) return;
    text += more;
    xml += more.trim() === "" ? more : escapeXml(more);
  };
  parser.on("opentag", (tag) => {
    if (depth === 0 && isInRoot()) depth = open.length;
    open.push(tag);
    const attributes = Object.values(tag.attributes);
    if (depth > 0) {
      xml += `<${tag.name}${attributes.map(({ name, value }) => ` ${name}="${escapeXml(value)}"`).join("")}>`;
    } else if (isInRoot()) {
      for (const { uri, local, name, value } of attributes.filter(({ uri }) => !NOT_PROPERTIES.includes(uri))) {
        text = value;
        xml = `<${name}>${escapeXml(value)}</${name}>`;
        add({ uri, local });
      }
    }
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", ({ name, uri, local }) => {
    open.pop();
    if (depth > 0) xml += `</${name}>`;
    if (depth === 0 || open.length > depth) return;
    add({ uri, local });
    depth = 0;
  });
  try {
    // A decoder takes no shared memory.
    parser.write(new TextDecoder().decode(packet.slice()).replace(/^[^<]+|[^>]{1,4096}$/g, "")).close();
    return properties;
  } catch {
    return undefined;
  }
}
