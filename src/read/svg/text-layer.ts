// Text that can be searched and copied. resvg gives only outlines, so invisible text is laid over them, as on a scan.
//
// To learn where each piece of text went, a copy of the SVG passes through resvg in which that piece alone has a
// stroke, whose colour is its number.
import { Path } from "../../base/geometry/path.ts";
import { intersect, isEmpty, type Rect, unite } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { toPaint } from "../../paint/brush.ts";
import type { Painter } from "../../paint/painter.ts";
import { recorderOf } from "../../paint/painter-state.ts";
import type { GlyphRun } from "../../record/recorder.ts";
import { fontOfFamily } from "../../text/font.ts";
import { faceOf } from "../../text/face-of.ts";
import { shapeLine } from "../../text/line.ts";
import { addGlyphs } from "../../text/measure.ts";
import { childrenOf, type Element } from "../../base/xml/element.ts";
import type { FontChoice } from "./fonts.ts";
import { boundsOf, isVisible, pathOf } from "./shapes.ts";
import { checkDepth, indexById, linked } from "./tree.ts";
import { matrixOf, numberOf } from "./values.ts";

export interface PlacedText {
  readonly runs: readonly GlyphRun[];
  /** From the runs to the root's coordinates. */
  readonly transform: Transform;
}

/** A stretch of text within one element, with the attributes that it inherits. */
interface Piece {
  readonly text: string;
  readonly attributes: Element["attributes"];
}

interface Shaped {
  readonly runs: readonly GlyphRun[];
  readonly ink: Rect;
}

const INHERITED = ["font-family", "font-weight", "font-style", "writing-mode", "stroke"];
const SHAPES = new Set(["path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "image"]);
/** What they hold is not drawn as it stands. */
const PAINTS = new Set(["clipPath", "mask", "pattern", "filter", "style"]);
/** Outlines that are this many times as tall as their text would be follow a curve. */
const MAX_STRETCH = 1.5;

/** `normalise` passes a tree through resvg. Text outside `viewport`, or that cannot be seen, is left out. */
export function placeText(
  source: Element,
  normalise: (source: Element) => Element,
  viewport: Rect,
  choice: FontChoice,
): PlacedText[] {
  const pieces: Piece[] = [];
  const marked = withNumberedText(source, {}, false, pieces);
  if (pieces.length === 0) return [];
  const root = normalise(marked);
  const ids = indexById(root);
  const shaped = new Map<Piece, Shaped>();
  const placed: PlacedText[] = [];
  const visit = (group: Element, outer: Transform, outerClip: Rect, depth: number): void => {
    checkDepth(depth);
    checkNotStopped();
    const { mask, filter, transform: own } = group.attributes;
    // A mask or a blur may be there to hide the text.
    if (mask || filter || numberOf(group, "opacity", 1) === 0) return;
    const transform = outer.multiply(matrixOf(own));
    const clip = within(outerClip, linked(ids, group.attributes["clip-path"]), transform);
    for (const [piece, box] of boxesIn(group, pieces)) {
      if (isEmpty(intersect(clip, transform.mapRect(box)))) continue;
      if (!shaped.has(piece)) shaped.set(piece, shape(piece, choice));
      const { runs, ink } = shaped.get(piece)!;
      if (!isEmpty(ink)) placed.push({ runs, transform: transform.multiply(fit(ink, box, piece)) });
    }
    for (const child of childrenOf(group)) if (child.name === "g") visit(child, transform, clip, depth + 1);
  };
  visit(root, Transform.identity, viewport, 0);
  return placed;
}

export function paintText(painter: Painter, texts: readonly PlacedText[]): void {
  const paint = toPaint("transparent");
  for (const { runs, transform } of texts) {
    painter.save();
    painter.transform = painter.transform.multiply(transform);
    for (const run of runs) recorderOf(painter).text(run, paint);
    painter.restore();
  }
}

/** The copy keeps only the shapes that text may follow or be clipped by. */
function withNumberedText(element: Element, outer: Piece["attributes"], isInText: boolean, pieces: Piece[]): Element {
  const { name, attributes } = element;
  if (PAINTS.has(name)) return element;
  const inherited = { ...outer };
  for (const key of INHERITED) if ((attributes[key] ?? "inherit") !== "inherit") inherited[key] = attributes[key];
  const isText = isInText || name === "text";
  const children = element.children.flatMap((child): Element["children"] => {
    if (typeof child !== "string") {
      const isSpare = SHAPES.has(child.name) && !child.attributes.id && name !== "switch";
      return isSpare ? [] : [withNumberedText(child, inherited, isText, pieces)];
    }
    const text = child.replace(/\s+/g, " ").trim();
    if (!isText || text === "") return [child];
    const number = pieces.push({ text, attributes: inherited }) - 1;
    const stroke = { "stroke": `#${number.toString(16).padStart(6, "0")}`, "stroke-width": "1" };
    return [{ name: "tspan", attributes: stroke, children: [child] }];
  });
  return { name, attributes: { ...attributes, "stroke": "none", "text-decoration": undefined }, children };
}

/** The outlines of a piece are several paths if its letters have positions of their own. */
function boxesIn(group: Element, pieces: readonly Piece[]): Map<Piece, Rect> {
  const boxes = new Map<Piece, Rect>();
  for (const path of childrenOf(group)) {
    const { stroke = "", fill } = path.attributes;
    const piece = path.name === "path" && isVisible(path) ? pieces[parseInt(stroke.slice(1), 16)] : undefined;
    if (!piece) continue;
    const isFilled = fill !== "none" && numberOf(path, "fill-opacity", 1) > 0;
    if (!isFilled && (piece.attributes.stroke ?? "none") === "none") continue;
    const box = pathOf(path).boundingRect;
    boxes.set(piece, unite(boxes.get(piece) ?? box, box));
  }
  return boxes;
}

function within(outer: Rect, clip: Element | undefined, transform: Transform): Rect {
  if (!clip || clip.attributes.clipPathUnits === "objectBoundingBox") return outer;
  const box = boundsOf(clip, transform.multiply(matrixOf(clip.attributes.transform)));
  return box ? intersect(outer, box) : outer;
}

function shape({ text, attributes }: Piece, { fonts, systemFonts }: FontChoice): Shaped {
  const { "font-family": quoted = "", "font-weight": weight = "", "font-style": slant = "" } = attributes;
  const family = quoted.slice(1, -1);
  const isBold = weight.startsWith("bold") || Number(weight) >= 600;
  const font = fonts.find((given) => given.family === family) ??
    fontOfFamily(family, isBold ? 700 : 400, /italic|oblique/.test(slant));
  const size = 10;
  const runs: GlyphRun[] = [];
  const outlines = new Path();
  shapeLine(text, { font, size, systemFonts }, {
    run(font, text, glyphs, count, rightToLeft): void {
      if (faceOf(font).hasColor) return;
      runs.push({ font, size, origin: { x: 0, y: 0 }, text, rightToLeft, glyphs: glyphs.slice(0, 4 * count), count });
      addGlyphs(outlines, runs.at(-1)!, 0);
    },
    // The choice of the SVG's fonts has warned of it.
    missing(): void {},
  });
  return { runs, ink: outlines.boundingRect };
}

/** What takes the ink of shaped text onto the box of its outlines. */
function fit(ink: Rect, box: Rect, { attributes }: Piece): Transform {
  const isVertical = /^(tb|vertical)/.test(attributes["writing-mode"] ?? "");
  const along = (isVertical ? box.height : box.width) / ink.width;
  const across = (isVertical ? box.width : box.height) / ink.height;
  return Transform.identity.translate(box.x + box.width / 2, box.y + box.height / 2).rotate(isVertical ? 90 : 0)
    .scale(along, across > MAX_STRETCH * along ? along : across)
    .translate(-ink.x - ink.width / 2, -ink.y - ink.height / 2);
}
