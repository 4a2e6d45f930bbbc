// usage: deno task bench [SUITE...] [--only CASE]... [--runs N]
// MUTOOL and NEW_GS may name newer builds of MuPDF and Ghostscript than those on the PATH.
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import type { Suite } from "./measure.ts";

const SUITES: Record<string, () => Promise<Suite>> = {
  process: async () => (await import("./process.ts")).wholeProcess,
  stages: async () => (await import("./stages.ts")).stages,
  sharp: async () => (await import("./pages.ts")).sharp,
  soft: async () => (await import("./pages.ts")).soft,
  memory: async () => (await import("./memory.ts")).memory,
  pdf: async () => (await import("./pdf.ts")).pdf,
  deflated: async () => (await import("./deflated.ts")).deflated,
  devices: async () => (await import("./devices.ts")).devices,
  svg: async () => (await import("./svg.ts")).svg,
  tables: async () => (await import("./tables.ts")).tables,
  documents: async () => (await import("./documents/suite.ts")).documents,
  html: async () => (await import("./html/suite.ts")).html,
  workbooks: async () => (await import("./workbooks/suite.ts")).workbooks,
  "pdf-input": async () => (await import("./pdf-input.ts")).pdfInput,
  "long-pdf": async () => (await import("./pdf-input.ts")).longPdf,
  growth: async () => (await import("./growth.ts")).growth,
  huge: async () => (await import("./scale.ts")).huge,
  threads: async () => (await import("./threads.ts")).threads,
  cold: async () => (await import("./cold.ts")).cold,
  labels: async () => (await import("./scale.ts")).labels,
  zpl: async () => (await import("./labels/suite.ts")).zpl,
  server: async () => (await import("./server.ts")).server,
  filter: async () => (await import("./serving.ts")).filter,
  serving: async () => (await import("./serving.ts")).serving,
  long: async () => (await import("./memory.ts")).long,
};

const { positionals, values } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" }, only: { type: "string", multiple: true, default: [] } },
});
if (positionals.some((name) => !(name in SUITES))) {
  console.error(`The suites are: ${Object.keys(SUITES).join(", ")}`);
  Deno.exit(2);
}
const folder = await Deno.makeTempDir({
  prefix: "platen-bench-",
  dir: existsSync("/dev/shm") ? "/dev/shm" : undefined,
});
try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
    console.log(`\n== ${name}`);
    await (await SUITES[name]())({ folder, runs: Number(values.runs), only: values.only });
  }
} finally {
  await Deno.remove(folder, { recursive: true });
}
