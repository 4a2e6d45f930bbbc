// What the names of glyphs mean, by Adobe's glyph list and its rules.
import glyphList from "../../../assets/glyph-list.json" with { type: "json" };
import { CFF_STRINGS } from "./name-tables.ts";
import type { FontProgram } from "./programs/program.ts";

const known = new Map<string, string>();
let standardNames: Map<string, string> | undefined;

/** It is empty if the name says nothing. */
export function textOfName(name: string): string {
  return name.split(".")[0].split("_").map(textOfPart).join("");
}

/** The standard name for a character. */
export function nameOfText(text: string): string {
  standardNames ??= new Map(CFF_STRINGS.map((name) => [textOfName(name!), name!]));
  const digits = text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  return standardNames.get(text) ?? `${digits.length > 4 ? "u" : "uni"}${digits}`;
}

function textOfPart(part: string): string {
  if (/^[A-Za-z]$/.test(part)) return part;
  const digits = codesOf(part)?.split(" ") ?? /^uni((?:[\dA-F]{4})+)$/i.exec(part)?.[1].match(/.{4}/g) ??
    /^u([\dA-F]{4,5})$/.exec(part)?.slice(1) ?? [];
  return digits.map((code) => String.fromCodePoint(parseInt(code, 16))).join("");
}

/** A font asks for a few dozen names, which is quicker than to make a table of thousands. */
function codesOf(name: string): string | undefined {
  if (!known.has(name) && /^\w+$/.test(name)) {
    const { lines } = glyphList;
    const at = lines.indexOf(`\n${name};`);
    if (at >= 0) known.set(name, lines.slice(at + name.length + 2, lines.indexOf("\n", at + 1)));
  }
  return known.get(name);
}

/** By its name, or else by what that means. */
export function findGlyph(program: FontProgram, name: string): number | undefined {
  const byName = program.encoding && program.glyphNamed(name);
  if (byName) return byName;
  const text = textOfName(name).replace("\xa0", " ").replace("\xad", "-");
  if ([...text].length !== 1) return program.glyphNamed(name);
  return program.maps?.unicode?.(text.codePointAt(0)!) || program.glyphNamed(name) ||
    program.glyphNamed(nameOfText(text));
}
