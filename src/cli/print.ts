import process from "node:process";
import { formats, type JobStatus, type PrintFilesOptions, type PrintJob } from "../mod.ts";
import { dryRun } from "./dry-run.ts";
import { type Command, UsageError } from "./flags.ts";
import { JOB_FLAGS } from "./job-flags.ts";
import { printInputs } from "./label-flags.ts";
import { CONNECTION_FLAGS, JSON_FLAG } from "./printer-flags.ts";
import { complain, count, either, reportFallbacks, reporting, say, sayJson, showStatus } from "./terminal.ts";

export const command: Command = {
  usage: "platen print [INPUT...] [-d URI|NAME] [options]",
  about: "Prints files on an IPP printer or a CUPS queue, and follows the job to its end. Ctrl-C cancels it.\n" +
    "With no input, it prints standard input. With no printer, it uses the default.",
  examples: [
    ["platen print notes.txt", "On the default printer, with the paper that it has loaded."],
    ['platen print notes.txt -d "Office Laser" -n 2 -P 1-4 --duplex long-edge', "Two copies of four pages."],
    ["platen print photo.jpg --page-size 4x6in --borderless --fit cover --dry-run", "What would be sent, and why."],
  ],
  groups: [
    {
      title: "Printer",
      flags: {
        "printer": {
          short: "d",
          value: "URI|NAME",
          help: 'an ipp://, ipps:// or socket:// URI, or a name from "platen printers"',
        },
        "format": {
          short: "f",
          value: "FORMAT",
          help: `${either(formats.filter((it) => it.isForPrinters).map(({ name }) => name))}; else the printer's best`,
        },
        "borderless": { help: "print to the paper's edges" },
        "output-bin": { value: "BIN", help: "face-down, top, ..." },
        "dry-run": { help: "show what would be sent and why, and print nothing" },
        "wait": { help: "follow the job to its end; on unless --no-wait" },
        "json": JSON_FLAG,
        ...CONNECTION_FLAGS,
        "print-program": {
          value: "PROGRAM",
          help: "give the document to lp, lpr, ...; repeat it for arguments",
          repeats: true,
        },
        "printer-selection-option": { value: "ARG", help: "how that program is told the printer; -d for lp, else -P" },
      },
    },
    ...JOB_FLAGS,
  ],
  async run(inputs, flags, signal): Promise<void> {
    const { quiet = false, verbose = false, json = false, wait = true, dryRun: isDry, ...given } = flags;
    const options: PrintFilesOptions = { printer: "default", ...given, ...reporting(Boolean(quiet)), signal };
    if (isDry) return dryRun(inputs, options, Boolean(json));
    if (inputs.length === 0 && process.stdin.isTTY) {
      throw new UsageError('Give a file, pipe one in, or give "-" to print what you type.');
    }
    const { job, ...result } = await printInputs(inputs.length > 0 ? inputs : ["-"], options);
    if (verbose) reportFallbacks(result);
    if (!quiet && !json) {
      const place = job?.printerUri ?? options.printProgram?.[0] ?? options.printer;
      say(`Sent ${count(result.pages, "page")} to ${place}${job?.id === undefined ? "" : ` as job ${job.id}`}`);
    }
    const status = job && wait ? await follow(job, Boolean(quiet), signal) : undefined;
    if (json) sayJson({ ...result, job: job && { id: job.id, printerUri: job.printerUri, ...status } });
    else if (status && !quiet) say(status.message);
    else if (!quiet && /^socket:/i.test(options.printer!)) say("A raw port does not say whether it printed them.");
  },
};

function follow(job: PrintJob, quiet: boolean, signal: AbortSignal): Promise<JobStatus> {
  const said = new Set<string>();
  const onStatus = ({ state, reasons, message, pagesPrinted }: JobStatus): void => {
    const isWaiting = state === "pending" || state === "processing" || state === "held" || state === "stopped";
    if (!isWaiting) return;
    // A job may wait for a person, so its reasons must reach a log as well as a terminal.
    if ((reasons.length > 0 || state === "held" || state === "stopped") && !said.has(message)) complain(message);
    said.add(message);
    if (!quiet) showStatus(`${message}${pagesPrinted ? ` ${count(pagesPrinted, "page")} so far.` : ""}`);
  };
  return job.completed({ onStatus, signal });
}
