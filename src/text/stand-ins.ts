// What stands in for a font that a file names. The tables go by plain names, so "Courier New" is "couriernew".
import { type PackageFamily, plainName } from "./catalog.ts";
import type { Face } from "./face.ts";

type Table = readonly (readonly [RegExp, PackageFamily])[];

/** Each has the very widths of the fonts that it stands for, so it needs no warning. */
const TWINS: Table = [
  [/^calibri(light)?$/, "Carlito"],
  [/^(arial(ce|cyr|mt)?|helvetica|liberationsans)$/, "Arimo"],
  [/^(times(new)?(roman)?|liberationserif)$/, "Tinos"],
  [/^(courier(new)?|liberationmono)$/, "Cousine"],
];
/** The names by which CSS asks for a kind of font, or for the system's own. */
const GENERICS: Table = [
  [/^(systemui|uisansserif|uirounded|cursive|fantasy|helveticaneue)$/, "sans-serif"],
  [/^uiserif$/, "serif"],
  [/^uimonospace$/, "monospace"],
];
/** The first that fits is the most like. */
const LIKES: Table = [
  [/mono(?!type)|courier|consol|menlo|monaco|typewriter/, "Cousine"],
  [/verdana/, "DejaVu Sans"],
  [/narrow|condensed|calibri|candara|corbel|gill/, "Carlito"],
  [/helvetica|arial|sans|gothic|grotesk|tahoma|segoe|trebuchet/, "Arimo"],
  [/times|serif|roman|georgia|garamond|cambria|palatino|antiqua|century|bookman|minion/, "Tinos"],
];
/** What the commonest letters of the symbol fonts show, as pairs of a letter and a sign. */
const SIGNS: ReadonlyMap<string, ReadonlyMap<string, string>> = new Map(
  Object.entries({
    wingdings:
      "ü✓ û✗ ý☒ þ☑ o☐ p☐ q❑ r❒ ¨☐ x☒ l● m❍ n■ u◆ v❖ §▪ ¡○ ¤◉ «★ J☺ K😐 L☹ (☎ *✉ F☞ E☜ à→ ß← á↑ â↓ è➔ ç⬅ é⬆ ê⬇ Ø➢ Ÿ•",
    wingdings2: "P✓ O✗ R☑ Q☒ S☒ T☒ £☐ *☐ ¢■ ˜● ™○ ê★",
    wingdings3: "p▲ q▼ r△ s▽ t◀ u▶ f← g→ h↑ i↓",
    webdings: "a✓ r✗ c☐ g■ n● =● 3◀ 4▶ 5▲ 6▼",
    marlett: "a✓ b✓ r✗ g■ n● 3◀ 4▶ 5▲ 6▼",
    symbol: "aα bβ cχ dδ eε fφ gγ hη iι jϕ kκ lλ mμ nν oο pπ qθ rρ sσ tτ uυ vϖ wω xξ yψ zζ " +
      "AΑ BΒ CΧ DΔ EΕ FΦ GΓ HΗ IΙ Jϑ KΚ LΛ MΜ NΝ OΟ PΠ QΘ RΡ SΣ TΤ UΥ Vς WΩ XΞ YΨ ZΖ " +
      "\"∀ $∃ '∋ @≅ \\∴ ^⊥ £≤ ³≥ ¹≠ ´× ¸÷ ·• •• Ö√ ¥∞ »≈ ®→ ¬← ±± °°",
  }).map(([name, pairs]) => [name, new Map(pairs.split(" ").map((pair) => [pair[0], pair.slice(1)]))]),
);
/** What a symbol font has a sign for: Windows' Western characters, and the same codes in the private use area. */
const SYMBOL_CODES = /[!-~¡-\u02ff\u2013-\u2122\uf021-\uf0ff]/g;

/** The family that draws the signs. */
export const SIGN_FAMILY = "DejaVu Sans";

function lookUp(table: Table, family: string): PackageFamily | undefined {
  const name = plainName(family);
  return table.find(([pattern]) => pattern.test(name))?.[1];
}

export function twinOf(family: string): PackageFamily | undefined {
  return lookUp(TWINS, family);
}

/** The family that CSS means by a name. */
export function cssFamilyOf(name: string): string {
  return lookUp(GENERICS, name) ?? name;
}

/** What is most like the first of some missing families whose name says anything. Its use calls for a warning. */
export function likeOf(families: readonly string[]): PackageFamily | undefined {
  return families.map((family) => lookUp(LIKES, family)).find(Boolean);
}

export function isSymbolFont(family: string): boolean {
  return SIGNS.has(plainName(family));
}

/**
 * Whether a list of families is meant for words. A symbol font in it is then there only for the signs that the others
 * lack, and must not turn letters into signs because those before it are missing.
 */
export function isForWords(families: readonly string[]): boolean {
  const [first = ""] = families;
  if ([...SIGNS.keys()].some((name) => plainName(first).startsWith(name))) return false;
  return likeOf([first]) !== undefined || !isSymbolFont(families.at(-1) ?? "");
}

/**
 * The text that a symbol font shows. Any other font's stays as it is, and so does a letter whose sign is unknown.
 * `installed` is the real font, which has its signs in the private use area, unless it goes by Unicode.
 */
export function signsOf(text: string, family: string, onUnknown: () => void, installed?: Face): string {
  const signs = SIGNS.get(plainName(family));
  if (!signs) return text;
  let hasUnknown = false;
  const shown = text.replace(SYMBOL_CODES, (code) => {
    const letter = code >= "\uf000" ? String.fromCharCode(code.charCodeAt(0) & 0xff) : code;
    const own = 0xf000 + letter.charCodeAt(0);
    if (letter <= "ÿ" && installed?.glyphOf(own)) return String.fromCharCode(own);
    // Symbol has digits and punctuation in their ASCII places.
    const sign = signs.get(letter) ?? (signs === SIGNS.get("symbol") && letter <= "~" ? letter : undefined);
    hasUnknown ||= !sign;
    return sign ?? code;
  });
  if (hasUnknown) onUnknown();
  return shown;
}
