// The one pool of workers for the process. It starts on first need, and keeps no process alive.
//
// Short calls, such as a slice to paint, wait in their job's lane. The lanes are served in turn, by as many threads as
// there are cores. A long call, such as a file to read, comes before those and has a thread to itself, so that stopping
// it disturbs no other. It waits for its caller much of the time, so its thread does not count against the cores.
//
// A worker must load and warm the code that the main thread already has. So while a short-lived program has nothing for
// it to do, the main thread is one of the painters, and two cores need one worker.
import type { Warning } from "../../base/errors.ts";
import { underLimits } from "../../base/limits.ts";
import { backgroundTimer, nextTurn, type Timer, yieldIfBusy } from "../event-loop.ts";
import { coreCount } from "../runtime.ts";
import { Session } from "./session.ts";
import type { Task } from "./task.ts";
import { type Call, Thread } from "./thread.ts";
import type { WorkerHandle, WorkerKind } from "./workers.ts";

/** A worker has its next call waiting, so it need not idle while the main thread records. */
const CALLS_PER_WORKER = 2;
/** A short call that this many workers have died on is taken to be the cause. */
const MAX_DEATHS = 3;
/** In milliseconds. Starting a worker, or copying a large page for one, holds the main thread. */
const MAX_DISPATCH = 20;
/** In milliseconds. If no thread comes free for a long call within this, one more is started. */
const MAX_WAIT = 50;
const MAX_LARGE_THREADS = 32;
/** In milliseconds. A thread that one call has held for this long is lost to other jobs, which may start one more. */
const STUCK_AFTER = 500;
/** For each core. */
const MAX_PAINTERS = 4;
/** With more painters than this, the main thread has enough to do in feeding them. */
const MAX_WITH_MAIN = 3;

export const NO_WORKERS: Warning = {
  code: "no-workers",
  message:
    "Worker threads cannot start, so this job runs on the main thread, slowly and with no way to stop it at once. " +
    'If the program is bundled, leave "platen" out of the bundle.',
};

export class WorkerDied extends Error {}

/** The short calls of one job. */
export interface CallQueue {
  /** At most this many workers serve it at once. */
  readonly threads: number;
  /** Those that no worker has yet, in the order to run them. */
  readonly waiting: PoolCall[];
  /** Whether the main thread may take those of its calls that `mayRunHere`. */
  readonly mayUseMain: boolean;
  /** Whether it has enough work to repay the start of a worker. */
  readonly wantsWorkers: boolean;
}

export interface PoolCall extends Call {
  /** A long call has none. */
  readonly queue?: CallQueue;
  /** On the main thread it would take turns with other work, and give up if a turn were too long. */
  readonly mayRunHere?: boolean;
  /** Comes before it runs on the caller's thread, for want of a worker. */
  onNoWorkers(): void;
  deaths?: number;
}

const threads: Thread[] = [];
/** Those with calls waiting, the next to be served first. */
const queues = new Set<CallQueue>();
const longCalls: PoolCall[] = [];
/** Where a worker cannot start, as in a bundle, the main thread does it all. */
let canStartWorkers = true;
/** Whether the main thread has a call of the pool's, or is about to take one. */
let isMainTaken = false;
let cores: number | undefined;
/** The event loop's turn after a worker's start, until that has come. */
let turnAfterStart: Promise<void> | undefined;
let growth: Timer | undefined;
/** Cancels the next look at the jobs that wait behind others. */
let cancelLook: (() => void) | undefined;
let lastLocalCall = Promise.resolve();

export function poolSize(): number {
  cores ??= coreCount();
  return cores;
}

function callsOf({ calls }: Thread): PoolCall[] {
  return calls as PoolCall[];
}

function largeThreads(): Thread[] {
  return threads.filter(({ kind }) => kind === "large");
}

/** Those that take short calls. */
function openThreads(): Thread[] {
  return threads.filter((thread) =>
    thread.kind !== "large" ||
    (thread.isReady && !thread.worker!.isRelayed && longCalls.length === 0 &&
      callsOf(thread).every(({ queue }) => queue))
  );
}

/** The workers that short calls can have. */
export function runningWorkers(): readonly WorkerHandle[] {
  return openThreads().map(({ worker }) => worker!);
}

/** Starts workers ahead of their short calls, one a turn, since Deno holds the event loop for each start. */
export function warmUp(task: Task, count: number, stuck = 0): void {
  const wanted = Math.min(Math.min(count, poolSize()) + stuck, MAX_PAINTERS * poolSize());
  if (!canStartWorkers || openThreads().length >= wanted) return;
  if (turnAfterStart) return void turnAfterStart.then(() => warmUp(task, count, stuck)).then(dispatch);
  startThread("small", task);
  turnAfterStart = nextTurn().then(() => {
    turnAfterStart = undefined;
  });
  warmUp(task, count, stuck);
}

/** Starts the first thread for a long call, ahead of it if need be. */
export function expectLongCall(task: Task): void {
  if (canStartWorkers && largeThreads().length === 0) startThread("large", task);
}

export function runOnWorker(call: PoolCall, isUrgent = false): void {
  (call.queue?.waiting ?? longCalls)[isUrgent ? "unshift" : "push"](call);
  if (call.queue) queues.add(call.queue);
  dispatch();
}

/** Short calls take turns, with a pause for the event loop between them. */
export function runLocally(call: PoolCall): Promise<void> {
  const session = new Session((message) => call.hear(message));
  call.reply = session.hear.bind(session);
  const run = async (): Promise<void> =>
    call.isStopped
      ? drop(call)
      : await underLimits(call.limits, () => session.run(call.task.load, call.prepare(undefined).input));
  if (!call.queue) return run();
  lastLocalCall = lastLocalCall.then(yieldIfBusy).then(run);
  return lastLocalCall;
}

/** It ends with an error, at once or when its thread has dropped it. */
export function stop(call: PoolCall): void {
  call.isStopped = true;
  const waiting = call.queue?.waiting ?? longCalls;
  if (!waiting.includes(call)) return call.reply?.("stop");
  waiting.splice(waiting.indexOf(call), 1);
  drop(call);
}

function drop(call: PoolCall): void {
  call.hear({ error: new Error("the job was stopped") });
}

/** Ends the threads for long calls that no job is using. Each keeps the memory of its largest task. */
export function endUnusedThreads(): void {
  for (const thread of largeThreads()) {
    if (thread.isReady && thread.calls.every(({ isStopped }) => isStopped)) thread.end("its job was past a limit");
  }
}

/** Comes after a change to a call's `isIgnored`. */
export function review(call: PoolCall): void {
  threads.find(({ calls }) => calls.includes(call))?.review();
}

function dispatch(): void {
  dispatchLongCalls();
  const start = performance.now();
  // A queue that is served goes to the back of the set, where this loop meets it again.
  for (const queue of queues) {
    const { waiting } = queue;
    const thread = waiting.length > 0 ? threadFor(queue) : undefined;
    if (!canStartWorkers && openThreads().length === 0) waiting.splice(0).forEach(runWithoutWorkers);
    thread?.start(waiting.shift()!);
    if (thread || waiting.length === 0) queues.delete(queue);
    if (thread && waiting.length > 0) queues.add(queue);
    if (thread && performance.now() - start > MAX_DISPATCH) return void nextTurn().then(dispatch);
  }
  if (!isMainTaken && callForMain()) void paintOnMain();
  if (queues.size === 0) return;
  cancelLook ??= backgroundTimer(() => {
    cancelLook = undefined;
    dispatch();
  }, STUCK_AFTER);
}

/** Whether the main thread counts as a painter, for a queue's next call. */
function hasMain({ mayUseMain, waiting }: CallQueue): boolean {
  return mayUseMain && waiting[0]?.mayRunHere === true;
}

function callForMain(): PoolCall | undefined {
  const painters = openThreads().filter(({ isReady }) => isReady).length;
  const queue = [...queues].find(({ mayUseMain, threads }) =>
    mayUseMain && painters < Math.min(threads, MAX_WITH_MAIN)
  );
  return queue?.waiting.find(({ mayRunHere }) => mayRunHere);
}

async function paintOnMain(): Promise<void> {
  isMainTaken = true;
  // All else that is waiting goes first, and may bring the call to a worker.
  await nextTurn();
  const call = callForMain();
  if (call) {
    const { waiting } = call.queue!;
    waiting.splice(waiting.indexOf(call), 1);
    await runLocally(call);
  }
  isMainTaken = false;
  dispatch();
}

function threadFor(queue: CallQueue): Thread | undefined {
  const serving = threads.filter((thread) => callsOf(thread).some((call) => call.queue === queue));
  const mayGrow = serving.length < queue.threads;
  const isStuck = (thread: Thread): boolean => thread.busyFor > STUCK_AFTER && !serving.includes(thread);
  const open = openThreads().filter((thread) => !isStuck(thread));
  // A call would wait longer for a worker that is starting than for the main thread.
  const isOpen = (thread: Thread): boolean => !isStuck(thread) && (thread.isReady || !hasMain(queue));
  const isFull = (thread: Thread): boolean => thread.calls.length >= CALLS_PER_WORKER || !isOpen(thread);
  // Deno holds the main thread while a worker starts, so the running ones are given their fill first.
  if (mayGrow && open.every(isFull) && open.length < workersFor(queue)) {
    warmUp(queue.waiting[0].task, open.length + 1, openThreads().length - open.length);
  }
  let best: Thread | undefined;
  for (const thread of openThreads().filter((thread) => isOpen(thread) && (mayGrow || serving.includes(thread)))) {
    if (thread.calls.length < (best?.calls.length ?? CALLS_PER_WORKER)) best = thread;
  }
  return best;
}

function workersFor({ mayUseMain, wantsWorkers, threads, waiting }: CallQueue): number {
  const heavy = waiting.filter(({ mayRunHere }) => !mayRunHere).length;
  // One page that the main thread cannot take does not repay a further worker.
  if (!mayUseMain || heavy > CALLS_PER_WORKER) return Infinity;
  return Math.max(Math.min(1, heavy), wantsWorkers ? workersBeside(threads) : 0);
}

/** How many workers make up some painters, with the main thread among them. One that is asked for is a worker. */
export function workersBeside(painters: number): number {
  return painters > MAX_WITH_MAIN || (painters === 1 && poolSize() > 1) ? painters : painters - 1;
}

function dispatchLongCalls(): void {
  if (longCalls.length > 0) expectLongCall(longCalls[0].task);
  const idle = largeThreads().filter(({ calls }) => calls.length === 0);
  while (longCalls.length > 0 && idle.length > 0) {
    idle.pop()!.start(longCalls.shift()!);
    clearTimeout(growth);
    growth = undefined;
  }
  if (idle.length > poolSize()) idle[0].end("it was idle");
  if (largeThreads().length === 0) longCalls.splice(0).forEach(runWithoutWorkers);
  if (longCalls.length === 0 || growth) return;
  growth = setTimeout(() => {
    growth = undefined;
    const large = largeThreads();
    const mayGrow = canStartWorkers && large.length < MAX_LARGE_THREADS && large.every(({ isReady }) => isReady);
    if (mayGrow && longCalls.length > 0) startThread("large", longCalls[0].task);
    dispatch();
  }, MAX_WAIT);
}

function runWithoutWorkers(call: PoolCall): void {
  call.onNoWorkers();
  void runLocally(call);
}

function startThread(kind: WorkerKind, task: Task): void {
  const thread = new Thread(kind, task, { onRoom: dispatch, onDeath: retire });
  if (thread.worker) threads.push(thread);
  else canStartWorkers = false;
}

/** A dead worker's calls go back in line, since it may have been dead before it got them. */
function retire(thread: Thread, why: string): void {
  threads.splice(threads.indexOf(thread), 1);
  if (!thread.isReady) canStartWorkers = false;
  const calls = callsOf(thread).splice(0);
  if (thread.isReady && calls.length > 0) calls[0].deaths = (calls[0].deaths ?? 0) + 1;
  for (const call of calls.reverse()) {
    // A long call may have given values already, so it cannot start again.
    const isLost = call.isStopped || call.deaths === (call.queue ? MAX_DEATHS : 1);
    if (isLost) call.hear({ error: new WorkerDied(why) });
    else runOnWorker(call, true);
  }
  dispatch();
}
