// The last resort for a file that our reader cannot open.
import { PdfiumDocument } from "../raster/pdfium/document.ts";
import { Pdfium } from "../raster/pdfium/instance.ts";

/** The PDF written afresh, if PDFium can open it. */
export function run({ bytes, password }: { bytes: Uint8Array; password?: string }): Uint8Array | undefined {
  // The instance is dropped afterwards, and takes its memory with it.
  const pdfium = new Pdfium();
  try {
    return new PdfiumDocument(pdfium, bytes, password).save();
  } catch {
    return undefined;
  }
}
