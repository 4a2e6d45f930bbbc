// What may import what, and what a job of text loads.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import * as platen from "../src/mod.ts";
import { onePage, words } from "./pdf/support.ts";
import { toolText } from "./support/tools.ts";
import { inFolder } from "./support/folder.ts";

const SRC = fileURLToPath(new URL("../src/", import.meta.url));
const ORDER = [
  ..."base host text image record paint raster pdf devices options layout sheets read write send job canvas serve"
    .split(" "),
  ...["worker.ts", "exports.ts", "core.ts", "services.ts", "mod.ts", "cli"],
];
const IMPORT =
  /^(?:import|export)( type)? (?:[^;"/]*from )?"([^"]+)"|(?<!typeof )\bimport\(\s*"([^"]+)"\s*(?!\)\.[A-Z])[,)]/gm;
const layerOf = (file) => file.split("/")[0];
const rankOf = (file) => ORDER.indexOf(layerOf(file));
const textOf = (file) => readFileSync(SRC + file, "utf8");

const files = readdirSync(SRC, { recursive: true }).filter((file) => file.endsWith(".ts"));
const imports = files.flatMap((file) =>
  Array.from(textOf(file).matchAll(IMPORT), ([, isType, plain, lazy]) => {
    const name = plain ?? lazy;
    const path = name.startsWith(".") ? posix.join(posix.dirname(file), name) : undefined;
    return { file, name, path, isType: Boolean(isType), isLazy: Boolean(lazy) };
  })
);
const inside = imports.filter(({ path }) => path && !path.startsWith("../"));
const importsOf = Map.groupBy(imports.filter(({ isType }) => !isType), ({ file }) => file);

/** The imports of all the code that loads with some modules, or with `isLazy` that they can ever load. */
function reachOf(roots, isLazy = false) {
  const reached = new Set(roots);
  const found = [];
  for (const file of reached) {
    for (const edge of importsOf.get(file) ?? []) {
      if (edge.isLazy && !isLazy) continue;
      found.push(edge);
      if (edge.path) reached.add(edge.path);
    }
  }
  return found;
}

const builtinsOf = (edges) =>
  [...new Set(edges.map(({ name }) => name).filter((name) => name.startsWith("node:")))].sort();

Deno.test("a folder imports only from those before it", () => {
  assert.deepEqual(files.filter((file) => rankOf(file) < 0), []);
  assert.ok(inside.length > 4 * files.length);
  assert.deepEqual(inside.filter(({ file, path }) => rankOf(path) > rankOf(file)), []);
});

Deno.test("no code imports itself, by however long or lazy a way", () => {
  assert.deepEqual(files.filter((file) => reachOf([file], true).some(({ path }) => path === file)), []);
});

Deno.test("the command line uses only the public API, and the host", () => {
  // A command that must start quickly takes a name from its own module, and not through the entry.
  const direct = files.filter((file) => layerOf(file) === "cli").flatMap((file) =>
    [...textOf(file).matchAll(/^import (?:type )?\{([^}]*)\} from "(?:\.\.\/)+(?!host\/)\w+\/[^"]+";/gm)]
      .flatMap(([, names]) => names.trim().split(/,\s*/))
  );
  assert.ok(direct.includes("printFiles"));
  assert.deepEqual(direct.filter((name) => !(name in platen)), []);
  const lazy = inside.filter(({ file, isLazy }) => layerOf(file) === "cli" && isLazy);
  assert.deepEqual(lazy.filter(({ path }) => !["cli", "mod.ts", "host"].includes(layerOf(path))), []);
});

Deno.test("a start loads no packages, and a PDF's no Painter, fonts or annotations", () => {
  const loads = (roots, pattern) => reachOf(roots).filter(({ name, path }) => pattern.test(path ?? name));
  assert.deepEqual(loads(["cli/main.ts"], /^(npm:|node:|job|paint|raster)/), []);
  assert.deepEqual(loads(["mod.ts"], /^npm:/), []);
  const pdf = ["cli/render.ts", "read/pdf.ts", "pdf/page-commands.ts", "pdf/page-task.ts", "write/pwg.ts"];
  assert.ok(loads(pdf, /^pdf\/kernel/).length > 0);
  assert.deepEqual(loads(pdf, /^(npm:|paint\/painter|text\/font\.|pdf\/annotations\/layer|.*stand-ins|canvas)/), []);
});

Deno.test("only host/, send/, serve/ and cli/ know the runtime", () => {
  const others = files.filter((file) => !["host", "send", "serve", "cli"].includes(layerOf(file)));
  assert.deepEqual(builtinsOf(imports.filter(({ file }) => others.includes(file))), []);
  const globals = /(?<![\w.])(Deno\.|process\.|Buffer\.|setImmediate\(|builtin\()/;
  assert.deepEqual(others.filter((file) => globals.test(textOf(file).replace(/^\s*(\/\/|\/?\*).*| \/\/.*/gm, ""))), []);
});

Deno.test("the core never imports a module of Node's, a reader of documents, or a way to a printer", () => {
  const edges = reachOf(["core.ts", "worker.ts"], true);
  assert.ok(edges.some(({ path }) => path === "write/pdf/pdf.ts"));
  assert.deepEqual(builtinsOf(edges), []);
  assert.deepEqual(edges.filter(({ path = "" }) => /^(read|layout|send\/ipp)\//.test(path)), []);
});

Deno.test("a worker that paints loads no reader of PDFs, and no fonts", () => {
  const layers = reachOf(["worker.ts", "raster/paint-task.ts"]).map(({ path = "package" }) => layerOf(path));
  assert.deepEqual([...new Set(layers)].sort(), ["..", "base", "host", "raster"]);
});

Deno.test("under Deno, a plain job loads none of Node's slow modules", async () => {
  const starts = [
    "mod.ts",
    "cli/main.ts",
    "cli/render.ts",
    "read/text.ts",
    "read/pdf.ts",
    "pdf/page-task.ts",
    "write/pdf/pdf.ts",
  ];
  assert.deepEqual(builtinsOf(reachOf(starts)), [
    "node:buffer",
    "node:path",
    "node:url",
    "node:worker_threads",
  ]);
  // Any other comes from `process`.
  const program = `
    Object.defineProperty(globalThis, "process", { get: () => console.log(new Error().stack.includes("host/runtime.ts") ? "slow" : "") });
    const { printFiles } = await import(${JSON.stringify(new URL("../src/mod.ts", import.meta.url))});
    const { tuning } = await import(${JSON.stringify(new URL("../src/raster/plan.ts", import.meta.url))});
    tuning.workers = false;
    const output = (name) => ({ output: Deno.args[0] + name });
    await printFiles(new TextEncoder().encode("Plain words."), output("/a.pdf"));
    await printFiles([Deno.args[0] + "/a.pdf", ${
    JSON.stringify(`${SRC}../test/fixtures/real/calc.pdf`)
  }], output("/a.pwg"));
    console.log("done");`;
  await inFolder(async (folder) => {
    const said = await toolText(Deno.execPath(), ["eval", "--config", `${SRC}../deno.json`, program, folder]);
    assert.equal(said.trim(), "done");
  });
});

Deno.test("each dependency is named with the version that package.json has", () => {
  const { version, dependencies, devDependencies } = JSON.parse(textOf("../package.json"));
  const named = files.flatMap((file) => [...textOf(file).matchAll(/"npm:(@?[^@"]+)@([^/"]+)/g)]);
  assert.ok(named.length > 50);
  assert.deepEqual(named.filter(([, name, version]) => version !== (dependencies[name] ?? devDependencies[name])), []);
  assert.deepEqual(imports.filter(({ name }) => !/^(\.|node:|npm:)/.test(name)), []);
  assert.equal(JSON.parse(textOf("../deno.json")).version, version);
});

/** Which of the slow modules the main thread of a new process has compiled, once it has printed some text. */
async function slowModulesAfter(text, options) {
  const program = `
    import { Session } from "node:inspector";
    import { printFiles } from ${JSON.stringify(new URL("../src/mod.ts", import.meta.url))};
    import { tuning } from ${JSON.stringify(new URL("../src/raster/plan.ts", import.meta.url))};
    tuning.workers = false;
    // On a busy machine, a document would run out of time and move to a worker.
    performance.now = () => 0;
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
      "box/block",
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
  assert.deepEqual(await loaded("# Plain\n\n- words"), ["markdown-it", "box/block"]);
  const all = await loaded('<p style="width: 3em">Hyphenation</p>\n\n```js\nlet a;\n```', {
    documentStyle: { hyphenate: true },
  });
  assert.deepEqual(all, [
    "markdown-it",
    "parse5",
    "css-tree",
    "highlight.js",
    "node_modules/hyphen",
    "box/block",
  ]);
});

Deno.test("a PDF that Platen interprets does not load PDFium", async () => {
  const pdf = new TextDecoder().decode(onePage(words("Hello")));
  assert.deepEqual(await slowModulesAfter(pdf, { format: "pwg" }), []);
  assert.deepEqual(await slowModulesAfter(pdf, { format: "pwg", pdfEngine: "pdfium" }), ["pdfium/instance"]);
});
