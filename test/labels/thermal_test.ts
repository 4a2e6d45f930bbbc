import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import { inflateSync } from "node:zlib";
import { drawTable, Image, Printer, printFiles } from "platen";
import { Tag, values } from "../../src/send/ipp/message.ts";
import { onePage } from "../pdf/support.ts";
import { mockPrinter } from "../support/mock-printer.ts";
import { bytesOf, dotsOf, inkBox, MONO, painted, scan, textOf } from "./support.ts";

const require = createRequire(import.meta.url);

function paintShipping(painter, id = "1Z999AA10123456784") {
  painter.fillRect({ x: 8, y: 8, width: 130, height: 40 }, "black");
  painter.drawText({ x: 14, y: 36 }, "NEXT DAY", { bold: true, size: 22, color: "white" });
  painter.drawTextBox(
    { x: 8, y: 56, width: 150, height: 60 },
    "East Quay ^XZ ~JR\n4 Harbour Road\nPort Town PT1 2AB\n01234 567890",
    { size: 9 },
  );
  painter.drawBarcode({ x: 170, y: 4, width: 110, height: 110 }, {
    type: "qr",
    text: `https://example.com/track/${id}`,
  });
  const address = "Sample Ferries Limited\nAttention: Goods Inward\n1 Example Road, Unit 12\nNorth Harbour NH9 8ZY";
  painter.drawTextBox({ x: 8, y: 130, width: 272, height: 110 }, address, { bold: true, size: 18 });
  painter.drawText({ x: 8, y: 262 }, "Weight 2.4 kg   Parcel 1 of 1   Reference PO-88213", { size: 11 });
  painter.drawBarcode({ x: 4, y: 290, width: 280, height: 110 }, { type: "code128", text: id, showText: true });
  for (const y of [120, 245, 275]) painter.drawLine({ x: 0, y }, { x: 288, y }, { width: 1.5 });
}

async function zebraPages(zpl, width = 101.6, height = 152.4, dotsPerMm = 8) {
  const { api } = await require("zpl-renderer-js").ready;
  return (await api.zplToBase64MultipleAsync(textOf(zpl), width, height, dotsPerMm)).map((png) =>
    Buffer.from(png, "base64")
  );
}

/** The other may be a dot wider or longer. */
function assertSameDots(ours, theirs) {
  const at = (index) => theirs.dots[Math.floor(index / ours.width) * theirs.width + index % ours.width];
  assert.equal(ours.dots.findIndex((dot, index) => dot !== at(index)), -1);
  assert.ok(ours.dots.includes(1));
}

Deno.test({
  name: "another reader draws our ZPL with the dots of our PNG, and a shipping label is under 15 kB",
  sanitizeOps: false,
  sanitizeResources: false,
  async fn() {
    for (const [resolution, dotsPerMm] of [[203, 8], [300, 12]]) {
      const paint = (painter) => paintShipping(painter);
      const { bytes, contentType } = await painted({ format: "zpl", ...resolution > 203 && { resolution } }, paint);
      const png = await painted({ ...MONO, resolution, pageSize: "4x6in" }, paint);
      const [theirs, more] = await zebraPages(bytes, 4 * resolution / dotsPerMm, 6 * resolution / dotsPerMm, dotsPerMm);
      assertSameDots(await dotsOf(png.bytes), await dotsOf(theirs));
      assert.deepEqual([more, contentType, (await scan(theirs)).length], [undefined, "application/vnd.zebra-zpl", 2]);
      if (resolution === 203) assert.ok(bytes.length < 15_000, `${bytes.length}`);
    }
  },
});

const commandsOf = ({ bytes }) => textOf(bytes).replace(/\^FO.*\^FS\n/g, "").replaceAll("\n", "");

Deno.test("ZPL's fields are within its bounds, and have the checksum that Zebra's own has", async () => {
  const { bytes } = await painted({ format: "zpl", title: "^XZ~JR" }, (painter) => paintShipping(painter));
  const fields = [...textOf(bytes).matchAll(/\^GFA,(\d+),\1,102,:Z64:([\w+/=]+):(\w{4})\^FS/g)];
  assert.equal(fields.length, 5);
  for (const [, size, data, crc] of fields) {
    let sum = 0;
    for (const byte of bytesOf(data)) {
      sum ^= byte << 8;
      for (let bit = 0; bit < 8; bit++) sum = (sum << 1 ^ (sum & 0x8000 && 0x1021)) & 0xffff;
    }
    assert.deepEqual([inflateSync(Buffer.from(data, "base64")).length, parseInt(crc, 16)], [Number(size), sum]);
  }
  assert.equal(commandsOf({ bytes }), "^XA^PW812^LL1218^LH0,0^PQ1^XZ");
});

Deno.test("ZPL has the job's settings, and counts out copies in their order", async () => {
  const zpl = async (text, options) =>
    commandsOf(await printFiles(bytesOf(text), { format: "zpl", pageSize: "2x1in", ...options }));
  assert.equal(
    await zpl("a", { darkness: 7, printSpeed: 4, mediaTracking: "mark", cut: "full", copies: 500 }),
    "~SD07^XA^PW406^LL203^LH0,0^MNM^PR4^MMC^PQ500^XZ",
  );
  const counts = async (text, options) => (await zpl(text, options)).match(/(?<=\^PQ)\d+/g).join();
  assert.equal(await counts("a\fb\fb", { copies: 2 }), "1,2,1,2");
  assert.equal(await counts("a\fb\fb", { copies: 2, collate: false }), "2,4");
  assert.match(await zpl("a", { pageSize: "roll-2in" }), /\^LL\d\d\^LH0,0\^MNN/);
  assert.match(textOf((await painted({ format: "zpl" }, () => {})).bytes), /\^GFA/);
  await assert.rejects(zpl("a", { pageSize: "4x200in" }), { code: "invalid-page-size", message: /32000/ });
  const { warnings } = await painted({ format: "zpl", openDrawer: true, duplex: "long-edge" }, () => {});
  assert.deepEqual(warnings.map(({ message }) => /option (\w+)/.exec(message)[1]), ["openDrawer", "duplex"]);
});

/** Reads the commands that a receipt may have, and fails at any other. */
function decodeEscPos(bytes) {
  const receipt = { width: 0, height: 0, dots: [], events: [], largestStrip: 0 };
  for (let at = 0; at < bytes.length;) {
    const [first, second, third, mode, xLow, xHigh, yLow, yHigh] = bytes.subarray(at);
    const [name, length] = {
      "1b40": ["reset", 2],
      "1d56": [`cut ${third}`, 4],
      "1b70": ["drawer", 5],
    }[(first << 8 | second).toString(16)] ?? [];
    if (name) {
      receipt.events.push(name);
      at += length;
      continue;
    }
    assert.deepEqual([first, second, third, mode], [0x1d, 0x76, 0x30, 0]);
    const size = (xLow + 256 * xHigh) * (yLow + 256 * yHigh);
    for (const byte of bytes.subarray(at + 8, at + 8 + size)) {
      for (let bit = 7; bit >= 0; bit--) receipt.dots.push(byte >> bit & 1);
    }
    receipt.width = 8 * (xLow + 256 * xHigh);
    receipt.height += yLow + 256 * yHigh;
    receipt.largestStrip = Math.max(receipt.largestStrip, size + 8);
    at += 8 + size;
  }
  return receipt;
}

const RECEIPT = bytesOf("# Quay Café\n\n| Item | Sum |\n|--|--:|\n| Tea | 2.50 |\n\nThank you!");

Deno.test("ESC/POS has the dots of our PNG, over the width that the head prints", async () => {
  for (
    const [pageSize, resolution, left, width] of [["roll-80mm", 203, 32, 576], ["roll-58mm", 203, 40, 384], [
      "roll-80mm",
      180,
      28,
      512,
    ]]
  ) {
    const options = { pageSize, resolution, inputType: "markdown" };
    const receipt = decodeEscPos((await printFiles(RECEIPT, { ...options, format: "escpos" })).bytes);
    const png = await dotsOf((await printFiles(RECEIPT, { ...MONO, ...options })).bytes);
    assert.deepEqual([receipt.width, receipt.height, receipt.events], [width, png.height, ["reset", "cut 66"]]);
    assertSameDots(receipt, { ...png, dots: png.dots.subarray(left) });
    assert.equal(receipt.dots.filter(Boolean).length, png.dots.filter(Boolean).length);
    assert.ok(receipt.largestStrip <= 4096);
  }
});

Deno.test("ESC/POS feeds, cuts and opens the drawer as asked", async () => {
  const receiptOf = async (options) =>
    decodeEscPos((await printFiles(bytesOf("a"), { format: "escpos", ...options })).bytes);
  const { height } = await receiptOf({});
  const fed = await receiptOf({ feed: "1in", cut: "full", openDrawer: true });
  assert.deepEqual([fed.height - height, fed.events], [203, ["reset", "cut 65", "drawer"]]);
  const torn = await receiptOf({ cut: "none" });
  assert.deepEqual([torn.height - height, torn.events], [120, ["reset"]]);
  assert.deepEqual((await receiptOf({ copies: 2, openDrawer: true })).events, ["reset", "cut 66", "cut 66", "drawer"]);
  const { warnings } = await painted(
    { format: "escpos", fullPage: true },
    (painter) => painter.drawText({ x: 0, y: 20 }, "edge"),
  );
  assert.deepEqual(warnings.map(({ code }) => code), ["unprintable-area"]);
});

Deno.test("dots that spell a real-time command cannot open the drawer", async () => {
  const pulse = [0x10, 0x14, 1, 0, 8];
  const data = Uint8Array.from(
    pulse.flatMap((byte) => [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => byte >> bit & 1 ? 0 : 255)),
  );
  const dots = Image.fromPixels({ width: 40, height: 1, pixelFormat: "gray8", data });
  const dot = 72 / 203;
  const { bytes } = await painted({ format: "escpos", fullPage: true }, (painter) => {
    painter.drawImage({ x: 64 * dot, y: 30 * dot, width: 40 * dot, height: dot }, dots);
  });
  assert.deepEqual([pulse, [0x20, ...pulse.slice(1)]].map((run) => Buffer.from(bytes).includes(Buffer.from(run))), [
    false,
    true,
  ]);
});

Deno.test("a page on a roll is as long as its content, whatever that is", async () => {
  const options = { ...MONO, pageSize: "roll-80mm" };
  const table = (count) => Array.from({ length: count }, (_, at) => [`row ${at}`, at]);
  const stripe = async (count) =>
    (await painted(
      { ...MONO, pageSize: { width: 300, height: 5 * count } },
      (painter) => painter.fillRect(painter.bounds, "black"),
    )).bytes;
  const jobs = {
    paint: (count) => painted(options, (painter) => painter.drawText({ x: 0, y: 12 }, "line\n".repeat(count))),
    text: (count) => printFiles(bytesOf("line\n".repeat(count)), options),
    markdown: (count) =>
      printFiles(bytesOf(`a[^1]\n\n${"word\n\n".repeat(count)}[^1]: note`), { ...options, inputType: "markdown" }),
    csv: (count) => printFiles(bytesOf(`Name,Sum\n${table(count).join("\n")}`), { ...options, inputType: "table" }),
    aside: (count) =>
      printFiles(bytesOf(`Name,Sum\n${table(count).join("\n")}${"\n".repeat(40_000)}`), {
        ...options,
        inputType: "table",
      }),
    image: async (count) => printFiles(await stripe(count), options),
    footer: (count) => printFiles(bytesOf("line\n".repeat(count)), { ...options, footer: "{page} of {pages}" }),
    table(count) {
      const printer = new Printer(options);
      return printer.print(() => drawTable(printer, { rows: table(count), pageFooter: "{page}" }));
    },
  };
  for (const [name, job] of Object.entries(jobs)) {
    const heights = [];
    for (const count of [3, 150]) {
      const { bytes, pages, warnings } = await job(count);
      const page = await dotsOf(bytes);
      const spare = page.height - inkBox(page).bottom;
      assert.deepEqual([name, pages, warnings, page.width, spare >= 0 && spare < 40], [name, 1, [], 639, true]);
      heights.push(page.height);
    }
    assert.ok(heights[0] < 400 && heights[1] > 1400 && heights[1] < 12_000, `${name}: ${heights}`);
  }
  await assert.rejects(printFiles(bytesOf("a"), { ...options, nUp: 2 }), /A roll has no sheets/);
});

/** A wide label on the upper half of a letter, over a white box, with a block in its top left corner. */
const CARRIER = onePage("1 g 0 0 612 792 re f 0 g 2 w 91 461 400 260 re S 100 660 50 50 re f", {
  page: "/MediaBox[0 0 612 792]",
});

async function zplDots(input, options) {
  const { bytes, warnings } = await printFiles(input, { format: "zpl", ...options });
  const [width, height] = /\^PW(\d+)\^LL(\d+)/.exec(textOf(bytes)).slice(1).map(Number);
  const dots = new Uint8Array(width * height);
  for (const [, y, stride, data] of textOf(bytes).matchAll(/\^FO0,(\d+)\^GFA,\d+,\d+,(\d+),:Z64:(.*?):/g)) {
    inflateSync(Buffer.from(data, "base64")).forEach((byte, at) => {
      for (let bit = 0; bit < 8; bit++) {
        dots[(+y + Math.floor(at / stride)) * width + at % stride * 8 + bit] |= byte >> 7 - bit & 1;
      }
    });
  }
  assert.deepEqual(warnings, []);
  return { width, height, dots };
}

Deno.test("a carrier's label is found, turned onto the stock and kept at its size, unless rotate says otherwise", async () => {
  const cornerOf = (page) => {
    const { left, right, top, bottom } = inkBox(page);
    const corners = {
      "top left": [left + 70, top + 70],
      "top right": [right - 70, top + 70],
      "bottom left": [left + 70, bottom - 70],
      "bottom right": [right - 70, bottom - 70],
    };
    const inked = Object.keys(corners).filter((name) => page.dots[corners[name][1] * page.width + corners[name][0]]);
    return [page.width, Math.round((right - left) * 72 / 203), ...inked].join();
  };
  assert.equal(cornerOf(await zplDots(CARRIER, { crop: "auto" })), "812,262,bottom left");
  assert.equal(cornerOf(await zplDots(CARRIER, { crop: "auto", rotate: 90 })), "812,262,top right");
  assert.equal(cornerOf(await zplDots(CARRIER, { crop: "auto", rotate: 0 })), "812,279,top left");
  assert.equal(cornerOf(await zplDots(CARRIER, { crop: "auto", pageSize: "roll-4in" })), "812,262,bottom left");
});

Deno.test("in ZPL, a page of a label's size keeps it, and a larger one shrinks to 4 × 6 in", async () => {
  for (
    const [box, size] of [["288 216", "812,609"], ["432 288", "812,1218"], ["144 72", "406,203"], [
      "612 792",
      "812,1218",
    ]]
  ) {
    const { width, height } = await zplDots(onePage("9 9 20 20 re f", { page: `/MediaBox[0 0 ${box}]` }));
    assert.equal(`${width},${height}`, size);
  }
});

Deno.test("a printer that lists ZPL is sent it, at its own resolution and on its own paper", async () => {
  const attributes = {
    "document-format-supported": values(Tag.mimeMediaType, "application/vnd.zebra-zpl", "image/urf"),
    "printer-resolution-supported": [{ tag: Tag.resolution, value: { x: 300, y: 300, unit: 3 } }],
    "media-supported": values(Tag.keyword, "oe_2x1-label_2x1in", "roll_min_1x0.5in", "roll_max_4x39in"),
    "media-default": values(Tag.keyword, "oe_2x1-label_2x1in"),
  };
  await using printer = await mockPrinter({ attributes });
  const options = { printer: printer.uri, format: "zpl" };
  await printFiles(bytesOf("a"), { ...options, copies: 3 });
  await printFiles(bytesOf("a"), { ...options, pageSize: "roll-4in" });
  assert.deepEqual(printer.documents.map((bytes) => commandsOf({ bytes })), [
    "^XA^PW600^LL300^LH0,0^PQ3^XZ",
    "^XA^PW1200^LL150^LH0,0^MNN^PQ1^XZ",
  ]);
});
