// A report with Chart.js charts and a table. Run it with: deno run -A examples/chart-report.ts [PRINTER]
import { Chart } from "chart.js/auto";
import { Canvas, drawTable, Font, type Painter, Printer } from "platen";
import { target } from "./target.ts";

const INK = "#14283c";
const MUTED = "#5f7080";
const COLORS = ["#17558f", "#3f9bc9", "#f0a43a"];
const LINES = ["Containers", "Bulk", "Vehicles"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const TONNES = [
  [212, 205, 238, 251, 266, 281, 274, 290, 312, 331, 318, 296],
  [140, 132, 128, 135, 122, 118, 126, 158, 181, 176, 160, 149],
  [48, 52, 71, 63, 66, 70, 58, 49, 77, 74, 69, 61],
];
const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const format = (value: number): string => value.toLocaleString("en-US");
const monthly = MONTHS.map((_, month) => sum(TONNES.map((line) => line[month])));
const bold = await Font.find({ family: "sans-serif", weight: "bold" });

function paintHeading(painter: Painter): void {
  painter.drawText({ x: 0, y: 24 }, "A year of cargo", { font: bold, size: 28, color: INK });
  painter.drawText({ x: 0, y: 44 }, "Sample figures, in thousands of tonnes", { size: 11, color: MUTED });
  const figures = [
    [format(sum(monthly)), "handled in all"],
    [MONTHS[monthly.indexOf(Math.max(...monthly))], "the busiest month"],
    [`${Math.round(100 * sum(TONNES[0]) / sum(monthly))}%`, "came in containers"],
  ];
  const width = (painter.bounds.width - 24) / 3;
  figures.forEach(([figure, label], index) => {
    const x = index * (width + 12);
    painter.drawRoundedRect({ x, y: 64, width, height: 62 }, 6, { fill: "#edf3f9" });
    painter.drawText({ x: x + 14, y: 95 }, figure, { font: bold, size: 22, color: COLORS[0] });
    painter.drawText({ x: x + 14, y: 112 }, label, { size: 9, color: MUTED });
  });
}

function paintChart(painter: Painter): void {
  painter.drawText({ x: 0, y: 160 }, "Cargo by month", { font: bold, size: 13, color: INK });
  Chart.defaults.font.size = 9;
  Chart.defaults.color = MUTED;
  new Chart(new Canvas(painter, { x: 0, y: 166, width: painter.bounds.width, height: 240 }), {
    type: "bar",
    data: {
      labels: MONTHS,
      datasets: LINES.map((label, index) => ({
        label,
        data: TONNES[index],
        backgroundColor: COLORS[index],
        borderRadius: 3,
      })),
    },
    options: {
      responsive: false,
      scales: { x: { stacked: true, grid: { display: false } }, y: { stacked: true, border: { display: false } } },
      plugins: { legend: { align: "end", labels: { boxWidth: 9 } } },
    },
  });
}

const printer = new Printer({
  ...await target("chart-report.pdf"),
  pageSize: "A4",
  margins: "18mm",
  title: "A year of cargo",
});
await printer.print(async (painter) => {
  paintHeading(painter);
  paintChart(painter);
  await drawTable(printer, {
    top: 428,
    columns: ["Month", ...LINES, "All cargo"].map((header, index) => ({
      header,
      width: painter.bounds.width / 5,
      ...index > 0 && { total: true, align: "right" as const, format },
    })),
    rows: MONTHS.map((month, index) => [month, ...TONNES.map((line) => line[index]), monthly[index]]),
    style: { color: INK, padding: 5 },
    headerStyle: { fill: COLORS[0], color: "white" },
    borders: { vertical: false, outer: false, color: "#d5dee7" },
  });
});
