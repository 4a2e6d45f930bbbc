// Images and drawings, with their captions.
import { checkPositive, checkText, optionError } from "../../base/check.ts";
import type { Rect, Size } from "../../base/geometry/rect.ts";
import { Picture } from "../../devices/picture.ts";
import { Image } from "../../image/image.ts";
import { drawArt, naturalSize, sizeWithin } from "../../paint/art.ts";
import type { Painter } from "../../paint/painter.ts";
import { ARTIFACT } from "../../record/marks.ts";
import { alignedAt } from "../box/alignment.ts";
import { addExtra, type Box, type Formatting, newBox } from "../box/box.ts";
import { extend, FLAGS } from "../box/fragment.ts";
import { finish } from "../box/layout.ts";
import { anonymousStyle, BREAKS, isKnown } from "../box/style.ts";
import { isPercentage } from "../table/widths.ts";
import { lengthOf } from "./block-style.ts";
import type { BlockStyle, DrawingBlock, FigureBase, ImageBlock } from "./blocks.ts";
import { setText } from "./paragraph.ts";
import { type Scope, styledBox, tagIn } from "./scope.ts";

/** In ems: the room that a tall figure leaves for a heading above it, and for its caption. */
const FOR_HEADING = 4;
const FOR_CAPTION = 4;

/** What a figure shows. It is asked with the size that is wanted, where a width is always given. */
export type Drawer = (wanted: { width: number; height?: number }) => {
  readonly natural: Size;
  /** Whether `natural` is the size that was wanted. */
  readonly isSized?: boolean;
  draw(painter: Painter, rect: Rect): void;
};

export interface Figure extends Omit<FigureBase, "caption"> {
  readonly drawer: Drawer;
  /** Gives the caption's box its content. */
  readonly caption?: (box: Box, scope: Scope) => void;
}

export function figureOfBlock(block: ImageBlock | DrawingBlock, outer: Scope): Box {
  const { caption, alt, width, height, style, anchor } = block;
  if (alt !== undefined) checkText("alt", alt);
  const fill = caption === undefined ? undefined : (box: Box, scope: Scope) => void setText(box, caption, scope);
  return figureBox({ alt, width, height, style, anchor, caption: fill, drawer: drawerOf(block) }, outer);
}

export function figureBox(figure: Figure, outer: Scope): Box {
  return styledBox(figure, outer.theme.figure, outer, tagIn(outer, "Div"), (box, scope) => {
    const place = placeOf(box);
    const art = addExtra(newBox(formattingOf(figure, place), anonymousStyle(scope.text), tagIn(scope, "Figure")), {
      isFigure: true,
    });
    box.children = figure.caption ? [art, captionBox(figure.caption, scope, place, "breakBefore")] : [art];
  });
}

export function placeOf({ style: { arrangement: { justifySelf } } }: Box): BlockStyle["place"] {
  return justifySelf === "left" || justifySelf === "center" || justifySelf === "right" ? justifySelf : undefined;
}

/** It is held to what it is of, which stands at the side `tied`. */
export function captionBox(
  fill: (box: Box, scope: Scope) => void,
  outer: Scope,
  place: BlockStyle["place"],
  tied: "breakBefore" | "breakAfter",
): Box {
  const base = { align: place ?? "start", keepTogether: true, ...outer.theme.caption } as const;
  const box = styledBox({}, base, outer, tagIn(outer, "Caption"), fill);
  box.style = { ...box.style, [tied]: BREAKS.hold };
  return box;
}

/** The box fills its column, and the picture stands in that. */
function formattingOf(figure: Figure, place: BlockStyle["place"]): Formatting {
  const { drawer, caption, alt } = figure;
  const isElastic = isPercentage(figure.width);
  const artIn = ({ style: { text: { size: em } } }: Box, room: Size): ReturnType<Drawer> & { size: Size } => {
    const isMeasured = !isKnown(room.width);
    const [width, height] = (["width", "height"] as const).map((side) => {
      const length = isMeasured && isPercentage(figure[side]) ? undefined : figure[side];
      return length === undefined ? undefined : checkPositive(side, lengthOf(length, em, room[side]));
    });
    const kept = (FOR_HEADING + (caption ? FOR_CAPTION : 0)) * em;
    const max = { width: isMeasured ? Infinity : room.width, height: Math.max(room.height / 2, room.height - kept) };
    const art = drawer({
      width: width ?? (isMeasured ? em : room.width),
      height: height ?? (isMeasured && figure.height ? em : undefined),
    });
    return { ...art, size: sizeWithin(art.natural, art.isSized ? {} : { width, height }, max) };
  };
  return {
    name: "other",
    measure(box) {
      const { width } = artIn(box, { width: NaN, height: Infinity }).size;
      return { min: isElastic ? box.style.text.size : width, max: width };
    },
    layOut(box, sizes) {
      const { size, draw } = artIn(box, { width: sizes.width, height: sizes.inner.ceiling });
      const left = alignedAt(place ?? "left", sizes.width - size.width);
      const fragment = finish(box, sizes, {
        children: [],
        natural: size.height,
        baseline: box.style.text.size,
        flags: FLAGS.monolithic,
      });
      return extend(fragment, {
        paint(tagged, { x, y }): void {
          tagged.tag(alt === "" ? ARTIFACT : box.tag, alt);
          draw(tagged.painter, { x: x + left, y, ...size });
        },
      });
    },
  };
}

function drawerOf(block: ImageBlock | DrawingBlock): Drawer {
  if (block.type === "image") {
    const { source } = block;
    if (source instanceof Image || source instanceof Picture) {
      return () => ({ natural: naturalSize(source), draw: (painter, rect) => drawArt(painter, rect, source) });
    }
    throw optionError("An image's source in a cell or a note", source, "what Image.load() or loadSvg() gives");
  }
  if (typeof block.paint !== "function") throw optionError("paint", block.paint, "a function that takes the painter");
  return ({ width, height }) => {
    const natural = { width, height: checkPositive("A drawing's height", height) };
    const draw = (painter: Painter, rect: Rect): void => {
      painter.save();
      painter.translate(rect.x, rect.y);
      painter.scale(rect.width / width);
      const result: unknown = block.paint(painter, { ...natural });
      painter.restore();
      if (result instanceof Promise) {
        throw optionError("paint", block.paint, "one that is not async: load things first");
      }
    };
    return { natural, isSized: true, draw };
  };
}
