// Loads the decorations of a job that has any.
import { hasDecorations } from "../../options/decorations.ts";
import type { PrinterOptions } from "../../options/printer.ts";
import type { FilesRead } from "../../options/files-read.ts";
import type { Decoration } from "./decorator.ts";

/** @throws {InputError} If a file that an option names cannot be read. */
export async function decorationsFor(
  { options, files }: { readonly options: PrinterOptions; readonly files: FilesRead },
  signal: AbortSignal,
  password?: string,
): Promise<Decoration[]> {
  if (!hasDecorations(options)) return [];
  const { loadDecorations } = await import("./decorations.ts");
  return await loadDecorations(options, { signal, password, onRead: (path) => files.add(path) });
}
