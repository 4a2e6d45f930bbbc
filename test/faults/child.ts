// Runs a script of this folder in a process of its own, whose memory, threads and descriptors are only its own.
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";

const HEAP_MEGABYTES = 512;
/** Only a hang takes this many milliseconds. */
const DEADLINE = 110_000;

/** Gives what the script printed, as JSON. */
export async function runScript(name: string, args: string[] = [], env: Record<string, string> = {}) {
  const script = fileURLToPath(new URL(name, import.meta.url));
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--quiet", `--v8-flags=--expose-gc,--max-old-space-size=${HEAP_MEGABYTES}`, script, ...args],
    env,
    signal: AbortSignal.timeout(DEADLINE),
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}
