// The commands for a printer's jobs: jobs, cancel and release.
import { cancelJob, listJobs, PlatenError, type QueueOptions, releaseJob } from "../mod.ts";
import { type Command, UsageError } from "./flags.ts";
import { CONNECTION_FLAGS, HELP_FLAG, JSON_FLAG, PRINTER_FLAG, USER_FLAG } from "./printer-flags.ts";
import { columns, complain, say, sayJson } from "./terminal.ts";

const FLAGS = { printer: PRINTER_FLAG, user: USER_FLAG, ...CONNECTION_FLAGS, help: HELP_FLAG };

export const jobs: Command = {
  usage: "platen jobs [-d URI|NAME] [options]",
  about: "Lists the jobs that wait or print, whoever sent them.",
  examples: [['platen jobs -d "Office Laser" --all', "With those that have ended."]],
  groups: [{
    title: "Options",
    flags: { all: { help: "also the ended jobs that the printer remembers" }, json: JSON_FLAG, ...FLAGS },
  }],
  async run(operands, { printer = "default", json, ...options }, signal): Promise<void> {
    if (operands.length > 0) throw new UsageError("Name the printer with -d.");
    const list = await listJobs(printer as string, { ...options, signal });
    if (json) return sayJson(list);
    if (list.length === 0) return complain("There are no jobs.");
    say(
      columns(
        list.map(({ id, state, user = "", name = "", reasons }) => [`${id}`, state, user, name, reasons.join(", ")]),
      ),
    );
  },
};

export const cancel = changing("cancel", "Cancels jobs by their numbers.", "Cancelled", cancelJob);
export const release = changing("release", "Lets held jobs print, by their numbers.", "Released", releaseJob);

function changing(name: string, about: string, done: string, change: typeof cancelJob): Command {
  return {
    usage: `platen ${name} ID... [-d URI|NAME] [options]`,
    about,
    examples: [[`platen ${name} 41 42`, "On the default printer."], [
      `platen ${name} office-41`,
      "As CUPS names a job.",
    ]],
    groups: [{ title: "Options", flags: FLAGS }],
    async run(operands, { printer: given, ...options }, signal): Promise<void> {
      if (operands.length === 0) throw new UsageError('Give the number of a job, from "platen jobs".');
      const failures: PlatenError[] = [];
      // One job that has ended must not keep the others from their turn.
      for (const { printer, id } of operands.map((operand) => jobOf(operand, given as string | undefined))) {
        try {
          await change(printer, id, { ...options as QueueOptions, signal });
          say(`${done} job ${id}`);
        } catch (error) {
          if (signal.aborted || !(error instanceof PlatenError)) throw error;
          failures.push(error);
        }
      }
      for (const { message } of failures.slice(0, -1)) complain(message);
      if (failures.length > 0) throw failures.at(-1);
    },
  };
}

function jobOf(operand: string, printer: string | undefined): { printer: string; id: number } {
  const [, queue, id] = /^(?:(.+)-)?([1-9]\d{0,8})$/.exec(operand) ?? [];
  if (!id) throw new UsageError(`${JSON.stringify(operand)} is not the number of a job.`);
  if (queue && printer && queue.toLowerCase() !== printer.toLowerCase()) {
    throw new UsageError(
      `${JSON.stringify(operand)} names its printer already. Leave out -d, or give only the number.`,
    );
  }
  return { printer: printer ?? queue ?? "default", id: Number(id) };
}
