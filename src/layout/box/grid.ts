// Grid containers (CSS Grid 1).
import { maxOf, sum } from "../../base/arithmetic.ts";
import type { Rect } from "../../base/geometry/rect.ts";
import { alignedAt, distributed, isStretch, selfAlignment } from "./alignment.ts";
import type { Box, Containing, Formatting, Sizes } from "./box.ts";
import { itemsOf } from "./flex.ts";
import { type Escaping, FLAGS, type Fragment, rowOf } from "./fragment.ts";
import {
  areasOf,
  lineOf,
  type LineSpan,
  type Placed,
  placeItems,
  type Template,
  templateOf,
} from "./grid-placement.ts";
import { type Contribution, sizeTracks, type TrackSpace } from "./grid-tracks.ts";
import { containsFixed, escapingAt, finish, layOut, usedHeight } from "./layout.ts";
import { byMargins } from "./positioned.ts";
import {
  across,
  contributionOf,
  down,
  edgesOf,
  heightsOf,
  isReplaced,
  marginsOf,
  maxWidthOf,
  minWidthOf,
  ratioOf,
  widthOf,
  within,
} from "./sizes.ts";
import {
  type GridLine,
  isKnown,
  isOutOfFlow,
  isRightToLeft,
  orElse,
  resolve,
  type Style,
  type Track,
} from "./style.ts";

export const GRID: Formatting = {
  name: "grid",
  measure(box, height) {
    const grid = new Grid(box, { width: NaN, height, ceiling: Infinity });
    const [min, max] = [true, false].map((isMinContent) => grid.columns.lengthOf(grid.sizeColumns(isMinContent)));
    return { min, max: Math.max(min, max) };
  },
  layOut: (box, sizes) => new Grid(box, sizes.inner, sizes).layOut(sizes),
};

/** The rows or the columns. Tracks that collapse are left out, and the items' spans count only the others. */
class Axis {
  readonly tracks: Track[] = [];
  /** For each line of the implicit grid, how many tracks come before it. */
  readonly #lines: number[] = [0];
  #starts: number[] = [];
  #sizes: number[] = [];

  constructor(
    private readonly template: Template,
    private readonly before: number,
    auto: readonly Track[],
    spans: readonly LineSpan[],
    readonly gap: number,
  ) {
    const count = spans.reduce((most, { end }) => Math.max(most, end), before + template.names.length - 1);
    const used = new Uint8Array(count);
    if (template.fitted.end > 0) { for (const { start, end } of spans) used.fill(1, start, end); }
    for (let at = 0; at < count; at++) {
      const own = at - before;
      const collapses = own >= template.fitted.start && own < template.fitted.end && !used[at];
      if (!collapses) {
        this.tracks.push(
          template.tracks[own] ?? auto.at((own < 0 ? own : own - template.tracks.length) % auto.length)!,
        );
      }
      this.#lines.push(this.tracks.length);
    }
    for (const span of spans) Object.assign(span, { start: this.#lines[span.start], end: this.#lines[span.end] });
  }

  lengthOf(sizes: readonly number[]): number {
    return sum(sizes) + this.gap * Math.max(0, sizes.length - 1);
  }

  settle(sizes: number[], room: number, align: string, isReversed = false): void {
    const { lead, between } = distributed(
      align,
      orElse(room - this.lengthOf(sizes), 0),
      sizes.length,
      false,
      isReversed,
    );
    this.#sizes = sizes;
    this.#starts = [lead];
    sizes.forEach((size, at) => this.#starts.push(this.#starts[at] + size + this.gap + between));
  }

  startOf(track: number): number {
    return this.#starts[track];
  }

  sizeOf({ start, end }: LineSpan): number {
    return this.#starts[end - 1] + this.#sizes[end - 1] - this.#starts[start];
  }

  /** The size of a span whose tracks are all fixed, or else NaN. */
  fixedSizeOf({ start, end }: LineSpan, room: number): number {
    const sizes = this.tracks.slice(start, end).map(({ max }) =>
      typeof max === "object" && "fraction" in max ? NaN : resolve(max, room)
    );
    return this.lengthOf(sizes);
  }

  /** Where a positioned box's line is, or NaN if the grid lacks it. */
  placeOf(line: GridLine, side: "start" | "end"): number {
    const track = this.#lines[lineOf(line, side, this.template) + this.before];
    const isAfter = track === this.tracks.length || (side === "end" && track > 0);
    return track === undefined
      ? NaN
      : isAfter && track > 0
      ? this.#starts[track - 1] + this.#sizes[track - 1]
      : this.#starts[track];
  }
}

class Grid {
  readonly columns: Axis;
  readonly rows: Axis;
  readonly #items: readonly Placed[];

  constructor(private readonly box: Box, private readonly inner: Containing, sizes?: Sizes) {
    const { style } = box;
    const { arrangement } = style;
    const edges = sizes?.edges ?? edgesOf(style, 0);
    const templateFor = (axis: "rows" | "columns", size: number, min: number, max: number): Template => {
      const gap = resolve(axis === "rows" ? arrangement.rowGap : arrangement.columnGap, size) || 0;
      const covers = !isKnown(size) && !Number.isFinite(max);
      const list = axis === "rows" ? arrangement.templateRows : arrangement.templateColumns;
      return templateOf(list, areasOf(arrangement, axis), { room: orElse(size, covers ? min : max), gap, covers });
    };
    const heights = heightsOf(style, sizes?.containing ?? { ...inner, height: NaN }, edges);
    const templates = {
      rows: templateFor("rows", inner.height, heights.min - down(edges), heights.max - down(edges)),
      columns: templateFor("columns", inner.width, resolve(style.minWidth, NaN), resolve(style.maxWidth, NaN)),
    };
    const { items, before } = placeItems(itemsOf(box), arrangement, templates);
    const { autoRows, autoColumns, rowGap, columnGap } = arrangement;
    this.#items = items;
    this.rows = new Axis(
      templates.rows,
      before.rows,
      autoRows,
      items.map(({ rows }) => rows),
      resolve(rowGap, inner.height) || 0,
    );
    this.columns = new Axis(
      templates.columns,
      before.columns,
      autoColumns,
      items.map(({ columns }) => columns),
      resolve(columnGap, inner.width) || 0,
    );
  }

  sizeColumns(isMinContent = false): number[] {
    const { inner, rows, columns } = this;
    const contributions = this.#items.map(({ box, columns: span, rows: down }): Contribution => {
      const { style } = box;
      const isOnly = rows.tracks.length === 1 && rows.tracks[0].max === "auto" &&
        isStretch(this.box.style.arrangement.alignContent);
      const containing = {
        width: NaN,
        height: isOnly ? inner.height : rows.fixedSizeOf(down, inner.height),
        ceiling: Infinity,
      };
      const { min, max } = contributionOf(box, containing.height, this.#stretchedHeight(box, containing));
      const floor = minWidthOf(box, { containing, available: 0 }) + across(marginsOf(style, 0));
      const hasOwn = typeof style.width === "number" || /content/.test(`${style.width}`);
      const isAutomatic = style.minWidth === "auto" && style.overflowX !== "hidden";
      const least = (isContentBased: boolean, cap: number): number =>
        hasOwn ? min : isAutomatic && isContentBased ? within(min, floor, cap) : floor;
      return { ...span, min: () => min, max: () => max, least };
    });
    const stretches = isStretch(this.box.style.arrangement.justifyContent);
    return sizeTracks(columns.tracks, contributions, { room: inner.width, gap: columns.gap, isMinContent, stretches });
  }

  layOut(sizes: Sizes): Fragment {
    const { box, rows, columns } = this;
    const { style } = box;
    const { alignContent, justifyContent } = style.arrangement;
    const { edges, inner } = sizes;
    columns.settle(this.sizeColumns(), inner.width, justifyContent, isRightToLeft(style));
    const space = {
      room: sizes.fitsContent ? NaN : sizes.height - down(edges),
      gap: rows.gap,
      minRoom: orElse(sizes.height, sizes.minHeight) - down(edges),
      maxRoom: sizes.maxHeight - down(edges),
      stretches: isStretch(alignContent),
    };
    let heights = this.#sizeRows(space);
    const natural = rows.lengthOf(heights) + down(edges);
    const height = usedHeight(sizes, natural);
    const hasPercentages = rows.tracks.some(({ max }) => typeof max === "object" && "percent" in max);
    if (hasPercentages && !isKnown(space.room)) heights = this.#sizeRows({ ...space, room: height - down(edges) });
    rows.settle(heights, height - down(edges), alignContent);

    const fragments = this.#items.map((item) => this.#layOutItem(item, sizes));
    this.#alignBaselines(fragments);
    const [first] = this.#items.map((item, at) => ({ item, fragment: fragments[at] }))
      .sort((a, b) => a.item.rows.start - b.item.rows.start || a.item.columns.start - b.item.columns.start);
    const baseline = first ? first.fragment.y + orElse(first.fragment.baseline, first.fragment.height) : NaN;
    const children = this.#rowsOf(fragments, heights, sizes);
    const escaping = box.children.filter((child) => isOutOfFlow(child.style)).map((child) =>
      this.#escaping(child, sizes, height)
    );
    return finish(box, sizes, {
      children,
      natural: Math.max(natural, height),
      height,
      baseline,
      escaping,
      flags: FLAGS.rigid,
    });
  }

  #sizeRows(space: TrackSpace): number[] {
    const contributions = this.#items.map(({ box, rows, columns }): Contribution => {
      const { style } = box;
      const containing = { width: this.columns.sizeOf(columns), height: NaN, ceiling: this.inner.ceiling };
      const margins = down(marginsOf(style, containing.width));
      const size = (): number => layOut(box, containing, this.#widthOf(box, containing, NaN)).height + margins;
      const floor = heightsOf(style, containing, edgesOf(style, containing.width)).min + margins;
      const isAutomatic = style.minHeight === "auto" && style.overflowY !== "hidden";
      const least = (isContentBased: boolean, cap: number): number =>
        typeof style.height === "number" ? size() : isAutomatic && isContentBased ? within(size(), floor, cap) : floor;
      return { ...rows, min: size, max: size, least };
    });
    return sizeTracks(this.rows.tracks, contributions, space);
  }

  #alignsOf({ arrangement: { justifySelf, alignSelf } }: Style): { justify: string; align: string } {
    const { justifyItems, alignItems } = this.box.style.arrangement;
    return { justify: selfAlignment(justifySelf, justifyItems), align: selfAlignment(alignSelf, alignItems) };
  }

  /** NaN if it does not fill the height of its area. */
  #stretchedHeight(box: Box, area: Containing): number {
    const { style } = box;
    const { align } = this.#alignsOf(style);
    const stretches = align === "stretch" || (align === "normal" && !isReplaced(box) && !isKnown(ratioOf(box)));
    if (!stretches || style.height !== "auto" || style.marginTop === "auto" || style.marginBottom === "auto") {
      return NaN;
    }
    const { min, max } = heightsOf(style, area, edgesOf(style, area.width));
    return within(area.height - down(marginsOf(style, area.width)), min, max);
  }

  #widthOf(box: Box, containing: Containing, height: number): number {
    const { style } = box;
    const { justify } = this.#alignsOf(style);
    const space = { containing, available: containing.width - across(marginsOf(style, containing.width)), height };
    const mayFill = style.width === "auto" && style.marginLeft !== "auto" && style.marginRight !== "auto";
    if (mayFill && justify === "stretch") {
      return within(space.available, minWidthOf(box, space), maxWidthOf(box, space));
    }
    return widthOf(box, space, mayFill && justify === "normal" && !isReplaced(box));
  }

  #layOutItem({ box, rows, columns }: Placed, { edges, inner }: Sizes): Fragment {
    const { style } = box;
    const area = { width: this.columns.sizeOf(columns), height: this.rows.sizeOf(rows), ceiling: inner.ceiling };
    const margins = marginsOf(style, area.width);
    const height = this.#stretchedHeight(box, area);
    const fragment = layOut(box, area, this.#widthOf(box, area, height), isKnown(height) ? "definite" : "own", height);
    const { justify, align } = this.#alignsOf(style);
    const isMirrored = isRightToLeft(this.box.style);
    const freeX = area.width - fragment.width - across(margins);
    const freeY = area.height - fragment.height - down(margins);
    const fromStart = alignedAt(justify, freeX, false, isMirrored);
    const start = this.columns.startOf(columns.start);
    fragment.x = edges.left + (isMirrored ? inner.width - start - area.width : start) + margins.left +
      (byMargins(style.marginLeft, style.marginRight, Math.max(0, freeX)) ??
        (isMirrored ? freeX - fromStart : fromStart));
    fragment.y = edges.top + this.rows.startOf(rows.start) + margins.top +
      (byMargins(style.marginTop, style.marginBottom, Math.max(0, freeY)) ?? alignedAt(align, freeY));
    fragment.flags |= FLAGS.atomic | (isKnown(height) ? FLAGS.stretched : 0);
    return fragment;
  }

  #alignBaselines(fragments: readonly Fragment[]): void {
    const rows = new Map<number, Fragment[]>();
    this.#items.forEach(({ box, rows: { start } }, at) => {
      if (this.#alignsOf(box.style).align === "baseline") rows.set(start, [...rows.get(start) ?? [], fragments[at]]);
    });
    const baselineOf = ({ y, baseline, height }: Fragment): number => y + orElse(baseline, height);
    for (const row of rows.values()) {
      const lowest = maxOf(row.map(baselineOf));
      for (const fragment of row) fragment.y += lowest - baselineOf(fragment);
    }
  }

  /** Each row, after the items that start in it and span more. */
  #rowsOf(fragments: readonly Fragment[], heights: readonly number[], { edges, width }: Sizes): Fragment[] {
    const starting = heights.map((): Fragment[] => []);
    this.#items.forEach(({ rows }, at) => {
      if (rows.end - rows.start > 1) fragments[at].flags |= FLAGS.beside;
      starting[rows.start].push(fragments[at]);
    });
    return starting.flatMap((items, at) => {
      const area = { x: 0, y: edges.top + this.rows.startOf(at), width, height: heights[at] };
      const row = rowOf(this.box.style, area, items.filter(({ flags }) => !(flags & FLAGS.beside)));
      row.minHeight = row.height;
      return [...items.filter(({ flags }) => flags & FLAGS.beside), row];
    });
  }

  /** If the grid is its containing block, that is its grid area. */
  #escaping(child: Box, { edges, inner, width }: Sizes, height: number): Escaping {
    const { style } = this.box;
    const isMirrored = isRightToLeft(style);
    const { justify, align } = this.#alignsOf(child.style);
    const along = alignedAt(justify, 1, false, isMirrored);
    const shares = [isMirrored ? 1 - along : along, alignedAt(align, 1)] as const;
    const isHeld = containsFixed(style) || (style.position !== "static" && child.style.position === "absolute");
    if (!isHeld) {
      return escapingAt(
        child,
        { x: edges.left, y: edges.top, width: inner.width, height: height - down(edges) },
        ...shares,
      );
    }
    const { rowStart, rowEnd, columnStart, columnEnd } = child.style.arrangement;
    const [start, end] = [this.columns.placeOf(columnStart, "start"), this.columns.placeOf(columnEnd, "end")];
    const x = orElse(edges.left + (isMirrored ? inner.width - end : start), style.borderLeftWidth);
    const right = orElse(edges.left + (isMirrored ? inner.width - start : end), width - style.borderRightWidth);
    const y = orElse(edges.top + this.rows.placeOf(rowStart, "start"), style.borderTopWidth);
    const bottom = orElse(edges.top + this.rows.placeOf(rowEnd, "end"), height - style.borderBottomWidth);
    const block: Rect = { x, y, width: Math.max(0, right - x), height: Math.max(0, bottom - y) };
    return { ...escapingAt(child, block, ...shares), block };
  }
}
