// How a worker hears, in the middle of its work, that the work is no longer wanted. Deno cannot end a busy thread.

/** A worker holds at most this many tasks: the one in hand, and the next. */
const SLOTS = 2;

/** The tasks that a thread has been told to stop, by their numbers. Both sides count them from 1. */
export type StopFlags = Int32Array;

let flags: StopFlags | undefined;
let current = 0;
/** When the work in `withDeadline` must end, on the clock of `performance.now`. */
let deadline: number | undefined;
let isLate = false;

export class OutOfTime extends Error {}

export function newStopFlags(): StopFlags {
  return new Int32Array(new SharedArrayBuffer(SLOTS * Int32Array.BYTES_PER_ELEMENT));
}

export function stopTask(of: StopFlags, task: number): void {
  Atomics.store(of, task % SLOTS, task);
}

/** A worker calls it as it starts each task. */
export function beginTask(own: StopFlags | undefined, task: number): void {
  flags = own;
  current = task;
}

/** Throws if this thread's task has been stopped. It costs about as much as reading a variable. */
export function checkNotStopped(): void {
  if (flags && Atomics.load(flags, current % SLOTS) === current) throw new Error("the job was stopped");
  if (deadline === undefined || performance.now() < deadline) return;
  isLate = true;
  throw new OutOfTime();
}

/** In milliseconds: what the work in `withDeadline` has left. */
export function timeLeft(): number {
  return (deadline ?? Infinity) - performance.now();
}

/** Runs work that does not await, and throws `OutOfTime` if it looks at the flag after so many milliseconds. */
export function withDeadline<T>(milliseconds: number | undefined, work: () => T): T {
  if (milliseconds === undefined || deadline !== undefined) return work();
  deadline = performance.now() + milliseconds;
  isLate = false;
  try {
    const result = work();
    // The work may have caught the error, and gone on without a part.
    if (isLate) throw new OutOfTime();
    return result;
  } catch (error) {
    throw isLate ? new OutOfTime() : error;
  } finally {
    deadline = undefined;
  }
}
