// The fonts that can be asked for by name, and the choice among a family's faces.
import { readAsset } from "../host/assets.ts";
import { listSystemFonts, withFontFile } from "../host/system-fonts.ts";
import { type CharacterMap, readCharacterMap } from "./cmap.ts";
import { describeFont, type Description, NORMAL_WIDTH_CLASS } from "./description.ts";
import { countFaces, Sfnt } from "./sfnt.ts";
import { PACKAGE_FACES } from "./package-faces.ts";

/** A face that is known but need not have been read. */
export interface CatalogEntry extends Omit<Description, "postscriptName"> {
  readonly index: number;
  /** Gives undefined if the file has gone. */
  read(): Uint8Array | undefined;
}

export interface SystemEntry extends CatalogEntry {
  readonly hasOutlines: boolean;
  readonly hasColor: boolean;
  hasCharacter(codePoint: number): boolean;
}

export const PACKAGE_ENTRIES: readonly CatalogEntry[] = PACKAGE_FACES.map(({ specifier, ...face }) => {
  const read = (): Uint8Array => readAsset(specifier);
  return { ...face, family: face.aliases[0], widthClass: NORMAL_WIDTH_CLASS, axes: [], index: 0, read };
});

/** The families that come with the package, and the generic names of three of them. */
export type PackageFamily =
  | ("Arimo" | "Carlito" | "Cousine" | "Tinos" | "DejaVu Sans")
  | ("sans-serif" | "serif" | "monospace");

let installed: readonly SystemEntry[] | undefined;

/** The machine's faces. The first call reads a few small tables of each file. */
export function systemEntries(): readonly SystemEntry[] {
  installed ??= listSystemFonts().flatMap((path) =>
    withFontFile(path, (file) => {
      const entries = [];
      for (let index = 0, count = countFaces(file); index < count; index++) {
        entries.push(systemEntry(path, index, new Sfnt(file, index, path)));
      }
      return entries;
    }) ?? []
  );
  return installed;
}

function systemEntry(path: string, index: number, sfnt: Sfnt): SystemEntry {
  let glyphOf: CharacterMap | undefined;
  return {
    ...describeFont(sfnt),
    index,
    hasOutlines: sfnt.hasOutlines,
    hasColor: sfnt.hasColor,
    read: () => withFontFile(path, (file) => file.read(0, file.size)),
    hasCharacter(codePoint) {
      glyphOf ??= readCharacterMap(withFontFile(path, (file) => new Sfnt(file, index, path).view("cmap")));
      return glyphOf(codePoint) !== 0;
    },
  };
}

/** The faces of a family, the nearest to a weight and style first. Letter case, spaces and hyphens do not matter. */
export function facesOfFamily(
  entries: readonly CatalogEntry[],
  family: string,
  weight: number,
  italic: boolean,
): CatalogEntry[] {
  const wanted = plainName(family);
  return entries.filter((entry) => entry.aliases.some((alias) => plainName(alias) === wanted))
    .sort((a, b) => styleDistance(a, weight, italic) - styleDistance(b, weight, italic));
}

/** Orders faces as CSS does: by width, then by slant, then by weight. */
export function styleDistance(entry: CatalogEntry, weight: number, italic: boolean): number {
  const axis = entry.axes.find(({ tag }) => tag === "wght");
  const nearest = axis ? Math.min(axis.max, Math.max(axis.min, weight)) : entry.weight;
  return Math.abs(entry.widthClass - NORMAL_WIDTH_CLASS) * 1e5 + (entry.italic === italic ? 0 : 1e4) +
    weightDistance(nearest, weight);
}

/** A bold request looks at heavier faces first, and a light one at lighter. A normal one goes up to 500, then down. */
export function weightDistance(offered: number, wanted: number): number {
  const gap = Math.abs(offered - wanted);
  if (wanted > 500) return offered >= wanted ? gap : 1000 + gap;
  if (offered < wanted) return wanted < 400 ? gap : 1000 + gap;
  return gap === 0 || (wanted >= 400 && offered <= 500) ? gap : 2000 + gap;
}

/** The known families whose names are most like `family`. */
export function nearFamilies(family: string): string[] {
  const wanted = letterPairs(family);
  const likeness = (name: string): number => {
    const pairs = letterPairs(name);
    return 2 * [...pairs].filter((pair) => wanted.has(pair)).length / (pairs.size + wanted.size);
  };
  const names = new Set([...PACKAGE_ENTRIES, ...systemEntries()].map((entry) => entry.family));
  return [...names].filter((name) => likeness(name) >= 0.45).sort((a, b) => likeness(b) - likeness(a)).slice(0, 3);
}

function letterPairs(name: string): Set<string> {
  const text = ` ${plainName(name)} `;
  return new Set(Array.from({ length: text.length - 1 }, (_, at) => text.slice(at, at + 2)));
}

/** A name without letter case, spaces or hyphens. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, "");
}
