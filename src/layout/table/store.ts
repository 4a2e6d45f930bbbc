// Keeps a table's rows between its passes.
import { Spool } from "../../host/spool.ts";
import { yieldIfBusy } from "../../host/event-loop.ts";
import { packPayload, unpackPayload } from "../../record/chunks.ts";
import type { GridRow } from "./reader.ts";
import { utf8 } from "../../base/bytes.ts";

/** In bytes, roughly. Most tables fit, and so are never encoded. */
const MEMORY_BUDGET = 16 * 2 ** 20;
const CELL_BYTES = 40;
const ROW_BYTES = 120;

export class RowStore {
  /** A number is a place in the spool. */
  readonly #batches: (GridRow[] | number)[] = [];
  readonly #spool = new Spool(0);
  #memoryLeft = MEMORY_BUDGET;

  async add(batch: GridRow[]): Promise<void> {
    for (let at = 0; at < batch.length && this.#memoryLeft >= 0; at++) {
      this.#memoryLeft -= batch[at].texts.reduce((bytes, text) => bytes + CELL_BYTES + 2 * text.length, ROW_BYTES);
    }
    const isHeld = this.#memoryLeft >= 0 || batch.some(({ contents }) => contents);
    this.#batches.push(isHeld ? batch : await this.#spool.append(pack(batch)));
  }

  /** The batches in order. They must not be changed. */
  async *read(signal?: AbortSignal): AsyncGenerator<GridRow[]> {
    for (const batch of this.#batches) {
      signal?.throwIfAborted();
      yield typeof batch === "number" ? unpack(await this.#spool.read(batch)) : batch;
      await yieldIfBusy();
    }
  }

  close(): Promise<void> {
    return this.#spool.close();
  }
}

/** The texts stand apart from the JSON, whose parser would put each short one into the engine's table of strings. */
function pack(batch: readonly GridRow[]): Uint8Array {
  const rows = batch.map((row) => ({ ...row, texts: row.texts.map((text) => text.length) }));
  return packPayload({ facts: { rows }, bytes: utf8(batch.map(({ texts }) => texts.join("")).join("")) });
}

function unpack(payload: Uint8Array): GridRow[] {
  const { facts, bytes } = unpackPayload(payload);
  const rows = facts.rows as GridRow[];
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  let at = 0;
  const take = (length: number): string => {
    at += length;
    return text.slice(at - length, at);
  };
  for (const row of rows) row.texts = (row.texts as unknown as number[]).map(take);
  return rows;
}
