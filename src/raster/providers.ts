// Providers paint the pages of embedded documents. Each is loaded by name, in the thread that needs it.
import type { PixelReader } from "./kernel.ts";
import type { PageSource } from "./task.ts";

/** Opens a page. What it returns paints any rectangle of the raster, as RGBA with straight alpha. */
export type Provider = (source: PageSource) => Promise<PixelReader>;

const PROVIDERS = new Map<string, () => Promise<{ openPage: Provider }>>();

export async function loadProvider(source: PageSource): Promise<PixelReader> {
  const load = PROVIDERS.get(source.provider);
  if (!load) throw new Error(`it holds a document of the kind ${JSON.stringify(source.provider)}, which is unknown`);
  return (await load()).openPage(source);
}
