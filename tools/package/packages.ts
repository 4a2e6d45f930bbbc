// Stands in the built package for src/host/packages.ts. It reads the copies that assets.ts made.
import { latin1 } from "../../src/base/bytes.ts";
import { fromBase64 } from "../../src/host/base64.ts";
import { fileSystem } from "../../src/host/file-system.ts";
import { builtin, deno, isBrowser } from "../../src/host/runtime.ts";
import { inflateWhole } from "../../src/host/zlib.ts";
import type { AssetIndex } from "./assets.ts";
import { bundledFile } from "./bundled.ts";

/** The build fills it in. */
declare const ASSETS: string;
declare const __filename: string;
declare const XMLHttpRequest: new () => {
  readonly status: number;
  readonly responseText: string;
  open(method: string, url: URL, isAsync: boolean): void;
  overrideMimeType(type: string): void;
  send(): void;
};

const FILES: AssetIndex = JSON.parse(ASSETS);
const MAX_ASSET_BYTES = 2 ** 24;
/** A bundler cannot follow a name in a variable, so it leaves the package out. Its native part cannot be bundled. */
const SHARP: string = "sharp";

export function howToInstall(_specifier: string): string {
  if (isBrowser) return "Serve all of Platen's folder dist/, with its assets/.";
  return `Install Platen beside the program${deno ? ", and allow it to be read" : ""}.`;
}

export function hasPackageFile(specifier: string): boolean {
  return Object.hasOwn(FILES, specifier);
}

export function readPackageFile(specifier: string): Uint8Array {
  const name = FILES[specifier];
  const bytes = name.endsWith(".json")
    ? fromBase64(bundledFile(name) ?? new TextDecoder().decode(read(name).subarray(1, -1)))
    : read(name);
  return /\.z(\.json)?$/.test(name) ? inflateWhole(bytes, { isRaw: true, max: MAX_ASSET_BYTES }) : bytes;
}

export function runPackageFile(specifier: string): unknown {
  const module = { exports: {} };
  new Function("module", "exports", new TextDecoder().decode(readPackageFile(specifier)))(module, module.exports);
  return module.exports;
}

export function importSharp(): Promise<{ default: unknown }> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ SHARP);
}

function read(name: string): Uint8Array {
  if (isBrowser) return fetchNow(new URL(`assets/${name}`, import.meta.url));
  try {
    return fileSystem().readFileSync(new URL(`assets/${name}`, import.meta.url));
  } catch {
    // This is a user's bundle, which in CommonJS has no import.meta.
    const manifest = builtin("node:module").createRequire(import.meta.url ?? __filename).resolve("platen/package.json");
    return fileSystem().readFileSync(builtin("node:path").join(manifest, "../dist/assets", name));
  }
}

/** A font is first needed in the middle of a paint call, which cannot await. Such a request gives only text. */
function fetchNow(url: URL): Uint8Array {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  // In this encoding, the low byte of each character is the file's byte.
  request.overrideMimeType("text/plain; charset=x-user-defined");
  request.send();
  if (request.status !== 200) throw new Error(`${url} answers with the status ${request.status}`);
  return latin1(request.responseText);
}
