// The jobs of a spool on disk: a line of JSON for each change, which is written anew from time to time without the past.
import fs from "node:fs";
import { open } from "node:fs/promises";
import { dirname } from "node:path";
import process from "node:process";
import { promisify } from "node:util";
import { InputError } from "../../base/errors.ts";

const VERSION = 1;
const MIN_LINES = 2000;

interface Entry {
  readonly id: number;
}

/** Resolves once a file, or the names in a folder, would outlast a cut in power. */
export async function syncPath(path: string): Promise<void> {
  // Windows opens no folder, and syncs no file that is open only for reading.
  if (process.platform === "win32") return;
  const handle = await open(path, "r");
  await handle.sync().finally(() => handle.close());
}

export class Journal<Job extends Entry> {
  /** In the order of their numbers. */
  readonly jobs = new Map<number, Job>();
  lastId = 0;
  readonly #path: string;
  #descriptor: number | undefined;
  #lines = 0;
  /** The sync that is under way, and the one that all who came since then share. */
  #syncing: Promise<unknown> = Promise.resolve();
  #nextSync: Promise<void> | undefined;

  constructor(path: string) {
    this.#path = path;
    for (const line of fs.existsSync(path) ? fs.readFileSync(path, "utf8").split("\n") : []) {
      const { version = VERSION, lastId = 0, ...change } = parsed(line);
      if (version > VERSION) {
        throw new InputError(
          "unsupported-input",
          `The spool's "${path}" is of a later Platen. Upgrade, or move it away.`,
        );
      }
      this.lastId = Math.max(this.lastId, lastId, change.id ?? 0);
      if (change.id) this.jobs.set(change.id, { ...this.jobs.get(change.id), ...change });
    }
    this.#rewrite();
  }

  /** Once it returns, the change outlasts the process. */
  write(change: Entry & Partial<Job>): void {
    // A line that a full disk cut short must not spoil the next.
    fs.appendFileSync(this.#descriptor!, `\n${JSON.stringify(change)}`);
    this.#lines++;
  }

  /** Once it resolves, all changes so far outlast a cut in power. */
  sync(): Promise<void> {
    this.#nextSync ??= this.#syncing.then(async () => {
      this.#syncing = this.#nextSync!.catch(() => {});
      this.#nextSync = undefined;
      if (this.#lines > MIN_LINES + 4 * this.jobs.size) await syncPath(this.#rewrite());
      else await promisify(fs.fdatasync)(this.#descriptor!);
    });
    return this.#nextSync;
  }

  async close(): Promise<void> {
    await this.sync().catch(() => {});
    fs.closeSync(this.#descriptor!);
    this.#descriptor = undefined;
  }

  /** Gives the folder, which is still to be synced. */
  #rewrite(): string {
    const draft = `${this.#path}.new`;
    const lines = [{ version: VERSION, lastId: this.lastId }, ...this.jobs.values()].map((each) =>
      JSON.stringify(each)
    );
    const descriptor = fs.openSync(draft, "w", 0o600);
    try {
      fs.appendFileSync(descriptor, lines.join("\n"));
      fs.fsyncSync(descriptor);
      fs.renameSync(draft, this.#path);
    } catch (error) {
      fs.closeSync(descriptor);
      throw error;
    }
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = descriptor;
    this.#lines = lines.length;
    return dirname(this.#path);
  }
}

/** A line that was being written at a crash counts for nothing. */
function parsed(line: string): ReturnType<typeof JSON.parse> {
  try {
    return JSON.parse(line);
  } catch {
    return {};
  }
}
