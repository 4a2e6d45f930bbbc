// A page's annotations as one form, to be drawn over its content.
import { Operations } from "../content/operations.ts";
import type { PdfDocument } from "../document.ts";
import { Dict, dictOf, type Entry, type Stream } from "../file/objects.ts";
import { numbersSyntax } from "../file/syntax.ts";
import { decodeStream } from "../filters/decode.ts";
import type { PdfPage } from "../pages.ts";
import { isDamage, type Problems } from "../problems.ts";
import { type Appearance, appearanceOf } from "./appearance.ts";
import { Flag, hasFlag, shownAnnotations } from "./selection.ts";
import { formOf } from "./sketch.ts";

/** What users call each kind. */
const KIND_NAMES = new Map(Object.entries({
  Caret: "carets",
  Circle: "shapes",
  FileAttachment: "attachments",
  FreeText: "text boxes",
  Highlight: "highlights",
  Ink: "drawings",
  Line: "lines",
  PolyLine: "lines",
  Polygon: "shapes",
  Redact: "redaction marks",
  Square: "shapes",
  Squiggly: "underlines",
  Stamp: "stamps",
  StrikeOut: "strike-outs",
  Text: "notes",
  Underline: "underlines",
  Watermark: "watermarks",
  Widget: "form fields",
}));
const PAINTING = new Set(["S", "s", "f", "F", "f*", "B", "B*", "b", "b*", "sh", "Do", "BI", "Tj", "TJ", "'", '"']);

/**
 * The annotations that print, in the page's own coordinates. It is undefined if there are none. The form, and the
 * appearances and fonts that are made for it, are from no file, so their ids are 0.
 */
export function annotationLayer(
  document: PdfDocument,
  page: PdfPage,
  notes: Omit<Problems, "unsupported">,
  annotations: readonly Dict[] = shownAnnotations(document, page),
): Stream | undefined {
  const choice = document.access.annotations;
  if (choice === "none" || !page.dict.entries.has("Annots")) return undefined;
  const forms = new Map<string, Entry>();
  const lines: string[] = [];
  const unprinted = new Set<string>();
  const missing = new Set<string>();
  for (const annotation of annotations) {
    const kind = annotation.name("Subtype") ?? "";
    const prints = choice === "all" || hasFlag(annotation, Flag.Print);
    if (!prints && (kind === "Link" || unprinted.has(kind))) continue;
    try {
      const appearance = appearanceOf(document, page, annotation);
      if (!prints && hasContent(appearance)) unprinted.add(kind);
      if (prints && appearance.isPartial) missing.add(kind);
      if (!prints || !appearance.drawing) continue;
      const name = `A${forms.size}`;
      forms.set(name, appearance.drawing.form);
      lines.push(`q ${numbersSyntax(appearance.drawing.transform.toArray())} cm /${name} Do Q`);
    } catch (error) {
      if (!isDamage(error)) throw error;
      notes.damaged("an annotation cannot be read");
    }
  }
  if (unprinted.size > 0) {
    const message = `The PDF has annotations that it does not mark for printing, and they are left off: ` +
      `${listOf(unprinted)}. To print them, set annotations: "all" (--annotations all).`;
    notes.warn("unprinted-annotations", message);
  }
  if (missing.size > 0) notes.warn(...missingWarning(missing));
  return forms.size === 0 ? undefined : formOf(lines.join("\n"), page.box, dictOf({ XObject: new Dict(forms) }));
}

export function missingWarning(kinds: Iterable<string>): [code: "missing-annotation", message: string] {
  const message = `The PDF has annotations with no appearance of their own, which cannot be drawn in full: ` +
    `${listOf(kinds)}. Save the PDF again in a viewer.`;
  return ["missing-annotation", message];
}

function hasContent({ drawing, isPartial }: Appearance): boolean {
  if (!drawing) return isPartial;
  for (const operations = new Operations(decodeStream(drawing.form)); operations.next();) {
    if (PAINTING.has(operations.operator)) return true;
  }
  return false;
}

function listOf(kinds: Iterable<string>): string {
  return [...new Set(Array.from(kinds, (kind) => KIND_NAMES.get(kind) ?? "other marks"))].sort().join(", ");
}
