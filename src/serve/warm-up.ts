import { utf8 } from "../base/bytes.ts";
import { printFiles } from "../job/print-files.ts";
import { formats } from "../options/formats.ts";
import type { Target } from "./target/target.ts";

/** Loads and runs what a PDF's job needs, so that the first is as quick as the rest. Nothing is sent. */
export async function warmUp({ traits: { contentType, resolutions: [resolution] } }: Target): Promise<void> {
  const { name: format = "pwg" } = formats.find(({ mediaType }) => mediaType === contentType) ?? {};
  const { bytes } = await printFiles(utf8("Platen"), { format: "pdf", pageSize: "2x1in" });
  await printFiles(bytes!, { format, resolution, dryRun: true }).catch(() => {});
}
