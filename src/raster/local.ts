// The kernel on the main thread.
import { Buffer } from "node:buffer";
import { LimitError, OutputError, type PlatenError } from "../base/errors.ts";
import { limitError } from "../base/limits.ts";
import type { KernelCode } from "./kernel.ts";
import { KERNEL, SCREEN } from "./kernel.generated.ts";
import { Renderer } from "./renderer.ts";
import type { RenderFault } from "./task.ts";

let code: KernelCode | undefined;
let renderer: Renderer | undefined;

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  return new Uint8Array(Buffer.from(base64, "base64"));
}

export function kernelCode(): KernelCode {
  code ??= { module: new WebAssembly.Module(bytesOf(KERNEL)), screen: bytesOf(SCREEN) };
  return code;
}

export function localRenderer(): Renderer {
  renderer ??= new Renderer(kernelCode());
  return renderer;
}

/** The error for a renderer's fault. */
export function renderError({ fault, message }: RenderFault): PlatenError {
  if (fault === "dashes") return limitError("dashes", "A stroke has more dashes on the page");
  if (fault !== "memory") return new OutputError("render-failed", `A page could not be painted: ${message}.`);
  return new LimitError(
    "limit-exceeded",
    "A page needs more memory than the rasterizer can have. Paint less on it, or lower the resolution.",
  );
}
