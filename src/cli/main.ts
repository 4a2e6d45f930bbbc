#!/usr/bin/env node
// The command line. Its exit status is 0 when done, 1 when the work failed, and 2 when the usage was wrong.
import manifest from "../../deno.json" with { type: "json" };
import { ArgumentError, PlatenError } from "../base/errors.ts";
import { formats } from "../options/formats.ts";
import { type Command, helpFor, parseFlags, UsageError } from "./flags.ts";
import { clearStatus, complain, either, say } from "./terminal.ts";
import { commandArguments, exit, onSignal } from "../host/terminal.ts";

const COMMANDS = new Map<string, { summary: string; load(): Promise<{ command: Command }> }>([
  ["render", {
    summary: "write pages to a file",
    load: () => import("./render.ts"),
  }],
  ["print", {
    summary: "send pages to a printer",
    load: () => import("./print.ts"),
  }],
  ["labels", {
    summary: "make a label for each row of a table",
    load: () => import("./labels.ts"),
  }],
  ["preview", {
    summary: "look at the sheets in a browser",
    load: () => import("./preview.ts"),
  }],
  ["printers", {
    summary: "list the printers that can be found",
    load: () => import("./printers.ts"),
  }],
  ["info", {
    summary: "show what a printer can do",
    load: () => import("./info.ts"),
  }],
  ["jobs", { summary: "list a printer's jobs", load: () => ofQueue("jobs") }],
  ["cancel", { summary: "cancel jobs", load: () => ofQueue("cancel") }],
  ["release", { summary: "let held jobs print", load: () => ofQueue("release") }],
  ["serve", { summary: "be an IPP printer, in front of any printer or a folder", load: () => import("./serve.ts") }],
  ["filter", { summary: "be a filter for CUPS", load: () => import("./filter.ts") }],
]);
/** How long a job that was interrupted may take to clean up, in milliseconds. */
const GRACE = 10_000;

const OVERVIEW = `Usage: platen COMMAND [options]

Platen makes pages at a printer's resolution, with no driver.
It reads text, Markdown, HTML, code, CSV, XLSX, images, SVG, PDF, printers' rasters and .platen files.
It prints over IPP or to a raw port, or writes ${either(formats.map(({ title }) => title))}.

Commands:
${Array.from(COMMANDS, ([name, { summary }]) => `  ${name.padEnd(10)}${summary}`).join("\n")}

Try: platen render notes.txt -o notes.pwg
Run "platen COMMAND --help" for its options and examples.`;

async function ofQueue(name: "jobs" | "cancel" | "release"): Promise<{ command: Command }> {
  return { command: (await import("./queue.ts"))[name] };
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === "--version") return say(manifest.version);
  if (name === "help" && args.length > 0) return main([args[0], "--help"]);
  if (name === "--help" || name === "-h" || name === "help") return say(OVERVIEW);
  const entry = COMMANDS.get(name);
  if (!entry) {
    throw new UsageError(name ? `There is no command ${JSON.stringify(name)}.` : `No command.\n\n${OVERVIEW}\n`);
  }
  const { command } = await entry.load();
  const { operands, typed, options: { help, limit: _, allowHost, ...options } } = await parseFlags(command, args);
  if (help) return say(helpFor(command).trimEnd());
  if (allowHost) options.fetch = (await import("../mod.ts")).allowHosts(allowHost as string[]);

  const stop = new AbortController();
  let deadline: ReturnType<typeof setTimeout> | undefined;
  const interrupt = (): void => {
    if (stop.signal.aborted) exit(1);
    stop.abort();
    deadline = setTimeout(() => exit(1), GRACE);
  };
  const listening = (["SIGINT", "SIGTERM", "SIGHUP"] as const).map((signal) => onSignal(signal, interrupt));
  try {
    await command.run(operands, options, stop.signal, typed);
  } finally {
    clearTimeout(deadline);
    for (const end of listening) end();
  }
}

try {
  await main(commandArguments());
  clearStatus();
} catch (error) {
  const isUsage = error instanceof UsageError || (error instanceof ArgumentError && error.code !== "invalid-geometry");
  const [name] = commandArguments();
  const help = COMMANDS.has(name) ? `platen ${name} --help` : "platen --help";
  if (error instanceof UsageError) complain(`${error.message} See "${help}".`);
  else if (error instanceof PlatenError) complain(error.message);
  else complain(`Unexpected failure: ${(error as Error)?.stack ?? error}`);
  exit(isUsage ? 2 : 1);
}
