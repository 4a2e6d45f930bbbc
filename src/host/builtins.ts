// The few of Node's modules that Deno imports at next to no cost. Only the entry that has files imports this.
import buffer from "node:buffer";
import path from "node:path";
import url from "node:url";
import workerThreads from "node:worker_threads";
import { provideBuiltins } from "./runtime.ts";

provideBuiltins({ "node:buffer": buffer, "node:path": path, "node:url": url, "node:worker_threads": workerThreads });
