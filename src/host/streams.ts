// The web's streams and Node's, as sources and targets.
import { InputError, messageOf, OutputError, show } from "../base/errors.ts";
import { joinBytes, utf8 } from "../base/bytes.ts";
import { unlessAborted } from "../base/abort.ts";
import { builtin, isBrowser } from "./runtime.ts";

/** A web stream, a Node stream, or anything else that gives bytes in turn. */
export type InputStream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** What Platen uses of a Node stream, such as a file's or an HTTP response. */
export interface NodeWritable {
  /** Takes bytes, and calls back when it has dealt with them. */
  write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown;
  /** Comes after the last bytes. */
  end(done: () => void): unknown;
  /** Adds a listener. */
  on(event: "error" | "close", listener: (error?: Error) => void): unknown;
  /** Comes in the place of `end` if the job fails. */
  destroy?(): unknown;
}

/** A web stream or a Node stream. */
export type OutputStream = WritableStream<Uint8Array> | NodeWritable;

export function isInputStream(value: unknown): value is InputStream {
  return Symbol.asyncIterator in Object(value);
}

export function isNodeWritable(value: unknown): value is NodeWritable {
  return ["write", "end", "on"].every((name) => typeof Object(value)[name] === "function");
}

export function isOutputStream(value: unknown): value is OutputStream {
  return value instanceof WritableStream || isNodeWritable(value);
}

/** The stream's bytes, until the signal fires. A Node stream may give text, which counts as UTF-8. */
export async function* partsOf(stream: InputStream, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const parts = (stream as AsyncIterable<Uint8Array | string>)[Symbol.asyncIterator]();
  try {
    for (;;) {
      const { done, value } = await unlessAborted(parts.next(), signal);
      if (done) return;
      if (typeof value !== "string" && !(value instanceof Uint8Array)) {
        throw new Error(`it gave ${show(value)}, not bytes.`);
      }
      yield typeof value === "string" ? utf8(value) : value;
    }
  } finally {
    // It ends only after the read in hand, which a silent stream never finishes.
    parts.return?.().catch(() => {});
  }
}

/** `what` names the content for messages, as in "picture". */
export async function readStream(stream: InputStream, what: string): Promise<Uint8Array> {
  try {
    const parts = [];
    for await (const part of partsOf(stream)) parts.push(part);
    return joinBytes(parts);
  } catch (cause) {
    throw new InputError("unreadable-file", `Cannot read the ${what} from its stream: ${messageOf(cause)}`, { cause });
  }
}

/** Closes the stream after the last part, and aborts it if the parts fail or the signal fires. */
export async function writeStream(
  target: OutputStream,
  parts: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  const fail = (cause: unknown): never => {
    const message = `Cannot write to the stream: ${messageOf(cause).replace(/\.$/, "")}. Check what reads from it.`;
    throw new OutputError("write-failed", message, { cause });
  };
  const stream = target instanceof WritableStream ? target : webStreamOf(target);
  if (stream.locked) fail("it is locked to another writer");
  const writer = stream.getWriter();
  try {
    for await (const part of parts) await unlessAborted(writer.write(part).catch(fail), signal);
    await unlessAborted(writer.close().catch(fail), signal);
  } catch (error) {
    // A stream aborts only after the write in hand, which a stalled reader may never take.
    writer.abort(error).catch(() => {});
    if (isNodeWritable(target)) destroy(target);
    throw error;
  } finally {
    writer.releaseLock();
  }
}

/** Unlike with `Writable.toWeb`, each write waits for the stream, and any object with these calls will do. */
function webStreamOf(stream: NodeWritable): WritableStream<Uint8Array> {
  const broken = new AbortController();
  let onClose = (): void => broken.abort(new Error("it was closed before the end"));
  stream.on("error", (error) => broken.abort(error));
  stream.on("close", () => onClose());
  const call = (start: (done: (error?: Error | null) => void) => void): Promise<void> =>
    unlessAborted(new Promise((resolve, reject) => start((error) => error ? reject(error) : resolve())), broken.signal);
  const end = (done: (error?: Error | null) => void): void => {
    // A reader that has had it all may close the stream before that calls back.
    onClose = done;
    stream.end(done);
  };
  return new WritableStream({
    write: (bytes) => call((done) => stream.write(bytes, done)),
    // Standard output stays open for the rest of the program.
    close: () => isStandard(stream) ? undefined : call(end),
  });
}

export function destroy(stream: NodeWritable): void {
  if (!isStandard(stream)) stream.destroy?.();
}

function isStandard(stream: NodeWritable): boolean {
  return !isBrowser && [builtin("node:process").stdout, builtin("node:process").stderr].some((it) => it === stream);
}
