// Whether a printer's own reader can be trusted with a PDF.
import type { Size } from "../base/geometry/rect.ts";
import { nextTurn } from "../host/event-loop.ts";
import { shownAnnotations } from "./annotations/selection.ts";
import { contentOf } from "./content/operations.ts";
import type { PdfDocument } from "./document.ts";
import { hasOptionalContent } from "./optional-content.ts";

const PAGES_PER_TURN = 32;

/** Printers differ on passwords, damage, layers, annotations and units, so a file with any of them is rewritten. */
export async function printsAsItIs(document: PdfDocument, fits: (size: Size) => boolean): Promise<boolean> {
  const { reader, pages, access } = document;
  if (reader.isEncrypted || hasOptionalContent(document) || access.annotations !== "printable") return false;
  let isWhole = true;
  for (let index = 0; index < pages.count && isWhole; index++) {
    const page = pages.page(index);
    if (!page.media || page.unit !== 1 || !fits(page.size)) return false;
    if (shownAnnotations(document, page).some((annotation) => annotation.name("Subtype") !== "Link")) return false;
    contentOf(page.dict, {
      damaged: () => {
        isWhole = false;
      },
    });
    if ((index + 1) % PAGES_PER_TURN === 0) await nextTurn();
  }
  return isWhole && !reader.isRebuilt;
}
