// What a font says about itself: its names, weight, slant and axes of variation.
import { type Sfnt, tagAt } from "./sfnt.ts";

export interface Axis {
  readonly tag: string;
  readonly min: number;
  readonly normal: number;
  readonly max: number;
}

export interface Description {
  readonly family: string;
  /** Every name of the family: in other languages, and the older kind that covers only four styles. */
  readonly aliases: readonly string[];
  readonly postscriptName: string;
  readonly weight: number;
  /** From 1, the most condensed, to 9. */
  readonly widthClass: number;
  readonly italic: boolean;
  readonly axes: readonly Axis[];
}

export const NORMAL_WIDTH_CLASS = 5;
const FAMILY = 1;
const POSTSCRIPT_NAME = 6;
const TYPOGRAPHIC_FAMILY = 16;
const MACINTOSH = 1;
const US_ENGLISH = 0x409;
const MAC_BOLD = 1;
const MAC_ITALIC = 2;
const ITALIC_OR_OBLIQUE = 0x201;

export function describeFont(sfnt: Sfnt): Description {
  const names = readNames(sfnt.view("name", 6));
  const named = (id: number): string[] => names.filter((name) => name.id === id).map((name) => name.text);
  const aliases = [...new Set([...named(TYPOGRAPHIC_FAMILY), ...named(FAMILY)])];
  const family = aliases[0] ?? "Untitled";
  const os2 = sfnt.view("OS/2", 64);
  const macStyle = sfnt.view("head")!.getUint16(44);
  return {
    family,
    aliases,
    postscriptName: (named(POSTSCRIPT_NAME)[0] ?? family).replace(/[^!-~]|[[\](){}<>/%]/g, "") || "Untitled",
    weight: os2?.getUint16(4) || (macStyle & MAC_BOLD ? 700 : 400),
    widthClass: os2?.getUint16(6) || NORMAL_WIDTH_CLASS,
    italic: Boolean((os2?.getUint16(62) ?? 0) & ITALIC_OR_OBLIQUE || macStyle & MAC_ITALIC),
    axes: readAxes(sfnt.view("fvar", 16)),
  };
}

/** The names that matter here, English ones first. A damaged record is left out. */
function readNames(table: DataView | undefined): { id: number; text: string }[] {
  if (!table) return [];
  const names = [];
  const end = Math.min(6 + 12 * table.getUint16(2), table.byteLength - 11);
  for (let at = 6; at < end; at += 12) {
    const id = table.getUint16(at + 6);
    if (id !== FAMILY && id !== POSTSCRIPT_NAME && id !== TYPOGRAPHIC_FAMILY) continue;
    const isMac = table.getUint16(at) === MACINTOSH;
    const language = table.getUint16(at + 4);
    const start = table.getUint16(4) + table.getUint16(at + 10);
    const length = Math.min(table.getUint16(at + 8), 256);
    if (length < 2 || start + length > table.byteLength || (isMac && language !== 0)) continue;
    const bytes = new Uint8Array(table.buffer, table.byteOffset + start, length).slice();
    const text = new TextDecoder(isMac ? "macintosh" : "utf-16be").decode(bytes);
    names.push({ id, text, rank: language === US_ENGLISH ? 0 : isMac ? 1 : 2 });
  }
  return names.sort((a, b) => a.rank - b.rank);
}

function readAxes(table: DataView | undefined): Axis[] {
  if (!table) return [];
  const axes = [];
  const recordBytes = 20;
  const fixed = (at: number): number => table.getInt32(at) / 65536;
  for (let at = table.getUint16(4); axes.length < table.getUint16(8); at += recordBytes) {
    if (at + recordBytes > table.byteLength) break;
    axes.push({ tag: tagAt(table, at), min: fixed(at + 4), normal: fixed(at + 8), max: fixed(at + 12) });
  }
  return axes;
}
