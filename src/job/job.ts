// One run of a plan. Pages flow one way, and each stage waits for the next:
//
//   add()  →  page order  →  rasterizing, a few pages ahead  →  format  →  destination
import { AbortError, OutputError, StateError, type Warning } from "../base/errors.ts";
import type { OutputPage } from "../options/format.ts";
import type { Owned } from "../base/owned.ts";
import { yieldIfBusy } from "../host/event-loop.ts";
import { type JobStop, unlessAborted, untilAborted } from "../base/abort.ts";
import type { JobStatus, PrintJob } from "../options/print-job.ts";
import type { PageLayout } from "../base/page/page-layout.ts";
import type { Expansion } from "../pdf/page-commands.ts";
import { Recorder } from "../record/recorder.ts";
import { damageWarnings, hasPdfPages, type Recording } from "../record/recording.ts";
import { AsyncQueue } from "../base/async-queue.ts";
import type { Delivery, OwnDelivery, Receipt } from "../options/destination.ts";
import { rehearsalOf } from "./dry-run.ts";
import { type PageListener, rasterOfSide, type ReadySide, toOutputPage } from "./output-page.ts";
import { checkPageCount, countSides, orderPages, type PaintedPage, type Side } from "./page-order.ts";
import { PageRange } from "../options/page-range.ts";
import { type JobPage, ownedContent } from "../record/page-content.ts";
import { describePlan, type JobPlan, loadManualDuplex } from "./plan.ts";
import type { JobDescription } from "../options/description.ts";
import { allowedArea, hasMargins, isCutOff, reachWarning, transformed, wayIntoReach } from "../sheets/reach.ts";
import { hasSmallBarcode, SMALL_BARCODE } from "../sheets/small-barcodes.ts";
import { weigh } from "../record/weight.ts";
import type { Rasterizer } from "../devices/rasterizer.ts";
import { JobWatch } from "./watch.ts";
import { Coverage, type InkReport } from "./coverage.ts";

/** A page that Platen's interpreter left to PDFium. */
export interface Fallback {
  /** The job's page, from 1. */
  readonly page: number;
  /** Which page of which PDF it is, and what that has. */
  readonly reason: string;
}

/** The result of a job. */
export interface PrintResult extends Receipt, InkReport {
  /** The last of `jobs`, which is most often the only one. */
  readonly job?: PrintJob;
  /** The pages that were sent, copies and blank backs included. */
  readonly pages: number;
  /** The job's warnings, each once. */
  readonly warnings: readonly Warning[];
  /** The pages of PDFs that needed PDFium. They look right, but take longer. */
  readonly fallbacks: readonly Fallback[];
  /** The media type of the document. */
  readonly contentType: string;
  /** After the fronts alone of manual duplex: how to put the stack back. */
  readonly instructions?: string;
  /** Of a dry run: the job that would have been sent. */
  readonly description?: JobDescription;
}

/** The pages that wait for the format hold at most about this much. */
const WAITING_BYTES = 32 * 2 ** 20;

/** How many sides with PDFs are read at once. Each thread has two, and one may be slow with its first. */
const SIDES_PER_THREAD = 3;

/** From this many dots per inch, a dot more or less does not matter to a barcode. */
const FINE_FROM = 600;

const LOST_INKS: Warning = {
  code: "rasterized-page",
  message:
    "PDFium painted a page of a PDF in sRGB, so its CMYK, spots and overprint are separated anew from their looks.",
};

interface Ready {
  readonly page: OutputPage;
  readonly content: Owned<Recording>;
  /** It is the last of its pass, in manual duplex. */
  readonly endsPass: boolean;
}

export class Job {
  readonly #range: PageRange;
  readonly #plan: JobPlan;
  readonly #stop: JobStop;
  readonly #rasterizer: Rasterizer;
  readonly #painted = new AsyncQueue<PaintedPage>(2);
  readonly #ready: AsyncQueue<Ready>;
  readonly #warnings = new Map<string, Warning>();
  readonly #fallbacks = new Map<string, Fallback>();
  readonly #progress = { painted: 0, sent: 0, total: undefined as number | undefined, bytes: 0 };
  readonly #coverage = new Coverage();
  readonly #watch: JobWatch | undefined;
  /** The call of `onSend`. */
  #told: Promise<unknown> | undefined;
  #selected = 0;
  /** What separations have added to the count of sides. */
  #morePlates = 0;
  #firstPage: Delivery["firstPage"] | undefined;
  #cover: PageLayout | undefined;
  #lastSelected: Omit<PaintedPage, "content"> | undefined;
  readonly #describe: () => JobDescription;
  readonly #done: Promise<Receipt | void>;
  #onRead!: () => void;
  /** The destination has asked for the first bytes. */
  readonly #isRead = new Promise<void>((resolve) => {
    this.#onRead = resolve;
  });

  /** Starts the job. Aborting `stop` fails it with the reason. */
  constructor(plan: JobPlan, stop: JobStop, rasterizer: Rasterizer) {
    this.#describe = () => describePlan(plan, { firstPage: this.#firstPage!, cover: this.#cover });
    this.#plan = rehearsalOf(plan, this.#describe);
    this.#stop = stop;
    this.#watch = JobWatch.of(stop.signal);
    this.#watch?.pause();
    this.#range = new PageRange(plan.options.pages);
    this.#rasterizer = rasterizer;
    if (this.#plan.format.readsOnce && this.#plan.sender.readsOnce) rasterizer.reuseBands();
    this.#ready = new AsyncQueue(this.#plan.raster ? 2 * rasterizer.threads + 1 : 1, WAITING_BYTES);
    const fail = (): void => {
      this.#painted.fail(stop.signal.reason);
      this.#ready.fail(stop.signal.reason);
    };
    if (stop.signal.aborted) fail();
    else stop.signal.addEventListener("abort", fail);
    this.#done = this.#run();
  }

  /** Resolves once the destination is ready for bytes. */
  async ready(): Promise<void> {
    await Promise.race([this.#isRead, this.#done]);
  }

  /** Resolves when there is room for another page. */
  async add(page: JobPage): Promise<void> {
    const { isLast = false } = page;
    const number = ++this.#progress.painted;
    const isSelected = this.#range.includes(number);
    if (isSelected) {
      await this.#endSheetBefore(page);
      checkPageCount(countSides(++this.#selected, this.#plan.order) * this.#plan.settings.copies);
      this.#cover ??= page.layout;
      this.#lastSelected = { layout: page.layout, paperSource: page.paperSource, part: page.part, number, isLast };
      this.#inspect(page, number);
    }
    if (isLast) this.#progress.total = countSides(this.#selected, this.#plan.order);
    this.#report();
    if (isSelected) await this.#painted.put({ ...page, number, isLast });
    else page.content.release();
    await yieldIfBusy();
    this.#stop.signal.throwIfAborted();
  }

  async #endSheetBefore({ part }: JobPage): Promise<void> {
    const last = this.#lastSelected;
    if (!last || last.part === part || !this.#plan.order.isTwoSided || this.#selected % 2 === 0) return;
    this.#selected++;
    await this.#painted.put({ ...last, content: ownedContent(new Recorder().finish()) });
  }

  async finish(): Promise<PrintResult> {
    this.#painted.close();
    const receipt = await this.#done;
    const contentType = this.#plan.format.mediaType;
    const fallbacks = [...this.#fallbacks.values()].sort((a, b) => a.page - b.page);
    const result = { pages: this.#progress.sent, warnings: [...this.#warnings.values()], fallbacks, contentType };
    const { options: { dryRun }, order: { manual } } = this.#plan;
    const pause = manual?.side === "fronts" && { instructions: manual.instructions };
    const sent = receipt?.jobs ? { ...receipt, job: receipt.jobs.at(-1) } : receipt;
    return { ...result, ...this.#coverage.report, ...pause, ...dryRun ? { description: this.#describe() } : sent };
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

  #inspect({ content: { value: recording }, layout }: JobPage, page: number): void {
    for (const warning of recording.warnings) this.warn({ ...warning, page });
    if (this.#plan.movesIntoReach && hasMargins(layout)) return;
    const warning = reachWarning(layout);
    if (!this.#warnings.has(warning.message) && isCutOff(recording, layout)) this.warn({ ...warning, page });
  }

  get #total(): number | undefined {
    return this.#progress.total && this.#progress.total + this.#morePlates;
  }

  #report(): void {
    this.#plan.options.onProgress?.({ ...this.#progress, total: this.#total });
  }

  async #run(): Promise<Receipt | void> {
    const { sender, format, settings, settlement } = this.#plan;
    const { signal } = this.#stop;
    const firstPage = (): Delivery["firstPage"] => {
      if (this.#firstPage) return this.#firstPage;
      throw new StateError("not-active", "The first page is not known yet. Read the document's first bytes before it.");
    };
    const cover = (): PageLayout | undefined => this.#cover;
    const delivery: OwnDelivery = {
      contentType: format.mediaType,
      settings,
      signal,
      get firstPage() {
        return firstPage();
      },
      get cover() {
        return cover();
      },
      warn: (warning) => this.warn(warning),
      beforeSending: () => this.#beforeSending(),
    };
    const ordering = this.#order().catch((error) => this.#stop.abort(error));
    try {
      signal.throwIfAborted();
      for (const warning of settlement.warnings ?? []) this.warn(warning);
      const receipt = format.onePage && sender.sendEach && !(settings.forPrinter && this.#plan.order.manual)
        ? await sender.sendEach(this.#documents(), delivery)
        : await this.#sendPasses(delivery);
      if (this.#progress.sent === this.#total && this.#progress.sent > 0) return receipt;
      throw new OutputError(
        "write-failed",
        "The format or the destination ended before the last page. Read every page.",
      );
    } catch (error) {
      this.#stop.abort(error);
      throw signal.reason;
    } finally {
      this.#rasterizer.close();
      await ordering;
    }
  }

  /** In manual duplex, the backs wait until the fronts are out and have been put back. */
  async #sendPasses(delivery: OwnDelivery): Promise<Receipt | void> {
    const { sender, order: { manual }, options: { manualDuplex, dryRun } } = this.#plan;
    const { signal } = delivery;
    const fronts = await sender.send(this.#document(), delivery);
    if (!manual || !await this.#ready.peek()) return fronts;
    await fronts?.jobs?.at(-1)?.completed({ signal, onStatus: (status) => this.#tellOfWait(status) });
    const turn = { sheets: this.#progress.sent, instructions: manual.instructions, signal };
    if (!dryRun && typeof manualDuplex === "function") await unlessAborted(Promise.resolve(manualDuplex(turn)), signal);
    this.#firstPage = undefined;
    const backs = await sender.send(this.#document(), delivery);
    return fronts?.jobs && backs?.jobs ? { ...backs, jobs: [...fronts.jobs, ...backs.jobs] } : backs;
  }

  #tellOfWait({ state, keywords, message }: JobStatus): void {
    const needsPerson = state === "stopped" || keywords.some((keyword) => keyword.endsWith("-error"));
    if (needsPerson) this.warn({ code: "printer-needs-attention", message });
  }

  async #order(): Promise<void> {
    let total: number | undefined;
    // The pages of PDFs are read side by side, and each then waits for the one before it.
    const turns: Promise<void>[] = [];
    const arrange = this.#plan.order.manual ? (await loadManualDuplex()).orderPasses : orderPages;
    for await (const side of arrange(this.#painted, this.#plan.order)) {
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
      while (turns.length > (reading ? SIDES_PER_THREAD * this.#rasterizer.threads : 0)) await turns.shift();
    }
    await turns.at(-1);
    this.#ready.close();
  }

  /** A vector format reads the pages of PDFs for itself, if it needs to. */
  #read(side: Side): Promise<Expansion> | undefined {
    const { content: { value: recording }, layout } = side;
    const { raster, settings: { colorMode, resolution, separations } } = this.#plan;
    if (separations) return hasPdfPages(recording) ? this.#rasterizer.commandsOf(recording) : undefined;
    const isCoarse = raster && colorMode === "mono" && Math.min(resolution.x, resolution.y) < FINE_FROM;
    if (isCoarse && (hasPdfPages(recording) || recording.images.length > 0)) return this.#readWithBarcodes(recording);
    if (!hasPdfPages(recording)) return undefined;
    if (raster) {
      const reach = this.#looksForInk(layout) ? allowedArea(layout) : undefined;
      const isLast = side.index + 1 === side.total;
      return this.#rasterizer.commandsOrBandsOf(recording, rasterOfSide(side, this.#plan).raster, isLast, reach);
    }
    // A page that only its ink was wanted of may fail to be read, and still be copied.
    const unread = { recording, fallbacks: [] };
    return this.#looksForInk(layout) ? this.#rasterizer.commandsOf(recording).catch(() => unread) : undefined;
  }

  async #readWithBarcodes(given: Recording): Promise<Expansion> {
    const { x, y } = this.#plan.settings.resolution;
    const expansion = await this.#rasterizer.commandsOf(given);
    const { refitBarcodes } = await import("../sheets/bars/refit.ts");
    return {
      recording: await refitBarcodes(expansion, 72 / Math.min(x, y), this.#stop.signal),
      fallbacks: expansion.fallbacks,
    };
  }

  #looksForInk(layout: PageLayout): boolean {
    return hasMargins(layout) && (this.#plan.movesIntoReach || !this.#warnings.has(reachWarning(layout).message));
  }

  /** The side, moved to where the printer reaches all its ink if it may be. */
  async #withinReach(side: ReadySide): Promise<ReadySide> {
    const { content, expanded, layout, listener } = side;
    const { movesIntoReach, raster } = this.#plan;
    // The commands of any other page have been looked at already.
    const isDue = this.#looksForInk(layout) && (movesIntoReach || expanded !== content.value);
    const way = isDue && !hasPdfPages(expanded) && await wayIntoReach(expanded, layout, listener.signal);
    if (!way) return side;
    if (!movesIntoReach) {
      listener.warn(reachWarning(layout));
      return side;
    }
    const moved = await transformed(content.value, way);
    const painted = raster && expanded !== content.value ? await transformed(expanded, way) : moved;
    content.release();
    return { ...side, content: ownedContent(moved), expanded: painted };
  }

  async #pass(given: Side, expansion: Expansion | undefined, total: number | undefined): Promise<void> {
    const { number: page } = given;
    const { signal } = this.#stop;
    const listener: PageListener = {
      signal,
      warn: (warning) => this.warn({ ...warning, page }),
      onFallback: (reason) => this.#fallbacks.set(`${page} ${reason}`, { page, reason }),
    };
    if (expansion && this.#plan.raster) {
      expansion.recording.warnings.forEach(listener.warn);
      expansion.fallbacks.forEach(listener.onFallback);
      const isInked = this.#plan.settings.colorMode === "cmyk" || this.#plan.settings.separations;
      if (isInked && expansion.recording.documents.length > 0) listener.warn(LOST_INKS);
    }
    const read = {
      ...given,
      expanded: expansion?.recording ?? given.content.value,
      painted: expansion?.painted,
      listener,
      isLast: given.index + 1 === given.total,
    };
    const { painted = [] } = read;
    const side = painted.length > 0 ? read : await this.#withinReach(read);
    const { expanded } = side;
    if (hasSmallBarcode(expanded, this.#plan.raster && this.#plan.settings.resolution)) listener.warn(SMALL_BARCODE);
    const weight = painted.reduce((bytes, { data }) => bytes + data.length, weigh(expanded));
    const { settings: { separations }, options: { marks }, order: { manual } } = this.#plan;
    const outputs = separations ? await (await import("./plates.ts")).platesOf(side, marks === true) : [side];
    this.#morePlates += outputs.length - 1;
    for (const output of outputs) {
      const page = toOutputPage(output, separations ? undefined : total, this.#plan, this.#rasterizer, this.#coverage);
      await this.#ready.put({ page, content: output.content, endsPass: manual !== undefined && output.isLast }, weight);
    }
  }

  /** A document for each page. The first is given before any page exists, so that a wrong path fails early. */
  async *#documents(): AsyncGenerator<AsyncIterable<Uint8Array>> {
    do {
      yield this.#document(true);
      this.#watch?.resume();
    } while (await this.#ready.peek().finally(() => this.#watch?.pause()));
  }

  async *#document(isOneOfMany = false): AsyncGenerator<Uint8Array> {
    const { format, settings, sender } = this.#plan;
    const { signal } = this.#stop;
    this.#onRead();
    this.#watch?.resume();
    try {
      const first = await this.#ready.peek();
      if (!first) {
        const { painted } = this.#progress;
        const pages = `${painted} ${painted === 1 ? "page" : "pages"}`;
        throw new OutputError("no-pages", `The range "${this.#range.text}" has none of the job's ${pages}. Change it.`);
      }
      if (isOneOfMany) this.#firstPage = undefined;
      this.#firstPage ??= { layout: first.page.layout, paperSource: first.page.paperSource };
      for await (const bytes of untilAborted(format.write(this.#pages(isOneOfMany), settings), signal)) {
        signal.throwIfAborted();
        this.#progress.bytes += bytes.length;
        this.#watch?.pause();
        if (!sender.saysWhenSending) await this.#beforeSending();
        if (bytes.length > 0) yield bytes;
        this.#watch?.resume();
        await yieldIfBusy();
      }
      signal.throwIfAborted();
    } catch (error) {
      this.#stop.abort(error);
      throw signal.reason;
    } finally {
      this.#watch?.pause();
    }
  }

  async #beforeSending(): Promise<void> {
    const { onSend, dryRun } = this.#plan.options;
    if (!onSend || dryRun) return;
    this.#told ??= unlessAborted(Promise.resolve().then(onSend), this.#stop.signal);
    await this.#told;
  }

  async *#pages(isOneOfMany: boolean): AsyncGenerator<OutputPage> {
    const { onePage, mediaType, readsOnce } = this.#plan.format;
    for await (const { page, content, endsPass } of this.#ready) {
      yield page;
      for (const warning of damageWarnings(content.value)) this.warn(warning);
      // Any other format stays an owner of the page, for as long as it likes.
      if (readsOnce) content.release();
      this.#progress.sent++;
      this.#report();
      await yieldIfBusy();
      if (isOneOfMany || endsPass) return;
      if (!onePage || !await this.#ready.peek()) continue;
      throw new OutputError(
        "too-many-pages",
        `A file of the type ${mediaType} holds one page, and the job has more. ` +
          'Put %d in the name, as in "page-%d.png", or choose one page.',
      );
    }
  }
}
