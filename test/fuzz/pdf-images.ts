// Targets for the decoders that a PDF's images and colours go through, and for meshes.
import { readdirSync } from "node:fs";
import sharp from "sharp";
import { grayProfile, srgbProfile } from "../../src/image/matrix-profile.ts";
import { MESHES, meshPage } from "../pdf/meshes.ts";
import { JBIG2, jpxSample, randomScan, scanPage } from "../pdf/scans.ts";
import { image, onePage, stream } from "../pdf/support.ts";
import type { Random } from "../support/scenes.ts";
import { mutateBytes } from "./mutate.ts";
import { printPdf } from "./print-pdf.ts";
import { CLEAR_STATES, patchPage, PLAIN_STATES } from "../inks/patches.ts";

const JPX_SAMPLES = readdirSync(new URL("../fixtures/jpx/", import.meta.url)).filter((name) => /\.j/.test(name)).sort();
/** Those of the segments that hold data. */
const SEGMENT_TYPES = [0, 4, 6, 16, 20, 22, 36, 38, 40, 42, 53];
const SECOND_SEGMENT_TYPE = 34;
let cmykProfile: Uint8Array | undefined;

export async function pdfJbig2(random: Random): Promise<void> {
  const { width, height, data } = randomScan(random);
  const damaged = mutateBytes(random, data, random.pick([70, data.length]));
  if (random.chance(0.5)) damaged[SECOND_SEGMENT_TYPE] = random.pick(SEGMENT_TYPES);
  await printPdf(random, scanPage(damaged, width, height, JBIG2));
}

export async function pdfJpx(random: Random): Promise<void> {
  const entries = random.pick([
    "",
    "/SMaskInData 1",
    "/ColorSpace/DeviceCMYK",
    "/ColorSpace[/Indexed/DeviceGray 1(ab)]",
  ]);
  const damaged = mutateBytes(random, jpxSample(random.pick(JPX_SAMPLES)));
  await printPdf(random, scanPage(damaged, 8, 8, `/Filter/JPXDecode${entries}`));
}

export async function pdfProfile(random: Random): Promise<void> {
  const dot = sharp({ create: { width: 1, height: 1, channels: 3, background: "red" } });
  cmykProfile ??= (await sharp(await dot.withIccProfile("cmyk").jpeg().toBuffer()).metadata()).icc;
  const [count, profile] = random.pick([[1, grayProfile(1.8)], [3, srgbProfile()], [4, cmykProfile]]);
  const pdf = onePage(`/C cs ${".3 ".repeat(count)}scn 0 0 99 99 re f 99 0 0 99 150 0 cm /I Do`, {
    resources: "/ColorSpace<</C[/ICCBased 5 0 R]>>/XObject<</I 6 0 R>>",
    objects: [
      stream(mutateBytes(random, profile, 900), `/N ${count}`),
      image("abcdefgh", 2, 1, "/ColorSpace[/ICCBased 5 0 R]/BitsPerComponent 8"),
    ],
  });
  await printPdf(random, pdf);
}

export async function pdfMesh(random: Random): Promise<void> {
  const [data, entries] = random.pick(Object.values(MESHES));
  const changed = entries.replace(
    /(?<=(Per\w+ |Decode\[))\d+/g,
    (given) => random.chance(0.15) ? `${random.pick([0, 1, 2, 16, 32, 1e9, -1e9])}` : given,
  );
  await printPdf(random, meshPage(mutateBytes(random, Uint8Array.from([...data, ...data])), changed));
}

export async function pdfInks(random: Random): Promise<void> {
  const states = Object.fromEntries([random.pick(Object.entries({ ...PLAIN_STATES, ...CLEAR_STATES }))]);
  const pdf = Uint8Array.from(patchPage(states).pdf);
  // Each object stays where the table says.
  for (let count = 1 + random.below(40); count > 0; count--) {
    const at = random.below(pdf.length - 500);
    if (pdf[at] >= 0x30 && pdf[at] <= 0x39) pdf[at] = random.pick([0x2d, 0x20, 0x30, 0x31, 0x39]);
  }
  await printPdf(random, pdf);
}
