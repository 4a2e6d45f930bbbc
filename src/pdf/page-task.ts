// Reads one page of a PDF for the pool. It runs on whichever thread is given the page.
import { InputError, LimitError, messageOf, type Warning } from "../base/errors.ts";
import { checkNotStopped, OutOfTime } from "../base/stop-flag.ts";
import { interpretPage } from "./content/page.ts";
import { type PdfAccess, PdfDocument } from "./document.ts";
import type { EmbeddedPdf } from "./embedded.ts";
import { buffersOf, type PackedPage, packPage } from "../record/packed.ts";
import { Unsupported } from "./problems.ts";
import { backgroundTimer, type Timer } from "../host/event-loop.ts";
import type { Port } from "../host/threads/task.ts";
import { loadCiphers } from "../host/ciphers.ts";

export interface PdfRequest {
  /** Where threads share no memory, a thread that lacks the bytes asks for them. */
  readonly access: Omit<PdfAccess, "content"> & Partial<Pick<PdfAccess, "content">>;
  /** From 0. */
  readonly page: number;
  /** Whether the page is to be searchable, and not only seen. */
  readonly keepsText: boolean;
  readonly engine: EmbeddedPdf["engine"];
  /** In milliseconds. With it, a page that takes longer, or that needs PDFium, is answered with `left`. */
  readonly patience?: number;
}

export type PdfReply =
  | { readonly kind: "interpreted"; readonly page: PackedPage; readonly needsIsolation: boolean }
  /** `bytes` is a PDF of that page alone. `feature` is what the interpreter lacks, if it was tried. */
  | { readonly kind: "extracted"; readonly bytes: Uint8Array; readonly warnings: Warning[]; readonly feature?: string }
  | { readonly kind: "left" }
  | { readonly kind: "unsupported"; readonly feature: string }
  | { readonly kind: "failed"; readonly code: InputError["code"] | LimitError["code"]; readonly message: string };

/** A job may take its pages from several at once, such as a letter and its letterhead. */
const MAX_OPEN = 4;
/** In milliseconds. A thread is never told that a job has ended. */
const IDLE_TIME = 2000;

/** The least recently used comes first. */
const documents = new Map<number, PdfDocument>();
let idleTimer: Timer | undefined;

type Caller = Port<never, { content(): PdfAccess["content"] }>;

/** It never rejects: a failure is a reply too. */
export async function run(request: PdfRequest, port: Caller): Promise<PdfReply> {
  clearTimeout(idleTimer);
  try {
    const reply = await readPage(await documentOf(request.access, port), request);
    if (reply.kind === "interpreted") port.move(buffersOf(reply.page));
    return reply;
  } catch (error) {
    if (error instanceof OutOfTime) {
      // Its stores may hold what was half read.
      documents.delete(request.access.id);
      return { kind: "left" };
    }
    if (error instanceof InputError || error instanceof LimitError) {
      return { kind: "failed", code: error.code, message: error.message };
    }
    const message = `Page ${request.page + 1} of the PDF ${request.access.name} cannot be read: ${messageOf(error)}. ` +
      "Export it again.";
    return { kind: "failed", code: "invalid-pdf", message };
  } finally {
    idleTimer = backgroundTimer(() => documents.clear(), IDLE_TIME);
  }
}

async function readPage(document: PdfDocument, request: PdfRequest): Promise<PdfReply> {
  const { page, keepsText, engine, patience } = request;
  let feature: string | undefined;
  try {
    if (engine !== "pdfium") {
      const { recording, needsIsolation } = await interpretPage(document, page, keepsText, patience);
      return { kind: "interpreted", page: packPage(recording), needsIsolation };
    }
  } catch (error) {
    if (error instanceof InputError || error instanceof LimitError || error instanceof OutOfTime) throw error;
    checkNotStopped();
    // The net is there for the interpreter's own faults as well.
    feature = error instanceof Unsupported ? error.message : `something that the interpreter fails on (${error})`;
    if (engine === "platen") return { kind: "unsupported", feature };
  }
  if (patience !== undefined) return { kind: "left" };
  const { extractPages } = await import("./copy/extract.ts");
  const warnings: Warning[] = [];
  const bytes = extractPages(document, [page], (warning) => warnings.push(warning));
  return { kind: "extracted", bytes, warnings, feature };
}

async function documentOf(access: PdfRequest["access"], port: Caller): Promise<PdfDocument> {
  await loadCiphers();
  const document = documents.get(access.id) ??
    new PdfDocument({ ...access, content: access.content ?? await port.ask("content", undefined) });
  documents.delete(access.id);
  documents.set(access.id, document);
  if (documents.size > MAX_OPEN) documents.delete(documents.keys().next().value!);
  return document;
}
