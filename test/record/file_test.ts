import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Picture, PlatenError } from "platen";
import { Op } from "../../assembly/layout.ts";
import { ChunkWriter, type Payload } from "../../src/record/chunks.ts";
import { readVersion1 } from "../../src/record/version-1.ts";
import { assertGolden, assertSame, at, paint } from "../paint/support.ts";

// Files in use look like this one, so it must never be made again.
const FILE = await Deno.readFile(new URL("../fixtures/version-1.platen", import.meta.url));
// deno-fmt-ignore
const OPS = [
  Op.Fill, Op.Stroke, Op.Text, Op.Image, Op.EmbeddedPage, Op.PushClip, Op.PopClip, Op.BeginLayer, Op.BeginMask,
  Op.EndLayer, Op.Transform, Op.Style, Op.Brush, Op.Pen,
];
type Part = Payload & { tag: string };

function partsOf(file: Uint8Array): Part[] {
  return readVersion1(file, "", ["PAGE", "TILE", "FONT", "IMAG", "DOCU"]).map(({ tag, unpack }) => {
    const { facts, bytes } = unpack();
    return { tag, facts, bytes: bytes.slice() };
  });
}

/** A file with right checksums. */
function fileOf(parts: Part[]): Uint8Array {
  const writer = new ChunkWriter();
  const pieces = [writer.header(), ...parts.map((part) => writer.chunk(part.tag, part, false)), writer.last()];
  const file = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((offset, piece) => (file.set(piece, offset), offset + piece.length), 0);
  return file;
}

async function show(file: Uint8Array) {
  const picture = await Picture.load(file);
  assert.ok(Object.values(picture.boundingRect).every(Number.isFinite));
  const options = { pageSize: { width: 200, height: 100 }, pixelFormat: "rgb8" } as const;
  return paint(options, (painter) => painter.drawPicture(at(0, 0), picture));
}

/** Alters the parts in seeded ways. Each file must paint, or be refused by one of our errors. */
async function fuzz(numRuns: number, alter: (parts: Part[], place: number, choice: number) => void): Promise<void> {
  let refused = 0;
  const number = fc.noBias(fc.nat());
  for (const [place, choice] of await fc.sample(fc.tuple(number, number), { seed: 1, numRuns })) {
    const parts = partsOf(FILE);
    alter(parts, place, choice);
    await show(fileOf(parts)).catch((error) => {
      assert.ok(error instanceof PlatenError, `${place}, ${choice}: ${error.stack}`);
      assert.match(
        error.code,
        /^(invalid-(picture|image|font)|limit-exceeded)$/,
        `${place}, ${choice}: ${error.stack}`,
      );
      refused++;
    });
  }
  assert.ok(refused > 0);
}

Deno.test("a version 1 file with every command opens, and paints as its golden", async () => {
  const words = new Float64Array(partsOf(FILE).find(({ tag }) => tag === "PAGE")!.bytes.buffer);
  const ops = new Set();
  for (let index = 0; index < words.length; index += words[index + 1]) ops.add(words[index]);
  assert.deepEqual(ops, new Set(OPS));
  await assertGolden(await show(FILE), "version-1");
});

Deno.test("a file that is cut short anywhere is refused", async () => {
  for (let length = 0; length < FILE.length; length += length < 40 || length > FILE.length - 60 ? 1 : 17) {
    await assert.rejects(Picture.load(FILE.subarray(0, length)), {
      code: "invalid-picture",
      message: /cut short|does not start/,
    });
  }
});

Deno.test("a file with any bit changed is refused", async () => {
  for (let index = 0; index < FILE.length; index += index < 40 ? 1 : 13) {
    const file = FILE.slice();
    file[index] ^= 1 << index % 8;
    await assert.rejects(Picture.load(file), { code: index >= 8 && index < 12 ? /-picture$/ : "invalid-picture" });
  }
});

Deno.test("a newer version or an unknown required chunk asks for an update; an optional one is skipped", async () => {
  const newer = FILE.slice();
  const extra = (tag: string) => fileOf([...partsOf(FILE), { tag, facts: {}, bytes: FILE }]);
  newer[8] = 3;
  for (const file of [newer, extra("NOTE")]) {
    await assert.rejects(Picture.load(file), { code: "newer-picture", message: /Update Platen/ });
  }
  assertSame((await show(extra("note"))).data, (await show(FILE)).data);
});

Deno.test("altered commands under right checksums paint or are refused", () => {
  const values = [NaN, Infinity, -1, 0, 0.5, 1, 2, 3, 7, 255, 1e5, -1e5, 2 ** 31, 1e11, 1e-9, 1e-300, 1e300, -1e300];
  return fuzz(500, (parts, place, choice) => {
    const words = new Float64Array(parts.find(({ tag }) => tag === (place % 9 ? "PAGE" : "TILE"))!.bytes.buffer);
    words[(place >> 4) % words.length] = values[choice % values.length];
  });
});

Deno.test("altered facts under right checksums paint or are refused", () => {
  const values: unknown[] = [null, undefined, -1, 0, 1.5, 1e99, "", "x", true, [], [99], [null], {}, { toString: 1 }, {
    width: 1,
  }];
  return fuzz(300, (parts, place, choice) => {
    const facts = parts[place % parts.length].facts as Record<string, unknown>;
    const keys = Object.keys(facts);
    facts[keys[(place >> 8) % keys.length]] = values[choice % values.length];
  });
});

Deno.test("altered fonts and images under right checksums paint or are refused", () =>
  fuzz(150, (parts, place, choice) => {
    const { bytes } = parts.find(({ tag }) => tag === (place % 2 ? "FONT" : "IMAG"))!;
    bytes[(place >> 1) % Math.min(bytes.length, 1200)] = choice;
  }));
