// Writes dist/, which is what gets installed. It runs from the project's root, under Deno or, for npm, under Node.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { deflateRawSync } from "node:zlib";
import { build, type BuildOptions, type Plugin, stop } from "esbuild";

const require = createRequire(resolve("package.json"));

/** All that text can need: the detector of encodings, the shaper, the subsetter and each face in src/text/catalog.ts. */
const TEXT_FILES: readonly string[] = [
  "chardetng-wasm/dist/chardetng_wasm_bg.wasm",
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
  "chardetng.txt": "node_modules/chardetng-wasm/LICENSE",
  "HarfBuzz.txt": "node_modules/harfbuzzjs/LICENSE",
  "exodus-bytes.txt": "node_modules/@exodus/bytes/LICENSE",
  "Arimo.txt": "node_modules/@expo-google-fonts/arimo/LICENSE_FONT",
  "DejaVu.txt": "node_modules/dejavu-fonts-ttf/LICENSE",
  "Foxit.txt": "assets/fonts/LICENSE.txt",
  "Adobe-glyph-list.txt": "assets/glyph-list.txt",
};

/** Stands in for src/host/bundled.ts. */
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

/** The command. Node keeps compiled code only for what loads after it is asked to. */
const COMMAND = `#!/usr/bin/env node
import module from "node:module";
if (!("Deno" in globalThis)) module.enableCompileCache?.();
await import("./platen-command.js");
`;

const BUNDLED_APART: Plugin = {
  name: "bundled",
  setup: ({ onResolve }) => onResolve({ filter: /\/bundled\.ts$/ }, () => ({ path: "./bundled.js", external: true })),
};

/** Every job decodes text, and this library's 25 modules would take a tenth of a small job's time to load. */
const DECODERS_WITHIN: Plugin = {
  name: "decoders",
  setup: ({ onResolve }) => onResolve({ filter: /^@exodus\/bytes\// }, ({ path }) => ({ path: require.resolve(path) })),
};

const OPTIONS: BuildOptions = {
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  packages: "external",
  outdir: "dist",
  logLevel: "warning",
  plugins: [BUNDLED_APART, DECODERS_WITHIN],
};

/** The files that load with `root`, and not later. */
async function filesWith(root: string): Promise<Set<string>> {
  const { metafile } = await build({ ...OPTIONS, entryPoints: [root], write: false, metafile: true });
  const files = new Set([root]);
  for (const file of files) {
    for (const { path, kind, external } of metafile!.inputs[file].imports) {
      if (kind === "import-statement" && !external) files.add(path);
    }
  }
  return new Set(Array.from(files, (file) => resolve(file)));
}

/**
 * esbuild makes a chunk for each set of entries that shares some code, and a start pays for each chunk. Where every
 * later module imports `root`, all that loads with it is one.
 */
async function buildAround(root: string, options: BuildOptions): Promise<void> {
  const core = await filesWith(root);
  const rootImport = `import ${JSON.stringify(resolve(root))};`;
  const oneCore: Plugin = {
    name: "one-core",
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (core.has(path)) return undefined;
        const text = readFileSync(path, "utf8").replace(/^#!.*/, "");
        return { contents: rootImport + text, loader: "ts" };
      }),
  };
  await build({ ...OPTIONS, ...options, plugins: [...OPTIONS.plugins!, oneCore] });
}

async function writeCode(): Promise<void> {
  await buildAround("src/mod.ts", { entryPoints: { "mod": "src/mod.ts", "platen-command": "src/cli/main.ts" } });
  // Built apart, a worker loads none of the main thread's core.
  await buildAround("src/raster/paint-task.ts", {
    entryPoints: { "platen-worker": "src/raster/worker.ts", "platen-web-worker": "src/raster/web-worker.ts" },
    chunkNames: "worker-[hash]",
  });
  await buildAround("src/read/threads/pages-task.ts", {
    entryPoints: { "platen-reader": "src/read/threads/worker.ts" },
    chunkNames: "reader-[hash]",
  });
  await build({ ...OPTIONS, entryPoints: { "platen-launcher": "src/host/launcher.ts" } });
  await stop();
  writeFileSync("dist/platen.js", COMMAND, { mode: 0o755 });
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
