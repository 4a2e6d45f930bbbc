// A worker that starts others, and passes their messages on. Deno holds whichever thread starts a worker, and on a busy
// machine for long, so a server's main thread leaves that to this one.
import type { FromThread, ToThread } from "./task.ts";
import type { Listener, WorkerHandle } from "./workers.ts";

export interface Order {
  readonly launched: number;
  readonly order: ToThread | "start" | "end";
}

export type News = { readonly launched: number } & ({ readonly message: FromThread } | { readonly death: string });

type Start = (listener: Listener) => WorkerHandle;

const listeners = new Map<number, Listener>();
const awaited = new Set<number>();
let launcher: WorkerHandle | undefined;
let lastId = 0;

/** The main thread's end. `start` is for the launcher itself. */
export function launch(start: Start, listener: Listener): WorkerHandle {
  const launched = ++lastId;
  launcher ??= start({
    hear(given): void {
      const news = given as unknown as News;
      const listener = given === "ready" ? undefined : listeners.get(news.launched);
      if (listener && "death" in news) listener.onDeath(news.death);
      else if (listener && "message" in news) listener.hear(news.message);
    },
    onDeath(why): void {
      launcher = undefined;
      for (const { onDeath } of [...listeners.values()]) onDeath(why);
    },
  });
  const tell = (order: Order["order"]): void => launcher?.post({ launched, order } as never, []);
  listeners.set(launched, listener);
  tell("start");
  return {
    isRelayed: true,
    post: tell,
    keepProcessAlive(keeps): void {
      awaited[keeps ? "add" : "delete"](launched);
      launcher?.keepProcessAlive(awaited.size > 0);
    },
    terminate(): void {
      listeners.delete(launched);
      tell("end");
    },
  };
}

const workers = new Map<number, WorkerHandle>();

/** The launcher's end. */
export function obey({ launched, order }: Order, start: Start, tell: (news: News) => void): void {
  if (order === "start") {
    const hear = (message: FromThread): void => tell({ launched, message });
    workers.set(launched, start({ hear, onDeath: (death) => tell({ launched, death }) }));
  } else if (order === "end") {
    workers.get(launched)?.terminate();
    workers.delete(launched);
  } else workers.get(launched)?.post(order, []);
}
