import { OutputError } from "../base/errors.ts";
import { release, removeAtExit, removeNow, uniqueName } from "./leftovers.ts";
import { joinBytes } from "../base/bytes.ts";
import { causeOf, codeOf } from "./system-error.ts";
import { type FileFacts, fileSystem, type OpenFile, writeAll } from "./file-system.ts";
import { paths } from "./paths.ts";
import { builtin } from "./runtime.ts";

const WAYS_OUT: Readonly<Record<string, string>> = {
  ENOENT: "Create the folder, or choose another path.",
  EISDIR: "Give the path of a file.",
  EACCES: "Choose a file and a folder that you may write to.",
  EPERM: "Choose a file and a folder that you may write to.",
  NotCapable: "Run with --allow-read and --allow-write.",
  ENOSPC: "Free some space, or write to another disk.",
  EDQUOT: "Free some space, or write to another disk.",
  EPIPE: "Check the program that reads from it.",
};

/** Names of descriptors that are already open. Renaming over the file behind one would cut its owner off. */
const DESCRIPTOR_PATH = /^\/(?:dev\/(?:stdout|stderr|fd\/\d+)|proc\/\w+\/fd\/\d+)$/;

const SMALL_BYTES = 2 ** 15;
const GATHERED_BYTES = 2 ** 18;

/** Whether what is written to a path leaves at once, as it does for a pipe or a device. */
export async function isWrittenInPlace(path: string): Promise<boolean> {
  return isInPlace(path, await fileSystem().stat(path).catch(() => undefined));
}

function isInPlace(path: string, existing: FileFacts | undefined): boolean {
  return existing !== undefined && (!existing.isFile || DESCRIPTOR_PATH.test(path));
}

/** A file that appears whole or not at all. A pipe or a device cannot, and is written in place. */
export class AtomicFile {
  readonly #path: string;
  readonly #handle: OpenFile;
  /** Absent when writing in place, and once the file is committed or discarded. */
  #move: { readonly from: string; readonly to: string } | undefined;
  /** The writes so far. A failed one fails all that follow, so a file with a gap is never committed. */
  #writes: Promise<void> = Promise.resolve();
  readonly #gathered: Uint8Array[] = [];
  #gatheredBytes = 0;
  #closed: Promise<void> | undefined;
  #discarded = false;

  private constructor(path: string, handle: OpenFile, move?: { from: string; to: string }) {
    this.#path = path;
    this.#handle = handle;
    this.#move = move;
  }

  /**
   * Starts a file. Whatever is at `path` stays as it is until `commit`.
   *
   * @throws {OutputError} If it cannot be written there.
   */
  static async open(path: string): Promise<AtomicFile> {
    const system = fileSystem();
    const { basename, dirname, join, sep } = paths();
    try {
      const existing = await system.stat(path).catch(unlessMissing);
      if (existing?.isDirectory || path === "" || path.endsWith("/") || path.endsWith(sep)) {
        throw Object.assign(new Error("The path names a folder."), { code: "EISDIR" });
      }
      if (isInPlace(path, existing)) return new AtomicFile(path, await system.open(path, "replace"));
      // A rename would get past a file's write protection.
      if (existing) await (await system.open(path, "write")).close();
      const to = await followLinks(path);
      const from = join(dirname(to), `.${[...basename(to)].slice(0, 40).join("")}.${uniqueName()}.tmp`);
      const mode = existing ? existing.mode & 0o777 : 0o666;
      removeAtExit(from);
      const handle = await system.open(from, "create", mode).catch((error) => {
        release(from);
        throw error;
      });
      // The umask has narrowed the mode. Some file systems have no modes to set.
      if (existing) await system.chmod(from, mode).catch(() => {});
      return new AtomicFile(path, handle, { from, to });
    } catch (cause) {
      throw writeError(`"${path}"`, cause);
    }
  }

  /** Whether it is a pipe or a device, a write to which may never end. */
  get mayStall(): boolean {
    return this.#move === undefined;
  }

  /** Adds bytes. They are not copied, so leave them unchanged until the promise settles. */
  write(bytes: Uint8Array): Promise<void> {
    if (this.#closed) return Promise.reject(this.#closedError());
    // Nobody sees such a file until it is whole, so small parts can wait for each other.
    if (this.#move && bytes.length < SMALL_BYTES) {
      this.#gathered.push(new Uint8Array(bytes));
      this.#gatheredBytes += bytes.length;
      return this.#gatheredBytes < GATHERED_BYTES ? this.#writes : this.#flush();
    }
    this.#flush();
    return this.#queue(bytes);
  }

  #flush(): Promise<void> {
    if (this.#gatheredBytes === 0) return this.#writes;
    this.#gatheredBytes = 0;
    return this.#queue(joinBytes(this.#gathered.splice(0)));
  }

  #queue(bytes: Uint8Array): Promise<void> {
    this.#writes = this.#writes.then(() => this.#attempt(writeAll(this.#handle, bytes)));
    return this.#writes;
  }

  /** Releases the descriptor once all is written. The file can still be committed or discarded. */
  close(): Promise<void> {
    this.#closed ??= (this.#discarded ? this.#writes : this.#flush()).finally(() =>
      this.#attempt(this.#handle.close())
    );
    return this.#closed;
  }

  /** Closes the file and puts it in its place. If that fails, it is discarded. */
  async commit(): Promise<void> {
    try {
      await this.close();
      if (this.#discarded) throw this.#closedError();
      const move = this.#move;
      if (!move) return;
      await this.#attempt(fileSystem().rename(move.from, move.to));
      this.#move = undefined;
      release(move.from);
    } catch (error) {
      await this.discard();
      throw error;
    }
  }

  /** Drops what was written, unless it is already committed. It never throws. */
  async discard(): Promise<void> {
    this.#discarded = true;
    const closed = this.close().catch(() => {});
    const move = this.#move;
    // A write to a pipe that nobody reads may never end, so only a file is waited for.
    if (!move) return;
    await closed;
    removeNow(move.from);
    this.#move = undefined;
  }

  async #attempt(call: Promise<void>): Promise<void> {
    try {
      await call;
    } catch (cause) {
      throw writeError(`"${this.#path}"`, cause);
    }
  }

  #closedError(): OutputError {
    return new OutputError("write-failed", `Cannot write to "${this.#path}": it is already closed. Start a new job.`);
  }
}

/** Writes to standard output, and resolves once the system has taken the bytes. */
export function writeStandardOutput(bytes: Uint8Array): Promise<void> {
  const { stdout } = builtin("node:process");
  return new Promise<void>((resolve, reject) => {
    // A failure also comes as an event, after the callback, and would end the process if nothing listened.
    stdout.once("error", reject);
    stdout.write(bytes, (error) => {
      if (error) {
        setTimeout(() => stdout.off("error", reject));
        reject(error);
      } else {
        stdout.off("error", reject);
        resolve();
      }
    });
  }).catch((cause) => {
    throw writeError("standard output", cause);
  });
}

function writeError(target: string, cause: unknown): OutputError {
  const wayOut = WAYS_OUT[codeOf(cause)] ?? "Choose another destination.";
  return new OutputError("write-failed", `Cannot write to ${target}: ${causeOf(cause)}. ${wayOut}`, { cause });
}

/** The absolute path that a chain of symbolic links ends at, whether or not a file is there yet. */
async function followLinks(path: string): Promise<string> {
  const { basename, dirname, join, resolve } = paths();
  // `stat` has already refused a loop.
  for (;;) {
    const folder = fileSystem().realPathSync(dirname(path));
    const target = await fileSystem().readLink(path).catch(() => undefined);
    if (target === undefined) return join(folder, basename(path));
    path = resolve(folder, target);
  }
}

function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== "ENOENT") throw error;
}
