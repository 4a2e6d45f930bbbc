// The flags that make labels. They are the options of `printLabels` in kebab-case.
import "../services.ts";
import type { Input, PrintLabelsOptions, PrintResult } from "../mod.ts";
import { printFiles } from "../job/print-files.ts";
import { printLabels } from "../job/labels/print-labels.ts";
import { type FlagGroup, toNumber, UsageError } from "./flags.ts";
import { JOB_FLAGS, toJson } from "./job-flags.ts";
import { localeOptions } from "./locale.ts";

function toOffset(text: string, flag: string): unknown {
  const [x, y, extra] = text.split(",");
  if (y === undefined || extra !== undefined) throw new UsageError(`${flag} needs two lengths: right,down.`);
  return { x, y };
}

export const LABEL_FLAGS: FlagGroup = {
  title: "Labels",
  flags: {
    "stock": {
      value: "STOCK",
      help: "a sheet such as L7160 or 5160, a label's size such as 4x6in, or a grid as JSON",
      parse: (text, flag) => /^\s*\{|\.json$/.test(text) ? toJson(text, flag) : text,
    },
    "template": {
      value: "TEXT",
      help: "Markdown with {column} and {qr:column} fields; \\n ends a line",
      parse: (text) => text.replaceAll("\\n", "\n"),
    },
    "template-file": { value: "FILE", help: "the same, from a file" },
    "start": { value: "N", help: "the first free place on the first sheet", parse: toNumber },
    "count": {
      value: "N|COLUMN",
      help: "how many labels each row gets",
      parse: (text) => /^\d+$/.test(text) ? Number(text) : text,
    },
    "offset": { value: "X,Y", help: "move all labels right and down, as in --offset=-1mm,0.5mm", parse: toOffset },
    "outlines": { help: "draw each label's edge, for a trial on plain paper" },
    "padding": { value: "LENGTH", help: "the clear room inside a label's edge; 2.5mm by default" },
    "align": { value: "SIDE", help: "left (default), center or right" },
  },
};

/** The flags whose value may be a file that the command reads, and not the job. */
export const FILE_FLAGS: readonly string[] = ["font", "document-style", "stock", "output-profile"];

const FILES_GROUP = /^(Placing|PDF input)$/;
const FILES_FLAG =
  /^(run-on|allow-host|input-type|toc|columns|line-numbers|sheet-layout|header-.*|.*-per-page|pages-wide)$/;

/** Some of the flags for files mean nothing to labels. */
export function isForLabels(flag: string): boolean {
  return !FILES_FLAG.test(flag) && !JOB_FLAGS.some(({ title, flags }) => FILES_GROUP.test(title) && flag in flags);
}

/** Prints labels if the flags have a template, and else the files. */
export async function printInputs(inputs: readonly Input[], flags: object): Promise<PrintResult> {
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  const options: PrintLabelsOptions = Object.fromEntries(given);
  const { template, templateFile, stock } = options;
  if ((templateFile ?? template ?? stock) === undefined) {
    return await printFiles(inputs, { ...localeOptions(), folder: ".", ...options });
  }
  if ((templateFile === undefined) === (template === undefined)) {
    throw new UsageError("Give the labels either --template or --template-file.");
  }
  const flagOf = (option: string): string => option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const unused = Object.keys(options).map(flagOf).find((flag) => !isForLabels(flag));
  if (unused) throw new UsageError(`--${unused} does not apply to labels. Leave it out.`);
  if (inputs.length !== 1) throw new UsageError('Give one CSV or XLSX file, or "-" for standard input.');
  return await printLabels(inputs[0], { ...localeOptions(), folder: ".", ...options });
}
