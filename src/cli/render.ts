import { formats } from "../options/formats.ts";
import { type Command, type TypedFlag, UsageError } from "./flags.ts";
import { JOB_FLAGS } from "./job-flags.ts";
import { FILE_FLAGS, printInputs } from "./label-flags.ts";
import { count, either, reportFallbacks, reporting, say } from "./terminal.ts";
import { environment } from "../host/runtime.ts";
import { findSameFile } from "../host/files.ts";

export const command: Command = {
  usage: "platen render INPUT... -o OUTPUT [options]",
  about: "Makes pages from text, Markdown, HTML, code, CSV, XLSX, images, SVG, PDF and .platen files.\n" +
    'Inputs are known by their content, several make one document, and "-" is standard input.',
  examples: [
    ["platen render notes.txt -o notes.pwg", "A 600 dpi printer raster, wrapped and paginated."],
    ["platen render README.md -o readme.pdf --toc", "A typeset document, with contents and bookmarks."],
    ["platen render sales.csv -o sales.pdf", "A table, with its header on each page."],
    ["platen render photo.jpg -o photo.urf --page-size 4x6in --fit cover", "A photo that fills its paper."],
    ["platen render manual.pdf -o booklet.pdf --booklet", "Two pages a side, in the order to fold."],
    ["platen render map.svg -o poster.pdf --poster 3x2", "One drawing over six sheets."],
    ["platen render notes.txt -o page-%d.png -r 150", "An image of each page."],
  ],
  groups: [
    {
      title: "Output",
      flags: {
        output: {
          short: "o",
          value: "FILE",
          help: 'the file, or "-" for standard output; %d numbers PNG and SVG files',
        },
        format: {
          short: "f",
          value: "FORMAT",
          help: `${either(formats.map(({ name }) => name))}; else by suffix`,
        },
      },
    },
    ...JOB_FLAGS,
  ],
  async run(inputs, { quiet = false, verbose = false, ...options }, signal, typed): Promise<void> {
    if (inputs.length === 0) throw new UsageError('Give at least one input file, or "-" for standard input.');
    if (options.output === undefined) throw new UsageError("Say where the pages go, with -o FILE.");
    await refuseToReplace(options.output as string, typed);
    const { pages, fallbacks, instructions, coverage } = await printInputs(inputs, {
      outputPassword: isPdf(options) && environment("PLATEN_OUTPUT_PASSWORD") || undefined,
      ...options,
      ...reporting(Boolean(quiet)),
      signal,
    });
    if (verbose) reportFallbacks({ fallbacks });
    if (!quiet && !/^(-|\/dev\/stdout)$/.test(String(options.output))) {
      say(`Wrote ${count(pages, "page")} to ${options.output}`);
      if (coverage) say(`Ink: ${inPercent(coverage)}`);
      if (instructions) say(`Once they are printed: ${instructions}`);
    }
  },
};

function inPercent(coverage: Readonly<Record<string, number>>): string {
  return Object.entries(coverage).map(([ink, share]) => `${ink} ${(100 * share).toFixed(1)}%`).join(", ");
}

function isPdf({ format, output }: Record<string, unknown>): boolean {
  const name = `${output}`.toLowerCase();
  const named = formats.find(({ suffixes }) => suffixes.some((suffix) => name.endsWith(`.${suffix}`)))?.name;
  return `${format ?? named ?? "pdf"}`.endsWith("pdf");
}

async function refuseToReplace(output: string, typed: readonly TypedFlag[]): Promise<void> {
  // Such a flag may also hold a name or JSON, which is then no file.
  const named = typed.filter(([name]) => FILE_FLAGS.includes(name));
  const same = await findSameFile(output, named.map(([, text]) => text));
  const [flag] = named.find(([, text]) => text === same) ?? [];
  if (flag) throw new UsageError(`The output is the file of --${flag}, which would be lost. Choose another name.`);
}
