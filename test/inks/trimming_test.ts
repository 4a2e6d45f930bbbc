// Bleed, marks and trim boxes.
import assert from "node:assert/strict";
import { printFiles } from "platen";
import { draw, manyPages, objectsOf } from "../pdf/support.ts";
import { printPages } from "../support/raster.ts";
import { testWith } from "../support/tools.ts";
import { assertNear, box, pictureOf, platesOf, PROCESS } from "./support.ts";

const [RED, GREEN, BLUE, WHITE] = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 255]];
/** Red pages of 100 by 150, with a green bleed of 10, and blue beyond that. */
const FLYER = manyPages(
  Array(4).fill({
    content: "0 0 1 rg 0 0 300 200 re f 0 1 0 rg 90 15 120 170 re f 1 0 0 rg 100 25 100 150 re f",
    page: "/TrimBox[100 25 200 175]/BleedBox[90 15 210 185]",
  }),
);

/** The colours along a row, each with its length. */
function runsOf({ at, width }, y) {
  const runs = [];
  for (let x = 0; x < width; x++) {
    if (`${runs.at(-1)?.[0]}` === `${at(x, y)}`) runs.at(-1)[1]++;
    else runs.push([at(x, y), 1]);
  }
  return runs;
}

testWith(["qpdf"], "a page grows by its bleed, and paint past that is cut", async () => {
  const paint = (painter) => {
    painter.fillRect(box(-50, -50, 300, 300), "lime");
    painter.fillRect(painter.bounds, "red");
  };
  const options = { format: "pdf", pageSize: { width: 100, height: 150 }, margins: 0, bleed: 10 };
  assert.deepEqual(runsOf(await draw(await printPages(options, paint)), 50), [[GREEN, 10], [RED, 100], [GREEN, 10]]);

  const marked = await printPages({ ...options, marks: true }, paint);
  const { pages: [page] } = await objectsOf(marked);
  const [left, bottom, right, top] = page["/TrimBox"];
  assertNear([right - left, top - bottom], [100, 150], 0.01);
  assertNear(page["/BleedBox"], [left - 10, bottom - 10, right + 10, top + 10], 0.01);
  const drawn = await draw(marked, { antialias: false });
  assert.deepEqual(runsOf(drawn, 50).map(([color]) => color), [WHITE, GREEN, RED, GREEN, WHITE]);
  // A crop mark is in line with each edge, and on each plate.
  const plates = await platesOf(await pictureOf(marked), {
    pixels: { width: drawn.width, height: 9 },
    antialias: false,
  });
  for (const ink of PROCESS) {
    const row = [...plates[ink].subarray(4 * drawn.width, 5 * drawn.width)];
    assertNear([row.indexOf(255), row.lastIndexOf(255)], [left, right], 1, ink);
  }
});

Deno.test("a PDF's own trim box counts, and its marks are replaced", async () => {
  const runs = runsOf(await draw(FLYER, { bleed: 10 }), 80);
  assert.deepEqual(runs.filter(([color]) => `${color}` !== `${WHITE}`), [[GREEN, 10], [RED, 100], [GREEN, 10]]);
  assert.deepEqual(runsOf(await draw(FLYER), 80)[0], [BLUE, 90]);
});

Deno.test("n-up and booklets place pages by their trim boxes, with bleed where there is room", async () => {
  const sheet = async (width, options) => {
    const pageSize = { width: 150, height: width };
    const { bytes } = await printFiles(FLYER, { format: "pdf", pageSize, margins: 0, ...options });
    return runsOf(await draw(bytes), 75);
  };
  assert.deepEqual(await sheet(200, { nUp: 2 }), [[RED, 200]]);
  assert.deepEqual(await sheet(200, { booklet: true }), [[RED, 200]]);
  const page = [[GREEN, 10], [RED, 100], [GREEN, 10]];
  assert.deepEqual(await sheet(280, { nUp: 2 }), [[WHITE, 10], ...page, [WHITE, 20], ...page, [WHITE, 10]]);
  assert.deepEqual(await sheet(280, { booklet: true }), [[WHITE, 30], [GREEN, 10], [RED, 200], [GREEN, 10], [
    WHITE,
    30,
  ]]);
});

testWith(["qpdf"], "a PDF that is made ready for a press keeps its boxes", async () => {
  const cmyk = { colorMode: "cmyk" };
  for (const options of [{ pdfVersion: "x-4" }, cmyk, { ...cmyk, format: "raster-pdf" }, { separations: true }]) {
    const { pages } = await objectsOf((await printFiles(FLYER, { format: "pdf", resolution: 36, ...options })).bytes);
    assert.deepEqual([pages.at(-1)["/TrimBox"], pages.at(-1)["/BleedBox"]], [[100, 25, 200, 175], [90, 15, 210, 185]]);
  }
});
