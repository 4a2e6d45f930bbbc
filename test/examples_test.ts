// Every program in examples/ runs, and its pages are read back.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { fileURLToPath } from "node:url";
import { labelAsBytes, labelAsStream } from "../examples/shipping-label.ts";
import { testWith, toolText } from "./support/tools.ts";

const ROOT = fileURLToPath(new URL("../", import.meta.url));
const WITH_PRINTER = `${ROOT}test/support/with-printer`;
/** Those that also take a printer: their pages, the paper in whole points, and words from the PDF. */
const DOCUMENTS = {
  "invoice": [1, [595, 841], /East Quay Ship.*Total\s+€2,055\.00.*Page 1 of 1/s],
  "shipping-label": [1, [288, 432], /Sample Ferries/],
  "ledger": [4, [595, 841], /Page 4 of 4/],
  "chart-report": [1, [595, 841], /Cargo by month/],
  "poster": [4, [595, 841], /By kind of cargo/],
  "booklet": [4, [595, 841], /Prusik\s+Bowline/],
};
/** The rest, and how many files each writes. */
const OTHERS = {
  "custom-destination": 1,
  "custom-format": 1,
  "demo": 2,
  "gallery": 5,
  "letterhead": 1,
  "paths-and-images": 5,
};
const SHARED = ["sample-report", "target"];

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

for (const [name, count] of Object.entries(OTHERS)) {
  Deno.test(`the ${name} example writes its files`, () =>
    run(name, (folder) => {
      const entries = readdirSync(`${folder}/out`, { recursive: true }).map((file) =>
        statSync(`${folder}/out/${file}`)
      );
      assert.equal(entries.filter((entry) => entry.isFile() && entry.size > 0).length, count);
    }));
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
