// Paints a slice, on whichever thread. It imports little, since a worker's start is on the way of every large job.
import { free } from "../base/free.ts";
import type { Port } from "../host/threads/task.ts";
import { ownArrays, type PageData, type SliceReply, type SliceRequest } from "./page-data.ts";
import { renderer } from "./renderer.ts";

export interface PaintInput extends SliceRequest {
  /** The page itself, on the thread that has it. */
  readonly page?: PageData;
  /** A worker keeps its copy, which is sent only when the page changes. */
  readonly copy?: PageData;
}

let kept: PageData | undefined;

export async function run({ page, copy, ...slice }: PaintInput, port: Port): Promise<SliceReply> {
  if (copy && kept) ownArrays(kept).forEach(free);
  kept = copy ?? kept;
  const reply = await renderer.render(page ?? kept!, slice, port);
  if ("bands" in reply) port.move(reply.bands.map(({ data }) => data.buffer));
  return reply;
}
