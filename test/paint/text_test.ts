import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import process from "node:process";
import { Bitmap, EngineDevice, Font, measureText, type PaintCallback, Picture, textToPath } from "platen";
import { assertAlike, assertNear, assertSame, at, box, inkBox, paintPixels, record } from "./support.ts";

const OWN = { systemFonts: false, size: 20 };
const gray = (callback: PaintCallback) => paintPixels(200, 120, callback, { pixelFormat: "gray8" });

/** The runs of each line, from left to right. No glyph may be the box for a missing one. */
async function linesOf(callback: PaintCallback): Promise<string[][]> {
  const lines = new Map<number, [number, string][]>();
  await new EngineDevice({
    fillPath() {},
    drawImage() {},
    drawGlyphs({ origin, glyphs, text }) {
      assert.ok(glyphs.every((id, index) => index % 4 > 0 || id > 0), text);
      if (text.trim()) lines.set(origin.y, [...lines.get(origin.y) ?? [], [origin.x + glyphs[1], text.trim()]]);
    },
  }).print(callback);
  return [...lines.values()].map((runs) => runs.sort((a, b) => a[0] - b[0]).map(([, text]) => text));
}

Deno.test("the default font draws Cyrillic and Hungarian, as their outlines are", async () => {
  const text = "Жук őű";
  const draw: PaintCallback = (painter) => painter.drawText(at(5, 50), text, OWN);
  assert.equal((await linesOf(draw)).flat().join(" "), text);
  const outlines = await gray((painter) => painter.fillPath(textToPath(at(5, 50), text, OWN), "black"));
  assertAlike((await gray(draw)).data, outlines.data, { mean: 0.2, far: 0 });
});

Deno.test("Arabic inside English is ordered on each wrapped line", async () => {
  const width = measureText("one سلام عالم", OWN).width + 2;
  const lines = await linesOf((painter) => painter.drawTextBox(box(0, 0, width, 99), "one سلام عالم مرحبا two", OWN));
  const words = lines.map((runs) => runs.flatMap((run) => run.split(" ").reverse()));
  assert.deepEqual(words, [["one", "عالم", "سلام"], ["مرحبا", "two"]]);
});

Deno.test("each character that no font has gives one warning that names it", async () => {
  const nested = await record((painter) => painter.drawText(at(0, 20), "漢", OWN));
  const { warnings } = await new Bitmap({ pageSize: "1x1in" }).print((painter) => {
    painter.drawText(at(0, 20), "漢a漢🦖", OWN);
    painter.drawTextBox(painter.bounds, "🦖 漢", OWN);
    painter.drawPicture(at(0, 0), nested);
  });
  assert.deepEqual(warnings.map(({ message }) => message.match(/U\+\w+/)?.[0]), ["U+6F22", "U+1F996"]);
});

Deno.test("text sits in its box as it is aligned", async () => {
  for (
    const [align, verticalAlign, share] of [["left", "top", 0], ["center", "middle", 0.5], [
      "end",
      "bottom",
      1,
    ]] as const
  ) {
    const { width, ascent, descent } = measureText("HH", OWN);
    const style = { ...OWN, align, verticalAlign };
    const ink = inkBox(await gray((painter) => painter.drawTextBox(box(10, 10, 180, 100), "HH", style)));
    const expected = [10 + share * (180 - width) + width / 2, 10 + share * (100 - ascent - descent) + ascent];
    assertNear([ink.x + ink.width / 2, ink.y + ink.height], expected, 1.2, align);
  }
});

Deno.test("a long word breaks inside its box with no hyphen, or ends in an ellipsis", async () => {
  const word = "Donaudampfschifffahrt";
  const cell = box(0, 0, 70, 30);
  assert.equal((await linesOf((painter) => painter.drawTextBox(cell, word, OWN))).flat().join(""), word);
  const ink = inkBox(await gray((painter) => painter.drawTextBox(cell, word, OWN)));
  assert.ok(ink.x + ink.width <= 70 && ink.height > 50);
  const cut = await linesOf((painter) =>
    assert.ok(painter.drawTextBox(cell, word, { ...OWN, ellipsis: true }).truncated)
  );
  assert.deepEqual(cut.map((runs) => runs.join("")), ["Dona…"]);
});

const CJK = "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc";

Deno.test("Chinese falls back, wraps between characters, and keeps every glyph when stored", {
  ignore: !process.env.CI && !existsSync(CJK),
}, async () => {
  const style = { ...OWN, font: [await Font.find("Arimo"), await Font.load(CJK)] };
  const draw: PaintCallback = (painter) => painter.drawTextBox(box(0, 0, 65, 99), "Hi漢字印刷機", style);
  assert.deepEqual(await linesOf(draw), [["Hi", "漢字"], ["印刷機"]]);
  const bytes = (await record(draw)).toBytes();
  const loaded = await Picture.load(bytes);
  assert.ok(bytes.length < 100_000);
  assertSame((await gray((painter) => painter.drawPicture(at(0, 0), loaded))).data, (await gray(draw)).data);
});
