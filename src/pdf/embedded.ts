// The PDFs that recordings hold, as the main thread has them open.
import { InputError, messageOf } from "../base/errors.ts";
import type { Size } from "../base/geometry/rect.ts";
import { fileOfVersion, type FileVersion } from "../host/partial-file.ts";
import { PageLayout } from "../base/page/page-layout.ts";
import { paperOfSize } from "../base/page/paper-of-size.ts";
import { Recorder } from "../record/recorder.ts";
import type { EmbeddedDocument, Recording } from "../record/recording.ts";
import { PdfDocument } from "./document.ts";
import type { PdfOptions } from "./options.ts";
import { isDamage, Locked } from "./problems.ts";
import { shared } from "../host/shared-memory.ts";
import { loadCiphers } from "../host/ciphers.ts";
import { defineTask } from "../host/threads/task.ts";

export interface EmbeddedPdf {
  readonly document: PdfDocument;
  readonly engine: NonNullable<PdfOptions["pdfEngine"]>;
  /** Whether only PDFium could open it, and the document is what that wrote. */
  readonly isRepaired: boolean;
}

export interface PdfPages extends EmbeddedPdf {
  /** It may fall when a page is read, if the file has fewer than it says. */
  readonly pageCount: number;
  /** From 0. */
  page(index: number): PdfPicture;
}

/** A page as a recording of one command. */
interface PdfPicture {
  readonly recording: Recording;
  readonly size: Size;
  /** It is made on request, since a page that is too large for any paper can still be shrunk. */
  readonly layout: PageLayout;
}

export interface Opening extends PdfOptions {
  readonly signal?: AbortSignal;
  /** Whether its pages go to a caller, who may store some of them at once. */
  readonly mayBeStored?: boolean;
}

type Content = Uint8Array | FileVersion;

const opened = new WeakMap<object, Promise<EmbeddedPdf>>();
let lastId = 0;

/**
 * Opens a PDF, and reads no more than its tables and its first page. `name` follows "the PDF" in messages.
 *
 * @throws {InputError} If it is locked, too damaged to open, or has only a notice for pages.
 */
export async function openPdf(content: Content, name: string, options: Opening): Promise<PdfPages> {
  const pdf = await open(content, name, options);
  checkHasOwnPages(pdf.document);
  const { read, excerpt } = await storedFormOf(pdf.document, options);
  const embedded = {
    provider: "pdf",
    digest: `pdf ${pdf.document.access.id}`,
    excerpt,
    get bytes(): Uint8Array {
      return read();
    },
  };
  opened.set(embedded, Promise.resolve(pdf));
  const { pages } = pdf.document;
  return {
    ...pdf,
    get pageCount(): number {
      return pages.count;
    },
    page(index): PdfPicture {
      const { size } = pages.page(index);
      const recorder = new Recorder();
      recorder.embeddedPage(embedded, index, size);
      return {
        recording: recorder.finish(),
        size,
        get layout(): PageLayout {
          return new PageLayout({ ...paperOfSize(size), margins: 0 });
        },
      };
    },
  };
}

/**
 * One that comes from a stored picture is opened now, by the defaults.
 *
 * @throws {InputError} If it cannot be opened.
 */
export function pdfOf(embedded: Pick<EmbeddedDocument, "bytes">, password?: string): Promise<EmbeddedPdf> {
  if (!opened.has(embedded)) opened.set(embedded, open(embedded.bytes, "stored in the picture", { password }));
  return opened.get(embedded)!;
}

async function open(content: Content, name: string, options: Opening): Promise<EmbeddedPdf> {
  const { password, annotations = "printable", pdfEngine: engine = "auto" } = options;
  await loadCiphers();
  const documentOf = (content: Content): PdfDocument =>
    new PdfDocument({
      id: ++lastId,
      name,
      content: content instanceof Uint8Array ? shared(content) : content,
      password,
      annotations,
    });
  try {
    return { document: documentOf(content), engine, isRepaired: false };
  } catch (error) {
    if (!isDamage(error) || engine === "platen") throw refusalOf(error, name, password);
    const repaired = await repair(bytesOf(content), name, options);
    try {
      if (repaired) return { document: documentOf(repaired), engine, isRepaired: true };
    } catch (second) {
      if (!isDamage(second)) throw refusalOf(second, name, password);
    }
    throw refusalOf(error, name, password);
  }
}

async function repair(bytes: Uint8Array, name: string, { password, signal }: Opening): Promise<Uint8Array | undefined> {
  const { resultOf } = await import("../host/threads/long-call.ts");
  const task = defineTask("pdf/repair", () => import("./repair-task.ts"));
  return await resultOf(task, { input: { bytes, password }, subject: `the PDF ${name}`, signal });
}

/** Bytes go without a password or options, so a PDF that needs either is given as it is printed. */
async function storedFormOf(
  document: PdfDocument,
  { mayBeStored }: Opening,
): Promise<{ read(): Uint8Array; excerpt?: EmbeddedDocument["excerpt"] }> {
  const { access: { content, annotations }, reader, pages } = document;
  const isPlain = !reader.isEncrypted && annotations === "printable";
  if (isPlain && !(mayBeStored && pages.count > 1)) return { read: () => bytesOf(content) };
  const { excerptOf } = await import("./copy/extract.ts");
  return {
    read: () => isPlain ? bytesOf(content) : excerptOf(document, () => true),
    excerpt: (kept) =>
      isPlain && kept.size >= pages.count
        ? bytesOf(content)
        : excerptOf(document, (index) => kept.has(index), reader.lock),
  };
}

function bytesOf(content: Content): Uint8Array {
  return content instanceof Uint8Array ? content : fileOfVersion(content).read(0, content.size);
}

/** Refuses a file whose pages are only a notice to get another reader. */
function checkHasOwnPages({ catalog, access, pages }: PdfDocument): void {
  if (catalog.dict("Collection") && catalog.dict("Names")?.dict("EmbeddedFiles")) {
    const message = `The PDF ${access.name} is a portfolio: its documents are attached to it, and its page is only ` +
      "a cover. Save them from a viewer, or with pdfdetach -saveall, and print those.";
    throw new InputError("unsupported-pdf", message);
  }
  const form = catalog.dict("AcroForm");
  if (!form || form.get("XFA") === null) return;
  // A form that also has ordinary fields has ordinary pages too, unless it says otherwise. So has one whose fields
  // were flattened into forms on its pages.
  const hasPages = form.list("Fields").length > 0 || pages.count > 1 || pages.page(0).resources.dict("XObject");
  if (hasPages && catalog.get("NeedsRendering") !== true) return;
  const message = `The PDF ${access.name} is an XFA form, which only Adobe's programs lay out, so its pages are ` +
    "only a placeholder. Open it in Adobe Acrobat Reader, print it to a PDF, and print that.";
  throw new InputError("unsupported-pdf", message);
}

/** The error for a PDF that cannot be opened. Any other error is given back. */
function refusalOf(cause: unknown, name: string, password: string | undefined): unknown {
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
