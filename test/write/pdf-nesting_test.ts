// How deep a PDF nests its graphics states.
import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Image, Path } from "../../src/mod.ts";
import { assertAlike, print, TEXT } from "./vector-support.ts";
import { inFolder } from "../support/folder.ts";
import { runTool, testWith, toolText } from "../support/tools.ts";

const CLIPS = 40;
const PAGE = { x: 0, y: 0, width: 200, height: 120 };
const PIXEL = Image.fromPixels({ width: 1, height: 1, data: Uint8Array.of(200, 0, 90, 255) });
const stops = [{ offset: 0, color: "red" }, { offset: 1, color: "blue" }];
/** Each draws a band across all the clips' slits. */
const BANDS = [
  (painter, band) => painter.fillRect(band, "teal"),
  (painter, band) => painter.drawImage(band, PIXEL),
  (painter, band) => painter.fillRect(band, { type: "linear", from: { x: 0, y: 0 }, to: { x: 200, y: 0 }, stops }),
  (painter, band) => painter.drawText({ x: 0, y: band.y + 3 }, "█".repeat(90), { ...TEXT, size: 3 }),
  (painter, band) => {
    painter.scale(2, 1);
    painter.strokePath(Path.fromSvg(`M0 ${band.y + 1.5}h100`), { width: 3 });
  },
];

/** Every clip cuts a slit of its own, so one that is lost or left on shows. */
function nest(painter, depth = 0) {
  if (depth === CLIPS) return;
  painter.save();
  painter.clipPath(new Path().addRect(PAGE).addRect({ ...PAGE, x: depth * 5, width: 4 }), "evenodd");
  if (depth % 7 === 0) painter.fillRect({ ...PAGE, y: depth * 3, height: 1 }, "teal");
  nest(painter, depth + 1);
  BANDS[depth % BANDS.length](painter, { ...PAGE, y: depth * 3, height: 3 });
  painter.restore();
}

for (const pdfVersion of ["a-1b", "1.7"]) {
  testWith(
    ["qpdf", "mutool"],
    `${CLIPS} clips in PDF ${pdfVersion} all apply, within 28 levels of q`,
    () =>
      inFolder(async (folder) => {
        const path = join(folder, "clips.pdf");
        await writeFile(path, await print({ format: "pdf", pdfVersion }, (painter) => nest(painter)));
        const [, content] = /%% Contents for page 1(.*?)endstream/s.exec(await toolText("qpdf", ["--qdf", path, "-"]));
        let depth = 0;
        const depths = content.match(/(?<=\s)[qQ](?=\s)/g).map((operator) => depth += operator === "q" ? 1 : -1);
        assert.deepEqual([depth, depths.filter((each) => each < 0 || each > 28)], [0, []]);
        const drawn = await runTool("mutool", ["draw", "-q", "-r", "144", "-F", "png", "-o", "-", path]);
        const expected = await print({ format: "png" }, (painter) => nest(painter));
        await assertAlike(drawn, expected, { block: 6, mean: 3, worst: 60 });
      }),
  );
}
