// Temporary files that must not outlive the process. One exit listener serves them all, and only while there are any.
// Nothing is heard of a signal that ends the process, nor under Deno of an uncaught error.
import { fileSystem } from "./file-system.ts";
import { deno, node } from "./runtime.ts";

const paths = new Set<string>();

/** A part of a file's name that no other file is likely to have. Such a file must be opened exclusively. */
export function uniqueName(): string {
  return Math.random().toString(36).slice(2, 12).padEnd(10, "0");
}

/** Has a file removed when the process exits, unless it is released or removed first. */
export function removeAtExit(path: string): void {
  if (paths.size === 0) {
    node?.on("exit", removeAll);
    if (deno) addEventListener("unload", removeAll);
  }
  paths.add(path);
}

/** Undoes `removeAtExit`. */
export function release(path: string): void {
  if (!paths.delete(path) || paths.size > 0) return;
  node?.off("exit", removeAll);
  if (deno) removeEventListener("unload", removeAll);
}

/** Removes a temporary file now. If the system refuses, it is tried again at exit. */
export function removeNow(path: string): void {
  try {
    fileSystem().removeSync(path);
  } catch (error) {
    if ((error as { code?: string }).code !== "ENOENT") return;
  }
  release(path);
}

function removeAll(): void {
  [...paths].forEach(removeNow);
}
