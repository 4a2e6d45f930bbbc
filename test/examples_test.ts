// Every program in examples/ runs, and its pages are read back.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import sharp from "sharp";
import { labelAsBytes, labelAsStream } from "../examples/shipping-label.ts";
import { printFiles } from "../src/mod.ts";
import { pixelsOf, wrongPixels } from "./support/look.ts";
import { textsOf } from "./support/texts.ts";
import { testWith, toolText } from "./support/tools.ts";

const ROOT = fileURLToPath(new URL("../", import.meta.url));
const WITH_PRINTER = `${ROOT}test/support/with-printer`;
/** Those that also take a printer: their pages, the paper in whole points, and words from the PDF. */
const DOCUMENTS = {
  "invoice": [1, [595, 841], /East Quay Ship.*Total\s+€2,055\.00.*To pay\s+€2,445\.45.*Page 1 of 1/s],
  "shipping-label": [1, [288, 432], /Sample Ferries/],
  "ledger": [4, [595, 841], /Page 4 of 4/],
  "chart-report": [1, [595, 841], /Cargo by month/],
  "poster": [4, [595, 841], /By kind of cargo/],
  "booklet": [4, [595, 841], /Prusik\s+Bowline/],
};
/** The rest, each with a check of the folder that it writes. */
const OTHERS = {
  async "custom-destination"(out) {
    const [name, ...others] = readdirSync(`${out}/archive`);
    const pdf = readFileSync(`${out}/archive/${name}`);
    assert.deepEqual([name, others], [`${createHash("sha256").update(pdf).digest("hex")}.pdf`, []]);
    assert.match(pdf.toString("latin1"), /^%PDF-1\.4.*pdfaid:part\W+1/s);
    assert.deepEqual(await textsOf(pdf), ["Minutes"]);
  },
  "custom-format"(out) {
    const zpl = readFileSync(`${out}/label.zpl`, "latin1");
    assert.match(zpl, /^\^XA\^PW812\^LL406\n(\^FO0,\d+\^GFA,.*\^FS\n)+\^XZ\n$/);
    let dots = 0;
    for (const [, length, hex] of zpl.matchAll(/\^GFA,(\d+),\1,102,(\w+)/g)) {
      assert.equal(hex.length, 2 * length);
      dots += BigInt(`0x${hex}`).toString(2).replaceAll("0", "").length;
    }
    assertNear(dots, 23_100);
  },
  async demo(out) {
    const raster = readFileSync(`${out}/demo.pwg`);
    assert.equal(raster.toString("latin1", 0, 4), "RaS2");
    assert.equal(raster.toString("latin1").split("PwgRaster\0").length - 1, 1);
    // After the signature, a header has the width at 372 and the height at 376.
    assert.deepEqual([raster.readUInt32BE(4 + 372), raster.readUInt32BE(4 + 376)], [4960, 7015]);
    const png = sharp(`${out}/demo.png`);
    const { format, width, height } = await png.metadata();
    assert.deepEqual([format, width, height], ["png", 4960, 7015]);
    const grays = await png.resize(496).grayscale().raw().toBuffer();
    assertNear(1 - grays.reduce((sum, gray) => sum + gray, 0) / grays.length / 255, 0.156);
  },
  gallery: (out) => assertGallery(out, "png"),
  async letterhead(out) {
    const pdf = readFileSync(`${out}/letterhead.pdf`);
    assert.match(
      (await textsOf(pdf)).join("\f"),
      /^[^\f]*East Quay Ship Supplies 2 Example Wharf, Port Town example.com$/,
    );
    const look = async (pdf) => pixelsOf((await printFiles(pdf, { format: "png", resolution: 100 })).bytes);
    assert.deepEqual(wrongPixels(await look(pdf), await look(`${ROOT}examples/letterhead.pdf`)), []);
  },
  "paths-and-images": (out) => assertGallery(out, "svg"),
};
const SHARED = ["invoice-xml", "sample-report", "target"];

function assertNear(ink, expected) {
  assert.ok(Math.abs(ink / expected - 1) < 0.02, `The ink is ${ink}, not about ${expected}.`);
}

/** The pages are those of the gallery's goldens, at twice the size. */
async function assertGallery(out, format) {
  const names = ["brushes", "compositing", "images", "shapes", "text"];
  assert.deepEqual(readdirSync(out).sort(), names.map((name) => `gallery-${name}.${format}`));
  for (const name of names) {
    const file = `${out}/gallery-${name}.${format}`;
    const found = await sharp(file).metadata();
    assert.deepEqual([found.format, found.width, found.height], [format, 1200, 816]);
    const golden = await pixelsOf(`${ROOT}test/fixtures/gallery/${name}.png`, 4);
    assert.equal(wrongPixels(await pixelsOf(file, 8), golden).length, 0, `${file} is unlike its golden.`);
  }
}

/** Runs an example in a scratch folder, behind a wrapper if one is given, and then checks that folder. */
async function run(name, check, wrapper = []) {
  const cwd = mkdtempSync(`${tmpdir()}/platen-example-`);
  const deno = [Deno.execPath(), "run", "-A", "--quiet", "--config", `${ROOT}deno.json`, `${ROOT}examples/${name}.ts`];
  const [program, ...args] = [...wrapper, ...deno];
  try {
    const { code, stderr } = await new Deno.Command(program, { args, cwd, env: { SPOOL: `${cwd}/spool` } }).output();
    // The reference printer has Letter loaded, which is worth a warning. Nothing else is.
    const said = Buffer.from(stderr).toString().replace(/^The job is for A4, but the printer has Letter .*\n/, "");
    assert.deepEqual({ code, said }, { code: 0, said: "" });
    await check(cwd);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

Deno.test("no example is left out of these tests", () => {
  const names = readdirSync(`${ROOT}examples`).filter((file) => file.endsWith(".ts")).map((file) => file.slice(0, -3));
  assert.deepEqual(names.sort(), [...Object.keys(DOCUMENTS), ...Object.keys(OTHERS), ...SHARED].sort());
});

for (const [name, [pages, paper, words]] of Object.entries(DOCUMENTS)) {
  testWith(["pdftotext"], `the ${name} example writes its PDF`, () =>
    run(name, async (folder) => {
      const text = await toolText("pdftotext", ["-layout", `${folder}/out/${name}.pdf`, "-"]);
      assert.equal(text.split("\f").length - 1, pages);
      assert.match(text, words);
    }));

  const printer = [WITH_PRINTER, "-2", "-s", "10,10", "-f", "image/pwg-raster", "--"];
  testWith(
    [[WITH_PRINTER, "--", "true"]],
    `the ${name} example reaches the reference printer`,
    () =>
      run(name, (folder) => {
        const [file, ...others] = readdirSync(`${folder}/spool`).filter((file) => file.endsWith(".pwg"));
        assert.deepEqual(others, []);
        const raster = readFileSync(`${folder}/spool/${file}`);
        assert.equal(raster.toString("latin1").split("PwgRaster\0").length - 1, pages);
        // After the four bytes of the signature, a header has Duplex at 272 and PageSize at 352.
        assert.equal(raster.readUInt32BE(4 + 272), name === "booklet" ? 1 : 0);
        paper.forEach((side, index) => assert.ok(Math.abs(raster.readUInt32BE(4 + 352 + 4 * index) - side) <= 1));
      }, [...printer, "sh", "-c", 'exec "$@" "$PRINTER_URI"', "sh"]),
  );
}

for (const [name, check] of Object.entries(OTHERS)) {
  Deno.test(`the ${name} example writes what it says`, () => run(name, (folder) => check(`${folder}/out`)));
}

Deno.test("the label's handlers serve the same PDF, as bytes and streamed", async () => {
  const served = async (handler, parcel) => {
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
    try {
      const response = await fetch(`http://127.0.0.1:${server.addr.port}/?parcel=${parcel}`);
      assert.equal(response.headers.get("content-type"), "application/pdf");
      return Buffer.from(await response.arrayBuffer()).toString("latin1");
    } finally {
      await server.shutdown();
    }
  };
  const whole = await served(labelAsBytes, "A1");
  assert.match(whole, /^%PDF-.*%%EOF\n?$/s);
  assert.equal(await served(labelAsStream, "A1"), whole);
  assert.notEqual(await served(labelAsStream, "B2"), whole);
});
