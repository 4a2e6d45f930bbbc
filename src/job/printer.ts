import { checkInteger } from "../base/check.ts";
import { AbortError, PlatenError, StateError } from "../base/errors.ts";
import type { Unit } from "../base/geometry/length.ts";
import type { Rect } from "../base/geometry/rect.ts";
import { nextTurn, yieldIfBusy } from "../host/event-loop.ts";
import { PageLayout } from "../base/page/page-layout.ts";
import { type DeviceMetrics, metricsOf, type PaintCallback, type PaintDevice, paintOn } from "../paint/device.ts";
import { PageRecorder } from "../paint/page-recorder.ts";
import type { Painter } from "../paint/painter.ts";
import type { Picture } from "../devices/picture.ts";
import { DEPTHS } from "../base/pixel-format.ts";
import { recordingOf } from "../paint/picture-content.ts";
import { overlay } from "../record/reader.ts";
import type { Recording } from "../record/recording.ts";
import { decorate, type Decoration, type UndecoratedPage } from "../sheets/decoration/decorator.ts";
import { decorationsFor } from "../sheets/decoration/load.ts";
import type { PrintResult } from "./job.ts";
import { layoutFor } from "../options/paper.ts";
import {
  checkPageOptions,
  checkPrinterOptions,
  type PageOptions,
  type PrinterOptions,
  resolutionFor,
} from "../options/printer.ts";
import { withLimitsOf } from "../options/limits.ts";
import { PageRange } from "../options/page-range.ts";
import { borrowedContent, type JobPage, ownedContent } from "../record/page-content.ts";
import { describePlan, type JobPlan, PIXEL_FORMATS, planJob, withFormatDefaults } from "./plan.ts";
import type { JobDescription } from "../options/description.ts";
import { cutToContent } from "../sheets/roll.ts";
import { abortedError, JobStop } from "../base/abort.ts";
import { AsyncQueue } from "../base/async-queue.ts";
import { type JobSource, runJob } from "./run.ts";

/** In points: what a table's or a document's own footer needs on a roll. */
const FOOTER_ROOM = 18;

/** Whether a job is running, and if not, how the last one ended. */
export type PrinterState = "idle" | "active" | "aborted" | "error";

/** What tables and documents keep about a Printer's open page. */
class OpenPage {
  /** A later one of a name takes an earlier one's place. */
  readonly decorations: Map<string, Decoration>;
  /** Where the last table or document on it ended, down from the top margin. */
  bottom = 0;

  /** `lasting` are the decorations of each later page. */
  constructor(readonly lasting = new Map<string, Decoration>()) {
    this.decorations = new Map(lasting);
  }
}

/** The job in hand, and its open page. */
interface Run {
  readonly stop: JobStop;
  /** The job's source. A page stays in it until the job has room for another. */
  readonly pages: AsyncQueue<JobPage & UndecoratedPage>;
  result?: Promise<PrintResult>;
  plan?: JobPlan;
  range?: PageRange;
  open: OpenPage;
  recorder?: PageRecorder;
  page: PageOptions;
  layout?: PageLayout;
  number: number;
  /** What `addPage` put under the painter's own commands. */
  base?: Recording;
}

/** What tables and documents keep about the open page, and whether nothing is on it yet. */
export let openPageOf: (
  printer: Printer,
) => { readonly page: OpenPage; readonly isBlank: boolean; readonly files: JobPlan["files"] };

/** A paint device whose pages go to a file, a stream, memory or a printer. It runs one job at a time. */
export class Printer implements PaintDevice {
  #options: PrinterOptions;
  #state: PrinterState = "idle";
  #run: Run | undefined;

  static {
    openPageOf = (printer) => {
      const { open, base, recorder, plan } = printer.#active();
      return { page: open, isBlank: !base && recorder.isEmpty, files: plan.files };
    };
  }

  /**
   * Checks the options. Nothing is opened until `begin()`.
   *
   * @throws {ArgumentError} If an option is unknown, or its value makes no sense.
   */
  constructor(options: PrinterOptions = {}) {
    this.#options = Object.freeze(checkPrinterOptions(options));
    layoutFor(this.#options, {});
  }

  /** The options that it was given. */
  get options(): PrinterOptions {
    return this.#options;
  }

  /** Whether a job is running, and if not, how the last one ended. */
  get state(): PrinterState {
    const { aborted, reason } = this.#run?.stop.signal ?? {};
    return !aborted ? this.#state : reason instanceof AbortError && reason.code === "aborted" ? "aborted" : "error";
  }

  /** The open page's layout. Between jobs, it is the one that the options ask for. */
  get layout(): PageLayout {
    return this.#run?.layout ?? layoutFor(withFormatDefaults(this.#options), {});
  }

  /**
   * The painter that `begin()` gave.
   *
   * @throws {StateError} If no job is open.
   */
  get painter(): Painter {
    return this.#active().recorder.painter;
  }

  /** The open page's number, from 1. Between jobs, it is 0. */
  get pageNumber(): number {
    return this.state === "active" ? this.#run!.number : 0;
  }

  /** The size, resolution and depth of the open page. */
  get metrics(): DeviceMetrics {
    const options = this.#run?.plan?.options ?? withFormatDefaults(this.#options);
    return metricsOf(
      this.layout,
      resolutionFor(options),
      DEPTHS[PIXEL_FORMATS[this.#run?.plan?.settings.colorMode ?? options.colorMode ?? "color"]],
    );
  }

  /** The whole sheet, in a unit or in the device's pixels. */
  paperRect(unit: Unit | "pixels" = "pt"): Rect {
    return unit === "pixels" ? this.layout.fullRectPixels(this.metrics.resolution) : this.layout.fullRect(unit);
  }

  /** The part of the sheet inside the margins, in a unit or in the device's pixels. */
  pageRect(unit: Unit | "pixels" = "pt"): Rect {
    return unit === "pixels" ? this.layout.paintRectPixels(this.metrics.resolution) : this.layout.paintRect(unit);
  }

  /** Whether a page, by default the open one, is among those printed. One that is not need not be painted. */
  includesPage(page: number = this.pageNumber): boolean {
    return (this.#run?.range ?? new PageRange(this.#options.pages)).includes(checkInteger("page", page, 0));
  }

  /**
   * Changes options for the next job. An `undefined` one goes back to its default.
   *
   * @throws {StateError} During a job, when only `newPage` can change anything.
   */
  configure(changes: PrinterOptions): void {
    if (this.state === "active") {
      const message = `${Object.keys(changes).join(", ") || "Options"} cannot be changed during a job. Call end() ` +
        "first, or give pageSize, orientation, margins, fullPage or paperSource to newPage().";
      throw new StateError("already-active", message);
    }
    this.#options = new Printer({ ...this.#options, ...changes }).#options;
  }

  /** Resolves the options with the destination, without starting a job. It throws what `begin()` would about them. */
  async describe(): Promise<JobDescription> {
    const stop = new JobStop(this.#options.signal);
    try {
      return describePlan(await planJob(this.#options, stop.signal));
    } finally {
      stop.detach();
      // No job follows, so the destination need keep nothing open for one.
      stop.abort();
    }
  }

  /** Whether the destination is there, and can do what the options ask. `describe()` says why not. */
  isValid(): Promise<boolean> {
    return this.describe().then(() => true, (error) => error instanceof PlatenError ? false : Promise.reject(error));
  }

  /**
   * Starts a job and opens its first page. The painter serves all its pages.
   *
   * @throws {PlatenError} If a job is running, or the destination cannot be opened.
   */
  async begin(): Promise<Painter> {
    if (this.state === "active") {
      throw new StateError("already-active", "A job is running. Call end() or abort() first.");
    }
    const stop = new JobStop(this.#options.signal);
    const run: Run = { stop, pages: new AsyncQueue(1), open: new OpenPage(), page: {}, number: 1 };
    this.#run = run;
    this.#state = "active";
    stop.signal.addEventListener("abort", () => run.pages.fail(stop.signal.reason));
    await new Promise<void>((resolve, reject) => {
      run.result = runJob(this.#options, this.#sourceOf(run, resolve), { stop });
      run.result.catch(reject);
    });
    run.recorder = withLimitsOf(this.#options, () => new PageRecorder(run.layout!.paintRect()));
    return run.recorder.painter;
  }

  /**
   * Hands over the open page, and opens the next. Changes hold from that page on. The painter's transform, clip,
   * opacity and blend mode are reset. It waits while too many pages are on their way.
   *
   * @throws {PlatenError} If the job has failed since the last awaited call.
   */
  async newPage(changes: PageOptions = {}): Promise<void> {
    if (this.#run?.stop.signal.aborted) return this.#failure();
    const run = this.#active();
    const next = this.#nextLayout(changes);
    const handed = this.#handOver(false);
    Object.assign(run, next);
    run.number++;
    run.recorder.start(run.layout.paintRect());
    await handed;
    // Only the pool has messages that should not wait.
    await (run.plan.raster ? nextTurn() : yieldIfBusy());
  }

  /**
   * Prints a picture as a page, in the picture's layout if it has one. It takes the open page if that is still blank,
   * and else a new one. The painter can then add to it.
   */
  async addPage(picture: Picture): Promise<void> {
    if (this.#run?.stop.signal.aborted) return this.#failure();
    const base = recordingOf(picture);
    const run = this.#active();
    const next = this.#nextLayout(picture.layout ?? {});
    const handed = run.base || !run.recorder.isEmpty ? this.#handOver(false) : undefined;
    Object.assign(run, next, { base });
    if (handed) run.number++;
    run.recorder.start(run.layout.paintRect());
    await handed;
  }

  /**
   * Hands over the last page, and waits until the destination has taken everything.
   *
   * @throws {PlatenError} If the job failed. Nothing half-written is left.
   */
  async end(): Promise<PrintResult> {
    if (this.#run?.stop.signal.aborted) return this.#failure();
    const run = this.#active();
    const handed = this.#handOver(true);
    run.pages.close();
    (run as Run).recorder = undefined;
    await handed;
    const result = await run.result;
    if (this.#run === run) this.#run = undefined;
    this.#state = "idle";
    return result;
  }

  /**
   * Begins, runs the callback, and ends. If the callback throws, the job is aborted and the error passes on.
   *
   * @example
   * ```ts
   * import assert from "node:assert/strict";
   * import { Printer } from "platen";
   *
   * const printer = new Printer({ format: "pwg", pageSize: "4x6in", resolution: 300 });
   * const { pages } = await printer.print(async (painter) => {
   *   painter.drawText({ x: 10, y: 30 }, "Front", { size: 20 });
   *   await printer.newPage();
   *   painter.drawText({ x: 10, y: 30 }, "Back", { size: 20 });
   * });
   * assert.equal(pages, 2);
   * ```
   */
  print(paint: PaintCallback): Promise<PrintResult> {
    return withLimitsOf(this.#options, () => paintOn(this, paint));
  }

  /** Stops the running job, if there is one, and waits until all of it is cleaned up. */
  async abort(): Promise<void> {
    const run = this.#run;
    run?.stop.abort(abortedError());
    await run?.result?.catch(() => {});
  }

  /** Aborts the job, unless `end()` came first. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.abort();
  }

  #active(): Required<Run> {
    if (this.#run?.recorder) return this.#run as Required<Run>;
    throw new StateError("not-active", "No job is open. Call await begin() first.");
  }

  /** Throws what stopped the job, once it is cleaned up. */
  async #failure({ result, stop }: Run = this.#run!): Promise<never> {
    await result?.catch(() => {});
    throw stop.signal.reason;
  }

  /** `onReady` comes when the job asks for its first page. */
  #sourceOf(run: Run, onReady: () => void): JobSource {
    async function* painted(): AsyncGenerator<JobPage & UndecoratedPage> {
      onReady();
      for (let page = await run.pages.peek(); page; page = await run.pages.peek()) {
        yield page;
        await run.pages.take();
      }
    }
    return async ({ signal, commandsOf }) => {
      const plan = await planJob(this.#options, signal);
      signal.throwIfAborted();
      const { title, pages, defaultLanguage, language = defaultLanguage } = plan.options;
      const range = new PageRange(pages);
      Object.assign(run, { plan, range, page: plan.options, layout: layoutFor(plan.options, plan.settlement) });
      const decorations = await decorationsFor(plan, signal);
      return { plan, pages: decorate(painted(), { decorations, title, language, range, signal, commandsOf }) };
    };
  }

  #nextLayout(changes: PageOptions): Pick<Run, "page" | "layout"> {
    const { page, layout, plan } = this.#active();
    if (changes === layout) return { page, layout };
    const { pageSize, orientation, margins, fullPage } = changes ?? {};
    const given = checkPageOptions(
      changes instanceof PageLayout ? { pageSize, orientation, margins, fullPage } : changes,
    );
    if (Object.keys(given).length === 0) return { page, layout };
    return { page: { ...page, ...given }, layout: layoutFor({ ...page, ...given }, plan.settlement) };
  }

  #handOver(isLast: boolean): Promise<void> {
    const run = this.#active();
    const { base, page, open, number } = run;
    const own = run.recorder.finish();
    (run as Run).base = undefined;
    const recording = base ? overlay(base, own) : own;
    const content = recording === base ? borrowedContent(base) : ownedContent(recording);
    const cut = cutToContent(run.layout, recording, open.decorations.has("footer") ? FOOTER_ROOM : 0);
    const layout = cut === run.layout ? cut : layoutFor(cut, run.plan.settlement);
    const { margins, minimumMargins } = layout;
    const paper = { layout, paperSource: page.paperSource, area: layout.fullRect(), margins, minimumMargins };
    run.open = new OpenPage(open.lasting);
    const decorations = [...open.decorations.values()];
    return run.pages.put({ ...paper, content, number, decorations, isLast }).catch(() => this.#failure(run));
  }
}
