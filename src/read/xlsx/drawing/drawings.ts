// A sheet's drawing: its pictures, shapes, groups and charts.
import { childrenOf, type Element } from "../../../base/xml/element.ts";
import type { Rect } from "../../../base/geometry/rect.ts";
import { drawArt, naturalSize } from "../../../paint/art.ts";
import type { Theme } from "../colors.ts";
import { hasEffects } from "../effects.ts";
import { nameOfCell } from "../range.ts";
import type { SheetContext } from "../sheet/extras.ts";
import { type Link, pathOfId, readLinks, readPart } from "../workbook.ts";
import { child, descendants, isTrue, lookUp, numberOf, prefixed } from "../xml.ts";
import { type Float, type Paint, rangeUnder, rectOfAnchor, rectOfFrame } from "./anchors.ts";
import { penOf } from "./paints.ts";
import { ImageLoader } from "./pictures.ts";
import { inFrame, shapeOf, turnOf } from "./shapes.ts";

const DRAWN = /^(sp|cxnSp|pic|grpSp|graphicFrame|contentPart)$/;
/** By the end of the name of a frame's content. */
const FRAMES = {
  slicer: "a slicer",
  timeslicer: "a timeline",
  diagram: "a SmartArt diagram",
};

interface Reading {
  readonly context: SheetContext;
  readonly links: readonly Link[];
  readonly imageLoader: ImageLoader;
  readonly cell: string;
}

export async function readDrawings(context: SheetContext): Promise<Float[]> {
  const { stored: { root, book: { archive }, links: own }, measures } = context;
  const id = prefixed(child(root, "drawing"), "id");
  const path = pathOfId(own, id);
  const drawing = await readPart(archive, path);
  if (!drawing) {
    if (id !== undefined) context.losses.drawing("a drawing that the file lacks");
    return [];
  }
  const links = await readLinks(archive, path!);
  const imageLoader = new ImageLoader(context);
  const floats: Float[] = [];
  for (const anchor of chosen(drawing)) {
    const item = chosen(anchor).find(({ name }) => DRAWN.test(name));
    if (!item || !isTrue(child(anchor, "clientData")?.attributes.fPrintsWithSheet ?? "1")) continue;
    const rect = rectOfAnchor(anchor, measures);
    const range = rangeUnder(rect, measures);
    const isLine = item.name === "cxnSp" || item.name === "sp";
    const isFolded = isLine ? rect.width + rect.height === 0 : rect.width * rect.height === 0;
    if (isFolded && root.name !== "chartsheet") continue;
    const paint = await paintOf(item, { context, links, imageLoader, cell: nameOfCell(range.top, range.left) });
    // An anchor holds a shape as it lies, if that is nearer to a quarter turn.
    const isOnSide = anchor.name === "twoCellAnchor" && Math.abs(Math.round(turnOf(frameOf(item)) / 90)) % 2 === 1;
    if (paint) floats.push({ rect: isOnSide ? turned(rect) : rect, range, paint });
  }
  return floats;
}

/** An element's children, with the first choice for each set of alternatives. */
function chosen(element: Element): Element[] {
  return childrenOf(element).flatMap((one) => one.name === "AlternateContent" ? childrenOf(childrenOf(one)[0]) : [one]);
}

function propertiesOf(item: Element): Element | undefined {
  return child(item, "spPr") ?? child(item, "grpSpPr");
}

/** A list of its own, even an empty one, takes the place of the theme's. */
function showsEffects(item: Element, theme: Theme): boolean {
  const own = propertiesOf(item);
  if ([own, child(item, "txBody")].some((part) => part && hasEffects(part))) return true;
  const number = Number(child(item, "style", "effectRef")?.attributes.idx);
  return !child(own, "effectLst") && theme.effects[number - 1] === true;
}

function frameOf(item: Element): Element | undefined {
  return child(propertiesOf(item) ?? item, "xfrm");
}

function turned({ x, y, width, height }: Rect): Rect {
  return { x: x + (width - height) / 2, y: y + (height - width) / 2, width: height, height: width };
}

async function paintOf(item: Element, reading: Reading): Promise<Paint | undefined> {
  const { context, links, cell } = reading;
  const properties = descendants(childrenOf(item)[0], "cNvPr")[0];
  // A control is drawn from the older drawing, which has its state.
  if (isTrue(properties?.attributes.hidden) || descendants(properties, "compatExt").length > 0) return undefined;
  if (showsEffects(item, context.stored.book.theme)) {
    context.losses.drawing("a shadow, glow or other effect, which is left out", cell);
  }
  if (item.name === "pic") return await pictureOf(item, reading);
  if (item.name === "grpSp") return await groupOf(item, reading);
  if (item.name === "sp" || item.name === "cxnSp") return shapeOf(item, cell, context);
  const data = child(item, "graphic", "graphicData");
  const kind = data?.attributes.uri?.split("/").at(-1) ?? "";
  if (kind === "chartex") throw context.losses.chartError("a chart of a newer kind, such as a waterfall", cell);
  const diagram = kind === "diagram" ? await diagramOf(child(data, "relIds"), reading) : undefined;
  if (diagram) return diagram;
  const path = pathOfId(links, prefixed(child(data, "chart"), "id"));
  const chart = kind === "chart" ? await readPart(context.stored.book.archive, path) : undefined;
  if (!chart) {
    const what = lookUp(FRAMES, kind) ?? "an object that cannot be read";
    return void context.losses.drawing(`${what}, which is left out`, cell);
  }
  const { chartOf } = await import("../chart/chart.ts");
  return await chartOf(chart, cell, context);
}

/** SmartArt is stored with the shapes that it was last laid out as, which lie from its frame's corner. */
async function diagramOf(parts: Element | undefined, reading: Reading): Promise<Paint | undefined> {
  const { archive } = reading.context.stored.book;
  const model = await readPart(archive, pathOfId(reading.links, prefixed(parts, "dm")));
  const path = pathOfId(reading.links, descendants(model, "dataModelExt")[0]?.attributes.relId);
  const shapes = child(await readPart(archive, path), "spTree");
  return shapes && childrenOf(shapes, "sp").length > 0 ? await groupOf(shapes, reading) : undefined;
}

async function groupOf(group: Element, reading: Reading): Promise<Paint> {
  const frame = frameOf(group);
  const inner = rectOfFrame(child(frame, "chOff"), child(frame, "chExt"));
  const members: [Paint | undefined, Rect][] = [];
  for (const item of chosen(group).filter(({ name }) => DRAWN.test(name))) {
    members.push([await paintOf(item, reading), rectOfFrame(child(frameOf(item), "off"), child(frameOf(item), "ext"))]);
  }
  return (painter, rect) =>
    inFrame(painter, rect, frame, false, () => {
      const [across, down] = [rect.width / (inner.width || rect.width), rect.height / (inner.height || rect.height)]
        .map((scale) => scale || 1);
      for (const [paint, { x, y, width, height }] of members) {
        const corner = { x: (x - inner.x) * across, y: (y - inner.y) * down };
        paint?.(painter, { ...corner, width: width * across, height: height * down });
      }
    });
}

async function pictureOf(picture: Element, { context, links, imageLoader, cell }: Reading): Promise<Paint | undefined> {
  const blip = child(picture, "blipFill", "blip");
  const art = await imageLoader.load(pathOfId(links, prefixed(blip, "embed")), cell);
  if (!art || naturalSize(art).width === 0) return undefined;
  if (childrenOf(blip).some(recolors)) {
    context.losses.drawing("a recoloured picture, which keeps its own colours", cell);
  }
  const shape = child(picture, "spPr", "prstGeom")?.attributes.prst ?? "rect";
  if (shape !== "rect") {
    context.losses.drawing("a picture that is cut to a shape, which prints as a rectangle", cell);
  }
  const opacity = (numberOf(child(blip, "alphaModFix")?.attributes.amt, 0, 1e5) ?? 1e5) / 1e5;
  const { l, t, r, b } = child(picture, "blipFill", "srcRect")?.attributes ?? {};
  const [left, top, right, bottom] = [l, t, r, b].map((crop) => (numberOf(crop, -1e6, 1e5) ?? 0) / 1e5);
  const pen = penOf(child(picture, "spPr"), context.stored.book.theme);
  return (painter, rect) =>
    inFrame(painter, rect, frameOf(picture), true, () => {
      const box = { ...rect, x: 0, y: 0 };
      const width = rect.width / Math.max(0.01, 1 - left - right);
      const height = rect.height / Math.max(0.01, 1 - top - bottom);
      painter.save();
      painter.opacity = opacity;
      if (left || top || right || bottom) painter.clipRect(box);
      drawArt(painter, { x: -left * width, y: -top * height, width, height }, art);
      painter.restore();
      if (pen) painter.drawRect(box, { stroke: pen });
    });
}

/** Many programs write a change of brightness that changes nothing. */
function recolors({ name, attributes }: Element): boolean {
  if (name === "lum") return Object.values(attributes).some((amount = "0") => parseFloat(amount) !== 0);
  return /^(grayscl|duotone|biLevel|clrChange|clrRepl|hsl|tint)$/.test(name);
}
