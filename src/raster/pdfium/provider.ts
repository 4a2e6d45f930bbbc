// Paints the pages that the interpreter leaves to PDFium. Each thread keeps one document, one page and one band of it
// at hand.
import type { PixelReader } from "../kernel.ts";
import { EMBEDDED_BAND_ROWS, type PageSource } from "../page-data.ts";
import { PdfiumDocument } from "./document.ts";
import { Pdfium } from "./instance.ts";
import { useSystemFonts } from "./fonts.ts";

/** PDFium's kinds of bitmap, by their channels. */
const BITMAP_KINDS = { 1: 1, 3: 2, 4: 4 };
const RED_FIRST = 0x10;
const PRINTING = 0x800;
const SHARP_TEXT = 0x1000;
const SHARP_IMAGES = 0x2000;
const SHARP_PATHS = 0x4000;
/** An instance's memory never shrinks, so one that has grown this large is not used for another document. */
const MAX_KEPT_MEMORY = 192 * 2 ** 20;

class PagePainter {
  readonly pdfium = new Pdfium();
  /** What the current document has given cause for. PDFium asks for a font only once. */
  readonly warnings = new Set<string>();
  digest = "";
  #document: PdfiumDocument | undefined;
  #page = { index: -1, handle: 0 };
  #band = { source: undefined as PageSource | undefined, top: -1, start: 0, capacity: 0 };

  constructor() {
    useSystemFonts(this.pdfium, (message) => this.warnings.add(message));
  }

  /** Where the band that starts at `top` lies in PDFium's memory. */
  bandAt(source: PageSource, top: number): number {
    const { pdfium } = this;
    const { c } = pdfium;
    const { box, channels } = source;
    const band = this.#band;
    if (band.source === source && band.top === top) return band.start;
    const page = this.#open(source);
    const rows = Math.min(EMBEDDED_BAND_ROWS, box.y + box.height - top);
    const stride = strideOf(source);
    if (band.capacity < stride * rows) {
      c.free(band.start);
      band.capacity = stride * rows;
      band.start = pdfium.allocate(band.capacity);
    }
    pdfium.bytes.fill(channels === 4 ? 0 : 255, band.start, band.start + stride * rows);
    const bitmap = c.FPDFBitmap_CreateEx(box.width, rows, BITMAP_KINDS[channels], band.start, stride);
    const [a, b, shearX, d, e, f] = source.transform;
    const matrix = pdfium.putFloats(a, b, shearX, d, e - box.x, f - top, 0, 0, box.width, rows);
    const flags = (channels === 1 ? 0 : RED_FIRST) | PRINTING | (source.antialias ? 0 : SHARP_TEXT | SHARP_PATHS) |
      (source.smooth ? 0 : SHARP_IMAGES);
    c.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, matrix + 24, flags);
    c.free(matrix);
    c.FPDFBitmap_Destroy(bitmap);
    Object.assign(band, { source, top });
    return band.start;
  }

  #open({ digest, bytes, page: index }: PageSource): number {
    if (digest === this.digest && index === this.#page.index) return this.#page.handle;
    if (this.#page.handle !== 0) this.pdfium.c.FPDF_ClosePage(this.#page.handle);
    if (digest !== this.digest) {
      this.#document?.close();
      this.warnings.clear();
      this.#document = new PdfiumDocument(this.pdfium, bytes);
      this.digest = digest;
    }
    this.#page = { index, handle: this.#document!.loadPage(index) };
    return this.#page.handle;
  }
}

let painter: PagePainter | undefined;

function strideOf({ box, channels }: PageSource): number {
  return Math.ceil(box.width * channels / 4) * 4;
}

export function openPage(source: PageSource, warn: (message: string) => void): PixelReader {
  const { box, channels } = source;
  const stride = strideOf(source);
  return (_, area, into) => {
    if (painter && painter.digest !== source.digest && painter.pdfium.bytes.length > MAX_KEPT_MEMORY) {
      painter = undefined;
    }
    const own = painter ?? new PagePainter();
    const bytes = area.width * channels;
    // If PDFium fails part-way, its state cannot be trusted.
    painter = undefined;
    for (let y = area.y, to = 0; y < area.y + area.height;) {
      // Bands lie at fixed rows, so the pixels do not depend on how the page is sliced.
      const top = Math.max(box.y, y - y % EMBEDDED_BAND_ROWS);
      const start = own.bandAt(source, top);
      const memory = own.pdfium.bytes;
      const end = Math.min(area.y + area.height, y - y % EMBEDDED_BAND_ROWS + EMBEDDED_BAND_ROWS);
      for (
        let from = start + (y - top) * stride + (area.x - box.x) * channels;
        y < end;
        y++, from += stride, to += bytes
      ) {
        into.set(memory.subarray(from, from + bytes), to);
      }
    }
    painter = own;
    own.warnings.forEach(warn);
  };
}
