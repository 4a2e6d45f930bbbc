// The fonts that a page names: its own, the package's and the system's.
import { PlatenError, show } from "../../base/errors.ts";
import { fontOfFamily } from "../../text/families.ts";
import { type Font, fontFromBytes, packageFont, unpackFont } from "../../text/font.ts";
import type { Declaration } from "../css/sheet.ts";
import { type Origin, readReference } from "../references.ts";
import { unquoted, urlOf, wordsOf } from "./values.ts";

interface OwnFace {
  readonly font: Font;
  readonly weight: number;
  readonly italic: boolean;
}

/** What a missing family is most like. */
const KINDS = [[/mono|courier|consol|menlo|monaco/i, "monospace"], [
  /times|georgia|garamond|cambria|palatino|(?<!sans.)serif/i,
  "serif",
]] as const;
const UNREAD_FORMAT = /\.(eot|svg)([?#]|$)/i;

export class Fonts {
  readonly #own = new Map<string, OwnFace[]>();
  readonly #found = new Map<string, Font | readonly Font[]>();

  constructor(private readonly origin: Origin) {}

  /** Takes the first of a `@font-face` rule's files that it can read. */
  async add(declarations: readonly Declaration[]): Promise<void> {
    const get = (name: string): string => declarations.findLast(({ property }) => property === name)?.value ?? "";
    const [family = ""] = namesOf(get("font-family"));
    const urls = wordsOf(get("src")).flatMap((word) => urlOf(word) ?? []).filter((url) => !UNREAD_FORMAT.test(url));
    const problems: Parameters<Origin["warn"]>[] = [];
    for (const url of urls) {
      const bytes = readReference(url, { ...this.origin, warn: (...problem) => problems.push(problem) });
      if (!bytes) continue;
      try {
        const font = fontFromBytes(await unpackFont(bytes, show(url)), {}, show(url));
        const weight = get("font-weight") === "bold" ? 700 : Number(get("font-weight")) || font.weight;
        const face = { font, weight, italic: /italic|oblique/.test(get("font-style")) };
        this.#own.set(family, [...this.#own.get(family) ?? [], face]);
        return;
      } catch (error) {
        if (!(error instanceof PlatenError)) throw error;
        problems.push(["missing-font", error.message]);
      }
    }
    if (problems.length > 0) this.origin.warn(...problems[0]);
  }

  isOwn(families: string): boolean {
    return this.#own.size > 0 && namesOf(families).some((name) => this.#own.has(name));
  }

  /** Of an installed family it gives the plain face, and leaves bold and italic to the text's style. */
  find(families: string, weight: number, italic: boolean): Font | readonly Font[] {
    const key = this.isOwn(families) ? `${weight} ${italic} ${families}` : families;
    if (!this.#found.has(key)) this.#found.set(key, this.#search(families, weight, italic));
    return this.#found.get(key)!;
  }

  #search(families: string, weight: number, italic: boolean): Font | readonly Font[] {
    const distance = (face: OwnFace): number => (face.italic === italic ? 0 : 1000) + Math.abs(face.weight - weight);
    const fonts = namesOf(families).flatMap((name) => {
      const own = this.#own.get(name)?.toSorted((a, b) => distance(a) - distance(b)).map(({ font }) => font);
      return own ?? fontOfFamily(name, 400, false) ?? [];
    });
    if (fonts.length > 0) return fonts.length === 1 ? fonts[0] : [...new Set(fonts)];
    const font = packageFont(KINDS.find(([pattern]) => pattern.test(families))?.[1] ?? "sans-serif");
    const message = `The document ${this.origin.name} asks for the font ${families}, which is not installed.`;
    this.origin.warn("missing-font", `${message} ${font.family} stands in for it.`);
    return font;
  }
}

function namesOf(families: string): string[] {
  return families.split(",").map((name) => unquoted(name.trim()).toLowerCase()).filter(Boolean);
}
