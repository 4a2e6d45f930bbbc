import assert from "node:assert/strict";
import bwip from "bwip-js";
import * as fc from "fast-check";
import sharp from "sharp";
import { Picture, printFiles, printPictures, toPoints } from "platen";
import { withBestMask } from "../../src/paint/barcode/qr-mask.ts";
import { image, onePage } from "../pdf/support.ts";
import { inFolder } from "../support/folder.ts";
import { testWith, toolText } from "../support/tools.ts";
import { dotsOf, inkBox, MONO, painted, runsOf, scan, textOf } from "./support.ts";

const matching = (pattern) => fc.stringMatching(pattern);
const anyText = fc.oneof(matching(/^[!-~]{1,60}$/), matching(/^[a-z^é€漢]{1,20}$/));
const withCheck = (digits) =>
  digits + (10 - [...digits].reverse().reduce((sum, digit, at) => sum + digit * (at % 2 ? 1 : 3), 0) % 10) % 10;
/** Each type's data, and what is read from it. */
const TYPES = {
  "qr": [anyText],
  "datamatrix": [anyText],
  "pdf417": [anyText],
  "aztec": [anyText],
  "code128": [matching(/^[!-~]{2,14}$/)],
  "gs1-128": [matching(/^\d{13}$/).map((digits) => `(01)${withCheck(digits)}(10)A1`)],
  "code39": [matching(/^[A-Z0-9.-]{2,10}$/)],
  "ean13": [matching(/^[1-9]\d{11}$/), withCheck],
  "ean8": [matching(/^\d{7}$/), withCheck],
  "upca": [matching(/^\d{11}$/), withCheck],
  "itf14": [matching(/^\d{13}$/), withCheck],
};
const RUNS = { seed: Number(Deno.env.get("SEED") ?? 1), numRuns: Number(Deno.env.get("RUNS") ?? 6) };
const placings = fc.record({
  resolution: fc.constantFrom(203, 300),
  colorMode: fc.constantFrom("mono", "gray"),
  turn: fc.constantFrom(0, 90, 180, 270),
  scale: fc.double({ min: 0.5, max: 3, noNaN: true }),
  width: fc.integer({ min: 225, max: 270 }),
  offset: fc.double({ min: -2, max: 2, noNaN: true }),
});

async function pageOf(barcode, { turn, scale, width, offset, ...options }) {
  const { bytes, warnings } = await painted({ format: "png", pageSize: "4x4in", ...options }, (painter) => {
    painter.translate(144 + offset, 144 - offset);
    painter.rotate(turn);
    painter.scale(scale);
    painter.drawBarcode({ x: -width / 2 / scale, y: -50 / scale, width: width / scale, height: 100 / scale }, barcode);
  });
  assert.deepEqual(warnings, []);
  return bytes;
}

for (const [type, [texts, read = (text) => text]] of Object.entries(TYPES)) {
  Deno.test(`ZXing reads ${type}, whose modules are whole dots at any size, place and quarter turn`, async () => {
    const property = fc.asyncProperty(texts, placings, async (text, placing) => {
      const png = await pageOf({ type, text }, placing);
      // It gives UPC-A as the EAN-13 that it also is.
      assert.deepEqual((await scan(png)).map((found) => type === "upca" ? found.slice(-12) : found), [read(text)]);
      const page = await dotsOf(png);
      const middle = page.width >> 1;
      const lines = [-7, 0, 7].map((step) => placing.turn % 180 ? { column: middle + step } : { row: middle + step });
      const runs = lines.flatMap((line) => runsOf(page, line));
      const module = Math.min(...runs);
      assert.ok(page.tones === 2 && module >= 2 && runs.every((run) => run % module === 0), `${runs}`);
    });
    await fc.assert(property, RUNS);
  });
}

testWith(["zbarimg"], "zbar reads each type that it knows, with its text shown", () =>
  inFolder(async (folder) => {
    for (const type of ["qr", "code128", "gs1-128", "code39", "ean13", "ean8", "upca", "itf14"]) {
      const [texts, read = (text) => text.replace(type === "gs1-128" ? /[()]/g : "", "")] = TYPES[type];
      const property = fc.asyncProperty(texts, placings, async (text, placing) => {
        await Deno.writeFile(`${folder}/a.png`, await pageOf({ type, text, showText: true }, placing));
        const flags = ["-q", "--raw", "--nodbus", ...type === "upca" ? ["-Supca.enable"] : []];
        assert.equal(await toolText("zbarimg", [...flags, `${folder}/a.png`]), `${read(text)}\n`);
      });
      await fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 2 });
    }
  }));

const BOX = { x: 10, y: 10, width: 200, height: 60 };
const CODE = { type: "code128", text: "PLATEN-0042" };

Deno.test("the quiet zone is kept clear, even on black", async () => {
  const { bytes } = await painted({ ...MONO, pageSize: "4x2in" }, (painter) => {
    painter.fillRect(painter.bounds, "black");
    painter.drawBarcode(BOX, CODE);
  });
  const runs = runsOf(await dotsOf(bytes), { row: 100 });
  assert.ok(Math.min(runs[1], runs.at(-2)) >= 10 * Math.min(...runs));
  assert.deepEqual(await scan(bytes), [CODE.text]);
});

Deno.test("a QR code stays square where dots are oblong", async () => {
  const { bytes } = await painted({ ...MONO, resolution: { x: 300, y: 600 }, pageSize: "2x2in" }, (painter) => {
    painter.drawBarcode({ x: 0, y: 0, width: 27, height: 27 }, { type: "qr", text: "a" });
  });
  const { left, right, top, bottom } = inkBox(await dotsOf(bytes));
  assert.deepEqual([right - left, bottom - top], [63, 126]);
});

testWith(
  ["mutool", "pdfimages", "gs"],
  "a barcode is vectors in PDF, PostScript and SVG, and its text is text",
  async () => {
    const paint = (painter) => painter.drawBarcode(BOX, { type: "ean13", text: "590123412345", showText: true });
    const [pdf, ps, svg] = await Promise.all(["pdf", "ps", "svg"].map((format) => painted({ format }, paint)));
    assert.doesNotMatch(textOf(pdf.bytes) + textOf(svg.bytes), /\/Subtype ?\/Image|<image/);
    await inFolder(async (folder) => {
      await Deno.writeFile(`${folder}/a.pdf`, pdf.bytes);
      await Deno.writeFile(`${folder}/a.ps`, ps.bytes);
      assert.match(await toolText("mutool", ["draw", "-q", "-F", "text", `${folder}/a.pdf`]), /5 901234 123457/);
      await toolText("mutool", ["draw", "-q", "-r", "200", "-o", `${folder}/1.png`, `${folder}/a.pdf`]);
      await toolText("gs", ["-q", "-sDEVICE=pnggray", "-r300", "-o", `${folder}/2.png`, `${folder}/a.ps`]);
      const pngs = [await Deno.readFile(`${folder}/1.png`), await Deno.readFile(`${folder}/2.png`)];
      for (
        const png of [
          ...pngs,
          await sharp(svg.bytes, { density: 150 }).flatten({ background: "white" }).png().toBuffer(),
        ]
      ) {
        assert.deepEqual(await scan(png), ["5901234123457"]);
      }
    });
  },
);

Deno.test("a stored barcode is fitted to the dots anew, and one that shrinks too far gives a warning", async () => {
  const picture = new Picture({ pageSize: "4x2in" });
  await picture.print((painter) => painter.drawBarcode(BOX, CODE));
  const loaded = await Picture.load(picture.toBytes());
  const direct = await painted({ ...MONO, pageSize: "4x2in" }, (painter) => painter.drawBarcode(BOX, CODE));
  assert.deepEqual((await printPictures([loaded], MONO)).bytes, direct.bytes);
  const { warnings } = await printPictures([loaded], { ...MONO, pageSize: "2x1in" });
  assert.deepEqual(warnings.map(({ code }) => code), ["small-barcode"]);
});

Deno.test("GS1's limits hold: 48 characters in 165 mm, a module of 0.495 mm for ITF-14, and no more than 0.66 for EAN", async () => {
  const widthOf = async (type, text, width, more) => {
    let taken;
    await painted({ pageSize: "A3" }, (painter) => {
      taken = painter.drawBarcode({ x: 0, y: 0, width: toPoints(width), height: 90 }, { type, text, ...more });
    });
    return +(taken.width / toPoints("1mm")).toFixed(1);
  };
  // The lot's separator makes 48.
  const longest = "(01)09521234543213(10)ABCDEFGHIJ1234567890(21)ABCDEFG";
  assert.equal(await widthOf("gs1-128", longest, "270mm"), 165);
  await assert.rejects(widthOf("gs1-128", `${longest}H`, "270mm"), { code: "invalid-barcode", message: /has 49 char/ });
  await assert.rejects(widthOf("gs1-128", longest, "270mm", { smallestModule: "0.5mm" }), /wider than GS1 allows/);
  assert.equal(await widthOf("ean13", "590123412345", "270mm"), +(117 * 0.66).toFixed(1));
  const carton = { type: "itf14", text: "0952123454321" };
  await assert.rejects(widthOf(carton.type, carton.text, "76mm"), { code: "invalid-barcode", message: /78\.8 ×/ });
  assert.equal(await widthOf(carton.type, carton.text, "50mm", { smallestModule: "0.25mm" }), 50);
  for (const resolution of [203, 300, 600]) {
    const { bytes } = await painted({ ...MONO, resolution, pageSize: "4x2in" }, (painter) => {
      painter.drawBarcode({ x: 0, y: 0, width: toPoints("78.8mm"), height: 90 }, carton);
    });
    const module = Math.min(...runsOf(await dotsOf(bytes), { row: resolution >> 1 }));
    assert.ok(module / resolution * 25.4 >= 0.495, `${module} dots at ${resolution} dpi`);
  }
});

for (
  const [type, text, guards, cells] of [
    ["ean13", "888888888888", [0, 2, 46, 48, 92, 94], [-8, 3, 10, 17, 24, 31, 38, 50, 57, 64, 71, 78, 85]],
    ["ean8", "8888888", [0, 2, 32, 34, 64, 66], [3, 10, 17, 24, 36, 43, 50, 57]],
    ["upca", "08888888888", [0, 2, 6, 7, 9, 46, 48, 85, 86, 87, 90, 92, 94], [
      -8,
      10,
      17,
      24,
      31,
      38,
      50,
      57,
      64,
      71,
      78,
      96,
    ]],
  ]
) {
  Deno.test(`${type} has long guard bars, and each digit stays under its bars when the modules are fitted to dots`, async () => {
    const pageWith = async (showText) => {
      const { bytes } = await painted({ ...MONO, pageSize: "4x2in" }, (painter) => {
        // A module of 3.9 dots becomes one of 3.
        const width = 3.9 * 72 / 203 * (type === "ean8" ? 81 : type === "upca" ? 113 : 117);
        painter.drawBarcode({ x: 10, y: 10, width, height: 80 }, { type, text, showText });
      });
      return await dotsOf(bytes);
    };
    const bare = await pageWith(false);
    const { left, bottom } = inkBox(bare);
    const inkAt = ({ width, dots }, module, row) => dots[row * width + left + 3 * module + 1];
    const longAt = (row) => Array.from({ length: 95 }, (_, at) => at).filter((module) => inkAt(bare, module, row));
    assert.deepEqual(longAt(bottom - 18), guards);
    assert.ok(longAt(bottom - 22).length > 25);
    const page = await pageWith(true);
    const lowest = inkBox(page).bottom;
    const hasInk = (module) => [1, 2, 3, 4].some((up) => inkAt(page, module, lowest - up));
    assert.deepEqual(cells.filter((cell) => !hasInk(cell + 3) || hasInk(cell) || hasInk(cell + 6)), []);
  });
}

Deno.test("data that a type cannot hold is an error that says what it holds", async () => {
  const cases = [
    ["ean13", "12345", /12 digits, or 13/],
    ["ean13", "5901234123450", /check digit would be 7/],
    ["code39", "lower", /capital letters/],
    ["code128", "Zoë", /ASCII/],
    ["gs1-128", "(01)123", /GS1 elements/],
    ["qr", "x".repeat(4000), /2,300 bytes/],
    ["qr", "", /cannot hold ""/],
  ];
  for (const [type, text, message] of cases) {
    const job = painted({}, (painter) => painter.drawBarcode(BOX, { type, text }));
    await assert.rejects(job, { code: "invalid-barcode", message });
  }
});

Deno.test("a box that is too small is an error, and the size that it names is enough", async () => {
  for (
    const barcode of [{ ...CODE, showText: true }, { type: "qr", text: "x".repeat(99) }, { type: "pdf417", text: "a" }]
  ) {
    const draw = (width, height) =>
      painted(MONO, (painter) => painter.drawBarcode({ x: 0, y: 0, width, height }, barcode));
    const { message } = await draw(20, 12).catch((error) => error);
    const [width, height] = /at least ([\d.]+) × ([\d.]+) points/.exec(message).slice(1).map(Number);
    const { bytes, warnings } = await draw(width, height);
    assert.deepEqual([await scan(bytes), warnings], [[barcode.text], []]);
    await assert.rejects(draw(width - 1, height), { code: "invalid-barcode" });
  }
});

const [{ sbs: WIDTHS }] = bwip.raw({ bcid: "code128", text: "1Z999AA10123456784" });
const BARS = WIDTHS.flatMap((width, at) => at % 2 ? [] : [[WIDTHS.slice(0, at).reduce((a, b) => a + b, 0), width]]);
const COLUMNS = WIDTHS.reduce((a, b) => a + b);
const asImage = (each, entries, pack) => {
  const row = WIDTHS.flatMap((width, at) => Array(width * each).fill(at % 2));
  const data = Uint8Array.from(Array(40).fill(pack(row)).flat());
  const parts = { resources: "/XObject<</I 5 0 R>>", objects: [image(data, row.length, 40, entries)] };
  return [`${COLUMNS} 0 0 50 0 0 cm /I Do`, parts];
};
const asBits = (row) => row.join("").match(/.{1,8}/g).map((bits) => parseInt(bits.padEnd(8, "1"), 2));
/** Each is drawn with a module as its unit. */
const WAYS = {
  "rectangles": [BARS.map(([x, width]) => `${x} 0 ${width} 50 re f`).join(" ")],
  "one path of thinned bars": [`${BARS.map(([x, width]) => `${x} 0 ${width - 0.15} 50 re`).join(" ")} f`],
  "a rectangle for each module": [
    BARS.flatMap(([x, n]) => Array.from({ length: n }, (_, at) => `${x + at} 0 1 50 re f`)).join(" "),
  ],
  "lines": [
    BARS.toSorted((a, b) => a[1] - b[1]).map(([x, n]) => `${n} w ${x + n / 2} 0 m ${x + n / 2} 50 l S`).join(" "),
  ],
  "a grey image": asImage(3, "/ColorSpace/DeviceGray/BitsPerComponent 8", (row) => row.map((isPaper) => 255 * isPaper)),
  "a one-bit image": asImage(1, "/ColorSpace/DeviceGray/BitsPerComponent 1", asBits),
  "a stencil": asImage(2, "/ImageMask true", asBits),
};

for (const [way, [content, parts]] of Object.entries(WAYS)) {
  Deno.test(`a PDF's barcode of ${way} keeps its widths in proportion at 203 dpi`, async () => {
    for (
      const [size, dots, isTurned] of [["0.25mm", 2], ["0.29mm", 2], ["0.33mm", 3], ["0.375mm", 3, true], ["0.41mm", 3]]
    ) {
      const module = toPoints(size);
      const matrix = isTurned ? `0 ${module} 1 0 120 20.3` : `${module} 0 0 1 20.3 120`;
      const pdf = onePage(`${matrix} cm ${content}`, { ...parts, page: "/MediaBox[0 0 288 288]" });
      const page = await dotsOf((await printFiles(pdf, MONO)).bytes);
      const runs = isTurned ? runsOf(page, { column: 406 }).reverse() : runsOf(page, { row: 406 });
      assert.deepEqual(runs, WIDTHS.map((width) => width * dots), size);
    }
  });

  Deno.test(`a PDF's barcode of ${way} does not grow out of its clip`, async () => {
    const drawing = `${2.93 * 72 / 203} 0 0 1 20.3 120 cm 0 0 ${COLUMNS} 50 re W n ${content}`;
    const { bytes } = await printFiles(onePage(drawing, { ...parts, page: "/MediaBox[0 0 288 288]" }), MONO);
    assert.equal(runsOf(await dotsOf(bytes), { row: 406 }).length, WIDTHS.length);
    assert.deepEqual(await scan(bytes), ["1Z999AA10123456784"]);
  });
}

Deno.test("stripes that are no barcode stay where they are", async () => {
  const rules = Array.from({ length: 40 }, (_, at) => `${20 + 5.3 * at} 20 ${1 + at * at % 7 / 3} 200 re f`).join(" ");
  const pdf = onePage(rules, { page: "/MediaBox[0 0 288 288]" });
  const [mono, gray] = await Promise.all(
    [MONO, { ...MONO, colorMode: "gray", antialias: false }].map(async (options) => {
      return (await dotsOf((await printFiles(pdf, options)).bytes)).dots;
    }),
  );
  assert.ok(mono.includes(1) && mono.every((dot, at) => dot === gray[at]));
});

Deno.test("a QR code is one of the encoder's own eight, and mostly the one that it would choose", () => {
  let agreed = 0;
  const cases = Array.from({ length: 30 }, (_, at) => [`${7 ** at} Quay `.repeat(1 + at % 7), "LMQH"[at % 4]]);
  for (const [text, eclevel] of cases) {
    const under = (mask) => bwip.raw({ bcid: "qrcode", text, eclevel, ...mask && { mask } })[0].pixs;
    const ours = withBestMask(under).join("");
    assert.ok([1, 2, 3, 4, 5, 6, 7, 8].some((mask) => under(mask).join("") === ours));
    if (under().join("") === ours) agreed++;
  }
  // Encoders read the standard's rule on finders in slightly different ways.
  assert.ok(agreed >= 15, `${agreed}`);
});
