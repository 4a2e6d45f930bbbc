// A thread that starts worker threads and passes their messages on. Deno holds whichever thread starts a worker, and on a
// busy machine for long.
import { parentPort, type Worker } from "node:worker_threads";
import type { LauncherNews, LauncherOrder } from "./launched.ts";
import { startWorker } from "./workers.ts";

const port = parentPort!;
const workers = new Map<number, Worker>();

function tell(news: LauncherNews): void {
  port.postMessage(new Set([news]));
}

function launch(id: number, workerData: unknown): void {
  const worker = startWorker("reader", { workerData });
  if (!worker) return tell({ id, event: "exit", value: 1 });
  workers.set(id, worker);
  worker.on("message", (value) => tell({ id, event: "message", value }));
  worker.on("error", ({ message }: Error) => tell({ id, event: "error", value: { message } }));
  worker.on("exit", (value) => tell({ id, event: "exit", value }));
}

port.on("message", ([{ id, order, value }]: Set<LauncherOrder>) => {
  if (order === "start") return launch(id, value);
  if (order === "post") return workers.get(id)?.postMessage(value);
  void workers.get(id)?.terminate();
  workers.delete(id);
});
