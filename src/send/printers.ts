// Adds the destinations that need a socket or a process. Each loads on first use.
import { checkSecrecy } from "../options/unsent.ts";
import { reachPrintersWith } from "./choose.ts";

reachPrintersWith(async (requested, signal) => {
  const { printer = "", printProgram } = requested;
  if (printProgram !== undefined) return (await import("./program.ts")).negotiateWithProgram(requested);
  if (!/^socket:/i.test(printer)) {
    return await (await import("./ipp/job/send.ts")).negotiateWithPrinter(printer, requested, signal);
  }
  checkSecrecy(requested, false);
  return await (await import("./socket.ts")).negotiateWithSocket(printer, requested, signal);
});
