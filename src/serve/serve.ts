import type { PrintServer, ServeOptions } from "./options.ts";

/**
 * Becomes an IPP Everywhere and AirPrint printer, in front of a printer, a device or a folder. It resolves once it is
 * listening, and runs until it is closed or `signal` fires.
 *
 * @throws {PlatenError} If an option is wrong, the port is taken, or the spool cannot be used.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { printFiles, serve } from "platen";
 *
 * await using server = await serve({ output: "inbox", spool: "spool", listen: "localhost:0", announce: false });
 * const { job } = await printFiles(new TextEncoder().encode("Hello"), { printer: server.uri });
 * assert.equal((await job!.completed()).state, "completed");
 * ```
 */
export async function serve(options: ServeOptions): Promise<PrintServer> {
  return await (await import("./server.ts")).startServer(options);
}
