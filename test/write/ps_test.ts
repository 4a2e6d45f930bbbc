import assert from "node:assert/strict";
import { Printer } from "platen";
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { gallery, pageSize } from "../../examples/gallery.ts";
import { ascii85 } from "../../src/write/ps/syntax.ts";
import { Path, type PrinterOptions } from "../../src/mod.ts";
import { testWith } from "../support/tools.ts";
import {
  assertAlike,
  AWKWARD_TEXT,
  type Paint,
  paintColors,
  paintOrientations,
  paintSquareDots,
  print,
  sharp,
  TEXT,
} from "./vector-support.ts";

/** Ghostscript inks every pixel that a shape touches, so its thin lines and hatches are darker. */
const TOLERANCE = { block: 8, mean: 3, worst: 56 };

async function printPs(options: PrinterOptions, paint: Paint): Promise<string> {
  return (await print({ format: "ps", ...options }, paint)).toString("latin1");
}

function pipe(program: string, args: string[], input: string | Uint8Array): Buffer {
  const { status, stdout, stderr } = spawnSync(program, args, { input, maxBuffer: 2 ** 26 });
  assert.equal(status, 0, `${stderr}`);
  return stdout;
}

function ghostscript(device: string, document: string, ...args: string[]): Buffer {
  return pipe("gs", ["-q", `-sDEVICE=${device}`, "-o", "-", ...args, "-"], document);
}

function wordsOf(document: string): string {
  return pipe("pdftotext", ["-raw", "-", "-"], ghostscript("pdfwrite", document)).toString().trim();
}

async function assertLikeRaster(options: PrinterOptions, paint: Paint): Promise<string> {
  const document = await printPs(options, paint);
  await assertAlike(
    ghostscript("png16m", document, "-r288"),
    await print({ ...options, format: "png" }, paint),
    TOLERANCE,
  );
  return document;
}

async function paintThreePapers(...[painter, printer]: Parameters<Paint>): Promise<void> {
  painter.drawText({ x: 10, y: 20 }, "one", TEXT);
  await printer.newPage({ pageSize: "4x6in", orientation: "landscape", paperSource: "tray-2" });
  painter.drawText({ x: 10, y: 20 }, "two", TEXT);
  await printer.newPage({ pageSize: "4x6in", orientation: "portrait", paperSource: "tray-2" });
  painter.drawText({ x: 10, y: 20 }, "three", TEXT);
}

for (const { name, paint } of gallery) {
  testWith(["gs"], `PostScript of the gallery's ${name} looks like the raster, in short 7-bit lines`, async () => {
    const lines = (await assertLikeRaster({ pageSize }, paint)).split("\n");
    assert.deepEqual(lines.filter((line) => !/^[ -~]{0,254}$/.test(line) || /^%(?![%!][A-Z])/.test(line)), []);
  });
}

testWith(["gs"], "PostScript passes a JPEG through in all eight orientations", async () => {
  assert.equal((await assertLikeRaster({}, paintOrientations)).match(/\/DCTDecode Image/g)?.length, 8);
});

testWith(["gs"], "PostScript draws dots with square caps, and a line of 20,000 segments", async () => {
  await assertLikeRaster({}, paintSquareDots);
  const points = Array.from({ length: 20_000 }, (_, at) => ({ x: at / 100, y: 60 + 40 * Math.sin(at / 900) }));
  await assertLikeRaster(
    {},
    (painter) => painter.strokePath(new Path().addPolyline(points), { width: 4, join: "bevel" }),
  );
});

testWith(["gs"], "PostScript of a grey job takes only black ink", async () => {
  const document = await assertLikeRaster({ colorMode: "gray" }, paintColors);
  const inks = ghostscript("inkcov", document).toString().trim().split(/\s+/, 4).map(Number);
  assert.deepEqual(inks.map((ink) => ink > 0), [false, false, false, true]);
});

testWith(["gs"], "PostScript turns a landscape page anticlockwise on its paper", async () => {
  const options = { pageSize: "2x3in", orientation: "landscape" } as const;
  const paper = ghostscript("png16m", await printPs(options, paintColors), "-r288");
  const expected = await print({ ...options, format: "png" }, paintColors);
  await assertAlike(await sharp(paper).rotate(90).toBuffer(), expected, TOLERANCE);
});

Deno.test("PostScript describes each page and the whole in DSC comments, the same each time", async () => {
  const document = await printPs({}, paintThreePapers);
  assert.deepEqual(document.match(/^%%(Pages?|PageOrientation|(Page)?BoundingBox|DocumentMedia|\+|EOF)(:? .*)?$/gm), [
    ...["%%Pages: (atend)", "%%BoundingBox: (atend)", "%%DocumentMedia: (atend)"],
    ...["%%Page: 1 1", "%%PageOrientation: Portrait", "%%PageBoundingBox: 0 0 200 120"],
    ...["%%Page: 2 2", "%%PageOrientation: Landscape", "%%PageBoundingBox: 0 0 288 432"],
    ...["%%Page: 3 3", "%%PageOrientation: Portrait", "%%PageBoundingBox: 0 0 288 432"],
    ...["%%Pages: 3", "%%BoundingBox: 0 0 288 432", "%%DocumentMedia: w200h120 200 120 0 () ()"],
    ...["%%+ w288h432 288 432 0 () ()", "%%EOF"],
  ]);
  assert.equal(await printPs({}, paintThreePapers), document);
});

testWith(["gs", "pdftotext"], "a PostScript page prints without the others", async () => {
  const [setup, first, , thirdAndTrailer] = (await printPs({}, paintThreePapers)).split(/^(?=%%Page: )/m);
  assert.equal(wordsOf(setup + thirdAndTrailer), "three");
  assert.equal(wordsOf(setup + first), "one");
});

testWith(["gs"], "PostScript asks for sides, copies and each change of paper, and outlives refusals", async () => {
  const document = await printPs({ duplex: "short-edge", copies: 3, collate: true }, paintThreePapers);
  const refusing = "/setpagedevice { { exch ==only ( ) print == } forall refused } def /showpage { (page) = } def\n";
  const asked = ghostscript("nullpage", refusing + document).toString().trim().split("\n");
  assert.deepEqual(asked.slice(0, 2).sort(), ["/Duplex true", "/Tumble true"]);
  // The fourth page is a blank back, so that the next copy starts on a new sheet.
  assert.deepEqual(asked.slice(2), [
    ...["/NumCopies 3", "/Collate true", "/PageSize [200 120]", "page"],
    ...["/PageSize [288 432]", "/ManualFeed false", "/MediaPosition 1", "page", "page", "page"],
  ]);
  assert.match(document, /^%%Requirements: duplex\(tumble\) numcopies\(3\) collate$/m);
});

testWith(["gs", "pdftotext"], "awkward titles and text stay text in PostScript", async () => {
  const title = `x)\\\n%%EOF\n${"é".repeat(300)}`;
  const document = await printPs({ title }, (painter) => painter.drawText({ x: 5, y: 20 }, AWKWARD_TEXT, TEXT));
  assert.match(document, /^%%Title: \(x\\051\\134\\012\\045\\045EOF\\012(\\303\\251){21}\)$/m);
  assert.equal(document.match(/%%EOF/g)?.length, 1);
  assert.equal(wordsOf(document), AWKWARD_TEXT);
});

testWith(["gs", "pdftotext"], "PostScript gives back ligatures and more glyphs than one font holds", async () => {
  const text = gallery.find(({ name }) => name === "text")!;
  assert.match(wordsOf(await printPs({ pageSize }, text.paint)), /fi fl ff\nfi fl ff[^]*Győr, Київ[^]*مرحبا/);
  const letters = [[0xc0, 0x130], [0x150, 0x17e], [0x400, 0x460], [0x3b1, 0x3c9]]
    .map(([first, end]) => String.fromCharCode(...Array.from({ length: end - first }, (_, at) => first + at))).join("");
  const paint: Paint = (painter) => painter.drawText({ x: 5, y: 20 }, letters, TEXT);
  assert.equal(wordsOf(await printPs({ pageSize: "40x1in" }, paint)), letters);
  assert.equal(wordsOf(await printPs({ textAsOutlines: true }, paint)), "");
});

Deno.test("a line of ASCII85 never starts like a comment", async () => {
  assert.equal(await ascii85(Uint8Array.of(13, 0, 0, 0, 1)), " %0-A.!<~>\n");
  assert.equal(await ascii85(Buffer.from("Man sure.")), "9jqo^F*2M7/c~>\n");
});

Deno.test("a tray that PostScript has no word for is named in a warning", async () => {
  const codesFor = async (paperSource) =>
    (await new Printer({ format: "ps", paperSource }).print(() => {})).warnings.map(({ code }) => code);
  assert.deepEqual([await codesFor("envelope"), await codesFor("tray-2")], [["unused-option"], []]);
});
