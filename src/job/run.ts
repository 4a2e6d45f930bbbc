// The one runner of jobs. A Printer, files, pictures and labels each give it a plan and a stream of pages.
import { JobStop, untilAborted } from "../base/abort.ts";
import type { Warning } from "../base/errors.ts";
import { Rasterizer } from "../devices/rasterizer.ts";
import type { PrinterOptions } from "../options/printer.ts";
import type { JobPage } from "../record/page-content.ts";
import type { Recording } from "../record/recording.ts";
import { abortUnusedStream } from "../send/local.ts";
import { Job, type PrintResult } from "./job.ts";
import type { JobPlan } from "./plan.ts";
import { withLimitsOf } from "../options/limits.ts";
import { JobWatch } from "./watch.ts";

/** What a source of pages has of its job. */
export interface RunContext {
  /** Fires when the job is aborted or has failed. */
  readonly signal: AbortSignal;
  warn(warning: Warning): void;
  /** A page with the commands of its PDFs in it, to inspect its ink. The job does not read them again. */
  commandsOf(recording: Recording): Promise<Recording>;
}

/** No page is asked for until the destination is ready. */
export type JobSource = (context: RunContext) => Promise<{ plan: JobPlan; pages: AsyncIterable<JobPage> }>;

/** Aborting `stop` fails the job with the reason. It resolves or rejects once everything has been cleaned up. */
export function runJob(
  requested: PrinterOptions,
  source: JobSource,
  { stop = new JobStop(requested.signal), watch }: { stop?: JobStop; watch?: JobWatch } = {},
): Promise<PrintResult> {
  return withLimitsOf(requested, () => {
    const own = watch ?? JobWatch.start();
    own?.guard(stop);
    return run(requested, source, stop).finally(() => own?.close());
  });
}

async function run(requested: PrinterOptions, source: JobSource, stop: JobStop): Promise<PrintResult> {
  const { signal } = stop;
  const early: Warning[] = [];
  let job: Job | undefined;
  const warn = (warning: Warning): void => job ? job.warn(warning) : void early.push(warning);
  const rasterizer = new Rasterizer({ threads: requested.threads, signal, warn });
  const commandsOf = async (recording: Recording): Promise<Recording> =>
    (await rasterizer.commandsOf(recording, { isPeek: true })).recording;
  try {
    signal.throwIfAborted();
    const { plan, pages } = await source({ signal, warn, commandsOf });
    signal.throwIfAborted();
    job = new Job(plan, stop, rasterizer);
    await job.ready();
    early.forEach(warn);
    const isTrimmed = !plan.isImposed && (plan.options.marks || plan.options.bleed !== undefined);
    const all = isTrimmed ? (await import("./trimmed-pages.ts")).trimmedPages(pages, plan, warn) : pages;
    for await (const page of untilAborted(all, signal)) await job.add(page);
    return await job.finish();
  } catch (error) {
    stop.abort(error);
    await job?.stopped();
    abortUnusedStream(requested, error);
    throw signal.reason;
  } finally {
    rasterizer.close();
    stop.detach();
  }
}
