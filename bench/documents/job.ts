// usage: job.ts blocks|pdfmake PAGES OUTPUT, job.ts file INPUT OUTPUT, or job.ts platen-invoice|pdfmake-invoice COUNT
// A report's job ends by giving its peak memory. An invoice's gives the median milliseconds of the last half of them.
import { createRequire } from "node:module";
import type { Block } from "../../src/mod.ts";
import { printPeak } from "../peak.ts";
import { ARIMO } from "./fonts.ts";
import { LINK, type Part, report } from "./report.ts";

const [job, input, output] = Deno.args;
const MARGIN = 22 * 72 / 25.4;

function invoice(number: number): Part[] {
  const rows = Array.from(
    { length: 12 },
    (_, at) => [`Mooring line, ${number + at} mm`, `${at + 1}`, "€6.40", `€${(6.4 * (at + 1)).toFixed(2)}`],
  );
  return [
    { kind: "heading", level: 1, text: `Invoice ${number}` },
    { kind: "paragraph", runs: [{ text: "Sample Ferries", mark: "bold" }, { text: "\n1 Example Road\nPort Town" }] },
    { kind: "table", rows: [["Item", "Quantity", "Price", "Amount"], ...rows] },
    {
      kind: "paragraph",
      runs: [{ text: "Please pay within " }, { text: "30 days", mark: "bold" }, { text: ", at " }, {
        text: "our site",
        mark: "link",
      }, { text: "." }],
    },
  ];
}

async function withPlaten(): Promise<(parts: Iterable<Part>) => Promise<unknown>> {
  const { drawDocument, Printer } = await import("../../src/mod.ts");
  function* blocks(parts: Iterable<Part>): Generator<Block> {
    for (const part of parts) {
      if (part.kind === "heading") yield { type: "heading", level: part.level, text: part.text };
      else if (part.kind === "list") yield { type: "list", items: part.items };
      else if (part.kind === "table") yield { type: "table", rows: part.rows, headerRows: 1 };
      else {yield part.runs.map(({ text, mark }) =>
          !mark ? text : mark === "link" ? { text, link: LINK } : { text, [mark]: true }
        );}
    }
  }
  return (parts) => {
    const printer = new Printer({ output, margins: MARGIN, footer: "{page}" });
    return printer.print(() => drawDocument(printer, { blocks: blocks(parts) }));
  };
}

function withPdfmake(): (parts: Iterable<Part>) => Promise<unknown> {
  const pdfmake = createRequire(import.meta.url)("pdfmake");
  const [normal, bold, italics, bolditalics] = ARIMO;
  const marks = { bold: { bold: true }, italic: { italics: true }, link: { link: LINK, color: "blue" } };
  pdfmake.addFonts({ Arimo: { normal, bold, italics, bolditalics } });
  pdfmake.setUrlAccessPolicy?.(() => false);
  pdfmake.setLocalAccessPolicy?.(() => true);
  const nodeOf = (part: Part): object => {
    const margin = [0, 0, 0, 8];
    if (part.kind === "heading") {
      return { text: part.text, bold: true, fontSize: part.level === 1 ? 21 : 15, margin: [0, 10, 0, 6] };
    }
    if (part.kind === "list") return { ul: [...part.items], margin };
    if (part.kind === "table") {
      return { table: { headerRows: 1, body: part.rows.map((row) => [...row]) }, fontSize: 9.7, margin };
    }
    return { text: part.runs.map(({ text, mark }) => ({ text, ...mark && marks[mark] })), margin };
  };
  return (parts) => {
    const pdf = pdfmake.createPdf({
      pageMargins: MARGIN,
      defaultStyle: { font: "Arimo", fontSize: 10.5, lineHeight: 1.25 },
      footer: (page: number) => ({ text: `${page}`, alignment: "center" }),
      content: Array.from(parts, nodeOf),
    });
    return output ? pdf.write(output) : pdf.getBuffer();
  };
}

if (job === "file") await (await import("../../src/mod.ts")).printFiles(input, { output, footer: "{page}" });
else {
  const print = job.startsWith("pdfmake") ? withPdfmake() : await withPlaten();
  const times = [];
  for (let number = 1; job.endsWith("invoice") && number <= Number(input); number++) {
    const start = performance.now();
    await print(invoice(number));
    times.push(performance.now() - start);
  }
  if (times.length > 0) console.log(times.slice(times.length / 2).sort((a, b) => a - b)[times.length >> 2]);
  else await print(report(Number(input)));
}
printPeak();
