// Writes dist/, which is what gets installed. It runs from the project's root, under Deno or, for npm, under Node.
import { rmSync } from "node:fs";
import { stop } from "esbuild";
import { writeAssets } from "./package/assets.ts";
import { writeCode } from "./package/code.ts";
import { writeLicences } from "./package/licences.ts";
import { writeTypes } from "./package/types.ts";

rmSync("dist", { recursive: true, force: true });
const assets = await writeAssets();
const sources = await writeCode(assets.index);
await stop();
writeLicences([...assets.sources, ...sources]);
writeTypes();
