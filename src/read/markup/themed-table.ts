// An HTML table in Platen's own look, which the tiler lays out.
import { clamp, maxOf } from "../../base/arithmetic.ts";
import { SIDES } from "../../base/page/margins.ts";
import { checkNotStopped } from "../../base/stop-flag.ts";
import { childrenOf, type Element } from "../../base/xml/element.ts";
import { leaveMainThread } from "../../host/turn-guard.ts";
import { definedOf } from "../../layout/blocks/block-style.ts";
import { contentOf, holderOf } from "../../layout/blocks/cells.ts";
import { framed, type Scope } from "../../layout/blocks/scope.ts";
import { setTable } from "../../layout/blocks/table.ts";
import { blockBox } from "../../layout/box/block.ts";
import { addExtra, type Box } from "../../layout/box/box.ts";
import { anonymousStyle, BREAKS, PIXEL, type Sizing, type Style } from "../../layout/box/style.ts";
import { checkColumnCount } from "../../layout/box/table-grid.ts";
import type {
  Border,
  CellBorders,
  CellStyle,
  Column,
  DetailedRow,
  StyledCell,
  Table,
} from "../../layout/table/types.ts";
import { isRightToLeft } from "../../text/bidi.ts";
import type { Computed } from "./computed.ts";
import type { Place } from "./container.ts";
import { firstWordsOf, integerOf } from "./names.ts";
import { fillCaption, type Host } from "./themed-boxes.ts";

interface Styled {
  readonly element: Element;
  readonly computed: Computed;
}

interface Row extends Styled {
  readonly group: Styled;
  readonly cells: readonly Styled[];
}

/** Where a cell stands. */
interface Span {
  start: number;
  end: number;
  readonly rows: number;
}

const MAX_SPAN = 1000;
const QUICK_PLACES = 100_000;
const RULE: Border = { color: "#808080", width: PIXEL };
const LOOSE_SPACE = /[\t\n\r\f]| {2}|^ | $/;

export function spanOf(attribute: string | undefined): number {
  return clamp(integerOf(attribute) ?? 1, 1, MAX_SPAN);
}

/** A span of 0 reaches to the end of its group. */
export function rowSpanOf({ attributes }: Element): number {
  const rows = integerOf(attributes.rowspan) ?? 1;
  return rows === 0 ? Number.MAX_SAFE_INTEGER : Math.max(1, rows);
}

export class ThemedTable {
  readonly #contents = new WeakMap<object, Box>();
  /** Cells share a style only where their rows and groups do too. */
  readonly #styles = new Map<Computed, CellStyle>();
  readonly #isMirrored: boolean;

  constructor(private readonly table: Styled, private readonly place: Place, private readonly host: Host) {
    this.#isMirrored = isRightToLeft(firstWordsOf(table.element), table.computed.style.text.direction);
  }

  box(): Box {
    const { table: { element, computed }, place, host } = this;
    const { style } = computed;
    const parts = this.#shown(this.table);
    const groups = parts.filter(({ element: { name } }) => /^t(head|body|foot)$/.test(name));
    const [head, foot] = ["thead", "tfoot"].map((name) => groups.find((group) => group.element.name === name));
    const rows = [head ?? [], groups.filter((group) => group !== head && group !== foot), foot ?? []].flat().flatMap((
      group,
    ) => this.#shown(group).map((row): Row => ({ ...row, group, cells: this.#shown(row) })));
    const { spans, columns } = this.#placed(rows);
    // A table's time grows with its rows times its columns, however few cells it has.
    if (rows.length * columns.length > QUICK_PLACES) leaveMainThread();
    const caption = parts.find((part) => part.element.name === "caption");
    const isHeading = (row: Row | undefined): boolean =>
      row?.cells.every((cell) => cell.element.name === "th") ?? false;
    const headerRows = rows.filter(({ group }) => group === head).length ||
      Number(rows.length > 1 && isHeading(rows[0]) && !isHeading(rows[1]));
    const cells = rows.map((row, at) => row.cells.map((cell, index) => this.#cellOf(cell, row, spans[at][index])));
    const contents = cells.flat().map((cell) => this.#contents.get(cell));
    // A table of one column that holds blocks is there only to place them.
    if (
      !caption && headerRows === 0 && columns.length <= 1 &&
      contents.some((box) => box?.children.some(({ extra }) => !extra?.isAnonymous))
    ) {
      const own = rows.flatMap((row) => row.cells.map((cell) => this.#contentOf(cell, place)));
      return blockBox(
        { ...style, display: "block", marginTop: 0, marginBottom: 0 },
        place.tag,
        own.flatMap(({ children }) => children),
      );
    }
    const hasWidth = style.width !== "auto";
    const hasRules = (integerOf(element.attributes.border) ?? Number(element.attributes.border === "")) > 0;
    const frame = hasWidth ? undefined : bordersOf(style).top;
    const table: Table = {
      rows: cells.map((own, at) => rowOf(rows[at], own)),
      columns: columns.some(({ width }) => width !== undefined) ? columns : undefined,
      headerRows: host.hasHeaders === false ? 0 : headerRows,
      width: hasWidth ? "100%" : undefined,
      style: definedOf({ fill: !hasWidth && style.background !== "transparent" ? fillOf(style) : undefined }),
      borders: hasRules || frame
        ? { ...hasRules ? RULE : frame as Border, horizontal: hasRules, vertical: hasRules, outer: true }
        : undefined,
    };
    // The room that a table stands in is as wide as the table only if its width is given.
    const box = framed(blockBox({ ...hasWidth ? style : withoutFrame(style), display: "block" }, place.tag));
    const fill = caption &&
      ((own: Box, scope: Scope) => fillCaption(own, scope, caption.element, caption.computed, place, host));
    const scope = host.scopeAt(place, computed);
    if (rows.length === 0 && !caption) return box;
    setTable(box, {
      table,
      caption: fill,
      isMirrored: this.#isMirrored,
      contents: (ceilingOf) => (cell) => contentOf(() => this.#contents.get(cell)!, scope, ceilingOf),
    }, scope);
    return box;
  }

  #shown({ element, computed }: Styled): Styled[] {
    checkNotStopped();
    return childrenOf(element).map((child) => ({ element: child, computed: this.host.styleOf(child, computed) }))
      .filter((child) => child.computed.style.display !== "none");
  }

  /** A column that no cell starts in is none. Each has the first width that `col`, or a cell of it alone, gives it. */
  #placed(rows: readonly Row[]): { spans: Span[][]; columns: Column[] } {
    const { table, host } = this;
    const widths = childrenOf(table.element, "colgroup").flatMap((group) => childrenOf(group))
      .flatMap((col) =>
        new Array<Sizing>(spanOf(col.attributes.span)).fill(host.styleOf(col, table.computed).style.width)
      );
    const coveredUntil: number[] = [];
    const starts = new Set<number>();
    const spans = rows.map(({ cells }, row) => {
      let start = 0;
      return cells.map(({ element, computed }) => {
        while (coveredUntil[start] > row) start++;
        const span = { start, end: start + spanOf(element.attributes.colspan), rows: rowSpanOf(element) };
        checkColumnCount(span.end);
        if (span.end === start + 1 && (widths[start] ?? "auto") === "auto") widths[start] = computed.style.width;
        for (let at = start; span.rows > 1 && at < span.end; at++) coveredUntil[at] = row + span.rows;
        starts.add(start);
        start = span.end;
        return span;
      });
    });
    const kept = [...starts].sort((a, b) => a - b);
    const before = (column: number): number =>
      kept[column] === column ? column : kept.findLastIndex((at) => at < column) + 1;
    for (const span of spans.flat()) {
      Object.assign(span, {
        start: before(span.start),
        end: span.end === span.start + 1 ? before(span.start) + 1 : before(span.end),
      });
    }
    const columns = kept.map((at): Column => {
      const width = widths[at];
      // All of the width, for one of several columns, means what the others leave.
      if (typeof width === "object" && width.percent > 0) {
        return { width: width.percent >= 100 ? "*" : `${width.percent}%` };
      }
      return { width: typeof width === "number" && width > 0 ? width : undefined };
    });
    return { spans, columns };
  }

  #cellOf(cell: Styled, row: Row, { start, end, rows: rowSpan }: Span): StyledCell {
    const { element: { children }, computed } = cell;
    if (!this.#styles.has(computed)) this.#styles.set(computed, this.#styleOf(cell, row));
    const style = this.#styles.get(computed)!;
    const columnSpan = end - start;
    const isFirst = cell === row.cells[0];
    const holders = !isFirst
      ? [cell]
      : row.group.element.children.find((child) => typeof child !== "string") === row.element
      ? [row.group, row, cell]
      : [row, cell];
    const anchors = holders.flatMap(({ element }) => this.host.anchorOf(element) ?? []);
    const [only = ""] = children;
    if (children.length <= 1 && typeof only === "string" && anchors.length === 0 && this.#isPlain(computed)) {
      return {
        rowSpan,
        columnSpan,
        style,
        text: LOOSE_SPACE.test(only) ? only.replace(/[\t\n\r\f ]+/g, " ").replace(/^ | $/g, "") : only,
      };
    }
    const own = { rowSpan, columnSpan, style, blocks: [] };
    const box = this.#contentOf(cell, { ...this.place, tag: "", outerTag: "", role: "", isNested: true, isHeld: true });
    this.#contents.set(own, anchors.length > 0 ? addExtra(box, { anchors }) : box);
    return own;
  }

  /** Whether a cell's style can say all that its text has. */
  #isPlain({ style: { text }, inherited, pseudos }: Computed): boolean {
    const table = this.table.computed.style.text;
    return !pseudos && inherited.transform === "none" && !inherited.toSigns && text.whiteSpace === "collapse" &&
      text.visibility === "visible" && !text.letterSpacing && text.features === table.features &&
      text.direction !== "rtl";
  }

  #contentOf({ element, computed }: Styled, place: Place): Box {
    const text = { ...computed.style.text, align: this.#alignOf(computed), wraps: true };
    const own = this.#aligned.get(computed) ?? { ...computed, style: anonymousStyle(text) };
    this.#aligned.set(computed, own);
    const container = this.host.containerOf(own, place);
    this.host.addChildren(element, own, container);
    return holderOf(own.style.text, container.children());
  }

  readonly #aligned = new Map<Computed, Computed>();

  #alignOf({ style: { text: { align, alignsBlocks } }, given }: Computed): "left" | "center" | "right" {
    const isOwn = given?.has("text-align") || (align !== this.table.computed.style.text.align) ||
      (!alignsBlocks && align !== this.host.scope.text.align);
    if (isOwn && (align === "left" || align === "center" || align === "right")) return align;
    return this.#isMirrored !== (isOwn && align === "end") ? "right" : "left";
  }

  #styleOf(cell: Styled, row: Row): CellStyle {
    const { style, given } = cell.computed;
    const layers = [cell, row, row.group].map(({ computed }) => computed);
    const { font, size, bold, italic, underline, strikeOut, color, lineHeight, wraps } = style.text;
    const around = this.table.computed.style.text;
    const own = Object.entries({ font, size, bold, italic, underline, strikeOut, color }).filter(([key, value]) =>
      value !== around[key as "bold"]
    );
    const vertical = layers.find((layer) => layer.given?.has("vertical-align"))?.style.verticalAlign;
    const spacing = integerOf(this.table.element.attributes.cellpadding);
    const lengths = [style.paddingTop, style.paddingRight, style.paddingBottom, style.paddingLeft];
    const padding = definedOf(
      Object.fromEntries(SIDES.map((side, at) => [
        side,
        given?.has(`padding-${side}`) && typeof lengths[at] === "number"
          ? lengths[at]
          : spacing && Math.max(0, spacing) * PIXEL,
      ])),
    );
    const { top, bottom } = bordersOf(row.computed.style);
    const borders = { ...definedOf({ top, bottom }), ...bordersOf(style) };
    const ground = layers.find((layer) => layer.style.background !== "transparent");
    return definedOf({
      ...Object.fromEntries(own),
      ...this.host.hasHeaders === false && { bold: false },
      size: size === around.size ? undefined : Math.max(size, 0.5),
      lineHeight: lineHeight === around.lineHeight
        ? undefined
        : (typeof lineHeight === "object" ? lineHeight.points / size : lineHeight) || undefined,
      fill: ground && fillOf(ground.style),
      align: this.#alignOf(cell.computed),
      verticalAlign: vertical === "middle" || vertical === "bottom"
        ? vertical
        : vertical === undefined
        ? undefined
        : "top",
      wrap: wraps ? undefined : false,
      padding: Object.keys(padding).length > 0 ? padding : undefined,
      borders: Object.keys(borders).length > 0 ? borders : undefined,
    }) as CellStyle;
  }
}

function rowOf({ computed: { style }, cells: styled }: Row, cells: readonly StyledCell[]): DetailedRow {
  const height = maxOf(
    [style, ...styled.map(({ computed }) => computed.style)].map(({ height }) =>
      typeof height === "number" ? height : 0
    ),
  ) || undefined;
  return {
    cells,
    height,
    keepWithNext: style.breakAfter === BREAKS.hold,
    breakBefore: style.breakBefore >= BREAKS.page,
  };
}

function fillOf({ background }: Style): string | undefined {
  return typeof background === "string" ? background : undefined;
}

function bordersOf(style: Style): CellBorders {
  const at = (width: number, color = style.text.color): Border | undefined =>
    width > 0 && typeof color === "string" ? { color, width } : undefined;
  return definedOf({
    top: at(style.borderTopWidth, style.borderTopColor),
    right: at(style.borderRightWidth, style.borderRightColor),
    bottom: at(style.borderBottomWidth, style.borderBottomColor),
    left: at(style.borderLeftWidth, style.borderLeftColor),
  });
}

function withoutFrame(style: Style): Style {
  // deno-fmt-ignore
  return {
    ...style, background: "transparent", borderTopWidth: 0, borderRightWidth: 0, borderBottomWidth: 0, borderLeftWidth: 0,
    borderTopStyle: "none", borderRightStyle: "none", borderBottomStyle: "none", borderLeftStyle: "none",
  };
}
