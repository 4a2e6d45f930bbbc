// Gets a page's annotations ready for PDFium to flatten.
import type { Pdfium } from "./engine.ts";

const LINK = 2, POPUP = 16, WIDGET = 20;
const POINT_BYTES = 8;
/** In points, around an annotation's own points, for the width of its line. */
const LINE_ROOM = 6;

/** Whether a page has annotations that show. It does not load the page, which would parse all that is on it. */
export function hasMarks({ c }: Pdfium, document: number, page: number): boolean {
  for (let index = c.EPDFPage_GetAnnotCountRaw(document, page) - 1; index >= 0; index--) {
    const annotation = c.EPDFPage_GetAnnotRaw(document, page, index), kind = c.FPDFAnnot_GetSubtype(annotation);
    c.FPDFPage_CloseAnnot(annotation);
    if (annotation !== 0 && kind !== LINK && kind !== POPUP) return true;
  }
  return false;
}

/** Visits the annotations, other than fields, whose writer gave them no appearance. */
export function eachBareAnnotation(pdfium: Pdfium, page: number, visit: (annotation: number) => void): void {
  const { c } = pdfium, key = pdfium.put(new TextEncoder().encode("AP"));
  for (let index = c.FPDFPage_GetAnnotCount(page) - 1; index >= 0; index--) {
    const annotation = c.FPDFPage_GetAnnot(page, index), kind = c.FPDFAnnot_GetSubtype(annotation);
    if (annotation !== 0 && ![LINK, POPUP, WIDGET].includes(kind) && !c.FPDFAnnot_HasKey(annotation, key)) {
      visit(annotation);
    }
    c.FPDFPage_CloseAnnot(annotation);
  }
  c.free(key);
}

/** An appearance is cut to its annotation's rectangle, which writers get wrong. This puts it around the points. */
export function fitRectToPoints(pdfium: Pdfium, annotation: number): void {
  const { c } = pdfium, edges = [Infinity, -Infinity, -Infinity, Infinity];
  const read = (count: number, fill: (buffer: number) => void): void => {
    const buffer = pdfium.allocate(count * POINT_BYTES + 1);
    fill(buffer);
    for (let at = buffer; at < buffer + count * POINT_BYTES; at += POINT_BYTES) {
      const x = pdfium.view.getFloat32(at, true), y = pdfium.view.getFloat32(at + 4, true);
      edges.splice(0, 4, Math.min(edges[0], x), Math.max(edges[1], y), Math.max(edges[2], x), Math.min(edges[3], y));
    }
    c.free(buffer);
  };
  for (let quad = c.FPDFAnnot_CountAttachmentPoints(annotation) - 1; quad >= 0; quad--) {
    read(4, (buffer) => c.FPDFAnnot_GetAttachmentPoints(annotation, quad, buffer));
  }
  const room = edges[0] < Infinity ? 0 : LINE_ROOM;
  for (let stroke = c.FPDFAnnot_GetInkListCount(annotation) - 1; stroke >= 0; stroke--) {
    const count = c.FPDFAnnot_GetInkListPath(annotation, stroke, 0, 0);
    read(count, (buffer) => c.FPDFAnnot_GetInkListPath(annotation, stroke, buffer, count));
  }
  if (edges[0] === Infinity) return;
  const [left, top, right, bottom] = edges,
    rect = pdfium.putFloats(left - room, top + room, right + room, bottom - room);
  c.FPDFAnnot_SetRect(annotation, rect);
  c.free(rect);
}

/** Flattening takes a page whose box is inherited for Letter, so the page gets its box as its own. */
export function pinPageBox(pdfium: Pdfium, page: number): void {
  const { c } = pdfium, rect = pdfium.allocate(16);
  c.FPDF_GetPageBoundingBox(page, rect);
  const [left, top, right, bottom] = [0, 4, 8, 12].map((offset) => pdfium.view.getFloat32(rect + offset, true));
  c.free(rect);
  c.FPDFPage_SetMediaBox(page, left, bottom, right, top);
  c.FPDFPage_SetCropBox(page, left, bottom, right, top);
}
