// Runs a job of pages that are read, and not painted: wishes → plan → pages → sheets → job.
import type { Dressing } from "../paginate/dress.ts";
import { impose, optionsForSheets } from "../paginate/impose.ts";
import { laidOut, type SourcePage } from "../paginate/sheet.ts";
import type { Picture } from "../paint/picture.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { abortUnusedStream } from "../print/destinations/local.ts";
import { fittingsFor } from "../print/furniture/dresser.ts";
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
    const fittings = await fittingsFor(plan.options, stop.signal);
    job = new Job(plan, stop);
    await job.ready();
    const context: InputContext = {
      options,
      signal: stop.signal,
      wishes,
      job: { title: wishes.title, language: wishes.language, hasHeader: !!wishes.header, hasFooter: !!wishes.footer },
      hasPaper: plan.options.pageSize !== undefined,
      guessesPaper: wishes.pageSize === undefined && plan.settlement.options?.pageSize === undefined,
      resolution: plan.settings.resolution,
      layout: (defaults) => layoutFor({ ...defaults, ...plan.options }, plan.settlement),
      warn: job.warn.bind(job),
    };
    const placing = { ...options, pages: wishes.pages, duplex: plan.settings.duplex };
    const dressing = { fittings, title: plan.options.title };
    const pages = source.read(context);
    await addSheets(
      job,
      plan,
      fittings.length > 0 ? dressedSheets(pages, placing, context, dressing) : impose(pages, placing, context),
    );
    return await job.finish();
  } catch (error) {
    stop.abort(error);
    stop.detach();
    await job?.stopped();
    abortUnusedStream(wishes, error);
    throw stop.signal.reason;
  }
}

/** Pages that share a sheet each get their own furniture. An image is no page, so there it goes on the sheet. */
async function* dressedSheets(
  given: AsyncIterable<SourcePage>,
  placing: Parameters<typeof impose>[1],
  context: InputContext,
  dressing: Dressing,
): AsyncGenerator<Picture> {
  const { dressPages } = await import("../paginate/dress.ts");
  const reading = given[Symbol.asyncIterator]();
  const first = await reading.next();
  async function* pages(): AsyncGenerator<SourcePage> {
    for (let next = first; !next.done; next = await reading.next()) yield next.value;
  }
  async function* sheets(): AsyncGenerator<SourcePage> {
    for await (const sheet of impose(pages(), placing, context)) yield laidOut(sheet);
  }
  try {
    const sharesSheets = (placing.booklet || (placing.nUp ?? 1) > 1) && first.value?.kind !== "art";
    if (sharesSheets) yield* impose(dressPages(pages(), dressing), placing, context);
    else for await (const { picture } of dressPages(sheets(), dressing)) yield picture;
  } finally {
    await reading.return?.();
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
