// What a shading comes to on the canvas.
import type { Colorant } from "../../base/color/inks.ts";
import type { Overprint } from "../../record/values.ts";
import { type Channels, channelsIn, colorOfChannels } from "../color/channels.ts";
import { inflate, intersect, isEmpty, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { imageOfSource } from "../../image/image.ts";
import { rawImage } from "../../image/stored.ts";
import { Recorder } from "../../record/recorder.ts";
import { clamp, functionOf } from "../color/functions.ts";
import { GRAY, RGB } from "../color/spaces.ts";
import { rectOutline } from "../content/clip.ts";
import type { PageContext } from "../content/context.ts";
import type { Interpreter } from "../content/interpreter.ts";
import type { Coat } from "../content/patterns.ts";
import { type Dict, Stream } from "../file/objects.ts";
import { Damage } from "../problems.ts";
import { axial, radial, SAMPLES, type Stops, stopsOf } from "./gradients.ts";
import { readMesh } from "./mesh.ts";
import { shadePatch } from "./patches.ts";
import { pixelsOfFunction } from "./pixels.ts";
import { TriangleShader } from "./triangles.ts";

const enum ShadingType {
  FunctionBased = 1,
  Axial,
  Radial,
  TensorPatches = 7,
}

export interface ShadingPlace {
  /** From its own coordinates to the canvas. */
  readonly transform: Transform;
  /** What is to be covered, on the canvas. */
  readonly box: Rect;
  /** Only a pattern has a background. */
  readonly isPattern: boolean;
  readonly overprints: boolean;
}

interface Shading extends ShadingPlace {
  readonly dict: Dict;
  readonly page: PageContext;
  readonly colorants: readonly Colorant[] | undefined;
  readonly overprint: Overprint;
  readonly components: number;
  /** Whether a colour between two others is the same if they are mixed in sRGB. */
  readonly isLinear: boolean;
  toChannels(values: readonly number[]): Channels;
  stops(domain: readonly number[]): Stops;
}

/** A function of place is sampled so many times a point, unless that would be more than this in all, or along a side. */
const SAMPLES_PER_POINT = 4;
const MAX_SAMPLES = 2 ** 22;
const MAX_SIDE = 2 ** 14;

/** With the transfer function that they were made under. */
const sampledStops = new WeakMap<Dict, { readonly stops: Stops; readonly transfer: unknown }>();

export function shadingCoats(interpreter: Interpreter, dict: Dict, place: ShadingPlace): Coat[] {
  const { transform, isPattern } = place;
  const overprint: Overprint = place.overprints ? "named" : "none";
  const { page, state: { transfer } } = interpreter;
  const space = interpreter.colorSpace(dict.get("ColorSpace"));
  if (!transform.invert() || space.isInvisible) return [];
  const colorants = space.inks?.colorants;
  const toChannels = (values: readonly number[]): Channels =>
    transfer?.channels(channelsIn(space, values), colorants) ?? channelsIn(space, values);
  const stops = (domain: readonly number[]): Stops => {
    const isKnown = sampledStops.has(dict) && sampledStops.get(dict)!.transfer === transfer;
    page.spend(isKnown ? SAMPLES / 8 : 4 * SAMPLES);
    if (!isKnown) sampledStops.set(dict, { stops: stopsOf(dict, { toChannels, colorants }, domain), transfer });
    return sampledStops.get(dict)!.stops;
  };
  const isLinear = !transfer && (space === RGB || space === GRAY);
  const own = coatsOf({
    ...place,
    dict,
    page,
    colorants,
    overprint,
    components: space.components,
    isLinear,
    toChannels,
    stops,
  });
  const coversAll = dict.number("ShadingType") === ShadingType.Axial && dict.list("Extend").join() === "true,true";
  const background = isPattern && !coversAll ? dict.numbers("Background") : undefined;
  const ground = background && { type: "solid", color: colorOfChannels(toChannels(background), colorants) } as const;
  const coats: Coat[] = [...ground ? [{ paint: ground }] : [], ...own].map((coat) => ({ ...coat, overprint }));
  const bounds = dict.rect("BBox");
  if (!bounds) return coats;
  return coats.map((coat) => ({ ...coat, clips: [rectOutline(bounds, transform), ...coat.clips ?? []] }));
}

function coatsOf(shading: Shading): Coat[] {
  const type = shading.dict.number("ShadingType") ?? 0;
  if (type === ShadingType.FunctionBased) return sampled(shading);
  if (type === ShadingType.Axial || type === ShadingType.Radial) return gradient(shading, type);
  if (type > ShadingType.Radial && type <= ShadingType.TensorPatches && shading.dict instanceof Stream) {
    return mesh(shading, shading.dict);
  }
  throw new Damage("a shading cannot be read");
}

function gradient({ dict, transform, box, stops }: Shading, type: ShadingType): Coat[] {
  const coordinates = dict.numbers("Coords") ?? [];
  if (coordinates.length < (type === ShadingType.Axial ? 4 : 6)) throw new Damage("a shading cannot be read");
  const [before, after] = dict.list("Extend");
  return (type === ShadingType.Axial ? axial : radial)(coordinates, {
    stops: stops(dict.numbers("Domain") ?? []),
    extend: [before === true, after === true],
    transform,
    area: transform.invert()!.mapRect(inflate(box, 1)),
  });
}

/** A function of place, as an image. */
function sampled({ dict, page, transform, box, toChannels, colorants, overprint }: Shading): Coat[] {
  const [left = 0, right = 1, top = 0, bottom = 1] = dict.numbers("Domain") ?? [];
  const toCanvas = transform.multiply(dict.matrix("Matrix"));
  const seen = toCanvas.invert()?.mapRect(inflate(box, 1));
  const area = seen && intersect(seen, rectFromEdges(left, top, right, bottom));
  if (!area || isEmpty(area)) return [];
  const sides = [area.width * Math.hypot(toCanvas.a, toCanvas.b), area.height * Math.hypot(toCanvas.c, toCanvas.d)];
  const density = Math.min(SAMPLES_PER_POINT, Math.sqrt(MAX_SAMPLES / sides[0] / sides[1]));
  const [width, height] = sides.map((points) => clamp(Math.ceil(density * points), 1, MAX_SIDE));
  const colorsOf = functionOf(dict.list("Function"));
  const colorAt = (column: number, row: number): Channels =>
    toChannels(colorsOf([area.x + (column + 0.5) * area.width / width, area.y + (row + 0.5) * area.height / height]));
  const pixels = pixelsOfFunction({ width, height }, colorAt, colorants, (operators) => page.spend(operators));
  const recorder = new Recorder();
  recorder.style = { ...recorder.style, smoothImages: true, overprint };
  recorder.image(area, imageOfSource(rawImage(pixels), "in the PDF"), { x: 0, y: 0, width, height });
  return [{ cell: recorder.finish(), places: [toCanvas] }];
}

function mesh(shading: Shading, stream: Stream): Coat[] {
  const { page, transform, box, components, isLinear, toChannels, colorants, overprint, stops } = shading;
  const hasFunction = stream.list("Function").length > 0;
  const domain = stream.numbers("Decode")?.slice(4, 6) ?? [];
  const recorder = new Recorder();
  // Viewers show seams between the shapes, and thousands of gradients take more room than their pixels.
  if (page.keepsText) recorder.beginLayer(1, "normal", { asPixels: true, seesBackdrop: true });
  recorder.style = { ...recorder.style, overprint };
  const colors = hasFunction ? { stops: stops(domain), domain, colorants } : { toChannels, isLinear, colorants };
  const shader = new TriangleShader(recorder, inflate(box, 1), colors, (operators) => page.spend(operators));
  const isWhole = readMesh(stream, page.contentOf(stream), hasFunction ? 1 : components, transform, {
    triangle: (a, b, c) => shader.shade(a, b, c),
    patch: (patch) => shadePatch(patch, shader),
  });
  if (!isWhole) page.problems.damaged("a mesh shading is cut short");
  return [{ cell: recorder.finish(), places: [Transform.identity] }];
}
