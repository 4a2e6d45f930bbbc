import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createServer } from "node:net";
import sharp from "sharp";
import { printFiles } from "platen";
import { manyPages, onePage } from "../pdf/support.ts";
import { inFolder } from "../support/folder.ts";
import { pixelsOf as pixelsOfImage } from "../support/look.ts";
import { listen } from "../support/mock-printer.ts";
import { assertSameBytes, printPages, tuned } from "../support/raster.ts";
import { scene, SCENE_SIZE } from "../support/scenes.ts";
import { runTool, testWith } from "../support/tools.ts";
import { decodePcl, pixelsOf } from "./pcl-decoder.ts";

const TWO_PAGES = manyPages([{ content: "9 9 9 9 re f" }, { content: "20 20 9 9 re f" }]);
const pclOf = async (options) =>
  decodePcl((await printFiles(TWO_PAGES, { format: "pcl", resolution: 75, ...options })).bytes);

testWith(["gs"], "the decoder reads what Ghostscript writes for lasers", () =>
  inFolder(async (folder) => {
    const marks = (colors) =>
      colors.map((color, at) => `${color} rg BT/F 40 Tf ${100 + 9 * at} ${100 + 50 * at} Td(Laser jet)Tj ET`).join(" ");
    const trimmed = (data, width, height) =>
      sharp(data, { raw: { width, height, channels: 3 } }).trim({ threshold: 0 }).raw().toBuffer();
    const colors = ["0 0 0", "1 0 0", "0 1 1", "0 0 1"];
    for (const [device, used] of [["ljet4", ["0 0 0", "0 0 0"]], ["cljet5", colors], ["cljet5c", colors]]) {
      await Deno.writeFile(`${folder}/in.pdf`, onePage(marks(used), { page: "/MediaBox[0 0 792 612]" }));
      const run = (name) =>
        runTool("gs", ["-q", `-sDEVICE=${name}`, "-r300", "-dUseFastColor", "-o", "-", `${folder}/in.pdf`]);
      const { pages: [page, ...others] } = decodePcl(await run(device));
      const { data, width, height } = await pixelsOfImage(await run("png16m"));
      assert.deepEqual(others, []);
      // Each device has margins of its own.
      const ours = await trimmed(pixelsOf(page, 1600, 2550), 1600, 2550);
      assertSameBytes(ours, await trimmed(data, width, height), device);
    }
  }));

Deno.test("PCL has the pixels of a PNG, in black and in colour", async () => {
  for (let seed = 1; seed <= 40; seed++) {
    const options = {
      ...{ pageSize: { width: SCENE_SIZE, height: 1.1 * SCENE_SIZE }, margins: 0, halftone: "clustered" },
      ...{ resolution: seed % 4 < 2 ? 150 : 300, colorMode: seed % 2 ? "mono" : "color" },
    };
    const { data, width, height } = await pixelsOfImage(await printPages({ ...options, format: "png" }, scene(seed)));
    const file = await printPages({ ...options, format: "pcl" }, scene(seed), () => {}, scene(seed));
    const { pages } = decodePcl(file);
    assert.deepEqual([pages.length, pages[2].values["*rS"], pages[2].values["*rT"]], [3, width, height]);
    assertSameBytes(pixelsOf(pages[2], width, height), data, `Seed ${seed}`);
    assert.ok(pixelsOf(pages[1], width, height).every((value) => value === 255));
    const again = () => printPages({ ...options, format: "pcl" }, scene(seed), () => {}, scene(seed));
    assertSameBytes(await tuned({ bandRows: 4, fastPaths: false }, again), file, `Seed ${seed}`);
  }
});

Deno.test("PJL and PCL both say the sides, the copies, the tray and the paper", async () => {
  const { pjl, pages } = await pclOf({ duplex: "short-edge", copies: 3, paperSource: "tray-2", pageSize: "A4" });
  for (const line of ["SET DUPLEX=ON", "SET BINDING=SHORTEDGE", "SET QTY=3", "SET MEDIASOURCE=TRAY2", "EOJ"]) {
    assert.ok(pjl.includes(line), line);
  }
  assert.equal(pages.length, 2);
  assert.deepEqual(["&lS", "&lX", "&lH", "&lA", "*tR"].map((name) => pages[1].values[name]), [2, 1, 1, 26, 75]);
  const loose = await pclOf({ copies: 2, collate: false, pageSize: "Letter" });
  assert.ok(loose.pjl.includes("SET COPIES=2") && loose.pjl.includes("SET DUPLEX=OFF"));
  assert.deepEqual(["&lS", "&lX", "&lA"].map((name) => loose.pages[0].values[name]), [0, 2, 2]);
  await assert.rejects(pclOf({ resolution: 203 }), /Give one of/);
  await assert.rejects(pclOf({ colorMode: "cmyk" }), /cannot be in CMYK/);
});

Deno.test("a title cannot become a command", async () => {
  const { pjl } = await pclOf({ title: 'a"\r\n@PJL SET PASSWORD=1\x1b%-12345X' });
  assert.deepEqual(pjl.filter((line) => line.includes("PASSWORD")), ['JOB NAME="a???@PJL SET PASSWORD=1?%-12345X"']);
});

Deno.test("a laser on a raw port gets black, unless colour is asked for", async () => {
  const jobs = [];
  const server = createServer(async (socket) => {
    const parts = [];
    socket.on("data", (part) => parts.push(part)).on("end", () => jobs.push(decodePcl(Buffer.concat(parts))));
    await new Promise((resolve) => socket.on("close", resolve));
  });
  const printer = `socket://127.0.0.1:${await listen(server)}`;
  for (const colorMode of [undefined, "color"]) {
    await printFiles(TWO_PAGES, { printer, format: "pcl", resolution: 75, colorMode });
  }
  await new Promise((resolve) => server.close(resolve));
  assert.deepEqual(jobs.map(({ pages }) => [pages.length, pages[0].colorSetup]), [[2, undefined], [2, [
    0,
    3,
    8,
    8,
    8,
    8,
  ]]]);
});
