import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { type Brush, Font, Image, type Painter, Printer, type PrinterOptions } from "platen";
import sharp from "sharp";
import { gallery, pageSize } from "../../examples/gallery.ts";
import { formatNumber, Operators } from "../../src/write/pdf/operators.ts";
import { srgbProfile } from "../../src/image/matrix-profile.ts";
import { runTool, testWith, type Tool, toolText } from "../support/tools.ts";
import { SYSTEM } from "../text/support.ts";

type Paint = (painter: Painter) => void | Promise<void>;
type Reader = "MuPDF" | "Poppler";

const DPI = 144;
const READERS: Reader[] = ["MuPDF", "Poppler"];
const JUDGES = ["mutool", "pdftoppm", "qpdf"];
const SMALL = { width: 300, height: 120 };
const SQUARE = { x: 10, y: 10, width: 90, height: 60 };
const NAME_KEYED = "/usr/share/fonts/opentype/urw-base35/C059-Roman.otf";
const DEVANAGARI = "/usr/share/fonts/truetype/noto/NotoSansDevanagari-Regular.ttf";
const HOSTILE = "a) Tj \\ (<b> & %%EOF endstream";

function file(path: string): Tool {
  return ["test", "-f", path];
}

async function print(pages: Paint[], options: PrinterOptions = {}): Promise<Uint8Array> {
  const printer = new Printer({ format: "pdf", pageSize: SMALL, margins: 0, resolution: DPI, ...options });
  const { bytes } = await printer.print(async (painter) => {
    for (const [index, paint] of pages.entries()) {
      if (index > 0) await printer.newPage();
      await paint(painter);
    }
  });
  return bytes!;
}

/** Prints to a file that qpdf finds sound, and that lasts as long as `use` runs. */
async function withPdf(pages: Paint[], options: PrinterOptions, use: (path: string) => Promise<void>): Promise<void> {
  const path = await Deno.makeTempFile({ suffix: ".pdf" });
  try {
    await Deno.writeFile(path, await print(pages, options));
    await runTool("qpdf", ["--check", path]);
    await use(path);
  } finally {
    await Deno.remove(path);
  }
}

function render(reader: Reader, path: string, page: number): Promise<Uint8Array> {
  return reader === "MuPDF"
    ? runTool("mutool", ["draw", "-q", "-r", `${DPI}`, "-F", "png", "-o", "-", path, `${page}`])
    : runTool("pdftoppm", ["-r", `${DPI}`, "-png", "-f", `${page}`, "-l", `${page}`, path]);
}

/** Readers differ in how they soften and snap edges, so images are compared by the means of blocks of 8 × 8 pixels. */
async function blocks(png: Uint8Array): Promise<Float64Array> {
  const { data, info } = await sharp(png).removeAlpha().toColourspace("srgb").raw().toBuffer({
    resolveWithObject: true,
  });
  const columns = Math.ceil(info.width / 8);
  const means = new Float64Array(3 * columns * Math.ceil(info.height / 8));
  for (let y = 0, at = 0; y < info.height; y++) {
    for (let x = 0; x < 3 * info.width; x++) means[3 * ((y >> 3) * columns + (x / 24 | 0)) + x % 3] += data[at++] / 64;
  }
  return means;
}

/** The mean difference of the blocks and the largest, in levels of 255. Poppler widens each image to whole pixels. */
const TOLERANCE = { MuPDF: { mean: 0.6, worst: 40 }, Poppler: { mean: 3.5, worst: 110 } };

async function assertLooksRight(path: string, pages: Paint[], options: PrinterOptions = {}): Promise<void> {
  for (const [index, paint] of pages.entries()) {
    const expected = await blocks(await print([paint], { ...options, format: "png" }));
    await Promise.all(READERS.map(async (reader) => {
      const actual = await blocks(await render(reader, path, index + 1));
      assert.equal(actual.length, expected.length);
      const errors = actual.map((value, at) => Math.abs(value - expected[at]));
      const mean = errors.reduce((a, b) => a + b) / errors.length;
      const worst = errors.reduce((a, b) => Math.max(a, b));
      const limit = TOLERANCE[reader];
      assert.ok(
        mean <= limit.mean && worst <= limit.worst,
        `${reader}, page ${index + 1}: mean ${mean}, worst ${worst}`,
      );
    }));
  }
}

/** The lines of text, without the marks of direction that Poppler adds. */
async function linesOf(path: string): Promise<string[]> {
  const text = await toolText("pdftotext", [path, "-"]);
  return text.replace(/[\u202a-\u202e]/g, "").split(/[\n\f]/).filter(Boolean);
}

/** The columns of each row of a listing by pdffonts or pdfimages. */
async function rowsOf(program: string, ...args: string[]): Promise<string[][]> {
  return (await toolText(program, args)).trim().split("\n").slice(2).map((row) => row.trim().split(/\s+/));
}

/** Every object but the streams' data, in one spelling. */
async function objectsOf(path: string): Promise<string> {
  return JSON.stringify(JSON.parse(await toolText("qpdf", ["--json", "--json-key=qpdf", path])));
}

function write(text: string, font?: Font): Paint {
  return (painter) => painter.drawText({ x: 10, y: 60 }, text, { font, size: 20 });
}

/** Red, green, blue and yellow quarters. */
function quarters(): ReturnType<typeof sharp> {
  const data = Uint8Array.of(220, 0, 0, 0, 180, 0, 0, 0, 220, 240, 220, 0);
  return sharp(data, { raw: { width: 2, height: 2, channels: 3 } }).resize(96, 64, { kernel: "nearest", fit: "fill" });
}

function fade(from: string, to: string): Brush {
  const stops = [{ offset: 0, color: from }, { offset: 1, color: to }];
  return { type: "linear", from: { x: 10, y: 0 }, to: { x: 100, y: 0 }, stops };
}

const GALLERY = gallery.map(({ paint }) => paint);

testWith(JUDGES, "the gallery as PDF looks like its raster, with subset fonts", () => {
  return withPdf(GALLERY, { pageSize }, async (path) => {
    await assertLooksRight(path, GALLERY, { pageSize });
    const fonts = await rowsOf("pdffonts", path);
    assert.equal(fonts.filter(([name]) => /^[A-Z]{6}\+Arimo(-Regular)?$/.test(name)).length, 1);
    for (const row of fonts) assert.deepEqual(row.slice(-5, -2), ["yes", "yes", "yes"]);
  });
});

testWith(JUDGES, "PDF/A-1b has no transparency, says what it is, and looks the same", () => {
  const pages = GALLERY.slice(1, 4);
  return withPdf(pages, { pageSize, pdfVersion: "a-1b", title: "R&D <1>\0" }, async (path) => {
    await assertLooksRight(path, pages, { pageSize });
    const objects = await objectsOf(path);
    const xmp = await toolText("pdfinfo", ["-meta", path]);
    assert.doesNotMatch(objects, /"\/(SMask|Group|ca|BM|Interpolate)"/);
    for (const part of ['"pdfversion":"1.4"', "/GTS_PDFA1", '"/CIDSet"', '"/ID"', "u:R&D <1>\ufffd"]) {
      assert.ok(objects.includes(part), part);
    }
    assert.match(xmp, /<pdfaid:part>1<.*<pdfaid:conformance>B<.*>R&#38;D &#60;1&#62;\ufffd</s);
    assert.ok((await linesOf(path)).includes("Marked"));
  });
});

Deno.test("the output intent's profile leaves sRGB colours as they are", async () => {
  const path = await Deno.makeTempFile({ suffix: ".icc" });
  const colors = [200, 30, 60, 20, 140, 250, 128, 128, 128];
  try {
    await Deno.writeFile(path, srgbProfile());
    const image = sharp(Uint8Array.from(colors), { raw: { width: 3, height: 1, channels: 3 } });
    const png = await image.withIccProfile(path).png().toBuffer();
    assert.deepEqual(new Uint8Array((await sharp(png).metadata()).icc!), srgbProfile());
    const converted = await sharp(png, { ignoreIcc: true }).raw().toBuffer();
    colors.forEach((value, at) => assert.ok(Math.abs(converted[at] - value) <= 1, `${[...converted]}`));
  } finally {
    await Deno.remove(path);
  }
});

testWith([...JUDGES, file(DEVANAGARI)], "text comes back as it was written", async () => {
  const serif = await Font.find("DejaVu Serif");
  const lines: [string, Font?][] = [
    ["office affluent", serif],
    ["o\ufb03ce", serif],
    ["Győr Київ x\u0323\u0301 😀"],
    ["السلام عليكم"],
    ["שלום עולם"],
    ["हिन्दी किताब क्षत्रिय", await Font.load(DEVANAGARI)],
    [HOSTILE],
  ];
  await withPdf(lines.map(([text, font]) => write(text, font)), {}, async (path) => {
    assert.deepEqual(await linesOf(path), lines.map(([text]) => text));
    assert.match(await toolText("mutool", ["draw", "-q", "-F", "txt", path, "6"]), /हिन्दी किताब/);
  });
});

for (
  const [kind, source, text, variations] of [
    ["name-keyed CFF", NAME_KEYED, "Zebra office, Åquä 19", undefined],
    ["CJK", SYSTEM.cjk, "漢字かなカナ 한글 鬱 Az", undefined],
    ["variable", SYSTEM.variable, "Heavy variable Rg", { wght: 900 }],
  ] as const
) {
  testWith([...JUDGES, file(source)], `a subset of a ${kind} font shows the right glyphs`, async () => {
    const pages = [write(text, await Font.load(source, { variations }))];
    await withPdf(pages, {}, async (path) => {
      await assertLooksRight(path, pages);
      assert.deepEqual(await linesOf(path), [text]);
      assert.ok((await Deno.stat(path)).size < 15_000);
    });
  });
}

testWith(JUDGES, "textAsOutlines embeds no font", () => {
  const pages = [write("Outlines")];
  return withPdf(pages, { textAsOutlines: true }, async (path) => {
    await assertLooksRight(path, pages);
    assert.deepEqual(await rowsOf("pdffonts", path), []);
  });
});

testWith(JUDGES, "a JPEG passes through in each orientation, unless its colours need decoding", async () => {
  const turned = [1, 2, 3, 4, 5, 6, 7, 8].map((orientation) => quarters().withMetadata({ orientation }));
  const files = await Promise.all([...turned, quarters().withIccProfile("p3")].map((image) => image.jpeg().toBuffer()));
  const pages: Paint[] = [async (painter) => {
    for (const [at, bytes] of files.entries()) {
      painter.drawImage({ x: at % 5 * 60, y: at < 5 ? 0 : 60, width: 56, height: 48 }, await Image.load(bytes));
    }
  }];
  await withPdf(pages, {}, async (path) => {
    await assertLooksRight(path, pages);
    const bytes = Buffer.from(await Deno.readFile(path));
    const scanOf = (jpeg) => jpeg.subarray(jpeg.lastIndexOf(Buffer.of(0xff, 0xda)));
    assert.deepEqual(files.map((jpeg) => bytes.includes(scanOf(jpeg))), [...turned.map(() => true), false]);
  });
});

testWith(JUDGES, "equal images and fonts are stored once, and pixels without loss", async () => {
  const data = Uint8Array.from({ length: 5 * 4 * 3 }, (_, at) => at * 37);
  const paint: Paint = async (painter) => {
    painter.drawImage(SQUARE, Image.fromPixels({ width: 5, height: 4, pixelFormat: "rgb8", data }));
    painter.drawImage(
      SQUARE,
      Image.fromPixels({ width: 2, height: 1, pixelFormat: "gray8", data: Uint8Array.of(0, 255) }),
    );
    write("Twice", await Font.load("node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf"))(painter);
  };
  await withPdf([paint, paint], {}, async (path) => {
    const rows = await rowsOf("pdfimages", "-list", path);
    const ids = rows.map((row) => row[10]);
    assert.deepEqual(ids.slice(2), ids.slice(0, 2));
    assert.deepEqual(rows[1].slice(5, 10), ["gray", "1", "1", "image", "no"]);
    const stored = await runTool("qpdf", [`--show-object=${ids[0]}`, "--filtered-stream-data", path]);
    assert.deepEqual(stored, data);
    assert.equal((await rowsOf("pdffonts", path)).length, 1);
  });
});

testWith(["gs", "qpdf"], "neutral colours, and every colour of a grey job, take only black ink", async () => {
  const jpeg = await Image.load(await quarters().greyscale().toColourspace("srgb").jpeg().toBuffer());
  const neutral: Paint[] = [
    write("Black text"),
    (painter) => painter.fillRect(SQUARE, fade("black", "#ccc")),
    (painter) => painter.fillRect(SQUARE, fade("black", "#0000")),
    (painter) => painter.drawImage(SQUARE, jpeg),
    (painter) => {
      painter.beginLayer({ opacity: 0.5, blendMode: "multiply" });
      painter.fillRect(SQUARE, "#444");
      painter.endLayer();
    },
  ];
  for (const [pages, options] of [[neutral, {}], [GALLERY, { pageSize, colorMode: "gray" }]] as const) {
    await withPdf(pages, options, async (path) => {
      const rows = (await toolText("gs", ["-q", "-r72", "-o", "-", "-sDEVICE=inkcov", path])).trim().split("\n");
      const inks = rows.map((row) => row.trim().split(/\s+/).slice(0, 4).map((share) => Number(share) > 0));
      assert.deepEqual(inks, pages.map(() => [false, false, false, true]));
    });
  }
});

testWith(["qpdf"], "the title, creator, version and duplex are stated, whatever their text", () => {
  const title = `${HOSTILE}\nő`;
  return withPdf([write("x")], { title, creator: ">>)", pdfVersion: "1.5", duplex: "short-edge" }, async (path) => {
    const objects = await objectsOf(path);
    const parts = [`"/Title":${JSON.stringify(`u:${title}`)}`, '"/Creator":"u:>>)"', '"pdfversion":"1.5"'];
    for (const part of [...parts, '"/Duplex":"/DuplexFlipShortEdge"', '"/PrintScaling":"/None"']) {
      assert.ok(objects.includes(part), part);
    }
  });
});

testWith(JUDGES, "a page over 200 inches has larger units, which PDF/A-1 lacks", async () => {
  const banner = { pageSize: "300x2in", pdfVersion: "1.4" } as const;
  const pages = [write("Banner")];
  await withPdf(pages, banner, async (path) => {
    assert.match(await objectsOf(path), /"\/Version":"\/1.6"/);
    assert.match(await objectsOf(path), /"\/MediaBox":\[0,0,10800,72\].*"\/UserUnit":2/);
    const text = await toolText("mutool", ["draw", "-q", "-F", "stext", "-o", "-", path]);
    assert.match(text, /width="21600" height="144".*x="10" y="60"/s);
  });
  await assert.rejects(print(pages, { ...banner, pdfVersion: "a-1b" }), /200 inches/);
});

testWith(JUDGES, "a long document keeps its pages in order", () => {
  const numbers = Array.from({ length: 520 }, (_, page) => `Page ${page}`);
  return withPdf(
    numbers.map((text) => write(text)),
    {},
    async (path) => assert.deepEqual(await linesOf(path), numbers),
  );
});

Deno.test("the same job gives the same bytes", async () => {
  assert.deepEqual(await print(GALLERY, { pageSize }), await print(GALLERY, { pageSize }));
});

Deno.test("numbers are short, and have no exponent", () => {
  const out = new Operators();
  for (const value of [0, -0.0001, 0.05, -1.5, 120, 3.14159, 1e30]) out.number(value);
  assert.equal(new TextDecoder().decode(out.bytes), "0 0 .05 -1.5 120 3.142 2000000000 ");
  assert.deepEqual([1e-7, 1e-30, -1e30, 0.1 + 0.2].map((value) => formatNumber(value, Infinity)), [
    "0.000000100",
    "0",
    "-2000000000",
    "0.3",
  ]);
});

testWith(["qpdf", "mutool"], "a glyph that was seen before is still copied as its own text, whatever its code", () => {
  const letters = [0x100, 0x400, 0x1e00].flatMap((first) =>
    Array.from({ length: 100 }, (_, at) => String.fromCharCode(first + at))
  );
  // The Latin and the Cyrillic schwa share a glyph in this font.
  const texts = ["\u0259", "\u04d9", "\u0259", letters.join(""), letters.join("")];
  const paint = (painter: Painter): void =>
    texts.forEach((text, line) => painter.drawText({ x: 0, y: 10 + 10 * line }, text, { size: 1, systemFonts: false }));
  return withPdf([paint], {}, async (path) => {
    const found = await toolText("mutool", ["draw", "-q", "-F", "txt", path]);
    assert.deepEqual(found.split("\n").filter((line) => line.trim()), texts);
  });
});
