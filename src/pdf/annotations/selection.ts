// Which of a page's annotations go on paper.
import type { PdfDocument } from "../document.ts";
import { Dict } from "../file/objects.ts";
import { isHidden } from "../optional-content.ts";
import type { PdfPage } from "../pages.ts";

export const enum Flag {
  Hidden = 2,
  Print = 4,
  NoRotate = 16,
  NoView = 32,
}

export function hasFlag(annotation: Dict, flag: Flag): boolean {
  return ((annotation.number("F") ?? 0) & flag) !== 0;
}

/** Those that show on a screen or on paper, in the order of painting. Popups are windows, and never on the page. */
export function shownAnnotations(document: PdfDocument, page: PdfPage): Dict[] {
  return page.dict.list("Annots").filter((item) => item instanceof Dict).filter((annotation) => {
    const showsNowhere = hasFlag(annotation, Flag.Hidden) ||
      (hasFlag(annotation, Flag.NoView) && !hasFlag(annotation, Flag.Print));
    return !showsNowhere && annotation.name("Subtype") !== "Popup" && !isHidden(document, annotation.get("OC"));
  });
}

/** It is false for most pages, whose only annotations are links that draw nothing. */
export function mayShowAnnotations({ access }: PdfDocument, page: PdfPage): boolean {
  const isBlankLink = (link: Dict): boolean =>
    link.name("Subtype") === "Link" && ((access.annotations !== "all" && !hasFlag(link, Flag.Print)) ||
      (!link.entries.has("AP") && !link.entries.has("BS") && link.array("Border")?.[2] === 0));
  return access.annotations !== "none" &&
    page.dict.list("Annots").some((item) => item instanceof Dict && !isBlankLink(item));
}
