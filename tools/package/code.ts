// Bundles the source, with its libraries, into dist/. The entries share their chunks, so no code is there twice.
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type BuildOptions, type Metafile, type Plugin, transform } from "esbuild";
import type { AssetIndex } from "./assets.ts";

const ENTRIES = {
  "mod": "src/mod.ts",
  "core": "src/core.ts",
  "platen-command": "src/cli/main.ts",
  "platen-worker": "src/worker.ts",
};
/** What starts on the way of a plain job. */
const STARTS = ["src/mod.ts", "src/core.ts", "src/worker.ts", "src/raster/paint-task.ts", "src/pdf/page-task.ts"];

/** The command. Node keeps compiled code only for what loads after it is asked to. */
const COMMAND = `#!/usr/bin/env node
if (!("Deno" in globalThis)) process.getBuiltinModule?.("node:module").enableCompileCache?.();
await import("./platen-command.js");
`;

/** These two are CommonJS, and require a module of Node's. Nothing that Platen calls in the second needs it. */
const REQUIRED: Readonly<Record<string, string>> = {
  buffer: 'export { Buffer } from "node:buffer";',
  stream: "",
};

const PACKAGE: Plugin = {
  name: "package",
  setup({ onLoad, onResolve, resolve: find }) {
    onResolve({ filter: /^npm:/ }, ({ path, kind }) => {
      return find(path.slice("npm:".length).replace(/(?<=.)@[\d.]+/, ""), { kind, resolveDir: resolve() });
    });
    // The sniffer wants only the names of encodings, and would load all their tables.
    onResolve({ filter: /^@exodus\/bytes\/encoding\.js$/ }, ({ importer, kind }) => {
      return importer.includes("encoding-sniffer")
        ? find("@exodus/bytes/encoding-lite.js", { kind, resolveDir: resolve() })
        : undefined;
    });
    // MathJax would bring a second font.
    onResolve({ filter: /^#default-font\// }, ({ path, kind }) => {
      return find(path.replace("#default-font", "@mathjax/mathjax-tex-font/js"), { kind, resolveDir: resolve() });
    });
    onResolve({ filter: /\/packages\.ts$/ }, () => ({ path: resolve("tools/package/packages.ts") }));
    onResolve({ filter: /\/bundled\.ts$/ }, () => ({ path: "./bundled.js", external: true }));
    onResolve({ filter: /^(buffer|stream)$/ }, ({ path }) => ({ path, namespace: "required" }));
    onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({ contents: REQUIRED[path] }));
  },
};

/** Gives the paths of all that went into it. */
export async function writeCode(assets: AssetIndex): Promise<string[]> {
  const options = {
    entryPoints: ENTRIES,
    bundle: true,
    splitting: true,
    format: "esm",
    // The same code runs everywhere, so no library may take its build for Node or for a browser.
    platform: "neutral",
    mainFields: ["module", "main"],
    external: ["node:*"],
    target: "node20.19",
    define: { ASSETS: JSON.stringify(JSON.stringify(assets)) },
    outdir: "dist",
    logLevel: "warning",
    metafile: true,
  } satisfies BuildOptions;
  const { metafile } = await build({ ...options, plugins: [PACKAGE], write: false });
  const { outputs } = (await build({ ...options, plugins: [PACKAGE, fewChunks(metafile)] })).metafile;
  for (const path of Object.keys(outputs)) await minify(path);
  writeFileSync("dist/platen.js", COMMAND, { mode: 0o755 });
  return Object.keys(metafile.inputs);
}

/** A chunk keeps its names, and the comments that say whose each part is. */
async function minify(path: string): Promise<void> {
  const marked = readFileSync(path, "utf8").replace(/^\/\/ (?=(src|node_modules)\/\S+$)/gm, "//! ");
  const { code } = await transform(marked, {
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: "inline",
    lineLimit: 500,
    target: "node20.19",
  });
  writeFileSync(path, code.replace(/\/\/! (?=src|node_modules)/g, "\n// "));
}

/**
 * esbuild makes a chunk for each set of entries that shares some code, and a start pays for each chunk. So the modules
 * that the same starts need form a group, and whatever imports one of a group is made to import them all.
 */
function fewChunks({ inputs }: Metafile): Plugin {
  const importsOf = (file: string, isLazy = false): string[] =>
    inputs[file].imports.filter(({ kind, external }) => !external && (isLazy || kind !== "dynamic-import"))
      .map(({ path }) => path).filter((path) => path in inputs);
  const reachOf = (root: string, isLazy = false): Set<string> => {
    const files = new Set([root]);
    for (const file of files) importsOf(file, isLazy).forEach((path) => files.add(path));
    return files;
  };
  const starts = STARTS.map((root) => reachOf(root));
  // What a browser may load must not be grouped with what imports Node's modules.
  const portable = reachOf(ENTRIES.core, true);
  const groupOf = (file: string): string => [...starts, portable].map((files) => Number(files.has(file))).join("");
  const grouped = new Set(starts.flatMap((files) => [...files]).filter((file) => !STARTS.includes(file)));
  const importOfGroups = (files: string[]): string =>
    [...new Set(files.filter((file) => grouped.has(file)).map(groupOf))].map((group) => `import "group:${group}";`)
      .join("");
  const others = new Map(
    Object.keys(inputs).filter((file) => !grouped.has(file) && !STARTS.includes(file)).map((
      file,
    ) => [resolve(file), file]),
  );
  return {
    name: "few-chunks",
    setup({ onLoad, onResolve }) {
      onResolve({ filter: /^group:/ }, ({ path }) => ({ path: path.slice("group:".length), namespace: "group" }));
      onLoad({ filter: /./, namespace: "group" }, ({ path: group }) => {
        const members = [...grouped].filter((file) => groupOf(file) === group);
        const below = members.flatMap((file) => importsOf(file)).filter((file) => groupOf(file) !== group);
        const own = members.filter((file) => file.endsWith(".ts"));
        const contents = importOfGroups(below) + own.map((file) => `import "./${file}";`).join("");
        return { contents, resolveDir: resolve() };
      });
      onLoad({ filter: /\.ts$/, namespace: "file" }, ({ path }) => {
        if (!others.has(path)) return undefined;
        const text = readFileSync(path, "utf8").replace(/^#!.*/, "");
        return { contents: importOfGroups(importsOf(others.get(path)!)) + text, loader: "ts" };
      });
    },
  };
}
