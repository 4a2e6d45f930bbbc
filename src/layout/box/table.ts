// Tables as CSS lays them out (CSS Tables 3).
import { maxOf, sum } from "../../base/arithmetic.ts";
import type { Brush } from "../../paint/brush.ts";
import { type Box, type Containing, type Extent, type Formatting, newBox, type Sizes } from "./box.ts";
import { adopt, extend, FLAGS, type Fragment, newFragment, NO_EDGES, stretched } from "./fragment.ts";
import { finish, layOut, layOutOnce, usesHeight } from "./layout.ts";
import { byMargins } from "./positioned.ts";
import { across, borderSize, contributionOf, down, edgesOf, marginsOf, sizesOf, widthOf } from "./sizes.ts";
import { BREAKS, isKnown, isOutOfFlow, isRightToLeft, orElse, type Pair, resolve, type Style } from "./style.ts";
import { CollapsedBorders } from "./table-borders.ts";
import { type Column, distribute, distributeFixed, ENDLESS, extentOfColumns, measureColumns } from "./table-columns.ts";
import { type GridCell, gridOf, type GridSection, type TableGrid } from "./table-grid.ts";

/** For sections, rows and columns, which their table lays out. */
export const TABLE_PART: Formatting = {
  name: "other",
  measure: () => ({ min: 0, max: 0 }),
  layOut: (box, sizes) => finish(box, sizes, { children: [], natural: 0 }),
};

/** Its children are captions, columns and sections. With `isHeld`, percentages do not widen it, as in a cell. */
export function tableBox(style: Style, tag: string, children: readonly Box[], isHeld: boolean): Box {
  const table = new Table(isHeld);
  const box = newBox(table, style, tag, children);
  table.prepare(box);
  return box;
}

class Table implements Formatting {
  readonly name = "table";
  grid!: TableGrid;
  borders: CollapsedBorders | undefined;
  spacing: Pair<number> = [0, 0];
  #isFixed = false;
  #columns: Column[] | undefined;

  constructor(private readonly isHeld: boolean) {}

  prepare(box: Box): void {
    const { text, arrangement, width } = box.style;
    this.grid = gridOf(box);
    this.#isFixed = arrangement.tableLayout === "fixed" && width !== "auto";
    if (text.borderCollapse === "collapse") this.borders = new CollapsedBorders(box, this.grid);
    else this.spacing = text.borderSpacing;
  }

  get columns(): Column[] {
    this.#columns ??= measureColumns(this.grid, this.spacing[0], this.#isFixed);
    return this.#columns;
  }

  get #gaps(): number {
    return this.grid.count > 0 ? (this.grid.count + 1) * this.spacing[0] : 0;
  }

  measure({ style }: Box): Extent {
    const own = extentOfColumns(this.columns, !this.isHeld && !this.#isFixed);
    const captions = maxOf(this.grid.captions.map((caption) => contributionOf(caption, NaN).min), 0) -
      across(edgesOf(style, 0));
    const min = Math.max(own.min + this.#gaps, captions);
    const isEndless = this.#isFixed && typeof style.width === "object";
    return { min, max: Math.max(min, isEndless ? ENDLESS : own.max + this.#gaps) };
  }

  layOut(box: Box, sizes: Sizes): Fragment {
    const room = Math.max(0, sizes.inner.width - this.#gaps);
    const widths = this.#isFixed ? distributeFixed(this.columns, room) : distribute(this.columns, room, true);
    return new TableLayout(this, box, sizes, widths).run();
  }
}

class TableLayout {
  /** Where each column starts, and the last ends with its spacing, from the side where the first is. */
  readonly #starts: number[] = [0];
  readonly #heights: number[];
  readonly #baselines: number[];
  /** By row, as the grid's cells are. */
  readonly #cells: Fragment[][];
  readonly #width: number;
  readonly #containing: Containing;
  /** The places of the lines between columns, from the left. */
  readonly #lines: number[];

  constructor(
    private readonly table: Table,
    private readonly box: Box,
    private readonly sizes: Sizes,
    widths: readonly number[],
  ) {
    const { grid: { rows }, spacing: [spacing] } = table;
    widths.forEach((width, at) => this.#starts.push(this.#starts[at] + width + spacing));
    this.#width = Math.max(0, this.#starts.at(-1)! - spacing);
    this.#containing = { width: this.#width, height: NaN, ceiling: sizes.inner.ceiling };
    this.#lines = this.#starts.map((start) => isRightToLeft(box.style) ? this.#width - start : start);
    this.#heights = rows.map(({ box }) => resolve(box.style.height, NaN) || 0);
    this.#baselines = rows.map(() => 0);
    this.#cells = rows.map(({ cells }) => cells.map((cell) => this.#layOutCell(cell)));
  }

  run(): Fragment {
    const { box, sizes, table: { grid, spacing: [left, gap] } } = this;
    const { edges } = sizes;
    const captions = grid.captions.map((caption) => this.#layOutCaption(caption));
    const sections = grid.sections.filter(({ box, start, end }) => end > start || box.style.height !== "auto");
    this.#sizeRows();
    const heightOf = ({ start, end }: GridSection): number =>
      sum(this.#heights, start, end) + gap * Math.max(0, end - start - 1);
    const gaps = grid.rows.length > 0 ? gap * (sections.length + 1) : 0;
    const own = (): number => sum(sections.map(heightOf)) + gaps + down(edges);
    for (const section of sections) {
      this.#grow(section.start, section.end, (resolve(section.box.style.height, NaN) || 0) - heightOf(section));
    }
    const isGiven = isKnown(sizes.height) && !sizes.isFixed;
    const wanted = orElse(sizes.height, sizes.minHeight) - (isGiven ? sum(captions.map(({ outer }) => outer)) : 0);
    const bodies = sections.filter(({ box }) => box !== grid.header && box !== grid.footer);
    const takers = bodies.length > 0 ? bodies : sections;
    if (takers.length > 0) this.#grow(takers[0].start, takers.at(-1)!.end, wanted - own());
    const height = Math.max(wanted, own());

    let y = edges.top + gap;
    const children = sections.map((section) => {
      const fragment = this.#sectionOf(section, heightOf(section));
      fragment.x = edges.left + left;
      fragment.y = y;
      y += fragment.height + gap;
      return fragment;
    });
    const baseline = children[0] ? children[0].y + this.#baselines[0] : NaN;
    const [header, footer] = [grid.header, grid.footer].map((section) =>
      children.length > 1 && section?.style.breakInside ? children.find(({ box }) => box === section) : undefined
    );
    const repeats = header || footer ? { header, footer, gap } : undefined;
    if (header) header.after = Math.max(header.after, BREAKS.hold) as typeof header.after;
    if (footer) footer.before = Math.max(footer.before, BREAKS.hold) as typeof footer.before;
    if (captions.length === 0) {
      const fragment = finish(box, { ...sizes, isFixed: false }, {
        children,
        natural: height,
        height,
        baseline,
        flags: FLAGS.snug,
      });
      fragment.minHeight = Math.min(wanted, height);
      return repeats ? extend(fragment, { repeats }) : fragment;
    }
    const inner = adopt(newFragment(undefined, box.style, sizes.width, height), children);
    inner.flags = inner.flags & ~FLAGS.bare | FLAGS.snug;
    inner.edges = edges;
    return this.#withCaptions(repeats ? extend(inner, { repeats }) : inner, captions, baseline);
  }

  #layOutCaption(caption: Box): { fragment: Fragment; outer: number } {
    const { style } = caption;
    const containing = { ...this.#containing, width: this.sizes.width };
    const margins = marginsOf(style, containing.width);
    const available = containing.width - across(margins);
    const fragment = layOut(caption, containing, widthOf(caption, { containing, available }, true));
    fragment.x = margins.left +
      (byMargins(style.marginLeft, style.marginRight, Math.max(0, available - fragment.width)) ?? 0);
    fragment.y = margins.top;
    return { fragment, outer: fragment.height + down(margins) };
  }

  /** The table's own background and border are those of `inner`. */
  #withCaptions(
    inner: Fragment,
    captions: readonly { fragment: Fragment; outer: number }[],
    baseline: number,
  ): Fragment {
    const at = (side: string): typeof captions =>
      captions.filter(({ fragment }) => fragment.style.text.captionSide === side);
    let y = 0;
    const children = [...at("top"), { fragment: inner, outer: inner.height }, ...at("bottom")].map(
      ({ fragment, outer }) => {
        fragment.y += y;
        y += outer;
        return fragment;
      },
    );
    if (this.box.style.text.isThemed || inner.y > 0) {
      inner.before = Math.max(inner.before, BREAKS.hold) as typeof inner.before;
    }
    const sizes = {
      ...this.sizes,
      isFixed: false,
      height: NaN,
      minHeight: 0,
      edges: NO_EDGES,
    };
    return finish(this.box, sizes, {
      children,
      natural: y,
      height: y,
      baseline: inner.y + baseline,
      flags: FLAGS.bare,
    });
  }

  #widthOf({ column, columnEnd }: GridCell): number {
    return Math.max(0, this.#starts[columnEnd] - this.#starts[column] - this.table.spacing[0]);
  }

  #layOutCell(cell: GridCell): Fragment {
    const { box } = cell;
    const isPlain = box.inline ? !box.inline.isRich : box.children.length === 0;
    return (isPlain ? layOutOnce : layOut)(box, this.#containing, this.#widthOf(cell), "content");
  }

  #sizeRows(): void {
    const { grid: { rows }, spacing: [, gap] } = this.table;
    const heights = this.#heights;
    const spanning: [GridCell, number][] = [];
    rows.forEach(({ cells }, row) => {
      const fragments = this.#cells[row];
      for (const fragment of fragments) {
        this.#baselines[row] = Math.max(this.#baselines[row], baselineOf(fragment) || 0);
      }
      cells.forEach((cell, at) => {
        const fragment = fragments[at];
        const { style, edges } = fragment;
        const given = typeof style.height !== "number"
          ? 0
          : style.text.isQuirky
          ? style.height
          : borderSize(style, style.height, NaN, down(edges));
        const height = Math.max(given, fragment.height + (this.#baselines[row] - baselineOf(fragment) || 0));
        if (cell.rowEnd > row + 1) spanning.push([cell, height]);
        else heights[row] = Math.max(heights[row], height);
      });
      if (this.#baselines[row] === 0 && fragments.length > 0) {
        this.#baselines[row] = heights[row] - fragments[0].edges.bottom;
      }
    });
    for (const [{ row, rowEnd }, height] of spanning.sort(([a], [b]) => a.rowEnd - b.rowEnd || b.row - a.row)) {
      this.#grow(row, rowEnd, height - sum(heights, row, rowEnd) - gap * (rowEnd - row - 1));
    }
  }

  /** Spare height goes first to rows with a percentage, and then to those whose height is not given. */
  #grow(start: number, end: number, extra: number): void {
    if (!(extra > 0) || end === start) return;
    const { rows } = this.table.grid;
    const heights = this.#heights;
    const total = sum(heights, start, end) + extra;
    const givenOf = (row: number): Style["height"][] =>
      [rows[row].box, ...rows[row].cells.filter(({ rowEnd }) => rowEnd === row + 1).map(({ box }) => box)]
        .map(({ style }) => style.height).filter((height) => height !== "auto");
    const all = Array.from({ length: end - start }, (_, at) => start + at);
    let left = extra;
    for (const row of all) {
      const added = Math.min(
        left,
        maxOf(givenOf(row).map((height) => resolve(height, total) - heights[row]).filter(isKnown), 0),
      );
      heights[row] += added;
      left -= added;
    }
    const open = all.filter((row) => givenOf(row).length === 0);
    const takers = [open.filter((row) => heights[row] > 0), open, all].find(({ length }) => length > 0)!;
    const weights = sum(takers.map((row) => heights[row]));
    for (const row of takers) heights[row] += left * (weights > 0 ? heights[row] / weights : 1 / takers.length);
  }

  #sectionOf({ box, start, end }: GridSection, height: number): Fragment {
    const { grid: { rows }, spacing: [across, gap], borders } = this.table;
    const isSpaced = across + gap > 0;
    const children: Fragment[] = [];
    let y = 0;
    for (let row = start; row < end; row++) {
      const own: Fragment[] = [];
      const holder = rows[row].box;
      rows[row].cells.forEach((cell, at) => {
        const fragment = this.#placeCell(cell, this.#cells[row][at]);
        const isSpanning = cell.rowEnd > row + 1;
        const underlay = this.#underlayOf(cell, isSpaced || isSpanning ? [holder, box] : undefined, holder, box);
        if (underlay) extend(fragment, { underlay });
        if (!isSpanning) return void own.push(fragment);
        fragment.y = y;
        fragment.flags |= FLAGS.beside;
        children.push(fragment);
      });
      const fragment = this.#partOf(holder, own, this.#heights[row], FLAGS.row);
      fragment.y = y;
      if (borders) {
        extend(fragment, { rules: (lines, rect, shown) => borders.addTo(lines, row, this.#lines, rect, shown) });
      }
      children.push(fragment);
      y += fragment.height + gap;
    }
    return this.#partOf(box, children, height, FLAGS.snug);
  }

  /** A row or a section. Where cells stand apart, its colour lies only behind them. */
  #partOf(box: Box, children: readonly Fragment[], height: number, flags: number): Fragment {
    const isBare = sum(this.table.spacing) > 0 && box.style.effects.images.length === 0;
    const own = sizesOf(box, this.#containing, this.#width, "content", NaN);
    const sizes = { ...own, height: NaN, minHeight: 0, isFixed: false, edges: NO_EDGES };
    return finish(box, sizes, { children, natural: height, height, flags: flags | (isBare ? FLAGS.bare : 0) });
  }

  #underlayOf({ column }: GridCell, own: readonly Box[] | undefined, row: Box, section: Box): Brush | undefined {
    const columns = this.table.grid.columns[column];
    if (!own && !(columns && row.style.background === "transparent" && section.style.background === "transparent")) {
      return undefined;
    }
    return [...own ?? [], ...columns ?? []].map(({ style }) => style.background).find((brush) =>
      brush !== "transparent"
    );
  }

  #placeCell(cell: GridCell, laid: Fragment): Fragment {
    const { box, row, rowEnd, column, columnEnd } = cell;
    const { style } = box;
    const height = sum(this.#heights, row, rowEnd) + this.table.spacing[1] * (rowEnd - row - 1);
    const isDefinite = (typeof style.height === "number" || this.box.style.height !== "auto") && usesHeight(box);
    const again = isDefinite || laid.extra?.positioned
      ? layOut(box, this.#containing, laid.width, isDefinite ? "definite" : "indefinite", height)
      : undefined;
    // Most cells are as tall as their row, and a long table should not hold each twice.
    if (laid.height === height && !again) laid.minHeight = height;
    const fragment = again ?? (laid.height === height ? laid : stretched(laid, height));
    const free = Math.max(0, height - fragment.natural);
    const { verticalAlign } = style;
    fragment.slack = verticalAlign === "middle"
      ? free / 2
      : verticalAlign === "bottom"
      ? free
      : Math.min(free, this.#baselines[row] - baselineOf(laid) || 0);
    if (fragment.slack > 0 && fragment.extra) shiftStatic(fragment);
    fragment.x = Math.min(this.#lines[column], this.#lines[columnEnd] + this.table.spacing[0]);
    fragment.flags |= FLAGS.stretched;
    if (style.text.emptyCells === "hide" && !this.table.borders && fragment.children.length === 0) {
      fragment.flags |= FLAGS.bare;
    }
    return fragment;
  }
}

/** Where a cell's first baseline is, or NaN if it is not aligned by that. */
function baselineOf({ style: { verticalAlign }, baseline, height, edges, children }: Fragment): number {
  if (verticalAlign === "top" || verticalAlign === "middle" || verticalAlign === "bottom" || children.length === 0) {
    return NaN;
  }
  return orElse(baseline, height - edges.bottom);
}

/** What is positioned where it would stand in a cell moves down with the cell's content. */
function shiftStatic(cell: Fragment): void {
  const { positioned, escaping } = cell.extra!;
  const isStatic = ({ style }: Fragment): boolean =>
    isOutOfFlow(style) && style.top === "auto" && style.bottom === "auto";
  extend(cell, {
    positioned: positioned?.map((child) => isStatic(child) ? { ...child, y: child.y + cell.slack } : child),
    escaping: escaping?.map((it) => ({ ...it, area: { ...it.area, y: it.area.y + cell.slack } })),
  });
}
