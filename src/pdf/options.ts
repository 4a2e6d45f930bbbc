import { checkChoice, checkText } from "../base/check.ts";

/** How a PDF is read. */
export interface PdfOptions {
  /** Opens a locked PDF. */
  readonly password?: string;
  /** Which annotations are printed: those that the PDF marks for it (the default), all that are not hidden, or none. */
  readonly annotations?: "printable" | "all" | "none";
  /** What paints its pages: Platen with PDFium for the pages that Platen cannot (`auto`, the default), or one alone. */
  readonly pdfEngine?: "auto" | "platen" | "pdfium";
}

export const PDF_CHECKS: Readonly<Record<keyof PdfOptions, (name: string, value: never) => unknown>> = {
  password(name, value): void {
    // The message must not show it.
    if (typeof value !== "string") checkText(name, null);
  },
  annotations: (name, value) => checkChoice(name, value, ["printable", "all", "none"]),
  pdfEngine: (name, value) => checkChoice(name, value, ["auto", "platen", "pdfium"]),
};
