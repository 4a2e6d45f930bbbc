// Temporary files that must not outlive the process. One exit listener serves them all, and only while there are any.
// Nothing is heard of a signal that ends the process, nor under Deno of an uncaught error.
import { unlinkSync } from "node:fs";
import { unlink } from "node:fs/promises";
import process from "node:process";

const paths = new Set<string>();

/** A part of a file's name that no other file is likely to have. Such a file must be opened exclusively. */
export function uniqueName(): string {
  return Math.random().toString(36).slice(2, 12).padEnd(10, "0");
}

/** Has a file removed when the process exits, unless it is released or removed first. */
export function removeAtExit(path: string): void {
  if (paths.size === 0) {
    process.on("exit", removeAll);
    // Deno.exit() fires only this event, which Node does not have.
    globalThis.addEventListener?.("unload", removeAll);
  }
  paths.add(path);
}

/** Undoes `removeAtExit`. */
export function release(path: string): void {
  if (!paths.delete(path) || paths.size > 0) return;
  process.off("exit", removeAll);
  globalThis.removeEventListener?.("unload", removeAll);
}

/** Removes a temporary file now. If the system refuses, it is tried again at exit. */
export async function removeNow(path: string): Promise<void> {
  try {
    await unlink(path);
  } catch (error) {
    if ((error as { code?: string }).code !== "ENOENT") return;
  }
  release(path);
}

function removeAll(): void {
  for (const path of paths) {
    try {
      unlinkSync(path);
    } catch {
      // There is nobody left to tell.
    }
  }
}
