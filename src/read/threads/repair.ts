// The worker thread's task for a PDF that only PDFium can open.
import { repairPdf } from "../../pdf/repair.ts";
import type { Host } from "./tasks.ts";

export function repair({ bytes, password }: { bytes: Uint8Array; password?: string }, host: Host): Promise<void> {
  return host.give(repairPdf(bytes, password));
}
