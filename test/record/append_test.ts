import assert from "node:assert/strict";
import { Picture } from "platen";
import { recordingOf } from "../../src/paint/picture-content.ts";
import { Reader } from "../../src/record/reader.ts";
import { Recorder } from "../../src/record/recorder.ts";

Deno.test("a recording that lists a font twice keeps its fonts when it starts a page", async () => {
  const picture = new Picture();
  await picture.print((painter) => {
    for (const style of [{}, { bold: true }, { italic: true }]) painter.drawText({ x: 0, y: 9 }, "a", style);
  });
  const [regular, , italic] = recordingOf(picture).fonts;
  const fonts = [regular, regular, italic];
  const recorder = new Recorder();
  recorder.append({ ...recordingOf(picture), fonts });
  const found = [];
  for (const reader = new Reader(recorder.finish()); reader.next();) found.push(fonts.indexOf(reader.run.font));
  assert.deepEqual(found, [0, 0, 2]);
});
