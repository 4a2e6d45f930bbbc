import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Bitmap, Picture, placePicture, printPictures } from "platen";

/** Each sheet's size, pixels, and runs of text with where they start and which way they run. */
async function sheetsOf(pictures, options) {
  const sheets = [];
  const format = {
    mediaType: "text/plain",
    async *write(pages, { duplex }) {
      for await (const page of pages) {
        const texts = [];
        const rows = [];
        let transform;
        await page.play({
          features: ["transform"],
          updateState: (changes) => {
            transform = changes.transform ?? transform;
          },
          ...Object.fromEntries(["fillPath", "drawImage", "pushClip", "popClip"].map((name) => [name, () => {}])),
          drawGlyphs: ({ text, origin }) =>
            void texts.push({ text, ...transform?.mapPoint(origin) ?? origin, scale: transform?.a ?? 1 }),
        });
        for await (const { data, stride, height } of page.bands) {
          for (let y = 0; y < height; y++) rows.push(data.subarray(y * stride, (y + 1) * stride));
        }
        texts.sort((a, b) => Math.round(a.y - b.y) || a.x - b.x);
        sheets.push({ layout: page.layout, texts, rows, duplex, reads: texts.map(({ text }) => text).join(" ") });
        yield new Uint8Array(1);
      }
    },
  };
  await printPictures(pictures, { format, resolution: 20, colorMode: "gray", ...options });
  return sheets;
}

async function* numbered(count) {
  for (let number = 1; number <= count; number++) {
    const page = new Picture({ pageSize: "A4" });
    await page.print((painter) => painter.drawText({ x: 100, y: 100 }, `${number}`));
    yield page;
  }
}

Deno.test("a poster's tiles put together equal the single large raster", async () => {
  const area = { x: 0, y: 0, width: 300, height: 210 };
  const picture = new Picture({ pageSize: "300x210pt" });
  await picture.print((painter) => {
    painter.drawEllipse({ x: 13.3, y: 9.1, width: 270, height: 190 }, {
      fill: "gold",
      stroke: { width: 5, dash: [9, 4] },
    });
    painter.drawText({ x: 30.3, y: 130.7 }, "Poster", { size: 80 });
  });
  const settings = fc.record({
    resolution: fc.constantFrom(72, 100, 144),
    overlap: fc.nat(20),
    margins: fc.nat(12),
    antialias: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(settings, async ({ overlap, margins, ...raster }) => {
      const paper = { pageSize: "110x120pt", orientation: "portrait", margins };
      const sheets = await sheetsOf([picture], { ...raster, ...paper, poster: "auto", overlap, marks: false });
      const whole = new Bitmap({ ...raster, pageSize: area, pixelFormat: "gray8" });
      await whole.print((painter) => painter.drawPicture(area, picture));
      const pixels = (points, round) => round(+(points * raster.resolution / 72).toFixed(6));
      const edge = pixels(margins, Math.ceil);
      const [width, height] = [110, 120].map((side) => pixels(side - margins, Math.floor) - edge);
      const shared = pixels(overlap, Math.ceil);
      const columns = Math.ceil((pixels(300, Number) - shared) / (width - shared));
      let compared = 0;
      sheets.forEach(({ rows }, index) => {
        const left = index % columns * (width - shared);
        const top = Math.floor(index / columns) * (height - shared);
        for (let y = top; y < Math.min(top + height, whole.height); y++) {
          const expected = whole.data.subarray(
            y * whole.stride + left,
            y * whole.stride + Math.min(left + width, whole.width),
          );
          assert.deepEqual(rows[edge + y - top].subarray(edge, edge + expected.length), expected);
          compared += expected.length;
        }
      });
      assert.ok(overlap > 0 ? compared > whole.data.length : compared === whole.data.length);
    }),
    { seed: 1, numRuns: 12 },
  );
});

Deno.test("a poster's sheets are labelled, in the order asked for", async () => {
  const sheets = await sheetsOf(numbered(1), { poster: "2x2", tileOrder: "down-then-across" });
  const labels = sheets.map(({ texts }) => texts.find(({ text }) => text.startsWith("Row")).text.replace(/\D/g, ""));
  assert.deepEqual(labels, ["1212", "2212", "1222", "2222"]);
});

Deno.test("n-up turns the paper to suit, and the range picks pages", async () => {
  const two = await sheetsOf(numbered(3), { nUp: 2 });
  assert.deepEqual(two.map(({ layout, reads }) => [layout.orientation, reads]), [["landscape", "1 2"], [
    "landscape",
    "3",
  ]]);
  const [four, ...rest] = await sheetsOf(numbered(9), { nUp: 4, pages: "2-5" });
  assert.deepEqual([four.layout.orientation, four.reads, four.texts[0].scale, rest.length], [
    "portrait",
    "2 3 4 5",
    0.5,
    0,
  ]);
});

Deno.test("a booklet's sides are in the order to fold, on either edge", async () => {
  const sheets = await sheetsOf(numbered(6), { booklet: true });
  assert.deepEqual(sheets.map(({ reads }) => reads), ["1", "2", "6 3", "4 5"]);
  assert.deepEqual([sheets[0].duplex, sheets[0].texts[0].x > 421, sheets[1].texts[0].x < 421], [
    "short-edge",
    true,
    true,
  ]);
  const turned = await sheetsOf(numbered(4), { booklet: true, duplex: "long-edge" });
  assert.deepEqual(turned.map(({ reads, texts }) => [reads, Math.sign(texts[0].scale)]), [["4 1", 1], ["3 2", -1]]);
});

Deno.test("a crop is turned to the label and printed at its actual size", async () => {
  const crop = { x: 90, y: 80, width: "6in", height: "4in" };
  const [label] = await sheetsOf(numbered(1), { crop, pageSize: "4x6in" });
  assert.deepEqual([label.layout.orientation, label.texts], ["landscape", [{ text: "1", x: 10, y: 20, scale: 1 }]]);
  await assert.rejects(sheetsOf(numbered(1), { crop: { ...crop, x: "1m" } }), { code: "invalid-length" });
  await assert.rejects(sheetsOf(numbered(1), { crop: { ...crop, x: 900 } }), { message: /outside page 1/ });
});

Deno.test("placePicture() keeps the aspect", async () => {
  const logo = new Picture();
  const room = { x: 10, y: 10, width: 100, height: 100 };
  const page = new Picture();
  await logo.print((painter) => painter.fillRect({ x: 5, y: 5, width: 20, height: 10 }, "red"));
  const taken = {
    contain: { x: 10, y: 35, width: 100, height: 50 },
    shrink: { x: 50, y: 55, width: 20, height: 10 },
    cover: room,
  };
  for (const [fit, expected] of Object.entries(taken)) {
    await page.print((painter) => assert.deepEqual(placePicture(painter, room, logo, { fit }), expected));
    assert.deepEqual(page.boundingRect, expected);
  }
});
