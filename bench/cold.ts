// One page from a cold command: the checkout's, and the installed package's under Deno and under Node.
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type CommandLine, pathOf, run, script, type Suite, timeCommands } from "./measure.ts";
import { ghostscript, mupdf, peers } from "./peers.ts";
import { SCENES, seededRandom } from "./race/scenes.ts";

/** Builds the package, lays it out as npm does, and gives its command. */
export function install(folder: string): string {
  run([Deno.execPath(), "task", "--config", pathOf("../deno.json"), "build"]);
  const home = join(folder, "node_modules", "platen");
  for (const name of ["dist", "assets", "package.json"]) {
    cpSync(pathOf(`../${name}`), join(home, name), { recursive: true });
  }
  symlinkSync(pathOf("../node_modules"), join(home, "node_modules"));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ dependencies: { platen: "*" } }));
  return join(home, "dist", "platen.js");
}

export const cold: Suite = async ({ folder, runs }) => {
  const [text, pdf, empty, output] = ["page.txt", "page.pdf", "empty.mjs", "out"].map((name) => join(folder, name));
  const lines = (await SCENES.text.page(seededRandom(1), "", 0)).map((op) => String(op[4]).slice(0, 78));
  writeFileSync(text, lines.join("\n"));
  writeFileSync(empty, "");
  const command = install(folder);
  const node = Deno.env.get("NODE") ?? "node";
  const platen = (...args: string[]): Record<string, CommandLine> => ({
    "the checkout": script("../src/cli/main.ts", "render", ...args),
    "installed, Deno": [Deno.execPath(), "run", "-A", command, "render", ...args],
    "installed, Node": [node, command, "render", ...args],
  });
  const ways = Object.keys(platen());

  const emptyPrograms = { deno: [Deno.execPath(), "run", "--no-config", empty], node: [node, empty] };
  const toUrf = timeCommands({ ...emptyPrograms, ...platen(text, "-o", output, "--format", "urf") }, 5 * runs);
  for (const way of ways) {
    const ratio = toUrf[way] / (way.endsWith("Node") ? toUrf.node : toUrf.deno);
    console.log(`one page of text to URF, ${way}: ${ratio.toFixed(1)} times its runtime's empty program`);
  }

  run(script("../src/cli/main.ts", "render", text, "-o", pdf));
  const job = { pdf, output, dpi: 600 };
  const device = ["-sDEVICE=pwgraster", "-dcupsColorSpace=19", "-dcupsBitsPerColor=8"];
  const others = Object.fromEntries([
    ...peers("Ghostscript").slice(0, 1).map(([name, program]) => [name, ghostscript(program, job, ...device)]),
    ...peers("MuPDF").map(([name, program]) => [name, mupdf(program, job, "pwg", "rgb")]),
  ]);
  if (Object.keys(others).length === 0) return;
  const ours = platen(pdf, "-o", output, "--format", "pwg", "--resolution", "600");
  const toPwg = timeCommands({ ...others, ...ours }, 5 * runs, { output });
  const fastest = Math.min(...Object.keys(others).map((name) => toPwg[name]));
  for (const way of ways) {
    console.log(`one page of a PDF to PWG, ${way}: ${(fastest / toPwg[way]).toFixed(2)}× the fastest peer`);
  }
};
