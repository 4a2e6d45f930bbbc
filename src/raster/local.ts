// The kernel on the main thread.
import { LimitError, OutputError, type PlatenError } from "../base/errors.ts";
import { limitError } from "../base/limits.ts";
import type { KernelCode } from "./kernel.ts";
import { KERNEL, SCREEN } from "./kernel.generated.ts";
import { type Renderer, rendererOf } from "./renderer.ts";
import type { RenderFault } from "./page-data.ts";
import { fromBase64 } from "../host/base64.ts";

let code: KernelCode | undefined;

export function kernelCode(): KernelCode {
  code ??= { module: new WebAssembly.Module(fromBase64(KERNEL)), screen: fromBase64(SCREEN) };
  return code;
}

export function localRenderer(): Renderer {
  return rendererOf(kernelCode());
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
