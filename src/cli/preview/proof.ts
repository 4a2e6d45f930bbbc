// The sheets of one job, from a dry run of it, kept as recordings. Pixels are made on demand.
import {
  type Input,
  type JobDescription,
  type Margins,
  type OutputPage,
  type Picture,
  Printer,
  type PrintFilesOptions,
  type Warning,
} from "../../mod.ts";
import { UsageError } from "../flags.ts";
import { printInputs } from "../label-flags.ts";
import { FollowedFiles } from "./files.ts";
import { paintTile, type Tile } from "./tiles.ts";

/** The recordings that are kept take about this much. Others are made again when they are asked for. */
const MAX_BYTES = 96 * 2 ** 20;
const SHEETS_AHEAD = 20;

export interface SheetFacts {
  readonly width: number;
  readonly height: number;
  readonly unprintable: Margins;
  /** In separations, its ink. */
  readonly plate?: string;
}

export interface ProofSource {
  readonly inputs: readonly Input[];
  /** The files that are known before the job runs. */
  readonly paths: readonly string[];
  /** Reads the job's options anew, since they may come from files. */
  options(): Promise<PrintFilesOptions>;
}

export class Proof {
  /** All that the job has read or looked for so far, even if it failed. */
  readonly files: FollowedFiles;
  /** Those of the sheets so far. */
  readonly sheets: SheetFacts[] = [];
  readonly warnings: Map<string, Warning> = new Map();
  isComplete = false;
  failure: unknown;
  readonly #pictures = new Map<number, Picture>();
  readonly #waiters = new Set<{ readonly index: number; resolve(picture: Picture | undefined): void }>();
  readonly #stop = new AbortController();
  readonly #source: ProofSource;
  /** The job's own, once they have been read. */
  options: PrintFilesOptions | undefined;
  /** It is known once there is a sheet. Until then, it is that of the proof before. */
  job: JobDescription;
  #bytes = 0;
  /** The sheet last looked at. */
  #focus = 0;
  #lastSeen = -1;
  #isRunning = false;

  private constructor(source: ProofSource, before?: JobDescription) {
    this.#source = source;
    this.files = new FollowedFiles(source.paths);
    this.job = before!;
    void this.#run();
  }

  /** Resolves once there is a first sheet. */
  static async open(source: ProofSource, signal: AbortSignal): Promise<Proof> {
    const proof = new Proof(source);
    try {
      await proof.sheet(0, signal);
      return proof;
    } catch (error) {
      proof.close();
      throw error;
    }
  }

  /** The same job from its files as they are now. */
  again(): Proof {
    return new Proof(this.#source, this.job);
  }

  /** Runs the job so that it gives its sheets once each, in reading order. */
  async rehearse(more: PrintFilesOptions): Promise<void> {
    this.options ??= await this.#source.options();
    // The copies are not shown, but a count that makes no sense is refused.
    new Printer({ copies: this.options.copies });
    const once = { copies: 1, pageOrder: "first-page-first", outputPassword: undefined } as const;
    const onRead = (path: string): void => this.files.add(path);
    await printInputs(this.#source.inputs, { ...this.options, ...once, onRead, ...more });
  }

  async sheet(index: number, signal: AbortSignal): Promise<Picture> {
    this.#focus = index;
    const picture = this.#pictures.get(index) ?? await new Promise<Picture | undefined>((resolve, reject) => {
      const waiter = { index, resolve };
      signal.throwIfAborted();
      signal.addEventListener("abort", () => {
        this.#waiters.delete(waiter);
        reject(signal.reason);
      });
      this.#waiters.add(waiter);
      void this.#run();
    });
    if (!picture) throw this.failure ?? new UsageError(`There is no sheet ${index + 1}.`);
    return picture;
  }

  async tile(index: number, tile: Tile, signal: AbortSignal): Promise<Uint8Array> {
    const sheet = await this.sheet(index, signal);
    const { plate = tile.plate } = this.sheets[index];
    const { bytes, warnings } = await paintTile(sheet, { ...tile, plate }, this.job, { ...this.options, signal });
    for (const warning of warnings) {
      if (warning.code !== "unprintable-area") this.warnings.set(warning.message, { ...warning, page: index + 1 });
    }
    return bytes!;
  }

  close(): void {
    this.#stop.abort();
  }

  /** Goes through the job once to count it, and again as far as any sheet that was dropped and is wanted. */
  async #run(): Promise<void> {
    if (this.#isRunning) return;
    this.#isRunning = true;
    const isWanted = (end: number): boolean => [...this.#waiters].some(({ index }) => index < end);
    while (!this.failure && (!this.isComplete || isWanted(this.sheets.length))) {
      const pass = new AbortController();
      let count = 0;
      const onPage = (page: OutputPage, job: JobDescription): void => {
        const index = count++;
        this.job = job;
        this.#keep(page, index);
        if (this.isComplete && this.#waiters.size === 0 && index > this.#focus + SHEETS_AHEAD) pass.abort();
      };
      try {
        const onWarning = (warning: Warning): unknown => this.warnings.set(warning.message, warning);
        const signal = AbortSignal.any([pass.signal, this.#stop.signal]);
        await this.rehearse({ dryRun: { onPage }, onWarning, signal });
        this.isComplete = true;
        // A file that has become shorter has no such sheet any more.
        if (!isWanted(this.#lastSeen + 1)) break;
      } catch (error) {
        if (!pass.signal.aborted) this.failure = error;
      }
    }
    for (const { resolve } of this.#waiters) resolve(undefined);
    this.#waiters.clear();
    this.#isRunning = false;
  }

  #keep({ picture, plate, layout: { width, height, minimumMargins } }: OutputPage, index: number): void {
    this.#lastSeen = index;
    this.sheets[this.#lastSeen] = { width, height, unprintable: minimumMargins, plate };
    for (const waiter of this.#waiters) {
      if (waiter.index === index && this.#waiters.delete(waiter)) waiter.resolve(picture);
    }
    if (this.#pictures.has(index)) return;
    this.#pictures.set(index, picture);
    this.#bytes += weigh(picture);
    while (this.#bytes > MAX_BYTES && this.#pictures.size > 1) {
      const distance = (sheet: number): number => Math.abs(sheet - this.#focus);
      const farthest = [...this.#pictures.keys()].reduce((a, b) => distance(b) > distance(a) ? b : a);
      this.#bytes -= weigh(this.#pictures.get(farthest)!);
      this.#pictures.delete(farthest);
    }
  }
}

/** A picture's size leaves out its images, so each sheet counts for some more. */
function weigh(picture: Picture): number {
  return picture.size + 2 ** 14;
}
