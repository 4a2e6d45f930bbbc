// From a job's requested options to what will send it.
import { toPath } from "../host/files.ts";
import { isOutputStream, unlessAborted } from "../host/streams.ts";
import type { Sender, Settlement } from "../options/destination.ts";
import type { FilesRead } from "../options/files-read.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { unusedOption } from "../options/unused.ts";
import { fileSender, memorySender, standardOutputSender, streamSender } from "./local.ts";
import { checkSecrecy, requestOnly } from "../options/unsent.ts";

interface Negotiated {
  readonly settlement?: Settlement;
  readonly sender: Sender;
}

export async function negotiateDestination(
  requested: PrinterOptions,
  signal: AbortSignal,
  inputs: FilesRead,
): Promise<Negotiated> {
  const { output, printer, printProgram } = requested;
  if (printProgram !== undefined) {
    const { negotiateWithProgram } = await import("./program.ts");
    return negotiateWithProgram(requested);
  }
  if (printer !== undefined && !/^socket:/i.test(printer)) {
    const { negotiateWithPrinter } = await import("./ipp/job/send.ts");
    return await negotiateWithPrinter(printer, requested, signal);
  }
  checkSecrecy(requested, false);
  if (printer !== undefined) {
    const { negotiateWithSocket } = await import("./socket.ts");
    return await negotiateWithSocket(printer, requested, signal);
  }
  // One that settles sees the other requested options, and may meet them itself.
  if (typeof output === "object" && "send" in output && output.settle) {
    const settlement = await unlessAborted(Promise.resolve(output.settle(requested, signal)), signal);
    return { settlement, sender: settlement?.sender ?? output };
  }
  const warnings = requestOnly(requested).map((name) => unusedOption(name, "a printer"));
  return { settlement: { warnings }, sender: localSender(output, inputs) };
}

function localSender(output: PrinterOptions["output"], inputs: FilesRead): Sender {
  if (output === undefined) return memorySender;
  if (output === "-") return standardOutputSender;
  if (isOutputStream(output)) return streamSender(output);
  return typeof output === "string" || output instanceof URL ? fileSender(toPath(output), inputs) : output;
}
