// A server's jobs and their documents. Whatever a client is told, or a printer is sent, is on disk first.
import { randomUUID } from "node:crypto";
import { readdirSync, rmSync } from "node:fs";
import { open, rm } from "node:fs/promises";
import { join } from "node:path";
import type { PrintFilesOptions } from "../../job/print-files.ts";
import type { Kind } from "../../read/readers.ts";
import type { ServedJob } from "../options.ts";
import { Journal, syncPath } from "./journal.ts";

/** Who sent a request. */
export interface Client {
  readonly user: string;
  /** It is "local" for this machine. */
  readonly address: string;
  /** Whether the name came with a password of its own. */
  readonly isKnown: boolean;
}

export interface Document {
  /** A "raw" one is the printer's own commands. */
  readonly kind: Kind | "raw";
  readonly mediaType: string;
  /** The charset that the client gave with the media type. */
  readonly encoding?: string;
  readonly bytes: number;
}

/** All of it is plain data. Times are those of `Date.now`. */
export interface Job extends ServedJob, Client {
  readonly uuid: string;
  /** IPP's keywords for why it is in its state. */
  readonly reasons: readonly string[];
  /** What its client asked for: as options, and in base 64 as the attributes that gave them. */
  readonly options: PrintFilesOptions;
  readonly attributes: string;
  readonly document?: Document;
  /** Whether its client has more to send. */
  readonly isOpen: boolean;
  /** From "sending" on, a part of it may be on paper. At "sent", a printer has all of it. */
  readonly stage: "waiting" | "working" | "sending" | "sent";
  /** How often the process has ended while it worked on this job. */
  readonly crashes: number;
  readonly createdAt: number;
  readonly startedAt?: number;
  readonly endedAt?: number;
}

export type Change = Partial<Job>;

/** Ended jobs that are remembered. */
const HISTORY = 2000;
/** A job that the process has died on this often is taken to be the cause. */
const MAX_CRASHES = 3;
const DOCUMENT_NAME = /^job-(\d+)$/;

export const WAITING: Change = { state: "pending", stage: "waiting", reasons: [], message: "" };
export const HELD: Change = { ...WAITING, state: "held", reasons: ["job-hold-until-specified"] };
export const UNFOLLOWED: Change = {
  state: "completed",
  reasons: ["queued-in-device"],
  message: "The printer had all of it, and its end is not known.",
};

/** A job that only a person can say whether to print again. */
export function stoppedFor(why: string): Change {
  const message = `${why} Look at what came out. Then release the job to print it again, or cancel it.`;
  return { state: "stopped", stage: "waiting", reasons: ["job-completed-with-errors"], message };
}

export function hasEnded({ state }: Pick<Change, "state">): boolean {
  return state === "completed" || state === "canceled" || state === "aborted";
}

export function viewOf({ id, name, user, state, message, pages }: Job): ServedJob {
  return { id, name, user, state, message, pages };
}

/** A name alone proves nothing, so it counts only together with the machine that gave it. */
export function isSameClient(a: Client, b: Client): boolean {
  return a.user === b.user && a.isKnown === b.isKnown && (a.isKnown || a.address === b.address);
}

export class Queue {
  /** Those that have not ended, in order. */
  readonly active = new Set<Job>();
  readonly #folder: string;
  readonly #journal: Journal<Job>;
  readonly #onChange: (job: Job, isNews: boolean) => void;

  /** `isNews` says whether the state or the message has changed. */
  constructor(folder: string, onChange: (job: Job, isNews: boolean) => void) {
    this.#folder = folder;
    this.#journal = new Journal(join(folder, "journal"));
    this.#onChange = onChange;
    for (const job of this.all) if (!hasEnded(job)) this.active.add(job);
  }

  get all(): Job[] {
    return [...this.#journal.jobs.values()];
  }

  find(id: number): Job | undefined {
    return this.#journal.jobs.get(id);
  }

  pathOf({ id }: Job): string {
    return join(this.#folder, `job-${id}`);
  }

  /** Settles what the last process left in the middle. */
  async recover(): Promise<void> {
    for (const job of [...this.active]) {
      const crashes = job.crashes + 1;
      if (job.stage === "sent") this.note(job, UNFOLLOWED);
      else if (job.stage === "sending") this.note(job, stoppedFor("The server stopped while it was sending this job."));
      else if (job.stage === "working" && crashes < MAX_CRASHES) this.note(job, { ...WAITING, crashes });
      else if (job.stage === "working") {
        this.note(job, stoppedFor("The server stopped each time that it read this job."));
      } else if (job.state === "processing") this.note(job, WAITING);
    }
    await Promise.all([this.#journal.sync(), syncPath(this.#folder)]);
    for (const name of readdirSync(this.#folder).filter((name) => DOCUMENT_NAME.test(name))) {
      const job = this.find(Number(DOCUMENT_NAME.exec(name)![1]));
      if (!job?.document || hasEnded(job)) rmSync(join(this.#folder, name));
    }
  }

  /** It waits for its document. */
  add(given: Client & Pick<Job, "name" | "options" | "attributes">, isHeld: boolean): Job {
    const facts = { id: ++this.#journal.lastId, uuid: randomUUID(), createdAt: Date.now(), pages: 0, crashes: 0 };
    const job = { ...facts, ...given, ...isHeld ? HELD : WAITING, isOpen: true } as Job;
    this.#journal.write(job);
    this.#journal.jobs.set(job.id, job);
    this.active.add(job);
    return job;
  }

  /** Writes a job's document, and gives its size. */
  async store(job: Job, parts: AsyncIterable<Uint8Array>): Promise<number> {
    const file = await open(this.pathOf(job), "w", 0o600);
    let bytes = 0;
    try {
      for await (const part of parts) {
        await file.appendFile(part);
        bytes += part.length;
      }
      await Promise.all([file.sync(), syncPath(this.#folder)]);
      return bytes;
    } finally {
      await file.close();
      if (hasEnded(job)) await rm(this.pathOf(job), { force: true });
    }
  }

  /** @throws {Error} If the change cannot be kept. The job is then as it was, unless only the sync failed. */
  async change(job: Job, change: Change): Promise<void> {
    this.#journal.write({ id: job.id, ...withEnd(change) });
    this.#apply(job, change);
    await this.sync();
  }

  /** For what has happened, whether or not it can be written down. After a crash the job is then a step behind. */
  note(job: Job, change: Change): void {
    try {
      this.#journal.write({ id: job.id, ...withEnd(change) });
    } catch {
      // The next job that is sent will be refused for the same cause.
    }
    this.#apply(job, change);
  }

  /** For what need not outlast the process. */
  show(job: Job, change: Pick<Change, "state" | "reasons" | "message" | "pages">): void {
    this.#apply(job, change);
  }

  sync(): Promise<void> {
    return this.#journal.sync();
  }

  close(): Promise<void> {
    return this.#journal.close();
  }

  #apply(job: Job, change: Change): void {
    const { state, message, isOpen } = job;
    Object.assign(job, withEnd(change));
    if (hasEnded(job) && this.active.delete(job)) {
      // Were the document to go first, a crash would leave a job that has none.
      this.sync().then(() => rm(this.pathOf(job), { force: true })).catch(() => {});
      this.#forgetOldest();
    }
    this.#onChange(job, job.state !== state || job.message !== message || job.isOpen !== isOpen);
  }

  #forgetOldest(): void {
    const { jobs } = this.#journal;
    for (const job of jobs.values()) {
      if (jobs.size - this.active.size <= HISTORY) return;
      if (hasEnded(job)) jobs.delete(job.id);
    }
  }
}

function withEnd(change: Change): Change {
  return hasEnded(change) ? { ...change, isOpen: false, endedAt: Date.now() } : change;
}
