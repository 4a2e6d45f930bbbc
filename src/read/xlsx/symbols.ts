// Fonts such as Wingdings, which show signs for letters.
import type { Losses } from "./losses.ts";

/** What the commonest letters of the symbol fonts show, as pairs of a letter and a sign. */
const SYMBOLS: ReadonlyMap<string, ReadonlyMap<string, string>> = new Map(
  Object.entries({
    "wingdings":
      "ü✓ û✗ ý☒ þ☑ o☐ p☐ q❑ r❒ ¨☐ x☒ l● m❍ n■ u◆ v❖ §▪ ¡○ ¤◉ «★ J☺ K😐 L☹ (☎ *✉ F☞ E☜ à→ ß← á↑ â↓ è➔ ç⬅ é⬆ ê⬇ Ø➢",
    "wingdings 2": "P✓ O✗ R☑ Q☒ S☒ T☒ £☐ *☐ ¢■ ˜● ™○ ê★",
    "wingdings 3": "p▲ q▼ r△ s▽ t◀ u▶ f← g→ h↑ i↓",
    "webdings": "a✓ r✗ c☐ g■ n● =● 3◀ 4▶ 5▲ 6▼",
    "marlett": "a✓ b✓ r✗ g■ n● 3◀ 4▶ 5▲ 6▼",
    "symbol": "aα bβ cχ dδ eε fφ gγ hη lλ mμ pπ qθ rρ sσ tτ wω DΔ SΣ WΩ £≤ ³≥ ¹≠ ´× ¸÷ ·• Ö√ ¥∞ »≈ ®→ ¬← ±± °°",
  }).map(([name, pairs]) => [name, new Map(pairs.split(" ").map((pair) => [pair[0], pair.slice(1)]))]),
);

export function isSymbolFont({ name }: { readonly name: string }): boolean {
  return SYMBOLS.has(name.toLowerCase());
}

/** The text that a symbol font shows. Any other font's stays as it is. */
export function signsOf(text: string, { name }: { readonly name: string }, losses: Losses, cell?: string): string {
  const signs = SYMBOLS.get(name.toLowerCase());
  return !signs ? text : text.replace(/\S/g, (letter) => {
    const code = letter.charCodeAt(0);
    const sign = signs.get(code >> 8 === 0xf0 ? String.fromCharCode(code & 255) : letter);
    const isItself = /^symbol$/i.test(name) && /[^a-z]/i.test(letter) && code < 0x7f;
    if (!sign && !isItself) losses.format(`a sign in the font ${name}, which prints as a letter`, cell);
    return sign ?? letter;
  });
}
