// Documents: a long report against Chromium, pdfmake and Typst, its memory, and one invoice after another.
// TYPST and CHROMIUM may name those programs, if they are not on the PATH.
import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { Picture } from "../../src/mod.ts";
import { type CommandLine, peakMegabytes, script, type Settings, type Suite, timeCommands } from "../measure.ts";
import { ARIMO } from "./fonts.ts";
import { asHtml, asMarkdown, asTypst, report } from "./report.ts";

const CASES = { report: againstPeers, memory, invoice };
const PAGES = 300;
const LONG = 3000;
const INVOICES = 200;

export const documents: Suite = async (settings) => {
  for (const [name, measure] of Object.entries(CASES)) {
    if (settings.only.length === 0 || settings.only.includes(name)) await measure(settings);
  }
};

const job = (...args: string[]): CommandLine => script("documents/job.ts", ...args);

async function againstPeers({ folder, runs }: Settings): Promise<void> {
  const at = (name: string): string => join(folder, name);
  await Deno.writeTextFile(at("report.md"), asMarkdown(report(PAGES)));
  await Deno.writeTextFile(at("report.html"), asHtml(report(PAGES), ARIMO));
  await Deno.writeTextFile(at("report.typ"), asTypst(report(PAGES)));
  const typst = Deno.env.get("TYPST") ?? "typst";
  const chromium = Deno.env.get("CHROMIUM") ?? "chromium";
  const commands: Record<string, CommandLine> = {
    "Platen, from blocks": job("blocks", `${PAGES}`, at("0.pdf")),
    "Platen, from Markdown": script(
      "../src/cli/main.ts",
      "render",
      at("report.md"),
      "-o",
      at("1.pdf"),
      "--footer",
      "{page}",
    ),
    "pdfmake": job("pdfmake", `${PAGES}`, at("2.pdf")),
    "Chromium": [
      chromium,
      "--headless",
      "--no-sandbox",
      "--disable-background-networking",
      "--no-pdf-header-footer",
      `--user-data-dir=${at("profile")}`,
      `--print-to-pdf=${at("3.pdf")}`,
      at("report.html"),
    ],
    "Typst": [
      typst,
      "compile",
      "--ignore-system-fonts",
      "--font-path",
      dirname(dirname(ARIMO[0])),
      at("report.typ"),
      at("4.pdf"),
    ],
  };
  const outputs = Object.fromEntries(Object.keys(commands).map((name, index) => [name, at(`${index}.pdf`)]));
  for (const [name, [program]] of Object.entries(commands)) {
    if (!spawnSync(program, ["--version"]).error) continue;
    console.log(`  ${name} is not installed, and is left out.`);
    delete commands[name];
  }
  const times = timeCommands(commands, runs);
  const [blocks, markdown] = Object.values(times);
  console.log(`report: about ${PAGES} pages to PDF, whole processes`);
  for (const [name, time] of Object.entries(times)) {
    const ratios = name.startsWith("Platen")
      ? ""
      : `  Platen is ${(time / blocks).toFixed(2)}× from blocks, ${(time / markdown).toFixed(2)}× from Markdown`;
    console.log(
      `  ${name.padEnd(22)}${`${await countPages(outputs[name])}`.padStart(5)} pages${
        time.toFixed(0).padStart(7)
      } ms${ratios}`,
    );
  }
}

async function memory({ folder }: Settings): Promise<void> {
  const output = join(folder, "long.pdf");
  const input = join(folder, "long.md");
  await Deno.writeTextFile(input, asMarkdown(report(LONG)));
  console.log("memory: a report ten times as long, once each");
  for (
    const [name, command] of [["blocks", job("blocks", `${LONG}`, output)], [
      "Markdown",
      job("file", input, output),
    ]] as const
  ) {
    const peak = peakMegabytes(command);
    console.log(
      `  from ${name.padEnd(10)}${`${await countPages(output)}`.padStart(6)} pages${peak.toFixed(0).padStart(6)} MB`,
    );
  }
}

function invoice({ runs }: Settings): void {
  const commands = { Platen: job("platen-invoice", `${INVOICES}`), pdfmake: job("pdfmake-invoice", `${INVOICES}`) };
  const { Platen, pdfmake } = timeCommands(commands, runs, { stated: parseFloat });
  console.log(
    `invoice: one page to a PDF in memory, the median of the last ${INVOICES / 2} of ${INVOICES} in a process`,
  );
  console.log(`  Platen ${Platen.toFixed(2)} ms, pdfmake ${pdfmake.toFixed(2)} ms: ${(pdfmake / Platen).toFixed(1)}×`);
}

async function countPages(path: string): Promise<number> {
  let count = 0;
  for await (const _ of Picture.loadPages(path)) count++;
  return count;
}
