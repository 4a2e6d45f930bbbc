// Paints a slice, on whichever thread. It imports little, since a worker's start is on the way of every large job.
import { free } from "../base/free.ts";
import { isShared } from "../host/shared-memory.ts";
import type { Port } from "../host/threads/task.ts";
import { type OutlineDelivery, storedOutlines, storeOutlines } from "./outline-store.ts";
import type { PageData, SliceReply, SliceRequest } from "./page-data.ts";
import { renderer } from "./renderer.ts";

export interface PageCopy extends Omit<PageData, "outlines"> {
  readonly fontIds: readonly number[];
  readonly delivery: OutlineDelivery;
}

export interface PaintInput extends SliceRequest {
  /** The page itself, on the thread that has it. */
  readonly page?: PageData;
  /** A worker keeps its copy, which is sent only when the page changes. */
  readonly copy?: PageCopy;
}

let kept: PageData | undefined;

export async function run({ page, copy, ...slice }: PaintInput, port: Port): Promise<SliceReply> {
  if (copy) {
    const { fontIds, delivery, ...rest } = copy;
    if (kept && !isShared(kept.words)) free(kept.words);
    storeOutlines(delivery);
    kept = { ...rest, outlines: fontIds.map(storedOutlines) };
  }
  const reply = await renderer.render(page ?? kept!, slice, port);
  if ("bands" in reply) port.move(reply.bands.map(({ data }) => data.buffer));
  return reply;
}
