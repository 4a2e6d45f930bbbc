// Gives PDFium the system's fonts for those that a PDF does not embed.
import { type CatalogEntry, facesOfFamily, PACKAGE_ENTRIES, styleDistance, systemEntries } from "../../text/catalog.ts";
import { twinOf } from "../../text/stand-ins.ts";
import type { Pdfium } from "./instance.ts";
import { utf8 } from "../../base/bytes.ts";

/** PDFium has its own stand-ins for PDF's standard fonts, with the right widths. */
const STANDARD = /^(Helvetica|Arial|Times|Courier|Symbol|ZapfDingbats)/i;
/** By Windows character set: a character that a font for it must have, and how such fonts are named. */
const EAST_ASIAN: Readonly<Record<number, readonly [string, RegExp]>> = {
  128: ["あ", /\bJP\b/],
  129: ["한", /\bKR\b/],
  134: ["汉", /\bSC\b/],
  136: ["漢", /\bTC\b/],
};
const STYLE_SUFFIX = /(PS)?(MT)?([-,].*)?$/;
const SERIF = 16;
const COLLECTION = 0x74746366;

/** `warn` is told of each font that has no match. */
export function useSystemFonts(pdfium: Pdfium, warn: (message: string) => void): void {
  const loaded: { entry: CatalogEntry; charset: number }[] = [];
  const handleOf = (entry: CatalogEntry, charset: number): number =>
    loaded.findIndex((font) => font.entry === entry) + 1 || loaded.push({ entry, charset });
  const mapFont = (_: number, weight: number, italic: number, charset: number, pitch: number, face: number): number => {
    const name = pdfium.text(face);
    if (STANDARD.test(name) && !EAST_ASIAN[charset]) return 0;
    const entry = findFace(name, weight || 400, italic !== 0, charset, (pitch & SERIF) !== 0);
    if (entry) return handleOf(entry, charset);
    const result = EAST_ASIAN[charset] ? "its text is missing" : "another stands in for it";
    warn(
      `The PDF's font ${
        JSON.stringify(name)
      } is neither embedded nor installed, so ${result}. Install it, or embed it.`,
    );
    // Even a twin has the warning: PDFium does not say whether the text goes by the numbers of the real font's glyphs.
    const twin = EAST_ASIAN[charset] ? undefined : twinOf(name.replace(STYLE_SUFFIX, ""));
    return twin ? handleOf(facesOfFamily(PACKAGE_ENTRIES, twin, weight || 400, italic !== 0)[0], charset) : 0;
  };
  let last: { font: number; bytes: Uint8Array } | undefined;
  const getFontData = (_: number, font: number, table: number, buffer: number, room: number): number => {
    const { entry } = loaded[font - 1];
    if (table !== 0) return 0;
    if (last?.font !== font) last = { font, bytes: faceFirst(entry.read() ?? new Uint8Array(), entry.index) };
    const { bytes } = last;
    if (buffer === 0 || room < bytes.length) return bytes.length;
    pdfium.bytes.set(bytes, buffer >>> 0);
    last = undefined;
    return bytes.length;
  };
  const getFaceName = (_: number, font: number, buffer: number, room: number): number => {
    const name = utf8(`${loaded[font - 1].entry.family} ${font}\0`);
    if (buffer !== 0 && room >= name.length) pdfium.bytes.set(name, buffer >>> 0);
    return name.length;
  };
  // FPDF_SYSFONTINFO: version, Release, EnumFonts, MapFont, GetFont, GetFontData, GetFaceName, GetFontCharset,
  // DeleteFont.
  const [map, data, name] = [
    pdfium.pointerTo(mapFont, 7),
    pdfium.pointerTo(getFontData, 5),
    pdfium.pointerTo(getFaceName, 4),
  ];
  const charset = pdfium.pointerTo((_, font) => loaded[font - 1].charset, 2);
  pdfium.c.FPDF_SetSystemFontInfo(
    pdfium.put(new Uint8Array(Int32Array.of(1, 0, 0, map, 0, data, name, charset, 0).buffer)),
  );
}

function findFace(
  name: string,
  weight: number,
  italic: boolean,
  charset: number,
  isSerif: boolean,
): CatalogEntry | undefined {
  const entries = [...PACKAGE_ENTRIES, ...systemEntries()];
  for (const family of [name, name.replace(STYLE_SUFFIX, "")]) {
    const [face] = facesOfFamily(entries, family, weight, italic);
    if (face) return face;
  }
  const [sample, region] = EAST_ASIAN[charset] ?? [];
  if (!sample) return undefined;
  const distance = (entry: CatalogEntry): number =>
    styleDistance(entry, weight, italic) + (region.test(entry.family) ? 0 : 1e7) +
    (/serif|ming|song|mincho/i.test(entry.family) === isSerif ? 0 : 1e6) + (/mono/i.test(entry.family) ? 1e6 : 0);
  return systemEntries().toSorted((a, b) => distance(a) - distance(b))
    .find((entry) => entry.hasOutlines && entry.hasCharacter(sample.codePointAt(0)!));
}

/** PDFium takes a collection's first face, so the wanted one is listed first. */
function faceFirst(file: Uint8Array, index: number): Uint8Array {
  if (index === 0 || new DataView(file.buffer, file.byteOffset).getUint32(0) !== COLLECTION) return file;
  return file.slice().copyWithin(12, 12 + 4 * index, 16 + 4 * index);
}
