// A Web Worker with the calls and events of Node's. Deno starts one in a third of the time, but it keeps the process
// alive, so it ends once nobody waits for it.
import { EventEmitter } from "node:events";
import { clearTimeout, setTimeout } from "node:timers";

/** In milliseconds. It outlasts the decoding of a photograph, between two pages. */
const IDLE_TIME = 1000;

export class WebThread extends EventEmitter {
  readonly #worker: Worker;
  #idle: ReturnType<typeof setTimeout> | undefined;

  constructor(file: URL, workerData: unknown) {
    super();
    this.#worker = new Worker(file, { type: "module" });
    this.#worker.onmessage = ({ data }) => this.emit("message", data);
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.emit("error", new Error(event.message));
      this.terminate();
    };
    this.postMessage(new Set([workerData]));
  }

  postMessage(message: unknown, moved: readonly ArrayBuffer[] = []): void {
    this.#worker.postMessage(message, [...moved]);
  }

  ref(): void {
    clearTimeout(this.#idle);
  }

  unref(): void {
    clearTimeout(this.#idle);
    this.#idle = setTimeout(() => this.terminate(), IDLE_TIME).unref();
  }

  terminate(): void {
    clearTimeout(this.#idle);
    this.#worker.terminate();
    this.emit("exit", 0);
  }
}
