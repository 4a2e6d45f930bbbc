// A printer's raw port. It takes bytes, and says nothing of what becomes of them. It cannot take a job back either, so
// nothing is sent until the document is whole, and nothing is ever sent twice.
import type { Socket } from "node:net";
import { ArgumentError, PrinterError, show, type Warning } from "../../errors.ts";
import { formats } from "../../formats/table.ts";
import { Spool } from "../../io/spool.ts";
import { unlessAborted } from "../../io/streams.ts";
import { causeOf } from "../../io/system-error.ts";
import { DEFAULT_TIMEOUT, openConnection } from "../../ipp/connection.ts";
import type { Endpoint } from "../../ipp/endpoint.ts";
import { takeTurn } from "../../ipp/turns.ts";
import type { Sender, Settlement } from "../destination.ts";
import type { PrinterOptions } from "../options.ts";

const DEFAULT_PORT = 9100;
/** A printer reads no faster than it prints, and cannot say that it is busy, so it is given this many timeouts. */
const PATIENCE = 30;
/** In milliseconds. Some printers never close their side. */
const LONGEST_GOODBYE = 2000;
const PIECE_BYTES = 2 ** 16;

export function settleWithSocket(uri: string, wishes: PrinterOptions): { settlement: Settlement; sender: Sender } {
  const endpoint = endpointOf(uri);
  const format = checkFormat(wishes);
  const reasons = [`Format: ${format}, as asked. A raw port cannot say what it takes, nor whether a job was printed.`];
  const send: Sender["send"] = async (document, { signal }) => {
    const spool = new Spool();
    try {
      for await (const part of document) await spool.append(part);
      const turn = takeTurn(endpoint.uri);
      try {
        await unlessAborted(turn.ready, signal);
        await upload(endpoint, spool, wishes.timeout, signal);
      } finally {
        turn.release();
      }
    } finally {
      await spool.close();
    }
  };
  return { settlement: { reasons, warnings: unsaid(wishes, format) }, sender: { readsOnce: true, send } };
}

function endpointOf(uri: string): Endpoint {
  const url = URL.canParse(uri) ? new URL(uri) : undefined;
  if (!url?.hostname || url.port === "0" || url.username || url.pathname.length > 1) {
    const message = `${
      show(uri.replace(/\/\/.*@/, "//"))
    } is no address of a raw port. Give socket://HOST or socket://HOST:PORT.`;
    throw new ArgumentError("invalid-option", message);
  }
  const host = url.hostname.toLowerCase();
  const port = Number(url.port || DEFAULT_PORT);
  return {
    uri: `socket://${host}:${port}`,
    host,
    port,
    path: "",
    isSecure: false,
    credentials: undefined,
    zone: undefined,
  };
}

function checkFormat({ format }: PrinterOptions): string {
  if (typeof format === "object") return format.mediaType;
  const names: string[] = formats.filter(({ isForPrinters }) => isForPrinters).map(({ name }) => name);
  if (format && names.includes(format)) return format;
  const message = `A raw port cannot say what its printer reads. Give the format: one of ${names.join(", ")}.`;
  throw new ArgumentError("invalid-option", message);
}

/** A PDF has no place for what a request would have asked. */
function unsaid(wishes: PrinterOptions, format: string): Warning[] {
  const names = [...format.endsWith("pdf") ? ["duplex", "paperSource", "paperType", "quality"] : [], "outputBin"];
  return names.filter((name) => (wishes[name as "duplex"] ?? "none") !== "none").map((name) => {
    return { code: "setting-ignored", message: `A raw port cannot be told the ${name} here. Set it at the printer.` };
  });
}

async function upload(
  endpoint: Endpoint,
  spool: Spool,
  timeout: number | undefined,
  signal: AbortSignal,
): Promise<void> {
  const socket = await openConnection(endpoint, { signal, timeout }) as Socket;
  const line = new Line(socket, endpoint.uri, timeout ?? PATIENCE * DEFAULT_TIMEOUT, signal);
  try {
    for (let index = 0; index < spool.length; index++) {
      const part = await spool.read(index);
      for (let at = 0; at < part.length; at += PIECE_BYTES) await line.write(part.subarray(at, at + PIECE_BYTES));
    }
    await line.end();
  } catch (error) {
    // A reset drops what the system still holds, which a plain close would go on sending.
    if (!socket.destroyed) socket.resetAndDestroy();
    throw error;
  } finally {
    socket.destroy();
  }
}

/** The printer has closed its side. It has a cause if it broke off. */
type Closed = { readonly cause?: unknown };
type Outcome = "done" | "late" | Closed;

class Line {
  #sent = 0;
  #closed: Closed | undefined;
  #onClose: ((outcome: Closed) => void) | undefined;

  constructor(
    private readonly socket: Socket,
    private readonly uri: string,
    private readonly timeout: number,
    private readonly signal: AbortSignal,
  ) {
    const close = (cause?: unknown): void => {
      this.#closed ??= { cause };
      this.#onClose?.(this.#closed);
    };
    socket.on("error", close).on("close", () => close());
    // Some printers answer with their status. Left unread, that would turn our close into a reset.
    socket.resume();
  }

  async write(bytes: Uint8Array): Promise<void> {
    const outcome = await this.#within(
      this.timeout,
      (done) => this.socket.write(bytes, (cause) => done(cause ? { cause } : "done")),
    );
    if (outcome === "done") {
      this.#sent += bytes.length;
      return;
    }
    const after = `after ${this.#sent} bytes. A part of the job may print, so it is not sent again.`;
    if (outcome === "late") {
      const message = `The printer at ${this.uri} took nothing for ${this.timeout / 1000} s, ${after} ` +
        "Check its paper, or raise the timeout.";
      throw new PrinterError("printer-timeout", message);
    }
    const why = outcome.cause ? ` (${causeOf(outcome.cause)})` : "";
    throw new PrinterError("upload-interrupted", `The printer at ${this.uri} broke off${why} ${after}`, outcome);
  }

  async end(): Promise<void> {
    const outcome = await this.#within(Math.min(this.timeout, LONGEST_GOODBYE), () => this.socket.end());
    if (typeof outcome === "string" || !outcome.cause) return;
    const message = `The printer at ${this.uri} broke off once the job was on its way (${causeOf(outcome.cause)}). ` +
      "It may have printed, so it is not sent again. Look at the printer first.";
    throw new PrinterError("job-unconfirmed", message, outcome);
  }

  async #within(milliseconds: number, start: (done: (outcome: Outcome) => void) => void): Promise<Outcome> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const own = new Promise<Outcome>((resolve) => {
      timer = setTimeout(() => resolve("late"), milliseconds);
      this.#onClose = resolve;
      if (this.#closed) resolve(this.#closed);
      else start(resolve);
    });
    return await unlessAborted(own, this.signal).finally(() => clearTimeout(timer));
  }
}
