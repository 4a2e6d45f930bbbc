// An SVG in its normal form: only groups, paths and images, with every style, unit and reference resolved.
import { InputError, show } from "../../base/errors.ts";
import { parseColor, toCss } from "../../base/color/color.ts";
import type { Size } from "../../base/geometry/rect.ts";
import { jobLimits, limitError } from "../../base/limits.ts";
import { Image } from "../../image/image.ts";
import type { Painter } from "../../paint/painter.ts";
import { isSvg } from "./sniff.ts";
import { childrenOf, type Element, elementsOf } from "../../base/xml/element.ts";
import { applyStyles } from "./cascade.ts";
import { dataUrlOf } from "./data-url.ts";
import { chooseFonts, type FontChoice } from "./fonts.ts";
import { normalizeClips, restoreClipText } from "./workarounds/clips.ts";
import { normalizeFlows } from "./workarounds/flows.ts";
import { markFixedStrokes } from "./workarounds/strokes.ts";
import { normalizeMarkers } from "./workarounds/markers.ts";
import { normalizeValues } from "./workarounds/values.ts";
import { normalizeViewports } from "./workarounds/viewports.ts";
import { refuseCssClips, warnOfFeatures, warnOfReferences } from "./omissions.ts";
import { parseSvg, parseXml } from "./parse.ts";
import { type Origin, readReference, readStyleSheet } from "../references.ts";
import { type Resvg, startResvg } from "./resvg.ts";
import { type PlacedText, placeText } from "./text-layer.ts";
import { indexById, linked, toXml } from "./tree.ts";
import { fitBox, lengthOf, numberOf, viewBoxOf } from "./values.ts";
import { joinBytes, utf8 } from "../../base/bytes.ts";
import { fromBase64, toBase64 } from "../../host/base64.ts";

/** Its size is in pixels. */
export interface Drawing extends Size {
  readonly origin: Origin;
  readonly root: Element;
  readonly ids: ReadonlyMap<string, Element>;
  /** By the `href` that stands for each in `root`. */
  readonly images: ReadonlyMap<string, Image | Drawing | ForeignObject>;
  /** The same, as resvg reads them. Only a drawing with filters has them. */
  readonly dataUrls: ReadonlyMap<string, string>;
  readonly background?: string;
  /** What its outlines read as. */
  readonly texts: readonly PlacedText[];
  readonly resvg: Resvg;
}

/** HTML that has been laid out. Its size is in pixels. */
export interface ForeignObject extends Size {
  paint(painter: Painter): void;
}

/** A PNG of one pixel. With a number after its end, it takes an image's place on the way through resvg. */
const STAND_IN = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

export async function readDrawing(bytes: Uint8Array, origin: Origin, choice: FontChoice, depth = 1): Promise<Drawing> {
  const { name, warn } = origin;
  if (depth > jobLimits().nesting) throw limitError("nesting", `SVG images are nested ${depth} deep`);
  const source = parseSvg(bytes, name, warn);
  const hasHtml = elementsOf(source).some((element) => element.name === "foreignObject");
  const foreign = hasHtml
    ? await (await import("./foreign-objects.ts")).takeForeignObjects(source, origin, choice)
    : undefined;
  warnOfFeatures(source, origin);
  applyStyles(source, (href) => readStyleSheet(href, origin));
  warnOfFeatures(source, origin);
  normalizeValues(source);
  warnOfReferences(source, origin);
  refuseCssClips(source, name);
  normalizeFlows(source);
  markFixedStrokes(source);
  normalizeViewports(source);
  normalizeClips(source);
  normalizeMarkers(source);
  const images = await takeImages(source, (href) => foreign?.get(href) ?? loadImage(href, origin, choice, depth));
  const fonts = chooseFonts(source, choice, origin);
  const resvg = await startResvg();
  const normalise = (tree: Element): Element =>
    parseXml(resvg(toXml(tree), name, fonts, (document) => document.toString()), name);
  const root = normalise(source);

  const elements = elementsOf(root);
  const dataUrls = new Map<string, string>();
  for (const { attributes } of elements) if (attributes.href) attributes.href = attributes.href.replace(", ", ",");
  if (elements.some((element) => element.name === "filter")) {
    for (const [href, image] of images) dataUrls.set(href, await dataUrlOf(image));
  }
  const ids = indexById(root);
  nameTextPaints(root, elements, ids);
  restoreClipText(root, ids);
  restoreFocalRadii(source, ids);
  const width = numberOf(root, "width");
  const height = numberOf(root, "height");
  const viewport = { x: 0, y: 0, width, height };
  const shown = fitBox(viewBoxOf(root) ?? viewport, viewport, root).invert()?.mapRect(viewport);
  const texts = fonts.length > 0 && shown ? placeText(source, normalise, shown, choice) : [];
  return { origin, root, ids, images, dataUrls, texts, width, height, resvg, background: backgroundOf(source) };
}

function backgroundOf({ attributes }: Element): string | undefined {
  try {
    return attributes["background-color"] && toCss(parseColor(attributes["background-color"]));
  } catch {
    // CSS ignores a value that it cannot read.
    return undefined;
  }
}

/** Loads the images, and leaves stand-ins for them. */
async function takeImages(
  source: Element,
  load: (href: string) => ForeignObject | Promise<Image | Drawing | undefined>,
): Promise<Drawing["images"]> {
  const images = new Map<string, Image | Drawing | ForeignObject>();
  const standIns = new Map<string, string>();
  for (const { name, attributes } of elementsOf(source)) {
    const href = attributes.href?.trim();
    if (!href || !(name === "image" || (name === "feImage" && href[0] !== "#"))) continue;
    if (!standIns.has(href)) {
      const bytes = joinBytes([fromBase64(STAND_IN), utf8(`${standIns.size}`)]);
      const standIn = `data:image/png;base64,${toBase64(bytes)}`;
      const image = await load(href);
      standIns.set(href, standIn);
      if (image) images.set(standIn, image);
    }
    const image = images.get(standIns.get(href)!);
    attributes.href = image && standIns.get(href);
    if (!image || name !== "image") continue;
    // A side that is left open follows the image's own shape.
    const [width, height] = [attributes.width, attributes.height].map((side) => lengthOf(side, NaN));
    const shape = image.width / image.height;
    if ((attributes.width ?? "auto") === "auto") attributes.width = `${height ? height * shape : image.width}`;
    if ((attributes.height ?? "auto") === "auto") attributes.height = `${width ? width / shape : image.height}`;
  }
  return images;
}

async function loadImage(
  href: string,
  origin: Origin,
  choice: FontChoice,
  depth: number,
): Promise<Image | Drawing | undefined> {
  const bytes = readReference(href, origin);
  const { name, warn, drawingOf } = origin;
  if (!bytes) return undefined;
  try {
    // As in a browser, an SVG that is an image reads no files, so none can include itself.
    if (isSvg(bytes)) return await readDrawing(bytes, { name: `inside ${name}`, warn, drawingOf }, choice, depth + 1);
    return await Image.load(bytes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn("missing-reference", `The image ${show(href)} of the SVG ${name} is left out. ${error.message}`);
  }
}

/** resvg writes the gradients and patterns of text with no id, in the order of their use. */
function nameTextPaints(root: Element, elements: readonly Element[], ids: Map<string, Element>): void {
  const unnamed = elements.filter(({ attributes }) => attributes.id === "").reverse();
  const seen = new Set<Element>();
  const visit = (element: Element | undefined): void => {
    if (!element || unnamed.length === 0 || element.name === "defs" || seen.has(element)) return;
    seen.add(element);
    const { attributes } = element;
    for (const key of ["fill", "stroke"]) {
      const paint = attributes[key] === "url(#)" && unnamed.pop();
      if (!paint) continue;
      paint.attributes.id = `platen-paint-${unnamed.length}`;
      ids.set(paint.attributes.id, paint);
      attributes[key] = `url(#${paint.attributes.id})`;
    }
    for (const key of ["clip-path", "mask", "fill", "stroke"]) {
      if (attributes[key]?.startsWith("url(")) visit(linked(ids, attributes[key]));
    }
    childrenOf(element).forEach(visit);
  };
  visit(root);
}

/** resvg does not know `fr`. */
function restoreFocalRadii(source: Element, ids: ReadonlyMap<string, Element>): void {
  for (const { name, attributes: { id, fr } } of elementsOf(source)) {
    const gradient = name === "radialGradient" && id && fr && ids.get(id);
    if (!gradient) continue;
    const radius = lengthOf(fr, gradient.attributes.gradientUnits === "userSpaceOnUse" ? NaN : 1) ?? 0;
    gradient.attributes.fr = `${Math.max(0, radius)}`;
  }
}
