// What a sheet holds and does not show, which neither layout may print.
import type { CellFormat } from "./formats.ts";

/** In ems: a column that is narrower, or a row that is lower, has been dragged shut. */
export const MIN_WIDTH = 0.7;
export const MIN_HEIGHT = 0.35;
/** A number that needs to shrink more than this to fit a narrowed column shows as "###" in the spreadsheet too. */
export const MIN_NUMBER_SCALE = 0.75;

/** The colour behind a cell's text, if that is one colour. */
export function groundOf({ fill }: CellFormat): string | undefined {
  return fill?.pattern || fill?.gradient ? undefined : fill?.color ?? "#ffffff";
}

/** `color` is the text's own, or the one that its number format gives it. */
export function isCamouflaged(color: string | undefined, ground: string | undefined): boolean {
  return (color === "white" ? "#ffffff" : color ?? "#000000") === ground;
}
