// Paints the README's pictures: the sample page, and a chart of the first table in docs/performance.md.
import { readFileSync } from "node:fs";
import { Font, Printer } from "platen";
import { paintReport } from "../examples/sample-report.ts";

const SERIES = [["sharp edges", "#0a58ca"], ["anti-aliased", "#f4a023"]] as const;
const FAINT = "#667085";
const ROW = 30;
const LEFT = 56;
const TOP = 54;

await new Printer({ output: "docs/images/sample.png", pageSize: "A4", margins: "18mm", resolution: 120 })
  .print(paintReport);

const [table] = /(?:^\|.*\n)+/m.exec(readFileSync("docs/performance.md", "utf8"))!;
const rows = table.trim().split("\n").slice(2).map((line) => {
  const [scene, , ...ratios] = line.split("|").slice(1).map((cell) => cell.trim());
  return { scene, ratios: ratios.slice(0, SERIES.length).map(parseFloat) };
});
const pageSize = { width: 440, height: TOP + rows.length * ROW + 44 };
const printer = new Printer({ output: "docs/images/speed.png", pageSize, margins: 12, resolution: 200 });
await printer.print(async (painter) => {
  const bold = await Font.find({ family: "sans-serif", weight: "bold" });
  const bottom = TOP + rows.length * ROW;
  const unit = (painter.bounds.width - LEFT - 30) / Math.max(...rows.flatMap(({ ratios }) => ratios.filter(Boolean)));
  painter.drawText({ x: 0, y: 14 }, "Times as fast as the fastest of Ghostscript, MuPDF and Skia", { font: bold });
  SERIES.forEach(([name, color], index) => {
    painter.fillRect({ x: LEFT + 90 * index, y: 30, width: 9, height: 9 }, color);
    painter.drawText({ x: LEFT + 90 * index + 14, y: 38 }, name, { size: 9, color: FAINT });
  });
  rows.forEach(({ scene, ratios }, row) => {
    painter.drawText({ x: 0, y: TOP + row * ROW + 15 }, scene, { size: 10 });
    ratios.forEach((ratio, index) => {
      if (!ratio) return;
      const y = TOP + row * ROW + 12 * index;
      painter.fillRect({ x: LEFT, y, width: ratio * unit, height: 11 }, SERIES[index][1]);
      painter.drawText({ x: LEFT + ratio * unit + 4, y: y + 9 }, `${ratio.toFixed(1)}×`, { size: 9 });
    });
  });
  painter.drawLine({ x: LEFT + unit, y: TOP - 4 }, { x: LEFT + unit, y: bottom }, { width: 0.75, dash: [2, 2] });
  painter.drawText({ x: LEFT + unit - 4, y: bottom + 11 }, "1×: the fastest peer", { size: 9, color: FAINT });
});
