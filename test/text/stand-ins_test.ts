// Each reader has the same stand-ins for the fonts that a file only names.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdirSync, writeFileSync } from "node:fs";
import { Font, printFiles } from "platen";
import { FontResolver, parseFont } from "../../src/canvas/css-font.ts";
import { Dict } from "../../src/pdf/file/objects.ts";
import { StandIn } from "../../src/pdf/fonts/stand-ins.ts";
import { packageFont } from "../../src/text/font.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { packSfnt } from "../../src/text/sfnt.ts";
import { bytesOf, printed } from "../documents/support.ts";
import { draw, onePage } from "../pdf/support.ts";
import { inFolder } from "../support/folder.ts";
import { pixelsOf } from "../support/look.ts";

const TWINS = { "Calibri": "Carlito", "Times New Roman": "Tinos", "Courier New": "Cousine", "Arial": "Arimo" };
const GENERICS = { "serif": "DejaVu Serif", "monospace": "DejaVu Sans Mono", "sans-serif": "Arimo" };
const MARKUP = {
  HTML: (family, text) => `<!doctype html><p style="font-family: ${family}"><span>${text}</span>`,
  SVG: (family, text) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="50" font-family="${family}">` +
    `<text y="30"><tspan>${text}</tspan></text></svg>`,
};

for (const [kind, markup] of Object.entries(MARKUP)) {
  const shown = async (family, text) => {
    const { page, codes } = await printed(bytesOf(markup(family, text)));
    return [page.runs[0].font.family, page.text, codes.length];
  };

  Deno.test(`in ${kind}, a twin stands in with no warning, and a font that is only alike with one`, async () => {
    for (const [family, expected] of Object.entries({ ...TWINS, ...GENERICS })) {
      assert.deepEqual(await shown(family, "Words"), [expected, "Words", 0]);
    }
    assert.deepEqual(await shown("Absent Garamond, Absent Mono", "Words"), ["Tinos", "Words", 1]);
  });

  Deno.test(`in ${kind}, a symbol font shows signs, and one that is unknown gives a warning`, async () => {
    assert.deepEqual(await shown("Wingdings, serif", "&#252;&#xf0fb;"), ["DejaVu Sans", "✓✗", 0]);
    assert.deepEqual(await shown("Absent, Symbol", "2pr&#8730;"), ["DejaVu Sans", "2πρ√", 0]);
    assert.deepEqual(await shown("Webdings", "aZ"), ["DejaVu Sans", "✓Z", 1]);
    assert.deepEqual(await shown("Arial, Symbol", "pr"), ["Arimo", "pr", 0]);
    assert.deepEqual(await shown("Absent, Symbol, sans-serif", "pr"), ["Arimo", "pr", 0]);
    assert.deepEqual(await shown("Absent Sans, Wingdings", "pr"), ["Arimo", "pr", 1]);
    assert.deepEqual(await shown("SymbolMT, Symbol, serif", "pr"), ["DejaVu Sans", "πρ", 0]);
  });

  Deno.test(`in ${kind}, an installed symbol font draws its own signs`, () =>
    inFolder(async (folder) => {
      mkdirSync(`${folder}/fonts`);
      writeFileSync(`${folder}/fonts/a.ttf`, madeUpWingdings());
      const { stdout, stderr } = await new Deno.Command(Deno.execPath(), {
        args: ["eval", PRINT, markup("Wingdings", "Z")],
        env: { XDG_DATA_HOME: folder },
      }).output();
      assert.equal(Buffer.from(stderr).toString(), "");
      const { bytes } = await printFiles(bytesOf(markup("Tinos", "z")), { format: "png", resolution: 100 });
      assert.ok(Buffer.from((await pixelsOf(stdout)).data).equals((await pixelsOf(bytes)).data));
    }));
}

const PRINT = `
  import { printFiles } from ${JSON.stringify(new URL("../../src/mod.ts", import.meta.url))};
  const { bytes, warnings } = await printFiles(new TextEncoder().encode(Deno.args[0]), { format: "png", resolution: 100 });
  for (const { message } of warnings) console.error(message);
  await new Blob([bytes]).stream().pipeTo(Deno.stdout.writable);`;

/** Tinos by another name, with a symbol font's map, in which capitals give small letters. */
function madeUpWingdings() {
  const face = faceOf(packageFont("Tinos"));
  const words = (...values) => Buffer.from(Uint16Array.from(values).buffer).swap16();
  const delta = face.glyphOf(0x61) - 0xf041;
  const name = Buffer.from("Wingdings", "utf16le").swap16();
  const tables = new Map(
    ["head", "hhea", "maxp", "OS/2", "hmtx", "loca", "glyf", "post"].map((tag) => [tag, face.sfnt.bytes(tag)]),
  );
  const segments = [0xf07a, 0xffff, 0, 0xf041, 0xffff, delta, 1, 0, 0];
  tables.set("cmap", words(0, 1, 3, 0, 0, 12, 4, 32, 0, 4, 4, 1, 0, ...segments));
  const records = [1, 6].flatMap((id) => [3, 1, 0x409, id, name.length, 0]);
  return packSfnt(tables.set("name", Buffer.concat([words(0, 2, 30, ...records), name])));
}

Deno.test("a canvas has the same twins, and Font.find() has each by its own name", async () => {
  const resolver = new FontResolver([], () => assert.fail("nothing is missing"));
  for (const [family, expected] of Object.entries({ ...TWINS, ...GENERICS })) {
    const [font] = resolver.resolve(parseFont(`italic bold 10px ${family}`));
    assert.equal(font, await Font.find({ family: expected, weight: "bold", style: "italic" }));
  }
});

function pdfIn(name, text) {
  const widths = `/FirstChar 0/Widths[${"900 ".repeat(256)}]`;
  const fonts = `/G<</Type/Font/Subtype/TrueType/BaseFont/${name}${widths}>>`;
  return draw(onePage(`BT /G 40 Tf 20 100 Td (${text}) Tj ET`, { fonts }));
}

Deno.test("a PDF has the same twins, but its standard fonts have their own", async () => {
  const same = async (name, twin) => {
    const [ours, theirs] = [await pdfIn(name, "Rag"), await pdfIn(twin, "Rag")];
    assert.deepEqual(ours.codes, []);
    return Buffer.from(ours.data).equals(theirs.data);
  };
  assert.ok(await same("Calibri-Bold", "Carlito-Bold"));
  assert.ok(await same("TimesNewRomanPSMT", "Tinos"));
  assert.ok(await same("CourierNew,Italic", "Cousine-Italic"));
  assert.ok(!await same("Times-Roman", "Tinos"));
  assert.ok(!await same("Courier", "Cousine"));
  assert.deepEqual((await pdfIn("Calibri-Black", "Rag")).codes, ["missing-font"]);
});

Deno.test("a PDF's Wingdings shows signs, and one that is unknown gives a warning", async () => {
  const [wingdings, dejaVu] = ["Wingdings-Regular", "DejaVuSans"].map((name) => new StandIn(name, new Dict()));
  assert.deepEqual(wingdings.draw("udieresis").outline, dejaVu.draw("uni2713").outline);
  const known = await pdfIn("Wingdings", "\\374");
  assert.deepEqual([known.codes, known.data.includes(0)], [[], true]);
  assert.deepEqual((await pdfIn("Wingdings", "Z")).codes, ["missing-font"]);
});
