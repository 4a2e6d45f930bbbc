// HTML to PDF: a Bootstrap invoice against Chromium and WeasyPrint, cold and warm, and a long table.
// CHROMIUM, WEASYPRINT and NODE may name those programs. EARLIER may name a checkout of another version of Platen.
import { spawnSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { install } from "../cold.ts";
import { type CommandLine, median, pathOf, run, script, type Settings, type Suite, timeCommands } from "../measure.ts";
import { invoice, ledger } from "./pages.ts";

const CASES = { cold, warm, table };
const INVOICES = 200;
const ROWS = 20_000;
const CHROMIUM = Deno.env.get("CHROMIUM") ?? "chromium";
const WEASYPRINT = Deno.env.get("WEASYPRINT") ?? "weasyprint";
const NODE = Deno.env.get("NODE") ?? "node";

export const html: Suite = (settings) => {
  const { folder, only } = settings;
  copyFileSync(pathOf("../node_modules/bootstrap/dist/css/bootstrap.min.css"), join(folder, "bootstrap.min.css"));
  const command = install(join(folder, "html"));
  for (const [name, measure] of Object.entries(CASES)) {
    if (only.length === 0 || only.includes(name)) measure(settings, command);
  }
  return Promise.resolve();
};

function has(program: string): boolean {
  const isThere = !spawnSync(program, ["--version"]).error;
  if (!isThere) console.log(`  ${program} is not installed, and is left out.`);
  return isThere;
}

function inChromium(folder: string, input: string, output: string): CommandLine {
  const flags = ["--headless", "--no-sandbox", "--disable-background-networking", "--no-pdf-header-footer"];
  return [CHROMIUM, ...flags, `--user-data-dir=${join(folder, "profile")}`, `--print-to-pdf=${output}`, input];
}

function compare(times: Record<string, number>, unit = "ms"): void {
  const peers = Object.entries(times).filter(([name]) => !name.startsWith("Platen"));
  for (const [name, time] of Object.entries(times)) {
    const ratios = name.startsWith("Platen")
      ? peers.map(([peer, theirs]) => `  ${(theirs / time).toFixed(2)}× ${peer}`)
      : [];
    console.log(`  ${name.padEnd(24)}${time.toFixed(1).padStart(8)} ${unit}${ratios.join("")}`);
  }
}

function cold({ folder, runs }: Settings, command: string): void {
  const [input, output] = ["invoice.html", "invoice.pdf"].map((name) => join(folder, name));
  writeFileSync(input, invoice(1));
  const args = ["render", input, "-o", output];
  console.log("cold: a Bootstrap invoice to PDF, whole processes");
  compare(timeCommands(
    {
      "Platen, installed, Deno": [Deno.execPath(), "run", "-A", command, ...args],
      "Platen, installed, Node": [NODE, command, ...args],
      "Platen, the checkout": script("../src/cli/main.ts", ...args),
      ...has(CHROMIUM) && { Chromium: inChromium(folder, input, output) },
      ...has(WEASYPRINT) && { WeasyPrint: [WEASYPRINT, "--quiet", input, output] },
    },
    3 * runs,
    { output },
  ));
}

function warm({ folder, runs }: Settings, command: string): void {
  const server = (...args: string[]): CommandLine => script("html/server.ts", folder, `${INVOICES}`, ...args);
  const commands = Object.entries({
    Platen: server("platen", join(dirname(command), "mod.js")),
    ...has(CHROMIUM) && { Chromium: server("chromium", CHROMIUM) },
  });
  const rounds = Array.from({ length: runs }, () => commands.map(([, line]) => run(line).split(" ").map(Number)));
  const figures = (which: number): Record<string, number> =>
    Object.fromEntries(commands.map(([name], at) => [name, median(rounds.map((round) => round[at][which]))]));
  console.log(
    `warm: the same in memory, the median of the last ${INVOICES / 2} of ${INVOICES}, and the memory after them`,
  );
  compare(figures(0));
  compare(figures(1), "MB");
}

function table({ folder, runs }: Settings): void {
  const [input, output] = ["ledger.html", "ledger.pdf"].map((name) => join(folder, name));
  writeFileSync(input, ledger(ROWS));
  const args = ["render", input, "-o", output];
  const earlier = Deno.env.get("EARLIER");
  console.log(`table: ${ROWS} rows with collapsed borders to PDF, whole processes`);
  compare(timeCommands(
    {
      Platen: script("../src/cli/main.ts", ...args),
      ...has(CHROMIUM) && { Chromium: inChromium(folder, input, output) },
      ...earlier &&
        {
          "the earlier version": [
            Deno.execPath(),
            "run",
            "-A",
            "--config",
            join(earlier, "deno.json"),
            join(earlier, "src/cli/main.ts"),
            ...args,
          ],
        },
    },
    runs,
    { output },
  ));
}
