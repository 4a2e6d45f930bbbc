// Hands a slice to the pool.
import { inTurns, nextTurn } from "../host/event-loop.ts";
import { canShare, isShared } from "../host/shared-memory.ts";
import type { Lane } from "../host/threads/lane.ts";
import { defineTask } from "../host/threads/task.ts";
import { ownArrays, type PageData, type Slice, type SliceReply } from "./page-data.ts";
import { type PaintInput, run } from "./paint-task.ts";
import { type Spares } from "./spares.ts";

/** In words. Shared memory is freed late, so only a page that is slow to copy gets it. */
const SHARED_FROM = 2 ** 20;

export const PAINT = defineTask("raster/paint", () => Promise.resolve({ run }));
/** The id of the page that each thread has. */
const lastPages = new WeakMap<object, number>();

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
  page: PageData,
  slice: Slice,
  { spares, patience, ...place }: SlicePlace,
): Promise<SliceReply | { readonly error: unknown }> {
  const prepare = (thread: object | undefined): { input: PaintInput; moved?: ArrayBufferLike[] } => {
    const spare = spares.take();
    if (!thread) return { input: { ...slice, page, spare, patience: lane.lacksWorkers ? undefined : patience } };
    const copy = lastPages.get(thread) === page.id ? undefined : copyOf(page);
    const moved = copy ? ownArrays(copy).map(({ buffer }) => buffer) : [];
    lastPages.set(thread, page.id);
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
function copyOf(page: PageData): PageData {
  return {
    ...page,
    words: isShared(page.words) ? page.words : page.words.slice(),
    placements: page.placements.slice(),
    outlines: page.outlines.map((font) => "data" in font ? { ...font, data: font.data.slice() } : font),
  };
}
