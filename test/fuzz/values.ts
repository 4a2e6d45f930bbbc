// Targets for the parsers of short text.
import assert from "node:assert/strict";
import { PageSize, Path, Picture, toPoints } from "../../src/mod.ts";
import { parseRanges } from "../../src/read/xlsx/range.ts";
import { PageRange } from "../../src/options/page-range.ts";
import { inkOf } from "../support/raster.ts";
import type { Random } from "../support/scenes.ts";
import { mutateText } from "./mutate.ts";

export function length(random: Random): void {
  assert.ok(Number.isFinite(toPoints(mutateText(random, ["15mm", "-0.5 in", "1e2pt", ".5cm", "12px", "3"]))));
}

export async function color(random: Random): Promise<void> {
  // deno-fmt-ignore
  const text = mutateText(random, [
    "#0a58ca80", "tomato", "rgba(1, 2, 3, 0.5)", "rgb(10% 20% 30% / 40%)", "hsl(120deg 50% 50%)", "hwb(1turn 10% 20%)",
    "lab(50 40 -30)", "oklch(0.7 0.1 200 / 0.5)", "color(display-p3 1 0.5 0)",
  ]);
  const picture = new Picture();
  await picture.print((painter) => painter.fillRect({ x: 0, y: 0, width: 1, height: 1 }, text));
  // Loading checks each number, so a channel that is out of range shows here.
  await Picture.load(picture.toBytes()).catch((error) => assert.fail(`${text}: ${error.message}`));
}

export function pageSize(random: Random): void {
  const samples = ["A4", "4x6in", "210x297mm", "iso_a4_210x297mm", "na_letter_8.5x11in", "10cm x 4in"];
  const { width, height } = PageSize.from(mutateText(random, samples));
  assert.ok(width > 0 && height > 0 && Number.isFinite(width * height));
}

export function range(random: Random): void {
  for (const { top, left, bottom, right } of parseRanges(mutateText(random, ["'A b'!$A$1:$C$9,A!$1:$2", "B:D"]))) {
    assert.ok(0 <= top && top <= bottom && 0 <= left && left <= right);
  }
  const pages = new PageRange(mutateText(random, ["1-3,7,10-", "odd", "-4, even"]));
  assert.ok(pages.last >= 1 && !pages.includes(0));
}

export async function pathData(random: Random): Promise<void> {
  const samples = ["M1 2L30 4h5v6z", "m1,2c3 4 5 6 7 8s9 1 2 3q4 5 6 7t8 9", "M9 9A5 7 30 1 0 20 20a1 1 0 01.5.5Z"];
  const path = Path.fromSvg(mutateText(random, samples));
  await inkOf(32, 32, {}, (painter) => painter.drawPath(path, { fill: "gray", stroke: { width: 2 } }));
}
