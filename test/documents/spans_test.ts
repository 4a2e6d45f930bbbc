import assert from "node:assert/strict";
import { deflateSync } from "node:zlib";
import * as fc from "fast-check";
import { Bitmap, drawTable, Font, Image, measureText } from "platen";
import { compress } from "woff2-encoder";
import { fontFromBytes } from "../../src/text/font.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { needs, SYSTEM } from "../text/support.ts";
import { painted } from "./support.ts";

const BOX = { x: 0, y: 0, width: 200, height: Infinity };
const boxed = async (text, style) =>
  (await painted((_, painter) => painter.drawTextBox(BOX, text, style), { margins: 0 })).page;

Deno.test("cutting text into coloured spans moves no line and no glyph", async () => {
  const unit = fc.constantFrom("AV", "To", "fi", "ffl", " ", " ", "-", "word", "مرحبا", "שלום", "12", "\n");
  const property = fc.asyncProperty(fc.string({ unit, maxLength: 40 }), fc.array(fc.nat(80)), async (text, cuts) => {
    const ends = [...cuts.toSorted((a, b) => a - b), text.length];
    const spans = ends.map((end, at) => ({ text: text.slice(ends[at - 1] ?? 0, end), color: at % 2 ? "red" : "blue" }));
    const style = { systemFonts: false, align: "justify" };
    const [whole, parts] = [text, spans].map((it) => measureText(it, { ...style, width: 200 }));
    assert.deepEqual([parts.lines, parts.width.toFixed(6)], [whole.lines, whole.width.toFixed(6)]);
    const idsOf = async (it) => (await boxed(it, style)).runs.flatMap(({ ids }) => ids);
    assert.deepEqual(await idsOf(spans), await idsOf(text));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

Deno.test("text that only goes on is one run, but not across an image or an anchor", async () => {
  const image = Image.fromPixels({ width: 1, height: 1, pixelFormat: "gray8", data: new Uint8Array(1) });
  const page = await boxed(["one ", "two ", { anchor: "here" }, "three ", { image, width: 30, text: "four" }]);
  assert.equal(page.runs[0].text, "one two ");
  assert.equal(page.marks[0].area.x.toFixed(3), page.find("three").x.toFixed(3));
  assert.equal((page.images[0].x + 30).toFixed(3), page.find("four").x.toFixed(3));
});

Deno.test("letters join, and direction runs, across spans of different fonts", async () => {
  const { runs } = await boxed(["مر", { text: "حب", size: 20 }, "ا ", { text: "abc", bold: true }], {
    systemFonts: false,
  });
  assert.deepEqual(runs.map(({ text }) => text.trim()).filter(Boolean), ["abc", "ا", "حب", "مر"]);
  const [plain] = (await boxed("مرحبا", { systemFonts: false })).runs;
  assert.deepEqual(runs.slice(-3).flatMap(({ ids }) => ids), plain.ids);
});

Deno.test("spans have their own font, size, colour, lines, height and link", async () => {
  const image = Image.fromPixels({ width: 4, height: 2, pixelFormat: "gray8", data: new Uint8Array(8) });
  const page = await boxed([
    { text: ["x", { text: "2", script: "super" }, { text: "i", script: "sub", italic: true }], bold: true },
    { text: " under", underline: true, color: "#ff0000", background: "#00ff00" },
    { image, height: 40 },
    { text: "link", link: "https://example.com" },
  ]);
  const [base, raised, lowered, under, link] = page.runs;
  assert.ok(raised.y < base.y && lowered.y > base.y && raised.size < base.size);
  assert.deepEqual([lowered.font.weight, lowered.font.style, under.font.weight], [700, "italic", 400]);
  assert.deepEqual(page.fills.map(({ color, x }) => [color, x.toFixed(3)]), [["#00ff00", under.x.toFixed(3)], [
    "#ff0000",
    under.x.toFixed(3),
  ]]);
  assert.deepEqual([page.images[0].width, page.images[0].y, base.y].map(Math.round), [80, 0, 40]);
  assert.deepEqual([page.marks[0].text, page.marks[0].area.x.toFixed(3)], ["https://example.com", link.x.toFixed(3)]);
});

Deno.test("a line does not break between the spans of one word, and an ellipsis cuts spans too", async () => {
  assert.deepEqual(measureText(["aaaa b", { text: "bbb", bold: true }], { width: 45 }).lines, ["aaaa", "bbbb"]);
  const { text } = await boxed(["one ", { text: "two ".repeat(30), bold: true }], { ellipsis: true, wrap: false });
  assert.match(text, /^one (two )+t?w?o?…$/);
});

Deno.test("the advance has the trailing spaces that the width leaves out", () => {
  for (const text of ["Total  ", [{ text: "Total", bold: true }, "  "]]) {
    const { width, advance } = measureText(text);
    assert.equal((advance - width).toFixed(6), (measureText("l  l").width - 2 * measureText("l").width).toFixed(6));
  }
});

Deno.test("a table's cells take spans, which wrap, and are cut between pages", async () => {
  const long = Array.from({ length: 400 }, (_, at) => ({ text: `w${at} `, bold: at % 2 === 0 }));
  const rows = [[["a ", { text: "b", bold: true }], { text: long }]];
  const { pages, texts } = await painted((printer) => drawTable(printer, { rows }), { pageSize: "3x2in" });
  assert.ok(pages.length > 2);
  assert.equal(texts.join(" "), `a b ${long.map(({ text }) => text).join("").trim()}`);
  assert.equal(pages[0].find("b").font.weight, 700);
});

async function inkOf(text, style) {
  const bitmap = new Bitmap({ pageSize: "2x1in", resolution: 150, background: "white", pixelFormat: "rgb8" });
  const { warnings } = await bitmap.print((painter) =>
    painter.drawText({ x: 10, y: 50 }, text, { size: 40, ...style })
  );
  const ink = { count: 0, colored: 0, x: 0, warnings };
  for (let at = 0; at < bitmap.data.length; at += 3) {
    if (Math.abs(bitmap.data[at] - bitmap.data[at + 2]) > 100) ink.colored++;
    if (bitmap.data[at + 2] > 127) continue;
    ink.count++;
    ink.x += at % bitmap.stride / 3;
  }
  return { ...ink, x: ink.x / ink.count };
}

Deno.test("a family that lacks bold and italic gets them made up, and its text stays text", async () => {
  const latin1 = Array.from(faceOf(await Font.find("Arimo")).bytes, (byte) => String.fromCharCode(byte)).join("");
  const renamed = latin1.replaceAll("\0A\0r\0i\0m\0o", "\0A\0l\0o\0n\0e").replaceAll("Arimo", "Alone");
  const font = fontFromBytes(Uint8Array.from(renamed, (letter) => letter.charCodeAt(0)));
  const [plain, bold, italic] = [
    await inkOf("lll", { font }),
    await inkOf("lll", { font, bold: true }),
    await inkOf("lll", { font, italic: true }),
  ];
  assert.ok(bold.count > 1.25 * plain.count && italic.x > plain.x + 4);
  assert.equal((await boxed("lll", { font, bold: true, italic: true })).text, "lll");
});

Deno.test("an emoji is painted in colour, and can still be found", needs("emoji"), async () => {
  const { colored, warnings } = await inkOf("😀", {});
  assert.ok(colored > 3000);
  assert.deepEqual(warnings, []);
  assert.equal((await boxed("a 😀", {})).text, "a 😀");
  assert.equal((await inkOf("😀", { systemFonts: false })).colored, 0);
  assert.ok((await inkOf("🦩", { font: await Font.load(SYSTEM.emoji), systemFonts: false })).count > 0);
});

Deno.test("WOFF and WOFF2 give the glyphs of the font within them", async () => {
  const font = await Font.find("monospace");
  const { bytes } = faceOf(font);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const count = view.getUint16(4);
  const head = new DataView(new ArrayBuffer(44 + 20 * count));
  const tables = [];
  let offset = head.byteLength;
  for (let index = 0; index < count; index++) {
    const [tag, , start, length] = [0, 4, 8, 12].map((field) => view.getUint32(12 + 16 * index + field));
    const table = [bytes.subarray(start, start + length)].flatMap((plain) => [plain, deflateSync(plain)]).sort((a, b) =>
      a.length - b.length
    )[0];
    [tag, offset, table.length, length].forEach((value, field) =>
      head.setUint32(44 + 20 * index + 4 * field, value)
    );
    offset += tables[tables.push(table) - 1].length;
  }
  [0x774f4646, 0x10000, offset, count << 16, bytes.length].forEach((value, field) => head.setUint32(4 * field, value));
  for (const packed of [await new Blob([head, ...tables]).bytes(), await compress(bytes)]) {
    assert.deepEqual(await inkOf("Wg", { font: await Font.load(packed) }), await inkOf("Wg", { font }));
    await assert.rejects(Font.load(packed.slice(0, 5000)), { code: "invalid-font" });
    await assert.rejects(Font.load(packed.slice().fill(7, 2000, 90_000)), { code: "invalid-font" });
  }
});

Deno.test("a line that is all one span keeps that span's decoration, and its paragraph's direction", async () => {
  for (const look of [{ underline: true }, { strikeOut: true }, { background: "red" }]) {
    assert.equal((await boxed([{ text: "word", ...look }])).fills.length, 1, JSON.stringify(look));
  }
  const { runs } = await boxed([`${"שלום ".repeat(3)}${"long".repeat(8)} abc!`], { systemFonts: false });
  assert.equal(runs.find(({ y }) => y === runs.at(-1).y).text, "!");
});
