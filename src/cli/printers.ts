import { findPrinters } from "../mod.ts";
import { type Command, UsageError } from "./flags.ts";
import { HELP_FLAG, JSON_FLAG, toMilliseconds } from "./printer-flags.ts";
import { columns, complain, say, sayJson, showStatus } from "./terminal.ts";

export const command: Command = {
  usage: "platen printers [options]",
  about: "Lists the printers on the local network, and the queues of CUPS. A * marks the default.",
  examples: [["platen printers --json", "The same list, for a program."]],
  groups: [{
    title: "Options",
    flags: {
      wait: { value: "SECONDS", help: "how long to listen for printers; 2 by default", parse: toMilliseconds },
      json: JSON_FLAG,
      help: HELP_FLAG,
    },
  }],
  async run(operands, { json, wait }, signal): Promise<void> {
    if (operands.length > 0) throw new UsageError('This command takes no names. For one printer, use "platen info".');
    showStatus("Looking for printers...");
    const printers = await findPrinters({ signal, wait: wait as number | undefined });
    if (json) return sayJson(printers);
    if (printers.length === 0) {
      return complain("No printer was found. Check that it is on, or give its ipp:// address.");
    }
    say(
      columns(printers.map(({ isDefault, name, uri, model = "" }) => [`${isDefault ? "*" : " "} ${name}`, uri, model])),
    );
  },
};
