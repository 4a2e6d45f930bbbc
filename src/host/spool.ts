import { ArgumentError, OutputError, show, StateError } from "../base/errors.ts";
import { removeAtExit, removeNow, uniqueName } from "./leftovers.ts";
import { fileSystem, type OpenFile, writeAll } from "./file-system.ts";
import { causeOf } from "./system-error.ts";
import { paths } from "./paths.ts";
import { builtin, isBrowser } from "./runtime.ts";

/** A record's place in the temporary file. */
interface Spilled {
  readonly position: number;
  readonly size: number;
}

/** Keeps records of bytes to read again: in memory up to a budget, and beyond it in a private temporary file. */
export class Spool {
  #records: (Uint8Array | Spilled)[] = [];
  #memoryLeft: number;
  #file: { readonly path: string; readonly handle: OpenFile } | undefined;
  #fileSize = 0;
  /** Work on the file runs in turn, so that a read never overtakes its write. */
  #queue: Promise<void> = Promise.resolve();
  #closed = false;

  /** `memoryBudget` is in bytes. */
  constructor(memoryBudget: number = 4 * 2 ** 20) {
    // A browser has no temporary files.
    this.#memoryLeft = isBrowser ? Infinity : memoryBudget;
  }

  /** The number of records. */
  get length(): number {
    return this.#records.length;
  }

  /** Adds a record and gives its index. The caller may reuse the bytes once the promise settles. */
  async append(bytes: Uint8Array): Promise<number> {
    this.#checkOpen();
    if (bytes.length <= this.#memoryLeft) {
      this.#memoryLeft -= bytes.length;
      return this.#records.push(new Uint8Array(bytes)) - 1;
    }
    const position = this.#fileSize;
    const index = this.#records.push({ position, size: bytes.length }) - 1;
    this.#fileSize += bytes.length;
    await this.#withFile((handle) => writeAll(handle, bytes, position));
    return index;
  }

  /** A copy of a record, which the caller owns. */
  async read(index: number): Promise<Uint8Array> {
    this.#checkOpen();
    const record = this.#records[index];
    if (!record) throw new ArgumentError("invalid-range", `There is no record ${show(index)} among ${this.length}.`);
    if (record instanceof Uint8Array) return record.slice();
    const bytes = new Uint8Array(record.size);
    await this.#withFile(async (handle) => {
      for (let done = 0; done < bytes.length;) {
        const bytesRead = await handle.read(bytes.subarray(done), record.position + done);
        if (bytesRead === 0) throw new Error("the file was cut short");
        done += bytesRead;
      }
    });
    return bytes;
  }

  /** Frees the memory and the file. It never throws. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#records = [];
    await this.#queue.catch(() => {});
    const file = this.#file;
    this.#file = undefined;
    if (!file) return;
    await file.handle.close().catch(() => {});
    removeNow(file.path);
  }

  /** After one failure the file has a gap, so all later work on it fails too. */
  #withFile(work: (handle: OpenFile) => Promise<void>): Promise<void> {
    this.#queue = this.#queue.then(async () => {
      try {
        this.#file ??= await createPrivateFile();
        await work(this.#file.handle);
      } catch (cause) {
        const message = `Cannot keep pages in a temporary file: ${causeOf(cause)}. ` +
          "Set TMPDIR to a folder that has room and may be written to.";
        throw new OutputError("write-failed", message, { cause });
      }
    });
    return this.#queue;
  }

  #checkOpen(): void {
    if (this.#closed) throw new StateError("not-active", "The kept pages are gone, since their job has ended.");
  }
}

async function createPrivateFile(): Promise<{ path: string; handle: OpenFile }> {
  const path = paths().join(builtin("node:os").tmpdir(), `platen-${uniqueName()}.spool`);
  const handle = await fileSystem().open(path, "create", 0o600);
  // Without a name, the file goes with the process however that ends. Some systems refuse while it is open.
  removeAtExit(path);
  removeNow(path);
  return { path, handle };
}
