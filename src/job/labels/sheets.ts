// The common sheets of labels, by Avery's numbers. Other makers copy their geometry.
import { POINTS_PER_UNIT } from "../../base/geometry/length.ts";
import type { LabelGrid } from "./options.ts";

/** Its numbers; columns and rows; a label's width and height; the gaps. Each grid is in the middle of its sheet. */
type SheetGeometry = readonly [string, number, number, number, number, number, number];

/** In millimetres. */
const ON_A4: readonly SheetGeometry[] = [
  ["L4732 L4732REV", 5, 16, 35.6, 16.9, 2.5, 0],
  ["L7654 J8654 L4770 L6140 L6145", 4, 10, 45.7, 25.4, 2.6, 0],
  ["L4785 L4784 L4786 L4787", 2, 5, 80, 50, 15, 5],
  ["L7160 J8160", 3, 7, 63.5, 38.1, 2.54, 0],
  ["L7161 J8161", 3, 6, 63.5, 46.6, 2.54, 0],
  ["L7162 J8162", 2, 8, 99.1, 33.9, 2.5, 0],
  ["L7163 J8163", 2, 7, 99.1, 38.1, 2.5, 0],
  ["L7164 J8164", 3, 4, 63.5, 72, 2.54, 0],
  ["L7165 J8165", 2, 4, 99.1, 67.7, 2.5, 0],
  ["L7169 J8169", 2, 2, 99.1, 139, 2.5, 0],
  ["L7414", 2, 5, 90, 52, 0, 0],
  ["J8157 L7157", 3, 11, 64, 24.3, 2.5, 0],
  ["L7651 J8651 L7551 J8551", 5, 13, 38.1, 21.2, 2.54, 0],
  ["J8658 L8658", 7, 27, 25.4, 10, 2.54, 0],
  ["C32011", 2, 5, 85, 54, 10, 0],
  ["C32015", 2, 4, 85, 54, 6, 6],
  ["L7159 J8159", 3, 8, 63.5, 33.9, 2.54, 0],
  ["L7166 J8166", 2, 3, 99.1, 93.1, 2.5, 0],
  ["L7167 J8167", 1, 1, 199.6, 289.1, 0, 0],
  ["L7168 J8168", 1, 2, 199.6, 143.5, 0, 0],
  ["L7173 J8173", 2, 5, 99.1, 57, 2.5, 0],
];

/** In inches. */
const ON_LETTER: readonly SheetGeometry[] = [
  ["5126 5526 8126", 1, 2, 8.5, 5.5, 0, 0],
  ["5159", 2, 7, 4, 1.5, 0.1875, 0],
  ["5160 5260 5520 5960 8160 8460", 3, 10, 2.625, 1, 0.125, 0],
  ["5161 5261 5961 8161", 2, 10, 4, 1, 0.1875, 0],
  ["5162 5262 5522 5962 8162", 2, 7, 4, 4 / 3, 0.1875, 0],
  ["5163 5263 5523 5963 8163", 2, 5, 4, 2, 0.1875, 0],
  ["5164 5264 5524 8164", 2, 3, 4, 10 / 3, 0.1875, 0],
  ["5165 8165", 1, 1, 8.5, 11, 0, 0],
  ["5167 5267 5667 8167", 4, 20, 1.75, 0.5, 0.3, 0],
  ["5168 8168", 2, 2, 3.5, 5, 0.5, 0],
  ["5196 8196", 3, 3, 2.75, 2.75, 0, 0.25],
  ["5197", 2, 6, 4, 1.5, 0.125, 0],
  ["5366 8366", 2, 15, 3.4375, 2 / 3, 0.5625, 0],
  ["5371 5871 8371", 2, 5, 3.5, 2, 0, 0],
  ["5388 8388", 1, 3, 5, 3, 0, 0],
  ["5389", 1, 2, 6, 4, 0, 0.5],
  ["5395 8395", 2, 4, 3.375, 7 / 3, 0.375, 1 / 6],
  ["5663", 2, 5, 4.25, 2, 0, 0],
  ["6490", 3, 5, 2.6875, 2, 0.09375, 0],
  ["6570", 4, 8, 1.75, 1.25, 0.1875, 0],
  ["6573", 1, 2, 8.125, 5, 0, 0],
  ["6871", 3, 6, 2.375, 1.25, 0.3125, 0.25],
  ["6873", 2, 4, 3.75, 2, 0.25, 0.25],
  ["6874", 2, 3, 3.75, 3, 0.25, 0.375],
  ["6879", 2, 6, 3.75, 1.25, 0.25, 0.25],
  ["8373 5881 8869", 2, 4, 3.5, 2, 0.5, 0.5],
];

/** The few that are not in the middle from top to bottom. */
const TOPS: Readonly<Record<string, string>> = { "5196": "0.5in" };

function gridsOn(pageSize: string, unit: number, sheets: readonly SheetGeometry[]): [string, LabelGrid][] {
  return sheets.flatMap(([numbers, columns, rows, ...lengths]) => {
    const names = numbers.split(" ");
    const [width, height, columnGap, rowGap] = lengths.map((length) => length * unit);
    const grid = { pageSize, columns, rows, width, height, columnGap, rowGap, top: TOPS[names[0]] };
    return names.map((name): [string, LabelGrid] => [name, grid]);
  });
}

export const NAMED_SHEETS: ReadonlyMap<string, LabelGrid> = new Map([
  ...gridsOn("A4", POINTS_PER_UNIT.mm, ON_A4),
  ...gridsOn("Letter", POINTS_PER_UNIT.in, ON_LETTER),
]);
