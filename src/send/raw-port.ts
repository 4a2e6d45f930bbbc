// One connection to a printer's raw port. The printer may talk at any time, and all of that is read: left unread, it
// would turn our close into a reset, which throws away what the printer has not read yet.
import { Buffer } from "node:buffer";
import type { Socket } from "node:net";
import { PrinterError } from "../base/errors.ts";
import { unlessAborted } from "../base/abort.ts";
import { causeOf } from "../host/system-error.ts";
import { backlogOf } from "./tcp-backlog.ts";
import { openConnection } from "./ipp/connection.ts";
import type { Endpoint } from "./ipp/endpoint.ts";

/** In milliseconds. */
export interface Waits {
  /** For an answer, and for a printer that has the whole job and says nothing more. */
  readonly timeout: number;
  /** For a printer that has stopped reading. */
  readonly patience: number;
  readonly signal: AbortSignal;
}

/** The printer has closed its side. It has a cause if it broke off. */
type Closed = { readonly cause?: unknown };
type Outcome = "done" | "late" | Closed;

/** In milliseconds: how long a connection waits for its job after a question, and how often a backlog is looked at. */
const KEPT_FOR = 30_000;
const POLL_INTERVAL = 500;
const MAX_ANSWER = 4096;

/** A port serves one connection at a time, and some need a while before the next. So a job follows its question. */
const kept = new Map<string, RawPort>();

export class RawPort {
  readonly #socket: Socket;
  readonly #uri: string;
  readonly #backlog: () => number | undefined;
  #sent = 0;
  #heard = "";
  #heardAt = 0;
  #isEnded = false;
  #closed: Closed | undefined;
  #onClose: ((outcome: Closed) => void) | undefined;
  #onHeard: (() => void) | undefined;
  #stopKeeping: (() => void) | undefined;

  private constructor(socket: Socket, uri: string) {
    this.#socket = socket;
    this.#uri = uri;
    this.#backlog = backlogOf(socket);
    const close = (cause?: unknown): void => {
      this.#closed ??= { cause };
      this.#onClose?.(this.#closed);
    };
    socket.on("error", close).on("close", () => close());
    socket.on("end", () => close(!this.#isEnded || this.#backlog() ? "it closed before the job's end" : undefined));
    socket.on("data", (bytes: Uint8Array) => {
      this.#heard = (this.#heard + Buffer.from(bytes).toString("latin1")).slice(-MAX_ANSWER);
      this.#heardAt = Date.now();
      this.#onHeard?.();
    });
  }

  /** The caller must have the port's turn. */
  static async open(endpoint: Endpoint, { timeout, signal }: Waits): Promise<RawPort> {
    const waiting = kept.get(endpoint.uri);
    if (waiting) waiting.#stopKeeping!();
    if (waiting && !waiting.#closed) return waiting;
    waiting?.close();
    return new RawPort(await openConnection(endpoint, { signal, timeout }) as Socket, endpoint.uri);
  }

  /** Leaves it open for the next job, without keeping the process alive. It closes early if the signal fires. */
  keep(signal: AbortSignal): void {
    const close = (): void => this.close();
    const late = AbortSignal.timeout(KEPT_FOR);
    for (const each of [signal, late]) each.addEventListener("abort", close);
    this.#socket.unref();
    kept.set(this.#uri, this);
    this.#stopKeeping = () => {
      this.#stopKeeping = undefined;
      for (const each of [signal, late]) each.removeEventListener("abort", close);
      this.#socket.ref();
      kept.delete(this.#uri);
    };
    if (signal.aborted) close();
  }

  close(): void {
    this.#stopKeeping?.();
    this.#socket.destroy();
  }

  /** Drops what the system still holds, which a plain close would go on sending. */
  reset(): void {
    if (!this.#socket.destroyed) this.#socket.resetAndDestroy();
  }

  /** Gives the answer's match, or nothing if none came in time. */
  async ask(question: string, answer: RegExp, within: number, signal: AbortSignal): Promise<string[] | undefined> {
    this.#heard = "";
    await this.#within(within, signal, (done) => {
      this.#onHeard = () => answer.test(this.#heard) && done("done");
      this.#socket.write(question);
    });
    this.#onHeard = undefined;
    return answer.exec(this.#heard) ?? undefined;
  }

  async write(bytes: Uint8Array, { patience, signal }: Waits): Promise<void> {
    const outcome = await this.#within(patience, signal, (done) => {
      this.#socket.write(bytes, (cause) => done(cause ? { cause } : "done"));
    });
    if (outcome === "late") throw this.#stalledError(patience, this.#backlog() ?? 0);
    if (outcome === "done") {
      this.#sent += bytes.length;
      return;
    }
    const why = outcome.cause ? ` (${causeOf(outcome.cause)})` : "";
    const message = `The printer at ${this.#uri} broke off${why} ${afterBytes(this.#sent)}`;
    throw new PrinterError("upload-interrupted", message, outcome);
  }

  /**
   * Ends the job, and waits until the printer closes the connection, which it does once it has read everything.
   * Resolves to false if it falls silent instead, with no byte known to be waiting for it.
   */
  async end({ timeout, patience, signal }: Waits): Promise<boolean> {
    this.#isEnded = true;
    this.#socket.end();
    let left: number | undefined;
    let movedAt = Date.now();
    for (;;) {
      const outcome = await this.#within(Math.min(POLL_INTERVAL, timeout / 4), signal, () => {});
      if (typeof outcome !== "string") return this.#unlessBroken(outcome);
      const backlog = this.#backlog();
      const now = Date.now();
      if (backlog !== left) movedAt = now;
      left = backlog;
      const isStalled = now - movedAt >= patience;
      if (left && isStalled) throw this.#stalledError(patience, left);
      if (!left && now - Math.max(movedAt, this.#heardAt) >= timeout) return false;
      // A printer may report its status for ever.
      if (!left && now - movedAt >= Math.max(patience, 10 * timeout)) return false;
    }
  }

  #unlessBroken(outcome: Closed): true {
    if (!outcome.cause) return true;
    const message = `The printer at ${this.#uri} broke off once the job was on its way (${causeOf(outcome.cause)}). ` +
      "Some or all of it may have printed, so it is not sent again. Look at the printer first.";
    throw new PrinterError("job-unconfirmed", message, outcome);
  }

  #stalledError(patience: number, left: number): PrinterError {
    const message = `The printer at ${this.#uri} took nothing for ${patience / 1000} s, ` +
      `${afterBytes(Math.max(0, this.#sent - left))} Check its paper, or raise the timeout.`;
    return new PrinterError("printer-timeout", message);
  }

  async #within(
    wait: number,
    signal: AbortSignal,
    start: (done: (outcome: Outcome) => void) => void,
  ): Promise<Outcome> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const own = new Promise<Outcome>((resolve) => {
      timer = setTimeout(() => resolve("late"), wait);
      this.#onClose = resolve;
      if (this.#closed) resolve(this.#closed);
      else start(resolve);
    });
    return await unlessAborted(own, signal).finally(() => clearTimeout(timer));
  }
}

function afterBytes(count: number): string {
  return `after ${count} bytes. A part of the job may print, so it is not sent again.`;
}
