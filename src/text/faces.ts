// Finds the bold and italic faces of a font's family.
import { facesOfFamily, PACKAGE_ENTRIES, systemEntries } from "./catalog.ts";
import { describeFont } from "./description.ts";
import { type Font, fontFromBytes, fontOfEntry, fontOfPackageEntry } from "./font.ts";
import { faceOf } from "./face-of.ts";

const BOLD = 700;
const NORMAL = 400;
/** From this weight on, a face counts as bold. */
const SEMIBOLD = 600;

/** In ems: what stands in for the faces that a family lacks. */
export const MADE_UP = { slant: 0.2, thickness: 0.036 };

const found = new WeakMap<Font, Font[]>();

export function isBold({ weight }: Font): boolean {
  return weight >= SEMIBOLD;
}

/** The face of the font's family that is so, or the nearest. What is `undefined` stays as the font has it. */
export function faceLike(font: Font, bold = isBold(font), italic = font.style === "italic", systemFonts = true): Font {
  if (bold === isBold(font) && italic === (font.style === "italic")) return font;
  if (!found.has(font)) found.set(font, []);
  const faces = found.get(font)!;
  const key = 4 * Number(bold) + 2 * Number(italic) + Number(systemFonts);
  const weight = bold === isBold(font) ? font.weight : bold ? BOLD : NORMAL;
  faces[key] ??= search(font, weight, italic, systemFonts);
  return faces[key];
}

function search(font: Font, weight: number, italic: boolean, systemFonts: boolean): Font {
  const { bytes, index, variations, sfnt } = faceOf(font);
  const varies = describeFont(sfnt).axes.some(({ tag }) => tag === "wght");
  const varied = varies ? fontFromBytes(bytes, { index, variations: { ...variations, wght: weight } }) : font;
  if (varies && italic === (font.style === "italic")) return varied;
  const [packaged] = facesOfFamily(PACKAGE_ENTRIES, font.family, weight, italic);
  if (packaged) return fontOfPackageEntry(packaged);
  const [installed] = systemFonts ? facesOfFamily(systemEntries(), font.family, weight, italic) : [];
  return (installed && fontOfEntry(installed, weight)) ?? varied;
}
