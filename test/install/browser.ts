// "platen/core" in Chromium, from the installed package.
import { deepStrictEqual, match, ok, strictEqual } from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import sharp from "sharp";
import * as core from "../../src/core.ts";
import { launchChromium } from "../support/preview.ts";
import { coreJobs } from "./programs/core-jobs.mjs";
import { run, serveFolder } from "./support.ts";

const INPUTS = ["logo.png", "real.pdf", "photo.pdf", "large.jpg"];
const ISOLATING = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const CORE = "/node_modules/platen/dist/core.js";

const pixelsOf = (png) => sharp(png).removeAlpha().raw().toBuffer();
const dotsOf = (zpl) => inflateSync(Buffer.from(/:Z64:([^:]*)/.exec(zpl.toString())[1], "base64"));

/** `app` has Platen installed, and the folder inputs/. */
export async function checkInBrowser(t, app) {
  writeFileSync(join(app, "index.html"), '<!doctype html><link rel="icon" href="data:,">');
  await using server = serveFolder(app);
  await using other = serveFolder(app);
  await using isolated = serveFolder(app, ISOLATING);
  await using browser = await launchChromium();
  const open = async (path, { url } = server) => {
    const page = await browser.newPage();
    const seen = { errors: [], workers: 0 };
    page.on("pageerror", (error) => seen.errors.push(error.message)).on("worker", () => seen.workers++);
    await page.goto(url + path);
    return { page, seen };
  };
  const files = Object.fromEntries(INPUTS.map((name) => [name, readFileSync(join(app, "inputs", name))]));
  const expected = (await coreJobs(core, files)).results;

  const ways = {
    "in a page": {},
    "from another origin": { origin: other.url },
    "in an isolated page": { host: isolated },
    "in a worker of the page's own": { inWorker: true },
  };
  for (const [way, { host = server, origin = host.url, inWorker = false }] of Object.entries(ways)) {
    await t.step(`in Chromium, ${way}, rasters have Deno's bytes`, async () => {
      const { page, seen } = await open("/", host);
      const { results, ...outcome } = await page.evaluate(async ([entry, names, inWorker]) => {
        if (!inWorker) return await (await import("/in-browser.mjs")).runInBrowser(entry, names);
        const worker = new Worker("/in-browser.mjs", { type: "module" });
        worker.postMessage([entry, names]);
        return await new Promise((resolve) => worker.addEventListener("message", ({ data }) => resolve(data)));
      }, [origin + CORE, INPUTS, inWorker]);
      deepStrictEqual({ ...outcome, errors: seen.errors }, { warnings: [], isIsolated: host === isolated, errors: [] });
      ok(seen.workers > 0);
      const got = (name) => Buffer.from(results[name], "base64");
      for (const name of ["pwg", "urf", "own pdf", "real pdf", "pdfium"]) ok(got(name).equals(expected[name]), name);
      ok((await pixelsOf(got("png"))).equals(await pixelsOf(expected.png)));
      ok(dotsOf(got("zpl")).equals(dotsOf(Buffer.from(expected.zpl))));
      // The browser's decoder shrinks a photo in its own way.
      const [ours, theirs] = await Promise.all([got("photo pdf"), expected["photo pdf"]].map(pixelsOf));
      ok(ours.filter((level, at) => Math.abs(level - theirs[at]) > 48).length < ours.length / 2000);
      writeFileSync(join(app, "browser.pdf"), got("pdf"));
      match(await run(app, "pdftotext", "-upw", "open", "browser.pdf", "-"), /Page 3/);
      for (const [name, image] of [["copied pdf", / 96 +96 +rgb .* jpeg /], ["cut pdf", / 40\d +40\d +rgb /]]) {
        writeFileSync(join(app, "browser.pdf"), got(name));
        match(await run(app, "pdfimages", "-list", "browser.pdf"), image);
      }
    });
  }

  await t.step("in Chromium, a file, a printer and a missing asset are errors that give the way out", async () => {
    const { page } = await open("/");
    await page.route("**/*bwip*", (route) => route.fulfill({ status: 404 }));
    const errors = await page.evaluate(async (entry) => {
      const { Printer, PlatenError } = await import(entry);
      const barcode = (painter) => painter.drawBarcode(painter.bounds, { type: "qr", text: "a" });
      const fail = async (options) => await new Printer(options).print(barcode);
      const failures = [{ output: "a.pdf" }, { printer: "ipp://localhost/" }, {}].map(fail);
      return await Promise.all(
        failures.map((it) => it.catch((error) => `${error instanceof PlatenError} ${error.message}`)),
      );
    }, CORE);
    match(errors[0], /^true A browser has no files/);
    match(errors[1], /^true .*reaches no printer/);
    match(errors[2], /^true .*bwip-js.*404.*Serve all/);
  });

  await t.step("the example shows the dots of a PDF", async () => {
    const { page, seen } = await open("/node_modules/platen/examples/browser/");
    await page.setInputFiles("#file", join(app, "inputs/photo.pdf"));
    await page.waitForFunction(() => document.getElementById("status").value);
    match(await page.textContent("#status"), /^\d+ × \d+ dots\.$/);
    const dots = await page.evaluate(() => {
      const canvas = document.getElementById("page");
      return canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.filter(Boolean).length;
    });
    const bitmap = new core.Bitmap({ pageSize: "A4", resolution: 300, pixelFormat: "gray8" });
    const picture = await core.Picture.load(files["photo.pdf"], { page: 1 });
    await bitmap.print((painter) => painter.drawPicture({ x: 0, y: 0 }, picture));
    const ink = bitmap.data.reduce((sum, level) => sum + 1 - level / 255, 0);
    ok(Math.abs(dots / ink - 1) < 0.15, `${dots} dots, for ${ink} of ink`);
    strictEqual(seen.errors.join(), "");
  });
}
