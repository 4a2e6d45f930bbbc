// Paints the README's pictures: the sample page, and a chart of the first two tables in docs/performance.md.
import { readFileSync } from "node:fs";
import { Font, Printer } from "platen";
import { paintReport } from "../examples/sample-report.ts";

const SERIES = [["painted, sharp", "#0a58ca"], ["painted, anti-aliased", "#f4a023"], ["PDF, colour", "#12805c"], [
  "PDF, grey",
  "#98a2b3",
], ["PDF, black and white", "#101828"]] as const;
const FAINT = "#667085";
const BAR = 12;
const GAP = 6;
const LEFT = 76;
const TOP = 68;
const PAINTED_SERIES = 2;

await new Printer({ output: "docs/images/sample.png", pageSize: "A4", margins: "18mm", resolution: 120 })
  .print(paintReport);

const [painted, pdfs] = readFileSync("docs/performance.md", "utf8").match(/(?:^\|.*\n)+/gm)!.map((table) =>
  table.trim().split("\n").slice(2).map((line) => line.split("|").slice(1).map((cell) => cell.trim()))
);
const barsOf = (cells: string[], firstSeries: number): { ratio: number; color: string }[] =>
  cells.map((cell, index) => ({ ratio: parseFloat(cell), color: SERIES[firstSeries + index][1] }))
    .filter(({ ratio }) => ratio > 0);
const rows = [
  ...painted.map(([scene, , sharp, soft]) => ({ scene, bars: barsOf([sharp, soft], 0) })),
  ...pdfs.map(([scene, , color, gray, mono]) => ({ scene, bars: barsOf([color, gray, mono], PAINTED_SERIES) })),
];
const bottom = rows.reduce((y, { bars }) => y + bars.length * BAR + GAP, TOP);
const pageSize = { width: 440, height: bottom + 44 };
const printer = new Printer({ output: "docs/images/speed.png", pageSize, margins: 12, resolution: 200 });
await printer.print(async (painter) => {
  const bold = await Font.find({ family: "sans-serif", weight: "bold" });
  const unit = (painter.bounds.width - LEFT - 30) /
    Math.max(...rows.flatMap(({ bars }) => bars.map(({ ratio }) => ratio)));
  painter.drawText({ x: 0, y: 14 }, "Times as fast as the fastest of Ghostscript, MuPDF and Skia", { font: bold });
  SERIES.forEach(([name, color], index) => {
    const [column, top] = index < PAINTED_SERIES ? [index, 30] : [index - PAINTED_SERIES, 44];
    painter.fillRect({ x: LEFT + 115 * column, y: top, width: 9, height: 9 }, color);
    painter.drawText({ x: LEFT + 115 * column + 14, y: top + 8 }, name, { size: 9, color: FAINT });
  });
  let y = TOP;
  for (const { scene, bars } of rows) {
    painter.drawText({ x: 0, y: y + bars.length * BAR / 2 + 3 }, scene, { size: 10 });
    for (const { ratio, color } of bars) {
      painter.fillRect({ x: LEFT, y, width: ratio * unit, height: BAR - 1 }, color);
      painter.drawText({ x: LEFT + ratio * unit + 4, y: y + 9 }, `${ratio.toFixed(1)}×`, { size: 9 });
      y += BAR;
    }
    y += GAP;
  }
  painter.drawLine({ x: LEFT + unit, y: TOP - 4 }, { x: LEFT + unit, y: bottom }, { width: 0.75, dash: [2, 2] });
  painter.drawText({ x: LEFT + unit - 4, y: bottom + 11 }, "1×: the fastest peer", { size: 9, color: FAINT });
});
