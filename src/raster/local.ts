// The kernel for work other than painting, and the errors for a renderer's faults.
import { LimitError, OutputError, type PlatenError } from "../base/errors.ts";
import { limitError } from "../base/limits.ts";
import { Kernel } from "./kernel.ts";
import type { RenderFault } from "./page-data.ts";

/** It is not the renderer's, which may be in the middle of a page. */
let spare: Kernel | undefined;

/** Lends a kernel to some work, and replaces it if that fails part-way. */
export function withKernel<T>(work: (kernel: Kernel) => T): T {
  spare ??= new Kernel();
  try {
    return work(spare);
  } catch (error) {
    spare = undefined;
    throw error;
  }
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
