// The whole process: where its CPU goes, what a job costs before its first page and for each, and how soon it is warm.
import { rmSync, writeFileSync } from "node:fs";
import { hasPerf, printProfile, profileOf, timeOf } from "./cpu.ts";
import { type CommandLine, median, run, script, type Suite, timeCommands } from "./measure.ts";
import { renderPdf } from "./pdf-input.ts";
import { DOCUMENTS } from "./race/documents.ts";
import { NOWHERE } from "./peak.ts";

const LONG_TEXT = 500;
const JOB_PAGES = 100;
const LISTED_FUNCTIONS = 8;

function timeStart(folder: string, runs: number): void {
  writeFileSync(`${folder}/empty.js`, "");
  const { empty, version } = timeCommands({
    empty: [Deno.execPath(), "run", "--no-config", `${folder}/empty.js`],
    version: script("../src/cli/main.ts", "--version"),
  }, 5 * runs);
  console.log(`platen --version: ${(version / empty).toFixed(1)} times an empty program`);
}

function timeJobs(command: CommandLine, runs: number): void {
  const processes = Array.from({ length: runs }, (): number[] => JSON.parse(run(command)));
  const ratioOf = (job: number): string =>
    median(processes.map((times) => times[job] / median(times.slice(2)))).toFixed(2);
  console.log(`a process's first job takes ${ratioOf(0)} times a later one, and its second ${ratioOf(1)}`);
}

export const wholeProcess: Suite = async ({ folder, runs, only }) => {
  const output = `${folder}/out.pwg`;
  if (only.length === 0) {
    timeStart(folder, runs);
    timeJobs(script("repeated-job.ts", await DOCUMENTS.text.make(folder, JOB_PAGES), output), runs);
  }
  if (!hasPerf()) console.log("Install Linux's perf to see the CPU by thread and by kind.");
  for (const [name, document] of Object.entries(DOCUMENTS)) {
    if (only.length > 0 && !only.includes(name)) continue;
    const pages = name === "text" ? LONG_TEXT : 2 * document.pages;
    const pdf = await document.make(folder, pages);
    // A file in memory is slower to write as it grows, which would bend the line.
    const first = (count: number): CommandLine => renderPdf(pdf, NOWHERE, "--format", "pwg", "--pages", `1-${count}`);
    const few = Math.ceil(pages / 5);
    const times = timeCommands({ few: first(few), all: first(pages) }, runs);
    const perPage = (times.all - times.few) / (pages - few);
    const fixed = times.all - pages * perPage;
    console.log(
      `\n${name}, ${pages} pages: ${fixed.toFixed(0)} ms fixed, and ${perPage.toFixed(1)} ms a page, unwritten`,
    );
    if (!hasPerf()) continue;
    // V8's flags are part of the key to Deno's cache of compiled code, so the first run only fills that.
    const [, profile] = [0, 1].map(() => {
      rmSync(output, { force: true });
      return profileOf(renderPdf(pdf, output), folder);
    });
    printProfile(profile, LISTED_FUNCTIONS);
    const share = (timeOf(profile, "kernel") + timeOf(profile, "writing")) / profile.total;
    console.log(`  the kernel and the writing are ${Math.round(100 * share)}% of the CPU`);
  }
};
