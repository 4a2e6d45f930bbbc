// Shows what a job would be, and sends the printer nothing but questions.
import { describeFiles, type JobDescription, type PageFormat, printFiles, type PrintFilesOptions } from "../mod.ts";
import { columns, count, say, sayJson } from "./terminal.ts";

const NO_BYTES: PageFormat = {
  mediaType: "application/octet-stream",
  async *write(pages) {
    for await (const _ of pages) yield new Uint8Array();
  },
};

export async function dryRun(inputs: string[], options: PrintFilesOptions, asJson: boolean): Promise<void> {
  const job = await describeFiles(options);
  const { layout, contentType, reasons, attributes, warnings } = job;
  const pages = inputs.length > 0 ? await countPages(inputs, options, job) : undefined;
  for (const warning of warnings) options.onWarning?.(warning);
  if (asJson) {
    const { pageSize, orientation, margins, minimumMargins } = layout;
    return sayJson({ ...job, pages, layout: { pageSize: pageSize.name, orientation, margins, minimumMargins } });
  }
  say(`Would send ${pages === undefined ? "the job" : count(pages, "page")} as ${contentType}. Nothing was printed.`);
  if (reasons.length > 0) say(`\n${reasons.join("\n")}`);
  const rows = Object.entries(attributes).map(([name, value]) => {
    return [`  ${name}`, typeof value === "string" ? value : JSON.stringify(value)];
  });
  if (rows.length > 0) say(`\nRequest:\n${columns(rows)}`);
}

/** Lays the inputs out on the settled paper, without rasterizing them. */
async function countPages(inputs: string[], options: PrintFilesOptions, job: JobDescription): Promise<number> {
  const { layout, duplex, makesCopies } = job;
  const { pages } = await printFiles(inputs, {
    ...options,
    printer: undefined,
    printProgram: undefined,
    onWarning: undefined,
    format: NO_BYTES,
    pageSize: options.pageSize ?? layout.pageSize,
    margins: layout.margins,
    duplex,
    copies: makesCopies ? 1 : job.copies,
  });
  return pages;
}
