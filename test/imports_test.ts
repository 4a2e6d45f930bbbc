// What may import what, and what a job of text loads.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import { onePage, words } from "./pdf/support.ts";
import { toolText } from "./support/tools.ts";

const SRC = fileURLToPath(new URL("../src/", import.meta.url));
/** The files at the top of src/, such as errors.ts, come before every folder. */
const ORDER =
  "top io geometry color page text image record pdf raster paint formats ipp print paginate inputs canvas mod.ts cli"
    .split(
      " ",
    );
const LAZY_IMPORT = /import\(("[^"]+") as string\)(?: as (?:Promise<\s*)?typeof import\(("[^"]+")\))?/g;
const layerOf = (file) => file.includes("/") || file === "mod.ts" ? file.split("/")[0] : "top";
const rankOf = (file) => ORDER.indexOf(layerOf(file));

const files = readdirSync(SRC, { recursive: true }).filter((file) => file.endsWith(".ts"));
const imports = files.flatMap((file) => {
  const found = readFileSync(SRC + file, "utf8").matchAll(
    /(?:\bfrom |^import |\bimport\(|getBuiltinModule\()"([^"]+)"/gm,
  );
  return Array.from(found, ([, name]) => {
    const path = name.startsWith(".") ? posix.join(posix.dirname(file), name) : undefined;
    return { file, name, path };
  });
});
const inside = imports.filter(({ path }) => path && !path.startsWith("../"));

Deno.test("a folder imports only from those above it", () => {
  assert.deepEqual(files.filter((file) => rankOf(file) < 0), []);
  assert.ok(inside.length > files.length);
  assert.deepEqual(inside.filter(({ file, path }) => rankOf(path) > rankOf(file)), []);
});

Deno.test("the command line uses only the public API", () => {
  const fromCli = inside.filter(({ file }) => layerOf(file) === "cli");
  assert.deepEqual(fromCli.filter(({ path }) => !["cli", "mod.ts"].includes(layerOf(path))), []);
});

Deno.test("from geometry to paint, files are reached only through io/", () => {
  const core = ORDER.slice(ORDER.indexOf("geometry"), ORDER.indexOf("paint") + 1);
  assert.deepEqual(imports.filter(({ file, name }) => core.includes(layerOf(file)) && /^(node:)?fs\b/.test(name)), []);
});

/** Which of the slow modules the main thread of a new process has compiled, once it has printed some text. */
async function slowModulesAfter(text, options) {
  const program = `
    import { Session } from "node:inspector";
    import { printFiles } from ${JSON.stringify(new URL("../src/mod.ts", import.meta.url))};
    import { tuning } from ${JSON.stringify(new URL("../src/raster/plan.ts", import.meta.url))};
    tuning.workers = false;
    await printFiles(new TextEncoder().encode(${JSON.stringify(text)}), ${JSON.stringify(options)});
    const session = new Session();
    session.connect();
    session.on("Debugger.scriptParsed", ({ params }) => console.log(params.url));
    await new Promise((resolve) => session.post("Debugger.enable", resolve));
    session.disconnect();`;
  const urls = await toolText(Deno.execPath(), ["eval", "--config", `${SRC}../deno.json`, program]);
  assert.match(urls, /src\/job\/printer\.ts/);
  const slow = [
    "pdfium/instance",
    "resvg",
    "node_modules/sharp",
    ...[
      "markdown-it",
      "parse5",
      "css-tree",
      "css-select",
      "highlight.js",
      "node_modules/hyphen",
      "woff2",
      "flow/block-layout",
    ],
    "papaparse",
    "saxes",
    "fflate",
    "numfmt",
    "src/send/ipp/",
  ];
  return slow.filter((name) => urls.includes(name));
}

Deno.test("a job of text loads nothing that only other jobs need", async () => {
  for (const format of ["pwg", "pdf"]) assert.deepEqual(await slowModulesAfter("Plain words.\n", { format }), []);
  // A table shows that a loaded package would have been seen.
  assert.deepEqual(await slowModulesAfter("a,b\n1,2\n", { inputType: "table", format: "pwg" }), ["papaparse"]);
});

Deno.test("a document loads only the libraries that it needs", async () => {
  const loaded = (text, more) => slowModulesAfter(text, { inputType: "markdown", format: "pdf", ...more });
  assert.deepEqual(await loaded("# Plain\n\n- words"), ["markdown-it", "flow/block-layout"]);
  const all = await loaded('<p style="color: red">Hyphenation</p>\n\n```js\nlet a;\n```', {
    documentStyle: { hyphenate: true },
  });
  assert.deepEqual(all, [
    "markdown-it",
    "parse5",
    "css-tree",
    "highlight.js",
    "node_modules/hyphen",
    "flow/block-layout",
  ]);
});

Deno.test("a PDF that Platen interprets does not load PDFium", async () => {
  const pdf = new TextDecoder().decode(onePage(words("Hello")));
  assert.deepEqual(await slowModulesAfter(pdf, { format: "pwg" }), []);
  assert.deepEqual(await slowModulesAfter(pdf, { format: "pwg", pdfEngine: "pdfium" }), ["pdfium/instance"]);
});

Deno.test("a lazy import has the type of the module that it loads", () => {
  const lazy = files.flatMap((file) => [...readFileSync(SRC + file, "utf8").matchAll(LAZY_IMPORT)]);
  assert.ok(lazy.length > 10);
  assert.deepEqual(lazy.filter(([, loaded, typed]) => loaded !== typed).map(([text]) => text), []);
});
