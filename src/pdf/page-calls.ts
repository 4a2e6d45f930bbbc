// Chooses the thread that reads a PDF's page, and calls it.
//
// A worker takes as long to load and warm the reader as a hundred pages take to read, where one that only paints is
// ready at once. So on few cores a short-lived program reads on its main thread, for as long as that keeps up. Else a
// page is read and painted by one worker, in one task.
import type { Warning } from "../base/errors.ts";
import { yieldIfBusy } from "../host/event-loop.ts";
import { canShare } from "../host/shared-memory.ts";
import { type Lane, LOCAL_PATIENCE } from "../host/threads/lane.ts";
import { NO_WORKERS, runningWorkers, workersBeside } from "../host/threads/pool.ts";
import { defineTask, type Task } from "../host/threads/task.ts";
import { PAINT } from "../raster/paint-call.ts";
import { tuning } from "../raster/plan.ts";
import type { Spares } from "../raster/spares.ts";
import type { EmbeddedPdf } from "./embedded.ts";
import type { PdfReply, PdfRequest, Refusal } from "./page-task.ts";

/** In bytes. A larger file may have an image that is slow to unpack. */
const SMALL_PDF = 2 ** 18;
/** A job of fewer pages is over before a worker could help, unless they take more milliseconds than this. */
const WORTH_A_WORKER = { pages: 5, time: 120 };
/** The main thread does not keep up once it has read for so many milliseconds, and for this share of the job's time. */
const SLOW_READING = { time: 700, share: 0.55 };

const READ_PAGE = defineTask("pdf/page", () => import("./page-task.ts"));

/** What is known of a page that is to be painted. */
interface Raster {
  readonly isLast: boolean;
  readonly spares: Spares;
}

export class PageCalls {
  readonly #start = performance.now();
  #requests = 0;
  #timeHere = 0;
  #isSlow = false;

  constructor(private readonly lane: Lane, private readonly warn: ((warning: Warning) => void) | undefined) {}

  get readsHere(): boolean {
    const { mayUseMain, threads } = this.lane;
    const needsMain = workersBeside(threads) < threads && runningWorkers().length < threads;
    return mayUseMain && needsMain && !this.#isSlow && tuning.workers === undefined;
  }

  /** `pdfs` has one for each of the request's pages. */
  async call(pdfs: readonly EmbeddedPdf[], request: PdfRequest, raster?: Raster): Promise<PdfReply> {
    const { lane } = this;
    // The first request may start a worker, which holds the thread.
    await yieldIfBusy();
    const mayRunHere = tuning.workers === undefined && pdfs.every(({ engine }) => engine !== "pdfium");
    // What a page holds is unknown until it is read, so a server's main thread tries only a short job's first.
    const isTrial = this.#requests++ === 0 && pdfs.every(isShort) && runningWorkers().length === 0;
    const isLocal = tuning.workers === false || (mayRunHere && (this.readsHere || isTrial));
    if (!lane.wantsWorkers && this.#isLong(pdfs, raster) && tuning.workers === undefined && (raster || !isLocal)) {
      lane.warmUp((isLocal ? PAINT : READ_PAGE) as Task);
    }
    const send = (
      place: { isLocal?: boolean; mayRunHere?: boolean; isUrgent?: boolean },
    ): Promise<PdfReply | Refusal> => this.#send(pdfs, request, raster, place);
    let reply = await send({ isLocal, mayRunHere });
    if (reply === "late") lane.leaveMain();
    if (typeof reply === "string") reply = await send({ isUrgent: true });
    if (lane.lacksWorkers) this.warn?.(NO_WORKERS);
    return reply as PdfReply;
  }

  #isLong(pdfs: readonly EmbeddedPdf[], raster: Raster | undefined): boolean {
    const { pages, time } = WORTH_A_WORKER;
    const mayHaveMany = !raster?.isLast && pdfs.some(({ document }) => document.pages.count >= pages);
    return mayHaveMany || this.#requests >= pages || performance.now() - this.#start > time;
  }

  async #send(
    pdfs: readonly EmbeddedPdf[],
    request: PdfRequest,
    raster: Raster | undefined,
    place: object,
  ): Promise<PdfReply | Refusal> {
    const { lane } = this;
    let startHere: number | undefined;
    const prepare = (thread: object | undefined): { input: PdfRequest; moved?: ArrayBuffer[] } => {
      const spare = request.painting && raster?.spares.take();
      if (thread) return { input: { ...canShare ? request : withoutContent(request), spare }, moved: spare && [spare] };
      startHere = performance.now();
      const patience = tuning.workers === undefined && !lane.lacksWorkers ? LOCAL_PATIENCE : undefined;
      const pages = request.pages.map((page, index) => ({ ...page, document: pdfs[index].document }));
      return { input: { ...request, pages, spare, patience, staysHere: raster !== undefined } };
    };
    const services = { content: (index: number) => pdfs[index].document.access.content };
    const reply = await lane.call(READ_PAGE, { prepare, services, ...place });
    const now = performance.now();
    this.#timeHere += now - (startHere ?? now);
    this.#isSlow ||= this.#timeHere > Math.max(SLOW_READING.time, SLOW_READING.share * (now - this.#start));
    return reply;
  }
}

function isShort({ document: { access: { content }, pages } }: EmbeddedPdf): boolean {
  return content instanceof Uint8Array && content.length <= SMALL_PDF && pages.count === 1;
}

function withoutContent(request: PdfRequest): PdfRequest {
  return {
    ...request,
    pages: request.pages.map((page) => ({ ...page, access: { ...page.access, content: undefined } })),
  };
}
