import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import sharp from "sharp";
import { Printer, printFiles } from "../../src/mod.ts";
import { encodeHeader } from "../../src/base/raster-header.ts";
import { manyPages, words } from "../pdf/support.ts";
import { decode } from "../support/cups.ts";
import { inFolder } from "../support/folder.ts";
import { Random } from "../support/scenes.ts";
import { LIBCUPS, runTool, testWith } from "../support/tools.ts";

const SHAPES = "1 0 0 rg 20 20 60 40 re f 0 0.5 1 rg 100 20 60 40 re f 0.5 g 180 20 60 40 re f 0 g";
const PDF = manyPages([{ content: SHAPES + " " + words("One") }, { content: "" }, { content: words("Three", 170) }]);

async function pixelsOf(input, options = {}) {
  const { bytes } = await printFiles(input, { format: "png", resolution: 72, ...options });
  return await sharp(bytes).removeAlpha().toColourspace("srgb").raw().toBuffer({ resolveWithObject: true });
}

/** One page at 72 dpi, uncompressed unless the signature says otherwise. */
function rasterOf(fields, body, signature = "RaS3") {
  const header = encodeHeader({ HWResolution: [72, 72], cupsHeight: 1, cupsBytesPerLine: body.length, ...fields });
  return Buffer.concat([Buffer.from(signature), header, Buffer.from(body)]);
}

Deno.test("a raster comes back as the same bytes, from a file or a stream, however it is cut into strips", () =>
  inFolder(async (folder) => {
    const random = new Random(3);
    for (
      const [format, colorMode] of [["pwg", "color"], ["pwg", "gray"], ["pwg", "mono"], ["urf", "color"], [
        "pwg",
        "cmyk",
      ]]
    ) {
      const options = { format, colorMode, resolution: colorMode === "color" ? 600 : 200 };
      const { bytes } = await new Printer({ ...options, pageSize: "A5", margins: 0 }).print((painter) => {
        for (let count = 0; count < 30; count++) {
          const color = count % 3 ? "black" : `rgb(${random.below(256)} 90 ${random.below(256)})`;
          painter.fillRect(
            { x: random.below(400), y: random.below(590), width: 1 + random.below(90), height: 9 },
            color,
          );
        }
        painter.fillRect({ x: 0, y: 100, width: 0.2, height: 400 }, "teal");
      });
      writeFileSync(`${folder}/in`, bytes);
      for (const input of [`${folder}/in`, ReadableStream.from([bytes])]) {
        const again = await printFiles(input, { ...options, pageSize: "A5" });
        assert.equal(Buffer.compare(again.bytes, bytes), 0, `${format} ${colorMode}`);
      }
    }
  }));

Deno.test("backs that were turned for a printer are upright again, and pages are reordered like any others", async () => {
  const options = { format: "pwg", resolution: 100, pageSize: "A6" };
  const plain = async (input, more) => (await printFiles(input, { ...options, ...more })).bytes;
  const upright = await plain(PDF, { pages: "1,3" });
  const turned = await plain(upright, { duplex: "long-edge", backSide: "rotated" });
  assert.notEqual(Buffer.compare(turned.subarray(-400), upright.subarray(-400)), 0);
  await inFolder(async (folder) => {
    writeFileSync(`${folder}/in`, turned);
    const more = { copies: 2, pageOrder: "last-page-first" };
    assert.equal(Buffer.compare(await plain(`${folder}/in`, more), await plain(upright, more)), 0);
  });
});

testWith(
  ["gs", LIBCUPS],
  "Ghostscript's rasters have the pixels that libcups finds in them",
  () =>
    inFolder(async (folder) => {
      writeFileSync(`${folder}/in.pdf`, PDF);
      const kinds = [["pwgraster", 19, 8, "color"], ["pwgraster", 3, 1, "mono"], ["pwgraster", 18, 8, "gray"], [
        "appleraster",
        19,
        8,
        "color",
      ], ["cups", 1, 8, "color"]];
      for (const [device, space, bits, colorMode] of kinds) {
        const flags = [`-sDEVICE=${device}`, `-dcupsColorSpace=${space}`, `-dcupsBitsPerColor=${bits}`, "-r144"];
        await runTool("gs", ["-q", ...flags, "-o", `${folder}/in`, `${folder}/in.pdf`]);
        const { bytes } = await printFiles(`${folder}/in`, { format: "pwg", resolution: 144, colorMode });
        const [theirs, ours] = await decode([readFileSync(`${folder}/in`), bytes]);
        assert.equal(ours.length, 3);
        assert.deepEqual(ours, theirs, `${device} ${space}`);
      }
    }),
);

testWith(["gs"], "a driver's raster is read in each depth and order of colours", () =>
  inFolder(async (folder) => {
    writeFileSync(`${folder}/in.pdf`, PDF);
    // Its colour space, its bits, and whether it is banded.
    const kinds = [
      [0, 1],
      [0, 4],
      [3, 2],
      [3, 8],
      [3, 16],
      [1, 1],
      [1, 2],
      [1, 4],
      [1, 16],
      [1, 8, 1],
      [4, 8],
      [5, 1],
      [6, 8],
      [6, 4],
      [8, 1, 1],
      [20, 8],
    ];
    for (const [space, bits, order = 0] of kinds) {
      const flags = [`-dcupsColorSpace=${space}`, `-dcupsBitsPerColor=${bits}`, `-dcupsColorOrder=${order}`];
      await runTool("gs", [
        "-q",
        "-sDEVICE=cups",
        "-r288",
        ...flags,
        "-dLastPage=1",
        "-o",
        `${folder}/in`,
        `${folder}/in.pdf`,
      ]);
      const { data, info: { width, height } } = await pixelsOf(`${folder}/in`, { resolution: 18 });
      const at = (x, y) => [...data.subarray(3 * (y * width + x), 3 * (y * width + x + 1))];
      const [red, gray, paper] = [at(12, 40), at(52, 40), at(70, 5)];
      const isRed = [0, 3].includes(space) ? red[0] < 170 : red[0] > 200 && Math.max(red[1], red[2]) < 80;
      assert.ok(
        isRed && gray.every((value) => value > 60 && value < 190),
        `${[space, bits, order]}: ${red} and ${gray}`,
      );
      assert.deepEqual([width, height, paper], [75, 50, [255, 255, 255]]);
    }
  }));

Deno.test("a driver's raster lies where its printer reaches, and a run may fill its line with white", async () => {
  const gray = { cupsWidth: 4, cupsBitsPerColor: 8, cupsBitsPerPixel: 8, cupsBytesPerLine: 4 };
  const place = { PageSize: [10, 8], ImagingBoundingBox: [3, 1, 7, 3], cupsHeight: 2 };
  const { data, info } = await pixelsOf(rasterOf({ ...gray, ...place }, [1, 1, 0, 128], "RaS2"));
  const inked = [...data.keys()].filter((at) => at % 3 === 0 && data[at] === 0).map((at) => at / 3);
  assert.deepEqual([info.width, info.height, inked], [10, 8, [53, 54, 63, 64]]);
});

Deno.test("Adobe RGB becomes sRGB", async () => {
  const fields = { cupsWidth: 1, cupsColorSpace: 20, cupsBitsPerColor: 8, cupsBitsPerPixel: 24 };
  assert.deepEqual([...(await pixelsOf(rasterOf(fields, [150, 100, 50]))).data], [167, 100, 42]);
});

Deno.test("a raster that cannot be read is refused with the cause, and a text that starts like one is a text", async () => {
  const gray = { cupsWidth: 2, cupsBitsPerColor: 8, cupsBitsPerPixel: 8 };
  const whole = rasterOf(gray, [0, 0]);
  const cases = [
    [whole.subarray(0, -1), /Page 1 .*cut short/],
    [Buffer.concat([whole, Buffer.from("more")]), /Page 2 .*cut short/],
    [rasterOf({ ...gray, cupsColorSpace: 16 }, [0, 0]), /colour space 16/],
    [rasterOf({ ...gray, cupsWidth: 3 }, [0, 0]), /do not agree/],
    [rasterOf({ ...gray, HWResolution: [0, 0] }, [0, 0]), /no resolution/],
    [rasterOf({ ...gray, cupsHeight: 2e9 }, [0, 0]), /"imagePixels"/],
    [Buffer.from("UNIRAST\0\0\0\0\0"), /nothing to print/],
  ];
  for (const [bytes, message] of cases) await assert.rejects(printFiles(bytes), message);
  assert.equal((await printFiles(Buffer.from("RaS2 is how PWG Raster starts."))).pages, 1);
});
