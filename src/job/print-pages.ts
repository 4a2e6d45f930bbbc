// The source of a job whose pages are read, and not painted: requested options → plan → pages → sheets.
import { byTrimBoxes, cropAndTurn, impose, isImposed, optionsForSheets } from "../sheets/impose.ts";
import type { SourcePage } from "../sheets/sheet.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { unlessAborted, untilAborted } from "../base/abort.ts";
import { FilesRead } from "../options/files-read.ts";
import type { DecorationSetting } from "../sheets/decoration/decorator.ts";
import { decorationsFor } from "../sheets/decoration/load.ts";
import type { PrintResult } from "./job.ts";
import { bookEdge, layoutFor } from "../options/paper.ts";
import { checkPrinterOptions, type PrinterOptions } from "../options/printer.ts";
import { type JobPage, ownedContent } from "../record/page-content.ts";
import { PageRange } from "../options/page-range.ts";
import { type JobPlan, planJob } from "./plan.ts";
import type { InputContext, InputOptions } from "../read/input.ts";
import { type RunContext, runJob } from "./run.ts";
import type { JobWatch } from "./watch.ts";
import { optionError } from "../base/check.ts";
import { toPoints } from "../base/geometry/length.ts";

export interface PageSource {
  /** Of the files that it reads, which the output must not replace. */
  readonly paths?: readonly string[];
  /** Whether its pages may move or shrink, to come into the printer's reach or to make room for a footer. */
  readonly mayShrink?: boolean;
  /** What has watched the job so far. */
  readonly watch?: JobWatch;
  /** `isTwoSided` says whether the job's sheets have backs. */
  read(context: InputContext, isTwoSided: boolean): AsyncIterable<SourcePage>;
  /** Changes the plan before the job starts. `replan` gives the plan for other options. */
  revise?(plan: JobPlan, replan: (changes: PrinterOptions) => Promise<JobPlan>): Promise<JobPlan>;
}

export function printPages(requested: PrinterOptions, options: InputOptions, source: PageSource): Promise<PrintResult> {
  return runJob(requested, async (run) => {
    const { signal } = run;
    const files = new FilesRead(requested);
    const planFor = async (resolved: PrinterOptions): Promise<JobPlan> => {
      const base = { ...optionsForSheets(requested, options), ...resolved };
      const replan = (changes: PrinterOptions): Promise<JobPlan> =>
        planJob(checkPrinterOptions({ ...base, ...changes }), signal, files);
      const planned = await replan({});
      const revised = await unlessAborted(Promise.resolve(source.revise?.(planned, replan)), signal);
      return { ...revised ?? planned, movesIntoReach: mayShrink(source, options), isImposed: isImposed(options) };
    };
    for (const path of source.paths ?? []) files.add(path);
    let plan = await planFor({});
    if (plan.settings.pdfVersion === "ua-1" && (options.booklet || options.poster !== undefined)) {
      throw optionError(
        "pdfVersion",
        "ua-1",
        "another for a booklet or a poster, whose sheets are not in the order of reading",
      );
    }
    // Margins that do not fit are refused before the destination is opened.
    layoutFor(plan.options, plan.settlement);
    signal.throwIfAborted();
    let sheets = await sheetsOf(source, plan, { ...run, requested, options });
    // A book is bound at the left of its first sheet, and only that says which way it lies.
    if (requested.duplex === "book" && !options.booklet) {
      const [first, all] = await peek(untilAborted(sheets, signal));
      sheets = all;
      if (first) plan = await planFor({ duplex: bookEdge(first.picture.layout!, plan.settlement) });
    }
    return { plan, pages: jobPages(sheets, plan) };
  }, { watch: source.watch });
}

/** The sheets of a poster must meet, and the other two fits say just how large a page is. */
function mayShrink(source: PageSource, { fit, poster }: InputOptions): boolean {
  return source.mayShrink === true && fit !== "none" && fit !== "cover" && poster === undefined;
}

/** Nothing is read until the first is asked for. */
async function sheetsOf(
  source: PageSource,
  plan: JobPlan,
  given: RunContext & { readonly requested: PrinterOptions; readonly options: InputOptions },
): Promise<AsyncIterable<SourcePage>> {
  const { requested, options, signal, commandsOf } = given;
  const decorations = await decorationsFor(plan, signal, options.password);
  const { title, language = requested.defaultLanguage, header, footer } = requested;
  const job = {
    title,
    language,
    hasHeader: header !== undefined,
    hasFooter: footer !== undefined,
    hasUnderlay: requested.underlay !== undefined,
    isLanguageDefault: !requested.language,
    isAccessible: plan.settings.pdfVersion === "ua-1",
  };
  const context: InputContext = {
    ...given,
    job,
    fetch: options.fetch && (await import("../read/remote.ts")).remoteFiles(options.fetch, signal),
    onRead: (path) => plan.files.add(path),
    hasPaper: plan.options.pageSize !== undefined,
    guessesPaper: requested.pageSize === undefined && plan.settlement.options?.pageSize === undefined,
    resolution: plan.settings.resolution,
    bleed: requested.bleed === undefined ? undefined : toPoints(requested.bleed),
    marks: requested.marks,
    layout: (defaults) => layoutFor({ ...defaults, ...plan.options }, plan.settlement),
  };
  const placing = { ...options, pages: requested.pages, duplex: plan.order.manual?.edge ?? plan.settings.duplex };
  const pages = byTrimBoxes(source.read(context, plan.order.isTwoSided), options, context);
  if (decorations.length === 0) return impose(pages, placing, context);
  const keepsSize = !source.mayShrink || options.fit === "none" || options.poster !== undefined;
  const setting = { decorations, title: plan.options.title, language, keepsSize, signal, commandsOf };
  return decoratedSheets(pages, placing, context, setting);
}

/** Gives the first of some pages, and then all of them. */
async function peek(pages: AsyncIterable<SourcePage>): Promise<[SourcePage | undefined, AsyncIterable<SourcePage>]> {
  const reading = pages[Symbol.asyncIterator]();
  const first = await reading.next();
  async function* all(): AsyncGenerator<SourcePage> {
    try {
      for (let next = first; !next.done; next = await reading.next()) yield next.value;
    } finally {
      await reading.return?.();
    }
  }
  return [first.value, all()];
}

/** Pages that share a sheet each get their own decorations. An image is no page, so there it goes on the sheet. */
async function* decoratedSheets(
  given: AsyncIterable<SourcePage>,
  placing: Parameters<typeof impose>[1],
  context: InputContext,
  setting: DecorationSetting,
): AsyncGenerator<SourcePage> {
  const { decoratePages } = await import("../sheets/decoration/decorate-pages.ts");
  const [first, pages] = await peek(given);
  const sharesSheets = (placing.booklet || (placing.nUp ?? 1) > 1) && first?.kind !== "art";
  const range = new PageRange(placing.pages);
  if (sharesSheets) {
    const decorated = decoratePages(cropAndTurn(pages, range, placing, context), { ...setting, range });
    yield* impose(decorated, { ...placing, crop: undefined, rotate: undefined }, context);
  } else {
    yield* decoratePages(
      impose(pages, placing, context),
      isImposed(placing) ? setting : { ...setting, range },
    );
  }
}

/** Each sheet waits until it is known whether another follows. */
async function* jobPages(sheets: AsyncIterable<SourcePage>, plan: JobPlan): AsyncGenerator<JobPage> {
  const { last } = new PageRange(plan.options.pages);
  let waiting: JobPage | undefined;
  let count = 0;
  for await (const sheet of sheets) {
    if (waiting) yield waiting;
    waiting = pageOf(sheet, plan);
    if (++count >= last) break;
  }
  if (waiting) yield { ...waiting, isLast: true };
}

function pageOf({ picture, part, boxes }: SourcePage, { options, settlement }: JobPlan): JobPage {
  const { pageSize, orientation, margins, fullPage } = picture.layout!;
  const layout = layoutFor({ pageSize, orientation, margins, fullPage }, settlement);
  return { content: ownedContent(recordingOf(picture)), layout, boxes, paperSource: options.paperSource, part };
}
