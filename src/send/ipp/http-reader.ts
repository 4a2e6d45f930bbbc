// Reads HTTP replies as leniently as CUPS does. The parser of node:http refuses a repeated Content-Length.
import type { Buffer } from "node:buffer";
import type { Duplex } from "node:stream";
import { joinBytes } from "../../base/bytes.ts";
import { jobLimits, limitError } from "../../base/limits.ts";

export interface ReplyHead {
  readonly status: number;
  readonly isHttp10: boolean;
  /** By their names in lower case. The values of a repeated field are joined by commas. */
  readonly fields: ReadonlyMap<string, string>;
}

/** What came is not HTTP. Its message is a clause that says why. */
export class NotHttpError extends Error {}

export const SWITCHING_PROTOCOLS = 101;
const LINE_FEED = 0x0a;
/** The maximum size in bytes of a head, or of the line before a chunk. */
const HEAD_BYTES = 64 * 1024;

export class HttpReader {
  readonly #socket: Duplex;
  readonly #parts: Buffer[] = [];
  /** Set once no more will come. What came before it is still read, so a reply outranks a reset. */
  #end: { readonly error?: unknown } | undefined;
  #wake: (() => void) | undefined;
  #room = HEAD_BYTES;

  constructor(socket: Duplex) {
    this.#socket = socket;
    socket.on("data", this.#onData).on("end", this.#onEnd).on("close", this.#onEnd).on("error", this.#onError);
    socket.resume();
  }

  /** Leaves the socket to the next reader. */
  release(): void {
    this.#socket.pause().off("data", this.#onData).off("end", this.#onEnd).off("close", this.#onEnd);
  }

  /** The next head that is more than a note of progress, such as "100 Continue". */
  async head(): Promise<ReplyHead> {
    this.#room = HEAD_BYTES;
    for (;;) {
      const head = await this.#anyHead();
      if (head.status >= 200 || head.status === SWITCHING_PROTOCOLS) return head;
    }
  }

  async body({ fields }: ReplyHead): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    let size = 0;
    const read = async (length: number): Promise<void> => {
      const end = size + length;
      while (size < end) {
        if (length === Infinity && !await this.#hasMore()) return;
        const part = await this.#take(end - size);
        size += part.length;
        if (size > jobLimits().replyBytes) {
          throw limitError("replyBytes", `The printer's reply has over ${jobLimits().replyBytes} bytes`);
        }
        parts.push(part);
      }
    };
    if (/\bchunked$/i.test(fields.get("transfer-encoding") ?? "")) {
      for (let length = await this.#chunkLength(); length > 0; length = await this.#chunkLength()) await read(length);
    } else await read(lengthOf(fields.get("content-length")));
    return joinBytes(parts);
  }

  async #anyHead(): Promise<ReplyHead> {
    // Byte by byte, since another protocol may never end its line. The last chunk of an earlier reply may come first.
    for (let start = ""; start !== "HTTP/";) {
      start = (start + (await this.#take(1)).toString("latin1")).replace(/^[0\r\n]/, "");
      this.#spend(1);
      if (!"HTTP/".startsWith(start)) throw new NotHttpError("it has no status line");
    }
    const [, version, status] = /^(\d\.\d) +(\d{3})\b/.exec(await this.#line()) ?? [];
    if (!status) throw new NotHttpError("its status line is damaged");
    const fields = new Map<string, string>();
    let name = "";
    for (let line = await this.#line(); line; line = await this.#line()) {
      const isFolded = /^[ \t]/.test(line);
      const colon = isFolded ? -1 : line.indexOf(":");
      if (!isFolded) name = line.slice(0, Math.max(0, colon)).trim().toLowerCase();
      const before = fields.has(name) ? fields.get(name) + (isFolded ? " " : ", ") : "";
      fields.set(name, before + line.slice(colon + 1).trim());
    }
    return { status: Number(status), isHttp10: version === "1.0", fields };
  }

  async #chunkLength(): Promise<number> {
    this.#room = HEAD_BYTES;
    // The line end of the chunk before comes first.
    const line = await this.#line() || await this.#line();
    if (!/^[\da-f]{1,12}[ \t]*(;|$)/i.test(line)) throw new NotHttpError("a chunk has no length");
    return parseInt(line, 16);
  }

  async #line(): Promise<string> {
    let line = "";
    for (let isWhole = false; !isWhole;) {
      await this.#hasMore();
      const length = (this.#parts[0]?.indexOf(LINE_FEED) ?? -1) + 1;
      const part = await this.#take(length || Infinity);
      this.#spend(part.length);
      line += part.toString("latin1");
      isWhole = length > 0;
    }
    return line.slice(0, line.endsWith("\r\n") ? -2 : -1);
  }

  #spend(bytes: number): void {
    this.#room -= bytes;
    if (this.#room < 0) throw new NotHttpError(`its head has over ${HEAD_BYTES} bytes`);
  }

  /** At least one byte. */
  async #take(max: number): Promise<Buffer> {
    if (!await this.#hasMore()) throw new Error("the connection was closed");
    const [first] = this.#parts;
    if (first.length <= max) return this.#parts.shift()!;
    this.#parts[0] = first.subarray(max);
    return first.subarray(0, max);
  }

  async #hasMore(): Promise<boolean> {
    while (this.#parts.length === 0 && !this.#end) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
    if (this.#parts.length === 0 && this.#end?.error) throw this.#end.error;
    return this.#parts.length > 0;
  }

  readonly #onData = (part: Buffer): void => {
    if (part.length > 0) this.#parts.push(part);
    this.#wake?.();
  };

  readonly #onEnd = (): void => this.#onError(undefined);

  readonly #onError = (error: unknown): void => {
    this.#end ??= { error };
    this.#wake?.();
  };
}

/** Without a length, the body lasts until the connection ends. */
function lengthOf(field: string | undefined): number {
  if (field === undefined) return Infinity;
  const lengths = field.split(",").map((length) => /^\d{1,15}$/.test(length.trim()) ? Number(length) : NaN);
  if (lengths.every((length) => length === lengths[0])) return lengths[0];
  throw new NotHttpError("its Content-Length is not one number");
}
