// The layouts of pixels in memory.

/**
 * How pixels are laid out. `rgba8` has straight alpha. In `black1` the leftmost pixel is the highest bit, and 1 is ink.
 * In `cmyk8`, 0 is no ink. `cmyk1` has a bit for each ink, and so two pixels a byte: the left one's cyan is the highest.
 */
export type PixelFormat = "rgba8" | "rgb8" | "gray8" | "black1" | "cmyk8" | "cmyk1";

/** The bits of a pixel. */
export const DEPTHS: Readonly<Record<PixelFormat, number>> = {
  rgba8: 32,
  rgb8: 24,
  gray8: 8,
  black1: 1,
  cmyk8: 32,
  cmyk1: 4,
};

export function isCmykFormat(pixelFormat: PixelFormat): boolean {
  return pixelFormat === "cmyk8" || pixelFormat === "cmyk1";
}
