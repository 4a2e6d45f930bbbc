// Imports the source under Deno as users do: from a fresh clone, with no node_modules and no import map.
import { deepStrictEqual, match, notStrictEqual, ok } from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { OLDEST_VERSIONS } from "../../src/host/runtime.ts";
import { attempt, CHECKOUT, DENO, jobs, PROGRAMS, ROOT, run, serveFolder, writeEveryInput } from "./support.ts";

const denoAt = (version) => ["npx", "-y", `deno@${version}`];

Deno.test("the source, from an empty folder", async (t) => {
  const scratch = Deno.makeTempDirSync({ prefix: "platen-source-" });
  try {
    const [clone, app] = ["clone", "app"].map((name) => join(scratch, name));
    for (const name of (await run(ROOT, "git", "ls-files", "-co", "--exclude-standard")).trim().split("\n")) {
      if (existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(clone, name));
    }
    mkdirSync(app);
    for (const name of ["every-job.mjs", "core-jobs.mjs"]) cpSync(join(PROGRAMS, name), join(app, name));
    await writeEveryInput(app);
    const expected = await jobs(app, ...CHECKOUT, "every-job.mjs", pathToFileURL(join(ROOT, "src/mod.ts")).href);
    ok(!expected.warnings.some((warning) => warning.endsWith("no-workers")));
    await using server = serveFolder(clone);
    const ways = { "by file": pathToFileURL(join(clone, "src/mod.ts")).href, "by URL": `${server.url}/src/mod.ts` };

    for (const [version, deno] of [["this", [DENO]], ["the oldest", denoAt(OLDEST_VERSIONS.Deno)]]) {
      for (const [way, specifier] of Object.entries(ways)) {
        await t.step(`every kind of job ${way}, on ${version} Deno`, async () => {
          deepStrictEqual(
            await jobs(app, ...deno, "run", "-Aq", "--reload=http://127.0.0.1", "every-job.mjs", specifier),
            expected,
          );
          ok(![app, clone].some((folder) => existsSync(join(folder, "node_modules"))));
        });
      }
    }

    await t.step("the command line by URL", async () => {
      const args = ["render", "inputs/notes.txt", "-f", "pwg", "-o", "-"];
      match(await run(app, DENO, "run", "-Aq", `${server.url}/src/cli/main.ts`, ...args), /^RaS2/);
    });

    await t.step("an older Deno is refused, with the version that is needed", async () => {
      const { code, err } = await attempt(app, [...denoAt("2.1.4"), "run", "-Aq", "every-job.mjs", ways["by file"]]);
      notStrictEqual(code, 0);
      match(err, /Platen needs Deno 2\.\d+\.\d+ or later, and this is 2\.1\.4/);
    });

    await t.step("a font that may not be read is an error that gives the way out", async () => {
      const program = `const { measureText, PlatenError } = await import("${ways["by file"]}");
        try { measureText("a"); } catch (error) { console.log(error instanceof PlatenError, error.code, error.message); }`;
      await Deno.writeTextFile(join(app, "bare.mjs"), program);
      match(
        await run(app, DENO, "run", "-q", "--no-prompt", "bare.mjs"),
        /^true missing-dependency .*deno install npm:.*--allow-read/,
      );
    });

    await t.step("deno publish has no warning, and takes only what a user needs", async () => {
      const { code, err } = await attempt(ROOT, [DENO, "publish", "--dry-run", "--allow-dirty"]);
      deepStrictEqual([code, err.match(/^(warning|error).*/gim)], [0, null], err);
      const files = Array.from(err.matchAll(/file:\S+/g), ([url]) => url.slice(pathToFileURL(ROOT).href.length));
      ok(files.includes("src/worker.ts"));
      const needed = /^(src\/|assets\/|assembly\/(pdf\/)?layout\.ts$|(README\.md|CHANGELOG\.md|LICENSE|deno\.json)$)/;
      deepStrictEqual(files.filter((file) => !needed.test(file)), []);
    });
  } finally {
    rmSync(scratch, { recursive: true });
  }
});
