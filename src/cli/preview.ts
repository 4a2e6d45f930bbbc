import { once } from "node:events";
import process from "node:process";
import { buffer } from "node:stream/consumers";
import { type Command, toNumber, UsageError } from "./flags.ts";
import { JOB_FLAGS } from "./job-flags.ts";
import { LABEL_FLAGS } from "./label-flags.ts";
import { servePreview } from "./preview/server.ts";
import { Session } from "./preview/session.ts";
import { Settings } from "./preview/settings.ts";
import { REQUEST_FLAGS } from "./request-flags.ts";
import { say } from "./terminal.ts";

export const command: Command = {
  usage: "platen preview INPUT... [options]",
  about: "Serves a page that shows the sheets as they will come out, with controls, and buttons to save and print.\n" +
    "It listens on this machine only. Open the address that it gives, and stop it with Ctrl-C.",
  examples: [
    ["platen preview ledger.xlsx", "Try papers and orientations before printing."],
    ['platen preview manual.pdf --booklet -d "Office Laser"', "With that printer's paper and margins."],
  ],
  groups: [
    {
      title: "Preview",
      flags: {
        "port": { value: "N", help: "the port; by default, a free one", parse: toNumber },
        ...REQUEST_FLAGS,
      },
    },
    ...JOB_FLAGS,
    LABEL_FLAGS,
  ],
  async run(names, { port = 0 }, signal, typed): Promise<void> {
    if (names.length === 0) throw new UsageError('Give at least one input file, or "-" for standard input.');
    // The inputs are read again for each change of settings.
    const piped = names.includes("-") ? await buffer(process.stdin) : undefined;
    const inputs = names.map((name) => name === "-" ? piped! : name);
    const settings = new Settings(command, names, typed.filter(([name]) => name !== "port"));
    const server = await servePreview(await Session.open(inputs, settings, signal), Number(port));
    say(`Open ${server.url}`);
    if (!signal.aborted) await once(signal, "abort");
    await server.close();
  },
};
