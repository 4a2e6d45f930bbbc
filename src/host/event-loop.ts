import { builtin, deno, isBrowser } from "./runtime.ts";

/** In milliseconds: how long Platen's work may go on without letting the event loop run. */
const LONGEST_TURN = 4;
/** A few milliseconds of work. */
export const PIXELS_PER_TURN = 2 ** 20;

/** When work first asked, in the current turn of the event loop. */
let turnStart: number | undefined;
let lastInLine = Promise.resolve();

/** Runs some work in the event loop's next turn. */
export function onNextTurn(work: () => void): void {
  if (!isBrowser) return void (globalThis.setImmediate ?? builtin("node:timers").setImmediate)(work);
  // A browser's timers wait for 4 ms, and in a hidden tab for a second.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    work();
  };
  port2.postMessage(undefined);
}

export type Timer = ReturnType<typeof setTimeout>;

/** A timer that keeps no process alive. Gives what cancels it. */
export function backgroundTimer(work: () => void, milliseconds: number): () => void {
  const timer: number | { unref(): unknown } = setTimeout(work, milliseconds);
  if (typeof timer === "number") deno?.unrefTimer(timer);
  else timer.unref();
  return () => clearTimeout(timer as Timer);
}

/** Lets timers and I/O run, in the middle of long work. */
export function nextTurn(): Promise<void> {
  return new Promise(onNextTurn);
}

/** Resolves at once, unless this turn of the event loop has been too long. Jobs then go on in the order they came. */
export async function yieldIfBusy(): Promise<void> {
  if (turnStart !== undefined && performance.now() - turnStart > LONGEST_TURN) {
    lastInLine = lastInLine.then(nextTurn);
    await lastInLine;
  }
  if (turnStart !== undefined) return;
  turnStart = performance.now();
  onNextTurn(() => {
    turnStart = undefined;
  });
}

/** Does work on `count` items a part at a time, and yields between the parts. */
export async function inTurns(
  count: number,
  work: (start: number, end: number) => void,
  part = PIXELS_PER_TURN,
): Promise<void> {
  for (let start = 0; start < count; start += part) {
    if (start > 0) await yieldIfBusy();
    work(start, Math.min(count, start + part));
  }
}

/** Whether `holds` for each part of some bytes. The parts are whole pixels, whether of one, three or four bytes. */
export async function everyPart(bytes: Uint8Array, holds: (part: Uint8Array) => boolean): Promise<boolean> {
  const size = 3 * PIXELS_PER_TURN;
  for (let start = 0; start < bytes.length; start += size) {
    if (start > 0) await yieldIfBusy();
    if (!holds(bytes.subarray(start, start + size))) return false;
  }
  return true;
}

/** Waits for some work, but no longer than so many milliseconds. */
export async function within(work: Promise<unknown> | undefined, milliseconds: number): Promise<void> {
  let timer: Timer | undefined;
  const late = new Promise((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  await Promise.race([work, late]).finally(() => clearTimeout(timer));
}
