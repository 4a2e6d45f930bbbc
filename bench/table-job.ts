// usage: table-job.ts platen|autotable|pdfmake ROWS OUTPUT [EARLIER], or table-job.ts csv INPUT OUTPUT
// Each prints a striped or ruled table in 9 point type on A4 landscape, with its header repeated, to a compressed PDF.
// It then gives the job's milliseconds, and its peak memory. It has done the same job EARLIER times before.
import { createRequire } from "node:module";
import { printPeak } from "./peak.ts";
import { HEADINGS, orderRow } from "./table-rows.ts";

const [job, input, output, earlier = "0"] = Deno.args;
const require = createRequire(import.meta.url);
const rows = Array.from({ length: Number(input) }, (_, index) => orderRow(index));

const JOBS: Record<string, () => Promise<unknown>> = {
  async platen() {
    const { drawTable, Printer } = await import("../src/mod.ts");
    const printer = new Printer({ output, orientation: "landscape" });
    await printer.print(() => drawTable(printer, { columns: HEADINGS.map((header) => ({ header })), rows }));
  },
  async csv() {
    await (await import("../src/mod.ts")).printFiles(input, { output });
  },
  autotable() {
    const document = new (require("jspdf").jsPDF)({ orientation: "landscape", unit: "pt", compress: true });
    const styles = { fontSize: 9, cellPadding: 2.5 };
    require("jspdf-autotable").autoTable(document, { head: [HEADINGS], body: rows, margin: 28, styles });
    return Deno.writeFile(output, new Uint8Array(document.output("arraybuffer")));
  },
  pdfmake() {
    const pdfmake = require("pdfmake");
    pdfmake.addFonts(require("pdfmake/standard-fonts/Helvetica"));
    return pdfmake.createPdf({
      pageOrientation: "landscape",
      pageMargins: 28,
      defaultStyle: { font: "Helvetica", fontSize: 9 },
      content: [{ table: { headerRows: 1, body: [[...HEADINGS], ...rows] } }],
    }).write(output);
  },
};

for (let count = 0; count < Number(earlier); count++) await JOBS[job]();
const start = performance.now();
await JOBS[job]();
console.log(performance.now() - start);
printPeak();
