// A thread of the pool.
import { parentPort, workerData } from "node:worker_threads";
import { serve } from "./serve.ts";

parentPort!.on("message", serve(parentPort!, workerData));
