// The one place that finds the files and modules that are installed with the package. All of it is synchronous, because
// painting is, and none of it runs until it is needed.
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { InputError, messageOf } from "../base/errors.ts";
import { zlib } from "./builtins.ts";
import { bundledFile, bundledModule } from "./bundled.ts";

declare const __filename: string;

type Require = ReturnType<typeof createRequire>;
let packageRequire: Require | undefined;

function fromPackage<T>(specifier: string, get: (require: Require) => T): T {
  try {
    // A CommonJS bundle has no import.meta.
    packageRequire ??= createRequire(import.meta.url ?? __filename);
    return get(packageRequire);
  } catch (cause) {
    const message = `Cannot load ${specifier}, which comes with Platen: ${messageOf(cause).split("\n")[0]}. ` +
      "Install Platen's dependencies, and allow them to be read.";
    throw new InputError("missing-dependency", message, { cause });
  }
}

export function readAsset(
  specifier: string,
  locate = (require: Require): string | URL => require.resolve(specifier),
): Uint8Array<ArrayBuffer> {
  const packed = bundledFile(specifier);
  if (packed) return new Uint8Array(zlib().inflateRawSync(Buffer.from(packed, "base64")));
  const file = fromPackage(specifier, (require) => readFileSync(locate(require)));
  return new Uint8Array(file.buffer as ArrayBuffer, file.byteOffset, file.length);
}

export function readHarfBuzz(name: "harfbuzz" | "harfbuzz-subset"): Uint8Array<ArrayBuffer> {
  return readAsset(`harfbuzzjs/dist/${name}.wasm`);
}

export function readChardetng(): Uint8Array<ArrayBuffer> {
  return readAsset("chardetng-wasm/dist/chardetng_wasm_bg.wasm");
}

export function readPdfium(): Uint8Array<ArrayBuffer> {
  return readAsset("@embedpdf/pdfium/pdfium.wasm");
}

export function readIronCalc(): Uint8Array<ArrayBuffer> {
  return readAsset("@ironcalc/wasm/wasm_bg.wasm");
}

export function readResvg(): Uint8Array<ArrayBuffer> {
  return readAsset("@resvg/resvg-wasm/index_bg.wasm");
}

/** Loads a private copy of resvg's wrapper, since each copy can be started only once. */
export function loadResvg<T>(): T {
  return fromPackage("@resvg/resvg-wasm", (require) => {
    const path = require.resolve("@resvg/resvg-wasm");
    const shared = require.cache[path];
    delete require.cache[path];
    const copy = require(path);
    if (shared) require.cache[path] = shared;
    else delete require.cache[path];
    return copy;
  });
}

/** Loads a module that is too slow to import for text that does not need it. */
export function loadTextModule<T>(name: "bidi-js" | "linebreak"): T {
  return bundledModule(name) as T | undefined ?? fromPackage(name, (require) => require(name));
}

/** Loads a part of a dependency whose name is known only now, such as the rules of one language. */
export function loadModule<T>(specifier: string): T {
  return fromPackage(specifier, (require) => require(specifier));
}

export function hasModule(specifier: string): boolean {
  try {
    fromPackage(specifier, (require) => require.resolve(specifier));
    return true;
  } catch {
    return false;
  }
}
