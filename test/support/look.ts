// Judges a page by how it looks beside MuPDF's and Poppler's.
import assert from "node:assert/strict";
import sharp from "sharp";
import { runTool } from "./tools.ts";

export const RESOLUTION = 200;
/** A pixel is wrong if it is this far outside what the other picture has within one pixel of it. */
const LEVELS = 56;
/** A page may have this share of its ink wrong, or this many pixels. */
const WRONG_SHARE = 0.015;
const WRONG_PIXELS = 40;
const EDGE_STEP = 16;

export interface Pixels {
  data: Uint8Array;
  width: number;
  height: number;
}

/** `coarseness` averages squares of that side, for pages whose fonts are stand-ins. */
export async function pixelsOf(image: string | Uint8Array, coarseness = 1, isGray = false): Promise<Pixels> {
  const { width, height } = await sharp(image).metadata();
  const size = { width: Math.floor(width / coarseness), height: Math.floor(height / coarseness) };
  const data = await sharp(image).flatten({ background: "white" }).toColourspace("srgb")
    .extract({ left: 0, top: 0, width: size.width * coarseness, height: size.height * coarseness })
    .resize({ ...size, kernel: "linear" }).raw().toBuffer();
  for (let at = 0; isGray && at < data.length; at += 3) {
    data.fill(0.2126 * data[at] + 0.7152 * data[at + 1] + 0.0722 * data[at + 2], at, at + 3);
  }
  return { data, ...size };
}

/** Where either picture is more than `levels` outside what the other has within `reach` pixels. */
export function wrongPixels(ours: Pixels, theirs: Pixels, levels = LEVELS, reach = 1): { x: number; y: number }[] {
  const width = Math.min(ours.width, theirs.width);
  const height = Math.min(ours.height, theirs.height);
  const isOutside = (level: number, other: Pixels, x: number, y: number, channel: number): boolean => {
    let least = 255;
    let most = 0;
    for (let row = Math.max(0, y - reach); row < Math.min(height, y + reach + 1); row++) {
      for (let column = Math.max(0, x - reach); column < Math.min(width, x + reach + 1); column++) {
        least = Math.min(least, other.data[3 * (row * other.width + column) + channel]);
        most = Math.max(most, other.data[3 * (row * other.width + column) + channel]);
        if (level >= least - levels && level <= most + levels) return false;
      }
    }
    return true;
  };
  const wrong = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < 3; channel++) {
        const our = ours.data[3 * (y * ours.width + x) + channel];
        const their = theirs.data[3 * (y * theirs.width + x) + channel];
        if (Math.abs(our - their) <= levels) continue;
        if (!isOutside(our, theirs, x, y, channel) && !isOutside(their, ours, x, y, channel)) continue;
        wrong.push({ x, y });
        break;
      }
    }
  }
  return wrong;
}

/** The wrong pixels over the number allowed, so that up to 1 is a match. */
export function unlikeness(ours: Pixels, theirs: Pixels): number {
  if (Math.abs(ours.width - theirs.width) > 2 || Math.abs(ours.height - theirs.height) > 2) return Infinity;
  const width = Math.min(ours.width, theirs.width);
  const height = Math.min(ours.height, theirs.height);
  const darkest = (at: number): number => Math.min(theirs.data[at], theirs.data[at + 1], theirs.data[at + 2]);
  let edges = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const at = 3 * (y * theirs.width + x);
      // Ink is counted where it changes, so that a tinted background hides no text.
      if (x > 0 && Math.abs(darkest(at) - darkest(at - 3)) > EDGE_STEP) edges++;
      if (y > 0 && Math.abs(darkest(at) - darkest(at - 3 * theirs.width)) > EDGE_STEP) edges++;
    }
  }
  return wrongPixels(ours, theirs).length / Math.max(WRONG_SHARE * edges / 2, WRONG_PIXELS);
}

export interface Reference {
  readonly page?: number;
  readonly password?: string;
  readonly coarseness?: number;
  readonly isGray?: boolean;
}

export async function byMupdf(file: string, { page = 1, password = "" }: Reference = {}): Promise<Uint8Array> {
  const args = ["draw", "-q", "-p", password, "-r", `${RESOLUTION}`, "-F", "png", "-o", "-", file, `${page}`];
  // It draws a damaged page, and then ends with an error.
  return (await new Deno.Command("mutool", { args }).output()).stdout;
}

export function byPoppler(file: string, { page = 1, password = "" }: Reference = {}): Promise<Uint8Array> {
  const pages = ["-f", `${page}`, "-l", `${page}`];
  return runTool("pdftoppm", ["-upw", password, "-cropbox", "-png", "-r", `${RESOLUTION}`, ...pages, file]);
}

/** Whether an image is like either reader's picture of a PDF's page. */
export async function looksLike(image: string | Uint8Array, file: string, how: Reference = {}): Promise<boolean> {
  const ours = await pixelsOf(image, how.coarseness, how.isGray);
  for (const reader of [byMupdf, byPoppler]) {
    if (unlikeness(ours, await pixelsOf(await reader(file, how), how.coarseness, how.isGray)) <= 1) return true;
  }
  return false;
}

export async function assertLooksLike(image: string | Uint8Array, file: string, how: Reference = {}): Promise<void> {
  assert.ok(await looksLike(image, file, how), `Page ${how.page ?? 1} of ${file} looks unlike either reader's.`);
}
