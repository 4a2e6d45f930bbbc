// Providers paint the pages of embedded documents. Each is loaded by name, in the thread that needs it.
import type { PixelReader } from "./kernel.ts";
import type { PageSource } from "./page-data.ts";

/** Opens a page. What it returns paints any part of the page's box. It tells `warn` of missing fonts. */
export type Provider = (source: PageSource, warn: (message: string) => void) => PixelReader;

const PROVIDERS = new Map<string, () => Promise<{ openPage: Provider }>>([
  ["pdfium", () => import("./pdfium/provider.ts")],
]);

export async function loadProvider(source: PageSource, warn: (message: string) => void): Promise<PixelReader> {
  const load = PROVIDERS.get(source.provider);
  if (!load) throw new Error(`it holds a document of the kind ${JSON.stringify(source.provider)}, which is unknown`);
  return (await load()).openPage(source, warn);
}
