// Compiles assembly/ into the modules that the host imports. They keep the names of their functions, for a profiler.
//
// usage: build-kernel.ts [--check]
//   --check   changes nothing, and fails if a committed module is not what assembly/ compiles to
import asc from "assemblyscript/asc";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { BLUE_NOISE_SIZE } from "../assembly/layout.ts";
import { blueNoise } from "./blue-noise.ts";

async function compile(entry: string): Promise<Uint8Array> {
  let binary: Uint8Array = new Uint8Array();
  const { error } = await asc.main([entry, "--config", "asconfig.json", "--outFile", "kernel.wasm"], {
    stderr: process.stderr,
    writeFile(name: string, contents: Uint8Array | string): void {
      if (name.endsWith(".wasm")) binary = contents as Uint8Array;
    },
  });
  if (error) process.exit(1);
  return binary;
}

function writeModule(path: string, constants: Record<string, Uint8Array>): void {
  const lines = Object.entries(constants).map(([name, bytes]) => {
    return `export const ${name}: string = "${Buffer.from(bytes).toString("base64")}";\n`;
  });
  const text = `// Made from assembly/ by \`deno task kernel\`. Do not edit.\n${lines.join("")}`;
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8") !== text) {
    console.error(`${path} is not what assembly/ compiles to. Run: deno task kernel`);
    process.exit(1);
  }
}

writeModule("src/pdf/kernel.generated.ts", { KERNEL: await compile("assembly/pdf/index.ts") });
writeModule("src/raster/kernel.generated.ts", {
  KERNEL: await compile("assembly/index.ts"),
  BLUE_NOISE: blueNoise(BLUE_NOISE_SIZE),
});
