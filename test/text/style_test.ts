import assert from "node:assert/strict";
import { Font, measureText, Picture, Printer } from "platen";
import { fontFromBytes } from "../../src/text/font.ts";
import { faceOf } from "../../src/text/face-of.ts";
import { assertSameBytes } from "../support/raster.ts";

const AT = { x: 0, y: 20 };
const draw = (style) =>
  new Printer({ format: "pwg", resolution: 72 }).print((painter) => painter.drawText(AT, "Total", style));

Deno.test("bold and italic take those faces of the font's family", async () => {
  const face = (family, style) => Font.find({ family, weight: "bold", style });
  assertSameBytes((await draw({ bold: true })).bytes, (await draw({ font: await face("Arimo") })).bytes);
  const both = await draw({ font: await Font.find("serif"), bold: true, italic: true });
  assertSameBytes(both.bytes, (await draw({ font: await face("serif", "italic") })).bytes);
  assert.deepEqual(both.warnings, []);
  assert.ok(measureText("Total", { bold: true }).width > measureText("Total").width);
});

Deno.test("a face that the family lacks is made up, and a key that means nothing gives a warning", async () => {
  const utf16 = (text) => Array.from(text, (letter) => `\0${letter}`).join("");
  const text = Array.from(faceOf(await Font.find("Arimo")).bytes, (byte) => String.fromCharCode(byte)).join("");
  const renamed = text.replaceAll(utf16("Arimo"), utf16("Alone")).replaceAll("Arimo", "Alone");
  const font = fontFromBytes(Uint8Array.from(renamed, (letter) => letter.charCodeAt(0)));
  assert.deepEqual((await draw({ font, bold: true })).warnings, []);
  assert.match((await draw({ fontSize: 20 })).warnings[0].message, /"fontSize".*size/);
  assert.match((await draw({ align: "right" })).warnings[0].message, /"align"/);
});

Deno.test("a box says when its text runs over", async () => {
  await new Picture().print((painter) => {
    const overflows = (height, style) =>
      painter.drawTextBox({ x: 0, y: 0, width: 40, height }, "one two three", style).overflowed;
    assert.equal(overflows(20), true);
    assert.equal(overflows(99, { wrap: false }), true);
    assert.equal(overflows(20, { ellipsis: true }), false);
    assert.equal(overflows(measureText("one two three", { width: 40 }).height), false);
    assert.equal(overflows(Infinity), false);
  });
});
