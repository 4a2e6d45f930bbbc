// Numbers as the markers of lists write them (CSS Counter Styles 3).

export const BULLETS: Readonly<Record<string, string>> = {
  "disc": "•",
  "circle": "◦",
  "square": "▪",
  "disclosure-closed": "▸",
  "disclosure-open": "▾",
};
const LATIN = "abcdefghijklmnopqrstuvwxyz";
const ALPHABETS: Readonly<Record<string, string>> = { alpha: LATIN, latin: LATIN, greek: "αβγδεζηθικλμνξοπρστυφχψω" };
/** The first of each one's ten digits. */
// deno-fmt-ignore
const ZEROS: Readonly<Record<string, number>> = {
  "arabic-indic": 0x660, persian: 0x6f0, devanagari: 0x966, bengali: 0x9e6, tamil: 0xbe6, thai: 0xe50,
};
// deno-fmt-ignore
const NUMERALS = Object.entries({
  m: 1000, cm: 900, d: 500, cd: 400, c: 100, xc: 90, l: 50, xl: 40, x: 10, ix: 9, v: 5, iv: 4, i: 1,
});

/** A style that is unknown, or that cannot write the number, is decimal. */
export function counterText(number: number, style: string): string {
  if (style === "none") return "";
  if (Object.hasOwn(BULLETS, style)) return BULLETS[style];
  if (style === "decimal-leading-zero") return number >= 0 ? `${number}`.padStart(2, "0") : `${number}`;
  if (Object.hasOwn(ZEROS, style)) {
    return `${number}`.replace(/\d/g, (digit) => String.fromCharCode(ZEROS[style] + Number(digit)));
  }
  const [, size, kind] = /^(lower|upper)-(roman|alpha|latin|greek)$/.exec(style) ?? [];
  if (!kind || number <= 0 || number >= 4000) return `${number}`;
  const lower = kind === "roman" ? numeralOf(number) : lettersOf(number, ALPHABETS[kind]);
  return size === "upper" ? lower.toUpperCase() : lower;
}

export function markerText(number: number, style: string): string {
  return style === "none" || Object.hasOwn(BULLETS, style)
    ? counterText(number, style)
    : `${counterText(number, style)}.`;
}

/** What a PDF calls a list's style. */
export function numberingOf(style: string): string {
  return /^(disc|circle|square|decimal|(lower|upper)-(alpha|roman))$/.test(style)
    ? style.replace(/(?:^|-)(.)/g, (_, letter) => letter.toUpperCase())
    : "";
}

function lettersOf(number: number, alphabet: string): string {
  const { length } = alphabet;
  return number === 0 ? "" : lettersOf(Math.floor((number - 1) / length), alphabet) + alphabet[(number - 1) % length];
}

function numeralOf(number: number): string {
  const [letters, value] = NUMERALS.find(([, value]) => value <= number) ?? [];
  return letters ? letters + numeralOf(number - value!) : "";
}
