// Writes the package's type declarations.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";

const FOLDER = "dist/types";
const ENTRIES = ["mod", "core"].map((name) => join(FOLDER, "src", `${name}.d.ts`));

export function writeTypes(): void {
  const flags = "--declaration --emitDeclarationOnly --noCheck --strict --allowImportingTsExtensions " +
    `--target esnext --module nodenext --types node --rootDir . --outDir ${FOLDER} src/mod.ts src/core.ts`;
  const runtime = process.versions.deno ? ["run", "-A"] : [];
  const tsc = "node_modules/typescript/bin/tsc";
  execFileSync(process.execPath, [...runtime, tsc, ...flags.split(" ")], { stdio: "inherit" });
  const needed = new Set(ENTRIES);
  for (const path of needed) {
    const text = readFileSync(path, "utf8").replace(/^import ".*\n/gm, "").replace(
      /"(\.\.?\/[^"]*)\.ts"/g,
      (_, stem) => {
        const imported = join(dirname(path), `${stem}.d.ts`);
        if (existsSync(imported)) needed.add(imported);
        return `"${stem}.js"`;
      },
    );
    // A user's own settings may lack Symbol.asyncDispose.
    writeFileSync(path, ENTRIES.includes(path) ? `/// <reference lib="esnext.disposable" />\n${text}` : text);
  }
  for (const name of readdirSync(FOLDER, { recursive: true, encoding: "utf8" })) {
    if (name.endsWith(".d.ts") && !needed.has(join(FOLDER, name))) rmSync(join(FOLDER, name));
  }
}
