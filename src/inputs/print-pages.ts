// Runs a job of pages that are read, and not painted: wishes → plan → pages → sheets → job.
import { impose, optionsForSheets } from "../paginate/impose.ts";
import type { SourcePage } from "../paginate/sheet.ts";
import type { Picture } from "../paint/picture.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { abortUnusedStream } from "../print/destinations/local.ts";
import { Job, type PrintResult } from "../print/job.ts";
import { layoutFor } from "../print/layout.ts";
import { checkPrinterOptions, type PrinterOptions } from "../print/options.ts";
import { type JobPage, ownedContent } from "../print/page.ts";
import { type JobPlan, planJob } from "../print/plan.ts";
import { JobStop } from "../print/stop.ts";
import type { InputContext, InputOptions } from "./input.ts";

export interface PageSource {
  /** Of the files that it reads, which the output must not replace. */
  readonly paths?: readonly string[];
  read(context: InputContext): AsyncIterable<SourcePage>;
  /** Changes the plan before the job starts. */
  revise?(plan: JobPlan): Promise<JobPlan>;
}

export async function printPages(
  wishes: PrinterOptions,
  options: InputOptions,
  source: PageSource,
): Promise<PrintResult> {
  const stop = new JobStop(wishes.signal);
  let job: Job | undefined;
  try {
    stop.signal.throwIfAborted();
    const planned = await planJob(checkPrinterOptions(optionsForSheets(wishes, options)), stop.signal, source.paths);
    const plan = await source.revise?.(planned) ?? planned;
    // Margins that do not fit are refused before the destination is opened.
    layoutFor(plan.options, plan.settlement);
    stop.signal.throwIfAborted();
    job = new Job(plan, stop);
    await job.ready();
    const context: InputContext = {
      options,
      signal: stop.signal,
      wishes,
      hasPaper: plan.options.pageSize !== undefined,
      resolution: plan.settings.resolution,
      layout: (defaults) => layoutFor({ ...defaults, ...plan.options }, plan.settlement),
      warn: job.warn.bind(job),
    };
    const placing = { ...options, pages: wishes.pages, duplex: plan.settings.duplex };
    await addSheets(job, plan, impose(source.read(context), placing, context));
    return await job.finish();
  } catch (error) {
    stop.abort(error);
    stop.detach();
    await job?.stopped();
    abortUnusedStream(wishes, error);
    throw stop.signal.reason;
  }
}

/** Each sheet waits until it is known whether another follows. */
async function addSheets(job: Job, plan: JobPlan, sheets: AsyncIterable<Picture>): Promise<void> {
  let waiting: JobPage | undefined;
  let count = 0;
  for await (const sheet of sheets) {
    if (waiting) await job.add(waiting, false);
    waiting = pageOf(sheet, plan);
    count++;
    if (count >= job.range.last) break;
  }
  if (waiting) await job.add(waiting, true);
}

function pageOf(sheet: Picture, { options, settlement }: JobPlan): JobPage {
  const { pageSize, orientation, margins, fullPage } = sheet.layout!;
  const layout = layoutFor({ pageSize, orientation, margins, fullPage }, settlement);
  return { content: ownedContent(recordingOf(sheet)), layout, paperSource: options.paperSource };
}
