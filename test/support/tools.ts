// Tests that are judged by a program from outside.
import { spawnSync } from "node:child_process";
import process from "node:process";

/** A program on the PATH, or a command that succeeds only where the tool is installed. */
export type Tool = string | readonly [program: string, ...args: string[]];

/** Debian's Python, which alone sees Debian's python3-* packages. */
export const PYTHON = "/usr/bin/python3";
/** What `cups_raster.py` needs. */
export const LIBCUPS: Tool = [PYTHON, "-c", "import ctypes, numpy, PIL; ctypes.CDLL('libcups.so.2')"];

const found = new Map<string, boolean>();

export function hasTool(tool: Tool): boolean {
  const [program, ...args] = typeof tool === "string" ? ["sh", "-c", 'command -v "$0"', tool] : tool;
  const key = String(tool);
  if (!found.has(key)) found.set(key, spawnSync(program, args, { stdio: "ignore" }).status === 0);
  return found.get(key)!;
}

/** A test that shows as ignored where a tool is missing. In CI it always runs, so that a missing tool fails there. */
export function testWith(
  tools: readonly Tool[],
  name: string,
  fn: (t: Deno.TestContext) => void | Promise<void>,
): void {
  Deno.test({ name, fn, ignore: !process.env.CI && !tools.every(hasTool) });
}

/** Runs a program and gives its standard output. If it fails, this throws with its standard error. */
export async function runTool(program: string, args: readonly string[]): Promise<Uint8Array> {
  const { success, code, stdout, stderr } = await new Deno.Command(program, { args: [...args] }).output();
  if (!success) throw new Error(`${program} ended with status ${code}: ${new TextDecoder().decode(stderr)}`);
  return stdout;
}

/** Like `runTool`, for output that is text. */
export async function toolText(program: string, args: readonly string[]): Promise<string> {
  return new TextDecoder().decode(await runTool(program, args));
}
