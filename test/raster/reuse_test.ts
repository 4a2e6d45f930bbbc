// Buffers and decoded pixels are reused from page to page. No page may show another's.
import assert from "node:assert/strict";
import { Image, Printer } from "../../src/mod.ts";
import { inFolder } from "../support/folder.ts";
import { assertSameBytes, printPages, tuned } from "../support/raster.ts";

function noise(seed, width, height) {
  const data = new Uint8Array(width * height);
  for (let at = 0; at < data.length; at++) data[at] = (seed = Math.imul(seed, 1664525) + 1013904223) >>> 24;
  return Image.fromPixels({ width, height, pixelFormat: "gray8", data });
}

const options = { format: "pwg", colorMode: "gray", resolution: 72, margins: 0, threads: 2 };

async function assertFileIsLikeBytes(options, pages) {
  await inFolder(async (folder) => {
    const output = `${folder}/pages.pwg`;
    await tuned({ workers: true }, () => printPages({ ...options, output }, ...pages));
    const alone = [];
    for (const page of pages) alone.push(await tuned({ workers: false }, () => printPages(options, page)));
    // Each file starts with four bytes of its own, and its header counts the pages.
    const withoutCounts = (bytes, lengths) => {
      let at = 4;
      for (const length of lengths) {
        bytes.fill(0, at + 452, at + 456);
        at += length;
      }
      return bytes;
    };
    const lengths = alone.map(({ length }) => length - 4);
    const joined = await new Blob(alone.map((bytes, index) => bytes.subarray(index === 0 ? 0 : 4))).bytes();
    assertSameBytes(withoutCounts(await Deno.readFile(output), lengths), withoutCounts(joined, lengths));
  });
}

Deno.test("pages that grow and shrink come out of reused buffers whole", async () => {
  const pages = Array.from({ length: 40 }, (_, page) => (painter) => {
    const height = 1 + page * 37 % 200;
    painter.drawImage({ x: 0, y: 0, width: 200, height }, noise(page, 200, height));
  });
  await assertFileIsLikeBytes({ ...options, pageSize: "200x200pt" }, pages);
});

Deno.test("pages of large images each get their own", async () => {
  const images = [1, 2, 3].map((seed) => noise(seed, 2500, 2500));
  const pages = [0, 1, 2, -1, 0, 0, 1].map((index) => (painter) => {
    if (index >= 0) painter.drawImage({ x: 0, y: 0, width: 2500, height: 2500 }, images[index]);
  });
  await assertFileIsLikeBytes({ ...options, pageSize: "100x100pt" }, pages);
});

Deno.test("a job that stops with pages of large images in its queue lets the next one run", async () => {
  const image = noise(1, 2500, 2500);
  const stop = new AbortController();
  const paint = (painter) => painter.drawImage({ x: 0, y: 0, width: 2500, height: 2500 }, image);
  const small = { ...options, pageSize: "100x100pt" };
  const expected = await printPages(small, paint);
  const printer = new Printer({ ...small, signal: stop.signal });
  await assert.rejects(
    printer.print(async (painter) => {
      for (let page = 0; page < 8; page++) {
        paint(painter);
        if (page === 4) stop.abort();
        await printer.newPage();
      }
    }),
    { code: "aborted" },
  );
  assertSameBytes(await printPages(small, paint), expected);
});
