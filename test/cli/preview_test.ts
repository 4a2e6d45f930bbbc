import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { writeFile } from "node:fs/promises";
import { request } from "node:http";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { printFiles } from "platen";
import sharp from "sharp";
import { readWith } from "../pdf/support.ts";
import { PLATEN } from "../support/cli.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { numberedPages, preview } from "../support/preview.ts";
import { assertSameBytes } from "../support/raster.ts";
import { LIBCUPS, testWith, toolText } from "../support/tools.ts";

function statusOf(url, options = {}, body = "") {
  return new Promise((resolve, reject) => {
    request(url, { agent: false, ...options }, (response) => resolve(response.resume().statusCode)).on("error", reject)
      .end(body);
  });
}

Deno.test("another site cannot read or drive the preview, and the page cannot name files or programs", async () => {
  await using server = await preview("one");
  const { origin, hostname, port } = new URL(server.url);
  const state = `${server.url}state?from=0`;
  const settings = `${server.url}settings`;
  assert.equal(hostname, "127.0.0.1");
  assert.equal(await statusOf(state), 200);
  assert.equal(await statusOf(`${origin}/state?from=0`), 403);
  assert.equal(await statusOf(state, { headers: { host: `rebound.example:${port}` } }), 403);
  assert.equal(await statusOf(state, { headers: { "sec-fetch-site": "cross-site" } }), 403);
  assert.equal(await statusOf(settings, { method: "POST", headers: { origin: "http://other.example" } }, "{}"), 403);
  assert.equal(await statusOf(settings, { method: "POST" }, '{"font":"a.ttf"}'), 400);
  assert.equal(await statusOf(settings, { method: "POST" }, '{"fit":"cover"}'), 200);
});

Deno.test("at the job's resolution a tile has the printer's dots, also of a sheet that had been dropped", async () => {
  const page = `${"x".repeat(80)}\n`.repeat(55);
  await using server = await preview(numberedPages(1000).replaceAll("\f", `\n${page}\f`), [
    "--color-mode",
    "mono",
    "-r",
    "203",
  ]);
  while (!(await (await fetch(`${server.url}state?from=1000`)).json()).isComplete) continue;
  const tile = await (await fetch(`${server.url}tile?sheet=990&dpi=203&column=0&row=0`)).bytes();
  const { bytes } = await printFiles(server.file, { format: "png", colorMode: "mono", resolution: 203, pages: "991" });
  const expected = await sharp(bytes).extract({ left: 0, top: 0, width: 768, height: 768 }).raw().toBuffer();
  assertSameBytes(await sharp(tile).raw().toBuffer(), expected);
});

Deno.test("a whole sheet in threshold mono shows what the printer's dots add up to", async () => {
  const grays = await sharp(Uint8Array.of(90, 170), { raw: { width: 2, height: 1, channels: 1 } })
    .resize(400, 400, { kernel: "nearest", fit: "fill" }).png().toBuffer();
  const flags = ["--color-mode", "mono", "--halftone", "threshold", "--size-to-image"];
  await using server = await preview(grays, flags, { name: "grays.png" });
  const tile = await (await fetch(`${server.url}tile?sheet=0&dpi=24&column=0&row=0`)).bytes();
  const pixels = await sharp(tile).resize(4, 1, { kernel: "nearest", fit: "fill" }).greyscale().raw().toBuffer();
  assert.deepEqual([...pixels], [0, 0, 255, 255]);
});

Deno.test("sheets that are no longer current are neither saved nor printed", async () => {
  await using printer = await mockPrinter();
  await using server = await preview("one", ["-d", printer.uri]);
  await Deno.writeTextFile(server.file, numberedPages(2));
  assert.equal(await statusOf(`${server.url}save?format=pdf&version=1`), 400);
  assert.equal(await statusOf(`${server.url}print?version=1`, { method: "POST" }), 400);
  assert.equal(printer.documents.length, 0);
  assert.equal(await statusOf(`${server.url}print?version=2`, { method: "POST" }), 200);
  assert.equal(printer.documents.length, 1);
});

const WITH_PRINTER = fileURLToPath(new URL("../support/with-printer", import.meta.url));

testWith(
  [[WITH_PRINTER, "--", "true"], "chromium", LIBCUPS],
  "the sheets that are shown are the sheets that the printer receives, also when it is the default",
  async () => {
    const script = fileURLToPath(new URL("shown-and-printed.ts", import.meta.url));
    const printer = ["-2", "-f", "image/pwg-raster"];
    const jobs = JSON.parse(await toolText(WITH_PRINTER, [...printer, "--", ...PLATEN.slice(0, -1), script]));
    assert.equal(jobs.length, 2);
    for (const { shown, printed } of jobs) {
      assert.deepEqual(shown.map(({ width, height }) => [width, height]), [[2550, 3300], [2550, 3300]]);
      assert.notEqual(shown[0].digest, shown[1].digest);
      assert.deepEqual(printed, shown);
    }
  },
);

/** The first sheet, once the preview has seen the files as they are now, or else why there is none. */
async function firstSheetOf({ url }) {
  for (;;) {
    const { version, isComplete, error } = await (await fetch(`${url}state?from=0`)).json();
    if (error) return error;
    const tile = isComplete && await fetch(`${url}tile?sheet=0&dpi=40&column=0&row=0&version=${version}`);
    if (tile) return Buffer.from(await tile.bytes()).toString("base64");
  }
}

Deno.test("the sheets follow each file that the job reads, one that was missing, and one that made it fail", async () => {
  const drawing = (size) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="90" height="90"><circle cx="45" cy="45" r="${size}"/></svg>`;
  const fontOf = (name) => Deno.readFile(createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`));
  const jobs = [{
    name: "report.md",
    content: "# Report\n\n![](figure.svg)\n\n![](later.svg)",
    flags: "--underlay under.svg --document-style style.json --font ./own.ttf",
    files: {
      "figure.svg": drawing(9),
      "under.svg": drawing(9),
      "style.json": "{}",
      "own.ttf": await fontOf("DejaVuSerif"),
    },
    changes: [
      ["figure.svg", drawing(30)],
      ["later.svg", drawing(20)],
      ["under.svg", "", /under\.svg/],
      ["under.svg", drawing(20)],
      ["style.json", "{", /needs JSON/],
      ["style.json", '{"size":20}'],
      ["own.ttf", await fontOf("DejaVuSansMono")],
    ],
  }, {
    name: "people.csv",
    content: "name\nAnn\n",
    flags: "--stock stock.json --template-file label.md",
    files: { "stock.json": '{"width":200,"height":99}', "label.md": "![](logo.svg) {name}", "logo.svg": drawing(9) },
    changes: [
      ["logo.svg", drawing(30)],
      ["label.md", "{name", /belongs to no field/],
      ["label.md", "# {name}"],
      ["stock.json", '{"width":250,"height":99}'],
    ],
  }];
  for (const { name, content, flags, files, changes } of jobs) {
    await using server = await preview(content, flags.split(" "), { name, files });
    const seen = [await firstSheetOf(server)];
    for (const [path, changed, failure] of changes) {
      await writeFile(`${server.folder}/${path}`, changed);
      const sheet = await firstSheetOf(server);
      assert.match(sheet, failure ?? /^iVBOR/, path);
      assert.ok(!seen.includes(sheet), path);
      seen.push(sheet);
    }
  }
});

testWith(["qpdf"], "a locked PDF is saved locked, and no command shows its password", async () => {
  const { bytes } = await printFiles(Buffer.from("one"), { outputPassword: "hunter2" });
  await using server = await preview(bytes, ["--password", "hunter2"], { name: "a.pdf" });
  assert.doesNotMatch(await (await fetch(`${server.url}state?from=0`)).text(), /hunter2/);
  const saved = await (await fetch(`${server.url}save?format=pdf`)).bytes();
  assert.match(await readWith(saved, "qpdf", "--password=hunter2", "--show-encryption", "%"), /is user password/);
});

Deno.test("oblong dots are shown as they are, on their side on a landscape sheet", async () => {
  await using server = await preview("one", ["-r", "300x600", "--color-mode", "mono"]);
  const sizeOfTile = async () => {
    const { dpi } = await (await fetch(`${server.url}state?from=0`)).json();
    const tile = await (await fetch(`${server.url}tile?sheet=0&dpi=${dpi}&column=0&row=0`)).bytes();
    const { width, height } = await sharp(tile).metadata();
    return [width, height];
  };
  assert.deepEqual(await sizeOfTile(), [384, 768]);
  await statusOf(`${server.url}settings`, { method: "POST" }, '{"resolution":"300x600","orientation":"landscape"}');
  assert.deepEqual(await sizeOfTile(), [768, 384]);
});
