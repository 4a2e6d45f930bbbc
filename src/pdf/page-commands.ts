// The one stage that has a PDF's pages read: for their commands or, where it can, straight to their bands.
import { InputError, LimitError, type Warning } from "../base/errors.ts";
import type { Rect } from "../base/geometry/rect.ts";
import { free } from "../base/free.ts";
import { canDecodeImages } from "../host/sharp.ts";
import { type EmbeddedPdf, pdfOf } from "./embedded.ts";
import { unpackPage } from "../record/packed.ts";
import { warnAbout } from "./problems.ts";
import type { PageReply, PdfReply } from "./page-task.ts";
import { Reader } from "../record/reader.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import { isHuge, MAX_SLICE, tuning } from "../raster/plan.ts";
import type { Lane } from "../host/threads/lane.ts";
import { BoundedCache } from "../base/cache.ts";
import { weigh } from "../record/weight.ts";
import { type PageContent, splice, type Spliced } from "./splice.ts";
import type { Band, RasterSpec } from "../raster/page-data.ts";
import { settingsFor } from "../raster/prepare-page.ts";
import type { Spares } from "../raster/spares.ts";
import { PageCalls } from "./page-calls.ts";

const PEEKED_BYTES = 32 * 2 ** 20;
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

export class PageCommands {
  /** The pages of the last recording. The next often has the same, as a poster's sheets and a letterhead's do. */
  #recent = new Map<string, Reading>();
  #lastKeys: readonly string[] = [];
  readonly #peeked = new BoundedCache<string, ReadPage>(PEEKED_BYTES);
  readonly #calls: PageCalls;

  /** `warn` hears of what shows only when a page is painted. */
  constructor(private readonly lane: Lane, private readonly warn: ((warning: Warning) => void) | undefined) {
    this.#calls = new PageCalls(lane, warn);
  }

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
    const first = painting && isFresh && !this.#calls.readsHere && mayBePaintedWhereRead(recording, painting.spec)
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
          this.#peeked.get(key) ?? await this.#read(use, { keepsText, painting }, first?.pages?.[index]);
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
    return await this.#calls.call(pdfs, {
      pages,
      keepsText: false,
      painting: { ...sheet, settings: settingsFor(spec), reach, maxCost },
    }, painting);
  }

  /** `known` is what has been read of it already. */
  async #read(
    { document: embedded, page }: Embedded,
    { keepsText = false, painting }: CommandOptions,
    known?: PageReply,
  ): Promise<ReadPage> {
    const pdf = await pdfOf(embedded);
    const read = async (engine: EmbeddedPdf["engine"]): Promise<PageReply> =>
      (await this.#calls.call([pdf], { pages: [{ access: pdf.document.access, page, engine }], keepsText }, painting))
        .pages![0];
    const reply = known ?? await read(pdf.engine);
    const hasJpeg = reply.kind === "interpreted" && reply.page.images.some(({ source }) => source.kind === "encoded");
    if (!hasJpeg || keepsText || pdf.engine === "platen" || await canDecodeImages()) {
      return this.#adopt(pdf, page, reply);
    }
    const second = await read("pdfium");
    const feature = "a JPEG image, whose decoder is not installed";
    return this.#adopt(pdf, page, second.kind === "extracted" ? { ...second, feature } : second);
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
      case "unpacked":
        return { ...reply.content, fallbacks: repairsOf(pdf) };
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
