// A PDF that PDFium has opened.
import type { Size } from "../../geometry/rect.ts";
import { eachBareAnnotation, fitRectToPoints, hasMarks, pinPageBox } from "./annotations.ts";
import type { Pdfium } from "./engine.ts";

const WRONG_PASSWORD = 4, UNKNOWN_SECURITY = 5;
const WITH_ANNOTATIONS = 1;
const AS_DISPLAYED = 0;

export class PdfRefusal extends Error {
  constructor(readonly reason: "password" | "security" | "damage") {
    super(reason === "damage" ? "the PDF is damaged" : "the PDF is locked");
  }
}

export class PdfDocument {
  readonly handle: number;
  /** The pages, from 1, with an annotation that `flatten` could not draw. */
  readonly undrawn: Set<number> = new Set();
  readonly #pdfium: Pdfium;
  readonly #data: number;

  constructor(pdfium: Pdfium, bytes: Uint8Array, password = "") {
    const { c } = this.#pdfium = pdfium, secret = pdfium.put(new TextEncoder().encode(password));
    this.#data = pdfium.put(bytes);
    this.handle = c.FPDF_LoadMemDocument(this.#data, bytes.length, secret);
    c.free(secret);
    if (this.handle !== 0) return;
    const error = c.FPDF_GetLastError();
    c.free(this.#data);
    throw new PdfRefusal(error === WRONG_PASSWORD ? "password" : error === UNKNOWN_SECURITY ? "security" : "damage");
  }

  get isEncrypted(): boolean {
    return this.#pdfium.c.FPDF_GetSecurityHandlerRevision(this.handle) !== -1;
  }

  /** Each page's size as it is shown: cropped and turned. */
  sizes(): Size[] {
    const pdfium = this.#pdfium, { c } = pdfium, size = pdfium.allocate(8);
    // The sizes are 32-bit floats, so digits beyond these are noise.
    const side = (at: number): number => +pdfium.view.getFloat32(at, true).toPrecision(7);
    const sizes = Array.from({ length: c.FPDF_GetPageCount(this.handle) }, (_, page) => {
      if (!c.FPDF_GetPageSizeByIndexF(this.handle, page, size)) throw new PdfRefusal("damage");
      return { width: side(size), height: side(size + 4) };
    });
    c.free(size);
    return sizes;
  }

  loadPage(index: number): number {
    const page = this.#pdfium.c.FPDF_LoadPage(this.handle, index);
    if (page === 0) throw new PdfRefusal("damage");
    return page;
  }

  /** Makes form values and annotations part of their pages, and says whether there were any. */
  flatten(): boolean {
    const { c } = this.#pdfium, indexes = Array.from({ length: c.FPDF_GetPageCount(this.handle) }, (_, index) => index);
    const marked = indexes.filter((index) => hasMarks(this.#pdfium, this.handle, index));
    if (marked.length === 0) return false;
    const info = c.PDFiumExt_OpenFormFillInfo(), form = c.PDFiumExt_InitFormFillEnvironment(this.handle, info);
    const speck = c.FPDFBitmap_Create(1, 1, 0);
    for (const index of marked) {
      const page = this.loadPage(index);
      pinPageBox(this.#pdfium, page);
      eachBareAnnotation(this.#pdfium, page, (annotation) => fitRectToPoints(this.#pdfium, annotation));
      // Loading gives fields, and drawing gives annotations, the appearances that their writer left out.
      c.FORM_OnAfterLoadPage(page, form);
      c.FPDF_RenderPageBitmap(speck, page, 0, 0, 1, 1, 0, WITH_ANNOTATIONS);
      eachBareAnnotation(this.#pdfium, page, (annotation) => {
        if (!c.EPDFAnnot_GenerateAppearance(annotation)) this.undrawn.add(index + 1);
      });
      c.FORM_OnBeforeClosePage(page, form);
      c.FPDFPage_Flatten(page, AS_DISPLAYED);
      c.FPDF_ClosePage(page);
    }
    c.FPDFBitmap_Destroy(speck);
    c.PDFiumExt_ExitFormFillEnvironment(form);
    c.PDFiumExt_CloseFormFillInfo(info);
    return true;
  }

  /** The document as a well-formed file with no encryption. */
  save(): Uint8Array {
    const pdfium = this.#pdfium, { c } = pdfium, writer = c.PDFiumExt_OpenFileWriter();
    if (this.isEncrypted) c.EPDF_RemoveEncryption(this.handle);
    c.PDFiumExt_SaveAsCopy(this.handle, writer);
    const length = c.PDFiumExt_GetFileWriterSize(writer), start = pdfium.allocate(length + 1);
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
