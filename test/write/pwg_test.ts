import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { assertSameBytes, printPages } from "../support/raster.ts";

const blank = () => {};
const LINES_AT = 4 + 1796;

/** The start of a file. Every byte not given is 0. */
function header(fields: Record<number, number | string>): Uint8Array {
  const bytes = Buffer.alloc(LINES_AT);
  bytes.write("RaS2PwgRaster");
  for (const [at, value] of Object.entries({ 340: 1, 456: 1, 460: 1, 480: 0xffffff, ...fields })) {
    if (typeof value === "string") bytes.write(value, 4 + Number(at));
    else bytes.writeInt32BE(value, 4 + Number(at));
  }
  return bytes;
}

const A4 = { 276: 600, 280: 600, 352: 595, 356: 841, 372: 4960, 376: 7015, 452: 1, 1732: "iso_a4_210x297mm" };
const KINDS = {
  color: { 384: 8, 388: 24, 392: 14880, 400: 19, 420: 3 },
  gray: { 384: 8, 388: 8, 392: 4960, 400: 18, 420: 1 },
  mono: { 384: 1, 388: 1, 392: 620, 400: 3, 420: 1 },
};

Deno.test("a PWG header has every byte right, in each colour mode and orientation", async () => {
  for (const colorMode of ["color", "gray", "mono"] as const) {
    for (const orientation of ["portrait", "landscape"] as const) {
      const bytes = await printPages({ format: "pwg", colorMode, orientation }, blank);
      assertSameBytes(bytes.subarray(0, LINES_AT), header({ ...A4, ...KINDS[colorMode] }));
    }
  }
});

Deno.test("a PWG header has the sides, tray, paper, quality and both resolutions", async () => {
  const bytes = await printPages({
    format: "pwg",
    duplex: "short-edge",
    paperSource: "tray-2",
    paperType: "labels",
    quality: "high",
    resolution: { x: 600, y: 300 },
  }, blank);
  const fields = { 128: "labels", 272: 1, 280: 300, 324: 21, 368: 1, 376: 3507, 452: 2, 484: 5 };
  assertSameBytes(bytes.subarray(0, LINES_AT), header({ ...A4, ...KINDS.color, ...fields }));
});

Deno.test("PWG lines are repeated, and cut into runs and literals", async () => {
  const bytes = await printPages({ format: "pwg", colorMode: "gray", pageSize: "6x2pt", resolution: 72 }, (painter) => {
    ["#101010", "#202020", "#303030"].forEach((gray, x) =>
      painter.fillRect({ x: 3 + x, y: 0, width: 1, height: 2 }, gray)
    );
  });
  assert.deepEqual([...bytes.subarray(LINES_AT)], [0x01, 0x02, 0xff, 0xfe, 0x10, 0x20, 0x30]);
});

Deno.test("a 1-bit PWG line has 1 for ink, and is padded with white", async () => {
  const options = { format: "pwg", colorMode: "mono", pageSize: "3x2pt", resolution: 72 } as const;
  const bytes = await printPages(options, (painter) => painter.fillRect({ x: 0, y: 0, width: 99, height: 9 }, "black"));
  assert.deepEqual([...bytes.subarray(LINES_AT)], [1, 0, 0b11100000]);
});
