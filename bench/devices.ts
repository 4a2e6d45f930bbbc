// A PDF in, and Group 4 TIFF or PCL out, beside Ghostscript.
import { report, script, type Suite, timeCommands } from "./measure.ts";
import { ghostscript, peers } from "./peers.ts";
import { DOCUMENTS } from "./race/documents.ts";

/** Ghostscript's `cljet5` has only 300 dpi. */
const TARGETS = {
  "Group 4 TIFF": { suffix: "tiff", mode: "mono", dpi: 600, device: "tiffg4" },
  "PCL in black": { suffix: "pcl", mode: "mono", dpi: 600, device: "ljet4" },
  "PCL in colour": { suffix: "pcl", mode: "color", dpi: 300, device: "cljet5" },
};

export const devices: Suite = async ({ folder, runs, only }) => {
  for (const name of only.length > 0 ? only : ["text", "office", "figures"]) {
    const { pages, make } = DOCUMENTS[name];
    const pdf = await make(folder, pages);
    for (const [title, { suffix, mode, dpi, device }] of Object.entries(TARGETS)) {
      const job = { pdf, output: `${folder}/out.${suffix}`, dpi };
      const flags = ["-o", job.output, "--resolution", `${dpi}`, "--color-mode", mode];
      const others = peers("Ghostscript").map((
        [peer, program],
      ) => [peer, ghostscript(program, job, `-sDEVICE=${device}`)]);
      const commands = { Platen: script("../src/cli/main.ts", "render", pdf, ...flags), ...Object.fromEntries(others) };
      report(`${name} to ${title}`, pages, "pages", timeCommands(commands, runs, job));
    }
  }
};
