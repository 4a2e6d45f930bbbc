// What can run on any thread, and what passes between it and its caller. All of that is plain data.
import type { Limits } from "../../base/limits.ts";

/** What a task may ask of its caller, by name. */
export type Services = Readonly<Record<string, (argument: never) => unknown>>;

/** The caller, as a task sees it. A task waits for one thing at a time. */
export interface Port<Value = never, Offered extends Services = Services> {
  /** Fires when the task is no longer wanted. A busy thread hears of that from `checkNotStopped`. */
  readonly signal: AbortSignal;
  tell<Name extends keyof Offered>(service: Name, argument: Parameters<Offered[Name]>[0]): void;
  ask<Name extends keyof Offered>(
    service: Name,
    argument: Parameters<Offered[Name]>[0],
  ): Promise<Awaited<ReturnType<Offered[Name]>>>;
  /** Adds a value to the task's stream, once there is room for it. */
  give(value: Value): Promise<void>;
  /** These go with the next value, or with the result, and are not copied. */
  move(buffers: readonly ArrayBufferLike[]): void;
}

type Run<Input, Result, Value, Offered extends Services> = (
  input: Input,
  port: Port<Value, Offered>,
) => Result | Promise<Result>;

export interface Task<Input = never, Result = unknown, Value = never, Offered extends Services = never> {
  /** Its module's path in the source, less "-task.ts". A worker loads it by that. */
  readonly name: string;
  /** Loads it on this thread. */
  load(): Promise<{ run: Run<Input, Result, Value, Offered> }>;
}

/** The module's `run` gives the task its types. */
export function defineTask<Input, Result, Value = never, Offered extends Services = Services>(
  name: string,
  load: Task<Input, Result, Value, Offered>["load"],
): Task<Input, Result, Value, Offered> {
  // Even an import that is already loaded waits for a turn of the event loop.
  let loading: ReturnType<typeof load> | undefined;
  return {
    name,
    load(): ReturnType<typeof load> {
      loading ??= load();
      return loading;
    },
  };
}

/** To a task that is running: an answer, room for one more value, or the order to stop. */
export type ToTask = { readonly answer: unknown } | "more" | "stop";

export type FromTask =
  | { readonly value: unknown }
  | { readonly service: string; readonly argument: unknown; readonly wantsAnswer: boolean }
  | { readonly result: unknown }
  | { readonly error: unknown };

/** Both sides number a thread's calls from 1. */
export type ToThread =
  | { readonly stopFlags: Int32Array }
  | { readonly prepare: string }
  | { readonly task: string; readonly input: unknown; readonly limits: Limits }
  | { readonly call: number; readonly message: ToTask };

export type FromThread = FromTask | "ready";

/** An error does not keep its class or its code on the way between threads. */
export interface SentError {
  readonly name: string;
  readonly code?: string;
  readonly message: string;
}
