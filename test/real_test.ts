// Files that other programs wrote, beside other readers' pictures of them. fixtures/real/make.ts makes both.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { printFiles, type Rect } from "../src/mod.ts";
import { inFolder } from "./support/folder.ts";
import { type Pixels, pixelsOf, wrongPixels } from "./support/look.ts";
import { textsOf } from "./support/texts.ts";

const FOLDER = fileURLToPath(new URL("fixtures/real/", import.meta.url));
const RESOLUTION = 144;
const PIXELS_PER_POINT = RESOLUTION / 72;
/** Readers smooth an edge differently, by up to this many levels. */
const EDGE_LEVELS = 100;
/** A square of this many pixels a side is more than an edge, so its colour must be close. */
const PATCH = 8;
const PATCH_LEVELS = 6;

interface Sample {
  /** The text of each page. Spaces are not compared, since a run may end anywhere. */
  readonly texts: readonly string[];
  /** How far ink may lie from the picture's, in points. */
  readonly drift?: number;
  /** Where the first page is known to differ, in points. Each must still differ, so that none outlives its cause. */
  readonly known?: Readonly<Record<string, Rect>>;
}

const CARGO = "Month Timber Salt May 30 12 June 45 28 July 22 40 May June July 0 10 20 30 40 50 Timber Salt";
const TITLES = "Chandlery ledger Item Date Amount Share";
const SAMPLES: Record<string, Sample> = {
  "calc.pdf": { texts: [CARGO] },
  "chromium.pdf": {
    texts: [
      "Harbour notes The first ferry leaves at six, weather allowing. Λιμάνι, гавань, Ærøskøbing " +
      // The Arabic word comes as its glyphs from the left, where Poppler gives its letters in reading order.
      "\u0621\ufe8e\ufee8\ufef4\ufee3 港の時刻表 Berth 12 is closed Outline Outline Set at a slant",
      "",
    ],
  },
  "ghostscript-colour.pdf": {
    texts: [""],
  },
  "ghostscript-fonts.pdf": {
    // The file does not say what its composite fonts read as.
    texts: ["OILLÓ", `Quizzical fjord Spaced out abba ${"\ufffd".repeat(13)} Uphill`, "Turned"],
  },
  "ghostscript-form.pdf": {
    texts: ["Berth request Northern Star 42.5 AB1234 East quay Timber and some machinery Salt Call the pilot first"],
    // The standard does not say where in its box a field's text goes.
    drift: 4,
  },
  "ghostscript-type1.pdf": { texts: ["OILLÓ"] },
  "writer.pdf": {
    texts: [
      "Tide tables High water comes fifty minutes later each day, so the office prints a fresh table. 満潮と干潮 " +
      "Monday 06:10 Tuesday 07:00 Page 1",
      "The view from the quay",
    ],
  },
  // Each program sets a chart's labels and legend in its own way.
  "cargo.xlsx": { texts: [CARGO], drift: 5 },
  "ledger.xlsx": {
    texts: [
      `Ledger Page 1 of 2 ${TITLES} Rope 1 Mar 2024 $1,250.50 19.6% Paint 5 Mar 2024 ($320.00) -5.0% ` +
      "Chain 9 Mar 2024 $4,800.00 75.4% Flags 13 Mar 2024 $75.25 1.2%",
      `Ledger Page 2 of 2 ${TITLES} Oars 17 Mar 2024 $610.00 9.6% Nets 21 Mar 2024 ($45.50) -0.7% ` +
      "Total 4 sales $6,370.25 100.0%",
    ],
    drift: 2,
  },
  "invoice.html": {
    texts: ["Item Price Rope 12.50 Paint 30.00 Chain 48.25 Total 90.75 Due: 1 April"],
    // A browser adds a collapsed border to its row's height, and Platen does not.
    drift: 5,
  },
  "letter.html": {
    texts: [
      "Dear skipper Your berth is ready from Monday. Please bring both copies of the form to the harbour office. " +
      "1. Call the pilot 2. Lower the fenders No wash beyond the light.",
      "HOW TO FIND US lat 54.10 long -4.60",
    ],
    drift: 2,
  },
  "shapes.svg": { texts: [""] },
  "sign.svg": { texts: ["Ferries this way Gate four"] },
};

/** In points: where ink is missing or extra, and where an area has the wrong colour. */
function differences(ours: Pixels, theirs: Pixels, drift: number) {
  const reach = drift * PIXELS_PER_POINT;
  const tinted = wrongPixels(ours, theirs, PATCH_LEVELS, reach);
  const places = new Set(tinted.map(({ x, y }) => y * ours.width + x));
  const square = Array.from({ length: PATCH ** 2 }, (_, at) => Math.floor(at / PATCH) * ours.width + at % PATCH);
  const patches = tinted.filter(({ x, y }) => square.every((offset) => places.has(y * ours.width + x + offset)));
  return [...wrongPixels(ours, theirs, EDGE_LEVELS, reach), ...patches]
    .map(({ x, y }) => ({ x: x / PIXELS_PER_POINT, y: y / PIXELS_PER_POINT }));
}

function assertAsPictured(name: string, input: string | Uint8Array): Promise<void> {
  const { texts, drift = 0.5, known = {} } = SAMPLES[name];
  return inFolder(async (folder) => {
    const options = { output: `${folder}/%d.png`, resolution: RESOLUTION };
    const { pages, fallbacks, warnings } = await printFiles(input, options);
    assert.deepEqual({ pages, fallbacks, warnings }, { pages: texts.length, fallbacks: [], warnings: [] });
    for (let page = 1; page <= pages; page++) {
      const ours = await pixelsOf(`${folder}/${page}.png`);
      const theirs = await pixelsOf(`${FOLDER}pictures/${name}-${page}.png`);
      const isSameSize = Math.abs(ours.width - theirs.width) <= 1 && Math.abs(ours.height - theirs.height) <= 1;
      assert.ok(isSameSize, `Page ${page} is ${ours.width} by ${ours.height} pixels.`);
      let wrong = differences(ours, theirs, drift);
      for (const [cause, { x, y, width, height }] of Object.entries(page === 1 ? known : {})) {
        const rest = wrong.filter((at) => at.x < x || at.x > x + width || at.y < y || at.y > y + height);
        assert.ok(rest.length < wrong.length, `It no longer shows that ${cause}. Take that off the list.`);
        wrong = rest;
      }
      const [first, last] = [wrong[0], wrong.at(-1)].map((at) => JSON.stringify(at));
      assert.ok(wrong.length === 0, `Page ${page} has ${wrong.length} wrong pixels, from ${first} to ${last} points.`);
    }
  });
}

Deno.test("no real file and no picture is left out of these tests", () => {
  const files = readdirSync(FOLDER).filter((name) => /\.(pdf|xlsx|html|svg)$/.test(name));
  assert.deepEqual(files.sort(), Object.keys(SAMPLES).sort());
  const pictures = files.flatMap((name) => SAMPLES[name].texts.map((_, index) => `${name}-${index + 1}.png`));
  assert.deepEqual(readdirSync(`${FOLDER}pictures`).sort(), pictures.sort());
});

for (const [name, { texts }] of Object.entries(SAMPLES)) {
  Deno.test(`${name} looks as in another reader`, () => assertAsPictured(name, FOLDER + name));

  Deno.test(`${name} looks the same by way of PDF output`, async () => {
    await assertAsPictured(name, (await printFiles(FOLDER + name, { format: "pdf" })).bytes!);
  });

  Deno.test(`${name} keeps its text`, async () => {
    const squeezed = (text: string) => text.replaceAll(" ", "");
    assert.deepEqual((await textsOf(FOLDER + name)).map(squeezed), texts.map(squeezed));
  });
}
