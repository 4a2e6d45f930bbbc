// Decoded pixels, in memory that workers share. Buffers are reused by hand: the collector frees a shared one only
// when every thread has let go of it, and workers seldom collect.
import { inTurns } from "../host/event-loop.ts";
import type { PixelSource } from "./page-data.ts";
import { sharedBuffer } from "../host/shared-memory.ts";

/** Less than this is quicker to copy with its page. */
const SHARED_FROM = 2 ** 14;
/** Bytes kept for images that no page is using. The last one used is kept too, while any job runs. */
const MAX_IDLE = 8 * 2 ** 20;
/** Many go at a time, since each walk through a Map passes over all that was deleted from it lately. */
const IDLE_AFTER_EVICTION = 0.875 * MAX_IDLE;
const MAX_SPARES = 4;
const ENTRY_BYTES = 1024;

export interface Lease {
  readonly pixels: PixelSource;
  /** Whether every pixel is black, white or clear. It is known only for some images. */
  readonly isBlackAndWhite: boolean;
  release(): void;
}

interface Entry {
  readonly made: Promise<PixelSource & { isBlackAndWhite?: boolean }>;
  users: number;
  buffer?: ArrayBufferLike;
}

const entries = new Map<string, Entry>();
/** Those that no page is using. The least recently used comes first. */
const idle = new Map<string, Entry>();
const spares: ArrayBufferLike[] = [];
let idleBytes = 0;

/** Gives the pixels that `key` names, making them if need be. They stay as they are until the lease is released. */
export async function leasePixels(
  key: string,
  make: () => Promise<PixelSource & { isBlackAndWhite?: boolean }>,
): Promise<Lease> {
  const known = entries.get(key);
  const entry: Entry = known ?? {
    users: 0,
    made: make().then(async (pixels) => {
      const data = await share(pixels.data);
      entry.buffer = data.buffer;
      return { ...pixels, data };
    }),
  };
  if (idle.delete(key)) idleBytes -= sizeOf(entry);
  entry.users++;
  entries.set(key, entry);
  try {
    const { isBlackAndWhite = false, ...pixels } = await entry.made;
    return { pixels, isBlackAndWhite, release: () => release(key, entry) };
  } catch (error) {
    entries.delete(key);
    throw error;
  }
}

/** Lets go of what only a running job would use again. */
export function trimPixels(): void {
  evict(undefined);
  spares.length = 0;
}

function sizeOf(entry: Entry): number {
  return entry.buffer!.byteLength + ENTRY_BYTES;
}

function release(key: string, entry: Entry): void {
  if (--entry.users > 0) return;
  idleBytes += sizeOf(entry);
  idle.set(key, entry);
  evict(entry);
}

function evict(kept: Entry | undefined): void {
  if (idleBytes <= MAX_IDLE) return;
  for (const [key, entry] of idle) {
    if (idleBytes <= IDLE_AFTER_EVICTION) return;
    if (entry === kept) continue;
    idle.delete(key);
    entries.delete(key);
    idleBytes -= sizeOf(entry);
    if (entry.buffer!.byteLength >= SHARED_FROM && spares.push(entry.buffer!) > MAX_SPARES) spares.shift();
  }
}

async function share(data: Uint8Array): Promise<Uint8Array> {
  if (data.length < SHARED_FROM) return data.slice();
  // The image kept for the next page has been passed over, and its buffer may serve.
  evict(undefined);
  const spareIndex = spares.findIndex(({ byteLength }) => byteLength >= data.length && byteLength <= 4 * data.length);
  // Sizes are rounded up, so that a spare fits the next image of about the same size.
  const step = 2 ** Math.floor(Math.log2(data.length) - 2);
  const buffer = spareIndex < 0 ? sharedBuffer(Math.ceil(data.length / step) * step) : spares.splice(spareIndex, 1)[0];
  const shared = new Uint8Array(buffer, 0, data.length);
  await inTurns(data.length, (start, end) => shared.set(data.subarray(start, end), start));
  return shared;
}
