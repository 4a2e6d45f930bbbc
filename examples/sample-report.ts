// One page of an invented report: text, a chart, a table and a few shapes.
import { Font, type Painter, Path, type Rect } from "platen";

const INK = "#14213d";
const BLUE = "#0a58ca";
const AMBER = "#f4a023";
const TEAL = "#1b998b";
const FAINT = "#667085";
const RULE = "#d5dae3";
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const THIS_YEAR = [312, 298, 341, 367, 402, 438, 471, 466, 489, 452, 431, 458];
const LAST_YEAR = [288, 276, 305, 322, 351, 372, 398, 405, 401, 384, 366, 379];
const CARGO = [["Containers", 2314, 0.21, BLUE], ["Dry bulk", 1379, 0.08, TEAL], ["Vehicles", 788, 0.17, AMBER], [
  "Timber",
  444,
  -0.03,
  FAINT,
]] as const;
const SUMMARY = "The new east quay opened in April, and the harbour has been busier in every month since. Containers " +
  "led the growth, helped by two more weekly services to the north. Ships now wait under three hours for a berth, " +
  "although more of them call. Timber fell a little, as the mills sent more by rail. Next year the channel will be " +
  "dredged to fourteen metres, which lets the largest feeders come in at any state of the tide.";

export async function paintReport(painter: Painter): Promise<void> {
  const bold = await Font.find({ family: "sans-serif", weight: "bold" });
  const serif = await Font.find("serif");
  const { width, height } = painter.bounds;
  const heading = (y: number, text: string): void =>
    painter.drawText({ x: 0, y }, text, { font: bold, size: 13, color: INK });

  paintBanner(painter, { x: 0, y: 0, width, height: 124 }, bold);
  const figures = [["4.93 Mt", "cargo handled"], ["+16%", "on last year"], ["2,140", "ships berthed"], [
    "2.8 h",
    "mean wait",
  ]];
  figures.forEach(([figure, label], index) => {
    const card = { x: index * (width + 10) / 4, y: 138, width: (width - 30) / 4, height: 58 };
    painter.drawRoundedRect(card, 6, { fill: "#f2f5fa" });
    painter.drawText({ x: card.x + 12, y: 167 }, figure, { font: bold, size: 20, color: BLUE });
    painter.drawText({ x: card.x + 12, y: 183 }, label, { size: 9, color: FAINT });
  });
  heading(226, "The year in brief");
  const prose = { font: serif, size: 9.5, lineHeight: 1.5, align: "justify" } as const;
  painter.drawTextBox({ x: 0, y: 236, width, height: Infinity }, SUMMARY, prose);
  heading(336, "Thousand tonnes a month");
  paintChart(painter, { x: 24, y: 354, width: width - 24, height: 170 });
  heading(576, "By kind of cargo");
  paintShares(painter, { x: 0, y: 592, width, height: 112 }, bold);
  painter.drawLine({ x: 0, y: height - 16 }, { x: width, y: height - 16 }, { color: RULE, width: 0.5 });
  painter.drawText({ x: 0, y: height - 3 }, "A sample page, painted by Platen. The figures are invented.", {
    size: 8,
    color: FAINT,
  });
}

function paintBanner(painter: Painter, area: Rect, font: Font): void {
  const stops = [{ offset: 0, color: INK }, { offset: 1, color: BLUE }];
  painter.save();
  painter.clipPath(new Path().addRoundedRect(area, 8));
  painter.fillRect(area, { type: "linear", from: { x: 0, y: 0 }, to: { x: area.width, y: area.height }, stops });
  painter.drawEllipse({ x: area.width - 104, y: 26, width: 56, height: 56 }, { fill: AMBER });
  for (const y of [82, 94, 106]) {
    const wave = Path.fromSvg(
      `M${area.width - 300 + y} 124C300 ${y + 20} 340 ${y - 24} 400 ${y - 8}S480 ${y} 520 ${y - 20}V124z`,
    );
    painter.fillPath(wave, "rgb(255 255 255 / 18%)");
  }
  painter.restore();
  painter.drawText({ x: 22, y: 60 }, "Harbour report", { font, size: 30, color: "white" });
  painter.drawText({ x: 23, y: 82 }, "Cargo, ships and berths over twelve months", { size: 11, color: "#cfe0ff" });
}

function paintChart(painter: Painter, area: Rect): void {
  const step = area.width / MONTHS.length;
  const label = { size: 8, color: FAINT };
  const yOf = (tonnes: number): number => area.y + area.height * (1 - tonnes / 500);
  for (let tonnes = 0; tonnes <= 500; tonnes += 100) {
    const y = yOf(tonnes);
    painter.drawLine({ x: area.x, y }, { x: area.x + area.width, y }, { color: RULE, width: 0.5 });
    painter.drawTextBox({ x: 0, y: y - 5, width: area.x - 6, height: 10 }, `${tonnes}`, { ...label, align: "right" });
  }
  MONTHS.forEach((month, index) => {
    const x = area.x + index * step;
    const y = yOf(THIS_YEAR[index]);
    painter.fillRect({ x: x + step * 0.2, y, width: step * 0.6, height: yOf(0) - y }, BLUE);
    painter.drawTextBox({ x, y: yOf(0) + 5, width: step, height: 10 }, month, { ...label, align: "center" });
  });
  const points = LAST_YEAR.map((tonnes, index) => ({ x: area.x + (index + 0.5) * step, y: yOf(tonnes) }));
  const legend = { x: area.x + area.width - 62, y: area.y - 21 };
  painter.drawPolyline(points, { color: AMBER, width: 2, join: "round" });
  painter.drawPoints([...points, legend], { color: AMBER, width: 6, cap: "round" });
  painter.drawText({ x: legend.x + 8, y: legend.y + 3 }, "the year before", label);
}

function paintShares(painter: Painter, area: Rect, bold: Font): void {
  const total = CARGO.reduce((sum, [, tonnes]) => sum + tonnes, 0);
  const left = area.height + 28;
  const ring = { x: area.x + 12, y: area.y + 12, width: area.height - 24, height: area.height - 24 };
  const paintRow = (row: number, cells: readonly string[], font?: Font): void => {
    const y = area.y + row * 22;
    cells.forEach((text, column) => {
      const box = {
        x: left + 16 + column * (area.width - left - 16) / 4,
        y,
        width: (area.width - left - 16) / 4,
        height: 22,
      };
      painter.drawTextBox(box, text, { font, size: 9.5, align: column ? "right" : "left", verticalAlign: "middle" });
    });
    painter.drawLine({ x: left, y: y + 22 }, { x: area.width, y: y + 22 }, { color: row ? RULE : INK, width: 0.5 });
  };
  paintRow(0, ["Cargo", "Thousand tonnes", "Share", "Change"], bold);
  let angle = -90;
  CARGO.forEach(([name, tonnes, change, color], index) => {
    const sweep = 360 * tonnes / total;
    const percent = `${change < 0 ? "−" : "+"}${Math.round(Math.abs(change) * 100)}%`;
    painter.drawArc(ring, angle + 1, sweep - 2, { color, width: 22 });
    painter.drawEllipse({ x: left, y: area.y + 29 + index * 22, width: 8, height: 8 }, { fill: color });
    paintRow(index + 1, [name, tonnes.toLocaleString("en"), `${Math.round(sweep / 3.6)}%`, percent]);
    angle += sweep;
  });
}
