// The fonts that a page names: its own, the package's and the system's.
import { clamp } from "../../base/arithmetic.ts";
import { BoundedCache } from "../../base/cache.ts";
import { PlatenError, show } from "../../base/errors.ts";
import { facesOfFamily, PACKAGE_ENTRIES, weightDistance } from "../../text/catalog.ts";
import { describeFont } from "../../text/description.ts";
import { faceOf } from "../../text/face-of.ts";
import { type Font, fontFromBytes, fontOfFamily, packageFont, unpackFont } from "../../text/font.ts";
import { cssFamilyOf, isForWords, isSymbolFont, likeOf, SIGN_FAMILY, signsOf, twinOf } from "../../text/stand-ins.ts";
import { digestOf } from "../../host/digest.ts";
import { familiesOf } from "../css/longhands.ts";
import type { Declaration } from "../css/sheet.ts";
import { split, tokensOf, urlOf } from "../css/tokens.ts";
import type { ValueContext } from "../css/values/numbers.ts";
import { loadReference, type Origin } from "../references.ts";

/** What a `@font-face` rule says. Its file is read only if some text wants it. */
interface OwnFace {
  readonly urls: readonly string[];
  readonly lightest: number;
  readonly heaviest: number;
  readonly italic: boolean;
  readonly ranges: readonly (readonly [number, number])[] | undefined;
  /** It is null if none of its files can be read. */
  font?: Font | null;
}

export interface Choice {
  readonly font: Font | readonly Font[];
  /** Whether its first font stands for bold, whatever that says of itself. */
  readonly isBold: boolean;
  /** Gives the signs that a symbol font would show for some text. */
  readonly toSigns: ((text: string) => string) | undefined;
}

const UNREAD_FORMAT = /\.(eot|svg)([?#]|$)/i;
/** What a browser means by these, where it has the fonts that pages are designed with. */
const BROWSER_FAMILIES = new Map([["serif", "Tinos"], ["monospace", "Cousine"]]);
/** Text without these needs no font but the first that is found. */
const BEYOND_LATIN = /[^\0-\u036f\u2000-\u20cf]|&#/;

/** A server prints with the same web fonts again and again, and unpacking one takes longer than a page. */
const unpacked = new BoundedCache<string, Font>(2 ** 25);

export class Fonts {
  readonly #own = new Map<string, OwnFace[]>();
  readonly #found = new Map<string, Choice>();
  readonly #wanted = new Set<OwnFace>();
  #isLatin: boolean | undefined;

  /** `text` has the characters of the page, and with `isAll` those that its sheets add. */
  constructor(
    private readonly origin: Origin,
    private readonly text: (isAll?: boolean) => string,
    private readonly isDesigned: boolean,
  ) {}

  get hasOwn(): boolean {
    return this.#own.size > 0;
  }

  declare(declarations: readonly Declaration[]): void {
    const get = (name: string): string => declarations.findLast(({ property }) => property === name)?.value ?? "";
    const [family] = familiesOf(tokensOf(get("font-family")), {} as ValueContext) ?? [];
    const urls = split(tokensOf(get("src")), ",").flatMap(([source]) => urlOf(source) ?? []).filter((url) =>
      !UNREAD_FORMAT.test(url)
    );
    const [lightest = 1, heaviest = get("font-weight") ? lightest : 1000] = tokensOf(get("font-weight")).map((
      { name, number },
    ) => name === "bold" ? 700 : number || 400);
    const ranges = get("unicode-range").match(/[\da-f?]+(-[\da-f]+)?/gi)?.map((range) => {
      const [first, last = first] = range.split("-");
      return [parseInt(first.replaceAll("?", "0"), 16), parseInt(last.replaceAll("?", "f"), 16)] as const;
    });
    const face = { urls, lightest, heaviest, italic: /italic|oblique/.test(get("font-style")), ranges };
    if (family && urls.length > 0) this.#own.set(family, [face, ...this.#own.get(family) ?? []]);
  }

  /** Reads the page's own faces that `find` has been asked for. Says whether there were any. */
  async load(): Promise<boolean> {
    const wanted = [...this.#wanted];
    const codes = wanted.some(({ ranges }) => ranges)
      ? [...new Set(` ${this.text(true)}`)].map((character) => character.codePointAt(0)!)
      : [];
    for (const face of wanted) {
      const isUsed = face.ranges?.some(([first, last]) => codes.some((code) => code >= first && code <= last)) ?? true;
      face.font = isUsed ? await this.#read(face.urls) : null;
    }
    this.#wanted.clear();
    if (wanted.length > 0) this.#found.clear();
    return wanted.length > 0;
  }

  find(families: readonly string[], weight: number, italic: boolean): Choice {
    const key = `${weight} ${italic} ${families}`;
    if (!this.#found.has(key)) this.#found.set(key, this.#search(families, weight, italic));
    return this.#found.get(key)!;
  }

  /** The first of its files that can be read. */
  async #read(urls: readonly string[]): Promise<Font | null> {
    const problems: Parameters<Origin["warn"]>[] = [];
    for (const url of urls) {
      const bytes = await loadReference(url, { ...this.origin, warn: (...problem) => problems.push(problem) });
      if (!bytes) continue;
      try {
        const key = digestOf(bytes);
        const font = unpacked.get(key) ?? fontFromBytes(await unpackFont(bytes, show(url)), {}, show(url));
        return unpacked.set(key, font, faceOf(font).bytes.length);
      } catch (error) {
        if (!(error instanceof PlatenError)) throw error;
        problems.push(["missing-font", error.message]);
      }
    }
    if (problems.length > 0) this.origin.warn(...problems[0]);
    return null;
  }

  /** The faces that are nearest to a weight and a slant. There are several where each has some of the characters. */
  #facesOf(family: string, weight: number, italic: boolean): OwnFace[] {
    const distance = (face: OwnFace): number =>
      (face.italic === italic ? 0 : 1e4) + weightDistance(clamp(weight, face.lightest, face.heaviest), weight);
    const faces = this.#own.get(family) ?? [];
    const least = Math.min(...faces.map(distance));
    const nearest = faces.filter((face) => distance(face) === least);
    const hasSpace = ({ ranges }: OwnFace): boolean =>
      ranges?.some(([first, last]) => first <= 32 && last >= 32) ?? true;
    return nearest.filter((face, at) =>
      face.ranges || at === nearest.findIndex(({ ranges, font }) => !ranges && font !== null)
    )
      .sort((a, b) => Number(hasSpace(b)) - Number(hasSpace(a)));
  }

  #search(given: readonly string[], weight: number, italic: boolean): Choice {
    const names = isForWords(given) ? given.filter((name) => this.#own.has(name) || !isSymbolFont(name)) : given;
    const fonts: Font[] = [];
    let isBold = false;
    let toSigns: Choice["toSigns"];
    let isPending = false;
    for (const name of names) {
      const isFirst = fonts.length === 0;
      const faces = this.#facesOf(name, weight, italic);
      for (const face of faces) {
        if (face.font === undefined) this.#wanted.add(face);
        isPending ||= face.font === undefined;
        if (face.font) fonts.push(atWeight(face.font, clamp(weight, face.lightest, face.heaviest)));
        isBold ||= isFirst && Boolean(face.font) && face.lightest >= 600;
      }
      const installed = this.#own.has(name) ? undefined : this.#installed(name, weight, italic, isFirst && !isPending);
      if (installed) fonts.push(installed);
      if (installed && isFirst && isSymbolFont(name)) toSigns = this.#signReaderOf(name);
    }
    if (fonts.length > 0) return { font: fonts.length === 1 ? fonts[0] : [...new Set(fonts)], isBold, toSigns };
    const font = packageFont(likeOf(given) ?? "sans-serif", weight >= 600, italic);
    const message = `The document ${this.origin.name} asks for the font ${given.join(", ")}, which is not installed.`;
    if (!isPending) this.origin.warn("missing-font", `${message} ${font.family} stands in for it.`);
    return { font, isBold, toSigns };
  }

  /** The system's fonts are slow to list, so they are looked among only if the text may need them. */
  #installed(name: string, weight: number, italic: boolean, isNeeded: boolean): Font | undefined {
    const generic = cssFamilyOf(name);
    const family = (this.isDesigned ? BROWSER_FAMILIES.get(generic) : undefined) ?? generic;
    const isPackaged = facesOfFamily(PACKAGE_ENTRIES, twinOf(family) ?? family, weight, italic).length > 0;
    if (!isNeeded) this.#isLatin ??= !BEYOND_LATIN.test(this.text());
    if (!isNeeded && this.#isLatin && !(isPackaged && this.hasOwn)) return undefined;
    return fontOfFamily(family, weight, italic) ??
      (isSymbolFont(name) && isNeeded ? packageFont(SIGN_FAMILY) : undefined);
  }

  #signReaderOf(family: string): (text: string) => string {
    const message = `The document ${this.origin.name} has a sign in the font ${family}, which prints as a letter.`;
    const warn = (): void => this.origin.warn("missing-font", `${message} Install the font.`);
    const installed = fontOfFamily(family, 400, false);
    return (text) => signsOf(text, family, warn, installed && faceOf(installed));
  }
}

function atWeight(font: Font, wght: number): Font {
  const { bytes, index, sfnt } = faceOf(font);
  return describeFont(sfnt).axes.some(({ tag }) => tag === "wght")
    ? fontFromBytes(bytes, { index, variations: { wght } })
    : font;
}
