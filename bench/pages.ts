// Whole pages to PWG Raster, beside each peer that is installed.
import { type CommandLine, report, run, script, type Suite, timeCommands } from "./measure.ts";
import { ghostscript, mupdf, peers } from "./peers.ts";
import { makeScene, type SceneFiles } from "./race/make.ts";
import { SCENES } from "./race/scenes.ts";

/** Ghostscript's colour space, bits and URF device, and MuPDF's colour space. */
const MODES = { color: [19, 8, "urfrgb", "rgb"], gray: [18, 8, "urfgray", "gray"], mono: [3, 1, "", "mono"] } as const;

function rivals({ job, json, pdf }: SceneFiles, antialias: boolean, output: string): Record<string, CommandLine> {
  const [space, bits, urfDevice, mupdfSpace] = MODES[job.colorMode];
  const peerJob = { pdf, output, dpi: job.resolution };
  const commands: Record<string, CommandLine> = {};
  for (const [name, program] of peers("MuPDF").slice(-1)) {
    commands[name] = mupdf(program, peerJob, "pwg", mupdfSpace, antialias);
  }
  if (antialias) return { ...commands, "Skia, no output": script("race/skia.ts", json) };
  peers("Ghostscript").forEach(([name, program], index) => {
    // Builds without CUPS have only the URF devices.
    const device = index === 0
      ? ["-sDEVICE=pwgraster", `-dcupsColorSpace=${space}`, `-dcupsBitsPerColor=${bits}`]
      : [`-sDEVICE=${urfDevice}`];
    if (index === 0 || urfDevice) commands[name] = ghostscript(program, peerJob, ...device);
  });
  return commands;
}

function race(antialias: boolean): Suite {
  return async ({ folder, runs, only }) => {
    for (const name of only.length > 0 ? only : Object.keys(SCENES)) {
      if (antialias && SCENES[name].colorMode === "mono") continue;
      const files = await makeScene(name, folder);
      const output = `${folder}/out.pwg`;
      const ours = (threads: number): CommandLine =>
        script("race/platen.ts", files.json, JSON.stringify({ output, antialias, threads }));
      run(ours(2));
      const commands = {
        "Platen, 2 threads": ours(2),
        "Platen, 1 thread": ours(1),
        ...rivals(files, antialias, output),
        floor: script("race/floor.ts", files.json, output, `${Deno.statSync(output).size}`),
      };
      const { floor, ...times } = timeCommands(commands, runs, { output });
      report(`${name}, ${antialias ? "anti-aliased" : "sharp edges"}`, files.job.pages.length, "pages", times);
      console.log(`  Two threads take ${(times["Platen, 2 threads"] / floor).toFixed(1)}× the floor's time`);
    }
  };
}

export const sharp: Suite = race(false);
export const soft: Suite = race(true);
