// Paints the letterhead that the invoice stands on. Run it with: deno run -A examples/letterhead.ts
import { loadSvg, placePicture, Printer } from "platen";
import { target } from "./target.ts";

const MARGIN = 57;
const logo = await loadSvg(new URL("logo.svg", import.meta.url));

const printer = new Printer({ ...await target("letterhead.pdf"), pageSize: "A4", margins: 0 });
await printer.print((painter) => {
  const { width } = painter.bounds;
  placePicture(painter, { x: MARGIN, y: 36, width: 165, height: 44 }, logo);
  painter.drawTextBox({ x: MARGIN, y: 40, width: width - 2 * MARGIN, height: 40 }, [
    { text: "East Quay Ship Supplies\n", bold: true },
    "2 Example Wharf, Port Town\n",
    { text: "example.com", link: "https://example.com" },
  ], { size: 8.5, lineHeight: 1.4, color: "#667085", align: "right" });
  painter.fillRect({ x: MARGIN, y: 92, width: width - 2 * MARGIN, height: 1.5 }, "#14213d");
});
