// The boxes in a page's margins (CSS Paged Media 3, 5).
import { sum } from "../../base/arithmetic.ts";
import type { Rect, Size } from "../../base/geometry/rect.ts";
import type { Margins } from "../../base/page/margins.ts";
import type { Box } from "../box/box.ts";
import type { Fragment } from "../box/fragment.ts";
import { layOut } from "../box/layout.ts";
import { across, contributionOf, down, marginsOf } from "../box/sizes.ts";
import { isKnown, resolve } from "../box/style.ts";

/** What a box asks of its side of the page. A size that is given is NaN if it is auto. */
interface Claim {
  readonly given: number;
  readonly min: number;
  readonly max: number;
}

const NO_CLAIM = { given: NaN, min: 0, max: 0 };

/** `boxes` go by their names, such as "top-left". Places are from the corner of the area inside the margins. */
export function layOutMargins(boxes: ReadonlyMap<string, Box>, { width, height }: Size, margins: Margins): Fragment[] {
  const xs = { left: { x: -margins.left, width: margins.left }, right: { x: width, width: margins.right } };
  const ys = { top: { y: -margins.top, height: margins.top }, bottom: { y: height, height: margins.bottom } };
  const areas = new Map<string, Rect>();
  for (const [edge, strip] of Object.entries(ys)) {
    const names = ["left", "center", "right"].map((part) => `${edge}-${part}`);
    const claims = names.map((name) => boxes.has(name) ? claimAcross(boxes.get(name)!, width) : undefined);
    spansOf(claims, width).forEach(([x, width], at) => areas.set(names[at], { x, width, ...strip }));
    for (const [side, across] of Object.entries(xs)) areas.set(`${edge}-${side}-corner`, { ...across, ...strip });
  }
  for (const [edge, strip] of Object.entries(xs)) {
    const names = ["top", "middle", "bottom"].map((part) => `${edge}-${part}`);
    const claims = names.map((name) =>
      boxes.has(name) ? claimDown(boxes.get(name)!, { width: strip.width, height }) : undefined
    );
    spansOf(claims, height).forEach(([y, height], at) => areas.set(names[at], { y, height, ...strip }));
  }
  return [...areas].flatMap(([name, area]) => boxes.has(name) ? fragmentIn(boxes.get(name)!, area) : []);
}

function claimAcross(box: Box, room: number): Claim {
  const extent = contributionOf(box, NaN);
  return { ...extent, given: typeof box.style.width === "number" ? extent.max : resolve(box.style.width, room) };
}

function claimDown(box: Box, area: Size): Claim {
  const { height } = layOut(box, { ...area, ceiling: Infinity }, area.width);
  return { given: box.style.height === "auto" ? NaN : height, min: height, max: height };
}

/** The start and the length of each of three boxes. The middle one stays in the middle. */
function spansOf([first, middle, last]: readonly (Claim | undefined)[], room: number): [number, number][] {
  if (!middle) {
    const [start, end] = shared(first ?? NO_CLAIM, last ?? NO_CLAIM, room);
    return [[0, start], [room / 2, 0], [room - end, end]];
  }
  const sides = [first ?? NO_CLAIM, last ?? NO_CLAIM];
  const doubled = (key: "min" | "max"): number =>
    2 * Math.max(...sides.map((side) => isKnown(side.given) ? side.given : side[key]));
  const [own] = shared(middle, { given: NaN, min: doubled("min"), max: doubled("max") }, room);
  const [start, end] = sides.map(({ given }) => isKnown(given) ? given : (room - own) / 2);
  return [[0, start], [(room - own) / 2, own], [room - end, end]];
}

function shared(a: Claim, b: Claim, room: number): [number, number] {
  if (isKnown(a.given) || isKnown(b.given)) {
    return [isKnown(a.given) ? a.given : room - b.given, isKnown(b.given) ? b.given : room - a.given];
  }
  const [bases, weights] = a.max + b.max <= room
    ? [[a.max, b.max], [a.max, b.max]]
    : [[a.min, b.min], a.min + b.min <= room ? [a.max - a.min, b.max - b.min] : [a.min, b.min]];
  const first = bases[0] + (room - sum(bases)) * (sum(weights) > 0 ? weights[0] / sum(weights) : 0.5);
  return [first, room - first];
}

function fragmentIn(box: Box, area: Rect): Fragment {
  const margins = marginsOf(box.style, area.width);
  const room = { width: Math.max(0, area.width - across(margins)), height: Math.max(0, area.height - down(margins)) };
  const containing = { ...area, ceiling: Infinity };
  const fragment = box.style.height === "auto"
    ? layOut(box, containing, room.width, "definite", room.height)
    : layOut(box, containing, room.width);
  fragment.x = area.x + margins.left;
  // One with a height of its own stands next to the page's area.
  fragment.y = area.y + margins.top + (area.y < 0 ? room.height - fragment.height : 0);
  return fragment;
}
