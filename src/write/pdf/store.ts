// Puts objects into a file. Large streams are deflated in the background, small ones in batches, and equal objects are
// stored once.
import { deflate, STREAMED_FROM } from "../../host/zlib.ts";
import { digestOf } from "../../host/digest.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import type { PdfFile } from "../../pdf/file/writer.ts";
import { BoundedCache } from "../../base/cache.ts";
import { type Entries, serialize, type Value } from "./objects.ts";
import type { Standard } from "./standard.ts";
import { ColorSpaces } from "./color-spaces.ts";

/** How far deflating may fall behind. */
const MAX_WAITING = { streams: 4, bytes: 8 * 2 ** 20 };

/** One after another, small streams find zlib still in the processor's caches, and take a fifth less time. */
const BATCH = { streams: 16, bytes: 2 ** 18 };

interface Small {
  readonly id: number;
  readonly entries: string;
  readonly bytes: Uint8Array;
  readonly level: number | undefined;
}

interface Waiting {
  readonly id: number;
  readonly entries: string;
  readonly size: number;
  readonly data: Promise<Uint8Array>;
}

/** A stored object that paints. */
export interface Painted {
  readonly id: number;
  /** Whether it has any colour that is not neutral. */
  readonly hasColor: boolean;
}

export class ObjectStore {
  readonly #known = new BoundedCache<string, number>(2 ** 20);
  readonly #waiting: Waiting[] = [];
  #waitingBytes = 0;
  readonly #batch: Small[] = [];
  readonly spaces: ColorSpaces;

  constructor(readonly file: PdfFile, readonly standard: Standard, readPress?: () => Uint8Array) {
    this.spaces = new ColorSpaces(this, readPress);
  }

  add(value: Value, id?: number): number {
    return this.file.object(serialize(value, this.standard), id);
  }

  /** Like `add`, but an equal object that was shared lately stands in for it. */
  share(value: Value): number {
    const body = serialize(value, this.standard);
    return this.#known.get(body) ?? this.#known.set(body, this.file.object(body), 2 * body.length);
  }

  /** Writes the data as it is. */
  plainStream(entries: Entries, data: Uint8Array): number {
    return this.file.stream(this.#inner(entries), data);
  }

  /** The data must not change afterwards. */
  stream(given: Entries, bytes: Uint8Array, level?: number): number {
    const id = this.file.reserve();
    const entries = this.#inner({ ...given, Filter: "FlateDecode" });
    if (bytes.length < STREAMED_FROM) {
      this.#batch.push({ id, entries, bytes, level });
      return id;
    }
    const data = deflate(bytes, { level });
    // A failure surfaces in `flush`, unless the job has ended by then.
    data.catch(() => {});
    this.#waiting.push({ id, entries, size: bytes.length, data });
    this.#waitingBytes += bytes.length;
    return id;
  }

  shareStream(entries: Entries, bytes: Uint8Array): number {
    const key = serialize(entries, this.standard) + digestOf(bytes);
    return this.#known.get(key) ?? this.#known.set(key, this.stream(entries, bytes), 2 * key.length);
  }

  /** Writes the oldest streams, or all. Which ones never depends on timing, so the file's bytes do not either. */
  async flush(all = false): Promise<void> {
    const batched = this.#batch.reduce((sum, { bytes }) => sum + bytes.length, 0);
    const isDue = all || this.#batch.length >= BATCH.streams || batched >= BATCH.bytes;
    for (const { id, entries, bytes, level } of isDue ? this.#batch.splice(0) : []) {
      this.file.stream(entries, await deflate(bytes, { level }), id);
      await yieldIfBusy();
    }
    while (this.#waiting.length > (all ? 0 : MAX_WAITING.streams) || this.#waitingBytes > MAX_WAITING.bytes) {
      const { id, entries, size, data } = this.#waiting.shift()!;
      this.#waitingBytes -= size;
      this.file.stream(entries, await data, id);
    }
  }

  #inner(entries: Entries): string {
    return serialize(entries, this.standard).slice(2, -2).trim();
  }
}
