// A worker thread. It runs one task at a time, and loads only what that needs.
import { parentPort, workerData } from "node:worker_threads";
import { messageOf, PlatenError } from "../../base/errors.ts";
import type { FromThread, TaskName, ToThread } from "../../host/side-task.ts";
import { beginTask, checkNotStopped } from "../../base/stop-flag.ts";
import { limits } from "../../base/limits.ts";
import type { Host, Task } from "./tasks.ts";

/** How many values may wait on the main thread. */
const VALUES_AHEAD = 8;

const TASKS: Readonly<Record<TaskName, () => Promise<Task>>> = {
  pages: async () => (await import("./tasks.ts")).readPages,
  svg: async () => (await import("./tasks.ts")).readSvg,
  document: async () => (await import("./document.ts")).setPages,
  texts: async () => (await import("../xlsx/texts.ts")).sendTexts,
  repair: async () => (await import("./repair.ts")).repair,
};

const port = parentPort!;
const answers: unknown[] = [];
let room = 0;
let wake: (() => void) | undefined;
let running: Promise<void> = Promise.resolve();

function post(message: FromThread | "ready" | "free", moved: ArrayBuffer[] = []): void {
  port.postMessage(new Set([message]), moved);
}

async function until(isSo: () => boolean): Promise<void> {
  for (checkNotStopped(); !isSo(); checkNotStopped()) {
    await new Promise<void>((resolve) => {
      wake = resolve;
    });
  }
}

/** A task waits for one thing at a time. */
const host: Host = {
  tell: (service, argument) => post({ service, argument, wantsAnswer: false }),
  async ask<Answer>(service: string, argument: unknown): Promise<Answer> {
    post({ service, argument, wantsAnswer: true });
    await until(() => answers.length > 0);
    return answers.shift() as Answer;
  },
  async give(value, moved): Promise<void> {
    await until(() => room > 0);
    room--;
    post({ value }, moved);
  },
};

async function run(request: Extract<ToThread, { task: unknown }>): Promise<void> {
  beginTask(workerData);
  Object.assign(limits, request.limits);
  answers.length = 0;
  room = VALUES_AHEAD;
  try {
    await (await TASKS[request.task]())(request.input as never, host);
    post({ isDone: true });
  } catch (error) {
    const { name, code, message } = error instanceof PlatenError
      ? error
      : { name: "Error", code: undefined, message: (error as Error)?.stack ?? messageOf(error) };
    post({ error: { name, code, message } });
  }
}

port.on("message", ([message]: Set<ToThread>) => {
  if (message === "more") room++;
  else if (message === "expect") TASKS.pages().catch(() => {});
  else if (message === "stop") running.then(() => post("free"));
  else if ("answer" in message) answers.push(message.answer);
  else running = run(message);
  wake?.();
});
post("ready");
