// Reads the pages of PDFs that lie on one sheet, and paints the sheet if it can. It runs on whichever thread is free.
import { InputError, LimitError, messageOf, type Warning } from "../base/errors.ts";
import { checkNotStopped, OutOfTime } from "../base/stop-flag.ts";
import { loadCiphers } from "../host/ciphers.ts";
import { backgroundTimer } from "../host/event-loop.ts";
import type { Port } from "../host/threads/task.ts";
import type { Band, SliceRequest } from "../raster/page-data.ts";
import { trimPixels } from "../raster/pixel-cache.ts";
import { buffersOf, type PackedPage, packPage } from "../record/packed.ts";
import { interpretPage } from "./content/page.ts";
import { type PdfAccess, PdfDocument } from "./document.ts";
import type { EmbeddedPdf } from "./embedded.ts";
import { needsMainThread, paintInPlace, type SheetRequest } from "./paint-in-place.ts";
import { Unsupported } from "./problems.ts";
import type { PageContent } from "./splice.ts";

interface PageRequest {
  /** Where threads share no memory, a thread that lacks the bytes asks for them. */
  readonly access: Omit<PdfAccess, "content"> & Partial<Pick<PdfAccess, "content">>;
  /** On the thread that has it open. */
  readonly document?: PdfDocument;
  /** From 0. */
  readonly page: number;
  readonly engine: EmbeddedPdf["engine"];
}

/** With `patience`, a page that takes longer to read is answered with "late", and one that needs PDFium with "left". */
export interface PdfRequest extends Pick<SliceRequest, "spare" | "patience"> {
  readonly pages: readonly PageRequest[];
  /** Whether they are to be searchable, and not only seen. */
  readonly keepsText: boolean;
  readonly painting?: SheetRequest;
  /** The caller is on this thread, and takes fonts whose glyphs grow, so a page need not be packed. */
  readonly staysHere?: boolean;
}

export type PageReply =
  | { readonly kind: "unpacked"; readonly content: PageContent }
  | { readonly kind: "interpreted"; readonly page: PackedPage; readonly needsIsolation: boolean }
  /** `bytes` is a PDF of that page alone. `feature` is what the interpreter lacks, if it was tried. */
  | { readonly kind: "extracted"; readonly bytes: Uint8Array; readonly warnings: Warning[]; readonly feature?: string }
  | { readonly kind: "unsupported"; readonly feature: string }
  | { readonly kind: "failed"; readonly code: InputError["code"] | LimitError["code"]; readonly message: string };

export interface PdfReply {
  /** From the sheet's top. */
  readonly bands: Band[];
  /** They are left out if the bands are the whole sheet. Their warnings then come apart. */
  readonly pages?: readonly PageReply[];
  readonly warnings: readonly Warning[];
}

export type Refusal = "late" | "left";
type Outcome = PageContent | PageReply | Refusal;

/** A job may take its pages from several at once, such as a letter and its letterhead. */
const MAX_OPEN = 4;
/** In milliseconds. A thread is never told that a job has ended. */
const IDLE_TIME = 2000;

/** The least recently used comes first. */
const documents = new Map<number, PdfDocument>();
let cancelIdleTimer: (() => void) | undefined;

type Caller = Port<never, { content(index: number): PdfAccess["content"] }>;

export async function run(request: PdfRequest, port: Caller): Promise<PdfReply | Refusal> {
  const { painting, spare, patience } = request;
  cancelIdleTimer?.();
  try {
    const outcomes: (PageContent | PageReply)[] = [];
    for (const index of request.pages.keys()) {
      const outcome = await tryPage(request, index, port);
      if (typeof outcome === "string") return outcome;
      outcomes.push(outcome);
    }
    const read = outcomes.filter((outcome) => "recording" in outcome);
    const bands = painting && read.length === outcomes.length
      ? await paintInPlace(painting, read, { spare, patience }, port)
      : [];
    port.move(bands.map(({ data }) => data.buffer));
    if (bands.reduce((rows, { height }) => rows + height, 0) === painting?.settings.spec.height) {
      return { bands, warnings: read.flatMap(({ recording }) => recording.warnings) };
    }
    const pages = outcomes.map((outcome): PageReply => {
      if (!("recording" in outcome)) return outcome;
      const { recording, needsIsolation } = outcome;
      if (request.staysHere && !needsMainThread(recording)) return { kind: "unpacked", content: outcome };
      return { kind: "interpreted", page: packPage(recording), needsIsolation };
    });
    port.move([...new Set(pages.flatMap((reply) => reply.kind === "interpreted" ? buffersOf(reply.page) : []))]);
    return { bands, pages, warnings: [] };
  } finally {
    if (documents.size > 0) cancelIdleTimer = backgroundTimer(forget, IDLE_TIME);
  }
}

function forget(): void {
  documents.clear();
  trimPixels();
}

/** It never rejects: a failure is an outcome too. */
async function tryPage(request: PdfRequest, index: number, port: Caller): Promise<Outcome> {
  const { access, page } = request.pages[index];
  try {
    const document = request.pages[index].document ?? await documentOf(access, () => port.ask("content", index));
    return await readPage(document, request.pages[index], request);
  } catch (error) {
    if (error instanceof OutOfTime) return "late";
    if (error instanceof InputError || error instanceof LimitError) {
      return { kind: "failed", code: error.code, message: error.message };
    }
    const message = `Page ${page + 1} of the PDF ${access.name} cannot be read: ${messageOf(error)}. Export it again.`;
    return { kind: "failed", code: "invalid-pdf", message };
  }
}

async function readPage(
  document: PdfDocument,
  { page, engine }: PageRequest,
  { keepsText, patience }: PdfRequest,
): Promise<Outcome> {
  let feature: string | undefined;
  try {
    if (engine !== "pdfium") return await interpretPage(document, page, keepsText, patience);
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError || error instanceof OutOfTime) throw error;
    checkNotStopped();
    // The net is there for the interpreter's own faults as well.
    feature = error instanceof Unsupported ? error.message : `something that the interpreter fails on (${error})`;
    if (engine === "platen") return { kind: "unsupported", feature };
  }
  if (patience !== undefined) return "left";
  const { extractPages } = await import("./copy/extract.ts");
  const warnings: Warning[] = [];
  const bytes = extractPages(document, [page], (warning) => warnings.push(warning));
  return { kind: "extracted", bytes, warnings, feature };
}

async function documentOf(
  access: PageRequest["access"],
  ask: () => Promise<PdfAccess["content"]>,
): Promise<PdfDocument> {
  await loadCiphers();
  const document = documents.get(access.id) ?? new PdfDocument({ ...access, content: access.content ?? await ask() });
  documents.delete(access.id);
  documents.set(access.id, document);
  if (documents.size > MAX_OPEN) documents.delete(documents.keys().next().value!);
  return document;
}
