import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Printer } from "platen";
import sharp from "sharp";
import { assertSameBytes } from "../support/raster.ts";
import { runTool, testWith, toolText } from "../support/tools.ts";

const PAGE = { pageSize: "2x3in", resolution: 144 };

function paint(painter) {
  painter.drawText({ x: 10, y: 30 }, "Strips", { size: 24 });
  const stops = [{ offset: 0, color: "red" }, { offset: 1, color: "blue" }];
  painter.drawEllipse({ x: 10, y: 50, width: 120, height: 90 }, {
    fill: { type: "conical", center: { x: 70, y: 90 }, stops },
  });
}

const pixelsOf = (bytes) => sharp(bytes).toColourspace("srgb").removeAlpha().raw().toBuffer();

testWith(["mutool", "qpdf"], "PCLm and raster PDF hold the PNG's pixels", async () => {
  const file = await Deno.makeTempFile({ suffix: ".pdf" });
  const runLength = {
    settle: () => ({ raster: { stripRows: 32, compression: "run-length" } }),
    send: (document) => Deno.writeFile(file, ReadableStream.from(document)),
  };
  for (const colorMode of ["color", "gray", "mono"]) {
    const expected = await pixelsOf((await new Printer({ ...PAGE, colorMode, format: "png" }).print(paint)).bytes);
    for (const [format, output] of [["raster-pdf", file], ["pclm", file], ["pclm", runLength]]) {
      await new Printer({ ...PAGE, colorMode, format, output, copies: 2 }).print(paint);
      assert.match(await toolText("qpdf", ["--check", file]), /No syntax or stream encoding errors/);
      const drawn = await runTool("mutool", ["draw", "-q", "-F", "png", "-r", "144", "-o", "-", file, "2"]);
      assertSameBytes(await pixelsOf(drawn), expected, `${format} in ${colorMode}`);
    }
  }
  await Deno.remove(file);
});

Deno.test("PCLm has its objects in the order that a printer reads them, and lies as the paper feeds", async () => {
  const { bytes } = await new Printer({ ...PAGE, format: "pclm", orientation: "landscape" }).print(paint);
  const text = Buffer.from(bytes).toString("latin1");
  assert.ok(text.startsWith("%PDF-1.7\n%PCLm 1.0\n"));
  const kinds = Array.from(text.matchAll(/\d+ 0 obj\n<<(?:\/Type \/(\w+))?/g), ([, type]) => type ?? "content");
  assert.deepEqual(kinds, ["Page", "content", ...Array(27).fill("XObject"), "Catalog", "Pages"]);
  assert.match(text, /\/MediaBox \[0 0 144 216\]/);
  assert.ok(text.includes("0.5 0 0 0.5 0 0 cm\n/P <</MCID 0>> BDC q\n288 0 0 16 0 416 cm\n/Image0 Do Q\n"));
});

testWith(["pdfinfo"], "a raster PDF's title stays text", async () => {
  const output = await Deno.makeTempFile({ suffix: ".pdf" });
  const title = "a) \\ <b> & %%EOF Größe";
  await new Printer({ ...PAGE, format: "raster-pdf", output, title }).print(paint);
  assert.equal(/^Title: +(.*)$/m.exec(await toolText("pdfinfo", [output]))[1], title);
  await Deno.remove(output);
});
