// From a job's wishes to what will send it.
import { toPath } from "../host/files.ts";
import { isOutputStream, unlessAborted } from "../host/streams.ts";
import type { Sender, Settlement } from "../options/destination.ts";
import type { FilesRead } from "../options/files-read.ts";
import type { PrinterOptions } from "../options/printer.ts";
import { unusedOption } from "../options/unused.ts";
import { fileSender, memorySender, standardOutputSender, streamSender } from "./local.ts";
import { checkSecrecy, requestOnly } from "../options/unsent.ts";

interface Settled {
  readonly settlement?: Settlement;
  readonly sender: Sender;
}

export async function settleDestination(
  wishes: PrinterOptions,
  signal: AbortSignal,
  inputs: FilesRead,
): Promise<Settled> {
  const { output, printer, printProgram } = wishes;
  if (printProgram !== undefined) {
    const { settleWithProgram } = await import("./program.ts");
    return settleWithProgram(wishes);
  }
  if (printer !== undefined && !/^socket:/i.test(printer)) {
    const { settleWithPrinter } = await import("./ipp/job/send.ts");
    return await settleWithPrinter(printer, wishes, signal);
  }
  checkSecrecy(wishes, false);
  if (printer !== undefined) {
    const { settleWithSocket } = await import("./socket.ts");
    return await settleWithSocket(printer, wishes, signal);
  }
  // One that settles sees the other wishes, and may meet them itself.
  if (typeof output === "object" && "send" in output && output.settle) {
    const settlement = await unlessAborted(Promise.resolve(output.settle(wishes, signal)), signal);
    return { settlement, sender: settlement?.sender ?? output };
  }
  const warnings = requestOnly(wishes).map((name) => unusedOption(name, "a printer"));
  return { settlement: { warnings }, sender: localSender(output, inputs) };
}

function localSender(output: PrinterOptions["output"], inputs: FilesRead): Sender {
  if (output === undefined) return memorySender;
  if (output === "-") return standardOutputSender;
  if (isOutputStream(output)) return streamSender(output);
  return typeof output === "string" || output instanceof URL ? fileSender(toPath(output), inputs) : output;
}
