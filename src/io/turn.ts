import { setImmediate } from "node:timers";

/** Lets timers and I/O run, in the middle of long work. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
