// The image decoder. It is native and slow to import, so it loads on first use.
import type sharp from "npm:sharp@0.35.6";
import { InputError, messageOf } from "../base/errors.ts";
import { importSharp } from "./packages.ts";
import { isBrowser } from "./runtime.ts";

let loading: Promise<typeof sharp> | undefined;

/**
 * The `sharp` function.
 *
 * @throws {InputError} If the package or its native part is missing.
 */
export function loadSharp(): Promise<typeof sharp> {
  if (isBrowser) {
    const message = 'A JPEG within a PDF is cut by the package "sharp", which a browser lacks. Write a raster format.';
    return Promise.reject(new InputError("missing-dependency", message));
  }
  loading ??= importSharp().then((module) => {
    const loaded = module.default as typeof sharp;
    // Each image is decoded once, so cached operations would only hold on to memory.
    loaded.cache(false);
    return loaded;
  }, (cause) => {
    const message = `Images are decoded by the package "sharp", which did not load: ` +
      `${messageOf(cause).split("\n")[0].replace(/\.$/, "")}. ` +
      `Install it with "npm install --include=optional sharp". ` +
      `Under Deno, also run with --allow-ffi --allow-env --allow-sys.`;
    throw new InputError("missing-dependency", message, { cause });
  });
  return loading;
}

/** A browser has a decoder of its own. */
export async function canDecodeImages(): Promise<boolean> {
  return isBrowser || await loadSharp().then(() => true, () => false);
}
