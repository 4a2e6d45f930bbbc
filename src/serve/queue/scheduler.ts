// Prints a queue's jobs, one at a time and in order. Only a job that is slow to read lets others pass.
import { setTimeout as sleep } from "node:timers/promises";
import { abortedError } from "../../base/abort.ts";
import { messageOf, OutputError, PlatenError, PrinterError, type Warning } from "../../base/errors.ts";
import { within } from "../../host/event-loop.ts";
import { causeOf } from "../../host/system-error.ts";
import { JobWatch } from "../../job/watch.ts";
import { withLimitsOf } from "../../options/limits.ts";
import type { JobStatus } from "../../options/print-job.ts";
import { LEAVE } from "../../send/ipp/print-job.ts";
import { printDocument } from "../documents.ts";
import type { Target } from "../target/target.ts";
import {
  type Change,
  hasEnded,
  HELD,
  isSameClient,
  type Job,
  type Queue,
  stoppedFor,
  UNFOLLOWED,
  WAITING,
} from "./queue.ts";

/** In milliseconds of work. Others' jobs may pass one that has taken this long; its own client's, one with no new page. */
const PATIENCE = { others: 1000, own: 5000 };
const MAX_RUNS = 4;
/** In milliseconds. */
const LOOK_AGAIN = 200;
const RETRY = { first: 250, usual: 4000, longest: 60_000 };
/** In milliseconds: how long a job that is leaving may take to end, before it is cancelled or the server closes. */
const GRACE = { cancel: 1000, close: 5000 };
/** With these the printer has answered for this job. With any other, it is the printer that is amiss. */
const VERDICTS = ["unsupported-by-printer", "printer-refused", "job-failed", "job-canceled"];

const CANCELED: Change = { state: "canceled", reasons: ["job-canceled-by-user"], message: "" };
const COMPLETED: Change = { state: "completed", reasons: ["job-completed-successfully"], message: "" };

interface Run {
  readonly stop: AbortController;
  done?: Promise<void>;
  watch?: JobWatch;
  /** How long it had worked at its last page. */
  workedAtPage: number;
  /** What becomes of it, now that it has been stopped. */
  outcome?: Change;
}

export class Scheduler {
  readonly #runs = new Map<Job, Run>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isClosed = false;

  constructor(
    private readonly queue: Queue,
    private readonly target: Target,
    private readonly warn: (warning: Warning, job: Job) => void,
  ) {}

  get isBusy(): boolean {
    return this.#runs.size > 0;
  }

  /** Starts a job, if one may start. */
  wake(): void {
    if (this.#isClosed) return;
    for (const job of this.queue.active) {
      if (job.state !== "pending" || job.isOpen || this.#runs.has(job)) continue;
      if (this.#mayStart(job)) return this.#start(job);
      this.#timer ??= setTimeout(() => {
        this.#timer = undefined;
        this.wake();
      }, LOOK_AGAIN);
      if (![...this.#runs].every(([, { watch }]) => watch && watch.milliseconds > PATIENCE.others)) return;
    }
  }

  async cancel(job: Job): Promise<boolean> {
    // What is cut off at a port or a device may print in part, and a label is over in a moment.
    if (job.stage === "sending") await within(this.#runs.get(job)?.done, GRACE.cancel);
    if (hasEnded(job)) return false;
    const message = job.stage === "sending" || job.stage === "sent" ? "A part of it may have printed." : "";
    await this.#interrupt(job, { ...CANCELED, message });
    return job.state === "canceled";
  }

  async hold(job: Job): Promise<boolean> {
    if (hasEnded(job) || job.state === "stopped" || job.stage === "sending" || job.stage === "sent") return false;
    await this.#interrupt(job, HELD);
    return job.state === "held";
  }

  async release(job: Job): Promise<boolean> {
    if (this.#runs.has(job) || (job.state !== "held" && job.state !== "stopped")) return false;
    await this.queue.change(job, { ...WAITING, crashes: 0 });
    return true;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await Promise.all(Array.from(this.#runs, async ([job, run]) => {
      if (job.stage === "sending") await within(run.done, GRACE.close);
      const cutOff = stoppedFor("The server was stopped while it was sending this job.");
      run.outcome ??= job.stage === "sent" ? UNFOLLOWED : job.stage === "sending" ? cutOff : WAITING;
      run.stop.abort(job.stage === "sent" ? LEAVE : abortedError());
      await run.done;
    }));
  }

  #mayStart(next: Job): boolean {
    return this.#runs.size < MAX_RUNS && [...this.#runs].every(([job, { watch, workedAtPage }]) => {
      if (!watch || job.stage !== "working") return false;
      return isSameClient(job, next)
        ? watch.milliseconds - workedAtPage > PATIENCE.own
        : watch.milliseconds > PATIENCE.others;
    });
  }

  #start(job: Job): void {
    const run: Run = { stop: new AbortController(), workedAtPage: 0 };
    this.#runs.set(job, run);
    run.done = this.#run(job, run).then((outcome) => {
      this.#runs.delete(job);
      this.queue.note(job, outcome);
    });
  }

  async #interrupt(job: Job, outcome: Change): Promise<void> {
    const run = this.#runs.get(job);
    if (!run) return await this.queue.change(job, outcome);
    if (run.outcome?.state !== "canceled") run.outcome = outcome;
    run.stop.abort(abortedError());
    await run.done;
    await this.queue.sync();
  }

  /** It never rejects. */
  async #run(job: Job, run: Run): Promise<Change> {
    const { queue, target } = this;
    const { signal } = run.stop;
    // This turn may be that of another job's end, or of this one's arrival.
    await Promise.resolve();
    for (let pause = RETRY.first; !signal.aborted; pause = Math.min(2 * pause, RETRY.usual)) {
      queue.note(job, { state: "processing", stage: "working", startedAt: job.startedAt ?? Date.now() });
      try {
        return await this.#attempt(job, run);
      } catch (error) {
        if (signal.aborted) break;
        const message = messageOf(error).replaceAll(queue.pathOf(job), job.name);
        const { code = "" } = error instanceof PlatenError ? error : {};
        if (code === "job-canceled") return { ...CANCELED, reasons: ["job-canceled-at-device"], message };
        const isPrintersFault = error instanceof PrinterError ? !VERDICTS.includes(code) : code === "write-failed";
        if (!isPrintersFault) return { state: "aborted", reasons: [reasonFor(code)], message };
        if (job.stage !== "working") return stoppedFor(message);
        target.trouble = message;
        queue.note(job, {
          stage: "waiting",
          reasons: ["printer-stopped"],
          message: `It waits for the printer. ${message}`,
        });
        // Each try makes the pages anew, which must not keep the machine busy.
        const worked = run.watch?.milliseconds ?? 0;
        await sleep(Math.min(Math.max(pause, 5 * worked), RETRY.longest), 0, { signal }).catch(() => {});
      }
    }
    // Only a job finds out whether a port or a device is there.
    target.trouble = undefined;
    return run.outcome!;
  }

  async #attempt(job: Job, run: Run): Promise<Change> {
    const { queue, target } = this;
    const { signal } = run.stop;
    run.watch = undefined;
    const options = await target.optionsFor(job, signal);
    let sent = 0;
    const result = await withLimitsOf(options, () => {
      Object.assign(run, { watch: new JobWatch(), workedAtPage: 0 });
      return printDocument(job, queue.pathOf(job), run.watch!, {
        ...options,
        signal,
        onWarning: (warning) => this.warn(warning, job),
        onProgress(progress): void {
          if (progress.sent > sent) run.workedAtPage = run.watch!.milliseconds;
          sent = progress.sent;
          options.onProgress?.(progress);
        },
        async onSend(): Promise<void> {
          signal.throwIfAborted();
          target.trouble = undefined;
          await queue.change(job, { stage: "sending", reasons: ["job-printing"], message: "" }).catch((cause) => {
            throw new OutputError("write-failed", `Cannot write to the spool: ${causeOf(cause)}.`, { cause });
          });
        },
      });
    });
    const { jobs = [], pages } = result;
    await target.keep(job, pages);
    if (jobs.length > 0) queue.note(job, { stage: "sent" });
    let last: JobStatus | undefined;
    const onStatus = ({ state, keywords, reasons, message, pagesPrinted = 0 }: JobStatus): void => {
      const isStopped = state === "stopped" || keywords.some((keyword) => keyword.endsWith("-error"));
      queue.show(job, {
        state: isStopped ? "stopped" : "processing",
        reasons: [isStopped ? "printer-stopped" : "job-printing"],
        message: state !== "completed" && (reasons.length > 0 || state === "held") ? message : "",
        pages: pagesPrinted,
      });
    };
    try {
      for (const each of jobs) last = await each.completed({ signal, onStatus });
    } catch (error) {
      if (signal.aborted && signal.reason !== LEAVE) await Promise.allSettled(jobs.map((each) => each.cancel()));
      throw error;
    }
    return { ...last?.state === "unknown" ? UNFOLLOWED : COMPLETED, pages };
  }
}

function reasonFor(code: string): string {
  if (code === "wrong-password") return "document-password-error";
  return /^(invalid|unsupported|empty)-(?!option|by)/.test(code) ? "document-format-error" : "aborted-by-system";
}
