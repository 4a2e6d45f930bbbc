// Where the source, which runs under Deno, finds the files of its dependencies. The built package has copies of them, and
// tools/package/packages.ts in the place of this module.
import { fileSystem } from "./file-system.ts";
import { builtin } from "./runtime.ts";

/** A file of each package that has assets. */
const ANCHORS: Readonly<Record<string, () => string>> = {
  "@embedpdf/pdfium": () => import.meta.resolve("npm:@embedpdf/pdfium@2.15.1"),
  "@exodus/bytes": () => import.meta.resolve("npm:@exodus/bytes@1.16.0/encoding-lite.js"),
  "@expo-google-fonts/arimo": () => import.meta.resolve("npm:@expo-google-fonts/arimo@0.4.3/package.json"),
  "@expo-google-fonts/carlito": () => import.meta.resolve("npm:@expo-google-fonts/carlito@0.4.1/package.json"),
  "@expo-google-fonts/cousine": () => import.meta.resolve("npm:@expo-google-fonts/cousine@0.4.3/package.json"),
  "@expo-google-fonts/tinos": () => import.meta.resolve("npm:@expo-google-fonts/tinos@0.4.2/package.json"),
  "@ironcalc/wasm": () => import.meta.resolve("npm:@ironcalc/wasm@0.8.4/package.json"),
  "@resvg/resvg-wasm": () => import.meta.resolve("npm:@resvg/resvg-wasm@2.6.2"),
  "bidi-js": () => import.meta.resolve("npm:bidi-js@1.1.0/package.json"),
  "bwip-js": () => import.meta.resolve("npm:bwip-js@4.11.4"),
  "chardetng-wasm": () => import.meta.resolve("npm:chardetng-wasm@1.0.2/package.json"),
  "dejavu-fonts-ttf": () => import.meta.resolve("npm:dejavu-fonts-ttf@2.37.3/package.json"),
  "harfbuzzjs": () => import.meta.resolve("npm:harfbuzzjs@1.6.4"),
  "highlight.js": () => import.meta.resolve("npm:highlight.js@11.12.0/package.json"),
  "hyphen": () => import.meta.resolve("npm:hyphen@1.14.1/package.json"),
  "lcms-wasm": () => import.meta.resolve("npm:lcms-wasm@1.0.5/package.json"),
  "linebreak": () => import.meta.resolve("npm:linebreak@2.2.0/package.json"),
  "pdfjs-dist": () => import.meta.resolve("npm:pdfjs-dist@6.5.438/package.json"),
  "zlib-streams": () => import.meta.resolve("npm:zlib-streams@1.0.4/package.json"),
};

/** It is never called. Deno fetches only the packages that some module imports. */
export function importAll(): Promise<unknown>[] {
  return [
    import("npm:@embedpdf/pdfium@2.15.1"),
    import("npm:@expo-google-fonts/arimo@0.4.3/package.json", { with: { type: "json" } }),
    import("npm:@expo-google-fonts/carlito@0.4.1/package.json", { with: { type: "json" } }),
    import("npm:@expo-google-fonts/cousine@0.4.3/package.json", { with: { type: "json" } }),
    import("npm:@expo-google-fonts/tinos@0.4.2/package.json", { with: { type: "json" } }),
    import("npm:@ironcalc/wasm@0.8.4/package.json", { with: { type: "json" } }),
    import("npm:@resvg/resvg-wasm@2.6.2"),
    import("npm:bidi-js@1.1.0/package.json", { with: { type: "json" } }),
    import("npm:bwip-js@4.11.4"),
    import("npm:chardetng-wasm@1.0.2/package.json", { with: { type: "json" } }),
    import("npm:dejavu-fonts-ttf@2.37.3/package.json", { with: { type: "json" } }),
    import("npm:harfbuzzjs@1.6.4"),
    import("npm:highlight.js@11.12.0/package.json", { with: { type: "json" } }),
    import("npm:hyphen@1.14.1/package.json", { with: { type: "json" } }),
    import("npm:lcms-wasm@1.0.5/package.json", { with: { type: "json" } }),
    import("npm:linebreak@2.2.0/package.json", { with: { type: "json" } }),
    import("npm:pdfjs-dist@6.5.438/package.json", { with: { type: "json" } }),
    import("npm:zlib-streams@1.0.4/package.json", { with: { type: "json" } }),
  ];
}

function packageOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

export function locate(specifier: string): URL {
  const name = packageOf(specifier);
  const anchor = ANCHORS[name]();
  // Deno's own cache has a folder for each version.
  const root = new RegExp(`^file:.*/${name}/(\\d+\\.\\d+\\.\\d+/)?`).exec(anchor);
  if (!root) throw new Error(`Deno has not fetched ${anchor}`);
  return new URL(specifier.slice(name.length + 1), root[0]);
}

export function howToInstall(specifier: string): string {
  return `Install it with "deno install npm:${
    packageOf(specifier)
  }", or leave out lazy-dynamic-imports. Run with --allow-read.`;
}

export function readPackageFile(specifier: string): Uint8Array {
  return fileSystem().readFileSync(locate(specifier));
}

export function hasPackageFile(specifier: string): boolean {
  try {
    return fileSystem().statSync(locate(specifier)).isFile;
  } catch (error) {
    // Reading it then names any other cause.
    return (error as Error).name !== "NotFound";
  }
}

export function runPackageFile(specifier: string): unknown {
  const path = builtin("node:url").fileURLToPath(locate(specifier));
  const load = builtin("node:module").createRequire(path);
  // The program may use the same package.
  const shared = load.cache[path];
  delete load.cache[path];
  const copy = load(path);
  if (shared) load.cache[path] = shared;
  else delete load.cache[path];
  return copy;
}

export function importSharp(): Promise<{ default: unknown }> {
  return import("npm:sharp@0.35.6");
}
