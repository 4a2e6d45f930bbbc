// The sizes of a box, from its style, its containing block and its content (CSS Sizing 3 and 4).
import { checkNotStopped } from "../../base/stop-flag.ts";
import type { Box, Containing, Extent, Sizes } from "./box.ts";
import { NO_EDGES } from "./fragment.ts";
import { isKnown, orElse, PIXEL, resolve, type Sides, type Sizing, type Style } from "./style.ts";

/** What an image with no size of its own takes. */
export const DEFAULT_OBJECT = { width: 300 * PIXEL, height: 150 * PIXEL };
export const NO_EXTENT: Extent = { min: 0, max: 0 };

let lastStyle: Style | undefined;
let lastEdges = NO_EDGES;
const fixedEdges = new WeakMap<Style, Sides>();

/** Its border and padding. */
export function edgesOf(style: Style, baseWidth: number): Sides {
  if (style === lastStyle) return lastEdges;
  const { paddingTop, paddingRight, paddingBottom, paddingLeft } = style;
  const base = orElse(baseWidth, 0);
  const known = fixedEdges.get(style);
  const edges = known ?? {
    top: style.borderTopWidth + Math.max(0, resolve(paddingTop, base)),
    right: style.borderRightWidth + Math.max(0, resolve(paddingRight, base)),
    bottom: style.borderBottomWidth + Math.max(0, resolve(paddingBottom, base)),
    left: style.borderLeftWidth + Math.max(0, resolve(paddingLeft, base)),
  };
  if (!known && [paddingTop, paddingRight, paddingBottom, paddingLeft].some((it) => typeof it !== "number")) {
    return edges;
  }
  if (!known) fixedEdges.set(style, edges);
  lastStyle = style;
  lastEdges = edges;
  return edges;
}

/** One that is auto is 0. */
export function marginsOf(style: Style, baseWidth: number): Sides {
  const { marginTop, marginRight, marginBottom, marginLeft } = style;
  if (marginTop === 0 && marginRight === 0 && marginBottom === 0 && marginLeft === 0) return NO_EDGES;
  const base = orElse(baseWidth, 0);
  return {
    top: resolve(marginTop, base) || 0,
    right: resolve(marginRight, base) || 0,
    bottom: resolve(marginBottom, base) || 0,
    left: resolve(marginLeft, base) || 0,
  };
}

export function across({ left, right }: Sides): number {
  return left + right;
}

export function down({ top, bottom }: Sides): number {
  return top + bottom;
}

/** The minimum wins. */
export function within(size: number, min: number, max: number): number {
  return Math.max(min, Math.min(size, max));
}

export function isReplaced({ formatting }: Box): boolean {
  return formatting.name === "replaced";
}

/** Width over height, or NaN. */
export function ratioOf({ style: { aspectRatio }, extra }: Box): number {
  if (aspectRatio && !aspectRatio.isAuto) return aspectRatio.ratio;
  return orElse(extra?.art?.ratio ?? NaN, aspectRatio?.ratio ?? NaN);
}

function isRatioOfBorders({ aspectRatio, boxSizing }: Style): boolean {
  return boxSizing === "border-box" && aspectRatio?.isAuto === false;
}

/** The width that a height gives through the aspect ratio. */
export function widthFor(box: Box, height: number, edges: Sides): number {
  if (isRatioOfBorders(box.style)) return Math.max(across(edges), height * ratioOf(box));
  return Math.max(0, height - down(edges)) * ratioOf(box) + across(edges);
}

export function heightFor(box: Box, width: number, edges: Sides): number {
  if (isRatioOfBorders(box.style)) return Math.max(down(edges), width / ratioOf(box));
  return Math.max(0, width - across(edges)) / ratioOf(box) + down(edges);
}

/** A length of its style, as one of its border box. `edges` is its border and padding along that. */
export function borderSize(style: Style, sizing: Sizing, base: number, edges: number): number {
  const size = resolve(sizing, base);
  return style.boxSizing === "border-box" ? Math.max(size, edges) : Math.max(0, size) + edges;
}

export interface Heights {
  /** NaN if it is auto. */
  readonly height: number;
  readonly min: number;
  readonly max: number;
}

export function heightsOf(style: Style, containing: Containing, edges: Sides): Heights {
  const floor = down(edges);
  if (style.height === "auto" && style.minHeight === "auto" && style.maxHeight === "auto") {
    return { height: NaN, min: floor, max: Infinity };
  }
  const valueOf = (sizing: Sizing): number =>
    sizing === "stretch"
      ? Math.max(floor, containing.height - down(marginsOf(style, containing.width)))
      : borderSize(style, sizing, containing.height, floor);
  const ceiling = style.yields ? containing.ceiling : Infinity;
  const min = Math.min(orElse(valueOf(style.minHeight), floor), Math.max(floor, ceiling));
  const max = Math.max(min, orElse(valueOf(style.maxHeight), Infinity));
  return { height: within(valueOf(style.height), min, max), min, max };
}

/** What its content needs, with its border and padding, whatever its style says of its width. */
export function contentExtentOf(box: Box, edges: Sides, height: number): Extent {
  const inner = Math.max(0, height - down(edges));
  let extent = isKnown(inner) ? box.extra?.extents?.get(inner) : box.extent;
  if (!extent) {
    checkNotStopped();
    const isContained = box.style.contain !== "" && box.style.contain.includes("size");
    extent = isContained ? NO_EXTENT : box.formatting.measure(box, inner);
    if (isKnown(inner)) {
      box.extra ??= {};
      box.extra.extents ??= new Map();
      box.extra.extents.set(inner, extent);
    } else box.extent = extent;
  }
  const added = across(edges);
  return added === 0 ? extent : { min: extent.min + added, max: extent.max + added };
}

/** The same, but a height that is known gives its width through its aspect ratio. `given` overrules its own height. */
export function extentOf(box: Box, containing: Containing, given = NaN): Extent {
  const edges = edgesOf(box.style, containing.width);
  const heights = heightsOf(box.style, containing, edges);
  const height = orElse(given, heights.height);
  if (!isKnown(ratioOf(box))) return contentExtentOf(box, edges, height);
  if (isKnown(height)) {
    const width = widthFor(box, height, edges);
    return { min: width, max: width };
  }
  const { min, max } = contentExtentOf(box, edges, NaN);
  const least = widthFor(box, heights.min, edges);
  const most = widthFor(box, heights.max, edges);
  return { min: within(min, least, most), max: within(max, least, most) };
}

/** Where a box's width is worked out. */
export interface WidthSpace {
  readonly containing: Containing;
  /** For its border box. */
  readonly available: number;
  /** Its height, if something other than its style decides that. */
  readonly height?: number;
}

/** NaN for `auto`, and for a percentage of what is not known. */
export function widthValueOf(box: Box, sizing: Sizing, space: WidthSpace): number {
  if (sizing === "auto") return NaN;
  const { containing, available } = space;
  const edges = across(edgesOf(box.style, containing.width));
  if (typeof sizing !== "string") return borderSize(box.style, sizing, containing.width, edges);
  if (sizing === "stretch") return isKnown(containing.width) ? Math.max(edges, available) : NaN;
  const { min, max } = extentOf(box, containing, space.height);
  return sizing === "min-content" ? min : sizing === "max-content" ? max : within(available, min, max);
}

export function minWidthOf(box: Box, space: WidthSpace): number {
  const edges = edgesOf(box.style, space.containing.width);
  const floor = box.formatting.name === "table" ? contentExtentOf(box, edges, NaN).min : across(edges);
  return Math.max(floor, orElse(widthValueOf(box, box.style.minWidth, space), 0));
}

export function maxWidthOf(box: Box, space: WidthSpace): number {
  return orElse(widthValueOf(box, box.style.maxWidth, space), Infinity);
}

/** Whether a width that is auto fills the room, in a block or a grid that stretches by default. */
export function fillsRoom(box: Box): boolean {
  return !isReplaced(box) && box.formatting.name !== "table" && !box.extra?.isControl;
}

/** With `fills`, a width that is auto takes all that is available. Otherwise it fits its content. */
export function widthOf(box: Box, space: WidthSpace, fills: boolean): number {
  const { style } = box;
  const own = widthValueOf(box, style.width, space);
  const width = within(
    isKnown(own) ? own : autoWidthOf(box, space, fills),
    minWidthOf(box, space),
    maxWidthOf(box, space),
  );
  return style.yields && isReplaced(box) ? shrunk(box, width, space) : width;
}

function autoWidthOf(box: Box, space: WidthSpace, fills: boolean): number {
  const { containing, available } = space;
  const { style } = box;
  if (isKnown(ratioOf(box))) {
    const edges = edgesOf(style, containing.width);
    const heights = heightsOf(style, containing, edges);
    const height = orElse(space.height ?? NaN, heights.height);
    if (isKnown(height)) {
      const holdsContent = style.minWidth === "auto" && style.overflowX !== "hidden" && !isReplaced(box);
      return Math.max(widthFor(box, height, edges), holdsContent ? contentExtentOf(box, edges, height).min : 0);
    }
    const art = box.extra?.art;
    if ((art ? !isKnown(art.width) && !isKnown(art.height) : fills) && Number.isFinite(available)) {
      return within(available, widthFor(box, heights.min, edges), widthFor(box, heights.max, edges));
    }
  } else if (fills) return available;
  const { min, max } = extentOf(box, containing, space.height);
  return within(available, min, max);
}

/** An image among Platen's own text keeps its aspect, and shrinks to fit its line and its page. */
function shrunk(box: Box, width: number, { containing, available }: WidthSpace): number {
  const edges = edgesOf(box.style, containing.width);
  const { size, lineHeight } = box.style.text;
  const tallest = Math.max(size, containing.ceiling - (typeof lineHeight === "number" ? lineHeight : 1) * size);
  return Math.min(
    width,
    isKnown(containing.width) ? available : Infinity,
    orElse(widthFor(box, tallest, edges), width),
  );
}

/** What it adds to the extent of its parent, whose content is `height` tall. Its margins count. */
export function contributionOf(box: Box, height: number, ownHeight = NaN): Extent {
  const { style } = box;
  const containing = { width: NaN, height, ceiling: Infinity };
  const margins = across(marginsOf(style, 0)) + (box.extra?.marker?.indent ?? 0);
  const max = widthOf(box, { containing, available: Infinity, height: ownHeight }, false);
  const space = { containing, available: 0, height: ownHeight };
  const isElastic = typeof style.width === "object" || typeof style.maxWidth === "object";
  const isCompressible = isElastic && (isReplaced(box) || box.extra?.isControl);
  const min = isCompressible ? minWidthOf(box, space) : widthOf(box, space, false);
  return { min: min + margins, max: Math.max(min, max) + margins };
}

/**
 * How a box gets its height.
 * - `own`: from its style.
 * - `content`: from its content, whatever its style says.
 * - `definite` and `indefinite`: it is given, and percentages within it are of that only if it is definite.
 */
export type HeightMode = "own" | "content" | "definite" | "indefinite";

export function sizesOf(box: Box, containing: Containing, width: number, mode: HeightMode, given: number): Sizes {
  const { style } = box;
  const edges = edgesOf(style, containing.width);
  const own = heightsOf(style, containing, edges);
  let { height, min: minHeight, max: maxHeight } = own;
  let fitsContent = style.minHeight === "min-content" || style.minHeight === "max-content";
  if (mode !== "own") {
    height = mode === "content" ? NaN : Math.max(given, down(edges));
    minHeight = down(edges);
    maxHeight = Infinity;
    fitsContent = false;
  }
  if (!isKnown(height) && isKnown(ratioOf(box))) {
    height = within(heightFor(box, width, edges), minHeight, maxHeight);
    fitsContent = style.minHeight === "auto" && style.overflowY !== "hidden" && !isReplaced(box);
  }
  const isDefinite = isKnown(height) && mode !== "indefinite";
  // In quirks mode, a percentage looks past the blocks whose height is auto.
  const handedOn = style.text.isQuirky && mode === "own" && passesHeight(box) ? containing.height - down(edges) : NaN;
  const inner = {
    width: Math.max(0, width - across(edges)),
    height: isDefinite ? height - down(edges) : handedOn,
    ceiling: containing.ceiling - down(edges),
  };
  return { containing, width, height, minHeight, maxHeight, isFixed: isKnown(own.height), fitsContent, edges, inner };
}

function passesHeight({ style: { display, position } }: Box): boolean {
  return position !== "absolute" && position !== "fixed" && /^(block|inline-block|list-item|flow-root)$/.test(display);
}
