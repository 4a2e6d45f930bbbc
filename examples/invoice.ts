// An invoice on a PDF letterhead. Run it with: deno run -A examples/invoice.ts [PRINTER]
import { drawDocument, Printer } from "platen";
import { target } from "./target.ts";

const INK = "#14213d";
const ITEMS = [
  { name: "Mooring line", detail: "24 mm, by the metre", count: 120, price: 6.4 },
  { name: "Bow shackle", detail: "galvanised", count: 16, price: 11.25 },
  { name: "Cylindrical fender", detail: "900 mm", count: 6, price: 84 },
  { name: "Antifouling paint", detail: "5 litres", count: 4, price: 139.5 },
  { name: "Delivery", detail: "to the berth", count: 1, price: 45 },
];
const euros = (value: number): string => value.toLocaleString("en", { style: "currency", currency: "EUR" });

const printer = new Printer({
  ...await target("invoice.pdf"),
  title: "Invoice 1042",
  pageSize: "A4",
  margins: { top: "42mm", right: "20mm", bottom: "22mm", left: "20mm" },
  underlay: new URL("letterhead.pdf", import.meta.url),
  footer: "{title}||Page {page} of {pages}",
});
await printer.print(() =>
  drawDocument(printer, {
    style: { size: 10, color: INK, language: "en" },
    blocks: [
      { type: "heading", text: "Invoice 1042" },
      {
        type: "table",
        columns: [{ header: "Billed to", width: "*" }, { header: "Issued", width: "25%" }, {
          header: "Due",
          width: "25%",
        }],
        rows: [["Sample Ferries\n1 Example Road\nPort Town", "3 May", [{ text: "2 June", bold: true }]]],
        style: { padding: { top: 2, bottom: 2, left: 0 } },
        headerStyle: { fill: "transparent", color: "#667085" },
        borders: false,
      },
      {
        type: "table",
        columns: [
          { header: "Item", width: "*" },
          { header: "Quantity" },
          { header: "Price", format: euros },
          { header: "Amount", format: euros, total: true },
        ],
        rows: ITEMS.map((
          { name, detail, count, price },
        ) => [[{ text: name, bold: true }, `, ${detail}`], count, price, count * price]),
        style: { padding: 8 },
        headerStyle: { fill: INK, color: "white" },
        borders: { outer: false },
        carryForward: true,
      },
      {
        type: "markdown",
        text: "Please quote **1042** when you [pay online](https://example.com/pay), *within 30 days*.",
      },
    ],
  })
);
