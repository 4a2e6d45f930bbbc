import assert from "node:assert/strict";
import * as fc from "fast-check";
import { type BlendMode, type Painter, Path } from "platen";
import { assertNear, box, paintPixels, pixel, row } from "./support.ts";

// The formulas of W3C's Compositing and Blending, on colours from 0 to 1. `b` is the backdrop, and `s` the source.
type Rgb = number[];
const each = (blend: (b: number, s: number) => number) => (b: Rgb, s: Rgb) => b.map((part, i) => blend(part, s[i]));
const hardLight = (b: number, s: number) => s <= 0.5 ? 2 * b * s : 1 - 2 * (1 - b) * (1 - s);
const lum = ([red, green, blue]: Rgb) => 0.3 * red + 0.59 * green + 0.11 * blue;
const sat = (color: Rgb) => Math.max(...color) - Math.min(...color);
const withSat = (color: Rgb, to: number) => color.map((part) => (part - Math.min(...color)) * to / (sat(color) || 1));

function withLum(color: Rgb, to: number): Rgb {
  const moved = color.map((part) => part + to - lum(color));
  const min = Math.min(...moved);
  const max = Math.max(...moved);
  const scale = min < -1e-9 ? to / (to - min) : max > 1 + 1e-9 ? (1 - to) / (max - to) : 1;
  return moved.map((part) => to + (part - to) * scale);
}

const BLENDS: Record<string, (b: Rgb, s: Rgb) => Rgb> = {
  "normal": (_, s) => s,
  "multiply": each((b, s) => b * s),
  "screen": each((b, s) => b + s - b * s),
  "overlay": each((b, s) => hardLight(s, b)),
  "darken": each(Math.min),
  "lighten": each(Math.max),
  "color-dodge": each((b, s) => b === 0 ? 0 : Math.min(1, b / (1 - s))),
  "color-burn": each((b, s) => b === 1 ? 1 : 1 - Math.min(1, (1 - b) / s)),
  "hard-light": each(hardLight),
  "soft-light": each((b, s) =>
    s <= 0.5
      ? b - (1 - 2 * s) * b * (1 - b)
      : b + (2 * s - 1) * ((b <= 0.25 ? ((16 * b - 12) * b + 4) * b : Math.sqrt(b)) - b)
  ),
  "difference": each((b, s) => Math.abs(b - s)),
  "exclusion": each((b, s) => b + s - 2 * b * s),
  "hue": (b, s) => withLum(withSat(s, sat(b)), lum(b)),
  "saturation": (b, s) => withLum(withSat(b, sat(s)), lum(b)),
  "color": (b, s) => withLum(s, lum(b)),
  "luminosity": (b, s) => withLum(b, lum(s)),
};
/** The shares of the source and of the backdrop, from their alphas. */
const PORTER_DUFF: Record<string, (s: number, b: number) => [number, number]> = {
  "clear": () => [0, 0],
  "source": () => [1, 0],
  "destination": () => [0, 1],
  "destination-over": (_, b) => [1 - b, 1],
  "source-in": (_, b) => [b, 0],
  "destination-in": (s) => [0, s],
  "source-out": (_, b) => [1 - b, 0],
  "destination-out": (s) => [0, 1 - s],
  "source-atop": (s, b) => [b, 1 - s],
  "destination-atop": (s, b) => [1 - b, s],
  "xor": (s, b) => [1 - b, 1 - s],
  "plus": () => [1, 1],
};

// Fifths are exact in eight bits, even when premultiplied by these alphas, so steep formulas get exact input.
const color = fc.array(fc.nat(5).map((fifths) => fifths / 5), { minLength: 3, maxLength: 3 });
const alpha = fc.constantFrom(1, 2 / 3, 1 / 3, 0);
const SAMPLES = await fc.sample(fc.record({ b: color, s: color, ab: alpha, as: alpha }), { seed: 1, numRuns: 200 });
const css = (rgb: Rgb, alpha: number) => `rgb(${rgb.map((part) => part * 255).join(" ")} / ${alpha})`;

/** Each sample is a row. `expected` gives its premultiplied colour and its alpha. */
async function checkMode(mode: string, expected: (sample: typeof SAMPLES[0]) => [Rgb, number]): Promise<void> {
  for (const asLayer of [false, true]) {
    const bitmap = await paintPixels(7, SAMPLES.length, (painter) => {
      painter.beginLayer();
      SAMPLES.forEach(({ b, ab }, y) => painter.fillRect(box(0, y, 7, 1), css(b, ab)));
      painter.blendMode = mode as BlendMode;
      if (asLayer) painter.beginLayer();
      SAMPLES.forEach(({ s, as }, y) => painter.fillRect(box(0, y, 7, 1), css(s, as)));
    });
    SAMPLES.forEach((sample, y) => {
      const [rgb, alpha] = expected(sample);
      const onWhite = rgb.map((part) => 255 * (part + 1 - alpha));
      for (const x of [0, 6]) {
        assertNear(pixel(bitmap, x, y), onWhite, 2, `${mode} ${asLayer} ${JSON.stringify(sample)}`);
      }
    });
  }
}

for (const [mode, blend] of Object.entries(BLENDS)) {
  Deno.test(`the blend mode ${mode} follows its formula`, async () => {
    await checkMode(mode, ({ b, s, ab, as }) => [
      blend(b, s).map((part, i) => as * ab * part + as * (1 - ab) * s[i] + (1 - as) * ab * b[i]),
      as + ab - as * ab,
    ]);
    const onPaper = await paintPixels(1, SAMPLES.length, (painter) => {
      SAMPLES.forEach(({ b }, y) => painter.fillRect(box(0, y, 1, 1), css(b, 1)));
      painter.blendMode = mode as BlendMode;
      SAMPLES.forEach(({ s }, y) => painter.fillRect(box(0, y, 1, 1), css(s, 1)));
    });
    SAMPLES.forEach(({ b, s }, y) => assertNear(pixel(onPaper, 0, y), blend(b, s).map((part) => 255 * part), 1, mode));
  });
}

for (const [mode, shares] of Object.entries(PORTER_DUFF)) {
  Deno.test(`the Porter-Duff mode ${mode} follows its formula`, () =>
    checkMode(mode, ({ b, s, ab, as }) => {
      const [fs, fb] = shares(as, ab);
      return [b.map((part, i) => Math.min(1, fs * as * s[i] + fb * ab * part)), Math.min(1, fs * as + fb * ab)];
    }));
}

const fill = (painter: Painter, x: number, width: number, color = "black") =>
  painter.fillRect(box(x, 0, width, 1), color);

Deno.test("a Porter-Duff mode is refused on paper", async () => {
  await assert.rejects(
    paintPixels(1, 1, (painter) => {
      painter.blendMode = "xor";
    }),
    /only after beginLayer/,
  );
});

Deno.test("a layer fades its calls as one, and nested layers multiply", async () => {
  const bitmap = await paintPixels(5, 1, (painter) => {
    painter.beginLayer({ opacity: 0.6 });
    fill(painter, 0, 2);
    fill(painter, 1, 2);
    painter.beginLayer({ opacity: 0.5 });
    fill(painter, 3, 1);
  });
  assertNear(row(bitmap, 0), [102, 102, 102, 178.5, 255], 1);
});

Deno.test("a mask shows its layer by alpha or by luminance, and hides it where nothing is painted", async () => {
  for (const [kind, expected] of [["alpha", [0, 0, 153, 0, 255]], ["luminance", [0, 255, 153, 153, 255]]] as const) {
    const bitmap = await paintPixels(5, 1, (painter) => {
      painter.beginLayer();
      fill(painter, 0, 5);
      painter.beginMask(kind);
      ["white", "black", "#fff6", "#666"].forEach((color, x) => fill(painter, x, 1, color));
    });
    assertNear(row(bitmap, 0), [...expected], 1, kind);
  }
});

Deno.test("clips intersect, follow their rule, and end at restore()", async () => {
  const bitmap = await paintPixels(8, 1, (painter) => {
    painter.save();
    painter.clipRect(box(1, 0, 5, 1));
    painter.clipPath(new Path().addRect(box(0, 0, 8, 1)).addRect(box(2, 0, 2, 1)), "evenodd");
    fill(painter, 0, 8);
    painter.clipPath(new Path());
    fill(painter, 0, 8, "gray");
    painter.restore();
    fill(painter, 7, 1);
  });
  assert.deepEqual(row(bitmap, 0), [255, 0, 255, 255, 0, 0, 255, 0]);
});
