// Two threads beside one, in a running process, so that start-up does not count.
import { Font, type PaintCallback, Printer, type PrinterOptions } from "platen";
import { median, type Suite } from "./measure.ts";
import { NOWHERE } from "./peak.ts";
import { paintOps } from "./race/paint.ts";
import { type Op, SCENES, seededRandom } from "./race/scenes.ts";

async function timeJob(options: PrinterOptions, pages: readonly PaintCallback[]): Promise<number> {
  const start = performance.now();
  const printer = new Printer({ output: NOWHERE, format: "pwg", margins: 0, ...options });
  await printer.print(async (painter) => {
    for (const [index, paint] of pages.entries()) {
      if (index > 0) await printer.newPage();
      await paint(painter);
    }
  });
  return performance.now() - start;
}

export const threads: Suite = async ({ runs }) => {
  const font = await Font.find("serif");
  const random = seededRandom(1);
  const maps: Op[][] = [];
  while (maps.length < SCENES.map.pageCount) maps.push(await SCENES.map.page(random, "", 0));
  const scaled = (scale: number) => (ops: Op[]): PaintCallback => (painter) => {
    painter.scale(scale);
    return paintOps(painter, ops, font);
  };
  const jobs: [string, PrinterOptions, PaintCallback[]][] = [
    ["map", { pageSize: "A4" }, maps.map(scaled(1))],
    ["one map on A0 at 1200 dpi", { pageSize: "A0", resolution: 1200 }, maps.slice(0, 1).map(scaled(4))],
  ];
  for (const [name, options, pages] of jobs) {
    await timeJob({ ...options, threads: 2 }, pages);
    const ratios = [];
    while (ratios.length < runs) {
      ratios.push(await timeJob({ ...options, threads: 1 }, pages) / await timeJob({ ...options, threads: 2 }, pages));
    }
    console.log(`${name}: two threads are ${median(ratios).toFixed(2)}× one`);
  }
};
