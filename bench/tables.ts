// Tables: against other JavaScript libraries, and at a million rows.
import { join } from "node:path";
import { type CommandLine, peakMegabytes, report, script, type Settings, type Suite, timeCommands } from "./measure.ts";
import { HEADINGS, orderRow } from "./table-rows.ts";

/** TABLE_SCALE=0.1 runs every case on a tenth of its rows. */
const SCALE = Number(Deno.env.get("TABLE_SCALE") ?? 1);
const CASES = { peers: againstPeers, million };

export const tables: Suite = async (settings) => {
  for (const [name, measure] of Object.entries(CASES)) {
    if (settings.only.length === 0 || settings.only.includes(name)) await measure(settings);
  }
};

function againstPeers({ folder, runs }: Settings): void {
  const rows = Math.round(10_000 * SCALE);
  const names = { "Platen": "platen", "jsPDF-AutoTable": "autotable", "pdfmake": "pdfmake" };
  const commands = (...flags: string[]): Record<string, CommandLine> =>
    Object.fromEntries(
      Object.entries(names).map(([title, name]) => {
        return [title, script("table-job.ts", name, String(rows), join(folder, `${name}.pdf`), ...flags)];
      }),
    );
  report(`peers: ${rows} rows × 12 columns to PDF, whole processes`, rows, "rows", timeCommands(commands(), runs));
  report(
    "the sixth such job of a process",
    rows,
    "rows",
    timeCommands(commands("5"), runs, { stated: parseFloat }),
  );
}

async function million({ folder }: Settings): Promise<void> {
  console.log("million: 12 columns from CSV to PDF, once each");
  const input = join(folder, "orders.csv");
  const seconds = [];
  for (const rows of [100_000, 1_000_000].map((count) => Math.round(count * SCALE))) {
    await Deno.writeFile(input, ReadableStream.from(csvOf(rows)).pipeThrough(new TextEncoderStream()));
    const start = performance.now();
    const peak = peakMegabytes(script("table-job.ts", "csv", input, join(folder, "orders.pdf")));
    seconds.push((performance.now() - start) / 1000);
    console.log(
      `  ${String(rows).padStart(9)} rows${seconds.at(-1)!.toFixed(2).padStart(9)} s${peak.toFixed(0).padStart(7)} MB`,
    );
  }
  console.log(`  ten times the rows take ${(seconds[1] / seconds[0]).toFixed(1)} times as long`);
}

function* csvOf(rows: number): Generator<string> {
  yield `${HEADINGS}\n`;
  for (let start = 0; start < rows; start += 1000) {
    yield Array.from({ length: Math.min(1000, rows - start) }, (_, index) => `${orderRow(start + index)}\n`).join("");
  }
}
