// The built-in formats by name. Each is loaded when a job first needs it.
import type { PageFormat } from "./format.ts";

/** The name of a built-in format. */
export type FormatName = "pdf" | "raster-pdf" | "ps" | "svg" | "pwg" | "urf" | "pclm" | "png" | "platen";

const FORMATS: Readonly<Record<FormatName, { suffixes: readonly string[]; load(): Promise<PageFormat> }>> = {
  "pdf": { suffixes: ["pdf"], load: async () => (await import("./pdf/pdf.ts" as string)).pdf },
  "raster-pdf": { suffixes: [], load: async () => (await import("./pdf/raster.ts" as string)).rasterPdf },
  "ps": { suffixes: ["ps"], load: async () => (await import("./ps/ps.ts" as string)).ps },
  "svg": { suffixes: ["svg"], load: async () => (await import("./svg/svg.ts" as string)).svg },
  "pclm": { suffixes: ["pclm"], load: async () => (await import("./pdf/raster.ts" as string)).pclm },
  pwg: { suffixes: ["pwg", "ras"], load: async () => (await import("./pwg.ts")).pwg },
  urf: { suffixes: ["urf"], load: async () => (await import("./urf.ts")).urf },
  png: { suffixes: ["png"], load: async () => (await import("./png.ts")).png },
  platen: { suffixes: ["platen"], load: async () => (await import("./platen.ts")).platen },
};

export const FORMAT_NAMES = Object.keys(FORMATS) as readonly FormatName[];
export const DEFAULT_FORMAT: FormatName = "pdf";

/** Even an import that is already loaded costs a small job much of its time. */
const loaded = new Map<FormatName, PageFormat>();

export async function loadFormat(name: FormatName): Promise<PageFormat> {
  if (!loaded.has(name)) loaded.set(name, await FORMATS[name].load());
  return loaded.get(name)!;
}

export function formatOfSuffix(suffix: string): FormatName | undefined {
  return FORMAT_NAMES.find((name) => FORMATS[name].suffixes.includes(suffix.toLowerCase()));
}
