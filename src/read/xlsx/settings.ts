// What a sheet says about its grid and its pages.
import { childrenOf, type Element } from "../../base/xml/element.ts";
import { LAST_COLUMN, LAST_ROW, parseRanges, type Range } from "./range.ts";
import { child, isTrue, numberOf, positive } from "./xml.ts";

/** Widths are in digits of the workbook's first font. */
const DEFAULT_DIGITS = 8;
/** What a column has besides its digits: 5 pixels, rounded up to a multiple of 8. */
const COLUMN_PADDING = 1.14;
const DEFAULT_MARGINS = { left: 0.7, right: 0.7, top: 0.75, bottom: 0.75, header: 0.3, footer: 0.3 };

export class SheetSettings {
  readonly #widths = new Map<number, number>();
  readonly columnFormats = new Map<number, number>();
  readonly hiddenColumns = new Set<number>();
  readonly merges: Range[];
  /** The rows and columns that start a page. */
  readonly rowBreaks: Set<number>;
  readonly columnBreaks: Set<number>;
  readonly #defaultWidth: number;
  /** In points, if it is stated. */
  readonly defaultHeight: number | undefined;
  /** Rows that state no height do not grow with their text. */
  readonly hasFixedHeight: boolean;
  /** The rows that are not stored are hidden. */
  readonly hidesOtherRows: boolean;
  readonly frozenRows: number;
  readonly showsGrid: boolean;
  readonly showsZeros: boolean;
  readonly showsFormulas: boolean;
  readonly isRightToLeft: boolean;
  readonly isMonochrome: boolean;
  readonly printsGrid: boolean;
  readonly printsHeadings: boolean;
  readonly isCentred: { readonly across: boolean; readonly down: boolean };
  readonly orientation: "portrait" | "landscape" | undefined;
  /** The attributes of its page set-up. */
  readonly setup: Element["attributes"];
  /** In points. */
  readonly margins: Record<keyof typeof DEFAULT_MARGINS, number>;
  /** The maximum number of pages, if it is fitted to them. */
  readonly fit: { readonly across: number | undefined; readonly down: number | undefined } | undefined;
  readonly scale: number;

  constructor(root: Element) {
    const attributesAt = (...names: string[]): Element["attributes"] => child(root, ...names)?.attributes ?? {};
    const format = attributesAt("sheetFormatPr");
    this.#defaultWidth = positive(format.defaultColWidth, 255) ??
      (positive(format.baseColWidth, 255) ?? DEFAULT_DIGITS) + COLUMN_PADDING;
    this.defaultHeight = positive(format.defaultRowHeight, 409);
    this.hasFixedHeight = isTrue(format.customHeight);
    this.hidesOtherRows = isTrue(format.zeroHeight);
    for (const column of childrenOf(root, "cols").flatMap((group) => childrenOf(group))) this.#takeColumns(column);
    this.merges = childrenOf(child(root, "mergeCells"), "mergeCell")
      .flatMap(({ attributes }) => parseRanges(attributes.ref ?? "").slice(0, 1));
    this.rowBreaks = breaksOf(child(root, "rowBreaks"));
    this.columnBreaks = breaksOf(child(root, "colBreaks"));

    const view = attributesAt("sheetViews", "sheetView");
    const pane = attributesAt("sheetViews", "sheetView", "pane");
    this.frozenRows = pane.state?.startsWith("frozen") ? positive(pane.ySplit, Infinity) ?? 0 : 0;
    this.showsGrid = isTrue(view.showGridLines ?? "1");
    this.showsZeros = isTrue(view.showZeros ?? "1");
    this.showsFormulas = isTrue(view.showFormulas);
    this.isRightToLeft = isTrue(view.rightToLeft);

    const options = attributesAt("printOptions");
    this.printsGrid = isTrue(options.gridLines) && isTrue(options.gridLinesSet ?? "1");
    this.printsHeadings = isTrue(options.headings);
    this.isCentred = { across: isTrue(options.horizontalCentered), down: isTrue(options.verticalCentered) };

    const setup = attributesAt("pageSetup");
    const margins = attributesAt("pageMargins");
    const maxPages = (count = "1"): number | undefined => Math.ceil(positive(count, LAST_ROW) ?? 0) || undefined;
    this.setup = setup;
    this.isMonochrome = isTrue(setup.blackAndWhite);
    this.orientation = (["portrait", "landscape"] as const).find((way) => way === setup.orientation);
    this.margins = Object.fromEntries(
      Object.entries(DEFAULT_MARGINS).map(([side, inches]) => [side, 72 * (numberOf(margins[side], 0, 50) ?? inches)]),
    ) as SheetSettings["margins"];
    this.fit = isTrue(attributesAt("sheetPr", "pageSetUpPr").fitToPage)
      ? { across: maxPages(setup.fitToWidth), down: maxPages(setup.fitToHeight) }
      : undefined;
    this.scale = Math.max(10, positive(setup.scale, 400) ?? 100) / 100;
  }

  /** In digits, for a column that is not hidden. Columns are twice as wide while they show formulas. */
  widthOf(column: number): number {
    return (this.#widths.get(column) ?? this.#defaultWidth) * (this.showsFormulas ? 2 : 1);
  }

  /** Its width as a share of what a new sheet gives a column. */
  shareOf(column: number): number {
    return this.widthOf(column) / DEFAULT_DIGITS;
  }

  #takeColumns({ attributes: { min, max, width, hidden, style } }: Element): void {
    const first = Math.ceil(positive(min, Infinity) ?? 1);
    const last = positive(max, LAST_COLUMN + 1) ?? 0;
    const digits = positive(width, 255);
    for (let column = first - 1; column < last; column++) {
      if (isTrue(hidden) || Number(width) === 0) this.hiddenColumns.add(column);
      else if (digits) this.#widths.set(column, digits);
      if (Number(style) > 0) this.columnFormats.set(column, Number(style));
    }
  }
}

function breaksOf(list: Element | undefined): Set<number> {
  const manual = childrenOf(list, "brk").filter(({ attributes }) => isTrue(attributes.man));
  return new Set(manual.map(({ attributes }) => Number(attributes.id)));
}
