// What lies over a sheet's cells. The code for each kind is loaded only if the sheet has one.
import type { Float } from "../drawing/anchors.ts";
import type { HeaderPicture } from "../drawing/legacy.ts";
import type { CellPictures } from "../drawing/pictures.ts";
import type { Sparkline } from "../drawing/sparklines.ts";
import type { Typefaces } from "../fonts.ts";
import { RangeIndex } from "../range-index.ts";
import { Values } from "../values.ts";
import { pathOfType } from "../workbook.ts";
import { descendants } from "../xml.ts";
import type { Measures } from "./measure.ts";
import type { Printing } from "./pages.ts";
import type { SheetGrid } from "./pane.ts";

export interface Extras extends Pick<SheetGrid, "styled" | "rules"> {
  /** From the lowest to the topmost. */
  readonly floats: readonly Float[];
  readonly sparklines: RangeIndex<Sparkline> | undefined;
  readonly cellPictures: CellPictures | undefined;
  readonly headerPictures: ReadonlyMap<string, HeaderPicture>;
}

/** What the readers of those kinds share. */
export interface SheetContext extends Printing {
  readonly measures: Measures;
  readonly typefaces: Typefaces;
  readonly values: Values;
}

export async function loadExtras(printing: Printing, measures: Measures, typefaces: Typefaces): Promise<Extras> {
  const { stored, sheets, losses } = printing;
  const { root, links, book } = stored;
  const context = { ...printing, measures, typefaces, values: new Values(book, (sheet) => sheets.get(sheet)) };
  const has = (name: string): true | undefined => descendants(root, name).length > 0 || undefined;
  const drawings = has("drawing") &&
    await import("../drawing/drawings.ts");
  const legacy = (has("legacyDrawing") ?? has("legacyDrawingHF")) &&
    await import("../drawing/legacy.ts");
  const lines = has("sparkline") &&
    await import("../drawing/sparklines.ts");
  const rules = has("cfRule") && await import("../rules/rules.ts");
  const styles = links.some(({ type }) => /^(pivotT|t)able$/.test(type))
    ? await import("./table-styles.ts")
    : undefined;
  const pictures = pathOfType(book.links, "sheetMetadata") === undefined
    ? undefined
    : await import("../drawing/pictures.ts");

  const floats = [
    ...await drawings?.readDrawings(context) ?? [],
    ...await legacy?.readControls(context) ?? [],
  ];
  const sparklines = await lines?.readSparklines(context);
  const styled = await styles?.readStyledRanges(stored, losses) ?? [];
  for (const range of [...floats.map((float) => float.range), ...sparklines ?? [], ...styled]) {
    measures.ink.addRange(range);
  }
  return {
    floats,
    styled,
    sparklines: sparklines && new RangeIndex(sparklines),
    rules: rules && new RangeIndex(await rules.readRules(context)),
    cellPictures: await pictures?.readCellPictures(context),
    headerPictures: await legacy?.readHeaderPictures(context) ?? new Map(),
  };
}
