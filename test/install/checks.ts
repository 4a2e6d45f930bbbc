// Installs Platen as users do, outside the checkout. Its name keeps it out of the plain test task, since it needs npm.
import { deepStrictEqual, match, ok, strictEqual } from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PLATEN } from "../support/cli.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { writeInputs } from "./inputs.ts";
import { attempt, CHECKOUT, DENO, jobs, PROGRAMS, ROOT, run, writeEveryInput } from "./support.ts";
import { checkInBrowser } from "./browser.ts";
import { createHash } from "node:crypto";

/** As the README states them. */
const MIN_PERMISSIONS = ["--allow-read=.", "--allow-write=."];
const BUN = ["npx", "-y", "bun@1.5.0"];
const INSTALLED = ["node", "node_modules/platen/dist/platen.js"];
const NPM_INSTALL = ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline"];

function project(parent: string, name: string): string {
  const folder = join(parent, name);
  cpSync(PROGRAMS, folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  return folder;
}

async function withScratch(use: (scratch: string, expected: Awaited<ReturnType<typeof jobs>>) => Promise<void>) {
  const scratch = Deno.makeTempDirSync({ prefix: "platen-install-" });
  try {
    const main = join(PROGRAMS, "main.mjs");
    const expected = await jobs(scratch, ...CHECKOUT, main);
    ok(expected.usedWorkers);
    strictEqual(expected.digests[0], expected.digests[1]);
    strictEqual(expected.digests[3], "has Arimo");
    await use(scratch, expected);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

Deno.test("an install from the tarball", (t) =>
  withScratch(async (scratch, expected) => {
    await run(ROOT, "npm", "pack", "--pack-destination", scratch);
    const app = project(scratch, "app");
    const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz"))!;
    await run(app, ...NPM_INSTALL, join(scratch, tarball));
    const inputs = await writeInputs(app);
    const read = (name: string): Uint8Array => readFileSync(join(app, name));
    const assertAsCheckout = async (command: string[], ...args: string[]): Promise<void> => {
      await Promise.all([
        run(app, ...command, "render", ...args, "-o", "installed.pwg"),
        run(app, ...PLATEN, "render", ...args, "-o", "checkout.pwg"),
      ]);
      strictEqual(Buffer.compare(read("installed.pwg"), read("checkout.pwg")), 0);
    };

    await t.step("it takes under 60 MB, and has nothing twice", async () => {
      const kilobytes = parseInt(await run(app, "du", "-sk", "node_modules"));
      ok(kilobytes * 1024 < 60e6, `${kilobytes} kB`);
      const paths = readdirSync(join(app, "node_modules/platen"), { recursive: true }).map((name) =>
        `node_modules/platen/${name}`
      )
        .filter((path) => lstatSync(join(app, path)).isFile());
      const large = paths.filter((path) => read(path).length > 20_000);
      const twins = Map.groupBy(large, (path) => createHash("sha256").update(read(path)).digest("hex"));
      deepStrictEqual([...twins.values()].filter(({ length }) => length > 1), []);
      // The bundler names each module where its code starts, and again after any other's.
      const modulesOf = (
        path,
      ) => [...new Set(String(read(path)).match(/^\/\/ (src|node_modules)\/\S+\.[cm]?[jt]s$/gm))];
      const modules = paths.filter((path) => /platen\/dist\/[^/]*\.js$/.test(path)).flatMap(modulesOf);
      ok(modules.length > 500);
      deepStrictEqual(modules.filter((name, at) => modules.indexOf(name) !== at), []);
    });

    await writeEveryInput(app);
    const everyJob = await jobs(app, ...CHECKOUT, "every-job.mjs", pathToFileURL(join(ROOT, "src/mod.ts")).href);
    for (const [name, runtime] of Object.entries({ Node: ["node"], Deno: [DENO, "run", "-Aq"], Bun: BUN })) {
      await t.step(`every kind of job on ${name}`, async () => {
        deepStrictEqual(await jobs(app, ...runtime, "every-job.mjs", "platen"), everyJob);
      });
    }
    await checkInBrowser(t, app);

    await t.step("a bundler for browsers finds nothing of Node's in the core", async () => {
      writeFileSync(join(app, "page.mjs"), 'export * from "platen/core";');
      await run(
        app,
        join(ROOT, "node_modules/.bin/esbuild"),
        "--bundle",
        "--format=esm",
        "--outfile=page.js",
        "page.mjs",
      );
    });

    await t.step("npx platen render", () => assertAsCheckout(["npx", "--no", "platen"], "notes.txt"));

    for (const program of ["main.mjs", "in-worker.mjs"]) {
      await t.step(`${program} on Node`, async () => deepStrictEqual(await jobs(app, "node", program), expected));
      await t.step(`${program} on Deno, with the least permissions`, async () => {
        deepStrictEqual(await jobs(app, DENO, "run", "--no-prompt", ...MIN_PERMISSIONS, program), expected);
      });
    }

    await t.step("the types, and `await using`", async () => {
      const flags = "--strict --target es2022 --module nodenext --types node --typeRoots".split(" ");
      const modules = join(ROOT, "node_modules");
      await run(app, "node", join(modules, "typescript/bin/tsc"), ...flags, join(modules, "@types"), "typed.mts");
      strictEqual(await run(app, "node", "typed.mjs"), "1\n");
    });

    await t.step("the manual's programs, under strict TypeScript", async () => {
      const modules = join(ROOT, "node_modules");
      const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
      const text = pages.filter((page) => page.endsWith(".md")).map((page) => readFileSync(join(ROOT, page))).join("");
      const files = Array.from(text.matchAll(/^```ts\n(.*?)^```/gms), ([, code], index) => {
        writeFileSync(join(app, `manual-${index}.mts`), code);
        return `manual-${index}.mts`;
      });
      symlinkSync(join(modules, "chart.js"), join(app, "node_modules/chart.js"));
      const flags = "--noEmit --strict --skipLibCheck --target esnext --module nodenext --types node --typeRoots".split(
        " ",
      );
      await run(app, "node", join(modules, "typescript/bin/tsc"), ...flags, join(modules, "@types"), ...files);
    });

    await t.step("a bundle's job says that it has no workers", async () => {
      const program = 'import { printFiles } from "platen";' +
        'printFiles("notes.svg", { format: "pwg" })' +
        ".then(({ warnings }) => console.log(`${warnings.map((it) => it.code)}`));";
      writeFileSync(join(app, "notes.svg"), '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
      writeFileSync(join(app, "alone.mjs"), program);
      await run(
        app,
        join(ROOT, "node_modules/.bin/esbuild"),
        "--bundle",
        "--platform=node",
        "--outfile=alone.cjs",
        "alone.mjs",
      );
      strictEqual(await run(app, "node", "alone.cjs"), "no-workers\n");
      strictEqual(await run(app, "node", "alone.mjs"), "\n");
    });

    await t.step("every input on Node", async () => {
      await run(app, ...INSTALLED, "render", ...inputs, "-o", "all.pdf");
      await assertAsCheckout(INSTALLED, ...inputs, "all.pdf", "-r", "150");
      await run(app, ...INSTALLED, "render", "all.pdf", "--n-up", "2", "-o", "again.pdf");
    });

    await t.step("every format on Node", async () => {
      const starts = {
        "pdf": /^%PDF-/,
        "raster-pdf": /^%PDF-/,
        "pclm": /^%PDF-.*\s+%PCLm/,
        "ps": /^%!PS-Adobe/,
        "svg": /<svg /,
        "pwg": /^RaS2/,
        "urf": /^UNIRAST/,
        "png": /^.PNG/,
        "platen": /PLATEN/i,
      };
      await Promise.all(
        Object.entries(starts).map(async ([format, start]) => {
          match(await run(app, ...INSTALLED, "render", "sales.csv", "-r", "300", "-f", format, "-o", "-"), start);
        }),
      );
    });

    await t.step("a job to a printer on Node", async () => {
      await using printer = await mockPrinter();
      const args = ["sales.csv", JSON.stringify({ printer: printer.uri })];
      await run(app, "node", "files.mjs", ...args);
      await run(app, ...CHECKOUT, join(PROGRAMS, "files.mjs"), ...args);
      strictEqual(printer.documents.length, 2);
      strictEqual(Buffer.compare(printer.documents[0], printer.documents[1]), 0);
    });

    await t.step("an image and a printer on Deno, with the permissions that each adds", async () => {
      await using printer = await mockPrinter();
      const deno = [DENO, "run", "--no-prompt", ...MIN_PERMISSIONS, "--allow-env"];
      await run(app, ...deno, "--allow-ffi", "--allow-sys", "files.mjs", "photo.jpg", '{"output":"photo.pwg"}');
      await run(app, ...deno, "--allow-net", "files.mjs", "sales.csv", JSON.stringify({ printer: printer.uri }));
      strictEqual(printer.documents.length, 1);
    });

    await t.step("the preview on Node", async () => {
      await using printer = await mockPrinter();
      const args = [INSTALLED[1], "preview", "notes.txt", "-d", printer.uri];
      await using child = new Deno.Command("node", { args, cwd: app, stdout: "piped" }).spawn();
      let said = "";
      for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
        if ((said += text).includes("\n")) break;
      }
      const response = await fetch(said.match(/http:\S+/)![0]);
      match(await response.text(), /<html|<!doctype html/i);
      strictEqual(response.status, 200);
      match(await (await fetch(new URL("main.js", response.url))).text(), /^\/\/ The preview's page/);
    });

    const esbuild = [join(ROOT, "node_modules/.bin/esbuild"), "--bundle", "--platform=node"];
    const bundlers: [name: string, bundle: (file: string) => string[], file: string, runtime: string[]][] = [
      ["esbuild", (file) => [...esbuild, `--outfile=${file}`], "bundle.cjs", ["node"]],
      ["esbuild-esm", (file) => [...esbuild, "--format=esm", "--minify", `--outfile=${file}`], "bundle.mjs", ["node"]],
      // It may read only its own folder, so it sees no system fonts.
      ["deno", (file) => [DENO, "bundle", "-o", file], "bundle.js", [DENO, "run", "--no-prompt", ...MIN_PERMISSIONS]],
    ];
    for (const [name, bundle, file, runtime] of bundlers) {
      await t.step(`a bundle by ${name}, alone in a folder`, async () => {
        const empty = join(scratch, name);
        mkdirSync(empty);
        await run(app, ...bundle(join(empty, file)), "main.mjs");
        deepStrictEqual(await jobs(empty, ...runtime, file), { ...expected, usedWorkers: false });
      });
    }

    await t.step("every input from a bundle that has Platen beside it", async () => {
      const files = JSON.stringify([...inputs, "all.pdf"]);
      const program =
        `import { printFiles } from "platen"; printFiles(${files}, { output: "b.pwg", resolution: 150 });`;
      writeFileSync(join(app, "all.mjs"), program);
      await run(app, ...esbuild, "--outfile=all.cjs", "all.mjs");
      await run(app, "node", "all.cjs");
      await run(app, ...INSTALLED, "render", ...inputs, "all.pdf", "-r", "150", "-o", "installed.pwg");
      strictEqual(Buffer.compare(read("b.pwg"), read("installed.pwg")), 0);
    });

    await t.step("without sharp's native part", async () => {
      const scope = join(app, "node_modules/@img");
      for (const name of readdirSync(scope)) {
        if (name.startsWith("sharp-")) rmSync(join(scope, name), { recursive: true });
      }
      deepStrictEqual(await jobs(app, "node", "main.mjs"), expected);
      const { code, err } = await attempt(app, [...INSTALLED, "render", "photo.jpg", "-o", "photo.pwg"]);
      strictEqual(code, 1);
      match(err, /"sharp", which did not load/);
    });
  }));

Deno.test("an install from git, of what is committed", () =>
  withScratch(async (scratch, expected) => {
    const app = project(scratch, "app");
    await run(app, ...NPM_INSTALL, `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`);
    deepStrictEqual(await jobs(app, "node", "main.mjs"), expected);
    match(await run(app, "npx", "--no", "platen", "render", "main.mjs", "-f", "pwg", "-o", "-"), /^RaS2/);
  }));
