// From sRGB to the inks of a press.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import sharp from "sharp";
import { Image, Printer, printFiles } from "platen";
import { Press } from "../../src/image/press.ts";
import { draw, onePage, stream } from "../pdf/support.ts";
import { inFolder } from "../support/folder.ts";
import { Random } from "../support/scenes.ts";
import { testWith } from "../support/tools.ts";
import { assertNear, box, HAS_OTHER_PROFILE, OTHER_PROFILE, painted, rowsOf } from "./support.ts";

const CMYK = { pixelFormat: "cmyk8" };
const random = new Random(1);
const COLORS = Array.from(
  { length: 300 },
  () => [0, 0, 0].map(() => random.pick([0, 255, random.below(256), random.below(256)])),
)
  .filter(([red, green, blue]) => red !== green || green !== blue);

function transicc(profile: string, intent: number): number[] {
  const args = ["-n", "-i*sRGB", `-o${profile}`, `-t${intent}`, ...intent === 1 ? ["-b"] : []];
  const { stdout } = spawnSync("transicc", args, { input: `${COLORS.flat().join("\n")}\n`, encoding: "utf8" });
  return stdout.trim().split(/\s+/).map((percent) => 2.55 * Number(percent));
}

/** The samples of a PAM file. */
async function samplesOf(input, options = {}) {
  const { bytes } = await printFiles(input, { format: "pnm", colorMode: "cmyk", resolution: 72, ...options });
  return bytes.subarray(new TextDecoder("latin1").decode(bytes).indexOf("ENDHDR\n") + 7);
}

testWith(
  ["transicc", HAS_OTHER_PROFILE],
  "fills and images are within 3% of transicc",
  () =>
    inFolder(async (folder) => {
      await Deno.writeFile(`${folder}/own.icc`, Press.of().profile);
      const width = COLORS.length;
      const fills = await painted((painter) =>
        COLORS.forEach((rgb, x) => painter.fillRect(box(x, 0, 1, 1), `rgb(${rgb})`))
      );
      const image = Image.fromPixels({ width, height: 1, pixelFormat: "rgb8", data: Uint8Array.from(COLORS.flat()) });
      const pixels = await painted((painter) => painter.drawImage(box(0, 0, width, 1), image));
      for (const outputProfile of [undefined, OTHER_PROFILE]) {
        for (const [number, renderingIntent] of ["perceptual", "relative", "saturation"].entries()) {
          const expected = transicc(outputProfile ?? `${folder}/own.icc`, number);
          assert.equal(expected.length, 4 * width);
          for (const picture of [fills, pixels]) {
            const inks = await rowsOf(picture, {
              ...CMYK,
              pixels: { width, height: 1 },
              outputProfile,
              renderingIntent,
            });
            for (const [at, rgb] of COLORS.entries()) {
              const what = `${rgb}, ${renderingIntent}, ${outputProfile}`;
              assertNear(inks.subarray(4 * at, 4 * at + 4), expected.slice(4 * at, 4 * at + 4), 0.03 * 255, what);
            }
          }
        }
      }
    }),
);

Deno.test("black and grey text, lines and images take black ink alone", async () => {
  const data = Uint8Array.of(9, 9, 9, 140, 140, 140);
  const picture = await painted((painter) => {
    painter.drawText({ x: 0, y: 12 }, "Black");
    painter.drawText({ x: 0, y: 24 }, "Grey", { color: "#777" });
    painter.drawLine({ x: 0, y: 26 }, { x: 40, y: 33 }, { color: "rgb(20 20 20 / 0.5)" });
    painter.drawImage(box(0, 35, 9, 9), Image.fromPixels({ width: 2, height: 1, pixelFormat: "rgb8", data }));
    // Its bands are painted in inks.
    painter.fillRect(box(50, 0, 10, 50), "red");
  });
  const inks = await rowsOf(picture, { ...CMYK, resolution: 144, pixels: { width: 120, height: 100 } });
  const left = inks.filter((_, at) => (at >> 2) % 120 < 100);
  assert.deepEqual([0, 1, 2, 3].map((ink) => left.some((value, at) => at % 4 === ink && value > 0)), [
    false,
    false,
    false,
    true,
  ]);
});

Deno.test("CMYK passes by its numbers, from a PDF, CSS and image files", async () => {
  const tints = [51, 0, 204, 102];
  const data = Uint8Array.from({ length: 4 * 256 }, (_, at) => tints[at % 4]);
  const image = await painted((painter) => {
    painter.drawImage(box(0, 0, 16, 16), Image.fromPixels({ width: 16, height: 16, pixelFormat: "cmyk8", data }));
  }, { pageSize: { width: 16, height: 16 }, margins: 0 });
  const { bytes: tiff } = await printFiles(image.toBytes(), { format: "tiff", colorMode: "cmyk", resolution: 72 });
  const jpeg = await sharp(tiff, { ignoreIcc: true }).pipelineColourspace("cmyk").toColourspace("cmyk").jpeg({
    quality: 100,
  }).toBuffer();
  const html =
    '<!doctype html><div style="height: 50pt; margin-top: 20pt; background: device-cmyk(20% 0 80% 40%)"></div>';
  const inputs = { pdf: onePage(".2 0 .8 .4 k 0 0 300 200 re f"), html: new TextEncoder().encode(html), tiff, jpeg };
  for (const [name, input] of Object.entries(inputs)) {
    const options = { pages: "1", pageSize: { width: 200, height: 200 }, fit: "contain", margins: 40 };
    const { bytes } = await printFiles(input, { ...options, format: "pdf" });
    const middle = 4 * (100 * 200 + 100);
    for (const samples of [await samplesOf(input, options), await samplesOf(bytes)]) {
      assertNear(samples.subarray(middle, middle + 4), tints, 1, name);
    }
  }
});

testWith([HAS_OTHER_PROFILE], "the profile is outputProfile, else the PDF's intent, else Platen's own", async () => {
  const red = ".8 .3 .2 rg 0 0 300 200 re f";
  const withIntent = onePage(red, {
    catalog: "/OutputIntents[<</S/GTS_PDFX/DestOutputProfile 5 0 R>>]",
    objects: [stream(await Deno.readFile(OTHER_PROFILE), "/N 4")],
  });
  const inksOf = async (...args) => [...(await samplesOf(...args)).subarray(0, 4)];
  const [own, other] = [await inksOf(onePage(red)), await inksOf(onePage(red), { outputProfile: OTHER_PROFILE })];
  assert.notDeepEqual(own, other);
  assert.deepEqual(await inksOf(withIntent), other);
  assert.deepEqual(await inksOf(withIntent, { outputProfile: Press.of().profile }), own);
});

Deno.test("a damaged or wrong profile is an error before any page", () =>
  inFolder(async (folder) => {
    const sound = Press.of().profile;
    const { icc } = await sharp(
      await sharp({ create: { width: 1, height: 1, channels: 3, background: "red" } })
        .withIccProfile("p3").png().toBuffer(),
    ).metadata();
    const cases = [
      [new Uint8Array(icc), /is for RGB/],
      [sound.subarray(0, 9000), /is cut short/],
      [sound.slice().fill(0, 128), /is damaged/],
      [new TextEncoder().encode("<html>"), /is not an ICC profile/],
      [new Uint8Array(), /is not an ICC profile/],
    ];
    for (const [outputProfile, message] of cases) {
      const printer = new Printer({ output: `${folder}/a.tiff`, colorMode: "cmyk", outputProfile });
      await assert.rejects(printer.print(() => assert.fail("A page was painted.")), {
        code: "invalid-profile",
        message,
      });
    }
    await assert.rejects(samplesOf(onePage(""), { outputProfile: `${folder}/none.icc` }), { message: /none\.icc/ });
    const withIntent = onePage("1 0 0 rg 0 0 9 9 re f", {
      catalog: "/OutputIntents[<</S/GTS_PDFX/DestOutputProfile 5 0 R>>]",
      objects: [stream(sound.subarray(0, 9000), "/N 4")],
    });
    await assert.rejects(samplesOf(withIntent), { code: "invalid-profile", message: /output intent/ });
    await printFiles(withIntent, { format: "png", resolution: 72 });
    assert.deepEqual([...Deno.readDirSync(folder)], []);
  }));

Deno.test("a duotone whose look is in components named None has that look", async () => {
  const duotone = onePage("/D cs .5 .8 .3 .2 scn 0 0 300 200 re f", {
    resources: "/ColorSpace<</D[/DeviceN[/Rust/None/None/None]/DeviceRGB 5 0 R]>>",
    objects: [stream("{4 3 roll pop}", "/FunctionType 4/Domain[0 1 0 1 0 1 0 1]/Range[0 1 0 1 0 1]")],
  });
  const plain = onePage(".8 .3 .2 rg 0 0 300 200 re f");
  assertNear(await samplesOf(duotone), (await samplesOf(plain)).subarray(0, 4), 1);
});

Deno.test("a damaged output intent stops no job that did not ask for inks", async () => {
  const page = (catalog) =>
    onePage("1 0 0 rg 0 0 99 99 re f/Over gs 0 0 1 0 k 50 50 99 99 re f/Half gs 0 1 0 0 k 9 9 60 60 re f", {
      resources: "/ExtGState<</Over<</op true/OPM 1>>/Half<</ca .5>>>>",
      page: "/Group<</S/Transparency/CS/DeviceCMYK>>",
      objects: [stream("not a profile", "/N 4")],
      catalog,
    });
  const damaged = page("/OutputIntents[<</S/GTS_PDFX/DestOutputProfile 5 0 R>>]");
  assert.deepEqual((await draw(damaged)).data, (await draw(page(""))).data);
  for (const format of ["ps", "svg"]) assert.equal((await printFiles(damaged, { format, resolution: 72 })).pages, 1);
});
