// Pages that wait for something that only a later page tells, such as how many there are.
import type { Warning } from "../errors.ts";
import type { Recording } from "../record/recording.ts";
import { PageStore } from "./page-store.ts";

/** In bytes of commands. A job of a few hundred pages never reaches the disk. */
const MEMORY_BUDGET = 32 * 2 ** 20;

interface Held<Rest> {
  readonly rest: Rest;
  /** Its place in the store, if it is there. */
  readonly recording: Recording | number;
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

  async add(recording: Recording, rest: Rest): Promise<void> {
    // Images may be large, and the store keeps each only once.
    this.#memoryLeft -= recording.words.byteLength + recording.images.length * MEMORY_BUDGET / 64;
    const isKept = this.#memoryLeft >= 0;
    this.#pages.push({ rest, recording: isKept ? recording : this.#stored++, warnings: recording.warnings });
    if (!isKept) await this.#store.add(recording);
  }

  /** Gives each page once, in order. */
  async *take(): AsyncGenerator<[Recording, Rest]> {
    for (let index = 0; index < this.#pages.length; index++) {
      const { rest, recording, warnings } = this.#pages[index]!;
      this.#pages[index] = undefined;
      yield [typeof recording === "number" ? { ...await this.#store.read(recording), warnings } : recording, rest];
    }
  }

  close(): Promise<void> {
    return this.#store.close();
  }
}
