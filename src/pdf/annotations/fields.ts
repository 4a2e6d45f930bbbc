// Appearances for the fields of a form, and for text that is typed onto a page.
import { inflate, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { Dict, resolve, type Value } from "../file/objects.ts";
import { textOf } from "../file/text-string.ts";
import { Lettering, styleOf, type TextStyle } from "./lettering.ts";
import { drawEnding, innerRect } from "./shapes.ts";
import { borderOf, type Sketch } from "./sketch.ts";

const enum FieldFlag {
  Multiline = 1 << 12,
  Password = 1 << 13,
  Radio = 1 << 15,
  PushButton = 1 << 16,
  Combo = 1 << 17,
  Comb = 1 << 24,
}

/** Fields inside one another. A field that is its own parent has no end. */
const MAX_DEPTH = 32;
/** In a square of side 1. */
const TICK = [0.2, 0.5, 0.42, 0.25, 0.8, 0.78];
const CROSS = [[0.25, 0.25, 0.75, 0.75], [0.25, 0.75, 0.75, 0.25]];
const DIAMOND = [0.2, 0.5, 0.5, 0.2, 0.8, 0.5, 0.5, 0.8];
const DOT = { x: 0.25, y: 0.25, width: 0.5, height: 0.5 };
const MARK_PEN = { width: 0.12, dash: [] };
/** A button names its mark by the code of a ZapfDingbats letter. */
const MARKS = { tick: "4", cross: "8", disc: "l", square: "n", diamond: "u" };

/** A widget, with what it takes from the fields above it and from the form. */
export class Field {
  readonly #lineage: Dict[] = [];

  constructor(readonly widget: Dict, readonly form: Dict) {
    for (let node: Dict | undefined = widget; node && this.#lineage.length < MAX_DEPTH; node = node.dict("Parent")) {
      if (this.#lineage.some(({ id }) => id !== 0 && id === node!.id)) break;
      this.#lineage.push(node);
    }
    this.#lineage.push(form);
  }

  /** The fields above it, the nearest first. */
  get ancestors(): readonly Dict[] {
    return this.#lineage.slice(1, -1);
  }

  get isSigned(): boolean {
    return this.get("FT") === "Sig" && this.get("V") !== null;
  }

  /** Whether it is a tick box or a radio button. */
  get hasStates(): boolean {
    return this.get("FT") === "Btn" && !this.has(FieldFlag.PushButton);
  }

  /** The nearest dictionary that has an entry. */
  holderOf(key: string): Dict {
    return this.#lineage.find((node) => node.get(key) !== null) ?? this.widget;
  }

  get(key: string): Value {
    return this.holderOf(key).get(key);
  }

  /** Whether it shows a value in words, which the form may ask readers to set anew. */
  get hasWords(): boolean {
    return this.get("FT") === "Tx" || this.get("FT") === "Ch";
  }

  get style(): TextStyle {
    const resources = this.#lineage.map((node) => node.dict("DR")).filter((dict) => dict !== undefined);
    return styleOf(this.holderOf("DA").string("DA"), this.holderOf("Q").number("Q") ?? 0, resources);
  }

  has(flag: FieldFlag): boolean {
    return ((this.holderOf("Ff").number("Ff") ?? 0) & flag) !== 0;
  }
}

export function sketchField(sketch: Sketch, field: Field, rect: Rect): void {
  const characteristics = field.widget.dict("MK") ?? new Dict();
  const turn = Transform.identity.rotate(Math.round((characteristics.number("R") ?? 0) / 90) * 90);
  const box = turn.invert()!.mapRect(rect);
  sketch.put("cm", ...turn.toArray());
  const inner = inflate(box, -drawFrame(sketch, field, characteristics, box));
  const kind = field.get("FT");
  if (kind === "Tx") drawText(sketch, field, inner);
  else if (kind === "Ch") drawChoice(sketch, field, inner);
  else if (kind === "Btn") drawButton(sketch, field, textOf(characteristics.get("CA")), inner);
}

export function sketchFreeText(sketch: Sketch, annotation: Dict, rect: Rect, form: Dict): void {
  const box = innerRect(annotation, rect);
  const border = borderOf(annotation);
  const { style } = new Field(annotation, form);
  const fills = sketch.setColor("fill", annotation.numbers("C"));
  const strokes = sketch.setPen(style.color, border);
  sketch.rect(inflate(box, -border.width / 2));
  sketch.paint(fills, strokes);
  const callout = annotation.numbers("CL");
  if (callout) {
    sketch.polyline(callout);
    sketch.paint(false, true);
    drawEnding(sketch, annotation.list("LE")[0], callout, border.width, fills);
  }
  new Lettering(sketch, style, textOf(annotation.get("Contents")), inflate(box, -border.width)).drawParagraphs();
}

/** Gives the room that the frame takes. */
function drawFrame(sketch: Sketch, field: Field, characteristics: Dict, box: Rect): number {
  const border = borderOf(field.widget);
  const fills = sketch.setColor("fill", characteristics.numbers("BG"));
  const strokes = sketch.setPen(characteristics.numbers("BC"), border);
  const shape = field.get("FT") === "Btn" && field.has(FieldFlag.Radio) ? "ellipse" : "rect";
  const frame = inflate(box, -border.width / 2);
  sketch[shape](box);
  sketch.paint(fills, false);
  if (border.style === "U") sketch.polyline([box.x, frame.y, box.x + box.width, frame.y]);
  else sketch[shape](frame);
  const cells = combCells(field);
  for (let cell = 1; cell < cells && cells <= box.width; cell++) {
    const x = box.x + cell * box.width / cells;
    sketch.polyline([x, box.y, x, box.y + box.height]);
  }
  sketch.paint(false, strokes);
  return strokes ? border.width : 0;
}

/** It is 0 unless each letter has a box of its own. */
function combCells(field: Field): number {
  const isComb = field.get("FT") === "Tx" && field.has(FieldFlag.Comb) && !field.has(FieldFlag.Multiline);
  return isComb ? field.holderOf("MaxLen").number("MaxLen") ?? 0 : 0;
}

function drawText(sketch: Sketch, field: Field, box: Rect): void {
  const value = textOf(field.get("V"));
  const shown = field.has(FieldFlag.Password) ? "*".repeat(value.length) : value;
  const lettering = new Lettering(sketch, field.style, shown, box);
  const cells = combCells(field);
  if (field.has(FieldFlag.Multiline)) lettering.drawParagraphs();
  else if (cells >= 1) lettering.drawComb(cells);
  else lettering.drawLine();
}

function drawChoice(sketch: Sketch, field: Field, box: Rect): void {
  const chosen = field.holderOf("V").list("V").map(textOf);
  const options = field.holderOf("Opt").list("Opt").map((option) => {
    const [value = "", label = value] = (Array.isArray(option) ? option.map(resolve) : [option]).map(textOf);
    return { value, label };
  });
  if (field.has(FieldFlag.Combo) || options.length === 0) {
    const label = options.find(({ value }) => value === chosen[0])?.label ?? chosen[0] ?? "";
    return new Lettering(sketch, field.style, label, box).drawLine();
  }
  const rows = options.slice(Math.max(0, field.holderOf("TI").number("TI") ?? 0));
  const selected = rows.flatMap(({ value }, row) => chosen.includes(value) ? [row] : []);
  new Lettering(sketch, field.style, rows.map(({ label }) => label).join("\n"), box).drawList(selected);
}

function drawButton(sketch: Sketch, field: Field, caption: string, box: Rect): void {
  const { style } = field;
  if (field.has(FieldFlag.PushButton)) {
    return new Lettering(sketch, { ...style, alignment: 0.5 }, caption, box).drawLine();
  }
  // The buttons of a radio group share one value, so only a button's own state tells which is chosen.
  const isRadio = field.has(FieldFlag.Radio);
  const state = field.widget.name("AS") ?? (isRadio ? field.widget : field).get("V");
  if (typeof state !== "string" || state === "Off" || state === "") return;
  const side = Math.min(box.width, box.height);
  const mark = caption || (isRadio ? MARKS.disc : MARKS.tick);
  sketch.put("cm", side, 0, 0, side, box.x + (box.width - side) / 2, box.y + (box.height - side) / 2);
  sketch.setColor("fill", style.color);
  sketch.setPen(style.color, MARK_PEN);
  const isSolid = [MARKS.disc, MARKS.square, MARKS.diamond].includes(mark);
  if (mark === MARKS.disc) sketch.ellipse(DOT);
  else if (mark === MARKS.square) sketch.rect(DOT);
  else if (mark === MARKS.diamond) sketch.polyline(DIAMOND, true);
  else for (const stroke of mark === MARKS.cross ? CROSS : [TICK]) sketch.polyline(stroke);
  sketch.paint(isSolid, !isSolid);
}
