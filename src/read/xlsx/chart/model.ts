// What a chart shows: its plots, and their series with their values.
import { childrenOf, type Element, textOf } from "../../../base/xml/element.ts";
import { relit, type Theme } from "../colors.ts";
import { hasEffects } from "../effects.ts";
import { formatValue, lossOfNumber } from "../number-format.ts";
import type { SheetContext } from "../sheet/extras.ts";
import type { StoredSheet } from "../stored-sheet.ts";
import type { Plain, Reference } from "../values.ts";
import { child, descendants, isTrue, numberOf, switchAt, textAt, valueAt } from "../xml.ts";

export type PlotKind = "bar" | "line" | "area" | "scatter" | "bubble" | "radar" | "pie" | "doughnut";

export interface Data {
  /** A point that is missing has none. */
  readonly numbers: readonly (number | undefined)[];
  readonly texts: readonly string[];
  readonly pattern: string;
  /** For categories in groups: the name of the group that starts at each. */
  readonly groups?: readonly string[];
}

export interface Series {
  readonly element: Element;
  /** It decides the colour that the series has by default. */
  readonly index: number;
  readonly name: string;
  /** Or, in a scatter plot, the places across. */
  readonly categories: Data;
  readonly values: Data;
  /** What some points have of their own, by their places. */
  readonly points: ReadonlyMap<number, Element>;
  /** The texts of the cells that its labels may show, by the points' places. */
  readonly labelCells: ReadonlyMap<number, string | undefined>;
}

export interface Plot {
  readonly element: Element;
  readonly kind: PlotKind;
  readonly series: readonly Series[];
  readonly stacking: "none" | "sum" | "percent";
  /** Its bars lie on their sides. */
  readonly isSideways: boolean;
  /** Each point has a colour of its own. */
  readonly varies: boolean;
  /** The ids of the axes of its categories and of its values. */
  readonly axes: readonly string[];
}

const MAX_POINTS = 2 ** 20;
const LEFT_OUT = {
  dTable: "a data table",
  minorGridlines: "minor grid lines",
  serLines: "lines between its stacks",
  blipFill: "a picture as a fill",
  userShapes: "shapes of its own",
};
/** After the six accents come rounds of them that are darker or lighter. */
const ROUNDS = [[1, 0], [0.6, 0], [0.8, 0.2], [0.8, 0], [0.6, 0.4], [0.5, 0]];

export function autoColor(index: number, { colors }: Theme): string {
  const [scale, offset] = ROUNDS[Math.floor(index / 6) % ROUNDS.length];
  return relit(colors[4 + index % 6], (lightness) => lightness * scale + offset);
}

export function isRound({ kind }: Pick<Plot, "kind">): boolean {
  return kind === "pie" || kind === "doughnut";
}

/** Both its axes are of numbers. */
export function isScattered({ kind }: Plot): boolean {
  return kind === "scatter" || kind === "bubble";
}

export function hasOwnFill(element: Element | undefined): boolean {
  return childrenOf(child(element, "spPr")).some(({ name }) => name.endsWith("Fill"));
}

export class ChartReader {
  readonly #cells = new Map<Element | undefined, { readonly table: Plain[][]; readonly pattern: string }>();

  constructor(private readonly root: Element, private readonly cell: string, private readonly context: SheetContext) {}

  /** The cells count where a chart stores no copy of their values, or one of stale results or of hidden cells. */
  async loadCells(): Promise<void> {
    const { values, stored, sheets } = this.context;
    const skipsHidden = switchAt(child(this.root, "chart"), "plotVisOnly");
    const wanted: [Element, Reference, StoredSheet][] = [];
    for (const source of ["numRef", "strRef", "multiLvlStrRef"].flatMap((name) => descendants(this.root, name))) {
      const reference = values.refer(textAt(source, "f") ?? "", stored.sheet);
      if (!reference) continue;
      const { sheet, top, left, bottom, right } = reference;
      const home = await sheets.get(sheet);
      const hasHidden = [...home.hiddenRows].some((row) => row >= top && row <= bottom) ||
        [...home.settings.hiddenColumns].some((column) => column >= left && column <= right);
      if (descendants(source, "pt").length > 0 && !home.isRecalculated && !(skipsHidden && hasHidden)) continue;
      values.want(sheet, left, right);
      wanted.push([source, reference, home]);
    }
    await values.load();
    for (const [source, reference, home] of wanted) {
      const all = values.table(reference);
      const table = !skipsHidden || (all.length === 1 && all[0].length === 1 && source.name === "strRef") ? all : all
        .filter((_, at) => !home.hiddenRows.has(reference.top + at))
        .map((row) => row.filter((_, at) => !home.settings.hiddenColumns.has(reference.left + at)));
      this.#cells.set(source, { table, pattern: await patternAt(home, reference.top, reference.left) });
    }
  }

  lose(what: string): void {
    this.context.losses.drawing(what, this.cell);
  }

  plots(): Plot[] {
    for (const [name, what] of Object.entries(LEFT_OUT)) {
      if (descendants(this.root, name).length > 0) this.lose(`a chart with ${what}, which it prints without`);
    }
    if (hasEffects(this.root)) this.lose("a chart with a shadow, bevel or other effect, which it prints without");
    for (const pattern of this.#patterns()) {
      const loss = lossOfNumber(0, pattern);
      if (loss) this.context.losses.format(`a chart with ${loss}`, this.cell);
    }
    return childrenOf(child(this.root, "chart", "plotArea")).flatMap((element) => {
      const [, name, isDeep] = /^(\w+?)(3D)?Chart$/.exec(element.name) ?? [];
      if (!name) return [];
      const kind = (name === "ofPie" ? "pie" : name === "stock" ? "line" : name) as PlotKind;
      if (!/^(bar|line|area|scatter|bubble|radar|pie|doughnut)$/.test(kind)) {
        throw this.context.losses.chartError(`a ${name} chart`, this.cell);
      }
      if (isDeep) this.lose("a chart in three dimensions, which prints flat");
      if (name === "ofPie") this.lose("a pie with a second plot, which prints as one pie");
      const grouping = valueAt(element, "grouping");
      const orderOf = (series: Element): number => numberOf(valueAt(series, "order")) ?? 0;
      const series = childrenOf(element, "ser").sort((a, b) => orderOf(a) - orderOf(b)).map((one, at) =>
        this.#series(one, at)
      );
      const isPie = isRound({ kind });
      return [{
        element,
        kind,
        series,
        stacking: grouping === "stacked" ? "sum" : grouping === "percentStacked" ? "percent" : "none",
        isSideways: valueAt(element, "barDir") === "bar",
        varies: (switchAt(element, "varyColors") ?? isPie) &&
          (isPie || (kind === "bar" && series.length === 1 && !hasOwnFill(series[0].element))),
        axes: childrenOf(element, "axId").map(({ attributes }) => attributes.val ?? ""),
      }];
    });
  }

  /** The text that a title or a name holds or refers to. */
  textOf(holder: Element | undefined): string | undefined {
    return textAt(holder, "v") ?? (this.#data(holder).texts.filter(Boolean).join(" ") || undefined);
  }

  numbersOf(holder: Element | undefined): Data["numbers"] {
    return this.#data(holder).numbers;
  }

  /** The number formats of its axes, its labels and its values. */
  #patterns(): string[] {
    const own = descendants(this.root, "numFmt").filter(({ attributes }) => !isTrue(attributes.sourceLinked));
    const ofValues = descendants(this.root, "formatCode").map(textOf);
    return [...own.map(({ attributes }) => attributes.formatCode ?? ""), ...ofValues].filter(Boolean);
  }

  #series(element: Element, place: number): Series {
    const index = Math.floor(numberOf(valueAt(element, "idx"), 0, 1e6) ?? place);
    // The first for a place wins.
    const labelCells = descendants(child(element, "extLst"), "pt").reverse();
    return {
      element,
      index,
      name: this.textOf(child(element, "tx")) ?? `Series${index + 1}`,
      categories: this.#data(child(element, "cat") ?? child(element, "xVal")),
      values: this.#data(child(element, "val") ?? child(element, "yVal")),
      points: new Map(childrenOf(element, "dPt").map((point) => [Number(valueAt(point, "idx")), point])),
      labelCells: new Map(labelCells.map((point) => [Number(point.attributes.idx), textAt(point, "v")])),
    };
  }

  #data(holder: Element | undefined): Data {
    const { book } = this.context.stored;
    const source = childrenOf(holder)[0];
    const { table: cells, pattern: ofCells } = this.#cells.get(source) ?? {};
    const copied = textAt(descendants(source, "formatCode")[0]);
    const pattern = (copied === "General" ? undefined : copied) || (ofCells ?? "General");
    const [level = source, outer] = descendants(source, "lvl");
    const count = numberOf(descendants(source, "ptCount")[0]?.attributes.val, 0, MAX_POINTS) ?? 0;
    const pointsOf = (list: Element | undefined): Plain[] => {
      const points = new Array<Plain>(Math.floor(count)).fill(null);
      for (const point of descendants(list, "pt")) {
        const text = textAt(point, "v") ?? "";
        const at = Math.floor(numberOf(point.attributes.idx, 0, MAX_POINTS) ?? 0);
        points[at] = source!.name.startsWith("num") ? numberOf(text, -1e200, 1e200) ?? text : text;
      }
      return points;
    };
    if (textAt(source, "f") && !cells && count === 0 && descendants(source, "pt").length === 0) {
      this.lose("a chart whose values are not stored, and cannot be found");
    }
    // Categories in groups have a column for each level, with the innermost last.
    const isGrouped = cells && source!.name === "multiLvlStrRef" && cells.length > 1 && cells[0].length > 1;
    const points = Array.from(isGrouped ? cells.map((row) => row.at(-1)!) : cells?.flat() ?? pointsOf(level));
    const groups = isGrouped ? cells.map((row) => row.at(-2)!) : outer && pointsOf(outer);
    const labelOf = (point: Plain | undefined): string =>
      typeof point === "number" ? formatValue(point, pattern, book).text : typeof point === "string" ? point : "";
    const numbers = points.map((point) => typeof point === "number" ? point : undefined);
    return { numbers, texts: points.map(labelOf), pattern, groups: groups && Array.from(groups, labelOf) };
  }
}

async function patternAt(sheet: StoredSheet, row: number, column: number): Promise<string> {
  for await (const rows of sheet.rows(row, row)) {
    const cell = rows.find(({ index }) => index === row)?.cells.find((it) => it.column === column);
    if (cell) return sheet.book.formats[cell.format].pattern;
  }
  return "General";
}

/** Where each point of each series starts and ends along the axis of values. */
export function spansOf(
  { series, stacking, kind }: Plot,
  empty: number | undefined,
): ([number, number] | undefined)[][] {
  const totals: number[] = [];
  for (const { values } of series) {
    for (const [at, value = 0] of values.numbers.entries()) totals[at] = (totals[at] ?? 0) + Math.abs(value);
  }
  const above: number[] = [];
  // Bars below zero make a stack of their own.
  const below = kind === "bar" ? [] : above;
  return series.map(({ values }) =>
    values.numbers.map((given = kind === "area" || (kind === "line" && stacking !== "none") ? 0 : empty!, at) => {
      if (given === undefined || stacking === "none") return given === undefined ? undefined : [0, given];
      const value = stacking === "percent" ? given / (totals[at] || 1) : given;
      const stack = value < 0 ? below : above;
      const start = stack[at] ?? 0;
      stack[at] = start + value;
      return [start, start + value];
    })
  );
}
