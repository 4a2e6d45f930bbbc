// The manual's programs and the source's examples run, and its links lead somewhere.
import assert from "node:assert/strict";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { printFiles } from "platen";
import { runTool } from "./support/tools.ts";

const ROOT = fileURLToPath(new URL("../", import.meta.url));
const CONFIG = ["--quiet", "--config", `${ROOT}deno.json`];
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  "CHANGELOG.md",
  ...readdirSync(`${ROOT}docs`).map((file) => `docs/${file}`),
]
  .filter((page) => page.endsWith(".md"));
const read = (path) => readFileSync(join(ROOT, path), "utf8");
const SOURCES = readdirSync(`${ROOT}src`, { recursive: true }).filter((file) => file.endsWith(".ts"));
const programsIn = (place, text) =>
  Array.from(text.matchAll(/^```ts\n(.*?)^```/gms), ([, code], index) => ({ name: `${place} ${index + 1}`, code }));
const programs = [
  ...PAGES.flatMap((page) => programsIn(page, read(page))),
  ...SOURCES.flatMap((file) => programsIn(`src/${file}`, read(`src/${file}`).replace(/^ +\* ?/gm, ""))),
];
const needsPrinter = (code) => /\bprinter: |findPrinters|printerInfo/.test(code.replace(/ \/\/ .*/g, ""));

/** Gives a scratch folder with the sample files. It is in the checkout, from where a program finds the packages. */
async function inScratch(use) {
  mkdirSync(`${ROOT}out`, { recursive: true });
  const folder = mkdtempSync(`${ROOT}out/manual-`);
  try {
    writeFileSync(`${folder}/sales.csv`, "Region,Sales\nNorth,12\nSouth,19\n");
    writeFileSync(`${folder}/notes.txt`, "Some notes.\n");
    copyFileSync(`${ROOT}examples/logo.svg`, `${folder}/logo.svg`);
    await printFiles(`${folder}/notes.txt`, { output: `${folder}/report.pdf` });
    await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

for (const { name, code } of programs.filter(({ code }) => !needsPrinter(code))) {
  Deno.test(`the program runs: ${name}`, () =>
    inScratch(async (cwd) => {
      writeFileSync(`${cwd}/main.ts`, code);
      const args = ["run", "-A", "--deny-net", ...CONFIG, "main.ts"];
      const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd }).output();
      assert.ok(success, new TextDecoder().decode(stderr));
    }));
}

Deno.test("every program has sound types; those that need a printer are only checked, and never run", () =>
  inScratch(async (folder) => {
    const files = programs.map(({ name, code }) => {
      const file = `${folder}/${name.replace(/\W/g, "-")}.ts`;
      writeFileSync(file, code);
      return file;
    });
    // `deno check` passes over files in out/, but not over what a module from elsewhere imports.
    const index = `${tmpdir()}/platen-${basename(folder)}.ts`;
    writeFileSync(index, files.map((file) => `import "${pathToFileURL(file)}";\n`).join(""));
    await runTool(Deno.execPath(), ["check", ...CONFIG, index]).finally(() => rmSync(index));
  }));

Deno.test("relative links lead to a file that is installed, and to a heading if they name one", () => {
  const anchorsOf = (page) =>
    Array.from(
      read(page).matchAll(/^#+ (.*)/gm),
      ([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
    );
  const shipped = ["README.md", "LICENSE", ...JSON.parse(read("package.json")).files];
  const broken = PAGES.flatMap((page) =>
    Array.from(read(page).matchAll(/(?:\]\(|src=")([^)":]+)[)"]/g), ([, link]) => link).filter((link) => {
      const [path, anchor] = link.split("#");
      const target = path ? join(dirname(page), path) : page;
      const isShipped = shipped.some((name) => `${target}/`.startsWith(`${name}/`));
      return !existsSync(join(ROOT, target)) || !isShipped || (anchor && !anchorsOf(target).includes(anchor));
    }).map((link) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
});
