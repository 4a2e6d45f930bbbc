// Keeps a stranger's document from holding the main thread. Its work is done here in steps that are cut off when they
// take too long, and the caller then starts again on a worker thread.
import { OutOfTime, timeLeft, withDeadline } from "../base/stop-flag.ts";
import { onNextTurn } from "./event-loop.ts";
import { builtin } from "./runtime.ts";

/** Runs a step of work that does not await, and may throw `OutOfTime`. */
export type Guard = <T>(step: () => T) => T;

/** In milliseconds. An ordinary document takes a seventh of this between two turns of the event loop. */
const MAX_TURN = 200;
/** In milliseconds: how long after a call's time the runtime ends it. */
const WATCHDOG_DELAY = 250;

export const unguarded: Guard = (step) => step();

/** Its steps share the time of one turn of the event loop. */
export function turnGuard(): Guard {
  let start: number | undefined;
  return (step) => {
    if (start === undefined) {
      start = performance.now();
      onNextTurn(() => {
        start = undefined;
      });
    }
    return withDeadline(start + MAX_TURN - performance.now(), step);
  };
}

/**
 * Gives what `here` gives. If that runs out of time, the rest comes from `onWorker`, which gives the same from the start.
 */
export async function* hereOrOnWorker<T>(
  here: (guard: Guard) => AsyncIterable<T>,
  onWorker: () => AsyncIterable<T>,
): AsyncGenerator<T> {
  let given = 0;
  try {
    for await (const value of here(turnGuard())) {
      yield value;
      given++;
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    for await (const value of onWorker()) if (given-- <= 0) yield value;
  }
}

/** Ends a guarded step at once, before work that is known to be long and that could not be cut off. */
export function leaveMainThread(): void {
  if (timeLeft() < Infinity) throw new OutOfTime();
}

let watched: { context: { call?(): unknown }; script: import("node:vm").Script } | undefined;

/**
 * Calls a library that never looks at the stop flag. The runtime ends the call, even within a regular expression, when
 * the step in hand runs out of time or after `maxTime` milliseconds. No `finally` runs then, so the call must load no
 * module and leave nothing half changed.
 *
 * @throws {OutOfTime}
 */
export function interruptibly<T>(call: () => T, maxTime = Infinity): T {
  const allowed = Math.max(0, Math.min(maxTime, timeLeft()));
  if (allowed === Infinity || watched?.context.call) return call();
  const vm = builtin("node:vm");
  watched ??= { context: vm.createContext({}), script: new vm.Script("call()") };
  const { context, script } = watched;
  const end = performance.now() + allowed;
  context.call = () => {
    try {
      return call();
    } finally {
      // Under Deno, a watchdog that fires just after its script has returned ends the whole process. So a call either
      // returns long before that, or waits here for it.
      while (performance.now() > end);
    }
  };
  try {
    return script.runInContext(context, { timeout: Math.ceil(allowed + WATCHDOG_DELAY) });
  } catch (error) {
    throw (error as { code?: string })?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? new OutOfTime() : error;
  } finally {
    context.call = undefined;
  }
}

/** In characters. No parser takes long over less, and watching a call costs as much as parsing this. */
const SHORT_TEXT = 1000;

/** The same for a parser. */
export function parseInterruptibly<T>(text: string, parse: (text: string) => T): T {
  return text.length < SHORT_TEXT ? parse(text) : interruptibly(() => parse(text));
}
