import { isMainThread, parentPort, Worker } from "node:worker_threads";

if (isMainThread) {
  const worker = new Worker(new URL(import.meta.url));
  worker.on("message", (result) => {
    console.log(JSON.stringify(result));
    worker.terminate();
  });
} else {
  const { runJobs } = await import("./job.mjs");
  parentPort.postMessage(await runJobs());
}
