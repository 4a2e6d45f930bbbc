// How each runtime starts a worker, and passes its messages.
import { messageOf } from "../../base/errors.ts";
import { fileSystem } from "../file-system.ts";
import { becomePoolThread, builtin, deno, isBrowser, node } from "../runtime.ts";
import type { FromThread, ToThread } from "./task.ts";
import { launch, obey, type Order } from "./launcher.ts";

/** A `small` one paints, and stays. A `large` one has a heap for reading a whole file. */
export type WorkerKind = "small" | "large";

const HEAPS = {
  // This keeps a long job's memory flat.
  small: { maxYoungGenerationSizeMb: 3 },
  // A long file would grow the nursery to several times this, for little speed. And where a heap may reach 2 GB, V8
  // lets it grow to four times what is alive before it collects, where else it allows twice.
  large: { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 2000 },
};

/** The name by which a worker knows its kind, under Deno, which has both. */
const WEB_WORKER = "platen";

type Post<Message> = (message: Message, moved: readonly ArrayBufferLike[]) => void;

export interface WorkerHandle {
  readonly post: Post<ToThread>;
  /** Whether its messages pass through another thread, and are copied there. */
  readonly isRelayed?: boolean;
  keepProcessAlive(keeps: boolean): void;
  terminate(): void;
}

export interface Listener {
  hear(message: FromThread): void;
  onDeath(why: string): void;
}

interface Endpoint {
  postMessage(message: unknown, moved: never): void;
}

/** Deno searches a message for ports, through every element of its typed arrays. It does not look into a Set. */
function poster<Message>(endpoint: Endpoint): Post<Message> {
  return (message, moved) => endpoint.postMessage(new Set([message]), moved as never);
}

function entryUrl(): URL {
  return new URL(import.meta.url.endsWith(".ts") ? "../../worker.ts" : "./platen-worker.js", import.meta.url);
}

/** A process that needs a second is likely a server. */
let largeWorkers = 0;

/** Gives `undefined` where it is plain at once that no worker can start. */
export function startWorker(kind: WorkerKind, listener: Listener): WorkerHandle | undefined {
  try {
    const entry = entryUrl();
    // A bundle has no such file, and Deno would report that on standard error.
    if (entry.protocol === "file:") fileSystem().statSync(entry);
    if (deno && kind === "large" && largeWorkers++ > 0) {
      return launch((own) => startNodeWorker(entry, "small", own), listener);
    }
    const isWeb = isBrowser || (kind === "small" && refOfWebWorkers() !== undefined);
    return isWeb ? startWebWorker(entry, listener) : startNodeWorker(entry, kind, listener);
  } catch {
    return undefined;
  }
}

/**
 * Deno's Web Workers start in a fifth of the time of Node's kind, but would keep the process alive. Deno has a method
 * against that, under a symbol that it does not document. A version that lacks it gets Node's kind.
 */
function refOfWebWorkers(): ((this: Worker, keeps: boolean) => void) | undefined {
  if (!deno) return undefined;
  const methods = Object.getOwnPropertySymbols(Worker.prototype).map((key) => Reflect.get(Worker.prototype, key));
  return methods.find((method) => typeof method === "function" && /#refCount.*unrefOpPromise/s.test(`${method}`));
}

/** Deno counts these calls, so only a change is passed on. A worker starts by keeping the process alive. */
function keeper(change: (keeps: boolean) => void): WorkerHandle["keepProcessAlive"] {
  let isKeeping = true;
  return (keeps) => {
    if (keeps !== isKeeping) change(keeps);
    isKeeping = keeps;
  };
}

function importOf(entry: URL): string {
  return `import ${JSON.stringify(entry)};`;
}

function startWebWorker(entry: URL, { hear, onDeath }: Listener): WorkerHandle {
  // A browser starts only a script of the page's own origin, which may then import any.
  const isForeign = isBrowser && entry.origin !== location.origin;
  const script = isForeign ? URL.createObjectURL(new Blob([importOf(entry)], { type: "text/javascript" })) : entry;
  const worker = new Worker(script, { type: "module", name: WEB_WORKER });
  const ref = refOfWebWorkers();
  worker.onmessage = ({ data: [message] }) => hear(message);
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message);
  };
  return {
    post: poster(worker),
    keepProcessAlive: keeper((keeps) => ref?.call(worker, keeps)),
    terminate(): void {
      worker.terminate();
      onDeath("it was ended");
    },
  };
}

function startNodeWorker(entry: URL, kind: keyof typeof HEAPS, { hear, onDeath }: Listener): WorkerHandle {
  // This kind starts only from a file or a data URL.
  const script = entry.protocol === "file:"
    ? entry
    : new URL(`data:text/javascript,${encodeURIComponent(importOf(entry))}`);
  const worker = new (builtin("node:worker_threads").Worker)(script, { resourceLimits: HEAPS[kind], execArgv: [] });
  worker.on("message", ([message]) => hear(message));
  worker.on("error", (error) => onDeath(messageOf(error)));
  worker.on("exit", (status) => onDeath(`it ended with status ${status}`));
  return {
    post: poster(worker),
    keepProcessAlive: keeper((keeps) => worker[keeps ? "ref" : "unref"]()),
    terminate: () => void worker.terminate(),
  };
}

/** A worker's own end. */
export function connectToParent(hear: (message: ToThread) => void): Post<FromThread> {
  becomePoolThread();
  const scope = globalThis as unknown as Endpoint & { name?: string; onmessage?(event: { data: Set<ToThread> }): void };
  if (!node && (!deno || scope.name === WEB_WORKER)) {
    scope.onmessage = ({ data: [message] }) => hear(message);
    return poster(scope);
  }
  const port = builtin("node:worker_threads").parentPort!;
  port.on("message", ([message]: Set<ToThread | Order>) => {
    if (!("launched" in message)) return hear(message);
    obey(message, (listener) => startNodeWorker(entryUrl(), "large", listener), (news) => poster(port)(news, []));
  });
  return poster(port);
}
