// One HTTP POST on a connection of its own, so that no idle socket outlives it. It reads while it writes, since a
// printer may answer in the middle of an upload.
import { Buffer } from "node:buffer";
import type { Duplex } from "node:stream";
import { setImmediate } from "node:timers";
import { LimitError, PrinterError } from "../../base/errors.ts";
import { unlessAborted } from "../../base/abort.ts";
import { type ConnectionOptions, DEFAULT_TIMEOUT, openConnection, timeoutError } from "./connection.ts";
import type { Endpoint } from "./endpoint.ts";
import { requestHead } from "./http-head.ts";
import { HttpReader, NotHttpError } from "./http-reader.ts";

/** How a caller takes part in the upload of a document. */
export interface UploadHooks {
  /** Called once the connection is open, from when the printer may have part of the document. */
  onStart?(): void;
  /** Asked whenever the printer has been silent for the timeout. */
  isWorthWaiting?(): Promise<boolean>;
  /** Runs before a failed upload's socket is closed, which a printer may take for the document's end. */
  beforeClose?(): Promise<void>;
}

export interface Post {
  readonly body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Without it, the body is sent in chunks. */
  readonly length?: number;
  readonly authorization?: string;
  /** Present if the body holds a document. */
  readonly upload?: UploadHooks;
}

export interface HttpReply {
  readonly status: number;
  readonly isHttp10: boolean;
  readonly challenges: string;
  /** Empty unless the status is 200. */
  readonly body: Uint8Array;
  /** Whether it came before the whole request was written. */
  readonly isEarly: boolean;
}

export const MAY_HAVE_PRINTED = "The job may have printed, so it was not sent again. ";
/** Small enough that a slow printer's progress shows within the timeout. */
const WRITE_BYTES = 64 * 1024;
const LINE_END = Buffer.from("\r\n");

export async function post(endpoint: Endpoint, content: Post, options: ConnectionOptions): Promise<HttpReply> {
  const { timeout = DEFAULT_TIMEOUT, signal } = options;
  const { upload, length = Infinity } = content;
  const { uri } = endpoint;
  const socket = await openConnection(endpoint, options);
  const reader = new HttpReader(socket);
  upload?.onStart?.();
  let isWritten = false;
  let isOver = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const exchange = new Promise<HttpReply>((resolve, reject) => {
    const stopWaiting = (): void => {
      timer = void clearTimeout(timer);
    };
    const wait = (): void => {
      stopWaiting();
      if (isOver) return;
      timer = setTimeout(async () => {
        const goesOn = await upload?.isWorthWaiting?.().catch(reject);
        if (timer !== own) return;
        if (goesOn) wait();
        else reject(timeoutError(uri, timeout, upload ? MAY_HAVE_PRINTED : ""));
      }, timeout);
      const own = timer;
    };
    const read = async (): Promise<HttpReply> => {
      const head = await reader.head();
      const { status, isHttp10, fields } = head;
      const isEarly = !isWritten;
      const body = status === 200 ? await reader.body(head) : new Uint8Array();
      return { status, isEarly, isHttp10, challenges: fields.get("www-authenticate") ?? "", body };
    };
    read().then(resolve, (cause) => {
      reject(cause instanceof LimitError ? cause : lostError(uri, cause, upload && (isWritten ? "after" : "during")));
    });
    const write = bodyWriter(socket, headOf(endpoint, content), length === Infinity);
    const writeAll = async (): Promise<void> => {
      let written = 0;
      for await (const part of content.body) {
        for (let at = 0; at < part.length && !isOver; at += WRITE_BYTES) {
          const piece = part.subarray(at, at + WRITE_BYTES);
          written += piece.length;
          isWritten = written >= length;
          wait();
          // The reader tells what became of a failed write.
          if (!await write(piece)) return;
        }
        if (isOver) return;
        // The time that the next page takes to paint is not the printer's.
        stopWaiting();
      }
      if (isOver) return;
      isWritten = true;
      wait();
      if (length === Infinity) await write(new Uint8Array());
    };
    writeAll().catch(reject);
  });
  try {
    return await unlessAborted(exchange, signal);
  } catch (error) {
    isOver = true;
    reader.release();
    if (!socket.destroyed && !socket.readableEnded) await upload?.beforeClose?.();
    throw error;
  } finally {
    isOver = true;
    timer = void clearTimeout(timer);
    socket.destroy();
  }
}

function headOf(endpoint: Endpoint, { length, authorization }: Post): Uint8Array {
  return requestHead(endpoint, `POST ${endpoint.path}`, {
    "Content-Type": "application/ipp",
    // Asked to close, some servers do so before they have read the document. The socket is closed from this end.
    Connection: "keep-alive",
    ...length === undefined ? { "Transfer-Encoding": "chunked" } : { "Content-Length": `${length}` },
    ...authorization && { Authorization: authorization },
  });
}

/** The head goes with the first piece, and an empty chunk ends the body. Each call says whether it was written. */
function bodyWriter(socket: Duplex, head: Uint8Array, isChunked: boolean): (piece: Uint8Array) => Promise<boolean> {
  const unsent = [head];
  return (piece) => {
    const framed = isChunked ? [Buffer.from(piece.length.toString(16)), LINE_END, piece, LINE_END] : [piece];
    const bytes = Buffer.concat([...unsent.splice(0), ...framed]);
    // The socket is read between writes, since a write to a printer that has answered and hung up loses the answer.
    return new Promise((resolve) => socket.write(bytes, (error) => setImmediate(() => resolve(!error))));
  };
}

function lostError(uri: string, cause: unknown, upload: "during" | "after" | undefined): PrinterError {
  const fail = (code: PrinterError["code"], what: string): PrinterError =>
    new PrinterError(code, `The printer at ${uri} ${what}`, { cause });
  if (upload === "after") {
    return fail("job-unconfirmed", `took the document but did not confirm it. ${MAY_HAVE_PRINTED}Look at the printer.`);
  }
  if (upload === "during") {
    const advice = "Part of the job may have printed, so it was not sent again. Look at the printer.";
    return fail("upload-interrupted", `closed the connection in the middle of the document. ${advice}`);
  }
  return cause instanceof NotHttpError
    ? fail("not-ipp", `does not answer in HTTP: ${cause.message}. Check the port, which is usually 631.`)
    : fail("connection-lost", "closed the connection without an answer. Try again, or try ipps:// if it needs TLS.");
}
