import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import * as fc from "fast-check";
import { Picture, Printer, printFiles } from "platen";
import { inFolder } from "../support/folder.ts";
import { assertSameBytes } from "../support/raster.ts";
import { PYTHON, runTool, testWith } from "../support/tools.ts";
import { draw, image, manyPages, onePage, words } from "./support.ts";

const OURS = { pdfEngine: "platen" };
const PLAIN = onePage(`${words("Same")} /C cs 1 scn 0 0 50 50 re f`, {
  resources: "/ColorSpace<</C[/Indexed/DeviceRGB 1<000000ff8000>]>>",
});
const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");
const bytesOf = (text) => Buffer.from(text, "latin1");

/** An image that fills the page at a pixel a point. */
function imagePage(data, width, height, entries) {
  return onePage(`${width} 0 0 ${height} 0 0 cm /I Do`, {
    page: `/MediaBox[0 0 ${width} ${height}]`,
    resources: "/XObject<</I 5 0 R>>",
    objects: [image(data, width, height, `/ColorSpace/DeviceGray${entries}`)],
  });
}

const graysOf = ({ data }) => Uint8Array.from(data.filter((_, at) => at % 3 === 0));

testWith(["qpdf"], "each way to store and lock a file gives the same page", () =>
  inFolder(async (folder) => {
    await Deno.writeFile(`${folder}/in.pdf`, PLAIN);
    const expected = (await draw(PLAIN)).data;
    const lock = (...how) => ["--allow-weak-crypto", "--encrypt", "user", "owner", ...how, "--"];
    for (
      const flags of [
        ["--object-streams=generate"],
        ["--linearize", "--object-streams=generate"],
        ["--qdf"],
        lock("40"),
        lock("128", "--use-aes=n"),
        lock("128", "--use-aes=y", "--cleartext-metadata"),
        lock("256", "--force-R5"),
        [...lock("256"), "--object-streams=generate"],
      ]
    ) {
      const pdf = await runTool("qpdf", [...flags, `${folder}/in.pdf`, "-"]);
      for (const password of ["user", "owner"]) {
        assertSameBytes((await draw(pdf, { ...OURS, password })).data, expected, flags.join(" "));
      }
    }
  }));

Deno.test("a file with rubbish around it, or with a wrong table, gives the same page", async () => {
  const text = latin1(PLAIN);
  const expected = (await draw(PLAIN)).data;
  for (
    const variant of [
      `Content-Type: application/pdf\r\n\r\n${text}\0\0\0`,
      text.replace("\n", "\n% a line that moves every object\n"),
      text.replace(/startxref\n\d+/, "startxref\n7"),
      text.slice(0, text.indexOf("xref")),
      text.replace(/\/Length \d+/, "/Length 11"),
    ]
  ) assertSameBytes((await draw(bytesOf(variant), OURS)).data, expected);
});

Deno.test("a table's repair that runs out of time starts again, and finds every object", () => {
  const objects = Array.from({ length: 3000 }, (_, index) => `${index}`.padEnd(200));
  const reader = new PdfReader(fileOfBytes(onePage("", { objects })));
  assert.throws(() => withDeadline(0, () => reader.rebuild()), OutOfTime);
  assert.equal(reader.isRebuilt, false);
  assert.deepEqual([reader.object(5), reader.object(3004)], [0, 2999]);
});

Deno.test("an update replaces an object", async () => {
  const text = latin1(PLAIN);
  const added = "4 0 obj\n<</Length 23>>\nstream\n0 1 0 rg 0 0 50 50 re f\nendstream\nendobj\n";
  const table = `xref\n4 1\n${String(text.length).padStart(10, "0")} 00000 n \n` +
    `trailer\n<</Size 5/Root 1 0 R/Prev ${text.indexOf("xref")}>>\nstartxref\n${text.length + added.length}\n%%EOF\n`;
  assert.deepEqual((await draw(bytesOf(text + added + table), OURS)).at(20, 20), [0, 255, 0]);
});

Deno.test("any samples come through each filter unchanged", async () => {
  const side = 12;
  const rows = (data) => Array.from({ length: side }, (_, y) => [...data.subarray(y * side, (y + 1) * side)]);
  const lessAbove = (row, y, all) => [2, ...row.map((level, x) => level - (all[y - 1]?.[x] ?? 0))];
  const lessLeft = (row) => row.map((level, x) => level - (row[x - 1] ?? 0));
  const predicted = (kind) => `/FlateDecode/DecodeParms<</Predictor ${kind}/Columns ${side}>>`;
  const filters = {
    "/ASCIIHexDecode": (data) => `${Buffer.from(data).toString("hex")}>`,
    "/RunLengthDecode": (data) => Uint8Array.from([...rows(data).flatMap((row) => [side - 1, ...row]), 128]),
    [predicted(12)]: (data) => deflateSync(Uint8Array.from(rows(data).flatMap(lessAbove))),
    [predicted(2)]: (data) => deflateSync(Uint8Array.from(rows(data).flatMap(lessLeft))),
  };
  const samples = fc.uint8Array({ minLength: side * side, maxLength: side * side });
  const property = fc.asyncProperty(samples, fc.constantFrom(...Object.keys(filters)), async (data, filter) => {
    const pdf = imagePage(filters[filter](data), side, side, `/BitsPerComponent 8/Filter${filter}`);
    assertSameBytes(graysOf(await draw(pdf, OURS)), data);
  });
  await fc.assert(property, { seed: 1, numRuns: 24 });
});

const PILLOW_STRIP = `
import base64, io, sys
from PIL import Image
file = io.BytesIO()
image = Image.frombytes("L", (70, 40), bytes.fromhex(sys.argv[1]))
image.convert(sys.argv[2]).save(file, "TIFF", compression=sys.argv[3])
tags = Image.open(file).tag_v2
sys.stdout.buffer.write(base64.a85encode(file.getvalue()[tags[273][0]:][:tags[279][0]]) + b"~>")`;
import { OutOfTime, withDeadline } from "../../src/base/stop-flag.ts";
import { fileOfBytes } from "../../src/host/partial-file.ts";
import { PdfReader } from "../../src/pdf/file/reader.ts";

testWith([[PYTHON, "-c", "import PIL"]], "what libtiff packs as a fax or by LZW comes out bit for bit", async () => {
  const runs = await fc.sample(fc.integer({ min: 1, max: 90 }), { seed: 2, numRuns: 400 });
  const data = Uint8Array.from(runs.flatMap((length, at) => Array(length).fill(at % 2 * 255)).slice(0, 70 * 40));
  const fax = (kind, more) => `/BitsPerComponent 1/Filter[/A85/CCF]/DecodeParms[null<</K ${kind}/Columns 70${more}`;
  for (
    const [mode, compression, entries] of [
      ["1", "group4", fax(-1, "/BlackIs1 true>>]")],
      ["1", "group4", fax(-1, ">>]/Decode[1 0]")],
      ["1", "group3", fax(0, "/BlackIs1 true>>]")],
      ["L", "tiff_lzw", "/BitsPerComponent 8/Filter[/ASCII85Decode/LZWDecode]"],
    ]
  ) {
    const strip = await runTool(PYTHON, ["-c", PILLOW_STRIP, Buffer.from(data).toString("hex"), mode, compression]);
    assertSameBytes(graysOf(await draw(imagePage(strip, 70, 40, entries), OURS)), data, entries);
    const inverse = entries.includes("/Decode[") ? entries.replace("/Decode[1 0]", "") : `${entries}/Decode[1 0]`;
    assertSameBytes(graysOf(await draw(imagePage(strip, 70, 40, inverse), OURS)), data.map((gray) => ~gray), inverse);
  }
});

Deno.test("a PDF's pages load as pictures, which are clear where they have no ink, and can be stored", async () => {
  const pdf = manyPages([{ content: words("One") }, { content: "0 0 1 rg 0 0 50 50 re f" }]);
  const pictures = await Array.fromAsync(Picture.loadPages(pdf));
  assert.equal(pictures.length, 2);
  for (const format of ["png", "pdf", "platen"]) {
    const { bytes } = await new Printer({ format, pageSize: "300x200pt", margins: 0, resolution: 72 }).print(
      (painter) => {
        painter.fillRect(painter.bounds, "red");
        painter.drawPicture({ x: 0, y: 0 }, pictures[1]);
      },
    );
    const { at } = await draw(bytes, { margins: 0, pageSize: "300x200pt" });
    assert.deepEqual([at(20, 20), at(200, 100)], [[0, 0, 255], [255, 0, 0]], format);
  }
});

Deno.test("one page is printed without reading the others", async () => {
  const pdf = manyPages([{ content: words("One") }, { content: "/Missing Do" }]);
  assert.deepEqual((await printFiles(pdf, { format: "pwg", resolution: 72, pages: "1" })).warnings, []);
  assert.equal((await printFiles(pdf, { format: "pwg", resolution: 72 })).warnings[0].page, 2);
});
