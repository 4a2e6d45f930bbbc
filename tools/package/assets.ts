// Copies into dist/assets/ the files of other packages that Platen reads while it runs, each once.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { build } from "esbuild";
import { PACKAGE_FACES } from "../../src/text/package-faces.ts";

/** Each asset's file, by its specifier. A name with ".z" in it is deflated, and one that ends in ".json" is base 64. */
export type AssetIndex = Readonly<Record<string, string>>;

/** All that text and PDFs can need. A bundler takes JSON in, and so a user's bundle holds these. */
const FOR_BUNDLES: readonly string[] = [
  "chardetng-wasm/dist/chardetng_wasm_bg.wasm",
  "harfbuzzjs/dist/harfbuzz.wasm",
  "harfbuzzjs/dist/harfbuzz-subset.wasm",
  "lcms-wasm/dist/lcms.wasm",
  "zlib-streams/dist/zlib-streams.wasm",
  "@exodus/bytes/encoding.js",
  "bidi-js/dist/bidi.js",
  "linebreak/src/linebreaker.js",
  ...PACKAGE_FACES.map(({ specifier }) => specifier),
];
/** These are large, and not on the way of a plain job. */
const DEFLATED = /^hyphen|carlito|cousine|tinos|Arimo_[56]00|DejaVu(?!SansMono\.)/;

function otherAssets(): string[] {
  const grammars = readdirSync("node_modules/highlight.js/lib/languages").filter((name) => !name.endsWith(".js.js"));
  return [
    "@embedpdf/pdfium/dist/pdfium.wasm",
    "@ironcalc/wasm/wasm_bg.wasm",
    "@resvg/resvg-wasm/index.js",
    "@resvg/resvg-wasm/index_bg.wasm",
    "bwip-js/dist/bwip-js-min.js",
    "pdfjs-dist/wasm/jbig2.wasm",
    "pdfjs-dist/wasm/openjpeg.wasm",
    ...readdirSync("node_modules/pdfjs-dist/cmaps").filter((name) => name.endsWith(".bcmap")).map((name) =>
      `pdfjs-dist/cmaps/${name}`
    ),
    "highlight.js/lib/core.js",
    ...grammars.map((name) => `highlight.js/lib/languages/${name}`),
    // The rules for Church Slavonic are not valid JavaScript.
    ...readdirSync("node_modules/hyphen").filter((language) => language !== "cu").map((language) =>
      `hyphen/${language}/index.js`
    )
      .filter((specifier) => existsSync(`node_modules/${specifier}`)),
  ];
}

/** `sources` are the paths of all that went into them. */
export async function writeAssets(): Promise<{ index: AssetIndex; sources: string[] }> {
  mkdirSync("dist/assets", { recursive: true });
  const index: Record<string, string> = {};
  const sources: string[] = [];
  const written = new Map<string, string>();
  for (const specifier of [...FOR_BUNDLES, ...otherAssets()]) {
    const path = `node_modules/${specifier}`;
    const { bytes, inputs } = path.endsWith(".js") ? await script(path) : { bytes: readFileSync(path), inputs: [path] };
    // Several languages share their rules of hyphenation.
    const digest = createHash("sha256").update(bytes).digest("hex");
    if (!written.has(digest)) written.set(digest, store(specifier, bytes));
    index[specifier] = written.get(digest)!;
    sources.push(...inputs);
  }
  writeFileSync("dist/bundled.js", bundledModule(FOR_BUNDLES.map((specifier) => index[specifier])));
  return { index, sources };
}

/** As CommonJS that requires nothing. */
async function script(path: string): Promise<{ bytes: Uint8Array; inputs: string[] }> {
  const options = {
    bundle: true,
    minify: true,
    format: "cjs",
    target: "es2022",
    write: false,
    metafile: true,
  } as const;
  const { outputFiles, metafile } = await build({ ...options, entryPoints: [`./${path}`], logLevel: "error" });
  return { bytes: outputFiles[0].contents, inputs: Object.keys(metafile.inputs) };
}

function store(specifier: string, plain: Uint8Array): string {
  const stem = specifier.replace("@", "").replaceAll("/", "_");
  const isDeflated = DEFLATED.test(specifier);
  const isJson = FOR_BUNDLES.includes(specifier);
  const name = `${stem}${isDeflated ? ".z" : ""}${isJson ? ".json" : ""}`;
  const bytes = isDeflated ? deflateRawSync(plain, { level: 9 }) : plain;
  writeFileSync(`dist/assets/${name}`, isJson ? `"${Buffer.from(bytes).toString("base64")}"` : bytes, { flag: "wx" });
  return name;
}

function bundledModule(files: readonly string[]): string {
  return `// An ES module has no require, so these calls fail and nothing is loaded. But a bundler follows them.
export function bundledFile(name) {
  try {
    switch (name) {
${files.map((name) => `      case "${name}": return require("./assets/${name}");`).join("\n")}
    }
  } catch {}
}
`;
}
