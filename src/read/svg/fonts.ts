// Picks the fonts that an SVG's text needs. resvg drops in silence what the fonts that it is given do not have.
import { fileOfBytes } from "../../host/partial-file.ts";
import { show } from "../../base/errors.ts";
import { type CatalogEntry, facesOfFamily, PACKAGE_ENTRIES, systemEntries } from "../../text/catalog.ts";
import { type CharacterMap, readCharacterMap } from "../../text/cmap.ts";
import { type Font, fontOfFamily } from "../../text/font.ts";
import { faceOf } from "../../text/face-of.ts";
import type { Face } from "../../text/face.ts";
import { Sfnt } from "../../text/sfnt.ts";
import { cssFamilyOf, isForWords, isSymbolFont, likeOf, SIGN_FAMILY, signsOf, twinOf } from "../../text/stand-ins.ts";
import { type Element, elementsOf, textOf } from "../../base/xml/element.ts";
import type { Origin } from "../references.ts";

export interface FontChoice {
  readonly fonts: readonly Font[];
  readonly systemFonts: boolean;
}

interface Choice {
  readonly family: string;
  /** The symbol font that it is, or stands in for. */
  readonly symbolFont?: string;
  readonly symbolFace?: Face;
}

const INVISIBLE = /[\s\p{Cc}\p{Default_Ignorable_Code_Point}]/gu;
const MAX_NAMED = 8;

/** Changes each `font-family` to the one family that will be used, and gives the font files. */
export function chooseFonts(root: Element, { fonts, systemFonts }: FontChoice, { name, warn }: Origin): Uint8Array[] {
  const elements = elementsOf(root);
  const allText = (): string =>
    elements.filter(({ name }) => name === "text").map(textOf).join("").replace(INVISIBLE, "");
  if (allText() === "") return [];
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
      const entries = list();
      const wanted = entries === PACKAGE_ENTRIES ? twinOf(family) ?? cssFamilyOf(family) : family;
      const faces = facesOfFamily(entries, wanted, 400, false);
      if (faces.length === 0) continue;
      for (const [weight, italic] of styles) load(facesOfFamily(faces, wanted, weight, italic)[0]);
      return faces[0].family;
    }
  };
  const choose = (list: string): Choice => {
    const families = list.split(",").map((family) => family.replace(/["']/g, "").trim());
    for (const family of families) {
      const hasSigns = isSymbolFont(family) && facesOfFamily(given, family, 400, false).length === 0;
      if (hasSigns && isForWords(families)) continue;
      const found = loadFamily(family);
      if (hasSigns) {
        const font = found ? fontOfFamily(found, 400, false) : undefined;
        return { family: found ?? loadFamily(SIGN_FAMILY)!, symbolFont: family, symbolFace: font && faceOf(font) };
      }
      if (found) return { family: found };
    }
    const family = loadFamily(likeOf(families) ?? "sans-serif")!;
    warn("font-not-found", `The SVG ${name} asks for the font ${show(list)}, and gets ${family}. Install the font.`);
    return { family };
  };
  const chosen = new Map<string, Choice>();
  const visit = (element: Element, inherited?: Choice): void => {
    const list = element.attributes["font-family"] ?? "inherit";
    if (list !== "inherit" && !chosen.has(list)) chosen.set(list, choose(list));
    const choice = chosen.get(list) ?? inherited!;
    const { family, symbolFont, symbolFace } = choice;
    if (list !== "inherit") element.attributes["font-family"] = `'${family}'`;
    const onUnknown = (): void =>
      warn("missing-glyph", `The SVG ${name} has a sign in the font ${symbolFont}, which prints as a letter.`);
    for (const [at, child] of element.children.entries()) {
      if (typeof child !== "string") visit(child, choice);
      else if (symbolFont && element.name !== "style") {
        element.children[at] = signsOf(child, symbolFont, onUnknown, symbolFace);
      }
    }
  };

  given.forEach(load);
  if ((root.attributes["font-family"] || "inherit") === "inherit") {
    root.attributes["font-family"] = fonts[0]?.family ?? "sans-serif";
  }
  visit(root);

  const missing = [...new Set(allText())].filter((character) => {
    const code = character.codePointAt(0)!;
    if ([...chosen.values()].some(({ symbolFace }) => symbolFace?.glyphOf(code))) return false;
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
