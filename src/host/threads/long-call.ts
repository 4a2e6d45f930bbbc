// A task that has a thread to itself, as its caller sees it: a stream of values, and then a result.
import { unlessAborted } from "../../base/abort.ts";
import { InputError, type Warning } from "../../base/errors.ts";
import { jobLimits } from "../../base/limits.ts";
import { NO_WORKERS, type PoolCall, review, runOnWorker, stop, WorkerDied } from "./pool.ts";
import type { FromTask, Services, Task } from "./task.ts";

export interface LongCall<Input, Offered> {
  readonly input: Input;
  /** What it reads, for a message, such as `the SVG "a.svg"`. */
  readonly subject: string;
  /** They are called in their place among the values. What they throw ends the task. */
  readonly services?: Offered;
  readonly signal?: AbortSignal;
  /** Hears that the task runs on the caller's thread, for want of a worker. */
  warn?(warning: Warning): void;
}

/** The task stops when the signal fires, or when no more is read. */
export async function* streamOf<Input, Result, Value, Offered extends Services>(
  task: Task<Input, Result, Value, Offered>,
  { input, subject, services, signal, warn }: LongCall<Input, Offered>,
): AsyncGenerator<Value, Result> {
  signal?.throwIfAborted();
  const inbox: (FromTask | "no-workers")[] = [];
  let wake: (() => void) | undefined;
  const hear = (message: typeof inbox[number]): void => {
    inbox.push(message);
    wake?.();
  };
  const call: PoolCall = {
    task: task as Task,
    limits: jobLimits(),
    prepare: () => ({ input }),
    hear,
    onNoWorkers: () => hear("no-workers"),
  };
  runOnWorker(call);
  try {
    for (;;) {
      call.isIgnored = false;
      review(call);
      while (inbox.length === 0) {
        const news = new Promise<void>((resolve) => {
          wake = resolve;
        });
        await unlessAborted(news, signal);
      }
      const message = inbox.shift()!;
      if (message === "no-workers") warn?.(NO_WORKERS);
      else if ("result" in message) return message.result as Result;
      else if ("error" in message) {
        throw message.error instanceof WorkerDied ? deathOf(subject, message.error) : message.error;
      } else if ("value" in message) {
        call.isIgnored = true;
        call.reply!("more");
        yield message.value as Value;
      } else {
        const answer = await services![message.service](message.argument as never);
        if (message.wantsAnswer) call.reply!({ answer });
      }
    }
  } finally {
    call.isIgnored = true;
    stop(call);
  }
}

/** For a task that gives no values. */
export async function resultOf<Input, Result, Offered extends Services>(
  task: Task<Input, Result, never, Offered>,
  call: LongCall<Input, Offered>,
): Promise<Result> {
  return (await streamOf(task, call).next()).value;
}

function deathOf(subject: string, { message }: WorkerDied): InputError {
  const why = `the thread that read it died (${message})`;
  return new InputError("unreadable-file", `Cannot read ${subject}: ${why}. It may need more memory.`);
}
