// The older kind of drawing, which holds a sheet's controls, the boxes of its notes, and the pictures of its headers.
import { childrenOf, type Element, textOf } from "../../../base/xml/element.ts";
import { InputError } from "../../../base/errors.ts";
import { parseLength, POINTS_PER_UNIT } from "../../../base/geometry/length.ts";
import type { Size } from "../../../base/geometry/rect.ts";
import { readNotes } from "../notes.ts";
import { nameOfCell } from "../range.ts";
import type { SheetContext } from "../sheet/extras.ts";
import { pathOfId, readLinks, readPart } from "../workbook.ts";
import { child, descendants, lookUp, numberOf, positive, prefixed, textAt } from "../xml.ts";
import { type Float, type Paint, rangeUnder, rectBetween, type Spot } from "./anchors.ts";
import { paintCheckBox } from "./check-box.ts";
import { type Art, ImageLoader } from "./pictures.ts";

const PIXEL = POINTS_PER_UNIT.px;
const BOX_SIZE = 8;
const OTHERS = {
  Drop: "a drop-down list",
  List: "a list box",
  Scroll: "a scroll bar",
  Spin: "a spin button",
  Pict: "an embedded object or an ActiveX control",
};

export interface HeaderPicture extends Size {
  readonly art: Art;
}

async function shapesOf({ stored, losses }: SheetContext, name: string): Promise<[Element[], string]> {
  const path = pathOfId(stored.links, prefixed(child(stored.root, name), "id"));
  try {
    return [childrenOf(await readPart(stored.book.archive, path), "shape"), path ?? "none"];
  } catch (error) {
    if (!(error instanceof InputError) || error.code !== "invalid-workbook") throw error;
    // Spreadsheets themselves write such parts with unclosed tags, mostly for notes, which seldom print.
    const matters = name === "legacyDrawingHF" || descendants(stored.root, "control").length > 0 ||
      stored.settings.setup.cellComments === "asDisplayed";
    if (matters) losses.drawing("controls, notes or a header's picture that cannot be read, which are left out");
    return [[], "none"];
  }
}

/** By names such as "LH" and "CFFIRST". */
export async function readHeaderPictures(context: SheetContext): Promise<Map<string, HeaderPicture>> {
  const [shapes, path] = await shapesOf(context, "legacyDrawingHF");
  const links = await readLinks(context.stored.book.archive, path);
  const imageLoader = new ImageLoader(context);
  const pictures = new Map<string, HeaderPicture>();
  for (const shape of shapes) {
    const { id = "", style = "" } = shape.attributes;
    const link = prefixed(child(shape, "imagedata"), "relid");
    const art = await imageLoader.load(pathOfId(links, link), "a header or footer");
    const [width, height] = ["width", "height"].map((side) => {
      const [, number, unit] = new RegExp(`(?:^|[;\\s])${side}:\\s*([\\d.]+)(\\w*)`).exec(style) ?? [];
      return (positive(number, 1e4) ?? 50) * (parseLength(`1${unit}`, {}) || PIXEL);
    });
    if (art) pictures.set(id, { art, width, height });
  }
  return pictures;
}

export async function readControls(context: SheetContext): Promise<Float[]> {
  const [shapes] = await shapesOf(context, "legacyDrawing");
  const printsNotes = context.stored.settings.setup.cellComments === "asDisplayed";
  const notes = new Map(
    (printsNotes ? await readNotes(context.stored) : []).map((note) => [`${note.row} ${note.column}`, note]),
  );
  return shapes.flatMap((shape) => {
    const data = child(shape, "ClientData");
    const kind = data?.attributes.ObjectType ?? "Note";
    const isHidden = /visibility:\s*hidden/.test(shape.attributes.style ?? "");
    const note = notes.get(["Row", "Column"].map((name) => textAt(data, name)?.trim()).join(" "));

    if ((kind === "Note" && !note) || isHidden || /false/i.test(textAt(data, "PrintObject") ?? "")) return [];
    const numbers = (textAt(data, "Anchor") ?? "").split(",").map((number) => numberOf(number) ?? 0);
    const spots = [0, 2, 4, 6].map((at): Spot => [numbers[at] ?? 0, PIXEL * (numbers[at + 1] ?? 0)]);
    const rect = rectBetween(spots, context.measures);
    const range = rangeUnder(rect, context.measures);
    if (rect.width * rect.height === 0) return [];
    if (kind === "Note") return [{ rect, range, paint: noteOf(note!.text, context) }];
    if (/^(Checkbox|Radio|Button|Label|GBox|Edit)$/.test(kind)) {
      return [{ rect, range, paint: controlOf(shape, kind, context) }];
    }
    const what = lookUp(OTHERS, kind) ?? "a control";
    context.losses.drawing(`${what}, which is left out`, nameOfCell(range.top, range.left));
    return [];
  });
}

function noteOf(text: string, { typefaces, stored }: SheetContext): Paint {
  const style = typefaces.letteringOf({ name: stored.book.formats[0].font.name, size: 9 });
  return (painter, rect) => {
    painter.drawRect(rect, { fill: "#ffffe1", stroke: { width: 0.5 } });
    painter.drawTextBox({ ...rect, x: rect.x + 2, width: Math.max(1, rect.width - 4) }, text, {
      ...style,
      ellipsis: true,
    });
  };
}

function controlOf(shape: Element, kind: string, { typefaces, stored }: SheetContext): Paint {
  const text = childrenOf(shape, "textbox").map(textOf).join("").replace(/\s+/g, " ").trim();
  const size = (numberOf(descendants(shape, "font")[0]?.attributes.size, 20, 2000) ?? 160) / 20;
  const style = typefaces.letteringOf({ name: stored.book.formats[0].font.name, size });
  const isChecked = textAt(shape, "ClientData", "Checked")?.trim() === "1";
  const hasBox = kind === "Checkbox" || kind === "Radio";
  return (painter, rect) => {
    const box = { x: rect.x + 2, y: rect.y + (rect.height - BOX_SIZE) / 2, width: BOX_SIZE, height: BOX_SIZE };
    const inset = hasBox ? BOX_SIZE + 5 : kind === "GBox" ? 6 : 0;
    if (hasBox) paintCheckBox(painter, box, { isChecked, isRound: kind === "Radio" });
    else if (kind !== "Label") {
      painter.drawRect(rect, { fill: kind === "Button" ? "#eeeeee" : undefined, stroke: { width: 0.4 } });
    }
    painter.drawTextBox({ ...rect, x: rect.x + inset, width: Math.max(1, rect.width - inset) }, text, {
      ...style,
      align: kind === "Button" ? "center" : "left",
      verticalAlign: hasBox || kind === "Button" ? "middle" : "top",
      wrap: rect.height > 2.5 * size,
    });
  };
}
