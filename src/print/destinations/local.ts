// The destinations that need no printer: memory, files and streams.
import { toPath } from "../../io/files.ts";
import { AtomicFile, writeStandardOutput } from "../../io/atomic-file.ts";
import { freeIfPassing } from "../../io/owned.ts";
import { joinBytes, unlessAborted, writeStream } from "../../io/streams.ts";
import type { Destination } from "../destination.ts";
import type { PrinterOptions } from "../options.ts";

const PAGE_NUMBER = /%(0\d)?d/g;

export async function destinationFor(options: PrinterOptions): Promise<Destination> {
  const { output, printProgram } = options;
  if (printProgram !== undefined) return (await import("./program.ts")).programDestination(options);
  if (options.printer !== undefined) {
    const ipp: typeof import("./ipp/send.ts") = await import("./ipp/send.ts" as string);
    return ipp.ippDestination(options);
  }
  if (output === undefined) return memory;
  if (output === "-") return standardOutput;
  if (output instanceof WritableStream) {
    return { send: (document, { signal }) => writeStream(output, document, signal) };
  }
  return typeof output === "string" || output instanceof URL ? files(toPath(output)) : output;
}

/** A job that fails before it reaches its stream must still end it, or its reader would wait for ever. */
export function abortUnusedStream({ output }: PrinterOptions, error: unknown): void {
  if (output instanceof WritableStream && !output.locked) output.abort(error).catch(() => {});
}

const memory: Destination = {
  async send(document) {
    const parts = [];
    for await (const part of document) parts.push(part);
    return { bytes: joinBytes(parts) };
  },
};

const standardOutput: Destination = {
  async send(document, { signal }) {
    for await (const part of document) await unlessAborted(writeStandardOutput(part), signal);
  },
};

function files(path: string): Destination {
  const numbered = (page: number): string =>
    path.replace(PAGE_NUMBER, (_, width) => `${page}`.padStart(width ?? 0, "0"));
  return {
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
      for await (const part of document) {
        await unlessAborted(file.write(part), signal);
        freeIfPassing(part);
      }
      await file.close();
    }
    signal.throwIfAborted();
    for (const file of written) await file.commit();
  } catch (error) {
    for (const file of written) await file.discard();
    throw error;
  }
}
