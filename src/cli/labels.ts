import { type Command, type FlagGroup, UsageError } from "./flags.ts";
import { JOB_FLAGS } from "./job-flags.ts";
import { isForLabels, LABEL_FLAGS } from "./label-flags.ts";
import { command as print } from "./print.ts";
import { command as render } from "./render.ts";

function forLabels({ title, flags }: FlagGroup): FlagGroup[] {
  const kept = Object.entries(flags).filter(([name]) => isForLabels(name));
  return kept.length > 0 ? [{ title, flags: Object.fromEntries(kept) }] : [];
}

const { format: _, ...printerFlags } = print.groups[0].flags;

export const command: Command = {
  usage: "platen labels DATA --stock STOCK (--template TEXT | --template-file FILE) (-o OUTPUT | -d PRINTER) [options]",
  about: "Makes a label for each row of a CSV file or a workbook, whose header names the columns.\n" +
    'To look at them first, give the same file and flags to "platen preview".',
  examples: [
    [
      "platen labels people.csv --stock L7160 --start 5 --template '**{name}**\\n{street}' -o labels.pdf",
      "On a sheet that is partly used.",
    ],
    [
      "platen labels parcels.xlsx --stock 4x6in --template-file parcel.md -d socket://zebra -f zpl",
      "On a label printer.",
    ],
  ],
  groups: [LABEL_FLAGS, render.groups[0], { title: "Printer", flags: printerFlags }, ...JOB_FLAGS.flatMap(forLabels)],
  run(inputs, flags, signal, typed): Promise<void> {
    if ((flags.template ?? flags.templateFile) === undefined) {
      throw new UsageError("Say what goes on a label, with --template or --template-file.");
    }
    if ((flags.output ?? flags.printer ?? flags.printProgram) === undefined) {
      throw new UsageError("Say where the labels go, with -o FILE or -d PRINTER.");
    }
    return (flags.output === undefined ? print : render).run(inputs, flags, signal, typed);
  },
};
