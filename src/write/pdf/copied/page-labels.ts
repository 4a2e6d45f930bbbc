// What a reader calls each page, such as "iv" or "A-2".
import { Dict, dictOf, resolve } from "../../../pdf/file/objects.ts";
import { pairsOf } from "../../../pdf/file/trees.ts";
import { type Entries, verbatim } from "../objects.ts";
import type { Source } from "./source.ts";

interface Label {
  /** The style and the prefix, in PDF's syntax. */
  readonly entries: string;
  readonly number: number;
}

const DECIMAL = "/S /D";

export class PageLabels {
  /** By the sheet's index. */
  readonly #labels = new Map<number, Label>();
  /** The last first. */
  readonly #ranges = new Map<Source, (Label & { readonly first: number })[]>();

  add(sheet: number, source: Source, page: number): void {
    if (!this.#ranges.has(source)) this.#ranges.set(source, rangesOf(source));
    const range = this.#ranges.get(source)!.find(({ first }) => first <= page);
    if (range) this.#labels.set(sheet, { entries: range.entries, number: range.number + page - range.first });
  }

  /** Gives the entries for the catalogue. A sheet with no label of its own is called by its place. */
  finish(sheets: number): Entries {
    if (this.#labels.size === 0) return {};
    const ranges: string[] = [];
    let last: Label | undefined;
    for (let sheet = 0; sheet < sheets; sheet++) {
      const label = this.#labels.get(sheet) ?? { entries: DECIMAL, number: sheet + 1 };
      const goesOn = label.entries === last?.entries && label.number === last.number + 1;
      if (!goesOn) ranges.push(`${sheet} <<${label.entries} /St ${label.number}>>`);
      last = label;
    }
    return { PageLabels: { Nums: verbatim(`[${ranges.join(" ")}]`) } };
  }
}

function rangesOf({ document, copier }: Source): (Label & { first: number })[] {
  return [...pairsOf(document.catalog.get("PageLabels"), "Nums")].flatMap(([first, entry]) => {
    const range = resolve(entry);
    if (!Number.isInteger(first) || !(range instanceof Dict)) return [];
    const entries = copier.entries(dictOf({ S: range.name("S") ?? null, P: range.string("P") ?? null }));
    const number = Math.min(2 ** 30, Math.max(1, Math.floor(range.number("St") ?? 1)));
    return [{ first: first as number, entries, number }];
  }).sort((a, b) => b.first - a.first);
}
