// What can be wrong with a PDF, apart from the limits.
import type { Warning, WarningCode } from "../base/errors.ts";

/** Part of a file is not as the standard says. Its message is a clause, such as "object 12 is missing". */
export class Damage extends Error {}

/** A page needs what the interpreter lacks. Its message is a noun, such as "a font that needs its hinting". */
export class Unsupported extends Error {}

/** A file is locked. */
export class Locked extends Error {
  constructor(readonly reason: "password" | "security") {
    super("the PDF is locked");
  }
}

/** Hears of what keeps a page from being drawn as its author meant. */
export interface Problems {
  /** Something is left out because the file is damaged. `what` is a clause, such as "an image is cut short". */
  damaged(what: string): void;
  /** The page needs what the interpreter lacks. `feature` is a noun. */
  unsupported(feature: string): void;
  /** Any other warning, in whole sentences. */
  warn(code: WarningCode, message: string): void;
}

/** Whether an error comes of bad data, which includes reading past the end of a table. */
export function isDamage(error: unknown): error is Error {
  return error instanceof Damage || error instanceof RangeError;
}

/** Turns the problems of one page, from 0, into warnings. What is unsupported is left to the caller. */
export function warnAbout(name: string, page: number, warn: (warning: Warning) => void): Omit<Problems, "unsupported"> {
  return {
    damaged(what): void {
      const message = `Page ${page + 1} of the PDF ${name} is damaged: ${what}, so something may be missing from it. ` +
        "Get a whole copy, or export it again.";
      warn({ code: "damaged-pdf", message });
    },
    warn: (code, message) => warn({ code, message }),
  };
}

/** For inspecting something whose problems are told elsewhere. */
export const UNHEARD: Problems = { damaged(): void {}, unsupported(): void {}, warn(): void {} };

/** Keeps problems, for what is read once and used on many pages. */
export class ProblemLog implements Problems {
  readonly #entries: ((to: Problems) => void)[] = [];

  damaged(what: string): void {
    this.#entries.push((to) => to.damaged(what));
  }

  unsupported(feature: string): void {
    this.#entries.push((to) => to.unsupported(feature));
  }

  warn(code: WarningCode, message: string): void {
    this.#entries.push((to) => to.warn(code, message));
  }

  tell(to: Problems): void {
    for (const entry of this.#entries) entry(to);
  }
}
