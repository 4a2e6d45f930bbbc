import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { filterJob } from "../../src/mod.ts";
import { parseOptions } from "../../src/serve/filter/cups-options.ts";
import { platen } from "../support/cli.ts";
import { inFolder } from "../support/folder.ts";
import { markedPages, readMarks } from "../support/marked-pages.ts";
import { testInNetwork } from "../support/private-network.ts";
import { printPages } from "../support/raster.ts";
import { LIBCUPS, runTool, testWith, toolText } from "../support/tools.ts";
import { until } from "./support.ts";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const FILTERS = "/usr/lib/cups/filter";
const isOuter = !process.env.PLATEN_TEST_IN_NETWORK;
const FIVE = await printPages({ format: "pdf", pageSize: "Letter", margins: 60 }, ...markedPages(5));

/** What must agree. Ghostscript turns a back without saying so in its header, where PWG wants that said. */
function outlineOf(pages) {
  return pages.map(({ header: { cross_feed: _, feed: __, ...header }, number, corner }) => ({
    ...header,
    number,
    corner,
  }));
}

if (isOuter) {
  Deno.test("CUPS's options are parsed with their quotes, escapes and collections", () => {
    const options = parseOptions(`Duplex=None nocollate fitplot a='b c' d=e\\ f media-col={x={y=1 z=2}} g="h"`);
    assert.deepEqual(Object.fromEntries(options), {
      "duplex": "None",
      "collate": "false",
      "fitplot": "true",
      "a": "b c",
      "d": "e f",
      "media-col": "{x={y=1 z=2}}",
      "g": "h",
    });
  });

  Deno.test("the command counts its pages, takes no title for a flag, and fails as CUPS expects", async () => {
    const options = "media=A6 printer-resolution=300dpi page-ranges=1-2 page-border=single";
    const done = await platen(["filter", "1", "ada", "--help", "2", options], {
      input: FIVE,
      env: { FINAL_CONTENT_TYPE: "image/urf" },
    });
    assert.deepEqual([done.status, done.stdout.slice(0, 7)], [0, "UNIRAST"]);
    assert.equal(
      done.stderr,
      "WARNING: The option page-border is not followed.\nPAGE: 1 1\nPAGE: 2 1\nPAGE: 3 1\nPAGE: 4 1\n",
    );
    const failed = await platen(["filter", "1", "ada", "a", "1", "", "no\nPPD: DefaultDuplex=None"]);
    assert.deepEqual([failed.status, failed.stdout], [1, ""]);
    assert.match(failed.stderr, /^ERROR: Cannot read .*\n$/);
    const empty = await platen(["filter", "1", "ada", "a", "1", ""], { input: "" });
    assert.deepEqual([empty.status, empty.stdout, empty.stderr], [0, "", "WARNING: The job has no page to print.\n"]);
    const wrong = await platen(["filter", "1", "ada"]);
    assert.deepEqual([wrong.status, wrong.stderr.slice(0, 6)], [1, "Usage:"]);
  });

  Deno.test("a document reads none of the files beside it in CUPS's spool", () =>
    inFolder(async (folder) => {
      writeFileSync(`${folder}/other.png`, await printPages({ format: "png", resolution: 10 }, () => {}));
      writeFileSync(`${folder}/d1`, '<!doctype html>Words <img src="other.png">');
      const { warnings } = await filterJob(`${folder}/d1`, { options: "media=A6" });
      assert.ok(warnings.some(({ code }) => code === "refused-reference"));
    }));

  testWith(
    [["test", "-x", `${FILTERS}/gstoraster`], "ppdc", LIBCUPS],
    "a driver gets the raster that gstoraster gives it",
    () =>
      inFolder(async (folder) => {
        await runTool("ppdc", ["-d", folder, "/usr/share/cups/drv/sample.drv"]);
        writeFileSync(`${folder}/in.pdf`, FIVE);
        for (const [driver, options] of [["laserjet", "media=A4"], ["zebra", "media=w288h432 Darkness=20"]]) {
          const ppd = `${folder}/${driver}.ppd`;
          const filter = (name, file) =>
            runTool("env", [`PPD=${ppd}`, `${FILTERS}/${name}`, "1", "ada", "a", "3", options, file]);
          const arranged = await filter("pdftopdf", `${folder}/in.pdf`);
          writeFileSync(`${folder}/arranged.pdf`, arranged);
          const theirs = Buffer.from(await filter("gstoraster", `${folder}/arranged.pdf`));
          const { bytes } = await filterJob(arranged, { ppd, options, copies: 3, contentType: "printer/a" });
          // Theirs has the low byte first.
          assert.deepEqual(Buffer.from(bytes.subarray(260, 584)), Buffer.from(theirs.subarray(260, 584)).swap32());
          const [a, b] = await readMarks(bytes, theirs);
          assert.deepEqual(outlineOf(a), outlineOf(b));
          assert.ok(
            a.length === 5 &&
              a.every(({ at }, page) => at.every((place, axis) => Math.abs(place - b[page].at[axis]) <= 2)),
          );
        }
        const refused = filterJob(FIVE, { ppd: `${folder}/deskjet.ppd`, contentType: "printer/a" });
        await assert.rejects(refused, /colour space 8 .*Leave this queue to Ghostscript/);
      }),
  );
}

/** The manual's lines, with a command that CUPS's own user can run from here. */
async function install() {
  const place = (await toolText("sh", ["-c", "mkdir -m 777 /run/platen /run/platen/cache && echo /run/platen"])).trim();
  for (const [name, from] of [["source", ROOT], ["deno", dirname(Deno.execPath())]]) {
    mkdirSync(`${place}/${name}`);
    await runTool("mount", ["--rbind", from, `${place}/${name}`]);
  }
  const command = `${place}/deno/deno run -A --no-lock --node-modules-dir=manual ${place}/source/src/cli/main.ts`;
  await runTool("cp", ["-a", FILTERS, `${place}/bin`]);
  await runTool("mount", ["--bind", `${place}/bin`, FILTERS]);
  writeFileSync(
    `${place}/bin/platen`,
    `#!/bin/sh\necho >>${place}/cache/runs\nDENO_DIR=${place}/cache exec ${command} filter "$@"\n`,
  );
  chmodSync(`${place}/bin/platen`, 0o755);
  const lines = readFileSync(`${ROOT}docs/serving.md`, "utf8").match(/^application\/vnd.cups-pdf +image\/.* platen$/gm);
  writeFileSync(`${process.env.CUPS_ROOT}/platen.convs`, lines.join("\n"));
  process.kill(Number(process.env.CUPS_PID), "SIGHUP");
  await until(async () =>
    (await toolText("sh", ["-c", `grep -c "Full reload complete" ${process.env.CUPS_ROOT}/log`])) > 1
  );
  return () => readFileSync(`${place}/cache/runs`).length;
}

for (const type of ["image/pwg-raster", "image/urf"]) {
  const needs = {
    queue: true,
    printer: ["-2", "-s", "10,10", "-f", type],
    driver: ["-m", "everywhere"],
    tools: [["test", "-x", `${FILTERS}/gstoraster`, "-a", "-x", `${FILTERS}/rastertopwg`], LIBCUPS],
  };
  testInNetwork(import.meta.url, `a queue for ${type} prints through it as through gstoraster`, needs, async () => {
    const base = "print-color-mode=monochrome print-quality=3 ";
    const cases = [
      [1, "page-ranges=2-3,5"],
      [2, "page-ranges=1-3 collate=true sides=two-sided-long-edge"],
      [2, "page-ranges=1-2 outputorder=normal media=A5"],
      [1, "page-ranges=1-3 sides=two-sided-short-edge outputorder=normal"],
      [1, "number-up=2 page-set=odd"],
    ].slice(0, type === "image/urf" ? 2 : undefined);
    writeFileSync("five.pdf", FIVE);
    let jobs = 0;
    const printAll = async () => {
      const documents = [];
      for (const [copies, options] of cases) {
        await runTool("lp", ["-n", `${copies}`, "-o", base + options, "five.pdf"]);
        await until(async () => await toolText("lpstat", ["-o"]) === "");
        jobs++;
        const name = readdirSync(process.env.SPOOL).find((name) => name.startsWith(`${jobs}-`));
        documents.push(readFileSync(`${process.env.SPOOL}/${name}`));
      }
      return (await readMarks(...documents)).map(outlineOf);
    };
    const theirs = await printAll();
    assert.deepEqual(theirs[0].map(({ number }) => number), [5, 3, 2]);
    const runs = await install();
    assert.deepEqual([await printAll(), runs()], [theirs, cases.length]);
    // Given the job's own PDF, it follows the options itself. Its n-up has other gaps, so marks differ in length.
    const queue = { ppd: `${process.env.CUPS_ROOT}/ppd/office.ppd`, contentType: type };
    for (const [index, [copies, options]] of cases.entries()) {
      const [pages] = await readMarks((await filterJob(FIVE, { ...queue, copies, options: base + options })).bytes);
      const loosely = (page) => /number-up|A5/.test(options) ? { ...page, number: 0 } : page;
      assert.deepEqual(outlineOf(pages).map(loosely), theirs[index].map(loosely), options);
    }
  });
}
