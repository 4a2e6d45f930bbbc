// A server apart from its network: a queue, its printer, and who may do what with a job.
import { InputError, messageOf, PlatenError, type Warning } from "../base/errors.ts";
import { limits } from "../base/limits.ts";
import { causeOf } from "../host/system-error.ts";
import { formats } from "../options/formats.ts";
import { withLimitsOf } from "../options/limits.ts";
import { inPlainWords } from "../send/ipp/reasons.ts";
import { checkDocumentSize, DOCUMENT_TYPES, kindOfDocument } from "./documents.ts";
import type { Offer } from "./ipp/ticket.ts";
import type { ServerSettings } from "./options.ts";
import { type Client, type Document, hasEnded, isSameClient, type Job, Queue, viewOf } from "./queue/queue.ts";
import { Scheduler } from "./queue/scheduler.ts";
import type { Target } from "./target/target.ts";

export const PATH = "/ipp/print";
export const DEFAULT_NAME = "Platen";
/** How long a job waits for its client's next request. */
export const OPEN_SECONDS = 240;

/** What one machine may have waiting, in jobs and in the largest documents. All together may have four times that. */
const SHARE = { jobs: 2000, documents: 4, ofAll: 4 };

export interface PrinterStatus {
  readonly state: "idle" | "processing" | "stopped";
  /** IPP's keywords. */
  readonly reasons: readonly string[];
  readonly message: string;
}

/** A client has filled its part of the spool. */
export class SpoolFull extends Error {}

export class Service {
  readonly queue: Queue;
  readonly scheduler: Scheduler;
  readonly name: string;
  stateChangedAt: number = Date.now();
  /** When a client last asked it to show itself. */
  identifiedAt: number | undefined;
  /** The jobs whose documents are arriving, with their bytes so far. */
  readonly #arriving = new Map<Job, number>();
  readonly #timeOuts = new Map<Job, ReturnType<typeof setTimeout>>();
  #lastState = "";
  #isRunning = false;

  constructor(readonly settings: ServerSettings, readonly target: Target, spool: string, readonly uuid: string) {
    this.name = settings.name ?? DEFAULT_NAME;
    this.queue = new Queue(spool, (job, isNews) => this.#onChange(job, isNews));
    const warn = (warning: Warning, job: Job): void => settings.onWarning?.(warning, viewOf(job));
    this.scheduler = new Scheduler(this.queue, target, warn);
  }

  get model(): string {
    const { model, contentType } = this.target.traits;
    const format = formats.find(({ mediaType }) => mediaType === contentType);
    return `Platen for ${model ?? format?.title ?? "a printer"}`.slice(0, 127);
  }

  get documentTypes(): string[] {
    return [...new Set([...DOCUMENT_TYPES, ...this.target.rawType ? [this.target.rawType] : []])];
  }

  get maxBytes(): number {
    return this.target.options.limits!.inputBytes!;
  }

  get offer(): Offer {
    const { traits, options: preset } = this.target;
    const { copies = limits.copies, jobPages } = preset.limits!;
    return { traits, preset, maxCopies: Math.floor(Math.min(copies, jobPages!, 2 ** 31 - 1)) };
  }

  get status(): PrinterStatus {
    const { trouble, condition } = this.target;
    const reasons = trouble ? ["offline-report"] : condition?.stateReasons ?? [];
    const isBusy = this.scheduler.isBusy || condition?.state === "processing";
    const state = trouble || condition?.state === "stopped" ? "stopped" : isBusy ? "processing" : "idle";
    if (state !== this.#lastState) this.stateChangedAt = Date.now();
    this.#lastState = state;
    // Anyone may read this, and the cause names the destination's address or a job's file. A waiting job has it.
    const message = trouble ? "The printer is out of reach. Jobs wait for it." : inPlainWords(reasons).join(", ");
    return { state, reasons, message };
  }

  /** Takes up the jobs that were in the spool. */
  start(): void {
    this.#isRunning = true;
    for (const job of this.queue.active) this.awaitClient(job);
    this.scheduler.wake();
  }

  async close(): Promise<void> {
    this.#isRunning = false;
    for (const timer of this.#timeOuts.values()) clearTimeout(timer);
    await this.scheduler.close();
    await this.queue.close();
  }

  /** Whoever is at the server's own machine can act for a client that has no password. */
  mayChange(job: Job, client: Client): boolean {
    return isSameClient(job, client.address === "local" ? { ...client, address: job.address } : client);
  }

  /** Whether a client is told a job's name, and whose it is. */
  maySee(job: Job, client: Client): boolean {
    return client.address === "local" || (job.isKnown ? isSameClient(job, client) : job.address === client.address);
  }

  /** @throws {SpoolFull} If the machine at an address may not add a job, or some bytes. */
  checkRoom(address: string, moreJobs: number): void {
    const used = { own: { jobs: moreJobs, bytes: 0 }, all: { jobs: moreJobs, bytes: 0 } };
    for (const job of this.queue.active) {
      for (const count of job.address === address ? [used.own, used.all] : [used.all]) {
        count.jobs++;
        count.bytes += job.document?.bytes ?? this.#arriving.get(job) ?? 0;
      }
    }
    const isOver = ({ jobs, bytes }: typeof used.own, shares: number): boolean =>
      jobs > shares * SHARE.jobs || bytes > shares * SHARE.documents * this.maxBytes;
    if (isOver(used.own, 1) || isOver(used.all, SHARE.ofAll)) {
      throw new SpoolFull("Too much is waiting. Try again later.");
    }
  }

  isArriving(job: Job): boolean {
    return this.#arriving.has(job);
  }

  /**
   * Keeps a job's document. With `isLast` the job may then print. If it fails, so has the job.
   *
   * @throws {InputError} If it is empty, or is nothing that can be printed.
   */
  async receive(
    job: Job,
    parts: AsyncIterable<Uint8Array>,
    format: Pick<Document, "mediaType" | "encoding">,
    isLast: boolean,
  ): Promise<void> {
    const { queue } = this;
    clearTimeout(this.#timeOuts.get(job));
    this.#arriving.set(job, 0);
    try {
      const bytes = await queue.store(job, this.#counted(job, parts));
      if (hasEnded(job)) return;
      if (bytes === 0) throw new InputError("empty-input", "The document is empty.");
      const { options, rawType } = this.target;
      const kind = await withLimitsOf(options, () => kindOfDocument(job, queue.pathOf(job), format.mediaType, rawType));
      checkDocumentSize(kind, bytes, options.limits!);
      if (!hasEnded(job)) await queue.change(job, { document: { kind, ...format, bytes }, isOpen: !isLast });
    } catch (error) {
      const reasons = [error instanceof PlatenError ? "document-format-error" : "submission-interrupted"];
      const message = error instanceof PlatenError ? messageOf(error) : `It did not arrive whole: ${causeOf(error)}.`;
      // A client that is told of a failure may send the job again.
      if (!hasEnded(job) && job.stage === "waiting") queue.note(job, { state: "aborted", reasons, message });
      throw error;
    } finally {
      this.#arriving.delete(job);
      this.awaitClient(job);
    }
  }

  /** Its client has no more to send. */
  async closeJob(job: Job): Promise<void> {
    const empty = { state: "aborted", reasons: ["job-data-insufficient"], message: "No document came." } as const;
    await this.queue.change(job, job.document ? { isOpen: false } : empty);
  }

  /** Closes a job that is open, once its client has been silent for too long. */
  awaitClient(job: Job): void {
    clearTimeout(this.#timeOuts.get(job));
    this.#timeOuts.delete(job);
    if (!job.isOpen || !this.#isRunning) return;
    this.#timeOuts.set(job, setTimeout(() => this.closeJob(job).catch(() => {}), 1000 * OPEN_SECONDS));
  }

  async *#counted(job: Job, parts: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const step = this.maxBytes / 16;
    let bytes = 0;
    for await (const part of parts) {
      if (hasEnded(job)) return;
      const isDue = Math.floor((bytes + part.length) / step) > Math.floor(bytes / step);
      bytes += part.length;
      this.#arriving.set(job, bytes);
      if (isDue) this.checkRoom(job.address, 0);
      yield part;
    }
  }

  #onChange(job: Job, isNews: boolean): void {
    if (!job.isOpen) this.awaitClient(job);
    if (this.#isRunning) this.scheduler.wake();
    const { onJob } = this.settings;
    const view = viewOf(job);
    // What the callback throws is the program's own failure, and not the job's.
    if (isNews && onJob) queueMicrotask(() => onJob(view));
  }
}
