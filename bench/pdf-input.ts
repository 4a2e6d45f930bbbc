// PDFs to URF at 600 dpi, beside Ghostscript and MuPDF. MuPDF writes PWG, which has the same lines.
import { type CommandLine, report, script, type Suite, timeCommands } from "./measure.ts";
import { ghostscript, mupdf, peers } from "./peers.ts";
import { makeScene } from "./race/make.ts";

const PAGES = { text: 40, ledger: 20, chart: 6, photo: 2 };

export const pdfInput: Suite = async ({ folder, runs, only }) => {
  for (const [name, count] of Object.entries(PAGES)) {
    if (only.length > 0 && !only.includes(name)) continue;
    const { job: { colorMode }, pdf } = await makeScene(name, folder, count), output = `${folder}/out.urf`;
    const space = colorMode === "gray" ? "gray" : "rgb", peerJob = { pdf, output, dpi: 600 };
    const commands: Record<string, CommandLine> = {
      Platen: script("../src/cli/main.ts", "render", pdf, "-o", output, "--color-mode", colorMode),
    };
    for (const [peer, program] of peers("Ghostscript").slice(-1)) {
      commands[peer] = ghostscript(program, peerJob, `-sDEVICE=urf${space}`);
    }
    for (const [peer, program] of peers("MuPDF").slice(-1)) {
      commands[peer] = mupdf(program, peerJob, "pwg", space);
    }
    report(`${name} from PDF to URF`, count, "pages", timeCommands(commands, runs, { output }));
  }
};
