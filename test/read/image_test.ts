import assert from "node:assert/strict";
import { printFiles } from "platen";
import sharp from "sharp";

/** A black image, 200 × 100 as stored. */
const photo = (orientation) =>
  sharp({ create: { width: 200, height: 100, channels: 3, background: "black" } }).withMetadata({
    orientation,
    density: 144,
  })
    .jpeg().toBuffer();

async function inkBox(input, options) {
  const { bytes } = await printFiles(input, { format: "png", resolution: 72, ...options });
  const page = await sharp(bytes).metadata();
  const { info } = await sharp(bytes).trim({ background: "white" }).toBuffer({ resolveWithObject: true });
  return {
    page: [page.width, page.height],
    ink: [0 - info.trimOffsetLeft, 0 - info.trimOffsetTop, info.width, info.height],
  };
}

Deno.test("an image is set upright, gets the orientation that suits it, and keeps its aspect", async () => {
  const options = { pageSize: "400x600pt", margins: 50 };
  assert.deepEqual(await inkBox(await photo(1), options), { page: [600, 400], ink: [50, 75, 500, 250] });
  assert.deepEqual(await inkBox(await photo(6), options), { page: [400, 600], ink: [75, 50, 250, 500] });
});

Deno.test("fit chooses the size, and sizeToImage the page", async () => {
  const options = { pageSize: "400x600pt", margins: 50, orientation: "portrait" };
  const image = await photo(1);
  assert.deepEqual((await inkBox(image, { ...options, fit: "none" })).ink, [150, 275, 100, 50]);
  assert.deepEqual((await inkBox(image, { ...options, fit: "cover" })).ink, [50, 50, 300, 500]);
  assert.deepEqual(await inkBox(image, { sizeToImage: true }), { page: [100, 50], ink: [0, 0, 100, 50] });
});
