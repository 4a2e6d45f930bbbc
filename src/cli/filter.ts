import "../services.ts";
import { PlatenError } from "../base/errors.ts";
import { environment } from "../host/runtime.ts";
import { exit, writeText } from "../host/terminal.ts";
import { filterJob } from "../serve/filter/filter.ts";
import type { Command } from "./flags.ts";
import { printable } from "./terminal.ts";

const USAGE = "platen filter JOB USER TITLE COPIES OPTIONS [FILE]";

export const command: Command = {
  usage: USAGE,
  about:
    "Is a filter for CUPS, in Ghostscript's place. It writes the raster that the queue asks for to standard output.\n" +
    "CUPS names the queue's PPD in $PPD, and the kind of raster in $FINAL_CONTENT_TYPE. With no FILE, it reads standard input.",
  examples: [
    ['platen filter 1 ada Report 2 "media=A4 number-up=2" report.pdf >report.pwg', "As CUPS would call it."],
  ],
  groups: [],
  hasNoFlags: true,
  async run(operands, _, signal): Promise<void> {
    const [, , title, copies, options, file = "-"] = operands;
    if (operands.length < 5 || operands.length > 6) fail(`Usage: ${USAGE}`);
    const queue = { ppd: environment("PPD") || undefined, contentType: environment("FINAL_CONTENT_TYPE") || undefined };
    try {
      await filterJob(file, { ...queue, title, copies: Number(copies), options, output: "-", signal, onMessage: tell });
    } catch (error) {
      // CUPS takes any status but 0 for a broken filter. A job that it cancels, or that has no page left, is none.
      const { code } = error as PlatenError;
      if (code === "no-pages" || (code === "empty-input" && file === "-")) {
        return tell("WARNING: The job has no page to print.");
      }
      if (!signal.aborted) fail(`ERROR: ${error instanceof PlatenError ? error.message : (error as Error)?.stack}`);
    }
  },
};

/** CUPS obeys each line, so a text from a document must not start one. */
function tell(line: string): void {
  writeText("stderr", `${printable(line.replace(/\s+/g, " ")).slice(0, 1000)}\n`);
}

function fail(line: string): never {
  tell(line);
  exit(1);
}
