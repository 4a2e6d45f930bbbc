// A task on a worker thread, as the main thread sees it: a stream of values, and calls that come back.
import { ArgumentError, InputError, LimitError, OutputError, StateError } from "../base/errors.ts";
import { type Limits, limits } from "../base/limits.ts";
import { takeSideThread } from "./side-threads.ts";
import { unlessAborted } from "./streams.ts";

/** The tasks that `inputs/aside/worker.ts` knows. */
export type TaskName = "pages" | "svg" | "document" | "repair" | "texts";

/** What a task may ask of the main thread. Arguments and answers are plain data. */
export type Services = Readonly<Record<string, (argument: never) => unknown>>;

export type ToThread =
  | { readonly task: TaskName; readonly input: unknown; readonly limits: Limits }
  | { readonly answer: unknown }
  /** A value has been taken, so there is room for another. */
  | "more"
  /** A task of pages is on its way. */
  | "expect"
  | "stop";

export type FromThread =
  | { readonly value: unknown }
  | { readonly service: string; readonly argument: unknown; readonly wantsAnswer: boolean }
  | { readonly error: { readonly name: string; readonly code?: string; readonly message: string } }
  | { readonly isDone: true };

export interface SideTask<Value> {
  readonly name: TaskName;
  readonly input: unknown;
  /** What it reads, for a message, such as `the SVG "a.svg"`. */
  readonly subject: string;
  readonly services?: Services;
  readonly signal?: AbortSignal;
  /** Does the same work here, where no thread can start. */
  runHere(): AsyncIterable<Value>;
  /** Makes a value of what the thread sent. */
  adopt(sent: never): Value;
}

const ERRORS = { ArgumentError, InputError, LimitError, OutputError, StateError };

/** The task stops when its signal fires, or when no more is read. */
export async function* runAside<Value>(task: SideTask<Value>): AsyncGenerator<Value> {
  const thread = await takeSideThread(task.signal);
  if (!thread) return yield* task.runHere();
  const inbox: FromThread[] = [];
  let wake: (() => void) | undefined;
  const hear = (message: unknown): void => {
    inbox.push(message as FromThread);
    wake?.();
  };
  const onDeath = (why: string): void => {
    const message = `Cannot read ${task.subject}: the thread that read it died (${why}). It may need more memory.`;
    hear({ error: { name: "InputError", code: "unreadable-file", message } });
  };
  thread.begin({ hear, onDeath });
  try {
    thread.post({ task: task.name, input: task.input, limits: { ...limits } });
    for (;;) {
      thread.isAwaited = true;
      while (inbox.length === 0) {
        await unlessAborted(
          new Promise<void>((resolve) => {
            wake = resolve;
          }),
          task.signal,
        );
      }
      const message = inbox.shift()!;
      if ("isDone" in message) return;
      if ("error" in message) throw rebuild(message.error);
      if ("value" in message) {
        thread.post("more");
        thread.isAwaited = false;
        yield task.adopt(message.value as never);
        continue;
      }
      const answer = await task.services![message.service](message.argument as never);
      if (message.wantsAnswer) thread.post({ answer });
    }
  } finally {
    thread.release();
  }
}

/** The only value of a task that has one. */
export async function valueAside<Value>(task: SideTask<Value>): Promise<Value> {
  for await (const value of runAside(task)) return value;
  throw new Error(`The task "${task.name}" gave nothing.`);
}

function rebuild({ name, code, message }: Extract<FromThread, { error: unknown }>["error"]): Error {
  const Kind = ERRORS[name as keyof typeof ERRORS];
  return Kind ? new Kind(code as never, message) : new Error(message);
}
