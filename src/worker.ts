// The entry of every worker. It runs one task at a time, and loads only what that needs.
import { messageOf, PlatenError } from "./base/errors.ts";
import { limits } from "./base/limits.ts";
import { beginTask } from "./base/stop-flag.ts";
import { Session } from "./host/threads/session.ts";
import type { SentError, Task, ToThread } from "./host/threads/task.ts";
import { connectToParent } from "./host/threads/workers.ts";

const tasks = new Map<string, ReturnType<Task["load"]>>();
const sessions = new Map<number, Session>();
let stopFlags: Int32Array | undefined;
let lastCall = 0;
let previous = Promise.resolve();

function load(name: string): ReturnType<Task["load"]> {
  // Deno would read all the modules behind a list of plain imports before it started the worker.
  if (!tasks.has(name)) tasks.set(name, import(`./${name}-task.ts`));
  return tasks.get(name)!;
}

function toSend(error: unknown): SentError {
  if (error instanceof PlatenError) return { name: error.name, code: error.code, message: error.message };
  return { name: "Error", message: (error as Error)?.stack ?? messageOf(error) };
}

function accept(request: Extract<ToThread, { task: string }>): void {
  const call = ++lastCall;
  const session = new Session((message, moved) =>
    post("error" in message ? { error: toSend(message.error) } : message, moved)
  );
  sessions.set(call, session);
  // Replies carry no number, so they go in the order of the calls.
  previous = previous.then(async () => {
    beginTask(stopFlags, call);
    Object.assign(limits, request.limits);
    await session.run(() => load(request.task), request.input);
    sessions.delete(call);
  });
}

function prepare(name: string): void {
  // The call that needs it reports a module that does not load.
  previous = load(name).catch(() => {}).then(() => post("ready", []));
}

const post = connectToParent((message) => {
  if ("task" in message) accept(message);
  else if ("call" in message) sessions.get(message.call)?.hear(message.message);
  else if ("prepare" in message) prepare(message.prepare);
  else stopFlags = message.stopFlags;
});
