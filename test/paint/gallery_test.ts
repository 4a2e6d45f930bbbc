import assert from "node:assert/strict";
import { Bitmap, Picture } from "platen";
import { gallery, pageSize } from "../../examples/gallery.ts";
import { assertGolden, assertSame, at, paint, record } from "./support.ts";

for (const page of gallery) {
  Deno.test(`the gallery's ${page.name} page paints as its golden, with no warning`, async () => {
    const bitmap = new Bitmap({ pageSize, pixelFormat: "rgb8" });
    assert.deepEqual((await bitmap.print(page.paint)).warnings, []);
    await assertGolden(bitmap, `gallery/${page.name}`);
  });

  Deno.test(`the gallery's ${page.name} page gives the same pixels direct, recorded and reloaded`, async () => {
    const options = { pageSize, resolution: 110 };
    const direct = await paint(options, page.paint);
    const picture = await record(page.paint);
    const loaded = await Picture.load(picture.toBytes());
    for (const copy of [picture, loaded]) {
      assertSame((await paint(options, (painter) => painter.drawPicture(at(0, 0), copy))).data, direct.data);
    }
    assert.deepEqual(loaded.boundingRect, picture.boundingRect);
    assertSame(loaded.toBytes(), picture.toBytes(), "saved again");
  });
}
