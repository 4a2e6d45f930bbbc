// Paths, as this system writes them.
import { builtin, deno } from "./runtime.ts";

/** Node's `resolve` asks `process` for the directory, which Deno is slow to load. */
export function absolutePath(path: string): string {
  return deno && !paths().isAbsolute(path) ? paths().resolve(deno.cwd(), path) : paths().resolve(path);
}

export function paths(): typeof import("node:path") {
  return builtin("node:path");
}
