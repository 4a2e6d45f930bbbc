// One HTTP POST on a connection of its own, so that no idle socket outlives it. It reads while it writes, since a
// printer may answer in the middle of an upload.
import { type ClientRequest, type IncomingMessage, request } from "node:http";
import { PrinterError } from "../errors.ts";
import { joinBytes, unlessAborted } from "../io/streams.ts";
import { codeOf } from "../io/system-error.ts";
import { limitError, limits } from "../limits.ts";
import { type ConnectionOptions, DEFAULT_TIMEOUT, openConnection, timeoutError } from "./connection.ts";
import type { Endpoint } from "./endpoint.ts";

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

export async function post(endpoint: Endpoint, content: Post, options: ConnectionOptions): Promise<HttpReply> {
  const { timeout = DEFAULT_TIMEOUT, signal } = options;
  const { upload, length = Infinity } = content;
  const { uri } = endpoint;
  const socket = await openConnection(endpoint, options);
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
    const lose = (cause: unknown): void => reject(lostError(uri, cause, upload && (isWritten ? "after" : "during")));
    const outgoing = request({
      method: "POST",
      path: endpoint.path,
      headers: headersFor(endpoint, content),
      createConnection: () => socket,
    });
    let isAnswered = false;
    outgoing.on("error", (cause) => isAnswered ? setTimeout(() => lose(cause)) : lose(cause));
    outgoing.on("response", (incoming) => {
      const status = incoming.statusCode!;
      const isEarly = !isWritten;
      const isHttp10 = incoming.httpVersion === "1.0";
      const head = { status, isEarly, isHttp10, challenges: incoming.headers["www-authenticate"] ?? "" };
      isAnswered = true;
      if (status !== 200) resolve({ ...head, body: new Uint8Array() });
      readBody(incoming, reject, lose, (body) => resolve({ ...head, body }));
    });
    const writeAll = async (): Promise<void> => {
      let written = 0;
      for await (const part of content.body) {
        for (let at = 0; at < part.length && !isOver; at += WRITE_BYTES) {
          const piece = part.subarray(at, at + WRITE_BYTES);
          written += piece.length;
          isWritten = written >= length;
          wait();
          // The request's own events tell what became of a failed write.
          if (!await write(outgoing, piece)) return;
        }
        if (isOver) return;
        // The time that the next page takes to paint is not the printer's.
        stopWaiting();
      }
      if (isOver) return;
      isWritten = true;
      wait();
      outgoing.end();
    };
    writeAll().catch(reject);
  });
  try {
    return await unlessAborted(exchange, signal);
  } catch (error) {
    isOver = true;
    if (!socket.destroyed) await upload?.beforeClose?.();
    throw error;
  } finally {
    isOver = true;
    timer = void clearTimeout(timer);
    socket.destroy();
  }
}

function headersFor({ host, port }: Endpoint, { length, authorization }: Post): Record<string, string> {
  return {
    // CUPS refuses any other name on a loopback connection.
    Host: `${host === "127.0.0.1" || host === "[::1]" ? "localhost" : host}:${port}`,
    "Content-Type": "application/ipp",
    "User-Agent": "Platen",
    // Asked to close, some servers do so before they have read the document. The socket is closed from this end.
    Connection: "keep-alive",
    ...length === undefined ? { "Transfer-Encoding": "chunked" } : { "Content-Length": `${length}` },
    ...authorization && { Authorization: authorization },
  };
}

function write(outgoing: ClientRequest, bytes: Uint8Array): Promise<boolean> {
  return new Promise((resolve) => outgoing.write(bytes, (error) => resolve(!error)));
}

function readBody(
  incoming: IncomingMessage,
  onTooLong: (error: Error) => void,
  onLost: (cause: unknown) => void,
  onWhole: (body: Uint8Array) => void,
): void {
  const parts: Uint8Array[] = [];
  let size = 0;
  incoming.on("error", onLost).on("end", () => onWhole(joinBytes(parts))).on("data", (part: Uint8Array) => {
    size += part.length;
    if (size <= limits.replyBytes) return void parts.push(part);
    onTooLong(limitError("replyBytes", `The printer's reply has over ${limits.replyBytes} bytes`));
    incoming.pause();
  });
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
  return codeOf(cause).startsWith("HPE_")
    ? fail("not-ipp", "does not answer in HTTP. Check the port, which is usually 631.")
    : fail("connection-lost", "closed the connection without an answer. Try again, or try ipps:// if it needs TLS.");
}
