// A Factur-X e-invoice on a PDF letterhead. Run it with: deno run -A examples/invoice.ts [PRINTER]
import { drawDocument, Printer } from "platen";
import { type Invoice, invoiceXml, totalsOf } from "./invoice-xml.ts";
import { target } from "./target.ts";

const INK = "#14213d";
const PLACE = { postcode: "12345", town: "Port Town", country: "DE" };
const INVOICE: Invoice = {
  number: "1042",
  issued: new Date("2027-05-03"),
  due: new Date("2027-06-02"),
  seller: { name: "East Quay Ship Supplies", street: "2 Example Wharf", ...PLACE, vatNumber: "DE123456789" },
  buyer: { name: "Sample Ferries", street: "1 Example Road", ...PLACE, vatNumber: "DE987654321" },
  vatPercent: 19,
  items: [
    { name: "Mooring line", detail: "24 mm, by the metre", count: 120, price: 6.4 },
    { name: "Bow shackle", detail: "galvanised", count: 16, price: 11.25 },
    { name: "Cylindrical fender", detail: "900 mm", count: 6, price: 84 },
    { name: "Antifouling paint", detail: "5 litres", count: 4, price: 139.5 },
    { name: "Delivery", detail: "to the berth", count: 1, price: 45 },
  ],
};
const { buyer, seller } = INVOICE;
const { vat, gross } = totalsOf(INVOICE);
const day = (date: Date): string => date.toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
const euros = (value: number): string => value.toLocaleString("en", { style: "currency", currency: "EUR" });

const printer = new Printer({
  ...await target("invoice.pdf"),
  title: `Invoice ${INVOICE.number}`,
  eInvoice: invoiceXml(INVOICE),
  pageSize: "A4",
  margins: { top: "42mm", right: "20mm", bottom: "22mm", left: "20mm" },
  underlay: new URL("letterhead.pdf", import.meta.url),
  footer: "{title}||Page {page} of {pages}",
});
await printer.print(() =>
  drawDocument(printer, {
    style: { size: 10, color: INK, language: "en" },
    blocks: [
      { type: "heading", text: `Invoice ${INVOICE.number}` },
      {
        type: "table",
        columns: [{ header: "Billed to", width: "*" }, { header: "Issued", width: "25%" }, {
          header: "Due",
          width: "25%",
        }],
        rows: [[
          `${buyer.name}\n${buyer.street}\n${buyer.postcode} ${buyer.town}`,
          day(INVOICE.issued),
          [{ text: day(INVOICE.due), bold: true }],
        ]],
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
        rows: INVOICE.items.map((
          { name, detail, count, price },
        ) => [[{ text: name, bold: true }, `, ${detail}`], count, price, count * price]),
        style: { padding: 8 },
        headerStyle: { fill: INK, color: "white" },
        borders: { outer: false },
        carryForward: true,
      },
      {
        type: "table",
        columns: [{ width: "*", align: "right" }, { width: "18%", format: euros }],
        rows: [[`VAT at ${INVOICE.vatPercent}%`, vat], [[{ text: "To pay", bold: true }], gross]],
        style: { padding: { top: 2, bottom: 2, right: 8 } },
        borders: false,
      },
      {
        type: "markdown",
        text: `Please quote **${INVOICE.number}** when you [pay online](https://example.com/pay). ` +
          `Our VAT number is ${seller.vatNumber}.`,
      },
    ],
  })
);
