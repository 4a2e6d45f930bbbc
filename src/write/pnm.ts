// Netpbm's formats: PBM, PGM and PPM, and PAM, which also has CMYK. The pages of a file follow one another.
import { latin1 } from "../base/bytes.ts";
import type { FormatWriter, OutputPage } from "../options/format.ts";

/** The magic number of each one's own format, and its depth and tuple type in PAM. */
const KINDS = {
  black1: { magic: "P4", depth: 1, tuples: "" },
  gray8: { magic: "P5", depth: 1, tuples: "GRAYSCALE" },
  rgb8: { magic: "P6", depth: 3, tuples: "RGB" },
  cmyk8: { magic: undefined, depth: 4, tuples: "CMYK" },
};

export const pnm: FormatWriter = {
  // PAM does not pack bits.
  raster: ({ suffix, colorMode }) => ({ pixelFormat: suffix === "pam" && colorMode === "mono" ? "gray8" : undefined }),
  async *write(pages, { suffix }) {
    for await (const page of pages) {
      yield latin1(header(page, suffix === "pam"));
      for await (const band of page.bands) yield band.data;
    }
  },
};

function header({ pixels: { width, height }, pixelFormat }: OutputPage, isPam: boolean): string {
  const { magic, depth, tuples } = KINDS[pixelFormat as keyof typeof KINDS];
  if (magic && !isPam) return `${magic}\n${width} ${height}\n${pixelFormat === "black1" ? "" : "255\n"}`;
  return `P7\nWIDTH ${width}\nHEIGHT ${height}\nDEPTH ${depth}\nMAXVAL 255\nTUPLTYPE ${tuples}\nENDHDR\n`;
}
