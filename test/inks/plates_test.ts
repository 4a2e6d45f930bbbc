// Overprint, spots and blending, ink by ink.
import assert from "node:assert/strict";
import { Picture, printFiles } from "platen";
import { draw, form, onePage } from "../pdf/support.ts";
import { assertSameBytes, tuned } from "../support/raster.ts";
import { scene, SCENE_SIZE } from "../support/scenes.ts";
import { testWith } from "../support/tools.ts";
import { CLEAR_STATES, patchPage, PLAIN_STATES } from "./patches.ts";
import {
  assertNear,
  box,
  ghostscriptPlates,
  GOLD,
  INKS,
  inksAt,
  mupdfPlates,
  painted,
  pictureOf,
  platesOf,
  PROCESS,
  rowsOf,
} from "./support.ts";
import { Tag, values } from "../../src/send/ipp/message.ts";
import { mockPrinter } from "../support/mock-printer.ts";

const PAGE = { pixels: { width: 300, height: 200 } };
const PAGES = [patchPage(PLAIN_STATES), patchPage(CLEAR_STATES, "/Group<</S/Transparency/CS/DeviceCMYK>>")];
const isNear = (a, b, levels) => a.every((value, at) => Math.abs(value - b[at]) <= levels);

testWith(["gs", "mutool"], "each patch has the inks of Ghostscript and MuPDF, where those agree", async () => {
  for (const { pdf, patches } of PAGES) {
    const ours = await platesOf(await pictureOf(pdf), PAGE);
    assert.deepEqual(Object.keys(ours), INKS);
    const [first, second] = await Promise.all([ghostscriptPlates(pdf), mupdfPlates(pdf)]);
    const agreed = patches.filter(({ pixel }) => isNear(inksAt(first, pixel), inksAt(second, pixel), 4));
    assert.ok(agreed.length > 0.8 * patches.length);
    for (const { name, pixel } of agreed) assertNear(inksAt(ours, pixel), inksAt(first, pixel), 5, name);
  }
});

Deno.test("CMYK is the four plates, with each spot's alternate over them", async () => {
  const alternates = { Gold: [0, 0.2, 0.8, 0.1], Teal: [0.9, 0, 0.4, 0.1] };
  for (const { pdf, patches } of PAGES) {
    const picture = await pictureOf(pdf);
    const plates = await platesOf(picture, PAGE);
    const cmyk = await rowsOf(picture, { ...PAGE, pixelFormat: "cmyk8" });
    for (const { name, pixel } of patches) {
      const expected = PROCESS.map((ink, at) =>
        255 - Object.entries(alternates).reduce(
          (paper, [spot, tints]) => paper * (1 - tints[at] * plates[spot][pixel] / 255),
          255 - plates[ink][pixel],
        )
      );
      assertNear(cmyk.subarray(4 * pixel, 4 * pixel + 4), expected, 2, name);
    }
  }
});

Deno.test("in RGB, overprint looks as the inks that it leaves", async () => {
  const page = (paint) => painted((painter) => paint((color) => painter.fillRect(box(0, 0, 4, 4), color), painter));
  const lookOf = async (paint) => (await rowsOf(await page(paint), { pixelFormat: "rgb8" })).subarray(0, 3);
  const overprinted = await lookOf((fill, painter) => {
    fill("device-cmyk(0.8 0 0 0.1)");
    painter.overprint = true;
    fill("device-cmyk(0 0 1 0)");
  });
  assertNear(overprinted, await lookOf((fill) => fill("device-cmyk(0.8 0 1 0.1)")), 3);
  assert.ok(overprinted[1] > overprinted[0] + 50);

  // Where a patch has no spot, it looks as a flat colour of its four inks.
  const { pdf, patches } = PAGES[0];
  const [{ data }, plates] = [await draw(pdf), await platesOf(await pictureOf(pdf), PAGE)];
  const { pixel } = patches.find(({ name }) => name === "the same spot, Over");
  const [knockedOut] = patches.filter(({ name }) => name === "the same spot, Plain");
  assert.deepEqual(inksAt(plates, pixel), [51, 102, 25, 76, 51, 0]);
  assert.ok(data[3 * pixel + 1] < data[3 * knockedOut.pixel + 1] - 80);
});

Deno.test("the Painter's overprint keeps the plates that a colour has no ink of", async () => {
  const over = async (color, overprint) => {
    const picture = await painted((painter) => {
      painter.fillRect(box(0, 0, 2, 2), "device-cmyk(0.2 0.4 0 0.2)");
      painter.overprint = overprint;
      painter.fillRect(box(0, 0, 2, 2), color);
    });
    return inksAt(await platesOf(picture), 0).slice(0, 5);
  };
  assert.deepEqual(await over("black", false), [0, 0, 0, 255, 0]);
  assert.deepEqual(await over("black", true), [51, 102, 0, 255, 0]);
  assert.deepEqual(await over("device-cmyk(0 0 1 0)", true), [51, 102, 255, 51, 0]);
  assert.deepEqual(await over({ ...GOLD, tint: 0.4 }, false), [0, 0, 0, 0, 102]);
  assert.deepEqual(await over(GOLD, true), [51, 102, 0, 51, 255]);
  const hatch = { type: "hatch", pattern: "cross", lineWidth: 6, color: GOLD };
  assert.deepEqual(await over(hatch, true), [51, 102, 0, 51, 255]);
  assert.deepEqual(await over({ spot: "All" }, true), [255, 255, 255, 255, 0]);
});

Deno.test("no band height, thread count or shortcut changes a byte of inks or screens", async () => {
  const kinds = [
    { pixelFormat: "cmyk8" },
    { pixelFormat: "cmyk8", antialias: false, dotGain: 0.15 },
    { pixelFormat: "rgb8" },
    { pixelFormat: "rgba8", background: "transparent" },
    { pixelFormat: "gray8", plate: "Magenta" },
    { pixelFormat: "gray8", plate: "Black", antialias: false },
    { pixelFormat: "black1", plate: "Cyan", halftone: "clustered" },
    { pixelFormat: "black1", halftone: "diffusion" },
    { pixelFormat: "black1", halftone: "clustered", dotGain: 0.2 },
    ...["screen", "clustered", "diffusion", "threshold"].map((halftone) => ({ pixelFormat: "cmyk1", halftone })),
  ];
  const pageSize = { width: SCENE_SIZE, height: SCENE_SIZE };
  for (let seed = 1; seed <= 390; seed++) {
    const picture = await painted(scene(seed, true));
    const options = { pageSize, resolution: 150, ...kinds[seed % kinds.length] };
    const plain = await rowsOf(picture, options);
    const tunings = [{ bandRows: 4 }, { fastPaths: false }, { sliceStrips: 1, workers: seed % 10 === 0 }];
    for (const tuning of tunings) {
      assertSameBytes(
        await tuned(tuning, () => rowsOf(picture, options)),
        plain,
        `Seed ${seed}, ${JSON.stringify(tuning)}`,
      );
    }
  }
});

Deno.test("a stored picture keeps its inks, and so does one drawn into another", async () => {
  const options = { pageSize: { width: SCENE_SIZE, height: SCENE_SIZE } };
  for (let seed = 1; seed <= 20; seed++) {
    const picture = await painted(scene(seed, true));
    const expected = await platesOf(picture, options);
    assert.deepEqual(await platesOf(await Picture.load(picture.toBytes()), options), expected, `seed ${seed}`);
    // Its spots get other numbers there.
    const outer = await painted((painter) => {
      painter.fillRect(box(-9, 0, 1, 1), { spot: "First", alternate: "red" });
      painter.drawPicture({ x: 0, y: 0 }, picture);
    });
    const plates = await platesOf(outer, options);
    if ("Gold" in expected) assertSameBytes(plates.Gold, expected.Gold, `Seed ${seed}`);
  }
});

Deno.test("separations are a page for each ink, and the result says what each covers", async () => {
  const picture = await painted((painter) => {
    painter.fillRect(box(0, 0, 50, 100), "device-cmyk(1 0.4 0 0)");
    painter.fillRect(box(50, 0, 50, 50), GOLD);
  }, { pageSize: { width: 100, height: 100 }, margins: 0 });
  const print = (options) => printFiles(picture.toBytes(), { format: "tiff", resolution: 288, ...options });
  const percents = (coverage) => Object.values(coverage).map((share) => 100 * share);
  const { pages, plates, coverage } = await print({ separations: true });
  assert.deepEqual([pages, plates.map(({ ink }) => ink)], [5, [...PROCESS, "Gold"]]);
  assertNear(percents(coverage), [50, 20, 0, 0, 25], 0.1);
  assertNear(percents((await print({ separations: true, halftone: "clustered" })).coverage), [50, 20, 0, 0, 25], 1);
  for (const options of [{}, { format: "pwg" }, { format: "raster-pdf" }, { halftone: "diffusion" }]) {
    assertNear(percents((await print({ colorMode: "cmyk", ...options })).coverage), [50, 25, 20, 2.5], 0.5);
  }
  assert.equal((await print({})).coverage, undefined);
});

Deno.test("a printer gets a raster of a PDF whose overprint shows, and any other as a PDF", async () => {
  const formats = values(Tag.mimeMediaType, "application/pdf", "image/urf");
  await using printer = await mockPrinter({ attributes: { "document-format-supported": formats } });
  const sentFor = async (color, options = {}) => {
    const pdf = onePage("1 0 0 0 k 9 9 99 99 re f/X Do", {
      resources: "/XObject<</X 5 0 R>>",
      objects: [form(`/Over gs ${color} k 50 50 99 99 re f`, "/Resources<</ExtGState<</Over<</op true/OPM 1>>>>>>")],
    });
    await printFiles(pdf, { printer: printer.uri, pageSize: "A4", ...options });
    return new TextDecoder().decode(printer.documents.at(-1).subarray(0, 4));
  };
  assert.equal(await sentFor("0 0 1 0"), "UNIR");
  assert.equal(await sentFor("0 0 0 1"), "%PDF");
  assert.equal(await sentFor("0 0 1 0", { format: "pdf" }), "%PDF");
});
