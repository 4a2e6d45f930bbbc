import assert from "node:assert/strict";
import * as fc from "fast-check";
import sharp from "sharp";
import { EngineDevice, type PaintCallback, type Painter, Transform } from "platen";
import { gallery, pageSize } from "../../examples/gallery.ts";
import { SvgEngine } from "../../examples/paths-and-images.ts";
import { echoEngine, FEATURES } from "./echo-engine.ts";
import { assertAlike, at, box, grays, paint, record } from "./support.ts";

// deno-fmt-ignore
const METHODS = [
  "strokePath", "drawGlyphs", "drawPoints", "drawLines", "drawPolygon", "drawRects", "drawEllipse", "drawTiledImage",
  "pushClip", "popClip", "beginLayer", "beginMask", "endLayer",
];
const PARTS = [...METHODS, ...FEATURES];
/** Edges differ, as outlines are neither snapped nor placed as cached glyphs are. Nothing else may. */
const TOLERANCE = { mean: 2, far: 0.008 };

const pages = await Promise.all(gallery.map(async (page) => {
  const picture = await record(page.paint);
  const draw = (painter: Painter) => painter.drawPicture(at(0, 0), picture);
  return { name: page.name, draw };
}));

async function compare(page: PaintCallback, has: (name: string) => boolean, what: string, used?: Set<string>) {
  // An outline cannot be snapped as its line would be, which at this resolution would hide everything else.
  const draw = (painter: Painter) => (painter.snap = false, page(painter));
  const device = { pageSize, resolution: 72 };
  const options = { ...device, pixelFormat: "rgb8" } as const;
  const echoed = await paint(
    options,
    (painter) => new EngineDevice(echoEngine(painter, has, used), device).print(draw),
  );
  assertAlike(echoed.data, (await paint(options, draw)).data, TOLERANCE, what);
}

Deno.test("an engine of only paths and images matches the gallery, as librsvg paints its output", async () => {
  for (const { name, draw } of pages) {
    const engine = new SvgEngine();
    const options = { pageSize, resolution: 144 };
    await new EngineDevice(engine, options).print(draw);
    const drawn = await sharp(new TextEncoder().encode(engine.svg)).removeAlpha().raw().toBuffer();
    assertAlike(drawn, (await paint({ ...options, pixelFormat: "rgb8" }, draw)).data, TOLERANCE, name);
  }
});

Deno.test("an engine with every method and feature is given each of them, and matches the gallery", async () => {
  const used = new Set<string>();
  for (const { name, draw } of pages) await compare(draw, () => true, name, used);
  assert.deepEqual(PARTS.filter((part) => !used.has(part)), []);
});

Deno.test("an engine with any mix of methods and features is given no others, and matches the gallery", async () => {
  const mixes = await fc.sample(fc.array(fc.nat(3), { minLength: PARTS.length, maxLength: PARTS.length }), {
    seed: 1,
    numRuns: 5,
  });
  for (const mix of mixes) {
    const lacks = PARTS.filter((_, index) => mix[index] === 0);
    for (const { name, draw } of pages) await compare(draw, (part) => !lacks.includes(part), `${name} less ${lacks}`);
  }
});

Deno.test("an engine draws awkward shapes as the raster does", async () => {
  const dashed = { stroke: { width: 20, dash: [170, 90] } };
  const cases: Record<string, (painter: Painter) => void> = {
    "a dashed rectangle, turned": (painter) => (painter.rotate(90), painter.drawRect(box(30, -500, 330, 450), dashed)),
    "a dashed ellipse, mirrored": (
      painter,
    ) => (painter.scale(-1, 1), painter.drawEllipse(box(-500, 30, 450, 330), dashed)),
    "a dashed rectangle, from its far corner": (painter) => painter.drawRect(box(500, 360, -450, -330), dashed),
    "part of an image, enlarged": (painter) => {
      painter.drawImage(box(0, 0, 600, 400), grays(3, [20, 230, 20]), box(1, 0, 1, 1));
    },
    "a layer that is cut by a clip inside it": (painter) => {
      painter.beginLayer();
      painter.fillRect(box(0, 0, 400, 300), "red");
      painter.clipRect(box(0, 0, 200, 400));
      painter.blendMode = "source";
      painter.fillRect(box(100, 100, 400, 300), { type: "hatch", pattern: "vertical", spacing: 64 });
    },
    "a gradient that replaces what is under it": (painter) => {
      const stops = [{ offset: 0, color: "blue" }, { offset: 1, color: "lime" }];
      painter.beginLayer();
      painter.fillRect(box(0, 0, 600, 400), "red");
      painter.blendMode = "source";
      painter.drawEllipse(box(100, 50, 400, 300), { fill: { type: "conical", center: at(300, 200), stops } });
    },
  };
  const failures = [];
  for (const [name, draw] of Object.entries(cases)) {
    for (const lacks of [/^$/, /transform/, /gradient|brush/, /Clip/]) {
      failures.push(await compare(draw, (part) => !lacks.test(part), `${name} less ${lacks}`).catch(String));
    }
  }
  assert.deepEqual(failures.filter(Boolean), []);
});

Deno.test("an engine is told only what changed, between begin and end, and is waited for", async () => {
  const log: unknown[] = [];
  const square = box(0, 0, 9, 9);
  await new EngineDevice({
    features: ["transform", "transparency"],
    begin: ({ pixels }) => void log.push(pixels),
    end: () => void log.push("end"),
    updateState: (changes) => log.push(changes),
    fillPath: () => new Promise((resolve) => setTimeout(resolve)).then(() => void log.push("fill")),
    drawImage() {},
  }, { pageSize: "1x2in" }).print((painter) => {
    painter.fillRect(square, "red");
    painter.save();
    painter.opacity = 0.5;
    painter.fillRect(square, "red");
    painter.translate(1, 2);
    painter.fillRect(square, "red");
    painter.snap = true;
    painter.snap = "auto";
    painter.fillRect(square, "blue");
    painter.restore();
    painter.fillRect(square, "red");
  });
  // deno-fmt-ignore
  assert.deepEqual(JSON.stringify(log), JSON.stringify([
    { width: 300, height: 600 }, "fill", { opacity: 0.5 }, "fill", { transform: new Transform(1, 0, 0, 1, 1, 2) },
    "fill", "fill", { transform: Transform.identity, opacity: 1 }, "fill", "end",
  ]));
});
