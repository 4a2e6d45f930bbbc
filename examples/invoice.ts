// An invoice with an SVG logo. Run it with: deno run -A examples/invoice.ts [PRINTER]
import { drawTable, Font, loadSvg, placePicture, Printer } from "platen";
import { target } from "./target.ts";

const INK = "#14213d";
const MUTED = "#667085";
const ITEMS = [
  { item: "Mooring line, 24 mm, by the metre", count: 120, price: 6.4 },
  { item: "Bow shackle, galvanised", count: 16, price: 11.25 },
  { item: "Cylindrical fender, 900 mm", count: 6, price: 84 },
  { item: "Antifouling paint, 5 litres", count: 4, price: 139.5 },
  { item: "Delivery to the berth", count: 1, price: 45 },
];
const euros = (value: number): string => value.toLocaleString("en", { style: "currency", currency: "EUR" });
const logo = await loadSvg(new URL("logo.svg", import.meta.url));
const bold = await Font.find({ family: "sans-serif", weight: "bold" });

const printer = new Printer({ ...await target("invoice.pdf"), pageSize: "A4", margins: "20mm", title: "Invoice 1042" });
await printer.print(async (painter) => {
  const { width } = painter.bounds;
  const body = { size: 10, lineHeight: 1.5, color: INK };
  placePicture(painter, { x: 0, y: 0, width: 180, height: 48 }, logo);
  painter.drawTextBox({ x: 0, y: 8, width, height: 40 }, "Invoice 1042", { size: 26, color: INK, align: "right" });

  const facts = [["BILLED TO", "Sample Ferries\n1 Example Road\nPort Town"], ["ISSUED", "3 May"], ["DUE", "2 June"]];
  facts.forEach(([label, text], index) => {
    const x = index * width / 3;
    painter.drawText({ x, y: 104 }, label, { font: bold, size: 8, color: MUTED, letterSpacing: 1 });
    painter.drawTextBox({ x, y: 110, width: width / 3, height: 60 }, text, body);
  });

  const { bottom } = await drawTable(printer, {
    top: 190,
    columns: [
      { key: "item", header: "Item", width: width - 240 },
      { key: "count", header: "Quantity", width: 70 },
      { key: "price", header: "Price", width: 80, format: euros },
      { key: "amount", header: "Amount", width: 90, format: euros, total: true },
    ],
    rows: ITEMS.map((row) => ({ ...row, amount: row.count * row.price })),
    style: { size: 10, color: INK, padding: 8 },
    headerStyle: { fill: INK, color: "white" },
    borders: { vertical: false, outer: false, color: "#d5dae3" },
    stripes: false,
  });
  painter.drawText({ x: 0, y: bottom + 36 }, "Please quote the invoice's number when you pay.", {
    ...body,
    color: MUTED,
  });
});
