// What one annotation looks like: its own appearance, or one that is made for it.
import { isEmpty, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { PdfDocument } from "../document.ts";
import { Dict, dictOf, type Entry, Stream, type Value, withEntries } from "../file/objects.ts";
import type { PdfPage } from "../pages.ts";
import { Field, sketchField, sketchFreeText } from "./fields.ts";
import { Flag, hasFlag } from "./selection.ts";
import { SHAPES } from "./shapes.ts";
import { Sketch } from "./sketch.ts";

export interface Appearance {
  /** There is none if the annotation shows nothing. `transform` leads to the page's own coordinates. */
  readonly drawing?: { readonly form: Stream; readonly transform: Transform };
  /** Whether it should show something that cannot be drawn. */
  readonly isPartial: boolean;
}

const NOTHING: Appearance = { isPartial: false };
/** Kinds that show nothing unless their writer draws it. */
const BLANK_KINDS = new Set(["Screen", "Movie", "TrapNet", "Projection"]);
/** A smaller box would be stretched past what a number holds. */
const MIN_SIDE = 1e-9;

export function appearanceOf(document: PdfDocument, page: PdfPage, annotation: Dict): Appearance {
  const rect = annotation.rect("Rect");
  if (!rect) return NOTHING;
  const form = document.catalog.dict("AcroForm") ?? new Dict();
  const field = annotation.name("Subtype") === "Widget" ? new Field(annotation, form) : undefined;
  const normal = annotation.dict("AP")?.dict("N");
  const upright = hasFlag(annotation, Flag.NoRotate) ? unturned(page, rect) : Transform.identity;

  if (!normal || isStale(field, normal)) {
    const sketch = sketchOf(annotation, rect, form, field);
    // An old appearance is better than a new one that lacks letters.
    if (!normal || !sketch.isPartial) {
      const made = sketch.toForm(upright.invert()!.mapRect(page.box), opacityOf(annotation));
      return { drawing: sketch.hasInk ? { form: made, transform: upright } : undefined, isPartial: sketch.isPartial };
    }
  }

  const stream = normal instanceof Stream ? normal : normal.stream(stateOf(annotation, normal, field));
  if (!stream || isEmpty(rect)) return NOTHING;
  const own = asForm(stream, rect, form.dict("DR") ?? page.resources);
  const box = own.matrix("Matrix").mapRect(own.rect("BBox")!);
  if (Math.min(box.width, box.height) < MIN_SIDE) return NOTHING;
  return { drawing: { form: own, transform: upright.multiply(Transform.between(box, rect)) }, isPartial: false };
}

/**
 * The `AP` of an annotation that is copied as one. A field or a text box gets one if it needs it, since each reader
 * would make its own, and most only for Latin letters.
 */
export function keptAppearance(document: PdfDocument, page: PdfPage, annotation: Dict): {
  readonly states: Dict | null;
  readonly isMade: boolean;
  readonly isPartial: boolean;
} {
  const rect = annotation.rect("Rect") ?? page.box;
  const form = document.catalog.dict("AcroForm") ?? new Dict();
  const field = annotation.name("Subtype") === "Widget" ? new Field(annotation, form) : undefined;
  const given = annotation.dict("AP");
  const hasText = field !== undefined || annotation.name("Subtype") === "FreeText";
  if (hasText && !isEmpty(rect) && (!given?.dict("N") || isStale(field, given.dict("N")!))) {
    const sketch = sketchOf(annotation, rect, form, field);
    if (!sketch.isPartial || !given?.dict("N")) {
      const N = field?.hasStates ? buttonStates(field, rect) : sketch.toForm(rect, opacityOf(annotation));
      return { states: dictOf({ N }), isMade: true, isPartial: sketch.isPartial };
    }
  }
  const completed = (value: Value, depth: number): Entry => {
    if (value instanceof Stream) return asForm(value, rect, form.dict("DR") ?? page.resources);
    if (!(value instanceof Dict) || depth > 1) return null;
    return new Dict(new Map([...value.entries.keys()].map((key) => [key, completed(value.get(key), depth + 1)])));
  };
  return { states: completed(given ?? null, 0) as Dict | null, isMade: false, isPartial: false };
}

/** Whether the form asks readers to draw a field anew. A button keeps whatever it has for its state. */
function isStale(field: Field | undefined, normal: Dict): boolean {
  if (field?.form.get("NeedAppearances") !== true) return false;
  if (!field.hasStates) return field.hasWords;
  const state = field.widget.name("AS") ?? field.get("V");
  return !(normal instanceof Stream) && typeof state === "string" && state !== "Off" && !normal.stream(state) &&
    (field.widget.name("AS") !== undefined || [...normal.entries.keys()].every((key) => key === "Off"));
}

function buttonStates({ widget, form }: Field, rect: Rect): Dict {
  const chosen = widget.name("AS") ?? widget.name("V");
  return new Dict(
    new Map([chosen && chosen !== "Off" ? chosen : "Yes", "Off"].map((AS) => {
      const inState = withEntries(widget, { AS });
      return [AS, sketchOf(inState, rect, form, new Field(inState, form)).toForm(rect, 1)];
    })),
  );
}

function opacityOf(annotation: Dict): number {
  return Math.max(0, Math.min(1, annotation.number("CA") ?? 1));
}

function sketchOf(annotation: Dict, rect: Rect, form: Dict, field: Field | undefined): Sketch {
  const sketch = new Sketch();
  const kind = annotation.name("Subtype") ?? "";
  if (field) {
    if (!isEmpty(rect)) sketchField(sketch, field, rect);
  } else if (kind === "FreeText") sketchFreeText(sketch, annotation, rect, form);
  else if (SHAPES.has(kind)) SHAPES.get(kind)!(sketch, annotation, rect);
  else sketch.isPartial = !BLANK_KINDS.has(kind) && !isEmpty(rect);
  return sketch;
}

function stateOf(annotation: Dict, states: Dict, field: Field | undefined): string {
  const value = field?.get("V");
  return annotation.name("AS") ?? (typeof value === "string" && states.entries.has(value) ? value : "Off");
}

/** Writers leave out of an appearance what a form on a page must have. */
function asForm(stream: Stream, { width, height }: Rect, resources: Dict): Stream {
  const entries = new Map(stream.entries).set("Subtype", "Form");
  if (!stream.rect("BBox")) entries.set("BBox", [0, 0, width, height]);
  if (!stream.dict("Resources")) entries.set("Resources", resources);
  return new Stream(entries, stream.id, stream.raw);
}

/** Undoes the page's turn, about the annotation's top left corner. */
function unturned({ rotation }: PdfPage, { x, y, height }: Rect): Transform {
  return Transform.identity.translate(x, y + height).rotate(rotation).translate(-x, -y - height);
}
