// The PDFs that recordings hold, as the main thread has them open.
import { InputError, messageOf } from "../errors.ts";
import type { EmbeddedDocument } from "../record/recording.ts";
import { type PdfAccess, PdfDocument } from "./document.ts";
import { isDamage, Locked } from "./problems.ts";

/** What paints a PDF's pages: our interpreter with PDFium for what it lacks, or one of the two alone. */
export type PdfEngine = "auto" | "platen" | "pdfium";

export interface EmbeddedPdf {
  readonly document: PdfDocument;
  readonly engine: PdfEngine;
  /** Follows "the PDF" in messages. */
  readonly name: string;
}

const opened = new WeakMap<EmbeddedDocument, EmbeddedPdf>();
let lastId = 0;

/**
 * @throws {Damage} If it has no pages that can be found.
 * @throws {Locked} If the password does not open it.
 */
export function openDocument({ content, ...options }: Omit<PdfAccess, "id">): PdfDocument {
  return new PdfDocument({
    ...options,
    id: ++lastId,
    content: content instanceof Uint8Array ? share(content) : content,
  });
}

/** Says how an embedded document is to be read. One that comes from a stored picture is read by the defaults. */
export function setPdfOf(embedded: EmbeddedDocument, pdf: EmbeddedPdf): void {
  opened.set(embedded, pdf);
}

/** @throws {InputError} If it comes from a stored picture, and cannot be opened. */
export function pdfOf(embedded: EmbeddedDocument): EmbeddedPdf {
  const name = "stored in the picture";
  try {
    if (!opened.has(embedded)) {
      const document = openDocument({ content: embedded.bytes, annotations: "printable" });
      opened.set(embedded, { document, engine: "auto", name });
    }
    return opened.get(embedded)!;
  } catch (error) {
    throw refusalOf(error, name);
  }
}

/** The error for a PDF that cannot be opened. Any other error is given back. */
export function refusalOf(cause: unknown, name: string, password?: string): unknown {
  if (cause instanceof Locked && cause.reason === "password") {
    const fault = password === undefined ? "is locked" : "does not open with that password";
    const message = `The PDF ${name} ${fault}. Give its password with the option password (--password).`;
    return new InputError("wrong-password", message);
  }
  if (!(cause instanceof Locked) && !isDamage(cause)) return cause;
  const message = cause instanceof Locked
    ? `The PDF ${name} is locked in a way that only its maker's program opens. Save a copy without that.`
    : `The PDF ${name} is damaged or cut short: ${messageOf(cause)}. Get a whole copy, or export it again.`;
  return new InputError("invalid-pdf", message, { cause });
}

/** In shared memory, bytes go to the workers with each page at no cost. */
function share(bytes: Uint8Array): Uint8Array {
  if (bytes.buffer instanceof SharedArrayBuffer) return bytes;
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}
