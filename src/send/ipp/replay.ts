import { Spool } from "../../host/spool.ts";

/** Small, since a server may have many jobs waiting. */
const MEMORY_BYTES = 256 * 1024;

/**
 * A stream that can be read again from its start, for when a printer refuses it. It pulls no further than it is read.
 */
export class Replay implements AsyncIterable<Uint8Array> {
  readonly #source: AsyncIterator<Uint8Array>;
  readonly #spool = new Spool(MEMORY_BYTES);
  /** Shared, so that a part which an abandoned reader asked for is not lost. It stays once it has ended or failed. */
  #pulling: Promise<boolean> | undefined;
  #size = 0;

  constructor(source: AsyncIterable<Uint8Array>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  /** The bytes that have been pulled. */
  get size(): number {
    return this.#size;
  }

  /** Keeps one more part, and says whether there was one. */
  pull(): Promise<boolean> {
    this.#pulling ??= this.#source.next().then(async ({ done, value }) => {
      if (done) return false;
      await this.#spool.append(value);
      this.#size += value.length;
      this.#pulling = undefined;
      return true;
    });
    return this.#pulling;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    for (let index = 0; index < this.#spool.length || await this.pull(); index++) yield await this.#spool.read(index);
  }

  close(): Promise<void> {
    // Not awaited: the source may be waiting for a page that never comes.
    this.#source.return?.().catch(() => {});
    return this.#spool.close();
  }
}
