// Small PDFs that stand for a great deal of work. Each is refused or done in few steps, which are counted, not timed.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { deflateSync } from "node:zlib";
import { printFiles } from "platen";
import { Interpreter } from "../../src/pdf/content/interpreter.ts";
import { leasePixels, trimPixels } from "../../src/raster/pixel-cache.ts";
import { assertSameBytes, tuned } from "../support/raster.ts";
import { form, image, onePage, pdfOf, stream } from "../pdf/support.ts";

const RASTER = { format: "pwg", resolution: 72 };
const TWICE = "/Filter[/FlateDecode/FlateDecode]";
const packed = (bytes) => deflateSync(deflateSync(bytes, { level: 1 }));
const refusal = (limit) => ({ code: "limit-exceeded", message: new RegExp(`"${limit}"`) });
const here = (work) => tuned({ workers: false }, work);

Deno.test("forms that multiply are refused after a small part of the limit has been run", async () => {
  const forms = Array.from(
    { length: 9 },
    (_, at) => form("/X Do ".repeat(10), `/Resources<</XObject<</X ${6 + at} 0 R>>>>`),
  );
  const pdf = onePage("/X Do", { resources: "/XObject<</X 5 0 R>>", objects: [...forms, form("0 0 9 9 re f")] });
  const { run } = Interpreter.prototype;
  let runs = 0;
  Interpreter.prototype.run = function (content) {
    runs++;
    return run.call(this, content);
  };
  try {
    await assert.rejects(here(() => printFiles(pdf, RASTER)), refusal("pageOperators"));
  } finally {
    Interpreter.prototype.run = run;
  }
  assert.ok(runs > 1000 && runs < 20_000, `${runs}`);
});

Deno.test("a small stream is refused at an eighth of unpackedBytes, and an image that is past it before it is unpacked", async () => {
  const spaces = packed(Buffer.alloc(70 * 2 ** 20, " "));
  const drawing = (object) => onePage("/X Do", { resources: "/XObject<</X 5 0 R>>", objects: [object] });
  for (const format of ["pwg", "pdf"]) {
    const job = here(() => printFiles(drawing(form(spaces, `${TWICE}/Width 9999/Height 9999`)), { format }));
    await assert.rejects(job, { message: /small stream .* 1\/8 .*"unpackedBytes"/ });
  }
  const huge = image(packed(Buffer.alloc(99)), 14_000, 14_000, `${TWICE}/ColorSpace/DeviceRGB/BitsPerComponent 8`);
  await assert.rejects(here(() => printFiles(drawing(huge), RASTER)), refusal("unpackedBytes"));
});

Deno.test("name trees, links, object streams and broken objects cannot multiply the work of opening or copying", async () => {
  const leaves = Array.from({ length: 1000 }, (_, at) => `${7 + at} 0 R`).join(" ");
  const catalog = "<</Type/Catalog/Pages 2 0 R>>";
  const kids = `2 0 <</Type/Pages/Count 5/Kids[${"3 0 R ".repeat(2e6)}]>>`;
  const cases = [
    onePage("", {
      catalog: "/Names<</Dests 5 0 R>>",
      page: "/Annots[<</Subtype/Link/Rect[0 0 9 9]/Dest(a)>>]",
      objects: [`<</Kids[${leaves}]>>`, `[${"(a)1 ".repeat(9000)}]`, ...Array(1000).fill("<</Names 6 0 R>>")],
    }),
    onePage("", {
      page: `/Annots[${"<</Subtype/Link/Rect[0 0 9 9]/A 5 0 R>>".repeat(2000)}]`,
      objects: [`<</S/URI/URI(http://a.example/${"a".repeat(20_000)})>>`],
    }),
    Buffer.concat([
      Buffer.from(`%PDF-1.7\n1 0 obj${catalog}endobj 3 0 obj<</Type/Page>>endobj 4 0 obj`),
      stream(packed(Buffer.from(kids)), `/Type/ObjStm/N 1/First 4${TWICE}`),
    ]),
    Buffer.from(`%PDF-1.7\n${Array.from({ length: 9000 }, (_, at) => `${9 + at} 0 obj<</A(`).join("")}`),
  ];
  for (const [at, pdf] of cases.entries()) {
    await assert.rejects(printFiles(pdf, { format: "pdf" }), refusal("pdfSteps"), `${at}`);
  }
});

Deno.test("a path is refused where it has far more segments than its file has bytes", async () => {
  const path = form(packed(Buffer.from(`0 0 m ${"9 9 l 0 1 l ".repeat(150_000)}S`)), TWICE);
  const pdf = onePage("/X Do", { resources: "/XObject<</X 5 0 R>>", objects: [path] });
  await assert.rejects(here(() => printFiles(pdf, { format: "ps" })), refusal("pathSegments"));
});

Deno.test("a tree of pages whose branches are used again and again has only the pages that it holds", async () => {
  const nodes = Array.from(
    { length: 9 },
    (_, at) => `<</Type/Pages/Count ${10 ** (9 - at)}/Kids[${`${at + 3} 0 R `.repeat(10)}]>>`,
  );
  const pdf = pdfOf(["<</Type/Catalog/Pages 2 0 R>>", ...nodes, "<</Type/Page/MediaBox[0 0 99 99]>>"]);
  assert.equal((await printFiles(pdf, { format: "pdf", pages: "1-99" })).pages, 10);
});

Deno.test("a font file that was let go to make room gives the same glyphs when it is read again", async () => {
  const file = readFileSync(createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSerif.ttf"));
  const pageWith = (padding) => {
    const program = stream(
      deflateSync(Buffer.concat([file, Buffer.alloc(padding)]), { level: 1 }),
      "/Filter/FlateDecode",
    );
    const fonts = [5, 6].map((id) =>
      `/F${id}<</Subtype/TrueType/Encoding/WinAnsiEncoding/FontDescriptor<</FontFile2 ${id} 0 R>>>>`
    );
    const text = [..."Platen sets"].map((letter, at) => `/F${5 + at % 2} 24 Tf (${letter}) Tj`).join(" ");
    return onePage(`BT 20 100 Td ${text} ET`, { fonts: fonts.join(""), objects: [program, program] });
  };
  const [large, small] = [await printFiles(pageWith(30 * 2 ** 20), RASTER), await printFiles(pageWith(0), RASTER)];
  assertSameBytes(large.bytes, small.bytes);
  assert.deepEqual(large.warnings, []);
});

Deno.test("the cache of pixels lets go of many small images without a walk through the rest for each", async () => {
  const pixels = () => Promise.resolve({ width: 1, height: 1, channels: 1, data: Uint8Array.of(0) });
  const leases = await Promise.all(Array.from({ length: 20_000 }, (_, at) => leasePixels(`dot ${at}`, pixels)));
  const iterate = Map.prototype[Symbol.iterator];
  let walks = 0;
  Map.prototype[Symbol.iterator] = function () {
    walks++;
    return iterate.call(this);
  };
  try {
    for (const lease of leases) lease.release();
  } finally {
    Map.prototype[Symbol.iterator] = iterate;
    trimPixels();
  }
  assert.ok(walks > 0 && walks < 100, `${walks}`);
});
