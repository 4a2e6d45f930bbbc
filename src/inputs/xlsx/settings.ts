// What a sheet says about itself outside its rows.
import { type Loss, lossOfElement } from "./losses.ts";
import { LAST_COLUMN, parseRanges, type Range } from "./range.ts";
import { type Attributes, isTrue, positive } from "./xml.ts";

/** Widths are stored in digits of the default font, each 7 pixels at 96 dpi. */
const POINTS_PER_DIGIT = 5.25;

export class SheetSettings {
  readonly widths = new Map<number, number>();
  readonly hiddenColumns = new Set<number>();
  readonly merges: Range[] = [];
  /** The rows and columns that start a page. */
  readonly rowBreaks = new Set<number>();
  readonly columnBreaks = new Set<number>();
  /** What is not printed, each with the first cell that has it. */
  readonly losses = new Map<Loss, string | undefined>();
  defaultWidth = 48;
  defaultHeight = 15;
  frozenRows = 0;
  showsGrid = true;
  orientation?: "portrait" | "landscape";
  #fitsToPage = false;
  #fitWidth: number | undefined = 1;
  #breaks = this.rowBreaks;

  get pagesWide(): number | undefined {
    return this.#fitsToPage ? this.#fitWidth : undefined;
  }

  /** Notes what an element says. */
  take(name: string, attributes: Attributes): void {
    this.lose(lossOfElement(name, attributes));
    switch (name) {
      case "col":
        return this.#takeColumns(attributes);
      case "sheetFormatPr":
        this.defaultWidth = (positive(attributes.defaultColWidth, 255) ?? 9.14) * POINTS_PER_DIGIT;
        this.defaultHeight = positive(attributes.defaultRowHeight, 409) ?? 15;
        break;
      case "mergeCell":
        this.merges.push(...parseRanges(attributes.ref ?? "").slice(0, 1));
        break;
      case "rowBreaks":
      case "colBreaks":
        this.#breaks = name === "rowBreaks" ? this.rowBreaks : this.columnBreaks;
        break;
      case "brk":
        if (isTrue(attributes.man)) this.#breaks.add(Number(attributes.id));
        break;
      case "pane":
        if (attributes.state?.startsWith("frozen")) this.frozenRows = positive(attributes.ySplit, Infinity) ?? 0;
        break;
      case "sheetView":
        this.showsGrid = isTrue(attributes.showGridLines ?? "1");
        break;
      case "printOptions":
        this.showsGrid ||= isTrue(attributes.gridLines);
        break;
      case "pageSetUpPr":
        this.#fitsToPage = isTrue(attributes.fitToPage);
        break;
      case "pageSetup":
        this.orientation = (["portrait", "landscape"] as const).find((way) => way === attributes.orientation);
        this.#fitWidth = Math.ceil(positive(attributes.fitToWidth ?? "1", LAST_COLUMN) ?? 0) || undefined;
    }
  }

  lose(loss: Loss | undefined, cell?: string): void {
    if (loss && !this.losses.has(loss)) this.losses.set(loss, cell);
  }

  #takeColumns({ min, max, width, hidden }: Attributes): void {
    const first = positive(min, Infinity) ?? 1;
    const last = positive(max, LAST_COLUMN + 1) ?? 0;
    const digits = positive(width, 255);
    for (let column = first - 1; column < last; column++) {
      if (isTrue(hidden) || Number(width) === 0) this.hiddenColumns.add(column);
      else if (digits) this.widths.set(column, digits * POINTS_PER_DIGIT);
    }
  }
}
