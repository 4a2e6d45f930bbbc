// An engine with every method and feature, which paints what it is given on a Painter. Tests take parts away from it.
import assert from "node:assert/strict";
import {
  type Brush,
  type Color,
  type Layer,
  type LineStyle,
  type Paint,
  type PaintEngine,
  type Painter,
  type PaintFeature,
  type PaintState,
  type ShapeStyle,
  Transform,
} from "platen";
import { glyphsToPath } from "../../src/devices/engine/vectors.ts";

// deno-fmt-ignore
export const FEATURES: readonly PaintFeature[] = [
  "transform", "transparency", "linear-gradient", "radial-gradient", "conical-gradient", "gradient-spread",
  "gradient-alpha", "image-brush", "picture-brush", "blend-modes", "porter-duff",
];

function css({ red, green, blue, alpha }: Color): string {
  return `rgb(${red * 255} ${green * 255} ${blue * 255} / ${alpha})`;
}

/** Has the methods and features that `has` allows, and adds the name of each that is used to `used`. */
export function echoEngine(painter: Painter, has: (name: string) => boolean, used = new Set<string>()): PaintEngine {
  const layers: Layer[] = [];
  let state: PaintState = {
    transform: Transform.identity,
    opacity: 1,
    blendMode: "normal",
    antialias: "auto",
    snap: "auto",
    smoothImages: "auto",
  };
  const need = (feature: PaintFeature, isNeeded = true): void => {
    if (isNeeded) assert.ok(used.add(feature) && has(feature), `It was given ${feature}, which it lacks`);
  };
  const needMode = (mode: string): void => {
    need(/clear|source|destination|xor|plus/.test(mode) ? "porter-duff" : "blend-modes", mode !== "normal");
  };
  const ready = (): Painter => {
    need("transform", !state.transform.equals(Transform.identity));
    need("transparency", state.opacity < 1);
    needMode(state.blendMode);
    return Object.assign(painter, state);
  };
  const brush = (paint: Paint): Brush => {
    if (paint.type === "solid") need("transparency", paint.color.alpha < 1);
    if (paint.type === "solid") return css(paint.color);
    if (paint.type === "image" || paint.type === "picture") return need(`${paint.type}-brush`), paint;
    need(`${paint.type}-gradient`);
    need("gradient-spread", paint.spread !== "pad");
    need("gradient-alpha", paint.stops.some(({ color }) => color.alpha < 1));
    return { ...paint, stops: paint.stops.map(({ offset, color }) => ({ offset, color: css(color) })) };
  };
  const pen = (paint: Paint, line: LineStyle) => (assert.ok(!line.cosmetic), { ...line, color: brush(paint) });
  const style = (paint: Paint, line?: LineStyle): ShapeStyle =>
    line ? { stroke: pen(paint, line) } : { fill: brush(paint) };

  const methods: PaintEngine = {
    fillPath: (path, paint, rule) => ready().fillPath(path, brush(paint), rule),
    drawImage: (rect, image) => ready().drawImage(rect, image),
    strokePath: (path, paint, line) => ready().strokePath(path, pen(paint, line)),
    drawGlyphs: (run, paint) => ready().fillPath(glyphsToPath(run), brush(paint)),
    drawPoints: (points, paint, line) => ready().drawPoints(points, pen(paint, line)),
    drawLines: (lines, paint, line) => ready().drawLines(lines, pen(paint, line)),
    drawPolygon: (points, fillRule, paint, line) =>
      fillRule === "polyline"
        ? ready().drawPolyline(points, pen(paint, line!))
        : ready().drawPolygon(points, { ...style(paint, line), fillRule }),
    drawRects: (rects, paint, line) => rects.forEach((rect) => ready().drawRect(rect, style(paint, line))),
    drawEllipse: (rect, paint, line) => ready().drawEllipse(rect, style(paint, line)),
    drawTiledImage: (rect, image, tile) => ready().drawTiledImage(rect, image, tile),
    pushClip(path, rule) {
      painter.save();
      painter.transform = Transform.identity;
      painter.clipPath(path, rule);
    },
    popClip: () => painter.restore(),
    beginLayer(layer) {
      layers.push(layer);
      needMode(layer.blendMode);
      painter.opacity = 1;
      painter.beginLayer({ opacity: layer.opacity, blendMode: layer.blendMode });
    },
    beginMask: () => painter.beginMask(layers.at(-1)!.mask),
    endLayer: () => (layers.pop(), painter.endLayer()),
  };
  const kept = Object.entries(methods)
    .filter(([name]) => name === "fillPath" || name === "drawImage" || has(name))
    .map(([name, method]) => [name, (...args: unknown[]) => (used.add(name), method(...args))]);
  return {
    ...Object.fromEntries(kept),
    features: FEATURES.filter(has),
    updateState: (changes) => {
      state = { ...state, ...changes };
    },
  };
}
