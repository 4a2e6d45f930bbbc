// Whatever a file holds is printed, or named in a warning or an error.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { writeFileSync } from "node:fs";
import { PDFDocument } from "pdf-lib";
import sharp from "sharp";
import { Image, Picture, printFiles } from "platen";
import { hasZeroedStretch } from "../../src/image/jpeg.ts";
import { inFolder } from "../support/folder.ts";
import { PYTHON, runTool, testWith } from "../support/tools.ts";
import { cellsOf, partsOf, print, sheetData, zip } from "./table-support.ts";

const PILLOW = [PYTHON, "-c", "import PIL"];
const codesOf = async (input, options) => (await printFiles(input, options)).warnings.map(({ code }) => code);

/** Pillow saves three grey frames: 30, 120 and 210. */
function frames(format, options = "") {
  const script = `import io, sys
from PIL import Image
first, *rest = [Image.new("L", (40 + n * ("${format}" == "TIFF"), 30), 30 + 90 * n) for n in range(3)]
out = io.BytesIO()
first.save(out, "${format}", save_all=True, append_images=rest, ${options})
sys.stdout.buffer.write(out.getvalue())`;
  return runTool(PYTHON, ["-c", script]);
}

testWith([PILLOW], "each page of a TIFF is printed, and can be stored", async () => {
  for (const compression of ["raw", "tiff_lzw", "packbits"]) {
    const fax = await frames("TIFF", `compression="${compression}", dpi=(204, 98)`);
    const found = [];
    for await (const image of Image.loadPages(fax)) {
      found.push([image.width, image.resolution.y, (await image.pixels()).data[0]]);
    }
    assert.deepEqual(found, [[40, 98, 30], [41, 98, 120], [42, 98, 210]]);
    const stored = await printFiles(fax, { format: "platen" });
    assert.deepEqual([stored.pages, stored.warnings], [3, []]);
    const { bytes } = await printFiles(stored.bytes, { format: "png", resolution: 10, pages: "3" });
    assert.equal((await sharp(bytes).stats()).channels[0].min, 210);
    const first = await Image.load(fax);
    const drawn = await new Picture().print((painter) => painter.drawImage({ x: 0, y: 0, width: 9, height: 9 }, first));
    assert.match(drawn.warnings[0].message, /several pages/);
    await assert.rejects(printFiles(fax.subarray(0, fax.length * 0.7)), { code: "invalid-image" });
  }
});

testWith([PILLOW], "an animation gives a warning", async () => {
  for (const format of ["GIF", "PNG", "WEBP"]) assert.deepEqual(await codesOf(await frames(format)), ["partial-image"]);
});

Deno.test("a JPEG that is cut short or has a zeroed stretch gives a warning, in each job and format", async () => {
  for (const channels of [1, 3]) {
    const noise = Uint8Array.from({ length: 200 * 200 * channels }, (_, at) => at * at % 251);
    const pixels = sharp(noise, { raw: { width: 200, height: 200, channels } });
    const whole = await pixels.toColourspace(channels === 1 ? "b-w" : "srgb").jpeg().toBuffer();
    const zeroed = Buffer.from(whole).fill(0, whole.length >> 1, (whole.length >> 1) + 2000);
    for (const format of ["pwg", "pwg", "pdf", "ps", "svg"]) {
      const options = { format, resolution: 50 };
      assert.deepEqual(await codesOf(whole, options), []);
      assert.deepEqual(await codesOf(zeroed, options), ["damaged-image"], format);
      assert.deepEqual(await codesOf(whole.subarray(0, whole.length >> 1), options), ["damaged-image"], format);
    }
    await assert.rejects(printFiles(zeroed, { strict: true }), { code: "strict-warning" });
  }
});

Deno.test("a failed download is an error that says what the file is", () =>
  inFolder(async (folder) => {
    for (const suffix of ["pdf", "jpg", "PNG", "svg", "xlsx", "platen"]) {
      const path = `${folder}/a.${suffix}`;
      writeFileSync(path, "");
      await assert.rejects(printFiles(path), { code: "unsupported-input", message: /but an empty file/ });
      writeFileSync(path, "<html><body>502 Bad Gateway</body></html>");
      await assert.rejects(printFiles(path), { code: "unsupported-input", message: /web page.*502 Bad Gateway/ });
      assert.deepEqual(await codesOf(path, { inputType: "text" }), []);
    }
  }));

Deno.test("a manual page's overstriking is bold and underlined", async () => {
  const { bytes } = await printFiles(Buffer.from("N\bNA\bA _\bf_\bi x"), { format: "platen" });
  const runs = [];
  let rules = 0;
  const format = {
    mediaType: "text/plain",
    async *write(pages) {
      const drawGlyphs = ({ text, font, origin }) =>
        void runs.push([text.trim(), font.weight, Math.round((origin.x - 28.34) / 6.02)]);
      for await (const page of pages) await page.play({ drawGlyphs, drawImage() {}, fillPath: () => void rules++ });
      yield new Uint8Array(1);
    },
  };
  await printFiles(bytes, { format });
  assert.deepEqual(runs.filter(([text]) => text), [["NA", 700, 0], ["fi", 400, 3], ["x", 400, 5]]);
  assert.equal(rules, 1);
});

Deno.test("a paragraph too long to break at once has the lines that it would have had", async () => {
  const words = Array.from({ length: 9000 }, (_, at) => "x".repeat(1 + at * at % 11));
  const lines = (await print(words.join(" "))).pages.flat();
  assert.equal(lines.join(" "), words.join(" "));
  const widest = Math.max(...lines.map((line) => line.length));
  assert.ok(lines.slice(1).every((next, at) => lines[at].length + 1 + next.split(" ")[0].length > widest));
});

Deno.test("what an SVG has and is not drawn gives a warning", async () => {
  const features = {
    "an animation": '<rect width="5" height="5"><animate attributeName="x" to="9" dur="1s"/></rect>',
    "a script": "<script>draw()</script>",
  };
  for (const [words, body] of Object.entries(features)) {
    const { warnings } = await printFiles(
      Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${body}</svg>`),
    );
    assert.deepEqual(warnings.map(({ message }) => message.includes(words)), [true], words);
  }
});

Deno.test("what a workbook has and a table does not draw gives a warning, and its values are right", async () => {
  const styles =
    '<numFmts><numFmt numFmtId="164" formatCode=";;;"/><numFmt numFmtId="165" formatCode="#,##0.00 [$€-407]"/>' +
    "</numFmts>" +
    '<cellXfs><xf/><xf numFmtId="20"/><xf numFmtId="164"/><xf numFmtId="165"/><xf>' +
    '<alignment textRotation="90"/></xf></cellXfs>';
  const strings = '<si><r><t>10</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>6</t></r></si>';
  const book = (sheet) => zip(partsOf([sheet], { styles, strings, book: '<workbookPr date1904="1"/>' }));
  const values = ['<c s="1"><v>-0.0625</v></c>', '<c s="2" t="str"><v>secret</v></c>', '<c s="3"><v>1234.5</v></c>'];
  assert.deepEqual(await cellsOf(book(sheetData([values]))), [["-1:30", "1,234.50 €"]]);
  const one = sheetData([[1]]);
  const sheets = [
    [sheetData([[1], [1, '<c t="s"><v>0</v></c>']]), /^$/],
    [sheetData([['<c s="4"><v>1</v></c>']]), /turned text.*A1/],
    [`${one}<headerFooter><oddHeader>&amp;CSECRET</oddHeader></headerFooter>`, /header or footer/],
    [`${one}<headerFooter><oddFooter>&amp;CPage &amp;P of &amp;N</oddFooter></headerFooter>`, /^$/],
    [`${one}<controls><control/></controls>`, /check boxes/],
  ];
  for (const [sheet, said] of sheets) {
    const { warnings } = await printFiles(book(sheet), { sheetLayout: "table" });
    assert.match(warnings.map(({ message }) => message).join(), said);
  }
});

Deno.test("a workbook's cancelled value is struck through", async () => {
  const styles = '<fonts><font/><font><strike/></font></fonts><cellXfs><xf/><xf fontId="1"/></cellXfs>';
  const rules = async (format) => {
    const book = zip(partsOf([sheetData([[`<c s="${format}"><v>500</v></c>`]])], { styles }));
    return Buffer.from((await printFiles(book, { format: "svg" })).bytes).toString().match(/<(path|rect)\b/g).length;
  };
  assert.equal(await rules(1), await rules(0) + 1);
});

Deno.test("a sector of zeros in a JPEG is found wherever it starts, and one byte less is not", async () => {
  const noise = Uint8Array.from({ length: 200 * 200 }, (_, at) => at * at % 251);
  const pixels = sharp(noise, { raw: { width: 200, height: 200, channels: 1 } });
  const whole = await pixels.jpeg({ optimiseCoding: false }).toBuffer();
  const zeroed = (at, length) => Buffer.from(whole).fill(1, at - 1, at + length + 1).fill(0, at, at + length);
  for (let at = 2000; at < 2600; at++) {
    assert.equal(hasZeroedStretch(zeroed(at, 512)), true, `at ${at}`);
    assert.equal(hasZeroedStretch(zeroed(at, 511)), false, `at ${at}`);
  }
  assert.equal(hasZeroedStretch(Buffer.concat([whole, Buffer.alloc(2000)])), false);
});

Deno.test("a JPEG with a zeroed stretch gives a warning inside a PDF too, in each format", async () => {
  const inPdf = async (jpeg) => {
    const document = await PDFDocument.create();
    const image = await document.embedJpg(Uint8Array.from(jpeg));
    document.addPage([200, 200]).drawImage(image, { width: 200, height: 200 });
    return await document.save();
  };
  const noise = Uint8Array.from({ length: 200 * 200 * 3 }, (_, at) => at * at % 251);
  for (const space of ["b-w", "srgb", "cmyk"]) {
    const pixels = sharp(noise, { raw: { width: 200, height: 200, channels: 3 } });
    const whole = await pixels.toColourspace(space).jpeg({ optimiseCoding: false }).toBuffer();
    const zeroed = Buffer.from(whole).fill(0, whole.length - 2000, whole.length - 1488);
    for (const format of ["pwg", "pdf", "ps", "svg"]) {
      const options = { format, resolution: 50 };
      assert.deepEqual(await codesOf(await inPdf(whole), options), []);
      assert.deepEqual(await codesOf(await inPdf(zeroed), options), ["damaged-pdf"], `${space} to ${format}`);
    }
  }
});

Deno.test("a cell that a caption moves under another heading is named in a warning", async () => {
  const table = [["Item", "Count", "Price", "Tax", "Sum"], ["Bolt", 1, 2, 0, 2], ["Nut", 2, 3, 0, 6]];
  const said = async (...above) => {
    const { warnings } = await printFiles(zip(partsOf([sheetData([...above, ...table])])), { sheetLayout: "table" });
    return warnings.map(({ message }) => message).join();
  };
  const headings = ["Bill to:", "", "", "Ship to:"];
  assert.match(await said(headings, ["", "", "", "Depot 9"], ["Thank you"]), /out of their columns \(in D2\)/);
  assert.equal(await said(headings, ["Acme", "", "", "Depot 9"], ["Thank you"]), "");
  assert.equal(await said(["", "", "Stock"], ["March"]), "");
});
