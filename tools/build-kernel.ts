// Compiles assembly/ into the module that the host imports.
//
// usage: build-kernel.ts [--check | --names]
//   --check   changes nothing, and fails if the committed module is not what assembly/ compiles to
//   --names   keeps the names of functions, for a profiler
import asc from "assemblyscript/asc";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { SCREEN_SIZE } from "../assembly/layout.ts";
import { blueNoise } from "./blue-noise.ts";

const MODULE = "src/raster/kernel.generated.ts";

let binary: Uint8Array = new Uint8Array();
const flags = process.argv.includes("--names") ? ["--debug"] : [];
const { error } = await asc.main(["--config", "asconfig.json", "--outFile", "kernel.wasm", ...flags], {
  stderr: process.stderr,
  writeFile(name: string, contents: Uint8Array | string): void {
    if (name.endsWith(".wasm")) binary = contents as Uint8Array;
  },
});
if (error) process.exit(1);

const text = `// Made from assembly/ by \`deno task kernel\`. Do not edit.
export const KERNEL: string = "${Buffer.from(binary).toString("base64")}";
export const SCREEN: string = "${Buffer.from(blueNoise(SCREEN_SIZE)).toString("base64")}";
`;
if (!process.argv.includes("--check")) writeFileSync(MODULE, text);
else if (readFileSync(MODULE, "utf8") !== text) {
  console.error(`${MODULE} is not what assembly/ compiles to. Run: deno task kernel`);
  process.exit(1);
}
