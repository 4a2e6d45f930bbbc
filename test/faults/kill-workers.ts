// Ends workers as they are given work, and prints what came of the jobs.
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { tuning } from "../../src/raster/plan.ts";
import { printPages } from "../support/raster.ts";
import { scene } from "../support/scenes.ts";

const [folder] = Deno.args;
const output = `${folder}/out`;
const outcomes: Record<string, object> = {};
const { postMessage } = Worker.prototype;
const ready = new WeakSet<Worker>();
const doomed = new WeakSet<Worker>();
const end = (worker: Worker) => setTimeout(() => worker.terminate());
let deaths = 0;

// One that dies before it is ready means that workers cannot start at all, which is another matter.
const { emit } = Worker.prototype;
Worker.prototype.emit = function (this: Worker, name: string, ...args: unknown[]): boolean {
  const wasHeard = emit.call(this, name, ...args);
  if (args[0] instanceof Set && args[0].has("ready")) {
    ready.add(this);
    if (doomed.has(this)) end(this);
  }
  return wasHeard;
};
Worker.prototype.postMessage = function (this: Worker, ...args: Parameters<Worker["postMessage"]>): void {
  if (doomed.has(this)) return;
  if (deaths-- <= 0) return postMessage.apply(this, args);
  doomed.add(this);
  if (ready.has(this)) end(this);
};

tuning.workers = true;
for (const format of ["pwg", "raster-pdf"] as const) {
  const print = async (count: number): Promise<Uint8Array> => {
    deaths = count;
    await printPages({ format, output, pageSize: "2x2in", resolution: 150, threads: 1 }, scene(1), scene(2));
    return readFileSync(output);
  };
  // A PDF holds its date, and an identifier that follows from it.
  const plain = (bytes: Uint8Array) =>
    Buffer.from(bytes).toString("latin1").replace(/D:\d+|\/ID ?\[.*?\]|\d{4}-\d\d-\d\dT[\d:]+/g, "");
  const whole = plain(await print(0));
  const isSame = plain(await print(1)) === whole;
  const failure = await print(Infinity).then(() => "none", (error) => error.code);
  const files = readdirSync(folder);
  const isIntact = plain(readFileSync(output)) === whole;
  outcomes[format] = { isSame, failure, files, isIntact, isSameAfter: plain(await print(0)) === whole };
}
console.log(JSON.stringify(outcomes));
