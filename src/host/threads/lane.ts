// One job's way into the pool, for its short calls.
import { abortedError } from "../../base/abort.ts";
import {
  type CallQueue,
  type PoolCall,
  poolSize,
  runLocally,
  runOnWorker,
  stop,
  warmUp,
  WorkerDied,
  workersBeside,
} from "./pool.ts";
import type { Services, Task } from "./task.ts";
import { OutputError } from "../../base/errors.ts";
import { jobLimits, underLimits } from "../../base/limits.ts";

export interface ShortCall<Input, Offered> {
  /** Makes the input for a thread, which stands for itself in a WeakMap. The caller's own is `undefined`. */
  prepare(thread: object | undefined): { readonly input: Input; readonly moved?: readonly ArrayBufferLike[] };
  /** They answer at once, and do not throw. */
  readonly services?: Offered;
  /** Runs it on the caller's thread. */
  readonly isLocal?: boolean;
  /** Lets the main thread take it, if that is free. */
  readonly mayRunHere?: boolean;
  /** Puts it before the lane's others. */
  readonly isUrgent?: boolean;
}

/** In milliseconds: how long a short call may hold the main thread, to save starting a worker. */
export const LOCAL_PATIENCE = 200;
/** In milliseconds. A process that is older than this when a job starts may be a server, whose main thread is its own. */
const YOUNG_PROCESS = 3000;

let openLanes = 0;

export class Lane implements CallQueue {
  readonly threads: number;
  readonly waiting: PoolCall[] = [];
  wantsWorkers = false;
  /** Whether a call that was meant for a worker ran on the caller's thread all the same. */
  lacksWorkers = false;
  isClosed = false;
  /** Not a Set: V8 links each of a Set's old tables to the next, which keeps finished pages until a full collection. */
  readonly #calls: PoolCall[] = [];
  #hasMain = performance.now() < YOUNG_PROCESS;

  constructor(threads: number = poolSize()) {
    this.threads = Math.min(threads, poolSize());
    openLanes++;
  }

  /** Whether no job is left. */
  static get areAllClosed(): boolean {
    return openLanes === 0;
  }

  get mayUseMain(): boolean {
    return this.#hasMain && openLanes === 1;
  }

  /** Comes when a call has proved too heavy for the main thread. */
  leaveMain(): void {
    this.#hasMain = false;
  }

  /** Starts its workers ahead of their calls. */
  warmUp(task: Task): void {
    this.wantsWorkers = true;
    warmUp(task, this.mayUseMain ? workersBeside(this.threads) : this.threads);
  }

  /** Settles only once no thread is at work on the input. */
  call<Input, Result, Offered extends Services>(
    task: Task<Input, Result, never, Offered>,
    { prepare, services, isLocal, mayRunHere, isUrgent }: ShortCall<Input, Offered>,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.isClosed) throw abortedError();
      const limits = jobLimits();
      const call: PoolCall = {
        task: task as Task,
        limits,
        queue: this,
        prepare: (thread) => underLimits(limits, () => prepare(thread)),
        mayRunHere,
        onNoWorkers: () => {
          this.lacksWorkers = true;
        },
        hear: (message) => {
          if ("service" in message) {
            const answer = underLimits(limits, () => services![message.service](message.argument as never));
            return call.reply!({ answer });
          }
          this.#calls.splice(this.#calls.indexOf(call), 1);
          if ("result" in message) resolve(message.result as Result);
          else if ("error" in message) reject(call.isStopped ? abortedError() : failureOf(message.error));
        },
      };
      this.#calls.push(call);
      if (isLocal) void runLocally(call);
      else runOnWorker(call, isUrgent);
    });
  }

  /** Drops its calls, and frees the workers that have some. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    [...this.#calls].forEach(stop);
    openLanes--;
  }
}

function failureOf(error: unknown): unknown {
  if (!(error instanceof WorkerDied)) return error;
  return new OutputError("render-failed", `A page could not be painted: its worker thread died (${error.message}).`);
}
