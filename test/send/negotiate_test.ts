import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import { readCapabilities } from "../../src/send/ipp/capabilities.ts";
import { type Attributes, attributesOf, Tag, values } from "../../src/send/ipp/message.ts";
import { type Destination, Printer, type PrinterOptions, printFiles } from "../../src/mod.ts";
import { negotiateJob } from "../../src/send/ipp/job/negotiate.ts";
import { markedPages, readMarks } from "../support/marked-pages.ts";
import { printPages } from "../support/raster.ts";
import { LIBCUPS, testWith } from "../support/tools.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { decodePcl } from "../write/pcl-decoder.ts";
import sharp from "sharp";

type Changes = Parameters<typeof attributesOf>[0];

const A4 = "iso_a4_210x297mm";
const LETTER = "na_letter_8.5x11in";
const CARD = "na_index-4x6_4x6in";
const words = (...list: string[]) => values(Tag.keyword, ...list);
const integers = (...list: number[]) => values(Tag.integer, ...list);
const dpi = (...list: number[]) => values(Tag.resolution, ...list.map((x) => ({ x, y: x, unit: 3 })));
const formats = (...list: string[]) => ({ "document-format-supported": values(Tag.mimeMediaType, ...list) });
const marginLists = (...list: number[]) =>
  Object.fromEntries(
    ["top", "right", "bottom", "left"].map((at) => [`media-${at}-margin-supported`, integers(...list)]),
  );
const PDF_ONLY = formats("application/pdf");
const REFUSED = { code: "unsupported-by-printer" };

function printerWith(changes: Changes = {}): Attributes {
  return attributesOf({
    ...formats("application/pdf", "image/pwg-raster", "image/urf"),
    "urf-supported": words("W8", "SRGB24", "RS72", "DM1"),
    "pwg-raster-document-resolution-supported": dpi(72),
    "pwg-raster-document-type-supported": words("Sgray_8", "srgb_8"),
    "print-color-mode-supported": words("color", "monochrome"),
    "sides-supported": words("one-sided", "two-sided-long-edge", "two-sided-short-edge"),
    "sides-default": words("two-sided-long-edge"),
    "copies-supported": values(Tag.range, { low: 1, high: 99 }),
    "media-supported": words(LETTER, A4, CARD),
    "media-default": words(LETTER),
    "media-col-supported": words(
      "media-size",
      "media-source",
      "media-type",
      "media-top-margin",
      "media-right-margin",
      "media-bottom-margin",
      "media-left-margin",
    ),
    "media-source-supported": words("tray-1", "tray-2"),
    "print-scaling-supported": words("auto", "none"),
    ...changes,
  });
}

/** A destination that settles as such a printer would, and keeps what it is sent. */
function standIn(changes?: Changes) {
  const settle = (requested: PrinterOptions) => negotiateJob(requested, readCapabilities(printerWith(changes)));
  const parts: Uint8Array[] = [];
  const output: Destination = {
    settle,
    async send(document) {
      for await (const part of document) parts.push(part.slice());
    },
  };
  return { output, document: () => Buffer.concat(parts) };
}

const describe = (requested: PrinterOptions, changes?: Changes) =>
  new Printer({ ...requested, output: standIn(changes).output }).describe();

async function print(pages: number, requested: PrinterOptions, changes?: Changes): Promise<Buffer> {
  const { output, document } = standIn(changes);
  await printPages({ ...requested, output }, ...markedPages(pages));
  return document();
}

/** Prints a document of one page that has its own size. */
async function printPageOf(pageSize: PrinterOptions["pageSize"], requested: PrinterOptions, changes: Changes) {
  const { output, document } = standIn(changes);
  await printFiles(await printPages({ format: "platen", pageSize, margins: 36 }, ...markedPages(1)), {
    ...requested,
    output,
  });
  return (await readMarks(document()))[0];
}

Deno.test("the format is one that the printer lists and describes, URF first", async () => {
  const formatOf = async (requested: PrinterOptions, changes?: Changes) => {
    const { contentType, attributes } = await describe(requested, changes);
    assert.equal(attributes["document-format"], contentType);
    return contentType;
  };
  assert.equal(await formatOf({}), "image/urf");
  assert.equal(await formatOf({}, formats("application/octet-stream", "image/urf")), "image/urf");
  assert.equal(await formatOf({}, { "urf-supported": undefined }), "image/pwg-raster");
  assert.equal(await formatOf({ format: "pdf" }), "application/pdf");
  assert.equal(await formatOf({}, { "cups-version": words("2.4.2") }), "application/pdf");
  assert.equal(await formatOf({ format: "urf" }, { "cups-version": words("2.4.2") }), "image/urf");
  await assert.rejects(describe({}, formats("application/octet-stream", "application/vnd.hp-PCLXL")), {
    ...REFUSED,
    message: /application\/octet-stream, application\/vnd.hp-PCLXL/,
  });
  await assert.rejects(describe({ format: "ps" }), { ...REFUSED, message: /Choose one of: urf, pwg, pdf/ });
});

Deno.test("PCLm has the printer's strips, compression and resolution", async () => {
  const job = await describe({}, {
    ...formats("application/PCLm"),
    "pclm-source-resolution-supported": dpi(300),
    "pclm-strip-height-supported": integers(0, 32),
    "pclm-compression-method-preferred": words("jpeg", "rle"),
    "job-creation-attributes-supported": words("pclm-source-resolution"),
  });
  assert.deepEqual([job.raster.stripRows, job.raster.compression], [32, "run-length"]);
  assert.deepEqual(job.attributes["pclm-source-resolution"], { x: 300, y: 300, unit: 3 });
});

Deno.test("the resolution comes from the chosen format's own list", async () => {
  const changes = {
    "printer-resolution-supported": dpi(300, 600, 1200),
    "urf-supported": words("W8", "SRGB24", "RS300-600-1200"),
    "pwg-raster-document-resolution-supported": dpi(600),
  };
  const outcome = async (requested: PrinterOptions) => {
    const { resolution, warnings } = await describe(requested, changes);
    return [resolution.x, ...warnings.map(({ code }) => code)];
  };
  assert.deepEqual(await outcome({}), [600]);
  assert.deepEqual(await outcome({ resolution: "high" }), [1200]);
  assert.deepEqual(await outcome({ format: "pwg", resolution: 1200 }), [600, "resolution-changed"]);
});

testWith([LIBCUPS], "a raster's size rounds down", async () => {
  const changes = { "urf-supported": words("W8", "RS300"), ...formats("image/urf") };
  const own = { width: 595.28, height: 841.89 };
  const [{ header: a4 }] = await printPageOf(own, { pageSize: own }, changes);
  const [{ header: letter }] = await printPageOf("Letter", {}, changes);
  assert.deepEqual([a4.width, a4.height, letter.width, letter.height], [2480, 3507, 2550, 3300]);
});

testWith([LIBCUPS], "each kind of back is turned once, on each edge, by its format's own attribute", async () => {
  const kinds = [
    ["normal", "top-left", "top-left"],
    ["flipped", "bottom-left", "top-right"],
    ["rotated", "bottom-right", "top-left"],
    ["manual-tumble", "top-left", "bottom-right"],
  ];
  const documents = [];
  const expected = [];
  for (const [index, [kind, ...corners]] of kinds.entries()) {
    for (const [edge, duplex] of (["long-edge", "short-edge"] as const).entries()) {
      const urf = { "urf-supported": words("W8", "RS72", `DM${index + 1}`) };
      documents.push(
        await print(2, { duplex, format: "urf" }, { ...urf, "pwg-raster-document-sheet-back": words("flipped") }),
        await print(2, { duplex, format: "pwg" }, { "pwg-raster-document-sheet-back": words(kind) }),
        await print(2, { duplex, backSide: kind as PrinterOptions["backSide"] }),
      );
      expected.push(...Array(3).fill([["top-left", 1, edge], [corners[edge], 1, edge]]));
    }
  }
  const found = await readMarks(...documents);
  assert.deepEqual(
    found.map((pages) => pages.map(({ corner, header }) => [corner, header.duplex, header.tumble])),
    expected,
  );
});

testWith(["pdftoppm"], "a PDF has no turned backs, and no colour when grey is asked for", async () => {
  const pdf = await print(2, { format: "pdf", duplex: "long-edge", colorMode: "gray", margins: 0 }, {
    "urf-supported": words("W8", "SRGB24", "RS72", "DM3"),
  });
  const { stdout } = spawnSync("pdftoppm", ["-f", "2", "-r", "72", "-W", "4", "-H", "4", "-"], { input: pdf });
  const [red, green, blue] = stdout.subarray(-3);
  assert.ok(red < 128 && red === green && red === blue, `The back's top left is ${[red, green, blue]}.`);
});

Deno.test("sides are always sent, and two are refused where there is one", async () => {
  const sides = async (requested: PrinterOptions) => (await describe(requested)).attributes.sides;
  assert.equal(await sides({}), "one-sided");
  assert.equal(await sides({ duplex: "short-edge" }), "two-sided-short-edge");
  assert.equal(await sides({ duplex: "default" }), "two-sided-long-edge");
  assert.equal(await sides({ duplex: "book", orientation: "landscape" }), "two-sided-short-edge");
  await assert.rejects(describe({ duplex: "long-edge" }, { "sides-supported": words("one-sided") }), REFUSED);
});

Deno.test("copies are made in one place", async () => {
  const split = async (requested: PrinterOptions, changes?: Changes) => {
    const printer = new Printer({ ...requested, copies: 3, output: standIn(changes).output });
    const { pages } = await printer.print(() => printer.newPage());
    return [pages, (await printer.describe()).attributes.copies];
  };
  const pclm = { ...formats("application/PCLm"), "pclm-source-resolution-supported": dpi(72) };
  assert.deepEqual(await split({ format: "urf" }), [6, undefined]);
  assert.deepEqual(await split({ format: "pwg" }), [6, undefined]);
  assert.deepEqual(await split({}, pclm), [6, undefined]);
  assert.deepEqual(await split({}, formats("application/postscript")), [6, undefined]);
  assert.deepEqual(await split({}, PDF_ONLY), [2, 3]);
  assert.deepEqual(await split({ collate: false }, PDF_ONLY), [6, undefined]);
  for (const max of [undefined, values(Tag.range, { low: 1, high: 2 })]) {
    assert.deepEqual(await split({}, { ...PDF_ONLY, "copies-supported": max }), [6, undefined]);
  }
});

testWith([LIBCUPS], "grey is asked for and sent, and a raster's header asks for no copies", async () => {
  const requested = { colorMode: "gray", format: "pwg", copies: 2 } as const;
  assert.equal((await describe(requested)).attributes["print-color-mode"], "monochrome");
  const [pages] = await readMarks(await print(1, requested));
  assert.deepEqual(pages.map(({ header }) => [header.bits_per_pixel, header.copies]), [[8, 1], [8, 1]]);
  const old = { "print-color-mode-supported": undefined, "output-mode-supported": words("monochrome") };
  const { attributes, warnings } = await describe({ colorMode: "color" }, old);
  assert.deepEqual([attributes["output-mode"], warnings[0].code], ["monochrome", "color-mode-changed"]);
});

testWith([LIBCUPS], "a face-up bin gets the last page first", async () => {
  const bins = { "output-bin-supported": words("face-up", "face-down") };
  const tray = values(Tag.octetString, Buffer.from("name=rear;stackingorder=lastToFirst;"));
  const found = await readMarks(
    await print(3, {}, bins),
    await print(3, { duplex: "long-edge" }, bins),
    await print(3, { outputBin: "face-down" }, bins),
    await print(3, {}, { "output-bin-supported": words("rear"), "printer-output-tray": tray }),
  );
  assert.deepEqual(found.map((pages) => pages.map(({ number }) => number).join("")), ["321", "0321", "123", "321"]);
  await assert.rejects(describe({ outputBin: "side" }, bins), { ...REFUSED, message: /face-up, face-down/ });
});

testWith([LIBCUPS], "the loaded paper is used, and another gives a warning that names both", async () => {
  const changes = { "media-ready": words(A4) };
  assert.equal((await describe({}, changes)).attributes.media, A4);
  const [{ header }] = await printPageOf("Letter", {}, changes);
  assert.deepEqual([header.width, header.height], [595, 841]);
  assert.match((await describe({ pageSize: "Letter" }, changes)).warnings[0].message, /Letter.*A4/);
  await assert.rejects(describe({ pageSize: "A3" }), { ...REFUSED, message: /Letter, A4/ });
});

Deno.test("a tray and a paper type go inside media-col, with no media", async () => {
  const changes = { "media-type-supported": values(Tag.name, "Labels") };
  const { attributes } = await describe({ paperSource: "tray-2", paperType: "labels" }, changes);
  assert.equal(attributes.media, undefined);
  assert.deepEqual(attributes["media-col"], {
    "media-size": { "x-dimension": 21590, "y-dimension": 27940 },
    "media-source": "tray-2",
    "media-type": "Labels",
  });
  await assert.rejects(describe({ paperSource: "tray-9" }), { ...REFUSED, message: /tray-1, tray-2/ });
});

testWith([LIBCUPS], "a label that matches the paper is neither scaled nor turned", async () => {
  const label = words("oe_4x3-label_4x3in");
  const changes = { "media-supported": label, "media-default": label, "urf-supported": words("W8", "SRGB24", "RS203") };
  const pages = await printPageOf("4x3in", {}, changes);
  assert.deepEqual(pages.map(({ header, number }) => [header.width, header.height, number]), [[812, 609, 1]]);
  assert.ok(pages[0].at.every((pixels) => Math.abs(pixels - 203 / 2) <= 1));
  assert.equal((await describe({}, changes)).attributes["print-scaling"], "none");
});

Deno.test("a wide size is listed paper turned, and an unlisted one is custom within the limits", async () => {
  const { layout, attributes } = await describe({ pageSize: "6x4in" });
  assert.deepEqual([layout.orientation, attributes.media], ["landscape", CARD]);
  const changes = { "media-supported": words(A4, "custom_min_3x5in", "custom_max_8.5x14in") };
  assert.deepEqual((await describe({ pageSize: "100x200mm" }, changes)).attributes["media-col"], {
    "media-size": { "x-dimension": 10000, "y-dimension": 20000 },
  });
  await assert.rejects(describe({ pageSize: "50x50mm" }, changes), REFUSED);
});

Deno.test("a margin of 0 is used only when borderless is asked for", async () => {
  const changes = marginLists(0, 254, 508);
  const requested = { pageSize: "4x6in" };
  assert.equal((await describe(requested, changes)).layout.margins.top.toFixed(1), "14.4");
  const { layout, attributes } = await describe({ ...requested, borderless: true }, changes);
  assert.deepEqual([layout.margins.top, (attributes["media-col"] as Record<string, number>)["media-top-margin"]], [
    0,
    0,
  ]);
  await assert.rejects(describe({ borderless: true }, marginLists(254)), REFUSED);
});

Deno.test("capabilities survive missing values and a supply list that runs short", () => {
  const { supplies, location, media } = readCapabilities(printerWith({
    "printer-location": values(Tag.unknown, undefined),
    "media-col-ready": values(Tag.noValue, undefined),
    "media-supported": words('odd "paper"', "", A4),
    "marker-names": words("Black", "Cyan", "Drum"),
    "marker-levels": integers(40, -2),
  }));
  assert.deepEqual(supplies.map(({ level }) => level), [40, undefined, undefined]);
  assert.deepEqual([location, media.map(({ name }) => name)], [undefined, [A4]]);
});

Deno.test("a printer that lists only PCL gets that, and CMYK goes only to one that lists it", async () => {
  const laser = {
    ...formats("application/octet-stream", "application/vnd.hp-PCL"),
    "printer-resolution-supported": dpi(75),
  };
  const { pages } = decodePcl(await print(2, {}, { ...laser, "print-color-mode-supported": words("monochrome") }));
  assert.deepEqual([pages.length, pages[0].values["*tR"], pages[0].colorSetup], [2, 75, undefined]);
  const both = await describe({}, formats("application/vnd.hp-PCL", "image/jpeg", "image/urf"));
  assert.equal(both.attributes["document-format"], "image/urf");

  const inks = await describe({ colorMode: "cmyk" }, {
    "pwg-raster-document-type-supported": words("srgb_8", "cmyk_8"),
  });
  assert.deepEqual([inks.attributes["document-format"], inks.colorMode], ["image/pwg-raster", "cmyk"]);
  const rgb = await describe({ colorMode: "cmyk" }, formats("image/urf"));
  assert.deepEqual([rgb.colorMode, rgb.warnings.map(({ code }) => code)], ["color", ["color-mode-changed"]]);
});

Deno.test("a printer that lists only JPEG gets a job for each page", async () => {
  await using printer = await mockPrinter({ attributes: formats("image/jpeg") });
  const print = (options) => printPages({ printer: printer.uri, pageSize: "A4", ...options }, ...markedPages(3));
  await print({ resolution: 72 });
  const sizes = await Promise.all(printer.documents.map((jpeg) => sharp(jpeg).metadata()));
  assert.deepEqual(
    sizes.map(({ format, width, height }) => [format, width, height]),
    Array(3).fill(["jpeg", 595, 841]),
  );
  await assert.rejects(print({ duplex: "long-edge" }), { ...REFUSED, message: /both sides/ });
});
