// A worker as the pool sees it: the calls that it has, in order, and the caller's end of the channel.
import { ArgumentError, InputError, LimitError, OutputError, StateError } from "../../base/errors.ts";
import type { Limits } from "../../base/limits.ts";
import { newStopFlags, stopTask } from "../../base/stop-flag.ts";
import { backgroundTimer } from "../event-loop.ts";
import { canShare } from "../shared-memory.ts";
import type { FromTask, FromThread, SentError, Task, ToTask } from "./task.ts";
import { startWorker, type WorkerHandle, type WorkerKind } from "./workers.ts";

/** In milliseconds. A worker that has not dropped a stopped call by then is in a library's call, and is replaced. */
const STOP_PATIENCE = 600;
/** In milliseconds. A large worker keeps the memory of its largest task, so it does not stay for ever. */
const IDLE_TIMES: Partial<Record<WorkerKind, number>> = { large: 30_000 };
const ERRORS = { ArgumentError, InputError, LimitError, OutputError, StateError };

/** One run of a task. */
export interface Call {
  readonly task: Task;
  /** Those of its job. The pool starts it and hears from it in the course of any job's work. */
  readonly limits: Limits;
  /** Makes its input, once it is known where it runs. On the caller's own thread, `thread` is undefined. */
  prepare(thread: object | undefined): { readonly input: unknown; readonly moved?: readonly ArrayBufferLike[] };
  hear(message: FromTask): void;
  /** It is set once the call has a place to run. */
  reply?(message: ToTask): void;
  /** Whether its caller is at other work, so that it need not keep the process alive. */
  isIgnored?: boolean;
  isStopped?: boolean;
}

interface Owner {
  /** Comes when it is ready, and after each call. */
  onRoom(): void;
  /** Its calls are still in its list. */
  onDeath(thread: Thread, why: string): void;
}

export class Thread {
  /** The first is in hand. */
  readonly calls: Call[] = [];
  readonly worker: WorkerHandle | undefined;
  /** It has started, and loaded the task that it was started for. */
  isReady = false;
  readonly #stopFlags = canShare ? newStopFlags() : undefined;
  #answered = 0;
  /** When it took up the call in hand. */
  #since = 0;
  #isDead = false;
  /** Cancels the timer that ends it, when it is idle or stuck. */
  #timer: (() => void) | undefined;

  /** It has no `worker` if none can start. */
  constructor(readonly kind: WorkerKind, task: Task, private readonly owner: Owner) {
    this.worker = startWorker(kind, { hear: (message) => this.#hear(message), onDeath: (why) => this.end(why) });
    if (this.#stopFlags) this.worker?.post({ stopFlags: this.#stopFlags }, []);
    this.worker?.post({ prepare: task.name }, []);
    this.worker?.keepProcessAlive(false);
  }

  /** In milliseconds: how long it has had the call in hand. */
  get busyFor(): number {
    return this.isReady && this.calls.length > 0 ? performance.now() - this.#since : 0;
  }

  start(call: Call): void {
    if (this.calls.length === 0) this.#since = performance.now();
    const number = this.#answered + this.calls.push(call);
    // V8 puts a function that is written straight into a property among the old objects, and with it all its page.
    const reply = (message: ToTask): void => {
      if (!this.calls.includes(call)) return;
      if (message === "stop" && this.#stopFlags) stopTask(this.#stopFlags, number);
      this.worker!.post({ call: number, message }, []);
      this.review();
    };
    call.reply = reply;
    const { input, moved = [] } = call.prepare(this);
    this.worker!.post({ task: call.task.name, input, limits: call.limits }, moved);
    this.review();
  }

  /** Acts on a change to its calls. */
  review(): void {
    if (this.#isDead) return;
    const [first] = this.calls;
    this.worker!.keepProcessAlive(this.calls.some(({ isIgnored }) => !isIgnored));
    this.#timer?.();
    this.#timer = undefined;
    // PDFium cannot be stopped in the middle of a call. Under Deno, its thread goes on alone until that returns.
    const time = !this.isReady ? undefined : !first ? IDLE_TIMES[this.kind] : first.isStopped && STOP_PATIENCE;
    if (time) this.#timer = backgroundTimer(() => this.end("it was stopped"), time);
  }

  end(why: string): void {
    if (this.#isDead) return;
    this.#isDead = true;
    this.#timer?.();
    this.worker!.keepProcessAlive(false);
    this.worker!.terminate();
    this.owner.onDeath(this, why);
  }

  #hear(message: FromThread): void {
    if (this.#isDead) return;
    if (message !== "ready" && ("value" in message || "service" in message)) return this.calls[0].hear(message);
    this.#since = performance.now();
    if (message === "ready") this.isReady = true;
    else {
      this.#answered++;
      this.calls.shift()!.hear("error" in message ? { error: rebuild(message.error as SentError) } : message);
    }
    this.owner.onRoom();
    this.review();
  }
}

function rebuild({ name, code, message }: SentError): Error {
  const Kind = ERRORS[name as keyof typeof ERRORS];
  return Kind ? new Kind(code as never, message) : new Error(message);
}
