// The codes that the headers of PWG Raster and URF share.
import { ArgumentError } from "../base/errors.ts";
import type { JobSettings } from "../options/format.ts";

// deno-fmt-ignore
export const TRAYS: readonly string[] = [
  "auto", "main", "alternate", "large-capacity", "manual", "envelope", "disc", "photo", "hagaki", "main-roll",
  "alternate-roll", "top", "middle", "bottom", "side", "left", "right", "center", "rear", "by-pass-tray",
  ...Array.from({ length: 20 }, (_, index) => `tray-${index + 1}`),
  ...Array.from({ length: 10 }, (_, index) => `roll-${index + 1}`),
];

/** A tray that has no code is "auto" here, and is chosen by the IPP request alone. */
export function trayCode(paperSource: string | undefined): number {
  return Math.max(0, TRAYS.indexOf(paperSource?.toLowerCase() ?? "auto"));
}

export function qualityCode({ quality }: JobSettings): number {
  return quality ? { draft: 3, normal: 4, high: 5 }[quality] : 0;
}

/** Refuses a resolution that a format's header cannot hold. */
export function checkWholeDpi(format: string, { resolution: { x, y } }: JobSettings, axes: "alike" | "apart"): void {
  if (Number.isInteger(x) && Number.isInteger(y) && (axes === "apart" || x === y)) return;
  const wanted = axes === "alike"
    ? "one whole number of dots per inch for both axes"
    : "whole numbers of dots per inch";
  throw new ArgumentError("invalid-option", `${format} cannot have a resolution of ${x} × ${y}. Give ${wanted}.`);
}
