// An input that can be read more than once, in pieces, whether it is a file, bytes, a stream or standard input.
import { InputError, LimitError, messageOf } from "../base/errors.ts";
import { jobLimits, limitError } from "../base/limits.ts";
import { describeSource, readSource, type Source, toPath } from "./files.ts";
import { Spool } from "./spool.ts";
import { type InputStream, isInputStream, partsOf } from "./streams.ts";
import { unlessAborted } from "../base/abort.ts";
import { joinBytes } from "../base/bytes.ts";
import { fileSystem } from "./file-system.ts";
import { builtin } from "./runtime.ts";

/** A path, a file URL, bytes, a stream, or "-" for standard input. */
export type Input = Source | InputStream;

export const PIECE_BYTES = 2 ** 18;

export interface InputFile {
  /** Follows a noun in a message. */
  readonly name: string;
  /** Where it is, if it is a plain file, which can be read again from there. */
  readonly path?: string;
  /** Its start: all of it, or enough to tell what it is. */
  readonly head: Uint8Array;
  pieces(): AsyncIterable<Uint8Array>;
  bytes(): Promise<Uint8Array>;
  close(): Promise<void>;
}

export async function openInput(input: Input, signal?: AbortSignal): Promise<InputFile> {
  if (input === "-") return spooled(builtin("node:process").stdin, "on standard input", signal);
  if (isInputStream(input)) return spooled(input, "given as a stream", signal);
  const name = describeSource(input);
  const path = typeof input === "string" || input instanceof URL ? toPath(input) : undefined;
  const facts = path === undefined ? undefined : await fileSystem().stat(path).catch(() => undefined);
  const place = facts?.isFile ? { path } : {};
  checkSize(facts?.size ?? 0, name);
  const close = (): Promise<void> => Promise.resolve();
  if (facts?.isFile && facts.size > PIECE_BYTES) {
    const pieces = (): AsyncGenerator<Uint8Array> => readPieces(path!, name);
    for await (const head of pieces()) {
      return {
        name,
        ...place,
        head,
        pieces,
        bytes: () => readSource(input, "file"),
        close,
      };
    }
  }
  // This also reads a pipe, and explains a path that cannot be read.
  const bytes = await unlessAborted(readSource(input, "file"), signal);
  checkSize(bytes.length, name);
  return {
    name,
    ...place,
    head: bytes.subarray(0, PIECE_BYTES),
    async *pieces() {
      for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
    },
    bytes: () => Promise.resolve(bytes),
    close,
  };
}

async function* readPieces(path: string, name: string): AsyncGenerator<Uint8Array> {
  const handle = await fileSystem().open(path, "read").catch((cause) => Promise.reject(unreadable(name, cause)));
  try {
    for (;;) {
      const piece = new Uint8Array(PIECE_BYTES);
      const bytesRead = await handle.read(piece).catch((cause) => Promise.reject(unreadable(name, cause)));
      if (bytesRead === 0) return;
      yield piece.subarray(0, bytesRead);
    }
  } finally {
    await handle.close();
  }
}

async function spooled(stream: InputStream, name: string, signal?: AbortSignal): Promise<InputFile> {
  const spool = new Spool();
  let waiting: Uint8Array[] = [];
  let bytes = 0;
  let total = 0;
  const flush = async (): Promise<void> => {
    await spool.append(joinBytes(waiting));
    waiting = [];
    bytes = 0;
  };
  try {
    for await (const part of partsOf(stream, signal)) {
      waiting.push(part);
      bytes += part.length;
      total += part.length;
      checkSize(total, name);
      if (bytes >= PIECE_BYTES) await flush();
    }
    await flush();
  } catch (cause) {
    await spool.close();
    signal?.throwIfAborted();
    throw cause instanceof LimitError ? cause : unreadable(name, cause);
  }
  async function* pieces(): AsyncGenerator<Uint8Array> {
    for (let index = 0; index < spool.length; index++) yield await spool.read(index);
  }
  return {
    name,
    head: await spool.read(0),
    pieces,
    async bytes() {
      const parts = [];
      for await (const piece of pieces()) parts.push(piece);
      return joinBytes(parts);
    },
    close: () => spool.close(),
  };
}

function checkSize(bytes: number, name: string): void {
  if (bytes > jobLimits().inputBytes) throw limitError("inputBytes", `The input ${name} has ${bytes} bytes or more`);
}

function unreadable(name: string, cause: unknown): InputError {
  return new InputError("unreadable-file", `Cannot read the input ${name}: ${messageOf(cause)}`, { cause });
}
