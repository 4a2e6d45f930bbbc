import type { JobStatus, PrintFilesOptions, PrintJob } from "../mod.ts";
import { dryRun } from "./dry-run.ts";
import { type Command, UsageError } from "./flags.ts";
import { JOB_FLAGS } from "./job-flags.ts";
import { printInputs } from "./label-flags.ts";
import { JSON_FLAG } from "./printer-flags.ts";
import { REQUEST_FLAGS, requestOptions } from "./request-flags.ts";
import { complain, count, reportFallbacks, reporting, say, sayJson, showStatus } from "./terminal.ts";
import { stackTurner } from "./turn-stack.ts";
import { isTerminal } from "../host/terminal.ts";

export const command: Command = {
  usage: "platen print [INPUT...] [-d URI|NAME] [options]",
  about: "Prints files on an IPP printer or a CUPS queue, and follows the job to its end. Ctrl-C cancels it.\n" +
    "With no input, it prints standard input. With no printer, it uses the default.",
  examples: [
    ["platen print notes.txt", "On the default printer, with the paper that it has loaded."],
    ['platen print notes.txt -d "Office Laser" -n 2 -P 1-4 --duplex long-edge', "Two copies of four pages."],
    ["platen print minutes.pdf -n 8 --finishings staple-top-left", "Eight copies, each with its staple."],
    ["platen print manual.pdf --booklet --manual-duplex", "A booklet on a printer that has one side."],
    ["platen print photo.jpg --page-size 4x6in --borderless --fit cover --dry-run", "What would be sent, and why."],
  ],
  groups: [
    {
      title: "Printer",
      flags: {
        ...REQUEST_FLAGS,
        "manual-duplex": { help: "two sides on any printer: the fronts, then the backs once you have put them back" },
        "dry-run": { help: "show what would be sent and why, and print nothing" },
        "wait": { help: "follow the job to its end; on unless it is held, or --no-wait" },
        "json": JSON_FLAG,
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
  async run(named, flags, signal): Promise<void> {
    const { quiet = false, verbose = false, json = false, wait, dryRun: isDry, ...given } = flags;
    const requested: PrintFilesOptions = await requestOptions(given);
    const options: PrintFilesOptions = { printer: "default", ...requested, ...reporting(Boolean(quiet)), signal };
    if (isDry) return dryRun(named, options, Boolean(json));
    if (named.length === 0 && isTerminal("stdin")) {
      throw new UsageError('Give a file, pipe one in, or give "-" to print what you type.');
    }
    const inputs = named.length > 0 ? named : ["-"];
    const manualDuplex = options.manualDuplex && !options.side ? stackTurner(inputs.includes("-")) : undefined;
    const { job, jobs = [], ...result } = await printInputs(inputs, { ...options, manualDuplex });
    const tell = quiet || json ? () => {} : say;
    if (verbose) reportFallbacks(result);
    const ids = jobs.flatMap(({ id }) => id ?? []);
    const place = job?.printerUri ?? options.printProgram?.[0] ?? options.printer;
    tell(
      `Sent ${count(result.pages, "page")} to ${place}${
        ids.length === 0 ? "" : ` as job${ids.length > 1 ? "s" : ""} ${ids.join(", ")}`
      }`,
    );
    const pause = pauseOf(options, ids);
    let status: JobStatus | undefined;
    for (const each of wait ?? !pause ? jobs : []) status = await follow(each, jobs, Boolean(quiet), signal);
    if (json) sayJson({ ...result, job: job && { id: job.id, printerUri: job.printerUri, ...status }, jobs: ids });
    const ending = status?.message ?? pause;
    if (ending) tell(ending);
    if (/^socket:/i.test(options.printer!)) tell("A raw port does not say whether it printed them.");
    if (result.instructions && options.side === "fronts") tell(`${result.instructions} Then print with --side backs.`);
  },
};

/** What the job waits for, if it is not to print now. */
function pauseOf({ pin, printer, hold = "no-hold" }: PrintFilesOptions, ids: readonly number[]): string | undefined {
  if (pin !== undefined) return "It waits for its PIN at the printer.";
  if (hold === "no-hold") return undefined;
  const place = printer === "default" ? "" : " -d PRINTER";
  return `It is held. To print it now, run: platen release ${ids.join(" ") || "ID"}${place}`;
}

/** An interruption cancels `all`. */
async function follow(
  job: PrintJob,
  all: readonly PrintJob[],
  quiet: boolean,
  signal: AbortSignal,
): Promise<JobStatus> {
  const said = new Set<string>();
  const onStatus = ({ state, reasons, message, pagesPrinted }: JobStatus): void => {
    const isWaiting = state === "pending" || state === "processing" || state === "held" || state === "stopped";
    if (!isWaiting) return;
    // A job may wait for a person, so its reasons must reach a log as well as a terminal.
    if ((reasons.length > 0 || state === "held" || state === "stopped") && !said.has(message)) complain(message);
    said.add(message);
    if (!quiet) showStatus(`${message}${pagesPrinted ? ` ${count(pagesPrinted, "page")} so far.` : ""}`);
  };
  try {
    return await job.completed({ onStatus, signal });
  } finally {
    if (signal.aborted) await Promise.allSettled(all.filter((other) => other !== job).map((other) => other.cancel()));
  }
}
