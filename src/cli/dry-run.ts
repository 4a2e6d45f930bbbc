// Shows what a job would be, and sends the printer nothing but questions.
import { describeFiles, type JobDescription, type PrintFilesOptions } from "../mod.ts";
import { printInputs } from "./label-flags.ts";
import { localeOptions } from "./locale.ts";
import { columns, count, say, sayJson } from "./terminal.ts";

export async function dryRun(inputs: string[], options: PrintFilesOptions, asJson: boolean): Promise<void> {
  const { job, pages } = inputs.length > 0 ? await rehearse(inputs, options) : await negotiate(options);
  const { layout, contentType, reasons, attributes, manualDuplex } = job;
  if (asJson) {
    const { pageSize, orientation, margins, minimumMargins } = layout;
    return sayJson({ ...job, pages, layout: { pageSize: pageSize.name, orientation, margins, minimumMargins } });
  }
  say(`Would send ${pages === undefined ? "the job" : count(pages, "page")} as ${contentType}. Nothing was printed.`);
  if (reasons.length > 0) say(`\n${reasons.join("\n")}`);
  if (manualDuplex) say(`Between the passes: ${manualDuplex.instructions}`);
  const rows = Object.entries(attributes).map(([name, value]) => {
    return [`  ${name}`, typeof value === "string" ? value : JSON.stringify(value)];
  });
  if (rows.length > 0) say(`\nRequest:\n${columns(rows)}`);
}

interface Outcome {
  readonly job: JobDescription;
  readonly pages?: number;
}

async function rehearse(inputs: string[], options: PrintFilesOptions): Promise<Outcome> {
  const { description, pages, warnings } = await printInputs(inputs, { ...options, dryRun: true });
  return { job: { ...description!, warnings }, pages };
}

async function negotiate(options: PrintFilesOptions): Promise<Outcome> {
  const job = await describeFiles({ ...localeOptions(), ...options, dryRun: true });
  for (const warning of job.warnings) options.onWarning?.(warning);
  return { job };
}
