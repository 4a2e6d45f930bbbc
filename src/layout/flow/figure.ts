// Images and drawings, with their captions.
import { checkPositive, checkText, optionError } from "../../base/check.ts";
import type { Rect, Size } from "../../base/geometry/rect.ts";
import { Image } from "../../image/image.ts";
import { drawArt, naturalSize, sizeWithin } from "../../paint/art.ts";
import type { Painter } from "../../paint/painter.ts";
import { Picture } from "../../devices/picture.ts";
import type { RichText } from "../../paint/spans.ts";
import { isPercentage } from "../table/widths.ts";
import type { BlockStyle, DrawingBlock, ImageBlock } from "./blocks.ts";
import { type BlockLayout, type Box, shareOf, type Steps } from "./block-layout.ts";
import { lengthOf } from "./computed-style.ts";
import { fragmentsOfText } from "./paragraph.ts";
import { BREAK_RULES } from "./fragment.ts";
import { ARTIFACT } from "../../record/marks.ts";

/** In ems: the room that a tall figure leaves for a heading above it, and for its caption. */
const FOR_HEADING = 4;
const FOR_CAPTION = 4;
const MARKER_LINE = 1.3;

export function setFigure(flow: BlockLayout, block: ImageBlock | DrawingBlock, outer: Box): Steps {
  const { caption, alt } = block;
  const tag = flow.tagIn(outer, "Div");
  if (alt !== undefined) checkText("alt", alt);
  return flow.boxed(block, outer.theme.figure, outer, tag, function* (box, { place }) {
    const em = box.text.size;
    const isElastic = isPercentage(block.width);
    const [width, height] = (["width", "height"] as const).map((side) => {
      const length = flow.extent && isElastic && side === "width" ? undefined : block[side];
      return length === undefined ? undefined : checkPositive(side, lengthOf(length, em, box[side]));
    });
    const kept = (FOR_HEADING + (caption === undefined ? 0 : FOR_CAPTION)) * em;
    const max = { width: box.width, height: Math.max(box.height / 2, box.height - kept) };
    const { natural, draw } = artOf(block, { width: width ?? (flow.extent ? em : box.width), height });
    const size = sizeWithin(natural, block.type === "image" ? { width, height } : {}, max);
    if (flow.extent) flow.need(box, isElastic ? em : size.width, size.width);
    const left = box.x + (box.width - size.width) * shareOf(place);
    const figure = flow.tagIn(box, "Figure");
    // A list's marker needs a line's room beside it.
    const depth = Math.max(size.height, flow.markers.length > 0 ? MARKER_LINE * em : 0);
    yield flow.fragment(box, depth, (tagged, x, y) => {
      tagged.tag(alt === "" ? ARTIFACT : figure, alt);
      draw(tagged.painter, { x: x + left, y, ...size });
    }, em);
    if (caption === undefined) return;
    flow.join(BREAK_RULES.hold);
    yield* setCaption(flow, caption, box, place);
  });
}

export function setCaption(flow: BlockLayout, text: RichText, outer: Box, place: BlockStyle["place"]): Steps {
  const base = { align: place ?? "start", keepTogether: true, ...outer.theme.caption } as const;
  return flow.boxed({}, base, outer, flow.tagIn(outer, "Caption"), (box) => fragmentsOfText(flow, text, box));
}

interface Art {
  readonly natural: Size;
  draw(painter: Painter, rect: Rect): void;
}

function artOf(block: ImageBlock | DrawingBlock, { width, height }: { width: number; height?: number }): Art {
  if (block.type === "image") {
    const { source } = block;
    if (source instanceof Image || source instanceof Picture) {
      return { natural: naturalSize(source), draw: (painter, rect) => drawArt(painter, rect, source) };
    }
    throw optionError("An image's source in a cell or a note", source, "what Image.load() or loadSvg() gives");
  }
  if (typeof block.paint !== "function") throw optionError("paint", block.paint, "a function that takes the painter");
  const natural = { width, height: checkPositive("A drawing's height", height) };
  const draw = (painter: Painter, rect: Rect): void => {
    painter.save();
    painter.translate(rect.x, rect.y);
    painter.scale(rect.width / width);
    const result: unknown = block.paint(painter, { ...natural });
    painter.restore();
    if (result instanceof Promise) throw optionError("paint", block.paint, "one that is not async: load things first");
  };
  return { natural, draw };
}
