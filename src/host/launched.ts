// A worker thread that the launcher started, as the main thread sees it.
import { EventEmitter } from "node:events";
import type { Worker } from "node:worker_threads";
import { startWorker } from "./workers.ts";

export interface LauncherOrder {
  readonly id: number;
  readonly order: "start" | "post" | "end";
  readonly value?: unknown;
}

export interface LauncherNews {
  readonly id: number;
  readonly event: "message" | "error" | "exit";
  readonly value: unknown;
}

const running = new Map<number, Launched>();
const awaited = new Set<Launched>();
let launcher: Worker | undefined;
let lastId = 0;

/** It has those calls and events of a Worker that worker threads use. */
export class Launched extends EventEmitter {
  readonly #id = ++lastId;

  constructor(workerData: unknown) {
    super();
    running.set(this.#id, this);
    this.#order("start", workerData);
    this.ref();
  }

  static get isAvailable(): boolean {
    return launcher !== undefined;
  }

  /** Starts the launcher, where one is of use. */
  static prepare(): void {
    if ("Deno" in globalThis) launcher ??= startLauncher();
  }

  postMessage(message: unknown): void {
    this.#order("post", message);
  }

  ref(): void {
    awaited.add(this);
    launcher?.ref();
  }

  unref(): void {
    awaited.delete(this);
    if (awaited.size === 0) launcher?.unref();
  }

  terminate(): void {
    running.delete(this.#id);
    this.#order("end");
  }

  #order(order: LauncherOrder["order"], value?: unknown): void {
    launcher?.postMessage(new Set([{ id: this.#id, order, value }]));
  }
}

function startLauncher(): Worker | undefined {
  const worker = startWorker("launcher", {});
  const end = (): void => {
    if (launcher !== worker) return;
    launcher = undefined;
    for (const thread of [...running.values()]) thread.emit("exit", 1);
  };
  worker?.on("message", ([{ id, event, value }]: Set<LauncherNews>) => running.get(id)?.emit(event, value));
  worker?.unref();
  return worker?.on("error", end).on("exit", end);
}
