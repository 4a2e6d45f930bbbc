// What a thread of the pool does. It imports little, since its start-up is on the way of every large job.
import { free } from "../base/free.ts";
import { beginTask, type StopFlags } from "../base/stop-flag.ts";
import type { PdfRequest } from "../pdf/task.ts";
import type { KernelCode } from "./kernel.ts";
import { Renderer } from "./renderer.ts";
import { loadPdfReader, ownArrays, type PageData, type SliceRequest } from "./task.ts";

export interface PainterData {
  readonly code: KernelCode;
  readonly stops: StopFlags;
}

export type PainterRequest = Set<SliceRequest | PdfRequest>;

interface Port {
  postMessage(message: unknown, moved: ArrayBuffer[]): void;
}

/** Tells the pool that this thread is ready, and gives the listener for its requests. */
export function serve(port: Port, { code, stops }: PainterData): (request: PainterRequest) => void {
  const renderer = new Renderer(code);
  let page: PageData;
  let previous: Promise<void> = Promise.resolve();

  async function read(request: PdfRequest): Promise<void> {
    const { answerPdf, movableOf } = await loadPdfReader();
    const reply = await answerPdf(request);
    port.postMessage(new Set([reply]), movableOf(reply));
  }

  async function paint(request: SliceRequest): Promise<void> {
    if (request.page && page) ownArrays(page).forEach(free);
    page = request.page ?? page;
    const reply = await renderer.render(page, request);
    const moved = "bands" in reply ? reply.bands.map(({ data }) => data.buffer as ArrayBuffer) : [];
    port.postMessage(new Set([reply]), moved);
  }

  port.postMessage(new Set(["ready"]), []);
  // Replies carry no id, so they go in the order of the requests.
  return ([request]) => {
    previous = previous.then(() => {
      beginTask(stops);
      return "access" in request ? read(request) : paint(request);
    });
  };
}
