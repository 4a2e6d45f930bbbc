// The printer behind a server: what it can do, how it is, and the options that send a job there.
import { readFile, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { unlessAborted } from "../../base/abort.ts";
import { refusal } from "../../base/check.ts";
import { messageOf, PrinterError, type Warning } from "../../base/errors.ts";
import { within } from "../../host/event-loop.ts";
import { toPath } from "../../host/files.ts";
import { describeFiles, type PrintFilesOptions } from "../../job/print-files.ts";
import { loadFormat } from "../../write/load.ts";
import { DEFAULT_FORMAT, formats } from "../../options/formats.ts";
import { checkSaid } from "../../options/unsent.ts";
import { CONNECTION_KEYS, printerInfo } from "../../send/discovery.ts";
import type { Capabilities } from "../../send/ipp/capabilities.ts";
import type { ServerSettings } from "../options.ts";
import { syncPath } from "../queue/journal.ts";
import type { Job } from "../queue/queue.ts";
import { deviceAt, isDevice, makeFolder, pathFor } from "./files.ts";
import { type Traits, traitsOfJob, traitsOfPrinter } from "./traits.ts";

/** In milliseconds: how old a printer's answer may be, and how long a client or the start waits for a new one. */
const FRESH_FOR = 2000;
const WAITS = { client: 500, start: 3000 };

/** How an IPP printer is. */
export type Condition = Pick<Capabilities, "state" | "stateReasons" | "supplies">;

export class Target {
  traits!: Traits;
  changedAt: number = Date.now();
  condition: Condition | undefined;
  /** Why it cannot be reached. */
  trouble: string | undefined;
  readonly #kind: "ipp" | "folder" | "port";
  readonly #settings: ServerSettings;
  readonly #folder: string = "";
  readonly #stop = new AbortController();
  /** What the latest job of each has been written to. */
  readonly #written = new WeakMap<Job, string>();
  #options: PrintFilesOptions;
  #ending = "";
  #memo = "";
  #askedAt = -Infinity;
  #asking: Promise<void> | undefined;
  #hasAnswered = false;

  constructor(settings: ServerSettings, options: PrintFilesOptions, private readonly warn: (warning: Warning) => void) {
    const given = settings.output ?? (options.printer?.startsWith("/dev/") ? options.printer : undefined);
    const path = typeof given === "string" || given instanceof URL ? resolve(toPath(given)) : undefined;
    const isFolder = path !== undefined && !isDevice(path);
    const isIpp = given === undefined && options.printProgram === undefined && !/^socket:/i.test(options.printer!);
    this.#kind = isFolder ? "folder" : isIpp ? "ipp" : "port";
    this.#settings = settings;
    if (isFolder) this.#folder = path;
    else if (path && options.format === undefined) throw refusal("A device cannot say what it reads. Give the format.");
    if (isIpp && (settings.pageSizes ?? settings.twoSided) !== undefined) {
      throw refusal("An IPP printer says itself what it can do. Leave out pageSizes and twoSided.");
    }
    if (settings.twoSided && this.#kind === "port") checkSaid({ format: options.format, duplex: "long-edge" }, "It");
    // A laser that has only black makes nonsense of colour.
    const inBlack = path && options.format === "pcl" && !isFolder && { colorMode: "mono" as const };
    const output = isFolder ? undefined : path ? deviceAt(path) : given as PrintFilesOptions["output"];
    this.#options = { ...inBlack, ...options, ...given !== undefined && { printer: undefined, output } };
  }

  /** The options of every job. */
  get options(): PrintFilesOptions {
    return this.#options;
  }

  /** Tells this destination from others. */
  get key(): string {
    const { printer, printProgram } = this.#options;
    return [printer?.replace(/\/\/.*@/, "//"), printProgram, this.#folder || this.#settings.output].join();
  }

  /** The media type of the printer's own commands, if clients may send those. */
  get rawType(): string | undefined {
    return this.#settings.allowRaw ? this.traits.contentType.toLowerCase() : undefined;
  }

  /** @throws {PlatenError} If the options are wrong. A printer that is off is no error. */
  async open(spool: string): Promise<void> {
    const { format = DEFAULT_FORMAT } = this.#options;
    if (this.#kind === "folder") {
      const info = formats.find(({ name }) => name === (format === "raster-pdf" ? "pdf" : format));
      const { onePage } = typeof format === "string" ? await loadFormat(format) : format;
      this.#ending = `${onePage ? "-%d" : ""}.${info?.suffixes[0] ?? "prn"}`;
      makeFolder(this.#folder);
    }
    this.#memo = join(spool, "printer.json");
    const kept = await readFile(this.#memo, "utf8").then(JSON.parse).catch(() => undefined);
    await within(
      this.#ask().catch((error) => {
        if (!(error instanceof PrinterError) || error.code === "unsupported-by-printer") throw error;
      }),
      WAITS.start,
    );
    if (this.#hasAnswered) return;
    this.trouble ??= "The printer has not answered yet.";
    this.warn({ code: "printer-needs-attention", message: `${this.trouble} Jobs are kept until it answers.` });
    const unsent = { ...this.#options, printer: undefined, pin: undefined };
    // One that has never answered may do anything, so that no job loses a setting meanwhile.
    const isIpp = this.#kind === "ipp";
    const assumed = traitsOfJob(
      await describeFiles(unsent),
      unsent,
      isIpp ? { twoSided: true } : this.#settings,
      isIpp,
    );
    if (!this.#hasAnswered) this.traits = kept ?? assumed;
  }

  /** Brings `traits` and `condition` up to date, if the printer is quick about it. */
  async refresh(): Promise<void> {
    const isDue = (this.#kind === "ipp" || !this.#hasAnswered) && performance.now() - this.#askedAt > FRESH_FOR;
    if (isDue && !this.#asking) await within(this.#ask().catch(() => {}), WAITS.client);
  }

  /** @throws {PlatenError} If the printer has to be asked first, and cannot be. */
  async optionsFor(job: Job, signal: AbortSignal): Promise<PrintFilesOptions & { rawType?: string }> {
    if (!this.#hasAnswered) await unlessAborted(this.#ask(), signal);
    const own = this.#options;
    const { media, defaultMedium, contentType } = this.traits;
    if (this.#kind === "folder") this.#written.set(job, pathFor(job, this.#folder, this.#ending));
    // A laser would stop to ask for the document's own paper. A label printer feeds whatever it has.
    const isThermal = /zpl|escpos/.test(contentType);
    return {
      ...this.#kind === "port" && !isThermal && media.length === 1 && { pageSize: defaultMedium.name },
      ...this.#kind === "ipp" && !own.credentials && { user: job.user },
      ...own,
      ...job.options,
      ...this.#kind === "folder" && { output: this.#written.get(job), format: own.format ?? DEFAULT_FORMAT },
      title: job.name,
      rawType: this.rawType,
    };
  }

  /** Resolves once what a job has written would outlast a cut in power. */
  async keep(job: Job, pages: number): Promise<void> {
    const path = this.#written.get(job);
    if (path === undefined) return;
    const numbers = Array.from({ length: this.#ending.includes("%d") ? pages : 1 }, (_, index) => `${index + 1}`);
    // Whoever watches the folder may have taken it already.
    await Promise.allSettled(
      [...numbers.map((number) => path.replace(/%d(?=\.\w+$)/, number)), dirname(path)].map(syncPath),
    );
  }

  async close(): Promise<void> {
    this.#stop.abort();
    await this.#asking?.catch(() => {});
  }

  #ask(): Promise<void> {
    this.#asking ??= this.#learn().catch((error) => {
      this.trouble = messageOf(error);
      this.condition = undefined;
      throw error;
    }).finally(() => {
      this.#askedAt = performance.now();
      this.#asking = undefined;
    });
    return this.#asking;
  }

  async #learn(): Promise<void> {
    const options = { ...this.#options, signal: this.#stop.signal };
    const way = Object.fromEntries(Object.entries(options).filter(([name]) => CONNECTION_KEYS.includes(name)));
    const printer = this.#kind === "ipp" ? await printerInfo(options.printer, way) : undefined;
    const job = await describeFiles(options);
    const traits = printer
      ? traitsOfPrinter(printer, job, options)
      : traitsOfJob(job, options, this.#settings, this.#kind === "folder");
    if (!this.#hasAnswered) job.warnings.forEach(this.warn);
    // A label printer's head is asked for once, and not before each label.
    if (job.thermal && !printer) this.#options = { ...this.#options, resolution: job.resolution };
    const isNew = JSON.stringify(traits) !== JSON.stringify(this.traits);
    const condition = printer &&
      { state: printer.state, stateReasons: printer.stateReasons, supplies: printer.supplies };
    Object.assign(this, { traits, condition, trouble: undefined }, isNew && { changedAt: Date.now() });
    this.#hasAnswered = true;
    if (isNew && printer) await writeFile(this.#memo, JSON.stringify(traits)).catch(() => {});
  }
}
