// A task for the pool's tests. It counts, asks, fails or spins, as it is told.
import { InputError } from "../../src/base/errors.ts";
import { checkNotStopped } from "../../src/base/stop-flag.ts";
import { isPoolThread } from "../../src/host/runtime.ts";

const thread = Math.random();

export async function run({ count = 0, asks, fails, spins }, port) {
  for (let value = 0; value < count; value++) {
    port.tell("making", value);
    await port.give(value);
  }
  if (fails) throw new InputError("invalid-pdf", "It failed.");
  while (spins) checkNotStopped();
  return { thread, isPoolThread: isPoolThread(), answer: asks && await port.ask("double", asks) };
}
