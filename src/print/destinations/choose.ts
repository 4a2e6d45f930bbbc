// From a job's wishes to what will send it.
import { toPath } from "../../io/files.ts";
import { isOutputStream } from "../../io/streams.ts";
import type { Sender, Settlement } from "../destination.ts";
import type { FilesRead } from "../files-read.ts";
import { unsentWishes } from "../office-options.ts";
import type { PrinterOptions } from "../options.ts";
import { fileSender, memorySender, standardOutputSender, streamSender } from "./local.ts";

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
  if (printer !== undefined && printProgram === undefined && !/^socket:/i.test(printer)) {
    const { settleWithPrinter } = await import("./ipp/send.ts" as string) as typeof import("./ipp/send.ts");
    return await settleWithPrinter(printer, wishes, signal);
  }
  const unsent = unsentWishes(wishes);
  // One that settles sees the other wishes, and may meet them itself.
  if (typeof output === "object" && "send" in output && output.settle) {
    const settlement = await output.settle(wishes, signal);
    return { settlement, sender: settlement?.sender ?? output };
  }
  const { settlement, sender } = await withoutRequest(wishes, inputs);
  return { settlement: { ...settlement, warnings: [...settlement?.warnings ?? [], ...unsent] }, sender };
}

async function withoutRequest(wishes: PrinterOptions, inputs: FilesRead): Promise<Settled> {
  const { output, printer, printProgram } = wishes;
  if (printProgram !== undefined) {
    return { sender: (await import("./program.ts" as string) as typeof import("./program.ts")).programSender(wishes) };
  }
  if (printer !== undefined) {
    const { settleWithSocket } = await import("./socket.ts" as string) as typeof import("./socket.ts");
    return settleWithSocket(printer, wishes);
  }
  if (output === undefined) return { sender: memorySender };
  if (output === "-") return { sender: standardOutputSender };
  if (isOutputStream(output)) return { sender: streamSender(output) };
  if (typeof output === "string" || output instanceof URL) return { sender: fileSender(toPath(output), inputs) };
  return { sender: output };
}
