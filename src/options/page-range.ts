import { ArgumentError, show } from "../base/errors.ts";

/** Which pages of a document are printed. */
export class PageRange {
  readonly #spans: { first: number; last: number; step: number }[];

  /** @throws {ArgumentError} Unless the text is like "1-3,7,10-", "odd" or "even". */
  constructor(readonly text: string = "all") {
    this.#spans = text.split(",").map((given) => {
      const part = given.trim().toLowerCase();
      if (part === "all") return { first: 1, last: Infinity, step: 1 };
      if (part === "odd" || part === "even") return { first: part === "odd" ? 1 : 2, last: Infinity, step: 2 };
      const [, from = "", dash = "", to = ""] = /^(\d*)(?: ?([-–]) ?(\d*))?$/.exec(part) ?? [];
      const first = Number(from || 1);
      const last = dash ? Number(to || Infinity) : first;
      if ((from || to) && first >= 1 && first <= last) return { first, last, step: 1 };
      throw new ArgumentError(
        "invalid-range",
        `${show(given.trim())} in ${show(text)} is not a page or a rising range. ` +
          'Give pages from 1, such as "1-3,7,10-", or "odd" or "even".',
      );
    });
  }

  /** Pages count from 1. */
  includes(page: number): boolean {
    return this.#spans.some(({ first, last, step }) => page >= first && page <= last && (page - first) % step === 0);
  }

  /** The last page that it can include. */
  get last(): number {
    return this.#spans.reduce((max, { last }) => Math.max(max, last), 0);
  }
}
