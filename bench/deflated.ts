// Pages of text to the formats that deflate their pixels, beside Ghostscript and MuPDF.
import { type CommandLine, report, script, type Suite, timeCommands } from "./measure.ts";
import { ghostscript, mupdf, peers } from "./peers.ts";
import { makeScene } from "./race/make.ts";

const PAGES = 20;
/** Ghostscript's device, and MuPDF's format. */
const FORMATS = { "png": ["pnggray", "png"], "pclm": ["pclm8", "pclm"], "raster-pdf": ["pdfimage8", "pclm"] };

export const deflated: Suite = async ({ folder, runs, only }) => {
  const { json, pdf } = await makeScene("text", folder, PAGES);
  for (const [format, [device, mupdfFormat]] of Object.entries(FORMATS)) {
    if (only.length > 0 && !only.includes(format)) continue;
    const output = `${folder}/${format === "png" ? "page-%d.png" : "out.pdf"}`;
    const peerJob = { pdf, output, dpi: 600 };
    const commands: Record<string, CommandLine> = {
      Platen: script("race/platen.ts", json, JSON.stringify({ output, format })),
    };
    for (const [name, program] of peers("Ghostscript").slice(-1)) {
      commands[name] = ghostscript(program, peerJob, `-sDEVICE=${device}`);
    }
    // MuPDF's only raster PDF without OCR is PCLm.
    for (const [name, program] of peers("MuPDF").slice(-1)) {
      commands[name] = mupdf(program, peerJob, mupdfFormat, "gray");
    }
    report(`text to ${format}`, PAGES, "pages", timeCommands(commands, runs));
  }
};
