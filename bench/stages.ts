// The stages of one warm page on one thread: recording, the kernel's preparing (flatten, stroke, bin), and its painting
// (scan, paint, encode).
import { Font, PageSize, Picture, Transform } from "platen";
import { Bench } from "tinybench";
import { recordingOf } from "../src/paint/picture-content.ts";
import { Kernel } from "../src/raster/kernel.ts";
import { outlinesFor } from "../src/raster/outlines.ts";
import { bandRowsFor, rasterSpec } from "../src/raster/plan.ts";
import type { Suite } from "./measure.ts";
import { FONT } from "./race/make.ts";
import { paintOps } from "./race/paint.ts";
import { SCENES, seededRandom } from "./race/scenes.ts";

const PIXEL_FORMATS = { color: "rgb8", gray: "gray8", mono: "black1" } as const;

export const stages: Suite = async ({ folder, only }) => {
  const font = await Font.load(FONT);
  const rows = [];
  for (const name of only.length > 0 ? only : ["text", "mono", "ledger", "chart", "map"]) {
    const { resolution, colorMode, page } = SCENES[name];
    const ops = await page(seededRandom(1), folder, 0);
    const picture = new Picture();
    const record = (): Promise<unknown> => picture.print((painter) => paintOps(painter, ops, font));
    await record();
    for (const antialias of colorMode === "mono" ? [false] : [false, true]) {
      const recording = recordingOf(picture);
      const kernel = new Kernel();
      const { calls } = kernel;
      const spec = rasterSpec({
        ...PageSize.from("A4").pixels(resolution),
        transform: Transform.identity.scale(resolution / 72),
        pixelFormat: PIXEL_FORMATS[colorMode],
        encoding: "runs",
        antialias,
      });
      const data = {
        words: recording.words,
        outlines: outlinesFor(recording),
        placements: new Float64Array(),
        sources: [],
      };
      kernel.setPage({
        id: 0,
        spec,
        ...data,
        blends: false,
        dashLimit: Infinity,
        bandRows: bandRowsFor(spec),
        fastPaths: true,
      });
      const prepare = (): void => calls.beginSlice(0, spec.height);
      const paint = (): void => {
        calls.beginStrip();
        calls.paintRows(0, spec.height, false);
      };
      const bench = new Bench({ time: 200, iterations: 5, warmupTime: 200, warmupIterations: 3, throws: true })
        .add("record", record, { async: true }).add("prepare", prepare, { async: false }).add("paint", paint, {
          beforeEach: prepare,
          async: false,
        });
      const rates = (await bench.run()).map((
        { name, result },
      ) => [name, "latency" in result ? +(1000 / result.latency.p50).toFixed(1) : NaN]);
      rows.push({ scene: name, edges: antialias ? "soft" : "sharp", ...Object.fromEntries(rates) });
    }
  }
  console.log("Pages a second through each stage");
  console.table(rows);
};
