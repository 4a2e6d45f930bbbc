import assert from "node:assert/strict";
import type { PaintCallback, Painter, PrinterOptions } from "../../src/mod.ts";
import { decode } from "../support/cups.ts";
import { printPages } from "../support/raster.ts";
import { scene } from "../support/scenes.ts";
import { LIBCUPS, testWith } from "../support/tools.ts";

async function assertLikePng(options: PrinterOptions, pages: PaintCallback[]): Promise<void> {
  const files = [];
  for (const format of ["pwg", "urf"] as const) files.push(await printPages({ ...options, format }, ...pages));
  for (const page of pages) files.push(await printPages({ ...options, format: "png" }, page));
  const [pwg, urf, ...pngs] = await decode(files, options.orientation === "landscape");
  assert.ok(new Set(pwg.map(({ digest }) => digest)).size > 1);
  assert.deepEqual(pwg, pngs.flat());
  assert.deepEqual(urf, pngs.flat().map((page) => ({ ...page, mode: page.mode === "1" ? "L" : page.mode })));
}

for (const colorMode of ["color", "gray", "mono"] as const) {
  testWith([LIBCUPS], `libcups reads PWG and URF in ${colorMode} as the PNG's pixels`, async () => {
    const pages = [() => {}, ...Array.from({ length: 10 }, (_, seed) => scene(seed))];
    await assertLikePng({ colorMode, pageSize: "101x110pt", resolution: colorMode === "gray" ? 150 : 301 }, pages);
  });

  testWith([LIBCUPS], `a landscape page in ${colorMode} is the PNG turned anticlockwise`, async () => {
    const paint = (painter: Painter) => {
      painter.fillRect({ x: 0, y: 0, width: 30.1, height: 7.3 }, "black");
      painter.fillRect({ x: 50.2, y: 21.1, width: 9, height: 30 }, colorMode === "mono" ? "black" : "tomato");
    };
    const options = { colorMode, pageSize: "1x2in", orientation: "landscape", resolution: 600, margins: 6 } as const;
    await assertLikePng(options, [paint, () => {}]);
  });
}

testWith([LIBCUPS], "libcups reads a whole A4 page at 600 dpi", async () => {
  const paint = (painter: Painter) => {
    painter.scale(5, 7);
    for (const seed of [1, 2]) scene(seed)(painter);
  };
  const files = ["pwg", "png"] as const;
  const [pwg, png] = await decode(
    await Promise.all(files.map((format) => printPages({ format, colorMode: "gray" }, paint))),
  );
  assert.deepEqual([pwg[0].width, pwg[0].height], [4960, 7015]);
  assert.deepEqual(pwg, png);
});
