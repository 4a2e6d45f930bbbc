// A job's pages on their way through the pool. Slices are painted ahead, a few at a time, and come out in order.
import { AbortError, type Warning } from "../base/errors.ts";
import type { Size } from "../base/geometry/rect.ts";
import type { Transform } from "../base/geometry/transform.ts";
import { yieldIfBusy } from "../host/event-loop.ts";
import { Owned } from "../base/owned.ts";
import { NO_WORKERS } from "../host/workers.ts";
import { limitError, limits } from "../base/limits.ts";
import type { PdfReply, PdfRequest } from "../pdf/task.ts";
import { damageWarnings, hasPdfPages, type Recording } from "../record/recording.ts";
import type { Expander, Expansion } from "../pdf/expand.ts";
import { renderError } from "./local.ts";
import { outlinesFor } from "./outlines.ts";
import { trimPixels } from "./pixel-cache.ts";
import { whileDecoding } from "./page-images.ts";
import { Placer } from "./placements.ts";
import { bandRowsFor, cutRows, estimate, isHuge, planSlices, type RasterOptions, rasterSpec, tuning } from "./plan.ts";
import {
  closeLane,
  endBriefThreads,
  type Lane,
  type PdfTask,
  poolSize,
  runLocally,
  runningWorkers,
  runOnWorker,
  sharedIfLarge,
  type SliceTask,
  warmUp,
} from "./pool.ts";
import type { Band, PageData, RasterSpec, Slice, SliceReply } from "./task.ts";

// In estimated milliseconds.
/** Up to this much of a job is painted on the main thread. */
const SMALL_JOB = 14;
/** Where no worker runs yet, a job that ends within this is over before they would have paid for their start. */
const COLD_JOB = 80;
/** A slice is not worth handing over for less. */
const MIN_SLICE = 5;
/** A longer slice would keep other jobs waiting. */
const MAX_SLICE = 250;
/** In real milliseconds: how long a PDF's page or a slice may hold the main thread, to save starting a worker. */
const LOCAL_PATIENCE = 200;

const CLEAR = { space: "srgb", red: 0, green: 0, blue: 0, alpha: 0 } as const;
let lastPageId = 0;
let openQueues = 0;

interface Page {
  data?: PageData;
  error?: unknown;
  readonly placer: Placer;
  isLocal: boolean;
  /** What still needs its pixels: its hand-over, its slices in the pool, and its reader. */
  holds: number;
}

/** The tiles of one page's picture brushes, those within tiles included. */
interface TileCount {
  count: number;
  bytes: number;
}

interface Work extends Slice {
  readonly page: Page;
  isStarted?: boolean;
  reply?: SliceReply;
}

export class RasterQueue {
  /** Told of what came out differently, perhaps more than once. What it throws fails the page. */
  warn: ((warning: Warning) => void) | undefined;
  /** Told why PDFium had a hand in a page. */
  onFallback: ((reason: string) => void) | undefined;
  readonly #lane: Lane;
  #expander: Promise<Expander> | undefined;
  /** Every slice not yet read, in order. */
  #work: Work[] = [];
  /** Not a Set: V8 links each of a Set's old tables to the next, which keeps finished pages until a full collection. */
  #pages: Page[] = [];
  #spent = 0;
  #pdfPages = 0;
  #hasWorkers = false;
  #isClosed = false;
  #signal: AbortSignal | undefined;
  readonly #onAbort = (): void => this.close();
  #lacksWorkers = false;
  #wakers: (() => void)[] = [];
  readonly #tiles: TileCount | undefined;

  constructor(threads: number = poolSize(), tiles?: TileCount) {
    this.#lane = {
      threads: Math.min(threads, poolSize()),
      waiting: [],
      spares: [],
      onNoWorkers: () => {
        this.#lacksWorkers = true;
      },
    };
    this.#tiles = tiles;
    openQueues++;
  }

  get signal(): AbortSignal | undefined {
    return this.#signal;
  }

  /** It closes when this fires. */
  set signal(signal: AbortSignal | undefined) {
    this.#signal = signal;
    if (signal?.aborted) this.close();
    else signal?.addEventListener("abort", this.#onAbort);
  }

  /** How many pages are worth having in the queue. */
  get pagesAhead(): number {
    return 2 * this.#lane.threads + 1;
  }

  /** How many pages of PDFs are worth reading at once. */
  get readsAhead(): number {
    return this.#lane.threads + 1;
  }

  /** The recording with the commands of its PDFs' pages, which are read on the workers. */
  async expand(recording: Recording, keepsText = false): Promise<Expansion> {
    this.#expander ??= import("../pdf/expand.ts").then(
      ({ Expander }) => {
        return new Expander({
          read: (request, isShort) => this.#readPdf(request, isShort),
          warn: (warning) => this.warn?.(warning),
        });
      },
    );
    const expansion = await (await this.#expander).expand(recording, keepsText);
    if (this.#lacksWorkers) this.warn?.(NO_WORKERS);
    return expansion;
  }

  /** As `expand`, but its warnings and fallbacks go to the queue's listeners. */
  async expandAndTell(given: Recording, keepsText = false): Promise<Recording> {
    const { recording, fallbacks } = await this.expand(given, keepsText);
    for (const warning of recording.warnings) this.warn?.(warning);
    for (const reason of fallbacks) this.onFallback?.(reason);
    return recording;
  }

  /**
   * Starts on a page that has been expanded, and gives its bands. Pages must be read in the order that they were
   * added; starting on one drops what is unread of those before it. No page follows the one that `isLast`, so it gets
   * all the threads. With `reusesBands`, a band of runs is released when the next is asked for.
   */
  add(recording: Recording, spec: RasterSpec, isLast: boolean, reusesBands = false): AsyncGenerator<Band> {
    const cost = estimate(recording, spec);
    const { threads } = this.#lane;
    this.#spent += cost;
    const maxLocal = isLast && runningWorkers().length === 0 ? COLD_JOB : SMALL_JOB;
    const isLocal = !(tuning.workers ?? (this.#hasWorkers || this.#spent > maxLocal));
    const tiles = this.#tiles ?? { count: 0, bytes: 0 };
    const page: Page = { placer: new Placer(spec, (...tile) => paintTile(this, tiles, ...tile)), isLocal, holds: 2 };
    const shared = isLast || isLocal ? Math.min(cost / MIN_SLICE, 4 * threads) : 1;
    for (const slice of planSlices(recording, spec, Math.max(shared, cost / MAX_SLICE))) {
      this.#work.push({ ...slice, page });
    }
    this.#pages.push(page);
    void this.#handOver(page, recording, spec);
    return this.#read(page, reusesBands && !isLocal && spec.encoding === "runs");
  }

  /** Drops whatever is left. */
  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#signal?.removeEventListener("abort", this.#onAbort);
    for (const page of this.#pages) this.#drop(page);
    closeLane(this.#lane);
    if (--openQueues === 0) {
      trimPixels();
      endBriefThreads();
    }
    this.#wake();
  }

  async #readPdf(pdf: PdfRequest, isShort = false): Promise<PdfReply> {
    // What a page holds is unknown until it is read, so the main thread tries only a job's first, and not for long.
    const isFirst = this.#pdfPages++ === 0;
    if (isShort && isFirst && tuning.workers === undefined && runningWorkers().length === 0) {
      const reply = await this.#askFor({ ...pdf, patience: LOCAL_PATIENCE }, true);
      if (reply.kind !== "left") return reply;
    }
    return await this.#askFor(pdf, tuning.workers === false);
  }

  #askFor(pdf: PdfRequest, isLocal: boolean): Promise<PdfReply> {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) throw new AbortError("aborted", "The job was stopped.");
      const done: PdfTask["done"] = (reply) => "fault" in reply ? reject(renderError(reply)) : resolve(reply);
      const task = { pdf, lane: this.#lane, done };
      if (isLocal) return runLocally(task);
      runOnWorker(task, false);
      this.#hasWorkers = true;
    });
  }

  async #handOver(page: Page, recording: Recording, spec: RasterSpec): Promise<void> {
    try {
      const outlines = outlinesFor(recording);
      if (!page.isLocal) whileDecoding(recording, () => warmUp(this.#lane.threads));
      await yieldIfBusy();
      await page.placer.place(recording, () => this.#isClosed);
      const words = page.isLocal ? recording.words : await sharedIfLarge(recording.words);
      for (const warning of damageWarnings(recording)) this.warn?.(warning);
      page.data = {
        id: ++lastPageId,
        spec,
        words,
        outlines,
        placements: Float64Array.from(page.placer.table.fields),
        sources: page.placer.table.sources,
        blends: recording.blends,
        dashLimit: limits.dashes,
        bandRows: bandRowsFor(spec),
        fastPaths: tuning.fastPaths,
        isExcerpted: tuning.excerpts ?? isHuge(recording),
      };
    } catch (error) {
      page.error = error;
    }
    release(page);
    this.#advance();
  }

  async *#read(page: Page, reusesBands: boolean): AsyncGenerator<Band> {
    if (!this.#pages.includes(page) && !this.#isClosed) return;
    for (const earlier of this.#pages) {
      if (earlier === page) break;
      this.#drop(earlier);
    }
    try {
      // A page that was added after the queue closed is never started.
      while (!this.#isClosed && this.#work[0]?.page === page) {
        if (page.error) throw page.error;
        const { reply } = this.#work[0];
        if (!reply) {
          await new Promise<void>((resolve) => this.#wakers.push(resolve));
          continue;
        }
        if ("fault" in reply) throw renderError(reply);
        if (this.#lacksWorkers) this.warn?.(NO_WORKERS);
        for (const message of reply.missingFonts ?? []) this.warn?.({ code: "missing-font", message });
        this.#work.shift();
        this.#advance();
        yield* reusesBands ? this.#lend(reply.bands[0]) : reply.bands;
      }
      if (this.#isClosed) throw new AbortError("aborted", "The job was stopped.");
    } finally {
      this.#drop(page);
    }
  }

  /** Its buffer goes back to the workers afterwards. Fresh memory costs a page fault for each 4 kB. */
  *#lend({ data, ...band }: Band): Generator<Band> {
    const rows = Owned.of("band", data, ({ buffer }) => this.#lane.spares.push(buffer as ArrayBuffer));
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
    const window = this.#isClosed ? 0 : Math.min(this.#work.length, 2 * this.#lane.threads + 1);
    for (let index = 0; index < window; index++) {
      const work = this.#work[index];
      const { page, top, bottom } = work;
      if (work.isStarted || !page.data) continue;
      work.isStarted = true;
      page.holds++;
      const task: SliceTask = {
        top,
        bottom,
        page: page.data,
        lane: this.#lane,
        done: (reply) => this.#finish(work, reply),
      };
      if (page.isLocal) runLocally({ ...task, patience: tuning.workers === undefined ? LOCAL_PATIENCE : undefined });
      else runOnWorker(task, index === 0);
    }
    this.#wake();
  }

  #finish(work: Work, reply: SliceReply): void {
    if ("fault" in reply && reply.fault === "late") {
      // The estimate was far too low.
      this.#hasWorkers = true;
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
    this.#advance();
  }

  #wake(): void {
    for (const wake of this.#wakers.splice(0)) wake();
  }
}

function release(page: Page): void {
  if (--page.holds === 0) page.placer.release();
}

/** The bands of one recording, as a job of its own. */
export async function* rasterize(
  recording: Recording,
  options: RasterOptions,
  queue: RasterQueue = new RasterQueue(),
): AsyncGenerator<Band> {
  try {
    const spec = rasterSpec(options);
    yield* queue.add(hasPdfPages(recording) ? await queue.expandAndTell(recording) : recording, spec, true);
  } finally {
    queue.close();
  }
}

/** Tiles within tiles multiply, so their count is bounded as well as their depth. */
const TILES_PER_LEVEL = 256;

async function paintTile(
  { warn, onFallback, signal }: RasterQueue,
  tiles: TileCount,
  tile: Recording,
  transform: Transform,
  size: Size,
  antialias: boolean,
): Promise<Uint8Array> {
  if (tile.pictures.length > 0 && ++tiles.count > limits.nesting * TILES_PER_LEVEL) {
    throw limitError("nesting", "Picture brushes within picture brushes need too many tiles");
  }
  const bytes = size.width * size.height * 4;
  tiles.bytes += bytes;
  if (tiles.bytes > limits.pageBytes) throw limitError("pageBytes", "The tiles of a page's patterns take more bytes");
  const data = new Uint8Array(bytes);
  const options = {
    ...size,
    transform,
    antialias,
    pixelFormat: "rgba8",
    encoding: "plain",
    background: CLEAR,
  } as const;
  const queue = Object.assign(new RasterQueue(undefined, tiles), { warn, onFallback, signal });
  for await (const band of rasterize(tile, options, queue)) {
    data.set(band.data, band.y * band.stride);
  }
  return data;
}
