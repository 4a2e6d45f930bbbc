// A filtered group, as pixels from resvg. It is the only part of an SVG that does not stay vector.
import { EMPTY_RECT, intersect, isEmpty, type Rect, unite } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { jobLimits } from "../../base/limits.ts";
import type { Painter } from "../../paint/painter.ts";
import { Image } from "../../image/image.ts";
import { type Element, elementsOf } from "../../base/xml/element.ts";
import { softPartOf } from "./blurs.ts";
import { withImages } from "./data-url.ts";
import type { Drawing } from "./drawing.ts";
import { boundsOf } from "./shapes.ts";
import { linked, toXml } from "./tree.ts";
import { rectOf, unitTransform } from "./values.ts";

/** The picture that is being painted. */
export interface Target {
  readonly painter: Painter;
  /** The part that shows, before the painter's transform. */
  readonly area: Rect;
  /** The device's pixels to one unit of `area`. */
  readonly density: number;
}

/** resvg holds several copies of the pixels, in a memory of 4 GB at most. */
const MAX_PIXELS = 64e6;

/** A blur looks the same at any resolution that has this many pixels to its standard deviation. */
const PIXELS_PER_DEVIATION = 3;
/** The group is painted at the blur's resolution too, and its thin lines must not be lost. This is 96 dpi. */
const MIN_DENSITY = 96 / 72;

/** `paintSource` paints the group without its filter. */
export function paintFiltered(group: Element, drawing: Drawing, target: Target, paintSource: () => void): void {
  const { painter, density } = target;
  const filters = linksOf(group.attributes.filter, drawing);
  const soft = filters.length === 1 ? softPartOf(filters[0]) : undefined;
  const { a, b, c, d } = painter.transform;
  const deviation = (soft?.deviation ?? 0) * Math.min(Math.hypot(a, b), Math.hypot(c, d));
  const enough = Math.max(MIN_DENSITY, PIXELS_PER_DEVIATION / deviation);
  if (!soft || enough >= density) return paintPixels(group, drawing, target);
  painter.save();
  painter.clipRect(regionOf(group, drawing));
  painter.smoothImages = true;
  paintPixels(group, drawing, { ...target, density: enough }, soft.filter);
  if (soft.hasSourceOnTop) paintSource();
  painter.restore();
}

/** `filter` takes the place of the group's own, whose id it has. */
function paintPixels(group: Element, drawing: Drawing, { painter, area, density }: Target, filter?: Element): void {
  const region = intersect(painter.transform.mapRect(regionOf(group, drawing)), area);
  const { name, warn } = drawing.origin;
  if (isEmpty(region)) return;
  const max = Math.min(jobLimits().imagePixels, MAX_PIXELS);
  let scale = density;
  let pixels = pixelsAround(region, scale);
  while (pixels.width * pixels.height > Math.max(4, max)) {
    scale *= 0.9;
    pixels = pixelsAround(region, scale);
  }
  if (scale < density) {
    warn("reduced-resolution", `A filter of the SVG ${name} is drawn coarser than the job, to fit ${max} pixels.`);
  }
  const { x, y, width, height } = pixels;
  const toPixels = new Transform(scale, 0, 0, scale, -x, -y);
  const transform = `matrix(${toPixels.multiply(painter.transform).toArray().join(" ")})`;
  const content = { name: "g", attributes: { filter: group.attributes.filter, transform }, children: group.children };
  const needed = definitionsOf(content, drawing);
  const defs = {
    name: "defs",
    attributes: {},
    children: needed.map((it) => filter && it.attributes.id === filter.attributes.id ? filter : it),
  };
  const svg = { name: "svg", attributes: { width: `${width}`, height: `${height}` }, children: [defs, content] };
  const data = drawing.resvg(toXml(withImages(svg, drawing.dataUrls)), name, [], (document) => {
    const rendered = document.render();
    const { pixels } = rendered;
    rendered.free();
    return pixels;
  });
  unpremultiply(data);
  painter.save();
  painter.transform = toPixels.invert()!;
  painter.drawImage({ x: 0, y: 0, width, height }, Image.fromPixels({ width, height, data }));
  painter.restore();
}

function pixelsAround({ x, y, width, height }: Rect, scale: number): Rect {
  const left = Math.floor(x * scale);
  const top = Math.floor(y * scale);
  const right = Math.ceil((x + width) * scale);
  const bottom = Math.ceil((y + height) * scale);
  return { x: left, y: top, width: Math.max(1, right - left), height: Math.max(1, bottom - top) };
}

function linksOf(value: string | undefined, { ids }: Drawing): Element[] {
  return (value?.match(/url\(#.*?\)|^#.*/g) ?? []).flatMap((link) => linked(ids, link) ?? []);
}

function regionOf(group: Element, drawing: Drawing): Rect {
  const toBox = unitTransform(boundsOf(group) ?? EMPTY_RECT);
  return linksOf(group.attributes.filter, drawing)
    .map((filter) =>
      filter.attributes.filterUnits === "userSpaceOnUse" ? rectOf(filter) : toBox.mapRect(rectOf(filter))
    )
    .reduce(unite, EMPTY_RECT);
}

/** Only what the group needs, so that a file with many filters is not read again for each. */
function definitionsOf(group: Element, drawing: Drawing): Element[] {
  const needed = new Set([group]);
  for (const owner of needed) {
    for (const { attributes } of elementsOf(owner)) {
      for (const key of ["fill", "stroke", "clip-path", "mask", "filter", "href"]) {
        for (const definition of linksOf(attributes[key], drawing)) needed.add(definition);
      }
    }
  }
  return [...needed].slice(1);
}

function unpremultiply(data: Uint8Array): void {
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3];
    if (alpha === 0 || alpha === 255) continue;
    for (let channel = at; channel < at + 3; channel++) {
      data[channel] = Math.min(255, data[channel] * 255 / alpha + 0.5);
    }
  }
}
