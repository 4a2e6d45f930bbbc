import { setImmediate } from "node:timers";

/** In milliseconds: how long Platen's work may go on without letting the event loop run. */
const LONGEST_TURN = 4;

/** When work first asked, in the current turn of the event loop. */
let turnStart: number | undefined;

/** Lets timers and I/O run, in the middle of long work. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Resolves at once, unless this turn of the event loop has gone on too long. All jobs share the one budget. */
export async function breathe(): Promise<void> {
  while (turnStart !== undefined && performance.now() - turnStart > LONGEST_TURN) await nextTurn();
  if (turnStart !== undefined) return;
  turnStart = performance.now();
  setImmediate(() => {
    turnStart = undefined;
  });
}
