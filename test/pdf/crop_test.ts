// What a crop or a clip hides is not in the file, and what it leaves looks as it did.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { Image, Path, Picture, placePicture, printFiles, printPictures } from "platen";
import sharp from "sharp";
import { recordingOf } from "../../src/paint/picture-content.ts";
import { testWith } from "../support/tools.ts";
import { draw, everythingIn, form, image, manyPages, onePage, stream, words, wordsIn } from "./support.ts";
import { jpxSample } from "./scans.ts";

const TOOLS = ["qpdf", "pdftotext"];
/** The upper half of a page. */
const TOP = { x: 0, y: 0, width: 300, height: 100 };
const GRAY = "/ColorSpace/DeviceGray/BitsPerComponent 8";
const copy = async (pdf, options = {}) => (await printFiles(pdf, { format: "pdf", ...options })).bytes;
const sizesIn = async (pdf) =>
  Array.from(
    (await everythingIn(pdf)).matchAll(/\/Height (\d+)\n(?:.+\n)*? +\/Width (\d+)/g),
    (size) => `${size[2]}x${size[1]}`,
  );
const ramp = (width, height) =>
  Uint8Array.from({ length: width * height }, (_, at) => (at % width + 2 * Math.floor(at / width)) / 3);
const jpegOf = (width, height) =>
  sharp(ramp(width, height), { raw: { width, height, channels: 1 } }).toColourspace("b-w").jpeg();

async function assertSameLook(pdf, options, tolerance = 24) {
  const [drawn, copied] = [await draw(pdf, options), await draw(await copy(pdf, options))];
  assert.equal(drawn.data.filter((value, at) => Math.abs(value - copied.data[at]) > tolerance).length, 0);
}

testWith(TOOLS, "text outside a crop is in no vector output, wherever the page has it", async () => {
  const pdf = onePage(
    `${words("Ship", 150)} ${words("4111", 50)} /Span<</ActualText(4222)>>BDC ${words("x", 20)} EMC ` +
      `BT 3 Tr /F 9 Tf 20 40 Td (4333) Tj ET 0 Tr /X Do 77.125 20 m 90 30 l S`,
    {
      page: "/Annots[<</Subtype/Link/Rect[0 0 50 50]/A<</S/URI/URI(https://example.com/4555)>>>>" +
        "<</Subtype/FreeText/F 4/Rect[0 0 90 50]/DA(/Helv 9 Tf)/Contents(4666)>>]",
      resources: "/XObject<</X 5 0 R>>",
      objects: [form(`${words("Ann", 120)} ${words("4444", 70)}`)],
    },
  );
  const SECRETS = /4(\d)\1\1|77\.125/;
  const bytes = await copy(pdf, { crop: TOP });
  assert.deepEqual(await wordsIn(bytes), ["Ship", "Ann"]);
  assert.doesNotMatch((await everythingIn(bytes)).replace(/xref[^]*/, ""), SECRETS);
  await assertSameLook(pdf, { crop: TOP });
  const svg = new TextDecoder().decode(await copy(pdf, { crop: TOP, format: "svg" }));
  assert.deepEqual(Array.from(svg.matchAll(/>([^<]+)<\/text>/g), ([, text]) => text), ["Ship", "Ann"]);
  const postScript = new TextDecoder().decode(await copy(pdf, { crop: TOP, format: "ps" }));
  assert.match(new TextDecoder().decode(await copy(pdf, { format: "ps" })), /uni0034|\/four/);
  assert.doesNotMatch(postScript, /uni0034|\/four/);
  const [stored] = recordingOf(await Picture.load(await copy(pdf, { crop: TOP, format: "platen" }))).documents;
  assert.match(await everythingIn(stored.bytes), /Ship/);
  assert.doesNotMatch((await everythingIn(stored.bytes)).replace(/xref[^]*/, ""), SECRETS);
});

testWith(TOOLS, "a line is cut between its glyphs, also by a crop box or the page's own edge", async () => {
  const content = "BT /F 20 Tf 1 Tc 20 100 Td [(left) -6000 (middle) -6000 (right)] TJ ET";
  const crop = { x: 150, y: 0, width: 120, height: 200 };
  const bytes = await copy(onePage(content), { crop });
  assert.doesNotMatch(await everythingIn(bytes), /left|right|6c656674|7269676874/);
  assert.deepEqual(await wordsIn(bytes), ["middle"]);
  await assertSameLook(onePage(content), { crop });
  assert.doesNotMatch(await everythingIn(await copy(onePage(content))), /right|7269676874/);
  assert.doesNotMatch(
    await everythingIn(await copy(onePage(content, { page: "/CropBox[150 0 270 200]" }))),
    /left|6c656674/,
  );
});

testWith(
  TOOLS,
  "a font's map to Unicode has only the letters that are left, and a stored job only its pages",
  async () => {
    const pdf = manyPages([{ content: "BT /G 20 Tf 20 150 Td (A) Tj 0 -100 Td (B) Tj ET" }, {
      content: "BT /G 9 Tf (C) Tj ET",
    }], {
      resources: "/Font<</G<</Type/Font/Subtype/Type1/BaseFont/Helvetica/ToUnicode 7 0 R>>>>",
      objects: [stream("3 beginbfchar <41><0416> <42><0417> <43><0418> endbfchar")],
    });
    const lettersIn = async (bytes) => (await everythingIn(bytes)).match(/(?<=<)041\d(?=>)/g).join(" ");
    assert.equal(await lettersIn(await copy(pdf)), "0416 0417 0418");
    assert.equal(await lettersIn(await copy(pdf, { pages: "1" })), "0416 0417");
    assert.equal(await lettersIn(await copy(pdf, { pages: "1", crop: TOP })), "0416");
    const job = await copy(pdf, { pages: "1", format: "platen" });
    for (const stored of [job, (await Picture.load(pdf, { page: 1 })).toBytes()]) {
      assert.doesNotMatch(await everythingIn(recordingOf(await Picture.load(stored)).documents[0].bytes), /\(C\)/);
    }
  },
);

testWith(TOOLS, "a PDF's images are cut to the crop, however they are packed and placed", async () => {
  const placed = "300 0 0 200 0 0 cm";
  const tile =
    `/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 300 200]/XStep 300/YStep 200/Resources<</XObject<</I 6 0 R>>>>`;
  const plain = image(ramp(300, 200), 300, 200, GRAY);
  const bits = Uint8Array.from({ length: 38 * 200 }, (_, at) => at * 37 % 251);
  const inline = Buffer.from(ramp(300, 200)).toString("hex");
  const cases = {
    "plain": [`${placed} /I Do`, [plain]],
    "JPEG": [`${placed} /I Do`, [image(await jpegOf(300, 200).toBuffer(), 300, 200, `${GRAY}/Filter/DCTDecode`)]],
    "stencil": [`${placed} /I Do`, [image(bits, 300, 200, "/ImageMask true")]],
    "masked": [`${placed} /I Do`, [image(ramp(300, 200), 300, 200, `${GRAY}/SMask 6 0 R`), plain]],
    "inline": [`${placed} BI /W 300 /H 200 /CS /G /BPC 8 /F /AHx ID ${inline}> EI`, []],
    "in a form": ["/I Do", [form(`${placed} /I Do`, "/Resources<</XObject<</I 6 0 R>>>>"), plain]],
    "in a pattern": ["/Pattern cs /P scn 0 0 300 200 re f", [stream(`${placed} /I Do`, tile), plain]],
  };
  const crop = { x: 13, y: 20, width: 150, height: 100 };
  for (const [name, [content, objects]] of Object.entries(cases)) {
    const pdf = onePage(content, { resources: "/XObject<</I 5 0 R>>/Pattern<</P 5 0 R>>", objects });
    assert.deepEqual([...new Set(await sizesIn(await copy(pdf, { crop })))], ["150x100"], name);
    await assertSameLook(pdf, { crop });
  }
});

testWith(TOOLS, "a crop through an image that cannot be cut gives pixels of what shows", async () => {
  const pdf = onePage("300 0 0 200 0 0 cm /I Do", {
    resources: "/XObject<</I 5 0 R>>",
    objects: [image(jpxSample("rgb.jp2"), 8, 8, "/Filter/JPXDecode")],
  });
  const { bytes, warnings } = await printFiles(pdf, { format: "pdf", crop: TOP, resolution: 72 });
  assert.deepEqual(warnings.map(({ code }) => code), ["rasterized-page"]);
  assert.doesNotMatch(await everythingIn(bytes), /JPXDecode|OpenJPEG/);
});

testWith(TOOLS, "a photo is cut to what shows, by each way of cropping and in each format", async () => {
  const jpeg = await jpegOf(600, 400).toBuffer();
  const crop = { x: 0, y: 0, width: "600px", height: "200px" };
  assert.deepEqual(await sizesIn(await copy(jpeg, { crop })), ["600x200"]);
  assert.deepEqual(
    await sizesIn(await copy(jpeg, { fit: "cover", pageSize: { width: 200, height: 200 }, margins: 0 })),
    ["400x400"],
  );
  assert.match(new TextDecoder().decode(await copy(jpeg, { crop, format: "ps" })), /\/Width 600 \/Height 200 /);
  const [, data] = /base64,([^"]+)/.exec(new TextDecoder().decode(await copy(jpeg, { crop, format: "svg" })));
  assert.equal((await Image.load(Buffer.from(data, "base64"))).height, 200);
  assert.deepEqual(
    recordingOf(await Picture.load(await copy(jpeg, { crop, format: "platen" }))).images.map(({ height }) => height),
    [200],
  );

  const photo = await Image.load(jpeg);
  const whole = { x: 0, y: 0, width: 600, height: 400 };
  const art = new Picture();
  await art.print((painter) => painter.drawImage(whole, photo));
  const page = new Picture({ pageSize: "A4", margins: 0 });
  await page.print((painter) => {
    painter.drawImage(TOP, photo, { x: 10, y: 10, width: 300, height: 100 });
    placePicture(painter, { ...TOP, y: 200 }, art, { crop: { x: 50, y: 50, width: 240, height: 80 } });
    painter.fillRect({ x: 100, y: 500, width: 98, height: 48 }, { type: "image", image: photo });
  });
  assert.deepEqual((await sizesIn((await printPictures([page])).bytes)).sort(), ["100x50", "240x80", "300x100"]);
});

Deno.test("whatever the shapes and the crop, the cut page looks as the whole did", async () => {
  const point = fc.tuple(fc.integer({ min: -50, max: 350 }), fc.integer({ min: -50, max: 250 }));
  const shape = fc.tuple(fc.array(point, { minLength: 3, maxLength: 12 }), fc.constantFrom("f", "f*", "S", "s", "W n"));
  const side = fc.integer({ min: 20, max: 100 });
  const crops = fc.record({ x: side, y: side, width: side, height: side });
  const property = fc.asyncProperty(fc.array(shape, { minLength: 1, maxLength: 3 }), crops, async (shapes, crop) => {
    const content = shapes.map(([points, operator]) =>
      `q ${points.map(([x, y], at) => `${x} ${y} ${at === 0 ? "m" : "l"}`).join(" ")} ${operator} ` +
      `${operator === "W n" ? "0.5 g 0 0 300 200 re f" : ""} Q`
    );
    await assertSameLook(onePage(`4 w ${content.join(" ")}`), { crop });

    const page = new Picture({ pageSize: { width: 300, height: 300 }, margins: 0 });
    await page.print((painter) => {
      painter.rotate(crop.x / 4);
      painter.clipRect(crop);
      for (const [points] of shapes) {
        const path = new Path().moveTo(...points[0]);
        for (const next of points.slice(1)) path.lineTo(...next);
        painter.fillPath(path, "rgb(0 0 0 / 50%)");
      }
    });
    await assertSameLook(page.toBytes(), {}, 64);
  });
  await fc.assert(property, { seed: 26, numRuns: 25 });
});

Deno.test("a damaged scan gives the same warning in a copy as in a raster", async () => {
  const noise = { type: "gaussian", mean: 128, sigma: 30 };
  const jpeg = await sharp({ create: { width: 256, height: 256, channels: 3, noise } }).jpeg({ progressive: true })
    .toBuffer();
  const scans = [
    image(Buffer.from(jpeg).fill(0, 2000, 6000), 256, 256, "/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode"),
    image(ramp(256, 100), 256, 256, GRAY),
  ];
  for (const scan of scans) {
    const pdf = onePage("200 0 0 200 0 0 cm /I Do", { resources: "/XObject<</I 5 0 R>>", objects: [scan] });
    const { warnings } = await printFiles(pdf, { format: "pdf" });
    assert.deepEqual(warnings.map(({ message }) => message), [(await draw(pdf)).warnings[0].message]);
    await assert.rejects(printFiles(pdf, { format: "pdf", strict: true }), { code: "strict-warning" });
  }
});

Deno.test("a photo within a PDF loses its metadata", async () => {
  const jpeg = await jpegOf(64, 64).withExif({ IFD0: { Artist: "Ann Lee" } }).toBuffer();
  const pdf = onePage("64 0 0 64 0 0 cm /I Do", {
    resources: "/XObject<</I 5 0 R>>",
    objects: [image(jpeg, 64, 64, `${GRAY}/Filter/DCTDecode/Metadata 6 0 R`), stream("Ann Lee")],
  });
  assert.deepEqual([jpeg.includes("Ann Lee"), Buffer.from(await copy(pdf)).includes("Ann Lee")], [true, false]);
});

testWith(TOOLS, "painted text that runs out of a clip or off the page is cut between its glyphs", async () => {
  const page = new Picture({ pageSize: { width: 300, height: 300 }, margins: 0 });
  await page.print((painter) => {
    painter.drawText({ x: 200, y: 200 }, `Edge${" ".repeat(30)}beyond`);
    painter.clipRect({ x: 0, y: 0, width: 70, height: 100 });
    painter.drawText({ x: 10, y: 20 }, `Paid${" ".repeat(20)}4111`);
    painter.drawText({ x: 10, y: 112 }, "below");
  });
  assert.deepEqual(await wordsIn((await printPictures([page])).bytes), ["Edge", "Paid"]);
  const svg = new TextDecoder().decode((await printPictures([page], { format: "svg" })).bytes);
  assert.deepEqual(Array.from(svg.matchAll(/>([^<]+)<\/text>/g), ([, text]) => text.trim()), ["Edge", "Paid"]);
});
