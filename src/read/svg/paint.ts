// Paints a normalised SVG through the Painter.
import { isEmpty, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Brush } from "../../paint/brush.ts";
import { attach } from "../../paint/painter-state.ts";
import { Painter } from "../../paint/painter.ts";
import { type Picture, pictureOf } from "../../devices/picture.ts";
import type { Path } from "../../base/geometry/path.ts";
import { Image } from "../../image/image.ts";
import { Recorder } from "../../record/recorder.ts";
import type { BlendMode, LineCap, LineJoin } from "../../record/values.ts";
import { childrenOf, type Element } from "../../base/xml/element.ts";
import type { Drawing } from "./drawing.ts";
import { paintFiltered, type Target } from "./filter.ts";
import { gradientOf } from "./gradient.ts";
import { strokeOf } from "./workarounds/strokes.ts";
import { boundsOf, isVisible, joinClipShapes, pathOf, ruleOf } from "./shapes.ts";
import { paintText } from "./text-layer.ts";
import { checkDepth, linked } from "./tree.ts";
import { fitBox, matrixOf, numberOf, numbersOf, rectOf, unitTransform, viewBoxOf } from "./values.ts";

/** Records what `paint` does as a picture whose bounds are `area`. */
export function record(area: Rect, paint: (painter: Painter, recorder: Recorder) => void): Picture {
  const recorder = new Recorder();
  const painter = new Painter();
  attach(painter, recorder);
  // An SVG says exactly where its lines are.
  painter.snap = false;
  paint(painter, recorder);
  return pictureOf({ recording: recorder.finish(), boundingRect: area });
}

/** Paints a drawing with its corner at the origin, and one unit to its pixel. */
export function paintDrawing(drawing: Drawing, target: Target): void {
  const { root, width, height, background } = drawing;
  const { painter } = target;
  const viewport = { x: 0, y: 0, width, height };
  // Blend modes act on the drawing alone, and not on the paper under it.
  const isLayer = hasBlending(root);
  painter.save();
  painter.clipRect(viewport);
  if (isLayer) painter.beginLayer();
  if (background) painter.fillRect(viewport, background);
  const drawingPainter = new DrawingPainter(drawing, target, new Map(), 0);
  painter.transform = painter.transform.multiply(fitBox(viewBoxOf(root) ?? viewport, viewport, root));
  drawingPainter.paintChildren(root);
  paintText(painter, drawing.texts);
  if (isLayer) painter.endLayer();
  painter.restore();
}

class DrawingPainter {
  readonly #drawing: Drawing;
  readonly #target: Target;
  readonly #painter: Painter;
  /** Patterns' tiles, by id, size and density. */
  readonly #tiles: Map<string, Picture>;
  /** The painter's transform for the viewport's pixels, in which a stroke that does not scale is measured. */
  readonly #pixels: Transform;
  #depth: number;

  constructor(drawing: Drawing, target: Target, tiles: Map<string, Picture>, depth: number) {
    this.#drawing = drawing;
    this.#target = target;
    this.#painter = target.painter;
    this.#pixels = target.painter.transform;
    this.#tiles = tiles;
    this.#depth = depth;
  }

  paintChildren(parent: Element): void {
    checkDepth(++this.#depth);
    for (const child of childrenOf(parent)) {
      checkNotStopped();
      if (!isVisible(child)) continue;
      if (child.name === "g") this.#within(child, () => this.#paintGroup(child));
      else if (child.name === "path") this.#within(child, () => this.#paintPath(child));
      else if (child.name === "image") this.#within(child, () => this.#paintImage(child));
    }
    this.#depth--;
  }

  #within({ attributes }: Element, paint: () => void): void {
    const painter = this.#painter;
    painter.save();
    if (attributes.transform) painter.transform = painter.transform.multiply(matrixOf(attributes.transform));
    paint();
    painter.restore();
  }

  #linked({ attributes }: Element, name: string): Element | undefined {
    return linked(this.#drawing.ids, attributes[name]);
  }

  #paintGroup(group: Element): void {
    const painter = this.#painter;
    const { style = "", filter } = group.attributes;
    const opacity = numberOf(group, "opacity", 1);
    const blendMode = blendModeOf(group);
    const clip = this.#linked(group, "clip-path");
    const mask = this.#linked(group, "mask");
    const isIsolated = (clip !== undefined || style.includes("isolate")) && hasBlending(group);
    const isLayer = opacity < 1 || blendMode !== "normal" || isIsolated;
    let known: Rect | undefined;
    const box = (): Rect | undefined => {
      known ??= boundsOf(group);
      return known;
    };
    if (blendMode !== "normal") painter.beginLayer({ opacity, blendMode });
    this.#clipped(clip, box, () => {
      // Inside the clip, the layer is no larger than it has to be.
      const isInner = isLayer && blendMode === "normal";
      if (isInner) painter.beginLayer({ opacity });
      const paintSource = (): void => this.paintChildren(group);
      const paintResult = (): void => paintFiltered(group, this.#drawing, this.#target, paintSource);
      this.#masked(mask, box, filter ? paintResult : paintSource);
      if (isInner) painter.endLayer();
    });
    if (blendMode !== "normal") painter.endLayer();
  }

  /** Leaves the clip in force, for the caller's `restore()`. */
  #clipped(clip: Element | undefined, box: () => Rect | undefined, paint: () => void): void {
    if (!clip) return paint();
    const painter = this.#painter;
    const units = unitsOf(clip.attributes.clipPathUnits ?? "userSpaceOnUse", box);
    if (!units) return;
    checkDepth(++this.#depth);
    const transform = matrixOf(clip.attributes.transform).multiply(units);
    const joined = joinClipShapes(clip);
    const paintInside = (): void => this.#clipped(this.#linked(clip, "clip-path"), box, paint);
    if (!joined) {
      painter.beginLayer();
      paintInside();
      painter.beginMask("alpha");
      painter.transform = painter.transform.multiply(transform);
      for (const shape of childrenOf(clip).filter(isVisible)) {
        const fill = (): void => painter.fillPath(pathOf(shape), "black", ruleOf(shape, "clip-rule"));
        this.#within(shape, () => this.#clipped(this.#linked(shape, "clip-path"), () => boundsOf(shape), fill));
      }
      painter.endLayer();
    } else if (!joined.path.isEmpty) {
      painter.clipPath(joined.path.transformed(transform), joined.rule);
      paintInside();
    }
    this.#depth--;
  }

  #masked(mask: Element | undefined, box: () => Rect | undefined, paint: () => void): void {
    if (!mask) return paint();
    const painter = this.#painter;
    const { maskUnits, maskContentUnits = "userSpaceOnUse" } = mask.attributes;
    const region = unitsOf(maskUnits, box)?.mapRect(rectOf(mask));
    const content = unitsOf(maskContentUnits, box);
    if (!region || !content) return;
    painter.beginLayer();
    this.#masked(this.#linked(mask, "mask"), box, paint);
    painter.beginMask(mask.attributes["mask-type"] === "alpha" ? "alpha" : "luminance");
    painter.clipRect(region);
    painter.transform = painter.transform.multiply(content);
    this.paintChildren(mask);
    painter.endLayer();
  }

  #paintPath(element: Element): void {
    const painter = this.#painter;
    const { attributes } = element;
    const path = pathOf(element);
    if (/crispEdges|optimizeSpeed/.test(attributes["shape-rendering"] ?? "")) {
      painter.antialias = false;
      painter.snap = "auto";
    }
    for (const part of attributes["paint-order"]?.startsWith("stroke") ? ["stroke", "fill"] : ["fill", "stroke"]) {
      const brush = this.#brushOf(attributes[part], path);
      if (!brush) continue;
      painter.opacity = numberOf(element, `${part}-opacity`, 1);
      if (part === "fill") painter.fillPath(path, brush, ruleOf(element, "fill-rule"));
      else this.#stroke(element, path, brush);
    }
  }

  #stroke(element: Element, path: Path, brush: Brush): void {
    const painter = this.#painter;
    const { attributes } = element;
    const { miterLimit, isFixed } = strokeOf(element);
    const pen = {
      color: brush,
      width: numberOf(element, "stroke-width", 1),
      cap: attributes["stroke-linecap"] as LineCap | undefined,
      join: attributes["stroke-linejoin"]?.replace("-clip", "") as LineJoin | undefined,
      miterLimit,
      dash: attributes["stroke-dasharray"] ? numbersOf(attributes["stroke-dasharray"]) : undefined,
      dashOffset: numberOf(element, "stroke-dashoffset"),
    };
    const toPixels = isFixed ? this.#pixels.invert()?.multiply(painter.transform) : undefined;
    if (!toPixels) return painter.strokePath(path, pen);
    const own = (brush as { transform?: Transform }).transform ?? Transform.identity;
    const color = typeof brush === "string" ? brush : { ...brush, transform: toPixels.multiply(own) } as Brush;
    painter.save();
    painter.transform = this.#pixels;
    painter.strokePath(path.transformed(toPixels), { ...pen, color });
    painter.restore();
  }

  #brushOf(paint: string | undefined, path: Path): Brush | undefined {
    if (paint?.[0] === "#") return paint;
    const server = paint === "none" ? undefined : linked(this.#drawing.ids, paint);
    const box = (): Rect => path.boundingRect;
    if (!server) return undefined;
    if (server.name === "pattern") return this.#patternOf(server, box);
    const units = unitsOf(server.attributes.gradientUnits, box);
    return units && gradientOf(server, units);
  }

  #patternOf(pattern: Element, box: () => Rect): Brush | undefined {
    const { id, patternUnits, patternContentUnits = "userSpaceOnUse", patternTransform } = pattern.attributes;
    const rect = unitsOf(patternUnits, box)?.mapRect(rectOf(pattern));
    const viewBox = viewBoxOf(pattern);
    if (!rect || isEmpty(rect)) return undefined;
    const area = { ...rect, x: 0, y: 0 };
    const transform = matrixOf(patternTransform).translate(rect.x, rect.y);
    const content = viewBox
      ? fitBox(viewBox, area, pattern)
      : unitsOf(patternContentUnits, () => ({ ...box(), x: 0, y: 0 }));
    if (!content || !transform.invert()) return undefined;
    const { a, b, c, d } = this.#painter.transform.multiply(transform);
    const density = this.#target.density * Math.max(Math.hypot(a, b), Math.hypot(c, d));
    const key = [id, area.width, area.height, ...content.toArray(), density].join();
    const picture = this.#tiles.get(key) ?? record(area, (painter) => {
      painter.transform = content;
      new DrawingPainter(this.#drawing, { painter, area, density }, this.#tiles, this.#depth).paintChildren(pattern);
    });
    this.#tiles.set(key, picture);
    return { type: "picture", picture, transform };
  }

  #paintImage(element: Element): void {
    const painter = this.#painter;
    const image = this.#drawing.images.get(element.attributes.href ?? "");
    if (!image) return;
    const viewport = rectOf(element);
    const whole = { x: 0, y: 0, width: image.width, height: image.height };
    if (element.attributes.preserveAspectRatio?.includes("slice")) painter.clipRect(viewport);
    painter.transform = painter.transform.multiply(fitBox(whole, viewport, element));
    painter.smoothImages = element.attributes["image-rendering"] !== "optimizeSpeed";
    if (image instanceof Image) painter.drawImage(whole, image);
    else if ("paint" in image) image.paint(painter);
    else paintDrawing(image, this.#target);
  }
}

/** From units that are the bounding box's by default. A box with no area has none, and nothing is painted. */
function unitsOf(units: string | undefined, box: () => Rect | undefined): Transform | undefined {
  if (units === "userSpaceOnUse") return Transform.identity;
  const rect = box();
  return rect && !isEmpty(rect) ? unitTransform(rect) : undefined;
}

function blendModeOf({ attributes: { style } }: Element): BlendMode {
  return (style && /mix-blend-mode:([-a-z]+)/.exec(style)?.[1] || "normal") as BlendMode;
}

function hasBlending(group: Element): boolean {
  return childrenOf(group).some((child) =>
    child.name === "g" && (blendModeOf(child) !== "normal" || hasBlending(child))
  );
}
