import { checkBoolean, checkKeys, checkPositive, optionError } from "../base/check.ts";
import { describeSource, isBytes, readSource, type Source, toPath } from "../host/files.ts";
import type { Resolution } from "../base/page/resolution.ts";
import type { Picture } from "../devices/picture.ts";
import { artLoaders } from "../options/decorations.ts";
import type { Font } from "../text/font.ts";
import { abortedError } from "../base/abort.ts";

artLoaders.svg = async (source, bytes, signal, onRead?: SvgOptions["onRead"]) => {
  const { isSvg } = await import("../read/svg/sniff.ts");
  return isSvg(bytes) ? await loadSvg(source, { signal, onRead }) : undefined;
};

/** How an SVG is loaded. */
export interface SvgOptions {
  /** The dots per inch of filtered groups, the only parts that become pixels. The default is 300. */
  readonly resolution?: number | Resolution;
  /** Fonts that the SVG may name by family. The first is also for text that names none. */
  readonly fonts?: Font | readonly Font[];
  /** Whether the machine's fonts are used too. The default is true. */
  readonly systemFonts?: boolean;
  /** Stops the loading, which then throws an `AbortError`. */
  readonly signal?: AbortSignal;
  /** Called with the path of each image and style sheet that the SVG reads or looks for. */
  readonly onRead?: (path: string) => void;
}

/**
 * Loads an SVG or `.svgz` from a path, a file URL or bytes, at 96 of its pixels to the inch. The picture's
 * `boundingRect` is the SVG's viewport, and its warnings go to the job that draws it. It never reaches the network, nor
 * a file outside the SVG's own folder.
 *
 * @throws {InputError} If it cannot be read, or is broken.
 * @throws {LimitError} If it unpacks to too much, or nests too deep.
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { loadSvg } from "platen";
 *
 * const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="96" height="48"><circle r="20"/></svg>';
 * const picture = await loadSvg(new TextEncoder().encode(svg));
 * assert.equal(picture.boundingRect.width, 72);
 * ```
 */
export async function loadSvg(source: Source, options: SvgOptions = {}): Promise<Picture> {
  checkKeys("loadSvg", options, ["resolution", "fonts", "systemFonts", "signal", "onRead"]);
  const { resolution = 300, systemFonts = true, signal, onRead } = options;
  const fonts = [options.fonts ?? []].flat();
  const { x, y } = typeof resolution === "object" && resolution ? resolution : { x: resolution, y: resolution };
  const dpi = { x: checkPositive("resolution", x), y: checkPositive("resolution", y) };
  checkBoolean("systemFonts", systemFonts);
  const { Font } = await import("../text/font.ts");
  if (!fonts.every((font) => font instanceof Font)) throw optionError("fonts", options.fonts, "a list of Fonts");
  if (signal !== undefined && !(signal instanceof AbortSignal)) throw optionError("signal", signal, "an AbortSignal");
  if (onRead !== undefined && typeof onRead !== "function") throw optionError("onRead", onRead, "a function");
  const bytes = await readSource(source, "SVG");
  const access = { onRead };
  const { folderOf } = await import("../read/references.ts");
  const folder = folderOf(isBytes(source) ? undefined : toPath(source), access);
  const { svgOnWorker } = await import("../read/threads/svg.ts");
  const origin = { name: describeSource(source), folder, access };
  try {
    return await svgOnWorker(bytes, origin, dpi, { fonts, systemFonts }, signal);
  } catch (error) {
    throw signal?.aborted ? abortedError(signal.reason) : error;
  }
}
