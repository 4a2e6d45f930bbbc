// What a printer asks of each raster format.
import type { Resolution } from "../../base/page/resolution.ts";
import { type AttributeReader, spelledAs } from "./attribute-reader.ts";

/** In the order of URF's DM1 to DM4. */
export const BACK_SIDES = ["normal", "flipped", "rotated", "manual-tumble"] as const;

/** How a printer takes one raster format. */
export interface RasterSupport {
  /** The resolutions of this format, which need not be those of the engine. */
  readonly resolutions: readonly Resolution[];
  /** The kinds of pixel: sRGB, 8-bit grey, 1-bit black, and 8-bit CMYK. */
  readonly colorModes: readonly ("color" | "gray" | "mono" | "cmyk")[];
  /** What the raster of a sheet's back needs. */
  readonly backSide: "normal" | "flipped" | "rotated" | "manual-tumble";
  /** The rows in a PCLm strip. */
  readonly stripRows?: number;
  /** How PCLm strips are compressed. */
  readonly compression?: "deflate" | "run-length";
}

/** The raster formats that a printer both lists and describes well enough to use. */
export type Rasters = Readonly<Partial<Record<"urf" | "pwg" | "pclm", RasterSupport>>>;

/** The numbers of a URF keyword. They are a list, not a range: RS300-600 is 300 or 600. */
export function urfNumbers(printer: AttributeReader, key: string): number[] {
  const pattern = new RegExp(`^${key}(\\d+(?:-\\d+)*)$`, "i");
  const keywords = printer.texts("urf-supported").flatMap((text) => text.split(/[,\s]+/));
  return [...new Set(keywords.flatMap((keyword) => pattern.exec(keyword)?.[1].split("-").map(Number) ?? []))];
}

export function readRasters(printer: AttributeReader): Rasters {
  const backOf = (...names: string[]): RasterSupport["backSide"] | undefined =>
    BACK_SIDES.find((kind) => kind === names.flatMap((name) => printer.keywords(name))[0]);
  const urfBack = BACK_SIDES[urfNumbers(printer, "DM")[0] - 1];
  const pclmBack = backOf("pclm-raster-back-side");
  const pwgBack = backOf("pwg-raster-document-sheet-back", "pwg-raster-document-sheet-back-supported");
  const anyBack = urfBack ?? pwgBack ?? pclmBack ?? "normal";
  const formats = printer.texts("document-format-supported");
  const usable = (mediaType: string, support: RasterSupport): RasterSupport | undefined =>
    spelledAs(formats, mediaType) && support.resolutions.length > 0 && support.colorModes.length > 0
      ? support
      : undefined;
  const types = printer.keywords("pwg-raster-document-type-supported");
  const methods = printer.keywords("pclm-compression-method-preferred");
  const takesFlate = methods.length === 0 || methods.includes("flate");
  const strips = [...printer.numbers("pclm-strip-height-preferred"), ...printer.numbers("pclm-strip-height-supported")];
  return {
    urf: usable("image/urf", {
      resolutions: urfNumbers(printer, "RS").filter((dpi) => dpi > 0).map((dpi) => ({ x: dpi, y: dpi })),
      colorModes: modes({
        color: urfNumbers(printer, "SRGB").includes(24),
        gray: urfNumbers(printer, "W").includes(8),
        cmyk: urfNumbers(printer, "DEVCMYK").includes(32),
      }),
      backSide: urfBack ?? anyBack,
    }),
    pwg: usable("image/pwg-raster", {
      resolutions: printer.resolutions("pwg-raster-document-resolution-supported"),
      colorModes: modes({
        color: types.includes("srgb_8"),
        gray: types.includes("sgray_8"),
        mono: types.includes("black_1"),
        cmyk: types.includes("cmyk_8"),
      }),
      backSide: pwgBack ?? anyBack,
    }),
    // Platen writes no JPEG strips.
    pclm: !takesFlate && !methods.includes("rle") ? undefined : usable("application/PCLm", {
      resolutions: printer.resolutions("pclm-source-resolution-supported").filter(({ x, y }) => x === y),
      colorModes: ["color", "gray"],
      backSide: pclmBack ?? anyBack,
      stripRows: strips.find((rows) => rows > 0),
      compression: takesFlate ? "deflate" : "run-length",
    }),
  };
}

function modes(taken: Partial<Record<RasterSupport["colorModes"][number], boolean>>): RasterSupport["colorModes"] {
  return (["color", "gray", "mono", "cmyk"] as const).filter((mode) => taken[mode]);
}
