// A PDF that PDFium has opened.
import type { Pdfium } from "./instance.ts";
import { utf8 } from "../../base/bytes.ts";

export class PdfiumDocument {
  readonly handle: number;
  readonly #pdfium: Pdfium;
  readonly #data: number;

  constructor(pdfium: Pdfium, bytes: Uint8Array, password = "") {
    this.#pdfium = pdfium;
    const { c } = this.#pdfium;
    const secret = pdfium.put(utf8(password));
    this.#data = pdfium.put(bytes);
    this.handle = c.FPDF_LoadMemDocument(this.#data, bytes.length, secret);
    c.free(secret);
    if (this.handle !== 0) return;
    c.free(this.#data);
    throw new Error("the PDF is damaged");
  }

  loadPage(index: number): number {
    const page = this.#pdfium.c.FPDF_LoadPage(this.handle, index);
    if (page === 0) throw new Error("the PDF is damaged");
    return page;
  }

  /** The document as a well-formed file with the same lock. */
  save(): Uint8Array {
    const pdfium = this.#pdfium;
    const { c } = pdfium;
    const writer = c.PDFiumExt_OpenFileWriter();
    c.PDFiumExt_SaveAsCopy(this.handle, writer);
    const length = c.PDFiumExt_GetFileWriterSize(writer);
    const start = pdfium.allocate(length + 1);
    c.PDFiumExt_GetFileWriterData(writer, start, length);
    c.PDFiumExt_CloseFileWriter(writer);
    const bytes = pdfium.bytes.slice(start, start + length);
    c.free(start);
    return bytes;
  }

  close(): void {
    this.#pdfium.c.FPDF_CloseDocument(this.handle);
    this.#pdfium.c.free(this.#data);
  }
}
