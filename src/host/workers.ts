// What all workers share: the pool's painters, and the worker threads that read files.
import { Worker, type WorkerOptions } from "node:worker_threads";
import type { Warning } from "../base/errors.ts";
import { checkExists } from "./files.ts";
import { WebThread } from "./web-thread.ts";

/** In milliseconds. A worker that has not dropped a stopped task by then is in a library's call, and is replaced. */
export const STOP_PATIENCE = 600;

export const NO_WORKERS: Warning = {
  code: "no-workers",
  message:
    "Worker threads cannot start, so this job runs on the main thread, slowly and with no way to stop it at once. " +
    'If the program is bundled, leave "platen" out of the bundle.',
};

/**
 * A long file would grow the nursery to several times this, for little speed. And where a heap may reach 2 GB, V8 lets
 * it grow to four times what is alive before it collects, where else it allows twice.
 */
const READER_HEAP = { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 2000 };

/** Each worker's entry: in the source, from this folder, and in the built package. */
const ENTRIES = {
  painter: ["../raster/worker.ts", "./platen-worker.js"],
  webPainter: ["../raster/web-worker.ts", "./platen-web-worker.js"],
  reader: ["../read/threads/worker.ts", "./platen-reader.js"],
  launcher: ["./launcher.ts", "./platen-launcher.js"],
};

/** Those calls and events of a worker that its owners use. */
export interface Thread {
  on<Value>(event: string, listener: (value: Value) => void): unknown;
  postMessage(message: unknown, moved?: readonly ArrayBuffer[]): void;
  ref(): void;
  unref(): void;
  terminate(): unknown;
}

function entryOf(kind: keyof typeof ENTRIES): URL {
  const file = new URL(ENTRIES[kind][import.meta.url.endsWith(".ts") ? 0 : 1], import.meta.url);
  // A bundle has no such file, and Deno would report that on standard error.
  if (file.protocol === "file:") checkExists(file);
  return file;
}

/** Gives `undefined` where such a thread would start no sooner than another, or cannot start. */
export function startWebThread(kind: keyof typeof ENTRIES, workerData: unknown): WebThread | undefined {
  try {
    return "Deno" in globalThis ? new WebThread(entryOf(kind), workerData) : undefined;
  } catch {
    return undefined;
  }
}

/** Gives `undefined` where it is plain at once that the worker cannot start. */
export function startWorker(kind: keyof typeof ENTRIES, options: WorkerOptions): Worker | undefined {
  try {
    return new Worker(entryOf(kind), {
      ...kind === "reader" && { resourceLimits: READER_HEAP },
      ...options,
      execArgv: [],
    });
  } catch {
    return undefined;
  }
}
