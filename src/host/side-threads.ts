// The threads on which strangers' files are read. A task has one to itself, so stopping it disturbs no other.
import { availableParallelism } from "node:os";
import { clearTimeout, setTimeout } from "node:timers";
import { Launched } from "./launched.ts";
import { newStopFlags, type StopFlags, stopTask } from "../base/stop-flag.ts";
import { startWorker, STOP_PATIENCE, type Thread } from "./workers.ts";

/** In milliseconds. If no thread comes free for this long, all are at long tasks, and one more is started. */
const LONGEST_WAIT = 50;
/** In milliseconds. A thread keeps the memory of its largest task, so it does not idle for ever. */
const IDLE_TIME = 30_000;
const MAX_THREADS = 32;

/** What a task hears from its thread. */
export interface Listener {
  hear(message: unknown): void;
  onDeath(why: string): void;
}

const threads = new Set<SideThread>();
const idle: SideThread[] = [];
const waiting: ((thread: SideThread | undefined) => void)[] = [];
let canStart = true;
let growth: ReturnType<typeof setTimeout> | undefined;

export class SideThread {
  isReady = false;
  readonly #worker: Thread;
  readonly #stops: StopFlags;
  #tasks = 0;
  #listener: Listener | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(worker: Thread, stops: StopFlags) {
    this.#worker = worker;
    this.#stops = stops;
    worker.on("message", ([message]: Set<unknown>) => {
      if (message === "ready" || message === "free") this.#rest();
      else this.#listener?.hear(message);
    });
    worker.on("error", (error: Error) => this.#end(error.message));
    worker.on("exit", (status: number) => this.#end(`it ended with status ${status}`));
  }

  begin(listener: Listener): void {
    clearTimeout(this.#timer);
    this.#tasks++;
    this.#listener = listener;
  }

  /** Only a thread whose task is awaited keeps the process alive. */
  set isAwaited(isAwaited: boolean) {
    if (isAwaited) this.#worker.ref();
    else this.#worker.unref();
  }

  post(message: unknown): void {
    // Deno searches a message for ports, through every element of its typed arrays. It does not look into a Set.
    this.#worker.postMessage(new Set([message]));
  }

  /** Comes when a task is over, whether or not it has ended. The thread answers "free". */
  release(): void {
    if (!threads.has(this)) return;
    this.#listener = undefined;
    this.isAwaited = waiting.length > 0;
    stopTask(this.#stops, this.#tasks);
    this.post("stop");
    this.#timer = setTimeout(() => this.#end("it was stopped"), STOP_PATIENCE).unref();
  }

  #rest(): void {
    if (!threads.has(this)) return;
    clearTimeout(this.#timer);
    clearTimeout(growth);
    growth = undefined;
    this.isReady = true;
    this.isAwaited = false;
    this.#timer = setTimeout(() => this.#end("it was idle"), IDLE_TIME).unref();
    // A process that reads file after file is likely a server, and this is a quiet moment.
    if (this.#tasks > 1) Launched.prepare();
    idle.push(this);
    serve();
    if (idle.length > availableParallelism()) idle[0].#end("it was idle");
  }

  #end(why: string): void {
    if (!threads.delete(this)) return;
    if (idle.includes(this)) idle.splice(idle.indexOf(this), 1);
    if (!this.isReady) canStart = false;
    clearTimeout(this.#timer);
    this.#listener?.onDeath(why);
    this.#worker.unref();
    void this.#worker.terminate();
    serve();
  }
}

/** A thread for one task, which must call its `begin` at once. It gives `undefined` where none can start. */
export function takeSideThread(signal: AbortSignal | undefined): Promise<SideThread | undefined> {
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const take = (thread: SideThread | undefined): void => {
      signal?.removeEventListener("abort", leave);
      resolve(thread);
    };
    const leave = (): void => {
      waiting.splice(waiting.indexOf(take), 1);
      reject(signal!.reason);
    };
    signal?.addEventListener("abort", leave);
    waiting.push(take);
    serve();
  });
}

/** Starts the first thread ahead of its task, while the job loads its format. */
export function expectSideTask(): void {
  if (threads.size > 0) return;
  start();
  for (const thread of threads) thread.post("expect");
}

function serve(): void {
  while (waiting.length > 0 && idle.length > 0) waiting.shift()!(idle.pop());
  if (waiting.length > 0 && threads.size === 0) start();
  if (threads.size === 0) waiting.splice(0).forEach((take) => take(undefined));
  if (waiting.length === 0 || growth) return;
  growth = setTimeout(() => {
    growth = undefined;
    if (waiting.length > 0 && [...threads].every(({ isReady }) => isReady)) start();
    serve();
  }, LONGEST_WAIT);
}

function start(): void {
  if (!canStart || threads.size >= MAX_THREADS) return;
  const stops = newStopFlags();
  if (threads.size > 0) Launched.prepare();
  const worker = Launched.isAvailable ? new Launched(stops) : startWorker("reader", { workerData: stops });
  if (worker) threads.add(new SideThread(worker, stops));
  else canStart = false;
}
