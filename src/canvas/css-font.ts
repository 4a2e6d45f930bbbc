// CSS's font shorthand, and the fonts that it names.
import { parseLength } from "../base/geometry/length.ts";
import { type Font, fontOfFamily, packageFont } from "../text/font.ts";
import { cssFamilyOf } from "../text/stand-ins.ts";

export interface CssFont {
  readonly size: number;
  readonly weight: number;
  readonly italic: boolean;
  readonly smallCaps: boolean;
  readonly stretch: string | undefined;
  readonly families: readonly string[];
  /** As the `font` attribute gives it back. */
  readonly text: string;
}

const DEFAULT_SIZE = 10;
const SIZES: Record<string, number> = {
  "xx-small": 9,
  "x-small": 10,
  small: 13,
  medium: 16,
  large: 18,
  "x-large": 24,
  "xx-large": 32,
};
const WEIGHTS: Record<string, number> = { bold: 700, bolder: 700, lighter: 100 };
const VARIANT = /normal|italic|oblique|small-caps|bold|bolder|lighter|\d{1,4}|(?:\w+-)?(?:condensed|expanded)/;
const SIZE_AND_FAMILIES = /([\d.]+[a-z%]+|[a-z-]+)(?:\s*\/\s*\S+)?\s+(\S.*)/;
const SHORTHAND = new RegExp(`^((?:(?:${VARIANT.source})\\s+){0,4})${SIZE_AND_FAMILIES.source}$`, "i");

/** A CSS length in pixels, or NaN. */
export function pixelsOf(text: string, em: number): number {
  return parseLength(text, { em, rem: 16, q: 24 / 25.4 }, "px");
}

export function parseFont(css: string): CssFont | undefined {
  const match = SHORTHAND.exec(css.trim());
  if (!match) return undefined;
  const words = match[1].toLowerCase().split(/\s+/);
  const length = match[2].toLowerCase();
  const size = SIZES[length] ??
    (length.endsWith("%") ? parseFloat(length) / 100 * DEFAULT_SIZE : pixelsOf(length, DEFAULT_SIZE));
  const weight = words.map((word) => WEIGHTS[word] ?? parseInt(word)).find((value) => value >= 0) ?? 400;
  const names = match[3].match(/\s*"[^"]*"|\s*'[^']*'|[^,]+/g)?.map((name) => name.trim()).filter(Boolean);
  if (!names || !(size >= 0) || weight < 1 || weight > 1000) return undefined;
  const italic = words.includes("italic") || words.includes("oblique");
  const smallCaps = words.includes("small-caps");
  const stretch = words.find((word) => /condensed|expanded/.test(word));
  const parts = [
    italic && "italic",
    stretch,
    smallCaps && "small-caps",
    weight === 700 ? "bold" : weight !== 400 && weight,
  ];
  const text = [...parts.filter(Boolean), `${+size.toFixed(4)}px`, names.join(", ")].join(" ");
  const families = names.map((name) => name.replace(/^(["'])(.*)\1$/, "$2"));
  return { size, weight, italic, smallCaps, stretch, families, text };
}

/** Finds fonts among a canvas's own, then the package's, then the system's. */
export class FontResolver {
  readonly #found = new Map<string, Font[]>();

  constructor(readonly given: readonly Font[], readonly onMissing: (families: readonly string[]) => void) {}

  resolve({ families, weight, italic }: CssFont): Font[] {
    const key = `${weight} ${italic} ${families}`;
    if (!this.#found.has(key)) {
      const fonts = new Set(families.flatMap((family) => this.#find(family, weight, italic) ?? []));
      if (fonts.size === 0) {
        this.onMissing(families);
        fonts.add(packageFont("sans-serif", weight > 500, italic));
      }
      this.#found.set(key, [...fonts]);
    }
    return this.#found.get(key)!;
  }

  #find(family: string, weight: number, italic: boolean): Font | undefined {
    const name = family.toLowerCase();
    const distance = (font: Font): number =>
      ((font.style === "italic") === italic ? 0 : 1000) + Math.abs(font.weight - weight);
    const own = this.given.filter((font) => font.family.toLowerCase() === name);
    if (own.length > 0) return own.sort((a, b) => distance(a) - distance(b))[0];
    return fontOfFamily(cssFamilyOf(name), weight, italic);
  }
}
