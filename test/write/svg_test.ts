import assert from "node:assert/strict";
import { gallery, pageSize } from "../../examples/gallery.ts";
import { Image, type PrinterOptions } from "../../src/mod.ts";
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

const TOLERANCE = { block: 8, mean: 0.5, worst: 32 };

async function printSvg(options: PrinterOptions, paint: Paint): Promise<string> {
  return (await print({ format: "svg", ...options }, paint)).toString();
}

/** librsvg draws it, and refuses XML that is not well-formed. */
async function assertLikeRaster(options: PrinterOptions, paint: Paint): Promise<string> {
  const file = await print({ ...options, format: "svg" }, paint);
  const raster = await print({ ...options, format: "png" }, paint);
  const { width, height } = await sharp(raster).metadata();
  await assertAlike(await sharp(file).resize(width, height).png().toBuffer(), raster, TOLERANCE);
  return file.toString();
}

for (const { name, paint } of gallery) {
  Deno.test(`SVG of the gallery's ${name} looks like the raster`, async () => {
    await assertLikeRaster({ pageSize }, paint);
  });
}

Deno.test("SVG has the page's physical size, and the same bytes each time", async () => {
  const options = { pageSize: "4x6in", orientation: "landscape" } as const;
  const file = await printSvg(options, paintColors);
  assert.match(file, /<svg [^>]* width="432pt" height="288pt" viewBox="0 0 432 288">/);
  assert.equal(await printSvg(options, paintColors), file);
});

Deno.test("SVG passes a JPEG through in all eight orientations", async () => {
  assert.equal((await assertLikeRaster({}, paintOrientations)).match(/data:image\/jpeg/g)?.length, 8);
});

Deno.test("SVG draws dots with square caps", async () => {
  await assertLikeRaster({}, paintSquareDots);
});

Deno.test("SVG of a grey job is grey, also in its tiles", async () => {
  const colors = (await assertLikeRaster({ colorMode: "gray" }, paintColors)).match(/"#[\da-f]{6}"/g)!;
  assert.deepEqual(colors.filter((color) => !/#(..)\1\1/.test(color)), []);
});

Deno.test("SVG blends with the paper, and through a clip", async () => {
  await assertLikeRaster({}, (painter) => {
    painter.fillRect({ x: 0, y: 0, width: 100, height: 120 }, "orange");
    painter.clipRect({ x: 50, y: 20, width: 100, height: 80 });
    painter.blendMode = "difference";
    painter.fillRect(painter.bounds, "teal");
  });
});

Deno.test("SVG stores a PNG once, as it is, and keeps black and white crisp", async () => {
  const png = await sharp(Uint8Array.of(0, 255, 0, 255), { raw: { width: 4, height: 1, channels: 1 } }).png()
    .toBuffer();
  const file = await assertLikeRaster({}, async (painter) => {
    for (const y of [0, 60]) painter.drawImage({ x: 0, y, width: 200, height: 50 }, await Image.load(png));
  });
  assert.deepEqual(file.match(/data:[^"]*/g), [`data:image/png;base64,${png.toString("base64")}`]);
});

Deno.test("SVG defines a glyph once, and keeps its text unless outlines are asked for", async () => {
  const paint: Paint = (painter) => painter.drawText({ x: 5, y: 20 }, "abba", TEXT);
  const file = await printSvg({}, paint);
  assert.deepEqual([file.match(/<path /g)?.length, file.match(/<use /g)?.length], [2, 4]);
  assert.match(file, />abba<\/text>/);
  assert.doesNotMatch(await assertLikeRaster({ textAsOutlines: true }, paint), /<text|abba/);
});

Deno.test("awkward titles and text stay text in well-formed SVG", async () => {
  const file = await assertLikeRaster({ title: "</title>&\n\0\x1b\ud800\uffff😀" }, (painter) => {
    painter.drawText({ x: 5, y: 20 }, AWKWARD_TEXT, TEXT);
    painter.drawText({ x: 5, y: 50 }, "a\x01\udc00\ufffeb", TEXT);
  });
  assert.ok(file.includes(`<title>&#60;/title&#62;&#38;&#10;${"\ufffd".repeat(4)}😀</title>`));
  assert.ok(file.includes(">a) (b \\ &#60;c&#62; &#38; ]]&#62; &#37;%EOF</text>"));
});
