import { createRequire } from "node:module";
import sharp from "sharp";
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";
import { Printer } from "platen";

// Left to itself, it would fetch its code from the network.
const wasmBinary = Deno.readFileSync(createRequire(import.meta.url).resolve("zxing-wasm/reader/zxing_reader.wasm"));
prepareZXingModule({ overrides: { wasmBinary } });

export const bytesOf = (text) => new TextEncoder().encode(text);
export const textOf = (bytes) => new TextDecoder().decode(bytes);

/** What ZXing reads in a PNG. */
export async function scan(png) {
  return (await readBarcodes(png, { tryHarder: true, textMode: "HRI" })).map(({ text }) => text);
}

/** A byte a dot, where 1 is ink. */
export async function dotsOf(png) {
  const { data, info: { width, height } } = await sharp(png).greyscale().raw().toBuffer({ resolveWithObject: true });
  return { width, height, dots: Uint8Array.from(data, (value) => Number(value < 128)), tones: new Set(data).size };
}

export function inkBox({ width, dots }) {
  let [left, right] = [Infinity, 0];
  dots.forEach((dot, at) => dot && ([left, right] = [Math.min(left, at % width), Math.max(right, at % width + 1)]));
  return { left, right, top: Math.floor(dots.indexOf(1) / width), bottom: Math.floor(dots.lastIndexOf(1) / width) + 1 };
}

/** The lengths of ink and paper in turn along a row or a column, from the first ink to the last. */
export function runsOf({ width, height, dots }, { row, column }) {
  const line = row === undefined
    ? Array.from({ length: height }, (_, y) => dots[y * width + column])
    : dots.subarray(row * width, (row + 1) * width);
  return line.join("").replace(/^0+|0+$/g, "").match(/1+|0+/g)?.map(({ length }) => length) ?? [];
}

export const MONO = { format: "png", resolution: 203, colorMode: "mono" };

export function painted(options, paint) {
  return new Printer(options).print(paint);
}

/** A destination that keeps each page's file. */
export function eachPage() {
  const pages = [];
  const keep = async (document) => void pages.push(await new Response(ReadableStream.from(document)).bytes());
  const sendEach = async (documents) => {
    for await (const document of documents) await keep(document);
  };
  return { pages, send: keep, sendEach };
}
