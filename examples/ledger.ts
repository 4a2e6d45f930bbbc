// A ledger two pages wide, with its sums carried forward. Run it with: deno run -A examples/ledger.ts [PRINTER]
import { drawTable, Printer, type Row } from "platen";
import { target } from "./target.ts";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const COSTS = ["Fuel", "Pilotage", "Repairs", "Stores", "Towage"];
const format = (value: number): string => value.toLocaleString("en", { minimumFractionDigits: 2 });

function* accounts(): Generator<Row> {
  for (let account = 0; account < 50; account++) {
    const amounts = MONTHS.map((_, month) => Math.round(2e5 + 3e5 * Math.sin(account * 7 + month)) / 100);
    yield [`${4000 + account} ${COSTS[account % 5]}, berth ${1 + Math.floor(account / 5)}`, ...amounts];
  }
}

const printer = new Printer({
  ...await target("ledger.pdf"),
  pageSize: "A4",
  orientation: "landscape",
  title: "Ledger",
});
await printer.print(() =>
  drawTable(printer, {
    caption: ["Costs by account", "Sample figures, in euros"],
    columns: [
      { header: "Account", width: "55mm" },
      ...MONTHS.map((header) => ({ header, width: "36mm", format, total: true })),
    ],
    rows: accounts(),
    headerColumns: 1,
    carryForward: true,
    headerStyle: { fill: "#14213d", color: "white" },
    cellStyle: ({ value }) => typeof value === "number" && value < 0 ? { color: "crimson" } : undefined,
    pageFooter: { left: "{tile}", right: "Page {page} of {pages}" },
  })
);
