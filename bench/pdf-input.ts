// A PDF in, and 600 dpi colour raster out, beside Ghostscript and MuPDF; and what a very long PDF costs.
import { printFiles } from "platen";
import { type CommandLine, peakMegabytes, report, script, type Suite, timeCommands } from "./measure.ts";
import { ghostscript, mupdf, peers } from "./peers.ts";
import { DOCUMENTS } from "./race/documents.ts";

const LONG_PAGES = 5000;
const PWG_DEVICE = ["-sDEVICE=pwgraster", "-dcupsColorSpace=19", "-dcupsBitsPerColor=8"];
/** For a build without CUPS. URF has the same lines as PWG. */
const URF_DEVICE = ["-sDEVICE=urfrgb"];

function render(pdf: string, output: string, ...flags: string[]): CommandLine {
  return script("../src/cli/main.ts", "render", pdf, "-o", output, "--resolution", "600", ...flags);
}

export const pdfInput: Suite = async ({ folder, runs, only }) => {
  for (const [name, { pages, make }] of Object.entries(DOCUMENTS)) {
    if (only.length > 0 && !only.includes(name)) continue;
    const job = { pdf: await make(folder, pages), output: `${folder}/out.pwg`, dpi: 600 };
    const commands: Record<string, CommandLine> = { Platen: render(job.pdf, job.output) };
    for (const [index, [peer, program]] of peers("Ghostscript").entries()) {
      commands[peer] = ghostscript(program, job, ...index === 0 ? PWG_DEVICE : URF_DEVICE);
    }
    for (const [peer, program] of peers("MuPDF").slice(-1)) commands[peer] = mupdf(program, job, "pwg", "rgb");
    report(`${name}, from a PDF`, pages, "pages", timeCommands(commands, runs, job));
  }
};

export const longPdf: Suite = async ({ folder, runs }) => {
  const output = `${folder}/out.pwg`;
  const commands: Record<string, CommandLine> = {};
  for (const pages of [1, LONG_PAGES]) {
    const page = (index: number): string => `Line of page ${index + 1}, with words enough to fill it.\n`.repeat(50);
    const text = Array.from({ length: pages }, (_, index) => page(index)).join("\f");
    await printFiles(new TextEncoder().encode(text), { inputType: "text", output: `${folder}/${pages}.pdf` });
    commands[pages] = render(`${folder}/${pages}.pdf`, output, "--pages", "1");
  }
  const times = timeCommands(commands, runs, { output });
  console.log(`page 1 of ${LONG_PAGES}: ${(times[LONG_PAGES] / times[1]).toFixed(2)}× the time of a one-page file`);
  const peak = peakMegabytes(script("file-job.ts", `${folder}/${LONG_PAGES}.pdf`));
  console.log(`all ${LONG_PAGES} pages: ${peak.toFixed(0)} MB`);
};
