// Pages of text to the formats that deflate their pixels, beside Ghostscript and MuPDF.
import { type CommandLine, peers, report, script, type Suite, timeCommands } from "./measure.ts";
import { makeScene } from "./race/make.ts";

const PAGES = 20;
/** Ghostscript's device, and MuPDF's format. */
const FORMATS = { "png": ["pnggray", "png"], "pclm": ["pclm8", "pclm"], "raster-pdf": ["pdfimage8", "pclm"] };

export const deflated: Suite = async ({ folder, runs, only }) => {
  const { json, pdf } = await makeScene("text", folder, PAGES);
  for (const [format, [device, mupdfFormat]] of Object.entries(FORMATS)) {
    if (only.length > 0 && !only.includes(format)) continue;
    const output = `${folder}/${format === "png" ? "page-%d.png" : "out.pdf"}`;
    const commands: Record<string, CommandLine> = {
      Platen: script("race/platen.ts", json, JSON.stringify({ output, format })),
    };
    for (const [name, program] of peers("Ghostscript").slice(-1)) {
      commands[name] = [program, "-q", "-dNumRenderingThreads=2", "-r600", `-sDEVICE=${device}`, "-o", output, pdf];
    }
    // MuPDF's only raster PDF without OCR is PCLm.
    for (const [name, program] of peers("MuPDF").slice(-1)) {
      commands[name] = [
        program,
        "draw",
        "-q",
        "-F",
        mupdfFormat,
        "-c",
        "gray",
        "-A",
        "0",
        "-r",
        "600",
        "-o",
        output,
        pdf,
      ];
    }
    report(`text to ${format}`, PAGES, "pages", timeCommands(commands, runs));
  }
};
