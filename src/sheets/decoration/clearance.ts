// Keeps a page's header and footer off its ink. A line moves to a clear strip near its edge, or else the page gives way.
import { OutputError } from "../../base/errors.ts";
import { inflate, type Rect, rectFromEdges } from "../../base/geometry/rect.ts";
import { Transform } from "../../base/geometry/transform.ts";
import { reachesOutside } from "../../raster/bounds.ts";
import { InkMap, transformInto } from "../ink.ts";
import type { BarePage, DecorationSetting } from "./decorator.ts";
import type { MarginLine } from "./lines.ts";
import type { Edge } from "../../options/running-text.ts";

/** In points: the room around a line, and the nearest that one which moves comes to the paper's edge. */
const GAP = 2;
const NEAREST_EDGE = 6;
/** How far from its edge a line may lie, as a share of the page: as a rule, and where the page must keep its size. */
const NEAR = 1 / 12;
const FAR = 1 / 4;
const ENDLESS = 1e9;

export interface Clearance {
  /** The top of each line. */
  readonly tops: readonly number[];
  /** What the page must undergo, from the paper's corner. */
  readonly transform: Transform;
}

/** @throws {OutputError} If a line has no place on a page that must keep its size. */
export async function clearanceOf(
  given: BarePage,
  lines: readonly MarginLine[],
  setting: DecorationSetting,
): Promise<Clearance> {
  const page = { ...given, recording: await setting.commandsOf?.(given.recording) ?? given.recording };
  const places = await Promise.all(lines.map((line) => placeOf(line, page, setting)));
  const homeless = lines.find((_, index) => places[index] === undefined);
  if (!homeless) return { tops: places as number[], transform: Transform.identity };
  if (setting.keepsSize) {
    const message = `Page ${page.page} has no room for its ${homeless.edge}, and must keep its size. ` +
      `Give a larger margin, let the page shrink, or leave the ${homeless.edge} out.`;
    throw new OutputError("does-not-fit", message);
  }
  const { area, width, height, minimumMargins: reach } = page;
  const found = (await InkMap.of(page.recording, area, setting.signal)).bounds();
  const ink = { ...found, x: found.x - area.x, y: found.y - area.y };
  // At an edge that has no line, the page keeps the margin that it has, up to a default one.
  const margin = (own: number, min: number): number => Math.max(min, Math.min(own, 2 * NEAREST_EDGE));
  let top = margin(ink.y, reach.top);
  let bottom = height - margin(height - ink.y - ink.height, reach.bottom);
  for (const { edge, box } of lines) {
    if (edge === "header") top = Math.max(top, box.y + box.height + GAP);
    else bottom = Math.min(bottom, box.y - GAP);
  }
  const room = rectFromEdges(0, top, width, Math.max(bottom, top + 1));
  return { tops: lines.map(({ box }) => box.y), transform: transformInto(ink, room) };
}

async function placeOf(
  { edge, box, spans }: MarginLine,
  page: BarePage,
  setting: DecorationSetting,
): Promise<number | undefined> {
  const { recording, area, width, height, minimumMargins: reach } = page;
  if (!hasInkBeyond(page, edge, edge === "header" ? box.y + box.height : box.y)) return box.y;
  const home = edge === "header" ? box.y : height - box.y - box.height;
  const depth = Math.max(home + box.height, height * (setting.keepsSize ? FAR : NEAR)) + GAP;
  const topOf = (inset: number, size: number): number => edge === "header" ? inset : height - inset - size;
  const strip = { x: area.x, y: area.y + topOf(0, depth), width, height: depth };
  const ink = await InkMap.of(recording, strip, setting.signal);
  const isClear = (inset: number, parts: readonly Pick<Rect, "x" | "width">[], gap: number): boolean =>
    parts.every(({ x, width }) => {
      const y = area.y + topOf(inset, box.height);
      return ink.isClear(inflate({ x: area.x + x - gap, y, width: width + 2 * gap, height: box.height }, gap));
    });
  if (isClear(home, spans, GAP / 2)) return box.y;
  const first = Math.max(reach[edge === "header" ? "top" : "bottom"], Math.min(home, NEAREST_EDGE));
  const count = Math.max(0, depth - GAP - box.height - first + 1);
  const insets = Array.from({ length: count }, (_, step) => first + step)
    .sort((a, b) => Math.abs(a - home) - Math.abs(b - home));
  // Beside a short line of the page's text, it would read as a part of that.
  const inset = insets.find((inset) => isClear(inset, [box], GAP)) ??
    (setting.keepsSize ? insets.find((inset) => isClear(inset, spans, GAP / 2)) : undefined);
  return inset === undefined ? undefined : topOf(inset, box.height);
}

/** Whether a page's commands have any between the height `y` and an edge. */
export function hasInkBeyond({ recording, area }: BarePage, edge: Edge, y: number): boolean {
  const top = area.y + y - (edge === "header" ? 0 : ENDLESS);
  return reachesOutside(recording, { x: -ENDLESS, y: top, width: 2 * ENDLESS, height: ENDLESS }, "ink");
}
