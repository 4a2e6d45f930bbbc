// resvg's WebAssembly build. It has no way to reach a file or the network.
import type * as ResvgModule from "npm:@resvg/resvg-wasm@2.6.2";
import { messageOf } from "../../base/errors.ts";
import { loadModule, readAsset } from "../../host/assets.ts";
import { invalidSvg } from "./parse.ts";
import { FONT_SIZE, PIXELS_PER_INCH } from "./values.ts";

type Document = InstanceType<typeof ResvgModule.Resvg>;

/** Reads an SVG with these font files, and gives what `use` makes of it. */
export type Resvg = <T>(xml: string, name: string, fonts: Uint8Array[], use: (document: Document) => T) => T;

let starting: Promise<typeof ResvgModule> | undefined;

export async function startResvg(): Promise<Resvg> {
  starting ??= instantiate();
  const { Resvg } = await starting;
  return (xml, name, fontBuffers, use) => {
    try {
      const document = new Resvg(xml, { dpi: PIXELS_PER_INCH, font: { fontBuffers, defaultFontSize: FONT_SIZE } });
      const result = use(document);
      document.free();
      return result;
    } catch (cause) {
      // A trap leaves the instance's memory in doubt, so the next file gets a new one.
      const isTrap = cause instanceof WebAssembly.RuntimeError || cause instanceof RangeError;
      if (isTrap) starting = undefined;
      throw invalidSvg(name, isTrap ? "it is too complex, or has values out of range" : messageOf(cause), cause);
    }
  };
}

async function instantiate(): Promise<typeof ResvgModule> {
  // Each copy of the wrapper can be started only once.
  const module = loadModule<typeof ResvgModule>("@resvg/resvg-wasm/index.js");
  await module.initWasm(readAsset("@resvg/resvg-wasm/index_bg.wasm"));
  return module;
}
