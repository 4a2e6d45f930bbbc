// The fonts that a page names: its own, the package's and the system's.
import { PlatenError, show } from "../../base/errors.ts";
import { type Font, fontFromBytes, fontOfFamily, packageFont, unpackFont } from "../../text/font.ts";
import { faceOf } from "../../text/face-of.ts";
import { cssFamilyOf, isForWords, isSymbolFont, likeOf, SIGN_FAMILY, signsOf } from "../../text/stand-ins.ts";
import type { Declaration } from "../css/sheet.ts";
import { type Origin, readReference } from "../references.ts";
import { unquoted, urlOf, wordsOf } from "./values.ts";

interface OwnFace {
  readonly font: Font;
  readonly weight: number;
  readonly italic: boolean;
}

/** Gives the signs that a symbol font would show for some text. */
export type SignReader = (text: string) => string;

const UNREAD_FORMAT = /\.(eot|svg)([?#]|$)/i;

export class Fonts {
  readonly #own = new Map<string, OwnFace[]>();
  readonly #found = new Map<string, Font | readonly Font[]>();
  readonly #readers = new Map<string, SignReader | undefined>();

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

  /** It is undefined unless the first of the families to be found is a symbol font, and not the page's own. */
  signReaderOf(families: string): SignReader | undefined {
    if (!this.#readers.has(families)) {
      const first = this.#namesOf(families).find((name) => this.#own.has(name) || fontOf(name));
      const message = `The document ${this.origin.name} has a sign in the font ${first}, which prints as a letter.`;
      const warn = (): void => this.origin.warn("missing-font", `${message} Install the font.`);
      const hasSigns = first !== undefined && !this.#own.has(first) && isSymbolFont(first);
      const installed = hasSigns ? fontOfFamily(first, 400, false) : undefined;
      const toSigns = (text: string): string => signsOf(text, first!, warn, installed && faceOf(installed));
      this.#readers.set(families, hasSigns ? toSigns : undefined);
    }
    return this.#readers.get(families);
  }

  #namesOf(families: string): string[] {
    const names = namesOf(families);
    return isForWords(names) ? names.filter((name) => this.#own.has(name) || !isSymbolFont(name)) : names;
  }

  #search(families: string, weight: number, italic: boolean): Font | readonly Font[] {
    const distance = (face: OwnFace): number => (face.italic === italic ? 0 : 1000) + Math.abs(face.weight - weight);
    const fonts = this.#namesOf(families).flatMap((name) => {
      const own = this.#own.get(name)?.toSorted((a, b) => distance(a) - distance(b)).map(({ font }) => font);
      return own ?? fontOf(name) ?? [];
    });
    if (fonts.length > 0) return fonts.length === 1 ? fonts[0] : [...new Set(fonts)];
    const font = packageFont(likeOf(namesOf(families)) ?? "sans-serif");
    const message = `The document ${this.origin.name} asks for the font ${families}, which is not installed.`;
    this.origin.warn("missing-font", `${message} ${font.family} stands in for it.`);
    return font;
  }
}

function fontOf(name: string): Font | undefined {
  return fontOfFamily(cssFamilyOf(name), 400, false) ?? (isSymbolFont(name) ? packageFont(SIGN_FAMILY) : undefined);
}

function namesOf(families: string): string[] {
  return families.split(",").map((name) => unquoted(name.trim()).toLowerCase()).filter(Boolean);
}
