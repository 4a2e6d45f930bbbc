import assert from "node:assert/strict";
import * as fc from "fast-check";
import { loadSharp } from "../../src/host/sharp.ts";
import { limits } from "../../src/base/limits.ts";
import { contentOf, decodeImage, Image, imageFromStored, storedImage } from "../../src/image/image.ts";

const sharp = await loadSharp();
type Sharp = ReturnType<typeof sharp>;
const FORMATS = ["png", "jpeg", "webp", "tiff", "gif", "avif"] as const;
const BRICK = [200, 80, 40];
const BRICK_IN_P3 = [186, 87, 52];
/** Dull enough for inks to reach. */
const CLAY = [190, 150, 120];
const encode = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));

function paint(width: number, height: number, pixel: (x: number, y: number) => number[]): Sharp {
  const values = Array.from({ length: width * height }, (_, i) => pixel(i % width, Math.floor(i / width))).flat();
  const channels = values.length / (width * height) as 1 | 2 | 3 | 4;
  const image = sharp(Uint8Array.from(values), { raw: { width, height, channels } });
  return channels < 3 ? image.toColourspace("b-w") : image;
}

const solid = (...pixel: number[]): Sharp => paint(16, 8, () => pixel);
const load = async (image: Sharp): Promise<Image> => Image.load(await image.toBuffer());

/** A solid PNG of 16 bits a channel. */
function deep(...pixel: number[]): Sharp {
  const channels = pixel.length as 3 | 4;
  const values = Uint16Array.from({ length: 16 * 8 * channels }, (_, i) => pixel[i % channels] * 257);
  return sharp(values, { raw: { width: 16, height: 8, channels } }).toColourspace("rgb16").png();
}

/** Gives a PNG a profile and leaves its samples alone, which sharp itself would convert. */
async function withProfile(png: Sharp, profile: string): Promise<Uint8Array> {
  const bytes = await png.toBuffer();
  const donor = await solid(...BRICK).withIccProfile(profile).png().toBuffer();
  const at = donor.indexOf("iCCP") - 4;
  const headerEnd = 33;
  const chunk = donor.subarray(at, at + 12 + donor.readUInt32BE(at));
  return Uint8Array.of(...bytes.subarray(0, headerEnd), ...chunk, ...bytes.subarray(headerEnd));
}

function assertNear(actual: ArrayLike<number>, expected: number[], tolerance: number, label = ""): void {
  const values = Array.from(actual).slice(0, expected.length);
  assert.ok(
    expected.every((value, i) => Math.abs(value - values[i]) <= tolerance),
    `${label}: ${values} ≠ ${expected}`,
  );
}

function jpegOf(image: Image) {
  const content = contentOf(image);
  assert.ok(content.kind === "encoded" && content.jpeg);
  return content.jpeg;
}

Deno.test("each format loads, decodes and survives storage", async () => {
  for (const format of FORMATS) {
    const loaded = await load(solid(...BRICK).toFormat(format));
    const { info, bytes } = storedImage(loaded);
    assert.equal(info.format, format);
    const restored = imageFromStored(JSON.parse(JSON.stringify(info)), bytes);
    assert.deepEqual(await restored.pixels(), await loaded.pixels());
    assert.deepEqual(storedImage(restored), storedImage(loaded));
    assert.notEqual(contentOf(restored).id, contentOf(loaded).id);
    assert.deepEqual(restored.resolution, loaded.resolution);
    const { data, ...shape } = await restored.pixels();
    assert.deepEqual(shape, { width: 16, height: 8, stride: 64, pixelFormat: "rgba8" });
    assertNear(data, [...BRICK, 255], 3, format);
  }
});

Deno.test("all eight orientations come out upright, at full size and shrunk", async () => {
  // Stored, the quarters are 0 80 above 160 240.
  const upright = ["0123", "1032", "3210", "2301", "0213", "2031", "3120", "1302"];
  for (const format of ["jpeg", "png", "webp", "tiff"] as const) {
    for (let orientation = 1; orientation <= 8; orientation++) {
      const quarters = paint(64, 32, (x, y) => Array(3).fill((x >> 5) * 80 + (y >> 4) * 160));
      const image = await load(quarters.withMetadata({ orientation }).toFormat(format));
      assert.deepEqual([image.width, image.height], orientation < 5 ? [64, 32] : [32, 64]);
      for (const size of [{}, { width: 6, height: 8 }]) {
        const { width, height, data } = await decodeImage(image, { ...size, gray: true });
        const corners = [0, width - 1, width * (height - 1), width * height - 1].map((at) => Math.round(data[at] / 80));
        assert.equal(corners.join(""), upright[orientation - 1], `${format} ${orientation}`);
      }
    }
  }
});

Deno.test("an image reports its file's resolution along its upright axes", async () => {
  for (const format of ["png", "jpeg"] as const) {
    assert.deepEqual((await load(solid(0).withDensity(300).toFormat(format))).resolution, { x: 300, y: 300 }, format);
  }
  const fax = solid(0).tiff({ xres: 204 / 25.4, yres: 98 / 25.4 });
  assert.deepEqual((await load(fax)).resolution, { x: 204, y: 98 });
  const jpeg = await solid(0).jpeg().toBuffer();
  assert.equal((await Image.load(jpeg)).resolution, undefined);
  const jfif = "\xff\xe0\0\x10JFIF\0\x01\x01\x02\0\x64\0\x32\0\0";
  const exif = "\xff\xe1\0\x1eExif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0";
  const turned = await Image.load(Uint8Array.of(...encode(`\xff\xd8${jfif}${exif}`), ...jpeg.subarray(2)));
  assert.deepEqual([turned.width, turned.resolution], [8, { x: 127, y: 254 }]);
});

Deno.test("deep, CMYK, profiled, indexed and grey images come out in 8-bit sRGB", async () => {
  const cases: [string, Sharp | Uint8Array, number[], number][] = [
    ["16-bit", deep(...BRICK), BRICK, 0],
    ["16-bit alpha", deep(...BRICK, 128), [...BRICK, 128], 0],
    ["16-bit grey", solid(77).toColourspace("grey16").png(), [77], 1],
    ["P3", solid(...BRICK).withIccProfile("p3").png(), BRICK, 2],
    ["P3 JPEG", solid(...BRICK).withIccProfile("p3").jpeg(), BRICK, 3],
    ["16-bit sRGB", await withProfile(deep(...BRICK), "srgb"), BRICK, 2],
    ["16-bit P3", await withProfile(deep(...BRICK_IN_P3), "p3"), BRICK, 2],
    ["CMYK", solid(...CLAY).toColourspace("cmyk").jpeg(), CLAY, 10],
    ["CMYK profile", solid(...CLAY).withIccProfile("cmyk").tiff({ compression: "lzw" }), CLAY, 10],
    ["indexed alpha", solid(...BRICK, 128).png({ palette: true }), [...BRICK, 128], 1],
    ["grey", solid(77).jpeg(), [77], 1],
    ["grey alpha", solid(77, 128).png(), [77, 77, 77, 128], 0],
  ];
  for (const [label, source, expected, tolerance] of cases) {
    const image = await (source instanceof Uint8Array ? Image.load(source) : load(source));
    for (const size of [{}, { width: 5, height: 3 }]) {
      const { channels, data } = await decodeImage(image, size);
      assert.equal(channels, expected.length, label);
      assertNear(data, expected, tolerance + ("width" in size && channels === 4 ? 2 : 0), label);
    }
  }
});

Deno.test("every level of grey is kept exactly", async () => {
  const levels = Uint8Array.from({ length: 256 }, (_, level) => level);
  assert.deepEqual((await decodeImage(await load(paint(256, 1, (x) => [x]).png()))).data, levels);
  const indexed = await load(paint(2, 1, (x) => [x * 255, x * 255, x * 255]).png({ palette: true }));
  assert.deepEqual((await decodeImage(indexed)).data, Uint8Array.of(0, 255));
  assert.deepEqual((await decodeImage(await load(paint(256, 1, (x) => [x, x, x]).png()), { gray: true })).data, levels);
});

Deno.test("an animation gives its first frame", async () => {
  const frames = await Promise.all([solid(...BRICK), solid(0, 0, 255)].map((frame) => frame.png().toBuffer()));
  for (const format of ["gif", "webp"] as const) {
    const { height, data } = await decodeImage(
      await load(sharp(frames, { join: { animated: true } }).toFormat(format)),
    );
    assert.equal(height, 8);
    assertNear(data, BRICK, 3, format);
  }
});

Deno.test("a JPEG's header tells a writer whether it can be passed through", async () => {
  assert.deepEqual(jpegOf(await load(solid(...BRICK).withIccProfile("srgb").jpeg({ progressive: true }))), {
    components: 3,
    bits: 8,
    progressive: true,
    isHuffmanDct: true,
    colorTransform: true,
    adobeTransform: undefined,
    inverted: false,
    hasOtherProfile: false,
    isComplete: true,
  });
  assert.ok(jpegOf(await load(solid(...BRICK).withIccProfile("p3").jpeg())).hasOtherProfile);
  const { components, inverted } = jpegOf(await load(solid(...BRICK).toColourspace("cmyk").jpeg()));
  assert.deepEqual([components, inverted], [4, true]);
  assert.ok(!jpegOf(await Image.load((await solid(0).jpeg().toBuffer()).subarray(0, -2))).isComplete);
});

Deno.test("shrinking neither rings, nor enlarges, nor takes colour from clear pixels", async () => {
  const edge = await decodeImage(await load(paint(40, 4, (x) => [x < 19 ? 50 : 200]).png()), { width: 13, height: 99 });
  assert.deepEqual([edge.width, edge.height, Math.min(...edge.data), Math.max(...edge.data)], [13, 4, 50, 200]);
  const stripes = await load(paint(32, 1, (x) => x % 2 ? [255, 0, 0, 255] : [0, 255, 0, 0]).png());
  for (const image of [stripes, Image.fromPixels(await stripes.pixels())]) {
    assertNear((await decodeImage(image, { width: 8, gray: true })).data.subarray(16), [255, 0, 0, 128], 2);
  }
});

Deno.test("a JPEG shrinks to exactly the size asked for", async () => {
  const image = await load(paint(203, 131, () => BRICK).jpeg());
  const property = fc.asyncProperty(fc.nat(202), fc.nat(130), async (x, y) => {
    const { width, height, data } = await decodeImage(image, { width: x + 1, height: y + 1 });
    assert.deepEqual([width, height], [x + 1, y + 1]);
    assertNear(data.subarray(-3), BRICK, 3);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

Deno.test("raw pixels shrink by the exact average of their area", async () => {
  const values = fc.uint8Array({ minLength: 7 * 5 * 3, maxLength: 7 * 5 * 3 });
  const sides = [fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 5 })] as const;
  const property = fc.asyncProperty(values, ...sides, fc.constantFrom(1, 3), async (data, width, height, channels) => {
    // On a grid that both sizes divide, the average is a plain sum.
    const sums = new Array(width * height * channels).fill(0);
    for (let y = 0; y < 5 * height; y++) {
      for (let x = 0; x < 7 * width; x++) {
        const to = Math.floor(y / 5) * width + Math.floor(x / 7);
        const from = Math.floor(y / height) * 7 + Math.floor(x / width);
        for (let c = 0; c < channels; c++) sums[to * channels + c] += data[from * channels + c];
      }
    }
    const image = Image.fromPixels({ width: 7, height: 5, data, pixelFormat: channels === 1 ? "gray8" : "rgb8" });
    assert.deepEqual([...(await decodeImage(image, { width, height })).data], sums.map((sum) => Math.round(sum / 35)));
  });
  await fc.assert(property, { seed: 1 });
});

Deno.test("fromPixels() copies each pixel format, without its padding", async () => {
  const cases = [
    ["black1", [0b0111_1111, 9, 0b1000_0000], 2, [255, 0]],
    ["gray8", [1, 9, 2], 2, [1, 2]],
    ["rgb8", [1, 2, 3, 9, 4, 5, 6], 4, [1, 2, 3, 4, 5, 6]],
    ["rgba8", [1, 2, 3, 255, 4, 5, 6, 7], undefined, [1, 2, 3, 255, 4, 5, 6, 7]],
    ["rgba8", [1, 2, 3, 255, 9, 4, 5, 6, 255], 5, [1, 2, 3, 4, 5, 6]],
  ] as const;
  for (const [pixelFormat, values, stride, expected] of cases) {
    const data = Uint8ClampedArray.of(9, ...values).subarray(1);
    const { info, bytes } = storedImage(Image.fromPixels({ width: 1, height: 2, data, pixelFormat, stride }));
    data.fill(0);
    assert.deepEqual([...(await decodeImage(imageFromStored(info, bytes))).data], expected);
  }
});

Deno.test("fromPixels() refuses data that does not fit", () => {
  const good = { width: 2, height: 2, data: new Uint8Array(16) };
  for (
    const change of [{ height: 3 }, { width: 0 }, { width: 1.5 }, { stride: 7 }, { pixelFormat: "x" }, { data: [] }]
  ) {
    assert.throws(() => Image.fromPixels({ ...good, ...change } as never), { code: "invalid-option" });
  }
});

Deno.test("the digest tells apart the same bytes in another shape", () => {
  const digest = (width: number) =>
    contentOf(Image.fromPixels({ width, height: 4 / width, data: new Uint8Array(16) })).digest;
  assert.equal(digest(2), digest(2));
  assert.notEqual(digest(2), digest(4));
});

Deno.test("Image.load() says what a file is when it is no image", async () => {
  const cases = [
    ["%PDF-1.7", /a PDF/],
    ["<?xml?>\n<svg xmlns=''/>", /an SVG/],
    ["\0\0\0\x18ftypheic\0\0\0\0mif1", /a HEIC/],
    ["BM\x46\0\0\0\0\0\0\0", /a BMP/],
    ["", /is empty/],
    ["hello", /no known format/],
  ] as const;
  for (const [text, message] of cases) await assert.rejects(Image.load(encode(text)), { name: "InputError", message });
});

Deno.test("an image that is cut short is refused, at loading or at decoding", async () => {
  for (const format of FORMATS) {
    const bytes = await paint(64, 64, (x, y) => [x * y % 256, x * 37 % 256, y * 91 % 256]).toFormat(format).toBuffer();
    for (const length of [20, 40, bytes.length >> 1, Math.floor(bytes.length * 0.9)]) {
      const decoding = Image.load(bytes.subarray(0, length)).then((image) => image.pixels());
      await assert.rejects(decoding, { code: "invalid-image", message: /given as \d+ bytes/ }, `${format} ${length}`);
    }
  }
});

Deno.test("stray bytes in a JPEG are not fatal", async () => {
  const bytes = await solid(...BRICK).jpeg().toBuffer();
  const at = 4 + bytes.readUInt16BE(4);
  const image = await Image.load(Uint8Array.of(...bytes.subarray(0, at), 1, 2, 3, ...bytes.subarray(at)));
  assertNear((await decodeImage(image)).data, BRICK, 3);
});

Deno.test("an altered header gives an image or one of our errors", async () => {
  for (const format of ["png", "jpeg"] as const) {
    const bytes = await solid(...BRICK).withMetadata({ orientation: 6, density: 300 }).toFormat(format).toBuffer();
    const changes = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 20, size: "max" });
    const property = fc.asyncProperty(changes, fc.nat(bytes.length), async (changes, cut) => {
      const altered = new Uint8Array(bytes);
      for (const [at, value] of changes) altered[at] = value;
      await Image.load(altered.subarray(0, cut % 2 ? cut : undefined)).then(
        (image) => assert.ok(image.width > 0 && image.height > 0),
        (error) => assert.match(error.code, /^(invalid-image|limit-exceeded)$/),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  }
});

Deno.test("imageFromStored() distrusts its description", async () => {
  const { info, bytes } = storedImage(await load(solid(...BRICK).webp()));
  const changes = [{ format: "png" }, { format: "raw", channels: 3 }, { width: "16" }, { orientation: 9 }, {
    dpiX: -1,
  }];
  for (const wrong of [null, "webp", {}, ...changes.map((change) => ({ ...info, ...change }))]) {
    assert.throws(() => imageFromStored(wrong, bytes), { code: "invalid-image" });
  }
  for (const width of [15, 17]) {
    await assert.rejects(decodeImage(imageFromStored({ ...info, width }, bytes)), { code: "invalid-image" });
  }
  assert.throws(() => imageFromStored({ ...info, width: 1e9 }, bytes), { code: "limit-exceeded" });
});

Deno.test("the limit on pixels is enforced from the header", async () => {
  const bytes = await solid(0).png().toBuffer();
  const exceeded = { code: "limit-exceeded", message: /imagePixels/ };
  bytes.writeUInt32BE(limits.imagePixels, 16);
  await assert.rejects(Image.load(bytes), exceeded);
  assert.throws(() => Image.fromPixels({ width: limits.imagePixels, height: 2, data: bytes }), exceeded);
});
