// The job that each way of installing runs. Its digests must be those of the checkout.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { Printer } from "platen";

// Hebrew needs the bidirectional algorithm, the hyphen Unicode's line breaking, and the snowman the fallback font.
const TEXT = "Well-made pages (1/2), \u05e9\u05dc\u05d5\u05dd \u2603. ".repeat(60);

let workerBands = 0;
const watched = new WeakSet();

function countBands([reply]) {
  workerBands += reply.result?.bands?.length ?? 0;
}

function watch({ prototype }, listen) {
  const { postMessage } = prototype;
  prototype.postMessage = function (...args) {
    if (!watched.has(this)) listen(this);
    watched.add(this);
    return postMessage.apply(this, args);
  };
}

watch(Worker, (worker) => worker.on("message", countBands));
// Under Deno, a first job gets Web Workers.
if (globalThis.Worker) {
  watch(globalThis.Worker, (worker) => worker.addEventListener("message", ({ data }) => countBands(data)));
}

async function digest(output) {
  const printer = new Printer({ output, pageSize: "A4", threads: 2 });
  await printer.print(async (painter) => {
    for (let page = 0; page < 12; page++) {
      if (page > 0) await printer.newPage();
      painter.fillRect(painter.bounds, "#0a58ca20");
      painter.drawText({ x: 0, y: 20 }, `Page ${page + 1}`, { size: 14 });
      painter.drawTextBox({ x: 0, y: 40, width: 500, height: 700 }, TEXT, { size: 16 });
    }
  });
  const bytes = readFileSync(output);
  // A PDF holds the time at which it was made.
  if (output.endsWith(".pdf")) return /\+Arimo/.test(bytes.toString("latin1")) ? "has Arimo" : "lacks Arimo";
  return createHash("sha256").update(bytes).digest("hex");
}

/** Runs several jobs at once. */
export async function runJobs() {
  const digests = await Promise.all(["a.pwg", "b.pwg", "c.urf", "d.pdf"].map(digest));
  return { digests, usedWorkers: workerBands > 0 };
}
