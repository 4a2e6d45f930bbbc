// Workbooks to PDF against LibreOffice, how formulas' time grows, and the memory of a million rows.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type CommandLine,
  median,
  peakMegabytes,
  report,
  run,
  script,
  type Settings,
  type Suite,
  timeCommands,
} from "../measure.ts";
import { formulaWorkbook, workbook } from "./books.ts";

const CASES = {
  small: (settings: Settings) => race(settings, 30),
  long: (settings: Settings) => race(settings, 100_000),
  formulas: (settings: Settings) => growth(settings, "formulas"),
  countif: (settings: Settings) => growth(settings, "rule"),
  memory,
};
const MILLION = 1_000_000;

export const workbooks: Suite = async (settings) => {
  for (const [name, measure] of Object.entries(CASES)) {
    if (settings.only.length === 0 || settings.only.includes(name)) await measure(settings);
  }
};

async function race({ folder, runs }: Settings, rows: number): Promise<void> {
  const input = join(folder, "book.xlsx");
  await Deno.writeFile(input, workbook(rows, true));
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  const commands: Record<string, CommandLine> = {
    Platen: script("../src/cli/main.ts", "render", input, "-o", join(folder, "ours.pdf")),
  };
  // Its first start makes a profile, which is not timed.
  if (spawnSync("soffice", [profile, "--headless", "--terminate_after_init"]).error) {
    console.log("  LibreOffice is not installed, and is left out.");
  } else commands.LibreOffice = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, input];
  report(`a designed sheet of ${rows} rows to PDF, whole processes`, rows, "rows", timeCommands(commands, runs));
}

/** In CPU time, which a busy machine changes little. */
async function growth({ folder, runs }: Settings, kind: "formulas" | "rule"): Promise<void> {
  const seconds = [];
  for (const rows of [10_000, 100_000]) {
    const input = join(folder, "formulas.xlsx");
    await Deno.writeFile(input, formulaWorkbook(rows, kind));
    const command = script("workbooks/job.ts", input, "spreadsheet", join(folder, "formulas.pdf"));
    seconds.push(median(Array.from({ length: runs }, () => parseFloat(run(command)))));
  }
  const [short, long] = seconds;
  const what = kind === "rule" ? "a COUNTIF rule on its whole column" : "seven formulas a row";
  console.log(
    `${what}: 10,000 rows in ${short.toFixed(1)} s, 100,000 in ${long.toFixed(1)} s, ${(long / short).toFixed(1)}×`,
  );
}

async function memory({ folder }: Settings): Promise<void> {
  const input = join(folder, "million.xlsx");
  await Deno.writeFile(input, workbook(MILLION, false));
  for (const layout of ["table", "spreadsheet"]) {
    const peak = peakMegabytes(script("workbooks/job.ts", input, layout, join(folder, "million.pdf")));
    console.log(`a million plain rows as a ${layout}: ${peak.toFixed(0)} MB`);
  }
}
