// Hands a slice to the pool.
import { inTurns, nextTurn } from "../host/event-loop.ts";
import { canShare, isShared } from "../host/shared-memory.ts";
import type { Lane } from "../host/threads/lane.ts";
import { defineTask } from "../host/threads/task.ts";
import type { SliceReply, SliceRequest } from "./page-data.ts";
import { type PageCopy, type PaintInput, run } from "./paint-task.ts";
import type { Spares } from "./spares.ts";
import { SentOutlines } from "./outlines.ts";
import type { PreparedPage } from "./prepare-page.ts";

/** In words. Shared memory is freed late, so only a page that is slow to copy gets it. */
const SHARED_FROM = 2 ** 20;

export const PAINT = defineTask("raster/paint", () => Promise.resolve({ run }));
/** What each thread has: a page, by its id, and outlines. */
const holdings = new WeakMap<object, { page: number; readonly outlines: SentOutlines }>();

interface SlicePlace {
  readonly spares: Spares;
  readonly isLocal: boolean;
  readonly mayRunHere: boolean;
  readonly isUrgent: boolean;
  /** For the main thread. */
  readonly patience: number | undefined;
}

/** It never rejects. */
export function paintSlice(
  lane: Lane,
  page: PreparedPage,
  slice: SliceRequest,
  { spares, patience, ...place }: SlicePlace,
): Promise<SliceReply | { readonly error: unknown }> {
  const prepare = (thread: object | undefined): { input: PaintInput; moved?: ArrayBufferLike[] } => {
    const spare = spares.take();
    if (!thread) return { input: { ...slice, page, spare, patience: lane.lacksWorkers ? undefined : patience } };
    const held = holdings.get(thread) ?? { page: 0, outlines: new SentOutlines() };
    holdings.set(thread, held);
    const copy = held.page === page.id ? undefined : copyOf(page, held.outlines);
    const moved = copy
      ? [copy.words, copy.delivery.data].filter((array) => !isShared(array)).map(({ buffer }) => buffer)
      : [];
    held.page = page.id;
    return { input: { ...slice, copy, spare }, moved: spare ? [...moved, spare] : moved };
  };
  return lane.call(PAINT, { prepare, ...place }).catch((error) => ({ error }));
}

/** A large page is copied once for all workers, a part at a time. */
export async function sharedIfLarge(words: Float64Array): Promise<Float64Array> {
  if (!canShare || words.length < SHARED_FROM) return words;
  const shared = new Float64Array(new SharedArrayBuffer(words.byteLength));
  await inTurns(words.length, (start, end) => shared.set(words.subarray(start, end), start), SHARED_FROM / 4);
  await nextTurn();
  return shared;
}

/** Arrays that are copied and then transferred leave no garbage behind, as cloned ones do. */
function copyOf({ outlines, words, ...page }: PreparedPage, sent: SentOutlines): PageCopy {
  const fontIds = outlines.map(({ id }) => id);
  return { ...page, words: isShared(words) ? words : words.slice(), fontIds, delivery: sent.deliveryFor(outlines) };
}
