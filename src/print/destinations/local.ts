// The destinations that need no printer: memory, files and streams.
import { AtomicFile, writeStandardOutput } from "../../io/atomic-file.ts";
import { joinBytes, unlessAborted, writeStream } from "../../io/streams.ts";
import type { Sender } from "../destination.ts";
import type { PrinterOptions } from "../options.ts";

const PAGE_NUMBER = /%(0\d)?d/g;

export function streamSender(stream: WritableStream<Uint8Array>): Sender {
  return { send: (document, { signal }) => writeStream(stream, document, signal) };
}

/** A job that fails before it reaches its stream must still end it, or its reader would wait for ever. */
export function abortUnusedStream({ output }: PrinterOptions, error: unknown): void {
  if (output instanceof WritableStream && !output.locked) output.abort(error).catch(() => {});
}

export const memorySender: Sender = {
  async send(document) {
    const parts = [];
    for await (const part of document) parts.push(part);
    return { bytes: joinBytes(parts) };
  },
};

export const standardOutputSender: Sender = {
  async send(document, { signal }) {
    for await (const part of document) await unlessAborted(writeStandardOutput(part), signal);
  },
};

export function fileSender(path: string): Sender {
  const numbered = (page: number): string =>
    path.replace(PAGE_NUMBER, (_, width) => `${page}`.padStart(width ?? 0, "0"));
  return {
    readsOnce: true,
    send: (document, { signal }) => writeFiles([document], () => path, signal),
    sendEach: numbered(1) === path ? undefined : (documents, { signal }) => writeFiles(documents, numbered, signal),
  };
}

/** No file appears until all are whole. */
async function writeFiles(
  documents: AsyncIterable<AsyncIterable<Uint8Array>> | Iterable<AsyncIterable<Uint8Array>>,
  pathOf: (page: number) => string,
  signal: AbortSignal,
): Promise<void> {
  const written: AtomicFile[] = [];
  try {
    for await (const document of documents) {
      const file = await AtomicFile.open(pathOf(written.length + 1));
      written.push(file);
      for await (const part of document) await unlessAborted(file.write(part), signal);
      await file.close();
    }
    signal.throwIfAborted();
    for (const file of written) await file.commit();
  } catch (error) {
    for (const file of written) await file.discard();
    throw error;
  }
}
