// A job's pages on their way through the pool. Slices are painted ahead, a few at a time, and come out in order.
import { AbortError, type Warning } from "../base/errors.ts";
import { yieldIfBusy } from "../host/event-loop.ts";
import { Owned } from "../base/owned.ts";
import { damageWarnings, type Recording } from "../record/recording.ts";
import { renderError } from "./local.ts";
import { trimPixels } from "./pixel-cache.ts";
import { whileDecoding } from "./page-images.ts";
import { Placer, type TilePainter } from "./placements.ts";
import { cutRows, estimate, MAX_SLICE, planSlices, tuning } from "./plan.ts";
import type { Band, RasterSpec, Slice, SliceReply } from "./page-data.ts";
import { Lane, LOCAL_PATIENCE } from "../host/threads/lane.ts";
import { NO_WORKERS, runningWorkers } from "../host/threads/pool.ts";
import { PAINT, paintSlice, sharedIfLarge } from "./paint-call.ts";
import { type PreparedPage, preparePage, settingsFor } from "./prepare-page.ts";
import type { Task } from "../host/threads/task.ts";
import { partsOf } from "./parts.ts";
import { Spares } from "./spares.ts";

// In estimated milliseconds.
/** Up to this much of a job is painted on the main thread. */
const SMALL_JOB = 14;
/** Where no worker runs yet, a job that ends within this is over before they would have paid for their start. */
const COLD_JOB = 80;
/** A slice is not worth handing over for less. */
const MIN_SLICE = 5;

/** Or a part of one. */
interface Page {
  /** A part is not handed over until its slices are near the front. */
  waiting?: { readonly recording: Recording; readonly spec: RasterSpec };
  data?: PreparedPage;
  error?: unknown;
  readonly placer: Placer;
  isLocal: boolean;
  /** What still needs its pixels: its hand-over, its slices in the pool, and its reader. */
  holds: number;
}

export interface PageRequest {
  /** No page follows it, so it gets all the threads. */
  readonly isLast: boolean;
  readonly paintTile: TilePainter;
  /** The bands from its top that were painted where it was read. */
  readonly painted?: Band[];
}

interface Work extends Slice {
  readonly page: Page;
  isStarted?: boolean;
  /** With error diffusion, a slice waits for these from the one above. */
  errors?: Uint8Array;
  reply?: SliceReply | { readonly error: unknown };
}

export class RasterQueue {
  /** If they are kept, a band of runs is released when the next is asked for. */
  readonly spares: Spares = new Spares();
  /** Every slice not yet read, in order. */
  #work: Work[] = [];
  /** Not a Set: V8 links each of a Set's old tables to the next, which keeps finished pages until a full collection. */
  #pages: Page[] = [];
  #spent = 0;
  #wakers: (() => void)[] = [];

  /** `warn` hears of what came out differently, perhaps more than once. What it throws fails the page. */
  constructor(private readonly lane: Lane, private readonly warn: ((warning: Warning) => void) | undefined) {}

  /**
   * Starts on a page with no page of a PDF left in it, and gives its bands. Pages must be read in the order that they
   * were added; starting on one drops what is unread of those before it.
   */
  add(recording: Recording, spec: RasterSpec, request: PageRequest): AsyncGenerator<Band> {
    const { isLast, paintTile, painted = [] } = request;
    const newPage = (isLocal: boolean, rows?: Slice): Page => {
      const page: Page = { placer: new Placer(spec, paintTile, rows), isLocal, holds: 1 };
      this.#pages.push(page);
      return page;
    };
    const done = painted.reduce((rows, { height }) => rows + height, 0);
    const { slices, isLocal } = done < spec.height
      ? this.#plan(recording, spec, isLast)
      : { slices: [], isLocal: false };
    const parts = done > 0 ? [cutRows({ top: done, bottom: spec.height }, done)] : partsOf(slices, recording, spec);
    const pages = parts.map((part) => {
      const isWhole = parts.length === 1;
      const page = newPage(isLocal, isWhole ? undefined : { top: part[0].top, bottom: part.at(-1)!.bottom });
      if (done > 0) this.#work.push({ top: 0, bottom: done, page, isStarted: true, reply: { bands: painted } });
      for (const slice of part) this.#work.push({ ...slice, page });
      if (!isWhole) page.waiting = { recording, spec };
      else if (part.length > 0) void this.#handOver(page, recording, spec);
      return page;
    });
    const reusesBands = this.spares.areKept && spec.encoding === "runs";
    if (pages.length === 1) return this.#read(pages[0], reusesBands);
    this.#advance();
    return this.#readParts(pages, reusesBands);
  }

  #plan(recording: Recording, spec: RasterSpec, isLast: boolean): { slices: Slice[]; isLocal: boolean } {
    const { lane } = this;
    const cost = estimate(recording, spec);
    this.#spent += cost;
    const maxLocal = isLast && runningWorkers().length === 0 ? COLD_JOB : SMALL_JOB;
    const isLocal = !(tuning.workers ?? (lane.wantsWorkers || this.#spent > maxLocal));
    lane.wantsWorkers ||= !isLocal;
    const shared = isLast && !isLocal ? Math.min(cost / MIN_SLICE, 4 * lane.threads) : 1;
    return { slices: planSlices(recording, spec, Math.max(shared, cost / MAX_SLICE)), isLocal };
  }

  /** Drops whatever is left, and closes its lane. */
  close(): void {
    this.lane.close();
    for (const page of this.#pages) this.#drop(page);
    if (Lane.areAllClosed) trimPixels();
    this.#wake();
  }

  async #handOver(page: Page, recording: Recording, spec: RasterSpec): Promise<void> {
    page.waiting = undefined;
    page.holds++;
    try {
      if (!page.isLocal) whileDecoding(recording, () => this.lane.warmUp(PAINT as Task));
      await yieldIfBusy();
      await page.placer.place(recording, () => this.lane.isClosed);
      const words = page.isLocal ? recording.words : await sharedIfLarge(recording.words);
      for (const warning of damageWarnings(recording)) this.warn?.(warning);
      page.data = { ...preparePage(recording, settingsFor(spec), page.placer.table), words };
    } catch (error) {
      page.error = error;
    }
    release(page);
    this.#advance();
  }

  async *#readParts(parts: readonly Page[], reusesBands: boolean): AsyncGenerator<Band> {
    for (const part of parts) yield* this.#read(part, reusesBands);
  }

  async *#read(page: Page, reusesBands: boolean): AsyncGenerator<Band> {
    if (!this.#pages.includes(page) && !this.lane.isClosed) return;
    for (const earlier of this.#pages) {
      if (earlier === page) break;
      this.#drop(earlier);
    }
    try {
      // A page that was added after the queue closed is never started.
      while (!this.lane.isClosed && this.#work[0]?.page === page) {
        if (page.error) throw page.error;
        const { reply } = this.#work[0];
        if (!reply) {
          await new Promise<void>((resolve) => this.#wakers.push(resolve));
          continue;
        }
        if ("error" in reply) throw reply.error;
        if ("fault" in reply) throw renderError(reply);
        if (this.lane.lacksWorkers) this.warn?.(NO_WORKERS);
        for (const message of reply.missingFonts ?? []) this.warn?.({ code: "missing-font", message });
        this.#work.shift();
        this.#advance();
        yield* reusesBands ? this.#lend(reply.bands[0]) : reply.bands;
      }
      if (this.lane.isClosed) throw new AbortError("aborted", "The job was stopped.");
    } finally {
      this.#drop(page);
    }
  }

  /** Its buffer goes back to the workers afterwards. */
  *#lend({ data, ...band }: Band): Generator<Band> {
    const rows = Owned.of("band", data, ({ buffer }) => this.spares.give(buffer as ArrayBuffer));
    yield {
      ...band,
      get data(): Uint8Array {
        return rows.value;
      },
    };
    rows.release();
  }

  #drop(page: Page): void {
    if (!this.#pages.includes(page)) return;
    this.#pages = this.#pages.filter((other) => other !== page);
    this.#work = this.#work.filter((work) => work.page !== page);
    release(page);
    this.#advance();
  }

  /** Starts the slices that are near enough to the front. */
  #advance(): void {
    const window = this.lane.isClosed ? 0 : Math.min(this.#work.length, 2 * this.lane.threads + 1);
    for (let index = 0; index < window; index++) {
      const work = this.#work[index];
      const { page, top, bottom, errors } = work;
      if (page.waiting) void this.#handOver(page, page.waiting.recording, page.waiting.spec);
      if (work.isStarted || !page.data || (page.data.spec.halftone === "diffusion" && top > 0 && !errors)) continue;
      work.isStarted = true;
      page.holds++;
      const patience = tuning.workers === undefined ? LOCAL_PATIENCE : undefined;
      // PDFium cannot be interrupted, and a huge page would swell the main thread's kernel.
      const isLight = !page.data.isExcerpted && !page.data.sources.some((source) => "provider" in source);
      const place = { isLocal: page.isLocal, mayRunHere: isLight && patience !== undefined, isUrgent: index === 0 };
      void paintSlice(this.lane, page.data, { top, bottom, errors }, { ...place, spares: this.spares, patience })
        .then((reply) => this.#finish(work, reply));
    }
    this.#wake();
  }

  #finish(work: Work, reply: NonNullable<Work["reply"]>): void {
    if ("fault" in reply && reply.fault === "late") {
      // The estimate was far too low.
      this.lane.leaveMain();
      work.page.isLocal = false;
      work.isStarted = false;
    } else work.reply = reply;
    release(work.page);
    const last = "bands" in reply ? reply.bands.at(-1) : undefined;
    const index = this.#work.indexOf(work);
    if (last && index >= 0 && last.y + last.height < work.bottom) {
      // It stopped early, so the rest is cut to the size that it managed.
      const top = last.y + last.height;
      const rest = cutRows({ top, bottom: work.bottom }, top - work.top);
      this.#work = this.#work.toSpliced(index + 1, 0, ...rest.map((slice) => ({ ...slice, page: work.page })));
    }
    const next = this.#work[index + 1];
    if ("bands" in reply && index >= 0 && next?.top > 0) next.errors = reply.errors;
    this.#advance();
  }

  #wake(): void {
    for (const wake of this.#wakers.splice(0)) wake();
  }
}

function release(page: Page): void {
  if (--page.holds === 0) page.placer.release();
}
