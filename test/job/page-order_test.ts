import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Image, Printer } from "platen";

/** The pages sent, as their numbers, with _ for a blank back. */
async function sent(count, options) {
  const labels = [];
  const format = {
    mediaType: "text/plain",
    async *write(pages) {
      for await (const page of pages) {
        let label = "_";
        await page.play({ fillPath() {}, drawImage() {}, drawGlyphs: (run) => void (label = run.text) });
        labels.push(label);
        yield new Uint8Array(1);
      }
    },
  };
  const printer = new Printer({ format, ...options });
  const { pages } = await printer.print(async (painter) => {
    for (let page = 1; page <= count; page++) {
      if (page > 1) await printer.newPage();
      painter.drawText({ x: 0, y: 20 }, `${page}`);
    }
  });
  assert.equal(pages, labels.length);
  return labels.join(" ");
}

Deno.test("each mix of range, order, copies, collation and duplex sends the right pages", async () => {
  const [one, two, first, last] = ["none", "long-edge", "first-page-first", "last-page-first"];
  // Of a document of five pages: all, then "2-4".
  const table = [
    [one, first, 1, true, "1 2 3 4 5", "2 3 4"],
    [one, first, 1, false, "1 2 3 4 5", "2 3 4"],
    [one, first, 2, true, "1 2 3 4 5 1 2 3 4 5", "2 3 4 2 3 4"],
    [one, first, 2, false, "1 1 2 2 3 3 4 4 5 5", "2 2 3 3 4 4"],
    [one, last, 1, true, "5 4 3 2 1", "4 3 2"],
    [one, last, 1, false, "5 4 3 2 1", "4 3 2"],
    [one, last, 2, true, "5 4 3 2 1 5 4 3 2 1", "4 3 2 4 3 2"],
    [one, last, 2, false, "5 5 4 4 3 3 2 2 1 1", "4 4 3 3 2 2"],
    [two, first, 1, true, "1 2 3 4 5 _", "2 3 4 _"],
    [two, first, 1, false, "1 2 3 4 5 _", "2 3 4 _"],
    [two, first, 2, true, "1 2 3 4 5 _ 1 2 3 4 5 _", "2 3 4 _ 2 3 4 _"],
    [two, first, 2, false, "1 2 1 2 3 4 3 4 5 _ 5 _", "2 3 2 3 4 _ 4 _"],
    [two, last, 1, true, "_ 5 4 3 2 1", "_ 4 3 2"],
    [two, last, 1, false, "_ 5 4 3 2 1", "_ 4 3 2"],
    [two, last, 2, true, "_ 5 4 3 2 1 _ 5 4 3 2 1", "_ 4 3 2 _ 4 3 2"],
    [two, last, 2, false, "_ 5 _ 5 4 3 4 3 2 1 2 1", "_ 4 _ 4 3 2 3 2"],
  ];
  for (const [duplex, pageOrder, copies, collate, all, some] of table) {
    const options = { duplex, pageOrder, copies, collate };
    assert.equal(await sent(5, options), all, JSON.stringify(options));
    assert.equal(await sent(5, { ...options, pages: "2-4" }), some, JSON.stringify(options));
  }
  const ranges = { "odd": "1 3 5", "even": "2 4", "4-": "4 5", "-2": "1 2", "5, 1-2,2": "1 2 5", "3-99": "3 4 5" };
  for (const [pages, expected] of Object.entries(ranges)) assert.equal(await sent(5, { pages }), expected);
  assert.equal(await sent(4, { duplex: two, copies: 2, pages: "even" }), "2 4 2 4");
});

Deno.test("a range that is wrong, or that has no page of the job, is an error", async () => {
  for (const pages of ["", "0", "3-1", "a", "1-2-3", "1,,2", "-"]) {
    assert.throws(() => new Printer({ pages }), { code: "invalid-range" }, pages);
  }
  await assert.rejects(sent(2, { pages: "7" }), { code: "no-pages", message: /"7".*2 pages/ });
});

Deno.test("any text is a range or an invalid-range error", () => {
  const texts = fc.string({ unit: fc.constantFrom(..."0123-, od\n"), maxLength: 8 });
  fc.assert(
    fc.property(texts, (pages) => {
      try {
        assert.equal(typeof new Printer({ pages }).includesPage(1), "boolean");
      } catch (error) {
        assert.equal(error.code, "invalid-range");
      }
    }),
    { seed: 1 },
  );
});

Deno.test("pages that spilled to disk come back with the same pixels", async () => {
  const noise = (seed) =>
    Uint8Array.from({ length: 1200 * 1200 }, (_, index) => Math.imul(index + seed, 2654435761) >>> 24);
  const images = [1, 2, 3, 4].map((seed) =>
    Image.fromPixels({ width: 1200, height: 1200, pixelFormat: "gray8", data: noise(seed) })
  );
  const print = async (order, pageOrder) => {
    const printer = new Printer({ format: "urf", resolution: 100, pageSize: "A6", pageOrder });
    const { bytes } = await printer.print(async (painter) => {
      for (const index of order) {
        if (index !== order[0]) await printer.newPage();
        painter.drawImage({ x: 10, y: 30, width: 200, height: 200 }, images[index]);
        painter.drawText({ x: 10, y: 20 }, `Page ${index}`);
      }
    });
    // The count of pages is known only when they are kept.
    return bytes.subarray(12);
  };
  assert.deepEqual(await print([0, 1, 2, 3], "last-page-first"), await print([3, 2, 1, 0], "first-page-first"));
});
