// What a printer says of the PDFs that it takes.
import { replyOf } from "../capabilities.ts";
import type { PdfLimits } from "../../../options/destination.ts";
import type { Decisions } from "./decisions.ts";
import { bestRaster } from "./format.ts";

/** The versions that standards stand for. */
const STANDARDS: readonly (readonly [RegExp, number])[] = [[/^iso-32000-1/, 1.7], [/^iso-32000-2/, 2], [
  /^iso-19005-1/,
  1.4,
]];

export function pdfLimitsOf(job: Decisions): PdfLimits {
  const reply = replyOf(job.printer);
  const versions = reply.keywords("pdf-versions-supported").flatMap((keyword) =>
    Number(/^adobe-(\d\.\d)/.exec(keyword)?.[1]) || (STANDARDS.find(([pattern]) => pattern.test(keyword))?.[1] ?? [])
  );
  const [{ high: kilobytes = 0 } = {}] = reply.spans("pdf-k-octets-supported");
  return {
    bytes: kilobytes > 0 ? 1024 * kilobytes : undefined,
    // CUPS lists what its filters read when it was written, and they read later versions too.
    version: versions.length > 0 && !job.printer.isQueue ? Math.max(...versions) : undefined,
    raster: bestRaster(job),
  };
}
