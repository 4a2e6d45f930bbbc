import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { printPages } from "../support/raster.ts";

const blank = () => {};
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString("hex").replace(/.{8}(?!$)/g, "$& ");

Deno.test("a URF header has every byte right, and mono is sent as grey", async () => {
  for (const [colorMode, kind] of [["color", "1801"], ["gray", "0800"], ["mono", "0800"]] as const) {
    const bytes = await printPages({ format: "urf", colorMode }, blank);
    assert.equal(Buffer.from(bytes.subarray(0, 12)).toString("latin1"), "UNIRAST\0\0\0\0\x01");
    const page = `${kind}0100 00000000 00000000 00001360 00001b67 00000258 00000000 00000000`;
    assert.equal(hex(bytes.subarray(12, 44)), page);
  }
});

Deno.test("a URF header has the sides, quality, paper and tray", async () => {
  for (const [duplex, sides] of [["short-edge", 2], ["long-edge", 3]] as const) {
    const options = { format: "urf", duplex, quality: "draft", paperType: "labels", paperSource: "manual" } as const;
    const bytes = await printPages(options, blank);
    assert.deepEqual([...bytes.subarray(8, 18)], [0, 0, 0, 2, 24, 1, sides, 3, 5, 4]);
  }
});

Deno.test("a URF file that is streamed counts its pages as 0", async () => {
  const bytes = await printPages({ format: "urf", resolution: 72 }, blank, blank, blank);
  assert.equal(hex(bytes.subarray(8, 12)), "00000000");
});

Deno.test("URF refuses two resolutions, since it has room for one", async () => {
  await assert.rejects(printPages({ format: "urf", resolution: { x: 600, y: 300 } }, blank), { name: "ArgumentError" });
});
