// Runs 1,000 jobs, and prints what the process held early on and at the end. A held worker keeps it from ending.
import { readdirSync, readFileSync } from "node:fs";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { Printer, type PrinterOptions } from "../../src/mod.ts";
import { tuning } from "../../src/raster/plan.ts";
import { poolSize, runningWorkers, warmUp } from "../../src/host/threads/pool.ts";
import { scene } from "../support/scenes.ts";
import { PAINT } from "../../src/raster/paint-call.ts";

const FORMATS = ["pwg", "pdf", "urf", "ps", "pclm", "platen", "raster-pdf"] as const;
const [folder] = Deno.args;
const output = `${folder}/out`;
const outcomes: Record<string, number> = {};

async function job(index: number): Promise<void> {
  const kind = index % 10;
  const stop = new AbortController();
  const destinations: Record<number, PrinterOptions> = {
    0: { output },
    1: { output, signal: stop.signal },
    2: { output },
    3: { output: "/dev/full" },
    4: { printProgram: "false" },
    5: { copies: 2, pageOrder: "last-page-first" },
  };
  tuning.workers = index % 3 === 0;
  const printer = new Printer({ format: FORMATS[index % 7], pageSize: "1x1in", resolution: 72, ...destinations[kind] });
  await printer.print(async (painter) => {
    scene(index % 11)(painter);
    await printer.newPage();
    painter.drawText({ x: 0, y: 20 }, `Job ${index}`);
    if (kind === 1) stop.abort();
    if (kind === 2) throw new Error("No data");
  });
}

async function held(): Promise<object> {
  for (let round = 0; round < 3; round++) {
    await sleep(50);
    globalThis.gc();
  }
  const { heapUsed: heap, external, rss } = process.memoryUsage();
  return {
    ...{ heap, external, rss, workers: runningWorkers().length, files: readdirSync(folder) },
    threads: readdirSync("/proc/self/task").length,
    descriptors: readdirSync("/proc/self/fd").length,
    children: readFileSync(`/proc/self/task/${process.pid}/children`, "utf8").match(/\d+/g) ?? [],
  };
}

// The whole pool has started before the first count.
warmUp(PAINT, poolSize());
while (runningWorkers().length < poolSize()) await sleep(10);
let before;
for (let index = 0; index < 1000; index++) {
  if (index === 250) before = await held();
  const outcome = await job(index).then(() => "done", (error) => error.code ?? "thrown");
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
}
console.log(JSON.stringify({ outcomes, before, after: await held() }));
