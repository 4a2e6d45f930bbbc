// Tiling patterns, and what any pattern comes to on the canvas.
import { inflate, intersect, isEmpty, type Rect } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import type { Paint, Recording } from "../../record/recording.ts";
import { Dict, Stream } from "../file/objects.ts";
import { Damage } from "../problems.ts";
import { Canvas } from "./canvas.ts";
import { narrow, type Outline, rectOutline } from "./clip.ts";
import type { Interpreter } from "./interpreter.ts";
import { shadingCoats } from "../shadings/coats.ts";
import { GraphicsState, type PatternInk } from "./state.ts";
import { costOfRecording } from "./survey.ts";
import type { Overprint } from "../../record/values.ts";
import { channelsOf } from "../color/channels.ts";

/** One covering of a shape, placed on the canvas: a paint, or copies of a cell. */
export type Coat =
  & { readonly clips?: readonly Outline[]; readonly overprint?: Overprint }
  & ({ readonly paint: Paint } | { readonly cell: Recording; readonly places: readonly Transform[] });

const SHADING = 2;
const UNCOLORED = 2;
/** A cell is painted in each place, and not made a tile of pixels, if it has few places or is this many points long. */
const LARGE_STEP = 144;
const FEW_PLACES = 4;
const MAX_PLACES = 400;
/** In points. Thin lines are widened to a pixel, so they stray from their boxes. */
const STRAY = 1;
/** In operators. */
const PLACE_COST = 32;

/** `box` holds what is to be covered. */
export function coatsOf(interpreter: Interpreter, ink: PatternInk, box: Rect, overprint: Overprint): Coat[] {
  const { dict, transform } = ink;
  if (dict.number("PatternType") === SHADING) {
    const shading = dict.get("Shading");
    if (!(shading instanceof Dict)) throw new Damage("a shading is missing");
    return shadingCoats(interpreter, shading, { transform, box, isPattern: true, overprints: overprint !== "none" });
  }
  const bounds = dict.rect("BBox");
  if (!(dict instanceof Stream) || !bounds) throw new Damage("a pattern cannot be read");
  // The cell is recorded at about its size on the page, since what is done to images and thin lines goes by that.
  const scale = Math.sqrt(Math.abs(transform.a * transform.d - transform.b * transform.c));
  const toCanvas = scale > 0 ? transform.scale(1 / scale) : transform;
  const area = toCanvas.invert()?.mapRect(box);
  if (!area || isEmpty(bounds)) return [];
  const extent = Transform.identity.scale(scale).mapRect(bounds);
  const tile = {
    ...extent,
    width: Math.abs(dict.number("XStep") ?? 0) * scale || extent.width,
    height: Math.abs(dict.number("YStep") ?? 0) * scale || extent.height,
  };
  const { transfer, blendSpace } = interpreter.state;
  const { color } = ink.tint;
  const key = [
    dict.id,
    scale,
    transfer?.key,
    blendSpace,
    overprint,
    channelsOf(color),
    color.inks?.map(({ name }) => name),
  ].join();
  const cell = remembered(interpreter, key, () => recordCell(interpreter, { ...ink, overprint }, dict, scale, extent));
  // Writers often state a box that is far larger than the cell's ink.
  const inked = intersect(extent, inflate(cell.box, STRAY));
  if (cell.words.length === 0 || isEmpty(inked)) return [];
  const isLarge = Math.max(tile.width, tile.height) >= LARGE_STEP;
  const places = placesOver(area, inked, tile, isLarge ? MAX_PLACES : FEW_PLACES);
  interpreter.page.spend((places?.length ?? 0) * costOfRecording(cell));
  if (places) return [{ cell, places: places.map((place) => toCanvas.multiply(place)) }];
  const picture = remembered(interpreter, `${key} tile`, () => recordTile(interpreter, cell, inked, tile));
  return [{ paint: { type: "picture", picture, tile, transform: toCanvas } }];
}

function remembered({ page }: Interpreter, key: string, record: () => Recording): Recording {
  if (!page.cells.has(key)) page.cells.set(key, record());
  return page.cells.get(key)!;
}

function recordCell(
  interpreter: Interpreter,
  ink: PatternInk & { overprint: Overprint },
  form: Stream,
  scale: number,
  extent: Rect,
): Recording {
  const { x, y, width, height } = extent;
  const canvas = new Canvas({ x: x - width, y: y - height, width: 3 * width, height: 3 * height });
  const clip = narrow(canvas.outermost, rectOutline(extent));
  const state = GraphicsState.initial(Transform.identity.scale(scale), clip, interpreter.page).transferring(
    interpreter.state,
  );
  interpreter.runNested(
    form,
    canvas,
    form.number("PaintType") === UNCOLORED ? state.inked(ink.tint, true, ink.overprint) : state,
  );
  return canvas.finish();
}

/** A cell that is larger than its step reaches into the tiles of its neighbours. */
function recordTile({ page }: Interpreter, cell: Recording, extent: Rect, tile: Rect): Recording {
  const overlaps = (extent.width / tile.width + 1) * (extent.height / tile.height + 1);
  page.spend(overlaps * (PLACE_COST + costOfRecording(cell)));
  const places = placesOver(tile, extent, tile, Infinity) ?? [];
  if (places.length === 1) return cell;
  const canvas = new Canvas(tile);
  for (const place of places) canvas.append(cell, place);
  return canvas.finish();
}

/** The moves of each cell that meets an area, unless there are more than `max`. */
function placesOver(area: Rect, extent: Rect, step: Rect, max: number): Transform[] | undefined {
  const span = (start: "x" | "y", length: "width" | "height"): [number, number] => {
    const first = Math.floor((area[start] - extent[start] - extent[length]) / step[length] + 1e-6) + 1;
    return [first, Math.ceil((area[start] + area[length] - extent[start]) / step[length] - 1e-6) - first];
  };
  const [left, columns] = span("x", "width");
  const [top, rows] = span("y", "height");
  if (!(columns * rows <= max)) return undefined;
  return Array.from({ length: Math.max(0, columns * rows) }, (_, at) => {
    return Transform.identity.translate(
      (left + at % columns) * step.width,
      (top + Math.floor(at / columns)) * step.height,
    );
  });
}
