// The sheets of one job, made by the same pipeline as a print and kept as recordings. Pixels are made on demand.
import {
  describeFiles,
  type Destination,
  type Input,
  type JobDescription,
  type Margins,
  type OutputPage,
  type PageFormat,
  type Picture,
  Printer,
  printFiles,
  type PrintFilesOptions,
  type Warning,
} from "../../mod.ts";
import { UsageError } from "../flags.ts";

/** A multiple of the halftone screen's size, so that dots lie in a tile as they do on the page. */
export const TILE = 768;
/** The recordings that are kept take about this much. Others are made again when they are asked for. */
const MOST_BYTES = 96 * 2 ** 20;

export interface SheetFacts {
  readonly width: number;
  readonly height: number;
  readonly unprintable: Margins;
}

export class Proof {
  /** Those of the sheets so far. */
  readonly sheets: SheetFacts[] = [];
  readonly warnings: Map<string, Warning> = new Map();
  isComplete = false;
  failure: unknown;
  readonly #pictures = new Map<number, Picture>();
  readonly #wanted = new Map<number, ((picture: Picture | undefined) => void)[]>();
  readonly #stop = new AbortController();
  readonly #inputs: readonly Input[];
  /** They give these sheets, and reach no printer. */
  readonly options: PrintFilesOptions;
  #bytes = 0;
  /** The sheet last looked at. */
  #focus = 0;
  #lastSeen = -1;
  #isRunning = false;

  private constructor(inputs: readonly Input[], options: PrintFilesOptions, readonly job: JobDescription) {
    this.#inputs = inputs;
    this.options = options;
  }

  /** Settles the options, with their printer if they have one, and starts on the sheets. */
  static async open(inputs: readonly Input[], options: PrintFilesOptions): Promise<Proof> {
    const job = await describeFiles(options);
    const output = await standIn(options, job);
    const proof = new Proof(inputs, {
      ...options,
      printer: undefined,
      output,
      copies: 1,
      pageOrder: "first-page-first",
    }, job);
    for (const warning of job.warnings) proof.warnings.set(warning.message, warning);
    void proof.#run();
    return proof;
  }

  async sheet(index: number): Promise<Picture> {
    this.#focus = index;
    const picture = this.#pictures.get(index) ?? await new Promise<Picture | undefined>((resolve) => {
      this.#wanted.set(index, [...this.#wanted.get(index) ?? [], resolve]);
      void this.#run();
    });
    if (!picture) throw this.failure ?? new UsageError(`There is no sheet ${index + 1}.`);
    return picture;
  }

  /** A PNG of part of a sheet. At the job's resolution, its pixels are the printer's dots. */
  async tile(index: number, dpi: number, column: number, row: number, signal: AbortSignal): Promise<Uint8Array> {
    const picture = await this.sheet(index);
    const { resolution, colorMode, antialias, halftone } = this.job;
    const page = picture.layout!.fullRectPixels(dpi);
    const points = 72 / dpi;
    const width = Math.min(TILE, page.width - column * TILE) * points;
    const height = Math.min(TILE, page.height - row * TILE) * points;
    const look = dpi === resolution.x
      ? { colorMode, antialias, halftone }
      : { colorMode: colorMode === "mono" ? "gray" : colorMode, antialias: true };
    const printer = new Printer({
      format: "png",
      pageSize: { width, height },
      margins: 0,
      resolution: dpi,
      signal,
      ...look,
    });
    const { bytes, warnings } = await printer.print((painter) => {
      painter.drawPicture({ x: -column * TILE * points, y: -row * TILE * points }, picture);
    });
    for (const warning of warnings) {
      if (warning.code === "missing-font") this.warnings.set(warning.message, { ...warning, page: index + 1 });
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
    while (
      !this.failure && (!this.isComplete || [...this.#wanted.keys()].some((index) => index < this.sheets.length))
    ) {
      const pass = new AbortController();
      const keep = (page: OutputPage, index: number): void => {
        this.#keep(page, index);
        if (this.isComplete && this.#wanted.size === 0 && index > this.#focus + 20) pass.abort();
      };
      try {
        const onWarning = (warning: Warning): unknown => this.warnings.set(warning.message, warning);
        const signal = AbortSignal.any([pass.signal, this.#stop.signal]);
        await printFiles(this.#inputs, { ...this.options, format: collecting(keep), onWarning, signal });
        this.isComplete = true;
        // A file that has become shorter has no such sheet any more.
        if (this.#wanted.size > 0 && [...this.#wanted.keys()].every((index) => index > this.#lastSeen)) break;
      } catch (error) {
        if (!pass.signal.aborted) this.failure = error;
      }
    }
    for (const resolve of [...this.#wanted.values()].flat()) resolve(undefined);
    this.#wanted.clear();
    this.#isRunning = false;
  }

  #keep({ picture, layout: { width, height, minimumMargins } }: OutputPage, index: number): void {
    this.#lastSeen = index;
    this.sheets[this.#lastSeen] = { width, height, unprintable: minimumMargins };
    for (const resolve of this.#wanted.get(index) ?? []) resolve(picture);
    this.#wanted.delete(index);
    if (this.#pictures.has(index)) return;
    this.#pictures.set(index, picture);
    this.#bytes += weigh(picture);
    while (this.#bytes > MOST_BYTES && this.#pictures.size > 1) {
      const distance = (sheet: number): number => Math.abs(sheet - this.#focus);
      const farthest = [...this.#pictures.keys()].reduce((a, b) => distance(b) > distance(a) ? b : a);
      this.#bytes -= weigh(this.#pictures.get(farthest)!);
      this.#pictures.delete(farthest);
    }
  }
}

/** A picture's size leaves out its images, so each sheet counts for some more. */
function weigh(picture: Picture): number {
  return picture.size + 2 ** 17;
}

function collecting(keep: (page: OutputPage, index: number) => void): PageFormat {
  return {
    mediaType: "application/octet-stream",
    async *write(pages) {
      let index = 0;
      for await (const page of pages) yield (keep(page, index++), new Uint8Array());
    },
  };
}

/** A destination with the printer's paper and reach, which keeps nothing. */
async function standIn(options: PrintFilesOptions, job: JobDescription): Promise<Destination> {
  const send: Destination["send"] = async (document) => {
    for await (const _ of document) continue;
  };
  if (options.printer === undefined) return { send };
  const both = await Promise.all(
    (["portrait", "landscape"] as const).map((orientation) => describeFiles({ ...options, orientation })),
  );
  const [{ layout: fed }, { layout: turned }] = both[0].layout.orientation === "portrait" ? both : both.reverse();
  const { resolution, colorMode, duplex } = job;
  const reach = fed.minimumMargins;
  const settlement = {
    options: {
      pageSize: options.pageSize ?? fed.pageSize,
      resolution,
      colorMode,
      duplex,
      ...options.borderless && { margins: job.layout.margins },
    },
    turnsClockwise: turned.minimumMargins.top === reach.right && turned.minimumMargins.right === reach.bottom,
    paper: () => ({ pageSize: fed.pageSize, minimumMargins: reach }),
  };
  return { send, settle: () => settlement };
}
