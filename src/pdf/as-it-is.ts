// Whether a printer's own reader can be trusted with a PDF.
import type { Size } from "../base/geometry/rect.ts";
import { nextTurn } from "../host/event-loop.ts";
import { shownAnnotations } from "./annotations/selection.ts";
import { contentOf } from "./content/operations.ts";
import type { PdfDocument } from "./document.ts";
import { hasOptionalContent } from "./optional-content.ts";
import { Dict, resolve } from "./file/objects.ts";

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

/** Whether any page, or a form on it, has a graphics state that turns overprint on. It may never be used. */
export async function mayOverprint({ pages }: PdfDocument): Promise<boolean> {
  const seen = new Set<number>();
  const isNew = ({ id }: Dict): boolean => id === 0 || (!seen.has(id) && Boolean(seen.add(id)));
  const dictsOf = (list: Dict | undefined): Dict[] =>
    list && isNew(list) ? [...list.entries.values()].map(resolve).filter((value) => value instanceof Dict) : [];
  for (let index = 0; index < pages.count; index++) {
    const waiting = [pages.page(index).resources];
    for (const resources of waiting) {
      if (dictsOf(resources.dict("ExtGState")).some((state) => state.get("op") === true || state.get("OP") === true)) {
        return true;
      }
      for (const object of dictsOf(resources.dict("XObject")).filter(isNew)) {
        const own = object.dict("Resources");
        if (own) waiting.push(own);
      }
    }
    if ((index + 1) % PAGES_PER_TURN === 0) await nextTurn();
  }
  return false;
}
