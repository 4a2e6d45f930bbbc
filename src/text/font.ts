import { checkChoice, checkInteger, checkKeys, checkNumber, checkText, optionError } from "../base/check.ts";
import { ArgumentError, InputError, show } from "../base/errors.ts";
import { describeSource, readSource, type Source } from "../host/files.ts";
import { fileOfBytes } from "../host/partial-file.ts";
import {
  type CatalogEntry,
  facesOfFamily,
  nearFamilies,
  PACKAGE_ENTRIES,
  type PackageFamily,
  systemEntries,
} from "./catalog.ts";
import { type Axis, describeFont } from "./description.ts";
import { Face, type FaceSource } from "./face.ts";
import { Sfnt } from "./sfnt.ts";
import { haveSameContent, latin1Text } from "../base/bytes.ts";
import { twinOf } from "./stand-ins.ts";
import { faceOf, provideFaces } from "./face-of.ts";

/** Which font of a file to load. */
export interface FontOptions {
  /** The face of a collection, from 0. The default is the first. */
  readonly index?: number;
  /** The axes of a variable font, such as `{ wght: 650 }`. A value beyond an axis's range stops at its end. */
  readonly variations?: Readonly<Record<string, number>>;
}

/** A font, by its family, weight and style. */
export interface FontQuery {
  /** A family's name, or "sans-serif", "serif" or "monospace". */
  readonly family: string;
  /** From 1 to 1000. "normal", the default, is 400, and "bold" is 700. */
  readonly weight?: number | "normal" | "bold";
  /** The default is "normal". */
  readonly style?: "normal" | "italic";
}

let createFont: (source: FaceSource) => Font;

/** One face of a typeface, at any size. It needs no closing: its memory is freed when it is dropped. */
export class Font {
  /** The name of the family, such as "Arimo". */
  readonly family: string;
  /** From 1 to 1000, where 400 is normal and 700 is bold. */
  readonly weight: number;
  /** Whether it is upright or slanted. */
  readonly style: "normal" | "italic";
  /** How far a line reaches above its baseline, as a fraction of the size. */
  readonly ascent: number;
  /** How far a line reaches below its baseline, as a positive fraction of the size. */
  readonly descent: number;
  /** The gap between lines, as a fraction of the size. */
  readonly lineGap: number;
  readonly #face: Face;

  static {
    provideFaces((font) => font.#face);
    createFont = (source) => new Font(source);
  }

  private constructor(source: FaceSource) {
    if (!source?.sfnt) throw new ArgumentError("invalid-option", "Get a Font from Font.load() or Font.find().");
    const { description, variations } = source;
    this.#face = new Face(source);
    this.family = description.family;
    this.weight = variations.wght ?? description.axes.find(({ tag }) => tag === "wght")?.normal ?? description.weight;
    this.style = description.italic || variations.ital >= 0.5 || variations.slnt < 0 ? "italic" : "normal";
    this.ascent = this.#face.ascent;
    this.descent = this.#face.descent;
    this.lineGap = this.#face.lineGap;
    Object.freeze(this);
  }

  /**
   * Loads a TrueType, OpenType, WOFF or WOFF2 font, or a face of a collection, from a path, a file URL or bytes.
   * Loading a font that is still in use gives the same object.
   *
   * @throws {InputError} If the file cannot be read, or is not a whole font.
   */
  static async load(source: Source, options: FontOptions = {}): Promise<Font> {
    checkKeys("Font.load", options, ["index", "variations"]);
    const name = describeSource(source);
    return fontFromBytes(await unpackFont(await readSource(source, "font"), name), options, name);
  }

  /**
   * Finds the face of a family that is nearest to a weight and style, as CSS would. It looks among the fonts that come
   * with Platen (Arimo, Carlito, Cousine, Tinos, DejaVu Sans, DejaVu Sans Mono and DejaVu Serif), then among the
   * system's.
   *
   * @throws {InputError} If there is no such family. The message gives names that are near it.
   */
  static find(query: string | FontQuery): Promise<Font> {
    return new Promise((resolve) => resolve(findFont(typeof query === "string" ? { family: query } : query)));
  }
}

/** Gives a web font as a plain one, and any other file as it is. */
export async function unpackFont(bytes: Uint8Array, name: string): Promise<Uint8Array> {
  if (!/^wOF[F2]$/.test(latin1Text(bytes.subarray(0, 4)))) return bytes;
  return await (await import("./woff.ts")).unpackWoff(bytes, name);
}

/** The fonts in use, by their length, index and variations. Comparing the few that share those beats hashing. */
const living = new Map<string, Set<WeakRef<Font>>>();
const dropped = new FinalizationRegistry<{ key: string; reference: WeakRef<Font> }>(({ key, reference }) => {
  const fonts = living.get(key)!;
  fonts.delete(reference);
  if (fonts.size === 0) living.delete(key);
});

/** As `Font.load`, but it keeps `bytes`, which must not change afterwards. An error calls them `name`. */
export function fontFromBytes(bytes: Uint8Array, options: FontOptions = {}, name = describeSource(bytes)): Font {
  const index = checkInteger("index", options.index ?? 0, 0);
  const sfnt = new Sfnt(fileOfBytes(bytes), index, name);
  const description = describeFont(sfnt);
  const variations = resolveVariations(options.variations ?? {}, description.axes, description.family);
  const key = JSON.stringify([bytes.length, index, variations]);
  const fonts = living.get(key) ?? new Set();
  for (const reference of fonts) {
    const font = reference.deref();
    if (font && haveSameContent(faceOf(font).bytes, bytes)) return font;
  }
  const font = createFont({ bytes, index, variations, sfnt, description, name });
  const reference = new WeakRef(font);
  living.set(key, fonts.add(reference));
  dropped.register(font, { key, reference });
  return font;
}

function resolveVariations(wanted: Record<string, number>, axes: readonly Axis[], family: string) {
  if (typeof wanted !== "object") throw optionError("variations", wanted, "an object such as { wght: 650 }");
  const resolved: Record<string, number> = {};
  for (const tag of Object.keys(wanted).sort()) {
    const axis = axes.find((axis) => axis.tag === tag);
    if (!axis) {
      const offer = axes.length ? `It has: ${axes.map(({ tag }) => tag).join(", ")}` : "It is not a variable font";
      throw new ArgumentError("invalid-option", `${family} has no axis ${show(tag)}. ${offer}.`);
    }
    const value = Math.min(axis.max, Math.max(axis.min, checkNumber(`variations.${tag}`, wanted[tag])));
    if (value !== axis.normal) resolved[tag] = value;
  }
  return Object.freeze(resolved);
}

export function findFont(query: FontQuery): Font {
  checkKeys("Font.find", query, ["family", "weight", "style"]);
  const family = checkText("family", query.family);
  const { weight: named = "normal", style = "normal" } = query;
  const weight = named === "normal" ? 400 : named === "bold" ? 700 : checkNumber("weight", named, 1, 1000);
  const italic = checkChoice("style", style, ["normal", "italic"]) === "italic";
  const [packaged] = facesOfFamily(PACKAGE_ENTRIES, family, weight, italic);
  if (packaged) return fontOfPackageEntry(packaged);
  for (const entry of facesOfFamily(systemEntries(), family, weight, italic)) {
    const font = fontOfEntry(entry, weight);
    if (font) return font;
  }
  const near = nearFamilies(family).map(show).join(", ");
  throw new InputError(
    "font-not-found",
    `No font family ${show(family)} is installed. ${near && `The nearest names are ${near}. `}` +
      'Load its file with Font.load(), or use "sans-serif", "serif" or "monospace".',
  );
}

/** Reads a face of the catalog, at `weight` if its weight varies. Gives undefined if its file has gone. */
export function fontOfEntry(entry: CatalogEntry, weight: number): Font | undefined {
  const bytes = entry.read();
  const variations = entry.axes.some(({ tag }) => tag === "wght") ? { wght: weight } : undefined;
  return bytes && fontFromBytes(bytes, { index: entry.index, variations }, show(entry.family));
}

const packageFonts = new Map<CatalogEntry | string, Font>();

export function fontOfPackageEntry(entry: CatalogEntry): Font {
  if (!packageFonts.has(entry)) packageFonts.set(entry, fontOfEntry(entry, entry.weight)!);
  return packageFonts.get(entry)!;
}

export function isPackaged({ family }: Font): boolean {
  return PACKAGE_ENTRIES.some((entry) => entry.family === family);
}

/** A font that comes with the package. It is read once. */
export function packageFont(family: PackageFamily, bold = false, italic = false): Font {
  const key = `${family} ${bold} ${italic}`;
  if (!packageFonts.has(key)) {
    packageFonts.set(key, fontOfPackageEntry(facesOfFamily(PACKAGE_ENTRIES, family, bold ? 700 : 400, italic)[0]));
  }
  return packageFonts.get(key)!;
}

/** The package's face of a family or of its twin, or else the system's. */
export function fontOfFamily(family: string, weight: number, italic: boolean): Font | undefined {
  const [packaged] = facesOfFamily(PACKAGE_ENTRIES, twinOf(family) ?? family, weight, italic);
  if (packaged) return fontOfPackageEntry(packaged);
  const [installed] = facesOfFamily(systemEntries(), family, weight, italic);
  return installed && fontOfEntry(installed, weight);
}

let regularSansSerif: Font | undefined;

/** The font of a style that names none. */
export function defaultFont(): Font {
  regularSansSerif ??= packageFont("sans-serif");
  return regularSansSerif;
}
