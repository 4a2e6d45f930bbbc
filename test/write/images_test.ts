// TIFF, JPEG and PNM, and CMYK in the rasters of printers.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import sharp from "sharp";
import { printFiles } from "platen";
import { assertNear, ghostscriptPlates, painted, PROCESS, rowsOf } from "../inks/support.ts";
import { manyPages, readWith } from "../pdf/support.ts";
import { decode } from "../support/cups.ts";
import { inFolder } from "../support/folder.ts";
import { pixelsOf } from "../support/look.ts";
import { assertSameBytes, printPages, tuned } from "../support/raster.ts";
import { officeScene, scene, SCENE_SIZE } from "../support/scenes.ts";
import { LIBCUPS, runTool, testWith } from "../support/tools.ts";

const PAGE = { pageSize: { width: SCENE_SIZE, height: SCENE_SIZE }, resolution: 216 };
const JOB = { ...PAGE, margins: 0 };
const THREE_PAGES = manyPages([10, 20, 30].map((side) => ({ content: `9 9 ${side} ${side} re f` })));

/** libtiff writes the one strip of a plain file straight after its header. */
function samplesOf(tiff: Uint8Array, page: number, length: number): Promise<Uint8Array> {
  return inFolder(async (folder) => {
    await Deno.writeFile(`${folder}/in.tif`, tiff);
    await runTool("tiffcp", ["-c", "none", "-r", "99999", `${folder}/in.tif,${page}`, `${folder}/out.tif`]);
    return (await Deno.readFile(`${folder}/out.tif`)).subarray(8, 8 + length);
  });
}

testWith(["tiffcp"], "libtiff reads the samples of each kind of TIFF", async () => {
  const kinds = [
    ["black1", { colorMode: "mono", halftone: "screen" }],
    ["black1", { colorMode: "mono", halftone: "diffusion" }],
    ["gray8", { colorMode: "gray" }],
    ["rgb8", {}],
    ["cmyk8", { colorMode: "cmyk" }],
    ["cmyk1", { colorMode: "cmyk", halftone: "clustered" }],
  ];
  for (let seed = 0; seed < 48; seed++) {
    const [pixelFormat, options] = kinds[seed % kinds.length];
    const paint = seed < 12 ? officeScene(seed) : scene(seed, true);
    const expected = await rowsOf(await painted(paint, { pageSize: PAGE.pageSize, margins: 0 }), {
      ...PAGE,
      pixelFormat,
      halftone: options.halftone,
    });
    const write = () => printPages({ ...JOB, ...options, format: "tiff" }, () => {}, paint);
    const file = await write();
    assertSameBytes(await samplesOf(file, 1, expected.length), expected, `Seed ${seed}`);
    assertSameBytes(await tuned({ bandRows: 8, sliceStrips: 1 }, write), file, `Seed ${seed}`);
  }
});

testWith(["tiffinfo"], "a fax has Group 4, its own resolution and rows of 1728 pixels", async () => {
  for (const pageSize of ["A4", "Letter", "A5"]) {
    const { bytes } = await printFiles(THREE_PAGES, { format: "tiff", resolution: "fax", pageSize });
    const told = await readWith(bytes, "tiffinfo", "-D", "%");
    for (const pattern of [/Image Width: 1728 /g, /Resolution: 204, 196 /g, /CCITT Group 4/g, /Page Number: \d-/g]) {
      assert.equal(told.match(pattern)?.length, 3, `${pageSize}: ${pattern}`);
    }
  }
});

Deno.test("Platen reads its own TIFF of many pages, and %d gives a file for each", () =>
  inFolder(async (folder) => {
    await printFiles(THREE_PAGES, { output: `${folder}/all.tif`, resolution: 72 });
    assert.equal((await printFiles(`${folder}/all.tif`, { format: "pdf" })).pages, 3);
    for (const suffix of ["tiff", "jpg", "pgm"]) {
      await printFiles(THREE_PAGES, { output: `${folder}/%d.${suffix}`, resolution: 72 });
    }
    assert.equal(readdirSync(folder).length, 10);
    await assert.rejects(printFiles(THREE_PAGES, { output: `${folder}/one.jpg` }), /%d/);
    assert.equal(readdirSync(folder).length, 10);
  }));

Deno.test("a JPEG looks as the PNG does, and has its resolution", async () => {
  for (const [seed, colorMode] of ["color", "gray", "color", "mono"].entries()) {
    const options = { ...JOB, resolution: 500, colorMode, halftone: "threshold", quality: "high" };
    const jpeg = await printPages({ ...options, format: "jpeg" }, officeScene(seed));
    const [ours, exact] = [
      await pixelsOf(jpeg),
      await pixelsOf(await printPages({ ...options, format: "png" }, officeScene(seed))),
    ];
    assert.ok(exact.data.some((value) => value < 128));
    assert.ok(exact.data.every((value, at) => Math.abs(value - ours.data[at]) < 30));
    const { density, channels } = await sharp(jpeg, { failOn: "warning" }).metadata();
    assert.deepEqual([density, channels], [500, colorMode === "color" ? 3 : 1]);
  }
});

testWith([LIBCUPS], "Pillow reads PBM, PGM and PPM, and libcups reads CMYK", () =>
  inFolder(async (folder) => {
    for (const [suffix, colorMode] of Object.entries({ pbm: "mono", pgm: "gray", ppm: "color" })) {
      await printPages({ ...JOB, output: `${folder}/a.${suffix}` }, scene(5));
      const png = await printPages({ ...JOB, format: "png", colorMode }, scene(5));
      const [ours, expected] = await decode([await Deno.readFile(`${folder}/a.${suffix}`), png]);
      assert.deepEqual(ours, expected);
    }
    for (let seed = 1; seed <= 12; seed++) {
      const paint = seed % 3 === 0 ? officeScene(seed) : scene(seed, true);
      const options = { ...JOB, colorMode: "cmyk", antialias: seed % 2 === 0 };
      const files = await Promise.all(
        ["tiff", "pwg", "urf"].map((format) => printPages({ ...options, format }, paint)),
      );
      const [tiff, ...rasters] = await decode(files);
      assert.equal(tiff[0].mode, "CMYK");
      assert.deepEqual(rasters, [tiff, tiff], `seed ${seed}`);
    }
  }));

testWith(["gs"], "a raster PDF has the inks of the page", async () => {
  const paint = (painter) => painter.fillRect(painter.bounds, "device-cmyk(0.2 0 0.8 0.4)");
  const plates = await ghostscriptPlates(await printPages({ ...JOB, format: "raster-pdf", colorMode: "cmyk" }, paint));
  assertNear(PROCESS.map((ink) => plates[ink][5050]), [51, 0, 204, 102], 1);
});
