// Picks the fonts that an SVG's text needs. resvg drops in silence what the fonts that it is given do not have.
import { fileOfBytes } from "../../host/partial-file.ts";
import { show } from "../../base/errors.ts";
import { type CatalogEntry, facesOfFamily, PACKAGE_ENTRIES, systemEntries } from "../../text/catalog.ts";
import { type CharacterMap, readCharacterMap } from "../../text/cmap.ts";
import { faceOf, type Font } from "../../text/font.ts";
import { Sfnt } from "../../text/sfnt.ts";
import { type Element, elementsOf, textOf } from "../css/element.ts";
import type { Origin } from "../references.ts";

export interface FontChoice {
  readonly fonts: readonly Font[];
  readonly systemFonts: boolean;
}

const GENERIC = /^(system-ui|ui-[-\w]+|cursive|fantasy)$/i;
/** Arimo has the widths of these, so it stands in for them with no warning. */
const LIKE_ARIMO = /^(arial|helvetica|liberation sans)$/i;
const INVISIBLE = /[\s\p{Cc}\p{Default_Ignorable_Code_Point}]/gu;
const MAX_NAMED = 8;

/** Changes each `font-family` to the one family that will be used, and gives the font files. */
export function chooseFonts(root: Element, { fonts, systemFonts }: FontChoice, { name, warn }: Origin): Uint8Array[] {
  const elements = elementsOf(root);
  const text = elements.filter((element) => element.name === "text").map(textOf).join("").replace(INVISIBLE, "");
  if (text === "") return [];
  const given = fonts.map((font): CatalogEntry => {
    const { bytes, index } = faceOf(font);
    const { family } = font;
    return { family, aliases: [family], weight: 400, italic: false, widthClass: 5, axes: [], index, read: () => bytes };
  });
  const installed = (): ReturnType<typeof systemEntries> =>
    systemFonts ? systemEntries().filter((entry) => entry.hasOutlines) : [];
  const styles = stylesOf(elements);
  const loaded = new Map<CatalogEntry, CharacterMap>();
  const files: Uint8Array[] = [];
  const load = (entry: CatalogEntry): void => {
    const bytes = loaded.has(entry) ? undefined : entry.read();
    if (!bytes) return;
    loaded.set(entry, readCharacterMap(new Sfnt(fileOfBytes(bytes), entry.index, entry.family).view("cmap")));
    files.push(bytes);
  };
  const loadFamily = (family: string): string | undefined => {
    for (const list of [() => given, () => PACKAGE_ENTRIES, installed]) {
      const faces = facesOfFamily(list(), family, 400, false);
      if (faces.length === 0) continue;
      for (const [weight, italic] of styles) load(facesOfFamily(faces, family, weight, italic)[0]);
      return faces[0].family;
    }
  };
  const choose = (list: string): string => {
    const families = list.split(",").map((family) => family.replace(/["']/g, "").trim());
    for (const family of families) {
      const found = loadFamily(family) ?? (LIKE_ARIMO.test(family) ? loadFamily("Arimo") : undefined);
      if (found) return found;
    }
    const isSerif = /times|georgia|(?<!sans.?)serif/i.test(list);
    const standIn = loadFamily(/mono|courier|consol/i.test(list) ? "monospace" : isSerif ? "serif" : "sans-serif")!;
    if (!families.some((family) => GENERIC.test(family))) {
      warn("font-not-found", `The SVG ${name} asks for the font ${show(list)}, and gets ${standIn}. Install the font.`);
    }
    return standIn;
  };

  given.forEach(load);
  if ((root.attributes["font-family"] || "inherit") === "inherit") {
    root.attributes["font-family"] = fonts[0]?.family ?? "sans-serif";
  }
  const chosen = new Map<string, string>();
  for (const { attributes } of elements) {
    const list = attributes["font-family"];
    if (list === undefined || list === "inherit") continue;
    if (!chosen.has(list)) chosen.set(list, choose(list));
    attributes["font-family"] = `'${chosen.get(list)}'`;
  }

  const missing = [...new Set(text)].filter((character) => {
    const code = character.codePointAt(0)!;
    const isCovered = (): boolean => [...loaded.values()].some((glyphOf) => glyphOf(code) !== 0);
    if (!isCovered()) loadFamily("DejaVu Sans");
    const having = isCovered() ? [] : installed().filter((entry) => !entry.hasColor && entry.hasCharacter(code));
    const [fallback] = having.length > 0 ? facesOfFamily(having, having[0].family, 400, false) : [];
    if (fallback) load(fallback);
    return !isCovered();
  });
  if (missing.length > 0) {
    const named = missing.slice(0, MAX_NAMED).map(show).join(", ") + (missing.length > MAX_NAMED ? " and more" : "");
    warn("missing-glyph", `No font has ${named}, in the SVG ${name}. Install a font that does.`);
  }
  return files;
}

/** Every weight and slant that inheritance could combine. */
function stylesOf(elements: readonly Element[]): [weight: number, italic: boolean][] {
  const weights = new Set([400]);
  const slants = new Set([false]);
  for (const { attributes: { "font-weight": weight, "font-style": style } } of elements) {
    if (weight) weights.add(Number(weight) || (weight.startsWith("bold") ? 700 : weight === "lighter" ? 200 : 400));
    if (style) slants.add(/italic|oblique/.test(style));
  }
  return [...weights].flatMap((weight) => [...slants].map((italic): [number, boolean] => [weight, italic]));
}
