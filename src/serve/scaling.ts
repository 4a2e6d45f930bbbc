import type { Fit } from "../sheets/fit.ts";

/** By IPP's `print-scaling`. With "auto", a page only shrinks and an image fills its paper. */
export const FITS_OF_SCALINGS: Readonly<Record<string, Fit | undefined>> = {
  "auto": undefined,
  "auto-fit": undefined,
  "fit": "contain",
  "fill": "cover",
  "none": "none",
};
