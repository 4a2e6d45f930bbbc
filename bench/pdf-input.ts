// A PDF in, and 600 dpi raster out, beside Ghostscript and MuPDF; and what a very long PDF costs.
import { printFiles } from "platen";
import { type CommandLine, peakMegabytes, report, script, type Suite, timeCommands } from "./measure.ts";
import { ghostscript, mupdf, type PeerJob, peers } from "./peers.ts";
import { DOCUMENTS } from "./race/documents.ts";

const LONG_PAGES = 5000;
/** What each peer calls a colour mode. A Ghostscript without CUPS has URF, with the same lines, but not in one bit. */
const MODES = {
  color: { space: 19, bits: 8, urf: "urfrgb", mupdf: "rgb" },
  gray: { space: 18, bits: 8, urf: "urfgray", mupdf: "gray" },
  mono: { space: 3, bits: 1, urf: undefined, mupdf: "mono" },
};

export function renderPdf(pdf: string, output: string, ...flags: string[]): CommandLine {
  return script("../src/cli/main.ts", "render", pdf, "-o", output, "--resolution", "600", ...flags);
}

function peersOf(job: PeerJob, mode: keyof typeof MODES): Record<string, CommandLine> {
  const { space, bits, urf } = MODES[mode];
  const devices = [
    ["-sDEVICE=pwgraster", `-dcupsColorSpace=${space}`, `-dcupsBitsPerColor=${bits}`],
    [`-sDEVICE=${urf ?? "pbmraw"}`],
  ];
  return Object.fromEntries([
    ...peers("Ghostscript").map(([peer, program], index) => [peer, ghostscript(program, job, ...devices[index])]),
    ...peers("MuPDF").slice(-1).map(([peer, program]) => [peer, mupdf(program, job, "pwg", MODES[mode].mupdf)]),
  ]);
}

export const pdfInput: Suite = async ({ folder, runs, only }) => {
  for (const [name, { pages, make }] of Object.entries(DOCUMENTS)) {
    if (only.length > 0 && !only.includes(name)) continue;
    const job = { pdf: await make(folder, pages), output: `${folder}/out.pwg`, dpi: 600 };
    for (const mode of ["color", "gray", "mono"] as const) {
      const commands = { Platen: renderPdf(job.pdf, job.output, "--color-mode", mode), ...peersOf(job, mode) };
      report(`${name}, from a PDF, in ${mode}`, pages, "pages", timeCommands(commands, runs, job));
    }
  }
};

export const longPdf: Suite = async ({ folder, runs }) => {
  const output = `${folder}/out.pwg`;
  const commands: Record<string, CommandLine> = {};
  for (const pages of [1, LONG_PAGES]) {
    const page = (index: number): string => `Line of page ${index + 1}, with words enough to fill it.\n`.repeat(50);
    const text = Array.from({ length: pages }, (_, index) => page(index)).join("\f");
    await printFiles(new TextEncoder().encode(text), { inputType: "text", output: `${folder}/${pages}.pdf` });
    commands[pages] = renderPdf(`${folder}/${pages}.pdf`, output, "--pages", "1");
  }
  const times = timeCommands(commands, runs, { output });
  console.log(`page 1 of ${LONG_PAGES}: ${(times[LONG_PAGES] / times[1]).toFixed(2)}× the time of a one-page file`);
  const peak = peakMegabytes(script("file-job.ts", `${folder}/${LONG_PAGES}.pdf`));
  console.log(`all ${LONG_PAGES} pages: ${peak.toFixed(0)} MB`);
};
