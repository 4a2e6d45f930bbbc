// The one stage that gives the commands of a PDF's pages, in the place of the commands that stand for them.
import { InputError, LimitError, type Warning } from "../base/errors.ts";
import type { Rect, Size } from "../base/geometry/rect.ts";
import { yieldIfBusy } from "../host/event-loop.ts";
import { free } from "../base/free.ts";
import { canDecodeImages } from "../host/sharp.ts";
import { type EmbeddedPdf, pdfOf } from "./embedded.ts";
import { unpackPage } from "../record/packed.ts";
import { warnAbout } from "./problems.ts";
import type { PdfReply, PdfRequest } from "./page-task.ts";
import { Reader } from "../record/reader.ts";
import { Recorder } from "../record/recorder.ts";
import type { Recording } from "../record/recording.ts";
import { isHuge, tuning } from "../raster/plan.ts";
import { type Lane, LOCAL_PATIENCE } from "../host/threads/lane.ts";
import { NO_WORKERS, runningWorkers } from "../host/threads/pool.ts";
import { defineTask } from "../host/threads/task.ts";
import { BoundedCache } from "../base/cache.ts";
import { weigh } from "../record/weight.ts";
import { canShare } from "../host/shared-memory.ts";
import type { PdfAccess } from "./document.ts";

/** In bytes. A larger file may have an image that is slow to unpack. */
const SMALL_PDF = 2 ** 18;
const PEEKED_BYTES = 32 * 2 ** 20;

export interface Expansion {
  /** It has only the warnings of the PDF's pages. */
  readonly recording: Recording;
  /** Why PDFium had a hand in it, as whole sentences. */
  readonly fallbacks: readonly string[];
  /** Where the commands of the PDF's pages lie among the others. */
  readonly brought?: readonly CommandRange[];
}

/** Of a recording, in words. */
export interface CommandRange {
  readonly start: number;
  readonly end: number;
  /** Where the page lies. */
  readonly box: Rect;
}

/** A page of a PDF, in points from its top left corner. */
interface ReadPage extends Expansion {
  readonly size: Size;
  readonly needsIsolation: boolean;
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
}

const READ_PAGE = defineTask("pdf/page", () => import("./page-task.ts"));

export class PageCommands {
  /** The pages of the last recording. The next often has the same, as a poster's sheets and a letterhead's do. */
  #recent = new Map<string, Reading>();
  readonly #peeked = new BoundedCache<string, ReadPage>(PEEKED_BYTES);
  #requests = 0;

  /** `warn` hears of what shows only when a page is painted. */
  constructor(private readonly lane: Lane, private readonly warn: ((warning: Warning) => void) | undefined) {}

  /**
   * @throws {InputError} If a page cannot be read, or needs an engine that is ruled out.
   * @throws {LimitError} If a page is past a limit.
   */
  async of(recording: Recording, { keepsText = false, isPeek }: CommandOptions): Promise<Expansion> {
    const readings = new Map<string, Reading>();
    const wanted: Promise<ReadPage>[] = [];
    for (const reader = new Reader(recording); reader.next();) {
      if (!reader.isPdfPage) continue;
      const { embedded } = reader;
      const key = `${embedded.document.digest} ${embedded.page} ${keepsText}`;
      if (!readings.has(key)) {
        const read = async (): Promise<ReadPage> => this.#peeked.get(key) ?? await this.#read(embedded, keepsText);
        readings.set(key, this.#recent.get(key) ?? { page: read(), uses: 0 });
        readings.get(key)!.uses++;
      }
      wanted.push(readings.get(key)!.page);
    }
    this.#recent = readings;
    const pages = await Promise.all(wanted);
    if (this.lane.lacksWorkers) this.warn?.(NO_WORKERS);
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
    return { ...spliced, fallbacks: pages.flatMap(({ fallbacks }) => fallbacks) };
  }

  async #read({ document: embedded, page }: Reader["embedded"], keepsText: boolean): Promise<ReadPage> {
    const pdf = await pdfOf(embedded);
    // The first request starts a worker, which holds the thread.
    await yieldIfBusy();
    const { access, pages } = pdf.document;
    const request = { access, page, keepsText, engine: pdf.engine };
    const isShort = access.content instanceof Uint8Array && access.content.length <= SMALL_PDF && pages.count === 1;
    // What a page holds is unknown until it is read, so the main thread tries only a job's first, and not for long.
    const triesHere = this.#requests++ === 0 && isShort && tuning.workers === undefined &&
      runningWorkers().length === 0;
    let reply = triesHere ? await this.#call({ ...request, patience: LOCAL_PATIENCE }, true) : undefined;
    if (!reply || reply.kind === "left") reply = await this.#call(request);
    const hasJpeg = reply.kind === "interpreted" && reply.page.images.some(({ source }) => source.kind === "encoded");
    if (!hasJpeg || keepsText || pdf.engine === "platen" || await canDecodeImages()) {
      return this.#adopt(pdf, page, reply);
    }
    const second = await this.#call({ ...request, engine: "pdfium" });
    const feature = "a JPEG image, whose decoder is not installed";
    return this.#adopt(pdf, page, second.kind === "extracted" ? { ...second, feature } : second);
  }

  #call(request: PdfRequest & { access: PdfAccess }, isLocal = tuning.workers === false): Promise<PdfReply> {
    const { content, ...bare } = request.access;
    const input = canShare ? request : { ...request, access: bare };
    const call = { prepare: () => ({ input }), services: { content: () => content }, isLocal };
    return this.lane.call(READ_PAGE, call);
  }

  #adopt({ document, isRepaired }: EmbeddedPdf, page: number, reply: PdfReply): ReadPage {
    const { id, name } = document.access;
    const { size } = document.pages.page(page);
    const subject = `Page ${page + 1} of the PDF ${name}`;
    switch (reply.kind) {
      case "left":
        throw new Error(`${subject} was left unread.`);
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
        const fallbacks = isRepaired ? [`The PDF ${name} is damaged, and PDFium repaired it.`] : [];
        return { recording, size, needsIsolation: reply.needsIsolation, fallbacks };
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

/** `pages` has one for each command that stands for one, in their order. */
async function splice(recording: Recording, pages: readonly ReadPage[]): Promise<Omit<Expansion, "fallbacks">> {
  const recorder = new Recorder();
  const brought: CommandRange[] = [];
  let next = 0;
  for (const reader = new Reader(recording); reader.next();) {
    recorder.transform = reader.transform;
    recorder.style = reader.style;
    if (!reader.isPdfPage) {
      reader.copyTo(recorder);
      continue;
    }
    const page = pages[next++];
    const { width, height } = reader.embedded.size;
    const { opacity, blendMode } = reader.style;
    const needsLayer = page.needsIsolation || opacity < 1 || blendMode !== "normal";
    recorder.transform = reader.transform.scale(width / page.size.width, height / page.size.height);
    if (needsLayer) recorder.beginLayer(opacity, blendMode);
    const start = recorder.offset;
    await recorder.appendInTurns(page.recording);
    brought.push({ start, end: recorder.offset, box: reader.box });
    if (needsLayer) recorder.endLayer();
    for (const warning of page.recording.warnings) recorder.warn(warning);
  }
  return { recording: recorder.finish(), brought };
}
