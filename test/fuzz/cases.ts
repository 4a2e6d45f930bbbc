// The process that the long fuzz watches. It names each case before it starts, so that a hang or a crash has a seed.
import { writeSync } from "node:fs";
import { runCase, TARGETS } from "./targets.ts";

/** Each target has the same time in a round, in milliseconds, but for those that paint. */
const TURN = 40;
const PAINTING_TURN = 400;

const [first, until, only] = Deno.args;
const report = (event: object): number => writeSync(1, `${JSON.stringify(event)}\n`);
let seed = Number(first);
do {
  for (const target of only ? only.split(",") : Object.keys(TARGETS)) {
    const turn = /kernel|vector|picture|xlsx|pdfContent/.test(target) ? PAINTING_TURN : TURN;
    const end = Math.min(Date.now() + turn, Number(until));
    do {
      report({ target, seed });
      await runCase(target, seed).catch((error) => report({ target, seed, fault: String(error?.stack ?? error) }));
      seed++;
    } while (Date.now() < end);
  }
} while (Date.now() < Number(until));
