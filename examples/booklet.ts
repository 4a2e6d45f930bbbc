// A PDF of eight pages as two sheets to fold. Run it with: deno run -A examples/booklet.ts [PRINTER]
import { Printer, printFiles } from "platen";
import { target } from "./target.ts";

const KNOTS = [
  "Bowline",
  "Clove hitch",
  "Reef knot",
  "Sheet bend",
  "Figure eight",
  "Cleat hitch",
  "Anchor bend",
  "Prusik",
];

// Any PDF will do, by its path or its bytes. This one is made here, so that the example needs no file.
const source = new Printer({ pageSize: "A5", margins: "18mm" });
const { bytes } = await source.print(async (painter) => {
  for (const [index, knot] of KNOTS.entries()) {
    if (index > 0) await source.newPage();
    const color = `oklch(50% 0.12 ${250 + index * 45})`;
    painter.drawText({ x: 0, y: 130 }, `${index + 1}`, { size: 140, color });
    painter.fillRect({ x: 0, y: 156, width: painter.bounds.width, height: 3 }, color);
    painter.drawText({ x: 0, y: 200 }, knot, { size: 30 });
  }
});

await printFiles(bytes!, { ...await target("booklet.pdf"), pageSize: "A4", booklet: true, title: "Eight knots" });
