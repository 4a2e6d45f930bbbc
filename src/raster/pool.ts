// The one pool of workers for the process. It starts on first need, serves jobs in turn, and keeps no process alive.
import { availableParallelism } from "node:os";
import { setTimeout } from "node:timers";
import { messageOf } from "../base/errors.ts";
import { inTurns, nextTurn, yieldIfBusy } from "../host/event-loop.ts";
import { newStopFlags, type StopFlags, stopTask } from "../base/stop-flag.ts";
import { startWebThread, startWorker, STOP_PATIENCE, type Thread as Worker } from "../host/workers.ts";
import type { PdfReply, PdfRequest } from "../pdf/task.ts";
import { kernelCode, localRenderer } from "./local.ts";
import {
  loadPdfReader,
  ownArrays,
  type PageData,
  type RenderFault,
  type Slice,
  type SliceReply,
  type SliceRequest,
} from "./task.ts";

/** A worker has its next slice waiting, so it need not idle while the main thread records. */
const TASKS_PER_WORKER = 2;
/** A task that this many workers have died on is taken to be the cause. */
const MAX_DEATHS = 3;
/** In milliseconds. Starting a worker, or copying a large page for one, holds the main thread. */
const LONGEST_DISPATCH = 20;
/** In words. Shared memory is freed late, so only a page that is slow to copy gets it. */
const SHARED_FROM = 2 ** 20;
const STOPPED: RenderFault = { fault: "other", message: "the job was stopped" };

interface Errand<Reply> {
  readonly lane: Lane;
  /** How many workers have died on it. */
  deaths?: number;
  done(reply: Reply | RenderFault): void;
}

export interface SliceTask extends Slice, Pick<SliceRequest, "patience">, Errand<SliceReply> {
  readonly page: PageData;
}

export interface PdfTask extends Errand<PdfReply> {
  readonly pdf: PdfRequest;
}

export type Task = SliceTask | PdfTask;

/** One job's way into the pool. */
export interface Lane {
  /** The most workers that may serve it at once. */
  readonly threads: number;
  /** Tasks that no worker has yet, in the order to run them. */
  readonly waiting: Task[];
  /** Buffers that its destination has finished with. */
  readonly spares: ArrayBuffer[];
  /** Comes before a task that is meant for a worker runs on the main thread. */
  onNoWorkers(): void;
  isClosed?: boolean;
}

interface Thread {
  readonly worker: Worker;
  /** Whether it serves only the process's first jobs. */
  readonly isBrief: boolean;
  readonly stops: StopFlags;
  readonly tasks: Task[];
  /** How many tasks it has finished. */
  answered: number;
  isReady: boolean;
  pageId: number;
}

const threads: Thread[] = [];
/** Those with tasks waiting, the next to be served first. */
const lanes = new Set<Lane>();
const localTasks: Task[] = [];
/** Where a worker cannot start, as in a bundle, the main thread does it all. */
let canStartWorkers = true;
/** A first job gets threads that start quickly but cannot stay. A process that goes on gets lasting ones. */
let startsBrief = true;
let cores: number | undefined;
/** The event loop's turn after a worker's start, until that has come. */
let turnAfterStart: Promise<void> | undefined;

export function poolSize(): number {
  cores ??= availableParallelism();
  return cores;
}

/** The workers that are running. */
export function runningWorkers(): readonly Worker[] {
  return threads.map(({ worker }) => worker);
}

/** Starts workers ahead of their tasks, one a turn, since Deno holds the event loop for each start. */
export function warmUp(count: number): void {
  if (!canStartWorkers || threads.length >= Math.min(count, poolSize())) return;
  if (turnAfterStart) return void turnAfterStart.then(() => warmUp(count)).then(dispatch);
  startThread();
  turnAfterStart = nextTurn().then(() => {
    turnAfterStart = undefined;
  });
  warmUp(count);
}

/** For when no job is left, since they would keep the process alive. */
export function endBriefThreads(): void {
  for (const { worker } of threads.filter(({ isBrief }) => isBrief)) worker.terminate();
}

export function runOnWorker(task: Task, isUrgent: boolean): void {
  if (isUrgent) task.lane.waiting.unshift(task);
  else task.lane.waiting.push(task);
  lanes.add(task.lane);
  dispatch();
}

/** Drops the lane's tasks, and frees the workers that have some. */
export function closeLane(lane: Lane): void {
  lane.isClosed = true;
  for (const task of lane.waiting.splice(0)) task.done(STOPPED);
  for (const thread of threads) {
    const numbers = thread.tasks.flatMap((task, index) => task.lane === lane ? thread.answered + 1 + index : []);
    for (const number of numbers) stopTask(thread.stops, number);
    if (numbers.length > 0) replaceIfStuck(thread, thread.answered);
  }
}

/** PDFium cannot be stopped in the middle of a call. Under Deno, its thread goes on alone until that returns. */
function replaceIfStuck(thread: Thread, answered: number): void {
  setTimeout(() => {
    if (!thread.tasks.some(({ lane }) => lane.isClosed)) return;
    const isStuck = thread.isReady && thread.answered === answered && thread.tasks[0].lane.isClosed;
    if (!isStuck) return replaceIfStuck(thread, thread.answered);
    thread.worker.unref();
    void thread.worker.terminate();
    retire(thread, "it was stopped");
  }, STOP_PATIENCE).unref();
}

export function runLocally(task: Task): void {
  if (localTasks.push(task) === 1) void drainLocalTasks();
}

async function drainLocalTasks(): Promise<void> {
  while (localTasks.length > 0) {
    await yieldIfBusy();
    const task = localTasks[0];
    const reply = task.lane.isClosed
      ? STOPPED
      : "pdf" in task
      ? await (await loadPdfReader()).answerPdf(task.pdf)
      : await localRenderer().render(task.page, task);
    const isLast = localTasks.length === 1;
    localTasks.shift();
    task.done(reply as never);
    // A task that `done` added to an empty list has started its own loop.
    if (isLast) return;
  }
}

function dispatch(): void {
  const start = performance.now();
  // A lane that is served goes to the back of the set, where this loop meets it again.
  for (const lane of lanes) {
    if (performance.now() - start > LONGEST_DISPATCH) return void nextTurn().then(dispatch);
    const thread = lane.waiting.length > 0 ? threadFor(lane) : undefined;
    if (!canStartWorkers && threads.length === 0 && lane.waiting.length > 0) {
      lane.waiting.splice(0).forEach(runLocally);
      lane.onNoWorkers();
    }
    if (thread) send(thread, lane.waiting.shift()!);
    if (thread || lane.waiting.length === 0) lanes.delete(lane);
    if (thread && lane.waiting.length > 0) lanes.add(lane);
  }
}

function threadFor(lane: Lane): Thread | undefined {
  const serving = threads.filter(({ tasks }) => tasks.some((task) => task.lane === lane));
  const mayGrow = serving.length < lane.threads;
  // Deno holds the main thread while a worker starts, so the running ones are given their fill first.
  const isFull = ({ tasks }: Thread): boolean => tasks.length >= TASKS_PER_WORKER;
  if (mayGrow && threads.every(isFull)) warmUp(threads.length + 1);
  let best: Thread | undefined;
  for (const thread of mayGrow ? threads : serving) {
    if (thread.tasks.length < (best?.tasks.length ?? TASKS_PER_WORKER)) best = thread;
  }
  return best;
}

function send(thread: Thread, task: Task): void {
  if (thread.tasks.push(task) === 1) thread.worker.ref();
  if ("pdf" in task) return thread.worker.postMessage(new Set([task.pdf]));
  const { page, top, bottom } = task;
  const spare = task.lane.spares.pop();
  const request: SliceRequest = { top, bottom, spare, page: thread.pageId === page.id ? undefined : copyOf(page) };
  const moved = request.page ? ownArrays(request.page).map(({ buffer }) => buffer as ArrayBuffer) : [];
  thread.pageId = page.id;
  // Deno searches a message for ports, through every element of its typed arrays. It does not look into a Set.
  thread.worker.postMessage(new Set([request]), spare ? [...moved, spare] : moved);
}

/** A large page is copied once for all workers, a part at a time. */
export async function sharedIfLarge(words: Float64Array): Promise<Float64Array> {
  if (words.length < SHARED_FROM) return words;
  const shared = new Float64Array(new SharedArrayBuffer(words.byteLength));
  await inTurns(words.length, (start, end) => shared.set(words.subarray(start, end), start), SHARED_FROM / 4);
  await nextTurn();
  return shared;
}

/** Arrays that are copied and then transferred leave no garbage behind, as cloned ones do. */
function copyOf(page: PageData): PageData {
  return {
    ...page,
    words: page.words.buffer instanceof SharedArrayBuffer ? page.words : page.words.slice(),
    placements: page.placements.slice(),
    outlines: page.outlines.map((outlines) => ({ ...outlines, data: outlines.data.slice() })),
  };
}

function startThread(): void {
  const stops = newStopFlags();
  const workerData = { code: kernelCode(), stops };
  const brief = startsBrief ? startWebThread("webPainter", workerData) : undefined;
  const worker: Worker | undefined = brief ??
    startWorker("painter", { workerData, resourceLimits: { maxYoungGenerationSizeMb: 3 } });
  if (!worker) {
    canStartWorkers = false;
    return;
  }
  const thread: Thread = {
    worker,
    isBrief: brief !== undefined,
    stops,
    tasks: [],
    answered: 0,
    isReady: false,
    pageId: 0,
  };
  threads.push(thread);
  worker.on("message", ([reply]: Set<SliceReply | PdfReply | "ready">) => {
    if (reply === "ready") thread.isReady = true;
    else {
      thread.answered++;
      thread.tasks.shift()?.done(reply as never);
    }
    dispatch();
    if (thread.tasks.length === 0) worker.unref();
  });
  worker.on("error", (error) => retire(thread, messageOf(error)));
  worker.on("exit", (status) => retire(thread, `it ended with status ${status}`));
  worker.unref();
}

/** A dead worker's tasks go back in line, since it may have been dead before it got them. */
function retire(thread: Thread, why: string): void {
  if (!threads.includes(thread)) return;
  threads.splice(threads.indexOf(thread), 1);
  const [first] = thread.tasks;
  if (thread.isBrief) startsBrief = false;
  else if (!thread.isReady) canStartWorkers = false;
  if (thread.isReady && first) first.deaths = (first.deaths ?? 0) + 1;
  if (first?.deaths === MAX_DEATHS) {
    thread.tasks.shift()!.done({ fault: "other", message: `its worker thread died (${why})` });
  }
  for (const task of thread.tasks.splice(0).reverse()) {
    if (task.lane.isClosed) task.done(STOPPED);
    else runOnWorker(task, true);
  }
  dispatch();
}
