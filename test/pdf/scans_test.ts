import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { printFiles } from "platen";
import { namesIn } from "../support/corpus.ts";
import { assertSameBytes } from "../support/raster.ts";
import { Random } from "../support/scenes.ts";
import { testWith } from "../support/tools.ts";
import { JBIG2, jpxSample, randomScan, scanPage } from "./scans.ts";
import { draw, readWith } from "./support.ts";

const CORPUS = fileURLToPath(new URL("../../../shared/corpus/jbig2/", import.meta.url));
const OURS = { pdfEngine: "platen" };
const [RED, BLUE, WHITE] = [[200, 30, 60], [10, 90, 250], [255, 255, 255]];
const gray = (level) => [level, level, level];

Deno.test("a JBIG2 scan gives each of its bits, as an image and as a stencil", async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const { width, height, rows, data } = randomScan(new Random(seed));
    const plain = scanPage(rows, width, height, "/ColorSpace/DeviceGray/BitsPerComponent 1/Decode[1 0]");
    const expected = (await draw(plain)).data;
    for (const entries of [JBIG2, "/ImageMask true/Filter/JBIG2Decode"]) {
      const found = await draw(scanPage(data, width, height, entries), OURS);
      assert.deepEqual(found.warnings, []);
      assertSameBytes(found.data, expected, `seed ${seed}`);
    }
  }
});

testWith(["pdfimages"], "a JBIG2 scan stays one bit in a page that is redrawn, and in a crop", async () => {
  const { width, height, data } = randomScan(new Random(3));
  for (const how of [{ pdfVersion: "a-2b" }, { crop: { x: 0, y: 0, width: width / 2, height } }]) {
    const { bytes, warnings } = await printFiles(scanPage(data, width, height, JBIG2), { format: "pdf", ...how });
    assert.deepEqual(warnings, []);
    assert.match(await readWith(bytes, "pdfimages", "-list", "%"), /-\n +1 +0 \w+ +\d+ +\d+ +\S+ +1 +1 .*\n$/);
  }
});

testWith([["test", "-d", CORPUS]], "each way to code a page in JBIG2 gives the same page", async () => {
  let first;
  for (const name of namesIn(CORPUS, ".pdf")) {
    const { data, warnings } = await draw(await Deno.readFile(CORPUS + name), OURS);
    assert.deepEqual([warnings, data.includes(0)], [[], true], name);
    assertSameBytes(data, first ??= data, name);
  }
});

Deno.test("JPEG 2000 gives its samples at any depth, in its own colours or the PDF's", async () => {
  for (
    const [name, entries, ...halves] of [
      ["gray.jp2", "", gray(40), gray(200)],
      ["deep.jp2", "/ColorSpace/DeviceGray", gray(40), gray(200)],
      ["shallow.jp2", "", gray(51), WHITE],
      ["rgb.jp2", "", RED, BLUE],
      ["bare.j2k", "/ColorSpace/DeviceRGB/BitsPerComponent 8", RED, BLUE],
      ["alpha.jp2", "", RED, BLUE],
      ["alpha.jp2", "/SMaskInData 1", RED, WHITE],
      ["indexes.jp2", "/ColorSpace[/Indexed/DeviceRGB 1<c81e3c0a5afa>]", RED, BLUE],
    ]
  ) {
    const { at, warnings } = await draw(scanPage(jpxSample(name), 8, 8, `/Filter/JPXDecode${entries}`), OURS);
    assert.deepEqual([at(1, 4), at(6, 4), warnings], [...halves, []], name + entries);
  }
});

Deno.test("a scan that is cut short is reported, and the next is read as ever", async () => {
  const { width, height, data } = randomScan(new Random(3));
  const jpx = (length) => scanPage(jpxSample("rgb.jp2").subarray(0, length), 8, 8, "/Filter/JPXDecode");
  for (const pdf of [scanPage(data.subarray(0, -20), width, height, JBIG2), jpx(40), jpx(150)]) {
    assert.deepEqual((await draw(pdf, OURS)).codes, ["damaged-pdf"]);
  }
  assert.deepEqual((await draw(jpx(), OURS)).at(1, 4), RED);
});

testWith(["pdfimages"], "an archive keeps JPEG 2000 as it is, unless the pixels have changed", async () => {
  const crop = { x: 0, y: 0, width: 4, height: 8 };
  for (
    const [name, entries, options, isKept] of [
      ["rgb.jp2", "", {}, true],
      ["bare.j2k", "/ColorSpace/DeviceRGB", {}, true],
      ["gray.jp2", "", {}, true],
      ["gray.jp2", "/ColorSpace/DeviceGray/Decode[1 0]", {}, false],
      ["deep.jp2", "", {}, false],
      ["rgb.jp2", "/ColorSpace/DeviceRGB", { crop }, false],
      ["rgb.jp2", "", { colorMode: "gray" }, false],
      ["rgb.jp2", "", { pdfVersion: "a-1b" }, false],
    ]
  ) {
    const pdf = scanPage(jpxSample(name), 8, 8, `/Filter/JPXDecode${entries}`);
    const { bytes } = await printFiles(pdf, { format: "pdf", pdfVersion: "a-2b", ...options });
    assert.equal((await readWith(bytes, "pdfimages", "-list", "%")).includes(" jpx "), isKept, name + entries);
    if (isKept) assertSameBytes((await draw(bytes)).data, (await draw(pdf)).data);
  }
});
