// From a job's requested options to what will send it.
import { toPath } from "../host/files.ts";
import { isOutputStream } from "../host/streams.ts";
import { unlessAborted } from "../base/abort.ts";
import type { OwnSender, Settlement } from "../options/destination.ts";
import type { FilesRead } from "../options/files-read.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { unusedOption } from "../options/unused.ts";
import { fileSender, memorySender, standardOutputSender, streamSender } from "./local.ts";
import { checkSecrecy, requestOnly } from "../options/unsent.ts";
import { StateError } from "../base/errors.ts";

export interface Negotiated {
  readonly settlement?: Settlement;
  readonly sender: OwnSender;
}

type Negotiator = (requested: PrinterOptions, signal: AbortSignal) => Promise<Negotiated>;

let negotiateRemotely: Negotiator | undefined;

/** The core knows no socket or process, so the entry that has them brings the way to printers. */
export function reachPrintersWith(negotiator: Negotiator): void {
  negotiateRemotely = negotiator;
}

export async function negotiateDestination(
  requested: PrinterOptions,
  signal: AbortSignal,
  inputs: FilesRead,
): Promise<Negotiated> {
  const { output, printer, printProgram } = requested;
  if ((printer ?? printProgram) !== undefined) {
    if (negotiateRemotely) return await negotiateRemotely(requested, signal);
    const message = '"platen/core" reaches no printer or print program. Import from "platen", or take the bytes.';
    throw new StateError("unsupported-runtime", message);
  }
  checkSecrecy(requested, false);
  // A destination that negotiates sees the other requested options, and may meet them itself.
  if (typeof output === "object" && "send" in output && output.settle) {
    const settlement = await unlessAborted(Promise.resolve(output.settle(requested, signal)), signal);
    return { settlement, sender: settlement?.sender ?? output };
  }
  const warnings = requestOnly(requested).map((name) => unusedOption(name, "a printer"));
  return { settlement: { warnings }, sender: localSender(output, inputs) };
}

function localSender(output: PrinterOptions["output"], inputs: FilesRead): OwnSender {
  if (output === undefined) return memorySender;
  if (output === "-") return standardOutputSender;
  if (isOutputStream(output)) return streamSender(output);
  return typeof output === "string" || output instanceof URL ? fileSender(toPath(output), inputs) : output;
}
