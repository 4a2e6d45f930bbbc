// The plates of a PDF's first page, by Platen and by others, at a pixel a point. 0 is no ink, and 255 is solid.
import { readdirSync } from "node:fs";
import sharp from "sharp";
import { Picture, printFiles } from "platen";
import { inFolder } from "../support/folder.ts";
import { runTool } from "../support/tools.ts";
import assert from "node:assert/strict";

export const PROCESS = ["Cyan", "Magenta", "Yellow", "Black"];
export type Plates = Record<string, Uint8Array>;

export const INKS = [...PROCESS, "Gold", "Teal"];
export const inksAt = (plates: Plates, pixel: number) => INKS.map((ink) => plates[ink]?.[pixel] ?? 0);

const inverted = (data: Uint8Array) => data.map((value) => 255 - value);

export async function pictureOf(pdf: Uint8Array) {
  return await Picture.load((await printFiles(pdf, { format: "platen" })).bytes);
}

export async function rowsOf(picture, options): Promise<Uint8Array> {
  const parts = [];
  for await (const { data, height, stride } of picture.bands(options)) parts.push(data.slice(0, height * stride));
  return await new Blob(parts).bytes();
}

export async function platesOf(picture, options = {}): Promise<Plates> {
  const plates = {};
  for (const plate of await picture.inks()) {
    plates[plate] = inverted(await rowsOf(picture, { ...options, pixelFormat: "gray8", plate }));
  }
  return plates;
}

/** It reads PostScript too. */
export function ghostscriptPlates(document: Uint8Array, ...args: string[]): Promise<Plates> {
  return inFolder(async (folder) => {
    await Deno.writeFile(`${folder}/in`, document);
    await runTool("gs", ["-q", "-sDEVICE=tiffsep", "-r72", ...args, "-o", `${folder}/out.tif`, `${folder}/in`]);
    const plates = {};
    for (const file of readdirSync(folder)) {
      const [, ink] = /\((.*)\)/.exec(file) ?? [];
      if (ink) plates[ink] = inverted(await sharp(`${folder}/${file}`).extractChannel(0).raw().toBuffer());
    }
    return plates;
  });
}

/** Only its Photoshop files have spots. */
export function mupdfPlates(pdf: Uint8Array): Promise<Plates> {
  return inFolder(async (folder) => {
    await Deno.writeFile(`${folder}/in.pdf`, pdf);
    await runTool("mutool", [
      "draw",
      "-q",
      "-N",
      "-O",
      "2",
      "-c",
      "cmyk",
      "-o",
      `${folder}/out.psd`,
      `${folder}/in.pdf`,
    ]);
    const file = await Deno.readFile(`${folder}/out.psd`);
    const view = new DataView(file.buffer);
    const size = view.getUint32(14) * view.getUint32(18);
    const inks = [...PROCESS];
    // The first resource has their names.
    for (let at = 46; inks.length < view.getUint16(12); at += 1 + file[at]) {
      inks.push(new TextDecoder().decode(file.subarray(at + 1, at + 1 + file[at])));
    }
    const start = file.length - inks.length * size;
    return Object.fromEntries(inks.map((ink, at) => [ink, inverted(file.subarray(start + at * size).slice(0, size))]));
  });
}

export async function painted(paint, layout?) {
  const picture = new Picture(layout);
  await picture.print(paint);
  return picture;
}

export function assertNear(actual: ArrayLike<number>, expected: ArrayLike<number>, levels: number, what = ""): void {
  const isNear = Array.from(expected).every((value, at) => Math.abs(actual[at] - value) <= levels);
  assert.ok(isNear, `${what}: ${Array.from(actual)} is not within ${levels} of ${Array.from(expected)}`);
}

/** Ghostscript's stands for a shop's own profile. */
export const OTHER_PROFILE = "/usr/share/color/icc/ghostscript/default_cmyk.icc";
export const HAS_OTHER_PROFILE = ["test", "-f", OTHER_PROFILE] as const;
export const GOLD = { spot: "Gold", alternate: "device-cmyk(0 0.2 0.8 0.1)" };
export const box = (x: number, y: number, width: number, height: number) => ({ x, y, width, height });
