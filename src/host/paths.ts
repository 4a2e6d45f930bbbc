// Paths, as this system writes them.
import { builtin } from "./runtime.ts";

export function paths(): typeof import("node:path") {
  return builtin("node:path");
}
