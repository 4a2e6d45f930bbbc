// The annotations of a page that stays whole. They stay annotations, so that a form can still be filled in.
import { edgesOf, isEmpty } from "../../../base/geometry/rect.ts";
import { Region } from "../../../base/geometry/region.ts";
import type { Transform } from "../../../base/geometry/transform.ts";
import { keptAppearance } from "../../../pdf/annotations/appearance.ts";
import { Field } from "../../../pdf/annotations/fields.ts";
import { missingWarning } from "../../../pdf/annotations/layer.ts";
import { Flag, hasFlag, shownAnnotations } from "../../../pdf/annotations/selection.ts";
import type { Notes } from "../../../pdf/copy/copier.ts";
import { Copied } from "../../../pdf/copy/resources.ts";
import { Dict, type Entry, numbersOf, withEntries } from "../../../pdf/file/objects.ts";
import type { PdfPage } from "../../../pdf/pages.ts";
import { isDamage } from "../../../pdf/problems.ts";
import type { PageLink } from "../links.ts";
import type { FieldCopy } from "./fields.ts";
import type { Loss, Source } from "./source.ts";
import type { PageTags } from "./tags.ts";

export interface SortedAnnotations {
  /** Those that can stay annotations, links included. */
  readonly live: readonly Dict[];
  /** Those that can only be printed onto the page. */
  readonly flat: readonly Dict[];
}

export interface AnnotationCopying {
  readonly source: Source;
  /** The page's object. */
  readonly sheet: number;
  /** From the page's own coordinates. It only scales and moves, unless all the annotations are links. */
  readonly toSheet: Transform;
  readonly fields: FieldCopy;
  readonly tags: PageTags | undefined;
  readonly notes: Notes;
}

// deno-fmt-ignore
const LIVE_KINDS = new Set([
  "Text", "Link", "FreeText", "Line", "Square", "Circle", "Polygon", "PolyLine", "Highlight", "Underline", "Squiggly",
  "StrikeOut", "Stamp", "Caret", "Ink", "Popup", "FileAttachment", "Widget", "PrinterMark", "Watermark", "Redact",
]);
const MEDIA_KINDS = new Set(["Sound", "Movie", "Screen", "RichMedia", "3D"]);
/** What leads elsewhere in the source or out of it, or is written anew. */
const LEFT_OUT = [
  "Type",
  "Popup",
  "IRT",
  "A",
  "AA",
  "PA",
  "Dest",
  "Kids",
  "DR",
  "Data",
  "ExData",
  "Path",
  "Lock",
  "SV",
];
const POINT_LISTS = ["QuadPoints", "L", "Vertices", "CL"];

export function sortAnnotations({ document, copier }: Source, page: PdfPage): SortedAnnotations {
  const isOnPage = (annotation: Dict): boolean => {
    const rect = annotation.rect("Rect");
    return rect !== undefined && (isEmpty(rect) || Region.of(page.box).meets(rect));
  };
  const canLive = (annotation: Dict): boolean => LIVE_KINDS.has(kindOf(annotation)) && !isSigned(annotation);
  const isWanted = (annotation: Dict): boolean => {
    const kind = kindOf(annotation);
    if (document.access.annotations === "none" && kind !== "Link") return false;
    // With no data of its own, it would open a file on the reader's machine.
    if (kind === "FileAttachment" && !annotation.dict("FS")?.dict("EF")) return false;
    // A form has hidden fields by design.
    const isHidden = hasFlag(annotation, Flag.Hidden) && kind !== "Widget";
    return kind !== "Popup" && !isHidden && !copier.hides(annotation.get("OC")) && isOnPage(annotation);
  };
  const all = [...new Map(annotationsOf(page).map((annotation) => [annotation.id, annotation])).values()];
  const kept = new Set(all.filter((annotation) => canLive(annotation) && isWanted(annotation)).map(({ id }) => id));
  const isLive = (annotation: Dict): boolean =>
    kept.has((kindOf(annotation) === "Popup" ? annotation.dict("Parent") ?? annotation : annotation).id);
  return {
    live: all.filter(isLive),
    flat: shownAnnotations(document, page).filter((annotation) => !canLive(annotation)),
  };
}

/** What is lost of a page's annotations. With `isWhole`, the live ones are kept. */
export function lossesOf(
  { document }: Source,
  page: PdfPage,
  { live }: SortedAnnotations,
  isWhole: boolean,
): Set<Loss> {
  const losses = new Set<Loss>();
  for (const annotation of annotationsOf(page)) {
    if (isSigned(annotation)) losses.add("signatures");
    else if (MEDIA_KINDS.has(kindOf(annotation)) && document.access.annotations !== "none") losses.add("media");
  }
  for (const kind of isWhole ? [] : live.map(kindOf)) {
    if (kind !== "Link") losses.add(kind === "Widget" ? "fields" : "notes");
  }
  return losses;
}

export function isLink(annotation: Dict): boolean {
  return kindOf(annotation) === "Link";
}

/** Writes all but the links, which may lead to pages yet to come. It says whether it had to make any appearance. */
export function copyAnnotations(page: PdfPage, live: readonly Dict[], copying: AnnotationCopying): {
  annotations: (PageLink | number)[];
  hasNewAppearances: boolean;
} {
  const { source, sheet, toSheet, fields, tags, notes } = copying;
  const { copier, navigation } = source;
  const numbers = new Map(live.flatMap((item) => isLink(item) ? [] : [[item.id, copier.file.reserve()]]));
  const relative = (annotation: Dict, key: string): string => {
    const number = numbers.get(annotation.dict(key)?.id ?? 0);
    return number === undefined ? "" : ` /${key} ${number} 0 R`;
  };
  let hasNewAppearances = false;
  const annotations = live.flatMap((annotation): (PageLink | number)[] => {
    const kind = kindOf(annotation);
    const target = kind === "Link" || kind === "Widget" ? navigation.targetOf(annotation) : undefined;
    if (kind === "Link" && !target) return [];
    const changes = { ...movedEntries(annotation, toSheet), F: flagsOf(annotation, source) };
    const { states, isMade } = appearanceOrNone(source, page, annotation, notes);
    hasNewAppearances ||= isMade;
    const number = numbers.get(annotation.id);
    const { Parent, ...asField } = kind === "Widget"
      ? fields.addWidget(annotation, number!)
      : {} as Record<string, Entry>;
    const entries = `/Type /Annot ${
      copier.entries(withEntries(annotation, { ...changes, ...asField, AP: states }), LEFT_OUT)
    } /P ${sheet} 0 R`;
    const adopt = (id: number | undefined): number | undefined => id && tags?.addAnnotation(annotation, id);
    if (number === undefined) {
      return [{ rect: toSheet.mapRect(annotation.rect("Rect")!), aim: source.aimOf(target!), entries, adopt }];
    }

    const losesAction = annotation.dict("A") && !(target instanceof Dict);
    if (kind === "Widget" && (losesAction || annotation.dict("AA")?.entries.size)) source.lose("scripts");
    const key = adopt(number);
    const more = [
      Parent instanceof Copied
        ? `/Parent ${Parent.objectNumber} 0 R`
        : kind === "Popup"
        ? relative(annotation, "Parent")
        : "",
      relative(annotation, "Popup") + relative(annotation, "IRT"),
      target instanceof Dict ? `/A ${copier.value(target)}` : "",
      key === undefined ? "" : `/StructParent ${key}`,
    ];
    return [copier.file.object(`<<${entries} ${more.join(" ")}>>`, number)];
  });
  return { annotations, hasNewAppearances };
}

function annotationsOf(page: PdfPage): Dict[] {
  return page.dict.list("Annots").filter((item) => item instanceof Dict);
}

function kindOf(annotation: Dict): string {
  return annotation.name("Subtype") ?? "";
}

function isSigned(annotation: Dict): boolean {
  return kindOf(annotation) === "Widget" && new Field(annotation, new Dict()).isSigned;
}

/** The option `annotations` decides what prints, in the copy too. */
function flagsOf(annotation: Dict, { document }: Source): Entry {
  const flags = annotation.number("F");
  const choice = document.access.annotations;
  if (choice === "none") return (flags ?? 0) & ~Flag.Print;
  const isShown = !hasFlag(annotation, Flag.NoView) && kindOf(annotation) !== "Popup";
  return choice === "all" && isShown ? (flags ?? 0) | Flag.Print : flags ?? null;
}

function appearanceOrNone(
  { document }: Source,
  page: PdfPage,
  annotation: Dict,
  notes: Notes,
): { states: Dict | null; isMade: boolean } {
  try {
    const appearance = keptAppearance(document, page, annotation);
    if (appearance.isPartial) notes.warn(...missingWarning([kindOf(annotation)]));
    return appearance;
  } catch (error) {
    if (!isDamage(error)) throw error;
    notes.damaged("an annotation cannot be read");
    return { states: null, isMade: false };
  }
}

/** A reader fits the appearance to the rectangle by itself. */
function movedEntries(annotation: Dict, toSheet: Transform): Record<string, Entry> {
  const moved = (numbers: readonly number[] | undefined): Entry =>
    numbers?.flatMap((x, at) =>
      at % 2 === 0 && at + 1 < numbers.length ? Object.values(toSheet.mapPoint({ x, y: numbers[at + 1] })) : []
    ) ?? null;
  return {
    Rect: edgesOf(toSheet.mapRect(annotation.rect("Rect") ?? { x: 0, y: 0, width: 0, height: 0 })),
    ...Object.fromEntries(POINT_LISTS.map((key) => [key, moved(annotation.numbers(key))])),
    InkList: annotation.array("InkList")?.map((stroke) => moved(numbersOf(stroke))) ?? null,
    RD: annotation.numbers("RD")?.map((inset) => inset * Math.hypot(toSheet.a, toSheet.b)) ?? null,
  };
}
