// Tests that look for printers. Each runs in a process of its own inside with-printer, so it finds only its own.
import assert from "node:assert/strict";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { inFolder } from "./folder.ts";
import { testWith, type Tool } from "./tools.ts";

const WITH_PRINTER = fileURLToPath(new URL("with-printer", import.meta.url));
const WITH_QUEUE = fileURLToPath(new URL("with-queue", import.meta.url));
const CONFIG = fileURLToPath(new URL("../../deno.json", import.meta.url));
const CUPSD: Tool = ["sh", "-c", 'test "$(id -u)" = 0 -a -x /usr/sbin/cupsd -a -x /usr/sbin/lpadmin'];

interface Needs {
  /** Whether a cupsd runs there too, with the default queue "office". */
  readonly queue?: boolean;
  readonly tools?: readonly Tool[];
  /** The arguments of ippeveprinter, and more for lpadmin. */
  readonly printer?: readonly string[];
  readonly driver?: readonly string[];
}

/** `file` is the caller's `import.meta.url`. The test starts in an empty home, and may change the environment. */
export function testInNetwork(file: string, name: string, needs: Needs, body: () => Promise<void>): void {
  const chosen = process.env.PLATEN_TEST_IN_NETWORK;
  if (chosen === name) Deno.test(name, body);
  if (chosen) return;
  const { queue, tools = [], printer = ["-f", "image/urf,application/pdf"], driver = [] } = needs;
  testWith([[WITH_PRINTER, "--", "true"], ...queue ? [CUPSD] : [], ...tools], name, () =>
    inFolder(async (home) => {
      const test = [
        Deno.execPath(),
        "test",
        "-A",
        "--no-check",
        "--config",
        CONFIG,
        "--filter",
        name,
        fileURLToPath(file),
      ];
      const { success, stdout, stderr } = await new Deno.Command(WITH_PRINTER, {
        args: [...printer, "--", ...queue ? [WITH_QUEUE, ...driver, "--"] : [], ...test],
        cwd: home,
        clearEnv: true,
        env: {
          PATH: `${process.env.PATH}:/usr/sbin:/sbin`,
          HOME: home,
          CUPS_SERVERROOT: home,
          DENO_DIR: process.env.DENO_DIR ?? join(process.env.HOME!, ".cache/deno"),
          NO_COLOR: "1",
          PLATEN_TEST_IN_NETWORK: name,
        },
      }).output();
      const said = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("\n");
      assert.ok(success && said.includes("1 passed"), said);
    }));
}
