// Web streams as sources and targets.
import { Buffer } from "node:buffer";
import { InputError, messageOf, OutputError } from "../errors.ts";

/** `what` names the content for messages, as in "picture". */
export async function readStream(stream: AsyncIterable<Uint8Array>, what: string): Promise<Uint8Array> {
  try {
    const parts = [];
    for await (const part of stream) parts.push(part);
    return joinBytes(parts);
  } catch (cause) {
    throw new InputError("unreadable-file", `Cannot read the ${what} from its stream: ${messageOf(cause)}`, { cause });
  }
}

/** The parts end to end, in memory of their own. */
export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** Text whose characters are all below 256, a byte each. */
export function latin1(text: string): Uint8Array {
  return new Uint8Array(Buffer.from(text, "latin1"));
}

/** Closes the stream after the last part, and aborts it if the parts fail or the signal fires. */
export async function writeStream(
  stream: WritableStream<Uint8Array>,
  parts: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  signal?: AbortSignal,
): Promise<void> {
  const fail = (cause: unknown): never => {
    const message = `Cannot write to the stream: ${messageOf(cause).replace(/\.$/, "")}. Check what reads from it.`;
    throw new OutputError("write-failed", message, { cause });
  };
  if (stream.locked) fail("it is locked to another writer");
  const writer = stream.getWriter();
  try {
    for await (const part of parts) await unlessAborted(writer.write(part).catch(fail), signal);
    await unlessAborted(writer.close().catch(fail), signal);
  } catch (error) {
    // A stream aborts only after the write in hand, which a stalled reader may never take.
    writer.abort(error).catch(() => {});
    throw error;
  } finally {
    writer.releaseLock();
  }
}

/** Settles as the promise does, or rejects as soon as the signal fires. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
