// Where MuPDF, Poppler and Ghostscript agree on a patch of a random page, Platen agrees with them.
import assert from "node:assert/strict";
import { printFiles } from "platen";
import { inFolder } from "../support/folder.ts";
import { pixelsOf } from "../support/look.ts";
import { Random } from "../support/scenes.ts";
import { runTool, testWith } from "../support/tools.ts";
import { randomPage } from "./random-page.ts";
import { draw } from "./support.ts";

const SEEDS = 40;
/** A patch has this side, in points, so that the way edges are drawn does not count. */
const PATCH = 5;
const [AGREEMENT, DISAGREEMENT] = [10, 24];

function firstWrongPatch(ours, first, ...others) {
  const { width, height } = ours;
  const apart = (a, b, pixel) =>
    Math.max(...[0, 1, 2].map((at) => Math.abs(a.data[3 * pixel + at] - b.data[3 * pixel + at])));
  const isWrong = (pixel) =>
    apart(ours, first, pixel) > DISAGREEMENT && others.every((other) => apart(first, other, pixel) < AGREEMENT);
  const patch = Array.from({ length: PATCH ** 2 }, (_, at) => Math.floor(at / PATCH) * width + at % PATCH);
  for (let y = 0; y + PATCH <= height; y += 2) {
    for (let x = 0; x + PATCH <= width; x += 2) if (patch.every((at) => isWrong(y * width + x + at))) return { x, y };
  }
}

testWith(
  ["mutool", "pdftoppm", "gs"],
  "random pages look as in other readers, also when redrawn as a PDF",
  () =>
    inFolder(async (folder) => {
      for (let seed = 1; seed <= SEEDS; seed++) {
        const pdf = randomPage(new Random(seed));
        await Deno.writeFile(`${folder}/in.pdf`, pdf);
        // Debian's MuPDF crashes on a few.
        const readers = (await Promise.allSettled([
          runTool("mutool", ["draw", "-q", "-F", "png", "-o", "-", `${folder}/in.pdf`]).then(pixelsOf),
          runTool("pdftoppm", ["-png", "-r", "72", `${folder}/in.pdf`]).then(pixelsOf),
          runTool("gs", ["-q", "-sDEVICE=png16m", "-o", "-", `${folder}/in.pdf`]).then(pixelsOf),
        ])).flatMap(({ value }) => value ?? []);
        assert.ok(readers.length >= 2);
        const redrawn = (await printFiles(pdf, { format: "pdf", pdfVersion: "a-2b", resolution: 72 })).bytes;
        for (const file of [pdf, redrawn]) {
          const ours = await draw(file, { pdfEngine: "platen" });
          assert.deepEqual([ours.warnings, firstWrongPatch(ours, ...readers)], [[], undefined], `seed ${seed}`);
        }
      }
    }),
);
