// PDFs to URF at 600 dpi, beside Ghostscript and MuPDF. MuPDF writes PWG, which has the same lines.
import { type CommandLine, peers, report, script, type Suite, timeCommands } from "./measure.ts";
import { makeScene } from "./race/make.ts";

const PAGES = { text: 40, ledger: 20, chart: 6, photo: 2 };

export const pdfInput: Suite = async ({ folder, runs, only }) => {
  for (const [name, count] of Object.entries(PAGES)) {
    if (only.length > 0 && !only.includes(name)) continue;
    const { job: { colorMode }, pdf } = await makeScene(name, folder, count), output = `${folder}/out.urf`;
    const space = colorMode === "gray" ? "gray" : "rgb";
    const commands: Record<string, CommandLine> = {
      Platen: script("../src/cli/main.ts", "render", pdf, "-o", output, "--color-mode", colorMode),
    };
    for (const [peer, program] of peers("Ghostscript").slice(-1)) {
      commands[peer] = [program, "-q", "-dNumRenderingThreads=2", "-r600", `-sDEVICE=urf${space}`, "-o", output, pdf];
    }
    for (const [peer, program] of peers("MuPDF").slice(-1)) {
      commands[peer] = [program, "draw", "-q", "-F", "pwg", "-c", space, "-A", "0", "-r", "600", "-o", output, pdf];
    }
    report(`${name} from PDF to URF`, count, "pages", timeCommands(commands, runs, { output }));
  }
};
