// One run of a Printer. Pages flow one way, and each stage waits for the next:
//
//   add()  →  page order  →  rasterizing, a few pages ahead  →  format  →  destination
import { AbortError, messageOf, OutputError, type Warning } from "../errors.ts";
import type { OutputPage } from "../formats/format.ts";
import { freeIfPassing } from "../io/owned.ts";
import { breathe } from "../io/event-loop.ts";
import type { PageLayout } from "../page/page-layout.ts";
import type { Picture } from "../paint/picture.ts";
import { recordingOf, recordings } from "../paint/picture-content.ts";
import type { Expansion } from "../raster/expand.ts";
import { RasterQueue } from "../raster/queue.ts";
import { contentOf } from "../image/image.ts";
import { hasPdfPages, type Recording } from "../record/recording.ts";
import { Channel } from "./channel.ts";
import type { Delivery, Receipt } from "./destination.ts";
import { type PageListener, toOutputPage } from "./output-page.ts";
import { countSides, orderPages, type PaintedPage, type Side } from "./page-order.ts";
import { PageRange } from "./page-range.ts";
import type { RecordedPage } from "./page-store.ts";
import type { JobPlan } from "./plan.ts";
import { hasInkInMargins, hasMargins, isCutOff, reachWarning } from "./reach.ts";

/** A page that Platen's interpreter left to PDFium. */
export interface Fallback {
  /** The job's page, from 1. */
  readonly page: number;
  /** Which page of which PDF it is, and what that has. */
  readonly reason: string;
}

/** What a job came to. */
export interface PrintResult extends Receipt {
  /** The pages that were sent, copies and blank backs included. */
  readonly pages: number;
  /** What came out differently from what was asked, each once. */
  readonly warnings: readonly Warning[];
  /** The pages of PDFs that needed PDFium. They look right, but take longer. */
  readonly fallbacks: readonly Fallback[];
  /** The media type of the document. */
  readonly contentType: string;
}

/** The pages that wait for the format hold at most about this much. */
const WAITING_BYTES = 32 * 2 ** 20;

export class Job {
  readonly range: PageRange;
  /** If it is set before the first page, this document is sent in place of what the format would write. */
  original: AsyncIterable<Uint8Array> | undefined;
  readonly #plan: JobPlan;
  readonly #stop: AbortController;
  readonly #queue: RasterQueue;
  readonly #painted = new Channel<PaintedPage>(2);
  readonly #ready: Channel<OutputPage>;
  readonly #warnings = new Map<string, Warning>();
  readonly #fallbacks = new Map<string, Fallback>();
  readonly #progress = { painted: 0, sent: 0, total: undefined as number | undefined, bytes: 0 };
  #selected = 0;
  #firstPage: OutputPage | undefined;
  #done!: Promise<Receipt | void>;

  /** Aborting `stop` fails the job with its reason. */
  constructor(plan: JobPlan, stop: AbortController) {
    this.#plan = plan;
    this.#stop = stop;
    this.range = new PageRange(plan.options.pages);
    this.#queue = new RasterQueue(plan.options.threads);
    this.#queue.warn = (warning) => this.warn(warning);
    this.#ready = new Channel(plan.raster ? this.#queue.pagesAhead : 1, WAITING_BYTES);
    stop.signal.addEventListener("abort", () => {
      this.#painted.fail(stop.signal.reason);
      this.#ready.fail(stop.signal.reason);
      this.#queue.close();
    });
  }

  /** Resolves once the destination is ready for bytes. */
  async start(): Promise<void> {
    const isReading = new Promise<void>((resolve) => {
      this.#done = this.#run(resolve);
    });
    await Promise.race([isReading, this.#done]);
  }

  /** Resolves when there is room for another page. */
  async add(page: RecordedPage, isLast: boolean): Promise<void> {
    try {
      const number = ++this.#progress.painted;
      const isSelected = this.range.includes(number);
      if (isSelected) {
        this.#selected++;
        this.#inspect(page, number);
      }
      if (isLast) this.#progress.total = countSides(this.#selected, this.#plan.order);
      this.#report();
      if (isSelected) await this.#painted.put({ ...page, number, isLast });
      await breathe();
      this.#stop.signal.throwIfAborted();
    } catch (error) {
      this.#stop.abort(error);
      await this.stopped();
      throw this.#stop.signal.reason;
    }
  }

  async finish(): Promise<PrintResult> {
    this.#painted.close();
    const receipt = await this.#done;
    const contentType = this.#plan.format.mediaType;
    const fallbacks = [...this.#fallbacks.values()].sort((a, b) => a.page - b.page);
    return { pages: this.#progress.sent, warnings: [...this.#warnings.values()], fallbacks, contentType, ...receipt };
  }

  /** Resolves when everything has been cleaned up, however the job ended. */
  async stopped(): Promise<void> {
    await this.#done.catch(() => {});
  }

  warn(warning: Warning): void {
    if (this.#warnings.has(warning.message)) return;
    this.#warnings.set(warning.message, warning);
    this.#plan.options.onWarning?.(warning);
    if (!this.#plan.options.strict) return;
    const place = warning.page === undefined ? "" : ` on page ${warning.page}`;
    throw new AbortError("strict-warning", `The job is strict, and stopped at a warning${place}: ${warning.message}`);
  }

  #inspect({ recording, layout }: RecordedPage, page: number): void {
    for (const warning of recording.warnings) this.warn({ ...warning, page });
    const warning = reachWarning(layout);
    if (!this.#warnings.has(warning.message) && isCutOff(recording, layout)) this.warn({ ...warning, page });
  }

  #report(): void {
    this.#plan.options.onProgress?.({ ...this.#progress });
  }

  async #run(onReading: () => void): Promise<Receipt | void> {
    const { destination, format, settings, warnings } = this.#plan;
    const { signal } = this.#stop;
    const firstPage = (): OutputPage => this.#firstPage!;
    const delivery: Delivery = {
      contentType: format.mediaType,
      settings,
      signal,
      get firstPage() {
        return firstPage();
      },
      warn: (warning) => this.warn(warning),
    };
    const ordering = this.#order().catch((error) => this.#stop.abort(error));
    try {
      signal.throwIfAborted();
      for (const warning of warnings) this.warn(warning);
      const receipt = format.onePage && destination.sendEach
        ? await destination.sendEach(this.#documents(onReading), delivery)
        : await destination.send(this.#document(onReading), delivery);
      if (this.#progress.sent === this.#progress.total && this.#progress.sent > 0) return receipt;
      throw new OutputError(
        "write-failed",
        "The format or the destination ended before the last page. Read every page.",
      );
    } catch (error) {
      this.#stop.abort(error);
      throw signal.reason;
    } finally {
      this.#queue.close();
      await ordering;
    }
  }

  async #order(): Promise<void> {
    let total: number | undefined;
    // The pages of PDFs are read side by side, and each then waits for the one before it.
    const turns: Promise<void>[] = [];
    for await (const side of orderPages(this.#painted, this.#plan.order)) {
      if (side.index === 0) total = side.total;
      const reading = this.#read(side);
      const before = turns.at(-1);
      const turn = (async (): Promise<void> => {
        await before;
        await this.#pass(side, await reading, total);
      })();
      reading?.catch(() => {});
      turn.catch((error) => this.#stop.abort(error));
      turns.push(turn);
      while (turns.length > (reading ? this.#queue.readsAhead : 0)) await turns.shift();
    }
    await turns.at(-1);
    this.#ready.close();
  }

  /** A vector format reads the pages of PDFs for itself, if it needs to. */
  #read({ recording, layout }: Side): Promise<Expansion> | undefined {
    if (!hasPdfPages(recording)) return undefined;
    if (this.#plan.raster) return this.#queue.expand(recording);
    // A page that only its ink was wanted of may fail to be read, and still be copied.
    const unread = { recording, fallbacks: [] };
    return this.#looksForInk(layout) ? this.#queue.expand(recording).catch(() => unread) : undefined;
  }

  #looksForInk(layout: PageLayout): boolean {
    return hasMargins(layout) && !this.#warnings.has(reachWarning(layout).message);
  }

  async #pass(side: Side, expansion: Expansion | undefined, total: number | undefined): Promise<void> {
    const { number: page, layout } = side;
    const listener: PageListener = {
      warn: (warning) => this.warn({ ...warning, page }),
      onFallback: (reason) => this.#fallbacks.set(`${page} ${reason}`, { page, reason }),
    };
    if (expansion && this.#plan.raster) {
      expansion.recording.warnings.forEach(listener.warn);
      expansion.fallbacks.forEach(listener.onFallback);
    }
    if (expansion && this.#looksForInk(layout) && await hasInkInMargins(expansion.recording, layout)) {
      listener.warn(reachWarning(layout));
    }
    const expanded = expansion?.recording ?? side.recording;
    const output = toOutputPage({ ...side, expanded, listener }, total, this.#plan, this.#queue);
    await this.#ready.put(output, weigh(expanded));
  }

  /** A document for each page. The first is given before any page exists, so that a wrong path fails early. */
  async *#documents(onReading: () => void): AsyncGenerator<AsyncIterable<Uint8Array>> {
    do yield this.#document(onReading, true); while (await this.#ready.peek());
  }

  async *#document(onReading: () => void, isOneOfMany = false): AsyncGenerator<Uint8Array> {
    const { format, settings } = this.#plan;
    const { signal } = this.#stop;
    onReading();
    try {
      const first = await this.#ready.peek();
      if (!first) {
        const { painted } = this.#progress;
        const pages = `${painted} ${painted === 1 ? "page" : "pages"}`;
        throw new OutputError("no-pages", `The range "${this.range.text}" has none of the job's ${pages}. Change it.`);
      }
      this.#firstPage ??= first;
      const pages = this.#pages(isOneOfMany);
      for await (const bytes of this.original ? inPlaceOf(pages, this.original) : format.write(pages, settings)) {
        signal.throwIfAborted();
        this.#progress.bytes += bytes.length;
        if (bytes.length > 0) yield bytes;
      }
      signal.throwIfAborted();
    } catch (error) {
      this.#stop.abort(error);
      throw signal.reason;
    }
  }

  async *#pages(isOneOfMany: boolean): AsyncGenerator<OutputPage> {
    const { format: { onePage, mediaType }, order, options } = this.#plan;
    // A caller's own format may keep a page.
    const isReadOnce = order.copies === 1 && typeof options.format !== "object";
    for await (const page of this.#ready) {
      yield page;
      if (isReadOnce && page !== this.#firstPage) discard(page.picture);
      this.#progress.sent++;
      this.#report();
      await breathe();
      if (isOneOfMany) return;
      if (!onePage || !await this.#ready.peek()) continue;
      throw new OutputError(
        "too-many-pages",
        `A file of the type ${mediaType} holds one page, and the job has more. ` +
          'Put %d in the name, as in "page-%d.png", or choose one page.',
      );
    }
  }
}

/** Lets go of a sent page now. The collector would find it late, and grow the heap in the meantime. */
function discard(picture: Picture): void {
  freeIfPassing(recordingOf(picture).words);
  recordings.delete(picture);
}

async function* inPlaceOf(
  pages: AsyncIterable<OutputPage>,
  document: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  yield* document;
  for await (const _ of pages) continue;
}

/** The error for a job that was stopped from outside. */
export function abortedError(cause?: unknown): AbortError {
  const isExplained = cause !== undefined && (cause as Error)?.name !== "AbortError";
  return new AbortError("aborted", `The job was aborted${isExplained ? `: ${messageOf(cause)}` : "."}`, { cause });
}

/** The bytes that a page holds while it waits, at most: its commands, and its images once decoded. */
function weigh({ words, images }: Recording): number {
  return images.map(contentOf).reduce((bytes, { kind, width, height, isGray }) => {
    return bytes + width * height * (kind === "bits" ? 1 / 8 : isGray ? 1 : 3);
  }, words.byteLength);
}
