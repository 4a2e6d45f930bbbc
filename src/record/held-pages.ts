// Pages that wait for something that only a later page tells, such as how many there are.
import type { Warning } from "../base/errors.ts";
import type { Owned } from "../base/owned.ts";
import type { Recording } from "./recording.ts";
import { ownedContent } from "./page-content.ts";
import { PageStore } from "./page-store.ts";

/** In bytes of commands. A job of a few hundred pages never reaches the disk. */
const MEMORY_BUDGET = 32 * 2 ** 20;

interface Held<Rest> {
  readonly rest: Rest;
  /** Its place in the store, if it is there. */
  readonly content: Owned<Recording> | number;
  readonly warnings: readonly Warning[];
}

export class HeldPages<Rest> {
  readonly #store = new PageStore();
  readonly #pages: (Held<Rest> | undefined)[] = [];
  #memoryLeft = MEMORY_BUDGET;
  #stored = 0;

  get length(): number {
    return this.#pages.length;
  }

  /** Takes over the content. */
  async add(content: Owned<Recording>, rest: Rest): Promise<void> {
    const recording = content.value;
    // Images may be large, and the store keeps each only once.
    this.#memoryLeft -= recording.words.byteLength + recording.images.length * MEMORY_BUDGET / 64;
    const isKept = this.#memoryLeft >= 0;
    this.#pages.push({ rest, content: isKept ? content : this.#stored++, warnings: recording.warnings });
    if (isKept) return;
    await this.#store.add(recording);
    content.release();
  }

  /** Hands each page on, in order. */
  async *take(): AsyncGenerator<[Owned<Recording>, Rest]> {
    for (let index = 0; index < this.#pages.length; index++) {
      const { rest, content, warnings } = this.#pages[index]!;
      this.#pages[index] = undefined;
      yield [
        typeof content === "number" ? ownedContent({ ...await this.#store.read(content), warnings }) : content,
        rest,
      ];
    }
  }

  close(): Promise<void> {
    return this.#store.close();
  }
}
