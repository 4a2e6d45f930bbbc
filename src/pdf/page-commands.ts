// The one stage that has a PDF's pages read: for their commands or, where it can, straight to their bands.
import { InputError, LimitError, type Warning } from "../base/errors.ts";
import type { Rect } from "../base/geometry/rect.ts";
import { yieldIfBusy } from "../host/event-loop.ts";
import { free } from "../base/free.ts";
import { canDecodeImages } from "../host/sharp.ts";
import { type EmbeddedPdf, pdfOf } from "./embedded.ts";
import { unpackPage } from "../record/packed.ts";
import { warnAbout } from "./problems.ts";
import type { PageReply, PdfReply, PdfRequest } from "./page-task.ts";
import { Reader } from "../record/reader.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import { isHuge, MAX_SLICE, tuning } from "../raster/plan.ts";
import { type Lane, LOCAL_PATIENCE } from "../host/threads/lane.ts";
import { NO_WORKERS, runningWorkers } from "../host/threads/pool.ts";
import { defineTask, type Task } from "../host/threads/task.ts";
import { BoundedCache } from "../base/cache.ts";
import { weigh } from "../record/weight.ts";
import { canShare } from "../host/shared-memory.ts";
import { type PageContent, splice, type Spliced } from "./splice.ts";
import type { Band, RasterSpec } from "../raster/page-data.ts";
import { settingsFor } from "../raster/prepare-page.ts";
import { type Spares } from "../raster/spares.ts";

/** In bytes. A larger file may have an image that is slow to unpack. */
const SMALL_PDF = 2 ** 18;
const PEEKED_BYTES = 32 * 2 ** 20;
/** A job of fewer pages is over before a worker could help, unless they take more milliseconds than this. */
const WORTH_A_WORKER = { pages: 5, time: 120 };
/** In estimated milliseconds. */
const MAX_LAST_PAGE = 40;

export interface Expansion extends Spliced {
  /** Why PDFium had a hand in it, as whole sentences. */
  readonly fallbacks: readonly string[];
  /** The bands from its top that were painted where it was read. If that is all of them, it has no commands. */
  readonly painted?: Band[];
}

interface ReadPage extends PageContent {
  readonly fallbacks: readonly string[];
}

interface Reading {
  readonly page: Promise<ReadPage>;
  /** How many expansions have asked for it. */
  uses: number;
}

export interface CommandOptions {
  /** Each run then has what it reads as, and invisible text is there. */
  readonly keepsText?: boolean;
  /** They are wanted only to inspect the page, and will be wanted again to paint it. */
  readonly isPeek?: boolean;
  /** Lets the thread that reads the page paint it too, if that needs nothing of the main thread. */
  readonly painting?: Painting;
}

export interface Painting {
  readonly spec: RasterSpec;
  /** No page follows it, so it is better shared out if it is heavy. */
  readonly isLast: boolean;
  /** A page with ink outside this is left unpainted. */
  readonly reach?: Rect;
  readonly spares: Spares;
}

type Embedded = Reader["embedded"];

const READ_PAGE = defineTask("pdf/page", () => import("./page-task.ts"));

export class PageCommands {
  /** The pages of the last recording. The next often has the same, as a poster's sheets and a letterhead's do. */
  #recent = new Map<string, Reading>();
  #lastKeys: readonly string[] = [];
  readonly #peeked = new BoundedCache<string, ReadPage>(PEEKED_BYTES);
  #requests = 0;
  readonly #start = performance.now();

  /** `warn` hears of what shows only when a page is painted. */
  constructor(private readonly lane: Lane, private readonly warn: ((warning: Warning) => void) | undefined) {}

  /**
   * @throws {InputError} If a page cannot be read, or needs an engine that is ruled out.
   * @throws {LimitError} If a page is past a limit.
   */
  async of(recording: Recording, { keepsText = false, isPeek, painting }: CommandOptions): Promise<Expansion> {
    const uses: Embedded[] = [];
    for (const reader = new Reader(recording); reader.next();) if (reader.isPdfPage) uses.push(reader.embedded);
    const keyOf = ({ document, page }: Embedded): string => `${document.digest} ${page} ${keepsText}`;
    const isFresh = uses.map(keyOf).every((key) => !this.#lastKeys.includes(key) && !this.#peeked.get(key));
    this.#lastKeys = uses.map(keyOf);
    const first = painting && isFresh && mayBePaintedWhereRead(recording, painting.spec)
      ? await this.#readAndPaint(recording, uses, painting)
      : undefined;
    if (first && !first.pages) {
      const fallbacks = (await Promise.all(uses.map(({ document }) => pdfOf(document)))).flatMap(repairsOf);
      return { recording: { ...new Recorder().finish(), warnings: first.warnings }, fallbacks, painted: first.bands };
    }

    const readings = new Map<string, Reading>();
    const wanted = uses.map((use, index) => {
      const key = keyOf(use);
      if (!readings.has(key)) {
        const read = async (): Promise<ReadPage> =>
          this.#peeked.get(key) ?? await this.#read(use, keepsText, first?.pages?.[index]);
        readings.set(key, this.#recent.get(key) ?? { page: read(), uses: 0 });
        readings.get(key)!.uses++;
      }
      return readings.get(key)!.page;
    });
    this.#recent = readings;
    const pages = await Promise.all(wanted);
    const spliced = await splice(recording, pages);
    for (const [key, reading] of readings) {
      const page = await reading.page;
      const { recording } = page;
      if (!isPeek) this.#peeked.delete(key);
      else if (!isHuge(recording)) this.#peeked.set(key, page, weigh(recording));
      // A huge page is kept only once it has shown that it comes again.
      if (reading.uses > 1 || !isHuge(recording)) continue;
      readings.delete(key);
      free(recording.words);
    }
    return { ...spliced, fallbacks: pages.flatMap(({ fallbacks }) => fallbacks), painted: first?.bands };
  }

  async #readAndPaint(recording: Recording, uses: readonly Embedded[], painting: Painting): Promise<PdfReply> {
    const { spec, isLast, reach } = painting;
    const pdfs = await Promise.all(uses.map(({ document }) => pdfOf(document)));
    const pages = pdfs.map(({ document: { access }, engine }, index) => ({ access, engine, page: uses[index].page }));
    const maxCost = isLast && this.lane.threads > 1 ? MAX_LAST_PAGE : MAX_SLICE;
    const sheet = { recording: { ...recording, documents: [] }, documents: recording.documents.length };
    return await this.#call(pdfs, {
      pages,
      keepsText: false,
      painting: { ...sheet, settings: settingsFor(spec), reach, maxCost },
    }, painting);
  }

  /** `known` is what has been read of it already. */
  async #read({ document: embedded, page }: Embedded, keepsText: boolean, known?: PageReply): Promise<ReadPage> {
    const pdf = await pdfOf(embedded);
    const read = async (engine: EmbeddedPdf["engine"]): Promise<PageReply> =>
      (await this.#call([pdf], { pages: [{ access: pdf.document.access, page, engine }], keepsText })).pages![0];
    const reply = known ?? await read(pdf.engine);
    const hasJpeg = reply.kind === "interpreted" && reply.page.images.some(({ source }) => source.kind === "encoded");
    if (!hasJpeg || keepsText || pdf.engine === "platen" || await canDecodeImages()) {
      return this.#adopt(pdf, page, reply);
    }
    const second = await read("pdfium");
    const feature = "a JPEG image, whose decoder is not installed";
    return this.#adopt(pdf, page, second.kind === "extracted" ? { ...second, feature } : second);
  }

  async #call(pdfs: readonly EmbeddedPdf[], request: PdfRequest, painting?: Painting): Promise<PdfReply> {
    const { spares, isLast = false } = painting ?? {};
    const { lane } = this;
    // The first request may start a worker, which holds the thread.
    await yieldIfBusy();
    const isShort = pdfs.every(({ document: { access: { content }, pages } }) =>
      content instanceof Uint8Array && content.length <= SMALL_PDF && pages.count === 1
    );
    const isFree = tuning.workers === undefined;
    // What a page holds is unknown until it is read, so a server's main thread tries only a short job's first.
    const triesHere = isFree && this.#requests === 0 && isShort && runningWorkers().length === 0;
    this.#requests++;
    const mayBeLong = !isLast && pdfs.some(({ document }) => document.pages.count >= WORTH_A_WORKER.pages);
    const isLong = this.#requests >= WORTH_A_WORKER.pages || performance.now() - this.#start > WORTH_A_WORKER.time;
    if (isFree && !lane.wantsWorkers && (mayBeLong || isLong)) lane.warmUp(READ_PAGE as Task);
    const bare = canShare ? request : {
      ...request,
      pages: request.pages.map((page) => ({ ...page, access: { ...page.access, content: undefined } })),
    };
    const prepare = (thread: object | undefined): { input: PdfRequest; moved: ArrayBuffer[] } => {
      const spare = spares?.take();
      const patience = !thread && isFree && !lane.lacksWorkers ? LOCAL_PATIENCE : undefined;
      return { input: { ...bare, spare, patience }, moved: spare ? [spare] : [] };
    };
    const services = { content: (index: number) => pdfs[index].document.access.content };
    const isLocal = triesHere || tuning.workers === false;
    const mayRunHere = isFree && pdfs.every(({ engine }) => engine !== "pdfium");
    let reply = await lane.call(READ_PAGE, { prepare, services, isLocal, mayRunHere });
    if (typeof reply === "string") {
      if (reply === "late") lane.leaveMain();
      reply = await lane.call(READ_PAGE, { prepare, services, isUrgent: true });
    }
    if (lane.lacksWorkers) this.warn?.(NO_WORKERS);
    return reply as PdfReply;
  }

  #adopt(pdf: EmbeddedPdf, page: number, reply: PageReply): ReadPage {
    const { document } = pdf;
    const { id, name } = document.access;
    const { size } = document.pages.page(page);
    const subject = `Page ${page + 1} of the PDF ${name}`;
    switch (reply.kind) {
      case "failed":
        throw reply.code === "limit-exceeded"
          ? new LimitError(reply.code, reply.message)
          : new InputError(reply.code, reply.message);
      case "unsupported":
        throw new InputError(
          "unsupported-pdf",
          `${subject} has ${reply.feature}, which only PDFium paints. Set pdfEngine: "auto" (--pdf-engine auto).`,
        );
      case "interpreted": {
        const problems = warnAbout(name, page, (warning) => this.warn?.(warning));
        const recording = unpackPage(reply.page, {
          onDamage: () => problems.damaged("an image cannot be decoded in full"),
        });
        return { recording, size, needsIsolation: reply.needsIsolation, fallbacks: repairsOf(pdf) };
      }
      case "extracted": {
        const recorder = new Recorder();
        for (const warning of reply.warnings) recorder.warn(warning);
        recorder.embeddedPage({ provider: "pdfium", bytes: reply.bytes, digest: `pdf ${id} page ${page}` }, 0, size);
        const fallbacks = reply.feature === undefined ? [] : [`${subject} has ${reply.feature}.`];
        return { recording: recorder.finish(), size, needsIsolation: false, fallbacks };
      }
    }
  }
}

function repairsOf({ document, isRepaired }: EmbeddedPdf): string[] {
  return isRepaired ? [`The PDF ${document.access.name} is damaged, and PDFium repaired it.`] : [];
}

/** Whole fonts and decoded images are the main thread's. */
function mayBePaintedWhereRead(
  { fonts, images, pictures, documents, hasBarcodes }: Recording,
  spec: RasterSpec,
): boolean {
  const isBare = fonts.length + images.length + pictures.length === 0 &&
    documents.every(({ provider }) => provider === "pdf");
  return isBare && !hasBarcodes && spec.encoding !== "plain" && !tuning.sliceStrips && !tuning.excerpts;
}
