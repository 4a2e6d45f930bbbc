// What a page holds besides its ink, and what is wrong with it: the same in a raster and in a copy.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import { printFiles } from "platen";
import sharp from "sharp";
import { assertSameBytes } from "../support/raster.ts";
import { testWith } from "../support/tools.ts";
import { draw, form, image, manyPages, onePage, pdfOf, readWith, stream, words, wordsIn } from "./support.ts";

const copy = (pdf, options = {}) => printFiles(pdf, { format: "pdf", ...options });
const ENGINES = ["platen", "pdfium"];
const BLACK = [0, 0, 0];
const WHITE = [255, 255, 255];

testWith(["pdftotext"], "hidden layers are left out wherever a PDF can attach them", async () => {
  const parts = {
    page: "/Annots[<</Subtype/Stamp/F 4/Rect[0 0 300 200]/OC 5 0 R/AP<</N 8 0 R>>>>]",
    resources: "/Properties<</Off 5 0 R/On 6 0 R/Both<</Type/OCMD/OCGs[5 0 R 6 0 R]/P/AllOn>>" +
      "/Not<</Type/OCMD/VE[/Not 6 0 R]>>>>/XObject<</X 7 0 R/I 9 0 R>>",
    catalog: "/OCProperties<</OCGs[5 0 R 6 0 R]/D<</OFF[5 0 R]>>>>",
    objects: [
      "<</Type/OCG/Name(Off)>>",
      "<</Type/OCG/Name(On)>>",
      form(words("Form", 20), "/OC 5 0 R"),
      form("0 0 99 99 re f"),
      image("\0", 1, 1, "/ColorSpace/DeviceGray/BitsPerComponent 8/OC 5 0 R"),
    ],
  };
  const marked = ["Off", "Both", "Not"].map((name) => `/OC /${name} BDC ${words(name, 50)} EMC`).join(" ");
  const pdf = onePage(`/OC /On BDC ${words("Question")} EMC ${marked} /X Do 99 0 0 99 0 0 cm /I Do`, parts);
  for (const pdfEngine of ENGINES) {
    const expected = (await draw(onePage(words("Question")), { pdfEngine })).data;
    assertSameBytes((await draw(pdf, { pdfEngine })).data, expected, pdfEngine);
    assertSameBytes((await draw((await copy(pdf)).bytes, { pdfEngine })).data, expected, pdfEngine);
  }
  assert.deepEqual(await wordsIn((await copy(pdf)).bytes), ["Question"]);
});

testWith(["pdfimages"], "a copy has only what its pages use of shared resources, and each thing once", async () => {
  const count = 200;
  const pages = Array.from({ length: count }, (_, at) => ({ content: `50 0 0 50 0 0 cm /I${at} Do` }));
  const pdf = manyPages(pages, {
    resources: `/XObject<<${pages.map((_, at) => `/I${at} ${3 + 2 * count + at} 0 R`).join("")}>>`,
    objects: pages.map((_, at) =>
      image(`secret${at}`.padEnd(400), 20, 20, "/ColorSpace/DeviceGray/BitsPerComponent 8")
    ),
  });
  const one = Buffer.from((await copy(pdf, { pages: "8" })).bytes);
  assert.equal(one.toString("latin1").match(/\/Subtype ?\/Image/g).length, 1);
  assert.match(await readWith(one, "pdfimages", "-list", "%"), /20 +20/);
  assert.ok((await copy(pdf, { nUp: 2 })).bytes.length < 2 * pdf.length);
});

Deno.test("only annotations that are marked for it print, unless all are asked for", async () => {
  const stamp = (flags, x) => `<</Subtype/Stamp/F ${flags}/Rect[${x} 0 ${x + 50} 50]/AP<</N 5 0 R>>>>`;
  const page = `/Annots[${stamp(4, 0)}${stamp(0, 100)}${stamp(6, 200)}]`;
  const pdf = onePage("", { page, objects: [form("0 0 300 200 re f")] });
  const marks = ({ at }) => [20, 120, 220].map((x) => at(x, 20)[0] === 0);
  for (const pdfEngine of ENGINES) {
    const usual = await draw(pdf, { pdfEngine });
    assert.deepEqual([marks(usual), usual.codes], [[true, false, false], ["unprinted-annotations"]]);
    const all = await draw(pdf, { pdfEngine, annotations: "all" });
    assert.deepEqual([marks(all), all.codes], [[true, true, false], []]);
  }
  assert.deepEqual(marks(await draw((await copy(pdf)).bytes)), [true, false, false]);
  assert.deepEqual(marks(await draw(pdf, { annotations: "none" })), [false, false, false]);
});

Deno.test("UserUnit scales the page, and a page with no size is Letter", async () => {
  const scaled = onePage("0 0 50 50 re f", { page: "/UserUnit 4" });
  const sizeless = pdfOf(["<</Pages 2 0 R>>", "<</Kids[3 0 R]/Count 1>>", "<</Type/Page/Contents 4 0 R>>", stream("")]);
  for (const through of [(pdf) => pdf, async (pdf) => (await copy(pdf)).bytes]) {
    const { width, height, at } = await draw(await through(scaled));
    assert.deepEqual([width, height, at(190, 190), at(210, 190)], [1200, 800, BLACK, WHITE]);
    const letter = await draw(await through(sizeless));
    assert.deepEqual([letter.width, letter.height, letter.codes], [612, 792, []]);
  }
});

Deno.test("a form that is only XFA, and a portfolio, are errors that say what to do", async () => {
  const xfa = onePage(words("Please wait"), { catalog: "/NeedsRendering true/AcroForm<</Fields[]/XFA[]>>" });
  const portfolio = onePage(words("Open this in Acrobat"), {
    catalog: "/Collection<</View/T>>/Names<</EmbeddedFiles<</Names[(a.pdf)<</F(a.pdf)/EF<</F 5 0 R>>>>]>>>>",
    objects: [stream(onePage(""))],
  });
  for (const print of [draw, copy]) {
    await assert.rejects(print(xfa), { code: "unsupported-pdf", message: /XFA.*print it to a PDF/ });
    await assert.rejects(print(portfolio), { code: "unsupported-pdf", message: /portfolio.*pdfdetach/ });
  }
  const flattened = { catalog: "/AcroForm<</Fields[]/XFA[]>>", resources: "/XObject<</X 5 0 R>>", objects: [form("")] };
  assert.equal((await copy(onePage("/X Do", flattened))).pages, 1);
});

Deno.test("a damaged page has what can be drawn, and a warning that names it", async () => {
  const noise = { type: "gaussian", mean: 128, sigma: 30 };
  const jpeg = await sharp({ create: { width: 64, height: 64, channels: 3, noise } }).jpeg().toBuffer();
  const packed = deflateSync("100 100 9 9 re f ".repeat(9));
  const cases = {
    "a cut stream": ["[4 0 R 5 0 R]", stream(packed.subarray(0, 12), "/Filter/FlateDecode")],
    "a missing stream": ["[4 0 R 77 0 R]", "null"],
    "a cut JPEG": ["[4 0 R 6 0 R]", image(jpeg.subarray(0, 900), 64, 64, "/BitsPerComponent 8/Filter/DCTDecode")],
    "no JPEG at all": ["[4 0 R 6 0 R]", image("rubbish", 64, 64, "/BitsPerComponent 8/Filter/DCTDecode")],
  };
  for (const [name, [contents, object]] of Object.entries(cases)) {
    const pdf = onePage("0 0 50 50 re f", {
      page: `/Contents ${contents}`,
      resources: "/XObject<</I 5 0 R>>",
      objects: [object, stream("64 0 0 64 99 99 cm /I Do")],
    });
    const [drawn, copied] = [await draw(pdf), await copy(pdf)];
    for (const { warnings } of [drawn, copied]) assert.match(warnings[0]?.message ?? name, /^Page 1 .* is damaged/);
    assert.deepEqual([drawn.at(20, 20), (await draw(copied.bytes)).at(20, 20)], [BLACK, BLACK], name);
  }
});

testWith(
  ["mutool", "pdfinfo", "qpdf"],
  "links and bookmarks lead to the right pages when merged, cut or n-up",
  async () => {
    const link = (target) => `<</Subtype/Link/Rect[20 20 90 40]${target}>>`;
    const book = (name) =>
      manyPages([
        { content: "", page: `/Annots[${link("/Dest(end)")}${link(`/A<</S/URI/URI(https://example.com/${name})>>`)}]` },
        { content: "" },
        { content: "" },
      ], {
        catalog: "/Outlines<</First 9 0 R/Last 10 0 R>>/Names<</Dests<</Names[(end)[7 0 R/Fit]]>>>>",
        objects: [`<</Title(${name}2)/Dest[5 0 R/Fit]/Next 10 0 R>>`, `<</Title(${name}3)/Dest(end)>>`],
      });
    const navigation = async (options) => {
      const { bytes } = await copy([book("a"), book("b")], options);
      await readWith(bytes, "qpdf", "--check", "%");
      const outline = await readWith(bytes, "mutool", "show", "%", "outline");
      const { pages, qpdf: [, objects] } = JSON.parse(await readWith(bytes, "qpdf", "--json=2", "%"));
      const resolve = (value) => typeof value === "string" && / R$/.test(value) ? objects[`obj:${value}`].value : value;
      const named = await readWith(bytes, "pdfinfo", "-dests", "%");
      const pageOf = (target) =>
        Array.isArray(target) ? pages.findIndex(({ object }) => object === target[0]) + 1 : Number(
          named.split("\n").find((line) => line.endsWith(`"${target.replace(/^u:|^\//, "")}"`)).trim().split(" ")[0],
        );
      const links = pages.flatMap(({ object }, at) =>
        (resolve(resolve(object)["/Annots"]) ?? []).map(resolve).map((annotation) =>
          `${at + 1}>${annotation["/Dest"] ? pageOf(resolve(annotation["/Dest"])) : annotation["/A"]["/URI"].at(-1)}`
        )
      );
      return [
        links.join(" "),
        Array.from(outline.matchAll(/"(\w+)"\s+#(?:page=)?(\d+)/g), (m) => `${m[1]}>${m[2]}`).join(" "),
      ];
    };
    assert.deepEqual(await navigation({}), ["1>3 1>a 4>6 4>b", "a2>2 a3>3 b2>5 b3>6"]);
    assert.deepEqual(await navigation({ pages: "1,4,6" }), ["1>a 2>3 2>b", "b3>3"]);
    assert.deepEqual(await navigation({ nUp: 2 }), ["1>2 1>a 2>3 2>b", "a2>1 a3>2 b2>3 b3>3"]);
  },
);

Deno.test("a Type 3 font that stands in the resources, and whose glyph names it, is copied once", async () => {
  const pdf = onePage("BT /T 50 Tf 20 20 Td (A) Tj ET", {
    fonts: "/T<</Subtype/Type3/FontMatrix[1 0 0 1 0 0]/FontBBox[0 0 1 1]/FirstChar 65/LastChar 65/Widths[1]" +
      "/Encoding<</Differences[65/A]>>/CharProcs<</A 5 0 R>>>>",
    objects: [stream("1 0 d0 BT /T 1 Tf ET 0 0 1 1 re f")],
  });
  const { bytes } = await printFiles([pdf, pdf], { format: "pdf" });
  assert.deepEqual((await draw(bytes)).at(40, 40), BLACK);
});
