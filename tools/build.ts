// Writes dist/, which is what gets installed. It runs from the project's root, under Deno or, for npm, under Node.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { deflateRawSync } from "node:zlib";
import { build, type BuildOptions, stop } from "esbuild";

const require = createRequire(resolve("package.json"));

/** All that text can need: the shaper, the subsetter and each face in src/text/catalog.ts. */
const TEXT_FILES: readonly string[] = [
  ...["harfbuzz", "harfbuzz-subset"].map((name) => `harfbuzzjs/dist/${name}.wasm`),
  ...["400Regular", "500Medium", "600SemiBold", "700Bold"].flatMap((face) => [face, `${face}_Italic`])
    .map((face) => `@expo-google-fonts/arimo/${face}/Arimo_${face}.ttf`),
  ...[["Sans", "Oblique"], ["SansMono", "Oblique"], ["Serif", "Italic"]]
    .flatMap(([name, slant]) => [name, `${name}-Bold`, `${name}-${slant}`, `${name}-Bold${slant}`])
    .map((face) => `dejavu-fonts-ttf/ttf/DejaVu${face}.ttf`),
];
/** What a PDF's fonts can need besides. */
const PDF_FILES: readonly string[] = [
  "assets/glyph-list.txt",
  ...readdirSync("assets/fonts").filter((name) => name.endsWith(".cff")).map((name) => `assets/fonts/${name}`),
];
const NOTICES: Record<string, string> = {
  "HarfBuzz.txt": "node_modules/harfbuzzjs/LICENSE",
  "Arimo.txt": "node_modules/@expo-google-fonts/arimo/LICENSE_FONT",
  "DejaVu.txt": "node_modules/dejavu-fonts-ttf/LICENSE",
  "Foxit.txt": "assets/fonts/LICENSE.txt",
  "Adobe-glyph-list.txt": "assets/glyph-list.txt",
};

/** Stands in for src/io/bundled.ts. */
const BUNDLED = `// An ES module has no require, so these calls fail and nothing is loaded. But a bundler follows them.
export function bundledFile(specifier) {
  try {
    return require("./bundled-files.cjs")[specifier];
  } catch {}
}

export function bundledModule(name) {
  try {
    return name === "bidi-js" ? require("./bundled-bidi.cjs") : require("linebreak");
  } catch {}
}
`;

async function writeCode(): Promise<void> {
  const options: BuildOptions = {
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    packages: "external",
    outdir: "dist",
    logLevel: "warning",
    plugins: [{
      name: "bundled",
      setup: ({ onResolve }) =>
        onResolve({ filter: /\/bundled\.ts$/ }, () => ({ path: "./bundled.js", external: true })),
    }],
  };
  await build({ ...options, entryPoints: { mod: "src/mod.ts", platen: "src/cli/main.ts" } });
  // Built apart, a worker is not cut into the many chunks that the API and the command share.
  await build({ ...options, entryPoints: { "platen-worker": "src/raster/worker.ts" }, chunkNames: "worker-[hash]" });
  await build({
    ...options,
    entryPoints: { "platen-reader": "src/inputs/aside/worker.ts" },
    chunkNames: "reader-[hash]",
  });
  await build({ ...options, entryPoints: { "platen-launcher": "src/io/launcher.ts" } });
  await stop();
}

function writeBundled(): void {
  const pack = (path: string): string => deflateRawSync(readFileSync(path)).toString("base64");
  const files = [
    ...TEXT_FILES.map((name) => [name, pack(require.resolve(name))]),
    ...PDF_FILES.map((name) => [name, pack(name)]),
  ];
  writeFileSync("dist/bundled.js", BUNDLED);
  writeFileSync("dist/bundled-files.cjs", `module.exports = ${JSON.stringify(Object.fromEntries(files), null, 1)};\n`);
  // A bundler may take either of its builds.
  writeFileSync("dist/bundled-bidi.cjs", 'const bidi = require("bidi-js");\nmodule.exports = bidi.default ?? bidi;\n');
  mkdirSync("dist/licences");
  for (const [name, path] of Object.entries(NOTICES)) {
    writeFileSync(join("dist/licences", name), readFileSync(path));
  }
}

function writeTypes(): void {
  const tsc = join(dirname(require.resolve("typescript/package.json")), "bin/tsc");
  const flags = "--declaration --emitDeclarationOnly --noCheck --strict --allowImportingTsExtensions " +
    "--target esnext --module nodenext --types node --rootDir . --outDir dist/types src/mod.ts";
  const runtime = process.versions.deno ? ["run", "-A"] : [];
  execFileSync(process.execPath, [...runtime, tsc, ...flags.split(" ")], { stdio: "inherit" });
  for (const name of readdirSync("dist/types", { recursive: true, encoding: "utf8" })) {
    if (!name.endsWith(".d.ts")) continue;
    const path = join("dist/types", name);
    const text = readFileSync(path, "utf8").replace(/("\.\.?\/[^"]*)\.ts"/g, '$1.js"');
    // A user's own settings may lack Symbol.asyncDispose.
    writeFileSync(path, name === join("src", "mod.d.ts") ? `/// <reference lib="esnext.disposable" />\n${text}` : text);
  }
}

rmSync("dist", { recursive: true, force: true });
await writeCode();
writeBundled();
writeTypes();
