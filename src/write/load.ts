// The code of each built-in format, which is loaded when a job first needs it.
import type { FormatWriter, OwnFormat } from "../options/format.ts";
import { type FormatName, mediaTypeOf } from "../options/formats.ts";

const WRITERS: Readonly<Record<FormatName, () => Promise<FormatWriter>>> = {
  "pdf": async () => (await import("./pdf/pdf.ts")).pdf,
  "raster-pdf": async () => (await import("./pdf/raster.ts")).rasterPdf,
  "ps": async () => (await import("./ps/ps.ts")).ps,
  "svg": async () => (await import("./svg/svg.ts")).svg,
  "pwg": async () => (await import("./pwg.ts")).pwg,
  "urf": async () => (await import("./urf.ts")).urf,
  "pclm": async () => (await import("./pdf/raster.ts")).pclm,
  "png": async () => (await import("./png.ts")).png,
  "pcl": async () => (await import("./pcl.ts")).pcl,
  "tiff": async () => (await import("./tiff.ts")).tiff,
  "jpeg": async () => (await import("./jpeg.ts")).jpeg,
  "pnm": async () => (await import("./pnm.ts")).pnm,
  "platen": async () => (await import("./platen.ts")).platen,
  "zpl": async () => (await import("./thermal/zpl.ts")).zpl,
  "escpos": async () => (await import("./thermal/escpos.ts")).escpos,
};

/** Even an import that is already loaded costs a small job much of its time. */
const loaded = new Map<FormatName, OwnFormat>();

export async function loadFormat(name: FormatName): Promise<OwnFormat> {
  if (!loaded.has(name)) loaded.set(name, { ...await WRITERS[name](), mediaType: mediaTypeOf(name), readsOnce: true });
  return loaded.get(name)!;
}
