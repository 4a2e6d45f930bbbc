import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { Bitmap, EngineDevice, type Painter, Path, type Pen, Picture, Printer, type Rect } from "platen";
import { assertNear, assertSame, at, box, grays, inkBox, paint, paintPixels, record, row } from "./support.ts";

const edges = ({ x, y, width, height }: Rect): number[] => [x, y, x + width, y + height];
const MARKS: Record<string, (painter: Painter) => void> = {
  rectangle: (painter) => painter.fillRect(box(10.3, 12.6, 30.2, 20.1), "black"),
  ellipse: (painter) => painter.drawEllipse(box(9.5, 8.2, 40, 30), { stroke: { width: 3 } }),
  line: (painter) => painter.drawLine(at(8.4, 20.3), at(50.1, 20.3), { width: 2.5, cap: "square" }),
  image: (painter) => painter.drawImage(box(7.7, 9.1, 33.3, 21.2), grays(2, [0, 60, 60, 0])),
  text: (painter) => painter.drawText(at(8.2, 40.4), "HE", { size: 33 }),
};
const paintAll = (painter: Painter): void => Object.values(MARKS).forEach((mark) => mark(painter));

function replay(picture: Picture, resolution = 72): Promise<Bitmap> {
  const options = { pageSize: "1x1in", resolution, pixelFormat: "gray8" } as const;
  return paint(options, (painter) => painter.drawPicture(at(0, 0), picture));
}

Deno.test("a picture lands on its bounding rectangle at 72, 300 and 1200 dpi, saved or not", async () => {
  for (const [name, mark] of Object.entries(MARKS)) {
    const picture = await record(mark);
    const loaded = await Picture.load(picture.toBytes());
    for (const dpi of [72, 300, 1200]) {
      const bitmap = await replay(picture, dpi);
      const expected = edges(picture.boundingRect).map((edge) => edge * dpi / 72);
      assertNear(edges(inkBox(bitmap)), expected, 1, `${name} at ${dpi}`);
      assertSame((await replay(loaded, dpi)).data, bitmap.data);
    }
  }
});

Deno.test("a picture survives files and streams", async () => {
  const picture = await record(paintAll);
  const folder = await Deno.makeTempDir();
  const path = `${folder}/a.platen`;
  try {
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    const [streamed] = await Promise.all([Picture.load(readable), picture.save(writable), picture.save(path)]);
    assertSame(await Deno.readFile(path), picture.toBytes());
    for (const copy of [streamed, await Picture.load(path), await Picture.load(pathToFileURL(path))]) {
      assertSame((await replay(copy)).data, (await replay(picture)).data);
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("a stored job prints as the job itself does", async () => {
  const options = { pageSize: "2x3in", margins: 9, resolution: 100 };
  const job = new Printer({ ...options, format: "platen" });
  const twoPages = (printer: Printer) =>
    printer.print(async (painter) => {
      paintAll(painter);
      await printer.newPage({ orientation: "landscape" });
      painter.drawText(at(0, 20), "Second");
    });
  const stored = (await twoPages(job)).bytes!;
  const pages = await Array.fromAsync(Picture.loadPages(stored));
  assert.deepEqual(pages.map(({ layout }) => [layout?.width, layout?.height]), [[144, 216], [216, 144]]);
  const again = new Printer({ ...options, format: "pwg", fullPage: true });
  const { bytes } = await again.print(async (painter) => {
    painter.drawPicture(at(0, 0), pages[0]);
    await again.newPage({ orientation: "landscape" });
    painter.drawPicture(at(0, 0), await Picture.load(stored, { page: 2 }));
  });
  assertSame(bytes!, (await twoPages(new Printer({ ...options, format: "pwg" }))).bytes!);
  await assert.rejects(Picture.load(stored), /has 2 pages/);
});

Deno.test("boundingRect holds strokes, caps and miters, and heeds clips and masks", async () => {
  const line = (pen: Pen) => (painter: Painter) => painter.drawLine(at(10, 20), at(50, 20), pen);
  const cases: [(painter: Painter) => void, number[]][] = [
    [line({ width: 4 }), [10, 18, 50, 22]],
    [(painter) => (painter.scale(0), line({ width: 4 })(painter)), [0, 0, 0, 0]],
    [line({ width: 4, cap: "round" }), [8, 18, 52, 22]],
    [line({ width: 4, dash: [10, 100] }), [10, 18, 50, 22]],
    [(painter) => (painter.scale(2), line({ width: 4, cosmetic: true })(painter)), [20, 38, 100, 42]],
    [(painter) => painter.strokePath(Path.fromSvg("M0 10L10 0L20 10"), { width: 2 }), [-0.71, -1.41, 20.71, 10.71]],
    [(painter) => painter.fillPath(Path.fromSvg("M0 0C0 40 30 40 30 0"), "red"), [0, 0, 30, 30]],
    [(painter) => (painter.clipRect(box(0, 0, 30, 21)), line({ width: 4 })(painter)), [10, 18, 30, 21]],
    [(painter) => {
      painter.beginLayer();
      painter.fillRect(box(1, 2, 3, 4), "red");
      painter.beginMask();
      painter.fillRect(box(0, 0, 99, 99), "red");
    }, [1, 2, 4, 6]],
  ];
  for (const [draw, expected] of cases) assertNear(edges((await record(draw)).boundingRect), expected, 0.05, `${draw}`);
});

Deno.test("boundingRect holds hairlines, however thin", async () => {
  const picture = await record((painter) => {
    painter.drawLine(at(10, 20), at(50, 20), { width: 0 });
    painter.drawLine(at(70, 5), at(70, 9), { width: 0 });
  });
  assertNear(edges(picture.boundingRect), [10, 5, 70, 20], 0.51);
});

Deno.test("a set boundingRect is stored, can be undone, and begin() forgets all", async () => {
  const picture = new Picture();
  assert.deepEqual([picture.isNull, picture.size, picture.boundingRect], [true, 0, box(0, 0, 0, 0)]);
  assert.ok((await Picture.load(picture.toBytes())).isNull);
  await picture.print((painter) => painter.fillRect(box(1, 2, 3, 4), "red"));
  assert.ok(!picture.isNull && picture.size > 0);
  picture.boundingRect = box(0, 0, 50, 60);
  assert.deepEqual((await Picture.load(picture.toBytes())).boundingRect, box(0, 0, 50, 60));
  picture.boundingRect = undefined;
  assert.deepEqual(picture.boundingRect, box(1, 2, 3, 4));
  picture.boundingRect = box(0, 0, 50, 60);
  await picture.print((painter) => assert.throws(() => painter.drawPicture(at(0, 0), picture), /still being painted/));
  assert.deepEqual([picture.isNull, picture.boundingRect], [true, box(0, 0, 0, 0)]);
});

Deno.test("nested pictures add up their transforms, keep what was drawn, and leak no state", async () => {
  const inner = await record((painter) => {
    painter.clipRect(box(0, 0, 1, 1));
    painter.opacity = 0.6;
    painter.fillRect(box(0, 0, 9, 9), "black");
  });
  const outer = await record((painter) => (painter.scale(2), painter.drawPicture(at(1, 0), inner)));
  await inner.print(() => {});
  const bitmap = await paintPixels(7, 1, (painter) => {
    painter.drawPicture(at(1, 0), outer);
    painter.fillRect(box(6, 0, 1, 1), "black");
  });
  assert.deepEqual(row(bitmap, 0), [255, 255, 255, 102, 102, 255, 0]);
});

Deno.test("a picture's bands join up into its bitmap", async () => {
  const picture = await record(paintAll);
  const whole = await replay(picture, 600);
  const data = new Uint8Array(whole.data.length);
  for await (const band of picture.bands({ pageSize: "1x1in", resolution: 600, pixelFormat: "gray8" })) {
    data.set(band.data, band.y * band.stride);
  }
  assertSame(data, whole.data);
});

Deno.test("devices report their size, resolution and depth", () => {
  const pageSize = "1x2in";
  const devices = [
    [new Bitmap({ pageSize, resolution: { x: 100, y: 200 }, pixelFormat: "black1" }), [100, 400, 100, 200, 1]],
    [new Picture({ pageSize }), [72, 144, 72, 72, 32]],
    [new EngineDevice({ fillPath() {}, drawImage() {} }, { pageSize }), [300, 600, 300, 300, 24]],
    [new Printer({ pageSize, format: "pwg", colorMode: "gray" }), [600, 1200, 600, 600, 8]],
  ] as const;
  for (const [{ metrics: { pixels, resolution, depth, millimeters } }, expected] of devices) {
    assert.deepEqual([pixels.width, pixels.height, resolution.x, resolution.y, depth], expected);
    assertNear([millimeters.width, millimeters.height], [25.4, 50.8], 1e-9);
  }
});
