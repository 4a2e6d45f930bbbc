// What the names of glyphs mean, by Adobe's glyph list and its rules.
import data from "../../../assets/pdf-fonts.json" with { type: "json" };
import { CFF_STRINGS } from "./name-tables.ts";

let codes: Map<string, string> | undefined;
let standardNames: Map<string, string> | undefined;

/** It is empty if the name says nothing. */
export function textOfName(name: string): string {
  return name.split(".")[0].split("_").map(textOfPart).join("");
}

/** The standard name for a character. */
export function nameOfText(text: string): string {
  standardNames ??= new Map(CFF_STRINGS.map((name) => [textOfName(name!), name!]));
  return standardNames.get(text) ?? `uni${text.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

function textOfPart(part: string): string {
  if (/^[A-Za-z]$/.test(part)) return part;
  codes ??= new Map(data.glyphList.split("\n").map((line) => line.split(";") as [string, string]));
  const digits = codes.get(part)?.split(" ") ?? /^uni((?:[\dA-F]{4})+)$/i.exec(part)?.[1].match(/.{4}/g) ??
    /^u([\dA-F]{4,5})$/.exec(part)?.slice(1) ?? [];
  return digits.map((code) => String.fromCodePoint(parseInt(code, 16))).join("");
}
