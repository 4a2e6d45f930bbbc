// Writes a font's map from codes to text.
import { latin1 } from "../../base/bytes.ts";
import { textString } from "./writer.ts";

/** A CMap's string holds at most 512 bytes. */
const MAX_TEXT = 256;
/** A zero-width space. A glyph that maps to nothing at all is copied as junk. */
export const NO_TEXT = "\u200b";
const PAIRS_PER_GROUP = 100;

export function unicodeMap(texts: Iterable<readonly [code: number, text: string]>, codeBytes: 1 | 2): Uint8Array {
  const hex = (code: number): string => `<${code.toString(16).padStart(2 * codeBytes, "0")}>`;
  const pairs = Array.from(texts, ([code, text]) => {
    return `${hex(code)}<${textString(text.slice(0, MAX_TEXT)).slice("<feff".length)}`;
  });
  const lines = [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    `1 begincodespacerange ${hex(0)} ${hex(256 ** codeBytes - 1)} endcodespacerange`,
  ];
  for (let first = 0; first < pairs.length; first += PAIRS_PER_GROUP) {
    const group = pairs.slice(first, first + PAIRS_PER_GROUP);
    lines.push(`${group.length} beginbfchar`, ...group, "endbfchar");
  }
  return latin1([...lines, "endcmap CMapName currentdict /CMap defineresource pop end end"].join("\n"));
}
