// The destinations that need no printer: memory, files and streams.
import { OutputError } from "../base/errors.ts";
import { findSameFile } from "../host/files.ts";
import { AtomicFile, writeStandardOutput } from "../host/atomic-file.ts";
import { destroy, isNodeWritable, type OutputStream, writeStream } from "../host/streams.ts";
import { unlessAborted } from "../base/abort.ts";
import { joinBytes } from "../base/bytes.ts";
import type { OwnDelivery, OwnSender, Sender } from "../options/destination.ts";
import type { FilesRead } from "../options/files-read.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { isNumbered, numberedPath } from "./numbered-path.ts";

export function streamSender(stream: OutputStream): Sender {
  return { send: (document, { signal }) => writeStream(stream, document, signal) };
}

/** A job that fails before it reaches its stream must still end it, or its reader would wait for ever. */
export function abortUnusedStream({ output }: PrinterOptions, error: unknown): void {
  if (output instanceof WritableStream && !output.locked) output.abort(error).catch(() => {});
  else if (isNodeWritable(output)) destroy(output);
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

/** `inputs` are the files that it must not replace. */
export function fileSender(path: string, inputs: FilesRead): OwnSender {
  const numbered = (page: number): string => numberedPath(path, page);
  const single = isNumbered(path) ? path : numberedPath(path, 1);
  return {
    readsOnce: true,
    saysWhenSending: true,
    send: (document, delivery) => writeFiles([document], () => single, inputs, delivery),
    sendEach: isNumbered(path) ? (documents, delivery) => writeFiles(documents, numbered, inputs, delivery) : undefined,
  };
}

async function refuseToReplace(path: string, inputs: FilesRead): Promise<void> {
  const input = await findSameFile(path, inputs.paths);
  if (input === undefined) return;
  const message = `Cannot write to "${path}": it is the input "${input}", which would be lost. Choose another name.`;
  throw new OutputError("write-failed", message);
}

/** No file appears until all are whole. */
async function writeFiles(
  documents: AsyncIterable<AsyncIterable<Uint8Array>> | Iterable<AsyncIterable<Uint8Array>>,
  pathOf: (page: number) => string,
  inputs: FilesRead,
  { signal, beforeSending }: OwnDelivery,
): Promise<void> {
  const written: AtomicFile[] = [];
  try {
    for await (const document of documents) {
      await refuseToReplace(pathOf(written.length + 1), inputs);
      const file = await AtomicFile.open(pathOf(written.length + 1));
      written.push(file);
      for await (const part of document) {
        if (file.mayStall) await beforeSending();
        await unlessAborted(file.write(part), file.mayStall ? signal : undefined);
      }
      await file.close();
    }
    // A document's own images are known only now.
    for (let page = 1; page <= written.length; page++) await refuseToReplace(pathOf(page), inputs);
    await beforeSending();
    signal.throwIfAborted();
    for (const file of written) await file.commit();
  } catch (error) {
    for (const file of written) await file.discard();
    throw error;
  }
}
