import assert from "node:assert/strict";
import { Bitmap, Canvas, Image, Path2D, Picture } from "../../src/mod.ts";
import { AREA, contextOn, pixel, render } from "./support.ts";

const RED = [255, 0, 0];
const BLUE = [0, 0, 255];
const WHITE = [255, 255, 255];
const BLACK = [0, 0, 0];
const redSquare = Image.fromPixels({ width: 1, height: 1, pixelFormat: "rgb8", data: Uint8Array.from(RED) });

Deno.test("A canvas keeps its place in the order of painting, its clip, and what is under it", async () => {
  const { data } = await render((painter) => {
    painter.fillRect(AREA, "blue");
    painter.save();
    painter.translate(10, 0);
    const context = new Canvas(painter, { ...AREA, width: 100 }).getContext("2d");
    painter.restore();
    painter.fillRect({ ...AREA, height: 10 }, "red");
    context.fillRect(0, 0, 200, 200);
    context.reset();
    context.fillRect(-50, 0, 300, 100);
  });
  const points = [[50, 5], [105, 50], [5, 50], [115, 50], [50, 150]];
  assert.deepEqual(points.map(([x, y]) => pixel(data, x, y)), [RED, BLACK, BLUE, BLUE, BLUE]);
});

Deno.test("Invalid assignments and arguments are ignored", async () => {
  await render((painter) => {
    const c = contextOn(painter);
    Object.assign(c, { fillStyle: "red", font: "italic 700 12pt/2 'A B',serif" });
    Object.assign(c, { fillStyle: "nope", font: "big", lineWidth: 0, globalAlpha: 2, lineCap: "x" });
    c.translate(NaN, 1);
    c.setLineDash([-1]);
    c.restore();
    assert.deepEqual(
      [c.fillStyle, c.font, c.lineWidth, c.globalAlpha, c.lineCap, c.getTransform().e, c.getLineDash()],
      ["#ff0000", "italic bold 16px 'A B', serif", 1, 1, "butt", 0, []],
    );
  });
});

Deno.test("Hit tests see the path as it was transformed when it was built", async () => {
  await render((painter) => {
    const c = contextOn(painter);
    c.scale(2, 2);
    c.rect(10, 10, 20, 20);
    c.resetTransform();
    c.lineWidth = 6;
    assert.deepEqual([c.isPointInPath(50, 50), c.isPointInPath(60, 40), c.isPointInPath(15, 15)], [true, true, false]);
    assert.deepEqual([c.isPointInStroke(62, 40), c.isPointInStroke(64, 40), c.isPointInStroke(40, 40)], [
      true,
      false,
      false,
    ]);
    const path = new Path2D();
    path.addPath(new Path2D("M0 0h9v9H0z oops"), { e: 100 });
    assert.deepEqual([c.isPointInPath(path, 105, 5), c.isPointInPath(path, 5, 5)], [true, false]);
  });
});

Deno.test("Text is measured with Arial's widths, aligned, spaced and squeezed", async () => {
  const { data } = await render((painter) => {
    const c = contextOn(painter);
    c.font = "2048px Arial";
    assert.deepEqual([c.measureText("H ").width, c.measureText("H").actualBoundingBoxAscent], [1479 + 569, 1409]);
    Object.assign(c, { letterSpacing: "1px", wordSpacing: "10px", textBaseline: "middle" });
    assert.equal(c.measureText("H ").width, 2060);
    assert.equal(Math.round(c.measureText("H").emHeightAscent), 1024);
    c.reset();
    Object.assign(c, { font: "100px DejaVu Sans", direction: "rtl", textBaseline: "top" });
    c.fillText("███", 150, 50, 50);
  });
  assert.deepEqual([95, 105, 145, 155].map((x) => pixel(data, x, 100)), [WHITE, BLACK, BLACK, WHITE]);
});

Deno.test("Images, bitmaps, pictures, patterns and pixels land where they are put", async () => {
  const picture = new Picture();
  const bitmap = new Bitmap({ pixels: { width: 4, height: 4 }, resolution: 72 });
  for (const device of [picture, bitmap]) await device.print((painter) => painter.fillRect(AREA, "blue"));
  const { data } = await render((painter) => {
    const c = contextOn(painter);
    [redSquare, picture, bitmap].forEach((source, index) => c.drawImage(source, index * 20, 0, 10, 10));
    const pattern = c.fillStyle = c.createPattern(redSquare, "repeat-x");
    pattern.setTransform({ a: 10, d: 10, f: 50 });
    c.fillRect(0, 20, 200, 100);
    const pixels = c.createImageData(2, 1);
    pixels.data.set([0, 0, 255, 255]);
    c.putImageData(pixels, 100, 55);
  });
  const points = [[5, 5], [25, 5], [45, 5], [35, 5], [150, 55], [150, 65], [100, 55], [101, 55]];
  assert.deepEqual(points.map(([x, y]) => pixel(data, x, y)), [RED, BLUE, BLUE, WHITE, RED, WHITE, BLUE, WHITE]);
});

Deno.test("A conic gradient starts at its angle, and casts a shadow", async () => {
  const { data } = await render((painter) => {
    const c = contextOn(painter);
    const gradient = c.createConicGradient(Math.PI / 2, 50, 50);
    for (const [offset, color] of [[0.5, "red"], [0.5, "blue"]] as const) gradient.addColorStop(offset, color);
    Object.assign(c, { fillStyle: gradient, shadowColor: "black", shadowOffsetX: 20 });
    c.fillRect(0, 0, 100, 100);
  });
  assert.deepEqual([20, 80, 110, 130].map((x) => pixel(data, x, 30)), [RED, BLUE, BLACK, WHITE]);
});

Deno.test("What a canvas cannot do is thrown or warned of", async () => {
  let canvas!: Canvas;
  const { warnings } = await render((painter) => {
    const c = contextOn(painter);
    canvas = c.canvas;
    assert.throws(() => c.getImageData(0, 0, 1, 1), { code: "no-pixels" });
    Object.assign(c, { filter: "blur(2px)", shadowBlur: 2, shadowColor: "red", font: "9px Nonesuch" });
    c.strokeText("a", 9, 9);
    c.clearRect(0, 0, 200, 200);
  });
  assert.deepEqual(warnings, ["font-not-found", "canvas-filter", "canvas-shadow-blur", "canvas-cleared"]);
  assert.throws(() => canvas.getContext("2d").fillRect(0, 0, 1, 1), { code: "not-active" });
});
