import { PlatenError, printFiles } from "../../src/mod.ts";
import type { Random } from "../support/scenes.ts";

const OUTPUTS = [{ format: "pwg" }, { format: "pwg", colorMode: "cmyk" }, { format: "pdf" }, {
  format: "pdf",
  colorMode: "gray",
}] as const;

/** PDFium would hide the interpreter's own faults, so it is kept out. */
export async function printPdf(random: Random, pdf: Uint8Array): Promise<void> {
  const output = random.pick(OUTPUTS);
  try {
    await printFiles(pdf, { ...output, pageSize: "2x2in", resolution: 50, pages: "1-2", pdfEngine: "platen" });
  } catch (error) {
    const isOurFault = error instanceof PlatenError &&
      /interpreter fails on|of the PDF .* cannot be read:/.test(error.message);
    throw isOurFault ? new Error(error.message) : error;
  }
}
